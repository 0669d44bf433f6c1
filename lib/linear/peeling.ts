// Structured elimination, after Pomerance and Smith: most of a sparse matrix is put in triangular form, at the price of
// declaring some columns dense. Only the positions of the entries matter.
import { tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Matrix } from "./matrix.ts";

/** What may become of a column. */
export type ColumnRole =
  /** It is dense from the start. */
  | "dense"
  /** It must end in the triangle or be dense. */
  | "required"
  /** It may do either, or go with all its rows. */
  | "optional"
  /** It may end in the triangle, or go with all its rows. */
  | "sparse";

/** The outcome. */
export interface Peeling {
  readonly dense: readonly number[];
  /** Besides its own column, each of these rows meets only dense columns and those of earlier pivots. */
  readonly pivots: readonly { row: number; column: number }[];
  /** The other rows that meet only dense columns and those of pivots. */
  readonly rest: readonly number[];
}

/** Ranking the columns takes a pass over the matrix, so this share of them is declared dense after each pass. */
const SHARE_PER_PASS = 1 / 400;

/** For each column, the rows that meet it. */
function incidence(rows: Matrix<number>, width: number): number[][] {
  const rowsOf = tabulate(width, (): number[] => []);
  rows.forEach((columns, row) => columns.forEach((column) => rowsOf[column].push(row)));
  return rowsOf;
}

/** A matrix while it is peeled. A column is settled once it is dense or has a pivot. */
export class Peeler {
  readonly #rowsOf: Matrix<number>;
  /** The number of live rows that meet each column. */
  readonly #weights: Int32Array;
  /** For each row, the number of its unsettled columns; -1 once it is dropped or is a pivot. */
  readonly #open: Int32Array;
  readonly #isSettled: Uint8Array;
  readonly #dense: number[] = [];
  readonly #pivots: { row: number; column: number }[] = [];

  constructor(readonly rows: Matrix<number>, readonly roles: readonly ColumnRole[]) {
    this.#rowsOf = incidence(rows, roles.length);
    this.#weights = Int32Array.from(this.#rowsOf, (list) => list.length);
    this.#open = Int32Array.from(rows, (columns) => columns.length);
    this.#isSettled = new Uint8Array(roles.length);
    this.#dropSingletons();
  }

  #isNeeded(column: number): boolean {
    return this.roles[column] === "dense" || this.roles[column] === "required";
  }

  /** A row that is alone in a column can be in no combination that clears it. */
  #dropSingletons(): void {
    const pending = tabulate(this.roles.length, (column) => column);
    for (let column = pending.pop(); column !== undefined; column = pending.pop()) {
      if (this.#weights[column] !== 1 || this.#isNeeded(column)) continue;
      const row = this.#rowsOf[column].find((row) => this.#open[row] >= 0)!;
      this.#open[row] = -1;
      for (const other of this.rows[row]) {
        if (--this.#weights[other] === 1) pending.push(other);
      }
    }
  }

  /** The numbers of rows and columns that are left without the singletons. */
  get size(): { height: number; width: number } {
    const height = this.#open.filter((open) => open >= 0).length;
    const width = this.#weights.filter((weight, column) => weight > 0 || this.#isNeeded(column)).length;
    return { height, width };
  }

  /** Declares a column dense. A row that is left with one unsettled column becomes its pivot, and so on. */
  #makeDense(start: number): void {
    this.#dense.push(start);
    this.#isSettled[start] = 1;
    for (const pending = [start]; pending.length > 0;) {
      for (const row of this.#rowsOf[pending.pop()!]) {
        if (this.#open[row] < 0 || --this.#open[row] !== 1) continue;
        const column = this.rows[row].find((column) => !this.#isSettled[column]);
        if (column === undefined || this.roles[column] === "dense") continue;
        this.#pivots.push({ row, column });
        this.#open[row] = -1;
        this.#isSettled[column] = 1;
        pending.push(column);
      }
    }
  }

  /** The unsettled columns that may be dense. Those come first that bring the most rows near to being pivots. */
  #candidates(): number[] {
    const merits = new Float64Array(this.roles.length);
    this.rows.forEach((columns, row) => {
      const open = this.#open[row];
      if (open <= 1) return;
      for (const column of columns) merits[column] += 1 / ((open - 1) * (open - 1));
    });
    const isCandidate = (column: number): boolean =>
      !this.#isSettled[column] && this.roles[column] !== "sparse" && (merits[column] > 0 || this.#isNeeded(column));
    return tabulate(merits.length, (column) => column).filter(isCandidate).sort((a, b) => merits[b] - merits[a]);
  }

  /** Peels the matrix. This can be done once. */
  peel(ctx: Context): Peeling {
    this.roles.forEach((role, column) => {
      if (role === "dense") this.#makeDense(column);
    });
    const perRound = Math.ceil(this.size.width * SHARE_PER_PASS);
    for (let chosen = this.#candidates(); chosen.length > 0; chosen = this.#candidates()) {
      ctx.poll();
      for (const column of chosen.slice(0, perRound)) {
        if (!this.#isSettled[column]) this.#makeDense(column);
      }
    }
    const rest = tabulate(this.rows.length, (row) => row).filter((row) => this.#open[row] === 0);
    return { dense: this.#dense, pivots: this.#pivots, rest };
  }
}
