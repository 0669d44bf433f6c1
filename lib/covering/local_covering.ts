// The coverings of a cubic at one place: the linear conditions on them, and their points over K_v.
import { F3 } from "../arith/finite_field.ts";
import { valuation } from "../arith/integer.ts";
import { cartesian } from "../arith/list.ts";
import { power, productOf } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { BasePoint } from "../curve/curve.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { combine, echelon, type Matrix, reduceBy } from "../linear/matrix.ts";
import { idempotent } from "../local/completed_order.ts";
import type { EtaleClasses } from "../local/etale_classes.ts";
import { localScalars } from "../local/scalars.ts";
import type { CoveringEquations } from "./covering_equations.ts";
import type { FlexOrder } from "./flex_order.ts";
import { type LocalPoint, type LocalTorsor, TooImprecise } from "./local_torsor.ts";

/** The two sides of the equation of a component must agree to this many digits beyond the valuation of its terms. */
const AGREEING_DIGITS = 3;

/**
 * The classes of u(P) in F tensor K_v modulo cubes, as P runs over the multiples by K_v* of the points of the cubic.
 */
export class LocalValues {
  /** The coefficients of u, on the coordinates over Z of P. */
  readonly #tangentRows: readonly Vector[];
  /** Generators of K_v* modulo cubes, and their classes. */
  readonly #scalars: readonly Vector[];
  readonly #scalarClasses: Matrix<number>;
  /** The class at the base point. */
  readonly start: readonly number[];
  /** What each generator of E(K_v) / 3 adds to the class, and then each generator of K_v*. The map is affine. */
  readonly steps: Matrix<number>;

  /** `tangent` lists the coefficients of u. */
  constructor(
    readonly local: LocalTorsor,
    readonly flexes: FlexOrder,
    readonly classes: EtaleClasses,
    tangent: readonly Vector[],
  ) {
    this.#tangentRows = flexes.overIntegers(tangent);
    this.#scalars = localScalars(local.place, 3);
    this.#scalarClasses = this.#scalars.map((c) => classes.of(flexes.split(flexes.scalar(c))));
    this.start = this.#classAt(local.translate(null));
    const moved = local.generators.map((Q) => this.#classAt(local.translate(Q)));
    this.steps = [...moved.map((c) => combine(F3, [1, 2], [c, this.start])), ...this.#scalarClasses];
  }

  #classAt({ coordinates, precision }: LocalPoint): number[] {
    const value = this.flexes.split(combineIntegers(coordinates, this.#tangentRows));
    if (!this.classes.isDetermined(value, precision)) throw new TooImprecise();
    return this.classes.of(value);
  }

  /** One Q from each class modulo 3 E(K_v) for which u is a cube at a multiple of the base point plus Q. */
  *liftingMoves(): Generator<BasePoint> {
    const { local, start, steps } = this;
    const scalars = echelon(F3, this.#scalarClasses);
    for (const choice of cartesian(local.generators.map(() => [0, 1, 2]))) {
      const moved = combine(F3, [1, ...choice], [start, ...steps.slice(0, choice.length)]);
      if (reduceBy(F3, scalars, moved).every((c) => c === 0)) yield local.combination(choice);
    }
  }

  /** Up to cubes, the multiples of a point at which u is a cube. The point must have some. */
  liftingMultiples(point: LocalPoint): LocalPoint[] {
    const { base } = this.local.torsor;
    const classes = [this.#classAt(point), ...this.#scalarClasses];
    const choices = [...cartesian(this.#scalars.map(() => [0, 1, 2]))];
    const lifting = choices.filter((choice) => combine(F3, [1, ...choice], classes).every((c) => c === 0));
    // A sum of points that nearly cancel is near the cubic, but may be far from the true sum.
    if (lifting.length === 0) throw new TooImprecise();
    return lifting.map((choice) => {
      const scalar = productOf<Vector>(
        base.order,
        this.#scalars.map((c, i) => power<Vector>(base.order, c, choice[i])),
      );
      return {
        coordinates: base.entriesOf(point.coordinates).flatMap((c) => base.order.mul(c, scalar)),
        precision: point.precision,
      };
    });
  }
}

/** Whether a covering has a point above a point of the cubic at which u is a cube. */
function hasPointAbove(
  covering: CoveringEquations,
  place: PrimeIdeal,
  { coordinates: point, precision }: LocalPoint,
  ctx: Context,
): boolean {
  const { flexes } = covering;
  const { p } = place;
  const value = covering.tangentAt(point);
  const deepest = Math.ceil(
    Math.max(...flexes.valuationsAbove(place, value, ctx).flat().map(({ prime, v }) => v / prime.e)),
  );
  // A cube root of a value with this valuation is known to so many digits, and the equation has a further factor den.
  const known = precision - deepest - 1;
  if (known < 2 * deepest + valuation(covering.den, p) + AGREEING_DIGITS) throw new TooImprecise();
  const modulus = p ** BigInt(known);
  const atPlace = idempotent(place, known);
  return flexes.cubeRoots(value, place, precision, ctx).some((z) => {
    ctx.poll();
    return covering.contains(point, z, atPlace, modulus);
  });
}

/** Whether a covering has a point over K_v. `values` are those of its own u. */
export function isSolubleAt(covering: CoveringEquations, values: LocalValues, ctx: Context): boolean {
  const { local } = values;
  const points = values.liftingMoves().flatMap((Q) => values.liftingMultiples(local.translate(Q)));
  return points.some((point) => hasPointAbove(covering, local.place, point, ctx));
}
