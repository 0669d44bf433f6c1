// The report of the rank and the generators.
import { analyticSha } from "../analytic/leading_term.ts";
import { compareLists, maxAbs, valuation } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import type { Rational } from "../arith/rational.ts";
import { knownDigitsOf, requireDigits } from "../arith/real_number.ts";
import { makeRankCertificate, requireOverQ } from "../certificate/rank_certificate.ts";
import { certificateText } from "../certificate/shape.ts";
import type { Context } from "../context.ts";
import { solutionAt } from "../cubic/equation.ts";
import type { JacobianMaps } from "../cubic/jacobian_maps.ts";
import { type AffineBasePoint, asRationalPoint, type BasePoint, Curve } from "../curve/curve.ts";
import { torsionSubgroup } from "../curve/torsion_subgroup.ts";
import type { GivenQuadrics } from "../equation/given_quadrics.ts";
import { GivenQuartic } from "../equation/given_quartic.ts";
import type { Question } from "../equation/question.ts";
import { listSolutions } from "../equation/solutions.ts";
import { check, InputError } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import { rankParagraphs } from "../format/rank_claims.ts";
import type { AnalyticReport, RankReport, ShaPart, SolutionsReport } from "../format/results.ts";
import { PLAIN, plainClaims } from "../format/style.ts";
import { canonicalHeight } from "../height/height.ts";
import { basisRegulator } from "../height/pairing.ts";
import type { Matrix } from "../linear/matrix.ts";
import { ThreeDescent } from "../pairing/three_descent.ts";
import { EquationSearch, locateQuartic, startQuadrics } from "../rank/equation_search.ts";
import type { Findings } from "../rank/findings.ts";
import type { DescentSource } from "../rank/relative.ts";
import { findRank } from "../rank/strategy.ts";
import { advice } from "./advice.ts";
import { sortGivenPoints } from "./given_points.ts";
import { noSolutionKeys, placeText, pointTexts, questionKeys, solutionKeys } from "./report.ts";
import { quarticKeys } from "./two_report.ts";

/** Among the points +P + T and -P + T for torsion points T, the one that is shortest to write on the given model. */
function simplestGenerator(question: Question, P: AffineBasePoint, ctx: Context): AffineBasePoint {
  const model = question.model;
  const choices = torsionSubgroup(model, ctx).points.flatMap((T) =>
    [1, -1].map((sign) => model.combine([sign, 1], [P, T])!)
  );
  const keyOf = (Q: AffineBasePoint): bigint[] => {
    const [x, y] = model.fromShort(Q, question.equation !== undefined);
    return [maxAbs([...x.num, x.den]), maxAbs(y.num), ...[...y.num, ...x.num].map((c) => -c)];
  };
  return choices.map((Q) => ({ Q, key: keyOf(Q) })).sort((a, b) => compareLists(a.key, b.key))[0].Q;
}

/** The keys that a basis gives. `digits` asks for its heights and its regulator as decimals too. */
function generatorKeys(
  question: Question,
  basis: readonly AffineBasePoint[],
  digits: number | undefined,
  ctx: Context,
): Pick<RankReport, "generators" | "heights" | "regulator" | "decimals"> {
  const model = question.model;
  const heights = basis.map((P) => canonicalHeight(model, P));
  const regulator = basisRegulator(model, basis);
  return {
    generators: pointTexts(question, basis.map((P) => simplestGenerator(question, P, ctx)), true),
    heights: heights.map((height) => height.rounded(ctx)),
    regulator: regulator.rounded(ctx),
    ...digits !== undefined && {
      decimals: {
        heights: heights.map((height) => height.decimal(digits, ctx)),
        regulator: regulator.decimal(digits, ctx),
      },
    },
  };
}

/** The keys that a given equation adds. */
function equationKeys(
  question: Question,
  search: EquationSearch,
  maps: JacobianMaps | undefined,
  findings: Findings,
  ctx: Context,
): Pick<RankReport, "cubic" | "obstruction" | keyof SolutionsReport> {
  const { equation, obstruction } = search;
  // With the rank decided, the generators meet every class that has a point.
  const hasNoPoint = !maps && (obstruction !== undefined || (search.isLocated && findings.isDecided));
  const listed = maps &&
    listSolutions(
      equation,
      findings.curve.rational,
      maps,
      findings.points.generators.map(asRationalPoint),
      search.points,
      ctx,
    );
  const solutions = listed ? solutionKeys(listed, findings.upper?.rank ?? Infinity) : noSolutionKeys(hasNoPoint);
  const cubic = {
    coefficients: equation.cubic.map(String),
    has_point: maps ? true : hasNoPoint ? false : null,
    ...maps && { point: maps.base.map(String) },
  };
  return { ...question.isPlaneCubic && { cubic }, ...solutions, ...obstruction && { obstruction } };
}

/** The keys that two given quadrics add. */
function quadricKeys(
  given: GivenQuadrics,
  rankBound: number,
  ctx: Context,
): Pick<RankReport, "quadrics" | keyof SolutionsReport> {
  const { hasPoint, insolubleAt, system } = given;
  const quadrics = {
    is_homogeneous: system.variables.length === 4,
    insoluble_at: insolubleAt?.map(placeText) ?? null,
    has_point: hasPoint,
  };
  return { quadrics, ...hasPoint ? solutionKeys(given.solutions(ctx), rankBound) : noSolutionKeys(hasPoint === false) };
}

/** What `rankReport` may be told. */
export interface RankReportOptions {
  /** Known points, on the model that was given or on the equation. */
  readonly points?: Matrix<Element>;
  /** Where descents come from. By default each is made once, for this report. */
  readonly descentOf?: DescentSource;
  /** The digits of the heights and the regulator under `decimals`. */
  readonly digits?: number;
  /** Whether the L-function is computed even if it does not pay. */
  readonly analytic?: boolean;
  /** Gets the report that a stop would give, whenever a bound changes. It has no solutions of an equation. */
  readonly interim?: (report: RankReport) => void;
}

function freshDescents(): DescentSource {
  const descents = new Map<Curve, ThreeDescent>();
  return (curve, ctx) => cached(descents, curve, () => new ThreeDescent(curve, ctx));
}

/** The keys that the bounds and their steps give. */
function boundKeys(
  { provedRank, lowerBound, upper, isDecided }: Findings,
): Pick<RankReport, "rank" | "rank_lower_bound" | "rank_bound" | "rank_decided"> {
  return {
    rank: provedRank ?? null,
    rank_lower_bound: lowerBound,
    rank_bound: upper?.rank ?? null,
    rank_decided: isDecided,
  };
}

/** With the rank known, the rest of a Selmer group is Sha[p]. It is all of Sha at p if the pairing on it is perfect. */
function shaParts({ descents, upper, isDecided }: Findings): ShaPart[] {
  if (!upper || !isDecided) return [];
  return [...descents.values()].sort((a, b) => a.prime - b.prime).map((
    { prime, selmerBound, pairingBound = selmerBound, assumesGRH },
  ) => ({
    prime,
    dimension: selmerBound - upper.rank,
    is_whole: pairingBound === upper.rank,
    assumes: assumesGRH || upper.assumesGRH ? ["GRH"] : [],
  }));
}

/** What the L-function says. Its order of Sha must fit what the descents prove. */
function analyticKeys(findings: Findings, ctx: Context): AnalyticReport | null {
  const { analytic, curve, points, isDecided, isSaturated } = findings;
  if (!analytic) return null;
  const sha = isDecided && isSaturated
    ? analyticSha(analytic, basisRegulator(curve, points.generators), ctx)
    : undefined;
  for (const { prime, dimension, is_whole } of sha === undefined ? [] : shaParts(findings)) {
    const excess = valuation(BigInt(sha!), BigInt(prime)) - dimension;
    check(is_whole ? excess === 0 : excess >= 0, `the analytic order of Sha fits the ${prime}-descent`);
  }
  return {
    rank: analytic.rank,
    leading_coefficient: knownDigitsOf(analytic.coefficient),
    regulator_times_sha: knownDigitsOf(analytic.regulatorTimesSha),
    sha: sha ?? null,
  };
}

/** The report on what was found about the curve itself. */
function reportOn(findings: Findings, question: Question, digits: number | undefined, ctx: Context): RankReport {
  const { points, upper, isDecided } = findings;
  return {
    ...questionKeys(question),
    torsion: [...torsionSubgroup(points.curve, ctx).invariants],
    ...boundKeys(findings),
    ...generatorKeys(question, points.generators, digits, ctx),
    saturated: isDecided && findings.isSaturated,
    sha: shaParts(findings),
    analytic: analyticKeys(findings, ctx),
    steps: [...findings.steps],
    advice: advice(findings, ctx),
    assumes: upper?.assumesGRH ? ["GRH"] : [],
    claims: [],
  };
}

/** A report, with the claims that its other keys make. */
export function withClaims<Report extends RankReport>(report: Report): Report {
  return { ...report, claims: plainClaims(rankParagraphs(report, PLAIN)) };
}

/** The report of a rank, with what it is written from. */
export interface RankWork {
  readonly report: RankReport;
  readonly findings: Findings;
  /** For an equation that is not in Weierstrass form: the solutions that a point of the Jacobian moves a known one to. */
  solutionsMovedBy(P: BasePoint, ctx: Context): Rational[][];
}

/** Finds the rank, as far as it can be proved in the time. */
export function rankWork(
  question: Question,
  options: RankReportOptions,
  timed: Context,
): RankWork {
  const { points: known = [], descentOf = freshDescents(), digits, interim, analytic = false } = options;
  if (digits !== undefined) requireDigits(digits);
  const { model, equation } = question;
  if (analytic && !model.overQ) throw new InputError("the L-function is computed only for curves over Q");
  const search = equation && new EquationSearch(equation, descentOf);
  let quartic: GivenQuartic | undefined;
  let quadrics: GivenQuadrics | undefined;
  const findings = findRank(model, {
    descentOf,
    isAnalytic: analytic,
    start(findings, ctx) {
      findings.onChange = () => interim?.(withClaims(reportOn(findings, question, digits, timed.unhurried())));
      const given = sortGivenPoints(question, known, ctx);
      findings.addPoints(given.onCurve, "the given points", ctx);
      search?.start(given.onCubic, findings, ctx);
      quartic = question.quartic && new GivenQuartic(model, question.quartic, given.onQuartic, ctx);
      findings.addPoints(quartic?.images(ctx) ?? [], "a search on the equation", ctx);
      quadrics = question.quadrics && startQuadrics(question.quadrics, findings, ctx);
    },
    afterFirstBound(findings, ctx) {
      findings.unlessRefused("the class of the cubic", () => search?.locate(findings, ctx));
      findings.unlessRefused("the class of the quartic", () => quartic && locateQuartic(quartic, findings, ctx));
    },
  }, timed);

  // What is left only writes down what was found, and must not be lost to the clock.
  const ctx = timed.unhurried();
  const { points, upper } = findings;
  const rankBound = upper?.rank ?? Infinity;
  quartic?.lift(points.generators, rankBound, ctx);
  quadrics?.lift(points.generators, findings.isDecided, ctx);
  const maps = search?.maps(findings, ctx);
  const report = withClaims({
    ...reportOn(findings, question, digits, ctx),
    ...quartic && quarticKeys(quartic, rankBound, ctx),
    ...quadrics && quadricKeys(quadrics, rankBound, ctx),
    ...search && equationKeys(question, search, maps, findings, ctx),
  });
  const solutionsMovedBy = (P: BasePoint, ctx: Context): Rational[][] => {
    const onCubic = maps && solutionAt(search!.equation, maps.fromJacobian(P && asRationalPoint(P)));
    return onCubic ? [onCubic] : (quartic ?? quadrics)?.solutionsMovedBy(P, ctx) ?? [];
  };
  return { report, findings, solutionsMovedBy };
}

/** The rank of a curve and its generators, or the best that can be proved in the time. */
export function rankReport(question: Question, options: RankReportOptions, ctx: Context): RankReport {
  return rankWork(question, options, ctx).report;
}

/** The same over Q, with the way to make the text of its certificate. That is not bound by the time. */
export function certifiedRank(
  question: Question,
  options: RankReportOptions,
  ctx: Context,
): { report: RankReport; certificate: () => string } {
  requireOverQ(question.model);
  const { report, findings: { curve, points, upper } } = rankWork(question, options, ctx);
  const generators = points.generators.map((P) => simplestGenerator(question, P, ctx.unhurried()));
  return { report, certificate: () => certificateText(makeRankCertificate(curve, generators, upper, ctx.unhurried())) };
}
