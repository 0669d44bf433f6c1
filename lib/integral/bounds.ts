// What is proved about a point of a curve over Q whose x has a bounded denominator. docs/integral.md derives it.
//
// Write P as the sum of m_i P_i and a point of finite order, h for its height, and phi for its elliptic logarithm over
// the real period. Every number here is a ball, and a bound is taken from its safe end.
import { imaginaryPeriod, realPeriod } from "../analytic/periods.ts";
import { logarithm, pi } from "../arith/elementary.ts";
import { abs, integerRoot, maxAbs } from "../arith/integer.ts";
import { rational } from "../arith/rational.ts";
import { exactBall, type RealBall, RealBalls, signOf, withEnoughBits } from "../arith/real_ball.ts";
import { divide, power, productOf, sum, times } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { AffineBasePoint, Curve } from "../curve/curve.ts";
import { torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { gramMatrix } from "../height/pairing.ts";
import { inverse, type Matrix } from "../linear/matrix.ts";

/** The precision of the heights and of the bounds. */
const BITS = 64;

/** If s bounds |A|^(1/2) and |B|^(1/3), doubling multiplies max(|X|, s |Z|)^4 by at most this. */
const DOUBLING_FACTOR = 12n;

/** From this many times s on, the elliptic logarithm is at most the second number over sqrt(x). */
const LARGE_X = 4n;
const LOGARITHM_FACTOR = rational(21n, 20n);

/** An integer above e, the base of the logarithms. */
const ABOVE_E = 3;

/**
 * The constant of David's theorem for n logarithms. It is at least Cohen's 2 10^(8 + 7n) (2/e)^(2n^2) (n + 1)^(4n^2 + 10n),
 * and at least Stroeker and Tzanakis' 2.9 10^(6n + 6) 4^(2n^2) (n + 1)^(2n^2 + 9n + 12.3).
 */
function davidConstant(count: number): bigint {
  const n = BigInt(count);
  // 2 / e is below 3/4.
  const cohen = 2n * 10n ** (8n + 7n * n) * (n + 1n) ** (4n * n * n + 10n * n) * 3n ** (2n * n * n) >> 4n * n * n;
  const stroeker = 3n * 10n ** (6n * n + 6n) * 4n ** (2n * n * n) * (n + 1n) ** (2n * n * n + 9n * n + 13n);
  return maxAbs([cohen + 1n, stroeker]);
}

/** The bounds for one curve and some independent points. */
export class IntegralBounds {
  readonly R: RealBalls = new RealBalls(2 * BITS);
  /** The height pairing on the points. */
  readonly gram: Matrix<RealBall>;
  /** This multiple of a real point is connected to the origin. */
  readonly components: number;
  /** A multiple t of that, which kills the torsion. */
  readonly multiplier: number;
  /** If h is above the first, then t phi is within exp(logFactor - h / 2) of an integer. */
  readonly smallHeight: RealBall;
  readonly logFactor: RealBall;
  /** The sum of the m_i^2 is at most this times h. It is at least 1. */
  readonly spread: RealBall;
  /** The real period, and the imaginary one over i. */
  readonly #periods: readonly RealBall[];

  /** The x of P on the minimal model has a denominator that divides the given one. */
  constructor(readonly curve: Curve, readonly points: readonly AffineBasePoint[], denominator: bigint, ctx: Context) {
    const { R } = this;
    const model = curve.rational;
    this.gram = gramMatrix(curve, points, BITS, ctx);
    this.components = model.discriminant > 0n ? 2 : 1;
    const exponent = torsionSubgroup(curve, ctx).invariants.at(-1) ?? 1;
    this.multiplier = exponent % 2 === 0 ? exponent : exponent * this.components;
    this.#periods = [realPeriod, imaginaryPeriod].map((period) =>
      withEnoughBits(R.bits, (bits) => R.round(period(new RealBalls(bits), model, ctx)))
    );
    this.spread = R.add(R.one, sum(R, inverse(R, this.gram)!.map((row, i) => row[i])));

    // The height is at most log max(|x|, s) plus this excess.
    const s = maxAbs([integerRoot(abs(model.c4) / 48n, 2), integerRoot(abs(model.c6) / 864n, 3)]) + 1n;
    const excess = R.add(divide(R, this.#log(DOUBLING_FACTOR), R.from(3n)), this.#log(denominator));
    this.smallHeight = R.add(this.#log(LARGE_X * s), excess);
    const factor = divide(R, times(R, this.multiplier, R.fromRational(LOGARITHM_FACTOR)), this.#periods[0]);
    this.logFactor = R.add(logarithm(R, factor), R.shift(excess, -1));
  }

  #log(n: bigint): RealBall {
    return logarithm(this.R, this.R.from(n));
  }

  /** A bound for 1, and for the heights of j and of (1 : g2 : g3). */
  get #curveHeight(): RealBall {
    const { c4, c6, discriminant } = this.curve.rational;
    return this.#log(maxAbs([216n, 18n * c4, c6, c4 ** 3n, discriminant]));
  }

  /**
   * David's h_m for the period, and for each point times the number of components. Its logarithm u is at most the real
   * period, so 3 pi |u|^2 over the area of the lattice is at most 6 pi times the ratio of the periods.
   */
  #davidHeights(): RealBall[] {
    const { R, gram, components } = this;
    const common = R.add(this.#curveHeight, divide(R, times(R, 6, R.mul(pi(R), this.#periods[0])), this.#periods[1]));
    return [common, ...gram.map((row, i) => R.add(common, times(R, components ** 2, row[i])))];
  }

  /**
   * An integer above the height of every such point that is not small. By David's theorem the linear form t phi cannot
   * be as near an integer as a greater height asks. The bound on the m_i that results is squared, for a margin.
   */
  firstBound(): bigint {
    const { R, spread, multiplier } = this;
    const heights = this.#davidHeights();
    const n = heights.length;
    const c = productOf(R, [R.from(davidConstant(n)), ...heights]);
    // The theorem asks this much of the logarithm of the coefficients. From there on `allowed` grows more slowly than h.
    const least = sum(R, [...heights, times(R, ABOVE_E, this.#curveHeight), R.from(BigInt(n + 2))]);
    const allowed = (h: RealBall): RealBall => {
      const largestCoefficient = times(R, n * multiplier, R.sqrt(R.mul(spread, h)));
      const logH = R.add(least, logarithm(R, largestCoefficient));
      const inner = sum(R, [logarithm(R, logH), R.one, this.#curveHeight]);
      const exponent = productOf(R, [c, R.add(logH, R.one), power(R, inner, n + 1)]);
      return R.shift(R.add(exponent, R.abs(R.add(this.logFactor, logarithm(R, this.#periods[0])))), 1);
    };
    let h = R.one;
    while (signOf(R.sub(h, allowed(h))) !== 1) h = exactBall(1n, R.upperLog2(allowed(h)) + 1);
    return 1n << BigInt(2 * R.upperLog2(R.mul(spread, h)));
  }
}
