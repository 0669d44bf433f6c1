// Multiplies out a long product of relations, modulo p-th powers, without ever forming a large number.
import { centred, content, log2, maxAbs, mod } from "../arith/integer.ts";
import { total } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { power } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { element } from "../field/algebra.ts";
import { type FractionalIdeal, idealProduct, multiplyByPrimes, unitIdeal } from "../field/ideal.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, type Matrix, solve, transpose } from "../linear/matrix.ts";
import type { Exponents, SUnits } from "./s_units.ts";

/** A vector of integers of the field, with the valuations of its content by position in the factor base. */
export interface SmoothVector {
  readonly entries: readonly Vector[];
  readonly valuations: ReadonlyMap<number, number>;
}

/** A small integral vector, and the ideal of all c for which c^p times it is integral. */
export interface Expanded {
  readonly entries: readonly Vector[];
  /** It contains 1. Its basis is reduced under the weights |entries|^(1/p). */
  readonly ideal: FractionalIdeal;
}

/** The bits of norm that one step of the walk takes on. */
const STEP_BITS = 240;

/** Steps before the last correct the sizes at the infinite places by at most this many bits, to stay in doubles. */
const STEP_BALANCE = 10;

/** A prime that divides no relation, modulo whose powers the product is taken. */
const AUXILIARY = 2n ** 61n - 1n;

/** The modulus has this many bits more than the result needs, so that a wrong result shows in its size. */
const GUARD_BITS = 48;

/** A product of powers of integers of a field, over a rational integer, of which only the size is kept up to date. */
class FormalProduct {
  readonly #factors: [Vector, number][] = [];
  #divisor = 1n;

  /** `logs` are log2 of the absolute values at the infinite places. */
  constructor(readonly field: NumberField, readonly logs: number[]) {}

  multiply(x: Vector, exponent: number, ctx: Context): void {
    this.#factors.push([x, exponent]);
    this.field.places.logs(x, ctx).forEach((log, i) => this.logs[i] += exponent * log);
  }

  divide(n: bigint, exponent: number): void {
    this.#divisor *= n ** BigInt(exponent);
    this.logs.forEach((_, i) => this.logs[i] -= exponent * log2(n));
  }

  /** The value, modulo a number that is prime to every factor. */
  modulo(ring: PadicRing): Vector {
    const { order } = this.field;
    const reduce = (x: Vector): Vector => x.map((c) => mod(c, ring.size));
    const byExponent = new Map<number, Vector>();
    for (const [x, exponent] of this.#factors) {
      byExponent.set(exponent, reduce(order.mul(x, byExponent.get(exponent) ?? order.one)));
    }
    let top = order.one;
    let bottom = order.from(mod(this.#divisor, ring.size));
    for (const [exponent, x] of byExponent) {
      const raised = order.powMod(x, BigInt(Math.abs(exponent)), ring.size);
      if (exponent > 0) top = reduce(order.mul(top, raised));
      else bottom = reduce(order.mul(bottom, raised));
    }
    const quotient = solve(ring, order.matrix(bottom).map(reduce), top);
    check(quotient, "the relations are prime to the auxiliary modulus");
    return quotient;
  }
}

/** At each infinite place, log2 of the largest entry of a vector. */
function largestLogs({ order, places }: NumberField, entries: readonly Vector[], ctx: Context): number[] {
  return transpose(entries.filter((x) => !order.isZero(x)).map((x) => places.logs(x, ctx))).map((logs) =>
    Math.max(...logs)
  );
}

/** An ideal divided by the first member of its basis. */
function overFirst(field: NumberField, basis: Matrix<bigint>): FractionalIdeal {
  const inverse = field.inv(element(basis[0]));
  const num = multiplyIntegers(basis, field.order.matrix(inverse.num));
  const common = content(num.flat(), inverse.den);
  return { num: mapMatrix(num, (c) => c / common), den: inverse.den / common };
}

/**
 * Multiplies a product by a p-th power that removes the p-th power of the ideal with the exponents -pending. That
 * ideal is walked through a few primes at a time, reducing as it goes, as in Montgomery's square root for the number
 * field sieve. Returns what is left of its inverse.
 */
function walk(product: FormalProduct, pending: Map<PrimeIdeal, number>, p: number, ctx: Context): FractionalIdeal {
  const { field, logs } = product;
  let ideal = unitIdeal(field);
  do {
    ctx.poll();
    ideal = multiplyByPrimes(field, ideal, ideal.den, pending, STEP_BITS);
    const mean = total(logs) / logs.length;
    const limit = pending.size > 0 ? STEP_BALANCE : Infinity;
    const weights = logs.map((log) => Math.max(-limit, Math.min(limit, (log - mean) / p)));
    const basis = field.places.reduce(ideal.num, weights, ctx);

    // The shortest vector goes into the product, and the ideal is divided by it.
    product.multiply(basis[0], p, ctx);
    product.divide(ideal.den, p);
    ideal = overFirst(field, basis);
  } while (pending.size > 0);
  return ideal;
}

/** The vector `start`, by default 1, times a product of relations and a p-th power that makes it integral and small. */
export function expand(units: SUnits, exponents: Exponents, ctx: Context, start?: SmoothVector): Expanded {
  const { field, p } = units;
  const { order } = field;
  const given = start?.entries ?? [order.one];
  const product = new FormalProduct(field, largestLogs(field, given, ctx));
  const valuations = new Map(start?.valuations);
  units.relations.forEach((relation, i) => {
    if (exponents[i] === 0) return;
    product.multiply(relation.top.element, exponents[i], ctx);
    if (relation.bottom) product.multiply(relation.bottom.element, -exponents[i], ctx);
    for (const [column, v] of relation.valuations) {
      valuations.set(column, (valuations.get(column) ?? 0) + exponents[i] * v);
    }
  });

  const pending = new Map<PrimeIdeal, number>();
  for (const [column, v] of [...valuations].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))) {
    if (Math.floor(v / p) !== 0) pending.set(units.table.prime(column), -Math.floor(v / p));
  }
  const ideal = walk(product, pending, p, ctx);

  // On a reduced basis, coordinates exceed the largest embedding by a small factor at most.
  const bits = Math.max(...product.logs, 0) + 2 * field.degree;
  const ring = PadicRing.withBits(AUXILIARY, bits + GUARD_BITS);
  const action = order.matrix(product.modulo(ring));
  const entries = given.map((x) => combineIntegers(x, action).map((c) => centred(c, ring.size)));
  check(log2(maxAbs(entries.flat())) < bits, "an expanded product has the size that its logarithms predict");
  return { entries, ideal };
}

/** An integral vector times the p-th power of a short member of its ideal. */
export function timesShortPower(field: NumberField, p: number, { entries, ideal }: Expanded, ctx: Context): Expanded {
  const basis = field.places.reduce(ideal.num, largestLogs(field, entries, ctx).map((log) => log / p), ctx);
  const factor = power(field, element(basis[0], ideal.den), p);
  return { entries: entries.map((x) => field.mul(element(x), factor).num), ideal: overFirst(field, basis) };
}

/** An expanded vector times an expanded S-unit, modulo p-th powers, made small again. */
export function productModuloPowers(
  { field, S, p }: Pick<SUnits, "field" | "S" | "p">,
  first: Expanded,
  second: Expanded,
  ctx: Context,
): Expanded {
  const { order } = field;
  const entries = first.entries.map((x) => order.mul(x, second.entries[0]));
  let ideal = idealProduct(field, first.ideal, second.ideal);
  const remainderAt = (prime: PrimeIdeal, factor: Expanded): number =>
    Math.min(...factor.entries.map((x) => prime.valuation(x))) % p;
  const carries = (prime: PrimeIdeal): boolean => remainderAt(prime, first) + remainderAt(prime, second) >= p;
  const carried = S.flatMap((l) => field.primesAbove(l, ctx)).filter(carries);
  const pending = new Map(carried.map((prime) => [prime, -1]));
  while (pending.size > 0) ideal = multiplyByPrimes(field, ideal, ideal.den, pending);
  return timesShortPower(field, p, { entries, ideal }, ctx);
}
