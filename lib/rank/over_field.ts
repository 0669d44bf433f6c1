// The bounds for the rank over a number field: the 3-descent, its pairing, and searches on the cubics of its kernel.
import { type Context, DEFAULT_SECONDS } from "../context.ts";
import type { AffineBasePoint } from "../curve/field_curve.ts";
import { KERNEL_BOUND, pairingMatrix, searchKernel } from "../pairing/matrix.ts";
import type { ThreeDescent } from "../pairing/three_descent.ts";
import { Steps, type UpperBound } from "./findings.ts";

/** After the short search of the pairing, the bounds of the searches are these. The cost grows with their square. */
const SEARCH_BOUNDS = [KERNEL_BOUND, 2000, 10000];

/** The curve itself is searched up to this bound. */
const CURVE_BOUND = 200;

/** What was proved over a number field. */
export class FieldFindings extends Steps {
  /** Points that are independent modulo torsion. */
  points: readonly AffineBasePoint[] = [];

  get lowerBound(): number {
    return this.points.length;
  }
}

function descend(
  findings: FieldFindings,
  descent: ThreeDescent,
  given: readonly AffineBasePoint[],
  ctx: Context,
): void {
  const { dimension, assumesGRH } = descent.selmer(ctx);
  const bound = (classes: number): UpperBound => ({ rank: classes - descent.torsion.rationalDimension, assumesGRH });
  const selmerBound = bound(dimension).rank;
  findings.addBound(bound(dimension), "3-descent");
  findings.descents.set(3, { prime: 3, selmerBound, assumesGRH });

  const known = descent.points(ctx);
  findings.points = known.independent;
  findings.notingPoints("the given points", () => given.forEach((P) => known.add(P, ctx)));
  findings.notingPoints("a search on the curve", () => known.searchCurve(CURVE_BOUND, ctx));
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
  descentOf: (ctx: Context) => ThreeDescent,
  given: readonly AffineBasePoint[],
  ctx: Context,
): FieldFindings {
  const findings = new FieldFindings();
  const timed = ctx.secondsLeft < Infinity ? ctx : ctx.with({ timeout: DEFAULT_SECONDS });
  findings.whileTimeLasts("the 3-descent", () => descend(findings, descentOf(timed), given, timed));
  return findings;
}
