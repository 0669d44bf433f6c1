import { InputError } from "../errors.ts";
import type { Context, Options } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { factorRational, isSquarefreeOverQ, QX } from "../arith/factor_rational.ts";
import { abs } from "../arith/integer.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { primitiveMultiple, type Rational, rationalText } from "../arith/rational.ts";
import { divide, power, ZZ } from "../arith/ring.ts";
import { identity } from "../linear/matrix.ts";
import { Algebra, type Element, element } from "../field/algebra.ts";
import { BaseField } from "../field/base_field.ts";
import { kthRoots } from "../field/factor.ts";
import { type NumberField as IntegralField, numberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { polynomialText, readPolynomial } from "../format/notation.ts";
import { type Exact, exactInteger, exactPrime, exactRational, Printable, Runtime } from "./base.ts";

/** An element of a field, or a rational number that stands for one. */
export type Numeric = FieldElement | Exact;

/** A field on its integral basis, with the isomorphisms between that and the powers of the user's generator. */
export interface Maximal {
  readonly field: IntegralField;
  to(a: Element): Element;
  from(a: Element): Element;
}

/**
 * Q[t]/(f): a number field, or an etale algebra if f is reducible. The polynomial is listed from the constant term up.
 *
 * ```ts
 * const K = new NumberField([-2, 0, 0, 1], "a");
 * console.log(K); // Q[a]/(a^3 - 2)
 * console.log(K.discriminant()); // -108n
 * ```
 */
export class NumberField extends Printable {
  /** The field of rationals. */
  static readonly Q: NumberField = new NumberField([0, 1], "");
  /** @internal */
  readonly polynomial: Polynomial<Rational>;
  /** @internal */
  readonly algebra: Algebra;
  readonly #runtime: Runtime;
  #components?: Algebra[];
  #maximal?: Maximal;
  #base?: BaseField;
  /**
   * A field that it was made to contain, with the inclusion.
   * @internal
   */
  subfield?: { readonly field: NumberField; include(a: Element): Element };

  /** The quotient by a squarefree polynomial, whose variable has the given name. */
  constructor(polynomial: readonly Exact[], readonly variable: string = "a", options: Options = {}) {
    super();
    this.polynomial = QX.trim(polynomial.map(exactRational));
    if (this.polynomial.length < 2) throw new InputError("the polynomial of a field must not be constant");
    if (!isSquarefreeOverQ(this.polynomial)) {
      throw new InputError("the polynomial has a repeated factor, so the quotient is not a product of fields");
    }
    this.algebra = Algebra.ofPolynomial(this.polynomial);
    this.#runtime = Runtime.of(options);
  }

  /** The one field among some fields and elements that contains the others; Q if there is none. */
  static common(items: readonly (NumberField | Numeric)[]): NumberField {
    const fields = items.map((item) => item instanceof FieldElement ? item.field : item);
    const proper = fields.filter((field): field is NumberField =>
      field instanceof NumberField && field !== NumberField.Q
    );
    const largest = proper.filter((field) => !proper.some((other) => other.subfield?.field === field));
    const [first = NumberField.Q, second] = new Set(largest);
    if (second) throw new InputError(`these belong to different fields, ${first} and ${second}`);
    return first;
  }

  /** The dimension over Q. */
  get degree(): number {
    return this.algebra.degree;
  }

  /** The class of the variable. */
  get generator(): FieldElement {
    return this.wrap(this.algebra.generator);
  }

  /** A number as an element of this field; or the element with given coefficients on the powers of the generator. */
  element(value: Numeric | readonly Exact[]): FieldElement {
    if (typeof value !== "object" || value instanceof FieldElement) return this.wrap(this.coerce(value));
    return this.wrap(this.algebra.evaluate(value.map(exactRational)));
  }

  /** The discriminant of the ring of integers. */
  discriminant(): bigint {
    return this.maximal().field.discriminant;
  }

  /** An LLL-reduced basis of the ring of integers. */
  integralBasis(): FieldElement[] {
    const { from } = this.maximal();
    return identity(ZZ, this.degree).map((e) => this.wrap(from(element(e))));
  }

  /** The prime ideals above p, by increasing norm. */
  primesAbove(p: Exact): Prime[] {
    return this.maximal().field.primesAbove(exactPrime(p), this.context()).map((ideal) => new Prime(this, ideal));
  }

  /** Its text, such as Q[a]/(a^3 - 2). */
  override toString(): string {
    return this === NumberField.Q ? "Q" : `Q[${this.variable}]/(${polynomialText(this.polynomial, this.variable)})`;
  }

  /** @internal */
  context(): Context {
    return this.#runtime.context();
  }

  /**
   * The text of an element.
   * @internal
   */
  text(value: Element): string {
    return polynomialText(this.algebra.toPolynomial(value), this.variable);
  }

  /**
   * The element that a report writes as a text.
   * @internal
   */
  read(text: string): FieldElement {
    return this.wrap(this.algebra.evaluate(readPolynomial(text)));
  }

  /**
   * Records that it contains a field, whose generator is a given element.
   * @internal
   */
  containing(field: NumberField, generator: Element): this {
    if (field !== NumberField.Q) this.subfield = { field, include: field.algebra.mapTo(this.algebra, generator) };
    return this;
  }

  /**
   * It as the base field of a curve.
   * @internal
   */
  get base(): BaseField {
    if (this.degree === 1) return BaseField.Q;
    if (this.#base) return this.#base;
    BaseField.require(this.polynomial, this.context());
    const { field, to } = this.maximal();
    this.#base = new BaseField(
      { field, root: to(this.algebra.generator) },
      this.polynomial,
      this.variable,
      this.context(),
    );
    return this.#base;
  }

  /**
   * A number of it, on the integral basis.
   * @internal
   */
  toBase(value: Numeric): Element {
    return this === NumberField.Q ? this.coerce(value) : this.maximal().to(this.coerce(value));
  }

  /** @internal */
  fromBase(value: Element): FieldElement {
    return this.wrap(this === NumberField.Q ? value : this.maximal().from(value));
  }

  /** @internal */
  wrap(value: Element): FieldElement {
    return new FieldElement(this, value);
  }

  /** @internal */
  coerce(value: Numeric): Element {
    if (!(value instanceof FieldElement)) return this.algebra.fromRational(exactRational(value));
    if (value.field === this) return value.value;
    if (value.field === this.subfield?.field) return this.subfield.include(value.value);
    const { rational } = value;
    if (!rational) throw new InputError(`an element of ${value.field} is not in ${this}`);
    return this.algebra.fromRational(rational);
  }

  /**
   * The fields whose product this is.
   * @internal
   */
  components(): Algebra[] {
    return this.#components ??= factorRational(this.polynomial, this.context()).map(([g]) => Algebra.ofPolynomial(g));
  }

  /** @internal */
  requireField(): void {
    if (this.components().length > 1) {
      throw new InputError(`this needs a field, but the polynomial of ${this} is reducible`);
    }
  }

  /** @internal */
  maximal(): Maximal {
    if (this.#maximal) return this.#maximal;
    this.requireField();
    const found = numberField(primitiveMultiple(this.polynomial), undefined, this.context());
    const { field, root } = this.degree === 1 ? { ...found, field: BaseField.Q.field } : found;
    const from = new Algebra(field.order, root).mapTo(this.algebra, this.algebra.generator);
    this.#maximal = { field, to: this.algebra.mapTo(field, root), from };
    return this.#maximal;
  }
}

/**
 * An element of a number field, of an etale algebra or of Q.
 *
 * ```ts
 * const a = new NumberField([-2, 0, 0, 1]).generator;
 * console.log(a.add(1).inv()); // (a^2 - a + 1)/3
 * console.log(a.add(1).norm()); // 3
 * ```
 */
export class FieldElement extends Printable {
  /** The field that it lies in. */
  readonly field: NumberField;
  /** @internal */
  readonly value: Element;

  /** @internal */
  constructor(field: NumberField, value: Element) {
    super();
    this.field = field;
    this.value = value;
  }

  /** @internal */
  static ofRational({ num, den }: Rational): FieldElement {
    return NumberField.Q.wrap({ num: [num], den });
  }

  /** @internal */
  get rational(): Rational | undefined {
    if (this.field === NumberField.Q) return { num: this.value.num[0], den: this.value.den };
    return this.field.algebra.toRational(this.value);
  }

  #combine(other: Numeric, operation: (K: Algebra, a: Element, b: Element) => Element): FieldElement {
    const field = NumberField.common([this, other]);
    return field.wrap(operation(field.algebra, field.coerce(this), field.coerce(other)));
  }

  /** The sum. */
  add(other: Numeric): FieldElement {
    return this.#combine(other, (K, a, b) => K.add(a, b));
  }

  /** The difference. */
  sub(other: Numeric): FieldElement {
    return this.#combine(other, (K, a, b) => K.sub(a, b));
  }

  /** The product. */
  mul(other: Numeric): FieldElement {
    return this.#combine(other, (K, a, b) => K.mul(a, b));
  }

  /** The quotient. */
  div(other: Numeric): FieldElement {
    return this.#combine(other, divide);
  }

  /** The negative. */
  neg(): FieldElement {
    return this.field.wrap(this.field.algebra.neg(this.value));
  }

  /** The inverse. */
  inv(): FieldElement {
    return this.field.wrap(this.field.algebra.inv(this.value));
  }

  /** The power, for an exponent of either sign. */
  pow(exponent: Exact): FieldElement {
    const k = exactInteger(exponent);
    return this.field.wrap(power(this.field.algebra, (k < 0n ? this.inv() : this).value, abs(k)));
  }

  /** Whether it is zero. */
  isZero(): boolean {
    return this.field.algebra.isZero(this.value);
  }

  /** Whether the two are equal. */
  equals(other: Numeric): boolean {
    return this.sub(other).isZero();
  }

  /** The norm to Q. */
  norm(): FieldElement {
    return FieldElement.ofRational(this.field.algebra.norm(this.value));
  }

  /** The trace to Q. */
  trace(): FieldElement {
    return FieldElement.ofRational(this.field.algebra.trace(this.value));
  }

  /** The characteristic polynomial over Q, from the constant term up. */
  charpoly(): FieldElement[] {
    return this.field.algebra.charpoly(this.value).map(FieldElement.ofRational);
  }

  /** The coefficients on the powers of the generator, without trailing zeros. */
  coefficients(): FieldElement[] {
    return this.field.algebra.toPolynomial(this.value).map(FieldElement.ofRational);
  }

  /** The numerator and the positive denominator of a rational number. */
  toFraction(): [bigint, bigint] {
    const { rational } = this;
    if (!rational) throw new InputError(`${this} is not a rational number`);
    return [rational.num, rational.den];
  }

  /** Whether it is a cube. */
  isCube(): boolean {
    return this.#isPower(3);
  }

  /** Whether it is a square. */
  isSquare(): boolean {
    return this.#isPower(2);
  }

  #isPower(k: number): boolean {
    const { field } = this;
    return field.components().every((component) => {
      const projected = field.algebra.mapTo(component, component.generator)(this.value);
      return kthRoots(component, projected, k, field.context()).length > 0;
    });
  }

  /** A cube root of an element of a field, if it has one. */
  cubeRoot(): FieldElement | undefined {
    const { field } = this;
    field.requireField();
    const [root] = kthRoots(field.algebra, this.value, 3, field.context());
    return root && field.wrap(root);
  }

  /** The prime ideals that divide a non-zero element, with their exponents. */
  factor(): [Prime, number][] {
    const { field, to } = this.field.maximal();
    const { num, den } = to(this.value);
    const below = primeDivisors(field.order.norm(num) * den, this.field.context());
    const pairs = below.flatMap((p) => this.field.primesAbove(p)).map((P): [Prime, number] => [P, P.valuation(this)]);
    return pairs.filter(([, exponent]) => exponent !== 0);
  }

  /** Its text, as a polynomial in the generator. */
  override toString(): string {
    const { field } = this;
    if (field === NumberField.Q) return rationalText(this.rational!);
    return field.text(this.value);
  }
}

/**
 * A prime ideal of a number field.
 *
 * ```ts
 * const [P] = new NumberField([1, 0, 1], "i").primesAbove(5);
 * console.log(P.norm, P.valuation(25)); // 5n 2
 * ```
 */
export class Prime extends Printable {
  /** The field that it belongs to. */
  readonly field: NumberField;
  /** @internal */
  readonly ideal: PrimeIdeal;

  /** @internal */
  constructor(field: NumberField, ideal: PrimeIdeal) {
    super();
    this.field = field;
    this.ideal = ideal;
  }

  /**
   * The prime of a field that a value stands for: a prime ideal, or a prime number with one ideal above it.
   * @internal
   */
  static of(value: Prime | Exact, field: NumberField): Prime {
    if (value instanceof Prime) {
      if (value.field !== field) throw new InputError(`this prime belongs to ${value.field}, not to ${field}`);
      return value;
    }
    const primes = field.primesAbove(value);
    if (primes.length === 1) return primes[0];
    throw new InputError(`there are ${primes.length} primes above ${value} in ${field}: choose one from primes_above`);
  }

  /** The prime number under it. */
  get p(): bigint {
    return this.ideal.p;
  }

  /** The absolute norm. */
  get norm(): bigint {
    return this.ideal.norm;
  }

  /** An element that generates it together with p. */
  get generator(): FieldElement {
    return this.field.wrap(this.field.maximal().from(element(this.ideal.generator)));
  }

  /** The valuation of an element; Infinity for zero. */
  valuation(a: Numeric): number {
    const { num, den } = this.field.maximal().to(this.field.coerce(a));
    return this.ideal.valuation(num, den);
  }

  /** Its text: p, with the second generator. */
  override toString(): string {
    return this.field === NumberField.Q ? `${this.p}` : `(${this.p}, ${this.generator})`;
  }
}

/** The rational number that an element or an exact value must be. */
export function rationalOf(value: Numeric): Rational {
  const { num, den } = NumberField.Q.coerce(value);
  return { num: num[0], den };
}
