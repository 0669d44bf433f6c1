// A sieve on the points (x : y) of the projective line over Q. The best primes take whole rows of x at a time.

import { gcdSmall, invSmall } from "../arith/small.ts";
import { newWords } from "../arith/arrays.ts";
import type { Context } from "../context.ts";
import { plainRowKernel, simdRowKernel, type Verdicts } from "../kernels/ratios.ts";

/** Rows are sieved until about this share of the x is left. The other primes look at those one by one. */
const SHARE_LEFT = 1 / 8000;

/** A prime beyond the first number takes rows only if the bound is so many times larger, which pays for its patterns. */
const CHEAP_PRIME = 50;
const LEAST_REUSE = 6;

/** A prime that passes more than this share of the ratios is not worth a pass over the row. */
const MOST_DENSITY = 0.9;

/** The clock is read after about this many ratios. */
const RATIOS_PER_POLL = 1 << 20;

/** The verdict on a ratio that has not been tested yet. */
const UNTESTED = 2;

/** For one odd prime q: the (x : y) that pass a test modulo q. */
export class RatioSieve {
  readonly #verdicts: Verdicts;
  #inverses?: Int32Array;

  /** The test is asked about (x : 1) and (1 : 0), once each. */
  constructor(readonly q: number, readonly test: (x: number, y: number) => boolean) {
    this.#verdicts = new Uint8Array(q + 1).fill(UNTESTED);
  }

  #verdictOn(ratio: number): number {
    if (this.#verdicts[ratio] === UNTESTED) {
      this.#verdicts[ratio] = Number(ratio === this.q ? this.test(1, 0) : this.test(ratio, 1));
    }
    return this.#verdicts[ratio];
  }

  /** Whether a point in coprime integers passes. Its y must not be negative. */
  passes(x: number, y: number): boolean {
    const { q } = this;
    const residue = y % q;
    if (residue === 0) return this.#verdictOn(q) === 1;
    const inverse = (this.#inverses ??= newWords(q))[residue] ||= invSmall(residue, q);
    return this.#verdictOn((x % q + q) * inverse % q) === 1;
  }

  /** The verdicts on all the ratios, and the share of them that pass. */
  testAll(): { verdicts: Verdicts; density: number } {
    let passing = 0;
    for (let ratio = 0; ratio <= this.q; ratio++) passing += this.#verdictOn(ratio);
    return { verdicts: this.#verdicts, density: passing / (this.q + 1) };
  }
}

/** The sieves that are to take whole rows, with their verdicts: those that pass the fewest ratios. */
function rowSieves(sieves: readonly RatioSieve[], bound: number): Map<RatioSieve, Verdicts> {
  const largest = Math.max(CHEAP_PRIME, bound / LEAST_REUSE);
  const candidates = sieves.filter(({ q }) => q <= largest).map((sieve) => ({ sieve, ...sieve.testAll() }));
  const chosen = new Map<RatioSieve, Verdicts>();
  let share = 1;
  for (const { sieve, verdicts, density } of candidates.sort((a, b) => a.density - b.density)) {
    if (share < SHARE_LEFT || density > MOST_DENSITY) break;
    chosen.set(sieve, verdicts);
    share *= density;
  }
  return chosen;
}

/** The ratios x : y with |x| up to a bound, and y from `firstRow` to `lastRow`. */
export interface Band {
  readonly bound: number;
  readonly firstRow: number;
  readonly lastRow: number;
}

/** All the ratios of integers up to a bound. */
export function wholeBand(bound: number): Band {
  return { bound, firstRow: 0, lastRow: bound };
}

/** The points (x : y) of a band, in coprime integers, that pass all the sieves, by increasing y. */
export function* sievedRatios(sieves: readonly RatioSieve[], band: Band, ctx: Context): Generator<[bigint, bigint]> {
  const { bound, firstRow, lastRow } = band;
  const byRows = rowSieves(sieves, bound);
  const verdicts = [...byRows.values()];
  const kernel = simdRowKernel(verdicts, bound) ?? plainRowKernel(verdicts, bound);
  // At high rank the small primes pass nearly everything.
  const singly = sieves.filter((sieve) => !byRows.has(sieve));
  if (byRows.size > 0) singly.reverse();
  const passes = (x: number, y: number): boolean => {
    for (const sieve of singly) {
      if (!sieve.passes(x, y)) return false;
    }
    return (y > 0 || x > 0) && gcdSmall(x, y) === 1;
  };
  const rowsPerPoll = Math.ceil(RATIOS_PER_POLL / (2 * bound + 1));
  for (let y = firstRow; y <= lastRow; y++) {
    if (y % rowsPerPoll === 0) ctx.poll();
    for (const x of kernel(y)) {
      if (passes(x, y)) yield [BigInt(x), BigInt(y)];
    }
  }
}
