// The lattice search on a 4-covering, where a point of height h has coordinates of about exp(h / 8).
//
// If z^2 = c u(X, Z), then w = z^2 / u(1, 0) is c (X - theta Z). The traces of theta^k w / g'(theta) vanish for k = 0
// and k = 1, which gives two quadrics. Those for k = 2 and k = 3 give X and Z.

import { abs, log2, primitive } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { powers } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { FourDescent, TwoCovering } from "../covering/four_descent.ts";
import type { RootAlgebra } from "../covering/root_algebra.ts";
import type { BasePoint } from "../curve/curve.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { traceGram } from "../field/extension.ts";
import { integerDeterminant, integerInverse, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, type Matrix, quadraticValue } from "../linear/matrix.ts";
import { quarticPointFrom, type QuarticTorsor } from "../quartic/quartic.ts";
import { idealLattice, type SizedLattice } from "./ideal_lattice.ts";
import { leafCost } from "./lattice_search.ts";
import { QuadricSearch } from "./quadric_search.ts";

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

/** The lattice of a covering. Its inner product, the sum of |w| / sqrt |g'(theta)|, is the covariant one. */
export function fourLattice(descent: FourDescent, covering: TwoCovering, ctx: Context): SizedLattice {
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
  const { extensions, theta, slopes } = algebra;
  const basis = mapMatrix(members, (b) => element(b));
  const weights = extensions.map(({ field }, j) => {
    const first = field.inv(field.mul(element(forms[j][0]), slopes[j]));
    return powers(field, theta[j], 4).map((c) => field.mul(c, first));
  });
  return tabulate(4, (k) => traceGram(extensions, basis, weights.map((ofField) => ofField[k])));
}

/** Two matrices, with one denominator cleared. */
function integralPair(pair: readonly Matrix<Element>[]): Matrix<Vector>[] {
  return chunks(chunks(commonDenominator(pair.flat(2)).num, 4), 4);
}

/** The search on one covering. */
export class FourSearch {
  readonly #torsor: QuarticTorsor;
  readonly #search: QuadricSearch;
  /** The last two traces, as symmetric matrices with one scale, on a basis of F over K. */
  readonly #map: readonly Matrix<Vector>[];

  constructor(descent: FourDescent, covering: TwoCovering, ctx: Context) {
    const { algebra, searchPrimes } = descent;
    const { torsor, extensions } = algebra;
    const { basis, metric } = fourLattice(descent, covering, ctx);
    const relative = extensions.map((extension, j) => extension.basisWithin(algebra.within(j, basis)));
    const { num, den } = integerInverse(
      relative.flatMap(({ products }, j) => products.map((b) => algebra.include(j, b))),
    );
    const inCoordinates = chunks(primitive(multiplyIntegers(basis, num).flat()), basis.length);
    const index = den / abs(integerDeterminant(basis));
    const [quadrics, map] = chunks(traceForms(algebra, covering, relative.map(({ members }) => members)), 2).map(
      integralPair,
    );
    const primes = searchPrimes.filter((p) => index % p !== 0n);
    this.#torsor = torsor;
    this.#map = map;
    this.#search = new QuadricSearch(torsor.curve, quadrics, { basis: inCoordinates, metric }, primes, ctx);
  }

  /** The image on the Jacobian of a point, from a search with so much work, if that goes further than those before. */
  deepen(work: number, report: (fraction: number) => void, ctx: Context): BasePoint | undefined {
    const [z] = this.#search.deepen(work, report, ctx);
    if (!z) return undefined;
    const { form, curve: { base: { order } } } = this.#torsor;
    const traces = this.#map.map((m) => quadraticValue<Vector>(order, m, z));
    return this.#torsor.image(quarticPointFrom<Vector>(order, form, traces), ctx);
  }
}
