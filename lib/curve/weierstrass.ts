import { SmallField } from "../arith/finite_field.ts";
import { abs, bitLength, maxAbs } from "../arith/integer.ts";
import { divide, equal, type Field, power, type Ring, sumOfTerms, times } from "../arith/ring.ts";
import { invSmall, modSmall } from "../arith/small.ts";

/** The usual quantities of a Weierstrass equation. */
export type Invariants<T> = Record<"b2" | "b4" | "b6" | "b8" | "c4" | "c6" | "discriminant", T>;

/** The b2, b4, b6 of [a1, a2, a3, a4, a6]: its 2-division polynomial is 4 x^3 + b2 x^2 + 2 b4 x + b6. */
export function twoDivisionCoefficients<T>(ring: Ring<T>, [a1, a2, a3, a4, a6]: readonly T[]): [T, T, T] {
  const total = sumOfTerms(ring);
  return [total([1, a1, a1], [4, a2]), total([2, a4], [1, a1, a3]), total([1, a3, a3], [4, a6])];
}

/** The quantities b_i and c_i and the discriminant of [a1, a2, a3, a4, a6]. */
export function weierstrassInvariants<T>(ring: Ring<T>, ainvs: readonly T[]): Invariants<T> {
  const total = sumOfTerms(ring);
  const [a1, a2, a3, a4, a6] = ainvs;
  const [b2, b4, b6] = twoDivisionCoefficients(ring, ainvs);
  const b8 = total([1, b2, a6], [-1, a1, a3, a4], [1, a2, a3, a3], [-1, a4, a4]);
  const c4 = total([1, b2, b2], [-24, b4]);
  const c6 = total([-1, b2, b2, b2], [36, b2, b4], [-216, b6]);
  const discriminant = total([-1, b2, b2, b8], [-8, b4, b4, b4], [-27, b6, b6], [9, b2, b4, b6]);
  return { b2, b4, b6, b8, c4, c6, discriminant };
}

/** A point [x, y] of y^2 = x^3 + A x + B; the origin is null. */
export type ShortPoint<T> = readonly [T, T] | null;

/** The slope of the tangent at a point that is not of order 2. */
export function tangentSlope<T>(field: Field<T>, A: T, [x, y]: readonly T[]): T {
  return divide(field, field.add(times(field, 3, field.mul(x, x)), A), field.add(y, y));
}

/** The sum of two affine points over F_p for a small p. Point counts spend their time here, so it is written out. */
function addSmallPoints(p: number, A: number, P: readonly number[], Q: readonly number[]): ShortPoint<number> {
  const isVertical = P[0] === Q[0];
  if (isVertical && modSmall(P[1] + Q[1], p) === 0) return null;
  const rise = isVertical ? modSmall(3 * modSmall(P[0] * P[0], p) + A, p) : Q[1] - P[1];
  const run = isVertical ? 2 * P[1] : Q[0] - P[0];
  const slope = modSmall(rise * invSmall(modSmall(run, p), p), p);
  const x = modSmall(slope * slope - P[0] - Q[0], p);
  return [x | 0, modSmall(slope * (P[0] - x) - P[1], p) | 0];
}

/** The sum of two points. */
export function addPoints<T>(field: Field<T>, A: T, P: ShortPoint<T>, Q: ShortPoint<T>): ShortPoint<T> {
  if (!P || !Q) return P ?? Q;
  if (field instanceof SmallField) {
    return addSmallPoints(field.p, A as number, P as readonly number[], Q as readonly number[]) as ShortPoint<T>;
  }
  const vertical = equal(field, P[0], Q[0]);
  if (vertical && field.isZero(field.add(P[1], Q[1]))) return null;
  const slope = vertical ? tangentSlope(field, A, P) : divide(field, field.sub(Q[1], P[1]), field.sub(Q[0], P[0]));
  const x = field.sub(field.mul(slope, slope), field.add(P[0], Q[0]));
  return [x, field.sub(field.mul(slope, field.sub(P[0], x)), P[1])];
}

/** The multiple n P, for any integer n. */
export function multiplyPoint<T>(field: Field<T>, A: T, P: ShortPoint<T>, n: bigint): ShortPoint<T> {
  if (n < 0n) return multiplyPoint(field, A, P && [P[0], field.neg(P[1])], -n);
  if (n === 0n) return null;
  let result = P;
  const bits = n.toString(2);
  for (let i = 1; i < bits.length; i++) {
    result = addPoints(field, A, result, result);
    if (bits[i] === "1") result = addPoints(field, A, result, P);
  }
  return result;
}

/** The tangent at T as a linear form in (x, y, z), scaled to y - y_T - slope (x - x_T). */
export function tangentLine<T>(field: Field<T>, A: T, point: readonly T[]): [T, T, T] {
  const slope = tangentSlope(field, A, point);
  return [field.neg(slope), field.one, field.sub(field.mul(slope, point[0]), point[1])];
}

/** Takes a point of [a1, a2, a3, a4, a6] to the short model with the same invariants. */
export function shortCoordinates<T>(field: Field<T>, a: readonly T[], [x, y]: readonly T[]): [T, T] {
  const shift = divide(field, twoDivisionCoefficients(field, a)[0], field.from(12n));
  return [field.add(x, shift), field.add(y, divide(field, field.add(field.mul(a[0], x), a[2]), field.from(2n)))];
}

/** The inverse of shortCoordinates. */
export function longCoordinates<T>(field: Field<T>, a: readonly T[], [X, Y]: readonly T[]): [T, T] {
  const x = field.sub(X, shortCoordinates(field, a, [field.zero, field.zero])[0]);
  return [x, field.sub(Y, shortCoordinates(field, a, [x, field.zero])[1])];
}

/** Whether a point satisfies the equation [a1, a2, a3, a4, a6]. */
export function isOnCurve<T>(ring: Ring<T>, [a1, a2, a3, a4, a6]: readonly T[], [x, y]: readonly T[]): boolean {
  return ring.isZero(
    sumOfTerms(ring)([1, y, y], [1, a1, x, y], [1, a3, y], [-1, x, x, x], [-1, a2, x, x], [-1, a4, x], [-1, a6]),
  );
}

/** The coefficients [A, B] of the short model y^2 = x^3 + A x + B with given invariants. */
export function shortCoefficients<T>(field: Field<T>, c4: T, c6: T): [T, T] {
  return [divide(field, c4, field.from(-48n)), divide(field, c6, field.from(-864n))];
}

/** A model whose invariants are scale^4 c4 and scale^6 c6, for those of the short model. */
export interface ScaledModel<T> {
  readonly ainvs: readonly T[];
  readonly scale: T;
}

/** Takes a point of such a model to the short one; undefined if it is not on the model. */
export function toShortModel<T>(
  field: Field<T>,
  { ainvs, scale }: ScaledModel<T>,
  point: readonly T[],
): [T, T] | undefined {
  if (!isOnCurve(field, ainvs, point)) return undefined;
  const [X, Y] = shortCoordinates(field, ainvs, point);
  return [divide(field, X, power(field, scale, 2)), divide(field, Y, power(field, scale, 3))];
}

/** The inverse of toShortModel. */
export function fromShortModel<T>(field: Field<T>, { ainvs, scale }: ScaledModel<T>, point: readonly T[]): [T, T] {
  return longCoordinates(field, ainvs, point.map((c, i) => field.mul(c, power(field, scale, 2 + i))));
}

/**
 * The sum of coefficients[i] times points[i]. The terms share their doublings, so if the sum has a small height then so
 * has every point on the way, however large the terms are.
 */
export function combineOn<T>(
  field: Field<T>,
  A: T,
  coefficients: readonly (number | bigint)[],
  points: readonly ShortPoint<T>[],
): ShortPoint<T> {
  const signed = points.map((P, i) => coefficients[i] < 0 ? multiplyPoint(field, A, P, -1n) : P);
  const multipliers = points.map((_, i) => abs(BigInt(coefficients[i])));
  let result: ShortPoint<T> = null;
  for (let bit = BigInt(bitLength(maxAbs(multipliers))) - 1n; bit >= 0n; bit--) {
    result = addPoints(field, A, result, result);
    for (const [i, P] of signed.entries()) {
      if (multipliers[i] >> bit & 1n) result = addPoints(field, A, result, P);
    }
  }
  return result;
}
