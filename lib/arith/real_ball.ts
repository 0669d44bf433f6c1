// Real numbers of any precision, with proved error bounds. A ball holds the true value, and so does every result.
import { abs, bitLength, integerRoot, scaledNumber } from "./integer.ts";
import type { Rational } from "./rational.ts";
import type { Field } from "./ring.ts";

/** The real numbers from (mid - radius) 2^exponent to (mid + radius) 2^exponent. */
export interface RealBall {
  readonly mid: bigint;
  readonly radius: bigint;
  readonly exponent: number;
}

/** A ball is too wide for what was asked of it. More precision may help. */
export class TooCoarse extends Error {}

/** The result of an attempt at the first precision that is enough for it. The precision doubles from `firstBits` on. */
export function withEnoughBits<T>(firstBits: number, attempt: (bits: number) => T): T {
  for (let bits = firstBits;; bits *= 2) {
    try {
      return attempt(bits);
    } catch (error) {
      if (!(error instanceof TooCoarse)) throw error;
    }
  }
}

/** Real or complex balls. `isZero` holds only for the exact zero, and `inv` throws TooCoarse if a ball holds 0. */
export interface BallField<T> extends Field<T> {
  /** The binary digits that results are rounded to. */
  readonly bits: number;
  /** The absolute value. It may throw TooCoarse. */
  abs(a: T): RealBall;
  /** The real part, and the imaginary part if the balls are complex. */
  parts(a: T): RealBall[];
  /** The product with 2^k, which is exact. */
  shift(a: T, k: number): T;
  /** An integer m with |x| <= 2^m throughout the ball; -Infinity for the exact zero. */
  upperLog2(a: T): number;
  /** An integer m with |x| >= 2^m throughout the ball; -Infinity if it holds 0. */
  lowerLog2(a: T): number;
}

/** The number n 2^exponent, without error. */
export function exactBall(n: bigint, exponent = 0): RealBall {
  return { mid: n, radius: 0n, exponent };
}

/** The same ball in units of 2^exponent. If those are coarser, it widens to allow for the rounding. */
export function inUnits(a: RealBall, exponent: number): RealBall {
  if (exponent === a.exponent) return a;
  const shift = BigInt(exponent - a.exponent);
  const rounding = exponent > a.exponent ? 2n : 0n;
  return { mid: a.mid >> shift, radius: (a.radius >> shift) + rounding, exponent };
}

/** The sign that all the numbers of a ball share, or undefined if they share none. */
export function signOf({ mid, radius }: RealBall): -1 | 0 | 1 | undefined {
  if (mid > radius) return 1;
  if (mid < -radius) return -1;
  return radius === 0n ? 0 : undefined;
}

/** The centre of a ball as a double, to guide a search. */
export function midpointOf({ mid, exponent }: RealBall): number {
  return mid === 0n ? 0 : scaledNumber(mid, -exponent);
}

/** The largest integer that some number of the ball reaches. */
export function floorOfUpperEnd({ mid, radius, exponent }: RealBall): bigint {
  return (mid + radius) << BigInt(exponent);
}

/** The real numbers, as balls that are rounded to some number of binary digits. */
export class RealBalls implements BallField<RealBall> {
  readonly zero: RealBall = exactBall(0n);
  readonly one: RealBall = exactBall(1n);

  constructor(readonly bits: number) {}

  /** A ball with no more digits than are kept. */
  round(a: RealBall): RealBall {
    const excess = bitLength(a.radius > abs(a.mid) ? a.radius : a.mid) - this.bits;
    return excess > 0 ? inUnits(a, a.exponent + excess) : a;
  }

  from(n: bigint): RealBall {
    return this.round(exactBall(n));
  }

  fromRational({ num, den }: Rational): RealBall {
    if (den === 1n) return this.from(num);
    const places = this.bits + bitLength(den) - bitLength(num);
    const scaled = num << BigInt(places);
    const isExact = places >= 0 && scaled % den === 0n;
    return { mid: scaled / den, radius: isExact ? 0n : 2n, exponent: -places };
  }

  isZero({ mid, radius }: RealBall): boolean {
    return mid === 0n && radius === 0n;
  }

  neg({ mid, radius, exponent }: RealBall): RealBall {
    return { mid: -mid, radius, exponent };
  }

  abs(a: RealBall): RealBall {
    return a.mid < 0n ? this.neg(a) : a;
  }

  parts(a: RealBall): RealBall[] {
    return [a];
  }

  shift({ mid, radius, exponent }: RealBall, k: number): RealBall {
    return { mid, radius, exponent: exponent + k };
  }

  add(a: RealBall, b: RealBall): RealBall {
    if (this.isZero(a)) return b;
    if (this.isZero(b)) return a;
    // Digits that lie far below the last one of the other term count only as an error.
    const finest = Math.max(a.exponent, b.exponent) - 2 * this.bits;
    const exponent = Math.max(Math.min(a.exponent, b.exponent), finest);
    const x = inUnits(a, exponent);
    const y = inUnits(b, exponent);
    return this.round({ mid: x.mid + y.mid, radius: x.radius + y.radius, exponent });
  }

  sub(a: RealBall, b: RealBall): RealBall {
    return this.add(a, this.neg(b));
  }

  mul(a: RealBall, b: RealBall): RealBall {
    const radius = (abs(a.mid) + a.radius) * b.radius + abs(b.mid) * a.radius;
    return this.round({ mid: a.mid * b.mid, radius, exponent: a.exponent + b.exponent });
  }

  inv(a: RealBall): RealBall {
    const size = abs(a.mid);
    if (size <= a.radius) throw new TooCoarse("a divisor is not known to differ from 0");
    const places = this.bits + bitLength(size);
    const scale = 1n << BigInt(places);
    // Over the ball, 1 / x moves by at most radius / (size (size - radius)).
    const spread = scale * a.radius / (size * (size - a.radius));
    return this.round({ mid: scale / a.mid, radius: spread + 2n, exponent: -a.exponent - places });
  }

  /** The square root of a ball of positive numbers, or of the exact zero. */
  sqrt(a: RealBall): RealBall {
    if (this.isZero(a)) return a;
    if (signOf(a) !== 1) throw new TooCoarse("a radicand is not known to be positive");
    const exponent = Math.floor(a.exponent / 2) - this.bits;
    const { mid, radius } = inUnits(a, 2 * exponent);
    const root = integerRoot(mid, 2);
    // Over the ball, the square root moves by at most radius / sqrt(mid).
    return this.round({ mid: root, radius: radius / root + 2n, exponent });
  }

  /** The ball widened by 2^log2Error on each side. */
  widen(a: RealBall, log2Error: number): RealBall {
    return log2Error === -Infinity ? a : this.add(a, { mid: 0n, radius: 1n, exponent: log2Error });
  }

  upperLog2(a: RealBall): number {
    return this.isZero(a) ? -Infinity : bitLength(abs(a.mid) + a.radius) + a.exponent;
  }

  lowerLog2({ mid, radius, exponent }: RealBall): number {
    return abs(mid) > radius ? bitLength(abs(mid) - radius) - 1 + exponent : -Infinity;
  }

  /** The best pivot is the one that is known to be largest. */
  pivotQuality(a: RealBall): number {
    return this.lowerLog2(a);
  }
}
