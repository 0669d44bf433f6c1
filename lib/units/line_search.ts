// The relations of a large field: the line sieve collects them, until most of their primes can be peeled off.
import { cached, tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { type ColumnRole, Peeler } from "../linear/peeling.ts";
import { batchRunner } from "./batches.ts";
import { sample } from "./character.ts";
import type { FactorBase } from "./factor_base.ts";
import type { LinePlan } from "./line_plan.ts";
import { LINE_WORK, type LineJob, LineSieve } from "./line_sieve.ts";
import type { Part } from "./part.ts";
import { Poles } from "./poles.ts";
import { type Smooth, tableData } from "./prime_table.ts";
import { type Layout, Relations } from "./relations.ts";

/** Threads share the lattices of a batch. It has as many as should bring the next look at the matrix, within these. */
const SMALLEST_BATCH = 2;
const LARGEST_BATCH = 32;

/**
 * With r the number of primes up to the large bound over those of the base, a search needs about
 * RELATIONS_PER_COLUMN r^(-THINNING_EXPONENT) relations for each column that it could meet. That is a fit to searches.
 */
const THINNING_EXPONENT = 0.45;
const RELATIONS_PER_COLUMN = 1.6;

/** The matrix is first looked at with this share of those relations, and then whenever it has grown by the second. */
const FIRST_LOOK = 0.78;
const GROWTH_BETWEEN_LOOKS = 1.03;

/** So many missing relations are left to be sought one by one. If there are more, the search goes on by this factor. */
const TOLERATED_SHORTFALL = 30;
const GROWTH_AFTER_SHORTFALL = 1.12;

/** Without its singletons, the matrix must have this many more rows than columns, and the second share on top. */
const SPARE_ROWS = 40;
const EXCESS = 0.01;

/** What the progress report says while the search runs over its estimate. */
const ALMOST = 0.99;

/** The smooth elements so far, as the pattern of a sparse matrix. */
class Collection {
  readonly found: Smooth[] = [];
  readonly #rows: number[][] = [];
  readonly #patterns = new Set<string>();
  readonly #columns = new Map<number, number>();
  /** By column: the number of the prime, and its role. */
  readonly #ids: number[] = [];
  readonly #roles: ColumnRole[] = [];

  constructor(readonly part: Part, readonly base: FactorBase, readonly plan: LinePlan) {
    for (const id of base.primes.keys()) {
      if (this.#role(id) !== "optional" && part.hasColumn(id)) this.#column(id);
    }
  }

  #role(id: number): ColumnRole {
    if (this.part.table.isLarge(id)) return "sparse";
    if (id >= this.base.outside) return "dense";
    return this.base.primes[id].norm <= this.base.generating ? "required" : "optional";
  }

  #column(id: number): number {
    return cached(this.#columns, id, () => {
      this.#roles.push(this.#role(id));
      return this.#ids.push(id) - 1;
    });
  }

  add(smooth: Smooth): void {
    const row: number[] = [];
    for (const [id, v] of this.part.entries(smooth)) {
      if (v % this.part.p !== 0) row.push(this.#column(id));
    }

    // A multiple by a unit has the same row.
    const pattern = row.toSorted((a, b) => a - b).join();
    if (this.#patterns.has(pattern)) return;
    this.#patterns.add(pattern);
    this.found.push(smooth);
    this.#rows.push(row);
  }

  /** A layout, and the other elements that it covers; undefined while those would be too few. */
  peeled(ctx: Context): { layout: Layout; rest: Smooth[] } | undefined {
    const peeler = new Peeler(this.#rows, this.#roles);
    const { height, width } = peeler.size;
    if (height < width * (1 + EXCESS) + SPARE_ROWS) return undefined;
    const peeling = peeler.peel(ctx);

    const dense = peeling.dense.map((column) => this.#ids[column]).sort((a, b) => a - b);
    const pivots = peeling.pivots.map(({ row, column }) => ({ id: this.#ids[column], smooth: this.found[row] }));
    const bound = Math.max(this.plan.largeBound, this.base.bound);
    return { layout: { dense, pivots, bound }, rest: peeling.rest.map((row) => this.found[row]) };
  }
}

/** About how many relations a search will take. */
function expectedRelations(part: Part, base: FactorBase, { largeBound }: LinePlan): number {
  const columns = [...base.primes.keys()].filter((id) => part.hasColumn(id)).length;
  const primeCount = (bound: number): number => bound / (Math.log(bound) - 1);
  const ratio = Math.max(1, primeCount(largeBound) / primeCount(base.bound));
  return RELATIONS_PER_COLUMN * columns * ratio ** (1 - THINNING_EXPONENT);
}

/** The search for relations along lines. */
export class LineSearch {
  readonly #sieve: LineSieve;
  readonly #poles: Poles;

  constructor(readonly part: Part, readonly base: FactorBase, readonly plan: LinePlan) {
    this.#sieve = new LineSieve(part.table, plan);
    this.#poles = new Poles(part.table, plan);
  }

  /** Without end, layouts from ever more elements, each with those for its dense matrix. */
  *#layouts(ctx: Context): Generator<{ layout: Layout; rest: Smooth[] }> {
    const { part, base, plan } = this;
    const { table } = part;
    const here = (job: LineJob): Smooth[] => [...this.#sieve.search(job, ctx)];
    const run = batchRunner(table, plan.largeBound, LINE_WORK, () => ({ table: tableData(table), plan }), here, ctx);

    const collection = new Collection(part, base, plan);
    const expected = expectedRelations(part, base, plan);
    const { found } = collection;
    for (let nextLook = FIRST_LOOK * expected, jobs = 0;;) {
      const missingJobs = Math.ceil(jobs * (nextLook - found.length) / (1 + found.length));
      const batch = Math.max(SMALLEST_BATCH, Math.min(missingJobs, LARGEST_BATCH));
      ctx.stage(`relations in a field of degree ${table.field.degree}`, Math.min(found.length / expected, ALMOST));
      for (const smooth of run(tabulate(batch, () => this.#poles.next([], ctx))).flat()) collection.add(smooth);
      jobs += batch;
      if (found.length < nextLook) continue;
      const peeled = collection.peeled(ctx);
      if (peeled) yield peeled;
      nextLook = (peeled ? GROWTH_AFTER_SHORTFALL : GROWTH_BETWEEN_LOOKS) * found.length;
    }
  }

  /**
   * Relations that are complete or nearly so. In their layout, every prime of a generating set for the class group is
   * dense or has a pivot. Multiples of one element by the small numbers of a subfield look like more relations than they
   * are, so it is the rank that tells when to stop.
   */
  collect(S: readonly bigint[], ctx: Context): Relations {
    const layouts = this.#layouts(ctx);
    for (let shortfall = Infinity;;) {
      const { layout, rest } = layouts.next().value!;
      const relations = new Relations(this.part, layout, S, ctx);
      relations.addAll(rest, ctx);
      const missing = relations.dimension - relations.rank;
      if (missing <= TOLERATED_SHORTFALL || missing >= shortfall) return relations;
      shortfall = missing;
    }
  }

  /** Some smooth elements that have a valuation at a prime of the base. There are none if it is too large to be a pole. */
  searchAt(id: number, ctx: Context): Iterable<Smooth> {
    const { field, base } = this.part.table;
    // An inert prime is a rational number, which no line has as a factor or as a pole.
    const { p, f } = base[id];
    if (f === field.degree) return [{ ...sample(field.order.from(p)), den: 1n, valuations: new Map([[id, 1]]) }];
    return this.#poles.allows(id) ? this.#sieve.search(this.#poles.next([id], ctx), ctx) : [];
  }
}
