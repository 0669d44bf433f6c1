// The bounds for the rank over a number field: a search on the curve, the 3-descent, its pairing, and searches on the
// cubics of its kernel.
import { type Context, DEFAULT_SECONDS } from "../context.ts";
import { searchCurve } from "../cubic/field_search.ts";
import type { AffineBasePoint, Curve } from "../curve/curve.ts";
import { reducedBasis } from "../height/pairing.ts";
import { KERNEL_BOUND, pairingMatrix, searchKernel } from "../pairing/matrix.ts";
import type { ThreeDescent } from "../pairing/three_descent.ts";
import { Steps, type UpperBound } from "./findings.ts";

/** After the short search of the pairing, the bounds of the searches are these. The cost grows with their square. */
const SEARCH_BOUNDS = [KERNEL_BOUND, 2000, 10000];

/** The curve itself is searched up to this bound. */
const CURVE_BOUND = 200;

/** That search stops after this many points, because the later ones are seldom new. */
const MOST_POINTS = 40;

/** What was proved over a number field. */
export class FieldFindings extends Steps {
  /** Points that reductions show to be independent. */
  byReduction: readonly AffineBasePoint[] = [];
  /** Points whose Selmer classes are independent. */
  byDescent: readonly AffineBasePoint[] = [];

  /** The most points that are proved to be independent modulo torsion. */
  get points(): readonly AffineBasePoint[] {
    return this.byDescent.length > this.byReduction.length ? this.byDescent : this.byReduction;
  }

  get lowerBound(): number {
    return this.points.length;
  }
}

/** Takes the independent ones among the given points and those that a search on the curve finds. Returns them all. */
function startWithPoints(
  findings: FieldFindings,
  curve: Curve,
  given: readonly AffineBasePoint[],
  ctx: Context,
): AffineBasePoint[] {
  const take = (points: readonly AffineBasePoint[]): void => {
    findings.byReduction = reducedBasis(curve, points, ctx);
  };
  findings.notingPoints("the given points", () => take(given));
  ctx.stage("a search for points");
  const all = [...given, ...searchCurve(curve, CURVE_BOUND, ctx).take(MOST_POINTS)];
  findings.notingPoints("a search on the curve", () => take(all));
  return all;
}

function descend(
  findings: FieldFindings,
  descent: ThreeDescent,
  points: readonly AffineBasePoint[],
  ctx: Context,
): void {
  const { dimension, assumesGRH } = descent.selmer(ctx);
  const bound = (classes: number): UpperBound => ({ rank: classes - descent.torsion.rationalDimension, assumesGRH });
  const selmerBound = bound(dimension).rank;
  findings.addBound(bound(dimension), "3-descent");
  findings.descents.set(3, { prime: 3, selmerBound, assumesGRH });
  if (findings.isDecided) return;

  const known = descent.points(ctx);
  findings.notingPoints("the Selmer classes of the points", () => {
    findings.byDescent = known.independent;
    for (const P of points) known.add(P, ctx);
  });
  if (findings.isDecided) return;

  const matrix = findings.notingPoints("a search on the cubics", () => pairingMatrix(descent, {}, ctx));
  if (matrix.kernel.length < dimension) findings.addBound(bound(matrix.kernel.length), "the Cassels-Tate pairing");
  findings.descents.set(3, { prime: 3, selmerBound, pairingBound: bound(matrix.kernel.length).rank, assumesGRH });
  for (const limit of SEARCH_BOUNDS) {
    findings.notingPoints("a search on the cubics", () => searchKernel(descent, matrix, ctx, limit));
  }
}

/** Bounds the rank of a curve over a number field, within the time of the context or else the default time. */
export function findRankOverField(
  curve: Curve,
  descentOf: (ctx: Context) => ThreeDescent,
  given: readonly AffineBasePoint[],
  ctx: Context,
): FieldFindings {
  const findings = new FieldFindings();
  const timed = ctx.secondsLeft < Infinity ? ctx : ctx.with({ timeout: DEFAULT_SECONDS });
  findings.whileTimeLasts("the 3-descent", () => {
    const points = startWithPoints(findings, curve, given, timed);
    descend(findings, descentOf(timed), points, timed);
  });
  return findings;
}
