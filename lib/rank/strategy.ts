// The strategy of `ctp rank`: cheap things first, and then deeper searches, until the bounds meet or time runs out.
import { type Context, DEFAULT_SECONDS } from "../context.ts";
import { searchCurve } from "../cubic/field_search.ts";
import type { Curve } from "../curve/curve.ts";
import { analyticStep, forceAnalytic } from "./analytic_step.ts";
import { ClassSteps } from "./class_steps.ts";
import { Findings } from "./findings.ts";
import type { DescentSource } from "./relative.ts";
import { TURNS } from "./rounds.ts";
import { Agenda } from "./step.ts";
import { subfieldSteps } from "./subfield_steps.ts";

/** This share of the time is kept for saturation. */
const SATURATION_SHARE = 0.05;

/** The curve itself is first searched for points with coordinates up to this. */
const FIRST_BOUND = 100;

/** When no descent is within reach, it is searched up to this. */
const LAST_BOUND = 20000;
const LAST_BOUND_OVER_FIELDS = 500;

/** A search on the curve stops after this many points, because the later ones are seldom new. */
const MOST_POINTS = 400;
const MOST_POINTS_OVER_FIELDS = 40;

function searchOnCurve(findings: Findings, bound: number, ctx: Context): void {
  ctx.stage("a search for points");
  const most = findings.curve.overQ ? MOST_POINTS : MOST_POINTS_OVER_FIELDS;
  findings.addPoints(searchCurve(findings.curve, bound, ctx).take(most), "a search on the curve", ctx);
}

/** The strategy on a curve. Each of these steps leads to others. */
function agendaFor(findings: Findings, descentOf: DescentSource): Agenda {
  const overSubfield = (curve: Curve): Agenda => agendaFor(new Findings(curve), descentOf);
  return new Agenda(findings, [{
    name: "the search on the curve",
    // Points that come with the question may be all, which the first descent would show.
    cost: findings.lowerBound > 0 ? TURNS.afterKnownPoints : -Infinity,
    run(ctx) {
      searchOnCurve(findings, FIRST_BOUND, ctx);
      return [];
    },
  }, {
    name: "the work over subfields",
    cost: -Infinity,
    run: (ctx) => subfieldSteps(findings, overSubfield, ctx),
  }, {
    name: "the search",
    cost: TURNS.smallDescent,
    run: (ctx) => new ClassSteps(findings, descentOf, ctx).first(ctx),
  }, ...findings.curve.overQ ? [analyticStep(findings)] : []]);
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
  /** Whether the L-function is computed even if it does not pay. */
  readonly isAnalytic: boolean;
  /** Records the points that come with the question. */
  start(findings: Findings, ctx: Context): void;
  /** Runs after the cheapest descents, before the long searches. */
  afterFirstBound(findings: Findings, ctx: Context): void;
}

/** Bounds the rank of a curve and finds its points, within the time of the context or else the default time. */
export function findRank(curve: Curve, task: RankTask, ctx: Context): Findings {
  const seconds = ctx.secondsLeft < Infinity ? ctx.secondsLeft : DEFAULT_SECONDS;
  const whole = ctx.with({ timeout: seconds });
  const searching = ctx.with({ timeout: seconds * (1 - SATURATION_SHARE) });
  const findings = new Findings(curve);
  findings.whileTimeLasts("the search", () => {
    task.start(findings, searching);
    const agenda = agendaFor(findings, task.descentOf);
    agenda.advance(TURNS.smallDescent, searching);
    task.afterFirstBound(findings, searching);
    if (task.isAnalytic) forceAnalytic(findings, searching);
    agenda.advance(Infinity, searching);
    if (!findings.isDecided) searchOnCurve(findings, curve.overQ ? LAST_BOUND : LAST_BOUND_OVER_FIELDS, searching);
  });
  findings.whileTimeLasts("saturation", () => saturate(findings, whole));
  return findings;
}
