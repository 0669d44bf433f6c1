// All the points of a subgroup of E(Q) whose x lies in an arithmetic progression. docs/integral.md has the proof.
import { lcm } from "../arith/integer.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import type { Context } from "../context.ts";
import { type AffineBasePoint, asRationalPoint, type BasePoint, type Curve } from "../curve/curve.ts";
import { rationalTorsion, torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { EMPTY_TAIL, logVolume, pointsWith } from "../linear/ellipsoid.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { IntegralBounds } from "./bounds.ts";
import { type Progression, wantedAbscissas } from "./combinations.ts";
import { type Region, Shells } from "./shells.ts";

/** A ball with more combinations than these is preceded by one with the share below, so that small points come first. */
const MOST_AT_FIRST = 10000;
const SMALLER_SHARE = 1 / 10;

/** The combinations of no points. */
const ORIGIN: Region = { basis: [], ellipsoid: { weights: [], shears: [] } };

/** Growing heights, of which the last is that of the core. */
function ballHeights(shells: Shells, rank: number): number[] {
  const heights = [shells.coreHeight];
  while (heights[0] > 1 && logVolume(shells.ball(BigInt(heights[0])).ellipsoid) > Math.log(MOST_AT_FIRST)) {
    heights.unshift(Math.max(1, Math.floor(heights[0] * SMALLER_SHARE ** (2 / rank))));
  }
  return heights;
}

/**
 * The x on the short model, in a progression, of the combinations of the torsion and some reduced independent points.
 * Some come more than once. If this ends, there are no others.
 */
export function* integralAbscissas(
  curve: Curve,
  points: readonly AffineBasePoint[],
  progression: Progression,
  ctx: Context,
): Generator<Rational> {
  const [A] = curve.rational.short(QQ);
  const common = {
    ...progression,
    A,
    points: points.map(asRationalPoint),
    torsion: rationalTorsion(curve.rational, ctx),
  };
  const within = ({ basis, ellipsoid }: Region, height: number): Generator<Rational> =>
    wantedAbscissas(
      { ...common, basis: mapMatrix(basis, Number), ellipsoid },
      `integral points of height up to ${height}`,
      ctx,
    );
  if (points.length === 0) return yield* within(ORIGIN, 0);

  const onMinimalModel = QQ.sub(progression.shift, rational(curve.b2[0], 12n));
  const bounds = new IntegralBounds(curve, points, lcm(progression.slope.den, onMinimalModel.den), ctx);
  const shells = new Shells(bounds);
  for (const height of ballHeights(shells, points.length)) yield* within(shells.ball(BigInt(height)), height);
  const cuts = shells.cuts(shells.reducedBound(bounds.firstBound(), ctx));
  for (let i = 1; i < cuts.length; i++) yield* within(shells.between(cuts[i - 1], BigInt(cuts[i]), ctx), cuts[i]);
}

/** About this many combinations count as small, unless they would have a height above the second number. */
const SMALL_COUNT = 500;
const SMALL_HEIGHT = 100;

/** The smallest combinations of the torsion and some reduced independent points, of which there must be one. */
export function* smallCombinations(
  curve: Curve,
  points: readonly AffineBasePoint[],
  ctx: Context,
): Generator<BasePoint> {
  const shells = new Shells(new IntegralBounds(curve, points, 1n, ctx));
  const logRatio = Math.log(SMALL_COUNT) - logVolume(shells.ball(1n).ellipsoid);
  const height = Math.min(Math.ceil(Math.exp(2 * logRatio / points.length)), SMALL_HEIGHT);
  for (const coefficients of pointsWith(shells.ball(BigInt(height)).ellipsoid, EMPTY_TAIL)) {
    const P = curve.combine(coefficients, points, ctx);
    for (const T of torsionSubgroup(curve, ctx).points) {
      for (const sign of [1, -1]) yield curve.combine([sign, 1], [P, T], ctx);
    }
  }
}
