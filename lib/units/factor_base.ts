// The primes over which relations are sought, and the limits on the size of a field.
import { primesUpTo, SMALL_LIMIT } from "../arith/small.ts";
import { type Context, DEFAULT_MAX_DISCRIMINANT } from "../context.ts";
import { LimitError } from "../errors.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { generatesUnderGRH, logDiscriminant, minkowskiBound } from "./class_bound.ts";

/**
 * The norm bound that made the search fastest is about exp(BOUND_INTERCEPT) |disc|^BOUND_EXPONENT. The two numbers
 * are a fit to timings in degrees up to 6. They affect only the speed.
 */
const BOUND_INTERCEPT = 3.6;
const BOUND_EXPONENT = 0.062;

/**
 * For one discriminant, short vectors have smaller norms in a higher degree. Above degree 6 the best bound falls with
 * about this power of the degree, by timings in degrees 8 to 27.
 */
const FITTED_DEGREE = 6;
const DEGREE_EXPONENT = -2;

/** The fitted bound is cut off here, because the memory for the elimination grows with its square. */
const LARGEST_FITTED_BOUND = 3e5;

/** A bound that is not proved to generate the class group grows by this factor. */
const BOUND_GROWTH = 1.25;

/** About this many primes are covered in a second on the way to the Minkowski bound. It serves only an estimate. */
const PRIMES_A_SECOND = 3000;

/** A factor base. */
export interface FactorBase {
  /** First the primes outside S by falling norm, then those above S, from the last of S to the first. */
  readonly primes: readonly PrimeIdeal[];
  /** The number of primes outside S. */
  readonly outside: number;
  /** Every prime of norm up to this bound is in the base. */
  readonly bound: number;
  /** Those of norm up to this bound, with those above S, are the ones that have to generate the class group. */
  readonly generating: number;
}

/** Refuses a field whose discriminant is over the limit, or whose Minkowski bound is when GRH is not allowed. */
export function requireWithinReach(field: NumberField, proveComplete: boolean, ctx: Context): void {
  const digits = logDiscriminant(field) / Math.LN10;
  const limit = ctx.options.maxDiscriminant ?? DEFAULT_MAX_DISCRIMINANT;
  if (digits > limit) {
    throw new LimitError(
      `a field of degree ${field.degree} has a discriminant of about 10^${digits.toFixed(1)}, above the limit ` +
        `10^${limit}; --max-discriminant ${Math.ceil(digits)} lifts the limit ` +
        `(the discriminant is ${field.discriminant})`,
    );
  }
  const bound = minkowskiBound(field);
  if (proveComplete && ctx.options.unconditional && bound >= SMALL_LIMIT) {
    const primes = bound / Math.log(bound);
    const hours = primes / PRIMES_A_SECOND / 3600;
    throw new LimitError(
      `a proof without GRH is out of reach: a field of degree ${field.degree} has Minkowski bound ` +
        `${bound.toPrecision(2)}, above the limit ${SMALL_LIMIT}. It would take about ${primes.toPrecision(2)} ` +
        `relations, or ${hours.toPrecision(2)} hours at ${PRIMES_A_SECOND} a second`,
    );
  }
}

/** The largest residue degree of a prime above l whose norm is at most `bound`. */
export function largestDegree(l: number, bound: number): number {
  return Math.floor(Math.log(bound + 0.5) / Math.log(l));
}

/** The bound at which a search with the sieve on boxes alone is fastest. */
export function boxBound(field: NumberField): number {
  const forDegree = Math.max(1, field.degree / FITTED_DEGREE) ** DEGREE_EXPONENT;
  const fitted = forDegree * Math.exp(BOUND_INTERCEPT + BOUND_EXPONENT * logDiscriminant(field));
  return Math.round(Math.min(fitted, LARGEST_FITTED_BOUND));
}

/**
 * The primes above S and those of norm up to at least `leastBound`. With `proveComplete` they generate the class group,
 * under GRH.
 */
export function chooseFactorBase(
  field: NumberField,
  S: readonly bigint[],
  leastBound: number,
  proveComplete: boolean,
  ctx: Context,
): FactorBase {
  const aboveS = S.toReversed().flatMap((l) => field.primesAbove(l, ctx));
  const known = new Map<number, PrimeIdeal[]>();
  const primesOutside = (bound: number): PrimeIdeal[] =>
    primesUpTo(bound).filter((l) => !S.includes(BigInt(l))).flatMap((l) => {
      const degree = largestDegree(l, bound);
      if (degree > 1 || !known.has(l)) known.set(l, field.primesOfDegree(l, degree, ctx));
      return known.get(l)!;
    });
  const generates = (outside: readonly PrimeIdeal[], bound: number): boolean => {
    const norms = [...outside, ...aboveS].map((prime) => Number(prime.norm));
    return bound >= minkowskiBound(field) || generatesUnderGRH(field, norms, bound);
  };

  let bound = leastBound;
  let outside = primesOutside(bound);
  while (proveComplete && !generates(outside, bound)) {
    ctx.poll();
    bound = Math.ceil(BOUND_GROWTH * bound);
    outside = primesOutside(bound);
  }
  let generating = bound;
  while (generates(outside, Math.floor(generating / BOUND_GROWTH))) generating = Math.floor(generating / BOUND_GROWTH);
  outside.sort((a, b) => Number(b.norm - a.norm));
  return { primes: [...outside, ...aboveS], outside: outside.length, bound, generating };
}
