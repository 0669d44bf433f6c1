// The cube of a cubic and a point of order 3, by way of the form f. It needs no search for a zero divisor.
import { check, LimitError, TimeLimit } from "../errors.ts";
import { PolynomialRing } from "../arith/polynomial.ts";
import { divide, equal, power } from "../arith/ring.ts";
import { mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { Element } from "../field/algebra.ts";
import { MAX_BASE_DEGREE } from "../field/base_field.ts";
import { divisionPolynomials } from "../curve/division.ts";
import { isOnCurve, shortCoefficients, shortCoordinates } from "../curve/weierstrass.ts";
import { jacobian } from "../cubic/jacobian.ts";
import { Cube } from "../algebra/cube.ts";
import type { Torsor } from "../descent/torsor.ts";
import { cubeAt, cubeFromForm } from "../pairing/cube_from_form.ts";
import { underMatch } from "./class_reader.ts";
import type { PlaneCubic } from "./cubic.ts";
import type { EllipticCurve } from "./curve.ts";
import type { NumberField } from "./field.ts";

/** Whether a point of the short model of the Jacobian has order 3. */
function hasOrderThree(cubic: PlaneCubic, user: NumberField, [x]: readonly Element[]): boolean {
  const K = user.algebra;
  const short = shortCoefficients(K, user.coerce(cubic.c4), user.coerce(cubic.c6));
  const psi3 = divisionPolynomials(K, short, 3)[3];
  return K.isZero(new PolynomialRing(K).evaluate(psi3, x));
}

/** The torsor of a cubic, and the entries of its cube over L; undefined if a limit of the descent stands in the way. */
function entriesOverL(cubic: PlaneCubic, E: EllipticCurve): { torsor: Torsor; entries?: Matrix<Element> } | undefined {
  try {
    return underMatch(E, [], (reader) => {
      const torsor = reader.torsor(cubic);
      const entries = E.runtime.remember(torsor, "cube", () => {
        const { f } = E.descent.form(torsor, reader.coordinates(cubic), "flex", reader.ctx);
        return cubeFromForm(torsor, f, reader.ctx);
      });
      return { torsor, entries };
    });
  } catch (error) {
    if (error instanceof LimitError && !(error instanceof TimeLimit)) return undefined;
    throw error;
  }
}

/**
 * The three matrices of the cube for a point P of the model [A1, A2, A3, A4, A6], over the field or etale algebra
 * `user`. Undefined unless P has order 3 and the cubic is everywhere locally soluble. Over Q it is undefined too,
 * because there the search always succeeds, with smaller entries.
 */
export function torsionCube(
  cubic: PlaneCubic,
  user: NumberField,
  P: readonly Element[],
): Matrix<Element>[] | undefined {
  const K = user.algebra;
  const F = cubic.over(user);
  const model = jacobian(K, F);
  const short = shortCoordinates(K, model, P);
  if (user.degree === 1 || !isOnCurve(K, model, P) || !hasOrderThree(cubic, user, short)) return undefined;
  const isOverBase = cubic.coefficients.every((c) => c.rational) || cubic.field.degree <= MAX_BASE_DEGREE;
  if (!isOverBase || !cubic.isLocallySoluble()) return undefined;
  const E = cubic.jacobian();
  const { torsor, entries } = entriesOverL(cubic, E) ?? {};
  if (!torsor || !entries) return undefined;

  // F is a multiple of the normalised cubic, whose Jacobian has the point T in place of P.
  const fromBase = (c: Element): Element => user.coerce(E.field.fromBase(c));
  const leading = F.findIndex((c) => !K.isZero(c));
  const multiplier = divide(K, F[leading], fromBase(torsor.normalised[leading]));
  const T = short.map((c, i) => divide(K, c, power(K, multiplier, i + 2)));
  const matrices = cubeAt(K, mapMatrix(entries, fromBase), T).map((m) =>
    m.with(0, m[0].map((c) => K.mul(c, multiplier)))
  );
  check(new Cube(K, matrices).cubic(0).every((c, i) => equal(K, c, F[i])), "the determinant of the cube is the cubic");
  return matrices;
}
