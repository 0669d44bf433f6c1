// The height pairing, and the lattices of points. Doubles choose the combinations to try. A combination counts as a
// relation only if it is a torsion point, and points count as independent only if their regulator is proved positive.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { cached, total } from "../arith/list.ts";
import { QQ } from "../arith/rational.ts";
import { midpointOf, type RealBall, RealBalls, TooCoarse } from "../arith/real_ball.ts";
import { RealNumber, USUAL_BITS } from "../arith/real_number.ts";
import { interruptible, ZZ } from "../arith/ring.ts";
import { innerProduct, lll } from "../linear/lll.ts";
import { determinant, identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { AffineBasePoint, BasePoint, Curve } from "../curve/curve.ts";
import { isTorsion } from "../curve/torsion_subgroup.ts";
import { heightBall, roughHeight } from "./height.ts";

/** This share of the largest height is added to each, so that dependent points become independent vectors. */
const RIDGE = 2 ** -32;

/** A basis counts as reduced once a pass leaves more than this share of the sum of its heights. */
const SETTLED = 0.999;

/** A reduced basis whose regulator is not told from 0 at this precision would show a fault in the code. */
const MOST_BITS = 4096;

const SUMS = new WeakMap<AffineBasePoint, WeakMap<AffineBasePoint, BasePoint>>();

/** P + Q. It is kept, and so is its height. */
function sumOf(curve: Curve, P: AffineBasePoint, Q: AffineBasePoint, ctx: Context): BasePoint {
  const withP = cached(SUMS, P, () => new WeakMap<AffineBasePoint, BasePoint>());
  return SUMS.get(Q)?.get(P) ?? cached(withP, Q, () => curve.combine([1, 1], [P, Q], ctx));
}

/** The pairing of two points, to within about 2^-bits. That of a point with itself is its height. */
function pairingBall(curve: Curve, P: BasePoint, Q: BasePoint, bits: number, ctx: Context): RealBall {
  const R = new RealBalls(2 * bits);
  const [ofP, ofQ] = [P, Q].map((point) => heightBall(curve, point, bits, ctx));
  if (!P || !Q || R.isZero(ofP) || R.isZero(ofQ)) return R.zero;
  if (P === Q) return ofP;
  const ofSum = heightBall(curve, sumOf(curve, P, Q, ctx), bits, ctx);
  return R.shift(R.sub(ofSum, R.add(ofP, ofQ)), -1);
}

function gramMatrix(curve: Curve, points: readonly BasePoint[], bits: number, ctx: Context): RealBall[][] {
  return points.map((P) => points.map((Q) => pairingBall(curve, P, Q, bits, ctx)));
}

/** The matrix of the height pairing, with the heights on its diagonal. */
export function heightPairing(curve: Curve, points: readonly BasePoint[]): RealNumber[][] {
  return points.map((P) =>
    points.map((Q) => new RealNumber(({ bits }, _, ctx) => pairingBall(curve, P, Q, bits, ctx)))
  );
}

/** The same in doubles, to guide a search. */
export function roughPairing(curve: Curve, points: readonly BasePoint[], ctx: Context): number[][] {
  return mapMatrix(gramMatrix(curve, points, USUAL_BITS, ctx), midpointOf);
}

/** The regulator of some points. It throws TooCoarse unless it is proved not to be 0. */
export function regulatorBall(curve: Curve, points: readonly AffineBasePoint[], bits: number, ctx: Context): RealBall {
  return determinant(interruptible(new RealBalls(2 * bits), ctx), gramMatrix(curve, points, bits, ctx));
}

/** Independent vectors whose Gram matrix is nearly a given one, by Cholesky's method. */
function vectorsWithGram(gram: Matrix<number>): Float64Array[] {
  const ridge = RIDGE * Math.max(...gram.map((row, i) => row[i]));
  const vectors: Float64Array[] = [];
  for (const [i, row] of gram.entries()) {
    const vector = new Float64Array(gram.length);
    vectors.forEach((other, j) => vector[j] = (row[j] - innerProduct(vector, other)) / other[j]);
    vector[i] = Math.sqrt(ridge + Math.max(0, row[i] - innerProduct(vector, vector)));
    vectors.push(vector);
  }
  return vectors;
}

function withoutTorsion(curve: Curve, points: readonly BasePoint[], ctx: Context): AffineBasePoint[] {
  return points.filter((P): P is AffineBasePoint => !isTorsion(curve, P, ctx));
}

/** Shorter points with the same span modulo torsion, from one pass of LLL. */
function shortened(curve: Curve, points: readonly AffineBasePoint[], ctx: Context): AffineBasePoint[] {
  const change = lll(identity(ZZ, points.length), vectorsWithGram(roughPairing(curve, points, ctx)), ctx, true);
  return withoutTorsion(curve, change.map((row) => curve.combine(row, points, ctx)), ctx);
}

function areProvedIndependent(curve: Curve, points: readonly AffineBasePoint[], bits: number, ctx: Context): boolean {
  try {
    regulatorBall(curve, points, bits, ctx);
    return true;
  } catch (error) {
    if (error instanceof TooCoarse) return false;
    throw error;
  }
}

/** An LLL-reduced basis, modulo torsion, of the span of any points. It is in order of height. */
export function reducedBasis(curve: Curve, given: readonly BasePoint[], ctx: Context): AffineBasePoint[] {
  const heightOf = (P: AffineBasePoint): number => roughHeight(curve, P, ctx);
  let points = withoutTorsion(curve, given, ctx);
  let bits = USUAL_BITS;
  while (points.length > 1) {
    const before = points;
    points = shortened(curve, before, ctx);
    const isSettled = points.length === before.length &&
      total(points.map(heightOf)) > SETTLED * total(before.map(heightOf));
    if (!isSettled) continue;
    if (areProvedIndependent(curve, points, bits, ctx)) break;
    bits *= 2;
    check(bits <= MOST_BITS, "reduced points are independent");
  }
  return points.sort((P, Q) => heightOf(P) - heightOf(Q));
}

/** The regulator of a reduced basis, to any precision. */
export function basisRegulator(curve: Curve, basis: readonly AffineBasePoint[]): RealNumber {
  return new RealNumber(({ bits }, _, ctx) => regulatorBall(curve, basis, bits, ctx));
}

/** The determinant of the height pairing on any points. It is exactly 0 just when they are dependent. */
export function regulatorOf(curve: Curve, points: readonly BasePoint[], ctx: Context): RealNumber {
  const basis = reducedBasis(curve, points, ctx);
  return basis.length < points.length ? RealNumber.of(QQ.zero) : basisRegulator(curve, basis);
}
