// Canonical heights. They are absolute, and over Q normalised as in PARI/GP and the LMFDB: about the logarithm of the
// height of x.
import { logarithm, logOfTwo } from "../arith/elementary.ts";
import { abs, bitLength, content, mod, product } from "../arith/integer.ts";
import { PolynomialRing } from "../arith/polynomial.ts";
import { QQ, type Rational, rational, rationalText } from "../arith/rational.ts";
import { midpointOf, type RealBall, RealBalls, signOf, withEnoughBits } from "../arith/real_ball.ts";
import { RealNumber, USUAL_BITS } from "../arith/real_number.ts";
import { divide, powers, sum, times } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { AffineBasePoint, BasePoint, Curve } from "../curve/curve.ts";
import { isTorsion } from "../curve/torsion_subgroup.ts";
import { type Element, element, scaleElement } from "../field/algebra.ts";
import type { BaseField } from "../field/base_field.ts";
import { embeddingsOf } from "../field/embeddings.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { hermite, type Vector } from "../linear/integer_matrix.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { archimedeanHeight } from "./archimedean.ts";

/** The doublings at an infinite place first work with this many times the bits that are wanted. */
const WORKING_FACTOR = 6;

/** The sums of logarithms have this many more bits, which is room for the size of a height. */
const INTEGER_PART_BITS = 32;

/** A rational multiple of the logarithm of a positive integer. */
export interface LogTerm {
  readonly weight: Rational;
  readonly norm: bigint;
}

/** The sum of some such terms. */
export function sumOfLogs(R: RealBalls, terms: readonly LogTerm[]): RealBall {
  const byWeight = Map.groupBy(terms.filter(({ weight }) => !QQ.isZero(weight)), ({ weight }) => rationalText(weight));
  const ofOneWeight = (alike: readonly LogTerm[]): RealBall =>
    R.mul(R.fromRational(alike[0].weight), logarithm(R, R.from(product(alike.map(({ norm }) => norm)))));
  return sum(R, byWeight.values().map(ofOneWeight).toArray());
}

/** The norm of the ideal that is the denominator of an element. */
function denominatorNorm({ order, degree, isQ }: BaseField, { num, den }: Element, ctx: Context): bigint {
  if (isQ || den === 1n) return den;
  const common = hermite(mapMatrix(order.matrix(num), (c) => mod(c, den)), den, ctx);
  return den ** BigInt(degree) / product(common.map((row, i) => row[i]));
}

/** The values of psi_2^2 and psi_3 at an x of the integral model, each times a power of the denominator of x. */
function divisionValues(curve: Curve, { num, den }: Element): Vector[] {
  const { order } = curve.base;
  const { b2, b4, b6, b8 } = curve;
  const multiple = (n: number, a: Vector): Vector => times<Vector>(order, n, a);
  const polynomials = [
    [b6, multiple(2, b4), b2, order.from(4n)],
    [b8, multiple(3, b6), multiple(3, b4), b2, order.from(3n)],
  ];
  return polynomials.map((f) => {
    const scales = powers<Vector>(order, order.from(den), f.length).reverse();
    return new PolynomialRing<Vector>(order).evaluate(f.map((c, i) => order.mul(c, scales[i])), num);
  });
}

/** What a prime takes from the height of a point with a given x, as a multiple of the logarithm of its norm. */
function lossAt(curve: Curve, place: PrimeIdeal, x: Element, values: readonly Vector[], ctx: Context): Rational {
  const { field } = curve.base;
  if (place.valuation(x.num, x.den) < 0) return QQ.zero;
  const { centre, level } = curve.localData(place, ctx);
  const offset = field.sub(x, element(centre));
  const depth = place.valuation(offset.num, offset.den);
  // Such a point is in the formal group of a minimal model.
  if (depth < 2 * level) return QQ.from(BigInt(depth));

  // The rest is Silverman's formula (Math. Comp. 51, 1988), with the valuations on a minimal model.
  const ofPsi2 = place.valuation(values[0], x.den ** 3n) / 2 - 3 * level;
  const ofPsi3 = place.valuation(values[1], x.den ** 4n) - 8 * level;
  const n = place.valuation(curve.discriminant) - 12 * level;
  const loss = (top: number, bottom: number): Rational => rational(BigInt(top + 2 * level * bottom), BigInt(bottom));
  if (ofPsi2 === 0 || ofPsi3 === 0) return loss(0, 1);
  if (place.valuation(curve.c4) > 4 * level) return ofPsi3 >= 3 * ofPsi2 ? loss(2 * ofPsi2, 3) : loss(ofPsi3, 4);
  return 2 * ofPsi2 >= n ? loss(n, 4) : loss(ofPsi2 * (n - ofPsi2), n);
}

/** The x of a point on the integral model. */
function integralAbscissa(curve: Curve, [shortX]: AffineBasePoint): Element {
  return curve.base.field.sub(shortX, scaleElement(element(curve.b2), rational(1n, 12n)));
}

/** What a bad prime takes from the height of a point, as a multiple of the logarithm of its norm. */
export function lossOfPoint(curve: Curve, place: PrimeIdeal, P: BasePoint, ctx: Context): Rational {
  if (!P) return QQ.zero;
  const x = integralAbscissa(curve, P);
  return lossAt(curve, place, x, divisionValues(curve, x), ctx);
}

/**
 * The sum of the local heights at the finite places. Only the primes at which the point is singular are factored out.
 */
function finitePart(curve: Curve, P: AffineBasePoint, ctx: Context): LogTerm[] {
  const { base } = curve;
  const { order } = base;
  const x = integralAbscissa(curve, P);
  const values = divisionValues(curve, x);
  const modulus = abs(order.norm(curve.discriminant));
  const singular = content(values.map((value) => order.norm(value.map((c) => c % modulus))), modulus);
  const places = singular === 1n ? [] : base.placesOver(curve.badPrimesIn(singular, ctx), ctx);
  const bad = places.filter((place) => place.contains(curve.discriminant));
  const losses = bad.map((place) => ({ weight: QQ.neg(lossAt(curve, place, x, values, ctx)), norm: place.norm }));
  return [{ weight: QQ.one, norm: denominatorNorm(base, x, ctx) }, ...losses];
}

/** The sum of the local heights at the infinite places, over log 2. A complex place counts twice. */
function infinitePart(curve: Curve, [x]: AffineBasePoint, R: RealBalls, bits: number, ctx: Context): RealBall {
  return withEnoughBits(WORKING_FACTOR * bits, (working) => {
    const { real, complex } = embeddingsOf(curve.base.field, working, ctx);
    return sum(R, [
      ...real.map((place) => archimedeanHeight(curve, place, x, bits, ctx)),
      ...complex.map((place) => R.shift(archimedeanHeight(curve, place, x, bits, ctx), 1)),
    ]);
  });
}

const KNOWN = new WeakMap<AffineBasePoint, RealBall>();

/** A height has this many more bits than were wanted, so that those of combinations can be derived from it. */
const GUARD_BITS = 12;

/** A ball that is kept serves for some precision if its radius is no more than this many bits too large. */
const SLACK_BITS = 4;

/** Whether a ball that was kept is tight enough to stand for a value to within about 2^-bits. */
export function isTight({ radius, exponent }: RealBall, bits: number): boolean {
  return radius === 0n || bitLength(radius) + exponent <= SLACK_BITS - bits;
}

/** Keeps a ball for the height of a point of infinite order. */
export function keepHeight(P: AffineBasePoint, height: RealBall): void {
  KNOWN.set(P, height);
}

/** The canonical height of a point, to within about 2^-bits. That of a torsion point is exactly 0. */
export function heightBall(curve: Curve, P: BasePoint, bits: number, ctx: Context): RealBall {
  const R = new RealBalls(bits + GUARD_BITS + INTEGER_PART_BITS);
  if (!P) return R.zero;
  const known = KNOWN.get(P);
  if (known && isTight(known, bits)) return known;
  const atInfinity = R.mul(infinitePart(curve, P, R, bits + GUARD_BITS, ctx), logOfTwo(R));
  const relative = R.add(atInfinity, sumOfLogs(R, finitePart(curve, P, ctx)));
  const isZero = signOf(relative) !== 1 && isTorsion(curve, P, ctx);
  const height = isZero ? R.zero : divide(R, relative, R.from(BigInt(curve.base.degree)));
  KNOWN.set(P, height);
  return height;
}

/** The canonical height of a point, to any precision. */
export function canonicalHeight(curve: Curve, P: BasePoint): RealNumber {
  return new RealNumber(({ bits }, _, ctx) => heightBall(curve, P, bits, ctx));
}

/** The same as a double, to guide a search. */
export function roughHeight(curve: Curve, P: BasePoint, ctx: Context): number {
  return midpointOf(heightBall(curve, P, USUAL_BITS, ctx));
}
