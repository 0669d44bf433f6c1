// The roots of a polynomial in the base field. They are lifted from a prime of degree 1, far enough that none is
// missed, and checked exactly.
import { rootsOver } from "../arith/factor_finite.ts";
import { rationalRoots } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { abs, exactRoot, maxAbs } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { divide } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import type { Context } from "../context.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { commonDenominator, type Element, element } from "./algebra.ts";
import type { BaseField, SplitPrime } from "./base_field.ts";
import { factorOverField } from "./factor.ts";
import { placeFinding } from "./split_place.ts";

/** The primes are taken from here on, so that few divide a discriminant by chance. */
const FIRST_PRIME = 4000;

/** If it has a repeated root at this many primes, the polynomial is factored. */
const PRIME_COUNT = 32;

/** Most polynomials have no root, which one of the first few primes shows before anything is lifted. */
const PRIMES_BEFORE_LIFTING = 3;

/** What one field keeps for all its polynomials. */
class RootFinder {
  readonly #primes: { prime: SplitPrime; reduce: (x: Vector) => number }[];

  constructor(readonly base: BaseField, ctx: Context) {
    const primes = primesFrom(FIRST_PRIME).flatMap((l) => base.splitPrimesAbove(l, ctx.fork())).take(PRIME_COUNT);
    this.#primes = primes.map((prime) => ({ prime, reduce: base.reductionAt(prime) })).toArray();
  }

  /** The roots in the field that have given residues. A root times the leading coefficient is a small integer. */
  #lifted(f: Polynomial<Vector>, prime: SplitPrime, residues: readonly number[], ctx: Context): Element[] {
    const { base } = this;
    const { field } = base;
    // This is Cauchy's bound for it.
    const bound = 2n * maxAbs(f.map((c) => base.order.houseBound(c)));
    const place = placeFinding(base, prime, bound);
    const image = f.map((c) => place.image(c));
    const isRoot = (x: Element): boolean =>
      field.isZero(new PolynomialRing(field).evaluate(f.map((c) => element(c)), x));
    return residues.flatMap((residue) => {
      ctx.poll();
      const multiple = place.lift(image.at(-1)! * place.ring.liftRoot(image, BigInt(residue)));
      if (abs(base.order.trace(multiple)) > BigInt(base.degree) * bound) return [];
      return [divide(field, element(multiple), element(f.at(-1)!))].filter(isRoot);
    });
  }

  /** All the roots of a polynomial, unless the primes do not settle them. */
  roots(f: Polynomial<Vector>, ctx: Context): Element[] | undefined {
    for (const [i, { prime, reduce }] of this.#primes.entries()) {
      const F = new SmallField(Number(prime.l));
      const ring = new SmallPolynomials(F);
      const reduced = f.map(reduce);
      if (reduced.at(-1) === 0) continue;
      const residues = rootsOver(F, reduced, ctx).sort((a, b) => a - b);
      if (residues.length === 0) return [];
      if (residues.some((x) => ring.evaluate(ring.derivative(reduced), x) === 0)) continue;
      if (i >= PRIMES_BEFORE_LIFTING) return this.#lifted(f, prime, residues, ctx);
    }
    return undefined;
  }
}

const FINDERS = new WeakMap<BaseField, RootFinder>();

/** The distinct roots in a base field of a non-zero polynomial. */
export function baseRoots(base: BaseField, f: Polynomial<Element>, ctx: Context): Element[] {
  const { field } = base;
  const integral = commonDenominator(f).num;
  if (base.isQ) return rationalRoots(integral.flat(), ctx).map((root) => field.fromRational(root));
  const byFactoring = (): Element[] =>
    factorOverField(field, f, ctx).filter(([g]) => g.length === 2).map(([g]) => field.neg(g[0]));
  return cached(FINDERS, base, () => new RootFinder(base, ctx)).roots(integral, ctx.fork()) ?? byFactoring();
}

/** The square roots in a base field of an element. Over Q the positive one is first. */
export function squareRoots(base: BaseField, a: Element, ctx: Context): Element[] {
  const { field } = base;
  if (field.isZero(a)) return [a];
  if (!base.isQ) return baseRoots(base, [field.neg(a), field.zero, field.one], ctx);
  const [num, den] = [a.num[0], a.den].map((n) => n < 0n ? undefined : exactRoot(n, 2));
  return num && den ? [{ num: [num], den }, { num: [-num], den }] : [];
}
