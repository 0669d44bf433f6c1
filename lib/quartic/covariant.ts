// The covariant Hermitian form of a quartic at each infinite place (Stoll and Cremona).

import { type Complex, ComplexField, complexRoots } from "../arith/complex.ts";
import { logOfLength } from "../arith/doubles.ts";
import { log2 } from "../arith/integer.ts";
import { tabulate, total } from "../arith/list.ts";
import { dot, sum } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { element } from "../field/algebra.ts";
import type { BaseField } from "../field/base_field.ts";
import { stretched } from "../field/place_metric.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { type Quartic, quarticDiscriminant } from "./quartic.ts";

/** The roots are taken with this many binary places, beyond those that the size of the quartic asks for. */
const SPARE_BITS = 96;

/**
 * At each infinite place, the roots of g(x, 1), which must have degree 4, to a precision that keeps them well apart.
 */
export function quarticRoots(base: BaseField, g: Quartic, ctx: Context): { C: ComplexField; roots: Complex[][] } {
  const { field: { places }, order, isQ } = base;
  const discriminant = quarticDiscriminant(order, g);
  // An integer of a field can be tiny at one place.
  const smallness = isQ ? 0 : -Math.min(0, ...[g[0], discriminant].flatMap((c) => places.logs(c, ctx)));
  const C = new ComplexField(Math.ceil(SPARE_BITS + 5 * (base.bits(g) + smallness)));
  const valueAt = (place: number, work: ComplexField, c: Vector): Complex =>
    isQ ? work.from(c[0]) : places.valueAt(place, work, element(c.map((x) => x << BigInt(Math.ceil(smallness)))), ctx);
  const roots = tabulate(
    places.count,
    (place) => complexRoots(C, (work) => g.toReversed().map((c) => valueAt(place, work, c)), ctx),
  );
  return { C, roots };
}

/** The form |x - centre z|^2 / s + s |z|^2, which is a multiple of the sum of |x - root z|^2 / |g'(root)|. */
export interface Covariant {
  readonly centre: Complex;
  /** log2 of s. */
  readonly logSpread: number;
  /** log2 of the size of g / a on the vectors of length 1. */
  readonly logSize: number;
}

/** The covariant for some roots. */
export function covariantOf(C: ComplexField, roots: readonly Complex[]): Covariant {
  const logDistance = (a: Complex, b: Complex): number => {
    const [re, im] = C.sub(a, b);
    return log2(re * re + im * im + 1n) / 2 - C.bits;
  };
  const logWeights = roots.map((root) =>
    -total(roots.filter((other) => other !== root).map((other) => logDistance(root, other)))
  );
  const heaviest = Math.max(...logWeights);
  const weights = logWeights.map((log) => stretched(C.one, log - heaviest));
  const centre = C.div(dot(C, weights, roots), sum(C, weights));
  const distances = roots.map((root) => logDistance(root, centre));
  const logSpread = logOfLength(distances.map((log, i) => log + logWeights[i] / 2)) -
    logOfLength(logWeights.map((log) => log / 2));
  const logSize = total(distances.map((log) => logOfLength([logSpread / 2, log - logSpread / 2]) - 1 / 2));
  return { centre, logSpread, logSize };
}

/** The images of (1, 0) and (0, 1) in coordinates in which a covariant is the usual form. */
export function orthonormalRows(C: ComplexField, { centre, logSpread }: Covariant): Complex[][] {
  return [
    [stretched(C.one, -logSpread / 2), C.zero],
    [stretched(C.neg(centre), -logSpread / 2), stretched(C.one, logSpread / 2)],
  ];
}
