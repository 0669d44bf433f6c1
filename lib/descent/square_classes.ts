// K(S, 2), as a 2-descent needs it. In degrees 1 and 2 it comes from Gauss' theory of genera, with no class group.

import { primeDivisors } from "../arith/factor_integer.ts";
import { coprimePart, sortedSet } from "../arith/integer.ts";
import { productAt } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { NumberField } from "../field/number_field.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { LocalClasses } from "../local/classes.ts";
import { productClasses } from "../local/etale_classes.ts";
import { expand, type Expanded } from "../units/expand.ts";
import { requireWithinReach } from "../units/factor_base.ts";
import { genusGenerators, LARGEST_GENUS_DEGREE, reducedInGenus } from "./genus.ts";
import { SUnits } from "../units/s_units.ts";

/** The elements of a field, modulo squares, whose valuations outside some primes S are even. */
export interface SquareClasses {
  readonly field: NumberField;
  /** The number of generators, which are independent. */
  readonly dimension: number;
  /** Whether they are known to generate only under GRH. */
  readonly assumesGRH: boolean;
  /** Beyond this bound, few primes divide them. */
  readonly bound: number;
  /** For each generator, its classes at some primes, in one row. */
  localClasses(groups: readonly LocalClasses[], ctx: Context): number[][];
  /** A small member of the class of a product of the generators. */
  expand(powers: readonly number[], ctx: Context): Expanded;
}

/** The group of any field, from relations in its class group. */
function fromRelations(field: NumberField, S: readonly bigint[], ctx: Context): SquareClasses {
  const units = new SUnits(field, 2, S, true, ctx);
  return {
    field,
    dimension: units.generators.length,
    assumesGRH: units.assumesGRH,
    bound: units.bound,
    localClasses(groups, ctx) {
      const classesOf = productClasses(units, groups, ctx);
      return units.generators.map(({ exponents }) => classesOf(exponents));
    },
    expand: (powers, ctx) => expand(units, units.product(powers), ctx),
  };
}

/** Refuses a field whose group needs a class group that is out of reach. */
export function requireSquareClasses(field: NumberField, ctx: Context): void {
  if (field.degree > LARGEST_GENUS_DEGREE) requireWithinReach(field, true, ctx);
}

/** K(S, 2). The primes `likely` save factoring the discriminant. */
export function squareClasses(
  field: NumberField,
  S: readonly bigint[],
  likely: readonly bigint[],
  ctx: Context,
): SquareClasses {
  if (field.degree > LARGEST_GENUS_DEGREE) return fromRelations(field, S, ctx);
  const given = [2n, ...S, ...likely];
  const known = sortedSet([...given, ...primeDivisors(coprimePart(field.discriminant, given), ctx)]);
  const generators = genusGenerators(field, S, known, ctx);
  return {
    field,
    dimension: generators.length,
    assumesGRH: false,
    bound: 0,
    localClasses: (groups) => generators.map((x) => groups.flatMap((group) => group.of(x))),
    expand: (powers, ctx) => reducedInGenus(field, productAt<Vector>(field.order, generators, powers), known, ctx),
  };
}
