// The real points of a covering of degree n^2, by theta functions, for n = 2 and 3.
//
// A point of the covering above P has one coordinate z_e for each of the n^2 points X_e with n X_e = P. Along a circle
// of real points X_e = v + a_e + b_e tau for real v, and z_e is a constant times G[a_e, b_e](v), where
//
//   G[a, b](v) = sum of e(tau f^2 / 2 + f (v + a + 1/2)) over f = b + 1/2 modulo 1.
//
// The quartic or the cubic itself has the coordinates z_e^n, which are X - theta Z or the tangents at the flexes.
import { type Complex, type ComplexField, complexRoots } from "../arith/complex.ts";
import { complexSqrt, conjugate, fraction, shifted, turn } from "../arith/complex_functions.ts";
import { log2, maxAbs, scaledNumber } from "../arith/integer.ts";
import { cartesian, minimumBy, tabulate } from "../arith/list.ts";
import { PolynomialRing } from "../arith/polynomial.ts";
import { TooCoarse } from "../arith/real_ball.ts";
import { dot, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { alongLine, gradientAt } from "../cubic/form.ts";
import { integerHessian } from "../cubic/invariants.ts";
import type { Torus } from "../curve/torus.ts";
import type { Torsor } from "../descent/torsor.ts";
import { check } from "../errors.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, inverse, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { pointsBetweenRoots } from "../quartic/local.ts";
import type { CoveringEquations } from "./covering_equations.ts";
import type { EtaleOrder } from "./etale_order.ts";
import type { FlexOrder } from "./flex_order.ts";
import type { RootAlgebra } from "./root_algebra.ts";

/** One coordinate z_e along a circle. `a` and `b` are in twelfths. */
export interface ThetaCoordinate {
  readonly a: number;
  readonly b: number;
  readonly constant: Complex;
}

/** A circle of real points, by its coordinates in the order of `conjugates`. */
export type RealBranch = readonly ThetaCoordinate[];

/** The positions that only tell the a_e and b_e are taken to this share of the bits. */
const LABELLING_SHARE = 1 / 6;

/** They must then be right to within this. */
const LABELLING_ERROR = 2 ** -30;

/** The values of an element at the places of its fields, each complex one followed by its conjugate. */
export function conjugates(algebra: EtaleOrder, x: EtaleElement, C: ComplexField, ctx: Context): Complex[] {
  return algebra.fields.flatMap(({ places }, j) =>
    tabulate(places.count, (place) => places.valueAt(place, C, x[j], ctx)).flatMap((value, place) =>
      place < places.real ? [value] : [value, conjugate(value)]
    )
  );
}

/** For each of those values: whether it is real, or the first or the second of a pair. */
function kindsOf(algebra: EtaleOrder): ("real" | "first" | "second")[] {
  return algebra.fields.flatMap(({ places: { count, real } }) =>
    tabulate(count, (place) => place < real ? ["real"] as const : ["first", "second"] as const).flat()
  );
}

/** The X_e at one real point, as v and the a_e and b_e in twelfths. */
interface Positions {
  readonly v: Complex;
  readonly labels: readonly { a: number; b: number }[];
}

/** The positions of the X_e from their x. Either sign of P may come out. */
function positionsOf(torus: Torus, n: number, abscissas: readonly Complex[], ctx: Context): Positions {
  const { C } = torus;
  const first = torus.logarithm(abscissas[0], C.bits, ctx);
  const [v, firstB] = torus.coordinates(first);
  const toDouble = ([re]: Complex): number => scaledNumber(re, C.bits);
  const labels = abscissas.map((x) => {
    const position = torus.logarithm(x, LABELLING_SHARE * C.bits, ctx);
    const steps = [position, C.neg(position)].map((z) =>
      torus.coordinates(C.sub(z, first)).map((c) => n * toDouble(c))
    );
    const fitting = steps.filter((step) => step.every((c) => Math.abs(c - Math.round(c)) < LABELLING_ERROR));
    if (fitting.length !== 1) throw new TooCoarse("the parts of a point are not told apart");
    const [a, b] = fitting[0].map((c) => Math.round(c) * 12 / n);
    return { a, b: b + Math.round(12 * toDouble(firstB)) };
  });
  return { v, labels };
}

/**
 * The circles of a curve, from one real point. The second, if there is one, is at v + stretch tau / 2, where `stretch`
 * is n on a covering of degree n^2, and 1 on the quartic or the cubic.
 */
function branchesThrough(torus: Torus, stretch: number, { v, labels }: Positions, z: readonly Complex[]): RealBranch[] {
  const { C } = torus;
  const through = labels.map(({ a, b }, e) => {
    const value = torus.thetaSum(b + 6, 1, C.add(v, fraction(C, a + 6, 12)));
    return { a, b, constant: C.div(z[e], value) };
  });
  const opposite = ({ a, b, constant }: ThetaCoordinate): ThetaCoordinate => ({
    a,
    b: b + 6 * stretch,
    constant: C.mul(constant, turn(C, fraction(C, -stretch * a, 24))),
  });
  return torus.hasEgg ? [through, through.map(opposite)] : [through];
}

/** A point of the line is moved by this, over a growing power of the second number, to leave special points. */
const NUDGE = [3n, 7n];
const NUDGE_SCALE = 101n;

/** A point (X, Z) in general position under a real point of a quartic, among those that a test accepts. */
function realPointOf({ torsor }: RootAlgebra, isWanted: (point: readonly Vector[]) => boolean, ctx: Context): Vector[] {
  const isGood = (point: readonly Vector[]): boolean => torsor.valueAt(point)[0] > 0n && isWanted(point);
  const start = pointsBetweenRoots(torsor.curve.base, torsor.form, ctx).find(isGood)?.flat();
  check(start, "a locally soluble covering has a real point");
  for (let scale = NUDGE_SCALE;; scale *= NUDGE_SCALE) {
    const point = start.map((c, i) => [scale * c + NUDGE[i] * maxAbs(start)]);
    if (isGood(point)) return point;
  }
}

/** The positions of a point of a quartic less each of its roots, and the square roots of a linear form there. */
function coordinatesAt(
  torus: Torus,
  algebra: RootAlgebra,
  forms: Matrix<Vector>,
  point: readonly Vector[],
  ctx: Context,
): { positions: Positions; z: Complex[] } {
  const { C } = torus;
  const { form, scale } = algebra.torsor;
  const [X, Z] = point.flat();
  const ring = new PolynomialRing(C);
  const slope = ring.derivative(ring.fromIntegers(form.flat().reverse()));
  // The point less the root theta has x = g'(theta) / 4 (X / Z - theta) + g''(theta) / 24, on the Jacobian of g.
  const abscissas = conjugates(algebra, algebra.theta, C, ctx).map((theta) => {
    const polar = C.div(C.mul(C.from(6n * Z), ring.evaluate(slope, theta)), C.sub(C.from(X), C.mul(C.from(Z), theta)));
    const x = C.add(polar, ring.evaluate(ring.derivative(slope), theta));
    return C.div(C.mul(x, C.from(scale.den ** 2n)), C.from(24n * scale.num[0] ** 2n));
  });
  const z = conjugates(algebra, algebra.valueAt(forms, point), C, ctx).map((square) => complexSqrt(C, square));
  kindsOf(algebra).forEach((kind, e) => z[e] = kind === "second" ? conjugate(z[e - 1]) : z[e]);
  return { positions: positionsOf(torus, 2, abscissas, ctx), z };
}

/** The circles of a quartic over Q, for a multiple of X - theta Z. */
export function quarticBranches(torus: Torus, algebra: RootAlgebra, forms: Matrix<Vector>, ctx: Context): RealBranch[] {
  const { positions, z } = coordinatesAt(torus, algebra, forms, realPointOf(algebra, () => true, ctx), ctx);
  return branchesThrough(torus, 1, positions, z);
}

/** The circles of its 2-covering z^2 = u(X, Z), under each of the two covering maps. */
export function fourBranches(torus: Torus, algebra: RootAlgebra, u: Matrix<Vector>, ctx: Context): RealBranch[][] {
  const signsAt = (point: readonly Vector[]): number[] => algebra.signs(algebra.valueAt(u, point), ctx);
  const lifting = realPointOf(algebra, (point) => new Set(signsAt(point)).size <= 1, ctx);
  const point = signsAt(lifting).includes(1) ? mapMatrix(lifting, (c) => -c) : lifting;
  const { positions, z } = coordinatesAt(torus, algebra, u, point, ctx);
  const negated = { v: torus.C.neg(positions.v), labels: positions.labels.map(({ a, b }) => ({ a: -a, b: -b })) };
  return [positions, negated].map((each) => branchesThrough(torus, 2, each, z));
}

/** The real point of a cubic is taken on the line through these two, which is special for no curve in practice. */
const GENERAL_LINE = [[17n, -5n, 11n], [-3n, 13n, 7n]];

/** At the flex of y^2 z = x^3 + A x z^2 + B z^3, the tangent to the cubic is z and that to its Hessian this times x. */
const HESSIAN_FACTOR = -12n;

/** The real points of a cubic over Q and of its 3-coverings. They share a base point. */
export class CubicBranches {
  readonly #point: readonly Complex[];
  readonly #positions: Positions;
  /** It takes the conjugates of an element of the flex algebra to its coordinates. */
  readonly #toCoordinates: readonly Complex[][];

  constructor(readonly torus: Torus, readonly flexes: FlexOrder, { cubic, scale }: Torsor, ctx: Context) {
    const { C } = torus;
    const [start, direction] = GENERAL_LINE;
    const onLine = alongLine(ZZ, cubic, start, direction);
    const roots = complexRoots(C, (work) => onLine.map((c) => work.from(c)), ctx);
    const [t] = minimumBy(roots, ([, im]) => log2(im));
    this.#point = start.map((c, i): Complex => [(c << C.shift) + t * direction[i], 0n]);

    // The point less a flex has for its x the quotient of the tangents there to the Hessian and to the cubic.
    const coordinates = transpose(flexes.parts.map(({ flex }) => flex)).map((x) => conjugates(flexes, x, C, ctx));
    const tangentOf = (form: readonly bigint[], flex: readonly Complex[]): Complex =>
      dot(C, gradientAt(C, form.map((c) => C.from(c)), flex), this.#point);
    const hessian = integerHessian(cubic);
    const abscissas = transpose(coordinates).map((flex) =>
      C.div(tangentOf(hessian, flex), C.mul(C.from(HESSIAN_FACTOR * scale ** 2n), tangentOf(cubic, flex)))
    );
    this.#positions = positionsOf(torus, 3, abscissas, ctx);

    const basis = flexes.order.matrix(flexes.order.one).map((b) => conjugates(flexes, flexes.split(b), C, ctx));
    const inverted = inverse(C, basis);
    if (!inverted) throw new TooCoarse("the conjugates of a basis look dependent");
    this.#toCoordinates = inverted;
  }

  /** The real cube roots at the base point of a multiple u of the tangent. */
  #cubeRoots(u: readonly Vector[], ctx: Context): Complex[][] {
    const { flexes, torus: { C } } = this;
    const tangent = u.map((c) => conjugates(flexes, flexes.split(c), C, ctx));
    const kinds = kindsOf(flexes);
    const choices = combine(C, this.#point, tangent).map((cube, e) => {
      if (kinds[e] === "second") return [C.zero];
      const cubic = (
        work: ComplexField,
      ): Complex[] => [shifted(C.neg(cube), work.shift - C.shift), work.zero, work.zero, work.one];
      const roots = complexRoots(C, cubic, ctx);
      return kinds[e] === "first" ? roots : [minimumBy(roots, ([, im]) => log2(im))];
    });
    return cartesian(choices).map((z) => z.map((c, e) => kinds[e] === "second" ? conjugate(z[e - 1]) : c)).toArray();
  }

  /** The circles of the cubic, for a multiple of the tangent. */
  ofCubic(tangent: readonly Vector[], ctx: Context): RealBranch[] {
    return branchesThrough(this.torus, 1, this.#positions, this.#cubeRoots(tangent, ctx)[0]);
  }

  /** The circles of one covering. Of the cube roots at the base point, its equation picks out those that lie on it. */
  ofCovering(equations: CoveringEquations, ctx: Context): RealBranch[] {
    const { C } = this.torus;
    const point = this.#point.map(([re]) => re << 2n * C.shift);
    const log2Defect = (z: readonly Complex[]): number => {
      const coordinates = combine(C, z, this.#toCoordinates).map(([re]) => re);
      return log2(maxAbs(equations.defect(point, coordinates)));
    };
    const z = minimumBy(this.#cubeRoots(equations.tangent, ctx), log2Defect);
    return branchesThrough(this.torus, 3, this.#positions, z);
  }
}
