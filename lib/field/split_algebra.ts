import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { centred, log2, ZeroDivisor } from "../arith/integer.ts";
import type { PadicRing } from "../arith/padic.ts";
import { powers } from "../arith/ring.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { inverse, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { type Element, element } from "./algebra.ts";
import type { NumberField } from "./number_field.ts";

/** An element of an etale algebra: one element for each of its fields. */
export type EtaleElement = readonly Element[];

/** log2 of a bound for the absolute values of the conjugates of an integer of a field. */
export function conjugateBound(field: NumberField, x: Vector): number {
  const terms = x.map((c, i) => log2(c) + Math.log2(Math.hypot(...field.places.embedding[i])));
  return Math.max(0, ...terms) + Math.log2(x.length);
}

/**
 * A product of number fields, embedded in copies of Z/l^k for a prime l that splits completely. An element is
 * known by its values, listed by the labels of the embeddings. Throws ZeroDivisor if l is unlucky.
 */
export class SplitAlgebra {
  /** For each field, the labels of its embeddings. */
  labels: number[][];
  readonly #matrices: Matrix<bigint>[];
  #inverses?: Matrix<bigint>[];

  /** `roots` are those of each field's polynomial modulo l. The labels start as 0, 1, 2, ... */
  constructor(readonly fields: readonly NumberField[], readonly ring: PadicRing, roots: Matrix<bigint>) {
    let next = 0;
    this.labels = mapMatrix(roots, () => next++);
    this.#matrices = fields.map((field, j) => {
      const { num, den } = field.basisPolynomials;
      const scale = ring.inv(den);
      const columns = roots[j].map((root) => powers(ring, ring.liftRoot(field.polynomial, root), field.degree));
      return mapMatrix(multiplyIntegers(num, transpose(columns)), (x) => ring.from(x % ring.size * scale));
    });
  }

  /** The roots modulo l of each field's polynomial, in increasing order. */
  static roots(fields: readonly NumberField[], l: bigint, ctx: Context): bigint[][] {
    return fields.map((field) => {
      const roots = rootsMod(field.polynomial, l, ctx).sort((a, b) => Number(a - b));
      if (roots.length < field.degree) throw new ZeroDivisor(l);
      return roots;
    });
  }

  /** The values of an element. A label that no embedding has gets `missing`. */
  values(a: EtaleElement, missing = 1n): bigint[] {
    const out = [missing];
    const { ring } = this;
    a.forEach(({ num, den }, j) => {
      const scale = den === 1n ? 1n : ring.inv(den);
      combineIntegers(num, this.#matrices[j]).forEach((x, i) => out[this.labels[j][i]] = ring.from(x * scale));
    });
    return out;
  }

  /** The values of the element that is `a` in field j and zero in the others; 0 at a label that no embedding has. */
  valuesInField(j: number, a: Element): bigint[] {
    return this.values(this.fields.map((field, i) => i === j ? a : field.zero), 0n);
  }

  /** For each field, the coordinates modulo l^k of the element with the given values. */
  coordinates(values: Vector): bigint[][] {
    this.#inverses ??= this.#matrices.map((m) => inverse(this.ring, m)!);
    return this.#inverses.map((m, j) =>
      combineIntegers(this.labels[j].map((label) => values[label]), m).map((x) => centred(x, this.ring.size))
    );
  }

  /** The element a with these values for which den * a is integral with conjugates below 2^bits, if there is one. */
  recognise(values: Vector, bits: number, den = 1n): EtaleElement | undefined {
    const coordinates = this.coordinates(values.map((x) => x * den));
    if (coordinates.some((x, j) => conjugateBound(this.fields[j], x) > bits)) return undefined;
    return coordinates.map((x) => element(x, den));
  }

  /** The values of a random small integer of the algebra. */
  randomValues(ctx: Context): bigint[] {
    return this.values(this.fields.map((field) => element(ctx.smallVector(field.degree, 64))));
  }

  /** log2 of a bound for the conjugates of the elements that `randomValues` gives. */
  static randomBound(fields: readonly NumberField[]): number {
    return Math.max(...fields.map((field) => conjugateBound(field, field.order.one.map(() => 64n))));
  }
}
