import { InputError } from "../errors.ts";
import type { Options } from "../context.ts";
import { isVisiblySquarefree } from "../arith/factor_rational.ts";
import { chunks } from "../arith/list.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import { primitiveMultiple, type Rational, rationalText } from "../arith/rational.ts";
import { powers, times, ZZ } from "../arith/ring.ts";
import { combineIntegers, integerInverse, type Vector } from "../linear/integer_matrix.ts";
import { identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import { Algebra, commonDenominator, type Element, element } from "../field/algebra.ts";
import { binaryFormTable } from "../field/order.ts";
import { type Monomial, sumText } from "../format/notation.ts";
import { type FieldElement, NumberField, type Numeric } from "./field.ts";

/** K[t]/(f) over Q: the polynomial of a generator t + k a, and t and the generator a of K in its powers. */
function absolute(K: NumberField, f: Polynomial<Element>): Record<"polynomial" | "t" | "a", Polynomial<Rational>> {
  const { order, generator } = K.algebra;
  const integral = commonDenominator(f).num;
  const extended = order.extend(binaryFormTable<Vector>(order, integral));
  const at = (position: number, { num, den }: Element): Element =>
    element(integral.slice(1).flatMap((_, i) => i === position ? num : order.zero), den);
  // The second element of the basis is t times the leading coefficient.
  const t = at(1, K.algebra.inv(element(integral.at(-1)!)));
  const a = at(0, generator);
  const ring = new Algebra(extended, t);
  for (let k = 0;; k++) {
    const algebra = new Algebra(extended, ring.add(t, times(ring, k, a)));
    const polynomial = algebra.charpoly(algebra.generator);
    if (!isVisiblySquarefree(primitiveMultiple(polynomial))) continue;
    return { polynomial, t: algebra.toPolynomial(t), a: algebra.toPolynomial(a) };
  }
}

/**
 * K[t]/(f), for a number field K and a squarefree polynomial over it, from the constant term up. Its degree, its norms
 * and its primes are those over Q.
 *
 * ```ts
 * const K = new NumberField([-2, 0, 1], "a");
 * const M = new RelativeField(K, [K.generator.neg(), 0, 1], "t");
 * console.log(M, M.generator.pow(3).add(K.generator)); // Q[a]/(a^2 - 2)[t]/(t^2 - a) a t + a
 * ```
 */
export class RelativeField extends NumberField {
  readonly #over: NumberField;
  readonly #relative: readonly FieldElement[];
  readonly #t: Element;
  /** Takes coordinates to those on the products of the powers of t with the basis of K. */
  #toRelative?: { num: Matrix<bigint>; den: bigint };

  /** The quotient by a polynomial of degree at least 2, whose variable has the given name. */
  constructor(over: NumberField, polynomial: readonly Numeric[], variable: string = "t", options: Options = {}) {
    over.requireField();
    const ring = new EuclideanRing(over.algebra);
    const f = ring.trim(polynomial.map((c) => over.coerce(c)));
    if (f.length < 3) throw new InputError("the polynomial of an extension must have degree 2 or more");
    if (!ring.isSquarefree(f)) {
      throw new InputError("the polynomial has a repeated factor, so the quotient is not a product of fields");
    }
    const found = absolute(over, f);
    super(found.polynomial.map(rationalText), variable, options);
    this.containing(over, this.algebra.evaluate(found.a));
    this.#over = over;
    this.#relative = f.map((c) => over.wrap(c));
    this.#t = this.algebra.evaluate(found.t);
  }

  /** The class of the variable. */
  override get generator(): FieldElement {
    return this.wrap(this.#t);
  }

  #textOf(coefficients: readonly FieldElement[]): string {
    return sumText(coefficients.map((c, k): [string, Monomial] => [`${c}`, [[this.variable, k]]]).reverse());
  }

  /** @internal */
  override text({ num, den }: Element): string {
    const K = this.#over;
    if (!this.#toRelative) {
      const scalars = identity(ZZ, K.degree).map((c) => this.coerce(K.wrap(element(c))));
      const basis = powers(this.algebra, this.#t, this.#relative.length - 1);
      const products = commonDenominator(basis.flatMap((b) => scalars.map((c) => this.algebra.mul(b, c))));
      const inverse = integerInverse(products.num);
      this.#toRelative = { num: mapMatrix(inverse.num, (c) => c * products.den), den: inverse.den };
    }
    const coordinates = chunks(combineIntegers(num, this.#toRelative.num), K.degree);
    return this.#textOf(coordinates.map((c) => K.wrap(element(c, den * this.#toRelative!.den))));
  }

  /** Its text, such as Q[a]/(a^2 - 2)[t]/(t^2 - a). */
  override toString(): string {
    return `${this.#over}[${this.variable}]/(${this.#textOf(this.#relative)})`;
  }
}
