import { centredSmall, invSmall, modSmall } from "../arith/small.ts";
import { packedRows, type RowFormat } from "./packed_rows.ts";

/** Sparse integer entries, by column. */
export type SparseRow = ReadonlyMap<number, number>;

/** A step "subtract c times row i" is stored as i * 2^STEP_SHIFT + c. So p must be below 2^STEP_SHIFT. */
const STEP_SHIFT = 7;
const MULTIPLE_MASK = (1 << STEP_SHIFT) - 1;

/** A row after its leading entries have been cleared. */
interface Reduced {
  readonly row: Int32Array;
  /** The first column that was not cleared; the width if the row is now zero. */
  readonly column: number;
  /** Valid until the next reduction. */
  readonly steps: Int32Array;
}

/**
 * A growing row echelon form over F_p. It records its steps, so that a row can be traced back to the inputs that
 * were accepted. Combinations of the inputs have coefficients in (-p/2, p/2].
 */
export class TracedEchelon {
  /** Each row is its scale times what its steps left of its input, and has the leading entry 1. */
  readonly #rows: Int32Array[] = [];
  readonly #steps: Int32Array[] = [];
  readonly #scales: number[] = [];
  readonly #rowOfColumn: Int32Array;
  readonly #scratch: Int32Array;

  constructor(readonly p: number, readonly width: number, readonly format: RowFormat = packedRows(p)) {
    this.#rowOfColumn = new Int32Array(width).fill(-1);
    this.#scratch = new Int32Array(width);
  }

  /** The number of accepted rows. */
  get rank(): number {
    return this.#rows.length;
  }

  hasPivot(column: number): boolean {
    return this.#rowOfColumn[column] >= 0;
  }

  #pack(entries: SparseRow): Int32Array {
    const row = this.format.zero(this.width);
    for (const [column, value] of entries) {
      const residue = modSmall(value, this.p);
      if (residue !== 0) this.format.set(row, column, residue);
    }
    return row;
  }

  /** Clears leading entries before `limit` while pivots allow. */
  #reduce(entries: SparseRow, limit: number): Reduced {
    const { format } = this;
    const row = this.#pack(entries);
    let count = 0;
    let column = format.leading(row, 0);
    while (column >= 0 && column < limit && this.hasPivot(column)) {
      const index = this.#rowOfColumn[column];
      const multiple = format.entry(row, column);
      format.subtract(row, multiple, this.#rows[index], column);
      this.#scratch[count++] = index << STEP_SHIFT | multiple;
      column = format.leading(row, column);
    }
    return { row, column: column < 0 ? this.width : column, steps: this.#scratch.subarray(0, count) };
  }

  /** Accepts a row if it is independent of those accepted before. */
  add(entries: SparseRow): boolean {
    const { row, column, steps } = this.#reduce(entries, this.width);
    if (column === this.width) return false;
    const scale = invSmall(this.format.entry(row, column), this.p);
    const scaled = this.format.zero(this.width);
    this.format.subtract(scaled, this.p - scale, row, column);
    this.#rowOfColumn[column] = this.#rows.length;
    this.#rows.push(scaled);
    this.#scales.push(scale);
    this.#steps.push(steps.slice());
    return true;
  }

  /** Adds `weight` times the effect of some steps to a combination of the echelon rows. */
  static #replay(steps: Int32Array, weight: number, combination: Int32Array): void {
    for (let t = 0; t < steps.length; t++) combination[steps[t] >> STEP_SHIFT] -= weight * (steps[t] & MULTIPLE_MASK);
  }

  /** Rewrites a combination of the echelon rows as one of the accepted inputs. */
  #inTermsOfInputs(combination: Int32Array): Int8Array {
    const out = new Int8Array(this.rank);
    for (let i = this.rank - 1; i >= 0; i--) {
      out[i] = centredSmall(combination[i] * this.#scales[i], this.p);
      if (out[i] !== 0) TracedEchelon.#replay(this.#steps[i], out[i], combination);
    }
    return out;
  }

  /** The combination of the inputs that gives the row with its pivot at `column`. */
  pivotRow(column: number): Int8Array {
    const combination = new Int32Array(this.rank);
    combination[this.#rowOfColumn[column]] = 1;
    return this.#inTermsOfInputs(combination);
  }

  /** A combination of the inputs that, added to `entries`, clears the columns before `limit`, if there is one. */
  cancel(entries: SparseRow, limit: number): Int8Array | undefined {
    const { column, steps } = this.#reduce(entries, limit);
    if (column < limit) return undefined;
    const combination = new Int32Array(this.rank);
    TracedEchelon.#replay(steps, 1, combination);
    return this.#inTermsOfInputs(combination);
  }
}
