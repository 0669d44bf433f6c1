import type { EuclideanRing, Polynomial } from "./polynomial.ts";
import type { Field } from "./ring.ts";

/** Polynomials over a field modulo one of positive degree. Inverting a zero divisor throws, as the base does for 0. */
export class QuotientRing<T> implements Field<Polynomial<T>> {
  readonly zero: Polynomial<T> = [];
  readonly one: Polynomial<T>;

  constructor(readonly polynomials: EuclideanRing<T>, readonly modulus: Polynomial<T>) {
    this.one = polynomials.one;
  }
  add(a: Polynomial<T>, b: Polynomial<T>): Polynomial<T> {
    return this.polynomials.add(a, b);
  }
  sub(a: Polynomial<T>, b: Polynomial<T>): Polynomial<T> {
    return this.polynomials.sub(a, b);
  }
  neg(a: Polynomial<T>): Polynomial<T> {
    return this.polynomials.neg(a);
  }
  mul(a: Polynomial<T>, b: Polynomial<T>): Polynomial<T> {
    return this.polynomials.mulMod(a, b, this.modulus);
  }
  inv(a: Polynomial<T>): Polynomial<T> {
    return this.polynomials.invMod(a, this.modulus);
  }
  isZero(a: Polynomial<T>): boolean {
    return a.length === 0;
  }
  from(n: bigint): Polynomial<T> {
    return this.polynomials.from(n);
  }
}
