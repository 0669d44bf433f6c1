// Sums of the a_n against the weights of the L-function, with proved errors. docs/l_function.md derives the bounds.
//
// Here x_n = n / scale, for scale = sqrt(N) / 2 pi. The weight G_0(x) is exp(-x), and G_k(x) is the integral of
// G_(k-1)(t) / t from x on. Bounds are carried as their log2 in doubles, and gain a whole bit when they widen a ball.
import { exponential } from "../arith/elementary.ts";
import { cached, tabulate } from "../arith/list.ts";
import { type Rational, rational } from "../arith/rational.ts";
import { exactBall, midpointOf, type RealBall, type RealBalls } from "../arith/real_ball.ts";
import { dot, sum } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type Bin, binAt, binNumber, type Moments } from "./moments.ts";

/** The bound for the tail needs x to be at least this at the last term. */
export const LEAST_LAST_X = 8;

/** log2 of a bound for the sum of |a_n| / n K(x_n) beyond some terms, over the last K. K must halve as x grows by 1. */
export function log2TailFactor(scale: number, terms: number): number {
  const block = Math.ceil(scale) * (Math.log(2 * terms) + 2) / Math.sqrt(terms) + 2 * Math.SQRT2;
  return Math.log2(2 * block);
}

/** A Taylor series on a bin is bounded by the value at this share of the centre. */
const LOOKBACK = 1 / 4;

/** log2 of the ratio by which the terms of such a series fall, at least. */
export function log2Decay({ first, width }: Bin): number {
  return Math.log2((1 - LOOKBACK) * (2 * first + width - 1) / width);
}

/** log2 of a bound for G_k(x). */
function log2Weight(k: number, x: number): number {
  return k - x * Math.LOG2E + Math.log2(1 + 1 / x) / 2;
}

/** The sums for one curve, from its moments. */
export class SeriesSums {
  /** The scale, for the bounds. */
  readonly #roughScale: number;
  readonly #firstX: RealBall;
  readonly #reciprocals = new Map<number, RealBall>();

  /** The Taylor series are cut where their terms have fallen by `bits`. */
  constructor(readonly R: RealBalls, readonly scale: RealBall, readonly moments: Moments, readonly bits: number) {
    this.#roughScale = midpointOf(scale);
    this.#firstX = R.inv(scale);
  }

  #widen(a: RealBall, log2Bound: number): RealBall {
    return this.R.widen(a, Math.ceil(log2Bound) + 1);
  }

  #over(a: RealBall, n: number): RealBall {
    return this.R.mul(a, cached(this.#reciprocals, n, () => this.R.inv(exactBall(BigInt(n)))));
  }

  /** The x at half of an integer. */
  #xAtHalfOf(n: number): RealBall {
    return this.R.mul(this.#firstX, exactBall(BigInt(n), -1));
  }

  /** The first coefficients of exp(-t x) on a bin, as a series in u. */
  #exponentialSeries({ first, width }: Bin, t: RealBall, length: number): RealBall[] {
    const { R } = this;
    const slope = R.neg(R.mul(t, this.#xAtHalfOf(width)));
    const series = [exponential(R, R.neg(R.mul(t, this.#xAtHalfOf(2 * first + width - 1))))];
    for (let j = 1; j < length; j++) series.push(this.#over(R.mul(series[j - 1], slope), j));
    return series;
  }

  /** The x at which a series on a bin is bounded. */
  #lookback({ first, width }: Bin): number {
    return LOOKBACK * (first + (width - 1) / 2) / this.#roughScale;
  }

  /** The sum over a bin of a_n times a series in u. `log2Size` bounds that function at the lookback. */
  #againstBin(number: number, bin: Bin, series: readonly RealBall[], log2Size: number): RealBall {
    const moments = this.moments.of(number).slice(0, series.length);
    const value = dot(this.R, moments, series);
    const log2Remainder = Math.log2(this.moments.mass(number)) + log2Size - moments.length * log2Decay(bin);
    return bin.width === 1 ? value : this.#widen(value, log2Remainder);
  }

  /** The sum of a_n exp(-t x_n), for t at least 8/9. */
  theta(t: Rational, ctx: Context): RealBall {
    const { R, moments, moments: { data: { terms, fineness, order } } } = this;
    const log2At = (x: number): number => -x * Math.LOG2E * Number(t.num) / Number(t.den);
    let total = R.zero;
    for (let number = binNumber(terms, fineness); number > 0; number--) {
      ctx.poll();
      if (moments.mass(number) === 0) continue;
      const bin = binAt(number, fineness);
      const series = this.#exponentialSeries(bin, R.fromRational(t), bin.width === 1 ? 1 : order);
      total = R.add(total, this.#againstBin(number, bin, series, log2At(this.#lookback(bin))));
    }
    const log2Last = Math.log2(terms) + log2At(terms / this.#roughScale);
    return this.#widen(total, log2TailFactor(this.#roughScale, terms) + log2Last);
  }

  /**
   * Carries the weights across a bin, by their differential equation. `edge` holds G_1, G_2, ... at its upper end, and
   * gets them at its lower end. Returns the series in u of G_k(x) / (1 + ratio u) for k from 0 on.
   */
  #crossBin(bin: Bin, ratio: RealBall, edge: RealBall[]): RealBall[][] {
    const { R } = this;
    const length = Math.ceil(this.bits / log2Decay(bin)) + 1;
    const overLinear = (series: readonly RealBall[]): RealBall[] => {
      const quotient = [series[0]];
      for (let j = 1; j < length; j++) quotient.push(R.sub(series[j], R.mul(ratio, quotient[j - 1])));
      return quotient;
    };
    const quotients = [overLinear(this.#exponentialSeries(bin, R.one, length))];
    for (const [k, atUpperEnd] of edge.entries()) {
      // G_(k+1) has the derivative -ratio quotients[k] in u. These are its coefficients from that of u on.
      const higher = quotients[k].map((c, j) => this.#over(R.mul(c, R.neg(ratio)), j + 1));
      const log2Remainder = log2Weight(k + 1, this.#lookback(bin)) - (length + 1) * log2Decay(bin);
      const atCentre = this.#widen(R.sub(atUpperEnd, sum(R, higher)), log2Remainder);
      const odd = sum(R, higher.filter((_, j) => j % 2 === 0));
      edge[k] = this.#widen(R.sub(atUpperEnd, R.shift(odd, 1)), log2Remainder + 1);
      quotients.push(overLinear([atCentre, ...higher]));
    }
    return quotients;
  }

  /** For k up to `last`: the sums of a_n / n G_k(x_n), and the G_k(x_1). */
  weighted(last: number, ctx: Context): { sums: RealBall[]; atFirst: RealBall[] } {
    const { R, moments, moments: { data: { terms, fineness } } } = this;
    // The weights start from twice as far as the sums, where 0 <= G_k(x) <= exp(-x) is as good as their value.
    const edge = tabulate(last, () => this.#widen(R.zero, -2 * terms / this.#roughScale * Math.LOG2E));
    let sums = tabulate(last + 1, () => R.zero);
    let quotients: RealBall[][] = [];
    for (let number = binNumber(last === 0 ? terms : 2 * terms, fineness); number > 0; number--) {
      ctx.poll();
      const bin = binAt(number, fineness);
      const twiceCentre = BigInt(2 * bin.first + bin.width - 1);
      quotients = this.#crossBin(bin, R.fromRational(rational(BigInt(bin.width), twiceCentre)), edge);
      if (moments.mass(number) === 0) continue;
      const overCentre = R.fromRational(rational(2n, twiceCentre));
      sums = sums.map((total, k) => {
        const log2Size = log2Weight(k, this.#lookback(bin)) - Math.log2(LOOKBACK);
        return R.add(total, R.mul(overCentre, this.#againstBin(number, bin, quotients[k], log2Size)));
      });
    }
    const log2Tail = log2TailFactor(this.#roughScale, terms) - terms / this.#roughScale * Math.LOG2E;
    return { sums: sums.map((total) => this.#widen(total, log2Tail)), atFirst: quotients.map(([value]) => value) };
  }
}
