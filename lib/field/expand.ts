// Multiplies out a long product of relations, modulo cubes, without ever forming a large number.
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { centred, content, invMod, log2, maxAbs, mod } from "../arith/integer.ts";
import { PadicRing } from "../arith/padic.ts";
import { combineIntegers, hermite, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { identity, mapMatrix, type Matrix, solve } from "../linear/matrix.ts";
import { element } from "./algebra.ts";
import type { NumberField } from "./number_field.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";
import type { Exponents, SUnits } from "./s_units.ts";

/** A fractional ideal that contains 1, by a basis over one denominator. */
export interface ReducedIdeal {
  readonly num: Matrix<bigint>;
  readonly den: bigint;
}

/** A vector of integers of the field, with the valuations of its content by position in the factor base. */
export interface SmoothVector {
  readonly entries: readonly Vector[];
  readonly valuations: ReadonlyMap<number, number>;
}

/** The bits of norm that one step of the walk takes on. */
const STEP_BITS = 160;

/** Steps before the last correct the sizes at the infinite places by at most this many bits, to stay in doubles. */
const STEP_BALANCE = 10;

/** A prime that divides no relation, modulo whose powers the product is taken. */
const AUXILIARY = 2n ** 61n - 1n;

/** Multiplies an ideal by one power, +1 or -1, of several primes in `pending`, and strikes those off. */
function takeStep(field: NumberField, ideal: ReducedIdeal, pending: Map<PrimeIdeal, number>): ReducedIdeal {
  // (p, generator) is the prime and (p, tau) is p over the prime, so one pair (modulus, x) serves for all of them.
  let modulus = 1n, den = ideal.den, x = field.order.zero, bits = 0;
  for (const [prime, exponent] of pending) {
    if (bits > STEP_BITS) break;
    if (modulus % prime.p === 0n) continue;
    const wanted = exponent > 0 ? prime.generator : prime.tau.vector, inverse = invMod(modulus, prime.p);
    x = x.map((c, i) => c + modulus * centred((wanted[i] - c) * inverse, prime.p));
    modulus *= prime.p;
    bits += prime.f * log2(prime.p);
    if (exponent < 0) den *= prime.p;
    if (Math.abs(exponent) === 1) pending.delete(prime);
    else pending.set(prime, exponent - Math.sign(exponent));
  }
  if (modulus === 1n) return ideal;
  const generators = [
    ...multiplyIntegers(ideal.num, field.order.matrix(x)),
    ...mapMatrix(ideal.num, (c) => c * modulus),
  ];
  return { num: hermite(generators, modulus * ideal.den), den };
}

/**
 * The vector `start` times a product of relations times a cube, chosen to make the result integral and small.
 * Also returns the ideal of all c for which c^3 times the result is integral, on a basis reduced under the
 * weights |result|^(1/3).
 *
 * The cube root of the cube part of the ideal is walked through a few primes at a time, reducing as it goes,
 * as in Montgomery's square root for the number field sieve.
 */
export function expand(
  units: SUnits,
  exponents: Exponents,
  start: SmoothVector,
  ctx: Context,
): { entries: Vector[]; ideal: ReducedIdeal } {
  const { field } = units, { order, places } = field;
  const valuations = new Map(start.valuations), factors: [Vector, number][] = [];
  const entryLogs = start.entries.filter((x) => !order.isZero(x)).map((x) => places.logs(x, ctx));
  const logs = entryLogs[0].map((_, i) => Math.max(...entryLogs.map((row) => row[i])));
  const include = (x: Vector, exponent: number): void => {
    factors.push([x, exponent]);
    places.logs(x, ctx).forEach((l, i) => logs[i] += exponent * l);
  };
  units.relations.forEach((relation, i) => {
    if (exponents[i] === 0) return;
    include(relation.element, exponents[i]);
    for (const [column, v] of relation.valuations) {
      valuations.set(column, (valuations.get(column) ?? 0) + exponents[i] * v);
    }
  });

  const pending = new Map<PrimeIdeal, number>();
  for (const [column, v] of [...valuations].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))) {
    if (Math.floor(v / 3) !== 0) pending.set(units.base[column], -Math.floor(v / 3));
  }
  let ideal: ReducedIdeal = { num: identity({ zero: 0n, one: 1n }, field.degree), den: 1n }, scalar = 1n;
  do {
    ctx.poll();
    ideal = takeStep(field, ideal, pending);
    const mean = logs.reduce((a, b) => a + b) / logs.length, limit = pending.size > 0 ? STEP_BALANCE : Infinity;
    const basis = places.reduce(ideal.num, logs.map((l) => Math.max(-limit, Math.min(limit, (l - mean) / 3))), ctx);
    include(basis[0], 3);
    scalar *= ideal.den;
    logs.forEach((_, i) => logs[i] -= 3 * log2(ideal.den));
    const inverse = field.inv(element(basis[0])), num = multiplyIntegers(basis, order.matrix(inverse.num));
    const common = content(num.flat(), inverse.den);
    ideal = { num: mapMatrix(num, (c) => c / common), den: inverse.den / common };
  } while (pending.size > 0);

  // On a reduced basis, coordinates exceed the largest embedding by a small factor at most.
  const bits = Math.max(...logs, 0) + 2 * field.degree, ring = PadicRing.withBits(AUXILIARY, bits + 48);
  const reduce = (x: Vector): Vector => x.map((c) => mod(c, ring.size));
  let top = order.one, cubed = order.one, bottom = order.from(mod(scalar, ring.size) ** 3n);
  for (const [x, exponent] of factors) {
    if (exponent === 3) cubed = reduce(order.mul(reduce(x), cubed));
    else if (exponent > 0) top = reduce(order.mul(x, top));
    else bottom = reduce(order.mul(x, bottom));
  }
  top = order.mul(top, order.powMod(cubed, 3n, ring.size));
  const quotient = solve(ring, order.matrix(bottom).map(reduce), reduce(top));
  check(quotient, "the relations are prime to the auxiliary modulus");
  const action = order.matrix(quotient);
  const entries = start.entries.map((x) => combineIntegers(x, action).map((c) => centred(c, ring.size)));
  check(log2(maxAbs(entries.flat())) < bits, "an expanded product has the size that its logarithms predict");
  return { entries, ideal };
}
