// The search on the 36-coverings of the classes that the 2-descent and the 3-descent leave open, round after round.
import { cached } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { FibreSearch } from "../search/fibre_search.ts";
import { HEIGHT_PER_LOG, RealLocus } from "../search/real_locus.ts";
import { openClassesOf } from "./open_classes.ts";
import type { Relative } from "./relative.ts";
import { GROWTH } from "./rounds.ts";

/** A round adds this to the height. */
export const FIBRE_HEIGHT_STEP = HEIGHT_PER_LOG * Math.log(GROWTH);

/** Making and first searching the 36-coverings above one 9-covering costs about this many rounds on that one. */
export const SET_UP_ROUNDS = 6;

/** At most this many classes of the 2-Selmer group are taken. */
const MOST_CLASSES = 8;

/** The search on one curve over Q. */
export class FibreProductSearch {
  reached?: number;
  readonly #searches = new Map<string, FibreSearch | undefined>();
  #locus?: RealLocus;

  constructor(readonly relative: Relative) {}

  /** The open classes of the 2-Selmer group. */
  #quarticClasses(ctx: Context): Coordinates[] {
    const { relative } = this;
    const two = relative.twoDescent(ctx);
    relative.learnPoints(two.points(ctx), ctx);
    return openClassesOf(two.points(ctx), two.matrix(false, ctx).kernel, ctx).take(MOST_CLASSES).toArray();
  }

  /** How many rounds on the 9-coverings cost as much as its first. Each 4-covering multiplies the work. */
  lag(ctx: Context): number {
    const { dimension } = this.relative.twoDescent(ctx).selmer(ctx);
    const count = Math.max(1, this.#quarticClasses(ctx).length) * 2 ** (dimension - 1);
    return SET_UP_ROUNDS + Math.round(Math.log(count) / Math.log(GROWTH));
  }

  /** The searches on the pairs of open classes that have coverings. */
  #searchesFor(cubicClasses: readonly Coordinates[], ctx: Context): FibreSearch[] {
    const locus = this.#locus ??= new RealLocus(this.relative.curve, ctx);
    const make = (ofQuartic: Coordinates, ofCubic: Coordinates): FibreSearch | undefined => {
      const four = this.relative.fourCoverings(ofQuartic, ctx);
      const nine = this.relative.nineCoverings(ofCubic, ctx);
      return four?.coverings.length && nine?.coverings.length ? new FibreSearch(locus, four, nine, ctx) : undefined;
    };
    return this.#quarticClasses(ctx).flatMap((ofQuartic) =>
      cubicClasses.flatMap((ofCubic) =>
        cached(this.#searches, `${ofQuartic} ${ofCubic}`, () => make(ofQuartic, ofCubic)) ?? []
      )
    );
  }

  /**
   * Searches with the effort of its own round, above some classes of the 3-Selmer group. Tells whether it found a new
   * point, or undefined if there is nothing to search.
   */
  search(round: number, cubicClasses: readonly Coordinates[], ctx: Context): boolean | undefined {
    const { relative } = this;
    const searches = this.#searchesFor(cubicClasses, ctx);
    if (searches.length === 0) return undefined;
    const depth = 1 + Math.floor(round * Math.log2(GROWTH));
    const height = this.#locus!.heightAt(depth);
    const stage = `points of height up to ${Math.round(height)} on the 36-coverings`;
    for (const [i, search] of searches.entries()) {
      const point = search.search(depth, (fraction) => ctx.stage(stage, (i + fraction) / searches.length), ctx);
      if (point === undefined) continue;
      const before = relative.findings.lowerBound;
      relative.reportPoints([point], "a search on a 36-covering", ctx);
      if (relative.findings.lowerBound > before) return true;
    }
    this.reached = height;
    return false;
  }
}
