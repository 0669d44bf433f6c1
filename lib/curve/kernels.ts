// The subgroups of prime order of a curve that are defined over its base field.

import { compareLists } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { EuclideanRing, type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { jacobi } from "../arith/primality.ts";
import { QuotientRing } from "../arith/quotient_ring.ts";
import { divide, interruptible, productOf, times } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { baseRoots } from "../field/base_roots.ts";
import type { Curve } from "./curve.ts";
import { divisionPolynomials, torsionPolynomial } from "./division.ts";
import { reductionsOf } from "./reduction.ts";

/** Without such a subgroup, each reduction shows that with a fair chance. So many are tried. */
const TESTED_REDUCTIONS = 60;

/** Whether the reductions allow a subgroup of odd prime order p: every Frobenius must have an eigenvalue modulo p. */
export function mayHaveIsogeny(curve: Curve, p: number, ctx: Context): boolean {
  return reductionsOf(curve, ctx).take(TESTED_REDUCTIONS).every(({ field: { p: l }, order }) => {
    const trace = l + 1 - order;
    return jacobi(BigInt(trace * trace - 4 * l), BigInt(p)) >= 0;
  });
}

/** The polynomial of the subgroup of order p that a root of an irreducible factor generates, if it is over K. */
function kernelThrough(
  curve: Curve,
  psi: readonly Polynomial<Element>[],
  factor: Polynomial<Element>,
  p: number,
): Polynomial<Element> | undefined {
  const { base: { field }, short: [A, B] } = curve;
  const polynomials = new EuclideanRing(field);
  const ring = new QuotientRing(polynomials, factor);
  const reduced = (f: Polynomial<Element>): Polynomial<Element> => polynomials.rem(f, factor);
  const twoYSquared = reduced(times(polynomials, 4, [B, A, field.zero, field.one]));
  // x(kP) = x - psi_(k-1) psi_(k+1) / psi_k^2. The even ones are stored without their factor 2y.
  const abscissaOfMultiple = (k: number): Polynomial<Element> => {
    const [before, at, after] = psi.slice(k - 1, k + 2).map(reduced);
    const quotient = divide(ring, ring.mul(before, after), ring.mul(at, at));
    return ring.sub(
      reduced(polynomials.x),
      k % 2 === 0 ? divide(ring, quotient, twoYSquared) : ring.mul(quotient, twoYSquared),
    );
  };
  const factors = tabulate((p - 1) / 2, (i) => [ring.neg(abscissaOfMultiple(i + 1)), ring.one]);
  const kernel = productOf(new PolynomialRing(ring), factors);
  return kernel.every((c) => c.length <= 1) ? kernel.map((c) => c[0] ?? field.zero) : undefined;
}

function unsortedKernels(curve: Curve, p: number, ctx: Context): Polynomial<Element>[] {
  const { base, short } = curve;
  const { field } = base;
  if (p <= 3) return baseRoots(base, torsionPolynomial(field, short, p), ctx).map((x) => [field.neg(x), field.one]);
  if (!mayHaveIsogeny(curve, p, ctx)) return [];
  const psi = divisionPolynomials(interruptible(field, ctx), short, p);
  const ring = new EuclideanRing(field);
  const factors = base.factors(commonDenominator(psi[p]).num, ctx).map((f) => ring.monic(f.map((c) => element(c))));
  const kernels: Polynomial<Element>[] = [];
  for (const factor of factors.filter(({ length }) => (p - 1) / 2 % (length - 1) === 0)) {
    const isKnown = kernels.some((kernel) => ring.isZero(ring.rem(kernel, factor)));
    const kernel = isKnown ? undefined : kernelThrough(curve, psi, factor, p);
    if (kernel) kernels.push(kernel);
  }
  return kernels;
}

/** For each subgroup of prime order p over K, the monic polynomial of the x of its points, by increasing sum of roots. */
export function kernelPolynomials(curve: Curve, p: number, ctx: Context): Polynomial<Element>[] {
  const { field } = curve.base;
  const compare = (f: Polynomial<Element>, g: Polynomial<Element>): number =>
    compareLists(field.sub(g.at(-2)!, f.at(-2)!).num, field.zero.num);
  return unsortedKernels(curve, p, ctx).sort(compare);
}
