// A quartic is written as the polynomial of its equation, such as y^2 - g(x).

import { EllipticCurve } from "../../lib/api/curve.ts";
import { type FieldElement, NumberField, type Numeric, rationalOf } from "../../lib/api/field.ts";
import { tabulate } from "../../lib/arith/list.ts";
import { rationalText } from "../../lib/arith/rational.ts";
import { quarticOf, solutionsAt } from "../../lib/equation/quartic_equation.ts";
import { commonDenominator } from "../../lib/field/algebra.ts";
import { mapMatrix } from "../../lib/linear/matrix.ts";
import { quarticJacobian } from "../../lib/quartic/quartic.ts";
import { quarticEquation } from "../input/question.ts";
import { exponentIn, Poly, type Term, totalDegree } from "./polynomial.ts";
import { RATIONALS } from "./scalar.ts";
import { expected, type Setting, Value } from "./value.ts";

/** The coefficients of g, if a polynomial over a number field is a multiple of y^2 - g(x). */
function quarticOverField({ field, terms, degree }: Poly): FieldElement[] | undefined {
  const isSquare = ([, monomial]: Term): boolean => totalDegree(monomial) === 2 && exponentIn(monomial, "y") === 2;
  const square = terms.find(isSquare);
  const rest = terms.filter((term) => term !== square);
  const isInX = rest.every(([, monomial]) => totalDegree(monomial) === exponentIn(monomial, "x"));
  if (degree !== 4 || !square || !isInX) return undefined;
  const coefficientOf = (k: number): FieldElement =>
    field.wrap(rest.find(([, monomial]) => totalDegree(monomial) === k)?.[0] ?? field.algebra.zero);
  return tabulate(5, (i) => coefficientOf(4 - i).neg().div(field.wrap(square[0])));
}

/** The coefficients of g, if a value is the equation of a quartic y^2 = g. */
export function asQuartic(value: Value): readonly Numeric[] | undefined {
  if (!(value instanceof Poly)) return undefined;
  if (value.field !== RATIONALS) return quarticOverField(value);
  const equation = quarticEquation(value);
  return equation && quarticOf(equation);
}

/** The same for a value that must be one. */
export function toQuartic(value: Value): readonly Numeric[] {
  const quartic = asQuartic(value);
  if (!quartic) throw expected("a quartic, such as y^2 - x^4 - 17", value);
  return quartic;
}

/** The polynomial y^2 - g(x). */
export function quarticValue(g: readonly FieldElement[]): Value {
  const field = NumberField.common(g);
  const terms = g.map((c, i): Term => [field.coerce(c.neg()), [["x", 4 - i]]]);
  return Poly.of(field, [[field.algebra.one, [["y", 2]]], ...terms]);
}

/**
 * The solution of the equation of a quartic at a point (x, y, z) of y^2 = g. One in two letters has none at infinity.
 */
export function quarticSolution(value: Value, [x, y, z]: readonly FieldElement[]): FieldElement[] | undefined {
  const equation = value instanceof Poly ? quarticEquation(value) : undefined;
  if (equation && [x, y, z].every((c) => c.rational)) {
    const [solution] = solutionsAt(equation, [x, z, y].map((c) => rationalOf(c).num));
    return solution?.map((c) => RATIONALS.element(rationalText(c)));
  }
  if (z.isZero()) return undefined;
  const [X, Y] = [x.div(z), y.div(z.pow(2))];
  if (!equation) return [X, Y];
  const linear = equation.P.reduceRight((sofar, c) => sofar.mul(X).add(c), X.mul(0));
  const values = [X, Y.sub(linear).div(2n * equation.c), X.pow(0)];
  return equation.letters.toSorted().map((letter) => values[equation.letters.indexOf(letter)]);
}

/** The Jacobian of y^2 = g, over the field of its coefficients. */
export function quarticCurve(g: readonly Numeric[], session: Setting): EllipticCurve {
  const field = NumberField.common(g);
  const { num, den } = commonDenominator(g.map((c) => field.toBase(c)));
  const model = quarticJacobian(field.base, mapMatrix(num, (c) => c * den), session.ctx);
  return new EllipticCurve({ question: { model }, field }, session);
}
