import { SmallField } from "../arith/finite_field.ts";
import { equal } from "../arith/ring.ts";
import { centredSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { searchCurve } from "../cubic/field_search.ts";
import { type AffineBasePoint, asBasePoint, asRationalPoint, type BasePoint } from "../curve/curve.ts";
import type { AffinePoint, RationalPoint } from "../curve/rational_points.ts";
import type { Torsion } from "../curve/torsion.ts";
import { check } from "../errors.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { type Echelon, echelon, kernel, reduceBy, solve } from "../linear/matrix.ts";

/** A p-Selmer group, as far as points need it. */
export interface Locating {
  readonly torsion: Torsion;
  readonly dimension: number;
  /** The coordinates of an invertible element of L, or undefined if it is not in the group. */
  coordinates(alpha: EtaleElement, ctx: Context): number[] | undefined;
}

/**
 * The points over the base field K found so far, and the subgroup of the Selmer group that they and the torsion span.
 */
export class KnownPoints {
  /** Points that are independent in E(K) modulo torsion. */
  readonly independent: AffineBasePoint[] = [];
  /** Generators of the p-primary part of E(K). */
  readonly torsionGenerators: readonly AffineBasePoint[];
  span: Echelon<number> = { rows: [], pivots: [] };
  /** The span of the torsion alone. */
  readonly torsionSpan: Echelon<number>;
  /** The points whose classes are a basis of the span. */
  readonly #basis: { point: AffineBasePoint; coordinates: number[] }[] = [];

  /** The field F_p. */
  readonly field: SmallField;

  constructor(readonly selmer: Locating, ctx: Context) {
    this.field = new SmallField(selmer.torsion.p);
    this.torsionGenerators = this.#primaryTorsion(ctx);
    for (const T of this.torsionGenerators) this.#extend(T, this.#classOf(T, ctx));
    this.torsionSpan = this.span;
  }

  /** Starts from a basis of E(K)[p], and divides by p any combination with a trivial class, until there is none. */
  #primaryTorsion(ctx: Context): AffineBasePoint[] {
    const { model, rationalPoints: [first, ...others] } = this.selmer.torsion;
    if (!first) return [];
    const second = others.filter(([x]) => !equal(model.base.field, x, first[0])).slice(0, 1);
    // The quotient of a combination can replace any of its terms, and the group that they generate grows.
    let generators = [first, ...second];
    while (true) {
      const [relation] = kernel(this.field, generators.map((T) => this.#classOf(T, ctx)));
      if (!relation) return generators;
      const [divided] = model.divide(model.combine(relation, generators), this.field.p, ctx);
      check(divided, "a point with a trivial class is divisible");
      generators = [...generators.toSpliced(relation.findLastIndex((c) => c !== 0), 1), divided];
    }
  }

  /** Those of a curve over Q, as rational points. */
  get rationalPoints(): AffinePoint[] {
    return this.independent.map(asRationalPoint);
  }

  #classOf(point: BasePoint, ctx: Context): number[] {
    const coordinates = this.selmer.coordinates(this.selmer.torsion.pointClass(point), ctx);
    check(coordinates, "the class of a rational point is in the Selmer group");
    return coordinates;
  }

  #extend(point: AffineBasePoint, coordinates: number[]): void {
    this.span = echelon(this.field, [...this.span.rows, coordinates]);
    this.#basis.push({ point, coordinates });
  }

  /** Whether the points span the whole Selmer group. */
  get isWhole(): boolean {
    return this.span.rows.length === this.selmer.dimension;
  }

  /** Whether the class with these coordinates is known to come from a point. */
  contains(coordinates: readonly number[]): boolean {
    return reduceBy(this.field, this.span, coordinates).every((c) => c === 0);
  }

  /** A point with a class that is in the span. */
  pointOfClass(coordinates: readonly number[]): BasePoint {
    const weights = solve(this.field, this.#basis.map((known) => known.coordinates), coordinates)!;
    return this.selmer.torsion.model.combine(
      weights.map((c) => centredSmall(c, this.field.p)),
      this.#basis.map(({ point }) => point),
    );
  }

  /** Records a point, and returns the coordinates of its class. */
  add(point: BasePoint, ctx: Context): number[] {
    const coordinates = this.#classOf(point, ctx);
    if (point && !this.contains(coordinates)) {
      this.#extend(point, coordinates);
      this.independent.push(point);
    }
    return coordinates;
  }

  /** The same for a point over Q. */
  addRational(point: RationalPoint, ctx: Context): number[] {
    return this.add(asBasePoint(point), ctx);
  }

  /** Adds the points that a search on the curve finds, up to `bound`. */
  searchCurve(bound: number, ctx: Context): void {
    for (const point of searchCurve(this.selmer.torsion.model, bound, ctx)) {
      if (this.isWhole) return;
      // For odd p a point of order 2 has the trivial class.
      if (this.field.p !== 2 && point && this.selmer.torsion.base.field.isZero(point[1])) continue;
      this.add(point, ctx);
    }
  }
}
