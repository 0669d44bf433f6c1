import type { Context } from "../context.ts";
import { type FiniteField, Residues, SmallField } from "./finite_field.ts";
import { tabulate } from "./list.ts";
import { EuclideanRing, type Polynomial } from "./polynomial.ts";
import { SMALL_LIMIT } from "./small.ts";
import { SmallPolynomials } from "./small_polynomial.ts";

/** In a prime field below this size, trying every element is the quickest way to the roots. */
const LARGEST_FOR_TRIAL = 700;

function polynomialsOver<T>(field: FiniteField<T>): EuclideanRing<T> {
  if (!(field instanceof SmallField)) return new EuclideanRing(field);
  return new SmallPolynomials(field) as unknown as EuclideanRing<T>;
}

/** The roots of a polynomial, if its field is small enough to try every element. */
function rootsByTrial<T>(field: FiniteField<T>, f: Polynomial<T>): T[] | undefined {
  if (!(field instanceof SmallField) || field.p >= LARGEST_FOR_TRIAL) return undefined;
  return new SmallPolynomials(field).rootsByTrial(f as Polynomial<number>) as T[];
}

/** Splits a product of distinct irreducibles of one degree (Cantor and Zassenhaus). */
function splitEqualDegree<T>(
  field: FiniteField<T>,
  ring: EuclideanRing<T>,
  f: Polynomial<T>,
  degree: number,
  ctx: Context,
): Polynomial<T>[] {
  if (f.length - 1 <= degree) return f.length > 1 ? [f] : [];
  const size = field.size ** BigInt(degree);
  for (;;) {
    ctx.poll();
    // Translates of x tell roots apart, and their powers cost the least.
    const isLinear = degree === 1 && size % 2n === 1n;
    let a: Polynomial<T> = isLinear
      ? [field.random(ctx), field.one]
      : ring.trim(tabulate(f.length - 1, () => field.random(ctx)));
    let test = a;
    if (size % 2n === 1n) test = ring.sub(ring.powMod(a, size / 2n, f), ring.one);
    else {
      // In characteristic 2 the test is the trace a + a^2 + a^4 + ...
      for (let q = 2n; q < size; q *= 2n) {
        a = ring.mulMod(a, a, f);
        test = ring.add(test, a);
      }
    }
    const g = ring.gcd(f, test);
    if (g.length > 1 && g.length < f.length) {
      return [g, ring.quotient(f, g)].flatMap((part) => splitEqualDegree(field, ring, part, degree, ctx));
    }
  }
}

/** The distinct monic irreducible factors of f of degree at most `maxDegree`, by increasing degree. */
export function factorsOver<T>(
  field: FiniteField<T>,
  f: Polynomial<T>,
  ctx: Context,
  maxDegree = Infinity,
): Polynomial<T>[] {
  const byTrial = maxDegree === 1 ? rootsByTrial(field, f) : undefined;
  if (byTrial) return byTrial.map((root) => [field.neg(root), field.one]);
  const ring = polynomialsOver(field);
  const factors: Polynomial<T>[] = [];
  let rest = ring.monic(f);
  let frobenius = ring.x;
  for (let degree = 1; degree <= maxDegree && rest.length > 1; degree++) {
    ctx.poll();
    if (rest.length - 1 < 2 * degree) return rest.length - 1 <= maxDegree ? [...factors, rest] : factors;
    frobenius = ring.powMod(frobenius, field.size, rest);
    let common = ring.gcd(rest, ring.sub(frobenius, ring.x));
    factors.push(...splitEqualDegree(field, ring, common, degree, ctx));
    for (; degree < maxDegree && common.length > 1; common = ring.gcd(rest, common)) rest = ring.quotient(rest, common);
  }
  return factors;
}

/** The distinct roots of a non-zero polynomial. */
export function rootsOver<T>(field: FiniteField<T>, f: Polynomial<T>, ctx: Context): T[] {
  return factorsOver(field, f, ctx, 1).map((g) => field.neg(g[0]));
}

/** The distinct monic irreducible factors modulo a prime of an integer polynomial. */
export function factorsMod(f: Polynomial<bigint>, p: bigint, ctx: Context, maxDegree = Infinity): Polynomial<bigint>[] {
  const over = <T>(field: FiniteField<T>): Polynomial<T>[] =>
    factorsOver(field, polynomialsOver(field).fromIntegers(f), ctx, maxDegree);
  return p < SMALL_LIMIT ? over(new SmallField(Number(p))).map((g) => g.map(BigInt)) : over(new Residues(p));
}

/** The distinct roots modulo a prime of an integer polynomial. */
export function rootsMod(f: Polynomial<bigint>, p: bigint, ctx: Context): bigint[] {
  return factorsMod(f, p, ctx, 1).map((g) => (p - g[0]) % p);
}
