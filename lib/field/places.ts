import { newDoubles, tabulateDoubles } from "../arith/arrays.ts";
import { type Complex, ComplexField, complexRoots } from "../arith/complex.ts";
import { abs, bitLength, log2, maxAbs, scaledNumber, sizeInBits } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { powers } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { euclidean, lll } from "../linear/lll.ts";
import { mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";

/** Weights that spread over more bits than this need more than double precision. */
const DOUBLE_SPREAD = 22;

/** Roots of a real polynomial, one from each conjugate pair and the real ones first; and the number of real ones. */
export function upToConjugation(roots: readonly Complex[]): [Complex[], number] {
  const real = roots.filter(([, im]) => abs(im) < 256n);
  return [[...real, ...roots.filter(([, im]) => im >= 256n)], real.length];
}

/**
 * The Minkowski coordinates of an element, from its value at each place. A complex place gives two coordinates, scaled
 * by sqrt 2, so that the squared length is the sum over all embeddings.
 */
export function minkowskiCoordinates(values: readonly Complex[], real: number, field: ComplexField): bigint[] {
  const sqrt2 = 2n * field.halfRoot;
  return values.flatMap((z, i) => i < real ? [z[0]] : z.map((x) => x * sqrt2 >> field.shift));
}

/** The Minkowski embedding of elements given as polynomials over `den` in the roots, in fixed point. */
export function minkowski(
  polynomials: Matrix<bigint>,
  den: bigint,
  [roots, real]: [Complex[], number],
  field: ComplexField,
): bigint[][] {
  const byPower = transpose(roots.map((z) => powers(field, z, polynomials[0].length)));
  const powerImages = byPower.map((values) => minkowskiCoordinates(values, real, field));
  return mapMatrix(multiplyIntegers(polynomials, powerImages), (x) => x / den);
}

/** The infinite places of a number field in double precision, on a reduced integral basis. */
export class RoughPlaces {
  /** The lengths of the members of the basis. */
  readonly lengths: readonly number[];

  /** `embedding` is the Minkowski embedding of the basis, and `real` the number of real places. */
  constructor(readonly embedding: readonly Float64Array[], readonly real: number) {
    this.lengths = embedding.map((row) => Math.hypot(...row));
  }

  /** The number of places. */
  get count(): number {
    return (this.embedding.length + this.real) / 2;
  }

  /** The place to which a Minkowski coordinate belongs. */
  placeOf(coordinate: number): number {
    return coordinate < this.real ? coordinate : (coordinate + this.real) >> 1;
  }

  /** The Minkowski embedding of x / 2^shift in doubles. */
  image(x: Vector, shift = 0): Float64Array {
    const out = newDoubles(x.length);
    for (let i = 0; i < x.length; i++) {
      const value = shift === 0 ? Number(x[i]) : scaledNumber(x[i], shift);
      const row = this.embedding[i];
      for (let t = 0; t < out.length; t++) out[t] += value * row[t];
    }
    return out;
  }

  /** The value at each place, as [real part, imaginary part], read from Minkowski coordinates. */
  values(image: ArrayLike<number>): [number, number][] {
    return tabulate(
      this.count,
      (i) =>
        i < this.real
          ? [image[i], 0]
          : [image[2 * i - this.real] / Math.SQRT2, image[2 * i - this.real + 1] / Math.SQRT2],
    );
  }
}

/** The infinite places of a number field, to whatever precision a question needs. */
export class Places extends RoughPlaces {
  #precise?: { bits: number; images: bigint[][] };

  /** `describe` gives a generator, its polynomial, and the basis in its powers. */
  constructor(
    embedding: readonly Float64Array[],
    real: number,
    readonly describe: () => { polynomial: Polynomial<bigint>; generator: Vector; num: Matrix<bigint>; den: bigint },
  ) {
    super(embedding, real);
  }

  /** The embedding of the basis in fixed point, with at least `bits` places. */
  precise(bits: number, ctx: Context): { bits: number; images: bigint[][] } {
    if (this.#precise && this.#precise.bits >= bits) return this.#precise;
    bits = Math.ceil(1.5 * bits);
    const { polynomial, generator, num, den } = this.describe();
    const guard = bitLength(maxAbs(num.flat())) + polynomial.length * bitLength(maxAbs(polynomial));
    const field = new ComplexField(bits + guard);
    const roots = complexRoots(field, (C) => polynomial.map((c) => C.from(c)), ctx);
    const ordered = this.values(this.image(generator)).map(([re, im]) => {
      const distances = roots.map((z) =>
        Math.hypot(scaledNumber(z[0], field.bits) - re, scaledNumber(z[1], field.bits) - im)
      );
      return roots[distances.indexOf(Math.min(...distances))];
    });
    const images = mapMatrix(minkowski(num, den, [ordered, this.real], field), (x) => x >> BigInt(guard));
    this.#precise = { bits, images };
    return this.#precise;
  }

  /** The value of num / den at a place. */
  valueAt(place: number, C: ComplexField, { num, den }: { num: Vector; den: bigint }, ctx: Context): Complex {
    const { real } = this;
    const { bits, images } = this.precise(C.bits + bitLength(maxAbs(num)) + 8, ctx);
    const v = combineIntegers(num, images);
    const cut = (x: bigint): bigint => x / den >> BigInt(bits - C.bits);
    if (place < real) return [cut(v[place]), 0n];
    return C.mul([cut(v[2 * place - real]), cut(v[2 * place - real + 1])], [C.halfRoot, 0n]);
  }

  /** log2 |x| at each place, for non-zero x, however much its coordinates cancel. */
  logs(x: Vector, ctx: Context): number[] {
    const size = sizeInBits(x);
    const shift = Math.max(0, size - 100);
    const rough = this.values(this.image(x, shift)).map(([re, im]) => Math.log2(re * re + im * im) / 2 + shift);
    if (Math.min(...rough) > Math.max(...rough) - 36) return rough;
    for (let wanted = 128;; wanted *= 2) {
      const { bits, images } = this.precise(wanted, ctx);
      const v = combineIntegers(x, images);
      const logs = tabulate(
        this.count,
        (i) => i < this.real ? log2(v[i]) : (log2(v[2 * i - this.real] ** 2n + v[2 * i - this.real + 1] ** 2n) - 1) / 2,
      );
      if (Math.min(...logs) > size + 30) return logs.map((l) => l - bits);
    }
  }

  /** The embeddings of `vectors` with place i stretched by 2^weights[i], as integers over 2^shift. */
  #weightedImages(
    vectors: Matrix<bigint>,
    weights: readonly number[],
    ctx: Context,
  ): { rows: bigint[][]; shift: number } {
    const low = Math.floor(Math.min(...weights));
    const spread = Math.ceil(Math.max(...weights)) - low;
    const { bits, images } = this.precise(64 + 2 * spread + bitLength(maxAbs(vectors.flat())), ctx);
    const stretch = weights.map((w) =>
      BigInt(Math.round(2 ** (40 + w - Math.floor(w)))) << BigInt(Math.floor(w) - low)
    );
    const rows = multiplyIntegers(vectors, images).map((row) => row.map((x, t) => x * stretch[this.placeOf(t)]));
    return { rows, shift: bits + 40 - low };
  }

  /** The embeddings of `vectors` with place i stretched by 2^weights[i], in doubles. */
  scaledImages(vectors: Matrix<bigint>, weights: readonly number[], ctx: Context): Float64Array[] {
    if (Math.max(...weights) - Math.min(...weights) <= DOUBLE_SPREAD) {
      const shift = Math.max(0, -Math.round(weights[0]));
      return vectors.map((x) => this.image(x, shift).map((c, t) => c * 2 ** (weights[this.placeOf(t)] + shift)));
    }
    const { rows, shift } = this.#weightedImages(vectors, weights, ctx);
    return rows.map((row) => Float64Array.from(row, (c) => scaledNumber(c, shift)));
  }

  /** An LLL-reduced basis of a lattice of integers of the field, with place i stretched by 2^weights[i]. */
  reduce(basis: Matrix<bigint>, weights: readonly number[], ctx: Context): bigint[][] {
    const low = Math.min(...weights);
    const n = this.embedding.length;
    if (Math.max(...weights) - low <= DOUBLE_SPREAD) {
      const stretch = tabulate(n, (t) => 2 ** (weights[this.placeOf(t)] - low));
      return lll(basis, this.embedding.map((row) => tabulateDoubles(n, (t) => row[t] * stretch[t])), ctx);
    }
    const { rows } = this.#weightedImages(basis, weights, ctx);
    return lll(rows.map((row, i) => [...row, ...basis[i]]), euclidean(n), ctx).map((row) => row.slice(n));
  }
}
