import { InputError } from "../../lib/errors.ts";
import { abs, bitLength, log2, maxAbs, mod } from "../../lib/arith/integer.ts";
import type { Polynomial } from "../../lib/arith/polynomial.ts";
import { QQ, type Rational, rationalText } from "../../lib/arith/rational.ts";
import { divide, equal, power } from "../../lib/arith/ring.ts";
import { Algebra, type Element, element } from "../../lib/field/algebra.ts";
import { polynomialText } from "../../lib/format/notation.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import type { Arithmetic } from "../syntax.ts";
import { expected, Item, type Value } from "./value.ts";

/** Q[variable]/(polynomial): a number field, or an etale algebra if the polynomial is reducible. */
export class UserField extends Item {
  readonly kind = "a field";

  constructor(
    readonly variable: string,
    readonly polynomial: Polynomial<Rational>,
    readonly algebra = Algebra.ofPolynomial(polynomial),
  ) {
    super();
  }

  show(): string {
    return this === RATIONALS ? "Q" : `Q[${this.variable}]/(${polynomialText(this.polynomial, this.variable)})`;
  }

  override contains(value: Value): boolean {
    return value instanceof Scalar && (value.field === this || value.rational !== undefined);
  }

  /** The element as a value. */
  wrap(value: Element): Scalar {
    within("bits", bitLength(maxAbs([...value.num, value.den])));
    return new Scalar(this, value);
  }

  /** The element of this field that a value stands for. */
  coerce(value: Value): Element {
    if (!(value instanceof Scalar)) throw expected(this === RATIONALS ? "a number" : "a field element", value);
    if (value.field === this) return value.value;
    const { rational } = value;
    if (rational) return this.algebra.fromRational(rational);
    throw new InputError(`an element of ${value.field.show()} is not in ${this.show()}`);
  }

  /** The one field, other than Q, among some; Q if there is none. */
  static common(fields: readonly UserField[]): UserField {
    const [first = RATIONALS, second] = new Set(fields.filter((field) => field !== RATIONALS));
    if (second) throw new InputError(`these belong to different fields, ${first.show()} and ${second.show()}`);
    return first;
  }
}

/** The field Q. */
export const RATIONALS: UserField = new UserField("", [QQ.zero, QQ.one]);

/** a^k in a field, for an exponent of either sign. */
function raise(field: UserField, a: Element, k: bigint): Element {
  const { algebra } = field;
  const base = k < 0n ? algebra.inv(a) : a;
  if (field === RATIONALS) within("bits", Number(abs(k)) * log2(maxAbs([...base.num, base.den])) || 0);
  return power(
    { one: algebra.one, mul: (x: Element, y: Element) => field.wrap(algebra.mul(x, y)).value },
    base,
    abs(k),
  );
}

/** A rational number, or an element of a field. */
export class Scalar extends Item {
  constructor(readonly field: UserField, readonly value: Element) {
    super();
  }

  get kind(): string {
    return this.field !== RATIONALS ? "a field element" : this.value.den === 1n ? "an integer" : "a fraction";
  }

  /** The value, if it is rational. */
  get rational(): Rational | undefined {
    return this.field === RATIONALS
      ? { num: this.value.num[0], den: this.value.den }
      : this.field.algebra.toRational(this.value);
  }

  show(): string {
    const { field } = this;
    return field === RATIONALS
      ? rationalText(this.rational!)
      : polynomialText(field.algebra.toPolynomial(this.value), field.variable);
  }

  override operate(operator: Arithmetic, left: Value, right: Value, _session: Session): Value | undefined {
    if (!(left instanceof Scalar && right instanceof Scalar)) return undefined;
    if (operator === "^") {
      return left.field.wrap(raise(left.field, left.value, toInteger(right, "an integer exponent")));
    }
    if (operator === "%" || operator === "//") {
      const a = toInteger(left);
      const b = toInteger(right);
      if (b === 0n) throw new InputError("division by zero");
      return integer(operator === "%" ? mod(a, abs(b)) : (a - mod(a, abs(b))) / b);
    }
    const field = UserField.common([left.field, right.field]);
    const K = field.algebra;
    const a = field.coerce(left);
    const b = field.coerce(right);
    return field.wrap(
      operator === "+"
        ? K.add(a, b)
        : operator === "-"
        ? K.sub(a, b)
        : operator === "*"
        ? K.mul(a, b)
        : divide(K, a, b),
    );
  }

  override equals(other: Value): boolean | undefined {
    if (!(other instanceof Scalar)) return undefined;
    const field = UserField.common([this.field, other.field]);
    return equal(field.algebra, field.coerce(this), field.coerce(other));
  }
}

/** An integer as a value. */
export function integer(n: bigint | number): Scalar {
  return RATIONALS.wrap(element([BigInt(n)]));
}

/** A rational number as a value. */
export function fraction({ num, den }: Rational): Scalar {
  return RATIONALS.wrap({ num: [num], den });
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

/** The field that a value must be. */
export function toField(value: Value): UserField {
  if (!(value instanceof UserField)) throw expected("a field", value);
  return value;
}

/** The number or field element that a value must be. */
export function toScalar(value: Value): Scalar {
  if (!(value instanceof Scalar)) throw expected("a number or a field element", value);
  return value;
}
