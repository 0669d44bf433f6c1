import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { QX, rationalRoots } from "../arith/factor_rational.ts";
import { F3 } from "../arith/finite_field.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { sumOfTerms } from "../arith/ring.ts";
import { type Echelon, echelon, reduceBy } from "../linear/matrix.ts";
import { rightHandSide } from "../curve/curve.ts";
import { divisionPolynomials } from "../curve/division.ts";
import type { Torsion } from "../curve/torsion.ts";
import type { ShortPoint } from "../curve/weierstrass.ts";
import { searchPoints } from "../cubic/search.ts";
import type { SelmerGroup } from "./selmer.ts";

/** A rational point of the short model, other than the origin. */
export type AffinePoint = readonly [Rational, Rational];

/** A generator of the 3-primary part of E(Q), which has order 1, 3 or 9. */
export function torsionGenerator(torsion: Torsion, ctx: Context): ShortPoint<Rational> {
  if (torsion.rationalDimension === 0) return null;
  const [x, y] = torsion.points[0].map(({ num, den }) => rational(num[0], den));
  const [A, B] = torsion.curve.short(QQ);
  // x(3P) = x - psi2 psi4 / psi3^2.
  const [psi3, psi4] = divisionPolynomials(QQ, [A, B], 4).slice(3);
  const divides = sumOfTerms(QX)([1, [QQ.neg(x), QQ.one], psi3, psi3], [-4, [B, A, QQ.zero, QQ.one], psi4]);
  for (const root of rationalRoots(primitiveMultiple(divides), ctx)) {
    const [height] = rationalRoots(primitiveMultiple([QQ.neg(rightHandSide(QQ, [A, B], root)), QQ.zero, QQ.one]), ctx);
    if (height) return [root, height];
  }
  return [x, y];
}

/** The rational points found so far, and the subgroup of the Selmer group that they and the torsion span. */
export class KnownPoints {
  /** Points that are independent in E(Q) modulo torsion. */
  readonly independent: AffinePoint[] = [];
  span: Echelon<number> = { rows: [], pivots: [] };

  constructor(readonly selmer: SelmerGroup, ctx: Context) {
    const generator = torsionGenerator(selmer.torsion, ctx);
    if (generator) this.span = echelon(F3, [this.#locate(generator, ctx)]);
    check(
      this.span.rows.length === selmer.torsion.rationalDimension,
      "the generator of the 3-primary torsion is not divisible by 3",
    );
  }

  #locate(point: ShortPoint<Rational>, ctx: Context): number[] {
    const coordinates = this.selmer.coordinates(this.selmer.torsion.pointClass(point), ctx);
    check(coordinates, "the class of a rational point is in the Selmer group");
    return coordinates;
  }

  /** Whether the class with these coordinates is known to come from a point. */
  contains(coordinates: readonly number[]): boolean {
    return reduceBy(F3, this.span, coordinates).every((c) => c === 0);
  }

  /** Records a point, and returns the coordinates of its class. */
  add(point: ShortPoint<Rational>, ctx: Context): number[] {
    const coordinates = this.#locate(point, ctx);
    if (point && !this.contains(coordinates)) {
      this.span = echelon(F3, [...this.span.rows, coordinates]);
      this.independent.push(point);
    }
    return coordinates;
  }

  /** Adds the points of the minimal model whose x is a ratio of integers up to `bound`. */
  searchCurve(bound: number, ctx: Context): void {
    const { curve } = this.selmer.torsion;
    const [a1, a2, a3, a4, a6] = curve.ainvs;
    for (const [x, y, z] of searchPoints([-1n, 0n, -a2, 0n, a1, -a4, 0n, 1n, a3, -a6], bound, ctx)) {
      if (this.span.rows.length === this.selmer.dimension) return;
      if (z !== 0n) this.add(curve.toShort(QQ, [rational(x, z), rational(y, z)], true), ctx);
    }
  }
}
