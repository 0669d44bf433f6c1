import type { Point } from "../../lib/api/curve.ts";
import { FibreProduct } from "../../lib/api/fibre_product.ts";
import { FourCovering } from "../../lib/api/four_covering.ts";
import { realPairing, realRegulator, reducePoints, saturate } from "../../lib/api/heights.ts";
import { MordellWeilGroup } from "../../lib/api/mordell_weil.ts";
import { NineCovering } from "../../lib/api/nine_covering.ts";
import { readRational } from "../../lib/format/notation.ts";
import { rankText } from "../../lib/format/rank_claims.ts";
import { mapMatrix, rank as matrixRank } from "../../lib/linear/matrix.ts";
import type { Session } from "../session.ts";
import { CoveringValue, toCovering } from "../values/covering.ts";
import { CurveValue, pointValue, toCubic, toCurve, toPoint } from "../values/curve.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { toMatrix } from "../values/matrix.ts";
import { Poly } from "../values/polynomial.ts";
import { QuadricsValue } from "../values/quadrics.ts";
import { asQuartic, quarticCurve, quarticSolution, toQuartic } from "../values/quartic.ts";
import { Quotient } from "../values/quotient.ts";
import { Real } from "../values/real.ts";
import { fraction, integer, Scalar, toWhole } from "../values/scalar.ts";
import { Bundle, isList, itemsOf, type Value } from "../values/value.ts";

/** The points that a value must list. */
function toPoints(value: Value, session: Session): Point[] {
  return itemsOf(value, session).map(toPoint);
}

/** The group of the curve that is the first argument, with the points of the second if there is one. */
function groupOf(args: Arguments): MordellWeilGroup {
  return new MordellWeilGroup(args.get(0, toCurve), args.optional(1, toPoints));
}

/** Whether a value stands for a curve, rather than for a matrix or a list of points. */
function isCurveLike(value: Value): boolean {
  if (isList(value)) return value.length > 0 && value.every((item) => item instanceof Scalar);
  return typeof value === "string" || value instanceof CurveValue || value instanceof QuadricsValue ||
    value instanceof Poly || value instanceof Quotient;
}

function rankValue(args: Arguments): Value {
  if (args.has(1) || isCurveLike(args.values[0])) return integer(groupOf(args).rank());
  return args.get(0, (value, session) => integer(toMatrix(value, session).overField(session, matrixRank)));
}

function reportValue(group: MordellWeilGroup): Value {
  const report = group.report();
  const points = group.points();
  return new Bundle({
    ...report.rank !== null && { rank: integer(report.rank) },
    rank_lower_bound: integer(report.rank_lower_bound),
    ...report.rank_bound !== null && { rank_bound: integer(report.rank_bound) },
    rank_decided: report.rank_decided,
    points: points.map(pointValue),
    heights: points.map((P) => new Real(P.realHeight)),
    regulator: new Real(realRegulator(points)),
    torsion: (report.torsion ?? []).map(integer),
    saturated: report.saturated,
    ...report.solutions && { solutions: mapMatrix(report.solutions, (c) => fraction(readRational(c))) },
    assumes: report.assumes,
  }, rankText(report, "With generators(E) every digit is printed"));
}

function integralPointsValue(args: Arguments): Value {
  const group = groupOf(args);
  const { curve, curve: { question: { equation, quartic, quadrics } } } = group;
  const solutions = group.integralPoints();
  if (equation ?? quartic ?? quadrics) return mapMatrix(solutions, integer);
  return solutions.map(([x, y]) => pointValue(curve.point(x, y)));
}

function coveringsValue(args: Arguments): Value {
  const [given] = args.values;
  const jacobian = args.optional(1, toCurve);
  const quartic = asQuartic(given);
  if (!quartic) return NineCovering.of(args.get(0, toCubic), jacobian).map((covering) => new CoveringValue(covering));
  const coverings = FourCovering.of(quartic, jacobian ?? quarticCurve(quartic, args.session));
  return coverings.map((covering) => new CoveringValue(covering, (point) => quarticSolution(given, point)));
}

function fibreProductsValue(args: Arguments): Value {
  const quartic = args.get(0, toQuartic);
  const products = FibreProduct.of(quartic, args.get(1, toCubic), args.optional(2, toWhole), args.optional(3, toCurve));
  return products.map((product) => new CoveringValue(product));
}

const TWO_POINTS = "curve E = 389a1\nP = point(E, 0, 0)\nQ = point(E, 1, 0)\n";

const ENTRIES: readonly Builtin[] = [{
  name: "rank",
  signatures: ["E", "E, points", "M"],
  help: "The rank of a curve, with any points that you know; or of a matrix. For a curve it searches for up to 60 s, " +
    "and fails unless the rank is decided. mordell_weil(E).assumes says whether that rests on GRH.",
  example: 'assert rank("389a1") == 2 and rank(matrix([[1, 2], [2, 1]], 3)) == 1',
  run: rankValue,
}, {
  name: "rank_bounds",
  signatures: ["E", "E, points"],
  help: "The lower and the upper bound for the rank that the same search proves.",
  example: 'assert rank_bounds("5514a3") == [0, 0]',
  run: (args) => {
    const group = groupOf(args);
    const [lower, upper] = group.rankBounds();
    return [lower, upper ?? group.rank()].map(integer);
  },
}, {
  name: "generators",
  signatures: ["E", "E, points"],
  help:
    "A basis, modulo torsion, of the points over the field of the curve. It fails unless the rank is decided and the points are proved to be saturated.",
  example: "assert generators([0, 109, 0, 224, 0]) == [[-4, 28]]",
  run: (args) => groupOf(args).generators().map(pointValue),
}, {
  name: "integral_points",
  signatures: ["E", "E, points"],
  help:
    "All the points with integer coordinates, on a model over Q as it is given; or all the integer solutions of an " +
    "equation. It fails unless there are proved to be no others, which rests on what the rank does.",
  example: 'assert len(integral_points([0, 17])) == 16 and [24, 70] in integral_points("6y^2 = x(x+1)(2x+1)")',
  run: integralPointsValue,
}, {
  name: "mordell_weil",
  signatures: ["E", "E, points"],
  help:
    "The report of ctp rank, whether or not the rank is decided. Its parts are .rank if it is proved, .rank_lower_bound, .rank_bound, " +
    ".rank_decided, .points with their .heights and .regulator, .torsion, .saturated, .assumes, and .solutions for an equation.",
  example: 'assert [17/21, 37/21] in mordell_weil("x^3 + y^3 = 6").solutions',
  run: (args) => reportValue(groupOf(args)),
}, {
  name: "height",
  signatures: ["P"],
  help:
    "The canonical height of a point over the field of its curve, as a real number. It is absolute, and over Q as in Cremona's tables.",
  example: 'P = point("37a1", 0, 0)\nassert abs(height(3P) - 9 height(P)) < 1/10^9',
  run: (args) => new Real(args.get(0, toPoint).realHeight),
}, {
  name: "height_pairing",
  signatures: ["points"],
  help: "The height pairing on some points, as a list of rows.",
  example: `${TWO_POINTS}assert abs(height_pairing([P, Q])[2][2] - height(Q)) < 1/10^9`,
  run: (args) => mapMatrix(realPairing(args.get(0, toPoints)), (entry) => new Real(entry)),
}, {
  name: "regulator",
  signatures: ["E", "points"],
  help: "The determinant of the height pairing on the generators of a curve, or on some points.",
  example: `${TWO_POINTS}assert abs(regulator([P, 2Q]) - 4 regulator(E)) < 1/10^9`,
  run: (args) =>
    new Real(realRegulator(isCurveLike(args.values[0]) ? groupOf(args).generators() : args.get(0, toPoints))),
}, {
  name: "reduce_points",
  signatures: ["points"],
  help: "An LLL-reduced basis of the span of independent points.",
  example: `${TWO_POINTS}assert height(reduce_points([P, Q + 9P])[2]) < 1`,
  run: (args) => reducePoints(args.get(0, toPoints)).map(pointValue),
}, {
  name: "saturate",
  signatures: ["points"],
  help:
    "A reduced basis, modulo torsion, of the points that have a multiple in the span of the given ones. It is proved.",
  example: `${TWO_POINTS}assert saturate([11P, 22P])[1] in [P, -P]`,
  run: (args) => saturate(args.get(0, toPoints)).map(pointValue),
}, {
  name: "coverings",
  signatures: ["C", "C, E"],
  help:
    "The everywhere locally soluble 3-coverings of a cubic, or 2-coverings of a quartic y^2 - g(x). They are 9-coverings " +
    "or 4-coverings of its Jacobian. There are some just when it is in the kernel of the pairing. That none is missing " +
    "rests on GRH, except with --unconditional. They are over the field of the coefficients, or over that of a model E " +
    "of the Jacobian.",
  example: "assert coverings(3x^3 + 4y^3 + 5z^3) == [] and coverings(2y^2 - x^4 + 17) == []",
  run: coveringsValue,
}, {
  name: "fibre_products",
  signatures: ["Q, C", "Q, C, degree", "Q, C, degree, E"],
  help:
    "The everywhere locally soluble coverings of degree 36, 18 or 12 above a quartic y^2 - g(x) and a cubic over Q " +
    "with the same Jacobian, or above its model E. That none is missing rests on GRH, except with --unconditional.",
  example:
    "curve E = [0, 0, 0, -13594538000, -610091245450000]\nQ = covering(basis(selmer(E, 2))[1])\nC = covering(basis(selmer(E))[1])\n" +
    "found = [P for D in fibre_products(Q, C, 18, E) for P in search_covering(D, 300)]\nassert height(found[1]) > 200",
  run: fibreProductsValue,
}, {
  name: "search_covering",
  signatures: ["D, height"],
  help:
    "Searches a covering up to about a canonical height. Gives a list of one point of its cubic or quartic, or of " +
    "the curve under a fibre product; or an empty list, which proves nothing.",
  example: "C = covering(basis(selmer([0, 7823]))[1])\n" +
    "found = [P for D in coverings(C) for P in search_covering(D, 150)]\nassert evaluate(C, found[1]) == 0",
  run: (args) => args.get(0, toCovering).search(args.get(1, toWhole)),
}];

/** The rank, the generators and their heights. */
export const TOPIC: Topic = { title: "The rank and the generators", builtins: ENTRIES };
