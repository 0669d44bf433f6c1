// The L-function of a curve over Q at s = 1, with proved errors. docs/l_function.md has the mathematics.
import { pi } from "../arith/elementary.ts";
import { log2 } from "../arith/integer.ts";
import { cached, tabulate } from "../arith/list.ts";
import { QQ, rational } from "../arith/rational.ts";
import { exactBall, type RealBall, RealBalls, signOf } from "../arith/real_ball.ts";
import { divide, dot } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { rootNumber } from "../curve/root_number.ts";
import { durationText } from "../duration.ts";
import { check, LimitError } from "../errors.ts";
import { TRACE_LIMIT } from "../kernels/traces.ts";
import { binNumber, type MomentData, Moments } from "./moments.ts";
import { LEAST_LAST_X, log2Decay, log2TailFactor, SeriesSums } from "./series_sums.ts";

/** The functional equation is tried at this number and its inverse. */
const TEST_POINT = rational(9n, 8n);

/** An octave of terms has at least 2 to this power bins. There may be so many in all. */
const LEAST_FINENESS = 4;
const MOST_BINS = 2 ** 20;

/** The tail, the Taylor series and the balls each keep so many more bits than the values should have. */
const SUM_GUARD_BITS = 4;
const SERIES_GUARD_BITS = 10;
const BALL_GUARD_BITS = 12;

/** The time on one thread: for setting out, and for each prime p, over the fourth root of p. */
const FIRST_SECONDS = 0.02;
const PRIME_SECONDS = 1e-7;

/** How the sums are made to some precision. */
type Layout = Pick<MomentData, "terms" | "fineness" | "order"> & { readonly seriesBits: number };

/** The number of terms after which the tail is below 2^-bits. */
function termsFor(scale: number, bits: number): number {
  const first = scale * Math.max(LEAST_LAST_X, bits * Math.LN2);
  return Math.ceil(first + scale * log2TailFactor(scale, first) * Math.LN2);
}

/** Roughly log2 of what the rounding of the moments costs. Only those of high order are rounded, and they count little. */
function log2Rounding(log2Scale: number, fineness: number): number {
  const log2Width = Math.max(1, log2Scale + 2 - fineness);
  const firstRounded = Math.ceil((52 - log2Scale / 2) / log2Width) - 1;
  return log2Width - 52 - Math.max(0, firstRounded) * (fineness + 1) + log2Scale / 2;
}

/** The L-series of a curve. It keeps its most precise sums. */
export class LSeries {
  readonly conductor: bigint;
  /** log2 of sqrt(N) / 2 pi. */
  readonly #log2Scale: number;
  #known?: { readonly bits: number; readonly sums: SeriesSums; readonly sign: number };

  constructor(readonly curve: MinimalModel, ctx: Context) {
    this.conductor = curve.conductor(ctx);
    this.#log2Scale = log2(this.conductor) / 2 - Math.log2(2 * Math.PI);
  }

  /** The time for values with an error of about 2^-bits, on one thread. */
  secondsFor(bits: number): number {
    // A conductor above 2^1000 is as hopeless as that one, and would overflow the doubles.
    const terms = termsFor(2 ** Math.min(this.#log2Scale, 500), bits);
    return FIRST_SECONDS + PRIME_SECONDS * terms ** (5 / 4) / Math.log(terms);
  }

  /** Whether so many bits need no more terms than can be summed. */
  isWithinReach(bits: number): boolean {
    return termsFor(2 ** this.#log2Scale, bits + SUM_GUARD_BITS) < TRACE_LIMIT;
  }

  #layoutFor(bits: number): Layout {
    if (!this.isWithinReach(bits)) {
      const time = durationText(this.secondsFor(bits));
      throw new LimitError(`at this conductor the series would take ${time}, and has more than 2^29 terms`);
    }
    const terms = termsFor(2 ** this.#log2Scale, bits + SUM_GUARD_BITS);
    let fineness = LEAST_FINENESS;
    while (2 ** (fineness + 1) <= terms && log2Rounding(this.#log2Scale, fineness) > -bits - SUM_GUARD_BITS) fineness++;
    if (binNumber(terms, fineness) > MOST_BINS) {
      throw new LimitError(
        `at this conductor the L-series is not summed to ${Math.round(bits * Math.log10(2))} digits`,
      );
    }
    const seriesBits = Math.ceil(bits + SERIES_GUARD_BITS + Math.max(0, this.#log2Scale) / 2);
    const order = 2 ** (fineness + 1) > terms
      ? 1
      : Math.ceil(seriesBits / log2Decay({ first: 2 ** fineness, width: 1 }));
    return { terms, fineness, order, seriesBits };
  }

  /**
   * The sign w of the functional equation theta(1 / t) = w t^2 theta(t), if the other sign is proved to fail. That one of
   * them holds is a check on the conductor and on the a_n.
   */
  #provedSign(sums: SeriesSums, ctx: Context): number | undefined {
    const { R } = sums;
    const left = sums.theta(QQ.inv(TEST_POINT), ctx);
    const right = R.mul(R.fromRational(QQ.mul(TEST_POINT, TEST_POINT)), sums.theta(TEST_POINT, ctx));
    const possible = [1, -1].filter((w) => !signOf(R.sub(left, w === 1 ? right : R.neg(right))));
    check(
      possible.includes(rootNumber(this.curve, ctx)),
      "the L-series has the functional equation of its root number",
    );
    return possible.length === 1 ? possible[0] : undefined;
  }

  #sumsFor(wanted: number, ctx: Context): { sums: SeriesSums; sign: number } {
    for (let bits = wanted; !this.#known || this.#known.bits < wanted; bits *= 2) {
      const { seriesBits, ...layout } = this.#layoutFor(bits);
      const badPrimes = this.curve.badPrimes(ctx).filter((p) => p <= layout.terms).map(Number);
      const moments = new Moments({ ainvs: this.curve.ainvs, badPrimes, ...layout }, ctx);
      const R = new RealBalls(seriesBits + BALL_GUARD_BITS + 2 * layout.fineness);
      const scale = divide(R, R.sqrt(R.from(this.conductor)), R.shift(pi(R), 1));
      const sums = new SeriesSums(R, scale, moments, seriesBits);
      const sign = this.#provedSign(sums, ctx);
      if (sign !== undefined) this.#known = { bits, sums, sign };
    }
    return this.#known;
  }

  /** The sign of the functional equation. It is proved, from sums of so many bits. */
  sign(bits: number, ctx: Context): number {
    return this.#sumsFor(bits, ctx).sign;
  }

  /** The Taylor series in z of scale^z Gamma(1 + z), from the weights at x_1 and the rest of Euler's integral. */
  #gammaFactor({ R, scale }: SeriesSums, weights: readonly RealBall[]): RealBall[] {
    const x = R.inv(scale);
    const series = [...weights];
    // The rest is the sum of -(-x)^m / (m - 1)! / (m + z). As x < 2, its terms fall by half from m = 4 on.
    let term = x;
    for (let m = 1n; m < 4n || R.upperLog2(term) > -R.bits; m++) {
      const reciprocal = R.inv(exactBall(m));
      let coefficient = R.neg(term);
      for (const k of series.keys()) {
        coefficient = R.neg(R.mul(coefficient, reciprocal));
        series[k] = R.add(series[k], coefficient);
      }
      term = R.neg(R.mul(term, R.mul(x, reciprocal)));
    }
    return series.map((c) => R.widen(c, R.upperLog2(term) + 1));
  }

  /**
   * The Taylor coefficients at s = 1, up to some order, of the L-function and of its product with
   * scale^(s - 1) Gamma(s). Their first ones that are not 0 agree. The errors of the product are about 2^-bits.
   */
  taylor(order: number, bits: number, ctx: Context): { plain: RealBall[]; completed: RealBall[] } {
    const { sums, sums: { R }, sign } = this.#sumsFor(bits, ctx);
    ctx.stage("the weights of the L-series");
    const weighted = sums.weighted(order, ctx);
    const completed = weighted.sums.map((total, k) => (-1) ** k === sign ? R.shift(total, 1) : R.zero);
    const factor = this.#gammaFactor(sums, weighted.atFirst);
    const plain: RealBall[] = [];
    for (const [k, c] of completed.entries()) plain.push(R.sub(c, dot(R, plain, tabulate(k, (j) => factor[k - j]))));
    return { plain, completed };
  }
}

const KEPT = new WeakMap<MinimalModel, LSeries>();

/** The L-series that all the work on a curve shares. */
export function lSeriesOf(curve: MinimalModel, ctx: Context): LSeries {
  return cached(KEPT, curve, () => new LSeries(curve, ctx));
}
