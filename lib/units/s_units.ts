import { SmallField } from "../arith/finite_field.ts";
import { centredSmall, modSmall, primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import type { Involution } from "../field/involution.ts";
import type { NumberField } from "../field/number_field.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { type Echelon, echelon } from "../linear/matrix.ts";
import { type Character, powerCharacters, sample } from "./character.ts";
import { minkowskiBound } from "./class_bound.ts";
import { boxBound, chooseFactorBase, largestDegree, requireWithinReach } from "./factor_base.ts";
import { productOfPrimes } from "./lattice_job.ts";
import { planLines } from "./line_plan.ts";
import { LineSearch } from "./line_search.ts";
import { InvertedPart, type Relation, WholeGroup } from "./part.ts";
import { PrimeTable, type Smooth } from "./prime_table.ts";
import { LARGEST_BOX, searchRelations } from "./relation_search.ts";
import { characterOf, denseLayout, Relations } from "./relations.ts";
import { type SearchIdeal, Sieve } from "./sieve.ts";

/** A product of the relations, by its exponents in (-p/2, p/2]. */
export type Exponents = Int8Array;

/** A search for one smooth element starts with a box of this many points, and never passes the second number. */
const FIRST_BOX = 32;
const LAST_BOX = 1 << 20;

/**
 * That box grows quickly up to the usual largest size. Then it grows slowly, so that new weights do most of the work.
 */
const QUICK_GROWTH = 1.5;
const SLOW_GROWTH = 1.02;

/** A member of the basis of K(S, p). */
export interface UnitGenerator {
  readonly exponents: Exponents;
  /** It is unramified at the primes of S after this position. The level -1 means at all of them. */
  readonly level: number;
}

/**
 * K(S, p): the elements of a number field, modulo p-th powers, whose valuations outside S are multiples of p.
 *
 * The relations span the units of a factor base modulo p-th powers. If the base generates the class group, K(S, p)
 * is the part of that span with no valuation outside S.
 */
export class SUnits {
  /** The primes, by the numbers that valuations give them. */
  readonly table: PrimeTable;
  /** No relation involves a prime outside S whose norm is larger. */
  readonly bound: number;
  /** A basis of the units of some primes that include those above S, modulo p-th powers. */
  readonly relations: readonly Relation[];
  /** A basis of K(S, p), by increasing level. */
  readonly generators: UnitGenerator[] = [];
  /** Whether the completeness of the basis rests on GRH. */
  readonly assumesGRH: boolean;
  readonly #found: Relations;
  /** The dense columns before this one belong to primes outside S. */
  readonly #outside: number;
  #boxes?: Sieve;

  /**
   * Without `proveComplete`, the result is a subgroup that is almost always the whole. With an involution, and for odd
   * p, it is only the part of K(S, p) that the involution inverts.
   */
  constructor(
    readonly field: NumberField,
    readonly p: number,
    readonly S: readonly bigint[],
    proveComplete: boolean,
    ctx: Context,
    sigma?: Involution,
  ) {
    requireWithinReach(field, proveComplete, ctx);
    const plan = planLines(field);
    const base = chooseFactorBase(field, S, plan?.bound ?? boxBound(field), proveComplete, ctx);
    this.table = new PrimeTable(field, base.primes, base.bound);
    const part = sigma ? new InvertedPart(this.table, p, sigma) : new WholeGroup(this.table, p);

    // In a large field the lines give nearly all the relations, and boxes only those that are still missing.
    const lines = plan && new LineSearch(part, base, plan);
    const found = lines?.collect(S, ctx) ?? new Relations(part, denseLayout(part), S, ctx);
    this.#found = found;
    const { layout } = found;
    if (!found.isComplete) searchRelations(found, this.#sieve, lines, ctx);
    this.relations = found.members;
    this.bound = layout.bound;

    const covered = plan ? base.generating : base.bound;
    const reachesMinkowski = covered >= minkowskiBound(field);
    const avoidsGRH = proveComplete && ctx.options.unconditional === true;
    if (!reachesMinkowski && avoidsGRH) this.#coverPrimes(covered, minkowskiBound(field), ctx);
    this.assumesGRH = !reachesMinkowski && !avoidsGRH;

    // The primes outside S are the first columns. So the rows that lead after them have no valuation there.
    this.#outside = layout.dense.filter((id) => id < base.outside).length;
    for (let column = found.width - 1; column >= this.#outside; column--) {
      if (!found.hasPivot(column)) continue;
      const level = S.indexOf(base.primes[layout.dense[column]]?.p);
      this.generators.push({ exponents: found.leadingAt(column), level });
    }
  }

  get #sieve(): Sieve {
    return this.#boxes ??= new Sieve(this.table);
  }

  /** A smooth element of an ideal, whose primes the relations cover. */
  smoothElement(ideal: SearchIdeal, ctx: Context): Smooth {
    let volume = FIRST_BOX;
    while (true) {
      ctx.poll();
      for (const smooth of this.#sieve.search(ideal, volume, ctx)) {
        if (this.#found.covers(smooth)) return smooth;
      }
      const growth = volume < LARGEST_BOX ? QUICK_GROWTH : SLOW_GROWTH;
      volume = Math.min(Math.ceil(growth * volume), LAST_BOX);
    }
  }

  /** Shows that the classes of the primes of norm between two bounds lie in the group that the relations cover. */
  #coverPrimes(covered: number, limit: number, ctx: Context): void {
    for (const l of primesFrom(2)) {
      if (l > limit) return;
      ctx.stage(`primes up to the Minkowski bound ${limit}`, l / limit);
      if (this.S.includes(BigInt(l))) continue;
      for (const prime of this.field.primesOfDegree(l, largestDegree(l, limit), ctx)) {
        if (prime.norm > covered) this.smoothElement(productOfPrimes(this.field, [prime]), ctx);
      }
    }
  }

  /** A product of the relations that cancels the given valuations outside S modulo p, if there is one. */
  cancel(valuations: ReadonlyMap<number, number>): Exponents | undefined {
    return this.#found.cancel(valuations, this.#outside);
  }

  /** The product of the generators to the given powers, times `start`. */
  product(powers: readonly number[], start?: Exponents): Exponents {
    const total = Int32Array.from(start ?? new Int8Array(this.relations.length));
    powers.forEach((power, i) => {
      if (power !== 0) this.generators[i].exponents.forEach((e, j) => total[j] += power * e);
    });
    return Int8Array.from(total, (e) => centredSmall(e, this.p));
  }

  /** The exponents on the generators of some integers that are members of K(S, p). Characters tell them. */
  logarithms(members: readonly Vector[], ctx: Context): number[][] {
    const { field, p, generators } = this;
    const F = new SmallField(p);
    const samples = members.map(sample);
    const characters = powerCharacters(field, p, this.bound + 1, (l) => !this.S.includes(l), ctx);
    let known: Echelon<number> = { rows: [], pivots: [] };
    while (known.rows.length < generators.length) {
      ctx.poll();
      const character: Character = characters.next().value;
      const onRelations = this.onRelations(character);
      const row = [
        ...generators.map(({ exponents }) => this.evaluate(exponents, onRelations)),
        ...samples.map(character),
      ];
      if (row.some(Number.isNaN)) continue;
      known = echelon(F, [...known.rows, row]);
      check(known.pivots.every((column) => column < generators.length), "an S-unit is a product of the generators");
    }
    return members.map((_, i) => known.rows.map((row) => row[generators.length + i]));
  }

  /** The values on the relations of a homomorphism that is given on the integers. */
  onRelations(homomorphism: Character): number[] {
    return this.relations.map((relation) => characterOf(homomorphism, relation));
  }

  /** The value on a product of a homomorphism to Z/p whose values on the relations are given. */
  evaluate(exponents: Exponents, onRelations: ArrayLike<number>): number {
    let total = 0;
    for (let i = 0; i < exponents.length; i++) total += exponents[i] * onRelations[i];
    return modSmall(total, this.p);
  }
}

/** Splits a vector on the generators of several fields into one product of relations for each field. */
export function productsOf(
  units: readonly SUnits[],
  vector: readonly number[],
  starts: readonly Exponents[] = [],
): Exponents[] {
  let end = 0;
  return units.map((group, j) => {
    end += group.generators.length;
    return group.product(vector.slice(end - group.generators.length, end), starts[j]);
  });
}
