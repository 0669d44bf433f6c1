// The points of a conic over the base field. It is minimised at each place, and then has a short zero.

import { SmallField } from "../arith/finite_field.ts";
import { chunks } from "../arith/list.ts";
import { combineIntegers, dot, times, ZZ } from "../arith/ring.ts";
import { modSmall, primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check, LimitError } from "../errors.ts";
import { element } from "../field/algebra.ts";
import { asIntegersOfQ, BaseField, placeOfQ } from "../field/base_field.ts";
import { independentOverBase } from "../field/extension.ts";
import type { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { integerInverse, multiplyIntegers, triangulating, type Vector } from "../linear/integer_matrix.ts";
import { embedVector } from "../linear/lll.ts";
import { applyTo, det3, freeColumns, identity, mapMatrix, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { SmallLattice } from "../linear/small_lattice.ts";
import { gluedLattice } from "../local/free_basis.ts";
import { LocalRing, sublatticeThrough } from "../local/local_ring.ts";
import { RationalConic } from "./indefinite.ts";

/** The zeros of a form are the A x^2 + B x z + C z^2, for three vectors A, B, C. */
export type Parametrisation = Matrix<Vector>;

/** Candidates for a zero are first tested modulo a prime of degree 1 from here on. */
const TEST_PRIME = 1 << 20;

/** The first enumeration takes at most this many steps, and each one after it so many times more. */
const FIRST_STEPS = 1000;
const STEP_GROWTH = 4;

/** A zero comes about once in as many vectors as the square root of the discriminant of K. The search ends here. */
const MOST_STEPS = 1e9;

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

/** A basis, at one place, of a lattice on which a multiple of the form is unimodular. */
function unimodularBasis(given: Matrix<Vector>, place: PrimeIdeal, ctx: Context): Matrix<Vector> {
  const local = LocalRing.at(place);
  const { order } = local;
  let gram = chunks(local.primitive(given.flat()), 3);
  let basis = identity<Vector>(order, 3);
  while (local.vanishes(det3<Vector>(order, gram))) {
    ctx.poll();
    const step = transpose(sublatticeThrough(nextSpan(gram, local, ctx), local));
    gram = chunks(local.primitive(gramOn(order, gram, step).flat()), 3);
    basis = multiply<Vector>(order, step, basis);
  }
  return basis;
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

/** The parametrisation of a conic over Q that has a point. `primes` must include those of its determinant. */
export function parametriseOverQ(gram: Matrix<bigint>, primes: readonly bigint[], ctx: Context): Parametrisation {
  const conic = new RationalConic(gram);
  for (const p of primes) {
    if (det3(ZZ, conic.gram) % p !== 0n) continue;
    conic.change(unimodularBasis(conic.gram.map(asIntegersOfQ), placeOfQ(p), ctx).map((row) => row.flat()));
  }
  const zero = conic.zero(ctx);
  // A unimodular basis that starts with the zero.
  conic.change(transpose(integerInverse(triangulating(zero.map((c) => [c]))).num));
  const onBasis = fromZero(BaseField.Q.order, conic.gram.map(asIntegersOfQ), identity(ZZ, 3).map(asIntegersOfQ));
  return multiplyIntegers(onBasis.map((row) => row.flat()), conic.basis).map(asIntegersOfQ);
}

/** A short zero of a form in a reduced lattice. */
function shortZero(
  base: BaseField,
  gram: Matrix<Vector>,
  lattice: Matrix<bigint>,
  metric: readonly Float64Array[],
  ctx: Context,
): Vector {
  const n = lattice.length;
  const [prime] = primesFrom(TEST_PRIME).flatMap((l) => base.splitPrimesAbove(l, ctx));
  const reduce = base.reductionAt(prime);
  const F = new SmallField(Number(prime.l));
  const residues = lattice.map((v) => base.entriesOf(v).map(reduce));
  const reducedGram = mapMatrix(gram, reduce);
  let zero: Vector | undefined;
  const visit = (coordinates: Float64Array): void => {
    const sums = [0, 0, 0];
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < 3; k++) sums[k] += coordinates[i] * residues[i][k];
    }
    const v = sums.map((c) => modSmall(c, F.p));
    if (zero || dot(F, v, applyTo(F, reducedGram, v)) !== 0) return;
    ctx.poll();
    const candidate = combineIntegers(Array.from(coordinates, BigInt), lattice);
    if (base.order.isZero(gramOn(base.order, gram, [base.entriesOf(candidate)])[0][0])) zero = candidate;
  };
  const small = new SmallLattice(n);
  small.basis.set(identity(ZZ, n).flat().map(Number));
  small.reduce(Float64Array.from(lattice.flatMap((v) => [...embedVector(v, metric)])));
  let radius = Math.sqrt(small.norms[0]);
  for (let steps = FIRST_STEPS; !zero;) {
    ctx.poll();
    if (steps > MOST_STEPS) {
      throw new LimitError(
        `the search for a point on a conic ran out: the base field has discriminant ${base.field.discriminant}`,
      );
    }
    if (small.enumerate(radius, steps, visit)) radius *= STEP_GROWTH ** (1 / n);
    else steps *= STEP_GROWTH;
  }
  return zero;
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
  const bases = places.map((place) => ({ place, columns: transpose(unimodularBasis(gram, place, ctx)) }));
  const lattice = gluedLattice(base, bases, metric, ctx);
  const basis = independentOverBase(
    [shortZero(base, gram, lattice, metric, ctx), ...lattice],
    (v) => base.multiplesOf(v),
    3,
  );
  return fromZero(order, gram, basis.map((v) => base.entriesOf(v)));
}
