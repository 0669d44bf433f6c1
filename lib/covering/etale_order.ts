// The ring of integers of an etale algebra F over the base field K, as one order.

import { tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { element } from "../field/algebra.ts";
import type { Extension } from "../field/extension.ts";
import type { NumberField } from "../field/number_field.ts";
import { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { transpose } from "../linear/matrix.ts";

/** The product of the rings of integers of the fields of F. Its elements list their coordinates field after field. */
export class EtaleOrder {
  readonly fields: readonly NumberField[];
  readonly order: Order;
  /** For each field, the position of its first coordinate. */
  readonly #starts: number[];

  constructor(readonly extensions: readonly Extension[]) {
    this.fields = extensions.map(({ field }) => field);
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

  /** The members in field j of a basis that has a block in each field. */
  within(j: number, basis: readonly Vector[]): Vector[] {
    return basis.map((b) => this.component(j, b)).filter((b) => b.some((c) => c !== 0n));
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
    return this.extensions.flatMap((extension) => extension.include(c));
  }

  /** A linear form over K, from its coefficients, as one in the coordinates over Z of its variables. */
  overIntegers(coefficients: readonly Vector[]): Vector[] {
    const multiples = (x: Vector): Vector[] =>
      this.join(this.extensions.map((extension, j) => extension.multiples(this.component(j, x))));
    return coefficients.flatMap(multiples);
  }

  /** For each field, its primes above a place of K. */
  primesAbove(place: PrimeIdeal, ctx: Context): PrimeIdeal[][] {
    return this.extensions.map((extension) => extension.primesAbove(place, ctx));
  }

  /** The valuations of an element at the primes above a place, field by field. */
  valuationsAbove(place: PrimeIdeal, a: Vector, ctx: Context): { prime: PrimeIdeal; v: number }[][] {
    return this.primesAbove(place, ctx).map((primes, j) =>
      primes.map((prime) => ({ prime, v: prime.valuation(this.component(j, a)) }))
    );
  }
}
