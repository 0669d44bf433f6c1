// Binary quartics g = a x^4 + b x^3 z + c x^2 z^2 + d x z^3 + e z^4, and the curves y^2 = g.
import { check, InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { rationalRoots, ZX } from "../arith/factor_rational.ts";
import { exactRoot, mod } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { RatioSieve, sievedRatios } from "../arith/ratio_sieve.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { powers, sum } from "../arith/ring.ts";
import { powSmall, primesUpTo } from "../arith/small.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { MinimalModel } from "../curve/minimal_model.ts";
import { type AffinePoint, pointsAbove, type RationalPoint } from "../curve/rational_points.ts";

/** The integers a, b, c, d, e. */
export type Quartic = readonly bigint[];

/** The value of a binary form, whose coefficients start with that of the highest power of x. */
export function evaluateBinary(form: readonly bigint[], [x, z]: Vector): bigint {
  return form.reduce((total, c, i) => total * x + c * z ** BigInt(i), 0n);
}

/** The quartic v -> g(m v), for column vectors v. */
export function substituteBinary(g: Quartic, m: Matrix<bigint>): Quartic {
  const [xPowers, zPowers] = m.map((row) => powers(ZX, ZX.trim([...row]), 5));
  const total = sum(ZX, g.map((c, i) => ZX.scale(ZX.mul(xPowers[4 - i], zPowers[i]), c)));
  return tabulate(5, (i) => total[i] ?? 0n);
}

/** The invariants c4 = I and 2 c6 = J. */
export function quarticInvariants([a, b, c, d, e]: Quartic): { I: bigint; J: bigint } {
  const I = 12n * a * e - 3n * b * d + c * c;
  const J = 72n * a * c * e + 9n * b * c * d - 27n * a * d * d - 27n * e * b * b - 2n * c ** 3n;
  return { I, J };
}

/** The Hessian, scaled to start with 3 b^2 - 8 a c. */
export function quarticHessian([a, b, c, d, e]: Quartic): Quartic {
  return [
    3n * b * b - 8n * a * c,
    4n * (b * c - 6n * a * d),
    2n * (2n * c * c - 24n * a * e - 3n * b * d),
    4n * (c * d - 6n * b * e),
    3n * d * d - 8n * c * e,
  ];
}

/** The Jacobian of y^2 = g, on its minimal model. Throws unless g has four distinct roots. */
export function quarticJacobian(g: Quartic, ctx: Context): MinimalModel {
  const { I, J } = quarticInvariants(g);
  if (4n * I ** 3n === J * J) throw new InputError("the quartic has a repeated root");
  return new MinimalModel(MinimalModel.ofInvariants(QQ.from(I), rational(J, 2n), ctx).ainvs.map(QQ.from), ctx);
}

/** The u > 0 for which g / u^2 has the invariants of a curve. Throws unless that is its Jacobian. */
export function quarticScale(g: Quartic, { c4, c6, discriminant }: MinimalModel): Rational {
  const { I, J } = quarticInvariants(g);
  const { num, den } = rational(4n * I ** 3n - J * J, 6912n * discriminant);
  const [top, bottom] = [num, den].map((n) => n > 0n ? exactRoot(n, 12) : undefined);
  if (top && bottom && I * bottom ** 4n === top ** 4n * c4 && J * bottom ** 6n === 2n * top ** 6n * c6) {
    return rational(top, bottom);
  }
  throw new InputError("the Jacobian of the quartic is not the curve");
}

/** The image, up to sign, on the short model of the Jacobian of a point (x : z) at which g is a square. */
export function quarticImage(g: Quartic, curve: MinimalModel, point: Vector): RationalPoint {
  const value = evaluateBinary(g, point);
  if (value === 0n) return null;
  const u = quarticScale(g, curve);
  const [P] = pointsAbove(
    curve,
    rational(evaluateBinary(quarticHessian(g), point) * u.den ** 2n, 48n * value * u.num ** 2n),
  );
  check(P, "the covering map takes a point of a quartic to the Jacobian");
  return P;
}

/** The points (x, z, y) of a quartic that lie above a point of the Jacobian or its negative. */
export function quarticPreimages(g: Quartic, curve: MinimalModel, [abscissa]: AffinePoint, ctx: Context): Vector[] {
  const u = quarticScale(g, curve);
  const weights = [u.den ** 2n * abscissa.den, -48n * u.num ** 2n * abscissa.num];
  const fibre = combineIntegers(weights, [quarticHessian(g), g]);
  return binaryRoots(fibre, ctx).flatMap((point) => pointsOver(g, point));
}

/** The rational roots (x : z) of a binary form. */
export function binaryRoots(form: readonly bigint[], ctx: Context): Vector[] {
  const finite = rationalRoots(ZX.trim(form.toReversed()), ctx).map(({ num, den }) => [num, den]);
  return form[0] === 0n ? [...finite, [1n, 0n]] : finite;
}

/** The point (x, z, y) with y^2 = g(x, z) and y >= 0, if there is one. */
function pointsOver(g: Quartic, point: Vector): Vector[] {
  const value = evaluateBinary(g, point);
  const y = value < 0n ? undefined : exactRoot(value, 2);
  return y === undefined ? [] : [[...point, y]];
}

/** Each prime passes about half of the points, so few pass all of these by chance. */
const SIEVE_PRIMES = primesUpTo(140).slice(1);

/** The (x, z, y) with y^2 = g(x, z) and y >= 0, for coprime x and z up to a bound. */
export function* quarticPoints(g: Quartic, bound: number, ctx: Context): Generator<Vector> {
  const sieves = SIEVE_PRIMES.map((q) => {
    const [a, b, c, d, e] = g.map((coefficient) => Number(mod(coefficient, BigInt(q))));
    return new RatioSieve(
      q,
      bound,
      (x, z) => powSmall(z === 0 ? a : ((((a * x + b) * x + c) * x + d) * x + e) % q, q >> 1, q) <= 1,
    );
  });
  for (const point of sievedRatios(sieves, bound, ctx)) yield* pointsOver(g, point);
}
