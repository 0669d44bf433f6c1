// The number fields that one text of a curve names, and what its names for their elements stand for.

import { FieldElement, NumberField } from "../../lib/api/field.ts";
import { RelativeField } from "../../lib/api/relative_field.ts";
import { QX } from "../../lib/arith/factor_rational.ts";
import { cached, cartesian, tabulate } from "../../lib/arith/list.ts";
import type { Polynomial } from "../../lib/arith/polynomial.ts";
import { QQ, type Rational, rationalText } from "../../lib/arith/rational.ts";
import { divide, productOf } from "../../lib/arith/ring.ts";
import { InputError, LimitError } from "../../lib/errors.ts";
import { asElementOfQ, BaseField, MAX_BASE_DEGREE } from "../../lib/field/base_field.ts";
import { squareRoots } from "../../lib/field/base_roots.ts";
import { polynomialText, STARRED } from "../../lib/format/notation.ts";
import { UndefinedName } from "../errors.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import { Poly, toPoly } from "../values/polynomial.ts";
import { Quotient } from "../values/quotient.ts";
import { RATIONALS, Scalar, toElement, toRational } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";

/** The generator has this name unless the text gives another. */
export const USUAL_GENERATOR = "a";

/** The generator of a tower that none of its steps generates. */
const TOWER_GENERATOR = "theta";

/** Beyond this order, a cyclotomic field has too high a degree for a curve. */
const LARGEST_ROOT_OF_UNITY = 18n;

/** The n-th cyclotomic polynomial. */
export function cyclotomicPolynomial(n: bigint, letter: string): Poly {
  if (n < 1n) throw new InputError("the order of a root of unity must be positive");
  if (n > LARGEST_ROOT_OF_UNITY) {
    throw new LimitError(`curves are limited to fields of degree at most ${MAX_BASE_DEGREE}`);
  }
  const ofOrder = (m: number): Polynomial<Rational> => {
    const whole = QX.fromIntegers([-1n, ...tabulate(m - 1, () => 0n), 1n]);
    const divisors = tabulate(m - 1, (i) => i + 1).filter((d) => m % d === 0);
    return divisors.reduce((rest, d) => QX.quotient(rest, ofOrder(d)), whole);
  };
  return toPoly(Poly.univariate(RATIONALS, ofOrder(Number(n)).map(asElementOfQ), letter));
}

/** The polynomial with some coefficients, from the constant term up. */
export function polynomialWith(coefficients: readonly FieldElement[], letter: string): Poly | Scalar {
  const field = NumberField.common(coefficients);
  return Poly.univariate(field, coefficients.map((c) => field.coerce(c)), letter);
}

/** A rational number and the square root that has been chosen for it. */
interface Radical {
  readonly radicand: Rational;
  readonly root: FieldElement;
}

/** The field of a curve with a single generator, and the way to it from the field that was named. */
export interface AbsoluteField {
  readonly field: NumberField;
  move(c: FieldElement): FieldElement;
}

/** Makes the fields of one text, and brings its values into them. */
export class NamedFields {
  /** The elements that the text has a name for. */
  readonly names: Map<string, FieldElement> = new Map();
  /** For each field, the variables that stand for its generator in a polynomial. */
  readonly #letters = new Map<NumberField, string[]>();
  /** For each field, the variables of the polynomials that it was made from. */
  readonly #variables = new Map<NumberField, string[]>();
  /** Square roots that are independent modulo squares. */
  readonly #radicals: Radical[] = [];
  /** The field that was made last. A square root is sought in it. */
  latest: NumberField = RATIONALS;

  constructor(readonly session: Session) {}

  /** Notes the name of a generator, and makes its field the latest. */
  #made(found: NumberField, letter: string, name: string): NumberField {
    BaseField.require(found.polynomial, this.session.ctx);
    const field = this.session.fieldWrittenAs(found);
    cached(this.#letters, field, () => [field.variable]).push(letter, name);
    cached(this.#variables, field, () => []).push(letter);
    this.names.set(name, field.generator);
    this.latest = field;
    return field;
  }

  /** The field of a root of a polynomial. The name of the root is by default the variable of the polynomial. */
  ofPolynomial(value: Value, name?: string, over: NumberField = RATIONALS): NumberField {
    if (!(value instanceof Poly) || value.variables.length > 1) {
      throw new InputError("a field needs a polynomial in one letter, such as a^2 - 2");
    }
    const [letter] = value.variables;
    const base = NumberField.common([over, value.field]);
    const wanted = name ?? letter;
    // The curve needs the letters of the plane.
    const variable = /^[xyz]$/i.test(wanted) ? USUAL_GENERATOR : wanted;
    const coefficients = value.coefficients(base).map((c) => base.wrap(c));
    within("fieldDegree", value.degree * base.degree);
    const { options } = this.session.ctx;
    const found = base.degree === 1
      ? new NumberField(coefficients.map(String), variable, options)
      : new RelativeField(base, coefficients, variable, options);
    return this.#made(found, letter, wanted);
  }

  /** The field of a square root of a rational number. */
  quadratic(radicand: Rational, name: string, over: NumberField = RATIONALS): NumberField {
    const coefficients = [QQ.neg(radicand), QQ.zero, QQ.one].map(FieldElement.ofRational);
    return this.ofPolynomial(polynomialWith(coefficients, name), name, over);
  }

  /** The principal square root as a product of those that have been chosen, if it is a rational multiple of one. */
  #knownRoot(radicand: Rational): FieldElement | undefined {
    for (const exponents of cartesian(this.#radicals.map(() => [0, 1]))) {
      const factors = this.#radicals.filter((_, i) => exponents[i] === 1);
      const rest = divide(QQ, radicand, productOf(QQ, factors.map((factor) => factor.radicand)));
      const [cofactor] = squareRoots(BaseField.Q, asElementOfQ(rest), this.session.ctx);
      if (!cofactor) continue;
      const root = factors.reduce((sofar, factor) => sofar.mul(factor.root), RATIONALS.wrap(cofactor));
      // The product of two principal imaginary roots is negative.
      return factors.filter((factor) => factor.radicand.num < 0n).length === 2 ? root.neg() : root;
    }
    return undefined;
  }

  /** A new square root: in the latest field if that is quadratic and holds it, and otherwise in a field of its own. */
  #newRoot(radicand: Rational, name: string): FieldElement {
    const { latest, session } = this;
    const isFromRoots = latest === RATIONALS || this.#radicals.at(-1)?.root.equals(latest.generator);
    if (isFromRoots) return this.quadratic(radicand, name, latest).generator;
    const roots = squareRoots(latest.base, latest.toBase(rationalText(radicand)), session.ctx).map((c) =>
      latest.fromBase(c)
    );
    const text = `sqrt(${rationalText(radicand)})`;
    if (roots.length === 0) throw new InputError(`${text} is not in the field ${latest}`);
    if (latest.degree > 2) {
      throw new InputError(`the sign of ${text} in ${latest} is unclear: write it with the generator`);
    }
    return roots.find((root) => root.coefficients()[1].toFraction()[0] > 0n)!;
  }

  /** The square root of a rational number. `name` is for the generator, if it needs a new field. */
  squareRoot(value: Value, name: string = USUAL_GENERATOR): FieldElement {
    const radicand = toRational(value, "a rational number under the square root");
    let root = this.#knownRoot(radicand);
    if (!root) {
      root = this.#newRoot(radicand, name);
      this.#radicals.push({ radicand, root });
      if (name === USUAL_GENERATOR) this.names.delete(name);
    }
    if (!root.rational) this.names.set(`sqrt(${rationalText(radicand)})`, root);
    return root;
  }

  /** Whether a field was made from a polynomial in some variable. */
  isVariableOf(field: NumberField, name: string): boolean {
    return this.#variables.get(field)?.includes(name) ?? false;
  }

  /** A polynomial or a quotient in one variable, at the generator of a field. */
  atGenerator(value: Poly | Quotient, field: NumberField): FieldElement {
    const at = (f: Poly | Scalar): FieldElement =>
      f instanceof Scalar ? f.typed : f.coefficients().reduceRight(
        (sofar, c) => sofar.mul(field.generator).add(f.field.wrap(c)),
        field.element(0),
      );
    const { numerator, denominator } = Quotient.of(value)!;
    return denominator.reduce((sofar, f) => sofar.div(at(f)), field.element(at(numerator)));
  }

  /** A value as an element of a field. A polynomial must be in a variable that stands for the generator. */
  coerce(value: Value, field: NumberField): FieldElement {
    if (!(value instanceof Poly || value instanceof Quotient)) return field.element(toElement(value));
    const { numerator, denominator } = Quotient.of(value)!;
    const variables = [numerator, ...denominator].flatMap((f) => f instanceof Poly ? f.variables : []);
    const stranger = variables.find((name) => !this.#letters.get(field)?.includes(name));
    if (stranger !== undefined) throw new UndefinedName(`${stranger} is not defined`);
    return this.atGenerator(value, field);
  }

  /** A field as Q[a]/(f). A tower keeps the name of its top generator if that generates it. */
  absolute(named: NumberField, shared: (field: NumberField) => NumberField): AbsoluteField {
    const isSimple = named.generator.equals(named.wrap(named.algebra.generator));
    const plain = (): NumberField =>
      new NumberField(
        named.polynomial.map(rationalText),
        isSimple ? named.variable : TOWER_GENERATOR,
        this.session.ctx.options,
      );
    const field = named === RATIONALS ? named : shared(named instanceof RelativeField ? plain() : named);
    return { field, move: (c) => field.wrap(named.coerce(c)) };
  }

  /** What the names stand for in a field, as far as they lie in it and are not the name of its generator. */
  meanings(named: NumberField, { field, move }: AbsoluteField): Record<string, string> {
    const own = [...this.names].filter(([, c]) => c.field === named || c.field === named.subfield?.field);
    const texts = own.map((
      [name, c],
    ) => [name, polynomialText(field.algebra.toPolynomial(move(c).value), field.variable, STARRED)]);
    return Object.fromEntries(texts.filter(([name, text]) => name !== text));
  }
}
