// A sieve on the points (x : y) of the projective line. The best primes take whole rows, 32 values of x at a time.

import type { Context } from "../context.ts";
import { newWords } from "./arrays.ts";
import { tabulate } from "./list.ts";
import { gcdSmall, invSmall, modSmall } from "./small.ts";

/** Rows are sieved until about this share of the x is left. The other primes look at those one by one. */
const SHARE_LEFT = 1 / 600;

/** A prime takes rows only if the bound is this many times larger, so that its patterns are used again and again. */
const LEAST_REUSE = 4;

/** A prime that passes more than this share of the ratios is not worth a pass over the row. */
const MOST_DENSITY = 0.9;

/** For one prime q: the (x : y) that pass a test modulo q. */
export class RatioSieve {
  /** By y modulo q: a bit for each x from 0 on, for a period and a word more. */
  readonly #patterns: Int32Array[] = [];
  /** By x / y, or at position q for y = 0: 0 for unknown, 1 for failing and 2 for passing. */
  readonly #verdicts: Uint8Array;
  readonly #inverses: Int32Array;

  /** The test is asked about (x : 1) and (1 : 0), once each. */
  constructor(readonly q: number, readonly test: (x: number, y: number) => boolean) {
    this.#verdicts = new Uint8Array(q + 1);
    this.#inverses = newWords(q);
  }

  #passesRatio(ratio: number): boolean {
    this.#verdicts[ratio] ||= (ratio === this.q ? this.test(1, 0) : this.test(ratio, 1)) ? 2 : 1;
    return this.#verdicts[ratio] === 2;
  }

  /** Whether a point in coprime integers passes. Its y must not be negative. */
  passes(x: number, y: number): boolean {
    const { q } = this;
    const residue = y % q;
    if (residue === 0) return this.#passesRatio(q);
    const inverse = this.#inverses[residue] ||= invSmall(residue, q);
    return this.#passesRatio((x % q + q) * inverse % q);
  }

  /** The share of the ratios that pass. */
  get density(): number {
    return tabulate(this.q + 1, (ratio) => this.#passesRatio(ratio)).filter(Boolean).length / (this.q + 1);
  }

  #patternOf(residue: number): Int32Array {
    const { q } = this;
    const pattern = newWords((q >> 5) + 3);
    if (residue === 0) {
      // A multiple of q is not prime to y.
      for (let x = 0; x < q + 32 && this.#passesRatio(q); x++) pattern[x >> 5] |= Number(x % q !== 0) << x;
      return pattern;
    }
    const step = invSmall(residue, q);
    for (let x = 0, ratio = 0; x < q + 32; x++, ratio = ratio + step < q ? ratio + step : ratio + step - q) {
      pattern[x >> 5] |= Number(this.#passesRatio(ratio)) << x;
    }
    return pattern;
  }

  /** Clears the bits that fail in a row, whose first bit stands for x = -bound. The masks have period q. */
  sieveRow(y: number, row: Int32Array, bound: number): void {
    const { q } = this;
    const { length } = row;
    const pattern = this.#patterns[y % q] ??= this.#patternOf(y % q);
    const step = 32 % q;
    let x = modSmall(-bound, q);
    for (let start = 0; start < Math.min(q, length); start++) {
      const shift = x & 31;
      const mask = pattern[x >> 5] >>> shift | pattern[(x >> 5) + 1] << 1 << 31 - shift;
      for (let word = start; word < length; word += q) row[word] &= mask;
      x = x + step < q ? x + step : x + step - q;
    }
  }
}

/** The sieves that are to take whole rows: those that pass the fewest ratios. */
function rowSieves(sieves: readonly RatioSieve[], bound: number): RatioSieve[] {
  const candidates = sieves.filter(({ q }) => LEAST_REUSE * q <= bound).map((sieve) => ({
    sieve,
    density: sieve.density,
  }));
  const chosen: RatioSieve[] = [];
  let share = 1;
  for (const { sieve, density } of candidates.sort((a, b) => a.density - b.density)) {
    if (share < SHARE_LEFT || density > MOST_DENSITY) break;
    chosen.push(sieve);
    share *= density;
  }
  return chosen;
}

/** The points (x : y) in coprime integers up to a bound that pass all the sieves, by increasing y >= 0. */
export function* sievedRatios(sieves: readonly RatioSieve[], bound: number, ctx: Context): Generator<[bigint, bigint]> {
  const row = newWords(Math.floor(2 * bound / 32) + 1);
  const byRows = rowSieves(sieves, bound);
  // At high rank the small primes pass nearly everything.
  const singly = sieves.filter((sieve) => !byRows.includes(sieve));
  if (byRows.length > 0) singly.reverse();
  const survivorsOf = (y: number): number[] => {
    const survivors: number[] = [];
    row.fill(-1);
    for (const sieve of byRows) sieve.sieveRow(y, row, bound);
    for (let word = 0; word < row.length; word++) {
      for (let live = row[word]; live !== 0; live &= live - 1) {
        const x = 32 * word - bound + 31 - Math.clz32(live & -live);
        let passed = 0;
        while (passed < singly.length && singly[passed].passes(x, y)) passed++;
        if (passed === singly.length && x <= bound && gcdSmall(Math.abs(x), y) === 1) survivors.push(x);
      }
    }
    return survivors;
  };
  for (let y = 0; y <= bound; y++) {
    ctx.poll();
    for (const x of survivorsOf(y)) {
      if (y > 0 || x > 0) yield [BigInt(x), BigInt(y)];
    }
  }
}
