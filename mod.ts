import { Context, type Options } from "./lib/context.ts";
import type { MatrixOptions } from "./lib/pairing/matrix.ts";
import { makePairingCertificate } from "./lib/certificate/pairing_certificate.ts";
import { certificateText } from "./lib/certificate/shape.ts";
import { integralReport } from "./lib/report/integral_report.ts";
import { certifiedRank, rankReport, type RankReportOptions } from "./lib/report/rank_report.ts";
import { pairingReport, selmerReport } from "./lib/report/report.ts";
import type { IntegralReport, PairingReport, RankReport, SelmerReport, Verified } from "./lib/format/results.ts";
import { verifyCertificate } from "./lib/certificate/verify.ts";
import { type Exact, exactInteger } from "./lib/api/base.ts";
import { PlaneCubic } from "./lib/api/cubic.ts";
import { EllipticCurve } from "./lib/api/curve.ts";
import { checkedMethod } from "./lib/api/pairing.ts";
import { readCertificate } from "./dsl/input/certificates.ts";
import { readPoints, readQuestion } from "./dsl/input/read_curve.ts";

/**
 * ctp: the rank of an elliptic curve over a number field, and the Cassels-Tate pairing on its 3-Selmer group, after Fisher and
 * Newton. A few functions do the main jobs, and return plain data. Typed objects give the steps. A `Workspace` runs
 * scripts of the language.
 *
 * @module
 */

export { CertificateRefused, CheckError, InputError, Interrupted, LimitError } from "./lib/errors.ts";
export type { Options } from "./lib/context.ts";
export type { MatrixOptions } from "./lib/pairing/matrix.ts";
export type { Method } from "./lib/pairing/three_descent.ts";
export type {
  AnalyticReport,
  Claim,
  CubicReport,
  CurveReport,
  IntegralReport,
  PairingReport,
  QuadricsReport,
  QuarticReport,
  RankReport,
  SelmerReport,
  ShaPart,
  SolutionsReport,
  Verified,
  VerifiedDescent,
} from "./lib/format/results.ts";
export type { Exact, Printable } from "./lib/api/base.ts";
export { FieldElement, NumberField, type Numeric, Prime } from "./lib/api/field.ts";
export { RelativeField } from "./lib/api/relative_field.ts";
export { hilbertSymbol, isLocalCube, sUnits } from "./lib/api/symbols.ts";
export { EllipticCurve, Point, type Reduction } from "./lib/api/curve.ts";
export { Isogeny } from "./lib/api/isogeny.ts";
export {
  heightPairing,
  preciseHeightPairing,
  preciseRegulator,
  reducePoints,
  regulator,
  saturate,
} from "./lib/api/heights.ts";
export { MordellWeilGroup } from "./lib/api/mordell_weil.ts";
export { LFunction, periods } from "./lib/api/l_function.ts";
export { QuadricIntersection } from "./lib/api/quadrics.ts";
export { FourCovering } from "./lib/api/four_covering.ts";
export { NineCovering } from "./lib/api/nine_covering.ts";
export { FibreProduct } from "./lib/api/fibre_product.ts";
export { PlaneCubic } from "./lib/api/cubic.ts";
export { setTorsionPoint, torsionAlgebra, torsionPoint } from "./lib/api/torsion_algebra.ts";
export { SelmerClass } from "./lib/api/selmer_class.ts";
export type { ClassLike } from "./lib/api/class_reader.ts";
export { SelmerGroup } from "./lib/api/selmer.ts";
export { type TwoClassLike, TwoSelmerClass, TwoSelmerGroup } from "./lib/api/two_selmer.ts";
export { Cohomology } from "./lib/api/cohomology.ts";
export { CasselsTatePairing, LocalSum } from "./lib/api/pairing.ts";
export { CentralSimpleAlgebra } from "./lib/api/algebra.ts";
export { CliffordAlgebra, CliffordElement, type SpecialisedAlgebra } from "./lib/api/clifford.ts";
export { Cube } from "./lib/api/cube.ts";
export { AssertionFailed } from "./dsl/errors.ts";
export { type Datum, type Handle, Workspace, type WorkspaceOptions } from "./dsl/workspace.ts";

/** A curve; or [a1, a2, a3, a4, a6], [a4, a6], the ten coefficients of a cubic, or any text that the command line takes. */
export type CurveInput = string | readonly Exact[] | EllipticCurve | PlaneCubic;

/** The options of `pairing`. */
export interface PairingOptions extends Omit<RankOptions, "digits" | "analytic">, MatrixOptions {}

/** The options of a job on a curve. */
export interface CurveOptions extends Options {
  /** The field of a curve that is given as text or as a list, such as "a^2 - a - 1". */
  field?: string;
}

/** The options of `rank`. */
export interface RankOptions extends CurveOptions {
  /** Known points [x, y] on the model that was given. */
  points?: readonly (readonly Exact[])[];
  /** The report also gives the heights and the regulator to this many digits, under `decimals`. */
  digits?: number;
  /** Computes the L-function even if that does not pay. It proves rank 0 or 1 without GRH. */
  analytic?: boolean;
}

/** A list as text. Its strings may be expressions, such as "-2^5". */
function listSource(list: readonly Exact[]): string {
  return `[${list.map((c) => typeof c === "string" ? c : exactInteger(c))}]`;
}

function textOf(input: Exclude<CurveInput, EllipticCurve>): string {
  if (input instanceof PlaneCubic) return listSource(input.integral);
  return typeof input === "string" ? input : listSource(input);
}

/**
 * The curve that any input stands for. A curve is returned as it is, with its own options.
 *
 * ```ts
 * console.log(curve("37a1")); // y^2 + y = x^3 - x
 * ```
 */
export function curve(input: CurveInput, options: CurveOptions = {}): EllipticCurve {
  if (input instanceof EllipticCurve) return input;
  return new EllipticCurve(readQuestion(textOf(input), new Context(options), options), options);
}

/** The curve of an input, and the context of one job on it. The options of the job come before those of the curve. */
function begin(input: CurveInput, options: CurveOptions): { E: EllipticCurve; ctx: Context } {
  const inherited = input instanceof EllipticCurve ? input.runtime.options : {};
  const ctx = new Context({ ...inherited, ...options });
  return { E: curve(input, options), ctx };
}

function forRankReport(E: EllipticCurve, { points, digits, analytic }: RankOptions, ctx: Context): RankReportOptions {
  return { points: points?.flatMap((P) => readPoints(listSource(P), E.field, ctx)), digits, analytic };
}

/**
 * The rank and the generators, or the best that can be proved within the timeout, which is 60 s by default.
 *
 * ```ts
 * console.log(rank([0, 109, 0, 224, 0]).generators); // [ [ "-4", "28" ] ]
 * ```
 */
export function rank(input: CurveInput, options: RankOptions = {}): RankReport {
  const { E, ctx } = begin(input, options);
  return rankReport(E.question, forRankReport(E, options, ctx), ctx);
}

/**
 * The integer solutions of an equation over Q, with the rank. `complete` says whether there are proved to be no others.
 *
 * ```ts
 * console.log(integral("y^2 = x^3 - 2").integral_points); // [ [ "3", "5" ], [ "3", "-5" ] ]
 * ```
 */
export function integral(input: CurveInput, options: RankOptions = {}): IntegralReport {
  const { E, ctx } = begin(input, options);
  return integralReport(E.question, forRankReport(E, options, ctx), ctx);
}

/**
 * The text of a certificate for both bounds that `rank` proves on a curve over Q.
 *
 * ```ts
 * console.log(verify(rankCertificate("389a1")).rank_bound); // 2
 * ```
 */
export function rankCertificate(input: CurveInput, options: RankOptions = {}): string {
  const { E, ctx } = begin(input, options);
  return certifiedRank(E.question, forRankReport(E, options, ctx), ctx).certificate();
}

/**
 * The 3-Selmer group of a curve, with a plane cubic for each basis element.
 *
 * ```ts
 * console.log(selmer([0, 1, 1, -2, 0]).selmer_dim); // 2
 * ```
 */
export function selmer(input: CurveInput, options: CurveOptions = {}): SelmerReport {
  const { E, ctx } = begin(input, options);
  return selmerReport(E.question, E.descent, ctx);
}

/**
 * The Cassels-Tate pairing on the 3-Selmer group, and the bounds for the rank that follow.
 *
 * ```ts
 * console.log(pairing([1, -1, 1, -19163564, -34134737802]).rank_bound); // 0
 * ```
 */
export function pairing(input: CurveInput, options: PairingOptions = {}): PairingReport {
  const { E, ctx } = begin(input, options);
  const method = checkedMethod(options.method ?? "flex");
  const points = options.points?.flatMap((P) => readPoints(listSource(P), E.field, ctx));
  return pairingReport(E.question, E.descent, { method, check: options.check, points }, ctx);
}

/**
 * The text of a certificate for the pairing of a curve.
 *
 * ```ts
 * console.log(verify(certificate("681b1")).sha_lower_bound); // 2
 * ```
 */
export function certificate(input: CurveInput, options: PairingOptions = {}): string {
  const { E, ctx } = begin(input, options);
  pairing(E, { ...options, check: true });
  return certificateText(makePairingCertificate(E.descent, options.method ?? "flex", ctx));
}

/**
 * What the text of a certificate proves. Throws `CertificateRefused` unless all that it states is true.
 *
 * ```ts
 * console.log(verify(certificate("389a1")).rank_lower_bound); // 2
 * ```
 */
export function verify(text: string, options: Options = {}): Verified {
  return verifyCertificate(readCertificate({ name: "the text", text }, options), options);
}
