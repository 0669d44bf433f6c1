// A cubic near a point of good reduction, over Z/p^k.
import { tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { PolynomialRing } from "../arith/polynomial.ts";
import { ZZ } from "../arith/ring.ts";
import { SeriesRing } from "../arith/series.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, det3, identity, inverse, transpose, unitVector } from "../linear/matrix.ts";
import { alongLine, evaluateForm, type Form, FormRing, gradientAt, positionOf } from "./form.ts";
import type { Cubic } from "./invariants.ts";

/** One step of Newton's iteration towards a simple common zero of two forms. The coordinate `fixed` stays as it is. */
export function newtonStep(forms: readonly Form<bigint>[], point: Vector, fixed: number, ring: PadicRing): Vector {
  const reduce = (v: Vector): bigint[] => v.map((c) => ring.from(c));
  const jacobian = [...forms.map((f) => reduce(gradientAt(ZZ, f, point))), unitVector(ZZ, 3, fixed)];
  const values = reduce([...forms.map((f) => evaluateForm(ZZ, f, point)), 0n]);
  const step = applyTo(ring, inverse(ring, jacobian)!, values);
  return point.map((c, i) => ring.sub(c, step[i]));
}

/**
 * The cubic near a smooth point modulo p, as the coefficients P_0, P_1, ... of a power series. As s runs over p Z_p,
 * the series runs over the points with that reduction. If `start` is on the cubic modulo p^k, then it is P_0.
 */
export function expansionAt(C: Cubic, start: Vector, ring: PadicRing, terms: number): bigint[][] {
  const { p } = ring;
  const unit = identity(ZZ, 3);
  const across = gradientAt(ZZ, C, start).findIndex((c) => c % p !== 0n);
  const centre = start.with(
    across,
    ring.from(start[across] + ring.liftRoot(alongLine(ZZ, C, start, unit[across]), 0n)),
  );
  const along = [0, 1, 2].find((i) => det3(ZZ, [centre, unit[i], unit[across]]) % p !== 0n)!;

  // The point is centre + s e_along + phi(s) e_across, and the cubic is a polynomial in phi over the series.
  const moved = new FormRing(ZZ).substitute(C, transpose([centre, unit[along], unit[across]]));
  const series = new SeriesRing(ring, terms);
  const inPhi = tabulate(4, (k) => tabulate(terms, (j) => j + k <= 3 ? ring.from(moved[positionOf(j, k)]) : 0n));
  const slope = ring.inv(inPhi[1][0]);
  let phi = series.zero;
  for (let known = 1; known < terms; known++) {
    phi = series.sub(phi, series.scale(new PolynomialRing(series).evaluate(inPhi, phi), slope));
  }
  return phi.map((c, n) =>
    n === 0 ? [...centre] : tabulate(3, (i) => i === across ? c : BigInt(i === along && n === 1))
  );
}
