// Roots of a Galois-equivariant function that is known by its l-adic values.
import type { Context } from "../context.ts";
import { factorRational, isSeparableMod, QX } from "../arith/factor_rational.ts";
import { centred, ZeroDivisor } from "../arith/integer.ts";
import type { PadicRing } from "../arith/padic.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import type { Rational } from "../arith/rational.ts";
import { divide, productOf, sum } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { Algebra } from "./algebra.ts";
import { kthRoots } from "./factor.ts";

/**
 * On one Galois orbit: its positions, and the values there of one equivariant p-th root, or of two if there are more.
 */
export interface OrbitRoot {
  readonly positions: number[];
  readonly values: bigint[][];
}

/**
 * The equivariant p-th roots of an algebraic integer v on a Galois set, whose points the algebraic integer w separates;
 * undefined if there is none. Both are given by values, to a precision that determines their symmetric functions.
 */
export function equivariantRoots(
  ring: PadicRing,
  w: Vector,
  v: Vector,
  p: number,
  ctx: Context,
): OrbitRoot[] | undefined {
  const padic = new EuclideanRing(ring);
  const linear = w.map((c) => [ring.neg(c), 1n]);
  const whole = productOf<Polynomial<bigint>>(padic, linear);
  const exact = (f: Polynomial<bigint>): Polynomial<Rational> => QX.fromIntegers(f.map((c) => centred(c, ring.size)));
  if (!isSeparableMod(whole, Number(ring.p))) throw new ZeroDivisor(ring.p);
  const numerator = exact(sum(padic, linear.map((g, i) => padic.scale(padic.quotient(whole, g), v[i]))));
  const f = exact(whole);
  const at = (g: Polynomial<Rational>, x: bigint): bigint => padic.evaluate(g.map((c) => ring.fromRational(c)), x);
  const orbits: OrbitRoot[] = [];
  for (const [g] of factorRational(f, ctx)) {
    const K = Algebra.ofPolynomial(g);
    const positions = w.flatMap((x, i) => at(g, x) === 0n ? [i] : []);
    const roots = kthRoots(K, divide(K, K.evaluate(numerator), K.evaluate(QX.derivative(f))), p, ctx);
    if (roots.length === 0) return undefined;
    orbits.push({
      positions,
      values: roots.slice(0, 2).map((root) => positions.map((i) => at(K.toPolynomial(root), w[i]))),
    });
  }
  return orbits;
}
