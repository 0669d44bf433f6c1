// The lattice search on y^2 = g(x, z), as a curve of degree 4 with the coordinates (x^2 : x z : z^2 : y).

import type { Complex } from "../arith/complex.ts";
import { ZX } from "../arith/factor_rational.ts";
import { mod } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { SeriesRing } from "../arith/series.ts";
import { rootSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { BasePoint } from "../curve/curve.ts";
import type { BaseField } from "../field/base_field.ts";
import { imagesAtPlaces, inDoubles, stretched } from "../field/place_metric.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { covariantOf, orthonormalRows, quarticRoots } from "../quartic/covariant.ts";
import { type Quartic, type QuarticTorsor, shears } from "../quartic/quartic.ts";
import { discPrimes, quickTestOf } from "./disc_place.ts";
import { LatticeSearch, type SearchCurve } from "./lattice_search.ts";

/** The discs come from this many primes of good reduction. */
const PRIME_COUNT = 16;

/** Expanding a quartic in one disc costs about as much as this many leaves. */
const DISC_COST = 2;

/** The quick test adds this multiple of x^2 z^2 - (x z)^2 to the equation, so that it tests both. */
const MIXING = 1000003n;

/** The inner product in which the points are short: the covariant one on x and z, with y measured against sqrt g. */
function metricOf(base: BaseField, g: Quartic, ctx: Context): Float64Array[] {
  const { C, roots } = quarticRoots(base, g, ctx);
  const leadingLogs = base.field.places.logs(g[0], ctx);
  const matrices = roots.map((atPlace, place): Complex[][] => {
    const covariant = covariantOf(C, atPlace);
    const [[a], [b, c]] = orthonormalRows(C, covariant);
    const mixed = (first: Complex): Complex => stretched(C.mul(first, c), 1 / 2);
    return [
      [C.mul(a, a), C.zero, C.zero, C.zero],
      [stretched(C.mul(a, b), 1), mixed(a), C.zero, C.zero],
      [C.mul(b, b), mixed(b), C.mul(c, c), C.zero],
      [C.zero, C.zero, C.zero, stretched(C.one, -(leadingLogs[place] + covariant.logSize) / 2)],
    ];
  });
  return inDoubles(imagesAtPlaces(base, C, matrices, ctx), C);
}

/** The y modulo p above a value of g. */
function ordinates(value: bigint, p: bigint): bigint[] {
  const residue = Number(mod(value, p));
  const root = residue === 0 ? 0 : rootSmall(residue, 2, Number(p));
  return root === undefined ? [] : root === 0 ? [0n] : [BigInt(root), p - BigInt(root)];
}

/** The expansions of (t^2, t, 1, y) on y^2 = f(t), in the discs above a residue t. There are at most three terms. */
function discsAbove(f: Polynomial<bigint>, residue: bigint, ring: PadicRing): Matrix<bigint>[] {
  const series = new SeriesRing(ring, ring.precision);
  const withTerms = (...terms: bigint[]): Vector => series.zero.map((_, i) => terms[i] ?? 0n);
  const coordinates = (t: Vector, y: Vector): Matrix<bigint> => transpose([series.mul(t, t), t, series.one, y]);
  return ordinates(ZX.evaluate(f, residue), ring.p).map((y) => {
    if (y === 0n) {
      // At a root of f, the parameter is y.
      const root = ring.liftRoot(f, residue);
      return coordinates(
        withTerms(root, 0n, ring.inv(ring.from(ZX.evaluate(ZX.derivative(f), root)))),
        withTerms(0n, 1n),
      );
    }
    const t = withTerms(residue, 1n);
    const square = new PolynomialRing<Vector>(series).evaluate(f.map((c) => series.from(c)), t);
    return coordinates(t, series.root(square, 2, ring.liftRoot([-square[0], 0n, 1n], y)));
  });
}

function searchCurveOf(torsor: QuarticTorsor, ctx: Context): SearchCurve {
  const { form, curve: { base } } = torsor;
  const { order } = base;
  const bad = torsor.badPrimes(ctx);
  const residuesOf = ({ p }: PrimeIdeal): bigint[] => tabulate(Number(p), BigInt);
  const countAt = (place: PrimeIdeal): number => {
    const f = form.map((c) => place.coordinates(c)[0]).reverse();
    return [f[4], ...residuesOf(place).map((t) => ZX.evaluate(f, t))].flatMap((value) => ordinates(value, place.p))
      .length;
  };
  const [a, b, c, d, e] = form;
  const mixing = order.from(MIXING);
  return {
    base,
    metric: metricOf(base, form, ctx),
    primes: discPrimes(base, (p) => !bad.includes(p), countAt, ctx).take(PRIME_COUNT).toArray(),
    discCost: DISC_COST,
    expansions(at) {
      const g = form.map((coefficient) => at.image(coefficient));
      const finite = residuesOf(at.place).flatMap((t) => discsAbove(g.toReversed(), t, at.ring));
      const atInfinity = mapMatrix(discsAbove(g, 0n, at.ring), ([zz, xz, xx, y]) => [xx, xz, zz, y]);
      return {
        discs: mapMatrix([...finite, ...atInfinity], (coefficient) => at.lift(coefficient)),
        vanishing: at.vanishing(4),
      };
    },
    test: quickTestOf(base, 4, [
      [a, 0, 0],
      [b, 0, 1],
      [order.sub(c, mixing), 1, 1],
      [mixing, 0, 2],
      [d, 1, 2],
      [e, 2, 2],
      [order.from(-1n), 3, 3],
    ], ctx),
  };
}

/** The lattice search on one quartic. */
export class QuarticLatticeSearch {
  readonly #lattice: LatticeSearch;
  #radius = 0;
  readonly #torsor: QuarticTorsor;

  constructor(given: QuarticTorsor, ctx: Context) {
    const { order } = given.curve.base;
    this.#torsor = given.withForm(shears(order, given.form).find(([a]) => !order.isZero(a))!);
    this.#lattice = new LatticeSearch(searchCurveOf(this.#torsor, ctx));
  }

  /** The image on the Jacobian of a point, from a search with so much work, if that goes further than those before. */
  deepen(work: number, report: (fraction: number) => void, ctx: Context): BasePoint | undefined {
    const reach = this.#lattice.reachOf(work);
    if (reach.radius <= this.#radius) return undefined;
    const torsor = this.#torsor;
    const { base } = torsor.curve;
    for (const vector of this.#lattice.candidates(reach, report, ctx)) {
      const [xx, xz, zz] = base.entriesOf(vector);
      const ratio = base.order.isZero(xx) ? [xz, zz] : [xx, xz];
      if (ratio.some((c) => !base.order.isZero(c)) && torsor.pointAt(ratio, ctx)) return torsor.image(ratio, ctx);
    }
    this.#radius = reach.radius;
    return undefined;
  }
}
