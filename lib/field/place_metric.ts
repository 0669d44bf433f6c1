// Inner products on K^n, place by place. They guide reductions and searches, so they need no error bounds.

import type { Complex, ComplexField } from "../arith/complex.ts";
import { scaledNumber } from "../arith/integer.ts";
import { total } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { gramSchmidt, innerProduct } from "../linear/lll.ts";
import { identity, type Matrix, transpose } from "../linear/matrix.ts";
import { element } from "./algebra.ts";
import type { BaseField } from "./base_field.ts";
import { minkowskiCoordinates } from "./places.ts";

/** The binary places of a real factor that is given by its logarithm. */
const FACTOR_BITS = 40;

/** A number times 2^exponent, for a real exponent. */
export function stretched([re, im]: Complex, exponent: number): Complex {
  const whole = Math.floor(exponent);
  const factor = BigInt(Math.round(2 ** (exponent - whole + FACTOR_BITS)));
  const shift = BigInt(whole - FACTOR_BITS);
  return [re * factor << shift, im * factor << shift];
}

/**
 * The images in Euclidean space, in fixed point, of the basis over Z of the integers of K^n. At each infinite place,
 * row i of a matrix is the image of the i-th unit vector.
 */
export function imagesAtPlaces(
  base: BaseField,
  C: ComplexField,
  matrices: readonly Matrix<Complex>[],
  ctx: Context,
): bigint[][] {
  const { places } = base.field;
  const scalars = identity(ZZ, base.degree).map((c) =>
    matrices.map((_, place) => places.valueAt(place, C, element(c), ctx))
  );
  const imageOf = (i: number, scalar: readonly Complex[]): bigint[] => {
    const byPlace = matrices.map((matrix, place) => matrix[i].map((entry) => C.mul(entry, scalar[place])));
    return transpose(byPlace).flatMap((values) => minkowskiCoordinates(values, places.real, C));
  };
  return matrices[0].flatMap((_, i) => scalars.map((scalar) => imageOf(i, scalar)));
}

/** Such images in doubles. */
export function inDoubles(images: Matrix<bigint>, { bits }: ComplexField): Float64Array[] {
  return images.map((row) => Float64Array.from(row, (c) => scaledNumber(c, bits)));
}

/** The embeddings of some lattices, side by side, as one of their orthogonal sum. */
export function orthogonalSum(blocks: readonly (readonly Float64Array[])[]): Float64Array[] {
  const width = total(blocks.map((block) => block[0].length));
  let start = 0;
  return blocks.flatMap((block) => {
    const rows = block.map(() => new Float64Array(width));
    rows.forEach((row, i) => row.set(block[i], start));
    start += block[0].length;
    return rows;
  });
}

/** Vectors with the same inner products as some independent ones, in as few dimensions as there are vectors. */
export function inOwnSpan(vectors: readonly Float64Array[]): Float64Array[] {
  const axes = gramSchmidt(vectors).map((star) => star.map((x) => x / Math.hypot(...star)));
  return vectors.map((v) => Float64Array.from(axes, (axis) => innerProduct(v, axis)));
}
