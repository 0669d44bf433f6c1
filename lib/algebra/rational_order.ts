import { content, primitive, valuation } from "../arith/integer.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { integersAt } from "../field/enlarge.ts";
import type { Table } from "../field/order.ts";
import { Overorder } from "../field/overorder.ts";
import { DIGITS_PER_STEP, truncated, type Truncation, truncationAt } from "../field/truncation.ts";
import {
  combineIntegers,
  integerDeterminant,
  multiplyIntegers,
  solveIntegers,
  spanOf,
  type Vector,
} from "../linear/integer_matrix.ts";
import { lll } from "../linear/lll.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { type LocalMaximalOrder, maximiseAt } from "./maximal_order.ts";
import { StructureAlgebra } from "./structure.ts";

/** The order with a given table. */
function algebraOf(table: Table<bigint>): StructureAlgebra<bigint> {
  const traces = StructureAlgebra.regularTraces(ZZ, table).map((t) => t / BigInt(Math.sqrt(table.length)));
  // The identity is the one element whose product with each other has that one's trace.
  const { det, num } = solveIntegers(new StructureAlgebra(ZZ, table, [], traces).traceForm(), traces.map((t) => [t]));
  return new StructureAlgebra(ZZ, table, num.map(([c]) => c / det), traces);
}

/** As many steps of `maximiseAt` as a truncation allows. */
function maximiseTruncated(
  start: StructureAlgebra<bigint>,
  truncation: Truncation,
  level: number,
  ctx: Context,
): LocalMaximalOrder<number> {
  const { ring, digits } = truncation;
  const [one, traces] = mapMatrix([start.one, start.traces], (c) => ring.from(c));
  const algebra = new StructureAlgebra(ring, truncated(start.table, truncation), one, traces);
  return maximiseAt(algebra, { ...truncation, ramification: 1 }, level, ctx, Math.floor(digits / DIGITS_PER_STEP));
}

/** An order over Z in a central simple algebra of degree 3. Its elements are written on the basis of a first order. */
export class RationalOrder {
  readonly #first: StructureAlgebra<bigint>;
  readonly #order: Overorder;
  #discriminant: bigint;

  constructor(table: Table<bigint>) {
    this.#first = algebraOf(table);
    this.#order = new Overorder(table, false);
    this.#discriminant = integerDeterminant(this.#first.traceForm());
  }

  /** Makes the order maximal at p, and returns the degree times the local invariant. */
  maximiseAt(p: bigint, ctx: Context): number {
    const truncation = truncationAt(p);
    while (this.#discriminant % p === 0n) {
      const table = this.#order.tableAt(p, ctx);
      const start = table === this.#first.table ? this.#first : algebraOf(table);
      const level = valuation(this.#discriminant, p);
      const { steps, invariant } = truncation
        ? maximiseTruncated(start, truncation, level, ctx)
        : maximiseAt(start, { ...integersAt(p), ramification: 1 }, level, ctx);
      this.#discriminant /= p ** BigInt(2 * this.#order.enlarge(p, steps));
      if (invariant !== undefined) return invariant;
    }
    return 0;
  }

  /**
   * For a maximal order in Mat_3(Q): a multiple of a reduced basis of a minimal left ideal. The embedding is an isometry onto
   * real matrices, under which a shortest vector has rank 1 (Cremona, Fisher, O'Neil, Simon and Stoll).
   */
  minimalLeftIdeal(embedding: readonly Float64Array[], ctx: Context): Vector[] {
    const basis = lll(this.#order.basis.num, embedding, ctx, true);
    let e: Vector | undefined;
    for (let tries = 0; !e; tries++) {
      check(tries < 10000, "a short vector of a maximal order in Mat_3(Q) is a zero divisor");
      ctx.poll();
      e = this.#first.rankOneFrom(basis[tries] ?? combineIntegers(ctx.smallVector(basis.length, 1), basis));
    }
    const multiples = multiplyIntegers(basis, this.#first.rightMatrix(primitive(e)));
    const ideal = spanOf(multiples);
    check(ideal.length === 3, "an element of rank 1 generates a left ideal of rank 3");
    const common = content(ideal.flat());
    return lll(mapMatrix(ideal, (c) => c / common), embedding, ctx, true);
  }
}
