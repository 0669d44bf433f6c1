import { tabulate } from "./list.ts";
import { type Field, power, type Ring, times } from "./ring.ts";

/** Coefficients from the constant term up, without trailing zeros; zero is the empty list. */
export type Polynomial<T> = readonly T[];

/** Polynomials in one variable over a ring. */
export class PolynomialRing<T> implements Ring<Polynomial<T>> {
  readonly zero: Polynomial<T> = [];
  readonly one: Polynomial<T>;
  /** The variable. */
  readonly x: Polynomial<T>;

  constructor(readonly base: Ring<T>) {
    this.one = [base.one];
    this.x = [base.zero, base.one];
  }

  /** Drops trailing zeros, in place. */
  trim(f: T[]): T[] {
    while (f.length > 0 && this.base.isZero(f[f.length - 1])) f.pop();
    return f;
  }

  from(n: bigint): Polynomial<T> {
    return this.trim([this.base.from(n)]);
  }

  /** The image of an integer polynomial. */
  fromIntegers(f: Polynomial<bigint>): Polynomial<T> {
    return this.trim(f.map((c) => this.base.from(c)));
  }

  isZero(f: Polynomial<T>): boolean {
    return f.length === 0;
  }

  add(f: Polynomial<T>, g: Polynomial<T>): Polynomial<T> {
    if (f.length < g.length) [f, g] = [g, f];
    return this.trim(f.map((c, i) => i < g.length ? this.base.add(c, g[i]) : c));
  }

  neg(f: Polynomial<T>): Polynomial<T> {
    return f.map((c) => this.base.neg(c));
  }

  sub(f: Polynomial<T>, g: Polynomial<T>): Polynomial<T> {
    return this.add(f, this.neg(g));
  }

  scale(f: Polynomial<T>, c: T): Polynomial<T> {
    return this.trim(f.map((a) => this.base.mul(a, c)));
  }

  mul(f: Polynomial<T>, g: Polynomial<T>): Polynomial<T> {
    if (f.length === 0 || g.length === 0) return [];
    const R = this.base;
    const out = tabulate(f.length + g.length - 1, () => R.zero);
    for (let i = 0; i < f.length; i++) {
      if (R.isZero(f[i])) continue;
      for (let j = 0; j < g.length; j++) out[i + j] = R.add(out[i + j], R.mul(f[i], g[j]));
    }
    return this.trim(out);
  }

  derivative(f: Polynomial<T>): Polynomial<T> {
    return this.trim(f.slice(1).map((c, i) => times(this.base, i + 1, c)));
  }

  evaluate(f: Polynomial<T>, x: T): T {
    return f.reduceRight((value, c) => this.base.add(this.base.mul(value, x), c), this.base.zero);
  }

  /** f(g). */
  compose(f: Polynomial<T>, g: Polynomial<T>): Polynomial<T> {
    return f.reduceRight((value, c) => this.add(this.mul(value, g), [c]), this.zero);
  }
}

/** Polynomials over a field, with division. */
export class EuclideanRing<T> extends PolynomialRing<T> {
  constructor(override readonly base: Field<T>) {
    super(base);
  }

  /** [quotient, remainder]. */
  divRem(f: Polynomial<T>, g: Polynomial<T>): [Polynomial<T>, Polynomial<T>] {
    if (f.length < g.length) return [[], f];
    const K = this.base;
    const n = g.length - 1;
    const rest = [...f];
    const quotient = f.slice(n);
    const inverse = g[n] === K.one ? undefined : K.inv(g[n]);
    for (let i = quotient.length - 1; i >= 0; i--) {
      const c = inverse === undefined ? rest[i + n] : K.mul(rest[i + n], inverse);
      quotient[i] = c;
      if (!K.isZero(c)) {
        for (let j = 0; j < n; j++) rest[i + j] = K.sub(rest[i + j], K.mul(c, g[j]));
      }
    }
    return [quotient, this.trim(rest.slice(0, n))];
  }

  rem(f: Polynomial<T>, g: Polynomial<T>): Polynomial<T> {
    return this.divRem(f, g)[1];
  }

  quotient(f: Polynomial<T>, g: Polynomial<T>): Polynomial<T> {
    return this.divRem(f, g)[0];
  }

  monic(f: Polynomial<T>): Polynomial<T> {
    return f.length === 0 ? f : [...this.scale(f, this.base.inv(f[f.length - 1])).slice(0, -1), this.base.one];
  }

  /** The monic greatest common divisor. */
  gcd(f: Polynomial<T>, g: Polynomial<T>): Polynomial<T> {
    while (g.length > 0) {
      const divisor = this.monic(g);
      g = this.rem(f, divisor);
      f = divisor;
    }
    return this.monic(f);
  }

  /** The inverse of f modulo a coprime polynomial. */
  invMod(f: Polynomial<T>, modulus: Polynomial<T>): Polynomial<T> {
    let a = modulus;
    let b = this.rem(f, modulus);
    let u = this.zero;
    let w = this.one;
    while (b.length > 1) {
      const [q, r] = this.divRem(a, b);
      [a, b, u, w] = [b, r, w, this.sub(u, this.mul(q, w))];
    }
    return this.scale(w, this.base.inv(b[0] ?? this.base.zero));
  }

  mulMod(f: Polynomial<T>, g: Polynomial<T>, modulus: Polynomial<T>): Polynomial<T> {
    return this.rem(this.mul(f, g), modulus);
  }

  powMod(f: Polynomial<T>, e: bigint, modulus: Polynomial<T>): Polynomial<T> {
    return power({ one: this.one, mul: (a, b) => this.mulMod(a, b, modulus) }, this.rem(f, modulus), e);
  }

  isSquarefree(f: Polynomial<T>): boolean {
    return this.gcd(f, this.derivative(f)).length === 1;
  }

  /** Pairs each of the given irreducible factors of f with its multiplicity. */
  withMultiplicities(f: Polynomial<T>, factors: readonly Polynomial<T>[]): [Polynomial<T>, number][] {
    return factors.map((g) => {
      for (let count = 0;; count++) {
        const [q, r] = this.divRem(f, g);
        if (r.length > 0) return [g, count];
        f = q;
      }
    });
  }
}

/** The monic polynomial whose roots have the power sums p_1, ..., p_n, by Newton's identities. */
export function fromPowerSums<T>(field: Field<T>, sums: readonly T[]): T[] {
  const top = [field.one];
  for (let k = 1; k <= sums.length; k++) {
    const total = top.reduce((s, c, i) => field.add(s, field.mul(c, sums[k - 1 - i])), field.zero);
    top.push(field.mul(total, field.inv(field.from(BigInt(-k)))));
  }
  return top.reverse();
}
