// The points that came with a question.

import { divide, interruptible } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { pointOf } from "../cubic/equation.ts";
import type { AffineBasePoint } from "../curve/curve.ts";
import { toShortModel } from "../curve/weierstrass.ts";
import { quarticPointOf } from "../equation/quartic_equation.ts";
import type { Question } from "../equation/question.ts";
import { InputError } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import { asRational } from "../field/base_field.ts";
import { baseText } from "../format/notation.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";

/** Points that were given with a question. */
export interface GivenPoints {
  /** Those on the curve's model, and the images of the others, on the short model. */
  readonly onCurve: readonly AffineBasePoint[];
  /** Those on the cubic of the equation. */
  readonly onCubic: readonly Vector[];
  /** Those on the quartic. */
  readonly onQuartic: readonly Vector[];
}

/** The point of the cubic or the quartic of a question that some coordinates give, if they satisfy its equation. */
function solutionOf(
  { equation, quartic }: Question,
  coordinates: readonly Element[],
  affine: readonly Element[] = [],
): Vector | undefined {
  if (!quartic) return equation && pointOf(equation, coordinates.map(asRational));
  return quarticPointOf(quartic, (quartic.letters.length === 2 ? affine : coordinates).map(asRational));
}

function notOnCurve({ model, equation, quartic }: Question, coordinates: readonly Element[]): InputError {
  const texts = (elements: readonly Element[]): string[] => elements.map((c) => baseText(model.base, c));
  const shown = texts(coordinates).join(coordinates.length === 2 ? ", " : " : ");
  const besides = equation || quartic ? ", and does not satisfy the equation" : "";
  return new InputError(`the point (${shown}) is not on the curve [${texts(model.given.ainvs)}]${besides}`);
}

/** Sorts out points [x, y] or [x, y, z], each of which must lie on the curve's model or satisfy the equation. */
export function sortGivenPoints(question: Question, given: Matrix<Element>, ctx: Context): GivenPoints {
  const { model, quartic } = question;
  const field = interruptible(model.base.field, ctx);
  const onCurve: AffineBasePoint[] = [];
  const onCubic: Vector[] = [];
  const onQuartic: Vector[] = [];
  for (const coordinates of given) {
    const [x, y, z = field.one] = coordinates;
    const affine = field.isZero(z) ? undefined : [divide(field, x, z), divide(field, y, z)];
    const isOrigin = !affine && field.isZero(x) && !field.isZero(y);
    const solution = solutionOf(question, coordinates, affine);
    if (solution) (quartic ? onQuartic : onCubic).push(solution);
    const short = affine && toShortModel(field, model.given, affine);
    if (short) onCurve.push(short);
    else if (!solution && !isOrigin) throw notOnCurve(question, coordinates);
  }
  return { onCurve, onCubic, onQuartic };
}
