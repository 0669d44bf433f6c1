// The leading term of the L-function at s = 1, and what the formula of Birch and Swinnerton-Dyer makes of it.
import { product } from "../arith/integer.ts";
import { rational } from "../arith/rational.ts";
import { exactBall, midpointOf, type RealBall, RealBalls, signOf } from "../arith/real_ball.ts";
import { RealNumber } from "../arith/real_number.ts";
import { divide } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { Curve } from "../curve/curve.ts";
import { torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { check } from "../errors.ts";
import { lSeriesOf } from "./l_series.ts";
import { realVolume } from "./periods.ts";

/** The precision that is enough to find the order of vanishing, nearly always. */
export const ROUGH_BITS = 20;

/** A coefficient is taken for 0 only if it would make the regulator times Sha smaller than 2 to the minus this. */
const VANISHING_BITS = 10;

/** A leading coefficient is found to at least this many bits of its own. */
const LEAST_OWN_BITS = 12;

/** The precision of the quotients here. */
const QUOTIENT_BITS = 64;

/** The first Taylor coefficient that is proved not to vanish. */
export interface LeadingTerm {
  /** Its order. The analytic rank is at most this, and is proved to be this if it is 0 or 1. */
  readonly rank: number;
  /** Its value, if those before it do vanish. */
  readonly coefficient: RealBall;
  /** What the conjecture then predicts. */
  readonly regulatorTimesSha: RealBall;
}

/** The real volume times the Tamagawa numbers, over the square of the order of the torsion. */
export function bsdFactor(curve: Curve): RealNumber {
  const model = curve.rational;
  return new RealNumber((R, _, ctx) => {
    const tamagawa = product(model.badPrimes(ctx).map((p) => BigInt(model.localData(p, ctx).tamagawa)));
    const torsion = BigInt(torsionSubgroup(curve, ctx).points.length);
    return R.mul(realVolume(R, model, ctx), R.fromRational(rational(tamagawa, torsion ** 2n)));
  });
}

/** The leading term, from sums with an error of about 2^-bits, or less where that is too coarse. */
export function leadingTerm(curve: Curve, firstBits: number, ctx: Context): LeadingTerm {
  const series = lSeriesOf(curve.rational, ctx);
  const R = new RealBalls(QUOTIENT_BITS);
  const factor = bsdFactor(curve).within(QUOTIENT_BITS, ctx);
  const log2Negligible = R.lowerLog2(factor) - VANISHING_BITS;
  let bits = firstBits;
  let rank = series.sign(bits, ctx) === 1 ? 0 : 1;
  while (true) {
    const coefficient = series.taylor(rank, bits, ctx).completed[rank];
    const isSharp = (coefficient.radius << BigInt(LEAST_OWN_BITS)) ** 2n < coefficient.mid ** 2n;
    if (isSharp) {
      check(signOf(coefficient) === 1, "the leading coefficient of the L-function is positive");
      return { rank, coefficient, regulatorTimesSha: divide(R, coefficient, factor) };
    }
    if (!signOf(coefficient) && R.upperLog2(coefficient) <= log2Negligible) rank += 2;
    else bits = Math.max(bits + LEAST_OWN_BITS, signOf(coefficient) ? 0 : 2 - log2Negligible);
  }
}

/** The order of Sha that a leading term predicts from the regulator of a basis. It must come out as a square. */
export function analyticSha(
  { regulatorTimesSha }: LeadingTerm,
  regulator: RealNumber,
  ctx: Context,
): number | undefined {
  const R = new RealBalls(QUOTIENT_BITS);
  const root = R.sqrt(divide(R, regulatorTimesSha, regulator.within(QUOTIENT_BITS, ctx)));
  const nearest = Math.round(midpointOf(root));
  const gap = R.sub(root, exactBall(BigInt(nearest)));
  check(!signOf(gap), "the analytic order of Sha is the square of an integer");
  return R.upperLog2(gap) < 0 ? nearest ** 2 : undefined;
}
