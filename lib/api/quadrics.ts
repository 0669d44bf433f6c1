// The curves of degree 4 in P^3.

import { chunks } from "../arith/list.ts";
import { primitiveMultiple, QQ } from "../arith/rational.ts";
import { equal, ZZ } from "../arith/ring.ts";
import type { Options } from "../context.ts";
import { pencilQuartic, QuadricPair } from "../equation/quadric_pair.ts";
import { InputError } from "../errors.ts";
import { listText } from "../format/notation.ts";
import { mapMatrix, type Matrix } from "../linear/matrix.ts";
import { quarticInvariants } from "../quartic/quartic.ts";
import { countUpTo, type Exact, Printable, Runtime } from "./base.ts";
import { EllipticCurve, Point } from "./curve.ts";
import { type FieldElement, NumberField, type Numeric, rationalOf } from "./field.ts";
import { twoDescentOf } from "./two_selmer.ts";

/** The most work that a search may be given. */
const MAX_WORK = 1e12;

/** A symmetric matrix of rational numbers, scaled to coprime integers. */
function integralMatrix(given: readonly (readonly Numeric[])[]): Matrix<bigint> {
  const isSquare = given.length === 4 && given.every((row) => row.length === 4);
  const entries = mapMatrix(given, rationalOf);
  if (!isSquare || entries.some((row, i) => row.some((c, j) => !equal(QQ, c, entries[j][i])))) {
    throw new InputError("a quadric is a symmetric 4 x 4 matrix");
  }
  if (entries.flat().every(QQ.isZero)) throw new InputError("a quadric must not be zero");
  return chunks(primitiveMultiple(entries.flat()), 4);
}

/**
 * A smooth intersection of two quadrics in P^3 over Q.
 *
 * ```ts
 * const diagonal = (...entries: number[]) => entries.map((c, i) => entries.map((_, j) => i === j ? c : 0));
 * const C = new QuadricIntersection(diagonal(1, 5, -1, 0), diagonal(1, -5, 0, -1));
 * console.log(C.jacobian()); // y^2 = x^3 - 25x
 * console.log(C.coveringMap([41, 12, 49, 31]).order()); // Infinity
 * ```
 */
export class QuadricIntersection extends Printable {
  /** Its two symmetric matrices, each scaled to coprime integers. */
  readonly matrices: readonly (readonly (readonly bigint[])[])[];
  /** @internal */
  readonly pair: QuadricPair;
  readonly #runtime: Runtime;

  /** The curve v A v = v B v = 0. It must be smooth. */
  constructor(A: readonly (readonly Numeric[])[], B: readonly (readonly Numeric[])[], options: Options = {}) {
    super();
    this.#runtime = Runtime.of(options);
    this.matrices = [A, B].map(integralMatrix);
    this.pair = new QuadricPair(this.matrices, this.#runtime.context());
  }

  /** The invariant c4: the I of the quartic det(x A + z B), for its two integer matrices. */
  get c4(): FieldElement {
    return NumberField.Q.element(quarticInvariants(ZZ, pencilQuartic(this.matrices)).I);
  }

  /** The invariant c6: half the J of that quartic. */
  get c6(): FieldElement {
    return NumberField.Q.element(quarticInvariants(ZZ, pencilQuartic(this.matrices)).J).div(2);
  }

  /** The discriminant, (c4^3 - c6^2) / 1728. */
  get discriminant(): FieldElement {
    return this.c4.pow(3).sub(this.c6.pow(2)).div(1728);
  }

  /** The Jacobian, on its minimal model. */
  jacobian(): EllipticCurve {
    return new EllipticCurve({ question: { model: this.pair.jacobian }, field: NumberField.Q }, this.#runtime);
  }

  /** Whether it has a point over every completion of Q. */
  isLocallySoluble(): boolean {
    return this.pair.obstructions(twoDescentOf(this.jacobian()).torsion, this.#runtime.context()).length === 0;
  }

  /** Rational points, from a search whose time grows like `work`. It reaches coordinates of about work^(3/2). */
  points(work: Exact = 1000): bigint[][] {
    return this.pair.search(countUpTo(MAX_WORK, "the work", work), this.#runtime.context()).map((point) => [...point]);
  }

  /** The image, up to sign, of a rational point under the covering map. Three coordinates stand for an affine point. */
  coveringMap(point: readonly Numeric[]): Point {
    const coordinates = (point.length === 3 ? [...point, 1] : point).map(rationalOf);
    const isPoint = coordinates.length === 4 && !coordinates.every(QQ.isZero);
    if (!isPoint || !this.pair.contains(primitiveMultiple(coordinates))) {
      throw new InputError("the point is not on the two quadrics");
    }
    return Point.ofBase(this.jacobian(), this.pair.image(primitiveMultiple(coordinates), this.#runtime.context()));
  }

  /** Its two matrices. */
  override toString(): string {
    return `the intersection of the quadrics ${this.matrices.map((m) => listText(m.map(listText))).join(" and ")}`;
  }
}
