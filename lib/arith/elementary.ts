// The logarithm, the exponential, the arctangent and pi, on balls. Each is a series with a bound for its tail.
import { cached } from "./list.ts";
import { exactBall, inUnits, type RealBall, RealBalls, signOf, TooCoarse } from "./real_ball.ts";
import { divide } from "./ring.ts";

/** A series is summed with this many more binary digits than its result keeps. */
const GUARD_BITS = 24;

/**
 * The sum of t square^k / (2k + 1), for |square| <= 1/2. It is artanh t if square = t^2, and arctan t if square = -t^2.
 */
function oddSeries(R: RealBalls, t: RealBall, square: RealBall): RealBall {
  // The sum of the square^k / (2k + 1) is taken in fixed point. Its derivative is at most 1.
  const places = BigInt(R.bits);
  const { mid, radius } = inUnits(square, -R.bits);
  let total = 0n;
  let n = 1n;
  for (let power = 1n << places; power > 1n || power < -1n; n += 2n) {
    total += power / n;
    power = power * mid >> places;
  }
  // A power is off by at most 2 units, and so is a term. The tail is a geometric series from at most 3 units on.
  return R.mul(t, { mid: total, radius: radius + n + 6n, exponent: -R.bits });
}

/** log x for x in [1/2, 2], as 2 artanh((x - 1) / (x + 1)). */
function logNearOne(R: RealBalls, x: RealBall): RealBall {
  const t = divide(R, R.sub(x, R.one), R.add(x, R.one));
  const square = R.mul(t, t);
  if (R.upperLog2(square) >= 0) throw new TooCoarse("the argument of a logarithm is too wide");
  return R.shift(oddSeries(R, t, square), 1);
}

const LOGS_OF_TWO = new Map<number, RealBall>();

/** log 2. */
export function logOfTwo({ bits }: RealBalls): RealBall {
  return cached(LOGS_OF_TWO, bits, () => logNearOne(new RealBalls(bits + GUARD_BITS), exactBall(2n)));
}

/** The natural logarithm of a ball of positive numbers. */
export function logarithm(R: RealBalls, x: RealBall): RealBall {
  if (signOf(x) !== 1) throw new TooCoarse("the argument of a logarithm is not known to be positive");
  const work = new RealBalls(R.bits + GUARD_BITS);
  const exponent = R.lowerLog2(x);
  const ofPower = work.mul(exactBall(BigInt(exponent)), logOfTwo(work));
  return R.round(work.add(ofPower, logNearOne(work, R.shift(x, -exponent))));
}

/** The exponential. Its argument is halved until the series is short, and the sum is squared as often. */
export function exponential(R: RealBalls, x: RealBall): RealBall {
  if (R.isZero(x)) return R.one;
  const halvings = Math.max(0, R.upperLog2(x) + Math.ceil(Math.sqrt(R.bits)));
  const work = new RealBalls(R.bits + halvings + GUARD_BITS);
  const small = work.shift(x, -halvings);
  let total = work.zero;
  let term = work.one;
  for (let n = 1n; work.upperLog2(term) > -work.bits; n++) {
    total = work.add(total, term);
    term = divide(work, work.mul(term, small), exactBall(n));
  }
  // The tail is at most a geometric series of ratio 1/2.
  total = work.widen(total, work.upperLog2(term) + 1);
  for (let i = 0; i < halvings; i++) total = work.mul(total, total);
  return R.round(total);
}

/** The arctangent. The angle is halved until the series is short. */
export function arctangent(R: RealBalls, x: RealBall): RealBall {
  const halvings = 2 + Math.ceil(Math.sqrt(R.bits) / 4);
  const work = new RealBalls(R.bits + halvings + GUARD_BITS);
  let t = x;
  for (let i = 0; i < halvings; i++) {
    t = divide(work, t, work.add(work.one, work.sqrt(work.add(work.one, work.mul(t, t)))));
  }
  const square = work.mul(t, t);
  if (work.upperLog2(square) >= 0) throw new TooCoarse("the argument of an arctangent is too wide");
  return R.round(work.shift(oddSeries(work, t, work.neg(square)), halvings));
}

const PIS = new Map<number, RealBall>();

/** pi, by Machin's formula 16 arctan(1/5) - 4 arctan(1/239). */
export function pi(R: RealBalls): RealBall {
  const work = new RealBalls(R.bits + GUARD_BITS);
  const arctanOfInverse = (n: bigint): RealBall => {
    const t = work.inv(exactBall(n));
    return oddSeries(work, t, work.neg(work.mul(t, t)));
  };
  const machin = (): RealBall => work.sub(work.shift(arctanOfInverse(5n), 4), work.shift(arctanOfInverse(239n), 2));
  return cached(PIS, R.bits, () => R.round(machin()));
}
