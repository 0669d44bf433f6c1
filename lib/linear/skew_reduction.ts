// LLL on a basis that is too skew for doubles. Each pass reduces its leading bits, and is then applied to all of them.
import { toBigInts } from "../arith/doubles.ts";
import { tabulate } from "../arith/list.ts";
import { FastestReduction } from "../kernels/lattice.ts";
import { combineIntegers, type Vector } from "./integer_matrix.ts";
import { exactLongMatrix, type LongMatrix, longProduct, toScaledDoubles } from "./long_matrix.ts";

/** A pass sees this many bits of the basis. With more, the rounding errors of the reduction would catch up. */
const PASS_BITS = 36;

/** The rounding played no part in a pass whose orthogonalised vectors exceed its multipliers by this factor. */
const SETTLED = 16;

/** A reduced basis, and the unimodular matrices that led to it, in order. */
export interface Reduced {
  readonly basis: LongMatrix;
  readonly passes: readonly Float64Array[];
}

/** The reduction of lattices of one dimension. */
export class SkewReduction {
  readonly #kernel: FastestReduction;

  constructor(readonly n: number) {
    this.#kernel = new FastestReduction(n);
  }

  /** The matrix of one pass, and whether it leaves the basis reduced. */
  #pass(basis: LongMatrix): { change: Float64Array; isSettled: boolean } {
    const { n } = this;
    const kernel = this.#kernel;
    const rounded = toScaledDoubles(basis);
    for (let at = 0; at < n * n; at++) rounded[at] = Math.floor(rounded[at] * 2 ** PASS_BITS);
    kernel.basis.fill(0);
    for (let at = 0; at < n * n; at += n + 1) {
      // A fraction on the diagonal keeps the rounded vectors independent.
      rounded[at] += Math.SQRT1_2;
      kernel.basis[at] = 1;
    }
    kernel.reduce(rounded);
    let largest = 0;
    for (let at = 0; at < n * n; at++) largest = Math.max(largest, Math.abs(kernel.basis[at]));
    return { change: kernel.basis.slice(), isSettled: Math.min(...kernel.norms) > (SETTLED * largest) ** 2 };
  }

  /** The reduced basis. A basis that has no more bits to go by is left as it is. */
  reduce(given: LongMatrix): Reduced {
    const { n } = this;
    const passes: Float64Array[] = [];
    let basis = given;
    // A pass that is not the last takes more than a limb off the skewness, or there is a very short vector.
    for (let left = given.limbs.length / (n * n); left > 0; left--) {
      const { change, isSettled } = this.#pass(basis);
      passes.push(change);
      basis = longProduct(exactLongMatrix(n, change), basis);
      if (isSettled) break;
    }
    return { basis, passes };
  }
}

/** The coordinates on the first basis of a vector that is given on the last. */
export function beforePasses(passes: readonly Float64Array[], vector: Vector): Vector {
  const n = vector.length;
  return passes.reduceRight((v, change) => combineIntegers(v, tabulate(n, (i) => toBigInts(change, n, i * n))), vector);
}
