import { newDoubles, tabulateDoubles } from "../arith/arrays.ts";
import { absoluteSum, toBigInts, toDoubles } from "../arith/doubles.ts";
import { bitLength, maxAbs, scaledNumber } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { combineIntegers, multiplyIntegers } from "./integer_matrix.ts";
import type { Matrix } from "./matrix.ts";

/** The relative accuracy at which one pass trusts a vector's floating-point image. */
const TRUST = 2 ** -34;

/** The Lovasz constant. */
const DELTA = 0.98;

/** The Euclidean inner product, in doubles. */
export function innerProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The outcome of a floating-point pass. */
interface Pass {
  /** A unimodular matrix, exact in doubles. */
  readonly transform: Float64Array[];
  /**
   * If the pass ended on multipliers too large for `transform`: row k still needs multipliers[j] times row j taken off.
   */
  readonly overflow?: { k: number; multipliers: number[] };
  /** Whether the rounding errors played no part, so that the basis is now reduced. */
  readonly settled: boolean;
}

/**
 * LLL on floating-point vectors, with modified Gram-Schmidt. Vector i is given one extra coordinate of its
 * own, of the size of its error: so the pass stops short of combinations that only cancel rounding errors.
 */
function floatingPass(images: readonly Float64Array[], deep: boolean, ctx: Context): Pass {
  const n = images.length;
  const m = images[0].length;
  const errors = images.map((v) => Math.max(Math.sqrt(innerProduct(v, v)) * TRUST, 2 ** -480));
  // One buffer holds, for each vector: its image and errors, its orthogonalisation, and its row of the transform.
  const width = m + n;
  const store = newDoubles(n * (2 * width + n));
  const at = tabulate(n, (i) => i * (2 * width + n));
  const norms = newDoubles(n);
  const mu = newDoubles(n);
  at.forEach((start, i) => {
    store.set(images[i], start);
    store[start + m + i] = errors[i];
    store[start + 2 * width + i] = 1;
  });
  const transform = (): Float64Array[] => at.map((start) => store.subarray(start + 2 * width, start + 2 * width + n));

  for (let k = 0, steps = 1; k < n; steps++) {
    if (steps % 1024 === 0) ctx.poll();
    const row = at[k];
    const star = row + width;
    let length = 0;
    for (let t = 0; t < width; t++) {
      const entry = store[row + t];
      store[star + t] = entry;
      length += entry * entry;
    }
    // Nearest plane: each multiplier is taken after the later vectors have been subtracted.
    let largest = 0;
    let multipliers: number[] | undefined;
    for (let j = k - 1; j >= 0; j--) {
      const other = at[j];
      let product = 0;
      for (let t = 0; t < width; t++) product += store[star + t] * store[other + width + t];
      let c = product / norms[j];
      if (Math.abs(c) > 0.51 && c * product > length * 2 ** -88) {
        const q = Math.round(c);
        let exact = true;
        for (let t = 2 * width; t < 2 * width + n; t++) {
          exact &&= Math.abs(q * store[other + t]) + Math.abs(store[row + t]) < 2 ** 52;
        }
        if (exact) {
          for (let t = 2 * width; t < 2 * width + n; t++) store[row + t] -= q * store[other + t];
        } else (multipliers ??= tabulate(n, () => 0))[j] = q;
        for (let t = 0; t < width; t++) {
          store[row + t] -= q * store[other + t];
          store[star + t] -= q * store[other + t];
        }
        c -= q;
        largest = Math.max(largest, Math.abs(q));
      }
      for (let t = 0; t < width; t++) store[star + t] -= c * store[other + width + t];
      mu[j] = c;
    }
    if (multipliers) return { transform: transform(), overflow: { k, multipliers }, settled: false };
    if (largest > 2 ** 12) continue;
    let projected = 0;
    let target = k;
    for (let t = 0; t < width; t++) projected += store[star + t] * store[star + t];
    norms[k] = projected;
    for (let j = k - 1; j >= 0 && (deep || j === k - 1); j--) {
      projected += mu[j] * mu[j] * norms[j];
      if (projected < DELTA * norms[j] && (j < 6 || k - j <= 6)) target = j;
    }
    if (target === k) k++;
    else {
      for (; k > target; k--) {
        at[k] = at[k - 1];
        at[k - 1] = row;
      }
    }
  }
  const settled = at.every((start, i) => {
    let noise = 0;
    for (let t = m; t < width; t++) noise += store[start + t] * store[start + t];
    return noise < 2 ** -10 * norms[i];
  });
  return { transform: transform(), settled };
}

/** The images of integer vectors under a real matrix, all scaled alike so that their squares fit in doubles. */
function floatingImages(rows: Matrix<bigint>, embedding: readonly Float64Array[]): Float64Array[] {
  const rough = rows.map(toDoubles);
  const huge = rough.some((row) => absoluteSum(row) > 2 ** 350);
  const shift = huge ? bitLength(maxAbs(rows.flat())) - 350 : 0;
  return rows.map((row, k) => {
    const image = newDoubles(embedding[0].length);
    for (let i = 0; i < embedding.length; i++) {
      const c = huge ? scaledNumber(row[i], shift) : rough[k][i];
      const direction = embedding[i];
      if (c === 0) continue;
      for (let t = 0; t < image.length; t++) image[t] += c * direction[t];
    }
    return image;
  });
}

/**
 * An LLL-reduced basis of the lattice spanned by independent `rows`, under the norm |row * embedding|.
 * Columns past the rows of `embedding` are carried along. Doubles choose the steps and integers take
 * them, so the lattice is exactly preserved. `deep` adds deep insertions, which give shorter vectors.
 */
export function lll(rows: Matrix<bigint>, embedding: readonly Float64Array[], ctx: Context, deep = false): bigint[][] {
  let basis = rows.map((row) => [...row]);
  // A lattice too skew for doubles to call reduced is left once the passes stop shrinking it.
  for (let idle = 0, best = Infinity; idle < 3;) {
    ctx.poll();
    const images = floatingImages(basis, embedding);
    const { transform, overflow, settled } = floatingPass(images, deep, ctx);
    const previous = basis;
    basis = multiplyIntegers(transform.map((u) => toBigInts(u)), previous);
    if (settled) break;
    if (overflow) {
      basis[overflow.k] = combineIntegers(
        overflow.multipliers.map((q, j) => j === overflow.k ? 1n : -BigInt(q)),
        basis,
      );
    }
    const size = basis.reduce((total, row) => total + bitLength(maxAbs(row.slice(0, embedding.length))), 0);
    if (size < best) {
      best = size;
      idle = 0;
    } else idle += overflow ? 1 / rows.length : 1;
  }
  return basis;
}

/** The embedding under which `lll` measures the first n coordinates with the usual norm. */
export function euclidean(n: number): Float64Array[] {
  return tabulate(n, (i) => tabulateDoubles(n, (j) => Number(i === j)));
}

/** The image of an integer vector under an embedding, in doubles. */
export function embedVector(v: readonly bigint[], embedding: readonly Float64Array[]): Float64Array {
  const image = newDoubles(embedding[0].length);
  embedding.forEach((row, i) => row.forEach((x, t) => image[t] += Number(v[i]) * x));
  return image;
}

/** The Gram-Schmidt orthogonalisation of independent real vectors. */
export function gramSchmidt(vectors: readonly Float64Array[]): Float64Array[] {
  const project = (v: Float64Array, star: Float64Array): Float64Array => {
    const mu = innerProduct(v, star) / innerProduct(star, star);
    return tabulateDoubles(v.length, (t) => v[t] - mu * star[t]);
  };
  const stars: Float64Array[] = [];
  for (const vector of vectors) stars.push(stars.reduce(project, vector));
  return stars;
}
