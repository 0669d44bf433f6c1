import { InputError } from "../errors.ts";
import type { Context, Options } from "../context.ts";
import { mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { Element } from "../field/algebra.ts";
import { longCoordinates } from "../curve/weierstrass.ts";
import { jacobian } from "../cubic/jacobian.ts";
import { Cube as MatrixCube, determinantalCube } from "../algebra/cube.ts";
import { listText } from "../format/notation.ts";
import { Printable, Runtime } from "./base.ts";
import { cubicWithPoint } from "./clifford.ts";
import { PlaneCubic, planePoint } from "./cubic.ts";
import type { Point } from "./curve.ts";
import { type FieldElement, NumberField, type Numeric } from "./field.ts";
import { torsionCube } from "./torsion_cube.ts";

/** The position of a direction 1, 2 or 3. */
function directionIndex(direction: number): number {
  if (![1, 2, 3].includes(direction)) throw new InputError("a direction of a cube is 1, 2 or 3");
  return direction - 1;
}

function differentDirections(from: number, to: number): [number, number] {
  if (from === to) throw new InputError("the two directions must differ");
  return [directionIndex(from), directionIndex(to)];
}

/** The matrices of a cube, from a search for a zero divisor in A_{F,P}. */
function searchedCube(
  user: NumberField,
  F: readonly Element[],
  P: readonly Element[],
  ctx: Context,
): Matrix<Element>[] {
  const { field, from, to } = user.maximal();
  return determinantalCube(field, F.map(to), P.map(to), ctx).matrices.map((m) => mapMatrix(m, from));
}

/**
 * A 3 x 3 x 3 cube, as three matrices M1, M2, M3. Direction 1 picks the matrix, 2 the column and 3 the row.
 *
 * ```ts
 * const C = new PlaneCubic([1, 0, 0, 0, 0, 0, 2, 0, 0, -3]);
 * console.log(Cube.determinantal(C, C.coveringMap([1, 1, 1])).cubic(1)); // x^3 + 2y^3 - 3z^3
 * ```
 */
export class Cube extends Printable {
  /** The field of its entries. */
  readonly field: NumberField;
  /** The three matrices. */
  readonly matrices: readonly (readonly (readonly FieldElement[])[])[];
  readonly #inner: MatrixCube<Element>;
  readonly #runtime: Runtime;

  /** The cube with three given matrices. */
  constructor(matrices: readonly (readonly (readonly Numeric[])[])[], options: Options = {}) {
    super();
    if ([matrices, ...matrices, ...matrices.flat()].some((list) => list.length !== 3)) {
      throw new InputError("a cube is a list of three 3 x 3 matrices");
    }
    this.field = NumberField.common(matrices.flat(2));
    this.matrices = matrices.map((m) => mapMatrix(m, (c) => this.field.element(c)));
    this.#inner = new MatrixCube(this.field.algebra, this.matrices.map((m) => mapMatrix(m, (c) => c.value)));
    this.#runtime = Runtime.of(options);
  }

  /**
   * Problems 3.1 and 3.2: the cube with det(x M1 + y M2 + z M3) = C exactly, whose second cubic is C embedded by the
   * hyperplane section H + P.
   */
  static determinantal(cubic: PlaneCubic, point: Point | readonly Numeric[]): Cube {
    const { user, F, P } = cubicWithPoint(cubic, point);
    const matrices = torsionCube(cubic, user, P) ?? searchedCube(user, F, P, cubic.runtime.context());
    return new Cube(matrices.map((m) => mapMatrix(m, (c) => user.wrap(c))), cubic.runtime);
  }

  #wrap(values: readonly Element[]): FieldElement[] {
    return values.map((c) => this.field.wrap(c));
  }

  /** The cubic of a direction. */
  cubic(direction: number): PlaneCubic {
    return new PlaneCubic(this.#wrap(this.#inner.cubic(directionIndex(direction))), this.#runtime);
  }

  /** The isomorphism between two of its cubics, as three triples of quadrics. Those not zero at a point give its image. */
  maps(from: number, to: number): FieldElement[][][] {
    return mapMatrix(this.#inner.maps(...differentDirections(from, to)), (quadric) => this.#wrap(quadric));
  }

  /** The image of a point under that isomorphism. */
  image(from: number, to: number, point: readonly Numeric[]): FieldElement[] {
    const coordinates = planePoint(point, this.field).map((c) => c.value);
    return this.#wrap(this.#inner.image(...differentDirections(from, to), coordinates));
  }

  /** sum(H' - H) as [x, y] on the Jacobian of the first cubic, where H and H' are the sections of the first two. */
  point(): FieldElement[] {
    const K = this.field.algebra;
    const difference = this.#inner.difference(this.#runtime.context());
    return this.#wrap(longCoordinates(K, jacobian(K, this.#inner.cubic(0)), difference));
  }

  /** Its three matrices. */
  override toString(): string {
    return listText(this.matrices.map((m) => listText(m.map(listText))));
  }
}
