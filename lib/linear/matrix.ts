// Matrices are lists of rows, and act on row vectors from the right unless a name says otherwise.
import { SmallField } from "../arith/finite_field.ts";
import { cartesian, tabulate } from "../arith/list.ts";
import { dot, type Field, type Ring } from "../arith/ring.ts";
import { smallEchelon } from "./small_echelon.ts";

/** A list of rows. */
export type Matrix<T> = readonly (readonly T[])[];

/** The i-th standard basis vector. */
export function unitVector<T>(ring: Pick<Ring<T>, "zero" | "one">, n: number, i: number): T[] {
  const { zero, one } = ring;
  const out: T[] = [];
  for (let j = 0; j < n; j++) out.push(i === j ? one : zero);
  return out;
}

/** The identity matrix. */
export function identity<T>(ring: Pick<Ring<T>, "zero" | "one">, n: number): T[][] {
  return tabulate(n, (i) => unitVector(ring, n, i));
}

/** The transpose. */
export function transpose<T>(m: Matrix<T>): T[][] {
  const out: T[][] = [];
  for (let j = 0, width = m[0]?.length ?? 0; j < width; j++) {
    const column: T[] = [];
    for (let i = 0; i < m.length; i++) column.push(m[i][j]);
    out.push(column);
  }
  return out;
}

/** Applies f to every entry. */
export function mapMatrix<S, T>(m: Matrix<S>, f: (entry: S) => T): T[][] {
  return m.map((row) => row.map((entry) => f(entry)));
}

/** The combination of the rows of m with the coefficients v. */
export function combine<T>(ring: Ring<T>, v: readonly T[], m: Matrix<T>): T[] {
  if (ring.combine) return ring.combine(v, m);
  const out = m[0].map(() => ring.zero);
  for (let i = 0; i < v.length; i++) {
    if (ring.isZero(v[i])) continue;
    const row = m[i];
    for (let j = 0; j < out.length; j++) {
      if (!ring.isZero(row[j])) out[j] = ring.add(out[j], ring.mul(v[i], row[j]));
    }
  }
  return out;
}

/** The product of m with a column vector. */
export function applyTo<T>(ring: Ring<T>, m: Matrix<T>, v: readonly T[]): T[] {
  return m.map((row) => dot(ring, row, v));
}

/** The matrix product. */
export function multiply<T>(ring: Ring<T>, a: Matrix<T>, b: Matrix<T>): T[][] {
  return a.map((row) => combine(ring, row, b));
}

/** The cross product of two 3-vectors. */
export function cross<T>(ring: Ring<T>, a: readonly T[], b: readonly T[]): T[] {
  return [[1, 2], [2, 0], [0, 1]].map(([i, j]) => ring.sub(ring.mul(a[i], b[j]), ring.mul(a[j], b[i])));
}

/** The determinant of a 3 x 3 matrix over any ring. */
export function det3<T>(ring: Ring<T>, m: Matrix<T>): T {
  return dot(ring, m[0], cross(ring, m[1], m[2]));
}

/** The adjugate of a 3 x 3 matrix. */
export function adjugate3<T>(ring: Ring<T>, m: Matrix<T>): T[][] {
  return transpose([cross(ring, m[1], m[2]), cross(ring, m[2], m[0]), cross(ring, m[0], m[1])]);
}

/** A subspace in reduced row echelon form. */
export interface Echelon<T> {
  /** The basis. */
  readonly rows: T[][];
  /** The column of the leading 1 of each row. */
  readonly pivots: number[];
}

/** The reduced row echelon form of m, without zero rows. */
export function echelon<T>(field: Field<T>, m: Matrix<T>): Echelon<T> {
  if (field instanceof SmallField) return smallEchelon(m as Matrix<number>, field.p) as Echelon<T>;
  const rows = m.map((row) => [...row]);
  const pivots: number[] = [];
  const width = rows[0]?.length ?? 0;
  for (let column = 0; column < width && pivots.length < rows.length; column++) {
    const top = pivots.length;
    let best = -1;
    let quality = -Infinity;
    for (let i = top; i < rows.length && quality < Infinity; i++) {
      const q = field.isZero(rows[i][column]) ? -Infinity : field.pivotQuality?.(rows[i][column]) ?? Infinity;
      if (q > quality) {
        best = i;
        quality = q;
      }
    }
    if (best < 0) continue;
    const pivot = rows[best];
    const inverse = field.inv(pivot[column]);
    const support: number[] = [];
    rows[best] = rows[top];
    rows[top] = pivot;
    // Over Z/p^k a skipped column need not be zero, so the whole row takes part.
    for (let j = 0; j < width; j++) {
      if (field.isZero(pivot[j])) continue;
      pivot[j] = field.mul(pivot[j], inverse);
      support.push(j);
    }
    for (const row of rows) {
      const c = row[column];
      if (row !== pivot && !field.isZero(c)) {
        for (const j of support) row[j] = field.sub(row[j], field.mul(c, pivot[j]));
      }
    }
    pivots.push(column);
  }
  return { rows: rows.slice(0, pivots.length), pivots };
}

/** The rank. */
export function rank<T>(field: Field<T>, m: Matrix<T>): number {
  return echelon(field, m).pivots.length;
}

/** The representative of v modulo a subspace that vanishes at its pivots. */
export function reduceBy<T>(field: Ring<T>, space: Echelon<T>, v: readonly T[]): T[] {
  if (space.rows.length === 0) return [...v];
  const part = combine(field, space.pivots.map((j) => v[j]), space.rows);
  return v.map((entry, j) => field.sub(entry, part[j]));
}

/** The columns, out of `width`, that hold no pivot. */
export function freeColumns<T>(space: Echelon<T>, width: number): number[] {
  return tabulate(width, (j) => j).filter((j) => !space.pivots.includes(j));
}

/** A basis of the vectors v with v m = 0. */
export function kernel<T>(field: Field<T>, m: Matrix<T>): T[][] {
  const space = echelon(field, transpose(m));
  return freeColumns(space, m.length).map((free) => {
    const v = unitVector(field, m.length, free);
    space.pivots.forEach((j, i) => v[j] = field.neg(space.rows[i][free]));
    return v;
  });
}

/** A vector v with v m = target that uses the earliest rows possible, if there is one. */
export function solve<T>(field: Field<T>, m: Matrix<T>, target: readonly T[]): T[] | undefined {
  const { rows, pivots } = echelon(field, transpose([...m, target]));
  if (pivots.includes(m.length)) return undefined;
  const v = m.map(() => field.zero);
  pivots.forEach((j, i) => v[j] = rows[i][m.length]);
  return v;
}

/** The inverse of a square matrix, if it has one. */
export function inverse<T>(field: Field<T>, m: Matrix<T>): T[][] | undefined {
  const n = m.length;
  const { rows, pivots } = echelon(field, m.map((row, i) => [...row, ...unitVector(field, n, i)]));
  return pivots[n - 1] === n - 1 ? rows.map((row) => row.slice(n)) : undefined;
}

/** The determinant of a square matrix over a field. */
export function determinant<T>(field: Field<T>, m: Matrix<T>): T {
  if (m.length === 0) return field.one;
  const i = m.findIndex((row) => !field.isZero(row[0]));
  if (i < 0) return field.zero;
  const scale = field.inv(m[i][0]);
  const pivot = m[i].map((entry) => field.mul(entry, scale));
  const minor = m.filter((_, k) => k !== i)
    .map((row) => row.map((entry, j) => field.sub(entry, field.mul(row[0], pivot[j]))).slice(1));
  return field.mul(i % 2 === 0 ? m[i][0] : field.neg(m[i][0]), determinant(field, minor));
}

/** One non-zero vector on each line in the span of independent rows over F_p, with the earliest rows first. */
export function* projectivePoints(field: SmallField, rows: Matrix<number>): Generator<number[]> {
  const residues = tabulate(field.p, (c) => c);
  for (let last = 0; last < rows.length; last++) {
    for (const before of cartesian(tabulate(last, () => residues))) yield combine(field, [...before, 1], rows);
  }
}

/** The value v m v of the quadratic form of a matrix. */
export function quadraticValue<T>(ring: Ring<T>, m: Matrix<T>, v: readonly T[]): T {
  return dot(ring, v, applyTo(ring, m, v));
}
