// A short search for the points of a cubic over a number field.
import { PolynomialRing } from "../arith/polynomial.ts";
import { divide } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type AffineBasePoint, asBasePoint, type Curve } from "../curve/curve.ts";
import { type Element, element } from "../field/algebra.ts";
import type { BaseField, SplitPrime } from "../field/base_field.ts";
import { baseRoots } from "../field/base_roots.ts";
import { sievedPairs } from "../field/pair_sieve.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { alongLine } from "./form.ts";
import type { BaseCubic } from "./invariants.ts";
import { pointsMod } from "./points_mod.ts";
import { searchPoints, smallPoints } from "./search.ts";

/** For one prime of degree 1: whether the line through (x : y : 0) and (0 : 0 : 1) can hold a point. */
function lineTable(base: BaseField, C: BaseCubic, prime: SplitPrime): Uint8Array | undefined {
  const reduce = base.reductionAt(prime);
  const l = Number(prime.l);
  const passes = new Uint8Array(l * l);
  // Every line holds (0 : 0 : 1), so if that is a point of the reduction, all of them must pass.
  const points = pointsMod(C.map(reduce).map(BigInt), prime.l).map((point) => point.map(Number));
  const hasApex = reduce(C[9]) === 0;
  const isApexRational = base.order.isZero(C[9]);
  const isTangent = (x: number, y: number): boolean => (reduce(C[5]) * x + reduce(C[8]) * y) % l === 0;
  if (hasApex && !isApexRational) return undefined;
  for (const [x, y] of points) {
    for (let t = 0; t < l; t++) passes[t * x % l * l + t * y % l] = 1;
  }
  // Another point can reduce to the apex only along the tangent there.
  if (hasApex) passes.forEach((_, at) => passes[at] ||= Number(isTangent(Math.floor(at / l), at % l)));
  passes[0] = 1;
  return passes;
}

/**
 * Points over K of a smooth cubic in which x and y are among the 2 `bound` shortest integers, and z is anything. A
 * point may come more than once.
 */
export function* searchOverField(base: BaseField, C: BaseCubic, bound: number, ctx: Context): Generator<Element[]> {
  const { order } = base;
  const apex = [order.zero, order.zero, order.one];
  if (order.isZero(C[9])) yield apex.map((c) => element(c));
  for (const [x, y] of sievedPairs(base, 2 * bound, (prime) => lineTable(base, C, prime), ctx)) {
    const inZ = new PolynomialRing<Vector>(order).trim(alongLine<Vector>(order, C, [x, y, order.zero], apex));
    for (const z of inZ.length > 1 ? baseRoots(base, inZ.map((c) => element(c)), ctx) : []) {
      yield [element(x), element(y), z];
    }
  }
}

/** Points of a smooth cubic over any base field. Over Q they include all with coordinates up to the bound. */
export function searchCubic(base: BaseField, C: BaseCubic, bound: number, ctx: Context): IteratorObject<Element[]> {
  if (!base.isQ) return searchOverField(base, C, bound, ctx);
  return searchPoints(C.flat(), bound, ctx).map((point) => point.map((c) => element([c])));
}

/** One of each pair P, -P of the points that such a search finds on the integral model of a curve. */
export function* searchCurve(curve: Curve, bound: number, ctx: Context): Generator<AffineBasePoint> {
  const { base, overQ } = curve;
  if (overQ) return yield* smallPoints(overQ, bound, ctx).map((P) => asBasePoint(P)!);
  const { order, field } = base;
  const [a1, a2, a3, a4, a6] = curve.ainvs;
  // The variables are in the order x, z, y, so that y is solved for.
  const cubic = [
    order.one,
    a2,
    order.zero,
    a4,
    order.neg(a1),
    order.zero,
    a6,
    order.neg(a3),
    order.from(-1n),
    order.zero,
  ];
  for (const [x, z, y] of searchOverField(base, cubic, bound, ctx)) {
    if (!field.isZero(z)) yield curve.toShort([divide(field, x, z), divide(field, y, z)], true);
  }
}
