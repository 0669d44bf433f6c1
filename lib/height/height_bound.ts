// A proved lower bound for the heights of the points of infinite order, and from it a bound for an index.
// docs/mathematics.md derives it.
import { LimitError } from "../errors.ts";
import type { Context } from "../context.ts";
import { abs, gcd, lcm, valuation } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { primesUpTo } from "../arith/small.ts";
import { ballBits } from "../linear/ball.ts";
import { goodPrimes, pointCount } from "../curve/counting.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { LocalData } from "../curve/tate.ts";
import { logOf } from "./height.ts";

/** Twice the sum of log 2 and the tails of the q-expansion of Neron's function, for |q| <= exp(-pi sqrt 3). */
const REAL_LOSS = 1.53;

/** On the fundamental domain, 1 / |q| is within this of |j|. */
const J_GAP = 2079n;

/** Reduction modulo the primes up to here is used. */
const LARGEST_PRIME = 200;

/** Every multiplier up to here is tried, and as many multiples of the exponent of the components. */
const MULTIPLIERS = 400;

/** This share is added to a bound on an index, which covers all rounding errors many times over. */
const SAFETY = 1e-6;

/** What a non-identity component of an additive fibre takes from a height, as a multiple of log p. */
const ADDITIVE_LOSS: Readonly<Record<string, number>> = { "III": 1 / 2, "IV": 2 / 3, "IV*": 4 / 3, "III*": 3 / 2 };

/** The r-th powers of Hermite's constants, from r = 0. */
const HERMITE_POWERS = [1, 1, 4 / 3, 2, 4, 8, 64 / 3, 64, 256];

/** The most that the prime p can take from the height of a multiple k P, as a multiple of log p. */
function worstLoss({ kodaira, tamagawa }: LocalData, k: bigint): number {
  if (k % BigInt(tamagawa) === 0n) return 0;
  const n = parseInt(kodaira.slice(1));
  if (Number.isNaN(n)) return ADDITIVE_LOSS[kodaira];
  if (kodaira.endsWith("*")) return 1 + n / 4;
  // The multiples of k among the components are multiples of this step. The one nearest the middle loses most.
  const step = n / tamagawa * Number(gcd(k, BigInt(tamagawa)));
  const component = step * Math.floor(n / step / 2);
  return component * (n - component) / n;
}

/** A positive number below the canonical height of every rational point of infinite order. */
export function heightLowerBound(curve: MinimalModel, ctx: Context): number {
  const logDiscriminant = logOf(curve.discriminant);
  const logInverseQ = logOf(abs(curve.c4) ** 3n + J_GAP * abs(curve.discriminant)) - logDiscriminant;
  const atInfinity = logDiscriminant / 6 - logInverseQ / 12 - REAL_LOSS;
  const fibres = curve.badPrimes(ctx).map((p) => ({ p, data: curve.localData(p, ctx) }));
  const exponent = fibres.reduce((m, { data }) => lcm(m, BigInt(data.tamagawa)), 1n);
  const reductions = goodPrimes(curve, 2).take(primesUpTo(LARGEST_PRIME).length)
    .map((p) => ({ p: BigInt(p), count: BigInt(pointCount(curve, p, ctx)) })).toArray();

  /** If the number of points modulo p divides k, then p^2 divides the denominator of x(kP), and more with each p in k. */
  const boundFrom = (k: bigint): number => {
    const gains = reductions.map(({ p, count }) => k % count === 0n ? 2 * (1 + valuation(k / count, p)) * logOf(p) : 0);
    const losses = fibres.map(({ p, data }) => -worstLoss(data, k) * logOf(p));
    return [...gains, ...losses].reduce((a, b) => a + b, atInfinity) / Number(k) ** 2;
  };
  const multipliers = tabulate(MULTIPLIERS, (i) => BigInt(i + 1));
  let best = Math.max(...multipliers.flatMap((k) => [boundFrom(k), boundFrom(k * exponent)]));
  // Each further factor p in k gains 2 log p, so this ends.
  const [{ p, count }] = reductions;
  for (let k = exponent * count; !(best > 0); k *= p) {
    if (Number(k) ** 2 === Infinity) throw new LimitError("no lower bound for the heights on this curve was found");
    best = boundFrom(k);
  }
  return best;
}

/**
 * A bound for the r-th power of Hermite's constant. Past the known values it is Blichfeldt's (1914), which is
 * (2 / pi)^r Gamma(2 + r/2)^2. The unit ball has the volume pi^(r/2) / Gamma(1 + r/2).
 */
function hermitePower(r: number): number {
  const ballVolume = 2 ** ballBits(r);
  return HERMITE_POWERS[r] ?? 2 ** r * ((1 + r / 2) / ballVolume) ** 2;
}

/** A bound for the index in its saturation of a lattice of points with a given rank and regulator, by Minkowski. */
export function indexBound(rank: number, regulator: number, leastHeight: number): number {
  return Math.floor(Math.sqrt(regulator * hermitePower(rank) / leastHeight ** rank) * (1 + SAFETY));
}
