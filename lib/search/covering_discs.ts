// The expansions of a covering z^3 = u(P) in its residue discs at a place of good reduction. The work is in the
// integers of F modulo p^k, so the place need not split.
import { powMod } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { powers, sum, ZZ } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { CoveringEquations } from "../covering/covering_equations.ts";
import type { FlexOrder } from "../covering/flex_order.ts";
import { expansionAt, newtonStep } from "../cubic/expansion.ts";
import { evaluateForm } from "../cubic/form.ts";
import { type BaseCubic, type Cubic, integerHessian } from "../cubic/invariants.ts";
import { pointsMod } from "../cubic/points_mod.ts";
import type { Order } from "../field/order.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, solve } from "../linear/matrix.ts";
import type { DiscPlace } from "./disc_place.ts";

/** A power series with coefficients in F. */
type Series = readonly Vector[];

/** The cube root, with constant term 1, of a series with constant term 1. */
function unitCubeRoot(order: Order, w: Series, ring: PadicRing): Series {
  const third = ring.inv(3n);
  const reduce = (x: Vector): Vector => x.map((c) => c % ring.size);
  const root = [order.one];
  const square = [order.one];
  for (let n = 1; n < w.length; n++) {
    // The terms of degree n in the square and the cube that do not involve the new coefficient.
    const inner = (other: Series): Vector =>
      sum<Vector>(order, tabulate(n - 1, (i) => order.mul(root[i + 1], other[n - 1 - i])));
    const inSquare = inner(root);
    const next = reduce(order.sub(w[n], order.add(inSquare, inner(square))).map((c) => c * third));
    root.push(next);
    square.push(reduce(order.add(inSquare, order.add(next, next))));
  }
  return root;
}

/** The point itself; or if it is a flex modulo p, the flex over Z_p, at which the tangent vanishes to order three. */
function centreOf(cubic: Cubic, point: Vector, ring: PadicRing): Vector {
  const H = integerHessian(cubic);
  if (evaluateForm(ZZ, H, point) % ring.p !== 0n) return point;
  return ring.ladder.reduce((flex) => newtonStep([cubic, H], flex, point.indexOf(1n), ring), point);
}

/** The idempotent of F modulo p^k at the prime, if any, where an element vanishes; and otherwise 0. */
function vanishingPart(flexes: FlexOrder, a: Vector, { place, ring }: DiscPlace, ctx: Context): Vector {
  const parts = flexes.localRoots(place, ring.precision, ctx).flatMap((extractors, j) =>
    extractors.filter(({ prime }) => prime.contains(flexes.component(j, a))).map((at) =>
      flexes.include(j, at.idempotent)
    )
  );
  return sum<Vector>(flexes.order, parts);
}

/** Representatives of F_p* modulo cubes. */
function scalarsModCubes(p: bigint): bigint[] {
  if (p % 3n === 2n) return [1n];
  const nonCube = primesFrom(2).map(BigInt).find((g) => powMod(g, p / 3n, p) !== 1n)!;
  return [1n, nonCube, nonCube * nonCube];
}

/** The value of a series at s = p. */
function atPrime(series: Series, p: bigint): Vector {
  return combineIntegers(powers(ZZ, p, series.length), series);
}

/** The expansions of z in the discs above one point of the cubic modulo p. */
function discsAbove(covering: CoveringEquations, cubic: Cubic, point: Vector, at: DiscPlace, ctx: Context): Series[] {
  const { ring } = at;
  const { flexes } = covering;
  const { order } = flexes;
  const { p, precision: terms } = ring;
  const mul = (a: Vector, b: Vector): Vector => order.mul(a, b).map((c) => ring.from(c));
  const onCubic = expansionAt(cubic, centreOf(cubic, point, ring), ring, terms + 3);
  const u = onCubic.map((coefficient) => combineIntegers(coefficient, covering.tangent).map((c) => ring.from(c)));

  // At a flex, one component of u is s^3 times a unit. There the root is taken of u / s^3, and multiplied by s.
  const flexPart = vanishingPart(flexes, u[0], at, ctx);
  const mixed = (plain: Vector, shifted: Vector): Vector => order.add(plain, mul(flexPart, order.sub(shifted, plain)));
  const unit = tabulate(terms, (n) => mixed(u[n], u[n + 3]));
  const starts = scalarsModCubes(p).flatMap((scalar) =>
    flexes.cubeRoots(unit[0].map((c) => c * scalar), at.place, terms, ctx).map((root) => ({ scalar, root })).toArray()
  );
  if (starts.length === 0) return [];

  // Above the other places the series do not count, and 1 stands in for their constant term.
  const invertible = order.add(order.one, mul(flexes.scalar(at.idempotent), order.sub(unit[0], order.one)));
  const inverse = solve(
    ring,
    mapMatrix(order.matrix(invertible), (c) => ring.from(c)),
    order.one.map((c) => ring.from(c)),
  )!;
  const root = unitCubeRoot(order, unit.map((c) => mul(c, inverse)), ring);
  const shape = root.map((c, n) => mixed(c, root[n - 1] ?? order.zero));
  // The component is told at s = p, where no coordinate of z vanishes.
  const nearby = atPrime(onCubic, p);
  const shapeNearby = atPrime(shape, p);
  const own = starts.filter(({ scalar, root }) =>
    covering.contains(at.lift(nearby.map((c) => c * scalar)), mul(root, shapeNearby), at.idempotent, ring.size)
  );
  return own.map(({ root }) => shape.map((c) => mul(root, c)));
}

/**
 * For each point of a covering modulo a place, the first coefficients of z in its disc, as many as the ring has digits.
 */
export function coveringDiscs(covering: CoveringEquations, form: BaseCubic, at: DiscPlace, ctx: Context): Series[] {
  const cubic = form.map((c) => at.image(c));
  return pointsMod(cubic, at.ring.p).flatMap((point) => {
    ctx.poll();
    return discsAbove(covering, cubic, point, at, ctx);
  });
}
