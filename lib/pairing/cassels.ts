// Cassels' pairing on the 2-Selmer group, by the formula of Fisher (arXiv:2208.14977).
//
// For quartics g1, g2, g3 with one pair of invariants and sum zero, let G = (h - 48 x_T g) / 3 for the Hessian h, and
// z = G(1, 0). Then z G = H^2 for a quadratic form H over L, and z1 z2 z3 = m^2. If gamma is the coefficient of x_T^2
// in m H1 / z1, the pairing is the sum of the symbols (g2(1, 0), gamma(P_v)) over local points P_v of y^2 = g1.
import { primeDivisors } from "../arith/factor_integer.ts";
import { content } from "../arith/integer.ts";
import { tabulate, total } from "../arith/list.ts";
import { primitiveMultiple, rational } from "../arith/rational.ts";
import { power, productOf, sum, sumOfTerms } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { Torsion } from "../curve/torsion.ts";
import { topCoefficientForm } from "../descent/two_covering.ts";
import { check } from "../errors.ts";
import { type Element, element, scaleElement } from "../field/algebra.ts";
import { asIntegersOfQ, asRational } from "../field/base_field.ts";
import { realSigns } from "../field/embeddings.ts";
import { clearingFactor } from "../field/ideal.ts";
import { powerRoot } from "../field/power_root.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { transpose } from "../linear/matrix.ts";
import { isLocalSquare, localPoint, quadraticSymbol, realPoints } from "../quartic/local.ts";
import { evaluateBinary, type Quartic, quarticHessian, type QuarticTorsor, shears } from "../quartic/quartic.ts";

/** At the good primes beyond these, some local point has a unit for gamma, so only those of g2(1, 0) can contribute. */
const SMALL_PRIMES = [3n, 5n, 7n];

/** A quartic that starts with a non-zero number and has an invertible z, with the first three coefficients of its G. */
export interface PreparedQuartic {
  readonly quartic: QuarticTorsor;
  readonly G: readonly EtaleElement[];
}

/** An equivalent quartic to which the formula applies. Its z is its class in L. */
export function prepared({ base, extensions, points }: Torsion, given: QuarticTorsor): PreparedQuartic {
  const { field: K, order } = base;
  const inverseSquare = power(K, K.inv(given.scale), 2);
  const withG = (form: Quartic): PreparedQuartic => {
    const hessian = quarticHessian<Vector>(order, form);
    const G = [0, 1, 2].map((i) => {
      const constant = productOf(K, [element(hessian[i], 3n), inverseSquare, inverseSquare]);
      const slope = sumOfTerms<Element>(K)([-16, element(form[i]), inverseSquare]);
      return extensions.map((L, j) => L.field.add(L.embed(constant), L.field.mul(points[j][0], L.embed(slope))));
    });
    return { quartic: given.withForm(form), G };
  };
  const isUsable = ({ quartic, G: [z] }: PreparedQuartic): boolean =>
    !order.isZero(quartic.form[0]) && extensions.every(({ field }, j) => !field.isZero(z[j]));
  return shears(order, given.form).map(withG).find(isUsable)!;
}

/** The form gamma, scaled to have integral coefficients with a small common factor. */
function gammaOf(torsion: Torsion, quartics: readonly PreparedQuartic[], ctx: Context): Vector[] {
  const { field: K, isQ } = torsion.base;
  const [G0, G1, G2] = quartics[0].G;
  const top = topCoefficientForm(torsion);
  const byField = torsion.extensions.map((extension, j) => {
    const { field } = extension;
    const m = powerRoot(field, productOf(field, quartics.map(({ G: [z] }) => z[j])), 2, ctx);
    check(m, "the three quartics of a pairing have classes that add up to zero");
    // H / z is the square root of G / z that starts with 1.
    const half = scaleElement(field.inv(G0[j]), rational(1n, 2n));
    const second = field.mul(G1[j], half);
    const third = field.sub(field.mul(G2[j], half), scaleElement(field.mul(second, second), rational(1n, 2n)));
    return [field.one, second, third].map((c) => extension.trace(productOf(field, [c, m, top[j]])));
  });
  const gamma = transpose(byField).map((traces) => sum(K, traces));
  if (isQ) return asIntegersOfQ(primitiveMultiple(gamma.map(asRational)));
  const factor = clearingFactor(K, gamma, ctx);
  return gamma.map((c) => K.mul(c, factor).num);
}

/**
 * The value of gamma where that is not zero, at or near a point of y^2 = g. `weights` combine it with another, ever
 * closer to it.
 */
function valueNear(
  gamma: readonly Vector[],
  quartic: QuarticTorsor,
  start: readonly Vector[] | undefined,
  weights: (step: bigint) => bigint[],
  isSquare: (value: Vector) => boolean,
): Vector {
  check(start, "the quartic of a Selmer class has a point everywhere locally");
  const { order } = quartic.curve.base;
  // Points nearer and nearer to the first one are tried. All but a few of them serve.
  const across = order.isZero(start[1]) ? [order.zero, order.one] : [order.one, order.zero];
  for (let step = 1n, point = start;; step++) {
    const value = evaluateBinary<Vector>(order, gamma, point);
    const square = quartic.valueAt(point);
    if (!order.isZero(value) && !order.isZero(square) && isSquare(square)) return value;
    point = start.map((c, i) => combineIntegers(weights(step), [c, across[i]]));
  }
}

/** The terms of the real places. */
function realTerms(a: Vector, gamma: readonly Vector[], quartic: QuarticTorsor, ctx: Context): number[] {
  const { base } = quartic.curve;
  const isNegative = (value: Vector, place: number): boolean => realSigns(base.field, element(value), ctx)[place] < 0;
  const places = tabulate(base.field.places.real, (place) => place).filter((place) => isNegative(a, place));
  const points = places.length === 0 ? [] : realPoints(base, quartic.form, ctx);
  return places.map((place) => {
    const value = valueNear(
      gamma,
      quartic,
      points[place],
      (step) => [2n ** step, 1n],
      (square) => !isNegative(square, place),
    );
    return Number(isNegative(value, place));
  });
}

/** The pairing, 0 or 1, of the first two of three everywhere locally soluble quartics whose classes add up to zero. */
export function casselsPairing(torsion: Torsion, quartics: readonly PreparedQuartic[], ctx: Context): number {
  const { base } = torsion;
  const [{ quartic }, second] = quartics;
  const [a] = second.quartic.form;
  const gamma = gammaOf(torsion, quartics, ctx);
  const ofContent = primeDivisors(content(gamma.map((c) => base.order.norm(c))), ctx);
  const primes = base.primesWith([...quartic.badPrimes(ctx), ...SMALL_PRIMES, ...ofContent], element(a), ctx);
  const terms = base.placesOver(primes, ctx).filter((place) => !isLocalSquare(a, place)).map((place) => {
    const start = localPoint(quartic.form, place, ctx);
    const value = valueNear(
      gamma,
      quartic,
      start,
      (step) => [1n, place.p ** step],
      (square) => isLocalSquare(square, place),
    );
    return quadraticSymbol(a, value, place, ctx);
  });
  return total([...terms, ...realTerms(a, gamma, quartic, ctx)]) % 2;
}
