import { DoubleMatrix, EXACT_LIMIT, toBigInts, toDoubles } from "../arith/doubles.ts";
import { Residues, SmallField } from "../arith/finite_field.ts";
import { abs, centred, extendedGcd, maxAbs, mod } from "../arith/integer.ts";
import { combineIntegers, sum, ZZ } from "../arith/ring.ts";
import { isSmallPrime, SMALL_LIMIT } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { type Echelon, echelon, identity, kernel, mapMatrix, type Matrix, transpose, unitVector } from "./matrix.ts";

/** A vector of integers. */
export type Vector = readonly bigint[];

export { combineIntegers };

/** The product of integer matrices. */
export function multiplyIntegers(a: Matrix<bigint>, b: Matrix<bigint>): bigint[][] {
  if (a.length < 3 || !(Math.abs(Number(a[0][0] * b[0][0])) < EXACT_LIMIT)) {
    return a.map((row) => combineIntegers(row, b));
  }
  const doubles = new DoubleMatrix(b);
  return a.map((row) => {
    const quick = doubles.combine(toDoubles(row));
    return quick ? toBigInts(quick) : combineIntegers(row, b);
  });
}

/**
 * Fraction-free elimination (Bareiss) on a square matrix m with extra columns b. Returns det m and
 * the integer matrix det(m) m^-1 b, which is empty if m is singular.
 */
export function solveIntegers(m: Matrix<bigint>, b: Matrix<bigint>, ctx?: Context): { det: bigint; num: bigint[][] } {
  const n = m.length;
  const rows = m.map((row, i) => [...row, ...b[i] ?? []]);
  const width = rows[0].length;
  let previous = 1n;
  let sign = 1n;
  for (let k = 0; k < n; k++) {
    let best = k;
    while (best < n && rows[best][k] === 0n) best++;
    if (best === n) return { det: 0n, num: [] };
    if (best !== k) [rows[k], rows[best], sign] = [rows[best], rows[k], -sign];
    const pivot = rows[k];
    for (let i = k + 1; i < n; i++) {
      ctx?.poll();
      const row = rows[i];
      for (let j = k + 1; j < width; j++) row[j] = (row[j] * pivot[k] - row[k] * pivot[j]) / previous;
    }
    previous = pivot[k];
  }
  const det = sign * previous;
  const num = rows.map((row) => row.slice(n));
  for (let i = n - 1; i >= 0; i--) {
    ctx?.poll();
    for (let j = 0; j < width - n; j++) {
      let total = det * num[i][j];
      for (let k = i + 1; k < n; k++) total -= rows[i][k] * num[k][j];
      num[i][j] = total / rows[i][i];
    }
  }
  return { det, num };
}

/** The determinant of an integer matrix. */
export function integerDeterminant(m: Matrix<bigint>, ctx?: Context): bigint {
  return solveIntegers(m, [], ctx).det;
}

/** The inverse of a non-singular integer matrix, as num / den with den = |det m|. */
export function integerInverse(m: Matrix<bigint>, ctx?: Context): { num: bigint[][]; den: bigint } {
  const { det, num } = solveIntegers(m, identity(ZZ, m.length), ctx);
  return { num: det < 0n ? mapMatrix(num, (x) => -x) : num, den: abs(det) };
}

/**
 * The Hermite form of the lattice spanned by `generators` and by `modulus` times Z^n: a lower
 * triangular basis with positive diagonal, each entry reduced modulo the diagonal entry above it.
 */
export function hermite(generators: Matrix<bigint>, modulus: bigint, ctx?: Context): bigint[][] {
  const n = generators[0].length;
  const basis = identity({ zero: 0n, one: modulus }, n);
  for (const generator of generators) {
    ctx?.poll();
    const v = generator.map((x) => x % modulus);
    for (let j = n - 1; j >= 0; j--) {
      if (v[j] === 0n) continue;
      const row = basis[j];
      if (v[j] % row[j] === 0n) {
        const q = v[j] / row[j];
        for (let k = 0; k < j; k++) {
          if (row[k] !== 0n) v[k] = (v[k] - q * row[k]) % modulus;
        }
        continue;
      }
      const [g, s, t] = extendedGcd(row[j], v[j]);
      const a = row[j] / g;
      const b = v[j] / g;
      for (let k = 0; k < j; k++) {
        const top = (s * row[k] + t * v[k]) % modulus;
        v[k] = (a * v[k] - b * row[k]) % modulus;
        row[k] = top;
      }
      row[j] = g;
    }
  }
  basis.forEach((row, i) => {
    for (let j = i - 1; j >= 0; j--) {
      const q = (row[j] - centred(row[j], basis[j][j])) / basis[j][j];
      if (q !== 0n) {
        for (let k = 0; k <= j; k++) row[k] -= q * basis[j][k];
      }
    }
  });
  return basis;
}

/** A basis of the integer vectors v with v m = 0 modulo `modulus`. */
export function kernelLattice(m: Matrix<bigint>, modulus: bigint): bigint[][] {
  const n = m.length;
  return hermite(m.map((row, i) => [...unitVector(ZZ, n, i), ...row]), modulus).slice(0, n).map((v) => v.slice(0, n));
}

/** A basis of the integer vectors of length n that reduce modulo p into a subspace. */
export function liftSubspace(space: Echelon<bigint>, p: bigint, n: number): bigint[][] {
  return identity({ zero: 0n, one: p }, n).map((row, j) => space.rows[space.pivots.indexOf(j)] ?? row);
}

/** The field of the last small prime. The next modulus is often the same. */
let recentField: SmallField | undefined;

function smallField(p: bigint): SmallField | undefined {
  const l = Number(p);
  if (recentField?.p === l) return recentField;
  return l < SMALL_LIMIT && isSmallPrime(l) ? recentField = new SmallField(l) : undefined;
}

/** The echelon form modulo p. For composite p it may throw ZeroDivisor. */
export function echelonMod(m: Matrix<bigint>, p: bigint): Echelon<bigint> {
  const small = smallField(p);
  if (!small) return echelon(new Residues(p), mapMatrix(m, (x) => mod(x, p)));
  const { rows, pivots } = echelon(small, m.map((row) => small.fromAll(row)));
  return { rows: rows.map((row) => toBigInts(row)), pivots };
}

/** A basis of the vectors v with v m = 0 modulo p. For composite p it may throw ZeroDivisor. */
export function kernelMod(m: Matrix<bigint>, p: bigint): bigint[][] {
  const small = smallField(p);
  if (!small) return kernel(new Residues(p), mapMatrix(m, (x) => mod(x, p)));
  return kernel(small, m.map((row) => small.fromAll(row))).map((row) => toBigInts(row));
}

/** Euclid's algorithm on the first columns of some rows: the rows that lead in one of them, and the others. */
function clearColumns(start: Matrix<bigint>, width: number): { leading: Vector[]; rest: Matrix<bigint> } {
  const leading: Vector[] = [];
  let rows = start;
  for (let j = 0; j < width; j++) {
    const live = (): Vector[] => rows.filter((row) => row[j] !== 0n);
    while (live().length > 1) {
      const pivot = live().reduce((a, b) => abs(b[j]) < abs(a[j]) ? b : a);
      rows = rows.map((row) => row === pivot ? row : combineIntegers([1n, -(row[j] / pivot[j])], [row, pivot]));
    }
    leading.push(...live());
    rows = rows.filter((row) => row[j] === 0n);
  }
  return { leading, rest: rows };
}

/** A unimodular U for which U m is upper triangular. The columns of m must be independent. */
export function triangulating(m: Matrix<bigint>): bigint[][] {
  const width = m[0].length;
  const { leading, rest } = clearColumns(m.map((row, i) => [...row, ...unitVector(ZZ, m.length, i)]), width);
  return [...leading, ...rest].map((row) => row.slice(width));
}

/** A basis in echelon form of the lattice that some vectors span. */
export function spanOf(vectors: Matrix<bigint>): Vector[] {
  return clearColumns(vectors, vectors[0].length).leading;
}

/** The most by which a matrix can multiply the largest entry of a row vector. */
export function operatorNorm(m: Matrix<bigint>): bigint {
  return maxAbs(transpose(m).map((column) => sum(ZZ, column.map(abs))));
}
