// The subgroups of prime order of a curve that are defined over its base field.

import { rootsOver } from "../arith/factor_finite.ts";
import { compareLists, integerRoot, maxAbs } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { EuclideanRing, type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { jacobi } from "../arith/primality.ts";
import { divide, interruptible, productOf, times } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type Element, element } from "../field/algebra.ts";
import { baseRoots } from "../field/base_roots.ts";
import type { Order } from "../field/order.ts";
import { placeFinding } from "../field/split_place.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Curve } from "./curve.ts";
import { divisionPolynomials, torsionPolynomial } from "./division.ts";
import { rightHandSide } from "./minimal_model.ts";
import { type Reduction, reductionsOf } from "./reduction.ts";

/** Without such a subgroup, each reduction shows that with a fair chance. So many are tried. */
const TESTED_REDUCTIONS = 60;

/** Whether the reductions allow a subgroup of odd prime order p: every Frobenius must have an eigenvalue modulo p. */
export function mayHaveIsogeny(curve: Curve, p: number, ctx: Context): boolean {
  return reductionsOf(curve, ctx).take(TESTED_REDUCTIONS).every(({ field: { p: l }, order }) => {
    const trace = l + 1 - order;
    return jacobi(BigInt(trace * trace - 4 * l), BigInt(p)) >= 0;
  });
}

/**
 * A prime at which Frobenius has the eigenvalue 1 or -1 twice. There every subgroup over K has its x in the residue
 * field.
 */
function splittingReduction(curve: Curve, p: number, ctx: Context): Reduction {
  return reductionsOf(curve, ctx).find(({ field: { p: l }, order }) => l % p === 1 && [0, 4].includes(order % p))!;
}

/** The x of P, 2P, ... up to (p - 1)/2 times P, from that of a point P of order p. */
function abscissasOfMultiples(ring: PadicRing, short: readonly bigint[], x: bigint, p: number): bigint[] {
  const polynomials = new PolynomialRing(ring);
  const psi = divisionPolynomials(ring, short, (p + 1) / 2).map((f) => polynomials.evaluate(f, x));
  const twoYSquared = times(ring, 4, rightHandSide(ring, short, x));
  // x(kP) = x - psi_(k-1) psi_(k+1) / psi_k^2. The even ones are stored without their factor 2y.
  return tabulate((p - 1) / 2, (i) => {
    const [before, at, after] = psi.slice(i);
    const quotient = divide(ring, ring.mul(before, after), ring.mul(at, at));
    return ring.sub(x, i % 2 === 0 ? ring.mul(quotient, twoYSquared) : divide(ring, quotient, twoYSquared));
  });
}

/** Fujiwara's bound for the conjugates of the roots of a polynomial whose leading coefficient is a rational integer. */
function rootBound(order: Order, f: Polynomial<Vector>): bigint {
  return 2n * maxAbs(f.toReversed().slice(1).map((c, i) => integerRoot(order.houseBound(c), i + 1) + 1n));
}

/**
 * The kernels for p > 3. The subgroups over a completion are written down, and those over K are recognised among them.
 * That is done for X = 12 x, for which the curve is integral and p X is an algebraic integer.
 */
function largerKernels(curve: Curve, p: number, ctx: Context): Polynomial<Element>[] {
  const { base, c4, c6 } = curve;
  const { field, order } = base;
  const short = [times<Vector>(order, -3, c4), times<Vector>(order, -2, c6)];
  const psi = torsionPolynomial<Vector>(order, short, p);
  const { prime, field: residueField } = splittingReduction(curve, p, ctx);
  const half = (p - 1) / 2;
  const place = placeFinding(base, prime, (1n + BigInt(p) * rootBound(order, psi)) ** BigInt(half));
  const { ring } = place;
  const [localPsi, localShort] = [psi, short].map((list) => list.map((c) => place.image(c)));

  const kernels: Polynomial<Element>[] = [];
  const left = new Set(rootsOver(residueField, psi.map(base.reductionAt(prime)), ctx).map(BigInt));
  for (const residue of left) {
    ctx.poll();
    const abscissas = abscissasOfMultiples(ring, localShort, ring.liftRoot(localPsi, residue), p);
    for (const X of abscissas) left.delete(X % prime.l);
    const local = productOf(new PolynomialRing(ring), abscissas.map((X) => [times(ring, -p, X), ring.one]));
    const withRootsOver = (divisor: number): Element[] =>
      local.map((c, i) => element(place.lift(c), BigInt(divisor) ** BigInt(half - i)));
    const remainder = new EuclideanRing(interruptible(field, ctx)).rem(psi.map((c) => element(c)), withRootsOver(p));
    if (remainder.length === 0) kernels.push(withRootsOver(12 * p));
  }
  return kernels;
}

function unsortedKernels(curve: Curve, p: number, ctx: Context): Polynomial<Element>[] {
  const { base, short } = curve;
  const { field } = base;
  if (p <= 3) return baseRoots(base, torsionPolynomial(field, short, p), ctx).map((x) => [field.neg(x), field.one]);
  return mayHaveIsogeny(curve, p, ctx) ? largerKernels(curve, p, ctx) : [];
}

/**
 * For each subgroup of prime order p over K, the monic polynomial of the x of its points, by increasing sum of roots.
 */
export function kernelPolynomials(curve: Curve, p: number, ctx: Context): Polynomial<Element>[] {
  const { field } = curve.base;
  const compare = (f: Polynomial<Element>, g: Polynomial<Element>): number =>
    compareLists(field.sub(g.at(-2)!, f.at(-2)!).num, field.zero.num);
  return unsortedKernels(curve, p, ctx).sort(compare);
}
