// The group law on E(Q), division of points, and the torsion subgroup. Points are on the short model.
import type { Context } from "../context.ts";
import { rationalRoots } from "../arith/factor_rational.ts";
import { content, exactRoot, valuation } from "../arith/integer.ts";
import { cartesian, minimumBy } from "../arith/list.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { goodPrimes, pointCount } from "./counting.ts";
import { type MinimalModel, rightHandSide } from "./minimal_model.ts";
import { divisionEquation } from "./division.ts";
import { combineOn, type ShortPoint } from "./weierstrass.ts";

/** A rational point other than the origin. */
export type AffinePoint = readonly [Rational, Rational];

/** A rational point. */
export type RationalPoint = ShortPoint<Rational>;

/** By Mazur's theorem, only these primes divide the order of a rational torsion point. */
export const MAZUR_PRIMES: readonly number[] = [2, 3, 5, 7];

/** The order of the torsion is bounded by counting points modulo this many primes. */
const BOUNDING_PRIMES = 12;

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

/** The rational points Q, other than the origin, with p Q = P. The work grows quickly with the prime p. */
export function dividePoint(curve: MinimalModel, P: RationalPoint, p: number, ctx: Context): AffinePoint[] {
  const abscissas = rationalRoots(primitiveMultiple(divisionEquation(QQ, curve.short(QQ), P, p)), ctx);
  return abscissas.flatMap((x) => pointsAbove(curve, x)).filter((Q) => isSamePoint(combinePoints(curve, [p], [Q]), P));
}

/** A multiple of the order of the torsion, which reduction modulo an odd good prime embeds. */
function torsionBound(curve: MinimalModel, ctx: Context): bigint {
  const counts = goodPrimes(curve, 3).take(BOUNDING_PRIMES).map((l) => BigInt(pointCount(curve, l, ctx)));
  return content([...counts]);
}

/** The rational points whose order is a power of p, by increasing order. The origin is first. */
export function primaryTorsion(curve: MinimalModel, p: number, ctx: Context): RationalPoint[] {
  const largest = p ** valuation(torsionBound(curve, ctx), BigInt(p));
  const found: RationalPoint[] = [null];
  for (let i = 0; i < found.length && found.length < largest; i++) found.push(...dividePoint(curve, found[i], p, ctx));
  return found;
}

/** The torsion subgroup of E(Q). */
export interface TorsionSubgroup {
  /** All its points. */
  readonly points: readonly RationalPoint[];
  /** The orders of its cyclic factors, each dividing the next. */
  readonly invariants: readonly number[];
  /** A generator of each factor. */
  readonly generators: readonly AffinePoint[];
}

/** The multiples of a torsion point, from the origin on. */
function multiplesOf(curve: MinimalModel, T: RationalPoint): RationalPoint[] {
  const multiples: RationalPoint[] = [null];
  for (let P = T; P; P = combinePoints(curve, [1, 1], [P, T])) multiples.push(P);
  return multiples;
}

/** The torsion subgroup. */
export function torsionSubgroup(curve: MinimalModel, ctx: Context): TorsionSubgroup {
  const parts = MAZUR_PRIMES.map((p) => primaryTorsion(curve, p, ctx));
  const points = [...cartesian(parts)].map((terms) => combinePoints(curve, terms.map(() => 1), terms));
  const cycle = minimumBy(points.map((T) => multiplesOf(curve, T)), (multiples) => -multiples.length);
  if (cycle.length === 1) return { points, invariants: [], generators: [] };
  if (cycle.length === points.length) return { points, invariants: [cycle.length], generators: [cycle[1]!] };
  const second = points.find((T) => T && QQ.isZero(T[1]) && !cycle.some((P) => isSamePoint(P, T)))!;
  return { points, invariants: [2, cycle.length], generators: [second, cycle[1]!] };
}

/** The order of a point, or Infinity. */
export function pointOrder(curve: MinimalModel, P: RationalPoint, ctx: Context): number {
  const isTorsion = torsionSubgroup(curve, ctx).points.some((T) => isSamePoint(T, P));
  return isTorsion ? multiplesOf(curve, P).length : Infinity;
}
