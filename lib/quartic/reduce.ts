// Minimisation and reduction of the curve y^2 = g(x, z).
import type { Context } from "../context.ts";
import { type Complex, ComplexField, complexRoots } from "../arith/complex.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { ZX } from "../arith/factor_rational.ts";
import { bitLength, centred, content, log2, maxAbs, primitive, valuation } from "../arith/integer.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { type Matrix, transpose } from "../linear/matrix.ts";
import { type Quartic, quarticInvariants, substituteBinary } from "./quartic.ts";

/** A model that can be made smaller at p shows it within this many steps (Cremona, Fisher and Stoll). */
const DECIDING_STEPS = 3;

/** g without the even power of p in its content, and half of that exponent. */
function withoutSquares(g: Quartic, p: bigint): { quartic: Quartic; removed: number } {
  const removed = valuation(content(g), p) >> 1;
  return { quartic: g.map((c) => c / p ** BigInt(2 * removed)), removed };
}

/** The changes of determinant p towards the repeated roots of g modulo p, once its content is removed. */
function stepsTowardsRoots(g: Quartic, p: bigint, ctx: Context): Matrix<bigint>[] {
  const reduced = primitive(g);
  const f = reduced.toReversed();
  const repeated = rootsMod(f, p, ctx).filter((root) => ZX.evaluate(ZX.derivative(f), root) % p === 0n);
  const atInfinity = reduced[0] % p === 0n && reduced[1] % p === 0n ? [[[1n, 0n], [0n, p]]] : [];
  return [...repeated.map((root) => [[p, root], [0n, 1n]]), ...atInfinity];
}

/** An equivalent quartic with smaller invariants at p, by a path of steps that never makes them larger. */
function lowerAt(g: Quartic, p: bigint, steps: number, ctx: Context): Quartic | undefined {
  for (const step of steps > 0 ? stepsTowardsRoots(g, p, ctx) : []) {
    const { quartic, removed } = withoutSquares(substituteBinary(g, step), p);
    const lower = removed > 1 ? quartic : removed === 1 ? lowerAt(quartic, p, steps - 1, ctx) : undefined;
    if (lower) return lower;
  }
  return undefined;
}

/** An equivalent quartic, times a square, whose invariants are least at some primes. */
export function minimiseQuartic(given: Quartic, primes: readonly bigint[], ctx: Context): Quartic {
  let g = given;
  for (const p of primes) {
    g = withoutSquares(g, p).quartic;
    while (true) {
      ctx.poll();
      const { I, J } = quarticInvariants(g);
      const lower = I % p ** 4n === 0n && J % p ** 6n === 0n ? lowerAt(g, p, DECIDING_STEPS, ctx) : undefined;
      if (!lower) break;
      g = lower;
    }
  }
  return g;
}

/** The other models with the invariants of g that steps at p lead to, without undoing the step `last`. */
function* neighboursAt(g: Quartic, p: bigint, ctx: Context, last?: Matrix<bigint>): Generator<Quartic> {
  for (const step of stepsTowardsRoots(g, p, ctx)) {
    const goesBack = last && content(multiplyIntegers(last, step).flat()) % p === 0n;
    const { quartic, removed } = withoutSquares(substituteBinary(g, step), p);
    if (goesBack || removed !== 1) continue;
    yield quartic;
    yield* neighboursAt(quartic, p, ctx, step);
  }
}

/**
 * A minimal quartic, and then the other minimal models of its curve, reduced. A point can be up to sqrt(p) times smaller
 * on a neighbour at p, so those at the largest of the increasing `primes` come first.
 */
export function* minimalQuartics(g: Quartic, primes: readonly bigint[], ctx: Context): Generator<Quartic> {
  const models = [g];
  yield g;
  for (const p of primes.toReversed()) {
    for (const model of [...models]) {
      for (const neighbour of neighboursAt(model, p, ctx)) {
        models.push(neighbour);
        yield reduceQuartic(neighbour, ctx);
      }
    }
  }
}

/** The roots of g(x, 1), which must have degree 4, to a precision that keeps them well apart. */
export function quarticRoots(g: Quartic, ctx: Context): { field: ComplexField; roots: Complex[] } {
  const field = new ComplexField(64 + 5 * bitLength(maxAbs(g)));
  return { field, roots: complexRoots(field, (work) => g.toReversed().map((c) => work.from(c)), ctx) };
}

/** Equivalent quartics under SL2(Z), without end: g itself, and then those that start with g(1, k). */
export function* shears(g: Quartic): Generator<Quartic> {
  for (let k = 0n;; k = k > 0n ? -k : 1n - k) yield substituteBinary(g, [[1n, 0n], [k, 1n]]);
}

/** The covariant definite form of Stoll and Cremona, the sum of |x - root z|^2 / |g'(root)|, as [A, B, C] over a scale. */
function covariantForm(g: Quartic, ctx: Context): Vector {
  const { field, roots } = quarticRoots(g, ctx);
  const logSlope = (root: Complex): number =>
    roots.reduce((total, other) => other === root ? total : total + log2(maxAbs(field.sub(root, other))), 0);
  const slopes = roots.map(logSlope);
  // Weights that are right within a small factor give a form that is nearly reduced.
  const weights = slopes.map((slope) => 1n << BigInt(Math.round(Math.max(...slopes) - slope)));
  const one = 1n << field.shift;
  return combineIntegers(weights, roots.map(([re, im]) => [one * one, -re * one, re * re + im * im]));
}

/** An equivalent quartic under GL2(Z) with small coefficients, by Gauss's reduction of its covariant. */
export function reduceQuartic(given: Quartic, ctx: Context): Quartic {
  const g = shears(given).find(([a]) => a !== 0n)!;
  const [A, B, C] = covariantForm(g, ctx);
  const product = ([x, z]: Vector, [u, v]: Vector): bigint => A * x * u + B * (x * v + z * u) + C * z * v;
  let short: Vector = [1n, 0n];
  let long: Vector = [0n, 1n];
  while (true) {
    const [length, overlap] = [product(short, short), product(short, long)];
    long = combineIntegers([1n, (centred(overlap, length) - overlap) / length], [long, short]);
    if (product(long, long) >= length) return substituteBinary(g, transpose([short, long]));
    [short, long] = [long, short];
  }
}
