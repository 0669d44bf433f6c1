import { primitive } from "../arith/integer.ts";
import { chunks } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { primesUpTo } from "../arith/small.ts";
import { exponents, FormRing } from "../cubic/form.ts";
import { modelMatrix } from "../cubic/plane_map.ts";
import { isogeniesFrom, type VeluIsogeny } from "../curve/isogeny.ts";
import { mayHaveIsogeny } from "../curve/kernels.ts";
import { InputError } from "../errors.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { inverse, mapMatrix, multiply } from "../linear/matrix.ts";
import { Printable } from "./base.ts";
import { EllipticCurve, Point } from "./curve.ts";
import { type FieldElement, rationalOf } from "./field.ts";

/** The degrees that are sought: the primes p for which X_0(p) has genus 0. */
const SOUGHT_DEGREES: readonly number[] = [2, 3, 5, 7, 13];

/** By Mazur's theorem, no isogeny over Q has a larger prime degree. */
const LARGEST_DEGREE_OVER_Q = 163;

/**
 * An isogeny of degree 2, 3, 5, 7 or 13, over the field of its curves.
 *
 * ```ts
 * const E = new EllipticCurve([0, 0, 0, -25, 0]);
 * const [phi] = Isogeny.from(E);
 * const P = E.point(-4, 6);
 * console.log(phi.degree, phi.dual().map(phi.map(P)).equals(P.times(2))); // 2 true
 * ```
 */
export class Isogeny extends Printable {
  /** The curve that it starts from. */
  readonly domain: EllipticCurve;
  /** The curve that it leads to. */
  readonly codomain: EllipticCurve;
  readonly #velu: VeluIsogeny;

  /** @internal */
  constructor(velu: VeluIsogeny, domain: EllipticCurve, codomain?: EllipticCurve) {
    super();
    this.#velu = velu;
    this.domain = domain;
    this.codomain = codomain ?? domain.withModel(velu.codomain);
  }

  /** All the isogenies of those degrees from a curve. Over Q each leads to a minimal model. */
  static from(curve: EllipticCurve): Isogeny[] {
    return isogeniesFrom(curve.model, SOUGHT_DEGREES, curve.context()).map((velu) => new Isogeny(velu, curve));
  }

  /** The other prime degrees up to 163 that the reductions of a curve do not rule out. Over Q there can be no more. */
  static degreesLeft(curve: EllipticCurve): number[] {
    const others = primesUpTo(LARGEST_DEGREE_OVER_Q).filter((p) => !SOUGHT_DEGREES.includes(p));
    return others.filter((p) => mayHaveIsogeny(curve.model, p, curve.context()));
  }

  /** The degree. */
  get degree(): number {
    return this.#velu.degree;
  }

  /** The image of a point, over Q or a field. */
  map(point: Point): Point {
    if (!point.curve.sharesPointsWith(this.domain)) {
      throw new InputError("the point is not on the domain of the isogeny");
    }
    return new Point(this.codomain, point.field, this.#velu.map(point.short, this.domain.overfield(point.field)));
  }

  /** The isogeny back. The two compose to multiplication by the degree. */
  dual(): Isogeny {
    return new Isogeny(this.#velu.dual(this.domain.context()), this.codomain, this.domain);
  }

  /** Three forms in x, y, z that give the map between the two models. They all vanish only on the kernel. */
  fieldForms(): FieldElement[][] {
    const { domain, codomain } = this;
    const { field } = domain.model.base;
    const [f, g, h] = this.#velu.polynomials;
    const degree = f.length - 1;
    const formOf = (polynomial: Polynomial<Element>, powerOfY: number): Element[] =>
      exponents(degree).map(([i, j]) => j === powerOfY ? polynomial[i] ?? field.zero : field.zero);
    const toShort = inverse(field, modelMatrix(domain.model, false))!;
    const onShort = [formOf(f, 0), formOf(g, 1), formOf(h, 0)].map((form) =>
      new FormRing(field).substitute(form, toShort)
    );
    const integral = commonDenominator(multiply(field, modelMatrix(codomain.model, false), onShort).flat()).num;
    const coefficients = chunks(primitive(integral.flat()), field.degree).map((c) => domain.field.fromBase(element(c)));
    return chunks(coefficients, onShort[0].length);
  }

  /** The same forms over Q, where they have coprime integer coefficients. */
  forms(): bigint[][] {
    return mapMatrix(this.fieldForms(), (c) => rationalOf(c).num);
  }

  /** Its degree and its two curves. */
  override toString(): string {
    return `an isogeny of degree ${this.degree} from ${this.domain} to ${this.codomain}`;
  }
}
