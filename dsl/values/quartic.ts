// A quartic is written as the polynomial of its equation, such as y^2 - g(x).

import { type FieldElement, NumberField, type Numeric } from "../../lib/api/field.ts";
import { tabulate } from "../../lib/arith/list.ts";
import { quarticOf } from "../../lib/equation/quartic_equation.ts";
import { quarticEquation } from "../input/question.ts";
import { exponentIn, Poly, type Term, totalDegree } from "./polynomial.ts";
import { RATIONALS } from "./scalar.ts";
import type { Value } from "./value.ts";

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

/** The polynomial y^2 - g(x). */
export function quarticValue(g: readonly FieldElement[]): Value {
  const field = NumberField.common(g);
  const terms = g.map((c, i): Term => [field.coerce(c.neg()), [["x", 4 - i]]]);
  return Poly.of(field, [[field.algebra.one, [["y", 2]]], ...terms]);
}
