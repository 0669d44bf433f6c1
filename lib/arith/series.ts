import { product } from "./integer.ts";
import { tabulate } from "./list.ts";
import type { PadicRing } from "./padic.ts";
import type { Ring } from "./ring.ts";

/** Power series over Z/l^k, cut off after a fixed number of terms. */
export class SeriesRing implements Ring<readonly bigint[]> {
  readonly zero: readonly bigint[];
  readonly one: readonly bigint[];

  constructor(readonly base: PadicRing, readonly terms: number) {
    this.zero = tabulate(terms, () => 0n);
    this.one = this.zero.with(0, 1n);
  }

  from(n: bigint): readonly bigint[] {
    return this.zero.with(0, this.base.from(n));
  }
  add(f: readonly bigint[], g: readonly bigint[]): bigint[] {
    return f.map((c, i) => this.base.add(c, g[i]));
  }
  sub(f: readonly bigint[], g: readonly bigint[]): bigint[] {
    return f.map((c, i) => this.base.sub(c, g[i]));
  }
  neg(f: readonly bigint[]): bigint[] {
    return f.map((c) => this.base.neg(c));
  }
  isZero(f: readonly bigint[]): boolean {
    return f.every((c) => c === 0n);
  }
  scale(f: readonly bigint[], c: bigint): bigint[] {
    return f.map((a) => this.base.mul(a, c));
  }
  mul(f: readonly bigint[], g: readonly bigint[]): bigint[] {
    return f.map((_, n) => {
      let total = 0n;
      for (let i = 0; i <= n; i++) total += f[i] * g[n - i];
      return total % this.base.size;
    });
  }

  /** The k-th root of f with the given constant term. The prime l must exceed k and the number of terms. */
  root(f: readonly bigint[], k: number, constant: bigint): bigint[] {
    const { base, terms } = this;
    // One inverse serves for all the divisions by n.
    const factorial = product(tabulate(terms - 1, (n) => BigInt(n + 1)));
    const scale = base.inv(f[0] * BigInt(k) * factorial);
    const out = [constant];
    for (let n = 1; n < terms; n++) {
      let total = 0n;
      for (let i = 1; i <= n; i++) total += BigInt(i - k * (n - i)) * f[i] * out[n - i];
      out.push(base.from(total % base.size * scale * (factorial / BigInt(n))));
    }
    return out;
  }
}
