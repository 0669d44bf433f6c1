// From the points of a curve to the solutions of the equation that was asked.
import { log2, maxAbs } from "../arith/integer.ts";
import { cartesian } from "../arith/list.ts";
import { QQ, type Rational } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type Equation, normalisePoint, solutionAt } from "../cubic/equation.ts";
import { type Cubic, rationalImage } from "../cubic/invariants.ts";
import type { JacobianMaps } from "../cubic/jacobian_maps.ts";
import { minimise } from "../cubic/minimise.ts";
import { reduce } from "../cubic/reduce.ts";
import { searchPoints } from "../cubic/search.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { type AffinePoint, combinePoints, isSamePoint, type RationalPoint } from "../curve/rational_points.ts";
import { rationalTorsion } from "../curve/torsion_subgroup.ts";
import type { Torsor } from "../descent/torsor.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo } from "../linear/matrix.ts";

/** The cubic of an equation is searched directly up to this height. */
const DIRECT_BOUND = 400;

/** Before that it is searched up to this height as it stands, which needs nothing to be factored. */
const AS_GIVEN_BOUND = 20;

/** These searches stop after this many points. Their differences give the rest. */
const DIRECT_POINTS = 24;

/** Besides those from torsion and one for each generator, at most this many solutions are listed. */
const MOST_LISTED = 12;

/** Those that are listed have at most this many times the digits of the smallest of them, or else few digits. */
const HEIGHT_SPREAD = 2;
const SMALL_BITS = 24;

/** Only this many generators are combined, because the combinations grow exponentially. */
const MOST_GENERATORS = 4;

/** The height of a point of the plane, in bits. */
function heightBits(point: Vector): number {
  return log2(maxAbs(point));
}

function smallestFirst(points: readonly Vector[]): Vector[] {
  return points.map(normalisePoint).sort((P, Q) => heightBits(P) - heightBits(Q));
}

/** The very small points of a cubic, smallest first. */
export function obviousPoints(cubic: Cubic, ctx: Context): Vector[] {
  return smallestFirst(searchPoints(cubic, AS_GIVEN_BOUND, ctx).take(DIRECT_POINTS).toArray());
}

/** The points of a cubic that a short search on its minimised and reduced model finds, smallest first. */
export function searchGivenCubic(torsor: Torsor, ctx: Context): Vector[] {
  const { cubic, change } = reduce(minimise(torsor.cubic, ctx, torsor.badPrimes(ctx)), ctx);
  const found = searchPoints(cubic, DIRECT_BOUND, ctx).take(DIRECT_POINTS);
  return smallestFirst([...found].map((point) => applyTo(ZZ, change, point)));
}

/** Solutions of an equation. */
export interface Solutions {
  /** Those from torsion, the smallest others, and one that each generator gives. They are in order of height. */
  readonly listed: readonly (readonly Rational[])[];
  /** Those of them that the covering map takes to torsion points. */
  readonly fromTorsion: readonly (readonly Rational[])[];
  /** Whether a point of infinite order shows that there are infinitely many. If not, these are all from torsion. */
  readonly areInfinite: boolean;
}

/** The solutions among some points of the cubic, without repetition and in order of height. */
function solutionsAmong(equation: Equation, points: readonly Vector[]): Vector[] {
  const distinct = new Map(points.map(normalisePoint).map((point) => [point.join(), point]));
  const solutions = [...distinct.values()].filter((point) => solutionAt(equation, point));
  const inOrder = (P: Vector, Q: Vector): number => {
    const [first, second] = [P, Q].map((point) => solutionAt(equation, point)!);
    return Number(QQ.sub(first[0], second[0]).num || QQ.sub(first[1], second[1]).num);
  };
  return solutions.sort((P, Q) => heightBits(P) - heightBits(Q) || inOrder(P, Q));
}

/**
 * Solutions of an equation, from a base point on its cubic, independent points of the Jacobian, and any
 * further points of the cubic that are at hand.
 */
export function listSolutions(
  equation: Equation,
  curve: MinimalModel,
  maps: JacobianMaps,
  generators: readonly AffinePoint[],
  atHand: readonly Vector[],
  ctx: Context,
): Solutions {
  const torsion = rationalTorsion(curve, ctx);
  const isFromTorsion = (point: Vector): boolean => {
    const image = rationalImage(maps.cubic, maps.scale, point);
    return torsion.some((T) => isSamePoint(T, image));
  };
  const translates = (P: RationalPoint): Vector[] => {
    ctx.poll();
    return torsion.map((T) => maps.fromJacobian(combinePoints(curve, [1, 1], [P, T])));
  };
  const smallestFrom = (generator: AffinePoint): Vector => {
    // Only finitely many points are excluded, so this ends.
    for (let n = 1;; n++) {
      const points = [n, -n].flatMap((k) => translates(combinePoints(curve, [k], [generator])));
      const found = solutionsAmong(equation, points).find((point) => !isFromTorsion(point));
      if (found) return found;
    }
  };
  const ofGenerators = generators.map(smallestFrom);
  const combined = generators.slice(0, MOST_GENERATORS);
  const sums = [...cartesian(combined.map(() => [-1, 0, 1]))].map((signs) => combinePoints(curve, signs, combined));
  const found = solutionsAmong(equation, [...atHand, ...sums.flatMap(translates), ...ofGenerators]);
  const fromTorsion = found.filter(isFromTorsion);
  const others = found.filter((point) => !fromTorsion.includes(point));
  const isSmall = (point: Vector): boolean =>
    heightBits(point) <= Math.max(SMALL_BITS, HEIGHT_SPREAD * heightBits(others[0]));
  const listed = solutionsAmong(equation, [
    ...fromTorsion,
    ...others.filter(isSmall).slice(0, MOST_LISTED),
    ...ofGenerators,
  ]);
  const asSolutions = (points: readonly Vector[]): Rational[][] => points.map((point) => solutionAt(equation, point)!);
  return { listed: asSolutions(listed), fromTorsion: asSolutions(fromTorsion), areInfinite: others.length > 0 };
}
