// The coverings of a cubic at one prime: the linear conditions on them, and their points over Q_p.
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { powMod, product, valuation } from "../arith/integer.ts";
import { cartesian } from "../arith/list.ts";
import { primesFrom } from "../arith/small.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { combine, echelon, type Matrix, reduceBy } from "../linear/matrix.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleClasses } from "../local/etale_classes.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import type { CoveringEquations } from "./covering_equations.ts";
import type { FlexOrder } from "./flex_order.ts";
import { type LocalPoint, type LocalTorsor, TooImprecise } from "./local_torsor.ts";

/** The two sides of the equation of a component must agree to this many digits beyond the valuation of its terms. */
const AGREEING_DIGITS = 3;

/** Generators of Q_p* modulo cubes. */
export function scalarGenerators(p: bigint): bigint[] {
  if (p % 3n === 2n) return [p];
  if (p === 3n) return [p, 2n];
  const nonCube = primesFrom(2).map(BigInt).find((g) => g !== p && powMod(g, p / 3n, p) !== 1n)!;
  return [p, nonCube];
}

/** The classes of u(P) in F tensor Q_p modulo cubes, as P runs over the multiples by Q_p* of the points of the cubic. */
export class LocalValues {
  /** Generators of Q_p* modulo cubes, and their classes. */
  readonly #scalars: readonly bigint[];
  readonly #scalarClasses: Matrix<number>;
  /** The class at the base point. */
  readonly start: readonly number[];
  /** What each generator of E(Q_p) / 3 adds to the class, and then each generator of Q_p*. The map is affine. */
  readonly steps: Matrix<number>;

  /** `tangent` lists the coefficients of u. */
  constructor(
    readonly local: LocalTorsor,
    readonly flexes: FlexOrder,
    readonly classes: EtaleClasses,
    readonly tangent: readonly Vector[],
  ) {
    this.#scalars = scalarGenerators(local.p);
    this.#scalarClasses = this.#scalars.map((c) => classes.of(flexes.split(flexes.order.from(c))));
    this.start = this.#classAt(local.translate(null));
    const moved = local.generators.map((Q) => this.#classAt(local.translate(Q)));
    this.steps = [...moved.map((c) => combine(F3, [1, 2], [c, this.start])), ...this.#scalarClasses];
  }

  #classAt({ coordinates, precision }: LocalPoint): number[] {
    const value = this.flexes.split(combineIntegers(coordinates, this.tangent));
    if (!this.classes.isDetermined(value, precision)) throw new TooImprecise();
    return this.classes.of(value);
  }

  /** One Q from each class modulo 3 E(Q_p) for which u is a cube at a multiple of the base point plus Q. */
  *liftingMoves(): Generator<RationalPoint> {
    const { local, start, steps } = this;
    const scalars = echelon(F3, this.#scalarClasses);
    for (const choice of cartesian(local.generators.map(() => [0, 1, 2]))) {
      const moved = combine(F3, [1, ...choice], [start, ...steps.slice(0, choice.length)]);
      if (reduceBy(F3, scalars, moved).every((c) => c === 0)) yield local.combination(choice);
    }
  }

  /** Up to cubes, the multiples of a point at which u is a cube. The point must have some. */
  liftingMultiples(point: LocalPoint): LocalPoint[] {
    const classes = [this.#classAt(point), ...this.#scalarClasses];
    const choices = [...cartesian(this.#scalars.map(() => [0, 1, 2]))];
    const lifting = choices.filter((choice) => combine(F3, [1, ...choice], classes).every((c) => c === 0));
    // A sum of points that nearly cancel is near the cubic, but may be far from the true sum.
    if (lifting.length === 0) throw new TooImprecise();
    return lifting.map((choice) => {
      const scalar = product(this.#scalars.map((c, i) => c ** BigInt(choice[i])));
      return { coordinates: point.coordinates.map((c) => c * scalar), precision: point.precision };
    });
  }
}

/** The valuations of an element at the primes above p, field by field. */
export function valuationsAbove(
  flexes: FlexOrder,
  p: bigint,
  a: Vector,
  ctx: Context,
): { prime: PrimeIdeal; v: number }[][] {
  return flexes.fields.map((field, j) =>
    field.primesAbove(p, ctx).map((prime) => ({ prime, v: prime.valuation(flexes.component(j, a)) }))
  );
}

/** Whether a covering has a point above a point of the cubic at which u is a cube. */
function hasPointAbove(
  covering: CoveringEquations,
  p: bigint,
  { coordinates: point, precision }: LocalPoint,
  ctx: Context,
): boolean {
  const { flexes } = covering;
  const value = covering.tangentAt(point);
  const deepest = Math.ceil(
    Math.max(...valuationsAbove(flexes, p, value, ctx).flat().map(({ prime, v }) => v / prime.e)),
  );
  // A cube root of a value with this valuation is known to so many digits, and the equation has a further factor den.
  const known = precision - deepest - 1;
  if (known < 2 * deepest + valuation(covering.den, p) + AGREEING_DIGITS) throw new TooImprecise();
  const modulus = p ** BigInt(known);
  return flexes.cubeRoots(value, p, precision, ctx).some((z) => {
    ctx.poll();
    return covering.contains(point, z, modulus);
  });
}

/** Whether a covering has a point over Q_p. `values` are those of its own u. */
export function isSolubleAt(covering: CoveringEquations, values: LocalValues, ctx: Context): boolean {
  const { local } = values;
  const points = values.liftingMoves().flatMap((Q) => values.liftingMultiples(local.translate(Q)));
  return points.some((point) => hasPointAbove(covering, local.p, point, ctx));
}
