// The reports of the 2-descent and of Cassels' pairing.
import { F2 } from "../arith/finite_field.ts";
import { makeRankCertificate } from "../certificate/rank_certificate.ts";
import { certificateText } from "../certificate/shape.ts";
import type { Context } from "../context.ts";
import { GivenQuartic } from "../equation/given_quartic.ts";
import type { Question } from "../equation/question.ts";
import { element } from "../field/algebra.ts";
import { baseText } from "../format/notation.ts";
import type { SolutionsReport, TwoPairingReport, TwoSelmerReport } from "../format/results.ts";
import { PLAIN, plainClaims } from "../format/style.ts";
import { twoParagraphs } from "../format/two_claims.ts";
import { identity } from "../linear/matrix.ts";
import { searchKernel } from "../pairing/matrix.ts";
import type { Route } from "../pairing/route.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import type { TwoDescent } from "../pairing/two_descent.ts";
import { sortGivenPoints } from "./given_points.ts";
import { noSolutionKeys, placeText, pointTexts, questionKeys, type ReportOptions, solutionKeys } from "./report.ts";

function quarticsOf(descent: TwoDescent, classes: readonly Coordinates[], ctx: Context): string[][] {
  return classes.map((coordinates) =>
    descent.quartic(coordinates, ctx).form.map((c) => baseText(descent.curve.base, element(c)))
  );
}

function selmerKeys(question: Question, descent: TwoDescent, ctx: Context): TwoSelmerReport {
  const { dimension, assumesGRH } = descent.selmer(ctx);
  return {
    ...questionKeys(question),
    prime: 2,
    conductor: String(descent.curve.conductorNorm(ctx)),
    torsion_dim: descent.torsion.rationalDimension,
    selmer_dim: dimension,
    quartics: quarticsOf(descent, identity(F2, dimension), ctx),
    rank_bound: dimension - descent.torsion.rationalDimension,
    assumes: assumesGRH ? ["GRH"] : [],
    claims: [],
  };
}

/** The report of a 2-descent. */
export function twoSelmerReport(question: Question, descent: TwoDescent, ctx: Context): TwoSelmerReport {
  const report = selmerKeys(question, descent, ctx);
  return { ...report, claims: plainClaims(twoParagraphs(report, PLAIN)) };
}

/** The keys that a given quartic adds, with the upper bound for the rank of its Jacobian. */
export function quarticKeys(
  given: GivenQuartic,
  rankBound: number,
  ctx: Context,
): Pick<TwoPairingReport, "quartic" | keyof SolutionsReport> {
  const hasPoint = given.hasPoint(rankBound, ctx);
  const quartic = {
    coefficients: given.torsor.form.map(String),
    insoluble_at: given.insolubleAt.map(placeText),
    class: given.located?.coordinates.slice() ?? null,
    row: given.located?.row.slice() ?? null,
    has_point: hasPoint,
  };
  return {
    quartic,
    ...hasPoint && given.points.length > 0
      ? solutionKeys(given.solutions(ctx), rankBound)
      : noSolutionKeys(hasPoint === false),
  };
}

/** The report of Cassels' pairing. */
export function twoPairingReport(
  question: Question,
  descent: TwoDescent,
  options: ReportOptions,
  ctx: Context,
): TwoPairingReport {
  const { onCurve, onQuartic } = sortGivenPoints(question, options.points ?? [], ctx);
  const base = selmerKeys(question, descent, ctx);
  const known = descent.points(ctx);
  const given = question.quartic && new GivenQuartic(question.model, question.quartic, onQuartic, ctx);
  for (const P of [...onCurve, ...given?.images(ctx) ?? []]) known.add(P, ctx);

  const matrix = descent.matrix(options.check === true, ctx);
  searchKernel(descent, matrix, ctx);
  const pairingRank = base.selmer_dim - matrix.kernel.length;
  const rankBound = base.rank_bound - pairingRank;
  given?.locate(descent, matrix, ctx);
  given?.lift(known.independent, rankBound, ctx);

  const report: TwoPairingReport = {
    ...base,
    rank_bound: rankBound,
    matrix: matrix.entries.map((row) => [...row]),
    pairing_rank: pairingRank,
    kernel: matrix.kernel.map((row) => [...row]),
    kernel_quartics: quarticsOf(descent, matrix.kernel, ctx),
    points: pointTexts(question, known.independent, false),
    given_points: pointTexts(question, known.independent, true),
    rank_lower_bound: known.independent.length,
    rank_decided: known.independent.length === rankBound,
    ...given && quarticKeys(given, rankBound, ctx),
  };
  return { ...report, claims: plainClaims(twoParagraphs(report, PLAIN)) };
}

/** The text of the certificate for a descent whose pairing has been reported. */
export function twoPairingCertificate(descent: TwoDescent, ctx: Context): string {
  const { entries, kernel } = descent.matrix(false, ctx);
  const route: Route = { kind: "full", descent, matrix: entries };
  const upper = { rank: kernel.length - descent.torsion.rationalDimension, route };
  return certificateText(makeRankCertificate(descent.curve, descent.points(ctx).independent, upper, ctx));
}
