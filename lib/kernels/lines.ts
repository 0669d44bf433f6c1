// The kernel of the line sieve. A line is the points y + k for consecutive integers k. A prime of degree 1 divides those
// whose position is congruent to its root, and the roots are linear in y.
import { LIMB } from "../arith/limbs.ts";
import { modSmall } from "../arith/small.ts";

/** Lists over the primes come in groups of this many. */
export const PRIME_GROUP = 64;

/** A line gives at most this many words of output, which is some thousand survivors. */
export const OUTPUT_WORDS = 1 << 15;

/** What is the same for every line. */
export interface LineSetting {
  /** Primes of degree 1, by increasing norm. Their number is a multiple of PRIME_GROUP. */
  readonly primes: Int32Array;
  /** What a hit of each adds to a position. */
  readonly logs: Uint8Array;
  /** For each member of the integral basis, its residues. */
  readonly forms: readonly Int32Array[];
  /** The number of positions of a line, and of a segment that shares one threshold. Both are multiples of 16. */
  readonly width: number;
  readonly segment: number;
  /** So many of the first primes, a multiple of 4, count only where the others come within `slack` of the threshold. */
  readonly skipped: number;
  readonly slack: number;
}

/** The sieve, at one line of a lattice. */
export interface LineKernel {
  /** Starts a lattice at y = 0. Its vectors are given in limbs, and each has to be multiplied by the `scales`. */
  start(vectors: readonly (readonly number[])[], scales: Int32Array): void;
  /** Adds one of the vectors to y, or subtracts it. */
  step(axis: number, isForward: boolean): void;
  /**
   * For each position whose hits reach the threshold of its segment: the position, the numbers of the primes that hit
   * it, and -1. The integer k is the position less half the width. The result is valid until the next call.
   */
  sieve(thresholds: Uint8Array): Int32Array;
}

/** The reference. */
export class PlainLineKernel implements LineKernel {
  readonly #roots: Int32Array;
  readonly #totals: Uint8Array;
  #residues: Int32Array[] = [];

  constructor(readonly setting: LineSetting) {
    this.#roots = new Int32Array(setting.primes.length);
    this.#totals = new Uint8Array(setting.width);
  }

  start(vectors: readonly (readonly number[])[], scales: Int32Array): void {
    const { primes, forms, width } = this.setting;
    const n = forms.length;
    const residue = (limbs: readonly number[], i: number): number => {
      let total = 0;
      for (let at = 0; at < limbs.length; at += n) {
        total *= LIMB;
        for (let j = 0; j < n; j++) total += limbs[at + j] * forms[j][i];
        total = modSmall(total, primes[i]);
      }
      return modSmall(total * scales[i], primes[i]);
    };
    this.#residues = vectors.map((limbs) => primes.map((_, i) => residue(limbs, i)));
    this.#roots.set(primes.map((p) => width / 2 % p));
  }

  step(axis: number, isForward: boolean): void {
    const { primes } = this.setting;
    const roots = this.#roots;
    const residues = this.#residues[axis];
    for (let i = 0; i < primes.length; i++) {
      const root = isForward ? roots[i] - residues[i] : roots[i] + residues[i] - primes[i];
      roots[i] = root < 0 ? root + primes[i] : root;
    }
  }

  /** The numbers of the primes, among the first `count`, that hit a position. */
  #hits(position: number, count: number): number[] {
    const hits: number[] = [];
    for (let i = 0; i < count; i++) {
      if (position % this.setting.primes[i] === this.#roots[i]) hits.push(i);
    }
    return hits;
  }

  sieve(thresholds: Uint8Array): Int32Array {
    const { primes, logs, width, segment, skipped, slack } = this.setting;
    const totals = this.#totals.fill(0);
    for (let i = skipped; i < primes.length; i++) {
      for (let position = this.#roots[i]; position < width; position += primes[i]) totals[position] += logs[i];
    }
    const out: number[] = [];
    for (let position = 0; position < width && out.length < OUTPUT_WORDS; position++) {
      const threshold = thresholds[Math.floor(position / segment)];
      if (totals[position] < threshold - slack) continue;
      const total = this.#hits(position, skipped).reduce((sum, i) => sum + logs[i], totals[position]);
      if (total >= threshold) out.push(position, ...this.#hits(position, primes.length), -1);
    }
    return Int32Array.from(out);
  }
}
