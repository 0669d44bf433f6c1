// Where a cubic meets another cubic form, by projection from (0 : 0 : 1).
import type { Context } from "../context.ts";
import { primitive } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { divide, dot, type Field, powers, type Ring, ZZ } from "../arith/ring.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { applyTo, cross, identity, mapMatrix, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import type { BaseField } from "../field/base_field.ts";
import { type Form, FormRing, monomials, positionOf } from "./form.ts";
import { type BaseCubic, integralHessian } from "./invariants.ts";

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

/** The form v -> f(change v), for a cubic form over any order and an integer matrix. */
export function changeByIntegers(f: Form<Vector>, change: Matrix<bigint>): Form<Vector> {
  return multiplyIntegers(transpose(monomials<Form<bigint>>(new FormRing(ZZ), change, 3)), f);
}

/** The coefficients of the powers of z in f(x, 1, z), each times a factor. */
function inZ<T>(ring: PolynomialRing<T>, f: Form<T>, factors: readonly T[]): Polynomial<T>[] {
  return factors.map((factor, k) =>
    ring.trim(tabulate(4 - k, (i) => ring.base.mul(factor, f[positionOf(3 - k - i, k)])))
  );
}

/**
 * The norm and the adjugate of a cubic form f in R[x][w] / C, where y = 1 and w = c z for the coefficient c
 * of z^3 in C, which must not vanish. The norm vanishes at the x of the common zeros, with their multiplicities.
 */
export function normOnCubic<T>(
  base: Ring<T>,
  C: Form<T>,
  f: Form<T>,
): { norm: Polynomial<T>; adjugate: Polynomial<T>[] } {
  const ring = new PolynomialRing(base);
  // In terms of w, c^2 C is monic, and c^3 f is integral.
  const falling = powers(base, C[9], 4).reverse();
  const tail = inZ(ring, C, falling.slice(1));
  const reduce = (g: readonly Polynomial<T>[]): Polynomial<T>[] =>
    tail.map((t, k) => ring.sub(g[k], ring.mul(t, g[3])));
  const rows = [reduce(inZ(ring, f, falling))];
  while (rows.length < 3) rows.push(reduce([[], ...rows.at(-1)!]));
  const columns = transpose(rows);
  const adjugate = cross(ring, columns[1], columns[2]);
  return { norm: dot(ring, adjugate, columns[0]), adjugate };
}

/** The nine flexes of a smooth cubic, as the roots of one polynomial. */
export class Flexes {
  /** A squarefree polynomial of degree 9. */
  readonly polynomial: Polynomial<Vector> = [];
  #change: Matrix<bigint> = [];
  #cubic: BaseCubic = [];
  #adjugate: Polynomial<Vector>[] = [];

  constructor(base: BaseField, C: BaseCubic, ctx: Context) {
    const { order } = base;
    for (this.#change of coordinateChanges(ctx)) {
      this.#cubic = changeByIntegers(C, this.#change);
      if (order.isZero(this.#cubic[9])) continue;
      const { norm, adjugate } = normOnCubic<Vector>(order, this.#cubic, integralHessian(order, this.#cubic));
      if (norm.length < 10 || !base.isVisiblySquarefree(norm, ctx)) continue;
      this.polynomial = chunks(primitive(norm.flat()), base.degree);
      this.#adjugate = adjugate;
      return;
    }
  }

  /** The flex that belongs to a root of the polynomial, in a field into which `embed` takes the base. */
  at<T>(field: Field<T>, embed: (c: Vector) => T, root: T): T[] {
    const C = this.#cubic;
    const value = (g: Polynomial<Vector>): T => new PolynomialRing(field).evaluate(g.map(embed), root);
    // The adjugate vanishes at the two other points of C over this root.
    const w = field.sub(divide(field, value(this.#adjugate[1]), value(this.#adjugate[2])), value([C[8], C[5]]));
    const c = embed(C[9]);
    return applyTo(field, mapMatrix(this.#change, (a) => field.from(a)), [field.mul(c, root), c, w]);
  }
}
