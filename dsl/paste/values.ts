// The values that only pasted code has, and what the three systems share in making them.

import type { NumberField } from "../../lib/api/field.ts";
import { InputError } from "../../lib/errors.ts";
import { labelledCurve } from "../input/labels.ts";
import { type NamedFields, polynomialWith } from "../input/named_fields.ts";
import { operate } from "../operators.ts";
import { Poly } from "../values/polynomial.ts";
import { Quotient } from "../values/quotient.ts";
import { FieldValue, integer, RATIONALS, scalar, toField } from "../values/scalar.ts";
import { expected, isList, Item, type Value } from "../values/value.ts";

/** A ring of polynomials in named variables. */
export class RingValue extends Item {
  readonly kind = "a polynomial ring";

  constructor(readonly base: NumberField, readonly letters: readonly string[]) {
    super();
  }

  /** Its variables. They carry its base, so that a field made from one of its polynomials extends that. */
  get generators(): Value[] {
    return this.letters.map((letter) => polynomialWith([this.base.element(0), this.base.element(1)], letter));
  }

  show(): string {
    return `${this.base}[${this.letters}]`;
  }
}

/** A curve: the list of its coefficients or its equation, with its field if that was named. */
export class PastedCurve extends Item {
  readonly kind = "a curve";

  constructor(readonly model: Value, readonly field?: NumberField) {
    super();
  }

  show(): string {
    return this.kind;
  }
}

/** A call in pasted code. For a method, the owner is the first argument. */
export interface Call {
  readonly args: readonly Value[];
  /** The names for the generators of the result, from K.<a> = ... or from a keyword. */
  readonly generators: readonly string[];
  readonly fields: NamedFields;
  /** The variables of the code. */
  readonly scope: Map<string, Value>;
  /** The ring that argument i must be. */
  ring(i: number): NumberField;
}

/** A function of a system, with the least and the most arguments that are read. */
export interface Operation {
  readonly arity: readonly [number, number];
  run(call: Call): Value;
}

/** What one system means by its names. */
export interface System {
  readonly name: "Sage" | "Magma" | "PARI/GP";
  /** The index of the first item of a list, and of the first generator of a ring. */
  readonly firstIndex: number;
  readonly functions: Readonly<Record<string, Operation>>;
  readonly methods: Readonly<Record<string, Operation>>;
  /** The names that have a value from the start. */
  readonly constants: Readonly<Record<string, (fields: NamedFields) => Value>>;
}

/** The field Q. The integers give curves over it too. */
export const RATIONAL_FIELD: Value = new FieldValue(RATIONALS);

/** A call that only sets how a system computes. */
export const SETTING: Operation = { arity: [0, 3], run: () => null };

/** The square root of a rational number. */
export const SQUARE_ROOT: Operation = { arity: [1, 1], run: ({ args, fields }) => scalar(fields.squareRoot(args[0])) };

/** The square root of -1. */
export function imaginaryUnit(fields: NamedFields): Value {
  return scalar(fields.squareRoot(integer(-1), "i"));
}

/** The generators of a field or of a polynomial ring. */
export function generatorsOf(value: Value): Value[] {
  if (value instanceof RingValue) return value.generators;
  if (value instanceof FieldValue && value.typed !== RATIONALS) return [scalar(value.typed.generator)];
  throw expected("a number field or a polynomial ring", value);
}

/** The items that a value must list. */
export function toList(value: Value): readonly Value[] {
  if (!isList(value)) throw expected("a list", value);
  return value;
}

/** The curve of a list of coefficients, an equation, a Cremona label or another curve, over a field if one is given. */
export function curveFrom(model: Value, field?: NumberField): PastedCurve {
  if (model instanceof PastedCurve) return new PastedCurve(model.model, field ?? model.field);
  if (typeof model === "string") return new PastedCurve(labelledCurve(model.trim()).map(integer), field);
  if (isList(model) || model instanceof Poly || model instanceof Quotient) return new PastedCurve(model, field);
  throw expected("the coefficients, the equation or the label of a curve", model);
}

/** The change of base of the curve that is the first argument. */
export const BASE_CHANGE: Operation = {
  arity: [2, 2],
  run({ args: [curve], ring }): Value {
    if (!(curve instanceof PastedCurve)) throw expected("a curve", curve);
    return curveFrom(curve, ring(1));
  },
};

/**
 * Sage's K(v) and Magma's K ! v. A list holds the coefficients on the powers of the generator, from the constant up.
 */
export function elementOf(parent: Value, value: Value, fields: NamedFields): Value {
  if (parent instanceof RingValue) {
    if (!isList(value)) return operate("*", value, scalar(parent.base.element(1)), fields.session);
    return polynomialWith(value.map((c) => fields.coerce(c, parent.base)), parent.letters[0]);
  }
  const field = toField(parent);
  const isPolynomial = field !== RATIONALS && (value instanceof Poly || value instanceof Quotient);
  if (isPolynomial) return scalar(fields.atGenerator(value, field));
  if (!isList(value)) return scalar(fields.coerce(value, field));
  const base = field.subfield?.field ?? RATIONALS;
  if (value.length * base.degree > field.degree) {
    throw new InputError(`the list is too long for an element of ${field}`);
  }
  return elementOf(parent, polynomialWith(value.map((c) => fields.coerce(c, base)), "x"), fields);
}
