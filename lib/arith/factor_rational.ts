import type { Context } from "../context.ts";
import { factorsMod } from "./factor_finite.ts";
import { Residues, SmallField } from "./finite_field.ts";
import { centred, log2, maxAbs, primitive } from "./integer.ts";
import { subsets } from "./list.ts";
import { PadicRing } from "./padic.ts";
import { EuclideanRing, type Polynomial, PolynomialRing } from "./polynomial.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "./rational.ts";
import { productOf, ZZ } from "./ring.ts";
import { primesFrom } from "./small.ts";
import { SmallPolynomials } from "./small_polynomial.ts";

/** Polynomials over Z. */
export const ZX: PolynomialRing<bigint> = new PolynomialRing(ZZ);

/** Polynomials over Q. */
export const QX: EuclideanRing<Rational> = new EuclideanRing(QQ);

/** Rational roots are lifted from a prime from here on. Smaller ones too often divide a discriminant. */
const FIRST_ROOT_PRIME = 200;

/** Whether f keeps its degree and is squarefree modulo a small prime. */
export function isSeparableMod(f: Polynomial<bigint>, p: number): boolean {
  const ring = new SmallPolynomials(new SmallField(p));
  const reduced = ring.fromIntegers(f);
  return reduced.length === f.length && ring.isSquarefree(reduced);
}

/** A quick test that proves f squarefree. It can, very rarely, fail to recognise a squarefree f. */
export function isVisiblySquarefree(f: Polynomial<bigint>): boolean {
  return [1000003, 2000003, 3000017].some((p) => isSeparableMod(f, p));
}

/** Whether a non-zero rational polynomial has no repeated factor. */
export function isSquarefreeOverQ(f: Polynomial<Rational>): boolean {
  return isVisiblySquarefree(primitiveMultiple(f)) || QX.isSquarefree(f);
}

/** f / g, if g divides f in Z[x]. */
function exactQuotient(f: Polynomial<bigint>, g: Polynomial<bigint>): bigint[] | undefined {
  const n = g.length - 1;
  const rest = [...f];
  const quotient = f.slice(n);
  for (let i = quotient.length - 1; i >= 0; i--) {
    if (rest[i + n] % g[n] !== 0n) return undefined;
    quotient[i] = rest[i + n] / g[n];
    for (let j = 0; j <= n; j++) rest[i + j] -= quotient[i] * g[j];
  }
  return rest.every((c) => c === 0n) ? quotient : undefined;
}

/** Lifts a monic factor of f modulo p, coprime to its cofactor, by Newton's iteration. */
function liftFactor(f: Polynomial<bigint>, g: Polynomial<bigint>, padic: PadicRing, ctx: Context): Polynomial<bigint> {
  let inverse: Polynomial<bigint> = [];
  for (const m of padic.ladder) {
    ctx.poll();
    const ring = new EuclideanRing(new Residues(m));
    const [h, error] = ring.divRem(ring.fromIntegers(f), g);
    inverse = m === padic.p
      ? ring.invMod(h, g)
      : ring.mulMod(inverse, ring.sub(ring.from(2n), ring.mulMod(ring.rem(h, g), inverse, g)), g);
    g = ring.add(g, ring.mulMod(error, inverse, g));
  }
  return g;
}

/** The factorisation modulo the best of a few primes, and the degrees that a factor over Z can have, as bits. */
function modularFactors(f: Polynomial<bigint>, ctx: Context): [bigint, Polynomial<bigint>[], bigint] {
  let best: [bigint, Polynomial<bigint>[]] | undefined;
  let degrees = -1n;
  let tried = 0;
  for (const p of primesFrom(5)) {
    if (!isSeparableMod(f, p)) continue;
    const factors = factorsMod(f, BigInt(p), ctx);
    degrees &= factors.reduce((bits, g) => bits | bits << BigInt(g.length - 1), 1n);
    if (!best || factors.length < best[1].length) best = [BigInt(p), factors];
    if (degrees === (1n | 1n << BigInt(f.length - 1))) return [best[0], [f], degrees];
    if (++tried >= 3 * best[1].length) break;
  }
  return [...best!, degrees];
}

/** The irreducible factors of a squarefree integer polynomial, each primitive with positive leading coefficient. */
export function factorSquarefree(polynomial: Polynomial<bigint>, ctx: Context): Polynomial<bigint>[] {
  let f = primitive(polynomial.at(-1)! < 0n ? ZX.neg(polynomial) : polynomial);
  if (f.length <= 2) return f.length === 2 ? [f] : [];
  const [p, modular, degrees] = modularFactors(f, ctx);
  if (modular.length === 1) return [f];
  // Mignotte's bound, for a factor scaled to have the leading coefficient of f.
  const padic = PadicRing.withBits(p, log2(maxAbs(f)) + f.length + Math.log2(f.length) + 2);
  const ring = new PolynomialRing(padic);
  const factors: Polynomial<bigint>[] = [];
  let lifted = modular.map((g) => liftFactor(f, g, padic, ctx));
  for (let size = 1; 2 * size <= lifted.length; size++) {
    for (const chosen of subsets(lifted, size)) {
      ctx.poll();
      if (!(degrees >> BigInt(chosen.reduce((d, g) => d + g.length - 1, 0)) & 1n)) continue;
      const lead = f.at(-1)!;
      const constant = centred(chosen.reduce((c, g) => c * g[0] % padic.size, lead), padic.size);
      if (f[0] !== 0n && (constant === 0n || lead * f[0] % constant !== 0n)) continue;
      const g = primitive(productOf(ring, chosen).map((c) => centred(c * lead, padic.size)));
      const cofactor = exactQuotient(f, g);
      if (!cofactor) continue;
      factors.push(g);
      f = cofactor;
      lifted = lifted.filter((h) => !chosen.includes(h));
      size--;
      break;
    }
  }
  return [...factors, f].sort((a, b) => a.length - b.length);
}

/** A non-zero polynomial without its repeated factors. */
function squarefreePart(f: Polynomial<Rational>): Polynomial<Rational> {
  return QX.quotient(f, QX.gcd(f, QX.derivative(f)));
}

/** The monic irreducible factors over Q of a non-zero polynomial, with their multiplicities. */
export function factorRational(f: Polynomial<Rational>, ctx: Context): [Polynomial<Rational>, number][] {
  const squarefree = isVisiblySquarefree(primitiveMultiple(f)) ? f : squarefreePart(f);
  const factors = factorSquarefree(primitiveMultiple(squarefree), ctx);
  return QX.withMultiplicities(f, factors.map((g) => QX.monic(QX.fromIntegers(g))));
}

/** The distinct rational roots of a non-zero integer polynomial, in increasing order. */
export function rationalRoots(given: Polynomial<bigint>, ctx: Context): Rational[] {
  const f = isVisiblySquarefree(given) ? given : primitiveMultiple(squarefreePart(QX.fromIntegers(given)));
  if (f.length < 2) return [];
  const p = primesFrom(FIRST_ROOT_PRIME).find((prime) => isSeparableMod(f, prime))!;
  const ring = new SmallPolynomials(new SmallField(p));
  // A root times the leading coefficient is an integer, below Cauchy's bound.
  const lead = f.at(-1)!;
  const padic = PadicRing.withBits(BigInt(p), log2(maxAbs(f)) + 3);
  const candidates = ring.rootsByTrial(ring.fromIntegers(f)).map((residue) => {
    ctx.poll();
    return rational(centred(lead * padic.liftRoot(f, BigInt(residue)), padic.size), lead);
  });
  const roots = candidates.filter(({ num, den }) => exactQuotient(f, [-num, den]));
  return roots.sort((a, b) => Number(a.num * b.den - b.num * a.den));
}
