// The primes that relations may involve, each under a number.
import { cached } from "../arith/list.ts";
import { SMALL_LIMIT } from "../arith/small.ts";
import { NumberField } from "../field/number_field.ts";
import { Order, type Table } from "../field/order.ts";
import { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { type Sample, SmallReduction } from "./character.ts";

/** An element x = element / den of the field, with its valuations by the numbers of the primes. */
export interface Smooth extends Sample {
  readonly den: bigint;
  readonly valuations: Map<number, number>;
}

/** A prime of the base, ready for many reductions. */
export interface TableEntry {
  readonly id: number;
  readonly reduction: SmallReduction;
}

/**
 * A prime of the factor base has its position there as its number. A large prime has degree 1, lies over a prime number
 * l past the bound of the base, and has the number l SMALL_LIMIT + r, for the residue r of the field's generator.
 */
export class PrimeTable {
  readonly #above = new Map<number, TableEntry[]>();

  /** `base` must hold every prime of norm at most `bound`. */
  constructor(readonly field: NumberField, readonly base: readonly PrimeIdeal[], readonly bound: number) {
    base.forEach((prime, id) => {
      if (prime.p >= SMALL_LIMIT) return;
      cached(this.#above, Number(prime.p), () => []).push({ id, reduction: new SmallReduction(prime) });
    });
  }

  /** The number of a large prime. */
  static largeId(l: number, root: number): number {
    return l * SMALL_LIMIT + root;
  }

  /** The prime number under a large prime, and the residue of the generator. */
  static largePrime(id: number): [l: number, root: number] {
    return [Math.floor(id / SMALL_LIMIT), id % SMALL_LIMIT];
  }

  isLarge(id: number): boolean {
    return id >= this.base.length;
  }

  prime(id: number): PrimeIdeal {
    return this.isLarge(id) ? this.field.primeAtRoot(...PrimeTable.largePrime(id)) : this.base[id];
  }

  /** The primes of the base above a prime number below SMALL_LIMIT. */
  above(l: number): readonly TableEntry[] {
    return this.#above.get(l) ?? [];
  }

  /** Those of norm up to the bound. */
  get small(): TableEntry[] {
    return [...this.#above.values()].flat().filter(({ id }) => this.base[id].norm <= this.bound);
  }
}

/** A table as data that can be copied to another thread. */
export interface TableData {
  readonly table: Table<bigint>;
  readonly one: Vector;
  readonly generator: Vector;
  readonly discriminant: bigint;
  readonly embedding: Float64Array[];
  readonly real: number;
  readonly base: readonly { p: bigint; modulus: Vector; images: Matrix<bigint> }[];
  readonly bound: number;
}

/** The data of a table. */
export function tableData({ field, base, bound }: PrimeTable): TableData {
  const { order: { table, one }, generator, discriminant, places: { embedding, real } } = field;
  const primes = base.map(({ p, modulus, images }) => ({ p, modulus, images }));
  return { table, one, generator: generator.num, discriminant, embedding: [...embedding], real, base: primes, bound };
}

/** A table from its data. */
export function tableFrom(data: TableData): PrimeTable {
  const { table, one, generator, discriminant, embedding, real, base, bound } = data;
  const field = new NumberField(new Order(table, one), generator, discriminant, embedding, real);
  const primes = base.map(({ p, modulus, images }) => new PrimeIdeal(field.order, p, modulus, images));
  return new PrimeTable(field, primes, bound);
}
