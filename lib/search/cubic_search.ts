// The points of a plane cubic up to a bound for their relative height, at a cost that grows like the bound.
import { maxAbs } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { divide, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { normalisePoint } from "../cubic/equation.ts";
import { expansionAt } from "../cubic/expansion.ts";
import { searchOverField } from "../cubic/field_search.ts";
import { evaluateForm, exponents } from "../cubic/form.ts";
import { type BaseCubic, type Cubic, cubicInvariants } from "../cubic/invariants.ts";
import { pointsMod } from "../cubic/points_mod.ts";
import { searchPoints } from "../cubic/search.ts";
import { type Element, element } from "../field/algebra.ts";
import { asIntegersOfQ, BaseField } from "../field/base_field.ts";
import { orthogonalSum } from "../field/place_metric.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { euclidean } from "../linear/lll.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { discPrimes, quickTestOf } from "./disc_place.ts";
import { LatticeSearch, type Reach, type SearchCurve } from "./lattice_search.ts";

/** Searches go up to this height, at which coordinates and their sums are still exact in doubles. */
export const MAX_SEARCH_BOUND = 1e12;

/** Up to this bound the sieve, whose cost grows like its square, is the quicker. */
const SIEVE_BOUND = 1000;

/** The discs come from this many primes of good reduction. */
const PRIME_COUNT = 24;

/** Expanding a cubic in one disc costs about as much as this many leaves. */
const DISC_COST = 40;

/** The radius is larger than that of the bound's cube by this factor, which covers all rounding errors. */
const MARGIN = 1.001;

/** A smooth cubic, as a curve to search. */
function searchCurveOf(base: BaseField, form: BaseCubic, metric: readonly Float64Array[], ctx: Context): SearchCurve {
  const discriminant = base.order.norm(cubicInvariants(base.field, form.map((c) => element(c))).discriminant.num);
  const pointsAt = (place: PrimeIdeal): Vector[] => pointsMod(form.map((c) => place.coordinates(c)[0]), place.p);
  const positions = (e: readonly number[]): number[] => e.flatMap((k, variable) => tabulate(k, () => variable));
  return {
    base,
    metric,
    primes: discPrimes(base, (p) => discriminant % p !== 0n, (place) => pointsAt(place).length, ctx).take(PRIME_COUNT)
      .toArray(),
    discCost: DISC_COST / base.degree ** 2,
    expansions(at) {
      const cubic = form.map((c) => at.image(c));
      const discs = pointsAt(at.place).map((point) => expansionAt(cubic, point, at.ring, at.ring.precision));
      return { discs: mapMatrix(discs, (coefficient) => at.lift(coefficient)), vanishing: at.vanishing(3) };
    },
    test: quickTestOf(base, 3, exponents(3).map((e, i) => [form[i], ...positions(e)]), ctx),
    ...base.isQ && { cubicForm: (vector) => evaluateForm(ZZ, form.flat(), vector) },
  };
}

/** The lattice search on one cubic. Its points are given by their coordinates over Z. */
export class CubicSearch {
  readonly lattice: LatticeSearch;

  /** Over Q the metric must be the usual one. */
  constructor(readonly base: BaseField, readonly form: BaseCubic, metric: readonly Float64Array[], ctx: Context) {
    this.lattice = new LatticeSearch(searchCurveOf(base, form, metric, ctx));
  }

  /** The search on a cubic over Q. */
  static overQ(cubic: Cubic, ctx: Context): CubicSearch {
    return new CubicSearch(BaseField.Q, asIntegersOfQ(cubic), euclidean(3), ctx);
  }

  /** The points that a tree finds within a radius. They may come more than once. */
  within(reach: Reach, report: (fraction: number) => void, ctx: Context): IteratorObject<Vector> {
    const { base, form } = this;
    const isPoint = (vector: Vector): boolean =>
      base.order.isZero(evaluateForm<Vector>(base.order, form, base.entriesOf(vector)));
    return this.lattice.candidates(reach, report, ctx).filter(isPoint);
  }

  /** Points over Q, among them all whose coprime coordinates are at most `bound`. */
  points(bound: number, report: (fraction: number) => void, ctx: Context): IteratorObject<Vector> {
    const radius = MARGIN * Math.sqrt(3) * bound;
    return this.within({ plan: this.lattice.plan(Math.log(radius)), radius }, report, ctx);
  }
}

/** Rational points of a smooth cubic, each once, among them all whose coprime coordinates are at most `bound`. */
export function pointsUpTo(cubic: Cubic, bound: number, ctx: Context): Vector[] {
  const small = [...searchPoints(cubic, Math.min(bound, SIEVE_BOUND), ctx)];
  if (bound <= SIEVE_BOUND) return small;
  const report = (fraction: number): void => ctx.stage(`points with coordinates up to ${bound}`, fraction);
  const found = [...CubicSearch.overQ(cubic, ctx).points(bound, report, ctx)].map(normalisePoint);
  const others = new Map(found.map((point) => [point.join(), point]));
  for (const point of small) others.delete(normalisePoint(point).join());
  return [
    ...small,
    ...[...others.values()].sort((P, Q) => Number(maxAbs(P) - maxAbs(Q) || P[0] - Q[0] || P[1] - Q[1])),
  ];
}

/** Over a number field the sieve takes x and y among twice this many integers. */
const FIELD_SIEVE_BOUND = 100;

/**
 * Points of a smooth cubic over a number field, each once, from the work that reaches a bound over Q. The first
 * non-zero coordinate is 1.
 */
export function pointsOverField(base: BaseField, form: BaseCubic, bound: number, ctx: Context): Element[][] {
  const { field } = base;
  const search = new CubicSearch(base, form, orthogonalSum(tabulate(3, () => field.places.embedding)), ctx);
  const large = search.within(
    search.lattice.reachOf(bound),
    (fraction) => ctx.stage("points on a cubic", fraction),
    ctx,
  );
  const found = [
    ...searchOverField(base, form, Math.min(bound, FIELD_SIEVE_BOUND), ctx),
    ...large.map((point) => base.entriesOf(point).map((c) => element(c))),
  ];
  const scaled = found.map((point) => point.map((c) => divide(field, c, point.find((x) => !field.isZero(x))!)));
  return [...new Map(scaled.map((point) => [point.map(({ num, den }) => `${num}/${den}`).join(), point])).values()];
}
