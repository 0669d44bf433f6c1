import { tabulate, total } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { element } from "../field/algebra.ts";
import { realSigns } from "../field/embeddings.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import type { Sample } from "../units/character.ts";
import type { Exponents, SUnits } from "../units/s_units.ts";
import { LocalClasses } from "./classes.ts";

/** The units of an etale algebra over a completion, modulo l-th powers: a product over some primes of its fields. */
export class EtaleClasses {
  /** For each field, the class groups at those primes. */
  readonly groups: readonly (readonly LocalClasses[])[];
  /** For each field, the number of coordinates that its primes take. */
  readonly widths: readonly number[];
  /** The dimension over F_l. */
  readonly dimension: number;

  /** `primes` lists those of each field. */
  constructor(primes: Matrix<PrimeIdeal>, l: number) {
    this.groups = mapMatrix(primes, (prime) => new LocalClasses(prime, l));
    this.widths = this.groups.map((groups) => groups.reduce((total, group) => total + group.dimension, 0));
    this.dimension = total(this.widths);
  }

  /** The class of an invertible element. */
  of(a: EtaleElement): number[] {
    return this.groups.flatMap((groups, j) => groups.flatMap((group) => group.ofElement(a[j])));
  }

  /** The classes of elements that are 1 in all fields but one, from their classes in that one. */
  fromFields(byField: readonly Matrix<number>[]): number[][] {
    return byField.flatMap((rows, j) =>
      rows.map((row) => this.widths.flatMap((width, i) => i === j ? row : tabulate(width, () => 0)))
    );
  }

  /** Whether an element that is known modulo p^precision has a known class. */
  isDetermined(a: EtaleElement, precision: number): boolean {
    return this.groups.every((groups, j) =>
      groups.every((group) => group.prime.valuation(a[j].num, a[j].den) + group.precision <= precision * group.prime.e)
    );
  }
}

/** The map from a product of the relations of a field to its classes at some primes, taken relation by relation. */
export function productClasses(
  units: SUnits,
  groups: readonly LocalClasses[],
  ctx: Context,
): (exponents: Exponents) => number[] {
  const classOf = (x: Sample): number[] => groups.flatMap((group) => group.of(x.element));
  const byRelation = units.relations.map(({ top, bottom }) => {
    ctx.poll();
    const above = classOf(top);
    return bottom ? classOf(bottom).map((below, k) => above[k] - below) : above;
  });
  const byCoordinate = transpose(byRelation);
  const width = groups.reduce((total, group) => total + group.dimension, 0);
  return (exponents) => tabulate(width, (k) => units.evaluate(exponents, byCoordinate[k]));
}

/** The class of each generator of the S-units of each field, as an element that is 1 in the other fields. */
export function generatorClasses(
  units: readonly SUnits[],
  classes: EtaleClasses,
  ctx: Context,
  maps = units.map((group, j) => productClasses(group, classes.groups[j], ctx)),
): number[][] {
  return classes.fromFields(units.map(({ generators }, j) => generators.map(({ exponents }) => maps[j](exponents))));
}

/** The map from a product of the relations of a field to its signs at the real places, as 0 or 1. */
export function productSigns(units: SUnits, ctx: Context): (exponents: Exponents) => number[] {
  const { field } = units;
  const byRelation = units.relations.map(({ top, bottom }) => {
    ctx.poll();
    const value = bottom ? field.order.mul(top.element, bottom.element) : top.element;
    return realSigns(field, element(value), ctx).map((sign) => Number(sign < 0));
  });
  const byPlace = transpose(byRelation);
  return (exponents) => byPlace.map((signs) => units.evaluate(exponents, signs));
}
