// Sparse rows in triangular form, by which the columns after a dense part are eliminated without any fill-in.
import { newWords } from "../arith/arrays.ts";
import { invSmall } from "../arith/small.ts";
import { packedRows } from "./packed_rows.ts";

/** The non-zero entries of a row over F_p, in [1, p). */
export interface SparseRow {
  readonly columns: readonly number[];
  readonly values: readonly number[];
}

/** This many rows go through the elimination together, as the bits of packed words. */
const BLOCK = 1024;

/** Row j of the triangle has a non-zero entry in column `width + j`, and none after it. */
export class Triangle {
  /** Minus the inverse of each of those entries. */
  readonly #factors: number[];

  constructor(readonly p: number, readonly width: number, readonly rows: readonly SparseRow[]) {
    this.#factors = rows.map(({ columns, values }, j) => p - invSmall(values[columns.indexOf(width + j)], p));
  }

  /**
   * Adds multiples of the triangle to a combination of rows, so that only its dense part is left. The result holds that
   * part, and then those multiples.
   */
  eliminate(rows: readonly SparseRow[], coefficients: ArrayLike<number>): Int32Array {
    const { p, width } = this;
    const total = newWords(width + this.rows.length);
    const add = ({ columns, values }: SparseRow, multiple: number): void => {
      for (let k = 0; k < columns.length; k++) total[columns[k]] = (total[columns[k]] + multiple * values[k]) % p;
    };
    rows.forEach((row, i) => add(row, (coefficients[i] + p) % p));
    for (let j = this.rows.length - 1; j >= 0; j--) {
      const multiple = total[width + j] * this.#factors[j] % p;
      if (multiple === 0) continue;
      add(this.rows[j], multiple);
      total[width + j] = multiple;
    }
    return total;
  }

  /** The dense part that `eliminate` leaves of each of many rows. Each is valid until the next is taken. */
  *denseParts(rows: readonly SparseRow[]): Generator<Uint8Array> {
    const { p, width } = this;
    const height = width + this.rows.length;
    const part = new Uint8Array(width);
    // The block is stored transposed, so that one step acts on all of its rows.
    const byColumn = packedRows(p, height, BLOCK);
    for (let first = 0; first < rows.length; first += BLOCK) {
      const block = rows.slice(first, first + BLOCK);
      for (let column = 0; column < height; column++) byColumn.clear(column);
      block.forEach(({ columns, values }, i) => columns.forEach((column, k) => byColumn.set(column, i, values[k])));
      for (let j = this.rows.length - 1; j >= 0; j--) {
        const { columns, values } = this.rows[j];
        const factor = p - this.#factors[j];
        for (let k = 0; k < columns.length; k++) {
          if (columns[k] !== width + j) byColumn.subtract(columns[k], factor * values[k] % p, width + j, 0);
        }
      }
      for (let i = 0; i < block.length; i++) {
        for (let column = 0; column < width; column++) part[column] = byColumn.entry(column, i);
        yield part;
      }
    }
  }
}
