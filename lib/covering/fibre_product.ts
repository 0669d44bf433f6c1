// The fibre product over Q of a 4-covering and a 9-covering, a curve of degree 36. docs/fibre_products.md has the mathematics.
//
// Above P, let 2Q = P and 3R = P, and S = Q - R. The coordinates w = z4 psi_2(S)^2 / (z9^2 psi_3(S)) lie in the product
// of the ideal of z4 and the inverse square of that of z9.
import type { Complex, ComplexField } from "../arith/complex.ts";
import { conjugate, fraction, shifted, turn } from "../arith/complex_functions.ts";
import { abs, bitLength, lcm, maxAbs } from "../arith/integer.ts";
import { cached, chunks, minimumBy, tabulate } from "../arith/list.ts";
import { TooCoarse } from "../arith/real_ball.ts";
import { power, powers, productOf, sum } from "../arith/ring.ts";
import { modSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { BasePoint } from "../curve/curve.ts";
import type { Torus } from "../curve/torus.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { inverseSquare } from "../field/ideal.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { combine, determinant, mapMatrix, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { quarticPointFrom } from "../quartic/quartic.ts";
import type { EtaleOrder } from "./etale_order.ts";
import type { TwoCovering } from "./four_descent.ts";
import { conjugates, type RealBranch, type ThetaCoordinate } from "./real_branch.ts";
import type { RootAlgebra } from "./root_algebra.ts";

/** The degree of the fibre product. */
export const DEGREE = 36;

/** Every phase here is a root of unity of this order. */
const PHASES = 72;

/** A basis of a multiple of the inverse square of an ideal. `sizes` are log2 of its usual sizes at the places. */
export function inverseSquareBasis(
  algebra: EtaleOrder,
  basis: Matrix<bigint>,
  sizes: Matrix<number>,
  ctx: Context,
): Vector[] {
  const ideals = algebra.fields.map((field, j) => inverseSquare(field, algebra.within(j, basis), ctx));
  const common = ideals.reduce((multiple, { den }) => lcm(multiple, den), 1n);
  return ideals.flatMap(({ num, den }, j) => {
    const reduced = algebra.fields[j].places.reduce(num, sizes[j].map((log) => 2 * log), ctx);
    return reduced.map((b) => algebra.include(j, b.map((c) => c * (common / den))));
  });
}

/** One of the two coverings, along a circle of real points. */
export interface Factor {
  readonly branch: RealBranch;
  /** The conjugates of a basis of its lattice, over the power of their constants that w has. */
  readonly basis: Matrix<Complex>;
}

/** A matrix, scaled so that its largest entry is near 1. */
function normalised(C: ComplexField, m: Matrix<Complex>): Complex[][] {
  const excess = BigInt(C.bits - bitLength(maxAbs(m.flat(2))));
  return mapMatrix(m, (z) => shifted(z, excess));
}

/** The factors of a covering whose z has some exponent in w, one for each circle. */
export function factorsOf(
  { C }: Torus,
  algebra: EtaleOrder,
  basis: Matrix<bigint>,
  branches: readonly RealBranch[],
  exponent: 1 | -2,
  ctx: Context,
): Factor[] {
  const values = basis.map((b) => conjugates(algebra, algebra.split(b), C, ctx));
  return branches.map((branch) => {
    const [constants] = normalised(C, [branch.map(({ constant }) => constant)]);
    const scales = constants.map((c) => exponent === 1 ? C.inv(c) : C.mul(c, c));
    return { branch, basis: normalised(C, values.map((row) => row.map((value, e) => C.mul(value, scales[e])))) };
  });
}

/** The lattice along one circle of a fibre product. */
export interface CircleLattice {
  /** Its basis, as combinations of the points w(i / 36) of the circle, up to one factor. */
  readonly basis: Matrix<bigint>;
  /** Whether the circle lies above the real points that are not connected to the origin. */
  readonly isAboveEgg: boolean;
}

/** The circles of the fibre products on one torus. At x along a circle, Q moves by 18 x, R by 12 x, and S by 6 x. */
export class Circles {
  readonly #phases: readonly Complex[];
  readonly #duals = new Map<number, Complex[]>();

  constructor(readonly torus: Torus) {
    const { C } = torus;
    this.#phases = powers(C, turn(C, fraction(C, 1, PHASES)), PHASES);
  }

  #phase(k: number): Complex {
    return this.#phases[modSmall(k, PHASES)];
  }

  /**
   * The values G[a, b](i / 6) make a square matrix, which Fourier's transform inverts. The entry of the inverse depends
   * only on b and on j = 6 a + 3 + i, modulo 72.
   */
  #dual(b: number): Complex[] {
    const { torus } = this;
    const { C } = torus;
    return cached(this.#duals, modSmall(b, 12), () => {
      const frequencies = tabulate(6, (m) => b + 6 + 12 * m);
      const weights = frequencies.map((f) => C.inv(torus.thetaSum(f, 6, C.zero)));
      return tabulate(PHASES, (j) => sum(C, frequencies.map((f, m) => C.mul(weights[m], this.#phase(-f * j)))));
    });
  }

  /** The combination of the points w(i / 36) whose only coordinate is the product of the constants at Q and R. */
  #unitVector(Q: ThetaCoordinate, R: ThetaCoordinate): Complex[] {
    const { C } = this.torus;
    const [a, b] = [Q.a - R.a, Q.b - R.b];
    // The psi of S are quotients of theta functions, and 2 S and 3 S are R and Q up to a period.
    const realPeriods = (2 * Q.a - 3 * R.a) / 12;
    const twelfths = realPeriods * (2 * R.b - Q.b + 6) - b;
    const phase = this.#phase(-twelfths * PHASES / 12);
    const dual = this.#dual(b);
    return tabulate(DEGREE, (i) => C.mul(phase, dual[modSmall(a / 2 + 3 + i, PHASES)]));
  }

  /**
   * The lattice on the circle above one of each covering, unless those lie above different points. Its basis is real,
   * which checks the whole construction; it throws TooCoarse unless that holds to so many bits.
   */
  lattice(four: Factor, nine: Factor, accuracy: number, ctx: Context): CircleLattice | undefined {
    const { C } = this.torus;
    const halfPeriods = 2 * four.branch[0].b / 6;
    if ((halfPeriods - 3 * nine.branch[0].b / 6) % 2 !== 0) return undefined;
    const byHalf = four.branch.map((Q) => {
      ctx.poll();
      return multiply(C, nine.basis, nine.branch.map((R) => this.#unitVector(Q, R))).flat();
    });
    const entries = four.basis.flatMap((row) => combine(C, row, byHalf));
    const [[largest]] = normalised(C, [[minimumBy(entries, (z) => -C.magnitude(z))]]);
    const turned = entries.map((z) => C.mul(z, conjugate(largest)));
    const [real, imaginary] = [0, 1].map((part) => turned.map((z) => z[part]));
    if (bitLength(maxAbs(real)) - bitLength(maxAbs(imaginary)) < accuracy) {
      throw new TooCoarse("the lattice of a fibre product is not real");
    }
    return { basis: chunks(real, DEGREE), isAboveEgg: halfPeriods % 2 !== 0 };
  }
}

/**
 * The image on the curve of a vector w, if it is a point of the fibre product. It is given by its coordinates on the
 * products of two bases. Its norm N to the algebra of the quartic has N^2 = u(1, 0)^9 g'(theta)^4 (X - theta Z), up to a
 * rational factor.
 */
export function imageOfVector(
  roots: RootAlgebra,
  { forms }: TwoCovering,
  flexes: EtaleOrder,
  bases: readonly Matrix<bigint>[],
  w: Vector,
  ctx: Context,
): BasePoint | undefined {
  const { torsor, slopes, theta } = roots;
  const onIntegralBases = multiplyIntegers(transpose(bases[0]), multiplyIntegers(chunks(w, bases[1].length), bases[1]));
  const actions = onIntegralBases.map((coefficient) => flexes.order.matrix(coefficient));
  const matrix = transpose(actions).map((rows) => transpose(rows).map((entry) => roots.split(entry)));
  const overSlopes = roots.fields.map((field, j) => {
    ctx.poll();
    const norm = determinant(field, mapMatrix(matrix, (entry) => entry[j]));
    const divisor = field.mul(power(field, element(forms[j][0]), 9), power(field, slopes[j], 5));
    return productOf(field, [norm, norm, field.inv(divisor)]);
  });
  const traceWith = (k: number): Element =>
    sum(
      torsor.curve.base.field,
      roots.extensions.map((extension, j) => {
        const { field } = extension;
        return extension.trace(field.mul(power(field, theta[j], k), overSlopes[j]));
      }),
    );
  const [first, second, ...others] = commonDenominator(tabulate(4, traceWith)).num;
  if (abs(first[0]) + abs(second[0]) !== 0n || others.every(([c]) => c === 0n)) return undefined;
  const ratio = quarticPointFrom<Vector>(torsor.curve.base.order, torsor.form, others);
  return torsor.pointAt(ratio, ctx) && torsor.image(ratio, ctx);
}
