// Number fields as Sage, Magma, PARI/GP and the LMFDB write them, alone or together with a curve.
import { InputError } from "../../lib/errors.ts";
import { ForeignBaseRing, namesRationals } from "./base_ring.ts";

/** A number field, as text of the language. */
export interface FieldText {
  /** Its polynomial, in any one letter. */
  readonly polynomial: string;
  /** The name of its generator, if the text gives one. */
  readonly generator?: string;
}

/** The generator has this name unless the text gives another. */
export const USUAL_GENERATOR = "a";

/** A list of coefficients, from the constant term up, in a call of any of the three systems. */
const COEFFICIENT_LIST = /\b(?:(?:Polrev|[A-Z]\w*)\s*\(\s*(?:Vec\s*\(\s*)?|[A-Z]\w*\s*!\s*)\[([^[\]]*)\](?:\s*\))*/;

/** The polynomial in a letter with the coefficients of such a list. */
function listedPolynomial(list: string, letter: string): string {
  return `(${list.split(",").map((c, k) => `(${c})*${letter}^${k}`).join(" + ")})`;
}

/** The polynomial of a quadratic field in the LMFDB, from its label. Larger degrees need its tables. */
function polynomialOfLabel([, degree, real, size]: readonly string[]): string {
  if (degree !== "2") {
    throw new InputError("only the labels of quadratic fields are known: give the polynomial of this one");
  }
  const discriminant = BigInt(real === "0" ? `-${size}` : size);
  return discriminant % 2n === 0n ? `x^2 - (${discriminant})/4` : `x^2 - x + (1 - (${discriminant}))/4`;
}

/** The field that a text names: a polynomial, a label, a description, or a call that makes it. */
export function fieldText(given: string): FieldText {
  const text = given.trim().replace(/^["']|["']$/g, "");
  const label = text.match(/^(\d+)\.(\d+)\.(\d+)\.1$/);
  if (label) return { polynomial: polynomialOfLabel(label) };
  const quotient = text.match(/^Q+\s*\[(\w+)\]\s*\/\s*(\(.*\))$/s);
  if (quotient) return { polynomial: quotient[2], generator: quotient[1] };
  const described = text.match(
    /^Number Field (?:in (\w+) )?with defining polynomial (.*?)(?: with \w+ = .*| over the Rational Field)?$/s,
  );
  if (described) return { polynomial: described[2], generator: described[1] };
  const [, maker, inner = text, generator] =
    text.match(/^(NumberField|QuadraticField|b?nfinit)\s*\((.*?)(?:,\s*(?:names?\s*=\s*)?["'](\w+)["'])?\)$/s) ?? [];
  if (maker === "QuadraticField") return { polynomial: `x^2 - (${inner})`, generator };
  const list = inner.match(COEFFICIENT_LIST)?.[1] ?? inner.match(/^\[(.*)\]$/)?.[1];
  if (list !== undefined) return { polynomial: listedPolynomial(list, "x"), generator };
  if (/\p{L}{2}/u.test(inner)) throw new ForeignBaseRing(text);
  return { polynomial: inner, generator };
}

/** A statement K.<a> = ..., K<a> := ... or K = ... that makes a number field. */
const FIELD_STATEMENT = /^(\w+)\s*(?:\.?<(\w+)>)?\s*:?=\s*((?:NumberField|QuadraticField|b?nfinit)\s*\(.*\))$/s;

/** A statement that only makes a polynomial ring or its variable. */
const RING_STATEMENT = /^\w+\s*(?:\.?<\w+>)?\s*:?=\s*(?:PolynomialRing\s*\(|polygen\s*\(|QQ\s*\[)/;

/** The text of a curve in the notation of one system, with the references to its field K taken out. */
function withoutField(text: string, name: string, generator: string): string {
  const element = new RegExp(
    `(?:\\b(?:${name}|Polrev)\\s*\\(\\s*\\[([^[\\]]*)\\]\\s*\\)|\\b${name}\\s*!\\s*\\[([^[\\]]*)\\])`,
    "g",
  );
  return text.replace(element, (_, first, second) => listedPolynomial(first ?? second, generator))
    .replace(new RegExp(`\\(\\s*${name}\\s*,\\s*`), "(")
    .replace(new RegExp(`\\[\\s*${name}\\s*\\|`), "[")
    .replace(new RegExp(`\\s*,\\s*${name}\\s*\\)\\s*$`), ")")
    .replace(new RegExp(`\\b${name}\\s*!\\s*`, "g"), "");
}

/** A curve and its field, from several statements of which one makes the field and the last the curve. */
function fromStatements(text: string): { curve: string; field: FieldText } | undefined {
  const statements = text.split(/;|\n(?![^[]*\])/).map((line) =>
    line.replace(/^\s*(?:sage:|magma:|gp ?[:>]|[?>])/, "").trim()
  );
  const [first, ...rest] = statements.filter((line) => line !== "" && !RING_STATEMENT.test(line));
  const [, name, named, maker] = first?.match(FIELD_STATEMENT) ?? [];
  if (!maker || rest.length !== 1) return undefined;
  const field = fieldText(maker);
  const generator = named ?? field.generator ?? letterIn(field.polynomial);
  return { curve: withoutField(rest[0], name, generator), field: { ...field, generator } };
}

/** The name for a root of a polynomial: its own letter, unless that is one of the plane's. */
export function letterIn(polynomial: string): string {
  const letter = polynomial.match(/\p{L}[\p{L}\d_]*/u)?.[0];
  return letter === undefined || /^[xyz$]/i.test(letter) ? USUAL_GENERATOR : letter;
}

/** The text of a curve, parted from that of its number field if it names one. */
export function partField(text: string): { curve: string; field?: FieldText } {
  const [, curve, over] = text.match(/^(.*?)\s+over\s+(.*)$/s) ?? [];
  if (over !== undefined) return namesRationals(over) ? { curve } : { curve, field: fieldText(over) };
  const [, call, maker] = text.match(/^(.*\])\s*,\s*(b?nfinit\s*\(.*\))\s*\)\s*;?\s*$/s) ?? [];
  if (maker) return { curve: `${call})`, field: fieldText(maker) };
  // PARI/GP prints each coefficient with its modulus.
  const residue = /\bMod\s*\(([^(),]*),([^(),]*\p{L}[^(),]*)\)/gu;
  const moduli = new Set([...text.matchAll(residue)].map((found) => found[2].trim()));
  if (moduli.size > 1) throw new InputError("the coefficients are in different fields");
  const [modulus] = moduli;
  if (!modulus) return fromStatements(text) ?? { curve: text };
  const generator = letterIn(modulus);
  const lifted = text.replace(residue, (_, value) => `(${value.replace(/\p{L}[\p{L}\d_]*/gu, generator)})`);
  return { curve: lifted.replace(/\((-?\d+)\)/g, "$1"), field: { polynomial: modulus, generator } };
}
