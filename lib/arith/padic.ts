import { Residues } from "./finite_field.ts";
import { invMod, log2, mod } from "./integer.ts";
import { tabulate } from "./list.ts";
import type { Polynomial } from "./polynomial.ts";
import type { Rational } from "./rational.ts";
import { rootSmall } from "./small.ts";

/** The p-adic integers to a fixed precision: Z/p^k. */
export class PadicRing extends Residues {
  /** The moduli p, ..., p^k through which a Newton iteration passes. */
  readonly ladder: readonly bigint[];

  constructor(readonly p: bigint, readonly precision: number) {
    super(p ** BigInt(precision));
    const ladder = [this.size];
    for (let k = precision; k > 1;) {
      k = Math.ceil(k / 2);
      ladder.unshift(p ** BigInt(k));
    }
    this.ladder = ladder;
  }

  /** The ring Z/p^k for the least k with p^k >= 2^bits. */
  static withBits(p: bigint, bits: number): PadicRing {
    return new PadicRing(p, Math.ceil(bits / log2(p)));
  }

  override inv(a: bigint): bigint {
    let x = invMod(a, this.p);
    for (let i = 1; i < this.ladder.length; i++) x = mod(x * (2n - a % this.ladder[i] * x), this.ladder[i]);
    return x;
  }

  pivotQuality(a: bigint): number {
    return a % this.p === 0n ? -Infinity : Infinity;
  }

  fromRational(a: Rational): bigint {
    return this.from(a.den === 1n ? a.num : a.num * this.inv(a.den));
  }

  /** An r-th root of a unit, if it has one. The prime r must divide p - 1, and p must be below SMALL_LIMIT. */
  root(a: bigint, r: number): bigint | undefined {
    const residue = rootSmall(Number(mod(a, this.p)), r, Number(this.p));
    if (residue === undefined) return undefined;
    return this.liftRoot([-a, ...tabulate(r - 1, () => 0n), 1n], BigInt(residue));
  }

  /** The root of f that lifts a simple root modulo p. */
  liftRoot(f: Polynomial<bigint>, root: bigint): bigint {
    let inverse = 0n;
    for (const m of this.ladder) {
      let value = 0n;
      let slope = 0n;
      for (let i = f.length - 1; i >= 0; i--) {
        slope = (slope * root + value) % m;
        value = (value * root + f[i]) % m;
      }
      inverse = m === this.p ? invMod(slope, m) : inverse * (2n - slope * inverse) % m;
      root = mod(root - value * inverse, m);
    }
    return root;
  }
}
