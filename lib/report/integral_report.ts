// The report of the integer solutions of an equation over Q.
import { compareLists } from "../arith/integer.ts";
import { type Rational, rationalText } from "../arith/rational.ts";
import { type Context, DEFAULT_SECONDS } from "../context.ts";
import type { Question } from "../equation/question.ts";
import { WeierstrassForm } from "../equation/weierstrass_form.ts";
import { InputError } from "../errors.ts";
import { isAffineEquation } from "../format/claims.ts";
import { readRational } from "../format/notation.ts";
import type { IntegralReport, RankReport } from "../format/results.ts";
import { integralAbscissas, smallCombinations } from "../integral/integral_points.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { limitAdvice } from "./advice.ts";
import { type RankReportOptions, type RankWork, rankWork, withClaims } from "./rank_report.ts";

/** The rank may take this share of the time. */
const RANK_SHARE = 0.8;

/** The rational solutions that are worth testing. If this ends, they hold the integer ones that the generators give. */
function* candidates(form: WeierstrassForm, { findings }: RankWork, ctx: Context): Generator<Rational[]> {
  const seen = new Set<string>();
  for (const x of integralAbscissas(findings.curve, findings.points.generators, form.progression, ctx)) {
    if (!seen.has(rationalText(x))) yield* form.solutionsAbove(x, ctx);
    seen.add(rationalText(x));
  }
}

/** For any other equation: the solutions of the report, and those from small combinations of the generators. */
function* smallSolutions({ report, findings, solutionsMovedBy }: RankWork, ctx: Context): Generator<Rational[]> {
  yield* mapMatrix(report.solutions ?? [], readRational);
  // A homogeneous equation has its solutions in integers already.
  if (!isAffineEquation(report) || report.solution_count !== "infinitely many") return;
  ctx.stage("small combinations of the generators");
  for (const P of smallCombinations(findings.curve, findings.points.generators, ctx)) yield* solutionsMovedBy(P, ctx);
}

/** By increasing first coordinate, and then by decreasing others. */
function inOrder(P: readonly bigint[], Q: readonly bigint[]): number {
  return compareLists([P[0], ...Q.slice(1)], [Q[0], ...P.slice(1)]);
}

/** What is missing from a proof that there are no other integer solutions, in words. */
function gapIn(report: RankReport, isWeierstrass: boolean, isFinished: boolean): string | undefined {
  const opening = "There may be more integer solutions, because";
  const areFinite = report.solution_count === "none" || report.solution_count === "all";
  if (!isWeierstrass && report.solution_count === "infinitely many") {
    return `${opening} the equation is not in Weierstrass form, and only small combinations of the points were tried`;
  }
  if (!areFinite && !report.rank_decided) return `${opening} a generator may be missing`;
  if (!areFinite && !isWeierstrass) return `${opening} the rational solutions are not known`;
  if (!areFinite && !report.saturated) return `${opening} the points are not proved to be saturated`;
  return isFinished ? undefined : `${opening} the search among the combinations of the points was not finished`;
}

/** The integer solutions, with the rank that they rest on, or as many as are found in the time. */
export function integralReport(question: Question, options: RankReportOptions, timed: Context): IntegralReport {
  if (!question.model.overQ) throw new InputError("integral points are found only over Q");
  const seconds = timed.secondsLeft < Infinity ? timed.secondsLeft : DEFAULT_SECONDS;
  const ctx = timed.with({ timeout: seconds });
  const work = rankWork(question, options, ctx.with({ timeout: RANK_SHARE * seconds }));
  const { report, findings } = work;

  const form = WeierstrassForm.of(question, ctx.unhurried());
  const found = new Map<string, bigint[]>();
  let isFinished = false;
  findings.whileTimeLasts("the search for integral points", () => {
    for (const solution of form ? candidates(form, work, ctx) : smallSolutions(work, ctx)) {
      const integers = solution.map(({ num }) => num);
      if (solution.every(({ den }) => den === 1n)) found.set(integers.join(), integers);
    }
    isFinished = true;
  });
  const gap = gapIn(report, form !== undefined, isFinished);
  return withClaims({
    ...report,
    integral_points: mapMatrix([...found.values()].sort(inOrder), String),
    complete: gap === undefined,
    advice: [...new Set([...gap ? [gap] : [], ...report.advice, ...isFinished ? [] : limitAdvice(findings)])],
  });
}
