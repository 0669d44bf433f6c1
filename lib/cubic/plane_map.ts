// Maps of the plane as triples of forms, and their passage between the short model of a curve and its others.
import { chunks } from "../arith/list.ts";
import { primitiveMultiple, QQ, type Rational } from "../arith/rational.ts";
import { Curve } from "../curve/curve.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { Element } from "../field/algebra.ts";
import { asRational } from "../field/base_field.ts";
import { inverse, mapMatrix, multiply, unitVector } from "../linear/matrix.ts";
import { type Form, FormRing } from "./form.ts";

/** Three forms of one degree, with coprime integer coefficients. */
export type PlaneMap = readonly Form<bigint>[];

/** Ternary forms over Q. */
export const RATIONAL_FORMS: FormRing<Rational> = new FormRing(QQ);

/** The map that three rational forms define. */
export function planeMap(forms: readonly Form<Rational>[]): PlaneMap {
  return chunks(primitiveMultiple(forms.flat()), forms[0].length);
}

/** The matrix that takes (x : y : z) on the short model to the given model, or to the integral one. */
export function modelMatrix(curve: Curve, integral: boolean): Element[][] {
  const { field } = curve.base;
  const [alongX, alongY, origin] = [[1n, 0n], [0n, 1n], [0n, 0n]].map((point) =>
    curve.fromShort(point.map((c) => field.from(c)), integral)
  );
  const rows = origin.map((c, i) => [field.sub(alongX[i], c), field.sub(alongY[i], c), c]);
  return [...rows, unitVector(field, 3, 2)];
}

/** Forms over Q that map to the short model, made to map to the given or the minimal one. */
export function shortToModel(
  curve: MinimalModel,
  forms: readonly Form<Rational>[],
  minimal: boolean,
): Form<Rational>[] {
  return multiply(QQ, mapMatrix(modelMatrix(Curve.of(curve), minimal), asRational), forms);
}

/** The coordinates of the short model over Q, as linear forms in those of the given or the minimal one. */
export function modelToShort(curve: MinimalModel, minimal: boolean): Form<Rational>[] {
  return inverse(QQ, mapMatrix(modelMatrix(Curve.of(curve), minimal), asRational))!;
}
