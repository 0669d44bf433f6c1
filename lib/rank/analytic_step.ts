// The L-function of a curve over Q, as a step of the strategy.
import { lSeriesOf } from "../analytic/l_series.ts";
import { leadingTerm, ROUGH_BITS } from "../analytic/leading_term.ts";
import type { Context } from "../context.ts";
import { rootNumber } from "../curve/root_number.ts";
import { durationText } from "../duration.ts";
import { LimitError } from "../errors.ts";
import type { Findings } from "./findings.ts";
import { GROWTH, TURNS } from "./rounds.ts";
import { inRounds, type Step } from "./step.ts";

/** The name of the step. */
export const ANALYTIC_STEP = "the L-function";

/** It leaves this many rounds to the descents, so that it never delays a curve that those decide at once. */
const FIRST_ROUND = 1;

/** The seconds that it may take in round 0: if it could decide the rank, and if it could only guide the search. */
const DECIDING_SECONDS = 0.01;
const GUIDING_SECONDS = 0.0003;

/** When it is asked for, it has this precision, unless that takes more than so many seconds. */
const FINE_BITS = 36;
const FINE_SECONDS = 5;

/** The time that it takes at least, on one thread. */
export function analyticSeconds({ curve }: Findings, ctx: Context): number {
  return lSeriesOf(curve.rational, ctx).secondsFor(ROUGH_BITS);
}

/** Whether the points that are known could be all, by a value of the L-function that proves it. */
function couldDecide({ curve, lowerBound, upper }: Findings, ctx: Context): boolean {
  return lowerBound <= 1 && (!upper || rootNumber(curve.rational, ctx) === (-1) ** lowerBound);
}

/** The step. It waits for the round in which it is cheap for what it could prove. */
export function analyticStep(findings: Findings): Step {
  return inRounds(ANALYTIC_STEP, FIRST_ROUND, (round) => round + TURNS.analytic, (round, ctx) => {
    if (findings.analytic || !lSeriesOf(findings.curve.rational, ctx).isWithinReach(ROUGH_BITS)) return null;
    const allowed = (couldDecide(findings, ctx) ? DECIDING_SECONDS : GUIDING_SECONDS) * GROWTH ** round;
    if (analyticSeconds(findings, ctx) > Math.min(allowed, ctx.secondsLeft)) return [];
    findings.addAnalytic(leadingTerm(findings.curve, ROUGH_BITS, ctx));
    return null;
  });
}

/** Computes the L-function whether or not it pays, unless the time cannot be enough. */
export function forceAnalytic(findings: Findings, ctx: Context): void {
  findings.unlessRefused(ANALYTIC_STEP, () => {
    const series = lSeriesOf(findings.curve.rational, ctx);
    const seconds = analyticSeconds(findings, ctx);
    if (series.isWithinReach(ROUGH_BITS) && seconds > ctx.secondsLeft) {
      throw new LimitError(`it would take ${durationText(seconds)} on one thread; allow more with --timeout`);
    }
    const bits = series.secondsFor(FINE_BITS) <= FINE_SECONDS ? FINE_BITS : ROUGH_BITS;
    findings.addAnalytic(leadingTerm(findings.curve, bits, ctx));
  });
}
