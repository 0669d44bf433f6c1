// Problem 3.5 of Fisher and Newton, by minimisation and reduction: an isomorphism with Mat_3(K).
import type { Context } from "../context.ts";
import { check, InputError, LimitError } from "../errors.ts";
import { bitLength, maxAbs, scaledNumber } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { equal, type Field } from "../arith/ring.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { euclidean, lll } from "../linear/lll.ts";
import { combine, echelon, inverse, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import type { AlgebraOverField, LocalInvariant } from "./field_order.ts";
import { matrixEmbedding } from "./matrix_embedding.ts";
import type { StructureAlgebra } from "./structure.ts";
import { singularVectors } from "./zero_divisor.ts";

/** The search tries this many reduced bases, and this many pairs of short vectors on each. */
const ROUNDS = 12;
const PAIRS = 2e7;

/** Names the primes at which an algebra of the given degree is not split. */
function describeInvariants(invariants: readonly LocalInvariant[], degree: number, overQ: boolean): string {
  return invariants.map(({ prime, invariant }) =>
    `${overQ ? prime.p : `a prime of norm ${prime.norm} above ${prime.p}`} (invariant ${invariant}/${degree})`
  ).join(", ");
}

/**
 * The action of the basis on the left ideal of an element e of rank 1, on the first independent multiples by `short`.
 */
function actionOnIdeal<T>(
  field: Field<T>,
  algebra: StructureAlgebra<T>,
  e: readonly T[],
  short: Iterable<readonly T[]>,
): Matrix<T>[] {
  const multiples = algebra.rightMatrix(e);
  const basis: T[][] = [];
  for (const b of short) {
    const v = combine(field, b, multiples);
    if (echelon(field, [...basis, v]).rows.length > basis.length && basis.push(v) === 3) break;
  }
  const { pivots } = echelon(field, basis);
  const onPivots = (m: Matrix<T>): T[][] => m.map((v) => pivots.map((j) => v[j]));
  const dual = inverse(field, onPivots(basis))!;
  return algebra.table.map((products) => transpose(multiply(field, multiply(field, basis, onPivots(products)), dual)));
}

/** Whether matrices, one for each basis element, multiply by the structure constants and are independent. */
export function isTrivialisation<T>(
  field: Field<T>,
  algebra: StructureAlgebra<T>,
  images: readonly Matrix<T>[],
  ctx: Context,
): boolean {
  const flat = images.map((m) => m.flat());
  // A homomorphism from a simple algebra is injective unless it is zero.
  return flat.flat().some((c) => !field.isZero(c)) && algebra.table.every((rows, i) =>
    rows.every((row, j) => {
      ctx.poll();
      const expected = combine(field, row, flat);
      return multiply(field, images[i], images[j]).flat().every((c, k) => equal(field, c, expected[k]));
    })
  );
}

/** The images of the basis under an isomorphism with Mat_3(K), checked exactly. */
export function trivialise(A: AlgebraOverField, ctx: Context): Matrix<Element>[] {
  const { field, algebra } = A;
  const d = field.degree;
  const n = 9 * d;
  const { num, den, invariants } = A.maximalOrder(ctx);
  if (invariants.length > 0) {
    throw new InputError(`the algebra is not split: it fails at ${describeInvariants(invariants, 3, d === 1)}`);
  }
  const toElement = (v: Vector): Element[] => chunks(v, d).map((c) => element(c, den));
  let basis = num;
  let bits = 2 * bitLength(maxAbs([den, ...num.flat()])) + 160;
  let embedding = matrixEmbedding(field, algebra, bits, ctx);
  for (let round = 0; round < ROUNDS;) {
    ctx.stage(`lattice reduction in dimension ${n}`);
    // Later rounds stretch the rows and columns of the matrices at random, which gives another reduced basis.
    const stretch = tabulate(field.places.count, () => tabulate(6, () => round === 0 ? 1 : 2 ** ctx.random())).flatMap((
      w,
      place,
    ) =>
      tabulate(9, (at) => w[Math.floor(at / 3)] * w[3 + at % 3]).flatMap((x) =>
        place < field.places.real ? [x] : [x, x]
      )
    );
    const metric = euclidean(n).map((row, i) => row.map((x) => x * stretch[i]));
    const cut = BigInt(Math.max(0, bits - bitLength(maxAbs(basis.flat())) - 96));
    const start = multiplyIntegers(basis, embedding).map((row, i) => [...row.map((x) => x >> cut), ...basis[i]]);
    basis = lll(lll(start, metric, ctx), metric, ctx, true).map((row) => row.slice(n));
    const exact = multiplyIntegers(basis, embedding);
    const size = bitLength(maxAbs(exact.flat()));
    if (bitLength(maxAbs(basis.flat())) + 80 > size) {
      bits *= 2;
      embedding = matrixEmbedding(field, algebra, bits, ctx);
      continue;
    }
    ctx.stage("a search for a zero divisor", round++ / ROUNDS);
    const images = exact.map((row) => Float64Array.from(row, (x, i) => scaledNumber(x, size) * stretch[i]));
    for (const coordinates of singularVectors(images, field.places.real > 0, PAIRS, ctx)) {
      const e = algebra.rankOneFrom(toElement(combineIntegers([...coordinates].map(BigInt), basis)));
      if (!e) continue;
      const matrices = actionOnIdeal(field, algebra, e, basis.values().map(toElement));
      check(isTrivialisation(field, algebra, matrices, ctx), "the trivialisation is an isomorphism");
      return matrices;
    }
  }
  throw new LimitError(
    `the algebra is split, but the search for a zero divisor ran out: its field has degree ${d} and discriminant ` +
      `${field.discriminant}, and the search is practical only for small discriminants`,
  );
}
