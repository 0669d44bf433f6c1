// What the report of a rank advises, when something is not proved.
import type { Context } from "../context.ts";
import { rootNumber } from "../curve/root_number.ts";
import { durationText } from "../duration.ts";
import { ANALYTIC_STEP, analyticSeconds } from "../rank/analytic_step.ts";
import type { Findings } from "../rank/findings.ts";

/** What the root number suggests about an open rank. It is a guide and no proof, so it may be given up. */
function parityAdvice({ curve, points, upper, descents, analytic }: Findings, ctx: Context): string[] {
  if (!upper || !curve.overQ || analytic) return [];
  const isOdd = rootNumber(curve.overQ, ctx) === -1;
  const sign = `The root number is ${isOdd ? "-1" : "+1"}`;
  if (isOdd !== (points.rank % 2 === 1)) return [`${sign}, so a further generator is expected`];
  const parity = `${sign}, so the number of missing generators is expected to be even`;
  const isPaired = [2, 3].every((p) => descents.get(p)?.pairingBound !== undefined);
  return isPaired ? [`${parity}. If it is 0, then Sha has elements of order 4 and 9`] : [parity];
}

/** What the L-function predicts of the search, or what it would cost. */
function analyticAdvice(findings: Findings, ctx: Context): string[] {
  const { analytic, prospect, curve, lowerBound, upper, refusals } = findings;
  if (prospect) {
    const time = prospect.seconds === undefined
      ? ""
      : `. Reaching that takes ${durationText(prospect.seconds)} on one thread`;
    return [
      `The missing point should have a height of about ${Math.round(prospect.height)}${prospect.where}, ` +
      `or less if Sha is larger than the descents show${time}`,
    ];
  }
  // Without an upper bound, the discriminant may never have been factored.
  const isOfUse = curve.overQ && upper && !analytic && lowerBound <= 1;
  if (!isOfUse || refusals.some((refusal) => refusal.startsWith(ANALYTIC_STEP))) return [];
  return [`With --analytic, the L-function would take ${durationText(analyticSeconds(findings, ctx))} on one thread`];
}

const GIVE_POINTS = "Give any points that you know with --points";

const CUT_SHORT = {
  time: "The time ran out: allow more with --timeout",
  stop: "The work was stopped, and this is what it had proved by then",
};

/** The limits that were met. */
export function limitAdvice({ refusals, cutShort }: Findings): string[] {
  const longer = cutShort ? [CUT_SHORT[cutShort]] : [];
  return [...refusals.map((refusal) => `A limit stopped ${refusal}`), ...longer];
}

/** What to try next. It is empty when all is proved. */
export function advice(findings: Findings, ctx: Context): string[] {
  const { isDecided, isSaturated, heightReached, heightStep } = findings;
  if (isDecided) return isSaturated ? [] : [...limitAdvice(findings), "The points are not proved to be saturated"];
  const gain = heightStep === undefined ? "" : `. Three times as long adds about ${Math.round(heightStep)} to that`;
  const reached = heightReached === undefined
    ? []
    : [`The search reached a height of about ${Math.round(heightReached)}${gain}`];
  return [
    ...limitAdvice(findings),
    ...parityAdvice(findings, ctx),
    ...reached,
    ...analyticAdvice(findings, ctx),
    GIVE_POINTS,
  ];
}
