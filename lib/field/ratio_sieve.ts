// A sieve on the points (x : y) of the projective line over Q. The best primes take whole rows of x at a time.

import { gcdSmall, invSmall } from "../arith/small.ts";
import { newBytes, newWords } from "../arith/arrays.ts";
import type { Context } from "../context.ts";
import { plainRowKernel, simdRowKernel, type Verdicts } from "../kernels/ratios.ts";

/**
 * Rough times, in nanoseconds: for a prime to take a ratio as part of a row, for one of the q^2 bits of its patterns,
 * and for the other primes to look at a ratio that is left.
 */
const ROW_COST = 0.003;
const PATTERN_COST = 1.5;
const SURVIVOR_COST = 50;

/** The patterns of a prime cost little if the bound is this many times larger. */
const AMPLE_REUSE = 10;

/** A prime is expected to pass about this share of the ratios, or more. */
const USUAL_DENSITY = 0.5;

/** The clock is read after about this many ratios. */
const RATIOS_PER_POLL = 1 << 20;

/** The verdict on a ratio that has not been tested yet. */
const UNTESTED = 2;

/** For one odd prime q: the (x : y) that pass a test modulo q. */
export class RatioSieve {
  readonly #verdicts: Verdicts;
  #inverses?: Int32Array;
  #density?: number;

  /** The test is asked about (x : 1) and (1 : 0), once each. */
  constructor(readonly q: number, readonly test: (x: number, y: number) => boolean) {
    this.#verdicts = newBytes(q + 1).fill(UNTESTED);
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

  /** The share of the ratios that pass. */
  get density(): number {
    return this.#density ??= this.verdicts.reduce((count, verdict) => count + verdict, 0) / (this.q + 1);
  }

  /** The verdicts on all the ratios. */
  get verdicts(): Verdicts {
    for (let ratio = 0; ratio <= this.q; ratio++) this.#verdictOn(ratio);
    return this.#verdicts;
  }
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

/** The sieves that save time by taking whole rows of a band, with their verdicts. They are given by increasing q. */
function rowSieves(sieves: readonly RatioSieve[], { bound, firstRow, lastRow }: Band): Map<RatioSieve, Verdicts> {
  const ratios = (2 * bound + 1) * (lastRow - firstRow + 1);
  const cheap = sieves.filter(({ q }) => AMPLE_REUSE * q <= bound);
  const bestFirst = cheap.toSorted((a, b) => a.density - b.density);
  const chosen = new Map<RatioSieve, Verdicts>();
  let left = ratios;
  const isWorthIt = (q: number, density: number): boolean =>
    SURVIVOR_COST * left * (1 - density) > ROW_COST * ratios + PATTERN_COST * q * q;
  for (const sieve of [...bestFirst, ...sieves.slice(cheap.length)]) {
    if (!isWorthIt(sieve.q, USUAL_DENSITY) || !isWorthIt(sieve.q, sieve.density)) continue;
    chosen.set(sieve, sieve.verdicts);
    left *= sieve.density;
  }
  return chosen;
}

/** The points (x : y) of a band, in coprime integers, that pass all the sieves, by increasing y. */
export function* sievedRatios(sieves: readonly RatioSieve[], band: Band, ctx: Context): Generator<[bigint, bigint]> {
  const { bound, firstRow, lastRow } = band;
  const byRows = rowSieves(sieves, band);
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
