// The ring of integers of the flex algebra F, as one order of rank 9 over those of the base field K.
import { cached, cartesian, tabulate } from "../arith/list.ts";
import { sum } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { element } from "../field/algebra.ts";
import type { NumberField } from "../field/number_field.ts";
import { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, transpose } from "../linear/matrix.ts";
import { LocalCubeRoots } from "../local/cube_roots.ts";
import type { FlexField } from "../pairing/flex_algebra.ts";

/** The product of the rings of integers of the fields of F. Its elements list their coordinates field after field. */
export class FlexOrder {
  readonly fields: readonly NumberField[];
  readonly order: Order;
  /** For each field, the position of its first coordinate. */
  readonly #starts: number[];
  readonly #cubeRoots = new Map<PrimeIdeal, Map<number, LocalCubeRoots[][]>>();

  constructor(readonly parts: readonly FlexField[]) {
    this.fields = parts.map(({ field }) => field);
    this.#starts = this.fields.map((_, j) => this.fields.slice(0, j).reduce((total, field) => total + field.degree, 0));
    const zero = this.fields.flatMap(({ order }) => order.zero);
    const table = this.fields.flatMap(({ order }, j) =>
      order.table.map((products) =>
        this.fields.flatMap((other, k) => tabulate(other.degree, (i) => k === j ? this.include(j, products[i]) : zero))
      )
    );
    this.order = new Order(table, this.fields.flatMap(({ order }) => order.one));
  }

  /** The element that is x in field j, and 0 in the others. */
  include(j: number, x: Vector): Vector {
    return this.fields.flatMap(({ order }, k) => k === j ? x : order.zero);
  }

  /** The component in field j. */
  component(j: number, x: Vector): Vector {
    return x.slice(this.#starts[j], this.#starts[j] + this.fields[j].degree);
  }

  /** An element, field by field. */
  split(x: Vector): EtaleElement {
    return this.fields.map((_, j) => element(this.component(j, x)));
  }

  /** The coefficients of a linear form that is given, with integral coefficients, over each field. */
  join(forms: readonly (readonly Vector[])[]): Vector[] {
    return transpose(forms).map((coefficient) => coefficient.flat());
  }

  /** An integer of K. */
  scalar(c: Vector): Vector {
    return this.parts.flatMap(({ extension }) => extension.include(c));
  }

  /** A linear form over K, from its coefficients, as one in the coordinates over Z of its variables. */
  overIntegers(coefficients: readonly Vector[]): Vector[] {
    const multiples = (x: Vector): Vector[] =>
      this.join(this.parts.map(({ extension }, j) => extension.multiples(this.component(j, x))));
    return coefficients.flatMap(multiples);
  }

  /** For each field, its primes above a place of K. */
  primesAbove(place: PrimeIdeal, ctx: Context): PrimeIdeal[][] {
    return this.parts.map(({ extension }) => extension.primesAbove(place, ctx));
  }

  /** For each field, the extraction of cube roots at each of those primes. */
  localRoots(place: PrimeIdeal, digits: number, ctx: Context): LocalCubeRoots[][] {
    const build = (): LocalCubeRoots[][] =>
      mapMatrix(this.primesAbove(place, ctx), (prime) => new LocalCubeRoots(prime, digits));
    return cached(cached(this.#cubeRoots, place, () => new Map()), digits, build);
  }

  /**
   * The cube roots of an invertible element in F tensor K_v, modulo p^digits, up to the cube roots of unity of K_v. They
   * are 0 above the other places.
   */
  *cubeRoots(a: Vector, place: PrimeIdeal, digits: number, ctx: Context): Generator<Vector> {
    const choices: Vector[][] = [];
    for (const [j, extractors] of this.localRoots(place, digits, ctx).entries()) {
      for (const extractor of extractors) {
        const roots = extractor.of(this.component(j, a), ctx);
        if (roots.length === 0) return;
        choices.push(roots.map((root) => this.include(j, root)));
      }
    }
    if (place.norm % 3n === 1n) choices[0].length = 1;
    for (const choice of cartesian(choices)) yield sum<Vector>(this.order, choice);
  }
}
