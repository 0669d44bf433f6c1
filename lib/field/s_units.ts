import { type Context, DEFAULT_MAX_DISCRIMINANT } from "../context.ts";
import { LimitError } from "../errors.ts";
import { tabulate } from "../arith/list.ts";
import { primesFrom, primesUpTo, SMALL_LIMIT } from "../arith/small.ts";
import { TernaryEchelon } from "../linear/ternary_echelon.ts";
import { type Character, cubicCharacters } from "./character.ts";
import { generatesUnderGRH, logDiscriminant, minkowskiBound } from "./class_bound.ts";
import type { NumberField } from "./number_field.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";
import { productOfPrimes, runJob, searchData, type SearchJob } from "./relation_search.ts";
import { type SearchIdeal, Sieve, type Smooth } from "./sieve.ts";

/** A product of the relations, by its exponents -1, 0, 1. */
export type Exponents = Int8Array;

/** From this size of the base on, lattices are searched in batches, which threads can share. */
const BATCHED_BASE = 700, BATCH = 128;

/** Refuses a field whose discriminant is over the limit, or whose Minkowski bound is when GRH is not allowed. */
export function requireWithinReach(field: NumberField, proveComplete: boolean, ctx: Context): void {
  const digits = logDiscriminant(field) / Math.LN10, limit = ctx.options.maxDiscriminant ?? DEFAULT_MAX_DISCRIMINANT;
  if (digits > limit) {
    throw new LimitError(
      `a field of degree ${field.degree} has a discriminant of about 10^${digits.toFixed(1)}, above the limit ` +
        `10^${limit}; --max-discriminant ${
          Math.ceil(digits)
        } lifts the limit (the discriminant is ${field.discriminant})`,
    );
  }
  const bound = minkowskiBound(field);
  if (proveComplete && ctx.options.unconditional && bound >= SMALL_LIMIT) {
    const primes = bound / Math.log(bound);
    throw new LimitError(
      `a proof without GRH is out of reach: a field of degree ${field.degree} has Minkowski bound ` +
        `${bound.toPrecision(2)}, above the limit ${SMALL_LIMIT}. It would take about ${primes.toPrecision(2)} ` +
        `relations, or ${(primes / 3000 / 3600).toPrecision(2)} hours at 3000 a second`,
    );
  }
}

/**
 * K(S, 3): the elements of a number field, modulo cubes, whose valuations outside S are multiples of 3.
 *
 * The units of a factor base B, modulo cubes, have a known dimension. Smooth elements are collected until their
 * valuations and cubic characters reach that rank over F_3, which proves that they span. If B generates the class
 * group, K(S, 3) is the part of the span with no valuation outside S.
 */
export class SUnits {
  /** The factor base: first the primes outside S by falling norm, then those above S from last to first. */
  readonly base: PrimeIdeal[];
  /** A basis of the units of the factor base, modulo cubes. */
  readonly relations: Smooth[] = [];
  /** A basis of K(S, 3). Each member is unramified at the primes of S after its `level`, an index into S or -1. */
  readonly generators: { exponents: Exponents; level: number }[] = [];
  /** Whether the completeness of the basis rests on GRH. */
  readonly assumesGRH: boolean;
  /** Every prime of norm up to this bound is in the factor base. */
  readonly bound: number;
  readonly #outside: number;
  readonly #sieve: Sieve;
  #echelon!: TernaryEchelon;

  /** Without `proveComplete`, the result is a subgroup that is almost always the whole. */
  constructor(readonly field: NumberField, readonly primes: readonly bigint[], proveComplete: boolean, ctx: Context) {
    requireWithinReach(field, proveComplete, ctx);
    const minkowski = minkowskiBound(field), inS = primes.toReversed().flatMap((p) => field.primesAbove(p, ctx));
    let bound = Math.round(Math.min(Math.exp(3.6 + 0.062 * logDiscriminant(field)), 3e5)), outside: PrimeIdeal[];
    const known = new Map<number, PrimeIdeal[]>();
    for (;; bound = Math.ceil(1.25 * bound)) {
      outside = primesUpTo(bound).filter((p) => !primes.includes(BigInt(p))).flatMap((p) => {
        const degree = Math.floor(Math.log(bound + 0.5) / Math.log(p));
        if (degree > 1 || !known.has(p)) known.set(p, field.primesOfDegree(p, degree, ctx));
        return known.get(p)!;
      });
      if (!proveComplete || bound >= minkowski) break;
      if (generatesUnderGRH(field, [...outside, ...inS].map((prime) => Number(prime.norm)), bound)) break;
    }
    this.bound = bound;
    this.#outside = outside.length;
    this.base = [...outside.sort((a, b) => Number(b.norm - a.norm)), ...inS];
    this.#sieve = new Sieve(field, this.base, bound);
    this.#collect(ctx);
    this.assumesGRH = bound < minkowski && !(proveComplete && ctx.options.unconditional);
    if (bound < minkowski && !this.assumesGRH) this.#coverPrimesUpTo(minkowski, ctx);
    for (let column = this.#echelon.width - 1; column >= this.#outside; column--) {
      if (!this.#echelon.hasPivot(column)) continue;
      this.generators.push({ exponents: this.#echelon.pivotRow(column), level: primes.indexOf(this.base[column]?.p) });
    }
  }

  /** The dimension of the units of the base modulo cubes. */
  #dimension(ctx: Context): number {
    // A prime of norm 2 mod 3 shows that K lacks zeta. If we wrongly counted zeta, the rank would never be reached.
    const lacksZeta = this.field.places.real > 0 || this.base.some((prime) => prime.norm % 3n === 2n) ||
      primesUpTo(1000).some((p) =>
        p % 3 === 2 && this.field.primesOfDegree(p, Infinity, ctx).some(({ f }) => f % 2 === 1)
      );
    return this.base.length + this.field.places.count - (lacksZeta ? 1 : 0);
  }

  #add(relation: Smooth, characters: readonly Character[]): boolean {
    const row = new Map(relation.valuations);
    characters.forEach((character, i) => row.set(this.base.length + i, character(relation)));
    const independent = this.#echelon.add(row);
    if (independent) this.relations.push(relation);
    return independent;
  }

  #collect(ctx: Context): void {
    const { field, base } = this, dimension = this.#dimension(ctx), characters: Character[] = [];
    const supply = cubicCharacters(field, this.bound + 1, (l) => !this.primes.includes(l), ctx);
    const moreCharacters = (count: number): void => {
      for (let i = 0; i < count; i++) characters.push(supply.next().value);
      this.#echelon = new TernaryEchelon(base.length + characters.length);
      for (const relation of this.relations.splice(0)) this.#add(relation, characters);
    };
    moreCharacters(field.places.count + 8);
    const small = tabulate(base.length, (i) => i).filter((i) => base[i].norm <= this.bound);
    let column = -1, sweeps = 0, stalled = 0, barren = 0, volume = Math.min(Math.max(128, 2 * base.length), 4000);
    const nextJob = (): SearchJob => {
      do column++; while (column < base.length && this.#echelon.hasPivot(column));
      if (column >= base.length) column = -1, sweeps++;
      // Further primes make each lattice a new one, once the plain primes have had their turn.
      const extra = tabulate(
        small.length > 0 ? Math.min(sweeps, 1 + ctx.below(2)) : 0,
        () => small[ctx.below(small.length)],
      );
      return { columns: [...new Set(column < 0 ? extra : [column, ...extra])], volume, seed: ctx.below(2 ** 31) };
    };
    const here = (job: SearchJob): Smooth[] => [...runJob(this.#sieve, job, ctx)];
    const batched = base.length >= BATCHED_BASE,
      shared = batched ? ctx.options.sharing?.(searchData(this.#sieve)) : undefined;
    while (this.relations.length < dimension) {
      ctx.stage(`relations in a field of degree ${field.degree}`, this.relations.length / dimension);
      const jobs = tabulate(batched ? BATCH : 1, nextJob);
      for (
        const found of shared?.(jobs, here) ?? jobs.map((job) => batched ? here(job) : runJob(this.#sieve, job, ctx))
      ) {
        let wasted = 0;
        barren++;
        for (const smooth of found) {
          barren = 0;
          if (this.#add(smooth, characters)) stalled = 0;
          else stalled++, wasted++;
          if (wasted >= 2 || this.relations.length === dimension) break;
        }
        if (this.relations.length === dimension) break;
      }
      // A box that is too small may hold no smooth element at all; too few characters can hide the last relations.
      if (barren >= 16 && volume < 4000) volume *= 2, barren = 0;
      if (stalled > 2 * characters.length) moreCharacters(4 + (characters.length >> 2)), stalled = 0;
    }
  }

  /** A smooth element of an ideal. */
  smoothElement(ideal: SearchIdeal, ctx: Context): Smooth {
    for (let volume = 32;; volume = Math.min(Math.ceil(volume < 4000 ? 1.5 * volume : 1.02 * volume), 1 << 20)) {
      ctx.poll();
      for (const smooth of this.#sieve.search(ideal, volume, ctx)) return smooth;
    }
  }

  /** Shows that the class of every prime of norm up to `limit` lies in the group that the base generates. */
  #coverPrimesUpTo(limit: number, ctx: Context): void {
    for (const p of primesFrom(2)) {
      if (p > limit) return;
      ctx.stage(`primes up to the Minkowski bound ${limit}`, p / limit);
      if (this.primes.includes(BigInt(p))) continue;
      for (const prime of this.field.primesOfDegree(p, Math.floor(Math.log(limit + 0.5) / Math.log(p)), ctx)) {
        if (prime.norm > this.bound) this.smoothElement(productOfPrimes(this.field, [prime]), ctx);
      }
    }
  }

  /** A product of the relations that cancels the given valuations outside S modulo 3, if there is one. */
  cancel(valuations: ReadonlyMap<number, number>): Exponents | undefined {
    return this.#echelon.cancel(valuations, this.#outside);
  }

  /** The product of the generators to the given powers, times `start`. */
  product(powers: readonly number[], start?: Exponents): Exponents {
    const total = Int32Array.from(start ?? new Int8Array(this.relations.length));
    powers.forEach((c, i) => c !== 0 && this.generators[i].exponents.forEach((e, j) => total[j] += c * e));
    return Int8Array.from(total, (e) => (e % 3 + 4) % 3 - 1);
  }
}

/** The value on a product of a homomorphism to Z/3 whose values on the relations are given. */
export function evaluateOn(exponents: Exponents, values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < exponents.length; i++) total += exponents[i] * values[i];
  return (total % 3 + 3) % 3;
}
