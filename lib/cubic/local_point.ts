// The points of a cubic over a completion K_v. A point is given by integers of K that approximate it there.
import { minimumBy } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { element } from "../field/algebra.ts";
import type { BaseField } from "../field/base_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, identity, type Matrix, multiply, unitVector } from "../linear/matrix.ts";
import { LocalRing, sublatticeThrough } from "../local/local_ring.ts";
import { alongLine, evaluateForm, FormRing, gradientAt } from "./form.ts";
import { type BaseCubic, cubicInvariants, integralHessian } from "./invariants.ts";
import { isListed, isSmoothMod, listPoints, pointOnLine, randomLine, vertexMod } from "./points_mod.ts";

/** At a prime below this, a random point varies in this many more digits, on which its classes can depend. */
const SMALL_PRIME = 100n;
const VARIED_DIGITS = 4;

/**
 * A smooth point of the reduction of a primitive cubic; failing that, a spanning set of its points, which form a
 * subspace.
 */
function searchMod(C: BaseCubic, local: LocalRing, ctx: Context): { smooth: Vector[] } | { span: Vector[][] } {
  if (isListed(local)) {
    const points = listPoints(C, local, ctx);
    const smooth = points.filter((point) => isSmoothMod(C, point, local));
    return smooth.length > 0 ? { smooth: smooth[ctx.below(smooth.length)] } : { span: points };
  }
  const vertex = vertexMod(C, local);
  if (vertex.length === 2) return { span: vertex };
  // Three lines, concurrent or not. If one line of the plane misses them all, then they are conjugate.
  const isThreeLines = (): boolean =>
    vertex.length === 1 || local.kernel([C, integralHessian(local.order, C)]).length > 0;
  while (true) {
    ctx.poll();
    const line = randomLine(local, ctx);
    const g = alongLine<Vector>(local.order, C, line[0], line[1]);
    if (local.vanishes(g[3])) continue;
    const roots = local.roots(g, ctx);
    const simple = roots.find((t) => !local.isRepeated(g, t));
    if (simple !== undefined) return { smooth: pointOnLine(local, line, simple).map((c) => local.cut(c, 1)) };
    if (roots.length === 0 && isThreeLines()) return { span: vertex };
  }
}

/** A random source of points of a smooth cubic over K_v. */
export class LocalPoints {
  private constructor(
    readonly cubic: BaseCubic,
    readonly local: LocalRing,
    readonly model: BaseCubic,
    readonly change: Matrix<Vector>,
  ) {}

  /**
   * Undefined if there is no point. While every point of the reduction is singular, pass to the sublattice over them.
   * It keeps every primitive solution, so there is none once it lies in pi times the first lattice.
   */
  static of(C: BaseCubic, place: PrimeIdeal, ctx: Context): LocalPoints | undefined {
    const local = LocalRing.at(place);
    const { order } = local;
    let model = local.primitive(C);
    let change = identity<Vector>(order, 3);
    while (change.flat().some((c) => !local.vanishes(c))) {
      ctx.poll();
      const found = searchMod(model, local, ctx);
      if ("smooth" in found) return new LocalPoints(C, local, model, change);
      const step = sublatticeThrough(found.span, local);
      model = local.primitive(new FormRing<Vector>(order).substitute(model, step));
      change = multiply<Vector>(order, change, step);
    }
    return undefined;
  }

  /** Integers, not all in the prime, that agree modulo p^precision with a random point. */
  #point(precision: number, ctx: Context): Vector[] {
    const { local, model } = this;
    const { order, p } = local;
    const found = searchMod(model, local, ctx);
    const varied = (c: Vector): Vector =>
      order.add(c, local.up(local.random(p < SMALL_PRIME ? VARIED_DIGITS : 0, ctx), 1));
    const start = ("smooth" in found ? found.smooth : []).map(varied);
    const axis = gradientAt<Vector>(order, model, start).findIndex((c) => !local.vanishes(c));
    const direction = unitVector<Vector>(order, 3, axis);
    for (let extra = 0;; extra++) {
      const t = local.refineRoot(alongLine<Vector>(order, model, start, direction), order.zero, precision + extra);
      const image = applyTo<Vector>(order, this.change, pointOnLine(local, [start, direction], t));
      if (local.valuation(...image) > extra * local.prime.e) continue;
      return local.primitive(image).map((c) => local.cut(c, precision));
    }
  }

  /** A random point that Hensel's lemma alone certifies modulo p^precision. */
  certified(precision: number, ctx: Context): Vector[] {
    for (let k = precision;; k += 1 + (k >> 1)) {
      const point = this.#point(k, ctx);
      if (provedPrecision(this.cubic, point, this.local.prime) >= precision) return point;
    }
  }
}

/**
 * By Hensel's lemma, the k for which integers, not all in the prime, are proved to agree modulo p^k with a point of
 * the cubic. It is 0 if the lemma does not apply, and Infinity for a point over K.
 */
export function provedPrecision(C: BaseCubic, point: readonly Vector[], place: PrimeIdeal): number {
  const local = LocalRing.at(place);
  const value = local.valuation(evaluateForm<Vector>(local.order, C, point));
  const slope = local.valuation(...gradientAt<Vector>(local.order, C, point));
  return value > 2 * slope ? Math.floor((value - slope) / place.e) : 0;
}

/** A better approximation, to so many digits, from integers to which Hensel's lemma applies. */
export function refinePoint(C: BaseCubic, point: readonly Vector[], place: PrimeIdeal, digits: number): Vector[] {
  const local = LocalRing.at(place);
  const { order } = local;
  const gradient = gradientAt<Vector>(order, C, point);
  const direction = unitVector<Vector>(order, 3, minimumBy([0, 1, 2], (i) => local.valuation(gradient[i])));
  const t = local.refineRoot(alongLine<Vector>(order, C, point, direction), order.zero, digits);
  return pointOnLine(local, [point, direction], t);
}

/**
 * The primes under the places at which a smooth cubic has no point. It has some at infinite places, and at good ones.
 */
export function insolublePrimes(base: BaseField, C: BaseCubic, ctx: Context): bigint[] {
  const { c4, discriminant } = cubicInvariants(base.field, C.map((c) => element(c)));
  const primes = base.primesUnder(discriminant.num, ctx, [c4.num, ...C].map((c) => base.order.norm(c)));
  return primes.filter((p) => base.placesAbove(p, ctx).some((place) => !LocalPoints.of(C, place, ctx)));
}
