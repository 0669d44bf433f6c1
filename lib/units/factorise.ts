// The proof that an element has the factorisation which a sieve, or a file, suggests.
import { SmallField } from "../arith/finite_field.ts";
import { log2, product } from "../arith/integer.ts";
import { tabulate, total } from "../arith/list.ts";
import { combineIntegers } from "../arith/ring.ts";
import { isSmallPrime, SMALL_LIMIT } from "../arith/small.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import type { Context } from "../context.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { type Sample, sample } from "./character.ts";
import { PrimeTable, type Smooth } from "./prime_table.ts";

/** The number of the one large prime above l that divides an integer, if there is just one. */
function largePrimeDividing({ field }: PrimeTable, x: Vector, l: number): number | undefined {
  if (l >= SMALL_LIMIT || !isSmallPrime(l) || field.index % BigInt(l) === 0n) return undefined;
  const F = new SmallField(l);
  const ring = new SmallPolynomials(F);
  const inGenerator = ring.fromIntegers(combineIntegers(x, field.basisPolynomials.num));
  const common = ring.gcd(ring.fromIntegers(field.polynomial), inGenerator);
  return common.length === 2 ? PrimeTable.largeId(l, F.neg(common[0])) : undefined;
}

/** Whether num / den times each of the poles is integral, and no fewer of them would do. */
function hasPoles({ field }: PrimeTable, num: Vector, poles: readonly PrimeIdeal[]): boolean {
  const isMultiple = (x: Vector, l: bigint): boolean => x.every((c) => c % l === 0n);
  return new Set(poles.map(({ p }) => p)).size === poles.length &&
    poles.every(({ p, generator }) => !isMultiple(num, p) && isMultiple(field.order.mul(num, generator), p));
}

/** Lower bounds for the valuations of x at the primes of the base above l. They are exact unless `exponent` is wrong. */
function valuationsAbove(table: PrimeTable, x: Sample, den: bigint, l: number, exponent: number): [number, number][] {
  const dividing = table.above(l).filter(({ reduction }) => reduction.divides(x));
  const isPole = den % BigInt(l) === 0n;
  if (isPole) return dividing.map(({ id }) => [id, table.base[id].valuation(x.element, den)]);
  const isSquarefree = dividing.reduce((total, { id }) => total + table.base[id].f, 0) === exponent;
  return dividing.map(({ id }) => [id, isSquarefree ? 1 : table.base[id].split(x.element).valuation]);
}

/**
 * The factorisation of x = num / den, or undefined unless the hints prove it. The `poles` are primes of the base over
 * distinct prime numbers, whose product is den, and x must have the valuation -1 at each. With J their product, `factors`
 * lists the prime factors of the norm of x J, each as often as it divides.
 *
 * The ideal x J is proved to be integral, and to be divisible by certain primes. What is left of its norm is then a
 * positive integer, and floating point is ample to tell 1 from 2.
 */
export function factorise(
  table: PrimeTable,
  num: Vector,
  poles: readonly number[],
  factors: readonly number[],
  ctx: Context,
): Smooth | undefined {
  const { field, base } = table;
  const { places } = field;
  if (field.order.isZero(num) || !hasPoles(table, num, poles.map((id) => base[id]))) return undefined;
  const den = product(poles.map((id) => base[id].p));
  const x = sample(num);

  const valuations = new Map(poles.map((id) => [id, -1]));
  let logAccounted = -poles.reduce((total, id) => total + log2(base[id].norm), 0);
  for (const l of new Set(factors)) {
    const isLarge = l > table.bound && table.above(l).length === 0;
    const id = isLarge ? largePrimeDividing(table, num, l) : undefined;
    if (id !== undefined) {
      valuations.set(id, 1);
      logAccounted += Math.log2(l);
    }
    for (const [id, v] of valuationsAbove(table, x, den, l, factors.filter((factor) => factor === l).length)) {
      if (v <= 0) continue;
      valuations.set(id, v);
      logAccounted += v * base[id].f * Math.log2(l);
    }
  }

  const atPlaces = places.logs(num, ctx).map((log, i) => (i < places.real ? 1 : 2) * log);
  const logNorm = total(atPlaces) - field.degree * log2(den);
  return Math.abs(logNorm - logAccounted) < 1 / 4 ? { element: num, limbs: x.limbs, den, valuations } : undefined;
}

/** The factorisation of an element that claims to be smooth, found afresh with its claim as the only hint. */
export function refactorise(table: PrimeTable, claim: Smooth, ctx: Context): Smooth | undefined {
  const poles = [...claim.valuations].flatMap(([id, v]) => v < 0 ? [id] : []);
  if (poles.some((id) => table.isLarge(id))) return undefined;
  const factors = [...claim.valuations].flatMap(([id, v]) => {
    if (table.isLarge(id)) return [PrimeTable.largePrime(id)[0]];
    return tabulate(v * table.base[id].f, () => Number(table.base[id].p));
  });
  return factorise(table, claim.element, poles, factors, ctx);
}
