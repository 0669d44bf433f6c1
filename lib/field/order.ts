import { zeros } from "../arith/arrays.ts";
import { absoluteSum, DoubleMatrix, EXACT_LIMIT, toBigInts, toDoubles } from "../arith/doubles.ts";
import { mod } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { dot, power, type Ring, ZZ } from "../arith/ring.ts";
import { modSmall } from "../arith/small.ts";
import { combineIntegers, integerDeterminant, operatorNorm, type Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, type Matrix, unitVector } from "../linear/matrix.ts";

/** Structure constants: table[i][j] lists the coordinates of the product of basis elements i and j. */
export type Table<T> = readonly Matrix<T>[];

/** The table of the ring of a binary form. Its basis element k > 0 is the sum of the top k terms of f / t^(n - k). */
export function binaryFormTable<T>(ring: Ring<T>, f: Polynomial<T>): Table<T> {
  const n = f.length - 1;
  const a = (i: number): T => f[n - i];
  const entry = (i: number, j: number): T[] => {
    if (i === 0) return unitVector(ring, n, j);
    const v = tabulate(n + 1, () => ring.zero);
    for (let k = Math.max(i + j - n, 1); k <= i; k++) v[k] = ring.sub(v[k], a(i + j - k));
    for (let k = j + 1; k <= Math.min(i + j, n); k++) v[k] = ring.add(v[k], a(i + j - k));
    v[0] = ring.sub(v[0], ring.mul(a(n), v.pop()!));
    return v;
  };
  return tabulate(n, (i) => tabulate(n, (j) => entry(Math.min(i, j), Math.max(i, j))));
}

/** A commutative ring that is free of finite rank over Z. Its elements are coordinate vectors. */
export class Order implements Ring<Vector> {
  /** The rank. */
  readonly n: number;
  readonly zero: Vector;
  /** Whether it is Z with the basis 1. All the work over Q goes through here, so that case is written out. */
  readonly #isZ: boolean;
  #doubles?: DoubleMatrix;
  #products?: Vector[];
  #traces?: Vector;

  constructor(readonly table: Table<bigint>, readonly one: Vector) {
    this.n = table.length;
    this.zero = one.map(() => 0n);
    this.#isZ = this.n === 1 && table[0][0][0] === 1n && one[0] === 1n;
  }

  /** The ring of a binary form, Z[t] meet Z[1/t] for a root t of f. Its basis starts with 1 and lead(f) t. */
  static ofPolynomial(f: Polynomial<bigint>): Order {
    return new Order(binaryFormTable(ZZ, f), unitVector(ZZ, f.length - 1, 0));
  }

  /** The order with a given table over this one. Coordinate i n + k belongs to its element i and to element k here. */
  extend(table: Table<Vector>): Order {
    const products = (i: number, k: number): Vector[] =>
      table[i].flatMap((row) => this.table[k].map((scalar) => row.flatMap((c) => this.mul(scalar, c))));
    const one = table.flatMap((_, i) => i === 0 ? this.one : this.zero);
    return new Order(table.flatMap((_, i) => this.table.map((_, k) => products(i, k))), one);
  }

  /** Its row i is the matrix of multiplication by basis element i, row after row. */
  get #inDoubles(): DoubleMatrix {
    return this.#doubles ??= new DoubleMatrix(this.table.map((rows) => rows.flat()));
  }

  /** The product in doubles, unless it would not be exact. */
  #smallProduct(a: readonly number[], b: readonly number[]): number[] | undefined {
    const { n } = this;
    const action = absoluteSum(a) * absoluteSum(b) < EXACT_LIMIT ? this.#inDoubles.combine(a) : undefined;
    if (!action) return undefined;
    const out = zeros(n);
    const largestTerm = EXACT_LIMIT / n;
    for (let j = 0, at = 0; j < n; j++) {
      for (let k = 0; k < n; k++, at++) {
        const term = b[j] * action[at];
        if (Math.abs(term) >= largestTerm) return undefined;
        out[k] += term;
      }
    }
    return out;
  }

  from(c: bigint): Vector {
    return this.#isZ ? [c] : this.one.map((x) => c * x);
  }
  add(a: Vector, b: Vector): Vector {
    return this.#isZ ? [a[0] + b[0]] : a.map((x, i) => x + b[i]);
  }
  sub(a: Vector, b: Vector): Vector {
    return this.#isZ ? [a[0] - b[0]] : a.map((x, i) => x - b[i]);
  }
  neg(a: Vector): Vector {
    return a.map((x) => -x);
  }
  isZero(a: Vector): boolean {
    return a[0] === 0n && a.every((x) => x === 0n);
  }

  mul(a: Vector, b: Vector): bigint[] {
    return this.#isZ ? [a[0] * b[0]] : this.#product(a, b);
  }

  #product(a: Vector, b: Vector): bigint[] {
    const n = this.n;
    const x = toDoubles(a);
    const y = toDoubles(b);
    const product = this.#smallProduct(x, y);
    if (product) return toBigInts(product);
    const [small, other] = absoluteSum(x) < absoluteSum(y) ? [x, b] : [y, a];
    const action = this.#inDoubles.combine(small);
    if (action) return combineIntegers(other, tabulate(n, (j) => toBigInts(action, n, j * n)));
    this.#products ??= this.table.flatMap((rows, i) => rows.slice(0, i + 1));
    const coefficients: bigint[] = [];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) coefficients.push(a === b ? 2n * a[i] * a[j] : a[i] * b[j] + a[j] * b[i]);
      coefficients.push(a[i] * b[i]);
    }
    return combineIntegers(coefficients, this.#products);
  }

  /** The matrix of multiplication by a. */
  matrix(a: Vector): bigint[][] {
    const { n } = this;
    const action = this.#inDoubles.combine(toDoubles(a));
    return action
      ? tabulate(n, (j) => toBigInts(action, n, j * n))
      : this.table.map((rows) => combineIntegers(a, rows));
  }

  /** a^e, with coordinates reduced modulo m. */
  powMod(a: Vector, e: bigint, m: bigint): Vector {
    const reduce = (v: Vector): Vector => v.map((x) => mod(x, m));
    const modulus = Number(m);
    if ((this.n * modulus) ** 2 * this.#inDoubles.largest < EXACT_LIMIT / 2) {
      const mul = (x: number[], y: number[]): number[] => this.#smallProduct(x, y)!.map((c) => modSmall(c, modulus));
      return toBigInts(power({ one: toDoubles(this.one), mul }, toDoubles(reduce(a)), e));
    }
    return power({ one: this.one, mul: (x: Vector, y: Vector) => reduce(this.mul(x, y)) }, reduce(a), e);
  }

  /** The same table reduced modulo m, for computing in the quotient by m. */
  modulo(m: bigint): Order {
    return new Order(this.table.map((rows) => mapMatrix(rows, (x) => x % m)), this.one.map((x) => x % m));
  }

  trace(a: Vector): bigint {
    this.#traces ??= this.table.map((rows) => rows.reduce((total, row, j) => total + row[j], 0n));
    return dot(ZZ, a, this.#traces);
  }

  norm(a: Vector): bigint {
    if (this.#isZ) return a[0];
    return integerDeterminant(this.matrix(a));
  }

  /** A bound for the conjugates of an element: they are eigenvalues of its matrix. */
  houseBound(a: Vector): bigint {
    return operatorNorm(this.matrix(a));
  }

  /** The Gram matrix of (a, b) -> Tr(ab). */
  traceForm(): bigint[][] {
    return this.table.map((rows) => rows.map((row) => this.trace(row)));
  }

  /** The tensor product over Z. Coordinate j n + i belongs to basis element i here and j in `other`. */
  tensor(other: Order): Order {
    const pure = (a: Vector, b: Vector): Vector => b.flatMap((y) => y === 0n ? this.zero : a.map((x) => x * y));
    const table = other.table.flatMap((outer) =>
      this.table.map((inner) => outer.flatMap((b) => inner.map((a) => pure(a, b))))
    );
    return new Order(table, pure(this.one, other.one));
  }
}
