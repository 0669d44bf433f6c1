// Factorisation of polynomials over number fields, by Trager's norm method.
import type { Context } from "../context.ts";
import { factorSquarefree, isVisiblySquarefree } from "../arith/factor_rational.ts";
import { tabulate } from "../arith/list.ts";
import { EuclideanRing, fromPowerSums, type Polynomial } from "../arith/polynomial.ts";
import { primitiveMultiple, QQ } from "../arith/rational.ts";
import { dot, interruptible, times } from "../arith/ring.ts";
import type { Algebra, Element } from "./algebra.ts";

/**
 * The monic gcd. An inverse in a field of degree n has n times the digits, so the first few remainders are taken
 * without division: each of those steps only doubles them or so.
 */
function commonFactor(
  ring: EuclideanRing<Element>,
  f: Polynomial<Element>,
  g: Polynomial<Element>,
): Polynomial<Element> {
  for (let step = 0; step < 4 && g.length > 0; step++) {
    while (f.length >= g.length) {
      const shifted = [...tabulate(f.length - g.length, () => ring.base.zero), ...ring.scale(g, f.at(-1)!)];
      f = ring.sub(ring.scale(f, g.at(-1)!), shifted);
    }
    [f, g] = [g, f];
  }
  return ring.gcd(f, g);
}

/** The irreducible factors of a monic squarefree polynomial. */
export function splitSquarefree(field: Algebra, f: Polynomial<Element>, ctx: Context): Polynomial<Element>[] {
  const ring = new EuclideanRing(interruptible(field, ctx));
  const degree = f.length - 1;
  const derivative = ring.derivative(f);
  if (degree <= 1) return degree === 1 ? [f] : [];
  // The trace to the field of x^i is the top coefficient of x^i f' modulo f.
  const traces = tabulate(
    degree,
    (i) => ring.mulMod(derivative, [...tabulate(i, () => field.zero), field.one], f)[degree - 1] ?? field.zero,
  );
  for (let shift = 0;; shift++) {
    const generator = [times(field, shift, field.generator), field.one];
    const generatorPowers = [ring.one];
    for (let k = 0; k < degree * field.degree; k++) {
      ctx.poll();
      generatorPowers.push(ring.mulMod(generatorPowers[k], generator, f));
    }
    const sums = generatorPowers.slice(1).map((g) => field.trace(dot(field, g, traces)));
    const norm = primitiveMultiple(fromPowerSums(interruptible(QQ, ctx), sums));
    if (!isVisiblySquarefree(norm)) continue;
    const factors = factorSquarefree(norm, ctx);
    let rest = f;
    return factors.map((g, i) => {
      if (i === factors.length - 1) return rest;
      ctx.poll();
      const value = g.reduce(
        (total, c, k) => ring.add(total, ring.scale(generatorPowers[k], field.from(c))),
        ring.zero,
      );
      const factor = commonFactor(ring, rest, value);
      rest = ring.quotient(rest, factor);
      return factor;
    });
  }
}

/** The monic irreducible factors, with multiplicities, of a non-zero polynomial over a number field. */
export function factorOverField(field: Algebra, f: Polynomial<Element>, ctx: Context): [Polynomial<Element>, number][] {
  const ring = new EuclideanRing(interruptible(field, ctx));
  const squarefree = ring.monic(ring.quotient(f, ring.gcd(f, ring.derivative(f))));
  return ring.withMultiplicities(f, splitSquarefree(field, squarefree, ctx));
}

/** The roots in a number field of a squarefree polynomial over it. */
export function rootsInField(field: Algebra, f: Polynomial<Element>, ctx: Context): Element[] {
  return splitSquarefree(field, new EuclideanRing(field).monic(f), ctx).filter((g) => g.length === 2).map((g) =>
    field.neg(g[0])
  );
}

/** All k-th roots of a in a number field. */
export function kthRoots(field: Algebra, a: Element, k: number, ctx: Context): Element[] {
  if (field.isZero(a)) return [a];
  return rootsInField(field, [field.neg(a), ...tabulate(k - 1, () => field.zero), field.one], ctx);
}
