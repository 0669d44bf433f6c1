// The points of a conic over the base field. It is minimised at each place, and then has a short zero.

import { primitive } from "../arith/integer.ts";
import { chunks } from "../arith/list.ts";
import { combineIntegers, times, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { element } from "../field/algebra.ts";
import { asIntegersOfQ, BaseField, placeOfQ } from "../field/base_field.ts";
import { independentOverBase } from "../field/extension.ts";
import type { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { integerInverse, multiplyIntegers, triangulating, type Vector } from "../linear/integer_matrix.ts";
import { det3, freeColumns, identity, mapMatrix, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { gluedLattice } from "../local/free_basis.ts";
import { LocalRing, sublatticeThrough } from "../local/local_ring.ts";
import { RationalConic } from "./indefinite.ts";
import { shortZero } from "./short_zero.ts";

/** The zeros of a form are the A x^2 + B x z + C z^2, for three vectors A, B, C. */
export type Parametrisation = Matrix<Vector>;

/** The Gram matrix on some vectors. */
function gramOn(order: Order, gram: Matrix<Vector>, vectors: Matrix<Vector>): Vector[][] {
  return multiply<Vector>(order, multiply<Vector>(order, vectors, gram), transpose(vectors));
}

/** Vectors that span, modulo pi, the next lattice on the way to a determinant that is a unit. */
function nextSpan(gram: Matrix<Vector>, local: LocalRing, ctx: Context): Matrix<Vector> {
  const { order } = local;
  const radical = local.kernel(gram);
  if (radical.length === 2 || local.valuation(det3<Vector>(order, gram)) > 1) return radical;
  // The conic is two lines modulo pi. They are rational, because it has a local point.
  const [i, j] = freeColumns(local.echelon(radical), 3);
  const unit = identity<Vector>(order, 3);
  if (local.vanishes(gram[i][i])) return [...radical, unit[i]];
  const [t] = local.roots([gram[j][j], order.add(gram[i][j], gram[i][j]), gram[i][i]], ctx);
  check(t !== undefined, `the conic of a Selmer class has a point above ${local.p}`);
  return [...radical, unit[j].with(i, t)];
}

/** A lattice, by its basis, with the Gram matrix of a multiple of a form. */
interface FormOnLattice {
  readonly basis: Matrix<Vector>;
  readonly gram: Matrix<Vector>;
}

/** A sublattice on which a multiple of the form is unimodular at one place. */
function unimodularAt(given: FormOnLattice, place: PrimeIdeal, ctx: Context): FormOnLattice {
  const local = LocalRing.at(place);
  const { order } = local;
  let { basis } = given;
  let gram = chunks(local.primitive(given.gram.flat()), 3);
  while (local.vanishes(det3<Vector>(order, gram))) {
    ctx.poll();
    const step = transpose(sublatticeThrough(nextSpan(gram, local, ctx), local));
    gram = chunks(local.primitive(gramOn(order, gram, step).flat()), 3);
    basis = multiply<Vector>(order, step, basis);
  }
  return { basis, gram };
}

/** The parametrisation from a basis that starts with a zero. */
function fromZero(order: Order, gram: Matrix<Vector>, basis: Matrix<Vector>): Parametrisation {
  const [[, s, t], [, a, b], [, , c]] = gramOn(order, gram, basis);
  const [twoB, minusTwoS, minusTwoT] = [[2, b] as const, [-2, s] as const, [-2, t] as const].map(([n, x]) =>
    times<Vector>(order, n, x)
  );
  // The second point on the line through the zero and v = (0, x, z) is Q(v) zero - 2 B(zero, v) v.
  return multiply<Vector>(
    order,
    [[a, minusTwoS, order.zero], [twoB, minusTwoT, minusTwoS], [c, order.zero, minusTwoT]],
    basis,
  );
}

/** A conic over Q that has a point, on a lattice where its determinant is 1 or -1. */
function unimodularOverQ(gram: Matrix<bigint>, primes: readonly bigint[], ctx: Context): RationalConic {
  const start: FormOnLattice = {
    basis: identity<Vector>(BaseField.Q.order, 3),
    gram: chunks(asIntegersOfQ(primitive(gram.flat())), 3),
  };
  const determinant = det3(ZZ, gram);
  const places = primes.filter((p) => determinant % p === 0n).map(placeOfQ);
  const lattice = places.reduce((form, place) => unimodularAt(form, place, ctx), start);
  return new RationalConic(mapMatrix(lattice.gram, ([c]) => c), mapMatrix(lattice.basis, ([c]) => c));
}

/** A small zero of a conic over Q that has one. `primes` must include those of its determinant. */
export function zeroOverQ(gram: Matrix<bigint>, primes: readonly bigint[], ctx: Context): Vector {
  const conic = unimodularOverQ(gram, primes, ctx);
  const zero = conic.zero(ctx);
  return combineIntegers(zero, conic.basis);
}

/** The parametrisation of such a conic. */
export function parametriseOverQ(gram: Matrix<bigint>, primes: readonly bigint[], ctx: Context): Parametrisation {
  const conic = unimodularOverQ(gram, primes, ctx);
  const zero = conic.zero(ctx);
  // A unimodular basis that starts with the zero.
  conic.change(transpose(integerInverse(triangulating(zero.map((c) => [c]))).num));
  const onBasis = fromZero(BaseField.Q.order, conic.gram.map(asIntegersOfQ), identity(ZZ, 3).map(asIntegersOfQ));
  return multiplyIntegers(onBasis.map((row) => row.flat()), conic.basis).map(asIntegersOfQ);
}

/**
 * The parametrisation of a conic over a number field that has a point. `metric` is a majorant of the form, and `primes`
 * save factoring its determinant.
 */
export function parametriseOverField(
  base: BaseField,
  gram: Matrix<Vector>,
  primes: readonly bigint[],
  metric: readonly Float64Array[],
  ctx: Context,
): Parametrisation {
  const { order } = base;
  const places = base.placesOver(base.primesWith(primes, element(det3<Vector>(order, gram)), ctx), ctx);
  const start = { basis: identity<Vector>(order, 3), gram };
  const bases = places.map((place) => ({ place, columns: transpose(unimodularAt(start, place, ctx).basis) }));
  const lattice = gluedLattice(base, bases, metric, ctx);
  const basis = independentOverBase(
    [shortZero(base, gram, lattice, metric, ctx), ...lattice],
    (v) => base.multiplesOf(v),
    3,
  );
  return fromZero(order, gram, basis.map((v) => base.entriesOf(v)));
}
