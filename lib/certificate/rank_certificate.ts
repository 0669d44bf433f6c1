// The certificate of a rank over Q is data: independent points, and the witnesses for an upper bound.
//
// A pairing has at least the rank that it has on any classes, so only some that reach its rank are listed.
import { F2, F3, type SmallField } from "../arith/finite_field.ts";
import { subsets } from "../arith/list.ts";
import { QQ, rational, rationalText } from "../arith/rational.ts";
import { powers } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { AffineBasePoint, Curve } from "../curve/curve.ts";
import type { IsogenyDescent } from "../descent/isogeny_selmer.ts";
import { InputError } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import type { NumberField } from "../field/number_field.ts";
import { baseText } from "../format/notation.ts";
import { echelon, type Matrix, solve } from "../linear/matrix.ts";
import type { PairedSide, Route } from "../pairing/route.ts";
import { TwoDescent } from "../pairing/two_descent.ts";
import { makePairingCertificate, type PairingCertificate, toPairingCertificate } from "./pairing_certificate.ts";
import { FRACTION, INTEGER, listAt, malformed, matrixAt, numbersAt, recordAt } from "./shape.ts";

/** Its format. */
export const RANK_FORMAT = 3;

/** A 2-descent, with Cassels' pairing on some classes. */
export interface TwoDescentWitness {
  ainvs: string[];
  /** For each class, a quartic g of y^2 = g, from the coefficient of x^4 down. */
  quartics: string[][];
  /** The same for the sums of classes 1 and 2, 1 and 3, ..., 2 and 3, and so on. */
  sums: string[][];
  matrix: number[][];
}

/** A 3-descent, with its pairing on some classes. */
export type ThreeDescentWitness = Pick<PairingCertificate, "ainvs" | "field" | "torsion_point" | "classes" | "matrix">;

/** A column and a row of the pairing on the Selmer group of a 3-isogeny. */
export interface IsogenyClassWitness {
  /** The class, on the powers of the y of a point of the kernel. That is on the short model of the minimal one. */
  alpha: string[];
  /** Its cubic, which meets z = 0 in three flexes (s : 1 : 0). */
  cubic: string[];
  /** The solution of its norm equation, on the powers of s. */
  xi: string[];
}

/** One of two curves that a 3-isogeny joins, with some classes of the Selmer group that holds its points. */
export interface IsogenySideWitness {
  ainvs: string[];
  classes: IsogenyClassWitness[];
}

/** The evidence for an upper bound. At most one key is present, and its curves are isogenous to that in question. */
export interface Evidence {
  /** The order of the derivative of the L-function that is not 0. */
  l_function?: { order: number };
  two_descent?: TwoDescentWitness;
  three_descent?: ThreeDescentWitness;
  isogeny?: IsogenySideWitness[];
}

/** The data of a certificate. Its numbers are strings, except the format, the bound, the order and the matrices. */
export interface RankCertificate extends Evidence {
  ctp_certificate: number;
  /** The minimal model. */
  ainvs: string[];
  /** Primes that help to factor its discriminant. */
  primes: string[];
  /** Independent points. */
  points: string[][];
  /** The upper bound that the evidence proves, if there is any. */
  rank_bound?: number;
}

/** The positions of some classes on which an alternating matrix, or one with its rows scaled, has its whole rank. */
function essentialPositions(field: SmallField, matrix: Matrix<number>): readonly number[] {
  return echelon(field, matrix).pivots.toSorted((i, j) => i - j);
}

function ainvsOf(curve: Curve): string[] {
  return curve.rational.ainvs.map(String);
}

function twoDescentWitness(descent: TwoDescent, matrix: Matrix<number>, ctx: Context): TwoDescentWitness {
  const positions = essentialPositions(F2, matrix);
  const quarticOf = (terms: readonly number[]): string[] =>
    descent.quartic(matrix.map((_, i) => Number(terms.includes(i))), ctx).form.map(String);
  return {
    ainvs: ainvsOf(descent.curve),
    quartics: positions.map((i) => quarticOf([i])),
    sums: subsets(positions, 2).map(quarticOf).toArray(),
    matrix: positions.map((i) => positions.map((j) => matrix[i][j])),
  };
}

/** The coefficients of an element on the powers of another, which generates the field. */
function onPowersOf(field: NumberField, generator: Element, a: Element): string[] {
  const [target, ...basis] = [a, ...powers(field, generator, field.degree)].map(({ num, den }) =>
    num.map((c) => rational(c, den))
  );
  return solve(QQ, basis, target)!.map(rationalText);
}

function isogenyWitness(descent: IsogenyDescent, sides: readonly PairedSide[]): IsogenySideWitness[] {
  return descent.maps.map(({ model, field, point: [, y] }, side) => {
    const { basis, matrix } = sides[side] ?? { basis: [], matrix: [] };
    const classes = essentialPositions(F3, matrix).map((i) => basis[i]).map(({ alpha, flex, xi }) => ({
      alpha: onPowersOf(field, y, alpha),
      cubic: flex.cubic.map(String),
      xi: onPowersOf(flex.field, flex.root, xi),
    }));
    return { ainvs: ainvsOf(model), classes };
  });
}

function evidenceFor(rank: number, route: Route, ctx: Context): Evidence {
  if (route.kind === "analytic") return { l_function: { order: rank } };
  if (route.kind === "isogeny") return { isogeny: isogenyWitness(route.descent, route.sides) };
  const { descent } = route;
  if (descent instanceof TwoDescent) return { two_descent: twoDescentWitness(descent, route.matrix, ctx) };
  const positions = essentialPositions(F3, route.matrix);
  const { ainvs, field, torsion_point, classes, matrix } = makePairingCertificate(descent, "flex", ctx, positions);
  return { three_descent: { ainvs, field, torsion_point, classes, matrix } };
}

/** Refuses a curve that can have no such certificate. */
export function requireOverQ(curve: Curve): void {
  if (!curve.overQ) throw new InputError("over a number field, only the pairing at 3 has a certificate");
}

/** The certificate of some independent points of a curve over Q, and of an upper bound if there is one. */
export function makeRankCertificate(
  curve: Curve,
  points: readonly AffineBasePoint[],
  upper: { readonly rank: number; readonly route?: Route } | undefined,
  ctx: Context,
): RankCertificate {
  return {
    ctp_certificate: RANK_FORMAT,
    ainvs: ainvsOf(curve),
    // Without an upper bound, the discriminant may never have been factored.
    primes: upper ? curve.badPrimes(ctx).map(String) : [],
    points: points.map((P) => curve.fromShort(P, true).map((c) => baseText(curve.base, c))),
    ...upper?.route && { rank_bound: upper.rank, ...evidenceFor(upper.rank, upper.route, ctx) },
  };
}

function countAt(value: unknown, key: string): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw malformed(key, "a whole number");
}

function ainvsAt(value: unknown): string[] {
  return numbersAt(value, "ainvs", INTEGER, 5);
}

function twoDescentAt(value: unknown): TwoDescentWitness {
  const { ainvs, quartics, sums, matrix } = recordAt(value, "two_descent");
  const n = listAt(quartics, "quartics").length;
  const quarticsAt = (list: unknown, key: string, length: number): string[][] =>
    listAt(list, key, length).map((g) => numbersAt(g, `each of the ${key}`, INTEGER, 5));
  return {
    ainvs: ainvsAt(ainvs),
    quartics: quarticsAt(quartics, "quartics", n),
    sums: quarticsAt(sums, "sums", n * (n - 1) / 2),
    matrix: matrixAt(matrix, n, [0, 1]),
  };
}

function threeDescentAt(value: unknown): ThreeDescentWitness {
  const { ainvs, field, torsion_point, classes, matrix } = recordAt(value, "three_descent");
  return toPairingCertificate({ ainvs: ainvsAt(ainvs), primes: [], field, torsion_point, classes, matrix, points: [] });
}

function isogenySideAt(value: unknown): IsogenySideWitness {
  const { ainvs, classes } = recordAt(value, "each side of the isogeny");
  const classAt = (item: unknown): IsogenyClassWitness => {
    const { alpha, cubic, xi } = recordAt(item, "each class");
    return {
      alpha: numbersAt(alpha, "alpha", FRACTION),
      cubic: numbersAt(cubic, "cubic", INTEGER, 10),
      xi: numbersAt(xi, "xi", FRACTION, 3),
    };
  };
  return { ainvs: ainvsAt(ainvs), classes: listAt(classes, "classes").map(classAt) };
}

/** The certificate that some JSON data must be. This checks its shape, and nothing that it states. */
export function toRankCertificate(top: Record<string, unknown>): RankCertificate {
  const { l_function, two_descent, three_descent, isogeny, rank_bound } = top;
  if (top.classes !== undefined) throw malformed("classes", "within the evidence of a route");
  const routes = [l_function, two_descent, three_descent, isogeny].filter((route) => route !== undefined);
  if (routes.length !== Number(rank_bound !== undefined)) {
    throw malformed("rank_bound", "given with just one of l_function, two_descent, three_descent and isogeny");
  }
  return {
    ctp_certificate: RANK_FORMAT,
    ainvs: ainvsAt(top.ainvs),
    primes: numbersAt(top.primes, "primes", INTEGER),
    points: listAt(top.points, "points").map((point) => numbersAt(point, "each point", FRACTION, 2)),
    ...rank_bound !== undefined && { rank_bound: countAt(rank_bound, "rank_bound") },
    ...l_function !== undefined &&
      { l_function: { order: countAt(recordAt(l_function, "l_function").order, "order") } },
    ...two_descent !== undefined && { two_descent: twoDescentAt(two_descent) },
    ...three_descent !== undefined && { three_descent: threeDescentAt(three_descent) },
    ...isogeny !== undefined && { isogeny: listAt(isogeny, "isogeny", 2).map(isogenySideAt) },
  };
}
