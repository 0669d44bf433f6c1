// A sieve on the points (x : y) of the projective line, 32 values of x at a time.
import type { Context } from "../context.ts";
import { gcd } from "./integer.ts";
import { invSmall } from "./small.ts";

/** For one prime q: the x, as bits, for which (x : y) passes a test modulo q. */
export class RatioSieve {
  readonly #patterns: Int32Array[] = [];
  /** By x / y, or at position q for y = 0: 0 for unknown, 1 for failing and 2 for passing. */
  readonly #verdicts: Uint8Array;

  /** The test is asked about (x : 1) and (1 : 0), once each. */
  constructor(readonly q: number, readonly bound: number, readonly test: (x: number, y: number) => boolean) {
    this.#verdicts = new Uint8Array(q + 1);
  }

  #passes(ratio: number): boolean {
    this.#verdicts[ratio] ||= (ratio === this.q ? this.test(1, 0) : this.test(ratio, 1)) ? 2 : 1;
    return this.#verdicts[ratio] === 2;
  }

  /** The bits for x = 32 word - bound and the 31 numbers after it. Only `wanted` bits are examined until they recur. */
  mask(y: number, word: number, wanted: number): number {
    const q = this.q;
    const residue = y % q;
    const pattern = this.#patterns[residue] ??= new Int32Array(2 * q);
    const at = 2 * (word % q);
    let missing = wanted & ~pattern[at + 1];
    if (missing !== 0) {
      const inverse = residue === 0 ? 0 : invSmall(residue, q);
      const start = (32 * word - this.bound) % q + q;
      pattern[at + 1] |= missing;
      for (; missing !== 0; missing &= missing - 1) {
        const bit = missing & -missing;
        if (this.#passes(residue === 0 ? q : (start + 31 - Math.clz32(bit)) * inverse % q)) pattern[at] |= bit;
      }
    }
    return wanted & pattern[at];
  }
}

/** The points (x : y) in coprime integers up to a bound that pass all the sieves, by increasing y >= 0. */
export function* sievedRatios(sieves: readonly RatioSieve[], bound: number, ctx: Context): Generator<[bigint, bigint]> {
  for (let y = 0; y <= bound; y++) {
    ctx.poll();
    for (let word = 0; 32 * word <= 2 * bound; word++) {
      let live = -1;
      for (let i = 0; i < sieves.length && live !== 0; i++) live = sieves[i].mask(y, word, live);
      for (; live !== 0; live &= live - 1) {
        const x = 32 * word - bound + 31 - Math.clz32(live & -live);
        if (x <= bound && (y > 0 || x > 0) && gcd(BigInt(x), BigInt(y)) === 1n) yield [BigInt(x), BigInt(y)];
      }
    }
  }
}
