// The 4-coverings of a curve, through its quartics.

import type { Context } from "../context.ts";
import { FourDescent } from "../covering/four_descent.ts";
import type { BasePoint } from "../curve/curve.ts";
import { element } from "../field/algebra.ts";
import { quarticText } from "../format/two_claims.ts";
import { quarticObstructions } from "../quartic/local.ts";
import { FourSearch, fourWorkFor } from "../search/four_search.ts";
import { countUpTo, type Exact, Printable } from "./base.ts";
import type { EllipticCurve } from "./curve.ts";
import type { FieldElement, Numeric } from "./field.ts";
import { quarticTorsorOf, twoDescentOf } from "./two_selmer.ts";

/** Searches go up to this height, over the degree of the field. The last of them would take years. */
const MAX_HEIGHT = 360;

/**
 * An everywhere locally soluble 2-covering of a quartic y^2 = g(x, z), which is a 4-covering of its Jacobian.
 *
 * ```ts
 * const E = new EllipticCurve([0, 7823]);
 * const [D] = FourCovering.of(new TwoSelmerGroup(E).basis[0].covering(), E);
 * console.log(D.search(100)?.length); // 3
 * ```
 */
export class FourCovering extends Printable {
  /** The coefficients of g, from that of x^4 down. */
  readonly quartic: readonly FieldElement[];
  /** The Jacobian of the quartic. */
  readonly curve: EllipticCurve;
  readonly #makeSearch: (ctx: Context) => FourSearch;
  #search?: FourSearch;
  #image?: BasePoint;

  /** @internal */
  constructor(quartic: readonly FieldElement[], curve: EllipticCurve, makeSearch: (ctx: Context) => FourSearch) {
    super();
    this.quartic = quartic;
    this.curve = curve;
    this.#makeSearch = makeSearch;
  }

  /**
   * Those of a quartic, over the field of a model of its Jacobian. Two that differ only in the sign of y count as one.
   * There are some just when the quartic is in the kernel of Cassels' pairing. That the list is complete rests on GRH,
   * unless the options say `unconditional`.
   */
  static of(quartic: readonly Numeric[], jacobian: EllipticCurve): FourCovering[] {
    const ctx = jacobian.context();
    const { torsor } = quarticTorsorOf(quartic, jacobian);
    if (quarticObstructions(torsor, ctx).length > 0) return [];
    const descent = new FourDescent(twoDescentOf(jacobian).torsion, torsor, ctx);
    const coefficients = quartic.map((c) => jacobian.field.element(c));
    return descent.coverings(true, ctx).toArray().map((covering) =>
      new FourCovering(coefficients, jacobian, (ctx) => new FourSearch(descent, covering, ctx))
    );
  }

  /**
   * A point (x, y, z) of the quartic, from a search on the covering up to about a canonical height on the Jacobian; or
   * null, which proves nothing.
   */
  search(height: Exact): FieldElement[] | null {
    const { field, model: { base: { degree } } } = this.curve;
    const limit = countUpTo(MAX_HEIGHT / degree, "the height", height);
    const ctx = this.curve.context();
    const report = (fraction: number): void => ctx.stage(`points of height up to ${limit} on a 4-covering`, fraction);
    this.#search ??= this.#makeSearch(ctx);
    if (this.#image === undefined) this.#image = this.#search.deepen(fourWorkFor(limit, degree), report, ctx);
    if (this.#image === undefined) return null;
    const { torsor, den } = quarticTorsorOf(this.quartic, this.curve);
    // The point -3P has the same class modulo 4 as P, and serves if that comes only from infinity.
    const images = [1, -3].values().map((k) => torsor.curve.combine([k], [this.#image!], ctx));
    const affine = images.flatMap((P) => torsor.preimages(P, ctx)).find(([, z]) => z.some((c) => c !== 0n));
    const [x, z, y] = affine ?? torsor.preimages(this.#image, ctx)[0];
    return [element(x), element(y, den), element(z)].map((c) => field.fromBase(c));
  }

  /** Its quartic, in words. */
  override toString(): string {
    return `a 2-covering of y^2 = ${quarticText(this.quartic.map(String))}`;
  }
}
