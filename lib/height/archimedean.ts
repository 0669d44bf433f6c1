// The local height at an infinite place, with a proved error bound.
//
// On y^2 = x^3 + A x + B, two quartic forms take (X : Z) to the x of twice the point. Let G(X, Z) be the limit of
// 4^-n log max(|X_n|, |Z_n|) under that map. The local height is G(x, 1).
import type { Context } from "../context.ts";
import { type Complex, ComplexField } from "../arith/complex.ts";
import { shifted } from "../arith/complex_functions.ts";
import { bitLength } from "../arith/integer.ts";
import { inUnits, type RealBall, TooCoarse } from "../arith/real_ball.ts";
import type { Element } from "../field/algebra.ts";
import type { Embedding } from "../field/embeddings.ts";
import type { Curve } from "../curve/curve.ts";

/**
 * If |A| and |B| are at most 1, and max(|X|, |Z|) is 1, the larger of the two forms lies between |Delta| / 2476 and 12,
 * by the identities in Silverman's Arithmetic of Elliptic Curves, VIII.4.3. These are log2 of those numbers, rounded
 * up.
 */
const LOWER_BOUND_BITS = 12;
const UPPER_BOUND_BITS = 4;

/** A pair that has been scaled down to 1 exceeds 2 to the minus this. */
const SCALING_BITS = 4;

/**
 * The doublings are in fixed point, where A, B, X and Z are each off by at most 2^ERROR_BITS units of the last place.
 * The sums of |coefficient| times degree in the two forms are 60 and 56, and the roundings add at most 64 units. So a
 * doubling multiplies the error by less than 63, and dropping LOST_BITS places brings it back within that bound.
 */
const ERROR_BITS = 8;
const LOST_BITS = 6;

/** With fewer places than these, the errors are no longer small beside 1. */
const LEAST_PLACES = ERROR_BITS + 12;

/** The x of twice a point, as the pair (X^4 - 2A X^2 Z^2 - 8B X Z^3 + A^2 Z^4, 4Z (X^3 + A X Z^2 + B Z^3)). */
function doubled(F: ComplexField, A: Complex, B: Complex, X: Complex, Z: Complex): Complex[] {
  const XX = F.mul(X, X);
  const ZZ = F.mul(Z, Z);
  const XZ = F.mul(X, Z);
  const AZZ = F.mul(A, ZZ);
  const BZZ = F.mul(B, ZZ);
  const difference = F.sub(XX, AZZ);
  const numerator = F.sub(F.mul(difference, difference), shifted(F.mul(XZ, BZZ), 3n));
  const denominator = shifted(F.add(F.mul(XZ, F.add(XX, AZZ)), F.mul(ZZ, BZZ)), 2n);
  return [numerator, denominator];
}

/** A number of places with which a number in fixed point is at most 1, and at least 1/4. */
function placesFor([re, im]: Complex): number {
  return im === 0n ? bitLength(re) : Math.max(bitLength(re), bitLength(im)) + 1;
}

/** Some balls, each given by its parts, in fixed point with as many places as the bound on the error allows. */
function inFixedPoint(balls: readonly (readonly RealBall[])[], most: number): { places: number; values: Complex[] } {
  const inexact = balls.flat().filter(({ radius }) => radius > 0n);
  const places = Math.min(
    most,
    ...inexact.map(({ radius, exponent }) => ERROR_BITS - 2 - bitLength(radius) - exponent),
  );
  const values = balls.map(([re, im]): Complex => [inUnits(re, -places).mid, im ? inUnits(im, -places).mid : 0n]);
  return { places, values };
}

/**
 * The local height over log 2 of the points with a given x on the short model, to within about 2^-bits. Each pair is
 * scaled by a power of 2, and the exponents are the terms of the sum. It may throw TooCoarse.
 */
export function archimedeanHeight<T>(
  curve: Curve,
  place: Embedding<T>,
  x: Element,
  bits: number,
  ctx: Context,
): RealBall {
  const F = place.target;
  const [givenA, givenB] = curve.short.map((c) => place.of(c));
  // Dividing x by 2^scale brings A and B down to 1, and lowers the local height by scale log 2.
  const scale = Math.ceil(Math.max(F.upperLog2(givenA) / 2, F.upperLog2(givenB) / 3));
  const A = F.shift(givenA, -2 * scale);
  const B = F.shift(givenB, -3 * scale);
  const log2Discriminant = F.lowerLog2(place.of({ num: curve.discriminant, den: 1n })) - 6 * scale;
  if (log2Discriminant === -Infinity) throw new TooCoarse("the discriminant is not told from 0");
  // G differs from log max(|X|, |Z|) by at most a third of the bound for one doubling.
  const tail = SCALING_BITS + Math.ceil(Math.max(UPPER_BOUND_BITS, LOWER_BOUND_BITS - log2Discriminant) / 3);
  const doublings = Math.ceil((bits + Math.log2(tail)) / 2);

  const abscissa = F.shift(place.of(x), -scale);
  const size = Math.max(F.upperLog2(abscissa), 0);
  const start = inFixedPoint([A, B, F.shift(abscissa, -size), F.shift(F.one, -size)].map((c) => F.parts(c)), F.bits);
  let { places, values: [a, b, X, Z] } = start;
  let total = BigInt(scale + size);
  for (let n = 0;; n++) {
    ctx.poll();
    if (places < LEAST_PLACES) throw new TooCoarse("the doublings have used up the precision");
    if (n === doublings) return { mid: total, radius: BigInt(tail), exponent: -2 * doublings };
    [X, Z] = doubled(new ComplexField(places), a, b, X, Z).map((c) => shifted(c, BigInt(-LOST_BITS)));
    // Moving the binary point scales the pair.
    const nextPlaces = Math.max(placesFor(X), placesFor(Z));
    total = 4n * total + BigInt(nextPlaces - (places - LOST_BITS));
    [a, b] = [a, b].map((c) => shifted(c, BigInt(nextPlaces - places)));
    places = nextPlaces;
  }
}
