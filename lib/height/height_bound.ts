// A proved lower bound for the heights of the points of infinite order, and from it a bound for an index.
// docs/heights.md derives it.
import { logarithm, pi } from "../arith/elementary.ts";
import { abs, integerRoot, log2, product } from "../arith/integer.ts";
import { cached, minimumBy, tabulate, total } from "../arith/list.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { floorOfUpperEnd, midpointOf, type RealBall, RealBalls, signOf, withEnoughBits } from "../arith/real_ball.ts";
import { USUAL_BITS } from "../arith/real_number.ts";
import { divide, power, sum } from "../arith/ring.ts";
import { gcdSmall, primesUpTo } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { countAtPlace } from "../curve/counting.ts";
import type { BasePoint, Curve } from "../curve/curve.ts";
import type { LocalData } from "../curve/tate.ts";
import { torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { LimitError } from "../errors.ts";
import { type Embedding, embeddingsOf } from "../field/embeddings.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { Components } from "./components.ts";
import { lossOfPoint, sumOfLogs } from "./height.ts";

/** Twice Neron's function at an infinite place is at least (1/12) log |q| less this, for |q| <= exp(-pi sqrt 3). */
const INFINITE_LOSS = rational(2n, 3n);

/** On the fundamental domain, 1 / |q| is within this of |j|. */
const J_GAP = 2079n;

/** Reduction modulo the primes up to this norm is used. Those of higher degree are slower to count at. */
const LARGEST_NORM = 100;
const LARGEST_COMPOSITE_NORM = 50;

/** Every multiplier up to here is tried, and as many multiples of the exponent of the components. */
const MULTIPLIERS = 400;

/** The local heights at one prime of the points k P + T, where T runs through a finite group of points. */
class LocalBound {
  readonly norm: bigint;
  readonly logNorm: number;
  readonly p: number;
  /** The fibre, unless the model has good reduction. */
  readonly #fibre?: LocalData;
  readonly components?: Components;
  /** If the prime is small: a number whose multiples of all points lie in the formal group. */
  readonly formalIndex?: number;

  constructor(readonly curve: Curve, readonly place: PrimeIdeal, ctx: Context) {
    this.norm = place.norm;
    this.logNorm = log2(place.norm) * Math.LN2;
    this.p = Number(place.p);
    this.#fibre = place.contains(curve.discriminant) ? curve.localData(place, ctx) : undefined;
    this.components = this.#fibre && new Components(this.#fibre);
    if (place.norm > (place.f === 1 ? LARGEST_NORM : LARGEST_COMPOSITE_NORM) || this.#fibre?.level) return;
    const count = countAtPlace(curve.ainvs, place);
    this.formalIndex = this.components ? this.components.exponent * (count - 1) : count;
  }

  /** How deep in the formal group every k P is known to lie. Each further factor p takes it one step deeper. */
  depth(k: number): number {
    const { formalIndex, p } = this;
    if (formalIndex === undefined || k % formalIndex !== 0) return 0;
    let depth = 1;
    for (let rest = k / formalIndex; rest % p === 0; rest /= p) depth++;
    return depth;
  }

  /** For each k: a bound for the mean loss of the k P + T, as a multiple of the logarithm of the norm. */
  lossesWith(group: readonly BasePoint[], ctx: Context): (k: number) => Rational {
    const { components, curve, place } = this;
    if (!components) return () => QQ.zero;
    const { level } = this.#fibre!;
    // On a model that is not minimal the losses do not tell the components, so each translate may meet any.
    const isUnknown = level > 0 && group.length > 1;
    const image = level > 0 ? [0] : components.imageWith(group.map((T) => lossOfPoint(curve, place, T, ctx)));
    const known = new Map<number, Rational>();
    const lossOf = (k: number): Rational =>
      QQ.add(components.worstMeanLoss(components.multiplesOf(k), image), QQ.from(BigInt(2 * level)));
    return (k) => {
      const common = isUnknown ? 1 : gcdSmall(k, components.exponent);
      return cached(known, common, () => lossOf(common));
    };
  }
}

/** A lower bound for the sum of the local heights of any point at the infinite places. */
function boundAtInfinity(curve: Curve, ctx: Context): RealBall {
  const { field, order, degree } = curve.base;
  const { j } = curve;
  return withEnoughBits(USUAL_BITS, (bits) => {
    const R = new RealBalls(bits);
    const logInverseQ = <T>(place: Embedding<T>): RealBall =>
      logarithm(R, R.add(place.target.abs(place.of(j)), R.from(J_GAP)));
    const { real, complex } = embeddingsOf(field, bits, ctx);
    const fromJ = sum(R, [...real.map(logInverseQ), ...complex.map((place) => R.shift(logInverseQ(place), 1))]);
    const fromDiscriminant = R.shift(logarithm(R, R.from(abs(order.norm(curve.discriminant)))), 1);
    const loss = R.mul(R.from(BigInt(degree)), R.fromRational(INFINITE_LOSS));
    return R.sub(divide(R, R.sub(fromDiscriminant, fromJ), R.from(12n)), loss);
  });
}

function leastCommonMultiple(a: number, b: number): number {
  return a / gcdSmall(a, b) * b;
}

/** The multipliers k to try. Each of the large ones adds a prime at which k P lies in the formal group. */
function multipliersFor(primes: readonly LocalBound[]): number[] {
  const exponent = primes.reduce((m, { components }) => leastCommonMultiple(m, components?.exponent ?? 1), 1);
  const multipliers = tabulate(MULTIPLIERS, (i) => [i + 1, (i + 1) * exponent]).flat();
  const indices = primes.flatMap(({ formalIndex }) => formalIndex ?? []).sort((a, b) => a - b);
  for (let k = exponent, i = 0; i < indices.length && Number.isSafeInteger(k); i++) {
    k = leastCommonMultiple(k, indices[i]);
    multipliers.push(k);
  }
  return [...new Set(multipliers.filter(Number.isSafeInteger))];
}

/** The best lower bound for the degree times a height that the mean over the k P + T gives, for T in a finite group. */
function boundByTranslates(
  primes: readonly LocalBound[],
  group: readonly BasePoint[],
  atInfinity: RealBall,
  ctx: Context,
): RealBall {
  const losses = primes.map((prime) => prime.lossesWith(group, ctx));
  const small = primes.filter(({ formalIndex }) => formalIndex !== undefined);
  const roughlyAtInfinity = midpointOf(atInfinity);
  const roughBound = (k: number): number => {
    const terms = primes.map((prime, i) => {
      const { num, den } = losses[i](k);
      return (2 * prime.depth(k) / group.length - Number(num) / Number(den)) * prime.logNorm;
    });
    return (roughlyAtInfinity + total(terms)) / k ** 2;
  };
  // A multiplier that could not beat the best so far, even with no loss and every gain, is not tried.
  const roughGain = (k: number): number =>
    2 * total(small.map((prime) => prime.depth(k) * prime.logNorm)) / group.length;
  const mostGain = 2 * total(small.map(({ logNorm }) => logNorm)) / group.length;
  let k = 1;
  let best = roughBound(1);
  for (const multiplier of multipliersFor(primes)) {
    const needed = best * multiplier ** 2 - roughlyAtInfinity;
    if (mostGain * Math.log2(2 * multiplier) <= needed || roughGain(multiplier) <= needed) continue;
    const bound = roughBound(multiplier);
    if (bound > best) [k, best] = [multiplier, bound];
  }

  const R = new RealBalls(USUAL_BITS);
  const terms = primes.map((prime, i) => {
    const gain = rational(BigInt(2 * prime.depth(k)), BigInt(group.length));
    return { weight: QQ.sub(gain, losses[i](k)), norm: prime.norm };
  });
  return divide(R, R.add(atInfinity, sumOfLogs(R, terms)), R.from(BigInt(k) ** 2n));
}

/** A ball of positive numbers, one of which is below the canonical height of every point of infinite order. */
export function heightLowerBound(curve: Curve, ctx: Context): RealBall {
  const { base } = curve;
  const below = new Set([...primesUpTo(LARGEST_NORM).map(BigInt), ...curve.badPrimes(ctx)]);
  const primes = base.placesOver([...below], ctx).map((place) => new LocalBound(curve, place, ctx));
  const atInfinity = boundAtInfinity(curve, ctx);
  const torsion = torsionSubgroup(curve, ctx).points;
  const groups = torsion.length > 1 ? [[null], torsion] : [torsion];
  const bounds = groups.map((group) => boundByTranslates(primes, group, atInfinity, ctx));
  const best = minimumBy(bounds, (bound) => -midpointOf(bound));
  if (signOf(best) !== 1) throw new LimitError("no lower bound for the heights on this curve was found");
  const R = new RealBalls(USUAL_BITS);
  return divide(R, best, R.from(BigInt(base.degree)));
}

/** The r-th powers of Hermite's constants, from r = 0. */
const HERMITE_POWERS: readonly Rational[] = [1n, 1n, [4n, 3n], 2n, 4n, 8n, [64n, 3n], 64n, 256n]
  .map((c) => typeof c === "bigint" ? rational(c) : rational(c[0], c[1]));

/**
 * A bound for the r-th power of Hermite's constant. Past the known values it is Blichfeldt's (2/pi)^r Gamma(2 + r/2)^2.
 */
function hermitePower(R: RealBalls, r: number): RealBall {
  if (r < HERMITE_POWERS.length) return R.fromRational(HERMITE_POWERS[r]);
  // Gamma(2 + r/2) is the product of (r + 2)/2, r/2, ... down to 1, or else to 1/2 and then sqrt(pi).
  const factors = tabulate(Math.ceil(r / 2) + 1, (i) => BigInt(r + 2 - 2 * i));
  const rationalPart = R.shift(R.from(product(factors) ** 2n), r - 2 * factors.length);
  return divide(R, rationalPart, power(R, pi(R), r - r % 2));
}

/** A bound for the index in its saturation of a lattice of points with a given rank and regulator, by Minkowski. */
export function indexBound(rank: number, regulator: RealBall, leastHeight: RealBall): bigint {
  const R = new RealBalls(USUAL_BITS);
  const square = divide(R, R.mul(regulator, hermitePower(R, rank)), power(R, leastHeight, rank));
  return integerRoot(floorOfUpperEnd(square), 2);
}
