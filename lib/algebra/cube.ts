import type { Context } from "../context.ts";
import { check, InputError } from "../errors.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { sortedSet, ZeroDivisor } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { EuclideanRing } from "../arith/polynomial.ts";
import { QuotientRing } from "../arith/quotient_ring.ts";
import { equal, type Field, ZZ } from "../arith/ring.ts";
import {
  adjugate3,
  combine,
  det3,
  identity,
  inverse,
  mapMatrix,
  type Matrix,
  multiply,
  transpose,
} from "../linear/matrix.ts";
import { commonDenominator, type Element } from "../field/algebra.ts";
import type { NumberField } from "../field/number_field.ts";
import { addPoints } from "../curve/weierstrass.ts";
import { alongLine, evaluateForm, type Form, FormRing } from "../cubic/form.ts";
import { coveringMap, cubicInvariants } from "../cubic/invariants.ts";
import { CliffordAlgebra } from "./clifford.ts";
import { AlgebraOverField } from "./field_order.ts";
import { trivialise } from "./trivialise.ts";

/** A 3 x 3 x 3 cube, as three matrices M1, M2, M3. Direction 0 picks the matrix, 1 the column and 2 the row. */
export class Cube<T> {
  constructor(readonly field: Field<T>, readonly matrices: readonly Matrix<T>[]) {}

  /** The matrix of linear forms in the coordinates of direction `from`, whose columns belong to direction `to`. */
  #slice(from: number, to: number): Form<T>[][] {
    return tabulate(3, (row) =>
      tabulate(3, (column) =>
        tabulate(3, (variable) => {
          const [i, k, j] = [0, 1, 2].map((direction) =>
            direction === from ? variable : direction === to ? column : row
          );
          return this.matrices[i][j][k];
        })));
  }

  /** The cubic of a direction. For direction 0 it is det(x M1 + y M2 + z M3). */
  cubic(direction: number): Form<T> {
    const det = det3(new FormRing(this.field), this.#slice(direction, (direction + 1) % 3));
    return det.length > 0 ? det : tabulate(10, () => this.field.zero);
  }

  /**
   * The isomorphism from the cubic of one direction to that of another, as three triples of quadrics:
   * the 2 x 2 minors. At each point of the curve, the triples that do not vanish give the image.
   */
  maps(from: number, to: number): Form<T>[][] {
    const zero = tabulate(6, () => this.field.zero);
    return mapMatrix(
      transpose(adjugate3(new FormRing(this.field), this.#slice(from, to))),
      (q) => q.length > 0 ? q : zero,
    );
  }

  /** The image of a point under that isomorphism. */
  image(from: number, to: number, point: readonly T[]): T[] {
    const { field } = this;
    if (!field.isZero(evaluateForm(field, this.cubic(from), point))) {
      throw new InputError("the point is not on the cubic");
    }
    const images = mapMatrix(this.maps(from, to), (q) => evaluateForm(field, q, point));
    const found = images.find((v) => v.some((c) => !field.isZero(c)));
    if (!found) throw new InputError("the cubic of this cube is singular at the point");
    return found;
  }

  /**
   * sum(H' - H) on the short model of the Jacobian, where H and H' are the hyperplane sections in directions 0 and 1.
   * It is the difference of the two covering maps, which is constant, and is evaluated at a point of degree 3.
   */
  difference(ctx: Context): [T, T] {
    const { field } = this;
    const F = this.cubic(0);
    const { c4, discriminant } = cubicInvariants(field, F);
    const ring = new EuclideanRing(field);
    if (field.isZero(discriminant)) throw new InputError("the cubics of this cube are singular");
    for (let radius = 1;; radius++) {
      ctx.poll();
      const [start, direction] = tabulate(2, () => ctx.smallVector(3, radius).map((c) => field.from(c)));
      const g = alongLine(field, F, start, direction);
      if (field.isZero(g[3]) || !ring.isSquarefree(g)) continue;
      const K = new QuotientRing(ring, ring.monic(g));
      const cube = new Cube(K, this.matrices.map((m) => mapMatrix(m, (c) => ring.trim([c]))));
      try {
        const point = start.map((c, i) => ring.trim([c, direction[i]]));
        const here = coveringMap(K, cube.cubic(0), point);
        const there = coveringMap(K, cube.cubic(1), cube.image(0, 1, point));
        if (!here || !there) continue;
        const P = addPoints(K, ring.scale(ring.trim([c4]), field.inv(field.from(-48n))), there, [
          here[0],
          K.neg(here[1]),
        ]);
        check(P && P.every((c) => c.length <= 1), "the two covering maps of a cube differ by a constant");
        return [P[0][0] ?? field.zero, P[1][0] ?? field.zero];
      } catch (error) {
        // The line met the cubic in a reducible divisor, and a zero divisor came up.
        if (!(error instanceof InputError || error instanceof ZeroDivisor) || radius > 50) throw error;
      }
    }
  }
}

/** A_{F,P} over a number field, with the primes at which the order spanned by words can fail to be maximal. */
export function specialisedAlgebra(
  clifford: CliffordAlgebra<Element>,
  field: NumberField,
  P: readonly Element[],
  ctx: Context,
): { over: AlgebraOverField; x: readonly Element[]; y: readonly Element[]; words: readonly string[] } {
  const { algebra, spanning, x, y, words } = clifford.specialise(P, ctx);
  const F = clifford.cubic;
  const primesOf = (a: Element): bigint[] => {
    const c = field.toRational(a) ?? field.norm(a);
    return primeDivisors(c.num * c.den, ctx);
  };
  const denominators = primeDivisors(commonDenominator([...F, ...P]).den, ctx);
  const primes = sortedSet([...denominators, ...[F[9], cubicInvariants(field, F).discriminant].flatMap(primesOf)]);
  return { over: new AlgebraOverField(field, algebra, { spanning, primes }), x, y, words };
}

/**
 * Problems 3.1 and 3.2: a cube with det(x M1 + y M2 + z M3) = F exactly, whose embedding in direction 1 has the
 * hyperplane section H + P. The point P lies on the Jacobian [A1, A2, A3, A4, A6] of F.
 */
export function determinantalCube(
  field: NumberField,
  F: Form<Element>,
  P: readonly Element[],
  ctx: Context,
): Cube<Element> {
  ctx.stage("the Clifford algebra");
  const clifford = new CliffordAlgebra(field, F);
  const { over, x, y } = specialisedAlgebra(clifford, field, P, ctx);
  const images = trivialise(over, ctx).map((m) => m.flat());
  const minusOne = identity(field, 3).flat().map((c) => field.neg(c));
  const moved = [combine(field, x, images), combine(field, y, images), minusOne];
  // det(a x + b y - c) is F / -F(0, 0, 1), so one row takes that factor. Then undo the change of coordinates.
  const back = transpose(mapMatrix(adjugate3(ZZ, clifford.change), (c) => field.from(c)));
  const scale = field.neg(clifford.cubic[9]);
  const matrices = back.map((row) => combine(field, row, moved).map((c, at) => at < 3 ? field.mul(c, scale) : c));
  const cube = new Cube(field, matrices.map((flat) => chunks(flat, 3)));
  check(cube.cubic(0).every((c, i) => equal(field, c, F[i])), "the determinant of the cube is the cubic");
  return cube;
}

/** The way back: the matrices of some words in x and y, under the trivialisation of A_{F,P} that a cube gives. */
export function wordImages(
  { field, change }: CliffordAlgebra<Element>,
  cube: readonly Matrix<Element>[],
  words: readonly string[],
): Matrix<Element>[] {
  const entries = cube.map((m) => m.flat());
  const moved = transpose(change).map((column) => chunks(combine(field, column.map((c) => field.from(c)), entries), 3));
  const factor = mapMatrix(inverse(field, moved[2])!, (c) => field.neg(c));
  const letters: Record<string, Matrix<Element>> = {
    x: multiply(field, factor, moved[0]),
    y: multiply(field, factor, moved[1]),
  };
  const one: Matrix<Element> = identity(field, 3);
  return words.map((word) => [...word].reduce((m, letter) => multiply(field, m, letters[letter]), one));
}
