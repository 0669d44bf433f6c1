// The points of y^2 = g(x, z) over the completions of Q, and the quadratic Hilbert symbol.
import type { Context } from "../context.ts";
import { factorsMod, rootsMod } from "../arith/factor_finite.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { ZX } from "../arith/factor_rational.ts";
import { Residues } from "../arith/finite_field.ts";
import { abs, content, maxAbs, mod, sortedSet, valuation } from "../arith/integer.ts";
import { subsets, tabulate } from "../arith/list.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import { jacobi } from "../arith/primality.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import { evaluateBinary, type Quartic, quarticScale, substituteBinary } from "./quartic.ts";
import { quarticRoots } from "./reduce.ts";

/** The real place, in a list of primes. */
export const REAL_PLACE = -1n;

/** Below this prime every residue is followed. Above it, Weil's bound tells when a quartic takes square values. */
const FEW_RESIDUES = 20n;

/** Whether a non-zero integer is a square in Q_p, or in R. */
export function isLocalSquare(a: bigint, p: bigint): boolean {
  if (p === REAL_PLACE) return a > 0n;
  const v = valuation(a, p);
  const unit = a / p ** BigInt(v);
  return v % 2 === 0 && (p === 2n ? mod(unit, 8n) === 1n : jacobi(unit, p) === 1);
}

/** The Hilbert symbol of non-zero integers at a place, as 0 or 1. */
export function quadraticSymbol(a: bigint, b: bigint, p: bigint): number {
  if (p === REAL_PLACE) return Number(a < 0n && b < 0n);
  const [m, n] = [valuation(a, p), valuation(b, p)];
  const [u, v] = [a / p ** BigInt(m), b / p ** BigInt(n)];
  const isThreeModFour = (c: bigint): number => Number(mod(c, 4n) === 3n);
  if (p === 2n) {
    return (isThreeModFour(u) * isThreeModFour(v) + m * Number(jacobi(2n, abs(v)) < 0) +
      n * Number(jacobi(2n, abs(u)) < 0)) % 2;
  }
  return (m * n * isThreeModFour(p) + m * Number(jacobi(v, p) < 0) + n * Number(jacobi(u, p) < 0)) % 2;
}

/** Whether a non-zero polynomial is a constant times a square modulo an odd prime. */
function isScaledSquareMod(f: Polynomial<bigint>, p: bigint, ctx: Context): boolean {
  const ring = new EuclideanRing(new Residues(p));
  const factors = ring.withMultiplicities(ring.fromIntegers(f), factorsMod(f, p, ctx));
  return factors.every(([, multiplicity]) => multiplicity % 2 === 0);
}

/** The residues t modulo p outside which f(t) is no square; or, for a large p, some among which it is one. */
function residuesToFollow(f: Polynomial<bigint>, p: bigint, ctx: Context): bigint[] {
  const v = valuation(content(f), p);
  const unitPart = f.map((c) => c / p ** BigInt(v));
  // The unit part is constant to the digits that decide whether it is a square.
  const decided = p === 2n ? 8n : p;
  if (unitPart[0] % p !== 0n && unitPart.slice(1).every((c) => c % decided === 0n)) return [];
  if (p < FEW_RESIDUES) return tabulate(Number(p), BigInt);
  const roots = rootsMod(unitPart, p, ctx);
  if (v % 2 === 1) return roots;
  const hasOneClass = isScaledSquareMod(unitPart, p, ctx);
  for (let t = 0n;; t++) {
    const symbol = jacobi(ZX.evaluate(unitPart, t), p);
    if (symbol === 1) return [t];
    if (symbol === -1 && hasOneClass) return roots;
  }
}

/** Integers (x, z) at which g is a non-zero square in Q_p, by a search through ever smaller discs. */
function padicPoint(g: Quartic, p: bigint, ctx: Context): Vector | undefined {
  // A disc is the image of the (t, 1), for t in Z_p, under a matrix.
  const discs: Matrix<bigint>[] = [[[1n, 0n], [0n, 1n]], [[0n, 1n], [p, 0n]]];
  for (const disc of discs) {
    ctx.poll();
    const f = substituteBinary(g, disc).toReversed();
    if (f[0] !== 0n && isLocalSquare(f[0], p)) return [disc[0][1], disc[1][1]];
    discs.push(...residuesToFollow(f, p, ctx).map((t) => multiplyIntegers(disc, [[p, t], [0n, 1n]])));
  }
  return undefined;
}

/** Integers (x, z) at which g is positive. If it starts with a negative number, they lie between two real roots. */
function realPoint(g: Quartic, ctx: Context): Vector | undefined {
  if (g[0] > 0n) return [1n, 0n];
  // With a root at infinity, far points on one side serve.
  if (g[0] === 0n) return [g[1] * 4n * maxAbs(g), abs(g[1])].map((c) => c / abs(g[1]));
  const { field, roots } = quarticRoots(g, ctx);
  const midpoints = subsets(roots, 2).map(([[first], [second]]) => [first + second, 2n << field.shift]);
  return midpoints.find((point) => evaluateBinary(g, point) > 0n);
}

/** Integers (x, z) at which g is a non-zero square at a place, if there are any. */
export function quarticLocalPoint(g: Quartic, p: bigint, ctx: Context): Vector | undefined {
  return p === REAL_PLACE ? realPoint(g, ctx) : padicPoint(g, p, ctx);
}

/** The places at which y^2 = g has no point. `curve` is its Jacobian. */
export function quarticObstructions(g: Quartic, curve: MinimalModel, ctx: Context): bigint[] {
  return quarticBadPlaces(g, curve, ctx).filter((p) => !quarticLocalPoint(g, p, ctx));
}

/** The real place, 2, and the primes at which y^2 = g has bad reduction. */
export function quarticBadPlaces(g: Quartic, curve: MinimalModel, ctx: Context): bigint[] {
  const { num, den } = quarticScale(g, curve);
  return sortedSet([REAL_PLACE, 2n, ...curve.badPrimes(ctx), ...primeDivisors(num * den, ctx)]);
}
