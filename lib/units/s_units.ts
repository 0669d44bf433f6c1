import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { SmallField } from "../arith/finite_field.ts";
import { centredSmall, modSmall, primesFrom } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { type Echelon, echelon } from "../linear/matrix.ts";
import type { TracedEchelon } from "../linear/traced_echelon.ts";
import type { NumberField } from "../field/number_field.ts";
import { type Character, powerCharacters, sample } from "./character.ts";
import { minkowskiBound } from "./class_bound.ts";
import { chooseFactorBase, type FactorBase, largestDegree, requireWithinReach } from "./factor_base.ts";
import { productOfPrimes } from "./lattice_job.ts";
import { LARGEST_BOX, searchRelations } from "./relation_search.ts";
import { Relations } from "./relations.ts";
import { type SearchIdeal, Sieve, type Smooth } from "./sieve.ts";

/** A product of the relations, by its exponents in (-p/2, p/2]. */
export type Exponents = Int8Array;

/** A search for one smooth element starts with a box of this many points, and never passes the second number. */
const FIRST_BOX = 32;
const LAST_BOX = 1 << 20;

/** That box grows quickly up to the usual largest size. Then it grows slowly, so that new weights do most of the work. */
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
  readonly base: FactorBase;
  /** A basis of the units of the factor base, modulo p-th powers. */
  readonly relations: readonly Smooth[];
  /** A basis of K(S, p), by increasing level. */
  readonly generators: UnitGenerator[] = [];
  /** Whether the completeness of the basis rests on GRH. */
  readonly assumesGRH: boolean;
  readonly #sieve: Sieve;
  readonly #echelon: TracedEchelon;

  /** Without `proveComplete`, the result is a subgroup that is almost always the whole. */
  constructor(
    readonly field: NumberField,
    readonly p: number,
    readonly S: readonly bigint[],
    proveComplete: boolean,
    ctx: Context,
  ) {
    requireWithinReach(field, proveComplete, ctx);
    this.base = chooseFactorBase(field, S, proveComplete, ctx);
    this.#sieve = new Sieve(field, this.base.primes, this.base.bound);

    const relations = new Relations(field, p, this.base, ctx);
    searchRelations(relations, this.#sieve, ctx);
    this.relations = relations.members;
    this.#echelon = relations.echelon;

    const reachesMinkowski = this.base.bound >= minkowskiBound(field);
    const avoidsGRH = proveComplete && ctx.options.unconditional === true;
    if (!reachesMinkowski && avoidsGRH) this.#coverPrimesUpTo(minkowskiBound(field), ctx);
    this.assumesGRH = !reachesMinkowski && !avoidsGRH;

    // The primes outside S are the first columns. So the rows that lead after them have no valuation there.
    for (let column = this.#echelon.width - 1; column >= this.base.outside; column--) {
      if (!this.#echelon.hasPivot(column)) continue;
      const level = S.indexOf(this.base.primes[column]?.p);
      this.generators.push({ exponents: this.#echelon.pivotRow(column), level });
    }
  }

  /** A smooth element of an ideal. */
  smoothElement(ideal: SearchIdeal, ctx: Context): Smooth {
    let volume = FIRST_BOX;
    while (true) {
      ctx.poll();
      for (const smooth of this.#sieve.search(ideal, volume, ctx)) return smooth;
      const growth = volume < LARGEST_BOX ? QUICK_GROWTH : SLOW_GROWTH;
      volume = Math.min(Math.ceil(growth * volume), LAST_BOX);
    }
  }

  /** Shows that the class of every prime of norm up to `limit` lies in the group that the base generates. */
  #coverPrimesUpTo(limit: number, ctx: Context): void {
    for (const l of primesFrom(2)) {
      if (l > limit) return;
      ctx.stage(`primes up to the Minkowski bound ${limit}`, l / limit);
      if (this.S.includes(BigInt(l))) continue;
      for (const prime of this.field.primesOfDegree(l, largestDegree(l, limit), ctx)) {
        if (prime.norm > this.base.bound) this.smoothElement(productOfPrimes(this.field, [prime]), ctx);
      }
    }
  }

  /** A product of the relations that cancels the given valuations outside S modulo p, if there is one. */
  cancel(valuations: ReadonlyMap<number, number>): Exponents | undefined {
    return this.#echelon.cancel(valuations, this.base.outside);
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
    const characters = powerCharacters(field, p, this.base.bound + 1, (l) => !this.S.includes(l), ctx);
    let known: Echelon<number> = { rows: [], pivots: [] };
    while (known.rows.length < generators.length) {
      ctx.poll();
      const character: Character = characters.next().value;
      const onRelations = this.relations.map(character);
      const row = [
        ...generators.map(({ exponents }) => this.evaluate(exponents, onRelations)),
        ...samples.map(character),
      ];
      known = echelon(F, [...known.rows, row]);
      check(known.pivots.every((column) => column < generators.length), "an S-unit is a product of the generators");
    }
    return members.map((_, i) => known.rows.map((row) => row[generators.length + i]));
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
