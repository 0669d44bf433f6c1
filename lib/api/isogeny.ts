import { InputError } from "../errors.ts";
import { isogeniesFrom, type VeluIsogeny } from "../curve/isogeny.ts";
import { modelToShort, planeMap, RATIONAL_FORMS, shortToModel } from "../cubic/plane_map.ts";
import { Printable } from "./base.ts";
import { EllipticCurve, Point } from "./curve.ts";

/**
 * A rational isogeny of degree 2 or 3.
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
    this.codomain = codomain ?? new EllipticCurve(velu.codomain.ainvs, domain.runtime);
  }

  /** All the rational isogenies of degree 2 or 3 from a curve. Each leads to a minimal model. */
  static from(curve: EllipticCurve): Isogeny[] {
    return isogeniesFrom(curve.curve, curve.context()).map((velu) => new Isogeny(velu, curve));
  }

  /** The degree. */
  get degree(): number {
    return this.#velu.degree;
  }

  /** The image of a point, over Q or a field. */
  map(point: Point): Point {
    if (!point.curve.isIsomorphicTo(this.domain)) throw new InputError("the point is not on the domain of the isogeny");
    return new Point(this.codomain, point.field, this.#velu.map(point.field.algebra, point.short));
  }

  /** The isogeny back. The two compose to multiplication by the degree. */
  dual(): Isogeny {
    return new Isogeny(this.#velu.dual(this.domain.context()), this.codomain, this.domain);
  }

  /** Three forms in x, y, z that give the map between the two models. They all vanish only on the kernel. */
  forms(): bigint[][] {
    const image = this.#velu.projective(RATIONAL_FORMS, (c) => [c], modelToShort(this.domain.curve, false));
    return planeMap(shortToModel(this.codomain.curve, image, false)).map((form) => [...form]);
  }

  /** Its degree and its two curves. */
  override toString(): string {
    return `an isogeny of degree ${this.degree} from ${this.domain} to ${this.codomain}`;
  }
}
