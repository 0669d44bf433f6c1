// The lattice search on a 4-covering, where a point of height h has coordinates of about exp(h / 8).
//
// If z^2 = c u(X, Z), then w = z^2 / u(1, 0) is c (X - theta Z). The traces of theta^k w / g'(theta) vanish for k = 0 and
// k = 1, which gives two quadrics. Those for k = 2 and k = 3 give X and Z.

import { abs, log2, primitive } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { combineIntegers, dot, powers, sumOfTerms } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { FourDescent, TwoCovering } from "../covering/four_descent.ts";
import type { RootAlgebra } from "../covering/root_algebra.ts";
import { countAtPlace } from "../curve/counting.ts";
import type { BasePoint } from "../curve/curve.ts";
import { check } from "../errors.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { integerDeterminant, integerInverse, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { applyTo, inverse, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import type { QuarticTorsor } from "../quartic/quartic.ts";
import { type DiscPlace, discPrimes, quickTestOf } from "./disc_place.ts";
import type { QuickTest } from "./disc_tree.ts";
import { type CoveringLattice, idealLattice } from "./ideal_lattice.ts";
import { type Expansions, LatticeSearch, leafCost } from "./lattice_search.ts";
import { quadricDisc, quadricPointsMod } from "./quadric_discs.ts";

/** Expanding two quadrics in one disc costs about as much as this many leaves. */
const DISC_COST = 30;

/** A search to height h has about exp(d h / this) leaves. */
const HEIGHT_PER_LOG = 12;

/** The height that so much work reaches on one covering over a field of some degree, roughly. */
export function fourHeightFor(work: number, degree: number): number {
  return HEIGHT_PER_LOG * Math.log(work / leafCost(4 * degree)) / degree;
}

/** The work that reaches a height. */
export function fourWorkFor(height: number, degree: number): number {
  return leafCost(4 * degree) * Math.exp(degree * height / HEIGHT_PER_LOG);
}

/** The quick test is the first quadric plus this multiple of the second. */
const MIXING = 1000003n;

/** The lattice of a covering. Its inner product, the sum of |w| / sqrt |g'(theta)|, is the covariant one. */
function fourLattice(descent: FourDescent, covering: TwoCovering, ctx: Context): CoveringLattice {
  const { fields, slopes } = descent.algebra;
  const sizes = fields.map(({ places }, j) => {
    const ofSlope = places.logs(slopes[j].num, ctx).map((log) => log - log2(slopes[j].den));
    return places.logs(covering.forms[j][0], ctx).map((log, place) => log / 2 + ofSlope[place] / 4);
  });
  return idealLattice(
    descent.algebra,
    { ideals: covering.ideals, samples: descent.samples(covering, ctx), sizes },
    ctx,
  );
}

/** The four traces as matrices over K, on some members of each field. */
function traceForms(algebra: RootAlgebra, { forms }: TwoCovering, members: Matrix<Vector>): Matrix<Element>[] {
  const { extensions, theta, slopes, torsor: { curve: { base } } } = algebra;
  const basis = members.flatMap((own, j) => own.map((b) => ({ j, b })));
  const weights = extensions.map(({ field }, j) => {
    const first = field.inv(field.mul(element(forms[j][0]), slopes[j]));
    return powers(field, theta[j], 4).map((c) => field.mul(c, first));
  });
  return tabulate(4, (k) =>
    basis.map(({ j, b }) => {
      const { field } = extensions[j];
      const weighted = field.mul(weights[j][k], element(b));
      return basis.map((other) =>
        other.j === j ? extensions[j].trace(field.mul(weighted, element(other.b))) : base.field.zero
      );
    }));
}

/** Two matrices, with one denominator cleared. */
function integralPair(pair: readonly Matrix<Element>[]): Matrix<Vector>[] {
  return chunks(chunks(commonDenominator(pair.flat(2)).num, 4), 4);
}

/** The search on one covering. */
export class FourSearch {
  readonly #torsor: QuarticTorsor;
  /** The four traces, as symmetric matrices on a basis of F over K. Each pair has one scale. */
  readonly #quadrics: readonly Matrix<Vector>[];
  readonly #map: readonly Matrix<Vector>[];
  /** A multiple of the basis of the lattice, in coordinates over Z on that basis. */
  readonly #basis: Matrix<bigint>;
  readonly #lattice: LatticeSearch;
  #radius = 0;

  constructor(descent: FourDescent, covering: TwoCovering, ctx: Context) {
    const { algebra, searchPrimes } = descent;
    const { torsor, extensions } = algebra;
    const { base, ainvs } = torsor.curve;
    this.#torsor = torsor;
    const { basis, metric } = fourLattice(descent, covering, ctx);
    const inField = (j: number): Vector[] =>
      basis.map((b) => algebra.component(j, b)).filter((b) => b.some((c) => c !== 0n));
    const relative = extensions.map((extension, j) => extension.basisWithin(inField(j)));
    const products = relative.flatMap(({ products }, j) => products.map((b) => algebra.include(j, b)));
    const { num, den } = integerInverse(products);
    this.#basis = chunks(primitive(multiplyIntegers(basis, num).flat()), basis.length);
    const traces = traceForms(algebra, covering, relative.map(({ members }) => members));
    [this.#quadrics, this.#map] = chunks(traces, 2).map(integralPair);

    const index = den / abs(integerDeterminant(basis));
    const usable = searchPrimes.filter((p) => index % p !== 0n);
    const primes = discPrimes(base, (p) => usable.includes(p), (place) => countAtPlace(ainvs, place), ctx);
    this.#lattice = new LatticeSearch({
      base,
      metric,
      primes: primes.take(usable.length).toArray(),
      discCost: DISC_COST / base.degree ** 2,
      expansions: (at) => this.#expansions(at),
      test: this.#quickTest(ctx),
    });
  }

  #quickTest(ctx: Context): QuickTest {
    const [A, B] = this.#quadrics;
    const terms = A.flatMap((row, i) =>
      row.map((c, j) => [combineIntegers([1n, MIXING], [c, B[i][j]]), i, j] as const)
    );
    const test = quickTestOf(this.#torsor.curve.base, 4, terms, ctx);
    return { ...test, linearForms: multiplyIntegers(test.linearForms, transpose(this.#basis)) };
  }

  /** The discs at a place, in coordinates on the basis of the lattice. */
  #expansions(at: DiscPlace): Expansions {
    const { ring, place } = at;
    const quadrics = this.#quadrics.map((m) => mapMatrix(m, (c) => at.image(c)));
    const points = quadricPointsMod(quadrics.map((m) => mapMatrix(m, (c) => Number(c % ring.p))), Number(ring.p));
    check(
      points.length === countAtPlace(this.#torsor.curve.ainvs, place),
      "a covering has as many points modulo p as the curve",
    );
    const toLattice = inverse(ring, mapMatrix(this.#basis, (c) => ring.from(c)))!;
    const discOf = (point: readonly number[]): Matrix<bigint> =>
      multiplyIntegers(quadricDisc(quadrics, point.map(BigInt), ring).map((term) => at.lift(term)), toLattice);
    return { discs: points.map(discOf), vanishing: multiplyIntegers(at.vanishing(4), toLattice) };
  }

  /** The point (X, Z) of the quartic under a vector of the lattice, if that is on the covering. */
  #pointUnder(vector: Vector): Vector[] | undefined {
    const { form: [a, b], curve: { base } } = this.#torsor;
    const { order } = base;
    const z = base.entriesOf(combineIntegers(vector, this.#basis));
    const valueOf = (m: Matrix<Vector>): Vector => dot<Vector>(order, z, applyTo<Vector>(order, m, z));
    if (!this.#quadrics.every((m) => order.isZero(valueOf(m)))) return undefined;
    const [second, third] = this.#map.map(valueOf);
    const total = sumOfTerms<Vector>(order);
    return base.entriesOf(primitive([total([1, a, third], [1, b, second]), total([-1, a, second])].flat()));
  }

  /** The image on the Jacobian of a point, from a search with so much work, if that goes further than those before. */
  deepen(work: number, report: (fraction: number) => void, ctx: Context): BasePoint | undefined {
    const reach = this.#lattice.reachOf(work);
    if (reach.radius <= this.#radius) return undefined;
    for (const vector of this.#lattice.candidates(reach, report, ctx)) {
      const point = this.#pointUnder(vector);
      if (point) return this.#torsor.image(point, ctx);
    }
    this.#radius = reach.radius;
    return undefined;
  }
}
