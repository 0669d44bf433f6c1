// From a list of coefficients or an equation, as values of the language, to the question that they ask.
import { type CurveData, curveData } from "../../lib/api/curve.ts";
import { type FieldElement, NumberField, rationalOf } from "../../lib/api/field.ts";
import { ZX } from "../../lib/arith/factor_rational.ts";
import { tabulate } from "../../lib/arith/list.ts";
import { primitiveMultiple, type Rational } from "../../lib/arith/rational.ts";
import type { Context } from "../../lib/context.ts";
import type { Equation } from "../../lib/cubic/equation.ts";
import { Curve } from "../../lib/curve/curve.ts";
import { MinimalModel } from "../../lib/curve/minimal_model.ts";
import { type QuarticEquation, quarticOf } from "../../lib/equation/quartic_equation.ts";
import type { Question } from "../../lib/equation/question.ts";
import { scaledModel } from "../../lib/equation/weierstrass_form.ts";
import { InputError } from "../../lib/errors.ts";
import { asIntegersOfQ, asRational, BaseField } from "../../lib/field/base_field.ts";
import { XYZ } from "../../lib/format/notation.ts";
import { jacobianCurve } from "../../lib/pairing/cubics.ts";
import { quarticJacobian } from "../../lib/quartic/quartic.ts";
import { exponentIn, Poly, totalDegree } from "../values/polynomial.ts";
import { QuadricsValue } from "../values/quadrics.ts";
import { Quotient } from "../values/quotient.ts";
import { RATIONALS, toElement } from "../values/scalar.ts";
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

/** The model of an equation a y^2 + ... = b x^3 + ..., and whether a and b differ. Undefined for any other cubic. */
function weierstrassOf(form: readonly FieldElement[]): { model: FieldElement[]; isScaled: boolean } | undefined {
  const field = NumberField.common(form);
  const scaled = scaledModel(field.algebra, form.map((c) => field.coerce(c)));
  return scaled && { model: scaled.ainvs.map((a) => field.wrap(a)), isScaled: !field.wrap(scaled.ratio).equals(1) };
}

function cubicQuestion(equation: Equation, ctx: Context): Question {
  return { model: Curve.of(jacobianCurve(equation.cubic, ctx)), equation, isPlaneCubic: true };
}

function equationQuestion({ f, letters, excluded }: PlaneEquation, ctx: Context): Question {
  const formOf = (g: Poly): Rational[] => g.formIn(letters).map(rationalOf);
  const denominators = excluded.map((g) => primitiveMultiple(formOf(g)));
  const equation = { variables: letters, cubic: primitiveMultiple(formOf(f)), denominators };
  const weierstrass = letters.length === 2 ? weierstrassOf(f.formIn(letters)) : undefined;
  if (!weierstrass) return cubicQuestion(equation, ctx);
  const model = Curve.of(new MinimalModel(weierstrass.model.map(rationalOf), ctx));
  if (weierstrass.isScaled || excluded.length > 0) return { model, equation };
  return letters.join() === "x,y" ? { model } : { model, letters };
}

/**
 * The equation c y^2 + P(x) y = Q(x) that a polynomial of degree 4 over Q is, if it is one. With a third letter, P and
 * Q must be forms of degree 2 and 4.
 */
export function quarticEquation(f: Poly): QuarticEquation | undefined {
  const { variables } = f;
  if (f.degree !== 4 || ![2, 3].includes(variables.length) || f.field !== RATIONALS) return undefined;
  const coefficients = primitiveMultiple(f.terms.map(([c]) => asRational(c)));
  const withSquareOf = (y: string): QuarticEquation | undefined => {
    const [x, ...z] = variables.filter((name) => name !== y);
    const weights = f.terms.map(([, monomial]) => totalDegree(monomial) + exponentIn(monomial, y));
    if (z.length > 0 && weights.some((weight) => weight !== 4)) return undefined;
    const rows = tabulate(5, () => tabulate(5, () => 0n));
    f.terms.forEach(([, monomial], i) => rows[exponentIn(monomial, y)][exponentIn(monomial, x)] = coefficients[i]);
    const [minusQ, P, square, ...higher] = rows.map((row) => ZX.trim(row));
    const isQuartic = square.length === 1 && P.length <= 3 && higher.every((row) => row.length === 0);
    return isQuartic ? { letters: [x, y, ...z], c: square[0], P, Q: ZX.neg(minusQ) } : undefined;
  };
  return variables.toReversed().map(withSquareOf).find((equation) => equation !== undefined);
}

/** Whether a curve with some coefficients is over Q, when it may be said to be over a given field. */
function isOverQ(coefficients: readonly FieldElement[], over: NumberField | undefined): boolean {
  return over ? over.degree === 1 : coefficients.every((c) => c.rational);
}

const ONLY_WEIERSTRASS =
  "over a number field, a curve needs its coefficients or a Weierstrass equation y^2 + ... = x^3 + ...";

function equationOverField(
  { f, letters, excluded }: PlaneEquation,
  over: NumberField | undefined,
  ctx: Context,
): CurveData {
  const weierstrass = letters.length === 2 && excluded.length === 0 ? weierstrassOf(f.formIn(letters)) : undefined;
  if (!weierstrass || weierstrass.isScaled) throw new InputError(ONLY_WEIERSTRASS);
  return curveData(weierstrass.model, over, ctx);
}

/** The question that a list of coefficients or an equation asks; over a given field, or that of its coefficients. */
export function questionOf(value: Value, session: Setting, over?: NumberField): CurveData {
  const { ctx } = session;
  const isSystem = isList(value) && value.length === 2 && value.some((item) => item instanceof Poly);
  const system = isSystem ? new QuadricsValue(value, session) : value;
  if (system instanceof QuadricsValue) {
    if (!isOverQ([], over)) throw new InputError(ONLY_WEIERSTRASS);
    return system.data;
  }
  if (isList(value)) {
    if (value.length !== 10) return curveData(value.map(toElement), over, ctx);
    const coefficients = cubicCoefficients(value, session);
    if (!isOverQ(coefficients, over)) throw new InputError(ONLY_WEIERSTRASS);
    const cubic = primitiveMultiple(coefficients.map(rationalOf));
    return { question: cubicQuestion({ variables: XYZ, cubic, denominators: [] }, ctx), field: RATIONALS };
  }
  if (!(value instanceof Poly || value instanceof Quotient)) {
    throw expected("a curve: its coefficients, its equation or its Cremona label", value);
  }
  const quartic = value instanceof Poly && isOverQ([], over) ? quarticEquation(value) : undefined;
  if (quartic) {
    const model = quarticJacobian(BaseField.Q, asIntegersOfQ(quarticOf(quartic)), ctx);
    return { question: { model, quartic }, field: RATIONALS };
  }
  const equation = planeEquation(value, session);
  if (equation && !isOverQ(equation.f.formIn(equation.letters), over)) return equationOverField(equation, over, ctx);
  if (equation) return { question: equationQuestion(equation, ctx), field: RATIONALS };
  throw new InputError(
    "this is neither a Weierstrass equation y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6, nor another equation " +
      "of degree 3 in two letters, nor a homogeneous one in three, nor a quartic y^2 = g(x) or y^2 = g(x, z)",
  );
}
