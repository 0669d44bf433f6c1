// The search on the fibre products of the classes that the 2-descent and the 3-descent leave open, round after round.
import { cached, minimumBy, total } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { RootAlgebra } from "../covering/root_algebra.ts";
import type { AffineBasePoint } from "../curve/curve.ts";
import type { KnownPoints } from "../descent/known_points.ts";
import { roughHeight } from "../height/height.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { FibreSearch } from "../search/fibre_search.ts";
import { cubicSide, fourSide, nineSide, quarticSide, type Side } from "../search/fibre_sides.ts";
import { heightPerLog, RealLocus } from "../search/real_locus.ts";
import { upToTranslation } from "../search/translates.ts";
import { openClassesOf, smallPoints } from "./open_classes.ts";
import type { Relative } from "./relative.ts";
import { GROWTH } from "./rounds.ts";

/** At most this many pairs of classes are taken. */
const MOST_PAIRS = 320;

/** The classes of the two Selmer groups fix a point modulo this. */
const CLASS_MODULUS = 6;

/**
 * If a point is fixed only modulo m times a known one of height h, then m^2 h / 12 is added to its height on average.
 * That is accepted while it costs less than this power of e in the work.
 */
const ACCEPTED_LOG_COST = 1 / 2;

function addedHeight(modulus: number, height: number): number {
  return modulus ** 2 * height / 12;
}

/** The height of the known points that a search of some degree ignores when it fixes a point modulo them. */
function negligibleHeight(degree: number, modulus: number): number {
  return ACCEPTED_LOG_COST * heightPerLog(degree) / addedHeight(modulus, 1);
}

/** What is searched on one side. */
interface SidePlan {
  readonly classes: readonly Coordinates[];
  /** Of the coverings of a class that differ by these points, one is taken. */
  readonly ignored: readonly AffineBasePoint[];
  /** The number of curves with a covering map that this leaves. */
  readonly count: number;
}

/** What is searched in one degree. */
interface Products {
  readonly degree: number;
  readonly even: SidePlan;
  readonly odd: SidePlan;
  /** What the known points that it ignores add to the height of a missing one. */
  readonly heightLost: number;
}

/** A search of them to some depth. */
export interface FibrePlan extends Products {
  readonly depth: number;
  /** The height that it reaches, and its time on one thread, roughly. */
  readonly height: number;
  readonly seconds: number;
}

/** A search on one pair of classes, with the depth that it has reached. */
interface PairSearch {
  readonly search: FibreSearch;
  depth: number;
}

/** The search on one curve over Q. `kernel` spans the classes of the 3-Selmer group that can have points. */
export class FibreProductSearch {
  readonly #searches = new Map<string, PairSearch | undefined>();
  #locus?: RealLocus;

  constructor(readonly relative: Relative, readonly kernel: readonly Coordinates[]) {}

  /** One side of the products of some degree. It takes the coverings of its classes if p^2 divides that. */
  #planSide(degree: number, known: KnownPoints, span: readonly Coordinates[], ctx: Context): SidePlan {
    const { p } = known.field;
    this.relative.learnPoints(known, ctx);
    const classes = openClassesOf(known, span, negligibleHeight(degree, CLASS_MODULUS), ctx).take(MOST_PAIRS + 1)
      .toArray();
    if (degree % p ** 2 !== 0) return { classes, ignored: [], count: classes.length };
    const small = smallPoints(known, negligibleHeight(degree, p === 2 ? 2 * CLASS_MODULUS : degree), ctx);
    const ignored = [...known.torsionGenerators, ...small];
    return { classes, ignored, count: classes.length * p ** (known.selmer.dimension - ignored.length) };
  }

  /** The products of some degree, unless there are none or too many. */
  #products(degree: number, ctx: Context): Products | undefined {
    const { relative } = this;
    const two = relative.twoDescent(ctx);
    const even = this.#planSide(degree, two.points(ctx), two.matrix(false, ctx).kernel, ctx);
    const odd = this.#planSide(degree, relative.descent(ctx).points(ctx), this.kernel, ctx);
    const pairs = even.classes.length * odd.classes.length;
    if (pairs === 0 || pairs > MOST_PAIRS) return undefined;
    const heightOf = ({ ignored }: SidePlan): number => total(ignored.map((P) => roughHeight(relative.curve, P, ctx)));
    const heightLost = Math.max(addedHeight(2 * CLASS_MODULUS, heightOf(even)), addedHeight(degree, heightOf(odd)));
    return { degree, even, odd, heightLost };
  }

  #planAt(products: Products, depth: number, ctx: Context): FibrePlan {
    const locus = this.#locusOf(ctx);
    const { degree, even, odd, heightLost } = products;
    const seconds = even.count * odd.count * locus.secondsFor(degree, depth);
    return { ...products, depth, height: locus.heightAt(degree, depth) - heightLost, seconds };
  }

  #locusOf(ctx: Context): RealLocus {
    return this.#locus ??= new RealLocus(this.relative.curve, ctx);
  }

  /** Among some degrees, the search that reaches furthest in so many seconds. */
  furthest(degrees: readonly number[], seconds: number, ctx: Context): FibrePlan | undefined {
    const plans = degrees.flatMap((degree) => this.#products(degree, ctx) ?? []).flatMap((products) => {
      let depth = 0;
      while (this.#planAt(products, depth + 1, ctx).seconds <= seconds) depth++;
      return depth === 0 ? [] : [this.#planAt(products, depth, ctx)];
    });
    return plans.length > 0 ? minimumBy(plans, ({ height }) => -height) : undefined;
  }

  /** Among some degrees, the cheapest search that reaches a height. */
  reaching(degrees: readonly number[], height: number, ctx: Context): FibrePlan | undefined {
    const plans = degrees.flatMap((degree) => this.#products(degree, ctx) ?? []).map((products) =>
      this.#planAt(products, this.#locusOf(ctx).depthFor(products.degree, height + products.heightLost), ctx)
    );
    return plans.length > 0 ? minimumBy(plans, ({ seconds }) => seconds) : undefined;
  }

  #evenSide({ degree, even }: FibrePlan, coordinates: Coordinates, ctx: Context): Side<RootAlgebra> | undefined {
    const { relative } = this;
    if (degree % 4 !== 0) return quarticSide(relative.fourDescent(coordinates, ctx).algebra);
    const found = relative.fourCoverings(coordinates, ctx);
    return found && upToTranslation(fourSide(found.descent, found.coverings), relative.curve, even.ignored, ctx);
  }

  #oddSide({ degree, odd }: FibrePlan, coordinates: Coordinates, ctx: Context): Side | undefined {
    const { relative } = this;
    if (degree % 9 !== 0) return cubicSide(relative.descent(ctx).torsor(coordinates, ctx), ctx);
    const found = relative.nineCoverings(coordinates, ctx);
    return found && upToTranslation(nineSide(found.descent, found.coverings), relative.curve, odd.ignored, ctx);
  }

  /** The searches of a plan, or undefined if a limit refused some of their coverings. */
  #searchesOf(plan: FibrePlan, ctx: Context): PairSearch[] | undefined {
    const make = (ofQuartic: Coordinates, ofCubic: Coordinates): PairSearch | undefined => {
      const even = this.#evenSide(plan, ofQuartic, ctx);
      const odd = even && this.#oddSide(plan, ofCubic, ctx);
      return even && odd && { search: new FibreSearch(this.#locusOf(ctx), even, odd, ctx), depth: 0 };
    };
    const searches = plan.even.classes.flatMap((ofQuartic) =>
      plan.odd.classes.map((ofCubic) =>
        cached(this.#searches, `${plan.degree} ${ofQuartic} ${ofCubic}`, () => make(ofQuartic, ofCubic))
      )
    );
    return searches.every((each) => each !== undefined) ? searches : undefined;
  }

  /** Carries out a plan. Tells whether it found a new point, or undefined if a limit refused its coverings. */
  search(plan: FibrePlan, outlook: string, ctx: Context): boolean | undefined {
    const { relative, relative: { findings } } = this;
    const { degree, depth, height } = plan;
    const searches = findings.unlessRefused(`the ${degree}-coverings`, () => this.#searchesOf(plan, ctx));
    if (!searches) return undefined;
    const stage = `points of height up to ${Math.round(height)} on the ${degree}-coverings${outlook}`;
    for (const [i, state] of searches.entries()) {
      if (state.depth >= depth) continue;
      const point = state.search.search(depth, (fraction) => ctx.stage(stage, (i + fraction) / searches.length), ctx);
      state.depth = depth;
      if (point === undefined) continue;
      const before = findings.lowerBound;
      relative.reportPoints([point], `a search on ${degree === 18 ? "an" : "a"} ${degree}-covering`, ctx);
      if (findings.lowerBound > before) return true;
    }
    return false;
  }
}

/** What a round adds to the height that the products of some degree reach. */
export function fibreHeightStep(degree: number): number {
  return heightPerLog(degree) * Math.log(GROWTH);
}
