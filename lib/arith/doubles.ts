// Integers in doubles. Arithmetic on them is many times faster than on the smallest bigints.
import { zeros } from "./arrays.ts";

/** Integers below this in absolute value are exact in doubles. */
export const EXACT_LIMIT = 2 ** 53;

/** The integers up to this size are kept, because most entries are that small. */
const KEPT = 1024;
const kept = Array.from({ length: 2 * KEPT + 1 }, (_, i) => BigInt(i - KEPT));

/** One 64-bit integer, and its two halves. */
const whole = new BigInt64Array(1);
const halves = new Int32Array(whole.buffer);
const LOW = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 0 : 1;

/** An exact integer as a bigint. This takes a third of the time of BigInt(x). */
export function toBigInt(x: number): bigint {
  if (x >= -KEPT && x <= KEPT) return kept[x + KEPT | 0];
  halves[LOW] = x | 0;
  halves[1 - LOW] = Math.floor(x / 2 ** 32);
  return whole[0];
}

/** Some bigints as doubles, which may be rounded. */
export function toDoubles(values: readonly bigint[]): number[] {
  const out = zeros(values.length);
  for (let i = 0; i < values.length; i++) out[i] = Number(values[i]);
  return out;
}

/** The first `count` of some exact integers, as bigints. */
export function toBigInts(values: ArrayLike<number>, count: number = values.length, start = 0): bigint[] {
  const out: bigint[] = [];
  for (let i = 0; i < count; i++) out.push(toBigInt(values[start + i]));
  return out;
}

/** The sum of the absolute values. */
export function absoluteSum(values: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.abs(values[i]);
  return total;
}

/** A matrix of integers that is used many times, so that it pays to keep it in doubles too. */
export class DoubleMatrix {
  readonly width: number;
  /** The entries, row after row. */
  readonly entries: number[];
  /** A bound for their absolute values, and at least 1. */
  readonly largest: number = 1;

  constructor(rows: readonly (readonly bigint[])[]) {
    this.width = rows[0].length;
    this.entries = zeros(rows.length * this.width);
    for (let i = 0, at = 0; i < rows.length; i++) {
      for (let j = 0; j < this.width; j++, at++) {
        this.entries[at] = Number(rows[i][j]);
        this.largest = Math.max(this.largest, Math.abs(this.entries[at]));
      }
    }
  }

  /** The combination of the rows, unless it would not be exact. */
  combine(v: readonly number[]): number[] | undefined {
    if (!(absoluteSum(v) * this.largest < EXACT_LIMIT)) return undefined;
    const { width, entries } = this;
    const out = zeros(width);
    for (let i = 0; i < v.length; i++) {
      const c = v[i];
      if (c === 0) continue;
      for (let j = 0, at = i * width; j < width; j++, at++) out[j] += c * entries[at];
    }
    return out;
  }
}

/** Multiplying by this splits a double into halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from the product of two doubles (Dekker). */
function roundingError(a: number, b: number, rounded: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - rounded + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** A number of absolute value below n that is a b modulo n, for n up to 2^48, and a and b below 2 n. */
export function multiplyMod(a: number, b: number, n: number, reciprocal: number): number {
  const product = a * b;
  const quotient = Math.floor(product * reciprocal + 0.5);
  const multiple = quotient * n;
  return product - multiple + (roundingError(a, b, product) - roundingError(quotient, n, multiple));
}

/** log2 of the Euclidean length of a vector, from log2 of its entries. */
export function logOfLength(logs: readonly number[]): number {
  const largest = Math.max(...logs);
  return largest + Math.log2(Math.hypot(...logs.map((log) => 2 ** (log - largest))));
}

/** The largest absolute value among `count` entries from a position on. */
export function largestIn(values: Float64Array, start = 0, count: number = values.length): number {
  let largest = 0;
  for (let at = start; at < start + count; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}
