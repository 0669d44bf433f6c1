// The fields of definition of the points of prime order.
import type { Context } from "../context.ts";
import { factorRational, isVisiblySquarefree } from "../arith/factor_rational.ts";
import { sortedSet } from "../arith/integer.ts";
import { PolynomialRing } from "../arith/polynomial.ts";
import { primitiveMultiple, QQ, rational } from "../arith/rational.ts";
import { divide, power, sumOfTerms } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { Algebra, type Element, element, scaleElement } from "../field/algebra.ts";
import { adjoinRootOf, type Extension, extensionOfQ } from "../field/extension.ts";
import { kthRoots } from "../field/factor.ts";
import { type NumberField, numberField } from "../field/number_field.ts";
import { Order } from "../field/order.ts";
import { type MinimalModel, rightHandSide } from "./minimal_model.ts";
import { torsionPolynomial } from "./division.ts";
import type { Curve } from "./curve.ts";

/** One Galois orbit of torsion points: its field, and a point over it on the short model. */
export interface TorsionOrbit {
  readonly extension: Extension;
  readonly point: readonly [Element, Element];
}

/** The point (x, sqrt d) over K(sqrt d), for d not a square in K. */
function adjoinRoot(K: NumberField, x: Element, d: Element, ramified: readonly bigint[], ctx: Context): TorsionOrbit {
  const { order } = K;
  const square = d.num.map((c) => c * d.den);
  /** The element a + b sqrt(square). */
  const pair = (a: Vector, b: Vector): Vector => [...a, ...b];
  const entry = (row: Vector, rootPower: number): Vector => {
    ctx.poll();
    if (rootPower === 1) return pair(order.zero, row);
    return pair(rootPower === 0 ? row : order.mul(row, square), order.zero);
  };
  const table = [0, 1].flatMap((s) =>
    order.table.map((rows) => [0, 1].flatMap((t) => rows.map((row) => entry(row, s + t))))
  );
  const extended = new Order(table, pair(order.one, order.zero));
  for (let k = 0n;; k++) {
    const generator = element(pair(K.generator.num.map((c) => c * k * d.den), order.one), d.den);
    const algebra = new Algebra(extended, generator);
    const f = primitiveMultiple(algebra.charpoly(generator));
    if (!isVisiblySquarefree(f)) continue;
    const { field, root } = numberField(f, ramified, ctx);
    const map = algebra.mapTo(field, root);
    const y = element(pair(order.zero, order.one), d.den);
    return { extension: extensionOfQ(field), point: [map(element(pair(x.num, order.zero), x.den)), map(y)] };
  }
}

/** For larger p, over Q: x is a root of the division polynomial, and y a square root over its field. */
function fromDivisionPolynomial(
  curve: MinimalModel,
  p: number,
  ramified: readonly bigint[],
  ctx: Context,
): TorsionOrbit[] {
  return factorRational(torsionPolynomial(QQ, curve.short(QQ), p), ctx).flatMap(([g]) => {
    const { field, root: x } = numberField(primitiveMultiple(g), ramified, ctx);
    const square = rightHandSide(field, curve.short(field), x);
    const roots = kthRoots(field, square, 2, ctx);
    if (roots.length === 0) return [adjoinRoot(field, x, square, ramified, ctx)];
    return roots.map((y): TorsionOrbit => ({ extension: extensionOfQ(field), point: [x, y] }));
  });
}

/**
 * For p = 3 one polynomial gives the fields at once. Twice the slope n of the tangent at T has n^2 = 12 x, and it
 * generates the field of T, except at the points with x = 0 when c4 = 0.
 */
function fromSlopes(curve: Curve, ramified: readonly bigint[], ctx: Context): TorsionOrbit[] {
  const { base, c4, c6, ainvs: [a1] } = curve;
  const { order } = base;
  const total = sumOfTerms<Vector>(order);
  const o = order.zero;
  const hasLevelPoints = order.isZero(c4);
  const slopes = [total([-3, c4, c4]), o, total([-8, c6]), o, total([-6, c4]), o, o, o, order.one];
  const shifted = new PolynomialRing<Vector>(order).compose(slopes.slice(hasLevelPoints ? 2 : 0), [a1, order.from(2n)]);
  const sloping = base.factors(shifted, ctx).map((f): TorsionOrbit => {
    const { extension, root } = adjoinRootOf(base, f, ramified, ctx);
    const { field } = extension;
    const n = field.add(field.add(root, root), element(extension.include(a1)));
    const x = scaleElement(field.mul(n, n), rational(1n, 12n));
    const top = field.sub(power(field, n, 4), element(extension.include(c4)));
    return { extension, point: [x, divide(field, top, scaleElement(n, rational(48n)))] };
  });
  if (!hasLevelPoints) return sloping;
  const level = base.factors([c6, o, order.from(864n)], ctx).map((f): TorsionOrbit => {
    const { extension, root } = adjoinRootOf(base, f, ramified, ctx);
    return { extension, point: [extension.field.zero, root] };
  });
  return [...sloping, ...level];
}

/** For p = 2: four times the x of T on the integral model is a root of a monic cubic. */
function ofOrderTwo({ base, b2, b4, b6 }: Curve, ramified: readonly bigint[], ctx: Context): TorsionOrbit[] {
  const total = sumOfTerms<Vector>(base.order);
  return base.factors([total([16, b6]), total([8, b4]), b2, base.order.one], ctx).map((f): TorsionOrbit => {
    const { extension, root } = adjoinRootOf(base, f, ramified, ctx);
    const { field } = extension;
    const twelveX = sumOfTerms<Element>(field)([3, root], [1, element(extension.include(b2))]);
    return { extension, point: [scaleElement(twelveX, rational(1n, 12n)), field.zero] };
  });
}

/** The Galois orbits of the points of prime order p, by increasing degree. */
export function torsionOrbitsOf(curve: Curve, p: number, ctx: Context): TorsionOrbit[] {
  const ramified = sortedSet([BigInt(p), ...curve.descentPrimes(ctx)]);
  ctx.stage(`the ${p}-torsion algebra`);
  const orbits = p > 3
    ? fromDivisionPolynomial(curve.rational, p, ramified, ctx)
    : (p === 2 ? ofOrderTwo : fromSlopes)(curve, ramified, ctx);
  return orbits.sort((a, b) => a.extension.degree - b.extension.degree);
}
