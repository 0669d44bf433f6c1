// Maximal orders in central simple algebras of prime degree, one prime at a time (Ivanyos and Ronyai).
import { rootsOver } from "../arith/factor_finite.ts";
import type { FiniteField } from "../arith/finite_field.ts";
import { concatenate } from "../arith/list.ts";
import { dot, power, powers } from "../arith/ring.ts";
import { invSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { type Enlargement, isTamelyHereditary, leftOrder, type Localisation } from "../field/enlarge.ts";
import {
  combine,
  type Echelon,
  echelon,
  freeColumns,
  kernel,
  mapMatrix,
  multiply,
  reduceBy,
  unitVector,
} from "../linear/matrix.ts";
import { StructureAlgebra } from "./structure.ts";

/** A localisation with a finite residue field, in which p has valuation `ramification`. */
export type FinitePlace<T, R> = Localisation<T, R> & { residues: FiniteField<R>; ramification: number };

/** An order that is maximal at a prime, or on the way to that. */
export interface LocalMaximalOrder<T> {
  /** The enlargements that lead to it. */
  readonly steps: readonly Enlargement<T>[];
  /** The degree times the local invariant of the algebra; 0 if it is split there. Absent if the steps ran out first. */
  readonly invariant?: number;
}

/**
 * The radical modulo pi. In small characteristic p the trace form is not enough: the coefficients
 * of index p, p^2, ... of the characteristic polynomial cut it down further (Cohen, Ivanyos and Wales).
 */
function radical<T, R>(order: StructureAlgebra<T>, place: FinitePlace<T, R>): Echelon<R> {
  const k = place.residues;
  const p = Number(k.characteristic);
  let ideal = place.echelon(place.kernel(order.traceForm()));
  for (let q = p; q <= order.degree && ideal.rows.length > 0; q *= p) {
    const rows = mapMatrix(ideal.rows, place.lift);
    const { pivots } = ideal;
    const form = rows.map((x) => {
      let c = order.scaledCoefficients(x, q)[q];
      for (let i = 0; i < place.ramification * (q - 1) / (p - 1); i++) c = place.down(c);
      let value = place.reduce(c);
      for (let r = 1; r < q; r *= p) value = power(k, value, k.size / k.characteristic);
      return place.lift(value);
    });
    const values = rows.map((x) => order.leftMatrix(x).map((v) => dot(place.ring, pivots.map((j) => v[j]), form)));
    ideal = place.echelon(place.kernel(values).map((c) => place.combine(c, rows)));
  }
  return ideal;
}

/** In a hereditary order: a two-sided ideal properly between the radical and the order, or else the invariant. */
function splitCentre<T, R>(
  order: StructureAlgebra<T>,
  place: FinitePlace<T, R>,
  rad: Echelon<R>,
  ctx: Context,
): Echelon<R> | number {
  const k = place.residues;
  const quotient = order.mapTo(k, place.reduce);
  // The centre of O / rad is found on the basis elements outside the radical, which span that quotient.
  const outside = freeColumns(rad, quotient.one.length);
  const commutator = (i: number, j: number): R[] =>
    quotient.table[i][j].map((c, t) => k.sub(c, quotient.table[j][i][t]));
  const commutators = outside.map((i) => concatenate(outside.map((j) => reduceBy(k, rad, commutator(i, j)))));
  const units = outside.map((i) => unitVector(k, quotient.one.length, i));
  const centre = multiply(k, kernel(k, commutators), units);
  const scalars = echelon(k, [...rad.rows, quotient.one]);
  const z = centre.find((x) => reduceBy(k, scalars, x).some((c) => !k.isZero(c)));
  check(z, "a hereditary order with a radical has more than scalars in the centre of its quotient");
  const [relation] = kernel(k, powers<readonly R[]>(quotient, z, order.degree + 1).map((x) => reduceBy(k, rad, x)));
  const [root] = rootsOver(k, relation.slice(0, relation.findLastIndex((c) => !k.isZero(c)) + 1), ctx);
  if (root !== undefined) {
    return echelon(k, [...rad.rows, ...quotient.rightMatrix(combine(k, [k.one, k.neg(root)], [z, quotient.one]))]);
  }
  // A division algebra. If its prime element acts on the residue field as Frobenius^r, the invariant is r^-1 / n.
  const square = echelon(k, rad.rows.flatMap((x) => multiply(k, rad.rows, quotient.rightMatrix(x))));
  const vanishes = (x: readonly R[]): boolean => reduceBy(k, square, x).every((c) => k.isZero(c));
  const prime = rad.rows.find((x) => !vanishes(x))!;
  const moved = quotient.mul(prime, z);
  for (let r = 1, conjugate: readonly R[] = z;; r++) {
    check(r < order.degree, "the prime element of a division algebra acts as a power of Frobenius");
    conjugate = power(quotient, conjugate, k.size);
    if (vanishes(quotient.mul(conjugate, prime).map((c, t) => k.sub(c, moved[t])))) return invSmall(r, order.degree);
  }
}

/** The order that an enlargement leads to. */
function enlarged<T, R>(
  order: StructureAlgebra<T>,
  step: Enlargement<T>,
  place: FinitePlace<T, R>,
): StructureAlgebra<T> {
  const traces = [...order.traces];
  for (const [i, j] of step.pivots.entries()) traces[j] = place.down(order.trace(step.rows[i]));
  return new StructureAlgebra(place.ring, step.table(), step.toNew(order.one), traces);
}

/**
 * Enlarges an order whose discriminant has the valuation `level` at a prime until it is maximal there, and finds the
 * invariant. It takes at most `limit` steps.
 */
export function maximiseAt<T, R>(
  start: StructureAlgebra<T>,
  place: FinitePlace<T, R>,
  level: number,
  ctx: Context,
  limit = Infinity,
): LocalMaximalOrder<T> {
  const steps: Enlargement<T>[] = [];
  let order = start;
  while (level !== 0) {
    ctx.poll();
    if (steps.length === limit) return { steps };
    const last = steps.at(-1);
    if (last) order = enlarged(order, last, place);
    const rad = radical(order, place);
    let step = isTamelyHereditary(rad, level) ? undefined : leftOrder(order.table, place, rad, false, ctx);
    if (!step) {
      const ideal = splitCentre(order, place, rad, ctx);
      if (typeof ideal === "number") {
        check(
          level === order.degree * (order.degree - 1),
          "a maximal order has the discriminant of a division algebra",
        );
        return { steps, invariant: ideal };
      }
      step = leftOrder(order.table, place, ideal, false, ctx);
      check(step, "a hereditary order that is not maximal has a larger left order");
    }
    steps.push(step);
    level -= 2 * step.pivots.length;
  }
  return { steps, invariant: 0 };
}
