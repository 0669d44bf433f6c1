// The fibre products of a quartic and a cubic over Q, or of their coverings.

import type { Context } from "../context.ts";
import { FIBRE_KINDS } from "../covering/fibre_product.ts";
import { FourDescent } from "../covering/four_descent.ts";
import type { RootAlgebra } from "../covering/root_algebra.ts";
import { SecondDescent } from "../covering/second_descent.ts";
import type { BasePoint } from "../curve/curve.ts";
import { InputError } from "../errors.ts";
import { quarticText } from "../format/two_claims.ts";
import { quarticObstructions } from "../quartic/local.ts";
import { FibreSearch } from "../search/fibre_search.ts";
import { cubicSide, fourSide, nineSide, quarticSide, type Side } from "../search/fibre_sides.ts";
import { heightPerLog, RealLocus } from "../search/real_locus.ts";
import { countUpTo, type Exact, exactInteger, Printable } from "./base.ts";
import type { PlaneCubic } from "./cubic.ts";
import { type EllipticCurve, Point } from "./curve.ts";
import type { Numeric } from "./field.ts";
import { quarticTorsorOf, twoDescentOf } from "./two_selmer.ts";

/** Searches go up to the height that takes about e to this power times the work of the first. */
const MAX_LOG_WORK = 25;

/** A search goes so many levels beyond its estimate, since the lattices vary. */
const SPARE_DEPTH = 1;

/** The curves of a side, each as a side of its own. */
function singly<Given extends Side>(side: Given): Given[] {
  return side.curves.map((curve) => ({ ...side, curves: [curve] }));
}

/**
 * A covering of degree 12, 18 or 36 of a curve over Q. It is the fibre product of a quartic or one of its 2-coverings
 * with a cubic or one of its 3-coverings. Two that differ only in the sign of the quartic's y count as one.
 *
 * ```ts
 * const E = new EllipticCurve([0, 0, 0, -13594538000, -610091245450000]);
 * const [quartic, cubic] = [new TwoSelmerGroup(E).basis[0].covering(), new SelmerGroup(E).basis[0].covering()];
 * const coverings = FibreProduct.of(quartic, cubic, 18, E);
 * console.log(coverings.length, coverings.some((D) => D.search(300) !== null)); // 3 true
 * ```
 */
export class FibreProduct extends Printable {
  /** The curve that it covers. */
  readonly curve: EllipticCurve;
  /** 12, 18 or 36. */
  readonly degree: number;
  readonly #above: string;
  readonly #makeSearch: (ctx: Context) => FibreSearch;
  #search?: FibreSearch;
  #found?: BasePoint;

  /** @internal */
  constructor(curve: EllipticCurve, degree: number, above: string, makeSearch: (ctx: Context) => FibreSearch) {
    super();
    this.curve = curve;
    this.degree = degree;
    this.#above = above;
    this.#makeSearch = makeSearch;
  }

  /**
   * The everywhere locally soluble ones of some degree, above y^2 = g(x) and a cubic with the same Jacobian. That the
   * list is complete rests on GRH, unless the options say `unconditional`.
   */
  static of(
    quartic: readonly Numeric[],
    cubic: PlaneCubic,
    degree: Exact = 36,
    jacobian: EllipticCurve = cubic.jacobian(),
  ): FibreProduct[] {
    const n = Number(exactInteger(degree));
    if (!FIBRE_KINDS.some((kind) => kind.degree === n)) {
      throw new InputError(`a fibre product has degree 12, 18 or 36, not ${degree}`);
    }
    if (!jacobian.model.overQ) throw new InputError("fibre products are made only over Q");
    const ctx = jacobian.context();
    const ofQuartic = quarticTorsorOf(quartic, jacobian).torsor;
    const ofCubic = jacobian.descent.torsorOf(cubic.integralOver(jacobian.field), ctx);
    if (quarticObstructions(ofQuartic, ctx).length > 0 || ofCubic.insolublePrimes(ctx).length > 0) return [];

    const four = new FourDescent(twoDescentOf(jacobian).torsion, ofQuartic, ctx);
    const even: Side<RootAlgebra> = n % 4 === 0
      ? fourSide(four, [...four.coverings(true, ctx)])
      : quarticSide(four.algebra);
    const nine = new SecondDescent(jacobian.descent.localConditions, ofCubic, ctx);
    const odd = n % 9 === 0 ? nineSide(nine, nine.solubleCoverings(ctx)) : cubicSide(ofCubic, ctx);
    const locus = new RealLocus(jacobian.model, ctx);
    const above = `y^2 = ${quarticText(quartic.map(String))} and ${cubic}`;
    return singly(even).flatMap((first) =>
      singly(odd).map((second) =>
        new FibreProduct(jacobian, n, above, (ctx) => new FibreSearch(locus, first, second, ctx))
      )
    );
  }

  /** A point of the curve that lifts to it, from a search up to about a canonical height; or null, which proves nothing. */
  search(height: Exact): Point | null {
    const { curve, degree } = this;
    const limit = countUpTo(MAX_LOG_WORK * heightPerLog(degree), "the height", height);
    const ctx = curve.context();
    const stage = `points of height up to ${limit} on a covering of degree ${degree}`;
    const search = this.#search ??= this.#makeSearch(ctx);
    if (this.#found === undefined) {
      this.#found = search.search(
        search.locus.depthFor(degree, limit) + SPARE_DEPTH,
        (fraction) => ctx.stage(stage, fraction),
        ctx,
      );
    }
    return this.#found === undefined ? null : Point.ofBase(curve, this.#found);
  }

  /** Its quartic and its cubic, in words. */
  override toString(): string {
    return `a covering of degree ${this.degree} above ${this.#above}`;
  }
}
