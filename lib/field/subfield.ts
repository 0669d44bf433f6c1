// A subfield of a base field, as a base field of its own.

import { factorRational } from "../arith/factor_rational.ts";
import { chunks, minimumBy, tabulate } from "../arith/list.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { clearDenominators, primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { powers, sum, sumOfTerms, times, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { identity, rank, solve } from "../linear/matrix.ts";
import { type Element, element, scaleElement } from "./algebra.ts";
import { BaseField } from "./base_field.ts";
import { numberField } from "./number_field.ts";

function coordinatesOf({ num, den }: Element): Rational[] {
  return num.map((c) => rational(c, den));
}

/** A proper subfield F of a base field K, other than Q. */
export class Subfield {
  readonly base: BaseField;
  /** The images in K of its integral basis. */
  readonly #images: readonly Element[];

  /** The field of an integer of K with a given minimal polynomial. */
  private constructor(readonly whole: BaseField, generator: Element, polynomial: Polynomial<Rational>, ctx: Context) {
    this.base = new BaseField(numberField(primitiveMultiple(polynomial), whole.ramified, ctx), polynomial, "t", ctx);
    const ring = new PolynomialRing<Element>(whole.field);
    const imageOf = (b: Vector): Element =>
      ring.evaluate(this.base.named.toPolynomial(element(b)).map((c) => whole.field.fromRational(c)), generator);
    this.#images = identity(ZZ, this.base.degree).map(imageOf);
  }

  /** The field that two integers generate, unless that is Q or all of K. */
  static generatedBy(whole: BaseField, [a, b]: readonly Element[], ctx: Context): Subfield | undefined {
    const { field, degree } = whole;
    // Two embeddings that differ on the field agree on a + k b for at most one k.
    const candidates = tabulate(degree * (degree - 1) / 2 + 1, (k) => field.add(a, times(field, k, b)));
    const degreeOf = (x: Element): number => rank(QQ, powers(field, x, degree).map(coordinatesOf));
    const generator = minimumBy(candidates, (x) => -degreeOf(x));
    if ([1, degree].includes(degreeOf(generator))) return undefined;
    const [[polynomial]] = factorRational(field.charpoly(generator), ctx);
    return new Subfield(whole, generator, polynomial, ctx);
  }

  /** An element of F, as one of K. */
  embed(c: Element): Element {
    const { field } = this.whole;
    return sum(field, coordinatesOf(c).map((weight, i) => scaleElement(this.#images[i], weight)));
  }

  /** The coefficients in F of an element of K on some others, in whose span it must lie. */
  #coefficients(x: Element, basis: readonly Element[]): Element[] {
    const { field } = this.whole;
    const rows = basis.flatMap((b) => this.#images.map((image) => coordinatesOf(field.mul(b, image))));
    const solution = solve(QQ, rows, coordinatesOf(x));
    check(solution, "the element lies in the span over the subfield");
    return chunks(solution, this.base.degree).map(clearDenominators).map(({ num, den }) => element(num, den));
  }

  /** An element of K that lies in F, as one of F. */
  preimage(x: Element): Element {
    return this.#coefficients(x, [this.whole.field.one])[0];
  }

  /** If K is quadratic over F: a d for which it is F(sqrt d). */
  radicand(): Element | undefined {
    const { field, degree } = this.whole;
    if (degree !== 2 * this.base.degree) return undefined;
    const { generator, one } = field;
    const [t, s] = this.#coefficients(field.mul(generator, generator), [one, generator]);
    return sumOfTerms<Element>(this.base.field)([1, s, s], [4, t]);
  }
}
