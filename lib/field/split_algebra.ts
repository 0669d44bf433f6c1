import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { lcm, sortedSet, ZeroDivisor } from "../arith/integer.ts";
import type { PadicRing } from "../arith/padic.ts";
import { powers } from "../arith/ring.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { inverse, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { type Element, element } from "./algebra.ts";
import type { Extension } from "./extension.ts";
import { conjugateBound, type NumberField } from "./number_field.ts";
import type { SplitPlace } from "./split_place.ts";

/** An element of an etale algebra: one element for each of its fields. */
export type EtaleElement = readonly Element[];

/** Random elements have coordinates up to this size. */
const RANDOM_RADIUS = 64;

/**
 * A product of extensions of the base field, embedded in copies of Z/l^k above a prime of it that splits completely.
 * An element is known by its values, listed by the labels of the embeddings. Throws ZeroDivisor if l is unlucky.
 */
export class SplitAlgebra {
  readonly fields: readonly NumberField[];
  readonly ring: PadicRing;
  /** For each field, the labels of its embeddings. */
  labels: number[][];
  readonly #matrices: Matrix<bigint>[];
  #inverses?: Matrix<bigint>[];

  /** `roots` are those of each field's polynomial modulo l, above the place. The labels start as 0, 1, 2, ... */
  constructor(readonly extensions: readonly Extension[], readonly place: SplitPlace, roots: Matrix<bigint>) {
    const { ring } = place;
    this.fields = extensions.map(({ field }) => field);
    this.ring = ring;
    let next = 0;
    this.labels = mapMatrix(roots, () => next++);
    this.#matrices = this.fields.map((field, j) => {
      const { num, den } = field.basisPolynomials;
      const scale = ring.inv(den);
      const columns = roots[j].map((root) => powers(ring, ring.liftRoot(field.polynomial, root), field.degree));
      return mapMatrix(multiplyIntegers(num, transpose(columns)), (x) => ring.from(x % ring.size * scale));
    });
  }

  /** The roots modulo l of each field's polynomial over the base, in increasing order. */
  static roots(extensions: readonly Extension[], place: SplitPlace, ctx: Context): bigint[][] {
    return extensions.map(({ polynomial, degree }) => {
      const roots = sortedSet(rootsMod(polynomial.map((c) => place.image(c)), place.ring.p, ctx));
      if (roots.length < degree) throw new ZeroDivisor(place.ring.p);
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

  /** The matrix from the values in field j to the numerators of the coordinates over the base. */
  #inverseIn(j: number): Matrix<bigint> {
    const { ring } = this;
    const { members, den } = this.extensions[j].integers;
    const found = inverse(ring, mapMatrix(multiplyIntegers(members, this.#matrices[j]), (x) => ring.from(x)));
    if (!found) throw new ZeroDivisor(ring.p);
    return mapMatrix(found, (x) => x * den);
  }

  /** For each field, the images of those numerators for the element with the given values. */
  #residues(values: Vector): bigint[][] {
    this.#inverses ??= this.fields.map((_, j) => this.#inverseIn(j));
    return this.#inverses.map((m, j) => combineIntegers(this.labels[j].map((label) => values[label]), m));
  }

  /** The element of field j whose coordinates have given numerators. */
  #assemble(j: number, numerators: readonly Vector[]): Element {
    const { products, den } = this.extensions[j].integers;
    return this.place.base.isQ
      ? element(numerators.flat())
      : element(combineIntegers(numerators.flat(), products), den);
  }

  /** The element a with these values for which den * a is integral with conjugates below 2^bits, if there is one. */
  recognise(values: Vector, bits: number, den = 1n): EtaleElement | undefined {
    const residues = this.#residues(values.map((x) => x * den));
    const parts = residues.map((row, j) => this.#assemble(j, row.map((x) => this.place.lift(x))));
    if (parts.some((a, j) => a.den !== 1n || conjugateBound(this.fields[j], a.num) > bits)) return undefined;
    return parts.map(({ num }) => element(num, den));
  }

  /**
   * For lists of values: integers of the algebra, and an integer `den` of the base, whose quotients have those values;
   * if chance does not explain them. Only the fields at `positions` are treated. The caller checks the result exactly.
   */
  reconstruct(
    lists: readonly Vector[],
    ctx: Context,
    positions: readonly number[] = this.fields.map((_, j) => j),
  ): { num: Vector[][]; den: Vector } | undefined {
    const residues = lists.map((values) => this.#residues(values).filter((_, j) => positions.includes(j)));
    const exact = this.place.reconstruct(residues.flat(2).map((x) => this.ring.from(x)), ctx);
    if (!exact) return undefined;
    const pending = [...exact.num];
    const parts = mapMatrix(
      residues.map(() => positions),
      (j) => this.#assemble(j, pending.splice(0, this.extensions[j].degree)),
    );
    const common = parts.flat().reduce((total, { den }) => lcm(total, den), 1n);
    const num = mapMatrix(parts, (a) => a.num.map((c) => c * (common / a.den)));
    return { num, den: exact.den.map((c) => c * common) };
  }

  /** The values of a random small integer of the algebra. */
  randomValues(ctx: Context): bigint[] {
    return this.values(this.fields.map((field) => element(ctx.smallVector(field.degree, RANDOM_RADIUS))));
  }

  /** log2 of a bound for the conjugates of the elements that `randomValues` gives. */
  static randomBound(fields: readonly NumberField[]): number {
    return Math.max(...fields.map((field) => conjugateBound(field, field.order.one.map(() => BigInt(RANDOM_RADIUS)))));
  }
}
