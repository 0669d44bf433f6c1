// The part of the units of a factor base, modulo p-th powers, that a search has to span.
import { primesUpTo, SMALL_LIMIT } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import type { Involution } from "../field/involution.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { type Sample, sample } from "./character.ts";
import { PrimeTable, type Smooth } from "./prime_table.ts";

/** A quotient of two integers of a field, with its valuations by the numbers of the primes. */
export interface Relation {
  readonly top: Sample;
  /** It is absent if it is 1. */
  readonly bottom?: Sample;
  readonly valuations: ReadonlyMap<number, number>;
}

/** A part. Its members are known by their valuations at the primes that have columns, and by characters. */
export interface Part {
  readonly table: PrimeTable;
  readonly p: number;
  hasColumn(id: number): boolean;
  /** Whether the character at a prime of degree 1 is worth taking. */
  isUseful(prime: PrimeIdeal): boolean;
  /** The valuations of the relation that a smooth element gives, at the primes that have columns. */
  entries(smooth: Smooth): ReadonlyMap<number, number>;
  relation(smooth: Smooth): Relation;
  /**
   * The dimension of its units of the ring of integers, or one more. A root of unity is counted unless a prime over a
   * number up to `bound` proves that there is none.
   */
  unitDimension(bound: number, ctx: Context): number;
}

/** Whether a prime of the base passes a test, or one above a prime number up to `bound` that is `promising`. */
function hasWitness(
  { field, base }: PrimeTable,
  bound: number,
  promising: (l: number) => boolean,
  test: (prime: PrimeIdeal) => boolean,
  ctx: Context,
): boolean {
  if (base.some(test)) return true;
  return primesUpTo(bound).some((l) => promising(l) && field.primesOfDegree(l, Infinity, ctx).some(test));
}

/**
 * Whether the field is proved to lack a root of unity of order p. A field that has one has no real place unless
 * p = 2, and the norms of its primes are 0 or 1 modulo p.
 */
function lacksRootOfUnity(table: PrimeTable, p: number, bound: number, ctx: Context): boolean {
  if (p === 2) return false;
  return table.field.places.real > 0 ||
    hasWitness(table, bound, (l) => l % p > 1, ({ norm }) => norm % BigInt(p) > 1n, ctx);
}

/** The whole group. A smooth element is its own relation. */
export class WholeGroup implements Part {
  constructor(readonly table: PrimeTable, readonly p: number) {}

  hasColumn(): boolean {
    return true;
  }
  isUseful(): boolean {
    return true;
  }
  entries(smooth: Smooth): ReadonlyMap<number, number> {
    return smooth.valuations;
  }
  relation(smooth: Smooth): Relation {
    const bottom = smooth.den === 1n ? undefined : sample(this.table.field.order.from(smooth.den));
    return { top: smooth, bottom, valuations: smooth.valuations };
  }
  unitDimension(bound: number, ctx: Context): number {
    return this.table.field.places.count - 1 + (lacksRootOfUnity(this.table, this.p, bound, ctx) ? 0 : 1);
  }
}

/**
 * For odd p, the part that an involution sigma inverts. A smooth x gives the relation x / sigma(x). Two primes that
 * sigma exchanges share a column, and one that it fixes has none, so half as many relations are needed.
 */
export class InvertedPart implements Part {
  readonly #conjugates = new Map<number, number>();

  /** sigma must map the factor base to itself. */
  constructor(readonly table: PrimeTable, readonly p: number, readonly sigma: Involution) {}

  /** The residue of the generator modulo a prime of degree 1, if that residue tells the prime. */
  #rootAt(prime: PrimeIdeal): number | undefined {
    const { index, generator } = this.table.field;
    const isTold = prime.f === 1 && prime.p < SMALL_LIMIT && index % prime.p !== 0n;
    return isTold ? Number(prime.coordinates(generator.num)[0]) : undefined;
  }

  #findConjugate(id: number): number {
    const { table, sigma } = this;
    if (table.isLarge(id)) {
      const [l, root] = PrimeTable.largePrime(id);
      return PrimeTable.largeId(l, sigma.imageOfRoot(l, root));
    }
    const prime = table.base[id];
    const above = prime.p < SMALL_LIMIT ? table.above(Number(prime.p)).map(({ id }) => id) : [...table.base.keys()];
    const alike = above.filter((other) => table.base[other].norm === prime.norm);
    if (alike.length === 1) return id;
    const root = this.#rootAt(prime);
    const image = root === undefined ? undefined : sigma.imageOfRoot(Number(prime.p), root);
    const found = alike.find((other) =>
      image === undefined ? sigma.moves(prime, table.base[other]) : this.#rootAt(table.base[other]) === image
    );
    check(found !== undefined, "the involution permutes the factor base");
    return found;
  }

  #conjugate(id: number): number {
    const known = this.#conjugates.get(id);
    if (known !== undefined) return known;
    const found = this.#findConjugate(id);
    this.#conjugates.set(id, found).set(found, id);
    return found;
  }

  hasColumn(id: number): boolean {
    return id < this.#conjugate(id);
  }

  /** The characters at two conjugate primes are inverse on this part. */
  isUseful(prime: PrimeIdeal): boolean {
    const root = this.#rootAt(prime)!;
    return root < this.sigma.imageOfRoot(Number(prime.p), root);
  }

  entries(smooth: Smooth): ReadonlyMap<number, number> {
    const entries = new Map<number, number>();
    for (const [id, v] of smooth.valuations) {
      const other = this.#conjugate(id);
      const first = Math.min(id, other);
      if (id !== other) entries.set(first, (entries.get(first) ?? 0) + (id === first ? v : -v));
    }
    return entries;
  }

  relation(smooth: Smooth): Relation {
    const valuations = new Map<number, number>();
    for (const [id, v] of this.entries(smooth)) valuations.set(id, v).set(this.#conjugate(id), -v);
    return { top: smooth, bottom: sample(this.sigma.apply(smooth.element)), valuations };
  }

  /** Modulo a prime that sigma fixes, above l = 1 mod p, a root of unity is in F_l. So sigma fixes that root too. */
  unitDimension(bound: number, ctx: Context): number {
    const { table, p, sigma } = this;
    const fixesRoots = (prime: PrimeIdeal): boolean => prime.p % BigInt(p) === 1n && sigma.moves(prime, prime);
    const invertsNone = lacksRootOfUnity(table, p, bound, ctx) ||
      hasWitness(table, bound, (l) => l % p === 1, fixesRoots, ctx);
    return sigma.exchangedPlaces + (invertsNone ? 0 : 1);
  }
}
