// Where a cubic meets another cubic form, by projection from (0 : 0 : 1).
import type { Context } from "../context.ts";
import { isVisiblySquarefree, ZX } from "../arith/factor_rational.ts";
import { primitive } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { divide, dot, type Field, type Ring, times, ZZ } from "../arith/ring.ts";
import { applyTo, cross, identity, mapMatrix, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { type Form, FormRing, positionOf } from "./form.ts";
import { type Cubic, integerHessian } from "./invariants.ts";

/** Without end: the permutations of the coordinates, then ever larger random unimodular matrices. */
export function* coordinateChanges(ctx: Context): Generator<Matrix<bigint>> {
  const unit = identity(ZZ, 3);
  for (let shift = 0; shift < 3; shift++) yield unit.map((_, i) => unit[(i + shift) % 3]);
  for (let round = 0;; round++) {
    ctx.poll();
    const [a, b, c, d, e, f] = ctx.smallVector(6, 1 + (round >> 3));
    yield multiply(ZZ, [[1n, a, b], [0n, 1n, c], [0n, 0n, 1n]], [[1n, 0n, 0n], [d, 1n, 0n], [e, f, 1n]]);
  }
}

/** The coefficients of c^3 f(x, 1, w / c) as a polynomial in w over R[x]. */
function inW<T>(ring: PolynomialRing<T>, f: Form<T>, c: bigint): Polynomial<T>[] {
  return tabulate(
    4,
    (k) => ring.trim(tabulate(4 - k, (i) => times(ring.base, c ** BigInt(3 - k), f[positionOf(3 - k - i, k)]))),
  );
}

/**
 * The norm and the adjugate of a cubic form f in R[x][w] / C, where y = 1 and w = c z for the coefficient c
 * of z^3 in C, which must not vanish. The norm vanishes at the x of the common zeros, with their multiplicities.
 */
export function normOnCubic<T>(
  base: Ring<T>,
  C: Cubic,
  f: Form<T>,
): { norm: Polynomial<T>; adjugate: Polynomial<T>[] } {
  const ring = new PolynomialRing(base);
  const c = C[9];
  const tail = inW(ZX, C, c).slice(0, 3).map((g) => ring.fromIntegers(g.map((a) => a / c)));
  const reduce = (g: readonly Polynomial<T>[]): Polynomial<T>[] =>
    tail.map((t, k) => ring.sub(g[k], ring.mul(t, g[3])));
  const rows = [reduce(inW(ring, f, c))];
  while (rows.length < 3) rows.push(reduce([[], ...rows.at(-1)!]));
  const columns = transpose(rows);
  const adjugate = cross(ring, columns[1], columns[2]);
  return { norm: dot(ring, adjugate, columns[0]), adjugate };
}

/** The nine flexes of a smooth cubic, as the roots of one polynomial. */
export class Flexes {
  /** A squarefree polynomial of degree 9. */
  readonly polynomial: Polynomial<bigint> = [];
  #change: Matrix<bigint> = [];
  #cubic: Cubic = [];
  #adjugate: Polynomial<bigint>[] = [];

  constructor(C: Cubic, ctx: Context) {
    for (this.#change of coordinateChanges(ctx)) {
      this.#cubic = new FormRing(ZZ).substitute(C, this.#change);
      if (this.#cubic[9] === 0n) continue;
      const { norm, adjugate } = normOnCubic(ZZ, this.#cubic, integerHessian(this.#cubic));
      if (norm.length < 10 || !isVisiblySquarefree(norm)) continue;
      this.polynomial = primitive(norm);
      this.#adjugate = adjugate;
      return;
    }
  }

  /** The flex that belongs to a root of the polynomial. */
  at<T>(field: Field<T>, root: T): T[] {
    const ring = new PolynomialRing(field);
    const C = this.#cubic;
    const value = (g: Polynomial<bigint>): T => ring.evaluate(ring.fromIntegers(g), root);
    // The adjugate vanishes at the two other points of C over this root.
    const w = field.sub(divide(field, value(this.#adjugate[1]), value(this.#adjugate[2])), value([C[8], C[5]]));
    return applyTo(field, mapMatrix(this.#change, (a) => field.from(a)), [
      times(field, C[9], root),
      field.from(C[9]),
      w,
    ]);
  }
}
