// What the second descents for p = 2 and p = 3 share: the scalars of the base field, and the ideal of a covering.

import type { SmallField } from "../arith/finite_field.ts";
import { abs, gcd, sortedSet } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { combineIntegers, power } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { LimitError } from "../errors.ts";
import { element } from "../field/algebra.ts";
import { asIntegersOfQ, type BaseField } from "../field/base_field.ts";
import { squareRoots } from "../field/base_roots.ts";
import { denominatorIdeal } from "../field/ideal.ts";
import type { NumberField } from "../field/number_field.ts";
import { integerDeterminant, type Vector } from "../linear/integer_matrix.ts";
import { echelon, kernel, type Matrix, solve, unitVector } from "../linear/matrix.ts";
import { expand, type Expanded } from "../units/expand.ts";
import { SUnits } from "../units/s_units.ts";
import type { EtaleOrder } from "./etale_order.ts";

/** A multiple of a form by a p-th power, for which the ideal of z is prime to some number; and that ideal. */
export function madeCoprime(
  field: NumberField,
  p: number,
  { entries, ideal }: Expanded,
  modulus: bigint,
  ctx: Context,
): { form: Vector[]; basis: Matrix<bigint> } {
  const volume = abs(integerDeterminant(ideal.num));
  for (let tries = 0;; tries++) {
    ctx.poll();
    const c = combineIntegers(ctx.smallVector(field.degree, 1 + (tries >> 4)), ideal.num);
    if (gcd(field.order.norm(c) / volume, modulus) !== 1n) continue;
    const factor = power(field, element(c, ideal.den), p);
    const inverse = field.inv(element(c));
    const basis = denominatorIdeal(field, ideal.num.map((b) => field.mul(element(b), inverse)));
    return { form: entries.map((x) => field.mul(element(x), factor).num), basis };
  }
}

/**
 * Some primes, with as many more as it takes for those above them to generate the class group of K modulo p; and
 * generators of K(S, p). Then every projective point can be scaled to be primitive outside S, up to p-th powers.
 */
export function scalarsOf(
  base: BaseField,
  p: number,
  primes: readonly bigint[],
  ctx: Context,
): { S: readonly bigint[]; scalars: Vector[] } {
  if (base.isQ) return { S: primes, scalars: asIntegersOfQ(p === 2 ? [-1n, ...primes] : primes) };
  const { field } = base;
  const hasRootOfUnity = p === 2 || squareRoots(base, field.from(-3n), ctx).length > 0;
  const unitDimension = field.places.count - 1 + Number(hasRootOfUnity);
  const fromClassGroup = ({ generators, S }: SUnits): number =>
    generators.length - unitDimension - base.placesOver(S, ctx).length;
  let units = new SUnits(field, p, primes, true, ctx);
  for (const l of primesFrom(2).map(BigInt)) {
    if (fromClassGroup(units) === 0) break;
    const larger = new SUnits(field, p, sortedSet([...units.S, l]), true, ctx);
    if (fromClassGroup(larger) < fromClassGroup(units)) units = larger;
  }
  return { S: units.S, scalars: units.generators.map(({ exponents }) => expand(units, exponents, ctx).entries[0]) };
}

/** The primes from `first` on that a search can use: outside S, unramified in K, and with a first place of degree 1. */
export function usablePrimes(
  base: BaseField,
  S: readonly bigint[],
  first: number,
  ctx: Context,
): IteratorObject<bigint> {
  const isUsable = (p: bigint): boolean =>
    !S.includes(p) && !base.ramified.includes(p) && base.placesAbove(p, ctx)[0].f === 1;
  return primesFrom(first).map(BigInt).filter(isUsable);
}

/** The exponents of some scalars on the generators of the S-units of an algebra. */
export function scalarLogarithms(
  { extensions }: EtaleOrder,
  units: readonly SUnits[],
  scalars: readonly Vector[],
  ctx: Context,
): number[][] {
  const byField = units.map((group, j) => group.logarithms(scalars.map((c) => extensions[j].include(c)), ctx));
  return scalars.map((_, i) => byField.flatMap((rows) => rows[i]));
}

/** One vector plus all the combinations of some others. */
export interface AffineSpace {
  readonly particular: readonly number[];
  readonly variations: Matrix<number>;
}

/** The solutions of linear conditions, each with its constant term last; one from each class modulo the rows `logs`. */
export function solutionsModuloScalars(
  F: SmallField,
  conditions: Matrix<number>,
  logs: Matrix<number>,
  maxDimension: number,
): AffineSpace | undefined {
  const width = logs[0].length;
  const normalising = echelon(F, logs).pivots.map((column) => unitVector(F, width + 1, column));
  const rows = [...conditions, ...normalising];
  const columns = tabulate(width + 1, (i) => rows.map((row) => row[i]));
  const particular = solve(F, columns.slice(0, width), columns[width].map((c) => F.neg(c)));
  if (!particular) return undefined;
  const variations = kernel(F, columns.slice(0, width));
  if (variations.length > maxDimension) {
    const [count, limit] = [variations.length, maxDimension].map((k) => `${F.p}^${k}`);
    throw new LimitError(`the curve has ${count} coverings to examine, above the limit ${limit}`);
  }
  return { particular, variations };
}
