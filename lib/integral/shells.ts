// The combinations of some points that can be integral, shell by shell of their heights.
//
// Between two heights, the linear form t phi is within some epsilon of an integer. So the m_i and that integer are a
// point of an ellipsoid in one more dimension. It is so flat that on a reduced basis it has few points, or none.
import { RealCircle } from "../analytic/periods.ts";
import { exponential } from "../arith/elementary.ts";
import { abs, bitLength, log2, maxAbs, scaledNumber } from "../arith/integer.ts";
import {
  exactBall,
  floorOfUpperEnd,
  inUnits,
  midpointOf,
  type RealBall,
  RealBalls,
  TooCoarse,
  withEnoughBits,
} from "../arith/real_ball.ts";
import { divide, dot, times, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { asRationalPoint } from "../curve/curve.ts";
import { vectorsWithGram } from "../height/pairing.ts";
import { LimitError } from "../errors.ts";
import { type Ellipsoid, ellipsoidOf, isHollow, logVolume } from "../linear/ellipsoid.ts";
import { multiplyIntegers } from "../linear/integer_matrix.ts";
import { lll } from "../linear/lll.ts";
import { applyTo, identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { IntegralBounds } from "./bounds.ts";

/** The weight of the linear form grows by this many bits between two reductions, so that doubles can do each. */
const STEP_BITS = 20;

/** The logarithms have this many more bits than a shell needs. */
const GUARD_BITS = 96;

/** The precision of a shell is doubled at most so many times. */
const MOST_DOUBLINGS = 4;

/** A shell is at least this thick. */
const LEAST_THICKNESS = 3;

/** Some combinations: those rows of `basis` times the points of an ellipsoid. */
export interface Region {
  readonly basis: Matrix<bigint>;
  readonly ellipsoid: Ellipsoid;
}

/** The regions for one curve and some independent points. */
export class Shells {
  /** Up to this height the linear form tells nothing. */
  readonly coreHeight: number;
  readonly #rank: number;
  /** Vectors with about the Gram matrix of the points. */
  readonly #vectors: readonly Float64Array[];
  #logarithms?: { readonly bits: number; readonly balls: readonly RealBall[] };

  constructor(readonly bounds: IntegralBounds) {
    const { R, gram, smallHeight, logFactor } = bounds;
    this.#rank = gram.length;
    this.#vectors = vectorsWithGram(mapMatrix(gram, midpointOf));
    this.coreHeight =
      Math.max(Number(floorOfUpperEnd(smallHeight)), Number(floorOfUpperEnd(R.shift(logFactor, 1))) + 1) + 1;
  }

  /** All the combinations up to a height. */
  ball(height: bigint): Region {
    const { R, gram } = this.bounds;
    const ellipsoid = ellipsoidOf(R, mapMatrix(gram, (entry) => divide(R, entry, exactBall(height))));
    return { basis: identity(ZZ, this.#rank), ellipsoid };
  }

  /** The t phi of the points, in units of 2^-bits. */
  #linearForm(bits: number, ctx: Context): RealBall[] {
    const { curve, points, components, multiplier } = this.bounds;
    const { c4, c6 } = curve.rational;
    if (!this.#logarithms || this.#logarithms.bits < bits) {
      const onCircle = points.map((P) => asRationalPoint(curve.combine([components], [P], ctx)!));
      const balls = withEnoughBits(bits + 2 * bitLength(maxAbs([c4, c6])), (working) => {
        const circle = new RealCircle(new RealBalls(working), c4, c6, ctx);
        return onCircle.map((P, i) => {
          ctx.stage("the elliptic logarithms", i / points.length);
          return times(circle.R, multiplier / components, circle.logarithm(P));
        });
      });
      this.#logarithms = { bits, balls };
    }
    return this.#logarithms.balls.map((ball) => inUnits(ball, -bits));
  }

  /**
   * A basis that is reduced for the height plus the square of 2^log2Weight times the linear form. Each row has the m_i,
   * and then the value of the form less an integer, in units of 2^-bits.
   */
  #reducedBasis(form: readonly RealBall[], bits: number, log2Weight: number, ctx: Context): Matrix<bigint> {
    const r = this.#rank;
    let basis = identity(ZZ, r + 1).map((row, i) => row.with(r, i < r ? form[i].mid : 1n << BigInt(bits)));
    for (let steps = Math.max(0, Math.ceil(log2Weight / STEP_BITS)); steps >= 0; steps--) {
      ctx.stage("the reduction of the bound", 1 - steps * STEP_BITS / (Math.abs(log2Weight) + STEP_BITS));
      const size = bitLength(maxAbs(basis.flatMap((row) => row.slice(0, r))));
      const images = basis.map((row) => {
        const image = new Float64Array(r + 1);
        this.#vectors.forEach((vector, i) => vector.forEach((c, j) => image[j] += c * scaledNumber(row[i], size)));
        image[r] = scaledNumber(row[r], size + bits - log2Weight + steps * STEP_BITS);
        return image;
      });
      basis = multiplyIntegers(lll(identity(ZZ, r + 1), images, ctx), basis);
    }
    return basis;
  }

  /** The combinations with heights from `low` to `high` whose linear form is as near an integer as `low` asks. */
  between(low: number, high: bigint, ctx: Context): Region {
    const { R, gram, logFactor, spread } = this.bounds;
    const r = this.#rank;
    const epsilon = exponential(R, R.sub(logFactor, exactBall(BigInt(low), -1)));
    // The form (r height / high + (t phi / epsilon)^2) / (r + 1) is at most 1 on them.
    const ofHeight = divide(R, R.from(BigInt(r)), R.from(BigInt(r + 1) * high));
    const ofForm = R.inv(times(R, r + 1, R.mul(epsilon, epsilon)));
    const log2Weight = Math.round((R.upperLog2(ofForm) - R.upperLog2(ofHeight)) / 2);
    for (let doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
      const bits = (Math.abs(log2Weight) + R.upperLog2(spread) + GUARD_BITS) * 2 ** doublings;
      const form = this.#linearForm(bits, ctx);
      const rows = this.#reducedBasis(form, bits, log2Weight, ctx);
      const basis = rows.map((row) => row.slice(0, r));
      const errors = form.map(({ radius }) => radius);
      const values = rows.map((row, i) =>
        R.round({ mid: row[r], radius: dot(ZZ, basis[i].map(abs), errors), exponent: -bits })
      );
      const vectors = mapMatrix(basis, (m) => R.from(m));
      const entries = vectors.map((v) => applyTo(R, gram, v)).map((paired, i) =>
        vectors.map((w, j) => R.add(R.mul(ofHeight, dot(R, paired, w)), R.mul(ofForm, R.mul(values[i], values[j]))))
      );
      try {
        return { basis, ellipsoid: ellipsoidOf(R, entries) };
      } catch (error) {
        if (!(error instanceof TooCoarse)) throw error;
      }
    }
    throw new LimitError("the lattice of the elliptic logarithms is too skew to be reduced");
  }

  /** The least height from which about one combination up to `high` is expected to pass the test on the linear form. */
  #balancedHeight(high: bigint): number {
    const logCount = logVolume(this.ball(1n).ellipsoid) + this.#rank * log2(high) * Math.LN2 / 2;
    return Math.ceil(2 * (midpointOf(this.bounds.logFactor) + logCount));
  }

  /** A lower bound than some `high` for the heights, for as long as the shell below it is seen to be empty. */
  reducedBound(first: bigint, ctx: Context): number {
    let high = first;
    for (let margin = 4 * (this.#rank + 1);;) {
      const low = Math.max(this.coreHeight, this.#balancedHeight(high) + margin);
      if (2 * low > high) return Number(high);
      if (isHollow(this.between(low, high, ctx).ellipsoid)) high = BigInt(low);
      else margin = 2 * Math.max(margin, low - this.#balancedHeight(high));
    }
  }

  /** Heights from the core up to a bound, between which the shells have few combinations. */
  cuts(bound: number): number[] {
    const cuts = [bound];
    while (cuts[0] > this.coreHeight) {
      const low = Math.min(cuts[0] - LEAST_THICKNESS, this.#balancedHeight(BigInt(cuts[0])));
      cuts.unshift(Math.max(this.coreHeight, low));
    }
    return cuts;
  }
}
