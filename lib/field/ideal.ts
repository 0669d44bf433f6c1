// Fractional ideals, by bases over Z.
import type { Context } from "../context.ts";
import { abs, centred, invMod, log2 } from "../arith/integer.ts";
import { subsets } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import {
  hermite,
  integerDeterminant,
  integerInverse,
  kernelLattice,
  multiplyIntegers,
  type Vector,
} from "../linear/integer_matrix.ts";
import { identity, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { commonDenominator, type Element, element } from "./algebra.ts";
import type { NumberField } from "./number_field.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";

/** A fractional ideal, by a basis over one denominator. */
export interface FractionalIdeal {
  readonly num: Matrix<bigint>;
  readonly den: bigint;
}

/** The ring of integers. */
export function unitIdeal(field: NumberField): FractionalIdeal {
  return { num: identity(ZZ, field.degree), den: 1n };
}

/** A basis of the integers y for which y times each of some elements is integral. */
export function denominatorIdeal(field: NumberField, elements: readonly Element[]): bigint[][] {
  const { num, den } = commonDenominator(elements);
  const actions = num.map((x) => field.order.matrix(x));
  return kernelLattice(transpose(actions).map((rows) => rows.flat()), den);
}

/**
 * Multiplies an ideal by one power, +1 or -1, of several primes in `pending`, and strikes those off. It stops once
 * their norms pass 2^maxBits. The integer `inside` must lie in the lattice that the numerators of the ideal span.
 */
export function multiplyByPrimes(
  field: NumberField,
  ideal: FractionalIdeal,
  inside: bigint,
  pending: Map<PrimeIdeal, number>,
  maxBits = Infinity,
): FractionalIdeal {
  // (p, generator) is the prime and (p, tau) is p over the prime, so one pair (modulus, x) serves for all of them.
  let modulus = 1n;
  let x = field.order.zero;
  let den = ideal.den;
  let bits = 0;
  for (const [prime, exponent] of pending) {
    if (bits > maxBits) break;
    if (modulus % prime.p === 0n) continue;
    const wanted = exponent > 0 ? prime.generator : prime.tau.vector;
    const inverse = invMod(modulus, prime.p);
    x = x.map((c, i) => c + modulus * centred((wanted[i] - c) * inverse, prime.p));
    modulus *= prime.p;
    bits += prime.f * log2(prime.p);
    if (exponent < 0) den *= prime.p;
    if (Math.abs(exponent) === 1) pending.delete(prime);
    else pending.set(prime, exponent - Math.sign(exponent));
  }
  if (modulus === 1n) return ideal;
  const timesX = multiplyIntegers(ideal.num, field.order.matrix(x));
  const timesModulus = mapMatrix(ideal.num, (c) => c * modulus);
  return { num: hermite([...timesX, ...timesModulus], modulus * inside), den };
}

/** The search for a generator of an ideal tries this many reduced bases, under weights that spread further each time. */
const GENERATOR_TRIES = 24;

/**
 * An element of small norm in an integral ideal; a generator, if the search finds one. Among those of one norm it
 * prefers the short ones, with place i stretched by 2^weights[i].
 */
export function smallElement(
  field: NumberField,
  ideal: Matrix<bigint>,
  weights: readonly number[],
  ctx: Context,
): Vector {
  const { order, places } = field;
  const least = abs(integerDeterminant(ideal));
  const normOf = (x: Vector): bigint => abs(order.norm(x));
  let best: Vector | undefined;
  for (let tries = 0; tries < (places.count === 1 ? 1 : GENERATOR_TRIES); tries++) {
    const basis = places.reduce(ideal, weights.map((w) => w + tries * (ctx.random() - 1 / 2)), ctx);
    const pairs = [...subsets(basis, 2)].flatMap(([a, b]) => [order.add(a, b), order.sub(a, b)]);
    for (const x of [...basis, ...pairs]) {
      if (!best || normOf(x) < normOf(best)) best = x;
    }
    if (normOf(best!) === least) break;
  }
  return best!;
}

/** A factor of small norm that makes some elements integral. It is as near to balanced as they are after it. */
export function clearingFactor(field: NumberField, elements: readonly Element[], ctx: Context): Element {
  const nonZero = elements.filter((c) => !field.isZero(c));
  const inverse = field.inv(nonZero[0]);
  const ratios = nonZero.map((c) => field.mul(c, inverse));
  // The factor is y / (the first element), and it is balanced when y is as large as that element at each place.
  const weights = field.places.logs(nonZero[0].num, ctx).map((log) => -log);
  return field.mul(element(smallElement(field, denominatorIdeal(field, ratios), weights, ctx)), inverse);
}

/** The product of two ideals that contain 1. */
export function idealProduct({ order }: NumberField, a: FractionalIdeal, b: FractionalIdeal): FractionalIdeal {
  const den = a.den * b.den;
  return { num: hermite(a.num.flatMap((x) => multiplyIntegers(b.num, order.matrix(x))), den), den };
}

/** The dual under the trace of a positive power of an integral ideal: the inverse of that times the different. */
export function dualOfPower(field: NumberField, ideal: Matrix<bigint>, n: number, ctx: Context): FractionalIdeal {
  const norm = abs(integerDeterminant(ideal, ctx));
  // The norm lies in the ideal, so the inverse is the integers y with y I in (norm), over the norm.
  const inverse = { num: denominatorIdeal(field, ideal.map((b) => element(b, norm))), den: norm };
  let dual: FractionalIdeal = integerInverse(field.order.traceForm(), ctx);
  for (let i = 0; i < n; i++) dual = idealProduct(field, dual, inverse);
  return dual;
}
