import type { Context } from "../context.ts";
import { subsets } from "../arith/list.ts";
import { SmallField } from "../arith/finite_field.ts";
import { cubicCharacter, primesFrom } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { det3, type Echelon, echelon, type Matrix, reduceBy, transpose } from "../linear/matrix.ts";
import { F3 } from "../linear/ternary_echelon.ts";
import { type Character, characterAt, sample, SmallReduction } from "../field/character.ts";
import { evaluateOn, type Exponents, type SUnits } from "../field/s_units.ts";

/** One Galois orbit of the flexes of a cubic: the S-units of its field, and the flex over that field. */
export interface Orbit {
  readonly units: SUnits;
  /** Integral coordinates of the flex. */
  readonly flex: readonly Vector[];
}

/** An inhomogeneous term: at a prime l, an integer of each field and a product of its relations. */
export type Offset = (l: number) => readonly { value: Vector; exponents: Exponents }[];

/** A prime of degree at most 3 of the flex algebra, with the coordinates of its flex as vectors over F_l. */
interface Slot {
  readonly columns: Matrix<number>;
  /** The character of the residue norm, on all generators and then on the offset. */
  values(): number[];
}

/**
 * The linear conditions over F_3 on an S-unit of a flex algebra whose product along each line of flexes is to be a
 * cube. A line that Frobenius fixes at a prime l = 1 mod 3 gives one: that product must be a cube in F_l.
 * The unknowns are the exponents of the orbits' generators, in order, and then 1 for the offset.
 */
export class LineConditions {
  /** The conditions found so far. */
  space: Echelon<number> = { rows: [], pivots: [] };
  readonly #primes: Generator<number>;
  readonly #width: number;

  /** `origin` is a rational flex that no orbit stands for; the S-unit is 1 there. */
  constructor(readonly orbits: readonly Orbit[], readonly origin?: readonly number[], readonly offset?: Offset) {
    this.#primes = primesFrom(Math.max(...orbits.map(({ units }) => units.bound), 500) + 1);
    this.#width = orbits.reduce((total, { units }) => total + units.generators.length, offset ? 1 : 0);
  }

  #slots(l: number, ctx: Context): Slot[] {
    const onResidues = cubicCharacter(l), zero = (): number[] => new Array<number>(this.#width).fill(0);
    const slots: Slot[] = this.origin ? [{ columns: [this.origin], values: zero }] : [];
    let first = 0, offsets: ReturnType<Offset> | undefined;
    this.orbits.forEach(({ units, flex }, j) => {
      const start = first, samples = flex.map(sample);
      first += units.generators.length;
      const evaluate = (character: Character): number[] => {
        const row = zero(), onRelations = new Int8Array(units.relations.length);
        units.relations.forEach((relation, i) => onRelations[i] = character(relation));
        units.generators.forEach(({ exponents }, i) => row[start + i] = evaluateOn(exponents, onRelations));
        const term = (offsets ??= this.offset?.(l))?.[j];
        if (term) row[this.#width - 1] = character(sample(term.value)) + evaluateOn(term.exponents, onRelations);
        return row;
      };
      for (const prime of units.field.primesOfDegree(l, 3, ctx)) {
        const reduction = new SmallReduction(prime);
        const columns = transpose(samples.map((x) => reduction.forms.map((_, k) => reduction.coordinate(x, k))));
        let known: number[] | undefined;
        if (columns.flat().some((c) => c !== 0)) {
          slots.push({
            columns,
            values: () => known ??= evaluate(characterAt(prime, onResidues)),
          });
        }
      }
    });
    return slots;
  }

  /** Adds conditions until `patience` primes in a row have had some and added nothing. */
  extend(patience: number, badPrimes: readonly bigint[], ctx: Context): void {
    for (let idle = 0; idle < patience;) {
      ctx.poll();
      const l: number = this.#primes.next().value;
      if (l % 3 !== 1) continue;
      const big = BigInt(l), F = new SmallField(l);
      if (badPrimes.includes(big) || this.orbits.some(({ units }) => units.field.index % big === 0n)) continue;
      const slots = this.#slots(l, ctx), before = this.space.rows.length;
      const lines = [1, 2, 3].flatMap((size) => [...subsets(slots, size)]).filter((line) => {
        const columns = line.flatMap((slot) => slot.columns);
        return columns.length === 3 && det3(F, columns) === 0;
      });
      for (const line of lines) {
        const row = line.map((slot) => slot.values()).reduce((a, b) => a.map((x, i) => x + b[i])).map((x) => x % 3);
        if (row.some(Number.isNaN) || reduceBy(F3, this.space, row).every((x) => x === 0)) continue;
        this.space = echelon(F3, [...this.space.rows, row]);
      }
      idle = this.space.rows.length > before ? 0 : idle + Math.min(1, lines.length);
    }
  }
}
