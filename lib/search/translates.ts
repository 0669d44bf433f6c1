// The p-coverings of a quartic or a cubic over Q, up to translation by known points.
//
// The p-Selmer group permutes them, and the class of a point R takes the covering of P to that of P + p R. So two
// coverings that differ by known points have the same u, up to scalars and p-th powers, at every prime where those points
// are p times others. Enough such primes nearly always tell the other pairs apart, and a count shows whether they did.
import { SmallField } from "../arith/finite_field.ts";
import type { Context } from "../context.ts";
import type { EtaleOrder } from "../covering/etale_order.ts";
import type { AffineBasePoint, Curve } from "../curve/curve.ts";
import { reductionsOf } from "../curve/reduction.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { echelon, reduceBy } from "../linear/matrix.ts";
import { EtaleClasses } from "../local/etale_classes.ts";
import { localScalars } from "../local/scalars.ts";
import type { Side, SideCurve } from "./fibre_sides.ts";

/** Each prime tells a pair apart with a chance of at least about 1/4. So many are taken, from those below a bound. */
const PRIME_COUNT = 24;
const PRIME_BOUND = 10000;

/** Primes at which the curve has a point of order p, and some points are p times others. */
function primesDividing(curve: Curve, points: readonly AffineBasePoint[], p: number, ctx: Context): bigint[] {
  const primes: bigint[] = [];
  for (const reduction of reductionsOf(curve, ctx)) {
    if (primes.length === PRIME_COUNT || reduction.field.p > PRIME_BOUND) break;
    const isDividing = reduction.order % p === 0 && points.every((P) => reduction.isMultiple(P, p, ctx));
    if (isDividing) primes.push(reduction.prime.l);
  }
  return primes;
}

/** In each field, the first coefficient of u that is not 0. */
function leadingCoefficient(algebra: EtaleOrder, { u }: SideCurve): EtaleElement {
  return algebra.fields.map((field, j) => u.map((c) => algebra.split(c)[j]).find((c) => !field.isZero(c))!);
}

/**
 * Those curves of a side that are enough to search, if adding multiples of some points does no harm. The side must have
 * all the coverings of its class, and the points must be independent modulo p and that class.
 */
export function upToTranslation<Algebra extends EtaleOrder>(
  side: Side<Algebra>,
  curve: Curve,
  points: readonly AffineBasePoint[],
  ctx: Context,
): Side<Algebra> {
  const { algebra, curves } = side;
  if (points.length === 0 || curves.length < 2) return side;
  const p = side.degree % 2 === 0 ? 2 : 3;
  const primes = primesDividing(curve, points, p, ctx);
  if (primes.length < PRIME_COUNT) return side;

  const field = new SmallField(p);
  const leading = curves.map((each) => leadingCoefficient(algebra, each));
  const byPlace = curve.base.placesOver(primes, ctx).map((place) => {
    const classes = new EtaleClasses(algebra.primesAbove(place, ctx), p);
    const scalars = echelon(field, localScalars(place, p).map((c) => classes.of(algebra.split(algebra.scalar(c)))));
    return leading.map((c) => reduceBy(field, scalars, classes.of(c)));
  });
  const fingerprints = curves.map((_, i) => byPlace.map((classes) => classes[i]).join(" "));
  // One u may carry several coverings, which no prime tells apart. Any larger class may have merged different points.
  const carried = (first: SideCurve): SideCurve[] => curves.filter(({ u }) => `${u}` === `${first.u}`);
  const firsts = curves.filter((_, i) => fingerprints.indexOf(fingerprints[i]) === i);
  const classSize = curves.length / firsts.length;
  if (classSize > Math.max(p ** points.length, carried(curves[0]).length)) return side;
  return { ...side, curves: firsts.flatMap(carried) };
}
