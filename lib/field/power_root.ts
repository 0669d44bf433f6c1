// Exact roots of elements of a number field, by lifting at a prime that does not split much.
import { type FiniteField, Residues } from "../arith/finite_field.ts";
import { centred, exactRoot, invMod, valuation } from "../arith/integer.ts";
import { cartesian, minimumBy, tabulate } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { equal, power, powers } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, inverse, mapMatrix, solve } from "../linear/matrix.ts";
import { type Element, element } from "./algebra.ts";
import { conjugateBound, type NumberField } from "./number_field.ts";
import type { Order } from "./order.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";

/** So many primes are tried for one with few roots to combine, and as tests that can refute a root. */
const PRIMES_TRIED = 12;

/** The primes start here, so that few divide the element, and residue fields still have small numbers. */
const FIRST_PRIME = 100;

/** Coordinates on a reduced basis exceed the largest conjugate by at most this many bits for each degree. */
const BITS_PER_DEGREE = 2;

/** An r-th root of an r-th power, and a root of unity of order r, by the method of Tonelli and Shanks. */
function rootOfPower<T>(k: FiniteField<T>, a: T, r: number, ctx: Context): { root: T; unity: T } {
  const R = BigInt(r);
  const isOne = (x: T): boolean => equal(k, x, k.one);
  const sylowOrder = R ** BigInt(valuation(k.size - 1n, R));
  const cofactor = (k.size - 1n) / sylowOrder;
  let generator = k.one;
  while (k.isZero(generator) || isOne(power(k, generator, sylowOrder / R))) {
    generator = power(k, k.random(ctx), cofactor);
  }
  const unity = power(k, generator, sylowOrder / R);

  // The first guess is right up to an error in the Sylow subgroup, which is removed digit by digit.
  const exponent = cofactor === 1n ? 1n : invMod(R, cofactor);
  let root = power(k, a, exponent);
  let error = power(k, a, R * exponent - 1n);
  for (let size = sylowOrder / R; size > 1n; size /= R) {
    const next = power(k, generator, r);
    while (!isOne(power(k, error, size / R))) {
      root = k.mul(root, generator);
      error = k.mul(error, next);
    }
    generator = next;
  }
  return { root, unity };
}

/** The r-th roots of a unit in the residue field of a prime. */
export function residueRoots(
  prime: PrimeIdeal,
  residue: Polynomial<bigint>,
  r: number,
  ctx: Context,
): Polynomial<bigint>[] {
  const k = prime.residueField;
  const units = k.size - 1n;
  if (units % BigInt(r) !== 0n) return [power(k, residue, units === 1n ? 1n : invMod(BigInt(r), units))];
  if (!equal(k, power(k, residue, units / BigInt(r)), k.one)) return [];
  const { root, unity } = rootOfPower(k, residue, r, ctx);
  return powers(k, unity, r).map((zeta) => k.mul(root, zeta));
}

/** The r-th root modulo l^k of a unit of an order, from one modulo l, by Newton's iteration on its inverse. */
function liftPowerRoot(order: Order, a: Vector, root: Vector, r: number, ring: PadicRing): Vector {
  const residues = new Residues(ring.p);
  let inverse: Vector = solve(
    residues,
    mapMatrix(order.matrix(root), (c) => residues.from(c)),
    order.one.map((c) => residues.from(c)),
  )!;
  const reciprocal = ring.inv(BigInt(r));
  for (const modulus of ring.ladder.slice(1)) {
    const reduce = (x: Vector): Vector => x.map((c) => c % modulus);
    const error = reduce(order.sub(order.one, order.mul(reduce(a), order.powMod(inverse, BigInt(r), modulus))));
    inverse = reduce(order.add(inverse, reduce(order.mul(inverse, error)).map((c) => c * reciprocal)));
  }
  return order.mul(a, order.powMod(inverse, BigInt(r - 1), ring.size)).map((c) => centred(c, ring.size));
}

/** The elements of an order modulo an unramified l that have one of the given residues at each prime above l. */
function* withResidues(
  primes: readonly PrimeIdeal[],
  choices: readonly (readonly Polynomial<bigint>[])[],
): Generator<Vector> {
  const residues = new Residues(primes[0].p);
  const toResidues = primes[0].images.map((_, i) =>
    primes.flatMap((prime) => prime.images[i].map((c) => residues.from(c)))
  );
  const fromResidues = inverse(residues, toResidues)!;
  for (const choice of cartesian(choices)) {
    const coordinates = primes.flatMap((prime, i) => tabulate(prime.f, (k) => choice[i][k] ?? 0n));
    yield combine(residues, coordinates, fromResidues);
  }
}

/** The primes above a rational prime at which a is a unit and the r-th roots modulo it are fewest. */
function quietPrimes(field: NumberField, a: Vector, r: number, ctx: Context): PrimeIdeal[] {
  const branching = (primes: readonly PrimeIdeal[]): number =>
    primes.filter((prime) => prime.norm % BigInt(r) === 1n).length;
  const tried: PrimeIdeal[][] = [];
  for (const candidates = primesFrom(FIRST_PRIME); tried.length < PRIMES_TRIED;) {
    const l = BigInt(candidates.next().value);
    if (field.discriminant % l === 0n) continue;
    const primes = field.primesAbove(l, ctx);
    if (primes.some((prime) => prime.contains(a))) continue;
    if (branching(primes) <= 1) return primes;
    tried.push(primes);
  }
  return minimumBy(tried, branching);
}

/** A square root z of an integer a of a quadratic field, with trace other than 0: Tr(z) z = a + N(z). */
function quadraticSquareRoot(order: Order, a: Vector): Element | undefined {
  const size = exactRoot(order.norm(a), 2);
  for (const norm of size === undefined ? [] : [size, -size]) {
    const trace = exactRoot(order.trace(a) + 2n * norm, 2);
    if (trace) return element(order.add(a, order.from(norm)), trace);
  }
  return undefined;
}

/**
 * An r-th root of an element, for a prime r below 100, or undefined if it has none. A root is checked exactly. Every
 * root modulo l is lifted past the size that a true root would have, so undefined is a proof too.
 */
export function powerRoot(field: NumberField, given: Element, r: number, ctx: Context): Element | undefined {
  if (field.isZero(given)) return given;
  const { order } = field;
  const a = given.num.map((c) => c * given.den ** BigInt(r - 1));
  if (field.degree === 1) {
    const root = exactRoot(a[0] * order.one[0], r);
    return root === undefined ? undefined : element(order.from(root), given.den);
  }
  // Only a rational number has a square root of trace 0.
  if (field.degree === 2 && r === 2 && !field.toRational(given)) {
    const root = quadraticSquareRoot(order, a);
    return root && element(root.num, root.den * given.den);
  }
  const primes = quietPrimes(field, a, r, ctx);
  const bits = conjugateBound(field, a) / r + BITS_PER_DEGREE * field.degree;
  const ring = PadicRing.withBits(primes[0].p, bits + 8);
  for (const start of withResidues(primes, primes.map((prime) => residueRoots(prime, prime.residue(a), r, ctx)))) {
    ctx.poll();
    const root = liftPowerRoot(order, a.map((c) => c % ring.size), start, r, ring);
    if (order.isZero(order.sub(power<Vector>(order, root, r), a))) return element(root, given.den);
  }
  return undefined;
}
