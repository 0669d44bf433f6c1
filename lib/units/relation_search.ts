// The search for relations: which lattice comes next, how large a box to sieve, and when to stop.
import type { Context } from "../context.ts";
import { log2 } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { NumberField } from "../field/number_field.ts";
import { type LatticeJob, RELATION_WORK, runJob, sieveData } from "./lattice_job.ts";
import type { Relations } from "./relations.ts";
import type { Sieve, Smooth } from "./sieve.ts";

/** From this size of the base on, lattices are searched in batches, which threads can share. */
const BATCHED_BASE = 700;
const BATCH = 128;

/** Below this many points a box does not repay the reduction of its lattice. */
const SMALLEST_BOX = 128;

/** Past this many points the norms at the edge of a box are so large that a new lattice yields more. */
export const LARGEST_BOX = 4000;

/** The box doubles after this many lattices in a row without a smooth element. */
const BARREN_LATTICES = 16;

/** A lattice is left after this many dependent relations, because the rest of its relations are mostly so too. */
const DEPENDENT_PER_LATTICE = 2;

/** The lattices to search. Each is a prime that no relation leads with yet, so its relations are likely to be new. */
class Lattices {
  /** The columns of the primes that may be multiplied in. */
  readonly #small: number[];
  #column = -1;
  #sweeps = 0;

  constructor(readonly relations: Relations, readonly field: NumberField) {
    const { primes, bound } = relations.base;
    this.#small = primes.flatMap((prime, column) => prime.norm <= bound ? [column] : []);
  }

  /** The next column without a pivot. At the end of a sweep there is none. */
  #nextWanted(): number[] {
    const { base, echelon } = this.relations;
    do this.#column++; while (this.#column < base.primes.length && echelon.hasPivot(this.#column));
    if (this.#column < base.primes.length) return [this.#column];
    this.#column = -1;
    this.#sweeps++;
    return [];
  }

  /**
   * Whether a box can make up for the shape of a product of primes. An ideal contains its norm, which is far shorter than
   * its other elements if the discriminant is large for the degree. Those then have needlessly large norms.
   */
  #isBalanced(columns: ReadonlySet<number>, volume: number): boolean {
    const { primes } = this.relations.base;
    const { degree, discriminant } = this.field;
    const logNorm = [...columns].reduce((total, column) => total + log2(primes[column].norm), 0);
    return 2 * (degree - 1) * (logNorm + Math.log2(volume)) >= log2(discriminant);
  }

  /** The columns of the primes whose product is the next lattice, for a box of some volume. */
  next(volume: number, ctx: Context): number[] {
    const wanted = this.#nextWanted();
    if (this.#small.length === 0) return wanted;
    // After the first sweep, one or two random primes make each lattice a new one.
    const count = Math.min(this.#sweeps, 1 + ctx.below(2));
    const randomPrime = (): number => this.#small[ctx.below(this.#small.length)];
    const columns = new Set([...wanted, ...tabulate(count, randomPrime)]);
    while (columns.size < this.#small.length && !this.#isBalanced(columns, volume)) columns.add(randomPrime());
    return [...columns];
  }
}

/** The number of points to sieve in a lattice. A box that is too small may hold no smooth element at all. */
class Box {
  volume: number;
  #barren = 0;

  /** Sieving costs at least a step for each prime, so the box starts at twice their number. */
  constructor(primeCount: number) {
    this.volume = Math.min(Math.max(SMALLEST_BOX, 2 * primeCount), LARGEST_BOX);
  }

  /** Notes how many smooth elements a lattice gave. */
  record(found: number): void {
    this.#barren = found > 0 ? 0 : this.#barren + 1;
  }

  growIfBarren(): void {
    if (this.#barren < BARREN_LATTICES || this.volume >= LARGEST_BOX) return;
    this.volume *= 2;
    this.#barren = 0;
  }
}

/** Offers the smooth elements of one lattice for as long as that is worth it, and returns how many it took. */
function offer(found: Iterable<Smooth>, relations: Relations): number {
  let taken = 0;
  let dependent = 0;
  for (const smooth of found) {
    taken++;
    if (!relations.add(smooth)) dependent++;
    if (dependent === DEPENDENT_PER_LATTICE || relations.isComplete) break;
  }
  return taken;
}

/** How many lattices are searched at a time, and the way to do it. */
function batching(sieve: Sieve, ctx: Context): { size: number; search(jobs: LatticeJob[]): Iterable<Smooth>[] } {
  // One lattice at a time is searched lazily, so that no work goes into relations that are not taken.
  if (sieve.base.length < BATCHED_BASE) {
    return {
      size: 1,
      search: (jobs) => jobs.map((job) => runJob(sieve, job, ctx)),
    };
  }
  const here = (job: LatticeJob): Smooth[] => [...runJob(sieve, job, ctx)];
  const shared = ctx.options.sharing?.(RELATION_WORK, sieveData(sieve));
  return { size: BATCH, search: (jobs) => shared?.(jobs, here) ?? jobs.map(here) };
}

/** Adds relations until they are complete. */
export function searchRelations(relations: Relations, sieve: Sieve, ctx: Context): void {
  const lattices = new Lattices(relations, sieve.field);
  const box = new Box(sieve.base.length);
  const batch = batching(sieve, ctx);
  const nextJob = (): LatticeJob => ({
    columns: lattices.next(box.volume, ctx),
    volume: box.volume,
    seed: ctx.below(2 ** 31),
  });

  while (!relations.isComplete) {
    ctx.stage(`relations in a field of degree ${sieve.field.degree}`, relations.members.length / relations.dimension);
    for (const found of batch.search(tabulate(batch.size, nextJob))) {
      box.record(offer(found, relations));
      if (relations.isComplete) break;
    }
    box.growIfBarren();
    if (relations.hasStalled) relations.addCharacters();
  }
}
