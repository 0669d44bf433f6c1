import { dot, equal, type Field, powers, type Ring, times } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { Table } from "../field/order.ts";
import { combine, identity, inverse, mapMatrix, type Matrix, multiply, solve, transpose } from "../linear/matrix.ts";

/** A central simple algebra of prime degree n, or an order in one, by structure constants on n^2 basis elements. */
export class StructureAlgebra<T> {
  /** The degree n. */
  readonly degree: number;
  #columns?: Table<T>;

  /** `traces` are the reduced traces of the basis. */
  constructor(
    readonly ring: Ring<T>,
    readonly table: Table<T>,
    readonly one: readonly T[],
    readonly traces: readonly T[],
  ) {
    this.degree = Math.sqrt(table.length);
  }

  /** The traces of the left multiplications by the basis: n times the reduced traces. */
  static regularTraces<T>(ring: Ring<T>, table: Table<T>): T[] {
    return table.map((rows) => rows.reduce((total, row, j) => ring.add(total, row[j]), ring.zero));
  }

  /**
   * The algebra with these structure constants over a field of characteristic 0, or undefined if it has no identity.
   */
  static overField<T>(field: Field<T>, table: Table<T>): StructureAlgebra<T> | undefined {
    const one = solve(field, table.map((rows) => rows.flat()), identity(field, table.length).flat());
    const scale = field.inv(field.from(BigInt(Math.sqrt(table.length))));
    return one &&
      new StructureAlgebra(field, table, one, this.regularTraces(field, table).map((t) => field.mul(t, scale)));
  }

  /** The same algebra on the basis with 1 first, in place of one basis element; and the old basis in the new one. */
  withOneFirst(field: Field<T>): { algebra: StructureAlgebra<T>; toNew: Matrix<T> } {
    const unit = identity(field, this.one.length);
    const dropped = this.one.findIndex((c) => !field.isZero(c));
    if (this.one.every((c, i) => equal(field, c, unit[0][i]))) return { algebra: this, toNew: unit };
    const basis = [this.one, ...unit.filter((_, i) => i !== dropped)];
    const toNew = inverse(field, basis)!;
    const table = basis.map((a) => multiply(field, multiply(field, basis, this.leftMatrix(a)), toNew));
    return { algebra: new StructureAlgebra(field, table, unit[0], basis.map((a) => this.trace(a))), toNew };
  }

  /** Whether the product is associative. */
  isAssociative(ctx: Context): boolean {
    const { ring, table } = this;
    const columns = transpose(table);
    return table.every((products) =>
      products.every((ab, j) => {
        ctx.poll();
        return columns.every((column, k) => {
          const right = combine(ring, table[j][k], products);
          return combine(ring, ab, column).every((c, t) => equal(ring, c, right[t]));
        });
      })
    );
  }

  /** The algebra over another ring, along a homomorphism. */
  mapTo<S>(ring: Ring<S>, map: (a: T) => S): StructureAlgebra<S> {
    const [one, traces] = mapMatrix([this.one, this.traces], map);
    return new StructureAlgebra(ring, this.table.map((rows) => mapMatrix(rows, map)), one, traces);
  }

  /** The products of the basis with b on the right. */
  rightMatrix(b: readonly T[]): T[][] {
    return this.table.map((rows) => combine(this.ring, b, rows));
  }

  /** The products of the basis with a on the left. */
  leftMatrix(a: readonly T[]): T[][] {
    return (this.#columns ??= transpose(this.table)).map((rows) => combine(this.ring, a, rows));
  }

  mul(a: readonly T[], b: readonly T[]): T[] {
    const rows = this.table.map((products, i) => this.ring.isZero(a[i]) ? this.one : combine(this.ring, b, products));
    return combine(this.ring, a, rows);
  }

  /** The commutators of the basis: entry [i][j] is e_i e_j - e_j e_i. */
  commutators(): T[][][] {
    const { ring, table } = this;
    return table.map((rows, i) => rows.map((row, j) => row.map((c, k) => ring.sub(c, table[j][i][k]))));
  }

  /** The reduced trace. */
  trace(a: readonly T[]): T {
    return dot(this.ring, a, this.traces);
  }

  /** The Gram matrix of the reduced trace. */
  traceForm(): T[][] {
    return this.table.map((rows) => rows.map((row) => this.trace(row)));
  }

  /** k! times the k-th elementary symmetric function of the eigenvalues of a, for k = 0, ..., count. */
  scaledCoefficients(a: readonly T[], count: number): T[] {
    const { ring } = this;
    const sums = powers<readonly T[]>(this, a, count + 1).map((b) => this.trace(b));
    const out = [ring.one];
    for (let k = 1; k <= count; k++) {
      let total = ring.zero;
      for (let i = 1, weight = 1n; i <= k; weight *= BigInt(i - k), i++) {
        total = ring.add(total, times(ring, weight, ring.mul(out[k - i], sums[i])));
      }
      out.push(total);
    }
    return out;
  }

  /** In degree 3: an element of rank 1 made from a, if a is a zero divisor. It is a or its adjugate. */
  rankOneFrom(a: readonly T[]): T[] | undefined {
    const { ring } = this;
    const [, trace, second, norm] = this.scaledCoefficients(a, 3);
    if (!ring.isZero(norm) || a.every((c) => ring.isZero(c))) return undefined;
    const adjugate = combine(ring, [ring.from(2n), times(ring, -2, trace), second], [this.mul(a, a), a, this.one]);
    return adjugate.every((c) => ring.isZero(c)) ? [...a] : adjugate;
  }
}
