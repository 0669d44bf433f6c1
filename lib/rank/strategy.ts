// The strategy of `ctp rank`: cheap things first, and then deeper searches, until the bounds meet or time runs out.
import { type Context, DEFAULT_SECONDS } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { identity } from "../linear/matrix.ts";
import type { Curve } from "../curve/curve.ts";
import { isogenousCurves } from "../curve/isogeny.ts";
import { smallPoints } from "../cubic/search.ts";
import { pairingMatrix } from "../pairing/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { Findings } from "./findings.ts";
import { EASY_DIGITS, KernelSearch, roundsForFields } from "./kernel_search.ts";
import { type DescentSource, Relative } from "./relative.ts";

/** This share of the time is kept for saturation. */
const SATURATION_SHARE = 0.05;

/** The curve itself is first searched for points with coordinates up to this. */
const FIRST_BOUND = 100;

/** When no descent is within reach, it is searched up to this. */
const LAST_BOUND = 20000;

/** A search on the curve stops after this many points, because the later ones are seldom new. */
const MOST_POINTS = 400;

/** From this round on, further relatives are searched too, since Sha can upset the prediction of their heights. */
const RUNNERS_UP_ROUND = 6;

/** They are this many, and are searched this many rounds less deeply. */
const RUNNERS_UP = 2;
const RUNNERS_UP_LAG = 2;

/** No search gets further than this round: it would take years. */
const LAST_ROUND = 22;

/** One run of the strategy. */
class Strategy {
  /** The curves of the isogeny class, in the order in which they are tried. */
  #relatives: Relative[] = [];
  /** The relatives on which a descent has been tried, with the search that it led to unless it was refused. */
  readonly #descents = new Map<Relative, KernelSearch | undefined>();

  constructor(readonly findings: Findings, readonly descentOf: DescentSource, readonly ctx: Context) {}

  run(afterFirstBound: () => void): void {
    const { findings } = this;
    this.#searchCurve(FIRST_BOUND);
    this.#chooseRelatives();
    const first = this.#byFields().values().map((relative) => this.#descend(relative)).find(Boolean);
    if (!first) return this.#searchCurve(LAST_BOUND);
    afterFirstBound();
    for (let round = 0; round <= LAST_ROUND && !findings.isDecided; round++) {
      this.#search(first, round);
      if (round === this.#sharpeningRound(first)) this.#sharpenBound();
      if (round >= RUNNERS_UP_ROUND) this.#searchRunnersUp(first, round - RUNNERS_UP_LAG);
    }
  }

  #searchCurve(bound: number): void {
    const { findings, ctx } = this;
    ctx.stage("a search for points");
    findings.addPoints(smallPoints(findings.curve, bound, ctx).take(MOST_POINTS), "a search on the curve", ctx);
  }

  /** Orders the isogeny class by its predicted regulators and Sha, the smallest first. */
  #chooseRelatives(): void {
    const { findings, descentOf, ctx } = this;
    const all = isogenousCurves(findings.curve, ctx).map((found) => new Relative(found, findings, descentOf, ctx));
    // The ratios are powers of 2 and 3, so rounding keeps them apart, and leaves ties in the order of degree.
    const sizes = all.length === 1 ? [0] : all.map((relative) => relative.predictedSize(ctx));
    const size = (relative: Relative): number => Math.round(100 * (sizes[all.indexOf(relative)] - sizes[0]));
    this.#relatives = all.toSorted((a, b) => size(a) - size(b));
  }

  /** The relatives in the order for the first descent. Only if the first has large fields do the fields decide. */
  #byFields(): Relative[] {
    const excess = (relative: Relative): number => Math.max(0, relative.fieldDigits(this.ctx) - EASY_DIGITS);
    const relatives = this.#relatives;
    return excess(relatives[0]) === 0 ? relatives : relatives.toSorted((a, b) => excess(a) - excess(b));
  }

  /** The 3-descent on a relative, and then its pairing if that can help. */
  #descend(relative: Relative): KernelSearch | undefined {
    if (this.#descents.has(relative)) return this.#descents.get(relative);
    const kernel = this.findings.unlessRefused(`the 3-descent${relative.where}`, () => this.#openClasses(relative));
    const search = kernel && new KernelSearch(relative, kernel);
    this.#descents.set(relative, search);
    return search;
  }

  /** Records the bounds from a relative, and returns a basis of its Selmer classes that can have points. */
  #openClasses(relative: Relative): readonly Coordinates[] {
    const { findings, ctx } = this;
    const descent = relative.descent(ctx);
    const { dimension, assumesGRH } = descent.selmer(ctx);
    const record = (classes: number, source: string): void =>
      findings.addBound({ rank: classes - descent.torsion.rationalDimension, assumesGRH }, source + relative.where);
    record(dimension, "3-descent");
    if (findings.isDecided) return [];

    relative.learnPoints(ctx);
    const matrix = findings.unlessRefused(`the pairing${relative.where}`, () => pairingMatrix(descent, {}, ctx));
    relative.reportPoints("a search on the cubics", ctx);
    if (!matrix) return identity(F3, dimension);
    if (matrix.kernel.length < dimension) record(matrix.kernel.length, "the Cassels-Tate pairing");
    return matrix.kernel;
  }

  /** Repeats a round of a search while it finds points. */
  #search(search: KernelSearch, round: number): void {
    const { findings, ctx } = this;
    while (!findings.isDecided && search.search(round, ctx));
    if (search.reached !== undefined) findings.heightReached = Math.max(findings.heightReached ?? 0, search.reached);
  }

  /** Other descents are tried after the round that costs about as much. */
  #sharpeningRound({ relative }: KernelSearch): number {
    return roundsForFields(relative.fieldDigits(this.ctx));
  }

  /**
   * Tries the other 3-Selmer groups of the isogeny class. All the bounds have the parity of the root number, so a gap
   * of 1 cannot be closed from above.
   */
  #sharpenBound(): void {
    const { findings } = this;
    for (const relative of this.#relatives) {
      if (findings.upper!.rank - findings.points.rank < 2) return;
      const isNew = this.#descents.keys().every((other) => !other.sharesSelmerGroupWith(relative));
      if (isNew) this.#descend(relative);
    }
  }

  #searchRunnersUp(first: KernelSearch, round: number): void {
    for (const relative of this.#relatives.filter((other) => other !== first.relative).slice(0, RUNNERS_UP)) {
      const search = this.findings.isDecided ? undefined : this.#descend(relative);
      if (search) this.#search(search, round);
    }
  }
}

/** Saturates the points, if the proof is within reach. */
function saturate(findings: Findings, ctx: Context): void {
  const bound = findings.points.saturate(ctx);
  findings.isSaturated = bound !== undefined;
  if (findings.points.rank === 0) return;
  findings.steps.push(
    bound === undefined
      ? "saturation: only at small primes, because the bound on the index is too large"
      : `saturation at the primes up to ${bound}: no larger one divides the index`,
  );
}

/** What a caller adds to the strategy. */
export interface RankTask {
  readonly descentOf: DescentSource;
  /** Records the points that come with the question. */
  start(findings: Findings, ctx: Context): void;
  /** Runs once there is an upper bound, before the long searches. */
  afterFirstBound(findings: Findings, ctx: Context): void;
}

/** Bounds the rank of a curve and finds its points, within the time of the context or else the default time. */
export function findRank(curve: Curve, task: RankTask, ctx: Context): Findings {
  const seconds = ctx.secondsLeft < Infinity ? ctx.secondsLeft : DEFAULT_SECONDS;
  const whole = ctx.with({ timeout: seconds });
  const searching = ctx.with({ timeout: seconds * (1 - SATURATION_SHARE) });
  const findings = new Findings(curve, ctx.with({ timeout: Infinity }));
  findings.whileTimeLasts("the search", () => {
    task.start(findings, searching);
    new Strategy(findings, task.descentOf, searching).run(() => task.afterFirstBound(findings, searching));
  });
  findings.whileTimeLasts("saturation", () => saturate(findings, whole));
  return findings;
}
