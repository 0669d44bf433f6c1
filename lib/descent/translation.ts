import { reconstruct } from "../arith/integer.ts";
import { divide, dot, type Field } from "../arith/ring.ts";
import { adjugate3, det3, identity, mapMatrix, type Matrix, multiply } from "../linear/matrix.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Order } from "../field/order.ts";
import { element } from "../field/algebra.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Curve } from "../curve/curve.ts";
import { LABELS } from "../curve/labels.ts";
import type { Frame } from "../curve/torsion.ts";
import { type Form, FormRing, gradientAt, positionOf } from "../cubic/form.ts";
import { type Cubic, secondDerivatives } from "../cubic/invariants.ts";
import { chunks } from "../arith/list.ts";

/** The cubic W = x^3 + A x z^2 + B z^3 - y^2 z of the short model. Its sign is that of Fisher and Newton, section 3. */
export function weierstrassCubic<T>(curve: Curve, field: Field<T>): Form<T> {
  const [A, B] = curve.short(field);
  const o = field.zero;
  return [field.one, o, o, o, o, A, o, field.neg(field.one), o, B];
}

/**
 * By label, the matrices M_T of determinant 1 that translate the short model by -T. Each is the product of the
 * reflections in the flexes T and 0; the reflection in a flex fixes its harmonic polar.
 */
export function translations(curve: Curve, { ring, points }: Frame): Matrix<bigint>[] {
  const W = weierstrassCubic(curve, ring);
  const second = secondDerivatives(ring, W);
  const unit = identity(ring, 3);
  const half = ring.inv(2n);
  return LABELS.map((t) => {
    if (t === 0) return unit;
    const flex = points[t];
    const tangent = gradientAt(ring, W, flex);
    const scale = ring.inv(tangent[1]);
    const column = second.map((row) => ring.mul(dot(ring, row[1], flex), scale));
    const c = column[1] * scale * half % ring.size;
    const polar = column.map((x, i) => ring.sub(x, ring.mul(c, tangent[i])));
    return unit.map((row, i) => row.map((x, j) => ring.from((x - flex[i] * polar[j]) * (j === 1 ? -1n : 1n))));
  });
}

/** The matrices B M B^-1. */
export function conjugateAll(
  field: Field<bigint>,
  matrices: readonly Matrix<bigint>[],
  B: Matrix<bigint>,
): Matrix<bigint>[] {
  const scale = divide(field, field.one, det3(field, B));
  const inverse = mapMatrix(adjugate3(field, B), (x) => field.mul(x, scale));
  return matrices.map((M) => multiply(field, multiply(field, B, M), inverse));
}

/** The form v -> cubic(N v) over an order, by Horner's rule, which takes few products in the order. */
function substituteIntegral(order: Order, cubic: Cubic, N: Matrix<Vector>): Form<Vector> {
  const forms = new FormRing<Vector>(order);
  const linear = (i: number, j: number): Form<Vector> =>
    [0, 1, 2].filter((k) => k >= j).map((k) => {
      const [y, z] = [1, 2].map((v) => [i, j, k].filter((index) => index === v).length);
      return N[k].map((x) => x.map((c) => c * cubic[positionOf(y, z)]));
    }).reduce((f: Form<Vector>, g) => forms.add(f, g), []);
  const quadratic = (i: number): Form<Vector> => dot(forms, N.slice(i), N.slice(i).map((_, d) => linear(i, i + d)));
  return dot(forms, N, [0, 1, 2].map(quadratic));
}

/**
 * The determinant of the matrix N over L whose values are scales[T] * matrices[T], if N is recognised and is
 * proved to preserve the cubic. This determinant is the class of the cubic: N is then a translation, and
 * it is the one by -T because it is so modulo l.
 */
export function translationDeterminant(
  { ring, algebra }: Frame,
  cubic: Cubic,
  matrices: readonly Matrix<bigint>[],
  scales: readonly bigint[],
): EtaleElement | undefined {
  const entries = LABELS.map((at) =>
    algebra.coordinates(matrices.map((M, t) => M[Math.floor(at / 3)][at % 3] * scales[t]))
  );
  const exact = reconstruct(entries.flat(2), ring.size);
  if (!exact) return undefined;
  let at = 0;
  const recognised = entries.map((parts) => parts.map((x) => exact.num.slice(at, at += x.length)));
  const alpha = algebra.fields.map(({ order }, j) => {
    const N = chunks(recognised.map((parts) => parts[j]), 3);
    const det = det3(order, N);
    const moved = substituteIntegral(order, cubic, N);
    const preserved = moved.every((x, i) => x.every((c, k) => c === cubic[i] * det[k]));
    return preserved && !order.isZero(det) ? element(det, exact.den ** 3n) : undefined;
  });
  return alpha.every((a) => a !== undefined) ? alpha : undefined;
}
