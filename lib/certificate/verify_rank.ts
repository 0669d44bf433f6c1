// Proves both bounds of the certificate of a rank again. It trusts nothing in the data. The witnesses prove the points
// independent and the pairing large; the size of the Selmer group, or the value of the L-function, is computed afresh.
import { leadingTerm, ROUGH_BITS } from "../analytic/leading_term.ts";
import { F2 } from "../arith/finite_field.ts";
import { subsets, total } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { Curve } from "../curve/curve.ts";
import { isogenousCurves } from "../curve/isogeny.ts";
import { MinimalModel } from "../curve/minimal_model.ts";
import { isogenyDescents } from "../descent/isogeny_selmer.ts";
import { check } from "../errors.ts";
import { asIntegersOfQ } from "../field/base_field.ts";
import { readRational } from "../format/notation.ts";
import type { Verified, VerifiedDescent } from "../format/results.ts";
import { reducedBasis } from "../height/pairing.ts";
import { combine, rank } from "../linear/matrix.ts";
import { casselsPairing, prepared, type PreparedQuartic } from "../pairing/cassels.ts";
import { type Coordinates, ThreeDescent } from "../pairing/three_descent.ts";
import { TwoDescent } from "../pairing/two_descent.ts";
import { QuarticTorsor } from "../quartic/quartic.ts";
import { PAIRING_FORMAT } from "./pairing_certificate.ts";
import type {
  Evidence,
  IsogenySideWitness,
  RankCertificate,
  ThreeDescentWitness,
  TwoDescentWitness,
} from "./rank_certificate.ts";
import { demand } from "./shape.ts";
import { provedIsogenyRank } from "./verify_isogeny.ts";
import { provePairing } from "./verify_pairing.ts";

/** An upper bound that has been proved. */
interface ProvedBound {
  readonly rank: number;
  readonly assumesGRH: boolean;
  readonly descent?: VerifiedDescent;
  /** A lower bound for the dimension of Sha[3] of the curve in question, if it gives one. */
  readonly shaAtThree?: number;
}

function curveOf(ainvs: readonly (string | string[])[], ctx: Context): Curve {
  return Curve.of(new MinimalModel(ainvs.flat().map(readRational), ctx));
}

/** The curve of a descent, with the degree of an isogeny to it from the curve in question. */
function relativeOf(curve: Curve, given: Curve, ctx: Context): { curve: Curve; degree: number } {
  const found = isogenousCurves(curve, ctx).find((relative) => relative.curve.isIsomorphicTo(given, ctx));
  demand(found, "the curve of its descent is not isogenous to its own");
  return { curve: found.curve, degree: found.path.reduce((degree, step) => degree * step.degree, 1) };
}

/** The bound from a full descent, on whose Selmer group the pairing is proved to have some rank. */
function boundFrom(descent: TwoDescent | ThreeDescent, pairingRank: number, ctx: Context): ProvedBound {
  const { p, model, rationalDimension } = descent.torsion;
  const { dimension, assumesGRH } = descent.selmer(ctx);
  const ainvs = model.rational.ainvs.map(String);
  return {
    rank: dimension - rationalDimension - pairingRank,
    assumesGRH,
    descent: { prime: p, by_isogeny: false, ainvs, selmer_dim: dimension, pairing_rank: pairingRank },
  };
}

function byLFunction(curve: Curve, order: number, ctx: Context): ProvedBound {
  demand(order <= 1, "only the value and the first derivative of the L-function bound the rank");
  demand(leadingTerm(curve, ROUGH_BITS, ctx).rank === order, `the L-function does not vanish to order ${order}`);
  return { rank: order, assumesGRH: false };
}

function byTwoDescent(curve: Curve, given: TwoDescentWitness, ctx: Context): ProvedBound {
  const descent = new TwoDescent(relativeOf(curve, curveOf(given.ainvs, ctx), ctx).curve, ctx);
  const { torsion } = descent;
  const provedQuartic = (form: readonly string[]): { quartic: PreparedQuartic; coordinates: Coordinates } => {
    const [torsor] = QuarticTorsor.allOf(descent.curve, asIntegersOfQ(form.map(BigInt)), ctx);
    const located = descent.classOf(torsor, ctx);
    demand("coordinates" in located, "a quartic is not everywhere locally soluble");
    return { quartic: prepared(torsion, torsor), ...located };
  };
  const classes = given.quartics.map(provedQuartic);
  const matrix = classes.map(() => classes.map(() => 0));
  subsets([...classes.keys()], 2).forEach(([i, j], k) => {
    const three = [classes[i], classes[j], provedQuartic(given.sums[k])];
    const sum = combine(F2, [1, 1, 1], three.map(({ coordinates }) => coordinates));
    demand(!sum.includes(1), `it does not have the sum of classes ${i + 1} and ${j + 1}`);
    matrix[i][j] = matrix[j][i] = casselsPairing(torsion, three.map(({ quartic }) => quartic), ctx);
  });
  const [stated, found] = [given.matrix, matrix].map((m) => JSON.stringify(m));
  demand(stated === found, `it states the pairing ${stated}, but that is ${found}`);
  return boundFrom(descent, rank(F2, matrix), ctx);
}

function byThreeDescent(curve: Curve, given: ThreeDescentWitness, ctx: Context): ProvedBound {
  const relative = relativeOf(curve, curveOf(given.ainvs, ctx), ctx);
  const pairingRank =
    provePairing({ ...given, ctp_certificate: PAIRING_FORMAT, primes: [], points: [] }, ctx).sha_lower_bound;
  const shaAtThree = relative.degree % 3 === 0 ? 0 : pairingRank;
  return { ...boundFrom(new ThreeDescent(relative.curve, ctx), pairingRank, ctx), shaAtThree };
}

function byIsogeny(curve: Curve, sides: readonly IsogenySideWitness[], ctx: Context): ProvedBound {
  const [domain, codomain] = sides.map(({ ainvs }) => relativeOf(curve, curveOf(ainvs, ctx), ctx).curve);
  const descent = isogenyDescents(domain.rational, ctx).find(({ isogeny }) =>
    isogeny.codomain.isIsomorphicTo(codomain, ctx)
  );
  demand(descent, "no isogeny of degree 3 joins its two curves");
  const pairingRank = total(sides.map(({ classes }, side) => provedIsogenyRank(descent, side, classes, ctx)));
  const ainvs = domain.rational.ainvs.map(String);
  return {
    rank: descent.rankBound(ctx) - pairingRank,
    assumesGRH: descent.group(descent.easierSide, ctx).assumesGRH,
    descent: {
      prime: 3,
      by_isogeny: true,
      ainvs,
      selmer_dim: total(descent.dimensions(ctx)),
      pairing_rank: pairingRank,
    },
  };
}

function provedBound(curve: Curve, evidence: Evidence, ctx: Context): ProvedBound | undefined {
  if (evidence.l_function) return byLFunction(curve, evidence.l_function.order, ctx);
  if (evidence.two_descent) return byTwoDescent(curve, evidence.two_descent, ctx);
  if (evidence.three_descent) return byThreeDescent(curve, evidence.three_descent, ctx);
  return evidence.isogeny && byIsogeny(curve, evidence.isogeny, ctx);
}

/** What a certificate proves. Throws an InputError unless all that it states is true. */
export function proveRank(certificate: RankCertificate, ctx: Context): Verified {
  const curve = curveOf(certificate.ainvs, ctx);
  const points = certificate.points.map((P) =>
    curve.toShort(P.map((c) => curve.base.field.fromRational(readRational(c))))
  );
  demand(reducedBasis(curve, points, ctx).length === points.length, "its points are not independent");

  const upper = provedBound(curve, certificate, ctx);
  if (upper) {
    const stated = certificate.rank_bound;
    demand(upper.rank === stated, `it states that the rank is at most ${stated}, but its evidence gives ${upper.rank}`);
    check(points.length <= upper.rank, "the lower bound for the rank is at most the upper one");
  }
  const shaAtThree = upper?.shaAtThree ?? 0;
  return {
    ainvs: certificate.ainvs.map((a) => `${BigInt(a)}`),
    selmer_lower_bound: points.length + shaAtThree,
    sha_lower_bound: shaAtThree,
    rank_lower_bound: points.length,
    rank_bound: upper?.rank ?? null,
    assumes: upper?.assumesGRH ? ["GRH"] : [],
    ...upper?.descent && { descent: upper.descent },
  };
}
