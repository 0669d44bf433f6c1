// A number field that is given on its own: after "over", with --field, or in a column of a table.

import type { NumberField } from "../../lib/api/field.ts";
import type { Context } from "../../lib/context.ts";
import { InputError } from "../../lib/errors.ts";
import { abbreviate } from "../errors.ts";
import { readCode } from "../paste/read.ts";
import { Poly } from "../values/polynomial.ts";
import { integer, RATIONALS, toElements, toField } from "../values/scalar.ts";
import { ForeignBaseRing, namesRationals } from "./base_ring.ts";
import { cyclotomicPolynomial, type NamedFields, polynomialWith, USUAL_GENERATOR } from "./named_fields.ts";
import { evaluateText, freshFields, withRootCalls } from "./plain_text.ts";

const NAME = /\p{L}[\p{L}\d_]*/gu;

/** The polynomial of a quadratic field in the LMFDB, from its label. Larger degrees need its tables. */
function polynomialOfLabel([, degree, real, size]: readonly string[]): string {
  if (degree !== "2") {
    throw new InputError("only the labels of quadratic fields are known: give the polynomial of this one");
  }
  const discriminant = BigInt(real === "0" ? `-${size}` : size);
  return discriminant % 2n === 0n ? `a^2 - (${discriminant})/4` : `a^2 - a + (1 - (${discriminant}))/4`;
}

/** The field of a polynomial in one name. A name alone, such as R or F_7, means some other ring. */
function fieldOfPolynomial(given: string, generator: string | undefined, fields: NamedFields): NumberField {
  const text = given.replaceAll("$.1", "x");
  const [letter, ...others] = new Set(text.match(NAME));
  const isWords = [letter, ...others].some((name) => name?.length > 1);
  if (others.length > 0 && isWords) throw new ForeignBaseRing(given);
  if (letter === undefined || others.length > 0) {
    throw new InputError(
      `a field needs a polynomial in one letter, such as a^2 - 2, and "${abbreviate(given)}" is none`,
    );
  }
  const value = evaluateText(text, "the polynomial of a field", fields, [[letter, Poly.variable(letter)]]);
  if (value instanceof Poly && value.degree === 1 && !/^[a-z]$/.test(letter)) throw new ForeignBaseRing(given);
  return fields.ofPolynomial(value, generator ?? (/^[xyz]$/i.test(letter) ? USUAL_GENERATOR : letter));
}

/** The field Q(...), of i, of a root of unity such as zeta5, or of one or two square roots. */
function fieldOfElements(elements: string, fields: NamedFields): NumberField {
  const order = elements.match(/^(?:zeta|\u03b6)_?(\d+)$/)?.[1];
  if (order) return fields.ofPolynomial(cyclotomicPolynomial(BigInt(order), elements));
  for (const text of elements.split(",").map(withRootCalls)) {
    if (text === "i" || text === "I") fields.names.set(text, fields.squareRoot(integer(-1), text));
    else if (text.startsWith("sqrt")) evaluateText(text, "a square root", fields, []);
    else throw new InputError(`Q(${abbreviate(elements)}) is not read: give the polynomial of the field`);
  }
  return fields.latest;
}

/** The last field that some code makes, or the field of the polynomial that is its value. */
function fieldOfCode(text: string, ctx: Context): GivenField {
  return readCode(text, () => freshFields(ctx), (results, fields) => {
    const { value } = results.at(-1)!;
    return { fields, field: value instanceof Poly ? fields.ofPolynomial(value) : toField(value) };
  });
}

/** The field of a label, a description, Q(...), a list of coefficients from the constant up, or a polynomial. */
function fieldOfText(text: string, fields: NamedFields): NumberField {
  const label = text.match(/^(\d+)\.(\d+)\.(\d+)\.1$/);
  if (label) return fieldOfPolynomial(polynomialOfLabel(label), undefined, fields);
  const quotient = text.match(/^(?:QQ?|\u211a)\s*\[(\w+)\]\s*\/\s*(\(.*\))$/s);
  if (quotient) return fieldOfPolynomial(quotient[2], quotient[1], fields);
  const described = text.match(
    /^(?:Number|Quadratic) Field (?:in (\w+) )?with defining polynomial (.*?)(?: with \w+ = .*| over the Rational Field)?$/s,
  );
  if (described) return fieldOfPolynomial(described[2], described[1], fields);
  const order = text.match(/^Cyclotomic Field of order (\d+)(?: and degree \d+)?$/)?.[1];
  const elements = order ? `zeta${order}` : text.match(/^(?:QQ?|\u211a)\s*[([](.*)[)\]]$/s)?.[1].trim();
  if (elements) return fieldOfElements(elements, fields);
  if (!text.startsWith("[")) return fieldOfPolynomial(text, undefined, fields);
  const coefficients = toElements(evaluateText(text, "the polynomial of a field", fields, []), fields.session);
  return fields.ofPolynomial(polynomialWith(coefficients, USUAL_GENERATOR));
}

/** A field, with the names that its text gave. */
export interface GivenField {
  readonly field: NumberField;
  readonly fields: NamedFields;
}

/** The field that a text names. */
export function readField(given: string, ctx: Context): GivenField {
  const text = given.trim().replace(/^(["'])(.*)\1$/s, "$2");
  const fields = freshFields(ctx);
  if (namesRationals(text)) return { field: RATIONALS, fields };
  const isCall = /^\p{L}{2}\w*\s*\(/u.test(text) && !text.startsWith("QQ");
  return isCall || /Field\s*\(|nfinit/.test(text)
    ? fieldOfCode(text, ctx)
    : { field: fieldOfText(text, fields), fields };
}
