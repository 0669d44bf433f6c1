// Points of the short model over Q, with plain fractions as their coordinates.
import { exactRoot } from "../arith/integer.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { type MinimalModel, rightHandSide } from "./minimal_model.ts";
import { combineOn, type ShortPoint } from "./weierstrass.ts";

/** A rational point other than the origin. */
export type AffinePoint = readonly [Rational, Rational];

/** A rational point. */
export type RationalPoint = ShortPoint<Rational>;

/** The sum of coefficients[i] times points[i]. */
export function combinePoints(
  curve: MinimalModel,
  coefficients: readonly (number | bigint)[],
  points: readonly RationalPoint[],
): RationalPoint {
  return combineOn(QQ, curve.short(QQ)[0], coefficients, points);
}

/** Whether two points are the same. */
export function isSamePoint(P: RationalPoint, Q: RationalPoint): boolean {
  return P && Q ? P.every((c, i) => c.num === Q[i].num && c.den === Q[i].den) : P === Q;
}

/** The rational points with a given x. */
export function pointsAbove(curve: MinimalModel, x: Rational): AffinePoint[] {
  const square = rightHandSide(QQ, curve.short(QQ), x);
  const root = square.num < 0n ? undefined : exactRoot(square.num * square.den, 2);
  if (root === undefined) return [];
  return [...new Set([root, -root])].map((y) => [x, rational(y, square.den)]);
}
