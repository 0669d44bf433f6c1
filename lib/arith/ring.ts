import type { Context } from "../context.ts";
import { EXACT_LIMIT, toBigInt } from "./doubles.ts";

/** A commutative ring, as an explicit object that acts on plain values. */
export interface Ring<T> {
  readonly zero: T;
  readonly one: T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  neg(a: T): T;
  mul(a: T, b: T): T;
  isZero(a: T): boolean;
  /** The image of an integer. */
  from(n: bigint): T;
  /** A faster way to the linear combination of rows, where the ring has one. */
  combine?(v: readonly T[], rows: readonly (readonly T[])[]): T[];
}

/** A field, or a ring that is used as one and throws on inverting a non-unit. */
export interface Field<T> extends Ring<T> {
  inv(a: T): T;
  /** Ranks the candidates for a pivot; -Infinity rules one out. Without it, any non-zero value serves. */
  pivotQuality?(a: T): number;
}

/** Room for one row of doubles. */
let totals = new Float64Array(256);

/** The combination in doubles, which is several times faster, unless it would not be exact. */
function combineInDoubles(v: readonly bigint[], rows: readonly (readonly bigint[])[]): bigint[] | undefined {
  const width = rows[0].length;
  if (totals.length < width) totals = new Float64Array(width);
  for (let j = 0; j < width; j++) totals[j] = 0;
  const largestTerm = EXACT_LIMIT / v.length;
  for (let i = 0; i < v.length; i++) {
    const c = Number(v[i]);
    if (c === 0) continue;
    const row = rows[i];
    for (let j = 0; j < width; j++) {
      const term = c * Number(row[j]);
      if (!(Math.abs(term) < largestTerm)) return undefined;
      totals[j] += term;
    }
  }
  const out: bigint[] = [];
  for (let j = 0; j < width; j++) out.push(toBigInt(totals[j]));
  return out;
}

/** The combination of integer rows with the coefficients v. */
export function combineIntegers(v: readonly bigint[], rows: readonly (readonly bigint[])[]): bigint[] {
  const quick = v.length > 2 ? combineInDoubles(v, rows) : undefined;
  if (quick) return quick;
  const width = rows[0].length;
  let out: bigint[] | undefined;
  for (let i = 0; i < v.length; i++) {
    const c = v[i];
    const row = rows[i];
    if (c === 0n) continue;
    if (!out) out = c === 1n ? row.slice() : row.map((x) => c * x);
    else if (c === 1n) {
      for (let j = 0; j < width; j++) out[j] += row[j];
    } else if (c === -1n) {
      for (let j = 0; j < width; j++) out[j] -= row[j];
    } else {
      for (let j = 0; j < width; j++) {
        if (row[j] !== 0n) out[j] += c * row[j];
      }
    }
  }
  return out ?? rows[0].map(() => 0n);
}

/** The ring of integers. */
export const ZZ: Ring<bigint> = {
  zero: 0n,
  one: 1n,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  neg: (a) => -a,
  mul: (a, b) => a * b,
  isZero: (a) => a === 0n,
  from: (n) => n,
  combine: combineIntegers,
};

/** a^e, for e >= 0. */
export function power<T>(ring: Pick<Ring<T>, "one" | "mul">, a: T, e: bigint | number): T {
  if (e <= 0) return ring.one;
  let result = a;
  const bits = e.toString(2);
  for (let i = 1; i < bits.length; i++) {
    result = ring.mul(result, result);
    if (bits[i] === "1") result = ring.mul(result, a);
  }
  return result;
}

/** The list 1, a, ..., a^(count - 1). */
export function powers<T>(ring: Pick<Ring<T>, "one" | "mul">, a: T, count: number): T[] {
  const out = [ring.one];
  while (out.length < count) out.push(out.length === 1 ? a : ring.mul(out[out.length - 1], a));
  return out;
}

/** a / b. */
export function divide<T>(field: Field<T>, a: T, b: T): T {
  return field.mul(a, field.inv(b));
}

/** Whether a = b. */
export function equal<T>(ring: Ring<T>, a: T, b: T): boolean {
  return ring.isZero(ring.sub(a, b));
}

/** The multiple n a. */
export function times<T>(ring: Ring<T>, n: number | bigint, a: T): T {
  return ring.mul(ring.from(BigInt(n)), a);
}

/** The sum of a list. */
export function sum<T>(ring: Ring<T>, terms: readonly T[]): T {
  return terms.reduce((a, b) => ring.add(a, b), ring.zero);
}

/** The product of a list. */
export function productOf<T>(ring: Pick<Ring<T>, "one" | "mul">, factors: readonly T[]): T {
  return factors.length === 0 ? ring.one : factors.reduce((a, b) => ring.mul(a, b));
}

/** The product of the members of a list at which a vector over F_2 has a 1. */
export function productAt<T>(ring: Ring<T>, values: readonly T[], combination: readonly number[]): T {
  return productOf(ring, values.filter((_, i) => combination[i] === 1));
}

/** The sum of the products a[i] b[i]. */
export function dot<T>(ring: Ring<T>, a: readonly T[], b: readonly T[]): T {
  let total = ring.zero;
  for (let i = 0; i < a.length; i++) {
    if (!ring.isZero(a[i]) && !ring.isZero(b[i])) total = ring.add(total, ring.mul(a[i], b[i]));
  }
  return total;
}

/** A function that evaluates a sum of terms, each an integer coefficient followed by its factors. */
export function sumOfTerms<T>(ring: Ring<T>): (...terms: [number, ...T[]][]) => T {
  return (...terms) => {
    let total = ring.zero;
    for (const term of terms) {
      const coefficient = term[0];
      let product = term.length > 1 ? term[1] as T : ring.one;
      for (let i = 2; i < term.length; i++) product = ring.mul(product, term[i] as T);
      if (coefficient === -1) total = ring.sub(total, product);
      else total = ring.add(total, coefficient === 1 ? product : times(ring, coefficient, product));
    }
    return total;
  };
}

/** The same field, but each product polls the context. It is for fields whose single operations can be slow. */
export function interruptible<F extends Field<unknown>>(field: F, ctx: Context): F {
  return Object.assign(Object.create(field), {
    mul: (a: unknown, b: unknown): unknown => {
      ctx.poll();
      return field.mul(a, b);
    },
  });
}
