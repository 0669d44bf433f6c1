// The lattice search on a 9-covering, where a point of height h has coordinates of about exp(h / 18).
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { primitive } from "../arith/integer.ts";
import { subsets } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { dot, power, ZZ } from "../arith/ring.ts";
import { combineIntegers, kernelMod, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { adjugate3, det3, inverse, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { pointCount } from "../curve/counting.ts";
import { LABELS } from "../curve/labels.ts";
import { evaluateForm } from "../cubic/form.ts";
import { coveringDiscs } from "./covering_discs.ts";
import type { CoveringEquations } from "../covering/covering_equations.ts";
import { coveringLattice } from "./covering_lattice.ts";
import type { QuickTest } from "./disc_tree.ts";
import { LatticeSearch } from "./lattice_search.ts";
import type { Covering, SecondDescent } from "../covering/second_descent.ts";

/** Expanding a covering in one disc costs about as much as this many leaves. */
const DISC_COST = 60;

/** A prime with more cube roots than this at each point is not worth testing them all. */
const MAX_ROOTS = 243;

/** The height of the image on E of a point is this many times the logarithm of its length, up to a bounded error. */
const HEIGHT_PER_LOG = 18;

/** A cubic form on the coverings modulo a split prime: among four of the z_x^3, as among four tangents, is a relation. */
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
  /** Three coordinates of F in which u is invertible, and the inverse there up to a scalar. */
  readonly #columns: readonly number[];
  readonly #adjugate: Matrix<bigint>;
  /** The search has reached about this height. */
  reached = 0;

  constructor(readonly descent: SecondDescent, readonly covering: Covering, ctx: Context) {
    const { equations } = covering;
    const { torsor, flexes } = descent;
    const { basis, metric } = coveringLattice(descent, covering, ctx);
    this.#basis = basis;
    const minor = (columns: readonly number[]): bigint[][] =>
      equations.tangent.map((row) => columns.map((j) => row[j]));
    this.#columns = subsets(LABELS, 3).find((columns) => det3(ZZ, minor(columns)) !== 0n)!;
    this.#adjugate = adjugate3(ZZ, minor(this.#columns));

    const rootCount = (p: number): number => {
      const primes = flexes.fields.flatMap((field) => field.primesAbove(BigInt(p), ctx));
      return 3 ** primes.filter(({ norm }) => norm % 3n === 1n).length;
    };
    const primes = descent.searchPrimes.filter((p) => rootCount(p) <= MAX_ROOTS);
    this.#search = new LatticeSearch({
      metric,
      primes: primes.map((p) => ({ p, count: pointCount(torsor.torsion.curve, p, ctx) })),
      discCost: DISC_COST,
      expansions: (p, terms, ctx) => this.#expansions(p, terms, ctx),
      test: quickTest(equations, basis),
      cubicForm: (vector) => this.#defect(this.#cube(vector)).find((_, j) => !this.#columns.includes(j))!,
    });
  }

  /** The discs at p, in coordinates on the basis of the lattice. */
  #expansions(p: number, terms: number, ctx: Context): Matrix<bigint>[] {
    const { torsor } = this.descent;
    const ring = new PadicRing(BigInt(p), terms);
    const toLattice = inverse(ring, mapMatrix(this.#basis, (c) => ring.from(c)))!;
    const discs = coveringDiscs(this.covering.equations, torsor.cubic, ring.p, terms, ctx);
    check(
      discs.length >= pointCount(torsor.torsion.curve, p, ctx),
      "a covering has as many points modulo p as the curve",
    );
    return discs.map((series) => multiplyIntegers(series, toLattice));
  }

  #cube(vector: Vector): Vector {
    return power<Vector>(this.descent.flexes.order, combineIntegers(vector, this.#basis), 3);
  }

  /** The only P, up to a scalar, for which u(P) can be a multiple of a given element. */
  #pointFor(cube: Vector): Vector {
    return combineIntegers(this.#columns.map((j) => cube[j]), this.#adjugate);
  }

  /** A linear function of an element that vanishes just when it is a value of u. */
  #defect(cube: Vector): Vector {
    const value = this.covering.equations.tangentAt(this.#pointFor(cube));
    const scale = dot(
      ZZ,
      this.#columns.map((j) => this.covering.equations.tangent[0][j]),
      transpose(this.#adjugate)[0],
    );
    return value.map((c, j) => c - scale * cube[j]);
  }

  /** The height that a radius stands for in a lattice of volume 1. True heights are mostly within 50 of it. */
  #heightOf(logRadius: number): number {
    return HEIGHT_PER_LOG * (logRadius - this.#search.logVolume / this.#search.n);
  }

  /** A rational point of the cubic that lifts to the covering, if one is found by searching up to about a height. */
  search(height: number, report: (fraction: number) => void, ctx: Context): Vector | undefined {
    if (height <= this.reached) return undefined;
    const plan = this.#search.plan((height - this.#heightOf(0)) / HEIGHT_PER_LOG);
    const logRadius = this.#search.logRadiusFor(plan.logIndex);
    for (const vector of this.#search.candidates(plan, Math.exp(logRadius), report, ctx)) {
      const cube = this.#cube(vector);
      if (this.#defect(cube).some((c) => c !== 0n)) continue;
      const point = primitive(this.#pointFor(cube));

      if (evaluateForm(ZZ, this.descent.torsor.cubic, point) === 0n) return point;
    }
    this.reached = this.#heightOf(logRadius);
    return undefined;
  }
}
