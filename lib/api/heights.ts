// The height pairing on rational points, and the lattices that they span.
import { InputError, LimitError } from "../errors.ts";
import { mapMatrix } from "../linear/matrix.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import {
  heightPairing as pairingOn,
  reducePoints as reducedBasis,
  regulatorOf,
  roundedHeight,
} from "../height/height.ts";
import { PointLattice } from "../height/saturation.ts";
import { type EllipticCurve, Point } from "./curve.ts";

/** The curve of the first of some points, which must all be rational points of it, and those points. */
function onOneCurve(points: readonly Point[]): { E: EllipticCurve; rational: RationalPoint[] } {
  const E = points[0].curve;
  if (points.some((P) => !P.curve.isIsomorphicTo(E))) throw new InputError("the points lie on different curves");
  return { E, rational: points.map((P) => P.rational) };
}

/**
 * The matrix of the height pairing on some rational points. Their heights are on its diagonal.
 *
 * ```ts
 * console.log(heightPairing([new EllipticCurve([0, 0, 1, -1, 0]).point(0, 0)])); // [ [ 0.05111140824 ] ]
 * ```
 */
export function heightPairing(points: readonly Point[]): number[][] {
  if (points.length === 0) return [];
  const { E, rational } = onOneCurve(points);
  return mapMatrix(pairingOn(E.curve, rational, E.context()), roundedHeight);
}

/**
 * The determinant of the height pairing on some rational points. It is 0 if they are dependent.
 *
 * ```ts
 * const E = new EllipticCurve([0, 1, 1, -2, 0]);
 * console.log(regulator([E.point(0, 0), E.point(1, 0)])); // 0.152460177943
 * ```
 */
export function regulator(points: readonly Point[]): number {
  if (points.length === 0) return 1;
  const { E, rational } = onOneCurve(points);
  return roundedHeight(regulatorOf(E.curve, rational, E.context()));
}

/**
 * An LLL-reduced basis of the span of independent rational points, by increasing height.
 *
 * ```ts
 * const E = new EllipticCurve([0, 1, 1, -2, 0]);
 * const [P, Q] = [E.point(0, 0), E.point(1, 0)];
 * console.log(reducePoints([P, Q.add(P.times(5))]).map((R) => R.height() < 1)); // [ true, true ]
 * ```
 */
export function reducePoints(points: readonly Point[]): Point[] {
  if (points.length === 0) return [];
  if (regulator(points) === 0) throw new InputError("the points are dependent; saturate gives a basis for any points");
  const { E, rational } = onOneCurve(points);
  return reducedBasis(E.curve, rational.map((P) => P!), E.context()).map((P) => Point.ofRational(E, P));
}

/**
 * A reduced basis, modulo torsion, of the rational points that have a multiple in the span of some points. It is
 * proved, with a bound on the index; a LimitError says that the bound is too large.
 *
 * ```ts
 * const P = new EllipticCurve([0, 0, 1, -1, 0]).point(0, 0);
 * console.log(saturate([P.times(22), P.times(33)])[0].height()); // 0.05111140824
 * ```
 */
export function saturate(points: readonly Point[]): Point[] {
  if (points.length === 0) return [];
  const { E, rational } = onOneCurve(points);
  const ctx = E.context();
  const lattice = new PointLattice(E.curve, ctx);
  for (const P of rational) lattice.add(P, ctx);
  if (lattice.saturate(ctx) === undefined) throw new LimitError("the bound on the index is too large for a proof");
  return lattice.generators.map((P) => Point.ofRational(E, P));
}
