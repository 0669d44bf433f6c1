import type { Context } from "../context.ts";
import { bitLength, maxAbs } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { modSmall } from "../arith/small.ts";
import { combineIntegers } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { type Sample, sample, SmallReduction } from "./character.ts";
import type { NumberField } from "./number_field.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";

/** An integral ideal in which to look for smooth elements. */
export interface SearchIdeal {
  /** A basis over Z. */
  readonly basis: Matrix<bigint>;
  /** log2 of the norm. */
  readonly logNorm: number;
  /** The valuation at a prime of the factor base. */
  valuation(prime: PrimeIdeal): number;
}

/** An element x of an ideal I, with the factorisation of (x) / I by position in the factor base. */
export interface Smooth extends Sample {
  readonly valuations: Map<number, number>;
}

/** Half of a box of coefficients: coordinate axes[i] runs over sizes[i] values from lows[i]. */
interface HalfBox {
  readonly axes: number[];
  readonly sizes: number[];
  readonly lows: number[];
  count: number;
}

/**
 * A box of about `volume` short combinations, cut in two. The last coefficient is positive: that removes
 * the symmetry x -> -x, and keeps the search out of subfields, whose elements crowd the short vectors.
 */
function chooseBox(lengths: readonly number[], volume: number): [HalfBox, HalfBox] {
  const last = lengths.length - 1, sizes: number[] = lengths.map((_, i) => i === last ? 1 : 2);
  for (let total = 2 ** last; total < volume && last > 0;) {
    const costs = sizes.map((size, i) => (i === last ? 2 * size + 2 : size + 1) * lengths[i]);
    const i = costs.indexOf(Math.min(...costs));
    total = total / sizes[i] * ++sizes[i];
  }
  const halves: [HalfBox, HalfBox] = [{ axes: [], sizes: [], lows: [], count: 1 }, {
    axes: [],
    sizes: [],
    lows: [],
    count: 1,
  }];
  for (const i of sizes.map((_, i) => i).sort((a, b) => sizes[b] - sizes[a])) {
    const half = halves[halves[0].count <= halves[1].count ? 0 : 1];
    half.axes.push(i), half.sizes.push(sizes[i]), half.lows.push(i === last ? 1 : -((sizes[i] - 1) >> 1));
    half.count *= sizes[i];
  }
  return halves;
}

/** Writes the coefficients of point `index` of a half box. */
function decode(half: HalfBox, index: number, coefficients: number[]): number[] {
  half.axes.forEach((axis, i) => {
    coefficients[axis] = half.lows[i] + index % half.sizes[i];
    index = Math.floor(index / half.sizes[i]);
  });
  return coefficients;
}

/** The Minkowski images of all points of a half box, one after another. */
function halfImages(half: HalfBox, images: readonly Float64Array[]): Float64Array {
  const n = images.length, out = new Float64Array(half.count * n);
  half.axes.forEach((axis, i) => images[axis].forEach((x, t) => out[t] += half.lows[i] * x));
  for (let i = 0, filled = n; i < half.axes.length; filled *= half.sizes[i++]) {
    const step = images[half.axes[i]];
    for (let at = filled; at < filled * half.sizes[i]; at++) out[at] = out[at - filled] + step[at % n];
  }
  return out;
}

/** The residues modulo p of all points of a half box, from those of the basis. */
function halfResidues(half: HalfBox, residues: Int32Array, p: number, out: Int32Array): void {
  const { axes, sizes, lows } = half;
  let corner = 0;
  for (let i = 0; i < axes.length; i++) corner += lows[i] * residues[axes[i]];
  out[0] = modSmall(corner, p);
  for (let i = 0, filled = 1; i < axes.length; filled *= sizes[i++]) {
    const step = residues[axes[i]] - p, end = filled * sizes[i];
    for (let at = filled; at < end; at++) {
      const r = out[at - filled] + step;
      out[at] = r + (r >> 31 & p);
    }
  }
}

/**
 * Finds elements of ideals that factor over a base. For each prime of degree 1, the points of a box that
 * it divides are found by matching residues between the two halves of the box, so the cost per prime is
 * the square root of the volume.
 */
export class Sieve {
  readonly #linear: { column: number; reduction: SmallReduction }[] = [];
  readonly #above = new Map<number, { column: number; reduction: SmallReduction }[]>();
  readonly #head: Int32Array;

  /** `base` must hold every prime of norm at most `bound`. */
  constructor(readonly field: NumberField, base: readonly PrimeIdeal[], readonly bound: number) {
    base.forEach((prime, column) => {
      if (prime.norm > bound) return;
      const entry = { column, reduction: new SmallReduction(prime) };
      cached(this.#above, entry.reduction.p, () => []).push(entry);
      if (prime.f === 1) this.#linear.push(entry);
    });
    this.#head = new Int32Array(bound + 1).fill(-1);
  }

  /** Smooth elements of an ideal among about `volume` short ones, under random weights on the places. */
  *search(ideal: SearchIdeal, volume: number, ctx: Context): Generator<Smooth> {
    const { places, degree: n } = this.field, weights = Array.from({ length: places.count }, () => 3 * ctx.random());
    const basis = places.reduce(ideal.basis, weights, ctx), shift = Math.max(0, bitLength(maxAbs(basis.flat())) - 100);
    const scale = 2 ** (shift - ideal.logNorm / n),
      images = basis.map((b) => places.image(b, shift).map((x) => x * scale));
    const lengths = images.map((v) => Math.hypot(...v.map((x, t) => x * 2 ** weights[places.placeOf(t)])));
    const [left, right] = chooseBox(lengths, volume), cofactors = this.#norms(left, right, images);
    const { first, links } = this.#divide(left, right, basis.map(sample), cofactors);

    const survivors: number[] = [];
    for (let i = 0; i < cofactors.length; i++) if (cofactors[i] < this.bound) survivors.push(i);
    for (const index of survivors.sort((a, b) => cofactors[a] - cofactors[b])) {
      const rest = Math.round(cofactors[index]);
      if (rest < 1 || Math.abs(cofactors[index] - rest) > 0.01) continue;
      const coefficients = decode(left, index % left.count, decode(right, Math.floor(index / left.count), []));
      const x = sample(combineIntegers(coefficients.map(BigInt), basis)), valuations = new Map<number, number>();
      for (let link = first[index]; link >= 0; link = links[link]) valuations.set(links[link + 1], 1);
      if (this.#explain(x, rest, valuations, ideal)) yield { ...x, valuations };
    }
  }

  /**
   * The norms of the points of a box, relative to that of the ideal. A point whose embeddings cancel too far
   * gets Infinity, so every finite value has a relative error below 10^-8.
   */
  #norms(left: HalfBox, right: HalfBox, images: readonly Float64Array[]): Float64Array {
    const n = images.length, real = this.field.places.real, norms = new Float64Array(left.count * right.count);
    const a = halfImages(left, images), b = halfImages(right, images);
    let largest = 0;
    for (const part of [a, b]) for (let i = 0; i < part.length; i++) largest = Math.max(largest, Math.abs(part[i]));
    const floor = largest * 2 ** -18;
    for (let j = 0, at = 0; j < b.length; j += n) {
      for (let i = 0; i < a.length; i += n) {
        let norm = 1;
        for (let t = 0; t < real; t++) {
          const x = Math.abs(a[i + t] + b[j + t]);
          norm *= x > floor ? x : Infinity;
        }
        for (let t = real; t < n; t += 2) {
          const x = a[i + t] + b[j + t], y = a[i + t + 1] + b[j + t + 1], square = (x * x + y * y) / 2;
          norm *= square > floor * floor ? square : Infinity;
        }
        norms[at++] = norm;
      }
    }
    return norms;
  }

  /** Divides each norm once by every prime of degree 1 in it, and lists those primes as linked pairs [next, column]. */
  #divide(
    left: HalfBox,
    right: HalfBox,
    basis: readonly Sample[],
    cofactors: Float64Array,
  ): { first: Int32Array; links: number[] } {
    const first = new Int32Array(cofactors.length).fill(-1), links: number[] = [], head = this.#head;
    const residues = new Int32Array(basis.length), width = left.count, height = right.count;
    const a = new Int32Array(width), b = new Int32Array(height), next = new Int32Array(width);
    for (const { column, reduction } of this.#linear) {
      const p = reduction.p;
      let any = 0;
      for (let i = 0; i < basis.length; i++) any |= residues[i] = reduction.coordinate(basis[i], 0);
      if (any === 0) continue;
      halfResidues(left, residues, p, a);
      halfResidues(right, residues, p, b);
      for (let i = 0; i < width; i++) next[i] = head[a[i]], head[a[i]] = i;
      for (let j = 0; j < height; j++) {
        for (let i = head[b[j] === 0 ? 0 : p - b[j]]; i >= 0; i = next[i]) {
          const index = j * width + i;
          cofactors[index] /= p;
          first[index] = links.push(first[index], column) - 2;
        }
      }
      for (let i = 0; i < width; i++) head[a[i]] = -1;
    }
    return { first, links };
  }

  /** Accounts for the part `rest` of the norm that the sieve left, by exact valuations. */
  #explain(x: Sample, rest: number, valuations: Map<number, number>, ideal: SearchIdeal): boolean {
    for (let p = 2; rest > 1; p = p * p > rest ? rest : p + 1) {
      let exponent = 0;
      for (; rest % p === 0; rest /= p) exponent++;
      if (exponent === 0) continue;
      const dividing = (this.#above.get(p) ?? []).filter(({ reduction }) => reduction.divides(x));
      for (const { column, reduction: { prime } } of dividing) {
        const known = valuations.get(column) ?? 0;
        const v = dividing.length === 1
          ? known + exponent / prime.f
          : prime.valuation(x.element) - ideal.valuation(prime);
        if (!Number.isInteger(v)) return false;
        exponent -= (v - known) * prime.f;
        if (v !== 0) valuations.set(column, v);
      }
      if (exponent !== 0) return false;
    }
    return true;
  }
}
