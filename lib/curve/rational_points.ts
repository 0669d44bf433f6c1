// Points of the short model over Q, with plain fractions as their coordinates.
import { QQ, type Rational } from "../arith/rational.ts";
import type { MinimalModel } from "./minimal_model.ts";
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
