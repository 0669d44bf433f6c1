// Two equations of degree 2, as a curve.

import type { CurveData } from "../../lib/api/curve.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import { QuadricIntersection } from "../../lib/api/quadrics.ts";
import { tabulate } from "../../lib/arith/list.ts";
import { InputError } from "../../lib/errors.ts";
import { Poly } from "./polynomial.ts";
import { RATIONALS } from "./scalar.ts";
import { Item, type Setting, show, type Value } from "./value.ts";

const TWO_QUADRICS =
  "two quadrics must have degree 2 and rational coefficients, with three letters between them, or four if they are homogeneous";

/** The symmetric matrix of twice a polynomial of degree 2. With three letters, the last coordinate stands for 1. */
function matrixOf(f: Poly, letters: readonly string[]): FieldElement[][] {
  const matrix = tabulate(4, () => tabulate(4, () => RATIONALS.element(0)));
  for (const [c, monomial] of f.terms) {
    const [i = 3, j = 3] = monomial.flatMap(([letter, k]) => tabulate(k, () => letters.indexOf(letter)));
    matrix[i][j] = matrix[i][j].add(f.field.wrap(c));
    matrix[j][i] = matrix[j][i].add(f.field.wrap(c));
  }
  return matrix;
}

/** The intersection of two quadrics, in the user's letters. */
export class QuadricsValue extends Item {
  readonly kind = "an intersection of two quadrics";
  override readonly typed: QuadricIntersection;
  readonly variables: readonly string[];

  constructor(readonly equations: readonly Value[], session: Setting) {
    super();
    const quadrics = equations.filter((f) => f instanceof Poly).filter((f) => f.degree === 2 && f.field === RATIONALS);
    this.variables = [...new Set(quadrics.flatMap((f) => f.variables))].sort();
    const { length } = this.variables;
    const isCurve = length === 3 || (length === 4 && quadrics.every((f) => f.isHomogeneous));
    if (quadrics.length !== 2 || !isCurve) throw new InputError(TWO_QUADRICS);
    const [A, B] = quadrics.map((f) => matrixOf(f, this.variables));
    this.typed = new QuadricIntersection(A, B, session);
  }

  /** The question about its Jacobian and its solutions. */
  get data(): CurveData {
    const { variables, typed: { pair } } = this;
    return { question: { model: pair.jacobian, quadrics: { variables, pair } }, field: RATIONALS };
  }

  show(session: Setting): string {
    return `quadrics(${this.equations.map((f) => show(f, session)).join(", ")})`;
  }
}
