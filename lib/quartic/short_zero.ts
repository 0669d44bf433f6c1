// A zero of a ternary form Q over a number field. The plane through v and w holds one just when
// B(v, w)^2 - Q(v) Q(w) is a square. So v is a short vector, and w runs through the short vectors modulo v.

import { primitive } from "../arith/integer.ts";
import { combineIntegers, divide, dot, sumOfTerms, times, ZZ } from "../arith/ring.ts";
import { modSmall, primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { LimitError } from "../errors.ts";
import { element } from "../field/algebra.ts";
import type { BaseField, SplitPrime } from "../field/base_field.ts";
import { squareRoots } from "../field/base_roots.ts";
import { inOwnSpan } from "../field/place_metric.ts";
import { integerInverse, multiplyIntegers, triangulating, type Vector } from "../linear/integer_matrix.ts";
import { embedVector, innerProduct } from "../linear/lll.ts";
import { applyTo, identity, mapMatrix, type Matrix, quadraticValue, transpose } from "../linear/matrix.ts";
import { SmallLattice } from "../linear/small_lattice.ts";

/** Candidates are first tested modulo this many primes of degree 1, from the first prime on. */
const TEST_PRIMES = 24;
const FIRST_PRIME = 100;

/** The first enumeration takes at most this many steps, and each one after it so many times more. */
const FIRST_STEPS = 1000;
const STEP_GROWTH = 4;

/** The number of steps that are needed grows with the discriminant of K. The search ends here. */
const MOST_STEPS = 1e9;

/** Whether a form takes a square value modulo a prime, at small coordinates on some vectors. */
function squareTest(
  base: BaseField,
  gram: Matrix<Vector>,
  vectors: Matrix<bigint>,
  prime: SplitPrime,
): (coordinates: Float64Array) => boolean {
  const reduce = base.reductionAt(prime);
  const l = Number(prime.l);
  const [onX, onY, onZ] = transpose(vectors.map((v) => base.entriesOf(v).map(reduce))).map((row) =>
    Float64Array.from(row)
  );
  const [[xx, xy, xz], [, yy, yz], [, , zz]] = mapMatrix(gram, reduce);
  const isSquare = new Uint8Array(l);
  for (let root = 0; root < l; root++) isSquare[root * root % l] = 1;
  return (coordinates) => {
    const x = innerProduct(coordinates, onX) % l;
    const y = innerProduct(coordinates, onY) % l;
    const z = innerProduct(coordinates, onZ) % l;
    const value = x * (xx * x + 2 * (xy * y + xz * z)) + y * (yy * y + 2 * yz * z) + zz * z * z;
    return isSquare[modSmall(value, l)] === 1;
  };
}

/**
 * A basis of a lattice modulo the line over K of its first vector; and that quotient, reduced under the projected
 * metric.
 */
function moduloFirst(
  base: BaseField,
  lattice: Matrix<bigint>,
  metric: readonly Float64Array[],
): { vectors: Matrix<bigint>; quotient: SmallLattice } {
  const d = base.degree;
  const line = multiplyIntegers(base.multiplesOf(lattice[0]), integerInverse(lattice).num);
  const basis = multiplyIntegers(transpose(integerInverse(triangulating(transpose(line))).num), lattice);
  // On the axes of Gram and Schmidt, the projection drops the first coordinates.
  const projected = inOwnSpan(basis.map((v) => embedVector(v, metric))).slice(d).map((image) => image.slice(d));
  const quotient = new SmallLattice(2 * d);
  quotient.basis.set(identity(ZZ, 2 * d).flat().map(Number));
  quotient.reduce(Float64Array.from(projected.flatMap((image) => [...image])));
  return { vectors: basis.slice(d), quotient };
}

/** Visits longer and longer vectors of a lattice, until `attempt` gives a result. */
function firstResult<T>(lattice: SmallLattice, attempt: (coordinates: Float64Array) => T | undefined, ctx: Context): T {
  let found: T | undefined;
  let radius = Math.sqrt(lattice.norms[0]);
  for (let steps = FIRST_STEPS; found === undefined;) {
    if (steps > MOST_STEPS) throw new LimitError("the search for a point on a conic ran out");
    let visits = 0;
    const visit = (coordinates: Float64Array): void => {
      if (visits++ % FIRST_STEPS === 0) ctx.poll();
      found ??= attempt(coordinates);
    };
    if (lattice.enumerate(radius, steps, visit)) radius *= STEP_GROWTH ** (1 / lattice.n);
    else steps *= STEP_GROWTH;
  }
  return found;
}

/**
 * A small zero of an isotropic form, as coordinates over Z. It is unimodular on the lattice, whose basis is reduced.
 */
export function shortZero(
  base: BaseField,
  gram: Matrix<Vector>,
  lattice: Matrix<bigint>,
  metric: readonly Float64Array[],
  ctx: Context,
): Vector {
  const { order, field } = base;
  const total = sumOfTerms<Vector>(order);
  const v = base.entriesOf(lattice[0]);
  const withV = applyTo<Vector>(order, gram, v);
  const atV = dot<Vector>(order, v, withV);
  if (order.isZero(atV)) return lattice[0];

  const discriminant = gram.map((row, i) => row.map((c, j) => total([1, withV[i], withV[j]], [-1, atV, c])));
  const { vectors, quotient } = moduloFirst(base, lattice, metric);
  const primes = primesFrom(FIRST_PRIME).flatMap((l) => base.splitPrimesAbove(l, ctx)).take(TEST_PRIMES);
  const tests = primes.map((prime) => squareTest(base, discriminant, vectors, prime)).toArray();
  return firstResult(quotient, (coordinates) => {
    if (!tests.every((passes) => passes(coordinates))) return undefined;
    const w = base.entriesOf(combineIntegers(Array.from(coordinates, BigInt), vectors));
    const [root] = squareRoots(base, element(quadraticValue<Vector>(order, discriminant, w)), ctx);
    if (!root) return undefined;
    const t = divide(field, element(order.sub(root.num, dot<Vector>(order, w, withV))), element(atV));
    return primitive(w.flatMap((c, i) => order.add(times<Vector>(order, t.den, c), order.mul(t.num, v[i]))));
  }, ctx);
}
