import { Context } from "../context.ts";
import { content, powMod, valuation } from "../arith/integer.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { jacobi } from "../arith/primality.ts";
import { power, powers } from "../arith/ring.ts";
import { modSmall } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Element } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { PrincipalUnits } from "./principal_units.ts";

/** K* modulo l-th powers, for the completion K at a prime and a prime l. A class starts with the valuation. */
export class LocalClasses {
  /** The dimension over F_l. */
  readonly dimension: number;
  /** The class of x is fixed by x modulo pi^(v(x) + precision). */
  readonly precision: number;
  /** The group of units, at a prime above l. */
  readonly wild?: PrincipalUnits;
  /** The l-th roots of unity of the residue field, as powers of one of them. */
  readonly #roots: string[] = [];
  #classOfP?: number[];

  constructor(readonly prime: PrimeIdeal, readonly l: number) {
    if (prime.p === BigInt(l)) this.wild = new PrincipalUnits(prime);
    for (const ctx = new Context(); prime.norm % BigInt(l) === 1n && this.#roots.length === 0;) {
      const root = this.#powerResidue(prime.residueField.random(ctx));
      if (root.length > 0 && root.join() !== "1") this.#roots = powers(prime.residueField, root, l).map(String);
    }
    this.dimension = 1 + (this.wild?.dimension ?? Math.min(1, this.#roots.length));
    this.precision = this.wild?.precision ?? 1;
  }

  #powerResidue(a: Polynomial<bigint>): Polynomial<bigint> {
    const { prime } = this;
    const exponent = prime.norm / BigInt(this.l);
    return prime.f === 1 && a.length > 0 ? [powMod(a[0], exponent, prime.p)] : power(prime.residueField, a, exponent);
  }

  /** At a prime not above l: the exponent of a root of unity, on the root that `of` takes as its base. */
  indexOfRoot(zeta: Vector): number {
    return this.#roots.indexOf(String(this.prime.residue(zeta)));
  }

  #ofPrimitive(x: Vector): number[] {
    const { valuation, unit } = this.prime.split(x);
    const v = valuation % this.l;
    if (this.wild) return [v, ...this.wild.log(unit)];
    if (this.l === 2 && this.prime.f === 1) {
      return [v, Number(jacobi(this.prime.coordinates(unit)[0], this.prime.p) < 0)];
    }
    return this.dimension === 1 ? [v] : [v, this.#roots.indexOf(String(this.#powerResidue(this.prime.residue(unit))))];
  }

  /** The class of a non-zero element of the order. */
  of(x: Vector): number[] {
    const { p, order } = this.prime;
    if (x.some((c) => c % p !== 0n)) return this.#ofPrimitive(x);
    const k = valuation(content(x), p);
    const scale = p ** BigInt(k);
    const ofP = this.#classOfP ??= this.#ofPrimitive(order.from(p));
    return this.#ofPrimitive(x.map((c) => c / scale)).map((c, i) => (c + k * ofP[i]) % this.l);
  }

  /** The class of a non-zero element of the field. */
  ofElement(a: Element): number[] {
    const top = this.of(a.num);
    return a.den === 1n ? top : this.of(this.prime.order.from(a.den)).map((c, i) => modSmall(top[i] - c, this.l));
  }
}
