// The descents and the searches on the curves of an isogeny class, as steps of the strategy.

import { cached, minimumBy } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { isogenousCurves } from "../curve/isogeny.ts";
import { type IsogenyDescent, isogenyDescents } from "../descent/isogeny_selmer.ts";
import { hasIsogenyPairing } from "../pairing/isogeny_pairing.ts";
import { type DescentPlan, isogenyPairingPlan, isogenyPlan, threePlan, twoPlan } from "./descents.ts";
import type { Findings } from "./findings.ts";
import { type DescentSource, Relative } from "./relative.ts";
import { EASY_DIGITS, roundsForFields, type Search, TURNS } from "./rounds.ts";
import { inRounds, type Step } from "./step.ts";

/** From this round on, further relatives are searched too, since Sha can upset the prediction of their heights. */
const RUNNERS_UP_ROUND = 6;

/** They are this many, and are searched this many rounds less deeply. */
const RUNNERS_UP = 2;
const RUNNERS_UP_LAG = 2;

/** Finding the fields of the 3-torsion costs about as much as a descent in a field of this degree over the base. */
const PLANNING_DEGREE = 6;

/** Above this rank, many shallow searches on quartics are the best way to points. */
const LOW_RANK = 2;

/** Then the quartics of the other relatives are searched too, this many rounds behind. */
const OTHER_QUARTICS_LAG = 1;

const PLANS = { 2: twoPlan, 3: threePlan };

/** The isogeny class in the order of its predicted regulators and Sha, the smallest first. */
function orderedRelatives(findings: Findings, descentOf: DescentSource, ctx: Context): Relative[] {
  const all = isogenousCurves(findings.curve, ctx).map((found) => new Relative(found, findings, descentOf, ctx));
  // The ratios are powers of 2 and 3, so rounding keeps them apart, and leaves ties in the order of degree.
  const sizes = all.length === 1 ? [0] : all.map((relative) => relative.predictedSize(ctx));
  const size = (relative: Relative): number => Math.round(100 * (sizes[all.indexOf(relative)] - sizes[0]));
  return all.toSorted((a, b) => size(a) - size(b));
}

/** Makes the steps on one isogeny class. */
export class ClassSteps {
  readonly #relatives: readonly Relative[];
  readonly #byIsogeny: readonly IsogenyDescent[];
  /** For each prime, the relatives on which its descent has been tried, with its searches. */
  readonly #tried = { 2: new Map<Relative, readonly Search[]>(), 3: new Map<Relative, readonly Search[]>() };

  constructor(readonly findings: Findings, descentOf: DescentSource, ctx: Context) {
    this.#relatives = orderedRelatives(findings, descentOf, ctx);
    const { overQ } = this.#relatives[0].curve;
    this.#byIsogeny = overQ ? isogenyDescents(overQ, ctx) : [];
  }

  /** A guess at the rank: half way between its bounds. */
  get #likelyRank(): number {
    const { lowerBound, upper } = this.findings;
    return (lowerBound + (upper?.rank ?? lowerBound)) / 2;
  }

  /** The descents in small fields, the cheapest first, and the step that plans the others. */
  first(ctx: Context): Step[] {
    const [best] = this.#relatives;
    const plans = [this.#once(2, best), ...this.#byIsogeny.map((descent) => isogenyPlan(best, descent))];
    plans.sort((a, b) => a.size(ctx).digits - b.size(ctx).digits);
    const small = plans.map((plan) => this.#descentStep(plan, TURNS.smallDescent, ctx));
    const round = roundsForFields({ degree: PLANNING_DEGREE * best.curve.base.degree, digits: 0 });
    const planning: Step = {
      name: "the 3-descent",
      cost: round + TURNS.largeDescent,
      run: (ctx) => this.#largeDescents(ctx),
    };
    return [...small, planning, ...([2, 3] as const).map((p) => this.#otherGroups(p)), this.#runnersUp()];
  }

  /** The plan of the p-descent on a relative. However often it is run, the descent is tried once. */
  #once(p: 2 | 3, relative: Relative): DescentPlan {
    const plan = PLANS[p](relative);
    const attempt = (ctx: Context): readonly Search[] =>
      this.findings.unlessRefused(plan.name, () => plan.run(ctx)) ?? [];
    return { ...plan, run: (ctx) => cached(this.#tried[p], relative, () => attempt(ctx)) };
  }

  #descentStep(plan: DescentPlan, turn: number, ctx: Context): Step {
    return {
      name: plan.name,
      cost: roundsForFields(plan.size(ctx)) + turn,
      run: (ctx) => plan.run(ctx).map((search) => this.#searchStep(search)),
    };
  }

  /** A search, which may be some rounds behind the others. */
  #searchStep(search: Search, lag = 0): Step {
    return inRounds("the search", 0, (round) => round + lag + search.turn(round), (round, ctx) => {
      this.#search(search, round, ctx);
      return [];
    });
  }

  /** Repeats a round of a search while it finds points. */
  #search(search: Search, round: number, ctx: Context): void {
    const { findings } = this;
    let isFruitful = true;
    while (isFruitful && !findings.isDecided) isFruitful = search.search(round, ctx);
    if (search.reached === undefined || search.reached < (findings.heightReached ?? 0)) return;
    findings.heightReached = search.reached;
    findings.heightStep = search.heightStep;
    const { where } = search.relative;
    const height = search.relative.expectedHeight(ctx);
    findings.prospect = height === undefined ? undefined : { height, where, seconds: search.secondsFor?.(height, ctx) };
  }

  /**
   * The 3-descent. If its fields are large, the pairings for isogenies come first: they give its Selmer group's size.
   */
  #largeDescents(ctx: Context): Step[] {
    const [best] = this.#relatives;
    const digits = (relative: Relative): number => Math.max(EASY_DIGITS, threePlan(relative).size(ctx).digits);
    // Only an isogeny of degree 3 changes the fields.
    const distinct = this.#relatives.filter((relative) =>
      this.#relatives.find((other) => other.sharesSelmerGroupWith(relative, 3)) === relative
    );
    const chosen = digits(best) === EASY_DIGITS ? best : minimumBy(distinct, digits);
    const paired = digits(chosen) > EASY_DIGITS ? this.#byIsogeny.filter(hasIsogenyPairing) : [];
    const plans = [...paired.map((descent) => isogenyPairingPlan(best, descent)), this.#once(3, chosen)];
    // Each further dimension triples the number of cubics, and only doubles that of the quartics.
    const delay = Math.floor(Math.max(0, this.#likelyRank - LOW_RANK));
    return plans.map((plan) => this.#descentStep(plan, delay + TURNS.largeDescent, ctx));
  }

  /**
   * Tries the other p-Selmer groups of the isogeny class, once a round costs as much. The bounds have one parity if Sha
   * is finite, so a gap of 1 is not closed from above. At high rank their quartics are searched too.
   */
  #otherGroups(p: 2 | 3): Step {
    const tried = this.#tried[p];
    const isNew = (relative: Relative): boolean =>
      tried.keys().every((other) => !other.sharesSelmerGroupWith(relative, p));
    return inRounds(`the ${p}-descent`, 0, (round) => round + TURNS.otherGroups, (round, ctx) => {
      const isWide = p === 2 && this.#likelyRank > LOW_RANK;
      const searches: Search[] = [];
      for (const relative of tried.size > 0 ? this.#relatives : []) {
        if (this.findings.gap < (isWide ? 1 : 2) || !isNew(relative)) continue;
        const plan = this.#once(p, relative);
        if (roundsForFields(plan.size(ctx)) <= round) searches.push(...plan.run(ctx));
      }
      return isWide ? searches.map((search) => this.#searchStep(search, OTHER_QUARTICS_LAG)) : [];
    });
  }

  /** Searches the next best relatives, by the deepest descent that has been done. */
  #runnersUp(): Step {
    return inRounds("the search", RUNNERS_UP_ROUND, (round) => round + TURNS.runnersUp, (round, ctx) => {
      const p = this.#tried[3].size > 0 ? 3 : 2;
      const [first] = this.#tried[p].keys();
      for (const relative of first ? this.#relatives.filter((other) => other !== first).slice(0, RUNNERS_UP) : []) {
        const plan = this.#once(p, relative);
        const isDue = !this.findings.isDecided && roundsForFields(plan.size(ctx)) <= round - RUNNERS_UP_LAG;
        for (const search of isDue ? plan.run(ctx) : []) this.#search(search, round - RUNNERS_UP_LAG, ctx);
      }
      return [];
    });
  }
}
