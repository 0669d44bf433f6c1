import { InputError } from "../errors.ts";
import { gcd, lcm, primitive } from "./integer.ts";
import type { Field } from "./ring.ts";

/** A fraction in lowest terms, with a positive denominator. */
export interface Rational {
  /** The numerator. */
  readonly num: bigint;
  /** The denominator. */
  readonly den: bigint;
}

/** The fraction num / den. */
export function rational(num: bigint, den = 1n): Rational {
  if (den === 1n) return { num, den };
  if (den === 0n) throw new InputError("division by zero");
  const g = den < 0n ? -gcd(num, den) : gcd(num, den);
  return { num: num / g, den: den / g };
}

/** A sum in lowest terms. Only what the denominators share can cancel (Henrici). */
function addFractions(a: Rational, b: Rational): Rational {
  const shared = gcd(a.den, b.den);
  if (shared === 1n) return { num: a.num * b.den + b.num * a.den, den: a.den * b.den };
  const num = a.num * (b.den / shared) + b.num * (a.den / shared);
  const cancelled = gcd(num, shared);
  return { num: num / cancelled, den: a.den / shared * (b.den / cancelled) };
}

/** A product in lowest terms. */
function multiplyFractions(a: Rational, b: Rational): Rational {
  if (a === b) return { num: a.num * a.num, den: a.den * a.den };
  const first = rational(a.num, b.den);
  const second = rational(b.num, a.den);
  return { num: first.num * second.num, den: first.den * second.den };
}

/** The field of rationals. */
export const QQ: Field<Rational> = {
  zero: rational(0n),
  one: rational(1n),
  add: addFractions,
  sub: (a, b) => addFractions(a, QQ.neg(b)),
  neg: (a) => ({ num: -a.num, den: a.den }),
  mul: multiplyFractions,
  inv({ num, den }) {
    if (num === 0n) throw new InputError("division by zero");
    return num < 0n ? { num: -den, den: -num } : { num: den, den: num };
  },
  isZero: (a) => a.num === 0n,
  from: (n) => rational(n),
};

/** A list of fractions over their least common denominator. */
export function clearDenominators(values: readonly Rational[]): { num: bigint[]; den: bigint } {
  const den = values.reduce((d, v) => lcm(d, v.den), 1n);
  return { num: values.map((v) => v.num * (den / v.den)), den };
}

/** The coprime integers that are a positive multiple of a non-zero list of fractions. */
export function primitiveMultiple(values: readonly Rational[]): bigint[] {
  return primitive(clearDenominators(values).num);
}

/** The text "n" or "n/d". */
export function rationalText(a: Rational): string {
  return a.den === 1n ? `${a.num}` : `${a.num}/${a.den}`;
}
