import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { bitLength, maxAbs, valuation } from "../arith/integer.ts";
import { ZZ } from "../arith/ring.ts";
import { combineIntegers, integerDeterminant, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { euclidean, lll } from "../linear/lll.ts";
import { identity, mapMatrix, type Matrix, unitVector } from "../linear/matrix.ts";
import { integersAt } from "../field/enlarge.ts";
import type { Table } from "../field/order.ts";
import { maximiseAt } from "./maximal_order.ts";
import { StructureAlgebra } from "./structure.ts";

/** An order over Z in a central simple algebra, with its basis in terms of a first order. */
export class RationalOrder {
  order: StructureAlgebra<bigint>;
  /** The basis is num / den in the first order. */
  num: Matrix<bigint>;
  den = 1n;
  #discriminant: bigint;

  /** The first basis element must be the identity. */
  constructor(table: Table<bigint>) {
    const traces = StructureAlgebra.regularTraces(ZZ, table).map((t) => t / BigInt(Math.sqrt(table.length)));
    this.order = new StructureAlgebra(ZZ, table, unitVector(ZZ, table.length, 0), traces);
    this.num = identity(ZZ, table.length);
    this.#discriminant = integerDeterminant(this.order.traceForm());
  }

  /** Makes the order maximal at p, and returns the degree times the local invariant. */
  maximiseAt(p: bigint, ctx: Context): number {
    const { order, steps, invariant } = maximiseAt(
      this.order,
      { ...integersAt(p), ramification: 1 },
      valuation(this.#discriminant, p),
      ctx,
    );
    this.order = order;
    for (const { rows, pivots } of steps) {
      const gained = multiplyIntegers(rows, this.num);
      this.num = this.num.map((row, j) => gained[pivots.indexOf(j)] ?? row.map((c) => c * p));
      this.den *= p;
      this.#discriminant /= p ** BigInt(2 * pivots.length);
    }
    return invariant;
  }

  /** Reduces a lattice in the order, given the real embedding of the first order. */
  #reduce(lattice: Matrix<bigint>, embedding: readonly Float64Array[], ctx: Context): bigint[][] {
    const n = this.num.length;
    const rows = lattice.map((x) => [...combineIntegers(x, this.num), ...x]);
    return lll(rows, embedding, ctx, true).map((row) => row.slice(n));
  }

  /**
   * For a maximal order in Mat_3(Q): a reduced basis of a minimal left ideal. The embedding is an isometry onto
   * real matrices, under which a shortest vector has rank 1 (Cremona, Fisher, O'Neil, Simon and Stoll).
   */
  minimalLeftIdeal(embedding: readonly Float64Array[], ctx: Context): Vector[] {
    const n = this.num.length;
    const basis = this.#reduce(identity(ZZ, n), embedding, ctx);
    let e: Vector | undefined;
    for (let tries = 0; !e; tries++) {
      check(tries < 10000, "a short vector of a maximal order in Mat_3(Q) is a zero divisor");
      ctx.poll();
      e = this.order.rankOneFrom(basis[tries] ?? combineIntegers(ctx.smallVector(n, 1), basis));
    }
    // Scaled up, the nine multiples of e make LLL find their six relations first; the rest is a basis.
    const multiples = this.order.rightMatrix(e);
    const shift = BigInt(20 + 3 * bitLength(maxAbs(multiples.flat())));
    const rows = mapMatrix(multiples, (c) => c << shift).map((row, i) => [...row, ...unitVector(ZZ, n, i)]);
    const ideal = lll(rows, euclidean(2 * n), ctx).map((row) => row.slice(0, n).map((c) => c >> shift))
      .filter((row) => row.some((c) => c !== 0n));
    check(ideal.length === 3, "an element of rank 1 generates a left ideal of rank 3");
    return this.#reduce(ideal, embedding, ctx);
  }
}
