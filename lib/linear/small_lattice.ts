// The enumeration of short vectors, for many small lattices in a row. All storage is allocated once.
import { newDoubles } from "../arith/arrays.ts";
import { FastestReduction } from "../kernels/lattice.ts";

/** A sublattice of Z^n under a real inner product. Its short vectors can be listed once it has been reduced. */
export class SmallLattice extends FastestReduction {
  /** The coefficients of the vector that the enumeration has reached, and its coordinates. */
  readonly #coefficients: Float64Array;
  readonly #vector: Float64Array;
  #allowance = 0;

  constructor(n: number) {
    super(n);
    this.#coefficients = newDoubles(n);
    this.#vector = newDoubles(n);
  }

  /**
   * Visits one of each pair v, -v of the non-zero vectors within a radius, except the proper multiples of the first
   * basis vector. Returns false if it stopped after `limit` steps.
   */
  enumerate(radius: number, limit: number, visit: (vector: Float64Array) => void): boolean {
    this.#allowance = limit;
    this.#descend(this.n - 1, radius * radius, true, visit);
    return this.#allowance >= 0;
  }

  /** Chooses the coefficient at a level, with `room` left of the squared radius. `isLeading` if all later ones are 0. */
  #descend(level: number, room: number, isLeading: boolean, visit: (vector: Float64Array) => void): void {
    const { n } = this;
    const x = this.#coefficients;
    let centre = 0;
    for (let i = level + 1; i < n; i++) centre -= x[i] * this.mu[i * n + level];
    const reach = Math.sqrt(room / this.norms[level]);
    const isFirstVector = isLeading && level === 0;
    const low = isLeading ? Number(isFirstVector) : Math.ceil(centre - reach);
    const high = isFirstVector ? Math.min(1, reach) : centre + reach;
    for (let c = low; c <= high && --this.#allowance >= 0; c++) {
      x[level] = c;
      const left = Math.max(0, room - (c - centre) ** 2 * this.norms[level]);
      if (level > 0) this.#descend(level - 1, left, isLeading && c === 0, visit);
      else visit(this.#combination());
    }
  }

  #combination(): Float64Array {
    const { n, basis } = this;
    for (let t = 0; t < n; t++) {
      let total = 0;
      for (let i = 0; i < n; i++) total += this.#coefficients[i] * basis[i * n + t];
      this.#vector[t] = total;
    }
    return this.#vector;
  }
}
