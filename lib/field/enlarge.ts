// The step that every maximal-order computation repeats: replace an order by the left order of an ideal.
import { Residues } from "../arith/finite_field.ts";
import { mod } from "../arith/integer.ts";
import { concatenate } from "../arith/list.ts";
import { type Field, type Ring, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { combineIntegers, echelonMod, kernelMod } from "../linear/integer_matrix.ts";
import { type Echelon, identity, type Matrix, transpose } from "../linear/matrix.ts";
import type { Table } from "./order.ts";

/** A ring T with a chosen prime element pi, and its residue field R. */
export interface Localisation<T, R> {
  readonly ring: Ring<T>;
  readonly residues: Field<R>;
  reduce(a: T): R;
  /** Lifts 0 to 0 and 1 to 1. */
  lift(a: R): T;
  /** Multiplication by pi. */
  up(a: T): T;
  /** Exact division by pi. */
  down(a: T): T;
  /** Exact division of a row by pi^k, for k >= 0. */
  divide(row: readonly T[], k: number): T[];
  /** A linear combination of rows over the ring. */
  combine(v: readonly T[], rows: Matrix<T>): T[];
  /** The echelon form of the reduction of a matrix. */
  echelon(m: Matrix<T>): Echelon<R>;
  /** The left kernel of the reduction of a matrix, lifted. */
  kernel(m: Matrix<T>): T[][];
}

/** The integers at p. A composite p works as a prime until a ZeroDivisor reveals a factor. */
export function integersAt(p: bigint): Localisation<bigint, bigint> & { residues: Residues } {
  return {
    ring: ZZ,
    residues: new Residues(p),
    reduce: (a) => mod(a, p),
    lift: (a) => a > p >> 1n ? a - p : a,
    up: (a) => a * p,
    down: (a) => a / p,
    divide: (row, k) => k === 0 ? [...row] : row.map((a) => a / (k === 1 ? p : p * p ** BigInt(k - 1))),
    combine: combineIntegers,
    echelon: (m) => echelonMod(m, p),
    kernel: (m) => kernelMod(m, p),
  };
}

/** A subspace modulo pi with a lifted basis. */
class LiftedSpace<T, R> {
  readonly rows: T[][];
  readonly pivots: number[];
  /** Takes a vector to its coordinates on the rows over pi, and on the unit vectors of the free columns. */
  readonly #change: T[][];

  constructor(readonly local: Localisation<T, R>, space: Echelon<R>, width: number) {
    const { ring } = local;
    this.rows = space.rows.map((row) => local.divide(row.map((a) => local.lift(a)), 0));
    this.pivots = space.pivots;
    this.#change = identity(ring, width).map((unit, j) => {
      const row = this.rows[this.pivots.indexOf(j)];
      return local.divide(row ? row.map((c, k) => k === j ? local.up(c) : ring.neg(c)) : unit, 0);
    });
  }

  /** Those coordinates of v / pi^k. */
  coordinates(v: readonly T[], k: number): T[] {
    const change = this.local.combine(v, this.#change);
    return k === 0 ? change : this.local.divide(change, k);
  }
}

/** A larger order. Its basis has rows[i] / pi in place of the old basis element pivots[i]. */
export interface Enlargement<T> {
  /** Computes its table, which the last step of a search does not need. */
  table(): Table<T>;
  readonly rows: Matrix<T>;
  readonly pivots: readonly number[];
  /** Takes old coordinates to new ones. */
  toNew(v: readonly T[]): T[];
}

/** The left order of the two-sided ideal that lies over `ideal` in O / pi O, unless that is O itself. */
export function leftOrder<T, R>(
  table: Table<T>,
  local: Localisation<T, R>,
  ideal: Echelon<R>,
  commutative: boolean,
  ctx: Context,
): Enlargement<T> | undefined {
  if (ideal.rows.length === 0) return undefined;
  const n = table.length;
  const columns = commutative ? table : transpose(table);

  const leftBy = (y: readonly T[]): T[][] => {
    ctx.poll();
    return columns.map((column) => local.combine(y, column));
  };
  const square = (size: number, entry: (i: number, j: number) => T[]): T[][][] => {
    const out: T[][][] = [];
    for (let i = 0; i < size; i++) {
      ctx.poll();
      out.push([]);
      for (let j = 0; j < size; j++) out[i].push(commutative && j < i ? out[j][i] : entry(i, j));
    }
    return out;
  };

  // y / pi lies in the left order of I just when y is in I and y I lies in pi I.
  const basis = new LiftedSpace(local, ideal, n);
  const actions = basis.rows.map(leftBy);
  const products = square(
    basis.rows.length,
    (i, j) => basis.coordinates(local.combine(basis.rows[j], actions[i]), 1),
  );
  const multipliers = local.kernel(products.map(concatenate)).map((c) => local.combine(c, basis.rows));
  if (multipliers.length === 0) return undefined;

  const gained = new LiftedSpace(local, local.echelon(multipliers), n);
  const toNew = (v: readonly T[]): T[] => gained.coordinates(v, 0);
  const rowAt = table.map((_, j): T[] | undefined => gained.rows[gained.pivots.indexOf(j)]);
  const largerTable = (): Table<T> => {
    const left = rowAt.map((y, i) => y ? leftBy(y) : table[i]);
    return square(n, (i, j) => {
      const y = rowAt[j];
      const v = y ? local.combine(y, left[i]) : left[i][j];
      return gained.coordinates(v, (y ? 1 : 0) + (rowAt[i] ? 1 : 0));
    });
  };
  return { table: largerTable, rows: gained.rows, pivots: gained.pivots, toNew };
}

/**
 * A quick proof that an order is the left order of its radical. The radical lies in the kernel of the trace form modulo
 * pi, whose dimension is at most the valuation `level` of the discriminant. If it is as large as that, it is pi times
 * the dual of the order, and the left order of that dual is the order itself.
 */
export function isTamelyHereditary<R>(radical: Echelon<R>, level: number): boolean {
  return radical.rows.length === level;
}
