// Rows of a matrix over F_p, packed into machine words. The formats differ only in speed.
import { modSmall } from "../arith/small.ts";

/** A way to store rows over F_p. Entries are in [0, p). */
export interface RowFormat {
  /** A row of zeros. */
  zero(width: number): Int32Array;
  entry(row: Int32Array, column: number): number;
  /** Sets an entry that is zero to a non-zero value. */
  set(row: Int32Array, column: number, value: number): void;
  /** The first column with a non-zero entry, or -1. The row must be zero before `from`. */
  leading(row: Int32Array, from: number): number;
  /** Subtracts a non-zero multiple of a row that is zero before `from`. */
  subtract(row: Int32Array, multiple: number, other: Int32Array, from: number): void;
}

/** The position of the lowest set bit of a word. */
function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** F_2, with 32 columns in a word. */
const BINARY: RowFormat = {
  zero: (width) => new Int32Array(Math.ceil(width / 32)),
  entry: (row, column) => row[column >> 5] >>> (column & 31) & 1,
  set(row, column) {
    row[column >> 5] |= 1 << (column & 31);
  },
  leading(row, from) {
    for (let w = from >> 5; w < row.length; w++) if (row[w] !== 0) return 32 * w + lowestBit(row[w]);
    return -1;
  },
  subtract(row, _multiple, other, from) {
    for (let w = from >> 5; w < row.length; w++) row[w] ^= other[w];
  },
};

/** F_3, with 32 columns in a pair of words. The first word flags the entries 1, and the second the entries 2. */
const TERNARY: RowFormat = {
  zero: (width) => new Int32Array(2 * Math.ceil(width / 32)),
  entry(row, column) {
    const w = 2 * (column >> 5);
    const bit = column & 31;
    return (row[w] >>> bit & 1) + 2 * (row[w + 1] >>> bit & 1);
  },
  set(row, column, value) {
    row[2 * (column >> 5) + value - 1] |= 1 << (column & 31);
  },
  leading(row, from) {
    for (let w = 2 * (from >> 5); w < row.length; w += 2) {
      const live = row[w] | row[w + 1];
      if (live !== 0) return 16 * w + lowestBit(live);
    }
    return -1;
  },
  subtract(row, multiple, other, from) {
    // This adds -multiple times the other row. Negating a row swaps its two words.
    const onesAt = 2 - multiple;
    const twosAt = multiple - 1;
    for (let w = 2 * (from >> 5), end = row.length; w < end; w += 2) {
      const ones = row[w];
      const twos = row[w + 1];
      const otherOnes = other[w + onesAt];
      const otherTwos = other[w + twosAt];
      const mixed = (ones | otherTwos) ^ (twos | otherOnes);
      row[w] = (twos | otherTwos) ^ mixed;
      row[w + 1] = (ones | otherOnes) ^ mixed;
    }
  },
};

/** Any small p, with a word for each column. */
export function plainRows(p: number): RowFormat {
  return {
    zero: (width) => new Int32Array(width),
    entry: (row, column) => row[column],
    set(row, column, value) {
      row[column] = value;
    },
    leading(row, from) {
      for (let j = from; j < row.length; j++) if (row[j] !== 0) return j;
      return -1;
    },
    subtract(row, multiple, other, from) {
      for (let j = from; j < row.length; j++) row[j] = modSmall(row[j] - multiple * other[j], p);
    },
  };
}

/** The fastest format for F_p. */
export function packedRows(p: number): RowFormat {
  if (p === 2) return BINARY;
  return p === 3 ? TERNARY : plainRows(p);
}
