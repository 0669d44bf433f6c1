import type { Context } from "../context.ts";
import { rationalRoots, ZX } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { log2, primitive } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { QQ, rational, rationalText } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { primesUpTo } from "../arith/small.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import { RatioSieve, sievedRatios, wholeBand } from "../field/ratio_sieve.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, identity } from "../linear/matrix.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { AffinePoint } from "../curve/rational_points.ts";
import { alongLine, FormRing } from "./form.ts";
import type { Cubic } from "./invariants.ts";

const SIEVE_PRIMES = primesUpTo(180).slice(1);

/** The sieve modulo q for the (x : y) whose line through (0 : 0 : 1) can hold a point of a cubic. */
function lineSieve(C: Cubic, q: number): RatioSieve {
  const F = new SmallField(q);
  const polynomials = new SmallPolynomials(F);
  const c = C.map((coefficient) => F.from(coefficient));
  return new RatioSieve(q, (x, y) => {
    const g0 = (((c[0] * x + c[1] * y) * x + c[3] * y) % q * x + c[6] * y) % q;
    const g1 = ((c[2] * x + c[4] * y) * x + c[7] * y) % q;
    const g2 = (c[5] * x + c[8] * y) % q;
    // A vanishing top coefficient allows z to have q in its denominator.
    if (c[9] === 0 && g2 === 0) return true;
    return polynomials.rootsByTrial([g0, g1, g2, c[9]]).length > 0;
  });
}

/**
 * The rational points of a smooth cubic in which two of the coordinates are in the ratio of integers up to `bound`.
 * The third coordinate, the one whose cube has the least coefficient, is solved for, so it may be of any size.
 */
export function* searchPoints(cubic: Cubic, bound: number, ctx: Context): Generator<Vector> {
  const last = minimumBy([0, 1, 2], (i) => log2(cubic[[0, 6, 9][i]]));
  const unit = identity(ZZ, 3);
  const change = tabulate(3, (i) => unit[(i + 2 - last) % 3]);
  const C = new FormRing(ZZ).substitute(cubic, change);
  const original = (point: Vector): Vector => primitive(applyTo(ZZ, change, point));
  const sieves = SIEVE_PRIMES.filter((q) => C[9] === 0n || C[9] % BigInt(q) !== 0n).map((q) => lineSieve(C, q));
  if (C[9] === 0n) yield original([0n, 0n, 1n]);
  for (const [x, y] of sievedRatios(sieves, wholeBand(bound), ctx)) {
    for (const z of rationalRoots(ZX.trim(alongLine(ZZ, C, [x, y, 0n], unit[2])), ctx)) {
      yield original([x * z.den, y * z.den, z.num]);
    }
  }
}

/** One of each pair P, -P of points whose x on the minimal model is a ratio of integers up to `bound`. */
export function* smallPoints(curve: MinimalModel, bound: number, ctx: Context): Generator<AffinePoint> {
  const [a1, a2, a3, a4, a6] = curve.ainvs;
  const seen = new Set<string>();
  for (const [x, y, z] of searchPoints([-1n, 0n, -a2, 0n, a1, -a4, 0n, 1n, a3, -a6], bound, ctx)) {
    if (z === 0n) continue;
    const abscissa = rational(x, z);
    if (!seen.has(rationalText(abscissa))) yield curve.toShort(QQ, [abscissa, rational(y, z)], true);
    seen.add(rationalText(abscissa));
  }
}
