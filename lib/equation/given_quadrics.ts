// Two quadratic equations as they were asked, and their solutions from the points of the Jacobian.

import { cartesian } from "../arith/list.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import type { Context } from "../context.ts";
import type { AffineBasePoint, BasePoint } from "../curve/curve.ts";
import { isTorsion, torsionSubgroup } from "../curve/torsion_subgroup.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { distinctPoints, type QuadricPair } from "./quadric_pair.ts";
import type { Solutions } from "./solutions.ts";

/** The equations are searched directly with this much work, and at most so many of the points found are kept. */
const SEARCH_WORK = 20000;
const MOST_KEPT = 8;

/** The classes of E(Q) / 4 are gone through only if E(Q) / 2 has at most this dimension. */
const MAX_DIMENSION = 10;

/** Two equations of degree 2. */
export interface QuadricSystem {
  /** Three letters for affine equations, or four for homogeneous ones, in alphabetical order. */
  readonly variables: readonly string[];
  readonly pair: QuadricPair;
}

/** A system, with what is known of its points. */
export class GivenQuadrics {
  /** The known points of the projective curve. */
  points: readonly Vector[];
  /** The places at which it has no point, once they have been sought. */
  insolubleAt?: readonly bigint[];
  /** Whether the curve is proved to have a point just if one is known. That rests on the rank. */
  isDecided = false;

  constructor(readonly system: QuadricSystem, ctx: Context) {
    this.points = system.pair.search(SEARCH_WORK, ctx).slice(0, MOST_KEPT);
    if (this.points.length > 0) this.insolubleAt = [];
  }

  /** The images of its points on the Jacobian. */
  images(ctx: Context): BasePoint[] {
    return this.points.map((point) => this.system.pair.image(point, ctx));
  }

  /** The solution that a point stands for, unless it is at infinity. */
  #solutionAt(point: Vector): Rational[] | undefined {
    if (this.system.variables.length === 4) return point.map(QQ.from);
    return point[3] === 0n ? undefined : point.slice(0, 3).map((c) => rational(c, point[3]));
  }

  #add(points: readonly Vector[]): void {
    this.points = distinctPoints([...this.points, ...points]);
  }

  /**
   * A point, if one maps into the group that some points generate. Its class is found modulo 2 first, and then modulo
   * 4.
   */
  #pointOver(generators: readonly BasePoint[], ctx: Context): Vector | undefined {
    const { pair } = this.system;
    const { jacobian, torsor } = pair;
    const classes = (): Generator<number[]> => cartesian(generators.map(() => [0, 1]));
    const pointOf = (coefficients: readonly number[]): BasePoint => jacobian.combine(coefficients, generators, ctx);
    const moduloTwo = classes().find((c) => torsor.preimages(pointOf(c), ctx).length > 0);
    if (!moduloTwo) return undefined;
    const [point] = classes().flatMap((c) => pair.preimages(pointOf(moduloTwo.map((r, i) => r - 2 * c[i])), ctx));
    return point;
  }

  /** The smallest solutions that a generator gives. Moving a point by it adds four times the generator to its image. */
  #translatesBy(generator: AffineBasePoint, ctx: Context): Vector[] {
    const { pair } = this.system;
    const { jacobian } = pair;
    const start = pair.image(this.points[0], ctx);
    for (let step = 4;; step += 4) {
      const images = [step, -step].map((k) => jacobian.combine([1, k], [start, generator], ctx));
      const found = images.filter((P) => !isTorsion(jacobian, P, ctx)).flatMap((P) => pair.preimages(P, ctx));
      const solutions = distinctPoints(found).filter((point) => this.#solutionAt(point));
      if (solutions.length > 0) return solutions.slice(0, MOST_KEPT);
    }
  }

  /**
   * Finds points from independent points of the Jacobian, which must be saturated at 2. At rank 0 it finds them all.
   */
  lift(generators: readonly AffineBasePoint[], isRankDecided: boolean, ctx: Context): void {
    if (this.insolubleAt?.length) return;
    const { pair } = this.system;
    const torsion = torsionSubgroup(pair.jacobian, ctx);
    this.#add(torsion.points.flatMap((T) => pair.preimages(T, ctx)));
    const all = [...torsion.generators, ...generators];
    if (this.points.length === 0 && all.length <= MAX_DIMENSION) {
      const point = this.#pointOver(all, ctx);
      this.#add(point ? [point] : []);
      this.isDecided = isRankDecided;
    }
    if (this.points.length === 0) return;
    this.insolubleAt = [];
    this.#add(generators.flatMap((generator) => this.#translatesBy(generator, ctx)));
  }

  /** The solutions that come from moving its first point by a point of the Jacobian. */
  solutionsMovedBy(P: BasePoint, ctx: Context): Rational[][] {
    const { pair } = this.system;
    if (this.points.length === 0) return [];
    const image = pair.jacobian.combine([1, 4], [pair.image(this.points[0], ctx), P], ctx);
    return pair.preimages(image, ctx).map((point) => this.#solutionAt(point)).filter((solution) =>
      solution !== undefined
    );
  }

  /** After `lift`: whether the projective curve has a rational point, or null if that is not decided. */
  get hasPoint(): boolean | null {
    if (this.points.length > 0) return true;
    return this.insolubleAt?.length || this.isDecided ? false : null;
  }

  /** The solutions that its points give, in order of height, and those of them that come from torsion. */
  solutions(ctx: Context): Solutions {
    const { pair } = this.system;
    const fromTorsion = this.points.filter((point) => isTorsion(pair.jacobian, pair.image(point, ctx), ctx));
    const solutionsOf = (points: readonly Vector[]): Rational[][] =>
      points.map((point) => this.#solutionAt(point)).filter((solution) => solution !== undefined);
    return {
      listed: solutionsOf(this.points),
      fromTorsion: solutionsOf(fromTorsion),
      areInfinite: fromTorsion.length < this.points.length,
    };
  }
}
