// Canonical heights, normalised as in PARI/GP and the LMFDB: about the logarithm of the height of x.
import type { Context } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { bitLength, content, log2, maxAbs, scaledNumber, valuation } from "../arith/integer.ts";
import { subsets } from "../arith/list.ts";
import { QQ, type Rational } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { innerProduct, lll } from "../linear/lll.ts";
import { identity, type Matrix } from "../linear/matrix.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { type AffinePoint, combinePoints, pointOrder, type RationalPoint } from "../curve/rational_points.ts";
import { type Invariants, weierstrassInvariants } from "../curve/weierstrass.ts";

/** Term n of the series at the real place has the weight 4^-n, so this many fill a double. */
const SERIES_TERMS = 34;

/** The series is summed to this many bits, and four times those of the coefficients, which bound what it can lose. */
const SERIES_BITS = 192;

/** A height below this is tested for being that of a torsion point, which is exactly 0. */
const NEARLY_ZERO = 1e-6;

/** The natural logarithm of an integer of any size. */
export function logOf(n: bigint): number {
  return log2(n) * Math.LN2;
}

/**
 * The sum over n of 4^(-n-1) log Phi(2^n P). Here Phi(x : z) is the size of the two quartic forms that double a point,
 * over the fourth power of the size of (x, z).
 */
function realCorrection({ b2, b4, b6, b8 }: Invariants<bigint>, abscissa: Rational): number {
  const bits = SERIES_BITS + 4 * bitLength(maxAbs([b2, b4, b6, b8]));
  const toPrecision = (pair: readonly bigint[]): bigint[] => {
    const excess = BigInt(bitLength(maxAbs(pair)) - bits);
    return pair.map((c) => c >> excess);
  };
  let [x, z] = toPrecision([abscissa.num, abscissa.den]);
  let total = 0;
  for (let n = 0; n < SERIES_TERMS; n++) {
    const zz = z * z;
    const doubled = [
      x ** 4n - zz * (b4 * x * x + 2n * b6 * x * z + b8 * zz),
      z * (4n * x ** 3n + b2 * x * x * z + 2n * b4 * x * zz + b6 * z * zz),
    ];
    // The logarithm is taken of the quotient, to keep its small value from drowning in the rounding of large ones.
    const quotient = (maxAbs(doubled) << BigInt(bits)) / maxAbs([x, z]) ** 4n;
    const shift = bitLength(quotient);
    total += (Math.log(scaledNumber(quotient, shift)) + (shift - bits) * Math.LN2) / 4 ** (n + 1);
    [x, z] = toPrecision(doubled);
  }
  return total;
}

/** What the primes at which a point of the minimal model is singular take from its height (Silverman, 1988). */
function finiteCorrection(curve: MinimalModel, [x, y]: readonly Rational[], ctx: Context): number {
  const [a1, a2, a3, a4] = curve.ainvs;
  const { b2, b4, b6, b8 } = weierstrassInvariants(ZZ, curve.ainvs);
  // The point is (a / d^2, b / d^3), and these are the numerators of the partial derivatives there.
  const d = y.den / x.den;
  const a = x.num;
  const b = y.num;
  const z = x.den;
  const inX = 3n * a * a + 2n * a2 * a * z + a4 * z * z - a1 * b * d;
  const inY = 2n * b + a1 * a * d + a3 * z * d;
  const psi3 = (((3n * a + b2 * z) * a + 3n * b4 * z * z) * a + 3n * b6 * z ** 3n) * a + b8 * z ** 4n;
  const singularAt = primeDivisors(content([inX, inY], curve.discriminant), ctx).filter((p) => d % p !== 0n);
  const multipleOfLog = (p: bigint): number => {
    const depth = valuation(inY, p);
    if (curve.c4 % p === 0n) return valuation(psi3, p) >= 3 * depth ? 2 * depth / 3 : valuation(psi3, p) / 4;
    const n = valuation(curve.discriminant, p);
    const component = Math.min(depth, n / 2);
    return component * (n - component) / n;
  };
  return singularAt.reduce((total, p) => total + multipleOfLog(p) * logOf(p), 0);
}

/** The canonical height of a rational point, to about fourteen digits. */
export function canonicalHeight(curve: MinimalModel, P: RationalPoint, ctx: Context): number {
  if (!P) return 0;
  const [x, y] = curve.fromShort(QQ, P, true);
  const naive = logOf(maxAbs([x.num, x.den]));
  const height = naive + realCorrection(weierstrassInvariants(ZZ, curve.ainvs), x) -
    finiteCorrection(curve, [x, y], ctx);
  return height < NEARLY_ZERO && pointOrder(curve, P, ctx) < Infinity ? 0 : height;
}

/** The matrix of the height pairing, with the heights on its diagonal. */
export function heightPairing(curve: MinimalModel, points: readonly RationalPoint[], ctx: Context): number[][] {
  const matrix = points.map((P) => new Array<number>(points.length).fill(canonicalHeight(curve, P, ctx)));
  for (const [i, j] of subsets(points.map((_, k) => k), 2)) {
    ctx.poll();
    const ofSum = canonicalHeight(curve, combinePoints(curve, [1, 1], [points[i], points[j]]), ctx);
    matrix[i][j] = (ofSum - matrix[i][i] - matrix[j][j]) / 2;
    matrix[j][i] = matrix[i][j];
  }
  return matrix;
}

/** What is left of a height beyond the span of other points counts as 0 below this share of the largest height. */
const DEPENDENCE = 1e-10;

/** Vectors with a given Gram matrix, as a lower triangular matrix. A dependent one has 0 on the diagonal. */
export function vectorsWithGram(gram: Matrix<number>): Float64Array[] {
  const negligible = DEPENDENCE * Math.max(1, ...gram.map((row, i) => row[i]));
  const vectors: Float64Array[] = [];
  for (const [i, row] of gram.entries()) {
    const vector = new Float64Array(gram.length);
    vectors.forEach((other, j) => vector[j] = other[j] === 0 ? 0 : (row[j] - innerProduct(vector, other)) / other[j]);
    const left = row[i] - innerProduct(vector, vector);
    vector[i] = left > negligible ? Math.sqrt(left) : 0;
    vectors.push(vector);
  }
  return vectors;
}

/** The determinant of the height pairing on some points. */
export function regulatorOf(curve: MinimalModel, points: readonly RationalPoint[], ctx: Context): number {
  return vectorsWithGram(heightPairing(curve, points, ctx)).reduce((product, vector, i) => product * vector[i] ** 2, 1);
}

/** An LLL-reduced basis of the span of independent points, by increasing height. */
export function reducePoints(curve: MinimalModel, points: readonly AffinePoint[], ctx: Context): AffinePoint[] {
  if (points.length < 2) return [...points];
  const vectors = vectorsWithGram(heightPairing(curve, points, ctx));
  const change = lll(identity(ZZ, points.length), vectors, ctx, true);
  const reduced = change.map((row) => combinePoints(curve, row, points)!);
  const heights = new Map(reduced.map((P) => [P, canonicalHeight(curve, P, ctx)]));
  return reduced.sort((P, Q) => heights.get(P)! - heights.get(Q)!);
}

/** Heights are right to about fourteen digits, and are given out to this many. */
const HEIGHT_DIGITS = 12;

/** A height or a regulator, without the digits that are in doubt. */
export function roundedHeight(height: number): number {
  return Number(height.toPrecision(HEIGHT_DIGITS));
}

/** The same as text. A large number gets an exponent, so that no zero passes for a known digit. */
export function heightText(height: number): string {
  const rounded = roundedHeight(height);
  const text = Math.abs(rounded) < 10 ** HEIGHT_DIGITS ? `${rounded}` : rounded.toExponential();
  return text.replace("e+", "e");
}
