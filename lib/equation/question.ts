// A curve as it was asked about, and the points that came with it.
import { divide, interruptible } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type Equation, pointOf } from "../cubic/equation.ts";
import { type AffineBasePoint, Curve } from "../curve/curve.ts";
import { toShortModel } from "../curve/weierstrass.ts";
import { InputError } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import { asRational } from "../field/base_field.ts";
import { baseText } from "../format/notation.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { type QuarticEquation, quarticPointOf } from "./quartic_equation.ts";

/** What was given. Only a curve over Q can come from an equation or a quartic. */
export interface Question {
  /** The curve, or the Jacobian of the equation. */
  readonly model: Curve;
  /** The equation, unless it was in Weierstrass form. */
  readonly equation?: Equation;
  /** Whether the equation is a general cubic, rather than a Weierstrass equation with x and y scaled or swapped. */
  readonly isPlaneCubic?: boolean;
  /** The equation, if it is a quartic. */
  readonly quartic?: QuarticEquation;
  /** The letters of a Weierstrass equation, if they are not x and y. */
  readonly letters?: readonly string[];
  /** What the user's other names for elements of the field stand for. */
  readonly names?: Readonly<Record<string, string>>;
}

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
