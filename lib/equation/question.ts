// A curve as it was asked about, and the points that came with it.
import { QQ, type Rational, rationalText } from "../arith/rational.ts";
import { divide, interruptible } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type Equation, pointOf } from "../cubic/equation.ts";
import { type AffineBasePoint, Curve } from "../curve/curve.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { AffinePoint, RationalPoint } from "../curve/rational_points.ts";
import { toShortModel } from "../curve/weierstrass.ts";
import { InputError } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { type QuarticEquation, quarticPointOf } from "./quartic_equation.ts";

/** What was given. */
export interface Question {
  /** The curve, or the Jacobian of the cubic. */
  readonly curve: MinimalModel;
  /** The equation, unless it was in Weierstrass form. */
  readonly equation?: Equation;
  /** Whether the equation is a general cubic, rather than a Weierstrass equation with x and y scaled or swapped. */
  readonly isPlaneCubic?: boolean;
  /** The equation, if it is a quartic. Then the curve is its Jacobian. */
  readonly quartic?: QuarticEquation;
  /** The letters of a Weierstrass equation, if they are not x and y. */
  readonly letters?: readonly string[];
}

/** A curve over a number field other than Q, as it was given. */
export interface FieldQuestion {
  readonly model: Curve;
  /** What the user's other names for elements of the field stand for. */
  readonly names?: Readonly<Record<string, string>>;
}

/** A question over any base field. */
export type AnyQuestion = Question | FieldQuestion;

/** The curve of a question, as the descent sees it. */
export function modelOf(question: AnyQuestion): Curve {
  return "model" in question ? question.model : Curve.of(question.curve);
}

/** The question, if it is over Q. */
export function overQ(question: AnyQuestion): Question | undefined {
  return "model" in question ? undefined : question;
}

/** The points of the short model for points [x, y] or [x, y, z] of the given model of a curve over a number field. */
export function onShortModel({ model }: FieldQuestion, given: Matrix<Element>): AffineBasePoint[] {
  const { field } = model.base;
  const affine = given.filter(([x, y, z = field.one]) => !(field.isZero(z) && field.isZero(x) && !field.isZero(y)));
  return affine.map(([x, y, z = field.one]) => model.toShort([divide(field, x, z), divide(field, y, z)]));
}

/** Points that were given with a question. */
export interface GivenPoints {
  /** Those on the curve's model, and the images of the others, on the short model. */
  readonly onCurve: readonly RationalPoint[];
  /** Those on the cubic of the equation. */
  readonly onCubic: readonly Vector[];
  /** Those on the quartic. */
  readonly onQuartic: readonly Vector[];
}

/** Sorts out points [x, y] or [x, y, z], each of which must lie on the curve's model or satisfy the equation. */
export function sortGivenPoints(
  { curve, equation, quartic }: Question,
  given: Matrix<Rational>,
  ctx: Context,
): GivenPoints {
  const field = interruptible(QQ, ctx);
  const onCurve: RationalPoint[] = [];
  const onCubic: Vector[] = [];
  const onQuartic: Vector[] = [];
  for (const coordinates of given) {
    const [x, y, z = QQ.one] = coordinates;
    const affine = QQ.isZero(z) ? undefined : [divide(field, x, z), divide(field, y, z)];
    const solution = quartic
      ? quarticPointOf(quartic, quartic.letters.length === 2 ? affine ?? [] : coordinates)
      : equation && pointOf(equation, coordinates);
    if (solution) (quartic ? onQuartic : onCubic).push(solution);
    const short = affine && toShortModel(field, { ainvs: curve.model, scale: curve.scale }, affine);
    if (short) onCurve.push(short);
    else if (!solution && (affine || !QQ.isZero(x) || QQ.isZero(y))) {
      const shown = coordinates.map(rationalText).join(coordinates.length === 2 ? ", " : " : ");
      const where = `the curve [${curve.model.map(rationalText)}]`;
      throw new InputError(
        `the point (${shown}) is not on ${where}${equation || quartic ? ", and does not satisfy the equation" : ""}`,
      );
    }
  }
  return { onCurve, onCubic, onQuartic };
}

/** A point of the short model on the Weierstrass model as given, or on the minimal model for any other input. */
export function onGivenModel({ curve, equation }: Question, point: AffinePoint): Rational[] {
  return curve.fromShort(QQ, point, equation !== undefined);
}
