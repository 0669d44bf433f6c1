import { InputError } from "../../lib/errors.ts";
import { tabulate } from "../../lib/arith/list.ts";
import { power } from "../../lib/arith/ring.ts";
import type { Element } from "../../lib/field/algebra.ts";
import { degreeOf, exponents, type Form } from "../../lib/cubic/form.ts";
import { type Monomial, sumText } from "../../lib/format/notation.ts";
import { type FieldElement, NumberField, type Numeric } from "../../lib/api/field.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { RATIONALS, Scalar, scalar, toInteger, withinBits } from "./scalar.ts";
import { expected, Item, type Setting, type Value } from "./value.ts";

/** A coefficient with its monomial, whose variables are in alphabetical order and have positive exponents. */
export type Term = readonly [Element, Monomial];

/** The exponent of a variable in a monomial. */
export function exponentIn(monomial: Monomial, variable: string): number {
  return monomial.find(([name]) => name === variable)?.[1] ?? 0;
}

/** The sum of the exponents. */
export function totalDegree(monomial: Monomial): number {
  return monomial.reduce((total, [, k]) => total + k, 0);
}

function multiplyMonomials(a: Monomial, b: Monomial): Monomial {
  return [...new Set([...a, ...b].map(([name]) => name))].sort().map((
    name,
  ) => [name, exponentIn(a, name) + exponentIn(b, name)]);
}

/** A polynomial that is not constant, in any variables, over Q or a field. */
export class Poly extends Item {
  readonly kind = "a polynomial";

  private constructor(readonly field: NumberField, readonly terms: readonly Term[]) {
    super();
  }

  /** The sum of some terms; a number if it is constant. */
  static of(field: NumberField, terms: Iterable<Term>): Poly | Scalar {
    const K = field.algebra;
    const collected = new Map<string, Term>();
    for (const [c, all] of terms) {
      const monomial = all.filter(([, k]) => k > 0);
      const key = monomial.join();
      const total = field.wrap(K.add(c, collected.get(key)?.[0] ?? K.zero));
      collected.set(key, [withinBits(total).value, monomial]);
      within("length", collected.size);
    }
    const left = [...collected.values()].filter(([c]) => !K.isZero(c));
    return left.some(([, monomial]) => monomial.length > 0)
      ? new Poly(field, left)
      : scalar(field.wrap(left[0]?.[0] ?? K.zero));
  }

  static variable(name: string): Poly {
    return new Poly(RATIONALS, [[RATIONALS.algebra.one, [[name, 1]]]]);
  }

  /** A form in x, y, z. */
  static ofForm(field: NumberField, f: Form<Element>): Poly | Scalar {
    return Poly.of(
      field,
      f.length === 0 ? [] : exponents(degreeOf(f)).map((e, i) => [f[i], e.map((k, v) => ["xyz"[v], k] as const)]),
    );
  }

  /** A form in x, y, z, from coefficients as the library gives them. */
  static ofCoefficients(coefficients: readonly Numeric[]): Poly | Scalar {
    const field = NumberField.common(coefficients);
    return Poly.ofForm(field, coefficients.map((c) => field.coerce(c)));
  }

  /** A polynomial in x, from coefficients as the library gives them. */
  static inX(coefficients: readonly Numeric[]): Poly | Scalar {
    const field = NumberField.common(coefficients);
    return Poly.univariate(field, coefficients.map((c) => field.coerce(c)), "x");
  }

  /** A polynomial in one variable. */
  static univariate(field: NumberField, coefficients: readonly Element[], variable: string): Poly | Scalar {
    return Poly.of(field, coefficients.map((c, k) => [c, [[variable, k]]]));
  }

  /** The terms of a polynomial or a number, over a field that contains its own. */
  static termsOf(value: Poly | Scalar, field: NumberField): readonly Term[] {
    if (value instanceof Scalar) return [[field.coerce(value.typed), []]];
    return value.field === field
      ? value.terms
      : value.terms.map(([c, monomial]) => [field.coerce(value.field.wrap(c)), monomial]);
  }

  get variables(): string[] {
    return [...new Set(this.terms.flatMap(([, monomial]) => monomial.map(([name]) => name)))].sort();
  }

  get degree(): number {
    return this.terms.reduce((most, [, monomial]) => Math.max(most, totalDegree(monomial)), 0);
  }

  /** The coefficients, from the constant up, of a polynomial in one variable. */
  coefficients(field = this.field): Element[] {
    if (this.variables.length > 1) {
      throw new InputError(`expected a polynomial in one variable, but this has ${this.variables.join(", ")}`);
    }
    const out = tabulate(this.degree + 1, () => field.algebra.zero);
    for (const [c, monomial] of Poly.termsOf(this, field)) out[totalDegree(monomial)] = c;
    return out;
  }

  /** Whether all its terms have one degree. */
  get isHomogeneous(): boolean {
    const { degree } = this;
    return this.terms.every(([, monomial]) => totalDegree(monomial) === degree);
  }

  /** The coefficients of a form in three letters, or of a polynomial in two that is made homogeneous with a third. */
  formIn(letters: readonly string[]): FieldElement[] {
    const matches = (monomial: Monomial, e: readonly number[]): boolean =>
      letters.every((letter, v) => exponentIn(monomial, letter) === e[v]);
    return exponents(this.degree).map((e) => {
      const term = this.terms.find(([, monomial]) => matches(monomial, e));
      return this.field.wrap(term?.[0] ?? this.field.algebra.zero);
    });
  }

  show(session: Setting): string {
    const { variables } = this;
    const key = (
      [, monomial]: Term,
    ): number[] => [totalDegree(monomial), ...variables.map((name) => exponentIn(monomial, name))];
    const sorted = this.terms.map((term) => ({ term, key: key(term) })).sort((a, b) =>
      a.key.map((k, i) => b.key[i] - k).find((d) => d !== 0) ?? 0
    );
    return sumText(sorted.map(({ term: [c, monomial] }) => [scalar(this.field.wrap(c)).show(session), monomial]));
  }

  static #multiply(a: Poly | Scalar, b: Poly | Scalar, session: Setting): Poly | Scalar {
    const field = NumberField.common([a.field, b.field]);
    const [first, second] = [a, b].map((value) => Poly.termsOf(value, field));
    within("degree", (a instanceof Poly ? a.degree : 0) + (b instanceof Poly ? b.degree : 0));
    return Poly.of(
      field,
      first.values().flatMap((
        [c, m],
      ) => {
        session.ctx.poll();
        return second.map(([d, n]): Term => [field.algebra.mul(c, d), multiplyMonomials(m, n)]);
      }),
    );
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Setting): Value | undefined {
    if (!isPolynomial(left) || !isPolynomial(right) || operator === "%" || operator === "//") return undefined;
    if (operator === "*") return Poly.#multiply(left, right, session);
    if (operator === "^") {
      const k = toInteger(right, "an integer exponent");
      if (k < 0n) throw new InputError("a polynomial has no negative powers");
      within("degree", Number(k) * this.degree);
      return power<Poly | Scalar>(
        {
          one: scalar(this.field.element(1)),
          mul: (a, b) => Poly.#multiply(a, b, session),
        },
        this,
        k,
      );
    }
    if (operator === "/") {
      if (right instanceof Poly) return undefined;
      return Poly.#multiply(left, scalar(right.typed.inv()), session);
    }
    const field = NumberField.common([left.field, right.field]);
    const second = Poly.termsOf(right, field).map((
      [c, monomial],
    ): Term => [operator === "+" ? c : field.algebra.neg(c), monomial]);
    return Poly.of(field, [...Poly.termsOf(left, field), ...second]);
  }

  override equals(other: Value, session: Setting): boolean | undefined {
    const difference = this.operate("-", this, other, session);
    return difference === undefined ? undefined : difference instanceof Scalar && difference.typed.isZero();
  }
}

/** Whether a value is a polynomial, possibly a constant one. */
export function isPolynomial(value: Value): value is Poly | Scalar {
  return value instanceof Poly || value instanceof Scalar;
}

/** The polynomial of positive degree that a value must be. */
export function toPoly(value: Value): Poly {
  if (!(value instanceof Poly)) throw expected("a polynomial", value);
  return value;
}
