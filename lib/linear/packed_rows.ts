// The rows of a matrix over F_p, packed into machine words. The formats differ only in speed.
import { fastestWords, type Words } from "../kernels/words.ts";

/** Numbered rows over F_p, which start as zero. Entries are in [0, p). */
export interface PackedRows {
  entry(row: number, column: number): number;
  /** Sets an entry that is zero to a non-zero value. */
  set(row: number, column: number, value: number): void;
  /** The first column with a non-zero entry, or -1. The row must be zero before `from`. */
  leading(row: number, from: number): number;
  /** Subtracts a non-zero multiple of another row, which is zero before `from`. */
  subtract(row: number, multiple: number, other: number, from: number): void;
  clear(row: number): void;
}

/** The position of the lowest set bit of a word. */
function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The words of a plane of bits. The kernels take 4 words, or 128 columns, at a time. */
function planeWords(width: number): number {
  return 4 * Math.ceil(width / 128);
}

/** The first word of the group of 4 that holds a column. */
function groupOf(column: number): number {
  return column >> 7 << 2;
}

/** F_2: a row is one plane of bits. */
class BinaryRows implements PackedRows {
  constructor(readonly store: Words, readonly span: number) {}

  entry(row: number, column: number): number {
    return this.store.words[row * this.span + (column >> 5)] >>> (column & 31) & 1;
  }
  set(row: number, column: number): void {
    this.store.words[row * this.span + (column >> 5)] |= 1 << (column & 31);
  }
  leading(row: number, from: number): number {
    const { store: { words }, span } = this;
    for (let w = from >> 5; w < span; w++) {
      const live = words[row * span + w];
      if (live !== 0) return 32 * w + lowestBit(live);
    }
    return -1;
  }
  subtract(row: number, _multiple: number, other: number, from: number): void {
    const { span } = this;
    const first = groupOf(from);
    this.store.addBinary(row * span + first, other * span + first, span - first);
  }
  clear(row: number): void {
    this.store.words.fill(0, row * this.span, (row + 1) * this.span);
  }
}

/** F_3: a row is a plane that flags its entries 1, and then one that flags its entries 2. */
class TernaryRows implements PackedRows {
  constructor(readonly store: Words, readonly span: number) {}

  entry(row: number, column: number): number {
    const { store: { words }, span } = this;
    const w = 2 * row * span + (column >> 5);
    const bit = column & 31;
    return (words[w] >>> bit & 1) + 2 * (words[w + span] >>> bit & 1);
  }
  set(row: number, column: number, value: number): void {
    this.store.words[(2 * row + value - 1) * this.span + (column >> 5)] |= 1 << (column & 31);
  }
  leading(row: number, from: number): number {
    const { store: { words }, span } = this;
    const ones = 2 * row * span;
    for (let w = from >> 5; w < span; w++) {
      const live = words[ones + w] | words[ones + span + w];
      if (live !== 0) return 32 * w + lowestBit(live);
    }
    return -1;
  }
  subtract(row: number, multiple: number, other: number, from: number): void {
    // This adds -multiple times the other row. Negating a row swaps its two planes.
    const { span } = this;
    const first = groupOf(from);
    const ones = 2 * row * span + first;
    const otherOnes = (2 * other + 2 - multiple) * span + first;
    const otherTwos = (2 * other + multiple - 1) * span + first;
    this.store.addTernary(ones, ones + span, otherOnes, otherTwos, span - first);
  }
  clear(row: number): void {
    this.store.words.fill(0, 2 * row * this.span, 2 * (row + 1) * this.span);
  }
}

/** Any p below 2^8, with a byte for each entry. */
class ByteRows implements PackedRows {
  readonly #entries: Uint8Array;

  constructor(readonly p: number, height: number, readonly width: number) {
    this.#entries = new Uint8Array(height * width);
  }
  entry(row: number, column: number): number {
    return this.#entries[row * this.width + column];
  }
  set(row: number, column: number, value: number): void {
    this.#entries[row * this.width + column] = value;
  }
  leading(row: number, from: number): number {
    for (let j = from; j < this.width; j++) {
      if (this.entry(row, j) !== 0) return j;
    }
    return -1;
  }
  subtract(row: number, multiple: number, other: number, from: number): void {
    const { p, width } = this;
    const entries = this.#entries;
    for (let j = from; j < width; j++) {
      entries[row * width + j] = (entries[row * width + j] + (p - multiple) * entries[other * width + j]) % p;
    }
  }
  clear(row: number): void {
    this.#entries.fill(0, row * this.width, (row + 1) * this.width);
  }
}

/** A way to store a matrix over F_p. */
export type RowFormat = (p: number, height: number, width: number) => PackedRows;

/** A matrix of zeros, in the fastest format for F_p. */
export function packedRows(p: number, height: number, width: number, words = fastestWords): PackedRows {
  const span = planeWords(width);
  if (p === 2) return new BinaryRows(words(height * span), span);
  return p === 3 ? new TernaryRows(words(2 * height * span), span) : new ByteRows(p, height, width);
}
