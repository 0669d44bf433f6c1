// The coefficients a_n of the L-series of a curve over Q, summed over bins of n. A smooth function of n has a Taylor
// series on each bin, so a few moments of the a_n give its sum against them. No a_n is stored.
import { chunks } from "../arith/list.ts";
import { exactBall, type RealBall } from "../arith/real_ball.ts";
import { ZZ } from "../arith/ring.ts";
import { modSmall, primesFrom, primesUpTo } from "../arith/small.ts";
import { Context, type SharedWork } from "../context.ts";
import { traceOfFrobenius } from "../curve/counting.ts";
import { weierstrassInvariants } from "../curve/weierstrass.ts";
import { fastTrace } from "../kernels/traces.ts";

/** A job takes the n whose largest prime factor is in a range of at most this length. */
const LONGEST_RANGE = 2 ** 17;

/** The threads take this many jobs between two reports. With fewer terms than these, one thread does them all. */
const JOBS_PER_BATCH = 16;
const LEAST_SHARED_TERMS = 500000;

/** Large integers are reduced by digits of this many bits. */
const DIGIT_BITS = 22;

/** Doubles hold the integers up to 2 to this power, and round by at most 2 to the minus this. */
const DOUBLE_BITS = 53;

/** What is summed, and how finely. */
export interface MomentData {
  /** The minimal model, and its bad primes up to `terms`. */
  readonly ainvs: readonly bigint[];
  readonly badPrimes: readonly number[];
  /** The last n. */
  readonly terms: number;
  /** Each octave has 2 to this power bins, or else one for each n. */
  readonly fineness: number;
  /** The number of moments of a bin. */
  readonly order: number;
}

/** The integers n from `first` on. Each is at u = (2 (n - first) + 1) / width - 1, between -1 and 1. */
export interface Bin {
  readonly first: number;
  readonly width: number;
}

/** The number of the bin that holds n. The first is 1. */
export function binNumber(n: number, fineness: number): number {
  const shift = Math.max(0, 31 - Math.clz32(n) - fineness);
  return (shift << fineness) + (n >> shift);
}

/** The bin with some number. */
export function binAt(number: number, fineness: number): Bin {
  const shift = Math.max(0, (number >> fineness) - 1);
  return { first: (number - (shift << fineness)) * 2 ** shift, width: 2 ** shift };
}

/** The map from a prime below 2^30 to the residue of an integer. */
function residuesOf(n: bigint): (p: number) => number {
  const digits: number[] = [];
  for (let rest = n < 0n ? -n : n; rest > 0n; rest >>= BigInt(DIGIT_BITS)) {
    digits.unshift(Number(BigInt.asUintN(DIGIT_BITS, rest)) * (n < 0n ? -1 : 1));
  }
  return (p) => digits.reduce((residue, digit) => modSmall(residue * 2 ** DIGIT_BITS + digit, p), 0);
}

/** Room for the sums. Each bin has the sums of a_n u^j for j below the order, and then that of |a_n|. */
function emptySums({ terms, fineness, order }: MomentData): Float64Array {
  return new Float64Array((binNumber(terms, fineness) + 1) * (order + 1));
}

/** Makes the a_n from the a_p, by Buhler and Gross's recursion on the largest prime factor. */
class Coefficients {
  readonly #bad: ReadonlySet<number>;
  /** The residues of the coefficients of an integral short model. */
  readonly #short: readonly ((p: number) => number)[];
  /** The primes up to the square root of the last n, and a_p at them. */
  readonly #small: readonly number[];
  readonly #traces: readonly number[];

  constructor(readonly data: MomentData) {
    const { c4, c6 } = weierstrassInvariants(ZZ, data.ainvs);
    this.#bad = new Set(data.badPrimes);
    this.#short = [-27n * c4, -54n * c6].map(residuesOf);
    this.#small = primesUpTo(Math.sqrt(data.terms));
    this.#traces = this.#small.map((p) => this.#traceAt(p, new Context()));
  }

  #traceAt(p: number, ctx: Context): number {
    const fast = this.#bad.has(p) ? undefined : fastTrace(p, this.#short[0](p), this.#short[1](p));
    return fast ?? traceOfFrobenius(this.data.ainvs, BigInt(p), ctx);
  }

  #addTerm(sums: Float64Array, n: number, a: number): void {
    const { fineness, order } = this.data;
    const width = 1 << Math.max(0, 31 - Math.clz32(n) - fineness);
    const u = (2 * (n & width - 1) + 1) / width - 1;
    const start = binNumber(n, fineness) * (order + 1);
    for (let j = 0, term = a; j < order; j++, term *= u) sums[start + j] += term;
    sums[start + order] += Math.abs(a);
  }

  /** Adds the terms m p^k s, for k > 0 and s with no prime factor from p on. The primes of m are above p. */
  #addMultiples(sums: Float64Array, m: number, atM: number, p: number, trace: number): void {
    const { terms } = this.data;
    const small = this.#small;
    for (let n = m * p, before = 0, atPower = 1; n <= terms; n *= p) {
      const next = trace * atPower - (before === 0 || this.#bad.has(p) ? 0 : p * before);
      before = atPower;
      atPower = next;
      if (atPower === 0) continue;
      this.#addTerm(sums, n, atM * atPower);
      for (let i = 0; i < small.length && small[i] < p && n * small[i] <= terms; i++) {
        this.#addMultiples(sums, n, atM * atPower, small[i], this.#traces[i]);
      }
    }
  }

  /** The sums over the n whose largest prime factor is at least `low` and below `high`. */
  sumsFor([low, high]: readonly number[], ctx: Context): Float64Array {
    const sums = emptySums(this.data);
    let count = 0;
    for (const p of primesFrom(low)) {
      if (p >= high) break;
      if (p * p < this.data.terms || count++ % 256 === 0) ctx.poll();
      this.#addMultiples(sums, 1, 1, p, this.#traceAt(p, ctx));
    }
    return sums;
  }
}

/** The sums over a range of primes, as other threads make them. Their zeros at the start are not sent. */
export const MOMENT_WORK: SharedWork<MomentData, readonly number[], Float64Array> = {
  name: "moments",
  prepare(data) {
    const coefficients = new Coefficients(data);
    return (range, ctx) => {
      const sums = coefficients.sumsFor(range, ctx);
      return sums.slice(sums.findIndex((sum) => sum !== 0));
    };
  },
  encode: (sums) => btoa(Array.from(new Uint8Array(sums.buffer), (byte) => String.fromCharCode(byte)).join("")),
  decode: (text) => new Float64Array(Uint8Array.from(atob(text), (character) => character.charCodeAt(0)).buffer),
};

/** Ranges that cover the primes up to a bound. The small primes have the most multiples, so their ranges are short. */
function primeRanges(bound: number): number[][] {
  const ranges: number[][] = [];
  for (let low = 2; low <= bound; low += Math.min(low, LONGEST_RANGE)) {
    ranges.push([low, Math.min(low + Math.min(low, LONGEST_RANGE), bound + 1)]);
  }
  return ranges;
}

/** The moments of all the bins. */
export class Moments {
  readonly #sums: Float64Array;

  constructor(readonly data: MomentData, ctx: Context) {
    const { terms, order } = data;
    const sums = this.#sums = emptySums(data);
    // The first bin holds only a_1 = 1, at u = 0.
    sums[order + 1] = sums[2 * order + 1] = 1;
    const run = MOMENT_WORK.prepare(data);
    const here = (range: readonly number[]): Float64Array => run(range, ctx);
    const shared = terms < LEAST_SHARED_TERMS ? undefined : ctx.options.sharing?.(MOMENT_WORK, data);
    for (const ranges of chunks(primeRanges(terms), JOBS_PER_BATCH)) {
      ctx.stage(`${terms} terms of the L-series`, ranges[0][0] / terms);
      for (const part of shared?.(ranges, here) ?? ranges.values().map(here)) {
        const skipped = sums.length - part.length;
        for (let i = 0; i < part.length; i++) sums[skipped + i] += part[i];
      }
    }
  }

  /** The sum of |a_n| over a bin. It is exact. */
  mass(number: number): number {
    return this.#sums[(number + 1) * (this.data.order + 1) - 1] ?? 0;
  }

  /** The sums of a_n u^j over a bin. A bin of one n has only the first. */
  of(number: number): RealBall[] {
    const { fineness, order } = this.data;
    const { width } = binAt(number, fineness);
    const mass = this.mass(number);
    const start = number * (order + 1);
    return Array.from(this.#sums.subarray(start, start + (width === 1 ? 1 : order)), (sum, j) => {
      // Every term is a multiple of 1 / width^j, so nothing has been rounded while those multiples are small enough.
      const scale = width ** j;
      if (mass * scale < 2 ** DOUBLE_BITS) return exactBall(BigInt(sum * scale), -j * (31 - Math.clz32(width)));
      // Otherwise each term has been through fewer than width + j roundings.
      const radius = 2n * BigInt(mass) * BigInt(width + j) + 1n;
      return { mid: BigInt(Math.round(sum * 2 ** DOUBLE_BITS)), radius, exponent: -DOUBLE_BITS };
    });
  }
}
