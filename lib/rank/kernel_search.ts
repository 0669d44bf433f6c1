// The search for points on the cubics that a descent leaves open, round after round.
import { cached } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Torsor } from "../descent/torsor.ts";
import { durationText } from "../duration.ts";
import { element } from "../field/algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { CoveringSearch } from "../search/covering_search.ts";
import { CubicSearch, MAX_SEARCH_BOUND } from "../search/cubic_search.ts";
import { fibreHeightStep, FibreProductSearch } from "./fibre_product_search.ts";
import { openClassesOf } from "./open_classes.ts";
import type { Relative } from "./relative.ts";
import { GROWTH, largestField, roundsForFields, type Search, TURNS } from "./rounds.ts";

/** The first round looks for points up to about this height, over the degree of the field, on the 9-coverings. */
const FIRST_HEIGHT = 100;

/** A search to height h on a 9-covering costs about exp(h / 72), so a round adds this to the height. */
const HEIGHT_STEP = 72 * Math.log(GROWTH);

/** The work of the first round on each cubic. Over Q it reaches coordinates of about this size. */
const FIRST_WORK = 10000;

/** A point of height h has coordinates of about exp(h / 6) on its cubic. */
const CUBIC_HEIGHT_PER_LOG = 6;

/** Adding a known point of at most this height to a missing one hardly changes the cost of finding it. */
const SMALL_HEIGHT = 20;

/** The first round takes about this many seconds on each 9-covering. */
const FIRST_SECONDS = 0.0004;

/** Before this round no fibre product can be made in the time of a round. */
const FIRST_FIBRE_ROUND = 4;

/** A search goes to the height that is expected, if that is at most so many rounds ahead. */
const ROUNDS_AHEAD = 1;

/** At most this many classes are searched side by side. */
const MOST_CLASSES = 40;

/** The searches on the cubic of one class. */
class ClassSearch {
  readonly torsor: Torsor;
  readonly #onCubic: CubicSearch;
  /** The radius that the search on the cubic has reached. */
  #radius = 1;
  /** The searches on its 9-coverings, once they are made. None if a limit refused them. */
  #onCoverings?: CoveringSearch[];

  constructor(readonly relative: Relative, readonly coordinates: Coordinates, ctx: Context) {
    const torsor = relative.descent(ctx).torsor(coordinates, ctx);
    this.torsor = torsor;
    this.#onCubic = new CubicSearch(torsor.base, torsor.form, torsor.metric, ctx);
  }

  /** The height that has been reached, roughly. */
  get reached(): number {
    if (this.#onCoverings?.length) return Math.min(...this.#onCoverings.map(({ reached }) => reached));
    return CUBIC_HEIGHT_PER_LOG * Math.max(0, this.#onCubic.lattice.logHeightAt(Math.log(this.#radius)));
  }

  /** A point of the cubic, from a search with so much work. */
  onCubic(work: number, ctx: Context): Vector | undefined {
    const reach = this.#onCubic.lattice.reachOf(Math.min(work, MAX_SEARCH_BOUND));
    if (reach.radius <= this.#radius) return undefined;
    const [point] = this.#onCubic.within(reach, (fraction) => ctx.stage("points on a cubic", fraction), ctx);
    this.#radius = reach.radius;
    return point;
  }

  /** Whether there are coverings to search. They are made on first use. */
  hasCoverings(ctx: Context): boolean {
    const found = this.relative.nineCoverings(this.coordinates, ctx);
    this.#onCoverings ??= found?.coverings.map((covering) => new CoveringSearch(found.descent, covering, ctx)) ?? [];
    return this.#onCoverings.length > 0;
  }

  /** A point of the cubic from one of its coverings, up to about a height. */
  onCoverings(height: number, ctx: Context): Vector | undefined {
    const searches = this.#onCoverings!;
    const stage = `points of height up to ${Math.round(height)} on the 9-coverings`;
    for (const [i, search] of searches.entries()) {
      const point = search.search(height, (fraction) => ctx.stage(stage, (i + fraction) / searches.length), ctx);
      if (point) return point;
    }
    return undefined;
  }
}

/** The search on one curve. `kernel` spans the Selmer classes that can have points. */
export class KernelSearch implements Search {
  readonly #classes = new Map<string, ClassSearch>();

  /** Over Q, the fibre products take over in late rounds. */
  readonly #fibres?: FibreProductSearch;
  /** Whether those can use the 9-coverings, and whether no limit has refused the 4-coverings. */
  #hasNine = false;
  #hasFour = true;

  reached?: number;
  heightStep?: number;

  constructor(readonly relative: Relative, readonly kernel: readonly Coordinates[]) {
    this.#fibres = relative.curve.overQ && new FibreProductSearch(relative, kernel);
  }

  /** The first round in which the 9-coverings of a class cost no more than the search on its cubic. */
  #coveringRound(ctx: Context): number {
    const descent = this.relative.descent(ctx);
    const forFields = roundsForFields(largestField(descent.torsion));
    // Each further dimension of the Selmer group triples the number of coverings.
    return forFields + descent.selmer(ctx).dimension - 1;
  }

  turn(): number {
    return TURNS.cubics;
  }

  /** The fibre products that it searches: those of degree 12 while it has no 9-coverings. */
  #degrees(): readonly number[] {
    if (!this.#hasNine) return [12];
    return this.#hasFour ? [18, 36] : [18];
  }

  secondsFor(height: number, ctx: Context): number | undefined {
    return this.#hasNine ? this.#fibres?.reaching(this.#degrees(), height, ctx)?.seconds : undefined;
  }

  /**
   * Searches fibre products for about so many seconds, if that gets past a height. Otherwise undefined. It goes straight
   * to the height that is expected, once that is near.
   */
  #searchFibres(fibres: FibreProductSearch, seconds: number, toBeat: number, ctx: Context): boolean | undefined {
    const expected = this.relative.expectedHeight(ctx);
    const isAhead = expected !== undefined && expected > Math.max(toBeat, this.reached ?? 0);
    const direct = isAhead ? fibres.reaching(this.#degrees(), expected, ctx) : undefined;
    const isNear = direct !== undefined && direct.seconds <= seconds * GROWTH ** ROUNDS_AHEAD;
    const plan = isNear ? direct : fibres.furthest(this.#degrees(), seconds, ctx);
    if (!plan || plan.height <= toBeat) return undefined;
    if (plan.height <= (this.reached ?? 0)) return false;

    const time = direct && !isNear ? `, in ${durationText(direct.seconds)} on one thread` : "";
    const isFound = fibres.search(plan, expected ? `; ${Math.round(expected)} is expected${time}` : "", ctx);
    if (isFound === undefined) {
      this.#hasFour = false;
      return undefined;
    }
    this.reached = isFound ? undefined : plan.height;
    this.heightStep = fibreHeightStep(plan.degree);
    return isFound;
  }

  /** The same in place of a round on some classes, if that reaches further. */
  #roundOnFibres(round: number, open: readonly Coordinates[], ctx: Context): boolean | undefined {
    const { relative } = this;
    const fibres = this.#fibres;
    if (!fibres || round < FIRST_FIBRE_ROUND || open.length > MOST_CLASSES) return undefined;
    const late = round - this.#coveringRound(ctx);
    this.#hasNine = late >= 0 && open.every((coordinates) => relative.nineCoverings(coordinates, ctx));
    const coverings = open.length * 3 ** relative.descent(ctx).selmer(ctx).dimension;
    const seconds = FIRST_SECONDS * (this.#hasNine ? coverings * GROWTH ** late : GROWTH ** round);
    const toBeat = this.#hasNine ? FIRST_HEIGHT + HEIGHT_STEP * late : 0;
    return relative.findings.unlessRefused(
      "the fibre products",
      () => this.#searchFibres(fibres, seconds, toBeat, ctx),
    );
  }

  search(round: number, ctx: Context): boolean {
    const { relative } = this;
    const descent = relative.descent(ctx);
    relative.learnPoints(descent.points(ctx), ctx);
    const open = openClassesOf(descent.points(ctx), this.kernel, SMALL_HEIGHT, ctx).take(MOST_CLASSES + 1).toArray();
    const delay = this.#coveringRound(ctx);
    const onFibres = this.#roundOnFibres(round, open, ctx);
    if (onFibres !== undefined) return onFibres;

    const searches = open.slice(0, MOST_CLASSES).values().map((coordinates) =>
      cached(this.#classes, coordinates.join(), () => new ClassSearch(relative, coordinates, ctx))
    );
    const take = ({ torsor }: ClassSearch, point: Vector | undefined, source: string): boolean => {
      if (!point) return false;
      descent.points(ctx).add(torsor.imageOf(torsor.base.entriesOf(point).map((c) => element(c))), ctx);
      relative.reportKnown(descent.points(ctx), source, ctx);
      return true;
    };
    const onCubic = (search: ClassSearch, level: number): boolean =>
      take(search, search.onCubic(FIRST_WORK * GROWTH ** level, ctx), "a search on a cubic");

    const tried: ClassSearch[] = [];
    for (const search of searches) {
      if (onCubic(search, Math.min(round, delay))) return true;
      tried.push(search);
    }
    const height = (FIRST_HEIGHT + HEIGHT_STEP * (round - delay)) / relative.curve.base.degree;
    for (const search of round >= delay ? tried : []) {
      const isFound = search.hasCoverings(ctx)
        ? take(search, search.onCoverings(height, ctx), "a search on a 9-covering")
        : onCubic(search, round);
      if (isFound) return true;
    }
    this.reached = open.length > MOST_CLASSES ? undefined : Math.min(...tried.map(({ reached }) => reached));
    this.heightStep = HEIGHT_STEP / relative.curve.base.degree;
    return false;
  }
}
