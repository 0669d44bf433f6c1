import { centredSmall, modSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { TracedEchelon } from "../linear/traced_echelon.ts";
import { type SparseRow, Triangle } from "../linear/triangle.ts";
import { type Character, powerCharacters, sample } from "./character.ts";
import type { Part, Relation } from "./part.ts";
import type { Smooth } from "./prime_table.ts";

/** Beyond one for each unit, this many characters make it unlikely that a unit escapes them all. */
const SPARE_CHARACTERS = 8;

/** Widening the matrix means eliminating again. So a large one has one more character for each so many columns. */
const COLUMNS_PER_CHARACTER = 100;
const MOST_EXTRA_CHARACTERS = 16;

/** The characters count as too few after this many dependent relations in a row for each of them. */
const STALL_PER_CHARACTER = 2;

/** The primes that may prove a root of unity absent go up to here at first, and twice as far after each stall. */
const FIRST_WITNESS_BOUND = 40;
const LAST_WITNESS_BOUND = 1 << 14;

/** How the primes enter the elimination. */
export interface Layout {
  /** The numbers of the primes of the dense matrix. Those above S are the last, in the order of the factor base. */
  readonly dense: readonly number[];
  /** Each of these elements expresses its prime by the dense ones and by those of earlier pivots. */
  readonly pivots: readonly { id: number; smooth: Smooth }[];
  /** No relation involves a prime outside S whose norm is larger. */
  readonly bound: number;
}

/** The layout in which every prime of the base is dense. */
export function denseLayout(part: Part): Layout {
  const { base, bound } = part.table;
  return { dense: [...base.keys()].filter((id) => part.hasColumn(id)), pivots: [], bound };
}

/** The value of a character on a relation. */
export function characterOf(character: Character, { top, bottom }: Relation): number {
  return bottom ? character(top) - character(bottom) : character(top);
}

/**
 * Relations that are independent modulo p-th powers, as their valuations and characters prove.
 * The units of the primes of the layout have a known dimension, so the relations span them once there are that many.
 */
export class Relations {
  /** The pivots of the layout, and then the relations that the dense matrix has accepted. */
  readonly members: Relation[];
  /** The rank that the dense matrix has to reach. It is one too large while a root of unity is counted in error. */
  dimension: number;
  #witnessBound = FIRST_WITNESS_BOUND;
  /** Its columns are the dense primes, and then the characters. The columns of the triangle follow them. */
  #echelon!: TracedEchelon;
  #triangle!: Triangle;
  #accepted: SparseRow[] = [];
  readonly #columns = new Map<number, number>();
  readonly #characters: Character[] = [];
  readonly #supply: Generator<Character>;
  #dependentInARow = 0;

  constructor(readonly part: Part, readonly layout: Layout, S: readonly bigint[], ctx: Context) {
    const { table: { field }, p } = part;
    const units = part.unitDimension(this.#witnessBound, ctx);
    this.dimension = layout.dense.length + units;
    this.members = layout.pivots.map(({ smooth }) => part.relation(smooth));
    this.#supply = powerCharacters(
      field,
      p,
      layout.bound + 1,
      (l) => !S.includes(l),
      ctx,
      (prime) => part.isUseful(prime),
    );
    const extra = Math.min(Math.floor(layout.dense.length / COLUMNS_PER_CHARACTER), MOST_EXTRA_CHARACTERS);
    this.#widen(units + SPARE_CHARACTERS + extra, ctx);
    // The search meets only one of x and -x, which matters modulo squares.
    if (p === 2) this.add({ ...sample(field.order.from(-1n)), den: 1n, valuations: new Map() });
  }

  /** The rank of the dense matrix. */
  get rank(): number {
    return this.#echelon.rank;
  }

  get isComplete(): boolean {
    return this.rank === this.dimension;
  }

  /** The number of dense columns, those of the characters included. */
  get width(): number {
    return this.#echelon.width;
  }

  hasPivot(column: number): boolean {
    return this.#echelon.hasPivot(column);
  }

  /** Whether the relations have stopped growing, as they do when the characters cannot tell the last ones apart. */
  get hasStalled(): boolean {
    return this.#dependentInARow > STALL_PER_CHARACTER * this.#characters.length;
  }

  /** Whether the layout has every prime at which the relation of an element has a valuation modulo p. */
  covers(smooth: Smooth): boolean {
    for (const [id, v] of this.part.entries(smooth)) {
      if (v % this.part.p !== 0 && !this.#columns.has(id)) return false;
    }
    return true;
  }

  /** The row of some valuations, and of the values of the characters. Primes without a column are left out. */
  #row(valuations: ReadonlyMap<number, number>, characterValues: readonly number[]): SparseRow {
    const columns: number[] = [];
    const values: number[] = [];
    const put = (column: number | undefined, value: number): void => {
      const residue = modSmall(value, this.part.p);
      if (column === undefined || residue === 0) return;
      columns.push(column);
      values.push(residue | 0);
    };
    for (const [id, v] of valuations) put(this.#columns.get(id), v);
    characterValues.forEach((value, i) => put(this.layout.dense.length + i, value));
    return { columns, values };
  }

  #rowOf(relation: Relation): SparseRow {
    const values = this.#characters.map((character) => characterOf(character, relation));
    check(!values.some(Number.isNaN), "the relations are units at the primes of the characters");
    return this.#row(relation.valuations, values);
  }

  /** Takes further characters, and eliminates afresh with their columns. */
  #widen(count: number, ctx: Context): void {
    const { dense, pivots } = this.layout;
    for (let i = 0; i < count; i++) this.#characters.push(this.#supply.next().value);
    const width = dense.length + this.#characters.length;
    dense.forEach((id, column) => this.#columns.set(id, column));
    pivots.forEach(({ id }, j) => this.#columns.set(id, width + j));
    const accepted = this.members.splice(pivots.length);
    this.#triangle = new Triangle(this.part.p, width, this.members.map((relation) => this.#rowOf(relation)));
    this.#echelon = new TracedEchelon(this.part.p, width);
    this.#accepted = [];
    this.#addAll(accepted, ctx);
  }

  /** Mends the two causes of a stall: looks further for a proof that there is no root of unity, and takes more characters. */
  recover(ctx: Context): void {
    this.#witnessBound = Math.min(2 * this.#witnessBound, LAST_WITNESS_BOUND);
    this.dimension = this.layout.dense.length + this.part.unitDimension(this.#witnessBound, ctx);
    if (this.isComplete) return;
    this.#widen(SPARE_CHARACTERS / 2 + Math.floor(this.#characters.length / 4), ctx);
    this.#dependentInARow = 0;
  }

  #offer(relation: Relation, row: SparseRow, densePart: ArrayLike<number>): boolean {
    if (!this.#echelon.add(densePart)) return false;
    this.members.push(relation);
    this.#accepted.push(row);
    return true;
  }

  #addAll(relations: readonly Relation[], ctx: Context): void {
    if (relations.length === 0) return;
    const rows = relations.map((relation) => this.#rowOf(relation));
    let i = 0;
    for (const densePart of this.#triangle.denseParts(rows)) {
      if (this.isComplete) return;
      // The work on a row grows with the rank, as long as most of the columns lie ahead.
      const share = this.rank / this.dimension;
      ctx.stage(`relations in a dense matrix of size ${this.dimension}`, share * share * (3 - share) / 2);
      this.#offer(relations[i], rows[i], densePart);
      i++;
    }
  }

  /** Keeps those of many elements whose relations are independent. The layout must cover them. */
  addAll(found: readonly Smooth[], ctx: Context): void {
    this.#addAll(found.map((smooth) => this.part.relation(smooth)), ctx);
  }

  /** Keeps the relation of an element that the layout covers, if it is independent of the members. Tells whether it was. */
  add(smooth: Smooth): boolean {
    const relation = this.part.relation(smooth);
    const row = this.#rowOf(relation);
    const isIndependent = this.#offer(relation, row, this.#triangle.eliminate([row], [1]));
    this.#dependentInARow = isIndependent ? 0 : this.#dependentInARow + 1;
    return isIndependent;
  }

  /** The exponents on all the members that go with some on the accepted ones, after `start` has been added. */
  #withPivots(onAccepted: Int8Array, start: readonly SparseRow[]): Int8Array {
    const eliminated = this.#triangle.eliminate([...this.#accepted, ...start], [...onAccepted, 1]);
    const exponents = new Int8Array(this.members.length);
    exponents.set(eliminated.subarray(this.width).map((multiple) => centredSmall(multiple, this.part.p)));
    exponents.set(onAccepted, this.layout.pivots.length);
    return exponents;
  }

  /** A product of the members whose first non-zero entry is at a dense column that has a pivot. */
  leadingAt(column: number): Int8Array {
    return this.#withPivots(this.#echelon.pivotRow(column), []);
  }

  /** A product of the members that cancels some valuations, but for those in the dense columns from `limit` on. */
  cancel(valuations: ReadonlyMap<number, number>, limit: number): Int8Array | undefined {
    const row = this.#row(valuations, []);
    const onAccepted = this.#echelon.cancel(this.#triangle.eliminate([row], [1]), limit);
    return onAccepted && this.#withPivots(onAccepted, [row]);
  }
}
