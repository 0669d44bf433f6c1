// LLL and the enumeration of short vectors, for many small lattices in a row. All storage is allocated once.

/** The Lovasz constant. A weak reduction is enough, because the enumeration makes up for it. */
const DELTA = 0.75;

/** Rounding errors could make the swaps cycle, so they stop after this many. A lattice needs some hundreds. */
const MAX_SWAPS = 5000;

/** A sublattice of Z^n under a real inner product. Its coordinates must stay exact in doubles. */
export class SmallLattice {
  /** The basis, row after row. The caller writes it. */
  readonly basis: Float64Array;
  /** The Gram-Schmidt vectors, their squared lengths, and the coefficients mu[i n + j] for j < i. */
  readonly #stars: Float64Array;
  readonly #norms: Float64Array;
  readonly #mu: Float64Array;
  /** The coefficients of the vector that the enumeration has reached, and its coordinates. */
  readonly #coefficients: Float64Array;
  readonly #vector: Float64Array;
  #allowance = 0;

  constructor(readonly n: number) {
    this.basis = new Float64Array(n * n);
    this.#stars = new Float64Array(n * n);
    this.#mu = new Float64Array(n * n);
    this.#norms = new Float64Array(n);
    this.#coefficients = new Float64Array(n);
    this.#vector = new Float64Array(n);
  }

  /** Modified Gram-Schmidt. Row i of `images` is the image of the i-th unit vector in Euclidean space. */
  #orthogonalise(images: Float64Array): void {
    const { n, basis } = this;
    const stars = this.#stars;
    for (let i = 0; i < n; i++) {
      const row = i * n;
      for (let t = 0; t < n; t++) {
        let total = 0;
        for (let k = 0; k < n; k++) total += basis[row + k] * images[k * n + t];
        stars[row + t] = total;
      }
      for (let j = 0; j < i; j++) {
        let product = 0;
        for (let t = 0; t < n; t++) product += stars[row + t] * stars[j * n + t];
        const mu = product / this.#norms[j];
        for (let t = 0; t < n; t++) stars[row + t] -= mu * stars[j * n + t];
        this.#mu[row + j] = mu;
      }
      let norm = 0;
      for (let t = 0; t < n; t++) norm += stars[row + t] * stars[row + t];
      this.#norms[i] = norm;
    }
  }

  /** Subtracts from row k the multiple of row j that makes mu[k, j] small. */
  #sizeReduce(k: number, j: number): void {
    const { n, basis } = this;
    const mu = this.#mu;
    const row = k * n;
    const other = j * n;
    const q = Math.floor(mu[row + j] + 0.5);
    if (q === 0) return;
    for (let t = 0; t < n; t++) basis[row + t] -= q * basis[other + t];
    for (let t = 0; t < j; t++) mu[row + t] -= q * mu[other + t];
    mu[row + j] -= q;
  }

  /** Exchanges rows k - 1 and k. `shortened` is the new squared length at k - 1. */
  #swap(k: number, shortened: number): void {
    const { n, basis } = this;
    const mu = this.#mu;
    const norms = this.#norms;
    const row = k * n;
    const above = row - n;
    for (let t = 0; t < n; t++) {
      const entry = basis[row + t];
      basis[row + t] = basis[above + t];
      basis[above + t] = entry;
    }
    for (let t = 0; t < k - 1; t++) {
      const entry = mu[row + t];
      mu[row + t] = mu[above + t];
      mu[above + t] = entry;
    }
    const ratio = norms[k - 1] / shortened;
    const oldMu = mu[row + k - 1];
    const newMu = oldMu * ratio;
    mu[row + k - 1] = newMu;
    norms[k] *= ratio;
    norms[k - 1] = shortened;
    for (let later = row + n + k; later < n * n; later += n) {
      const onSecond = mu[later];
      mu[later] = mu[later - 1] - oldMu * onSecond;
      mu[later - 1] = onSecond + newMu * mu[later];
    }
  }

  /** LLL-reduces the basis. Its orthogonalisation is then taken afresh, so that no error of the reduction remains. */
  reduce(images: Float64Array): void {
    const { n } = this;
    const norms = this.#norms;
    this.#orthogonalise(images);
    for (let k = 1, swaps = 0; k < n && swaps < MAX_SWAPS;) {
      this.#sizeReduce(k, k - 1);
      const mu = this.#mu[k * n + k - 1];
      const shortened = norms[k] + mu * mu * norms[k - 1];
      if (shortened < DELTA * norms[k - 1]) {
        this.#swap(k, shortened);
        swaps++;
        if (k > 1) k--;
      } else {
        for (let j = k - 2; j >= 0; j--) this.#sizeReduce(k, j);
        k++;
      }
    }
    this.#orthogonalise(images);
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
    for (let i = level + 1; i < n; i++) centre -= x[i] * this.#mu[i * n + level];
    const reach = Math.sqrt(room / this.#norms[level]);
    const isFirstVector = isLeading && level === 0;
    const low = isLeading ? Number(isFirstVector) : Math.ceil(centre - reach);
    const high = isFirstVector ? Math.min(1, reach) : centre + reach;
    for (let c = low; c <= high && --this.#allowance >= 0; c++) {
      x[level] = c;
      const left = Math.max(0, room - (c - centre) ** 2 * this.#norms[level]);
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
