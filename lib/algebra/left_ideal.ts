// A minimal left ideal of a split algebra of degree 3 over a number field K, when the norm of its matrices is known.
//
// A short vector of a maximal order has a small determinant, which is an integer of K. So it vanishes often: about once
// in as many tries as the discriminant of K is large.
import { check, LimitError } from "../errors.ts";
import type { Context } from "../context.ts";
import type { SmallField } from "../arith/finite_field.ts";
import { chunks } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { modSmall } from "../arith/small.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { embedVector, lll } from "../linear/lll.ts";
import { combine, det3, identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { independentOverBase } from "../field/extension.ts";
import type { AlgebraOverField } from "./field_order.ts";

/** The search tries this many combinations of a reduced basis. */
const MAX_TRIES = 2e7;

/** They get one more term each time that the tries grow by this factor. */
const TRIES_PER_TERM = 12;

/** The algebra modulo a small prime: a matrix for each product of its basis with the integral basis of K. */
export interface Reduction {
  readonly field: SmallField;
  readonly matrices: Matrix<number>;
}

/** Combinations of a basis, the short ones first, whose matrices are singular modulo the prime. */
function* singularCombinations(F: SmallField, matrices: Matrix<number>, ctx: Context): Generator<Vector> {
  const n = matrices.length;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    if (tries % n === 0) ctx.poll();
    const terms = 1 + Math.floor(Math.log(1 + tries) / Math.log(TRIES_PER_TERM));
    const coefficients = new Array<number>(n).fill(0);
    const total = new Array<number>(9).fill(0);
    for (let k = 0; k < terms; k++) {
      const i = ctx.below(n);
      const sign = 2 * ctx.below(2) - 1;
      coefficients[i] += sign;
      matrices[i].forEach((c, at) => total[at] += sign * c);
    }
    if (det3(F, chunks(total.map((c) => modSmall(c, F.p)), 3)) === 0) yield coefficients.map(BigInt);
  }
}

/** Three short elements, independent over K, of a minimal left ideal. `embedding` gives the norm of the matrices. */
export function minimalLeftIdealOver(
  A: AlgebraOverField,
  embedding: readonly Float64Array[],
  { field: F, matrices }: Reduction,
  ctx: Context,
): Element[][] {
  const { field, algebra } = A;
  const { num, den, invariants } = A.maximalOrder(ctx);
  check(invariants.length === 0, "the obstruction algebra of a Selmer class is split");
  const basis = lll(num, embedding, ctx, true);
  const toElement = (v: Vector): Element[] => chunks(v, field.degree).map((c) => element(c, den));
  const reduced = basis.map((v) => combine(F, v.map((c) => F.from(c)), matrices));
  const [e] = singularCombinations(F, reduced, ctx)
    .map((coefficients) => algebra.rankOneFrom(toElement(combineIntegers(coefficients, basis))))
    .filter((found) => found !== undefined);
  if (!e) {
    throw new LimitError(
      `the search for a zero divisor ran out: the base field has discriminant ${field.discriminant}`,
    );
  }

  const action = algebra.rightMatrix(e);
  const multiples = commonDenominator(basis.flatMap((v) => combine(field, toElement(v), action))).num;
  const length = (v: Matrix<bigint>): number => Math.hypot(...embedVector(v.flat(), embedding));
  const candidates = chunks(multiples, e.length).sort((a, b) => length(a) - length(b));
  const scalarMultiples = (v: Matrix<bigint>): Matrix<bigint> =>
    identity(ZZ, field.degree).map((c) => v.flatMap((x) => field.order.mul(c, x)));
  return mapMatrix(independentOverBase(candidates, scalarMultiples, 3), (c) => element(c));
}
