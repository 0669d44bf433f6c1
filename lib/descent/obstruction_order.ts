// The obstruction algebra of a Selmer class, as 3 x 3 matrices in a frame, and an order in it.
import { lcm, log2, sizeInBits } from "../arith/integer.ts";
import { chunks, concatenate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { type Element, element } from "../field/algebra.ts";
import type { RelativeBasis } from "../field/extension.ts";
import type { Table } from "../field/order.ts";
import { orthogonalSum } from "../field/place_metric.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { inverse, mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { Representative } from "./selmer.ts";

/** Structure constants count as recognised if they are this many bits smaller than chance would make them. */
const RECOGNITION_MARGIN = 24;

/** The matrices 1 and sum_T c(T) gamma(T) M_T, for c in the ideals of a representative. They span an order. */
export class ObstructionOrder {
  /** For each field of L, the c of a basis over K, in their ideal. */
  readonly #bases: readonly RelativeBasis[];

  constructor(readonly torsion: Torsion, readonly eta: Representative) {
    this.#bases = torsion.extensions.map((extension, j) => extension.basisWithin(eta.ideals[j].num));
  }

  /** The nine matrices of the basis over K, flattened. */
  matrices({ ring, algebra }: Frame, gamma: readonly bigint[], M: readonly Matrix<bigint>[]): bigint[][] {
    const flat = M.map((matrix, t) => matrix.flat().map((x) => ring.mul(x, gamma[t])));
    const coefficients = this.#bases.flatMap(({ members }, j) =>
      members.map((c) => algebra.valuesInField(j, element(c, this.eta.ideals[j].den)))
    );
    return [flat[0], ...mapMatrix(multiplyIntegers(coefficients, flat), (x) => x % ring.size)];
  }

  /**
   * The embedding, of that basis times the integral basis of K, under which the squared length is the sum of
   * |c(T) gamma(T)|^2. It is the norm of the matrices for the inner product that the translations preserve.
   */
  embedding(ctx: Context): Float64Array[] {
    const { torsion: { base, fields }, eta: { alpha, ideals } } = this;
    const blocks = fields.map(({ places }, j) => {
      const weights = places.logs(alpha[j].num, ctx).map((l) => l / 3 - log2(ideals[j].den));
      return places.scaledImages(this.#bases[j].products, weights, ctx);
    });
    return orthogonalSum([base.field.places.embedding, ...blocks]);
  }

  /** Elements that span the order, in coordinates on the basis over K. */
  get spanning(): Element[][] {
    const { field, degree } = this.torsion.base;
    return this.#bases.flatMap(({ num, den }, j) =>
      num.map((row) => {
        const own = chunks(row, degree).map((c) => element(c, den));
        return [field.zero, ...this.#bases.flatMap(({ members }, k) => k === j ? own : members.map(() => field.zero))];
      })
    );
  }

  /** The structure constants over K of the nine matrices, if the precision shows them. */
  table({ ring, place }: Frame, matrices: Matrix<bigint>): Table<Element> | undefined {
    const den = this.#bases.reduce((total, basis) => lcm(total, basis.den), 1n);
    const dual = inverse(ring, matrices);
    if (!dual) return undefined;
    const square = matrices.map((flat) => chunks(flat, 3));
    const productOf = (a: Matrix<bigint>, b: Matrix<bigint>): Vector =>
      concatenate(multiplyIntegers(a, b)).map((x) => x % ring.size);
    const numerators = square.map((a) =>
      square.map((b) => combineIntegers(productOf(a, b), dual).map((x) => place.lift(den === 1n ? x : x * den)))
    );
    const size = Math.max(...numerators.map((rows) => sizeInBits(concatenate(concatenate(rows)))));
    if (size + RECOGNITION_MARGIN >= place.bits) return undefined;
    return numerators.map((rows) => mapMatrix(rows, (c) => element(c, den)));
  }
}
