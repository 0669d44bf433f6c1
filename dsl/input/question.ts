// From a list of coefficients or an equation, as values of the language, to the question that they ask.
import { InputError } from "../../lib/errors.ts";
import type { Context } from "../../lib/context.ts";
import { primitiveMultiple, QQ, type Rational } from "../../lib/arith/rational.ts";
import { divide, equal, power } from "../../lib/arith/ring.ts";
import { Curve } from "../../lib/curve/curve.ts";
import type { Equation } from "../../lib/cubic/equation.ts";
import { jacobianCurve } from "../../lib/pairing/cubics.ts";
import type { Question } from "../../lib/points/question.ts";
import { XYZ } from "../../lib/format/notation.ts";
import { weierstrassModel } from "../../lib/api/curve.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import { ForeignBaseRing } from "./base_ring.ts";
import { Poly } from "../values/polynomial.ts";
import { Quotient } from "../values/quotient.ts";
import { toElement } from "../values/scalar.ts";
import { expected, isList, type Setting, type Value } from "../values/value.ts";

/** An equation f = 0 in its letters, with the polynomials that were divided by. */
interface PlaneEquation {
  readonly f: Poly;
  /** Two letters if it is affine, and three if it is homogeneous. */
  readonly letters: readonly string[];
  readonly excluded: readonly Poly[];
}

/** The plane cubic equation that a value stands for, if it is one. */
function planeEquation(value: Value, session: Setting): PlaneEquation | undefined {
  const quotient = Quotient.of(value);
  const f = quotient?.cleared(session);
  if (!quotient || !(f instanceof Poly) || f.degree !== 3) return undefined;
  const { excluded } = quotient;
  const used = [...new Set([f, ...excluded].flatMap((g) => g.variables))].sort();
  const isHomogeneous = [f, ...excluded].every((g) => g.isHomogeneous);
  // The usual letters keep their places when one of them is missing.
  if (used.every((name) => name === "x" || name === "y")) return { f, letters: ["x", "y"], excluded };
  if (isHomogeneous && used.every((name) => XYZ.includes(name))) return { f, letters: XYZ, excluded };
  return used.length === 2 || (used.length === 3 && isHomogeneous) ? { f, letters: used, excluded } : undefined;
}

/** The ten coefficients of the cubic that a value must stand for. */
export function cubicCoefficients(value: Value, session: Setting): FieldElement[] {
  if (!isList(value) && !(value instanceof Poly || value instanceof Quotient)) {
    throw expected("a cubic form in x, y, z", value);
  }
  const equation = planeEquation(value, session);
  const coefficients = isList(value) ? value.map(toElement) : equation?.f.formIn(equation.letters);
  if (coefficients?.length === 10 && coefficients.some((c) => !c.isZero())) return coefficients;
  throw new InputError(
    "a cubic must be a non-zero form of degree 3 in three letters, or a list of its ten coefficients",
  );
}

function rationals(elements: readonly FieldElement[]): Rational[] {
  return elements.map((c) => {
    if (!c.rational) throw new ForeignBaseRing(`${c.field}`);
    return c.rational;
  });
}

/** The model of an equation a y^2 + ... = b x^3 + ..., with x and y scaled by b / a. Undefined for any other cubic. */
function scaledModel(form: readonly Rational[]): { model: Rational[]; isScaled: boolean } | undefined {
  const [x3, x2y, x2, xy2, xy, x, y3, y2, y, one] = form;
  if (![x2y, xy2, y3].every(QQ.isZero) || QQ.isZero(x3) || QQ.isZero(y2)) return undefined;
  const ratio = QQ.neg(divide(QQ, x3, y2));
  const terms: [Rational, number][] = [[xy, 0], [QQ.neg(x2), 0], [y, 1], [QQ.neg(x), 1], [QQ.neg(one), 2]];
  const model = terms.map(([c, k]) => QQ.mul(divide(QQ, c, y2), power(QQ, ratio, k)));
  return { model, isScaled: !equal(QQ, ratio, QQ.one) };
}

function cubicQuestion(equation: Equation, ctx: Context): Question {
  return { curve: jacobianCurve(equation.cubic, ctx), equation, isPlaneCubic: true };
}

function equationQuestion({ f, letters, excluded }: PlaneEquation, ctx: Context): Question {
  const formOf = (g: Poly): Rational[] => rationals(g.formIn(letters));
  const denominators = excluded.map((g) => primitiveMultiple(formOf(g)));
  const equation = { variables: letters, cubic: primitiveMultiple(formOf(f)), denominators };
  const weierstrass = letters.length === 2 ? scaledModel(formOf(f)) : undefined;
  if (!weierstrass) return cubicQuestion(equation, ctx);
  const curve = new Curve(weierstrass.model, ctx);
  if (weierstrass.isScaled || excluded.length > 0) return { curve, equation };
  return letters.join() === "x,y" ? { curve } : { curve, letters };
}

/** The question that a list of coefficients or an equation asks. */
export function questionOf(value: Value, session: Setting): Question {
  const { ctx } = session;
  if (isList(value)) {
    const numbers = rationals(value.length === 10 ? cubicCoefficients(value, session) : value.map(toElement));
    if (numbers.length !== 10) return { curve: new Curve(weierstrassModel(numbers), ctx) };
    return cubicQuestion({ variables: XYZ, cubic: primitiveMultiple(numbers), denominators: [] }, ctx);
  }
  if (!(value instanceof Poly || value instanceof Quotient)) {
    throw expected("a curve: its coefficients, its equation or its Cremona label", value);
  }
  const equation = planeEquation(value, session);
  if (equation) return equationQuestion(equation, ctx);
  throw new InputError(
    "this is neither a Weierstrass equation y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6, nor another equation " +
      "of degree 3 in two letters, nor a homogeneous one in three",
  );
}
