// From a 2-Selmer class alpha to a quartic. The u with alpha u^2 = t (x - x_T) form a conic, and on that t is the
// quartic: the class has a point just where t is a square.

import { content, coprimePart, exactRoot, log2, primitive, sortedSet } from "../arith/integer.ts";
import { chunks } from "../arith/list.ts";
import { dot, sumOfTerms, times } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { Torsion } from "../curve/torsion.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { traceGram } from "../field/extension.ts";
import type { FractionalIdeal } from "../field/ideal.ts";
import { orthogonalSum } from "../field/place_metric.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, mapMatrix, type Matrix } from "../linear/matrix.ts";
import { parametriseOverField, parametriseOverQ } from "../quartic/conic.ts";
import type { Quartic } from "../quartic/quartic.ts";
import { polishQuartic } from "../quartic/reduce.ts";
import { multiplyEtale } from "./h1.ts";

/** The element 1 / (3 x_T^2 + A) of L. The trace of its product with a polynomial in x_T is the top coefficient. */
export function topCoefficientForm({ extensions, points, model }: Torsion): EtaleElement {
  return extensions.map((extension, j) => {
    const { field } = extension;
    return field.inv(sumOfTerms<Element>(field)([3, points[j][0], points[j][0]], [1, extension.embed(model.short[0])]));
  });
}

/** A basis over K of each field of L, within some ideals. */
interface EtaleBasis {
  readonly members: Matrix<Element>;
  /**
   * Over a number field: the sum of |weight u^2| over the places, as the images of the members times the integers of K.
   */
  readonly metric: readonly Float64Array[];
}

/** A basis that is short for the form of a weight. */
function shortBasis(
  { base, extensions }: Torsion,
  ideals: readonly FractionalIdeal[],
  weight: EtaleElement,
  ctx: Context,
): EtaleBasis {
  if (base.isQ) return { members: ideals.map(({ num, den }) => num.map((u) => element(u, den))), metric: [] };
  const parts = extensions.map((extension, j) => {
    const { places } = extension.field;
    const { num, den } = ideals[j];
    const weights = places.logs(weight[j].num, ctx).map((log) => (log - log2(weight[j].den)) / 2 - log2(den));
    const { members, products } = extension.basisWithin(places.reduce(num, weights, ctx));
    return { members: members.map((u) => element(u, den)), images: places.scaledImages(products, weights, ctx) };
  });
  return { members: parts.map(({ members }) => members), metric: orthogonalSum(parts.map(({ images }) => images)) };
}

/** The Gram matrix of the trace to K of weight u^2, over a common denominator. */
function traceForm(
  { extensions }: Torsion,
  { members }: EtaleBasis,
  weight: EtaleElement,
): { num: Matrix<Vector>; den: bigint } {
  const { num, den } = commonDenominator(traceGram(extensions, members, weight).flat());
  return { num: chunks(num, 3), den };
}

/** A minimised and reduced quartic for a class. In each field, `ideals` has the c for which c^2 alpha is integral. */
export function quarticOfClass(
  torsion: Torsion,
  alpha: EtaleElement,
  ideals: readonly FractionalIdeal[],
  ctx: Context,
): Quartic {
  const { base, model, points } = torsion;
  const { order } = base;
  // The traces of these times an element are its coefficients of x_T^2 and of x_T.
  const top = multiplyEtale(torsion, alpha, topCoefficientForm(torsion));
  const middle = multiplyEtale(torsion, top, points.map(([x]) => x));
  const basis = shortBasis(torsion, ideals, top, ctx);
  const primes = sortedSet([2n, ...model.descentPrimes(ctx)]);
  const conic = traceForm(torsion, basis, top).num;
  const [A, B, C] = base.isQ
    ? parametriseOverQ(chunks(primitive(conic.flat(2)), 3), primes, ctx)
    : parametriseOverField(base, conic, primes, basis.metric, ctx);
  const { num, den } = traceForm(torsion, basis, middle);
  const t = (u: readonly Vector[], v: readonly Vector[]): Vector =>
    times<Vector>(order, -den, dot<Vector>(order, u, applyTo<Vector>(order, num, v)));
  const total = sumOfTerms<Vector>(order);
  const rough = [t(A, A), total([2, t(A, B)]), total([1, t(B, B)], [2, t(A, C)]), total([2, t(B, C)]), t(C, C)];
  // The denominators of the ideals leave a square in the content.
  const outside = coprimePart(content(rough.flat()), primes);
  const square = exactRoot(outside, 2) === undefined ? 1n : outside;
  return polishQuartic(model, mapMatrix(rough, (c) => c / square), primes, ctx);
}
