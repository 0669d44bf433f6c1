// Square matrices of long numbers, up to a positive factor. They are cut into limbs, so that doubles multiply them.
import { bitLength, maxAbs } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { fastestProduct } from "../kernels/products.ts";
import type { Matrix } from "./matrix.ts";

/** A limb has this many bits, with its sign. Then 8000 products of two limbs add up exactly. */
export const LIMB_BITS = 21;
const BASE = 2 ** LIMB_BITS;

/** A double holds no more than so many limbs. */
const LIMBS_OF_DOUBLE = 3;

/** The matrices of limbs, one after the other, from the leading one on. That one is not zero. */
export interface LongMatrix {
  readonly n: number;
  readonly limbs: Float64Array;
}

/** The number of limbs. */
export function limbCount({ n, limbs }: LongMatrix): number {
  return limbs.length / (n * n);
}

/** The matrix with the given sums in the places of its limbs, after the carries. */
function afterCarries(n: number, sums: Float64Array): LongMatrix {
  const size = n * n;
  const limbs = new Float64Array(sums.length + (LIMBS_OF_DOUBLE - 1) * size);
  limbs.set(sums, limbs.length - sums.length);
  for (let at = limbs.length - 1; at >= size; at--) {
    const carry = Math.floor(limbs[at] * (1 / BASE) + 0.5);
    limbs[at] -= carry * BASE;
    limbs[at - size] += carry;
  }
  let first = 0;
  while (first < limbs.length - 1 && limbs[first] === 0) first++;
  return { n, limbs: limbs.subarray(first - first % size) };
}

/** The leading limbs of a matrix of integers. */
export function longMatrix(rows: Matrix<bigint>, count: number): LongMatrix {
  const entries = rows.flat();
  const pairs = Math.ceil(count / 2);
  const excess = BigInt(bitLength(maxAbs(entries)) + 2 - 2 * pairs * LIMB_BITS);
  // Two limbs at a time are taken off, and the carries part them.
  const sums = new Float64Array((2 * pairs - 1) * entries.length);
  const pairBits = BigInt(2 * LIMB_BITS);
  entries.forEach((entry, at) => {
    let rest = entry >> excess;
    for (let pair = pairs - 1; pair > 0; pair--, rest >>= pairBits) {
      sums[2 * pair * entries.length + at] = Number(BigInt.asUintN(2 * LIMB_BITS, rest));
    }
    sums[at] = Number(rest);
  });
  return afterCarries(rows.length, sums);
}

/** A matrix of integers that are given as doubles, row after row. */
export function exactLongMatrix(n: number, entries: Float64Array): LongMatrix {
  return afterCarries(n, entries);
}

/** A product, to so many limbs, or else whole. */
export function longProduct(a: LongMatrix, b: LongMatrix, count = Infinity): LongMatrix {
  const { n } = a;
  const whole = limbCount(a) + limbCount(b) - 1;
  return afterCarries(n, fastestProduct(n, a.limbs, b.limbs, Math.min(count, whole)));
}

/** The entries as doubles, row after row, in units of the leading limb. */
export function toScaledDoubles({ n, limbs }: LongMatrix): Float64Array {
  const size = n * n;
  const out = new Float64Array(size);
  for (let start = limbs.length - size; start >= 0; start -= size) {
    for (let at = 0; at < size; at++) out[at] = out[at] * (1 / BASE) + limbs[start + at];
  }
  return out;
}

/** The entries as integers, in units of the last limb. */
export function toIntegers(matrix: LongMatrix): bigint[][] {
  const { n, limbs } = matrix;
  const entry = (at: number): bigint =>
    tabulate(limbCount(matrix), (k) => BigInt(limbs[k * n * n + at])).reduce((a, b) => a * BigInt(BASE) + b);
  return tabulate(n, (i) => tabulate(n, (j) => entry(i * n + j)));
}
