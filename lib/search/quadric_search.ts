// The lattice search on a smooth intersection of two quadrics in P^3.

import { combineIntegers } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { countAtPlace } from "../curve/counting.ts";
import type { Curve } from "../curve/curve.ts";
import { check } from "../errors.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { inverse, mapMatrix, type Matrix, quadraticValue, transpose } from "../linear/matrix.ts";
import { type DiscPlace, discPrimes, quickTestOf } from "./disc_place.ts";
import type { QuickTest } from "./disc_tree.ts";
import type { CoveringLattice } from "./ideal_lattice.ts";
import { type Expansions, LatticeSearch } from "./lattice_search.ts";
import { quadricDisc, quadricPointsMod } from "./quadric_discs.ts";

/** Expanding two quadrics in one disc costs about as much as this many leaves. */
const DISC_COST = 30;

/** The quick test is the first quadric plus this multiple of the second. */
const MIXING = 1000003n;

/** The search on one such curve, in a lattice of K^4. */
export class QuadricSearch {
  readonly #basis: Matrix<bigint>;
  readonly #lattice: LatticeSearch;
  #radius = 0;

  /**
   * The quadrics are symmetric matrices. At the odd `primes` they have good reduction, and the lattice is all of O_K^4.
   */
  constructor(
    readonly jacobian: Curve,
    readonly quadrics: readonly Matrix<Vector>[],
    { basis, metric }: CoveringLattice,
    primes: readonly bigint[],
    ctx: Context,
  ) {
    const { base, ainvs } = jacobian;
    this.#basis = basis;
    const counted = discPrimes(base, (p) => primes.includes(p), (place) => countAtPlace(ainvs, place), ctx);
    this.#lattice = new LatticeSearch({
      base,
      metric,
      primes: counted.take(primes.length).toArray(),
      discCost: DISC_COST / base.degree ** 2,
      expansions: (at) => this.#expansions(at),
      test: this.#quickTest(ctx),
    });
  }

  #quickTest(ctx: Context): QuickTest {
    const [A, B] = this.quadrics;
    const terms = A.flatMap((row, i) =>
      row.map((c, j) => [combineIntegers([1n, MIXING], [c, B[i][j]]), i, j] as const)
    );
    const test = quickTestOf(this.jacobian.base, 4, terms, ctx);
    return { ...test, linearForms: multiplyIntegers(test.linearForms, transpose(this.#basis)) };
  }

  /** The discs at a place, in coordinates on the basis of the lattice. */
  #expansions(at: DiscPlace): Expansions {
    const { ring, place } = at;
    const quadrics = this.quadrics.map((m) => mapMatrix(m, (c) => at.image(c)));
    const points = quadricPointsMod(quadrics.map((m) => mapMatrix(m, (c) => Number(c % ring.p))), Number(ring.p));
    check(
      points.length === countAtPlace(this.jacobian.ainvs, place),
      "a covering has as many points modulo p as the curve",
    );
    const toLattice = inverse(ring, mapMatrix(this.#basis, (c) => ring.from(c)))!;
    const discOf = (point: readonly number[]): Matrix<bigint> =>
      multiplyIntegers(quadricDisc(quadrics, point.map(BigInt), ring).map((term) => at.lift(term)), toLattice);
    return { discs: points.map(discOf), vanishing: multiplyIntegers(at.vanishing(4), toLattice) };
  }

  /** Points from a search with so much work, if that goes further than those that were run to their end. */
  *deepen(work: number, report: (fraction: number) => void, ctx: Context): Generator<Vector[]> {
    const { base } = this.jacobian;
    const { order } = base;
    const reach = this.#lattice.reachOf(work);
    if (reach.radius <= this.#radius) return;
    for (const vector of this.#lattice.candidates(reach, report, ctx)) {
      const z = base.entriesOf(combineIntegers(vector, this.#basis));
      if (this.quadrics.every((m) => order.isZero(quadraticValue<Vector>(order, m, z)))) yield z;
    }
    this.#radius = reach.radius;
  }
}
