// What a 2-descent shows about the quartic of an equation that was given.
import { F2 } from "../arith/finite_field.ts";
import { maxAbs } from "../arith/integer.ts";
import type { Rational } from "../arith/rational.ts";
import type { Context } from "../context.ts";
import { type AffineBasePoint, type BasePoint, Curve, isSameBasePoint } from "../curve/curve.ts";
import { isTorsion, torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { asIntegersOfQ } from "../field/base_field.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, solve } from "../linear/matrix.ts";
import type { PairingMatrix } from "../pairing/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import type { TwoDescent } from "../pairing/two_descent.ts";
import { quarticObstructions } from "../quartic/local.ts";
import { QuarticTorsor } from "../quartic/quartic.ts";
import { sieveQuartic } from "../quartic/sieve.ts";
import { type QuarticEquation, quarticOf, solutionsAt } from "./quartic_equation.ts";
import type { Solutions } from "./solutions.ts";

/** The equation is searched for solutions up to this bound. */
const SEARCH_BOUND = 1000;

/** At most this many values of x are listed from that search, and this many for each generator. */
const MOST_LISTED = 6;
const MOST_FOR_A_GENERATOR = 2;

function smallestFirst(points: readonly Vector[]): Vector[] {
  return points.toSorted((P, Q) => Number(maxAbs(P.slice(0, 2)) - maxAbs(Q.slice(0, 2))));
}

/** The place of a quartic in the 2-Selmer group. */
interface Located {
  readonly descent: TwoDescent;
  readonly coordinates: Coordinates;
  /** Its pairing with each element of the basis. */
  readonly row: readonly number[];
}

/** The quartic of an equation, with its small points. Its place in the 2-Selmer group costs more, and can be added. */
export class GivenQuartic {
  readonly torsor: QuarticTorsor;
  /** The places at which it has no point. */
  readonly insolubleAt: readonly bigint[];
  /** Its known points (x, z, y), one for each x / z. The smallest that a search has found come first. */
  readonly points: Vector[] = [];
  located?: Located;
  /** Whether `points` has them all. */
  isComplete = false;

  constructor(
    readonly jacobian: Curve,
    readonly equation: QuarticEquation,
    given: readonly Vector[],
    ctx: Context,
  ) {
    [this.torsor] = QuarticTorsor.allOf(jacobian, asIntegersOfQ(quarticOf(equation)), ctx);
    const found = sieveQuartic(this.torsor, SEARCH_BOUND, ctx).map((point) => point.flat()).toArray();
    this.#add([...smallestFirst(found).slice(0, MOST_LISTED), ...given]);
    this.insolubleAt = this.points.length > 0 ? [] : quarticObstructions(this.torsor, ctx);
  }

  #add(points: readonly Vector[]): void {
    for (const point of points) {
      const [x, z] = point;
      if (this.points.every(([u, w]) => u * z !== x * w)) this.points.push(point);
    }
  }

  #above(P: BasePoint, ctx: Context): Vector[] {
    return this.torsor.preimages(P, ctx).map((point) => point.flat());
  }

  #imageOf([x, z]: Vector, ctx: Context): BasePoint {
    return this.torsor.image([[x], [z]], ctx);
  }

  /** Finds its class and its row of the pairing, if it is everywhere locally soluble. */
  locate(descent: TwoDescent, { entries }: PairingMatrix, ctx: Context): void {
    const found = descent.classOf(this.torsor, ctx);
    if ("insoluble" in found) return;
    const { coordinates } = found;
    this.located = { descent, coordinates, row: entries.length === 0 ? [] : combine(F2, coordinates, entries) };
  }

  /**
   * Finds points of it from independent points of the Jacobian and a bound for the rank. At rank 0 it finds them all.
   */
  lift(generators: readonly AffineBasePoint[], rankBound: number, ctx: Context): void {
    if (this.insolubleAt.length > 0) return;
    for (const T of torsionSubgroup(this.jacobian, ctx).points) this.#add(this.#above(T, ctx));
    this.isComplete = rankBound === 0;
    this.#liftClass(generators, ctx);
    for (const generator of this.points.length > 0 ? generators : []) this.#add(this.#translatesBy(generator, ctx));
  }

  /** If the generators and the torsion give its class, it has points above their combinations with that class. */
  #liftClass(generators: readonly AffineBasePoint[], ctx: Context): void {
    if (!this.located || this.points.length > 0) return;
    const { descent, coordinates } = this.located;
    const all = [...torsionSubgroup(this.jacobian, ctx).generators, ...generators];
    if (all.length === 0) return;
    const classes = all.map((P) => descent.points(ctx).add(P, ctx));
    const combination = coordinates.length === 0 ? all.map(() => 0) : solve(F2, classes, coordinates);
    if (!combination) return;
    this.#add(this.#above(this.jacobian.combine(combination, all), ctx));
  }

  /** The smallest new solutions that a generator gives. Moving a point by it adds twice the generator to its image. */
  #translatesBy(generator: AffineBasePoint, ctx: Context): Vector[] {
    const { jacobian } = this;
    const start = this.#imageOf(this.points[0], ctx);
    const torsion = torsionSubgroup(jacobian, ctx).points;
    for (let step = 2;; step += 2) {
      const images = [step, -step].flatMap((k) =>
        torsion.map((T) => jacobian.combine([1, k, 2], [start, generator, T]))
      );
      const distinct = images.filter((P, i) => images.findIndex((Q) => isSameBasePoint(P, Q)) === i);
      const found = distinct.filter((P) => !isTorsion(jacobian, P, ctx)).flatMap((P) => this.#above(P, ctx));
      const solutions = found.filter((point) => solutionsAt(this.equation, point).length > 0);
      if (solutions.length > 0) return smallestFirst(solutions).slice(0, MOST_FOR_A_GENERATOR);
    }
  }

  /** The solutions that come from moving its first point by a point of the Jacobian, with their mirror images. */
  solutionsMovedBy(P: BasePoint, ctx: Context): Rational[][] {
    if (this.points.length === 0) return [];
    const image = this.jacobian.combine([1, 2], [this.#imageOf(this.points[0], ctx), P], ctx);
    return this.#above(image, ctx).flatMap((point) => solutionsAt(this.equation, point));
  }

  /** The images of its points on the Jacobian. */
  images(ctx: Context): BasePoint[] {
    return this.points.map((point) => this.#imageOf(point, ctx));
  }

  /** After `lift`: whether it has a rational point, or null if that is not decided. */
  hasPoint(rankBound: number, ctx: Context): boolean | null {
    if (this.points.length > 0) return true;
    if (this.insolubleAt.length > 0 || this.isComplete) return false;
    if (!this.located) return null;
    const { descent, coordinates, row } = this.located;
    if (row.includes(1)) return false;
    const known = descent.points(ctx);
    if (known.contains(coordinates)) return true;
    // As many independent classes as the rank allows are, with the torsion, all of E(Q) / 2 E(Q).
    return known.independent.length === rankBound ? false : null;
  }

  /** The solutions that its points give, in order of height, and those of them that come from torsion. */
  solutions(ctx: Context): Solutions {
    const { equation } = this;
    const isFromTorsion = (point: Vector): boolean => isTorsion(this.jacobian, this.#imageOf(point, ctx), ctx);
    const solutionsOf = (points: readonly Vector[]): Rational[][] =>
      smallestFirst(points).flatMap((point) => solutionsAt(equation, point));
    const fromTorsion = this.points.filter(isFromTorsion);
    return {
      listed: solutionsOf(this.points),
      fromTorsion: solutionsOf(fromTorsion),
      areInfinite: fromTorsion.length < this.points.length,
    };
  }
}
