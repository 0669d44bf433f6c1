// Numbers, fields, their elements and their primes.
import { InputError } from "../../lib/errors.ts";
import { abs, bitLength, log2, maxAbs, mod } from "../../lib/arith/integer.ts";
import type { Rational } from "../../lib/arith/rational.ts";
import { power } from "../../lib/arith/ring.ts";
import { polynomialText } from "../../lib/format/notation.ts";
import { exactPrime } from "../../lib/api/base.ts";
import { FieldElement, NumberField, type Prime } from "../../lib/api/field.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { expected, Item, itemsOf, type Setting, type Value } from "./value.ts";

/** The field Q. */
export const RATIONALS: NumberField = NumberField.Q;

/** A number field, or an etale algebra. */
export class FieldValue extends Item {
  readonly kind = "a field";

  constructor(override readonly typed: NumberField) {
    super();
  }

  show(session: Setting): string {
    return session.fieldText(this.typed);
  }

  override equals(other: Value): boolean | undefined {
    return other instanceof FieldValue ? other.typed === this.typed : undefined;
  }

  override contains(value: Value): boolean {
    return value instanceof Scalar && (value.field === this.typed || value.rational !== undefined);
  }
}

/** A name under which a field is known, or else text that gives it back. */
function fieldReference(field: NumberField, session: Setting): string {
  return session.nameOf((value) => value instanceof FieldValue && value.typed === field) ?? session.fieldText(field);
}

/** An element that must not be larger than the limit on numbers. */
export function withinBits(a: FieldElement): FieldElement {
  within("bits", bitLength(maxAbs([...a.value.num, a.value.den])));
  return a;
}

/** a^k, for an exponent of either sign. It is refused before it grows too large. */
function raise(a: FieldElement, k: bigint): FieldElement {
  const base = k < 0n ? a.inv() : a;
  if (a.field === RATIONALS) within("bits", Number(abs(k)) * log2(maxAbs([...base.value.num, base.value.den])) || 0);
  return power<FieldElement>({ one: a.field.element(1), mul: (x, y) => withinBits(x.mul(y)) }, base, abs(k));
}

const FIELD_OPERATIONS = { "+": "add", "-": "sub", "*": "mul", "/": "div" } as const;

/** A rational number, or an element of a field. */
export class Scalar extends Item {
  constructor(override readonly typed: FieldElement) {
    super();
    withinBits(typed);
  }

  get field(): NumberField {
    return this.typed.field;
  }

  get kind(): string {
    if (this.field !== RATIONALS) return "a field element";
    return this.typed.value.den === 1n ? "an integer" : "a fraction";
  }

  /** The value, if it is rational. */
  get rational(): Rational | undefined {
    return this.typed.rational;
  }

  show(session: Setting): string {
    const { field, typed } = this;
    if (this.rational || session.namesGenerator(field)) return `${typed}`;
    // The name of the generator now means something else.
    const polynomial = polynomialText(field.algebra.toPolynomial(typed.value), "x");
    return `evaluate(${polynomial}, generator(${fieldReference(field, session)}))`;
  }

  override operate(operator: Arithmetic, left: Value, right: Value): Value | undefined {
    if (!(left instanceof Scalar && right instanceof Scalar)) return undefined;
    if (operator === "^") return new Scalar(raise(left.typed, toInteger(right, "an integer exponent")));
    if (operator !== "%" && operator !== "//") return new Scalar(left.typed[FIELD_OPERATIONS[operator]](right.typed));
    const a = toInteger(left);
    const b = toInteger(right);
    if (b === 0n) throw new InputError("division by zero");
    const remainder = mod(a, abs(b));
    return integer(operator === "%" ? remainder : (a - remainder) / b);
  }

  override equals(other: Value): boolean | undefined {
    return other instanceof Scalar ? this.typed.equals(other.typed) : undefined;
  }
}

/** A prime ideal. */
export class PrimeValue extends Item {
  readonly kind = "a prime ideal";

  constructor(override readonly typed: Prime) {
    super();
  }

  show(session: Setting): string {
    const { field, p, generator } = this.typed;
    if (field === RATIONALS) return `${p}`;
    return `prime(${fieldReference(field, session)}, ${p}, ${scalar(generator).show(session)})`;
  }

  override equals(other: Value): boolean | undefined {
    if (other instanceof PrimeValue) return other.typed.ideal === this.typed.ideal;
    return this.typed.field === RATIONALS ? toInteger(other) === this.typed.p : undefined;
  }
}

/** A field element as a value. */
export function scalar(a: FieldElement): Scalar {
  return new Scalar(a);
}

/** A rational number as a value. */
export function fraction(a: Rational): Scalar {
  return new Scalar(FieldElement.ofRational(a));
}

/** An integer as a value. */
export function integer(n: bigint | number): Scalar {
  return fraction({ num: BigInt(n), den: 1n });
}

/** The rational number that a value must be. */
export function toRational(value: Value, what = "a rational number"): Rational {
  const found = value instanceof Scalar ? value.rational : undefined;
  if (!found) throw expected(what, value);
  return found;
}

/** The integer that a value must be. */
export function toInteger(value: Value, what = "an integer"): bigint {
  const { num, den } = toRational(value, what);
  if (den !== 1n) throw expected(what, value);
  return num;
}

/** The same, in the form that converts an argument. */
export function toWhole(value: Value): bigint {
  return toInteger(value);
}

/** The prime number that a value must be. */
export function toPrime(value: Value): bigint {
  return exactPrime(toInteger(value, "a prime number"));
}

/** The prime ideal or prime number that a value must be. */
export function toPlace(value: Value): Prime | bigint {
  return value instanceof PrimeValue ? value.typed : toPrime(value);
}

/** The field that a value must be. */
export function toField(value: Value): NumberField {
  if (!(value instanceof FieldValue)) throw expected("a field", value);
  return value.typed;
}

/** The number or field element that a value must be. */
export function toElement(value: Value): FieldElement {
  if (!(value instanceof Scalar)) throw expected("a number or a field element", value);
  return value.typed;
}

/** The list of numbers or field elements that a value must be. */
export function toElements(value: Value, session: Setting): FieldElement[] {
  return itemsOf(value, session).map(toElement);
}
