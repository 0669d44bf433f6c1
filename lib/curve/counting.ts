// The number of points of a curve over a prime field.
import { type FiniteField, Residues, SmallField } from "../arith/finite_field.ts";
import { bitLength, integerRoot } from "../arith/integer.ts";
import { cartesian, total } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { jacobi } from "../arith/primality.ts";
import { equal, interruptible, power, sumOfTerms, ZZ } from "../arith/ring.ts";
import { primesFrom, SMALL_LIMIT } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check, LimitError } from "../errors.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { LocalRing } from "../local/local_ring.ts";
import { BabySteps } from "./baby_steps.ts";
import { type MinimalModel, rightHandSide } from "./minimal_model.ts";
import {
  isOnCurve,
  multiplyPoint,
  shortCoefficients,
  twoDivisionCoefficients,
  weierstrassInvariants,
} from "./weierstrass.ts";

/** Below this prime the points are counted one x at a time. From 230 on, Mestre's method is sure to end. */
const DIRECT_COUNT = 4000;

/** Baby steps and giant steps take about p^(1/4) operations, which is some seconds at this many bits. */
const MAX_BITS = 72;

/** The number of points of [a1, a2, a3, a4, a6] over a small prime field, with any singular point. */
export function countDirectly(F: SmallField, a: readonly number[]): number {
  const { p } = F;
  if (p === 2) return 1 + [...cartesian([[0, 1], [0, 1]])].filter((point) => isOnCurve(F, a, point)).length;
  // The sum modulo p, without a branch: the shift spreads the sign of x + y - p.
  const add = (x: number, y: number): number => x + y - p + (x + y - p >> 31 & p) | 0;
  const rootCounts = new Uint8Array(p).fill(1, 0, 1);
  for (let y = 1, square = 1; 2 * y < p; y++) {
    rootCounts[square] = 2;
    square = add(square, 2 * y + 1);
  }
  // The values of 4 x^3 + b2 x^2 + 2 b4 x + b6 come from their differences.
  const [b2, b4, b6] = twoDivisionCoefficients(F, a);
  let value = b6 | 0;
  let firstDifference = (4 + b2 + 2 * b4) % p | 0;
  let secondDifference = (24 + 2 * b2) % p | 0;
  const thirdDifference = 24 % p | 0;
  let count = 1;
  for (let x = 0; x < p; x++) {
    count += rootCounts[value];
    value = add(value, firstDifference);
    firstDifference = add(firstDifference, secondDifference);
    secondDifference = add(secondDifference, thirdDifference);
  }
  return count;
}

/** All t with |t| <= radius for which (p + 1 - t) P = 0. Undefined if P has so small an order that there are many. */
function tracesKilling<T extends number | bigint>(
  F: FiniteField<T>,
  A: T,
  P: readonly [T, T],
  radius: number,
): number[] | undefined {
  const reach = Math.ceil(Math.sqrt(radius));
  const steps = new BabySteps(F, A, P, reach);
  if (steps.reach < reach) return undefined;
  // With k = t + radius, the condition is k P = (p + 1 + radius) P.
  const target = multiplyPoint(F, A, P, F.size + 1n + BigInt(radius));
  return [...steps.logarithms(target, 2 * radius)].map((k) => k - radius);
}

/** The trace at a good prime, by Mestre's method: points of the curve and of its twist leave one value possible. */
function traceByMestre<T extends number | bigint>(F: FiniteField<T>, short: readonly T[], ctx: Context): number {
  const radius = Number(integerRoot(4n * F.size, 2));
  let possible: number[] | undefined;
  while (possible?.length !== 1) {
    ctx.poll();
    const x = F.random(ctx);
    const d = rightHandSide(F, short, x);
    if (F.isZero(d)) continue;
    // (x d, d^2) lies on the twist by d, whose trace has the sign of the Legendre symbol of d.
    const sign = equal(F, power(F, d, F.size / 2n), F.one) ? 1 : -1;
    const square = F.mul(d, d);
    const traces = tracesKilling(F, F.mul(short[0], square), [F.mul(x, d), square], radius);
    if (!traces) continue;
    const allowed = new Set(traces.map((t) => sign * t + 0));
    possible = (possible ?? [...allowed]).filter((t) => allowed.has(t));
    check(possible.length > 0, "the order of the group kills every point");
  }
  return possible[0];
}

/** The a for which an integer model has p + 1 - a points modulo p, with any singular point. */
export function traceOfFrobenius(ainvs: readonly bigint[], p: bigint, ctx: Context): number {
  if (p < DIRECT_COUNT) {
    const F = new SmallField(Number(p));
    return F.p + 1 - countDirectly(F, ainvs.map((c) => F.from(c)));
  }
  const { c4, c6, discriminant } = weierstrassInvariants(ZZ, ainvs);
  // The tangents at a node are rational just when -c6 is a square. At a cusp, p divides c6.
  if (discriminant % p === 0n) return jacobi(-c6, p);
  if (bitLength(p) > MAX_BITS) throw new LimitError(`points are counted modulo primes below 2^${MAX_BITS}`);
  if (p >= SMALL_LIMIT) {
    const F = interruptible(new Residues(p), ctx);
    return traceByMestre(F, shortCoefficients(F, F.from(c4), F.from(c6)), ctx.fork());
  }
  const F = new SmallField(Number(p));
  return traceByMestre(F, shortCoefficients(F, F.from(c4), F.from(c6)), ctx.fork());
}

/** The number of points of the smooth curve y^2 = x^3 + A x + B over a small prime field. */
export function countPoints(F: SmallField, short: readonly number[], ctx: Context): number {
  return F.p < DIRECT_COUNT ? countDirectly(F, [0, 0, 0, ...short]) : F.p + 1 - traceByMestre(F, short, ctx.fork());
}

/** The number of points of an integral model modulo a prime of small norm, with any singular point. */
export function countAtPlace(ainvs: readonly Vector[], place: PrimeIdeal): number {
  if (place.f === 1) {
    return countDirectly(
      new SmallField(Number(place.p)),
      ainvs.map((a) => Number(place.coordinates(a)[0])),
    );
  }
  const k = place.residueField;
  const a = ainvs.map((c) => place.residue(c));
  const residues = LocalRing.at(place).residues().map((x) => place.residue(x));
  if (place.p === 2n) {
    return 1 + cartesian([residues, residues]).filter((point) => isOnCurve(k, a, point)).toArray().length;
  }
  const [b2, b4, b6] = twoDivisionCoefficients(k, a);
  const squareRoots = Map.groupBy(residues, (y) => `${k.mul(y, y)}`);
  const squareAt = (x: Polynomial<bigint>): Polynomial<bigint> =>
    sumOfTerms(k)([4, x, x, x], [1, b2, x, x], [2, b4, x], [1, b6]);
  return 1 + total(residues.map((x) => squareRoots.get(`${squareAt(x)}`)?.length ?? 0));
}

/** At a place of degree above 1 the points are counted one by one, up to this norm. */
const MOST_RESIDUES = 100000;

/** The coefficient of the L-function at a place, from a model that is minimal there. */
export function traceAtPlace(minimal: readonly Vector[], place: PrimeIdeal, ctx: Context): number {
  if (place.f === 1) return traceOfFrobenius(minimal.map((a) => place.coordinates(a)[0]), place.p, ctx);
  if (place.norm > MOST_RESIDUES) {
    throw new LimitError(`at a prime of degree above 1, points are counted up to the norm ${MOST_RESIDUES}`);
  }
  return Number(place.norm) + 1 - countAtPlace(minimal, place);
}

/** Without end: the primes of good reduction from `start` on. */
export function goodPrimes(curve: MinimalModel, start: number): IteratorObject<number> {
  return primesFrom(start).filter((p) => curve.discriminant % BigInt(p) !== 0n);
}
