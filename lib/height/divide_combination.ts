// The rational point Q with p Q = sum c_i P_i, for independent points P_i and a prime p.
import { total } from "../arith/list.ts";
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { bitLength, invMod, maxAbs, reconstruct, ZeroDivisor } from "../arith/integer.ts";
import { PadicRing } from "../arith/padic.ts";
import { rational } from "../arith/rational.ts";
import { interruptible } from "../arith/ring.ts";
import { goodPrimes, pointCount } from "../curve/counting.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { type AffinePoint, combinePoints, dividePoint, pointsAbove } from "../curve/rational_points.ts";
import { combineOn, multiplyPoint } from "../curve/weierstrass.ts";
import { heightPairing } from "./height.ts";

/** Division by a large prime works modulo a power of a prime from here on. */
const DIVIDING_PRIME = 1 << 24;

/** Its precision is this many times the bits of the curve's invariants, of the height of Q, and the spare ones. */
const DIVISION_MARGIN = 8;
const SPARE_BITS = 16;

/** For a small p: that point, if there is one. It comes from a root of a division polynomial. */
export function divideBySmallPrime(
  curve: MinimalModel,
  coefficients: readonly number[],
  points: readonly AffinePoint[],
  p: number,
  ctx: Context,
): AffinePoint | undefined {
  const P = combinePoints(curve, coefficients, points);
  check(P, "the generators are independent");
  return dividePoint(curve, P, p, ctx)[0];
}

/** The canonical height of a combination of points. */
function heightOf(
  curve: MinimalModel,
  coefficients: readonly number[],
  points: readonly AffinePoint[],
  ctx: Context,
): number {
  const pairing = heightPairing(curve, points, ctx);
  const terms = pairing.flatMap((row, i) => row.map((entry, j) => coefficients[i] * coefficients[j] * entry));
  return total(terms);
}

/**
 * For a large p: that point, if it is found. It is the sum divided by p in a finite group E(Z/l^k). The sum is never
 * formed over Q, because its height is p^2 times that of Q.
 */
export function divideByLargePrime(
  curve: MinimalModel,
  coefficients: readonly number[],
  points: readonly AffinePoint[],
  p: number,
  ctx: Context,
): AffinePoint | undefined {
  const heightBits = heightOf(curve, coefficients, points, ctx) / p ** 2 / Math.LN2;
  const bits = DIVISION_MARGIN * (bitLength(maxAbs([curve.c4, curve.c6])) + heightBits + SPARE_BITS);
  for (const l of goodPrimes(curve, DIVIDING_PRIME)) {
    const count = pointCount(curve, l, ctx);
    if (count % p === 0) continue;
    const ring = interruptible(PadicRing.withBits(BigInt(l), bits), ctx);
    try {
      const [A] = curve.short(ring);
      const reduced = points.map(([x, y]) => [ring.fromRational(x), ring.fromRational(y)] as const);
      const inverse = invMod(BigInt(p), BigInt(count) * ring.size / ring.p);
      const quotient = multiplyPoint(ring, A, combineOn(ring, A, coefficients, reduced), inverse);
      const x = quotient && reconstruct([quotient[0]], ring.size);
      if (!x) return undefined;
      const Q = pointsAbove(curve, rational(x.num[0], x.den)).find(([, y]) => ring.fromRational(y) === quotient[1]);
      return Q && combinePoints(curve, [-p, ...coefficients], [Q, ...points]) === null ? Q : undefined;
    } catch (error) {
      // A multiple on the way met the origin modulo l.
      if (!(error instanceof ZeroDivisor)) throw error;
    }
  }
}
