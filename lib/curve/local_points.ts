// Random points of a curve over Q_p.
import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { mod, valuation } from "../arith/integer.ts";
import { PadicRing } from "../arith/padic.ts";
import { type Rational, rational } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import type { Curve } from "./curve.ts";
import { weierstrassInvariants } from "./weierstrass.ts";

/** A square root in Z_p of a non-zero integer, modulo p^precision, if there is one. */
function padicSquareRoot(a: bigint, p: bigint, precision: number, ctx: Context): bigint | undefined {
  const v = valuation(a, p);
  const unit = a / p ** BigInt(v);
  if (v % 2 === 1 || (p === 2n && mod(unit, 8n) !== 1n)) return undefined;
  // At 2 the root is 2t + 1, where t is a simple root of t^2 + t + (1 - unit) / 4.
  const f = p === 2n ? [(1n - unit) / 4n, 1n, 1n] : [-unit, 0n, 1n];
  const roots = rootsMod(f, p, ctx);
  if (roots.length === 0) return undefined;
  const t = new PadicRing(p, precision).liftRoot(f, roots[ctx.below(2)]);
  return (p === 2n ? 2n * t + 1n : t) * p ** BigInt(v / 2);
}

/** A point of the short model whose x is exact, and whose y is right modulo p^precision. */
export interface ApproximatePoint {
  readonly point: readonly [Rational, Rational];
  readonly precision: number;
}

/** An x over Q_p, as a function that gives one of the points above it to about so many digits, if there are any. */
export type LocalAbscissa = (digits: number, ctx: Context) => ApproximatePoint | undefined;

/** Below this prime, the classes of points depend on several digits of x. */
export const FEW_RESIDUES = 20n;

/**
 * A random x over Q_p. It is at the distance p^-depth from the centre that Tate's algorithm finds, near which the
 * components other than the identity lie; or with the depth "formal", in the formal group.
 */
export function randomAbscissa(
  curve: Curve,
  p: bigint,
  depth: number | "formal",
  ctx: Context,
): LocalAbscissa {
  const { b2, b4, b6 } = weierstrassInvariants(ZZ, curve.ainvs);
  const random = ctx.bigBelow(p < FEW_RESIDUES ? p ** 5n : p * p);
  // The abscissa on the minimal model is x / d^2.
  const x = depth === "formal" ? random : curve.localData(p, ctx).centre + p ** BigInt(depth) * random;
  const d = depth === "formal" ? p : 1n;
  const z = d * d;
  const square = ((4n * x + b2 * z) * x + 2n * b4 * z * z) * x + b6 * z ** 3n;
  return (digits, ctx) => {
    const root = square === 0n ? undefined : padicSquareRoot(square, p, digits, ctx);
    if (root === undefined) return undefined;
    const point = [rational(12n * x + b2 * z, 12n * z), rational(root, 2n * d * z)] as const;
    return { point, precision: digits - valuation(2n * d * z, p) };
  };
}
