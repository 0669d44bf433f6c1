import { SmallField } from "../arith/finite_field.ts";

/** The field with three elements. */
export const F3: SmallField = new SmallField(3);

/** Sparse integer entries, by column. */
export type SparseRow = ReadonlyMap<number, number>;

/** One elimination step is stored as 2 * (index of the pivot row) + (1 if that row was added, 0 if subtracted). */
type Steps = Int32Array;

/**
 * A growing row echelon form over F_3, bit-sliced: each word pair flags the entries 1 and -1 of 32 columns.
 * It records its steps, so that a row can be traced back to the inputs that were accepted.
 */
export class TernaryEchelon {
  readonly #words: number;
  readonly #rows: Int32Array[] = [];
  readonly #steps: Steps[] = [];
  readonly #signs: number[] = [];
  readonly #rowOfColumn: Int32Array;
  readonly #scratch: Int32Array;

  constructor(readonly width: number) {
    this.#words = 2 * Math.ceil(width / 32);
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

  /** Clears leading entries before `limit` while pivots allow. Returns the column at which it stopped. */
  #reduce(entries: SparseRow, limit: number): { row: Int32Array; column: number; steps: number } {
    const words = this.#words, row = new Int32Array(words);
    for (const [column, value] of entries) {
      const r = ((value % 3) + 3) % 3;
      if (r !== 0) row[2 * (column >> 5) + r - 1] |= 1 << (column & 31);
    }
    let steps = 0;
    for (let w = 0; w < words; w += 2) {
      for (let live = row[w] | row[w + 1]; live !== 0; live = row[w] | row[w + 1]) {
        const bit = live & -live, column = 16 * w + 31 - Math.clz32(bit);
        if (column >= limit || this.#rowOfColumn[column] < 0) return { row, column, steps };
        const index = this.#rowOfColumn[column], pivot = this.#rows[index], adding = (row[w] & bit) === 0 ? 1 : 0;
        for (let t = w; t < words; t += 2) {
          const a = row[t], b = row[t + 1], c = pivot[t + 1 - adding], d = pivot[t + adding];
          const mixed = (a | d) ^ (b | c);
          row[t] = (b | d) ^ mixed;
          row[t + 1] = (a | c) ^ mixed;
        }
        this.#scratch[steps++] = 2 * index + adding;
      }
    }
    return { row, column: this.width, steps };
  }

  /** Accepts a row if it is independent of those accepted before. */
  add(entries: SparseRow): boolean {
    const { row, column, steps } = this.#reduce(entries, this.width);
    if (column === this.width) return false;
    const negative = (row[2 * (column >> 5)] & (1 << (column & 31))) === 0;
    this.#rowOfColumn[column] = this.#rows.length;
    this.#rows.push(negative ? row.map((_, t) => row[t ^ 1]) : row);
    this.#signs.push(negative ? -1 : 1);
    this.#steps.push(this.#scratch.slice(0, steps));
    return true;
  }

  /** Rewrites a combination of echelon rows as one of the accepted inputs, with coefficients -1, 0, 1. */
  #inTermsOfInputs(combination: Int32Array): Int8Array {
    const out = new Int8Array(this.rank);
    for (let i = this.rank - 1; i >= 0; i--) {
      const c = out[i] = ((combination[i] * this.#signs[i]) % 3 + 4) % 3 - 1;
      if (c === 0) continue;
      const steps = this.#steps[i];
      for (let t = 0; t < steps.length; t++) combination[steps[t] >> 1] += (2 * (steps[t] & 1) - 1) * c;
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
    for (const step of this.#scratch.subarray(0, steps)) combination[step >> 1] += 2 * (step & 1) - 1;
    return this.#inTermsOfInputs(combination);
  }
}
