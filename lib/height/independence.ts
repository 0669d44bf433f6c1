// Independence of points over a number field K, proved by reduction. It needs no descent, and nothing to be factored.
// If E(K) has no point of order p, then points whose classes in E(K) / p E(K) are independent over F_p are independent
// modulo torsion.
import type { Context } from "../context.ts";
import { SmallField } from "../arith/finite_field.ts";
import { divide } from "../arith/ring.ts";
import { primesFrom, primesUpTo } from "../arith/small.ts";
import { echelon } from "../linear/matrix.ts";
import type { Element } from "../field/algebra.ts";
import { countDirectly } from "../curve/counting.ts";
import type { AffineBasePoint, Curve } from "../curve/curve.ts";
import { quotientClasses } from "../curve/reduced_points.ts";
import type { ShortPoint } from "../curve/weierstrass.ts";

/** The reductions are at primes from here on. They are odd and unramified, so the torsion injects. */
const FIRST_RESIDUE_PRIME = 500;

/** The prime p is at least this, because points are often divisible by 2 or 3, and would then be missed. */
const LEAST_P = 5;

/** It is chosen from the orders of this many reductions. */
const ORDERS_COMPARED = 40;

/** The search for more independence ends when this many reductions in a row have shown none. */
const PATIENCE = 12;

/** A curve and some of its points, modulo a prime of degree 1 and of good reduction. */
interface Reduction {
  readonly field: SmallField;
  /** The coefficient of x in the short model. */
  readonly A: number;
  /** The number of points over the residue field. */
  readonly order: number;
  readonly points: readonly ShortPoint<number>[];
}

/** Without end: the reductions at primes that divide no denominator of the points. */
function* reductions(curve: Curve, points: readonly AffineBasePoint[], ctx: Context): Generator<Reduction> {
  const { base } = curve;
  for (const prime of primesFrom(FIRST_RESIDUE_PRIME).flatMap((l) => base.splitPrimesAbove(l, ctx))) {
    ctx.poll();
    const residue = base.reductionAt(prime);
    if (residue(curve.discriminant) === 0 || points.flat().some(({ den }) => den % prime.l === 0n)) continue;
    const field = new SmallField(Number(prime.l));
    const reduce = ({ num, den }: Element): number => divide(field, residue(num), field.from(den));
    yield {
      field,
      A: reduce(curve.short[0]),
      order: countDirectly(field, curve.ainvs.map(residue)),
      points: points.map(([x, y]) => [reduce(x), reduce(y)]),
    };
  }
}

function dividesOnce(p: number, order: number): boolean {
  return order % p === 0 && order % (p * p) !== 0;
}

/**
 * A prime p such that E(K) has no point of order p, because some reduction has none. It must also divide some order
 * just once: a prime that is inert in a field of complex multiplication may never do so, and would show nothing.
 */
function choosePrime(curve: Curve, ctx: Context): number | undefined {
  const orders = reductions(curve, [], ctx).take(ORDERS_COMPARED).map(({ order }) => order).toArray();
  const isNoTorsion = (p: number): boolean => orders.some((order) => order % p !== 0);
  const isTelling = (p: number): boolean => orders.some((order) => dividesOnce(p, order));
  return primesUpTo(Math.max(...orders)).find((p) => p >= LEAST_P && isNoTorsion(p) && isTelling(p));
}

/** Some of the points that are independent modulo torsion, the earlier ones preferred. They are nearly always the most. */
export function independentPoints(
  curve: Curve,
  points: readonly AffineBasePoint[],
  ctx: Context,
): AffineBasePoint[] {
  const p = points.length > 0 ? choosePrime(curve, ctx) : undefined;
  if (!p) return [];
  const Fp = new SmallField(p);
  let space = echelon<number>(Fp, []);
  let idle = 0;
  for (const reduction of reductions(curve, points, ctx).filter(({ order }) => dividesOnce(p, order))) {
    const row = quotientClasses(reduction.field, reduction.A, reduction.points, reduction.order, p);
    const larger = echelon(Fp, [...space.rows, row]);
    idle = larger.rows.length > space.rows.length ? 0 : idle + 1;
    space = larger;
    if (idle === PATIENCE || space.rows.length === points.length) break;
  }
  return space.pivots.map((column) => points[column]);
}
