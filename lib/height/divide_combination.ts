// The point Q over the base field with p Q = sum c_i P_i, for independent points P_i and a prime p.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { invMod, ZeroDivisor } from "../arith/integer.ts";
import { total } from "../arith/list.ts";
import { divide, interruptible } from "../arith/ring.ts";
import { element } from "../field/algebra.ts";
import { SplitPlace } from "../field/split_place.ts";
import type { AffineBasePoint, Curve } from "../curve/curve.ts";
import { reductionsOf } from "../curve/reduction.ts";
import { combineOn, multiplyPoint } from "../curve/weierstrass.ts";
import { roughPairing } from "./pairing.ts";

/** Local division works modulo a power of a prime from here on. */
const DIVIDING_PRIME = 1 << 24;

/** It tries so many primes. None serves if p divides the torsion of an isogenous curve. */
const MOST_REDUCTIONS = 20;

/** Its precision is this many times the bits of the curve's invariants, of the height of Q, and the spare ones. */
const DIVISION_MARGIN = 4;
const SPARE_BITS = 32;

/** For a small p: that point, if there is one. It comes from a root of a division polynomial. */
export function divideByPolynomial(
  curve: Curve,
  coefficients: readonly number[],
  points: readonly AffineBasePoint[],
  p: number,
  ctx: Context,
): AffineBasePoint | undefined {
  const P = curve.combine(coefficients, points, ctx);
  check(P, "the generators are independent");
  return curve.divide(P, p, ctx)[0];
}

/**
 * For any p: that point, if it is found. It is the sum divided by p in a finite group E(Z/l^k). The sum is never
 * formed over K, because its height is p^2 times that of Q.
 */
export function divideLocally(
  curve: Curve,
  coefficients: readonly number[],
  points: readonly AffineBasePoint[],
  p: number,
  ctx: Context,
): AffineBasePoint | undefined {
  const { base } = curve;
  const pairing = roughPairing(curve, points, ctx);
  const heightOfSum = total(
    pairing.flatMap((row, i) => row.map((entry, j) => coefficients[i] * coefficients[j] * entry)),
  );
  const bits = DIVISION_MARGIN * (base.bits([curve.c4, curve.c6]) + heightOfSum / p ** 2 / Math.LN2 + SPARE_BITS);
  for (const { prime, order } of reductionsOf(curve, ctx, DIVIDING_PRIME).take(MOST_REDUCTIONS)) {
    if (order % p === 0) continue;
    const place = new SplitPlace(base, prime, bits);
    const ring = interruptible(place.ring, ctx);
    try {
      const A = place.imageOf(curve.short[0]);
      const reduced = points.map(([x, y]) => [place.imageOf(x), place.imageOf(y)] as const);
      const inverse = invMod(BigInt(p), BigInt(order) * ring.size / ring.p);
      const quotient = multiplyPoint(ring, A, combineOn(ring, A, coefficients, reduced), inverse);
      const fraction = quotient && place.reconstruct([quotient[0]], ctx);
      if (!fraction) return undefined;
      const x = divide(base.field, element(fraction.num[0]), element(fraction.den));
      const Q = curve.pointsAbove(x, ctx).find(([, y]) => place.imageOf(y) === quotient[1]);
      return Q && curve.combine([-p, ...coefficients], [Q, ...points], ctx) === null ? Q : undefined;
    } catch (error) {
      // A multiple on the way met the origin modulo l.
      if (!(error instanceof ZeroDivisor)) throw error;
    }
  }
}
