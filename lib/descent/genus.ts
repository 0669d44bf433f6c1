// Square classes of Q and of quadratic fields, by conics. Nothing here rests on GRH.
//
// Let T hold 2, S and the ramified primes of a quadratic field K. The norm takes K(T, 2) to Q(T, 2). Its image is the
// classes with trivial Hilbert symbols, by Hasse's theorem, and its kernel is the image of Q(T, 2), by Hilbert's.

import { F2 } from "../arith/finite_field.ts";
import { abs, content, coprimePart, exactRoot, primitive, product, valuation } from "../arith/integer.ts";
import { productAt, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { placeOfQ } from "../field/base_field.ts";
import { type FractionalIdeal, multiplyByPrimes, unitIdeal } from "../field/ideal.ts";
import { NumberField } from "../field/number_field.ts";
import { PrimeIdeal } from "../field/prime_ideal.ts";
import { hermite, type Vector } from "../linear/integer_matrix.ts";
import { kernel } from "../linear/matrix.ts";
import { zeroOverQ } from "../quartic/conic.ts";
import { quadraticSymbol } from "../quartic/local.ts";
import { type Expanded, timesShortPower } from "../units/expand.ts";

/** The fields up to this degree are served here. */
export const LARGEST_GENUS_DEGREE = 2;

/** A basis of the products of some integers that are norms. The symbol at 2 follows from the others. */
function normsAmong(values: readonly bigint[], D: bigint, T: readonly bigint[], ctx: Context): bigint[] {
  const places = T.filter((p) => p !== 2n).map(placeOfQ);
  const symbols = values.map((d) => [
    Number(d < 0n && D < 0n),
    ...places.map((place) => quadraticSymbol([d], [D], place, ctx)),
  ]);
  return kernel(F2, symbols).map((combination) => productAt(ZZ, values, combination));
}

/** An integer of a quadratic field, with no rational factor, whose norm is d times a square. */
function withNorm({ order }: NumberField, d: bigint, T: readonly bigint[], ctx: Context): Vector {
  const [a, c, ofSum] = [[1n, 0n], [0n, 1n], [1n, 1n]].map((x) => order.norm(x));
  const b = ofSum - a - c;
  const [x, y] = zeroOverQ([[2n * a, b, 0n], [b, 2n * c, 0n], [0n, 0n, -2n * d]], T, ctx);
  return primitive([x, y]);
}

/** A basis of K(S, 2). The list `known` must hold 2, the primes of S, and those that ramify. */
export function genusGenerators(
  field: NumberField,
  S: readonly bigint[],
  known: readonly bigint[],
  ctx: Context,
): Vector[] {
  const { order, discriminant: D } = field;
  if (field.degree === 1) return [-1n, ...S].map((n) => order.from(n));
  const T = known.filter((p) => p === 2n || S.includes(p) || D % p === 0n);
  const rationals = [-1n, ...T];
  // D is a square in K, which makes one of its factors needless.
  const needless = T.find((p) => valuation(D, p) % 2 === 1) ?? -1n;
  const overT = [
    ...rationals.filter((n) => n !== needless).map((n) => order.from(n)),
    ...normsAmong(rationals, D, T, ctx).map((d) => withNorm(field, d, T, ctx)),
  ];
  const outside = T.filter((p) => !S.includes(p)).flatMap((p) => field.primesAbove(p, ctx));
  const parities = overT.map((x) => outside.map((prime) => prime.valuation(x) % 2));
  return kernel(F2, parities).map((powers) => productAt<Vector>(order, overT, powers));
}

/** The square root of the part of an integer that is prime to some primes. */
function rootOutside(n: bigint, primes: readonly bigint[]): bigint {
  const root = exactRoot(abs(coprimePart(n, primes)), 2);
  check(root !== undefined, "the valuations of a square class are even outside its primes");
  return root;
}

/** A small member of the class of an integer whose valuations are even outside `known`, which holds the ramified primes. */
export function reducedInGenus(field: NumberField, given: Vector, known: readonly bigint[], ctx: Context): Expanded {
  const { order } = field;
  const common = content(given);
  const odd = product(known.filter((p) => valuation(common, p) % 2 === 1));
  const x = given.map((c) => c / common * odd);
  if (field.degree === 1) return { entries: [x], ideal: unitIdeal(field) };

  // Outside those primes x has no rational factor, so it is the square of (x, z). The inverse of that is (x', z) / z.
  const norm = order.norm(x);
  const z = rootOutside(norm, known);
  const conjugate = order.sub(order.from(order.trace(x)), x);
  let ideal: FractionalIdeal = { num: hermite(order.matrix(conjugate), z), den: z };
  const above = known.filter((p) => norm % p === 0n).flatMap((p) => field.primesAbove(p, ctx));
  const halves = above.map((prime): [PrimeIdeal, number] => [prime, -(prime.valuation(x) >> 1)]);
  const pending = new Map(halves.filter(([, exponent]) => exponent !== 0));
  while (pending.size > 0) ideal = multiplyByPrimes(field, ideal, ideal.den, pending);
  return timesShortPower(field, 2, { entries: [x], ideal }, ctx);
}
