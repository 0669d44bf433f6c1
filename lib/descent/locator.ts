// The coordinates of an element of an etale algebra on some independent classes modulo p-th powers.
import { SmallField } from "../arith/finite_field.ts";
import { modSmall } from "../arith/small.ts";
import { Context } from "../context.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { rank, solve, transpose } from "../linear/matrix.ts";
import { type Character, powerCharacters, sample } from "../units/character.ts";
import type { SUnits } from "../units/s_units.ts";

/** Locating a class uses this many characters for each field beyond the dimension, to refute most non-members. */
const SPARE_CHARACTERS = 8;

/** Those characters start this far above the factor base, where few divide the representatives. */
const CHARACTER_OFFSET = 1000;

/** A character on one field, with its values on the basis. */
interface Probe {
  readonly field: number;
  readonly character: Character;
  readonly onBasis: readonly number[];
}

/** Finds coordinates by characters of order p. */
export class Locator {
  readonly #field: SmallField;
  readonly #probes: Probe[] = [];
  readonly #supplies: Generator<Character>[];

  /** `basis` has integers of the fields of some S-units. The characters avoid the primes `bad`. */
  constructor(
    readonly units: readonly Pick<SUnits, "field" | "bound">[],
    p: number,
    readonly basis: readonly EtaleElement[],
    bad: readonly bigint[],
  ) {
    this.#field = new SmallField(p);
    this.#supplies = units.map(({ field, bound }) =>
      powerCharacters(field, p, bound + CHARACTER_OFFSET, (l) => !bad.includes(l), new Context())
    );
  }

  /** The probe at position i. The fields take turns. */
  #probe(i: number): Probe {
    if (i === this.#probes.length) {
      const field = i % this.units.length;
      const character: Character = this.#supplies[field].next().value;
      this.#probes.push({ field, character, onBasis: this.basis.map((alpha) => character(sample(alpha[field].num))) });
    }
    return this.#probes[i];
  }

  /** The only coordinates that an invertible element can have, or undefined if it is shown to be outside the span. */
  candidate(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const F = this.#field;
    const numerators = alpha.map(({ num }) => sample(num));
    const denominators = alpha.map(({ den }, j) => sample(this.units[j].field.order.from(den)));
    const wanted = this.basis.length + SPARE_CHARACTERS * alpha.length;
    const rows: (readonly number[])[] = [];
    const values: number[] = [];
    for (let i = 0; rows.length < wanted || rank(F, rows) < this.basis.length; i++) {
      ctx.poll();
      const { field, character, onBasis } = this.#probe(i);
      const value = modSmall(character(numerators[field]) - character(denominators[field]), F.p);
      if (Number.isNaN(value) || onBasis.some(Number.isNaN)) continue;
      rows.push(onBasis);
      values.push(value);
    }
    return solve(F, transpose(rows), values);
  }
}
