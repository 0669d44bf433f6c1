// LLL on a basis that is too skew for doubles. Each pass reduces its leading bits, and is then applied to all of them.
import { tabulateDoubles } from "../arith/arrays.ts";
import { largestIn, toBigInts } from "../arith/doubles.ts";
import { tabulate } from "../arith/list.ts";
import { FastestReduction } from "../kernels/lattice.ts";
import { combineIntegers, type Vector } from "./integer_matrix.ts";
import { exactLongMatrix, LIMB_BITS, limbCount, type LongMatrix, longProduct, toScaledDoubles } from "./long_matrix.ts";

/** A pass sees this many bits of the basis. With more, the rounding errors of the reduction would catch up. */
const PASS_BITS = 36;

/** The rounding played no part in a pass whose orthogonalised vectors exceed its multipliers by this factor. */
const SETTLED = 16;

/**
 * A pass that gains fewer bits than these on the longest orthogonalised vector has stalled. Some vectors are then so
 * short that they are lost in the rounding, and the next passes take those alone.
 */
const STALLED_BITS = 6;
const SHORT_BITS = PASS_BITS / 2;

/** The vectors that a pass leaves out are replaced by unit vectors of this length, which it cannot shorten. */
const FILLER = 2 ** (PASS_BITS + 16);

/** A reduced basis, and the unimodular matrices that led to it, in order. */
export interface Reduced {
  readonly basis: LongMatrix;
  readonly passes: readonly Float64Array[];
}

/** The reduction of lattices of one dimension. */
export class SkewReduction {
  readonly #kernel: FastestReduction;
  readonly #rounded: Float64Array;

  constructor(readonly n: number) {
    this.#kernel = new FastestReduction(n);
    this.#rounded = new Float64Array(n * n);
  }

  /** Reduces the leading bits of some rows. The kernel then has them first, times the factor that is returned. */
  #reduceRounded(entries: Float64Array, rows: readonly number[]): number {
    const { n } = this;
    const { basis } = this.#kernel;
    const scale = 2 ** PASS_BITS / Math.max(...rows.map((row) => largestIn(entries, row * n, n)));
    const rounded = this.#rounded.fill(0);
    basis.fill(0);
    for (let i = 0; i < n; i++) {
      for (let t = 0; t < n && i < rows.length; t++) rounded[i * n + t] = Math.floor(entries[rows[i] * n + t] * scale);
      // A fraction on the diagonal keeps the rounded vectors independent.
      rounded[i * n + i] += i < rows.length ? Math.SQRT1_2 : FILLER;
      basis[i * n + i] = 1;
    }
    this.#kernel.reduce(rounded);
    return scale;
  }

  /** The change of the whole basis that the kernel has found for some rows. */
  #changeOf(rows: readonly number[]): Float64Array {
    const { n } = this;
    const { basis } = this.#kernel;
    if (rows.length === n) return basis.slice();
    const change = tabulateDoubles(n * n, (at) => Number(at % (n + 1) === 0));
    rows.forEach((row, i) => rows.forEach((column, j) => change[row * n + column] = basis[i * n + j]));
    return change;
  }

  /** The reduced basis. Vectors that are far shorter than the rest are reduced only among themselves. */
  reduce(given: LongMatrix): Reduced {
    const { n } = this;
    const passes: Float64Array[] = [];
    let basis = given;
    let entries = toScaledDoubles(basis);
    let rows = tabulate(n, (i) => i);
    let longest = Infinity;
    // No basis needs more passes than it has limbs, unless its precision has run out.
    while (rows.length > 1 && passes.length < limbCount(given)) {
      const log2Unit = LIMB_BITS * limbCount(basis) - Math.log2(this.#reduceRounded(entries, rows));
      const change = this.#changeOf(rows);
      passes.push(change);
      basis = longProduct(exactLongMatrix(n, change), basis);
      const norms = this.#kernel.norms.subarray(0, rows.length);
      if (Math.min(...norms) > (SETTLED * largestIn(change)) ** 2) break;
      entries = toScaledDoubles(basis);
      const before = longest;
      longest = log2Unit + Math.log2(Math.max(...norms)) / 2;
      if (longest < before - STALLED_BITS) continue;
      longest = Infinity;
      const sizes = rows.map((row) => largestIn(entries, row * n, n));
      rows = rows.filter((_, i) => sizes[i] * 2 ** SHORT_BITS < Math.max(...sizes));
    }
    return { basis, passes };
  }
}

/** The coordinates on the first basis of a vector that is given on the last. */
export function beforePasses(passes: readonly Float64Array[], vector: Vector): Vector {
  const n = vector.length;
  return passes.reduceRight((v, change) => combineIntegers(v, tabulate(n, (i) => toBigInts(change, n, i * n))), vector);
}
