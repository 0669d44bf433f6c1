// The periods of the minimal model of a curve over Q, by the arithmetic-geometric mean, with proved errors.
import { pi } from "../arith/elementary.ts";
import { bitLength, maxAbs } from "../arith/integer.ts";
import { exactBall, type RealBall, type RealBalls, signOf } from "../arith/real_ball.ts";
import { divide, sumOfTerms, times, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type MinimalModel, rightHandSide } from "../curve/minimal_model.ts";

/** The periods of the minimal model are this many times those of y^2 = x^3 - 27 c4 x - 54 c6. */
const MODEL_SCALE = 6;

/** The largest real root of x^3 + A x + B, by bisection. */
function largestRoot(R: RealBalls, [A, B]: readonly bigint[], ctx: Context): RealBall {
  const hasThreeRoots = 4n * A ** 3n + 27n * B ** 2n < 0n;
  const places = BigInt(R.bits);
  const scaled = [A << 2n * places, B << 3n * places];
  const isPastRoot = (x: bigint): boolean =>
    rightHandSide(ZZ, scaled, x) > 0n && (!hasThreeRoots || (x > 0n && 3n * x * x + scaled[0] > 0n));
  const bound = 2n << places + BigInt(Math.ceil(bitLength(maxAbs([A, B])) / 2));
  let below = -bound;
  for (let step = bound; step > 0n; step >>= 1n) {
    ctx.poll();
    if (!isPastRoot(below + step)) below += step;
  }
  return { mid: below, radius: 1n, exponent: -R.bits };
}

/** The arithmetic-geometric mean of two positive numbers. It lies between them at every step. */
function mean(R: RealBalls, first: RealBall, second: RealBall): RealBall {
  let [a, b] = [first, second];
  while (signOf(R.sub(a, b))) [a, b] = [R.shift(R.add(a, b), -1), R.sqrt(R.mul(a, b))];
  return R.widen(a, R.upperLog2(R.sub(a, b)));
}

/** The least positive period of the curve with two minimal invariants. It may throw TooCoarse. */
function leastPeriod(R: RealBalls, c4: bigint, c6: bigint, ctx: Context): RealBall {
  const total = sumOfTerms(R);
  const e = largestRoot(R, [-27n * c4, -54n * c6], ctx);
  const beta = R.sqrt(total([3, e, e], [-27, exactBall(c4)]));
  const agm = mean(R, R.sqrt(times(R, 4, beta)), R.sqrt(total([2, beta], [3, e])));
  return divide(R, times(R, 2 * MODEL_SCALE, pi(R)), agm);
}

/** The least positive period. */
export function realPeriod(R: RealBalls, { c4, c6 }: MinimalModel, ctx: Context): RealBall {
  return leastPeriod(R, c4, c6, ctx);
}

/** The least positive y for which i y is a period. The twist by -1 has it for its real period. */
export function imaginaryPeriod(R: RealBalls, { c4, c6 }: MinimalModel, ctx: Context): RealBall {
  return leastPeriod(R, c4, -c6, ctx);
}

/** The least positive period times the number of real components. */
export function realVolume(R: RealBalls, curve: MinimalModel, ctx: Context): RealBall {
  return R.shift(realPeriod(R, curve, ctx), curve.discriminant > 0n ? 1 : 0);
}
