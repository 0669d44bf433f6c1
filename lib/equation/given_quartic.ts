// What a 2-descent shows about an equation c y^2 + P(x) y = Q(x) of degree 4 in x.
import { rationalRoots, ZX } from "../arith/factor_rational.ts";
import { F2 } from "../arith/finite_field.ts";
import { maxAbs } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { type Rational, rational } from "../arith/rational.ts";
import type { Context } from "../context.ts";
import { asRationalPoint, Curve } from "../curve/curve.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { type AffinePoint, combinePoints, type RationalPoint } from "../curve/rational_points.ts";
import { rationalTorsion, torsionSubgroup } from "../curve/torsion_subgroup.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, solve } from "../linear/matrix.ts";
import type { PairingMatrix } from "../pairing/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import type { TwoDescent } from "../pairing/two_descent.ts";
import { quarticObstructions } from "../quartic/local.ts";
import { evaluateBinary, type Quartic, quarticImage, quarticPoints, quarticPreimages } from "../quartic/quartic.ts";

/** Such an equation, with integer coefficients. Its polynomials start with the constant term. */
export interface QuarticEquation {
  /** The letters for x and y. */
  readonly letters: readonly [string, string];
  readonly c: bigint;
  readonly P: Polynomial<bigint>;
  readonly Q: Polynomial<bigint>;
}

/** The equation is searched for solutions up to this bound. */
const SEARCH_BOUND = 1000;

/** At most this many values of x are listed. */
const MOST_LISTED = 6;

/** The quartic g for which the equation is (2 c y + P)^2 = g. */
export function quarticOf({ c, P, Q }: QuarticEquation): Quartic {
  const g = ZX.add(ZX.mul(P, P), ZX.scale(Q, 4n * c));
  return tabulate(5, (i) => g[4 - i] ?? 0n);
}

/** Turns a pair [x, y] into the alphabetical order of the letters, or back. */
export function inLetterOrder<T>({ letters: [x, y] }: QuarticEquation, pair: readonly T[]): readonly T[] {
  return x < y ? pair : pair.toReversed();
}

/** The part P(x) of an equation, as a binary quadratic form at (x, z). */
function linearPart({ P }: QuarticEquation, x: bigint, z: bigint): bigint {
  return evaluateBinary(tabulate(3, (i) => P[2 - i] ?? 0n), [x, z]);
}

/** The point (x, z, y) of the quartic for a solution [x, y] of an equation, if it is one. */
export function quarticPointOf(equation: QuarticEquation, [x, y]: readonly Rational[]): Vector | undefined {
  const scaled = rational(2n * equation.c * y.num * x.den ** 2n, y.den);
  const root = scaled.num + linearPart(equation, x.num, x.den);
  const isSolution = scaled.den === 1n && root * root === evaluateBinary(quarticOf(equation), [x.num, x.den]);
  return isSolution ? [x.num, x.den, root] : undefined;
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
  readonly quartic: Quartic;
  /** The places at which it has no point. */
  readonly insolubleAt: readonly bigint[];
  /** Its known points (x, z, y), one for each x / z. The smallest that a search has found come first. */
  readonly points: Vector[] = [];
  located?: Located;
  /** Whether `points` has all that are not at infinity. */
  isComplete = false;

  constructor(
    readonly jacobian: MinimalModel,
    readonly equation: QuarticEquation,
    given: readonly Vector[],
    ctx: Context,
  ) {
    this.quartic = quarticOf(equation);
    const found = [...quarticPoints(this.quartic, SEARCH_BOUND, ctx)];
    const smallest = found.sort((P, Q) => Number(maxAbs(P.slice(0, 2)) - maxAbs(Q.slice(0, 2)))).slice(0, MOST_LISTED);
    this.#add([...smallest, ...given]);
    this.insolubleAt = this.points.length > 0 ? [] : quarticObstructions(this.quartic, jacobian, ctx);
  }

  #add(points: readonly Vector[]): void {
    for (const point of points) {
      const [x, z] = point;
      if (this.points.every(([u, w]) => u * z !== x * w)) this.points.push(point);
    }
  }

  /** Finds its class and its row of the pairing, if it is everywhere locally soluble. */
  locate(descent: TwoDescent, { entries }: PairingMatrix, ctx: Context): void {
    const found = descent.classOf(this.quartic, ctx);
    if ("insoluble" in found) return;
    const { coordinates } = found;
    this.located = { descent, coordinates, row: entries.length === 0 ? [] : combine(F2, coordinates, entries) };
  }

  /** Finds points of it from independent points of the Jacobian and a bound for the rank. At rank 0 it finds them all. */
  lift(generators: readonly AffinePoint[], rankBound: number, ctx: Context): void {
    if (rankBound === 0) this.#liftTorsion(ctx);
    else this.#liftClass(generators, ctx);
  }

  /** At rank 0 each point lies above a torsion point. Those above the origin are the roots of the quartic. */
  #liftTorsion(ctx: Context): void {
    const roots = rationalRoots(ZX.trim(this.quartic.toReversed()), ctx);
    this.#add(roots.map(({ num, den }) => [num, den, 0n]));
    for (const T of rationalTorsion(this.jacobian, ctx)) {
      if (T) this.#add(quarticPreimages(this.quartic, this.jacobian, T, ctx));
    }
    this.isComplete = true;
  }

  /** If the generators and the torsion give its class, it has points above their combinations with that class. */
  #liftClass(generators: readonly AffinePoint[], ctx: Context): void {
    if (!this.located || this.solutions.length > 0) return;
    const { descent, coordinates } = this.located;
    const all = [...torsionSubgroup(Curve.of(this.jacobian), ctx).generators.map(asRationalPoint), ...generators];
    if (all.length === 0) return;
    const classes = all.map((P) => descent.points(ctx).addRational(P, ctx));
    const combination = coordinates.length === 0 ? all.map(() => 0) : solve(F2, classes, coordinates);
    if (!combination) return;
    // Adding twice a point keeps the class.
    for (const step of [0, -2, 2]) {
      const P = combinePoints(this.jacobian, combination.with(-1, combination.at(-1)! + step), all);
      if (P) this.#add(quarticPreimages(this.quartic, this.jacobian, P, ctx));
    }
  }

  /** The images of its points on the Jacobian. */
  get images(): RationalPoint[] {
    return this.points.map((point) => quarticImage(this.quartic, this.jacobian, point));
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

  /** The solutions [x, y] of the equation that its points give. */
  get solutions(): Rational[][] {
    const { c } = this.equation;
    return this.points.filter(([, z]) => z !== 0n).flatMap(([x, z, root]) => {
      const linear = linearPart(this.equation, x, z);
      return [...new Set([root, -root])].map((y) => [rational(x, z), rational(y - linear, 2n * c * z * z)]);
    });
  }
}
