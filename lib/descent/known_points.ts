import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { rational } from "../arith/rational.ts";
import { mod3 } from "../arith/small.ts";
import { type Echelon, echelon, reduceBy, solve } from "../linear/matrix.ts";
import { type AffinePoint, combinePoints, dividePoint, type RationalPoint } from "../curve/rational_points.ts";
import type { Torsion } from "../curve/torsion.ts";
import { smallPoints } from "../cubic/search.ts";
import type { SelmerGroup } from "./selmer.ts";

/** A generator of the 3-primary part of E(Q), which has order 1, 3 or 9. */
export function torsionGenerator(torsion: Torsion, ctx: Context): RationalPoint {
  if (torsion.rationalDimension === 0) return null;
  const [x, y] = torsion.points[0].map(({ num, den }) => rational(num[0], den));
  return dividePoint(torsion.curve, [x, y], 3, ctx)[0] ?? [x, y];
}

/** The rational points found so far, and the subgroup of the Selmer group that they and the torsion span. */
export class KnownPoints {
  /** Points that are independent in E(Q) modulo torsion. */
  readonly independent: AffinePoint[] = [];
  span: Echelon<number> = { rows: [], pivots: [] };
  /** The span of the torsion alone. */
  readonly torsionSpan: Echelon<number>;
  /** The points whose classes are a basis of the span. */
  readonly #basis: { point: AffinePoint; coordinates: number[] }[] = [];

  constructor(readonly selmer: SelmerGroup, ctx: Context) {
    const generator = torsionGenerator(selmer.torsion, ctx);
    if (generator) this.#extend(generator, this.#classOf(generator, ctx));
    const isWhole = this.span.rows.length === selmer.torsion.rationalDimension;
    check(isWhole, "the generator of the 3-primary torsion is not divisible by 3");
    this.torsionSpan = this.span;
  }

  #classOf(point: RationalPoint, ctx: Context): number[] {
    const coordinates = this.selmer.coordinates(this.selmer.torsion.pointClass(point), ctx);
    check(coordinates, "the class of a rational point is in the Selmer group");
    return coordinates;
  }

  #extend(point: AffinePoint, coordinates: number[]): void {
    this.span = echelon(F3, [...this.span.rows, coordinates]);
    this.#basis.push({ point, coordinates });
  }

  /** Whether the points span the whole Selmer group. */
  get isWhole(): boolean {
    return this.span.rows.length === this.selmer.dimension;
  }

  /** Whether the class with these coordinates is known to come from a point. */
  contains(coordinates: readonly number[]): boolean {
    return reduceBy(F3, this.span, coordinates).every((c) => c === 0);
  }

  /** A point with a class that is in the span. */
  pointOfClass(coordinates: readonly number[]): RationalPoint {
    const weights = solve(F3, this.#basis.map((known) => known.coordinates), coordinates)!;
    return combinePoints(this.selmer.torsion.curve, weights.map(mod3), this.#basis.map(({ point }) => point));
  }

  /** Records a point, and returns the coordinates of its class. */
  add(point: RationalPoint, ctx: Context): number[] {
    const coordinates = this.#classOf(point, ctx);
    if (point && !this.contains(coordinates)) {
      this.#extend(point, coordinates);
      this.independent.push(point);
    }
    return coordinates;
  }

  /** Adds the points of the minimal model whose x is a ratio of integers up to `bound`. */
  searchCurve(bound: number, ctx: Context): void {
    for (const point of smallPoints(this.selmer.torsion.curve, bound, ctx)) {
      if (this.isWhole) return;
      this.add(point, ctx);
    }
  }
}
