// An equation over Q that is in Weierstrass form once its two letters are scaled, and perhaps exchanged.
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, type Field, power } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { isAffine, pointOf, solutionAt } from "../cubic/equation.ts";
import { asRationalPoint } from "../curve/curve.ts";
import { MinimalModel } from "../curve/minimal_model.ts";
import { shortCoordinates } from "../curve/weierstrass.ts";
import type { Progression } from "../integral/combinations.ts";
import type { Question } from "./question.ts";

/** The positions in a cubic form of its coefficients, after x and y are exchanged. */
const EXCHANGED = [6, 3, 7, 1, 4, 8, 0, 2, 5, 9];

/** The model of an equation a y^2 + ... = b x^3 + ..., with x and y times b / a. Undefined for any other cubic. */
export function scaledModel<T>(field: Field<T>, form: readonly T[]): { ainvs: T[]; ratio: T } | undefined {
  const [x3, x2y, x2, xy2, xy, x, y3, y2, y, one] = form;
  if (![x2y, xy2, y3].every((c) => field.isZero(c)) || field.isZero(x3) || field.isZero(y2)) return undefined;
  const ratio = field.neg(divide(field, x3, y2));
  const terms: [T, number][] = [[xy, 0], [field.neg(x2), 0], [y, 1], [field.neg(x), 1], [field.neg(one), 2]];
  return { ainvs: terms.map(([c, k]) => field.mul(divide(field, c, y2), power(field, ratio, k))), ratio };
}

/** The way from the short model of a question to its equation. */
export class WeierstrassForm {
  /** The x on the short model at which the letter of degree 3 is an integer. */
  readonly progression: Progression;

  private constructor(
    readonly question: Question,
    readonly model: MinimalModel,
    readonly ratio: Rational,
    readonly isExchanged: boolean,
  ) {
    const square = QQ.mul(model.scale, model.scale);
    const [shift] = shortCoordinates(QQ, model.model, [QQ.zero, QQ.zero]);
    this.progression = { slope: divide(QQ, ratio, square), shift: divide(QQ, shift, square) };
  }

  /** That of a question over Q, if its equation is of this kind. */
  static of(question: Question, ctx: Context): WeierstrassForm | undefined {
    const { model, equation, quartic, quadrics } = question;
    if (quartic || quadrics) return undefined;
    if (!equation) return new WeierstrassForm(question, model.rational, QQ.one, false);
    for (const isExchanged of isAffine(equation) ? [false, true] : []) {
      const form = equation.cubic.map((_, i) => rational(equation.cubic[isExchanged ? EXCHANGED[i] : i]));
      const scaled = scaledModel(QQ, form);
      if (scaled) return new WeierstrassForm(question, new MinimalModel(scaled.ainvs, ctx), scaled.ratio, isExchanged);
    }
    return undefined;
  }

  /** The rational solutions with a given x on the short model. */
  solutionsAbove(x: Rational, ctx: Context): Rational[][] {
    const { model: curve, equation } = this.question;
    return curve.pointsAbove(curve.base.field.fromRational(x), ctx).flatMap((P) => {
      const scaled = this.model.fromShort(QQ, asRationalPoint(P)).map((c) => divide(QQ, c, this.ratio));
      const solution = this.isExchanged ? scaled.toReversed() : scaled;
      return !equation || solutionAt(equation, pointOf(equation, solution)!) ? [solution] : [];
    });
  }
}
