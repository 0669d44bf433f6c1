// The local height at an infinite place, with a proved error bound.
//
// On y^2 = x^3 + A x + B, two quartic forms take (X : Z) to the x of twice the point. Let G(X, Z) be the limit of
// 4^-n log max(|X_n|, |Z_n|) under that map. The local height is G(x, 1).
import type { Context } from "../context.ts";
import { type BallField, type RealBall, TooCoarse } from "../arith/real_ball.ts";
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

/** A pair that has been scaled down to 1 must be known to exceed 2 to the minus this. */
const SCALING_BITS = 4;

/** The x of twice a point, as the pair (X^4 - 2A X^2 Z^2 - 8B X Z^3 + A^2 Z^4, 4Z (X^3 + A X Z^2 + B Z^3)). */
function doubled<T>(F: BallField<T>, A: T, B: T, [X, Z]: readonly T[]): T[] {
  const XX = F.mul(X, X);
  const ZZ = F.mul(Z, Z);
  const XZ = F.mul(X, Z);
  const AZZ = F.mul(A, ZZ);
  const BZZ = F.mul(B, ZZ);
  const difference = F.sub(XX, AZZ);
  const numerator = F.sub(F.mul(difference, difference), F.shift(F.mul(XZ, BZZ), 3));
  const denominator = F.shift(F.add(F.mul(XZ, F.add(XX, AZZ)), F.mul(ZZ, BZZ)), 2);
  return [numerator, denominator];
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

  let pair = [F.shift(place.of(x), -scale), F.one];
  let total = BigInt(scale);
  for (let n = 0;; n++) {
    ctx.poll();
    const size = Math.max(F.upperLog2(pair[0]), F.upperLog2(pair[1]));
    const leastSize = Math.max(F.lowerLog2(pair[0]), F.lowerLog2(pair[1]));
    if (leastSize < size - SCALING_BITS) throw new TooCoarse("the doublings have used up the precision");
    total += BigInt(size);
    if (n === doublings) return { mid: total, radius: BigInt(tail), exponent: -2 * doublings };
    pair = doubled(F, A, B, pair.map((c) => F.shift(c, -size)));
    total *= 4n;
  }
}
