import { type Covering, SecondDescent } from "../covering/second_descent.ts";
import { normalisePoint } from "../cubic/equation.ts";
import { InputError } from "../errors.ts";
import { element } from "../field/algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { CoveringSearch } from "../search/covering_search.ts";
import { countUpTo, type Exact, Printable } from "./base.ts";
import type { PlaneCubic } from "./cubic.ts";
import type { EllipticCurve } from "./curve.ts";
import { type FieldElement, type NumberField, rationalOf } from "./field.ts";

/** Searches go up to this height. The last of them would take years. */
const MAX_HEIGHT = 2000;

/**
 * An everywhere locally soluble 3-covering of a plane cubic, which is a 9-covering of its Jacobian.
 *
 * ```ts
 * const [a] = new SelmerGroup(new EllipticCurve([0, 7823])).basis;
 * const coverings = NineCovering.of(a.covering());
 * console.log(coverings.length, coverings.some((D) => D.search(150) !== null)); // 3 true
 * ```
 */
export class NineCovering extends Printable {
  /** The cubic that it covers. */
  readonly cubic: PlaneCubic;
  readonly #field: NumberField;
  readonly #descent: SecondDescent;
  readonly #covering: Covering;
  #search?: CoveringSearch;
  #found?: Vector;

  /** @internal */
  constructor(cubic: PlaneCubic, field: NumberField, descent: SecondDescent, covering: Covering) {
    super();
    this.cubic = cubic;
    this.#field = field;
    this.#descent = descent;
    this.#covering = covering;
  }

  /**
   * Those of a cubic, one from each isomorphism class. There are some just when it is in the kernel of the pairing.
   * That the list is complete rests on GRH, unless the options say `unconditional`. They are over the field of
   * `jacobian`.
   */
  static of(cubic: PlaneCubic, jacobian: EllipticCurve = cubic.jacobian()): NineCovering[] {
    const { runtime } = cubic;
    const { descent, field } = jacobian;
    const torsor = descent.torsorOf(cubic.integralOver(field), runtime.context());
    return runtime.remember(torsor, "coverings", () => {
      const ctx = runtime.context();
      if (torsor.insolublePrimes(ctx).length > 0) return [];
      const second = new SecondDescent(descent.localConditions, torsor, ctx);
      return second.solubleCoverings(ctx).map((covering) => new NineCovering(cubic, field, second, covering));
    }).slice();
  }

  /**
   * A rational point of the cubic that lifts to it, from a search up to about a canonical height on the Jacobian; or
   * null, which proves nothing.
   */
  search(height: Exact): bigint[] | null {
    if (!this.#descent.torsor.base.isQ) throw new InputError("over a number field, fieldSearch() gives the point");
    return this.fieldSearch(height)?.map((c) => rationalOf(c).num) ?? null;
  }

  /** The same over any field. */
  fieldSearch(height: Exact): FieldElement[] | null {
    const limit = countUpTo(MAX_HEIGHT, "the height", height);
    const ctx = this.cubic.runtime.context();
    const report = (fraction: number): void => ctx.stage(`points of height up to ${limit} on a 9-covering`, fraction);
    this.#search ??= new CoveringSearch(this.#descent, this.#covering, ctx);
    this.#found ??= this.#search.search(limit, report, ctx);
    if (!this.#found) return null;
    const entries = this.#descent.torsor.base.entriesOf(normalisePoint(this.#found));
    return entries.map((c) => this.#field.fromBase(element(c)));
  }

  /** Its cubic, in words. */
  override toString(): string {
    return `a 3-covering of ${this.cubic}`;
  }
}
