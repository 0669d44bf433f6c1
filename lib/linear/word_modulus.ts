// Matrices modulo a prime power below 2^31, on centred residues in machine words.
import { check } from "../errors.ts";
import { centredSmall, invSmall, modSmall } from "../arith/small.ts";
import type { Matrix } from "./matrix.ts";

/** Moduli must be below this. */
export const WORD_LIMIT = 2 ** 31;

/**
 * The centred residue of an integer that is known both roughly, as a double, and exactly modulo 2^32. The rough value
 * gives the quotient, and the remainder is small enough for the exact one to fix it.
 */
function residue(rough: number, low: number, modulus: number, reciprocal: number): number {
  return low - Math.imul(Math.floor(rough * reciprocal + 0.5) | 0, modulus) | 0;
}

/** Writes row i of a b into row i of `out`, for n x n matrices. */
export function multiplyRow(
  out: Int32Array,
  a: Int32Array,
  b: Int32Array,
  i: number,
  n: number,
  modulus: number,
): void {
  const reciprocal = 1 / modulus;
  for (let j = 0; j < n; j++) {
    let rough = 0;
    let low = 0;
    for (let k = 0; k < n; k++) {
      const x = a[i * n + k];
      const y = b[k * n + j];
      rough += x * y;
      low = low + Math.imul(x, y) | 0;
    }
    out[i * n + j] = residue(rough, low, modulus, reciprocal);
  }
}

/** Multiplies the `width` entries from `start` on by the inverse of the one at `pivot`, which must be a unit. */
export function normaliseRow(m: Int32Array, start: number, width: number, pivot: number, modulus: number): void {
  const reciprocal = 1 / modulus;
  const scale = invSmall(modSmall(m[start + pivot], modulus), modulus) | 0;
  for (let j = start; j < start + width; j++) m[j] = residue(m[j] * scale, Math.imul(m[j], scale), modulus, reciprocal);
  m[start + pivot] = 1;
}

/** Subtracts from the `width` entries at `target` a multiple of those at `source`. */
export function subtractRow(
  m: Int32Array,
  target: number,
  source: number,
  width: number,
  factor: number,
  modulus: number,
): void {
  const reciprocal = 1 / modulus;
  for (let j = 0; j < width; j++) {
    const x = m[target + j];
    const y = m[source + j];
    m[target + j] = residue(x - factor * y, x - Math.imul(factor, y) | 0, modulus, reciprocal);
  }
}

/** An integer matrix as centred residues, row after row. */
export function toWords(matrix: Matrix<bigint>, modulus: number): Int32Array {
  const big = BigInt(modulus);
  const words = new Int32Array(matrix.length * matrix[0].length);
  let at = 0;
  for (const row of matrix) {
    for (const c of row) words[at++] = centredSmall(Number(c % big), modulus);
  }
  return words;
}

/** The inverse of an n x n matrix that is invertible modulo p, to a modulus that is a power of p. */
export function invertWords(matrix: Int32Array, n: number, p: number, modulus: number): Int32Array {
  const width = 2 * n;
  const work = new Int32Array(n * width);
  for (let i = 0; i < n; i++) {
    work.set(matrix.subarray(i * n, i * n + n), i * width);
    work[i * width + n + i] = 1;
  }
  const pivots: number[] = [];
  for (let i = 0; i < n; i++) {
    let pivot = 0;
    while (pivot < n && work[i * width + pivot] % p === 0) pivot++;
    check(pivot < n, "a lattice of index prime to p has an invertible basis modulo p");
    pivots.push(pivot);
    normaliseRow(work, i * width, width, pivot, modulus);
    for (let k = 0; k < n; k++) {
      if (k !== i) subtractRow(work, k * width, i * width, width, work[k * width + pivot], modulus);
    }
  }
  const inverse = new Int32Array(n * n);
  pivots.forEach((pivot, i) => inverse.set(work.subarray(i * width + n, (i + 1) * width), pivot * n));
  return inverse;
}
