// Cassels' pairing on the 2-Selmer group, by the formula of Fisher (arXiv:2208.14977).
//
// For quartics g1, g2, g3 with one pair of invariants and sum zero, let G = (h - 48 x_T g) / 3 for the Hessian h, and
// z = G(1, 0). Then z G = H^2 for a quadratic form H over L, and z1 z2 z3 = m^2. If gamma is the coefficient of x_T^2
// in m H1 / z1, the pairing is the sum of the symbols (g2(1, 0), gamma(P_v)) over local points P_v of y^2 = g1.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { sortedSet } from "../arith/integer.ts";
import { primitiveMultiple, QQ, rational } from "../arith/rational.ts";
import { power, productOf, sum } from "../arith/ring.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { transpose } from "../linear/matrix.ts";
import { scaleElement } from "../field/algebra.ts";
import { powerRoot } from "../field/power_root.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Torsion } from "../curve/torsion.ts";
import { isLocalSquare, quadraticSymbol, quarticBadPlaces, quarticLocalPoint, REAL_PLACE } from "../quartic/local.ts";
import { evaluateBinary, type Quartic, quarticHessian, quarticScale } from "../quartic/quartic.ts";
import { shears } from "../quartic/reduce.ts";
import { topCoefficientForm } from "../descent/two_selmer.ts";

/** At the good primes beyond these, some local point has a unit for gamma, so only those of g2(1, 0) can contribute. */
const SMALL_PRIMES = [3n, 5n, 7n];

/** A quartic that starts with a non-zero number and has an invertible z, with the first three coefficients of its G. */
export interface PreparedQuartic {
  readonly quartic: Quartic;
  readonly G: readonly EtaleElement[];
}

/** An equivalent quartic to which the formula applies. Its z is its class in L. */
export function prepared(torsion: Torsion, given: Quartic): PreparedQuartic {
  const { fields, points, curve } = torsion;
  const inverseSquare = power(QQ, QQ.inv(quarticScale(given, curve)), 2);
  const withG = (quartic: Quartic): PreparedQuartic => {
    const hessian = quarticHessian(quartic);
    const G = [0, 1, 2].map((i) => {
      const constant = QQ.mul(rational(hessian[i], 3n), power(QQ, inverseSquare, 2));
      const slope = QQ.mul(QQ.from(-16n * quartic[i]), inverseSquare);
      return fields.map((field, j) => field.add(field.fromRational(constant), scaleElement(points[j][0], slope)));
    });
    return { quartic, G };
  };
  const isUsable = ({ quartic, G: [z] }: PreparedQuartic): boolean =>
    quartic[0] !== 0n && fields.every((field, j) => !field.isZero(z[j]));
  return shears(given).map(withG).find(isUsable)!;
}

/** The form gamma, with coprime integer coefficients. */
function gammaOf(torsion: Torsion, quartics: readonly PreparedQuartic[], ctx: Context): Vector {
  const [G0, G1, G2] = quartics[0].G;
  const top = topCoefficientForm(torsion);
  const byField = torsion.fields.map((field, j) => {
    const m = powerRoot(field, productOf(field, quartics.map(({ G: [z] }) => z[j])), 2, ctx);
    check(m, "the three quartics of a pairing have classes that add up to zero");
    // H / z is the square root of G / z that starts with 1.
    const half = scaleElement(field.inv(G0[j]), rational(1n, 2n));
    const second = field.mul(G1[j], half);
    const third = field.sub(field.mul(G2[j], half), scaleElement(field.mul(second, second), rational(1n, 2n)));
    return [field.one, second, third].map((c) => field.trace(productOf(field, [c, m, top[j]])));
  });
  return primitiveMultiple(transpose(byField).map((traces) => sum(QQ, traces)));
}

/** The value of gamma at a local point of y^2 = g where that is not zero. */
function localValueOf(gamma: Vector, g: Quartic, p: bigint, ctx: Context): bigint {
  const start = quarticLocalPoint(g, p, ctx);
  check(start, "the quartic of a Selmer class has a point everywhere locally");
  // Points nearer and nearer to the first one are tried. All but a few of them serve.
  const step = p === REAL_PLACE ? 2n : p;
  for (let size = 1n, point = start;; size *= step) {
    const [value, square] = [gamma, g].map((form) => evaluateBinary(form, point));
    if (value !== 0n && square !== 0n && isLocalSquare(square, p)) return value;
    const across = [-start[1], start[0]].map((c, i) => c + BigInt(i));
    point = combineIntegers(p === REAL_PLACE ? [size, 1n] : [1n, size], [start, across]);
  }
}

/** The pairing, 0 or 1, of the first two of three everywhere locally soluble quartics whose classes add up to zero. */
export function casselsPairing(torsion: Torsion, quartics: readonly PreparedQuartic[], ctx: Context): number {
  const [{ quartic: g }, { quartic: [a] }] = quartics;
  const gamma = gammaOf(torsion, quartics, ctx);
  const places = sortedSet([...quarticBadPlaces(g, torsion.curve, ctx), ...SMALL_PRIMES, ...primeDivisors(a, ctx)]);
  const terms = places.filter((p) => !isLocalSquare(a, p)).map((p) =>
    quadraticSymbol(a, localValueOf(gamma, g, p, ctx), p)
  );
  return terms.reduce((total, term) => total + term, 0) % 2;
}
