// The strategy of `ctp rank`: cheap things first, and then deeper searches, until the bounds meet or time runs out.
import { cached, minimumBy } from "../arith/list.ts";
import { type Context, DEFAULT_SECONDS } from "../context.ts";
import { searchCurve } from "../cubic/field_search.ts";
import { isogenousCurves } from "../curve/isogeny.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { type IsogenyDescent, isogenyDescents } from "../descent/isogeny_selmer.ts";
import { hasIsogenyPairing } from "../pairing/isogeny_pairing.ts";
import { type DescentPlan, isogenyPairingPlan, isogenyPlan, threePlan, twoPlan } from "./descents.ts";
import { Findings } from "./findings.ts";
import { KernelSearch } from "./kernel_search.ts";
import { type DescentSource, Relative } from "./relative.ts";
import { EASY_DIGITS, roundsForFields, type Search } from "./rounds.ts";
import { QuarticSearch } from "./small_searches.ts";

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

const PLANS = { 2: twoPlan, 3: threePlan };

/** A descent that waits for its round. */
interface Pending {
  /** The digits in the discriminant of its largest field. */
  readonly digits: number;
  start(): Search | undefined;
}

/** One run of the strategy. */
class Strategy {
  /** The curves of the isogeny class, in the order in which they are tried. */
  #relatives: Relative[] = [];
  /** For each prime, the relatives on which its descent has been tried, with the search unless it was refused. */
  readonly #tried = { 2: new Map<Relative, Search | undefined>(), 3: new Map<Relative, Search | undefined>() };
  /** The searches that take part in every round. */
  readonly #searches: Search[] = [];

  constructor(readonly findings: Findings, readonly descentOf: DescentSource, readonly ctx: Context) {}

  run(afterFirstBound: () => void): void {
    const { findings } = this;
    this.#searchCurve(FIRST_BOUND);
    this.#chooseRelatives();
    const byIsogeny = isogenyDescents(this.#relatives[0].curve, this.ctx);
    const pending = this.#smallDescents(byIsogeny);
    this.#runDue(pending, 0);
    if (!findings.isDecided) pending.push(...this.#largeDescents(byIsogeny));
    afterFirstBound();

    for (let round = 0; round <= LAST_ROUND && !findings.isDecided; round++) {
      this.#runDue(pending, round);
      for (const search of this.#searches) this.#search(search, round);
      for (const p of [2, 3] as const) this.#sharpenBound(p, round);
      if (round >= RUNNERS_UP_ROUND) this.#searchRunnersUp(round - RUNNERS_UP_LAG);
    }
    if (!findings.upper) this.#searchCurve(LAST_BOUND);
  }

  #searchCurve(bound: number): void {
    const { findings, ctx } = this;
    ctx.stage("a search for points");
    findings.addPoints(searchCurve(findings.points.curve, bound, ctx).take(MOST_POINTS), "a search on the curve", ctx);
  }

  /** Orders the isogeny class by its predicted regulators and Sha, the smallest first. */
  #chooseRelatives(): void {
    const { findings, descentOf, ctx } = this;
    const all = isogenousCurves(findings.points.curve, ctx).map((found) =>
      new Relative(found, findings, descentOf, ctx)
    );
    // The ratios are powers of 2 and 3, so rounding keeps them apart, and leaves ties in the order of degree.
    const sizes = all.length === 1 ? [0] : all.map((relative) => relative.predictedSize(ctx));
    const size = (relative: Relative): number => Math.round(100 * (sizes[all.indexOf(relative)] - sizes[0]));
    this.#relatives = all.toSorted((a, b) => size(a) - size(b));
  }

  /** The search that a descent leads to, unless a limit refuses it. */
  #attempt(plan: DescentPlan): Search | undefined {
    return this.findings.unlessRefused(plan.name, () => plan.run(this.ctx));
  }

  /** The p-descent on a relative, which is tried once. */
  #descend(p: 2 | 3, relative: Relative): Search | undefined {
    return cached(this.#tried[p], relative, () => this.#attempt(PLANS[p](relative)));
  }

  #pending(plan: DescentPlan): Pending {
    return { digits: plan.digits(this.ctx), start: () => this.#attempt(plan) };
  }

  /** The descents in fields of degree up to 3, the cheapest first. */
  #smallDescents(byIsogeny: readonly IsogenyDescent[]): Pending[] {
    const [best] = this.#relatives;
    const byTwo = { digits: twoPlan(best).digits(this.ctx), start: () => this.#descend(2, best) };
    const all = [byTwo, ...byIsogeny.map((descent) => this.#pending(isogenyPlan(best, descent)))];
    return all.sort((a, b) => a.digits - b.digits);
  }

  /** The 3-descent. If its fields are large, the pairings for isogenies come first: they give its Selmer group's size. */
  #largeDescents(byIsogeny: readonly IsogenyDescent[]): Pending[] {
    const [best] = this.#relatives;
    const byThree = this.#threeDescent();
    const paired = byThree.digits > EASY_DIGITS ? byIsogeny.filter(hasIsogenyPairing) : [];
    return [...paired.map((descent) => this.#pending(isogenyPairingPlan(best, descent))), byThree];
  }

  /** The first 3-descent. It is on the first relative, unless that has large fields and another has smaller ones. */
  #threeDescent(): Pending {
    const digits = (relative: Relative): number => Math.max(EASY_DIGITS, threePlan(relative).digits(this.ctx));
    const [best] = this.#relatives;
    const chosen = digits(best) === EASY_DIGITS ? best : minimumBy(this.#relatives, digits);
    return { digits: digits(chosen), start: () => this.#descend(3, chosen) };
  }

  /** Runs the descents that cost no more than a round. The quartics are searched at once, which may spare the rest. */
  #runDue(pending: Pending[], round: number): void {
    for (const descent of pending.filter(({ digits }) => roundsForFields(digits) <= round)) {
      if (this.findings.isDecided) return;
      pending.splice(pending.indexOf(descent), 1);
      const search = descent.start();
      if (!search) continue;
      this.#searches.unshift(search);
      if (search instanceof QuarticSearch) this.#search(search, 0);
    }
  }

  /** Repeats a round of a search while it finds points. */
  #search(search: Search, round: number): void {
    const { findings, ctx } = this;
    let isFruitful = true;
    while (isFruitful && !findings.isDecided) isFruitful = search.search(round, ctx);
    if (search.reached === undefined || search.reached < (findings.heightReached ?? 0)) return;
    findings.heightReached = search.reached;
    findings.isReachedByCoverings = search instanceof KernelSearch;
  }

  /**
   * Tries the other p-Selmer groups of the isogeny class, once a round costs as much. All the bounds have the parity of
   * the root number, so a gap of 1 cannot be closed from above.
   */
  #sharpenBound(p: 2 | 3, round: number): void {
    const { findings, ctx } = this;
    const tried = this.#tried[p];
    for (const relative of tried.size > 0 ? this.#relatives : []) {
      if ((findings.upper?.rank ?? Infinity) - findings.lowerBound < 2) return;
      const isNew = tried.keys().every((other) => !other.sharesSelmerGroupWith(relative, p));
      if (isNew && roundsForFields(PLANS[p](relative).digits(ctx)) <= round) this.#descend(p, relative);
    }
  }

  #searchRunnersUp(round: number): void {
    const [first] = this.#tried[3].keys();
    for (const relative of first ? this.#relatives.filter((other) => other !== first).slice(0, RUNNERS_UP) : []) {
      const search = this.findings.isDecided ? undefined : this.#descend(3, relative);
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
  /** Runs after the cheapest descents, before the long searches. */
  afterFirstBound(findings: Findings, ctx: Context): void;
}

/** Bounds the rank of a curve and finds its points, within the time of the context or else the default time. */
export function findRank(curve: MinimalModel, task: RankTask, ctx: Context): Findings {
  const seconds = ctx.secondsLeft < Infinity ? ctx.secondsLeft : DEFAULT_SECONDS;
  const whole = ctx.with({ timeout: seconds });
  const searching = ctx.with({ timeout: seconds * (1 - SATURATION_SHARE) });
  const findings = new Findings(curve);
  findings.whileTimeLasts("the search", () => {
    task.start(findings, searching);
    new Strategy(findings, task.descentOf, searching).run(() => task.afterFirstBound(findings, searching));
  });
  findings.whileTimeLasts("saturation", () => saturate(findings, whole));
  return findings;
}
