import type { SmallField } from "./finite_field.ts";
import { EuclideanRing, type Polynomial } from "./polynomial.ts";
import { invSmall, modSmall } from "./small.ts";

/**
 * Reduces wide[0 .. length) modulo a monic polynomial of degree n and modulo p, leaving the quotient above the
 * remainder.
 */
function reduceInPlace(wide: number[], length: number, modulus: ArrayLike<number>, n: number, p: number): void {
  for (let k = length - 1; k >= n; k--) {
    const c = modSmall(wide[k], p);
    wide[k] = c;
    for (let j = 0, at = k - n; j < n; j++, at++) wide[at] -= c * modulus[j];
  }
  for (let j = 0; j < n; j++) wide[j] = modSmall(wide[j], p);
}

/** The coefficients from `start` up to `end`, without trailing zeros. */
function extract(wide: number[], start: number, end: number): number[] {
  while (end > start && wide[end - 1] === 0) end--;
  const out: number[] = [];
  for (let i = start; i < end; i++) out.push(wide[i] | 0);
  return out;
}

/** F_p[x] for p < 2^26, with the inner loops written out. Sums are left unreduced wherever they stay below 2^52. */
export class SmallPolynomials extends EuclideanRing<number> {
  readonly #wide: number[] = [];

  constructor(override readonly base: SmallField) {
    super(base);
  }

  /** A zeroed buffer, unless sums of that many products could be inexact. */
  #buffer(length: number): number[] | undefined {
    if (2 * length * this.base.p ** 2 > 2 ** 52) return undefined;
    for (let i = 0; i < length; i++) this.#wide[i] = 0;
    return this.#wide;
  }

  /** Whether a monic polynomial is a product of distinct linear factors. */
  splits(f: Polynomial<number>): boolean {
    return this.rem(this.sub(this.powMod(this.x, this.base.size, f), this.x), f).length === 0;
  }

  override monic(f: Polynomial<number>): Polynomial<number> {
    if (f.length === 0 || f[f.length - 1] === 1) return f;
    const p = this.base.p;
    const scale = invSmall(f[f.length - 1], p);
    const out: number[] = [];
    for (let i = 0; i < f.length; i++) out.push(modSmall(f[i] * scale, p) | 0);
    return out;
  }

  override divRem(f: Polynomial<number>, g: Polynomial<number>): [Polynomial<number>, Polynomial<number>] {
    const n = g.length - 1;
    const wide = g[n] === 1 && f.length > n ? this.#buffer(f.length) : undefined;
    if (!wide) return super.divRem(f, g);
    for (let i = 0; i < f.length; i++) wide[i] = f[i];
    reduceInPlace(wide, f.length, g, n, this.base.p);
    return [extract(wide, n, f.length), extract(wide, 0, n)];
  }

  override gcd(f: Polynomial<number>, g: Polynomial<number>): Polynomial<number> {
    const { p } = this.base;
    let a = [...f];
    let b = [...g];
    while (b.length > 0) {
      const n = b.length - 1;
      const scale = invSmall(b[n], p);
      while (a.length > n) {
        const c = modSmall(a.pop()! * scale, p);
        for (let j = 0, at = a.length - n; j < n; j++, at++) a[at] = modSmall(a[at] - c * b[j], p) | 0;
      }
      while (a.length > 0 && a[a.length - 1] === 0) a.pop();
      [a, b] = [b, a];
    }
    return this.monic(a);
  }

  /** The distinct roots of a polynomial, by stepping its differences through all of F_p. */
  rootsByTrial(f: Polynomial<number>): number[] {
    const { p } = this.base;
    const n = f.length - 1;
    const differences: number[] = [];
    for (let x = 0; x <= n; x++) {
      let value = 0;
      for (let i = n; i >= 0; i--) value = modSmall(value * x + f[i], p) | 0;
      differences.push(value);
    }
    for (let order = 1; order <= n; order++) {
      for (let i = n; i >= order; i--) differences[i] = this.base.sub(differences[i], differences[i - 1]);
    }
    const roots: number[] = [];
    for (let x = 0; x < p; x++) {
      if (differences[0] === 0) roots.push(x);
      for (let i = 0; i < n; i++) {
        const sum = differences[i] + differences[i + 1] - p | 0;
        differences[i] = sum + (sum >> 31 & p) | 0;
      }
    }
    return roots;
  }

  override powMod(f: Polynomial<number>, e: bigint, modulus: Polynomial<number>): Polynomial<number> {
    const n = modulus.length - 1;
    const p = this.base.p;
    const buffer = modulus[n] === 1 && e > 0n && n > 0 ? this.#buffer(5 * n) : undefined;
    if (!buffer) return super.powMod(f, e, modulus);
    const base = this.rem(f, modulus);
    const wide = this.#wide;
    const bits = e.toString(2);
    const x = 2 * n;
    // The running power sits at x, behind the room for its square.
    for (let i = 0; i < n; i++) wide[x + i] = i < base.length ? base[i] : 0;
    for (let step = 1; step < bits.length; step++) {
      for (let k = 0; k < x; k++) wide[k] = 0;
      for (let i = 0; i < n; i++) {
        const c = wide[x + i];
        wide[2 * i] += c * c;
        for (let j = i + 1; j < n; j++) wide[i + j] += 2 * c * wide[x + j];
      }
      reduceInPlace(wide, x - 1, modulus, n, p);
      if (bits[step] === "1") {
        for (let i = 0; i < n; i++) {
          wide[x + i] = wide[i];
          wide[i] = 0;
          wide[n + i] = 0;
        }
        for (let j = 0; j < base.length; j++) {
          for (let i = 0; i < n; i++) wide[i + j] += base[j] * wide[x + i];
        }
        reduceInPlace(wide, n + base.length - 1, modulus, n, p);
      }
      for (let i = 0; i < n; i++) wide[x + i] = wide[i];
    }
    return extract(wide, x, x + n);
  }
}
