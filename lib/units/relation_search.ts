// The search for relations in boxes: which lattice comes next, how large a box to sieve, and when to stop.
import { log2 } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { batchRunner } from "./batches.ts";
import { firstOfJob, type LatticeJob, RELATION_WORK, runJob } from "./lattice_job.ts";
import type { LineSearch } from "./line_search.ts";
import { type PrimeTable, type Smooth, tableData } from "./prime_table.ts";
import type { Relations } from "./relations.ts";
import type { Sieve } from "./sieve.ts";

/** If this many relations are wanted, lattices are searched in batches, which threads can share. */
const FEWEST_FOR_BATCHES = 700;
const BATCH = 128;

/** Below this many points a box does not repay the reduction of its lattice. */
const SMALLEST_BOX = 128;

/** Past this many points the norms at the edge of a box are so large that a new lattice yields more. */
export const LARGEST_BOX = 4000;

/** The box doubles after this many lattices in a row without a smooth element. */
const BARREN_LATTICES = 16;

/** At first a lattice is left after this many dependent relations, because the rest of its relations are mostly so too. */
const DEPENDENT_PER_LATTICE = 2;

/** A prime whose lattice gave nothing gets more lattices at once. Their number grows with each stall, within these. */
const RETRIES_GROWTH = 3;
const MOST_RETRIES = 1000;

/** The lattices to search. Each is a prime that no relation leads with yet, so its relations are likely to be new. */
class Lattices {
  /** The numbers of the primes that may be multiplied in. */
  readonly #small: number[];
  #column = -1;
  #sweeps = 0;

  constructor(readonly relations: Relations, readonly table: PrimeTable) {
    this.#small = relations.layout.dense.filter((id) => table.base[id].norm <= table.bound);
  }

  /** The prime of the next column without a pivot. At the end of a sweep there is none. */
  nextWanted(): number[] {
    const { relations } = this;
    const { dense } = relations.layout;
    do this.#column++; while (this.#column < dense.length && relations.hasPivot(this.#column));
    if (this.#column < dense.length) return [dense[this.#column]];
    this.#column = -1;
    this.#sweeps++;
    return [];
  }

  /**
   * Whether a box can make up for the shape of a product of primes. An ideal contains its norm, which is far shorter than
   * its other elements if the discriminant is large for the degree. Those then have needlessly large norms.
   */
  #isBalanced(columns: ReadonlySet<number>, volume: number): boolean {
    const { base: primes, field: { degree, discriminant } } = this.table;
    const logNorm = [...columns].reduce((total, column) => total + log2(primes[column].norm), 0);
    return 2 * (degree - 1) * (logNorm + Math.log2(volume)) >= log2(discriminant);
  }

  /** The primes whose product is a new lattice within some wanted ones, for a box of some volume. */
  within(wanted: number[], volume: number, ctx: Context): number[] {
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
    if (this.#barren >= BARREN_LATTICES) this.grow();
  }

  grow(): void {
    if (this.volume < LARGEST_BOX) this.volume *= 2;
    this.#barren = 0;
  }
}

/** Offers the smooth elements of one lattice until `patience` of them were dependent, and returns how many it took. */
function offer(found: Iterable<Smooth>, relations: Relations, patience: number): number {
  if (relations.isComplete) return 0;
  let taken = 0;
  let dependent = 0;
  for (const smooth of found) {
    if (!relations.covers(smooth)) continue;
    taken++;
    if (!relations.add(smooth)) dependent++;
    if (dependent === patience || relations.isComplete) break;
  }
  return taken;
}

/** How many lattices are searched at a time, and the way to do it. */
function batching(
  sieve: Sieve,
  missing: number,
  ctx: Context,
): { size: number; search(jobs: LatticeJob[]): Iterable<Smooth>[] } {
  const { table } = sieve;
  // One lattice at a time is searched lazily, so that no work goes into relations that are not taken.
  if (missing < FEWEST_FOR_BATCHES) {
    return {
      size: 1,
      search: (jobs) => jobs.map((job) => runJob(sieve, job, ctx)),
    };
  }
  const here = (job: LatticeJob): Smooth[] => firstOfJob(sieve, job, ctx);
  return { size: BATCH, search: batchRunner(table, table.bound, RELATION_WORK, () => tableData(table), here, ctx) };
}

/** Adds relations until they are complete. A search along lines, if there is one, gets the first try at each prime. */
export function searchRelations(relations: Relations, sieve: Sieve, lines: LineSearch | undefined, ctx: Context): void {
  const lattices = new Lattices(relations, sieve.table);
  const box = new Box(sieve.table.base.length);
  const batch = batching(sieve, relations.dimension - relations.rank, ctx);
  const jobFor = (wanted: number[]): LatticeJob => ({
    columns: lattices.within(wanted, box.volume, ctx),
    volume: box.volume,
    seed: ctx.below(2 ** 31),
  });

  let patience = DEPENDENT_PER_LATTICE;

  /** Searches a lattice within each of the wanted ideals, and returns those that gave no smooth element. */
  const search = (wanted: number[][]): number[][] => {
    ctx.stage(`relations in a field of degree ${sieve.field.degree}`, relations.rank / relations.dimension);
    const onLines = wanted.map(([id]) =>
      lines && id !== undefined ? offer(lines.searchAt(id, ctx), relations, patience) : 0
    );
    const barren: number[][] = [];
    for (const [i, found] of batch.search(wanted.map(jobFor)).entries()) {
      const inBox = offer(found, relations, patience);
      box.record(inBox);
      if (relations.isComplete) return [];
      if (wanted[i].length > 0 && onLines[i] + inBox === 0) barren.push(wanted[i]);
    }
    box.growIfBarren();
    return barren;
  };

  let retries = 0;
  while (!relations.isComplete) {
    let barren = search(tabulate(batch.size, () => lattices.nextWanted()));
    for (let i = 0; i < retries && barren.length > 0; i++) barren = search(barren);
    if (!relations.hasStalled) continue;
    relations.recover(ctx);
    // A small base has few lattices, and the shortest elements of all of them may lie in a subfield.
    patience++;
    box.grow();
    // Or the missing relations are at large primes of S, which lines cannot reach and boxes seldom do.
    retries = Math.min(RETRIES_GROWTH * retries + 1, MOST_RETRIES);
  }
}
