// The height pairing, and the lattices of points. Doubles choose the combinations to try. A combination counts as a
// relation only if it is a torsion point, and points count as independent only if their regulator is proved positive.
import { cached, total } from "../arith/list.ts";
import { QQ, rational } from "../arith/rational.ts";
import { midpointOf, type RealBall, RealBalls, TooCoarse } from "../arith/real_ball.ts";
import { RealNumber, USUAL_BITS } from "../arith/real_number.ts";
import { dot, interruptible, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { AffineBasePoint, BasePoint, Curve } from "../curve/curve.ts";
import { isTorsion } from "../curve/torsion_subgroup.ts";
import { check } from "../errors.ts";
import { innerProduct, lll } from "../linear/lll.ts";
import { applyTo, determinant, identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import { heightBall, isTight, keepHeight, roughHeight } from "./height.ts";

/** This share of the largest height is added to each, so that dependent points become independent vectors. */
const RIDGE = 2 ** -32;

/** A basis counts as reduced once a pass leaves more than this share of the sum of its heights. */
const SETTLED = 0.999;

/** A reduced basis whose regulator is not told from 0 at this precision would show a fault in the code. */
const MOST_BITS = 4096;

const PAIRINGS = new WeakMap<AffineBasePoint, WeakMap<AffineBasePoint, RealBall>>();

/** Keeps a ball for the pairing of two points of infinite order. */
function keepPairing(P: AffineBasePoint, Q: AffineBasePoint, pairing: RealBall): void {
  if (P === Q) return keepHeight(P, pairing);
  cached(PAIRINGS, P, () => new WeakMap()).set(Q, pairing);
  cached(PAIRINGS, Q, () => new WeakMap()).set(P, pairing);
}

/** The pairing of two points, to within about 2^-bits. That of a point with itself is its height. */
function pairingBall(curve: Curve, P: BasePoint, Q: BasePoint, bits: number, ctx: Context): RealBall {
  const R = new RealBalls(2 * bits);
  if (!P || !Q) return R.zero;
  if (P === Q) return heightBall(curve, P, bits, ctx);
  const known = PAIRINGS.get(P)?.get(Q);
  if (known && isTight(known, bits)) return known;
  const [ofP, ofQ] = [P, Q].map((point) => heightBall(curve, point, bits, ctx));
  if (R.isZero(ofP) || R.isZero(ofQ)) return R.zero;
  const ofSum = heightBall(curve, curve.combine([1, 1], [P, Q], ctx), bits, ctx);
  const pairing = R.shift(R.sub(ofSum, R.add(ofP, ofQ)), -1);
  keepPairing(P, Q, pairing);
  return pairing;
}

/** The matrix of the height pairing, to within about 2^-bits. */
export function gramMatrix(curve: Curve, points: readonly BasePoint[], bits: number, ctx: Context): RealBall[][] {
  return points.map((P) => points.map((Q) => pairingBall(curve, P, Q, bits, ctx)));
}

/** A point of infinite order that is, up to torsion, a combination of others over a divisor. */
export interface Combination {
  readonly point: AffineBasePoint;
  readonly coefficients: readonly (number | bigint)[];
  readonly divisor: number;
}

/** Keeps the pairings among combinations of some points. They follow by linearity, which costs no new height. */
export function derivePairings(
  curve: Curve,
  points: readonly BasePoint[],
  combinations: readonly Combination[],
  ctx: Context,
): void {
  const R = new RealBalls(2 * USUAL_BITS);
  const gram = gramMatrix(curve, points, USUAL_BITS, ctx);
  const rows = combinations.map(({ coefficients, divisor }) =>
    coefficients.map((c) => R.fromRational(rational(BigInt(c), BigInt(divisor))))
  );
  const isNew = combinations.map(({ point }) => !points.includes(point));
  for (const [i, { point }] of combinations.entries()) {
    if (!isNew[i]) continue;
    const withPoints = applyTo(R, gram, rows[i]);
    for (const [j, other] of combinations.entries()) {
      if (j <= i || !isNew[j]) keepPairing(point, other.point, dot(R, rows[j], withPoints));
    }
  }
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
export function vectorsWithGram(gram: Matrix<number>): Float64Array[] {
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
  const combinations = change.flatMap((coefficients) => {
    // A point that is only negated is taken as it was.
    const sign = coefficients.find((c) => c !== 0n)! < 0n ? -1n : 1n;
    const signed = coefficients.map((c) => sign * c);
    const point = curve.combine(signed, points, ctx);
    return point && !isTorsion(curve, point, ctx) ? [{ point, coefficients: signed, divisor: 1 }] : [];
  });
  derivePairings(curve, points, combinations, ctx);
  return combinations.map(({ point }) => point);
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
  if (basis.length === 0) return RealNumber.of(QQ.one);
  return new RealNumber(({ bits }, _, ctx) => regulatorBall(curve, basis, bits, ctx));
}

/** The determinant of the height pairing on any points. It is exactly 0 just when they are dependent. */
export function regulatorOf(curve: Curve, points: readonly BasePoint[], ctx: Context): RealNumber {
  const basis = reducedBasis(curve, points, ctx);
  return basis.length < points.length ? RealNumber.of(QQ.zero) : basisRegulator(curve, basis);
}
