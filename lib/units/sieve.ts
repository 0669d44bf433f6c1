import { newDoubles, newWords } from "../arith/arrays.ts";
import { toBigInts } from "../arith/doubles.ts";
import { sizeInBits } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { combineIntegers } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { type Sample, sample } from "./character.ts";
import { CofactorSplitter } from "./cofactor.ts";
import type { PrimeTable, Smooth, TableEntry } from "./prime_table.ts";
import { chooseBox, decode, type HalfBox, halfImages, halfResidues } from "./sieve_box.ts";

/**
 * In a large base, only this share of the range is sieved; the few points that survive meet the rest by trial division.
 */
const SIEVE_SHARE = 10;
const SIEVE_FLOOR = 1200;

/** So many survivors are picked one at a time before the rest are sorted. */
const PICKED_SINGLY = 12;

/** An integral ideal in which to look for smooth elements. */
export interface SearchIdeal {
  /** A basis over Z. */
  readonly basis: Matrix<bigint>;
  /** log2 of the norm. */
  readonly logNorm: number;
  /** The valuation at a prime of the factor base. */
  valuation(prime: PrimeIdeal): number;
}

/** Some positions, the cheapest first. Often only the first few are taken, so those are picked without a sort. */
function* byIncreasingCost(positions: number[], costs: Float64Array): Generator<number> {
  for (let picked = 0; picked < PICKED_SINGLY && positions.length > 0; picked++) {
    let best = 0;
    for (let i = 1; i < positions.length; i++) {
      if (costs[positions[i]] < costs[positions[best]]) best = i;
    }
    yield positions.splice(best, 1)[0];
  }
  yield* positions.sort((a, b) => costs[a] - costs[b]);
}

/**
 * Finds elements of ideals that factor over a base. For each prime of degree 1, the points of a box that
 * it divides are found by matching residues between the two halves of the box, so the cost per prime is
 * the square root of the volume.
 */
export class Sieve {
  readonly field: NumberField;
  readonly #linear: TableEntry[];
  readonly #head: Int32Array;
  readonly #splitter: CofactorSplitter;
  /** Points are dropped if the sieve leaves more than this of their norm. */
  readonly #threshold: number;
  /** The primes that the sieve found in the points of a box, as linked pairs [next, number of the prime]. */
  #links = new Int32Array(1024);

  constructor(readonly table: PrimeTable) {
    const { bound, small } = table;
    const sieved = Math.min(bound, Math.max(SIEVE_FLOOR, Math.round(bound / SIEVE_SHARE)));
    this.field = table.field;
    this.#linear = small.filter(({ reduction }) => reduction.prime.f === 1 && reduction.p <= sieved);
    this.#head = new Int32Array(sieved + 1).fill(-1);
    this.#splitter = new CofactorSplitter([...new Set(small.map(({ reduction }) => reduction.p))], sieved, bound);
    this.#threshold = sieved === bound ? 8 * bound : Math.min(2 ** 46, sieved * bound * bound);
  }

  /**
   * Smooth elements x of an ideal I among about `volume` short ones, under random weights on the places. The valuations
   * are those of (x) / I.
   */
  *search(ideal: SearchIdeal, volume: number, ctx: Context): Generator<Smooth> {
    const { places, degree: n } = this.field;
    const weights = tabulate(places.count, () => 3 * ctx.random());
    const basis = places.reduce(ideal.basis, weights, ctx);
    const shift = Math.max(0, ...basis.map((b) => sizeInBits(b) - 100));
    const scale = 2 ** (shift - ideal.logNorm / n);
    const images = basis.map((b) => places.image(b, shift));
    for (const image of images) {
      for (let t = 0; t < n; t++) image[t] *= scale;
    }
    const stretch = tabulate(n, (t) => 4 ** weights[places.placeOf(t)]);
    const lengths = images.map((v) => Math.sqrt(stretch.reduce((total, s, t) => total + s * v[t] * v[t], 0)));
    // A large ramified prime can have one very short vector. Its relation is free, but no other box holds it.
    if (lengths[1] > volume * lengths[0]) yield* this.#searchBox(chooseBox(lengths, 1, 0), ideal, basis, images);

    // The shortest vectors may span a subfield, whose relations soon run out. In a skew lattice the longest ones give
    // large norms, so they are forced into only some of the boxes.
    const subfield = tabulate(n, (d) => d).findLast((d) => n % d === 0) ?? 0;
    yield* this.#searchBox(chooseBox(lengths, volume, ctx.below(8) === 0 ? n - 1 : subfield), ideal, basis, images);
  }

  /** The smooth elements in a box of coefficients on a basis of an ideal, whose scaled Minkowski images are given. */
  *#searchBox(
    [left, right]: [HalfBox, HalfBox],
    ideal: SearchIdeal,
    basis: Matrix<bigint>,
    images: readonly Float64Array[],
  ): Generator<Smooth> {
    const cofactors = this.#norms(left, right, images);
    const first = this.#divide(left, right, basis.map(sample), cofactors);
    const links = this.#links;

    const survivors: number[] = [];
    for (let i = 0; i < cofactors.length; i++) {
      if (cofactors[i] < this.#threshold) survivors.push(i);
    }
    for (const index of byIncreasingCost(survivors, cofactors)) {
      const rest = Math.round(cofactors[index]);
      const factors = rest >= 1 ? this.#splitter.split(rest) : undefined;
      if (!factors || Math.abs(cofactors[index] / rest - 1) > 1e-6) continue;
      const coefficients = decode(left, index % left.count, decode(right, Math.floor(index / left.count), []));
      const x = sample(combineIntegers(toBigInts(coefficients), basis));
      const valuations = new Map<number, number>();
      for (let link = first[index]; link >= 0; link = links[link]) valuations.set(links[link + 1], 1);
      if (this.#explain(x, rest, factors, valuations, ideal)) {
        yield { element: x.element, limbs: x.limbs, den: 1n, valuations };
      }
    }
  }

  /**
   * The norms of the points of a box, relative to that of the ideal. A point whose embeddings cancel too far
   * gets Infinity, so every finite value has a relative error below 10^-8.
   */
  #norms(left: HalfBox, right: HalfBox, images: readonly Float64Array[]): Float64Array {
    const n = images.length;
    const real = this.field.places.real;
    const norms = newDoubles(left.count * right.count);
    const a = halfImages(left, images);
    const b = halfImages(right, images);
    let largest = 0;
    for (const part of [a, b]) {
      for (let i = 0; i < part.length; i++) largest = Math.max(largest, Math.abs(part[i]));
    }
    const floor = largest * 2 ** -18;
    for (let j = 0, at = 0; j < b.length; j += n) {
      for (let i = 0; i < a.length; i += n) {
        let norm = 1;
        for (let t = 0; t < real; t++) {
          const x = Math.abs(a[i + t] + b[j + t]);
          norm *= x > floor ? x : Infinity;
        }
        for (let t = real; t < n; t += 2) {
          const x = a[i + t] + b[j + t];
          const y = a[i + t + 1] + b[j + t + 1];
          const square = (x * x + y * y) / 2;
          norm *= square > floor * floor ? square : Infinity;
        }
        norms[at++] = norm;
      }
    }
    return norms;
  }

  /** Divides each norm once by every sieved prime in it, and returns for each point the first of its links. */
  #divide(left: HalfBox, right: HalfBox, basis: readonly Sample[], cofactors: Float64Array): Int32Array {
    const first = newWords(cofactors.length).fill(-1);
    const head = this.#head;
    const residues = newWords(basis.length);
    const width = left.count;
    const height = right.count;
    const a = newWords(width);
    const b = newWords(height);
    const next = newWords(width);
    let links = this.#links;
    let used = 0;
    for (const { id, reduction } of this.#linear) {
      const p = reduction.p;
      const inverse = 1 / p;
      let any = 0;
      for (let i = 0; i < basis.length; i++) {
        residues[i] = reduction.coordinate(basis[i], 0);
        any |= residues[i];
      }
      if (any === 0) continue;
      if (used + 2 * cofactors.length > links.length) {
        links = new Int32Array(2 * used + 8 * cofactors.length);
        links.set(this.#links.subarray(0, used));
      }
      this.#links = links;
      halfResidues(left, residues, p, a);
      halfResidues(right, residues, p, b);
      for (let i = 0; i < width; i++) {
        next[i] = head[a[i]];
        head[a[i]] = i;
      }
      for (let j = 0; j < height; j++) {
        for (let i = head[b[j] === 0 ? 0 : p - b[j]]; i >= 0; i = next[i]) {
          const index = j * width + i;
          cofactors[index] *= inverse;
          links[used] = first[index];
          links[used + 1] = id;
          first[index] = used;
          used += 2;
        }
      }
      for (let i = 0; i < width; i++) head[a[i]] = -1;
    }
    return first;
  }

  /**
   * Accounts for the part `rest` of the norm that the sieve left, from the largest of its factors down. That part is
   * known only approximately. But each factor is proved to divide it, and an integer quotient near 1 is 1.
   */
  #explain(
    x: Sample,
    rest: number,
    factors: readonly number[],
    valuations: Map<number, number>,
    ideal: SearchIdeal,
  ): boolean {
    for (const p of new Set(factors.toReversed())) {
      let exponent = factors.lastIndexOf(p) - factors.indexOf(p) + 1;
      const dividing = this.table.above(p).filter(({ reduction }) => reduction.divides(x));
      // A small `rest` is exact, and no prime outside the base can account for a power of p below the bound.
      const accounted = rest < 2 ** 24 && p ** exponent <= this.table.bound;
      rest /= p ** exponent;
      for (const { id, reduction: { prime } } of dividing) {
        const known = valuations.get(id) ?? 0;
        const evident = dividing.length === 1 &&
          (accounted || (known === 0 && exponent === prime.f && ideal.valuation(prime) === 0));
        const v = evident ? known + exponent / prime.f : prime.valuation(x.element) - ideal.valuation(prime);
        if (!Number.isInteger(v)) return false;
        exponent -= (v - known) * prime.f;
        if (v !== 0) valuations.set(id, v);
      }
      if (exponent !== 0) return false;
    }
    return true;
  }
}
