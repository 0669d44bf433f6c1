// The fibre product over Q of a covering of degree 2 or 4 and one of degree 3 or 9. docs/fibre_products.md has the
// mathematics.
//
// Above P, let 2Q = P and 3R = P, and S = Q - R. The coordinates are w = (z4 / psi_3(S))^alpha (z9 / psi_2(S))^beta.
import type { Complex, ComplexField } from "../arith/complex.ts";
import { conjugate, fraction, shifted, turn } from "../arith/complex_functions.ts";
import { bitLength, lcm, maxAbs } from "../arith/integer.ts";
import { cached, chunks, minimumBy, tabulate } from "../arith/list.ts";
import { TooCoarse } from "../arith/real_ball.ts";
import { dot, power, powers, productOf, sum } from "../arith/ring.ts";
import { modSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { BasePoint } from "../curve/curve.ts";
import type { Torus } from "../curve/torus.ts";
import { commonDenominator, type Element } from "../field/algebra.ts";
import { dualOfPower } from "../field/ideal.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { combine, determinant, mapMatrix, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { quarticPointFrom } from "../quartic/quartic.ts";
import type { EtaleOrder } from "./etale_order.ts";
import { conjugates, type RealBranch, type ThetaCoordinate } from "./real_branch.ts";
import type { RootAlgebra } from "./root_algebra.ts";

/** A kind of fibre product. Its w generates the denominator of S to the power k = 9 alpha + 4 beta. */
export interface FibreKind {
  /** It is 36 / k. */
  readonly degree: number;
  readonly k: number;
  readonly alpha: number;
  readonly beta: number;
}

/** The kinds. The quartic itself gives only z4^2, and the cubic itself only z9^3. */
export const FIBRE_KINDS: readonly FibreKind[] = [
  { degree: 12, k: 3, alpha: -1, beta: 3 },
  { degree: 18, k: 2, alpha: 2, beta: -4 },
  { degree: 36, k: 1, alpha: 1, beta: -2 },
];

/** Every phase here is a root of unity of this order. */
const PHASES = 72;

/**
 * A basis of a multiple of the lattice for a power of z, from the ideal of z and log2 of its sizes at the places. The
 * exponent is 1 or negative. A negative power gets the dual lattice, which fits the psi better at the ramified primes.
 */
export function basisOfPower(
  algebra: EtaleOrder,
  { basis, sizes }: { readonly basis: Matrix<bigint>; readonly sizes: Matrix<number> },
  exponent: number,
  ctx: Context,
): Matrix<bigint> {
  if (exponent === 1) return basis;
  const ideals = algebra.fields.map((field, j) => dualOfPower(field, algebra.within(j, basis), -exponent, ctx));
  const common = ideals.reduce((multiple, { den }) => lcm(multiple, den), 1n);
  return ideals.flatMap(({ num, den }, j) => {
    const reduced = algebra.fields[j].places.reduce(num, sizes[j].map((log) => -exponent * log), ctx);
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
  exponent: number,
  ctx: Context,
): Factor[] {
  const values = basis.map((b) => conjugates(algebra, algebra.split(b), C, ctx));
  return branches.map((branch) => {
    const [constants] = normalised(C, [branch.map(({ constant }) => constant)]);
    const scales = constants.map((c) => power(C, exponent > 0 ? C.inv(c) : c, Math.abs(exponent)));
    return { branch, basis: normalised(C, values.map((row) => row.map((value, e) => C.mul(value, scales[e])))) };
  });
}

/** The lattice along one circle of a fibre product. */
export interface CircleLattice {
  /** Its basis, as combinations of the points w(i / n) of the circle, up to one factor. */
  readonly basis: Matrix<bigint>;
  /** Whether the circle lies above the real points that are not connected to the origin. */
  readonly isAboveEgg: boolean;
}

/** The circles of the fibre products of degree n on one torus. At x along a circle, S moves by n x / 6. */
export class Circles {
  readonly #phases: readonly Complex[];
  readonly #spectra = new Map<number, Complex[]>();
  readonly #duals = new Map<number, Complex[]>();

  constructor(readonly torus: Torus, readonly kind: FibreKind) {
    const { C } = torus;
    this.#phases = powers(C, turn(C, fraction(C, 1, PHASES)), PHASES);
  }

  #phase(k: number): Complex {
    return this.#phases[modSmall(k, PHASES)];
  }

  /** The Fourier coefficient of i -> G[-1/2, b](i / 6)^k at a frequency f, in twelfths and modulo 6. */
  #spectrum(b: number, f: number): Complex {
    const { torus, kind: { k } } = this;
    const { C } = torus;
    const least = modSmall(b, 12) + 6;
    const coefficients = cached(this.#spectra, least, () => {
      const ofG = tabulate(6, (m) => torus.thetaSum(least + 12 * m, 6, C.zero));
      const timesG = (x: readonly Complex[]): Complex[] =>
        x.map((_, m) => dot(C, x, tabulate(6, (l) => ofG[modSmall(m - l, 6)])));
      return tabulate(k - 1, () => ofG).reduce(timesG, ofG);
    });
    return coefficients[modSmall((f - k * least) / 12, 6)];
  }

  /** Each frequency comes from k values of b. This is the weight of one of them in the least squares. */
  #weight(b: number, f: number): Complex {
    const { torus: { C }, kind: { k } } = this;
    const all = tabulate(k, (r) => this.#spectrum(b + 12 * r / k, f));
    const largest = minimumBy(all, (z) => -C.magnitude(z));
    const ratios = all.map((z) => C.div(z, largest));
    return C.div(conjugate(ratios[0]), C.mul(largest, dot(C, ratios, ratios.map(conjugate))));
  }

  /**
   * The values G[a, b](i / 6)^k make a 36 x n matrix, which Fourier's transform inverts. The entry of the inverse depends
   * only on b and on j = 6 a + 3 + i, modulo 72.
   */
  #dual(b: number): Complex[] {
    const { torus: { C }, kind: { k } } = this;
    return cached(this.#duals, modSmall(b, 12), () => {
      const frequencies = tabulate(6, (m) => k * (b + 6) + 12 * m);
      const weights = frequencies.map((f) => this.#weight(b, f));
      return tabulate(PHASES, (j) => dot(C, weights, frequencies.map((f) => this.#phase(-f * j))));
    });
  }

  /** The combination of the points w(i / n) that stands for one coordinate, with the constants at Q and R. */
  #unitVector(Q: ThetaCoordinate, R: ThetaCoordinate): Complex[] {
    const { torus: { C }, kind: { degree, alpha, beta } } = this;
    const [a, b] = [Q.a - R.a, Q.b - R.b];
    // The psi of S are quotients of theta functions, and 2 S and 3 S are R and Q up to a period.
    const realPeriods = (2 * Q.a - 3 * R.a) / 12;
    const ofQ = 3 * b + realPeriods * (Q.b + 6);
    const ofR = b + realPeriods * (R.b + 6);
    const phase = this.#phase((alpha * ofQ + beta * ofR) * PHASES / 12);
    const dual = this.#dual(b);
    return tabulate(degree, (i) => C.mul(phase, dual[modSmall(a / 2 + 3 + i, PHASES)]));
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
    return { basis: chunks(real, this.kind.degree), isAboveEgg: halfPeriods % 2 !== 0 };
  }
}

/**
 * The image on the curve of a vector w, if it is a point of the fibre product. It is given by its coordinates on the
 * products of two bases. Its norm N to the algebra of the quartic has
 *
 *   N^2 = u(1, 0)^(9 alpha) g'(theta)^(-2 beta) (X - theta Z)^k, up to a rational factor.
 */
export function imageOfVector(
  { k, alpha, beta }: FibreKind,
  roots: RootAlgebra,
  [leading]: readonly Vector[],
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
    const toThe = (x: Element, n: number): Element => power(field, n < 0 ? field.inv(x) : x, Math.abs(n));
    return productOf(field, [norm, norm, toThe(roots.split(leading)[j], -9 * alpha), toThe(slopes[j], 2 * beta - 1)]);
  });
  const traceWith = (i: number): Element =>
    sum(
      torsor.curve.base.field,
      roots.extensions.map((extension, j) => {
        const { field } = extension;
        return extension.trace(field.mul(power(field, theta[j], i), overSlopes[j]));
      }),
    );
  const traces = commonDenominator(tabulate(5 - k, traceWith)).num;
  if (traces.findIndex(([c]) => c !== 0n) !== 3 - k) return undefined;
  const ratio = quarticPointFrom<Vector>(torsor.curve.base.order, torsor.form, traces.slice(-2), k);
  return torsor.pointAt(ratio, ctx) && torsor.image(ratio, ctx);
}
