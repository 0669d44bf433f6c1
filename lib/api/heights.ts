// The height pairing on points, and the lattices that they span.
import { QQ } from "../arith/rational.ts";
import { RealNumber, USUAL_DIGITS } from "../arith/real_number.ts";
import { Context } from "../context.ts";
import type { BasePoint } from "../curve/curve.ts";
import { InputError, LimitError } from "../errors.ts";
import { heightPairing as pairingOn, reducedBasis, regulatorOf } from "../height/pairing.ts";
import { PointLattice } from "../height/saturation.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { type EllipticCurve, Point } from "./curve.ts";

/** The curve of the first of some points, and those points, which must all lie on it over its field. */
function onOneCurve(points: readonly Point[]): { E: EllipticCurve; onBase: BasePoint[] } {
  const E = points[0].curve;
  if (points.some((P) => !P.curve.sharesPointsWith(E))) throw new InputError("the points lie on different curves");
  return { E, onBase: points.map((P) => P.onBase) };
}

/** The height pairing, to any precision. */
export function realPairing(points: readonly Point[]): RealNumber[][] {
  if (points.length === 0) return [];
  const { E, onBase } = onOneCurve(points);
  return pairingOn(E.model, onBase);
}

/** The regulator, to any precision. */
export function realRegulator(points: readonly Point[]): RealNumber {
  if (points.length === 0) return RealNumber.of(QQ.one);
  const { E, onBase } = onOneCurve(points);
  return regulatorOf(E.model, onBase, E.context());
}

/**
 * The matrix of the height pairing on some points. Their heights are on its diagonal.
 *
 * ```ts
 * console.log(heightPairing([new EllipticCurve([0, 0, 1, -1, 0]).point(0, 0)])); // [ [ 0.05111140824 ] ]
 * ```
 */
export function heightPairing(points: readonly Point[]): number[][] {
  return mapMatrix(preciseHeightPairing(points, USUAL_DIGITS), parseFloat);
}

/**
 * The same matrix, rounded to any number of significant digits. An entry that cannot be told from 0 is "0 +- 1e-60".
 *
 * ```ts
 * console.log(preciseHeightPairing([new EllipticCurve([0, 0, 1, -1, 0]).point(0, 0)], 3)); // [ [ "0.0511" ] ]
 * ```
 */
export function preciseHeightPairing(points: readonly Point[], digits: number): string[][] {
  return mapMatrix(realPairing(points), (entry) => entry.decimal(digits, points[0].curve.context()));
}

/**
 * The determinant of the height pairing on some points. It is 0 if they are dependent.
 *
 * ```ts
 * const E = new EllipticCurve([0, 1, 1, -2, 0]);
 * console.log(regulator([E.point(0, 0), E.point(1, 0)])); // 0.152460177943
 * ```
 */
export function regulator(points: readonly Point[]): number {
  return parseFloat(preciseRegulator(points, USUAL_DIGITS));
}

/**
 * The same determinant, rounded to any number of significant digits.
 *
 * ```ts
 * const E = new EllipticCurve([0, 1, 1, -2, 0]);
 * console.log(preciseRegulator([E.point(0, 0), E.point(1, 0)], 20)); // 0.15246017794314375162
 * ```
 */
export function preciseRegulator(points: readonly Point[], digits: number): string {
  return realRegulator(points).decimal(digits, points[0]?.curve.context() ?? new Context());
}

/**
 * An LLL-reduced basis of the span of independent points, by increasing height.
 *
 * ```ts
 * const E = new EllipticCurve([0, 1, 1, -2, 0]);
 * const [P, Q] = [E.point(0, 0), E.point(1, 0)];
 * console.log(reducePoints([P, Q.add(P.times(5))]).map((R) => R.height() < 1)); // [ true, true ]
 * ```
 */
export function reducePoints(points: readonly Point[]): Point[] {
  if (points.length === 0) return [];
  const { E, onBase } = onOneCurve(points);
  const basis = reducedBasis(E.model, onBase, E.context());
  if (basis.length < points.length) {
    throw new InputError("the points are dependent; saturate gives a basis for any points");
  }
  return basis.map((P) => Point.ofBase(E, P));
}

/**
 * A reduced basis, modulo torsion, of the points that have a multiple in the span of some points. It is
 * proved, with a bound on the index; a LimitError says that the bound is too large.
 *
 * ```ts
 * const P = new EllipticCurve([0, 0, 1, -1, 0]).point(0, 0);
 * console.log(saturate([P.times(22), P.times(33)])[0].height()); // 0.05111140824
 * ```
 */
export function saturate(points: readonly Point[]): Point[] {
  if (points.length === 0) return [];
  const { E, onBase } = onOneCurve(points);
  const ctx = E.context();
  const lattice = new PointLattice(E.model);
  lattice.add(onBase, ctx);
  if (lattice.saturate(ctx) === undefined) throw new LimitError("the bound on the index is too large for a proof");
  return lattice.generators.map((P) => Point.ofBase(E, P));
}
