// The torsion subgroup of E(K). Reductions bound its order, and division polynomials then find it.
import { cached, cartesian, minimumBy } from "../arith/list.ts";
import { gcdSmall, smallPrimeDivisors } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { type AffineBasePoint, asRationalPoint, type BasePoint, Curve, isSameBasePoint } from "./curve.ts";
import type { MinimalModel } from "./minimal_model.ts";
import type { RationalPoint } from "./rational_points.ts";
import { reductionsOf } from "./reduction.ts";

/** The order of the torsion is bounded by the numbers of points at this many primes, for each degree of the field. */
const BOUNDING_PRIMES = 12;

/** The torsion subgroup of E(K). */
export interface TorsionSubgroup {
  /** All its points. */
  readonly points: readonly BasePoint[];
  /** The orders of its cyclic factors, each dividing the next. */
  readonly invariants: readonly number[];
  /** A generator of each factor. */
  readonly generators: readonly AffineBasePoint[];
}

/** A multiple of the order of the torsion. */
function torsionBound(curve: Curve, ctx: Context): number {
  let bound = 0;
  for (const { order } of reductionsOf(curve, ctx).take(BOUNDING_PRIMES * curve.base.degree)) {
    bound = gcdSmall(order, bound);
    if (bound === 1) break;
  }
  return bound;
}

/** The points whose order is a power of p, by increasing order. Their number must divide `bound`. */
function primaryTorsion(curve: Curve, p: number, bound: number, ctx: Context): BasePoint[] {
  let most = p;
  while (bound % (most * p) === 0) most *= p;
  const found: BasePoint[] = [null];
  for (let i = 0; i < found.length && found.length < most; i++) found.push(...curve.divide(found[i], p, ctx));
  return found;
}

/** The multiples of a torsion point, from the origin on. */
function multiplesOf(curve: Curve, T: BasePoint): BasePoint[] {
  const multiples: BasePoint[] = [null];
  for (let P = T; P; P = curve.combine([1, 1], [P, T])) multiples.push(P);
  return multiples;
}

function findTorsion(curve: Curve, ctx: Context): TorsionSubgroup {
  const bound = torsionBound(curve, ctx);
  const parts = smallPrimeDivisors(bound).map((p) => primaryTorsion(curve, p, bound, ctx));
  const points = [...cartesian(parts)].map((terms) => curve.combine(terms.map(() => 1), terms));
  const cycles = points.map((T) => multiplesOf(curve, T));
  const longest = minimumBy(cycles, ({ length }) => -length);
  const meetsLongest = (cycle: readonly BasePoint[]): boolean =>
    cycle.some((P) => P && longest.some((Q) => isSameBasePoint(P, Q)));
  const complement = cycles.find((cycle) => cycle.length * longest.length === points.length && !meetsLongest(cycle))!;
  const factors = [complement, longest].filter(({ length }) => length > 1);
  return { points, invariants: factors.map(({ length }) => length), generators: factors.map((cycle) => cycle[1]!) };
}

const KNOWN = new WeakMap<Curve, TorsionSubgroup>();

/** The torsion subgroup. It is computed once for each curve. */
export function torsionSubgroup(curve: Curve, ctx: Context): TorsionSubgroup {
  return cached(KNOWN, curve, () => findTorsion(curve, ctx));
}

/** Whether a point has finite order. */
export function isTorsion(curve: Curve, P: BasePoint, ctx: Context): boolean {
  return torsionSubgroup(curve, ctx).points.some((T) => isSameBasePoint(T, P));
}

/** The order of a point, or Infinity. */
export function pointOrder(curve: Curve, P: BasePoint, ctx: Context): number {
  return isTorsion(curve, P, ctx) ? multiplesOf(curve, P).length : Infinity;
}

/** The torsion points of a curve over Q, with plain fractions as their coordinates. */
export function rationalTorsion(curve: MinimalModel, ctx: Context): RationalPoint[] {
  return torsionSubgroup(Curve.of(curve), ctx).points.map((T) => T && asRationalPoint(T));
}
