// The step that every maximal-order computation repeats: replace an order by the left order of an ideal.
import type { Context } from "../context.ts";
import { Residues } from "../arith/finite_field.ts";
import { mod } from "../arith/integer.ts";
import { type Field, type Ring, ZZ } from "../arith/ring.ts";
import { combineIntegers, echelonMod, kernelMod } from "../linear/integer_matrix.ts";
import { type Echelon, freeColumns, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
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
    combine: combineIntegers,
    echelon: (m) => echelonMod(m, p),
    kernel: (m) => kernelMod(m, p),
  };
}

/** A subspace modulo pi with a lifted basis, and the coordinates that go with it. */
class LiftedSpace<T, R> {
  readonly rows: T[][];
  readonly pivots: number[];
  readonly #free: number[];
  readonly #tails: T[][];

  constructor(readonly local: Localisation<T, R>, space: Echelon<R>, width: number) {
    this.rows = mapMatrix(space.rows, (a) => local.lift(a));
    this.pivots = space.pivots;
    this.#free = freeColumns(space, width);
    this.#tails = this.rows.map((row) => this.#free.map((j) => row[j]));
  }

  /** The coordinates of v on the rows and the free unit vectors, with a map applied to each of the two kinds. */
  coordinates(v: readonly T[], onPivot: (a: T) => T, onFree: (a: T) => T): T[] {
    const out = [...v];
    const part = this.local.combine(this.pivots.map((j) => v[j]), this.#tails);
    this.#free.forEach((j, t) => out[j] = onFree(this.local.ring.sub(v[j], part[t])));
    for (const j of this.pivots) out[j] = onPivot(v[j]);
    return out;
  }
}

/** A larger order. Its basis has rows[i] / pi in place of the old basis element pivots[i]. */
export interface Enlargement<T> {
  readonly table: Table<T>;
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
  const same = (a: T): T => a;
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
    (i, j) => basis.coordinates(local.combine(basis.rows[j], actions[i]), same, local.down),
  );
  const multipliers = local.kernel(products.map((row) => row.flat())).map((c) => local.combine(c, basis.rows));
  if (multipliers.length === 0) return undefined;

  const gained = new LiftedSpace(local, local.echelon(multipliers), n);
  const toNew = (v: readonly T[]): T[] => gained.coordinates(v, local.up, same);
  const rowAt = table.map((_, j): T[] | undefined => gained.rows[gained.pivots.indexOf(j)]);
  const left = rowAt.map((y, i) => y ? leftBy(y) : table[i]);
  const larger = square(n, (i, j) => {
    const y = rowAt[j];
    const v = y ? local.combine(y, left[i]) : left[i][j];
    if (y && rowAt[i]) return gained.coordinates(v, local.down, (a) => local.down(local.down(a)));
    return y || rowAt[i] ? gained.coordinates(v, same, local.down) : toNew(v);
  });
  return { table: larger, rows: gained.rows, pivots: gained.pivots, toNew };
}
