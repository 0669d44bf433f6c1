import { centredSmall, invSmall } from "../arith/small.ts";
import { type PackedRows, packedRows, type RowFormat } from "./packed_rows.ts";

/**
 * A growing row echelon form over F_p. It records its steps, so that a row can be traced back to the inputs that
 * were accepted. Combinations of the inputs have coefficients in (-p/2, p/2].
 */
export class TracedEchelon {
  /** Row i is what the steps left of input i. The row after the last is for work. */
  readonly #rows: PackedRows;
  /** Row i has, in column j, the multiple of row j that was subtracted from input i. */
  readonly #steps: PackedRows;
  /** The inverse of the leading entry of each row. */
  readonly #inverses: number[] = [];
  readonly #rowOfColumn: Int32Array;

  constructor(readonly p: number, readonly width: number, format: RowFormat = packedRows) {
    this.#rows = format(p, width + 1, width);
    this.#steps = format(p, width + 1, width);
    this.#rowOfColumn = new Int32Array(width).fill(-1);
  }

  /** The number of accepted rows. */
  get rank(): number {
    return this.#inverses.length;
  }

  hasPivot(column: number): boolean {
    return this.#rowOfColumn[column] >= 0;
  }

  /**
   * Puts an input in the row for work, and clears its leading entries before `limit` while pivots allow. Returns the
   * first column that is not cleared, or the width if the row is now zero.
   */
  #reduce(entries: ArrayLike<number>, limit: number): number {
    const { p, rank: work } = this;
    const rows = this.#rows;
    rows.clear(work);
    this.#steps.clear(work);
    for (let column = 0; column < this.width; column++) {
      if (entries[column] !== 0) rows.set(work, column, entries[column]);
    }
    let column = rows.leading(work, 0);
    while (column >= 0 && column < limit && this.hasPivot(column)) {
      const other = this.#rowOfColumn[column];
      const multiple = rows.entry(work, column) * this.#inverses[other] % p;
      rows.subtract(work, multiple, other, column);
      this.#steps.set(work, other, multiple);
      column = rows.leading(work, column);
    }
    return column < 0 ? this.width : column;
  }

  /** Accepts a row of residues in [0, p) if it is independent of those accepted before. */
  add(entries: ArrayLike<number>): boolean {
    const column = this.#reduce(entries, this.width);
    if (column === this.width) return false;
    this.#rowOfColumn[column] = this.rank;
    this.#inverses.push(invSmall(this.#rows.entry(this.rank, column), this.p));
    return true;
  }

  /** Rewrites the combination of the rows that the steps for work hold as one of the inputs, times a sign. */
  #inTermsOfInputs(sign: number): Int8Array {
    const work = this.rank;
    const out = new Int8Array(work);
    for (let i = work - 1; i >= 0; i--) {
      const multiple = this.#steps.entry(work, i);
      if (multiple === 0) continue;
      out[i] = centredSmall(sign * multiple, this.p);
      this.#steps.subtract(work, multiple, i, 0);
    }
    return out;
  }

  /** The combination of the inputs that has its first non-zero entry, a 1, at `column`. */
  pivotRow(column: number): Int8Array {
    const row = this.#rowOfColumn[column];
    this.#steps.clear(this.rank);
    this.#steps.set(this.rank, row, this.#inverses[row]);
    return this.#inTermsOfInputs(1);
  }

  /** A combination of the inputs that, added to `entries`, clears the columns before `limit`, if there is one. */
  cancel(entries: ArrayLike<number>, limit: number): Int8Array | undefined {
    return this.#reduce(entries, limit) < limit ? undefined : this.#inTermsOfInputs(-1);
  }
}
