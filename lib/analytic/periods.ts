// The periods and the elliptic logarithms of a curve over Q, by the arithmetic-geometric mean, with proved errors.
//
// Let e be the largest real root of x^3 + A x + B, and beta^2 = 3 e^2 + A. With w = (x - e - beta) / sqrt(x - e), the
// differential dx / 2y is dw / sqrt((w^2 + a^2) (w^2 + b^2)), where a^2 = 4 beta and b^2 = 2 beta + 3 e.
import { arctangent, pi } from "../arith/elementary.ts";
import { bitLength, maxAbs } from "../arith/integer.ts";
import { exactBall, type RealBall, type RealBalls, signOf, TooCoarse } from "../arith/real_ball.ts";
import { divide, sumOfTerms, times, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type MinimalModel, rightHandSide } from "../curve/minimal_model.ts";
import type { AffinePoint } from "../curve/rational_points.ts";

/** The work is on y^2 = x^3 - 27 c4 x - 54 c6. Its x are the square of this times those of the short model. */
const MODEL_SCALE = 6;

/** A root to more binary places than these starts from one step of Newton's method. */
const BISECTED_PLACES = 32;

/** The largest real root of x^3 + A x + B, times 2^places and rounded down. */
function largestRoot([A, B]: readonly bigint[], places: number, ctx: Context): bigint {
  const hasThreeRoots = 4n * A ** 3n + 27n * B ** 2n < 0n;
  const scaled = [A << BigInt(2 * places), B << BigInt(3 * places)];
  const slopeAt = (x: bigint): bigint => 3n * x * x + scaled[0];
  const isPastRoot = (x: bigint): boolean => {
    ctx.poll();
    return rightHandSide(ZZ, scaled, x) > 0n && (!hasThreeRoots || (x > 0n && slopeAt(x) > 0n));
  };
  let guess = 0n;
  let radius = 2n << BigInt(places + Math.ceil(bitLength(maxAbs([A, B])) / 2));
  if (places > BISECTED_PLACES) {
    const fewer = Math.ceil(places / 2) + BISECTED_PLACES / 4;
    const rough = largestRoot([A, B], fewer, ctx) << BigInt(places - fewer);
    guess = rough - rightHandSide(ZZ, scaled, rough) / (slopeAt(rough) || 1n);
    for (radius = 1n; isPastRoot(guess - radius) || !isPastRoot(guess + radius);) radius *= 2n;
  }
  let below = guess - radius;
  for (let step = radius; step > 0n; step >>= 1n) {
    if (!isPastRoot(below + step)) below += step;
  }
  return below;
}

/** The real points of the curve with two minimal invariants that are connected to the origin. It may throw TooCoarse. */
export class RealCircle {
  readonly #root: RealBall;
  readonly #beta: RealBall;
  /** The products a b at the steps of the mean, and a ball that holds both terms from then on. */
  readonly #products: RealBall[] = [];
  readonly #mean: RealBall;

  constructor(readonly R: RealBalls, c4: bigint, c6: bigint, ctx: Context) {
    const total = sumOfTerms(R);
    const e = { mid: largestRoot([-27n * c4, -54n * c6], R.bits, ctx), radius: 1n, exponent: -R.bits };
    this.#root = e;
    this.#beta = R.sqrt(total([3, e, e], [-27, exactBall(c4)]));
    let [a, b] = [times(R, 4, this.#beta), total([2, this.#beta], [3, e])].map((square) => R.sqrt(square));
    while (signOf(R.sub(a, b))) {
      ctx.poll();
      this.#products.push(R.mul(a, b));
      [a, b] = [R.shift(R.add(a, b), -1), R.sqrt(this.#products.at(-1)!)];
    }
    this.#mean = R.widen(a, R.upperLog2(R.sub(a, b)));
  }

  /** The least positive period. */
  get period(): RealBall {
    const { R } = this;
    return divide(R, times(R, 2 * MODEL_SCALE, pi(R)), this.#mean);
  }

  /**
   * The integral from w on, at some step of the mean, over that from -infinity. For positive w, Gauss's substitution
   * (w - a b / w) / 2 leads to the next step.
   */
  #share(w: RealBall, step: number): RealBall {
    const { R } = this;
    const sign = signOf(w);
    if (!sign) throw new TooCoarse("a point is too near one of finite order");
    if (sign < 0) return R.sub(R.one, this.#share(R.neg(w), step));
    if (step < this.#products.length) {
      return R.shift(this.#share(R.shift(R.sub(w, divide(R, this.#products[step], w)), -1), step + 1), -1);
    }
    const integral = divide(R, arctangent(R, divide(R, this.#mean, w)), this.#mean);
    return divide(R, R.mul(integral, this.#mean), pi(R));
  }

  /** The elliptic logarithm over the period, of a point of the short model on the circle and of infinite order. */
  logarithm([x, y]: AffinePoint): RealBall {
    const { R } = this;
    const offset = R.sub(times(R, MODEL_SCALE ** 2, R.fromRational(x)), this.#root);
    const half = R.shift(this.#share(divide(R, R.sub(offset, this.#beta), R.sqrt(offset)), 0), -1);
    return y.num < 0n ? half : R.neg(half);
  }
}

/** The least positive period of the minimal model. */
export function realPeriod(R: RealBalls, { c4, c6 }: MinimalModel, ctx: Context): RealBall {
  return new RealCircle(R, c4, c6, ctx).period;
}

/** The least positive y for which i y is a period. The twist by -1 has it for its real period. */
export function imaginaryPeriod(R: RealBalls, { c4, c6 }: MinimalModel, ctx: Context): RealBall {
  return new RealCircle(R, c4, -c6, ctx).period;
}

/** The least positive period times the number of real components. */
export function realVolume(R: RealBalls, curve: MinimalModel, ctx: Context): RealBall {
  return R.shift(realPeriod(R, curve, ctx), curve.discriminant > 0n ? 1 : 0);
}
