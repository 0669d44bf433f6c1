// A sieve on the points (x : y) of the projective line, 32 values of x at a time.
import type { Context } from "../context.ts";
import { newWords } from "./arrays.ts";
import { gcd } from "./integer.ts";
import { invSmall } from "./small.ts";

/** Up to this many sieves are applied to whole rows. Few words are then left for the others. */
const MOST_ROW_SIEVES = 12;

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
    const pattern = this.#patterns[residue] ??= newWords(2 * q);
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

  /** Clears the bits that fail in all the words of a row. The masks have period q. */
  sieveRow(y: number, row: Int32Array): void {
    const { q } = this;
    const { length } = row;
    for (let start = 0; start < q; start++) {
      const mask = this.mask(y, start, -1);
      if (mask === -1) continue;
      for (let word = start; word < length; word += q) row[word] &= mask;
    }
  }
}

/** The points (x : y) in coprime integers up to a bound that pass all the sieves, by increasing y >= 0. */
export function* sievedRatios(sieves: readonly RatioSieve[], bound: number, ctx: Context): Generator<[bigint, bigint]> {
  const row = newWords(Math.floor(2 * bound / 32) + 1);
  const byRows = sieves.slice(0, MOST_ROW_SIEVES).filter(({ q }) => 2 * q <= row.length);
  const byWords = sieves.filter((sieve) => !byRows.includes(sieve));
  for (let y = 0; y <= bound; y++) {
    ctx.poll();
    row.fill(-1);
    for (const sieve of byRows) sieve.sieveRow(y, row);
    for (let word = 0; word < row.length; word++) {
      let live = row[word];
      for (let i = 0; i < byWords.length && live !== 0; i++) live = byWords[i].mask(y, word, live);
      for (; live !== 0; live &= live - 1) {
        const x = 32 * word - bound + 31 - Math.clz32(live & -live);
        if (x <= bound && (y > 0 || x > 0) && gcd(BigInt(x), BigInt(y)) === 1n) yield [BigInt(x), BigInt(y)];
      }
    }
  }
}
