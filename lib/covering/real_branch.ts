// The real points of a covering of degree n^2, by theta functions, for n = 2 and 3.
//
// A point of the covering above P has one coordinate z_e for each of the n^2 points X_e with n X_e = P. Along a circle
// of real points X_e = v + a_e + b_e tau for real v, and z_e is a constant times G[a_e, b_e](v), where
//
//   G[a, b](v) = sum of e(tau f^2 / 2 + f (v + a + 1/2)) over f = b + 1/2 modulo 1.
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
import { check } from "../errors.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, inverse, transpose } from "../linear/matrix.ts";
import { pointsBetweenRoots } from "../quartic/local.ts";
import type { CoveringEquations } from "./covering_equations.ts";
import type { EtaleOrder } from "./etale_order.ts";
import type { TwoCovering } from "./four_descent.ts";
import type { RootAlgebra } from "./root_algebra.ts";
import type { SecondDescent } from "./second_descent.ts";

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

/** The circles of a covering, from one real point. The second, if there is one, is at v + n tau / 2. */
function branchesThrough(torus: Torus, n: number, { v, labels }: Positions, z: readonly Complex[]): RealBranch[] {
  const { C } = torus;
  const through = labels.map(({ a, b }, e) => {
    const value = torus.thetaSum(b + 6, 1, C.add(v, fraction(C, a + 6, 12)));
    return { a, b, constant: C.div(z[e], value) };
  });
  const opposite = ({ a, b, constant }: ThetaCoordinate): ThetaCoordinate => ({
    a,
    b: b + 6 * n,
    constant: C.mul(constant, turn(C, fraction(C, -n * a, 24))),
  });
  return torus.hasEgg ? [through, through.map(opposite)] : [through];
}

/** A point of the line is moved by this, over a growing power of the second number, to leave special points. */
const NUDGE = [3n, 7n];
const NUDGE_SCALE = 101n;

/** A point (X, Z) in general position above which a 4-covering has real points, and the sign of u there. */
function realPointUnder(algebra: RootAlgebra, { forms }: TwoCovering, ctx: Context): { point: Vector; sign: bigint } {
  const { torsor } = algebra;
  const signAt = (point: Vector): bigint | undefined => {
    const onBase = point.map((c) => [c]);
    if (torsor.valueAt(onBase)[0] <= 0n) return undefined;
    const signs = algebra.signs(algebra.valueAt(forms, onBase), ctx);
    return signs.every((sign) => sign === signs[0]) ? (signs[0] === 1 ? -1n : 1n) : undefined;
  };
  const start = pointsBetweenRoots(torsor.curve.base, torsor.form, ctx).map((point) => point.flat()).find(signAt);
  check(start, "a locally soluble 4-covering has a real point");
  for (let scale = NUDGE_SCALE;; scale *= NUDGE_SCALE) {
    const point = start.map((c, i) => scale * c + NUDGE[i] * maxAbs(start));
    const sign = signAt(point);
    if (sign) return { point, sign };
  }
}

/** The circles of a 4-covering over Q, under each of its two covering maps. */
export function fourBranches(torus: Torus, algebra: RootAlgebra, covering: TwoCovering, ctx: Context): RealBranch[][] {
  const { C } = torus;
  const { form, scale } = algebra.torsor;
  const { point: [X, Z], sign } = realPointUnder(algebra, covering, ctx);
  const ring = new PolynomialRing(C);
  const slope = ring.derivative(ring.fromIntegers(form.flat().reverse()));
  // The point less the root theta has x = g'(theta) / 4 (X / Z - theta) + g''(theta) / 24, on the Jacobian of g.
  const abscissas = conjugates(algebra, algebra.theta, C, ctx).map((theta) => {
    const polar = C.div(C.mul(C.from(6n * Z), ring.evaluate(slope, theta)), C.sub(C.from(X), C.mul(C.from(Z), theta)));
    const x = C.add(polar, ring.evaluate(ring.derivative(slope), theta));
    return C.div(C.mul(x, C.from(scale.den ** 2n)), C.from(24n * scale.num[0] ** 2n));
  });
  const squares = conjugates(algebra, algebra.valueAt(covering.forms, [[sign * X], [sign * Z]]), C, ctx);
  const z = squares.map((square) => complexSqrt(C, square));
  kindsOf(algebra).forEach((kind, e) => z[e] = kind === "second" ? conjugate(z[e - 1]) : z[e]);
  const { v, labels } = positionsOf(torus, 2, abscissas, ctx);
  const negated = { v: C.neg(v), labels: labels.map(({ a, b }) => ({ a: -a, b: -b })) };
  return [{ v, labels }, negated].map((positions) => branchesThrough(torus, 2, positions, z));
}

/** The real point of a cubic is taken on the line through these two, which is special for no curve in practice. */
const GENERAL_LINE = [[17n, -5n, 11n], [-3n, 13n, 7n]];

/** At the flex of y^2 z = x^3 + A x z^2 + B z^3, the tangent to the cubic is z and that to its Hessian this times x. */
const HESSIAN_FACTOR = -12n;

/** The real points of the 9-coverings of one cubic over Q. They share a base point. */
export class NineBranches {
  readonly #point: readonly Complex[];
  readonly #positions: Positions;
  /** It takes the conjugates of an element of the flex algebra to its coordinates. */
  readonly #toCoordinates: readonly Complex[][];

  constructor(readonly torus: Torus, readonly descent: SecondDescent, ctx: Context) {
    const { C } = torus;
    const { flexes, torsor: { cubic, scale } } = descent;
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

  /** The real cube roots of u at the base point. */
  #cubeRoots(equations: CoveringEquations, ctx: Context): Complex[][] {
    const { C } = this.torus;
    const { flexes } = this.descent;
    const tangent = equations.tangent.map((c) => conjugates(flexes, flexes.split(c), C, ctx));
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

  /** The circles of one covering. Of the cube roots at the base point, its equation picks out those that lie on it. */
  of(equations: CoveringEquations, ctx: Context): RealBranch[] {
    const { C } = this.torus;
    const point = this.#point.map(([re]) => re << 2n * C.shift);
    const log2Defect = (z: readonly Complex[]): number => {
      const coordinates = combine(C, z, this.#toCoordinates).map(([re]) => re);
      return log2(maxAbs(equations.defect(point, coordinates)));
    };
    return branchesThrough(this.torus, 3, this.#positions, minimumBy(this.#cubeRoots(equations, ctx), log2Defect));
  }
}
