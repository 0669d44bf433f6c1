// LLL on a sublattice of Z^n under a real inner product. Its coordinates must stay exact in doubles.
import { newDoubles } from "../arith/arrays.ts";
import { type Machine, startMachine } from "./machine.ts";

/** The Lovasz constant. A weak reduction is enough, because the enumeration makes up for it. */
const DELTA = 0.75;

/** Rounding errors could make the swaps cycle, so they stop after this many. One of rank 9 needs some hundreds. */
function mostSwaps(n: number): number {
  return Math.max(5000, 60 * n * n);
}

/** The reference. All storage is allocated once. */
export class PlainReduction {
  /** The basis, row after row. The caller writes it. */
  readonly basis: Float64Array;
  /** The squared lengths of the Gram-Schmidt vectors, and the coefficients mu[i n + j] for j < i. */
  readonly norms: Float64Array;
  readonly mu: Float64Array;
  readonly #stars: Float64Array;

  constructor(readonly n: number) {
    this.basis = newDoubles(n * n);
    this.norms = newDoubles(n);
    this.mu = newDoubles(n * n);
    this.#stars = newDoubles(n * n);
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
        const mu = product / this.norms[j];
        for (let t = 0; t < n; t++) stars[row + t] -= mu * stars[j * n + t];
        this.mu[row + j] = mu;
      }
      let norm = 0;
      for (let t = 0; t < n; t++) norm += stars[row + t] * stars[row + t];
      this.norms[i] = norm;
    }
  }

  /** Subtracts from row k the multiple of row j that makes mu[k, j] small. */
  #sizeReduce(k: number, j: number): void {
    const { n, basis } = this;
    const mu = this.mu;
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
    const mu = this.mu;
    const norms = this.norms;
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
    const norms = this.norms;
    this.#orthogonalise(images);
    for (let k = 1, swaps = mostSwaps(n); k < n && swaps > 0;) {
      this.#sizeReduce(k, k - 1);
      const mu = this.mu[k * n + k - 1];
      const shortened = norms[k] + mu * mu * norms[k - 1];
      if (shortened < DELTA * norms[k - 1]) {
        this.#swap(k, shortened);
        swaps--;
        if (k > 1) k--;
      } else {
        for (let j = k - 2; j >= 0; j--) this.#sizeReduce(k, j);
        k++;
      }
    }
    this.#orthogonalise(images);
  }
}

/** The kernel has room for lattices of up to this dimension. Each of its five arrays has a part of its memory. */
const LARGEST_DIMENSION = 36;
const PART = LARGEST_DIMENSION ** 2;
const [BASIS, IMAGES, STARS, MU, NORMS] = [0, 1, 2, 3, 4].map((i) => i * PART);
const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** One instance serves every lattice. It is null where the runtime has none. */
let machine: Machine | null | undefined;

/** The same with SIMD, where the runtime has it. */
export class FastestReduction extends PlainReduction {
  readonly #views?: Record<"basis" | "images" | "mu" | "norms", Float64Array>;

  constructor(n: number) {
    super(n);
    if (machine === undefined) machine = startMachine(BYTES * (NORMS + PART)) ?? null;
    if (!machine || n > LARGEST_DIMENSION) return;
    const { buffer } = machine;
    const view = (start: number, length: number): Float64Array => new Float64Array(buffer, BYTES * start, length);
    this.#views = {
      basis: view(BASIS, n * n),
      images: view(IMAGES, n * n),
      mu: view(MU, n * n),
      norms: view(NORMS, n),
    };
  }

  override reduce(images: Float64Array): void {
    const views = this.#views;
    if (!views) return super.reduce(images);
    views.basis.set(this.basis);
    views.images.set(images);
    machine!.run.reduceLattice(
      this.n,
      DELTA,
      mostSwaps(this.n),
      BYTES * BASIS,
      BYTES * IMAGES,
      BYTES * STARS,
      BYTES * MU,
      BYTES * NORMS,
    );
    this.basis.set(views.basis);
    this.mu.set(views.mu);
    this.norms.set(views.norms);
  }
}
