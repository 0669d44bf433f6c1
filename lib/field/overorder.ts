// An order that contains a given one, known by its basis alone. Its table is computed only when it is needed.
import { toBigInt } from "../arith/doubles.ts";
import { content, extendedGcd, gcd } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { combineIntegers, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { integerInverse, multiplyIntegers } from "../linear/integer_matrix.ts";
import { identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { Enlargement } from "./enlarge.ts";
import { Order, type Table } from "./order.ts";

/** The basis num / den of a lattice, in coordinates on the basis of an order. */
export interface Lattice {
  readonly num: Matrix<bigint>;
  readonly den: bigint;
}

/** The order itself. */
function wholeLattice(n: number): Lattice {
  return { num: identity(ZZ, n), den: 1n };
}

/** A lattice with no common factor left in its numerators and its denominator. */
function inLowestTerms({ num, den }: Lattice): Lattice {
  const common = content(num.map((row, i) => row[i]), den) === 1n ? 1n : content(num.flat(), den);
  return common === 1n ? { num, den } : { num: mapMatrix(num, (c) => c / common), den: den / common };
}

/** A lattice that is given on the basis of another, in the coordinates of that one. */
function composeLattices(inner: Lattice, outer: Lattice): Lattice {
  return inLowestTerms({ num: multiplyIntegers(inner.num, outer.num), den: inner.den * outer.den });
}

/** The order that some enlargements at p lead to. Its basis is upper triangular, with unit fractions on the diagonal. */
function latticeAfter(n: number, p: bigint, steps: readonly Enlargement<bigint | number>[]): Lattice {
  let { num, den } = wholeLattice(n);
  for (const { rows, pivots } of steps) {
    const gained = rows.map((row) => combineIntegers(row.map((c) => typeof c === "bigint" ? c : toBigInt(c)), num));
    num = num.map((row, j) => gained[pivots.indexOf(j)] ?? row.map((c) => c * p));
    den *= p;
  }
  return inLowestTerms({ num, den });
}

/** The sum of two such orders whose denominators are coprime. It has the same form. */
function addLattices(a: Lattice, b: Lattice): Lattice {
  if (a.den === 1n || b.den === 1n) return a.den === 1n ? b : a;
  const num = a.num.map((row, j) => {
    // u / s + v / t = 1 / (s t) on the diagonal, so the index is the product of the two.
    const [, u, v] = extendedGcd(b.den / b.num[j][j], a.den / row[j]);
    return combineIntegers([u * b.den, v * a.den], [row, b.num[j]]);
  });
  // Each row is reduced by the later ones, to keep the entries small.
  for (let i = num.length - 2; i >= 0; i--) {
    for (let j = i + 1; j < num.length; j++) {
      const multiple = num[i][j] / num[j][j];
      if (multiple === 0n) continue;
      for (let k = j; k < num.length; k++) num[i][k] -= multiple * num[j][k];
    }
  }
  return { num, den: a.den * b.den };
}

/** The table of an order on a basis, and the matrix that takes the old coordinates to the new. */
function tableOn(
  table: Table<bigint>,
  { num, den }: Lattice,
  commutative: boolean,
  ctx: Context,
): { table: Table<bigint>; toNew: Matrix<bigint> } {
  const inverse = integerInverse(num, ctx);
  const toNew = mapMatrix(inverse.num, (c) => c * den / inverse.den);
  const n = table.length;
  const onRight = multiplyIntegers(num, table.map((rows) => rows.flat()));
  const square = den * den;
  const products = onRight.map((flat, i) => {
    ctx.poll();
    const factors = commutative ? num.slice(0, i + 1) : num;
    const inOld = multiplyIntegers(factors, chunks(flat, n));
    return mapMatrix(multiplyIntegers(inOld, toNew), (c) => c / square);
  });
  return { table: tabulate(n, (i) => tabulate(n, (j) => products[i][j] ?? products[j][i])), toNew };
}

/** An order that grows at one prime after another. */
export class Overorder {
  /** The table of an order between the first one and this, and that order's basis. */
  #anchor: Table<bigint>;
  #anchorBasis: Lattice;
  /** The basis of this order on that of the anchor. */
  #pending: Lattice;

  constructor(readonly first: Table<bigint>, readonly commutative: boolean) {
    this.#anchor = first;
    this.#anchorBasis = wholeLattice(first.length);
    this.#pending = this.#anchorBasis;
  }

  /** The basis, on that of the first order. */
  get basis(): Lattice {
    return this.#anchor === this.first ? this.#pending : composeLattices(this.#pending, this.#anchorBasis);
  }

  /** The table of an order that is the same as this one at the primes of m. */
  tableAt(m: bigint, ctx: Context): Table<bigint> {
    if (gcd(m, this.#pending.den) !== 1n) {
      this.#anchorBasis = this.basis;
      this.#anchor = tableOn(this.#anchor, this.#pending, this.commutative, ctx).table;
      this.#pending = wholeLattice(this.first.length);
    }
    return this.#anchor;
  }

  /** Takes in some enlargements of `tableAt(m)`, and returns the exponent of m in the index that they gain. */
  enlarge(m: bigint, steps: readonly Enlargement<bigint | number>[]): number {
    if (steps.length > 0) this.#pending = addLattices(this.#pending, latticeAfter(this.first.length, m, steps));
    return steps.reduce((total, { pivots }) => total + pivots.length, 0);
  }
}

/** A commutative order that contains another, with the matrix that takes the old coordinates to the new. */
export function orderOn(first: Order, basis: Lattice, ctx: Context): { order: Order; toNew: Matrix<bigint> } {
  const { table, toNew } = tableOn(first.table, basis, true, ctx);
  return { order: new Order(table, combineIntegers(first.one, toNew)), toNew };
}
