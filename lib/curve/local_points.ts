// Random points of a curve over a completion K_v.
import type { Context } from "../context.ts";
import { divide, sumOfTerms } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { LocalRing } from "../local/local_ring.ts";
import type { AffineBasePoint, Curve } from "./curve.ts";

/** A point of the short model whose x is exact, and whose y is right modulo p^precision. */
export interface ApproximatePoint {
  readonly point: AffineBasePoint;
  readonly precision: number;
}

/** An x over K_v, as a function that gives one of the points above it to about so many digits, if there are any. */
export type LocalAbscissa = (digits: number, ctx: Context) => ApproximatePoint | undefined;

/** Below this prime, the classes of points depend on several digits of x. */
export const FEW_RESIDUES = 20n;

/** The digits of x that are varied. At 2, the points near one of order 2 differ only in late ones. */
function randomDigits(p: bigint): number {
  return p === 2n ? 12 : p < FEW_RESIDUES ? 5 : 2;
}

/** Follows a random root of the 2-division polynomial from an x, through the digits from `first` to before `last`. */
function towardsRoot(
  curve: Curve,
  local: LocalRing,
  start: Vector,
  first: number,
  last: number,
  ctx: Context,
): Vector {
  const { order } = local;
  const total = sumOfTerms<Vector>(order);
  const { b2, b4, b6 } = curve;
  let x = start;
  for (let digit = first; digit < last; digit++) {
    const expansion = [
      total([4, x, x, x], [1, b2, x, x], [2, b4, x], [1, b6]),
      total([12, x, x], [2, b2, x], [2, b4]),
      total([12, x], [1, b2]),
      order.from(4n),
    ];
    const roots = local.roots(local.primitive(expansion.map((c, k) => local.up(c, k * digit))), ctx);
    if (roots.length === 0) break;
    x = order.add(x, local.up(roots[ctx.below(roots.length)], digit));
  }
  return x;
}

/**
 * A random x over K_v. It is at the distance |pi|^depth from the centre that Tate's algorithm finds, near which the
 * components other than the identity lie; or with the depth "formal", in the formal group.
 *
 * The components of the fibres I_n* and III* lie instead near the points of order 2, which chance finds only at a small
 * prime. They matter only modulo 2, and `seeksOrderTwo` moves the centre towards one of them.
 */
export function randomAbscissa(
  curve: Curve,
  place: PrimeIdeal,
  depth: number | "formal",
  ctx: Context,
  seeksOrderTwo = false,
): LocalAbscissa {
  const local = LocalRing.at(place);
  const { order, field } = curve.base;
  const total = sumOfTerms<Vector>(order);
  const { b2, b4, b6 } = curve;
  const { centre, level } = curve.localData(place, ctx);
  const random = local.random(randomDigits(place.p), ctx);

  // The abscissa on the integral model is x / d^2.
  const d = depth === "formal" ? local.uniformiser : order.one;
  const z = order.mul(d, d);
  const firstRandom = 2 * level + (depth === "formal" ? 0 : depth);
  const middle = seeksOrderTwo ? towardsRoot(curve, local, centre, 2 * level, firstRandom, ctx) : centre;
  const x = total([1, middle, z], [1, local.up(random, firstRandom)]);
  const square = total([4, x, x, x], [1, b2, x, x, z], [2, b4, x, z, z], [1, b6, z, z, z]);
  const fraction = (top: Vector, bottom: Vector): Element => divide(field, element(top), element(bottom));
  const denominator = total([2, d, z]);
  return (digits, ctx) => {
    const root = order.isZero(square) ? undefined : local.squareRoot(square, digits, ctx);
    if (root === undefined) return undefined;
    const point = [fraction(total([12, x], [1, b2, z]), total([12, z])), fraction(root, denominator)] as const;
    return { point, precision: digits - Math.ceil(local.valuation(denominator) / place.e) };
  };
}
