// The lattice search on a 9-covering, where a point of height h has coordinates of about exp(h / 18).
import { primitive } from "../arith/integer.ts";
import { power } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { CoveringEquations } from "../covering/covering_equations.ts";
import type { Covering, SecondDescent } from "../covering/second_descent.ts";
import { evaluateForm } from "../cubic/form.ts";
import { countAtPlace } from "../curve/counting.ts";
import { LABELS } from "../curve/labels.ts";
import { check } from "../errors.ts";
import {
  combineIntegers,
  echelonMod,
  integerInverse,
  kernelMod,
  multiplyIntegers,
  type Vector,
} from "../linear/integer_matrix.ts";
import { inverse, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { coveringDiscs } from "./covering_discs.ts";
import { coveringLattice } from "./covering_lattice.ts";
import { type DiscPlace, type DiscPrime, discPrimes } from "./disc_place.ts";
import type { QuickTest } from "./disc_tree.ts";
import { type Expansions, LatticeSearch } from "./lattice_search.ts";

/** Expanding a covering in one disc costs about as much as this many leaves. */
const DISC_COST = 60;

/** A prime with more cube roots than this at each point is not worth testing them all. */
const MAX_ROOTS = 243;

/** The height of the image on E of a point is this many times the logarithm of its length, up to a bounded error. */
const HEIGHT_PER_LOG = 18;

/** Columns that are independent modulo this prime are independent. */
const INDEPENDENCE_PRIME = 2n ** 61n - 1n;

/**
 * A cubic form on the coverings modulo a split prime: among four of the z_x^3, as among four tangents, is a relation.
 */
function quickTest({ flexes, tangent, residues }: CoveringEquations, basis: Matrix<bigint>): QuickTest {
  const { p } = residues.ring;
  const labels = LABELS.slice(0, 4);
  const valuesOf = (elements: Matrix<bigint>): bigint[][] =>
    transpose(elements.map((a) => residues.values(flexes.split(a)))).slice(0, labels.length);
  const [relation] = kernelMod(valuesOf(tangent), p);
  const linearForms = mapMatrix(valuesOf(basis), (c) => c % p);
  return { prime: Number(p), linearForms, terms: labels.map((x) => [Number(relation[x]), x, x, x]) };
}

/** The search on one covering. */
export class CoveringSearch {
  readonly #search: LatticeSearch;
  readonly #basis: Matrix<bigint>;
  /** Coordinates of F in which u is invertible, and the inverse there. */
  readonly #columns: readonly number[];
  readonly #inverse: { num: Matrix<bigint>; den: bigint };
  /** The search has reached about this height. */
  reached = 0;

  constructor(readonly descent: SecondDescent, readonly covering: Covering, ctx: Context) {
    const { equations } = covering;
    const { torsor, flexes } = descent;
    const { basis, metric } = coveringLattice(descent, covering, ctx);
    this.#basis = basis;
    this.#columns = echelonMod(equations.tangentRows, INDEPENDENCE_PRIME).pivots;
    this.#inverse = integerInverse(equations.tangentRows.map((row) => this.#columns.map((j) => row[j])));
    const { base, torsion: { model } } = torsor;
    const rootCount = ({ place }: DiscPrime): number =>
      3 ** flexes.primesAbove(place, ctx).flat().filter(({ norm }) => norm % 3n === 1n).length;
    const { searchPrimes } = descent;
    const primes = discPrimes(base, (p) => searchPrimes.includes(p), (place) => countAtPlace(model.ainvs, place), ctx);
    this.#search = new LatticeSearch({
      base,
      metric,
      primes: primes.take(searchPrimes.length).filter((prime) => rootCount(prime) <= MAX_ROOTS).toArray(),
      discCost: DISC_COST,
      expansions: (at, ctx) => this.#expansions(at, ctx),
      test: quickTest(equations, basis),
      ...base.isQ &&
        { cubicForm: (vector) => this.#defect(this.#cube(vector)).find((_, j) => !this.#columns.includes(j))! },
    });
  }

  /** The discs at a place, in coordinates on the basis of the lattice. */
  #expansions(at: DiscPlace, ctx: Context): Expansions {
    const { torsor, flexes } = this.descent;
    const { order } = flexes;
    const toLattice = inverse(at.ring, mapMatrix(this.#basis, (c) => at.ring.from(c)))!;
    const discs = coveringDiscs(this.covering.equations, torsor.form, at, ctx);
    check(
      discs.length >= countAtPlace(torsor.torsion.model.ainvs, at.place),
      "a covering has as many points modulo p as the curve",
    );
    return {
      discs: discs.map((series) => multiplyIntegers(series, toLattice)),
      vanishing: multiplyIntegers(order.matrix(order.sub(order.one, flexes.scalar(at.idempotent))), toLattice),
    };
  }

  #cube(vector: Vector): Vector {
    return power<Vector>(this.descent.flexes.order, combineIntegers(vector, this.#basis), 3);
  }

  /** The only P, up to a scalar, for which u(P) can be a multiple of a given element. */
  #pointFor(cube: Vector): Vector {
    return combineIntegers(this.#columns.map((j) => cube[j]), this.#inverse.num);
  }

  /** A linear function of an element that vanishes just when it is a value of u. */
  #defect(cube: Vector): Vector {
    const value = this.covering.equations.tangentAt(this.#pointFor(cube));
    return value.map((c, j) => c - this.#inverse.den * cube[j]);
  }

  /** The height that a radius stands for in a lattice of volume 1. True heights are mostly within 50 of it. */
  #heightOf(logRadius: number): number {
    return HEIGHT_PER_LOG * this.#search.logHeightAt(logRadius);
  }

  /**
   * The coordinates over Z of a point of the cubic that lifts to the covering, if one is found by searching up to about
   * a height.
   */
  search(height: number, report: (fraction: number) => void, ctx: Context): Vector | undefined {
    if (height <= this.reached) return undefined;
    const { base, form } = this.descent.torsor;
    const plan = this.#search.plan((height - this.#heightOf(0)) / HEIGHT_PER_LOG);
    const logRadius = this.#search.logRadiusFor(plan.logIndex);
    for (const vector of this.#search.candidates({ plan, radius: Math.exp(logRadius) }, report, ctx)) {
      const cube = this.#cube(vector);
      if (this.#defect(cube).some((c) => c !== 0n)) continue;
      const point = primitive(this.#pointFor(cube));

      if (base.order.isZero(evaluateForm<Vector>(base.order, form, base.entriesOf(point)))) return point;
    }
    this.reached = this.#heightOf(logRadius);
    return undefined;
  }
}
