// The rational points of a plane cubic up to a bound, at a cost that grows like the bound.
import type { Context } from "../context.ts";
import { maxAbs } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { ZZ } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { euclidean } from "../linear/lll.ts";
import { identity } from "../linear/matrix.ts";
import { normalisePoint } from "../cubic/equation.ts";
import { expansionAt } from "../cubic/expansion.ts";
import { evaluateForm, exponents } from "../cubic/form.ts";
import { type Cubic, smoothInvariants } from "../cubic/invariants.ts";
import { pointsMod } from "../cubic/points_mod.ts";
import { searchPoints } from "../cubic/search.ts";
import { LatticeSearch, type SearchCurve } from "./lattice_search.ts";

/** Searches go up to this height, at which coordinates and their sums are still exact in doubles. */
export const MAX_SEARCH_BOUND = 1e12;

/** Up to this bound the sieve, whose cost grows like its square, is the quicker. */
const SIEVE_BOUND = 1000;

/** The discs come from this many primes of good reduction. */
const PRIME_COUNT = 24;

/** Expanding a cubic in one disc costs about as much as this many leaves. */
const DISC_COST = 40;

/** The prime of the quick test. */
const TEST_PRIME = 67108859;

/** The radius is larger than that of the bound's cube by this factor, which covers all rounding errors. */
const MARGIN = 1.001;

/** A smooth cubic, with coprime coefficients, as a curve to search. */
function searchCurveOf(cubic: Cubic): SearchCurve {
  const { discriminant } = smoothInvariants(cubic);
  const good = primesFrom(2).filter((p) => discriminant % BigInt(p) !== 0n).take(PRIME_COUNT).toArray();
  const points = new Map(good.map((p) => [p, pointsMod(cubic, BigInt(p))]));
  const positions = (e: readonly number[]): number[] => e.flatMap((k, variable) => tabulate(k, () => variable));
  const terms = exponents(3).map((e, i) => [Number(cubic[i] % BigInt(TEST_PRIME)), ...positions(e)]);
  return {
    metric: euclidean(3),
    primes: good.map((p) => ({ p, count: points.get(p)!.length })),
    discCost: DISC_COST,
    expansions: (p, count) =>
      points.get(p)!.map((point) => expansionAt(cubic, point, new PadicRing(BigInt(p), count), count)),
    test: { prime: TEST_PRIME, linearForms: identity(ZZ, 3), terms },
    cubicForm: (vector) => evaluateForm(ZZ, cubic, vector),
  };
}

/** The lattice search on one cubic. */
export class CubicSearch {
  readonly #search: LatticeSearch;

  constructor(readonly cubic: Cubic) {
    this.#search = new LatticeSearch(searchCurveOf(cubic));
  }

  /** Rational points, among them all whose coprime coordinates are at most `bound`. They may come more than once. */
  *points(bound: number, report: (fraction: number) => void, ctx: Context): Generator<Vector> {
    const radius = MARGIN * Math.sqrt(3) * bound;
    for (const vector of this.#search.candidates(this.#search.plan(Math.log(radius)), radius, report, ctx)) {
      if (evaluateForm(ZZ, this.cubic, vector) === 0n) yield vector;
    }
  }
}

/** Rational points of a smooth cubic, each once, among them all whose coprime coordinates are at most `bound`. */
export function pointsUpTo(cubic: Cubic, bound: number, ctx: Context): Vector[] {
  const small = [...searchPoints(cubic, Math.min(bound, SIEVE_BOUND), ctx)];
  if (bound <= SIEVE_BOUND) return small;
  const report = (fraction: number): void => ctx.stage(`points with coordinates up to ${bound}`, fraction);
  const found = [...new CubicSearch(cubic).points(bound, report, ctx)].map(normalisePoint);
  const others = new Map(found.map((point) => [point.join(), point]));
  for (const point of small) others.delete(normalisePoint(point).join());
  return [
    ...small,
    ...[...others.values()].sort((P, Q) => Number(maxAbs(P) - maxAbs(Q) || P[0] - Q[0] || P[1] - Q[1])),
  ];
}
