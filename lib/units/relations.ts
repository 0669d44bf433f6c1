import type { Context } from "../context.ts";
import { primesUpTo } from "../arith/small.ts";
import { type SparseRow, TracedEchelon } from "../linear/traced_echelon.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { type Character, powerCharacters, sample } from "./character.ts";
import type { FactorBase } from "./factor_base.ts";
import type { Smooth } from "./sieve.ts";

/** Beyond one for each infinite place, this many characters make it unlikely that a unit escapes them all. */
const SPARE_CHARACTERS = 8;

/** The characters count as too few after this many dependent relations in a row for each of them. */
const STALL_PER_CHARACTER = 2;

/** The primes up to this bound are examined for a proof that a field has no p-th root of unity. */
const ROOT_OF_UNITY_BOUND = 1000;

/**
 * Whether the field is proved to lack a root of unity of order p. A field that has one has no real place unless
 * p = 2, and the norms of its primes are 0 or 1 modulo p.
 */
function lacksRootOfUnity(field: NumberField, p: number, base: FactorBase, ctx: Context): boolean {
  if (p === 2) return false;
  if (field.places.real > 0) return true;
  const isWitness = (prime: PrimeIdeal): boolean => prime.norm % BigInt(p) > 1n;
  if (base.primes.some(isWitness)) return true;
  const candidates = primesUpTo(ROOT_OF_UNITY_BOUND).filter((l) => l % p > 1);
  return candidates.some((l) => field.primesOfDegree(l, Infinity, ctx).some(isWitness));
}

/**
 * Units of a factor base that are independent modulo p-th powers, as their valuations and characters prove.
 * The whole group has a known dimension, so they span it once there are that many.
 */
export class Relations {
  /** The independent relations, in the order in which they were found. */
  readonly members: Smooth[] = [];
  /** The dimension of the whole group. A root of unity counted in error would keep it from ever being reached. */
  readonly dimension: number;
  /** Its columns are the primes of the base, and then the characters. */
  echelon: TracedEchelon;
  readonly #characters: Character[] = [];
  readonly #supply: Generator<Character>;
  #dependentInARow = 0;

  constructor(field: NumberField, readonly p: number, readonly base: FactorBase, ctx: Context) {
    const unitRank = field.places.count - 1;
    this.dimension = base.primes.length + unitRank + (lacksRootOfUnity(field, p, base, ctx) ? 0 : 1);
    const aboveS = base.primes.slice(base.outside);
    this.#supply = powerCharacters(field, p, base.bound + 1, (l) => aboveS.every((prime) => prime.p !== l), ctx);
    this.echelon = this.#widened(field.places.count + SPARE_CHARACTERS);
    // The search meets only one of x and -x, which matters modulo squares.
    if (p === 2) this.add({ ...sample(field.order.from(-1n)), valuations: new Map() });
  }

  get isComplete(): boolean {
    return this.members.length === this.dimension;
  }

  /** Whether the relations have stopped growing, as they do when the characters cannot tell the last ones apart. */
  get hasStalled(): boolean {
    return this.#dependentInARow > STALL_PER_CHARACTER * this.#characters.length;
  }

  #rowOf(relation: Smooth): SparseRow {
    const row = new Map(relation.valuations);
    this.#characters.forEach((character, i) => row.set(this.base.primes.length + i, character(relation)));
    return row;
  }

  /** Takes further characters, and gives the echelon form of the members with their columns. */
  #widened(count: number): TracedEchelon {
    for (let i = 0; i < count; i++) this.#characters.push(this.#supply.next().value);
    const echelon = new TracedEchelon(this.p, this.base.primes.length + this.#characters.length);
    for (const relation of this.members) echelon.add(this.#rowOf(relation));
    return echelon;
  }

  /** Takes a quarter more characters, and a few besides. */
  addCharacters(): void {
    this.echelon = this.#widened(SPARE_CHARACTERS / 2 + Math.floor(this.#characters.length / 4));
    this.#dependentInARow = 0;
  }

  /** Keeps a relation if it is independent of the members, and tells whether it was. */
  add(relation: Smooth): boolean {
    const isIndependent = this.echelon.add(this.#rowOf(relation));
    if (isIndependent) this.members.push(relation);
    this.#dependentInARow = isIndependent ? 0 : this.#dependentInARow + 1;
    return isIndependent;
  }
}
