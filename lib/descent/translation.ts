import type { Context } from "../context.ts";
import { chunks } from "../arith/list.ts";
import { divide, dot, equal, type Field, power } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { adjugate3, det3, identity, mapMatrix, type Matrix, multiply } from "../linear/matrix.ts";
import { element } from "../field/algebra.ts";
import type { Extension } from "../field/extension.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { LABELS } from "../curve/labels.ts";
import type { Frame } from "../curve/torsion.ts";
import { type Form, FormRing, gradientAt, positionOf } from "../cubic/form.ts";
import { type BaseCubic, secondDerivatives } from "../cubic/invariants.ts";

/** The cubic W = x^3 + A x z^2 + B z^3 - y^2 z of the short model. Its sign is that of Fisher and Newton, section 3. */
export function weierstrassCubic<T>([A, B]: readonly T[], field: Field<T>): Form<T> {
  const o = field.zero;
  return [field.one, o, o, o, o, A, o, field.neg(field.one), o, B];
}

/**
 * By label, the matrices M_T of determinant 1 that translate the short model by -T. Each is the product of the
 * reflections in the flexes T and 0; the reflection in a flex fixes its harmonic polar.
 */
export function translations({ ring, short, points }: Frame): Matrix<bigint>[] {
  const W = weierstrassCubic(short, ring);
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
function substituteIntegral(extension: Extension, cubic: BaseCubic, N: Matrix<Vector>): Form<Vector> {
  const forms = new FormRing<Vector>(extension.field.order);
  const linear = (i: number, j: number): Form<Vector> =>
    [0, 1, 2].filter((k) => k >= j).map((k) => {
      const [y, z] = [1, 2].map((v) => [i, j, k].filter((index) => index === v).length);
      return N[k].map((x) => extension.combine([cubic[positionOf(y, z)]], [x]));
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
  { algebra }: Frame,
  cubic: BaseCubic,
  matrices: readonly Matrix<bigint>[],
  scales: readonly bigint[],
  ctx: Context,
): EtaleElement | undefined {
  const entries = LABELS.map((at) => matrices.map((M, t) => M[Math.floor(at / 3)][at % 3] * scales[t]));
  const exact = algebra.reconstruct(entries, ctx);
  if (!exact) return undefined;
  const alpha = algebra.extensions.map((extension, j) => {
    const { field, base } = extension;
    const N = chunks(exact.num.map((parts) => parts[j]), 3);
    const det = det3<Vector>(field.order, N);
    const moved = substituteIntegral(extension, cubic, N);
    const isPreserved = moved.every((x, i) => equal<Vector>(field.order, x, extension.combine([cubic[i]], [det])));
    if (!isPreserved || field.order.isZero(det)) return undefined;
    return field.mul(element(det), extension.embed(power(base.field, base.field.inv(element(exact.den)), 3)));
  });
  return alpha.every((a) => a !== undefined) ? alpha : undefined;
}
