// Polynomials as text, in ctp's own notation and in those of other systems.
import { QX } from "../arith/factor_rational.ts";
import { tabulate } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { clearDenominators, QQ, type Rational, rational, rationalText } from "../arith/rational.ts";
import { USUAL_DIGITS, withoutTrailingZeros } from "../arith/real_number.ts";
import { sum } from "../arith/ring.ts";
import { degreeOf, exponents } from "../cubic/form.ts";
import type { Element } from "../field/algebra.ts";
import { asRational, type BaseField } from "../field/base_field.ts";

/** A product of powers of named variables. */
export type Monomial = readonly (readonly [string, number])[];

/** How products, powers and fractions are written. */
export interface Notation {
  /** Between two variables. */
  readonly times: string;
  /** Between a number and what it multiplies. */
  readonly scale: string;
  power(base: string, exponent: number): string;
  fraction(top: string, bottom: bigint, isSum: boolean): string;
}

const slash = (top: string, bottom: bigint, isSum: boolean): string => `${isSum ? `(${top})` : top}/${bottom}`;

/** The notation of the ctp language. */
export const CTP: Notation = { times: " ", scale: "", power: (base, k) => `${base}^${k}`, fraction: slash };

/** The notation of PARI/GP, Magma and Sage. */
export const STARRED: Notation = { ...CTP, times: "*", scale: "*" };

/** LaTeX. */
export const LATEX: Notation = {
  ...CTP,
  power: (base, k) => `${base}^{${k}}`,
  fraction: (top, bottom) => `\\frac{${top}}{${bottom}}`,
};

/** A sum of terms, each a coefficient's text and a monomial. Terms with the coefficient "0" are left out. */
export function sumText(terms: readonly (readonly [string, Monomial])[], notation: Notation = CTP): string {
  const parts = terms.filter(([c]) => c !== "0").map(([coefficient, monomial]) => {
    const c = inNotation(coefficient, notation);
    const variables = monomial.filter(([, k]) => k > 0).map(([name, k]) => k === 1 ? name : notation.power(name, k))
      .join(notation.times);
    if (variables === "") return c;
    if (c === "1" || c === "-1") return c.slice(0, -1) + variables;
    if (/ [-+] /.test(c) && !/^\(.*\)\/\d+$/.test(c)) return `(${c})${notation.scale}${variables}`;
    return c + (/^-?\d+$/.test(c) ? notation.scale : notation.times) + variables;
  });
  return parts.map((part, i) => i === 0 ? part : part.startsWith("-") ? ` - ${part.slice(1)}` : ` + ${part}`).join(
    "",
  ) || "0";
}

/** A rational polynomial, over its common denominator. */
export function polynomialText(f: Polynomial<Rational>, variable: string, notation: Notation = CTP): string {
  const { num, den } = clearDenominators(f);
  const top = sumText(num.map((c, k) => [`${c}`, [[variable, k]]] as const).reverse(), notation);
  return den === 1n ? top : notation.fraction(top, den, num.filter((c) => c !== 0n).length > 1);
}

/** The usual letters of the plane. */
export const XYZ: readonly string[] = ["x", "y", "z"];

/** A ternary form, from the texts of its coefficients. With only two letters, the third is set to 1. */
export function formText(coefficients: readonly (string | bigint)[], notation = CTP, letters = XYZ): string {
  const monomial = (e: readonly number[]): Monomial => letters.map((letter, v) => [letter, e[v]]);
  return sumText(exponents(degreeOf(coefficients)).map((e, i) => [`${coefficients[i]}`, monomial(e)]), notation);
}

/** The Weierstrass equation with the coefficients a1, a2, a3, a4, a6. */
export function weierstrassText(ainvs: readonly (string | bigint)[], notation = CTP, [x, y] = XYZ): string {
  const [a1, a2, a3, a4, a6] = ainvs.map(String);
  const term = (c: string, i: number, j: number): [string, Monomial] => [c, [[x, i], [y, j]]];
  const left = [term("1", 0, 2), term(a1, 1, 1), term(a3, 0, 1)];
  const right = [term("1", 3, 0), term(a2, 2, 0), term(a4, 1, 0), term(a6, 0, 0)];
  return `${sumText(left, notation)} = ${sumText(right, notation)}`;
}

/** A point, with commas between two coordinates and colons between three. */
export function pointText(coordinates: readonly string[], isAffine = coordinates.length === 2): string {
  return `(${coordinates.join(isAffine ? ", " : " : ")})`;
}

/** Lines of a table, indented. */
export function tableLines(rows: readonly (readonly unknown[])[], indent = "  "): string[] {
  return aligned(rows).map((row) => indent + row.join("  "));
}

/** "[a, b, c]". */
export function listText(items: readonly unknown[]): string {
  return `[${items.join(", ")}]`;
}

/** The rows of a table, with each column right-aligned. */
export function aligned(rows: readonly (readonly unknown[])[]): string[][] {
  const widths = (rows[0] ?? []).map((_, j) => rows.reduce((most, row) => Math.max(most, `${row[j]}`.length), 0));
  return rows.map((row) => row.map((entry, j) => `${entry}`.padStart(widths[j])));
}

/** A fraction from its text "n" or "n/d". */
export function readRational(text: string): Rational {
  const [num, den = "1"] = text.split("/");
  return rational(BigInt(num), BigInt(den));
}

/** "a", "a and b", "a, b and c". */
export function inWords(items: readonly unknown[], conjunction = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** An element of a base field, as a polynomial in its generator that every system can read. */
export function baseText({ named, variable, isQ }: BaseField, a: Element): string {
  return isQ ? rationalText(asRational(a)) : polynomialText(named.toPolynomial(a), variable, STARRED);
}

/** Such a text, or any other number, in a notation. */
export function inNotation(text: string | bigint, notation: Notation): string {
  return `${text}`.replaceAll("*", notation.scale).replace(
    /(\p{L}\w*)\^(\d+)/gu,
    (_, base, k) => notation.power(base, Number(k)),
  );
}

/** The polynomial that `baseText` has written. */
export function readPolynomial(text: string): Polynomial<Rational> {
  const [, top, den = "1"] = text.match(/^\(?(.*?)\)?(?:\/(\d+))?$/)!;
  const terms = top.replace(/\s/g, "").split(/(?=[-+])/).map((term) => {
    const [, sign, digits, variable, exponent = "1"] = term.match(/^([-+]?)(\d*)\*?([^^]*)(?:\^(\d+))?$/)!;
    const coefficient = rational(BigInt(sign + (digits || "1")), BigInt(den));
    return QX.trim([...tabulate(variable ? Number(exponent) : 0, () => QQ.zero), coefficient]);
  });
  return sum(QX, terms);
}

/** A real number that has been rounded to the usual digits. A large one gets an exponent, and no made-up zeros. */
export function realText(rounded: number): string {
  return withoutTrailingZeros(rounded.toPrecision(USUAL_DIGITS).replace("e+", "e"));
}
