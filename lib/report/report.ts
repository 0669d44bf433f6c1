// The reports of the 3-descent and of the pairing.
import { F3 } from "../arith/finite_field.ts";
import { rationalText } from "../arith/rational.ts";
import { mod3 } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { type JacobianMaps, mapsOnModel } from "../cubic/jacobian_maps.ts";
import type { AffineBasePoint } from "../curve/curve.ts";
import { baseGenerator } from "../curve/identification.ts";
import { mod3Image } from "../curve/torsion.ts";
import { GivenCubic } from "../equation/given_cubic.ts";
import type { Question } from "../equation/question.ts";
import { listSolutions, searchGivenCubic, type Solutions } from "../equation/solutions.ts";
import { type Element, element } from "../field/algebra.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { descentParagraphs } from "../format/claims.ts";
import { baseText, polynomialText, STARRED } from "../format/notation.ts";
import type { CubicReport, CurveReport, PairingReport, SelmerReport, SolutionsReport } from "../format/results.ts";
import { PLAIN, plainClaims } from "../format/style.ts";
import { identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import {
  type MatrixOptions,
  type PairingMatrix,
  pairingMatrix,
  searchKernel,
  signedEntries,
} from "../pairing/matrix.ts";
import type { Coordinates, ThreeDescent } from "../pairing/three_descent.ts";
import { REAL_PLACE } from "../quartic/local.ts";
import { sortGivenPoints } from "./given_points.ts";

/** What `pairingReport` may be told. */
export interface ReportOptions extends MatrixOptions {
  /** Known points, on the model that was given or on the equation. */
  points?: Matrix<Element>;
}

/** The keys that say what was asked. */
export function questionKeys(question: Question): Omit<CurveReport, "rank_bound" | "assumes" | "claims"> {
  const { model: { base, ainvs: integral, given }, equation, quartic, quadrics, letters, names = {} } = question;
  const ainvs = integral.map((a) => baseText(base, element(a)));
  if (quartic) return { ainvs, given_ainvs: ainvs, variables: quartic.letters.toSorted() };
  const variables = (equation ?? quadrics)?.variables;
  if (variables) return { ainvs, given_ainvs: ainvs, variables: [...variables] };
  return {
    ...!base.isQ && { field: polynomialText(base.polynomial, base.variable, STARRED) },
    ...!base.isQ && Object.keys(names).length > 0 && { field_names: { ...names } },
    ainvs,
    given_ainvs: given.ainvs.map((a) => baseText(base, a)),
    ...letters && { given_letters: [...letters] },
  };
}

/** Points of the short model, as text: on the model that reports call `given_ainvs`, or else on `ainvs`. */
export function pointTexts(question: Question, points: readonly AffineBasePoint[], asGiven: boolean): string[][] {
  const model = question.model;
  const isIntegral = !asGiven || question.equation !== undefined;
  return points.map((P) => model.fromShort(P, isIntegral).map((c) => baseText(model.base, c)));
}

/** The keys for the solutions of an equation whose cubic has a point. They are all there are if the rank is 0. */
export function solutionKeys({ listed, fromTorsion, areInfinite }: Solutions, rankBound: number): SolutionsReport {
  const lists = { solutions: mapMatrix(listed, rationalText), torsion_solutions: mapMatrix(fromTorsion, rationalText) };
  if (areInfinite) return { ...lists, solution_count: "infinitely many" };
  if (rankBound > 0) return { ...lists, solution_count: "unknown" };
  return { ...lists, solution_count: listed.length === 0 ? "none" : "all" };
}

/** A place at which an equation has no point. */
export function placeText(p: bigint): string {
  return p === REAL_PLACE ? "infinity" : `${p}`;
}

/** The keys for an equation whose cubic has no known point. */
export function noSolutionKeys(isProved: boolean): SolutionsReport {
  return { solutions: [], torsion_solutions: [], solution_count: isProved ? "none" : "unknown" };
}

/** The report of a 3-descent, before its claims are listed. */
function selmerKeys(question: Question, descent: ThreeDescent, ctx: Context): SelmerReport {
  const { torsion } = descent;
  const selmer = descent.selmer(ctx);
  const coefficientsOf = (alpha: EtaleElement): string[][] =>
    torsion.fields.map((field, j) => field.toPolynomial(alpha[j]).map(rationalText));
  return {
    ...questionKeys(question),
    conductor: String(torsion.model.conductorNorm(ctx)),
    image: mod3Image(torsion),
    torsion_dim: torsion.rationalDimension,
    selmer_dim: selmer.dimension,
    fields: torsion.fields.map((field, j) => ({
      polynomial: field.polynomial.map(String),
      discriminant: String(field.discriminant),
      ...!torsion.base.isQ && { base_generator: coefficientsOf(baseGenerator(torsion))[j] },
    })),
    classes: selmer.basis(ctx).map(({ alpha }) => coefficientsOf(alpha)),
    cubics: cubicsOf(descent, identity(F3, selmer.dimension), ctx),
    rank_bound: selmer.dimension - torsion.rationalDimension,
    assumes: selmer.assumesGRH ? ["GRH"] : [],
    claims: [],
  };
}

/** The cubics of some classes. */
function cubicsOf(descent: ThreeDescent, classes: readonly Coordinates[], ctx: Context): string[][] {
  return classes.map((coordinates) =>
    descent.torsor(coordinates, ctx).form.map((c) => baseText(descent.torsion.base, element(c)))
  );
}

/** The report of a 3-descent. */
export function selmerReport(question: Question, descent: ThreeDescent, ctx: Context): SelmerReport {
  const report = selmerKeys(question, descent, ctx);
  return { ...report, claims: plainClaims(descentParagraphs(report, PLAIN)) };
}

/** Whether the cubic has a rational point, or null if that is not decided. */
function hasPoint(cubic: GivenCubic, matrix: PairingMatrix, maps: JacobianMaps | undefined): boolean | null {
  if (!cubic.isInKernel(matrix)) return false;
  return maps ? true : null;
}

function cubicReport(cubic: GivenCubic, matrix: PairingMatrix, maps: JacobianMaps | undefined): CubicReport {
  const report: CubicReport = {
    coefficients: cubic.torsor.cubic.map(String),
    insoluble_at: cubic.insolubleAt.map(String),
    class: cubic.coordinates?.map(mod3) ?? null,
    row: cubic.row(matrix)?.map(mod3) ?? null,
    has_point: hasPoint(cubic, matrix, maps),
  };
  if (!maps) return report;
  const { forward, backward } = mapsOnModel(maps, cubic.descent.curve, true);
  return {
    ...report,
    point: maps.base.map(String),
    to_jacobian: mapMatrix(forward, String),
    from_jacobian: mapMatrix(backward, String),
  };
}

/** The keys that a given equation adds. */
function equationKeys(
  question: Question,
  cubic: GivenCubic,
  matrix: PairingMatrix,
  rankBound: number,
  ctx: Context,
): Pick<PairingReport, "cubic" | keyof SolutionsReport> {
  const { descent, equation } = cubic;
  const maps = cubic.maps(ctx);
  const generators = descent.points(ctx).rationalPoints;
  const solutions = maps
    ? solutionKeys(listSolutions(equation, descent.curve, maps, generators, cubic.points, ctx), rankBound)
    : noSolutionKeys(!cubic.isInKernel(matrix));
  return question.isPlaneCubic ? { cubic: cubicReport(cubic, matrix, maps), ...solutions } : solutions;
}

/** Tells the descent of the points that came with a question, and gives the cubic of any equation. */
function takeGiven(
  question: Question,
  descent: ThreeDescent,
  points: Matrix<Element>,
  ctx: Context,
): GivenCubic | undefined {
  const given = sortGivenPoints(question, points, ctx);
  for (const point of given.onCurve) descent.points(ctx).add(point, ctx);
  const cubic = question.equation && new GivenCubic(descent, question.equation, ctx);
  cubic?.addPoints(given.onCubic, ctx);
  return cubic;
}

/** The report of the pairing. */
export function pairingReport(
  question: Question,
  descent: ThreeDescent,
  options: ReportOptions,
  ctx: Context,
): PairingReport {
  const cubic = takeGiven(question, descent, options.points ?? [], ctx);
  const base = selmerKeys(question, descent, ctx);
  const known = descent.points(ctx);

  const matrix = pairingMatrix(descent, options, ctx);
  if (cubic?.isInKernel(matrix)) cubic.addPoints(searchGivenCubic(cubic.torsor, ctx), ctx);
  searchKernel(descent, matrix, ctx);

  const pairingRank = base.selmer_dim - matrix.kernel.length;
  const rankBound = base.rank_bound - pairingRank;
  const report: PairingReport = {
    ...base,
    rank_bound: rankBound,
    matrix: signedEntries(matrix),
    pairing_rank: pairingRank,
    kernel: mapMatrix(matrix.kernel, mod3),
    kernel_cubics: cubicsOf(descent, matrix.kernel, ctx),
    points: pointTexts(question, known.independent, false),
    given_points: pointTexts(question, known.independent, true),
    rank_lower_bound: known.independent.length,
    rank_decided: known.independent.length === rankBound,
    ...cubic && equationKeys(question, cubic, matrix, rankBound, ctx),
  };
  return { ...report, claims: plainClaims(descentParagraphs(report, PLAIN)) };
}
