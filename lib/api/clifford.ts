import { InputError } from "../errors.ts";
import { identity, mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { Element } from "../field/algebra.ts";
import { longCoordinates } from "../curve/weierstrass.ts";
import { jacobian } from "../cubic/jacobian.ts";
import { CliffordAlgebra as WordCliffordAlgebra, compareWords, type WordSum } from "../algebra/clifford.ts";
import { specialisedAlgebra, wordImages } from "../algebra/cube.ts";
import { type Monomial, sumText } from "../format/notation.ts";
import { CentralSimpleAlgebra } from "./algebra.ts";
import { Printable } from "./base.ts";
import { PlaneCubic } from "./cubic.ts";
import { Point } from "./curve.ts";
import { type FieldElement, NumberField, type Numeric } from "./field.ts";
import { torsionCube } from "./torsion_cube.ts";

/** The coordinates on the model [A1, A2, A3, A4, A6] of a point of any model of the Jacobian. */
function onJacobianModel(cubic: PlaneCubic, point: Point, field: NumberField): Element[] {
  const K = field.algebra;
  const { curve } = point.curve;
  const short = point.over(field)!;
  // A point of another model is carried over by the isomorphism with u > 0.
  const own = cubic.field === NumberField.Q ? cubic.jacobian().curve : undefined;
  if (own?.isIsomorphicTo(curve)) return own.fromShort(K, short);
  if (!cubic.c4.equals(curve.c4) || !cubic.c6.equals(curve.c6)) {
    throw new InputError("the point is not on the Jacobian of the cubic");
  }
  return longCoordinates(K, jacobian(K, cubic.over(field)), short);
}

/** A cubic and an affine point of its Jacobian, over their common field. */
export function cubicWithPoint(
  cubic: PlaneCubic,
  point: Point | readonly Numeric[],
): { user: NumberField; F: Element[]; P: Element[] } {
  const coordinates = point instanceof Point ? point.coordinates : point;
  if (coordinates.length !== 2) throw new InputError("P must be a point of the Jacobian other than the origin");
  const user = NumberField.common([cubic.field, ...coordinates]);
  const P = point instanceof Point ? onJacobianModel(cubic, point, user) : coordinates.map((c) => user.coerce(c));
  return { user, F: cubic.over(user), P };
}

/** The algebra A_{F,P}, on nine words in x and y as a basis. */
export interface SpecialisedAlgebra {
  /** The algebra. */
  readonly algebra: CentralSimpleAlgebra;
  /** Its basis. */
  readonly words: readonly string[];
  /** The coordinates of the generator x. */
  readonly x: readonly FieldElement[];
  /** The coordinates of the generator y. */
  readonly y: readonly FieldElement[];
}

/**
 * The Clifford algebra A_F of a smooth cubic F (section 3 of the paper).
 *
 * ```ts
 * const A = new CliffordAlgebra(new PlaneCubic([1, 0, 0, 0, 1, 0, 2, 0, 0, 1]));
 * console.log(A); // the Clifford algebra of x^3 + x y z + 2y^3 + z^3
 * console.log(A.xi.mul(A.x).equals(A.x.mul(A.xi))); // true
 * ```
 */
export class CliffordAlgebra extends Printable {
  /** The cubic that was given. */
  readonly given: PlaneCubic;
  /** @internal */
  readonly inner: WordCliffordAlgebra<Element>;

  /** The algebra of a cubic. */
  constructor(cubic: PlaneCubic) {
    super();
    this.given = cubic;
    this.inner = new WordCliffordAlgebra(cubic.field.algebra, cubic.over(cubic.field));
  }

  /** The cubic F. It is the given one, after a change of coordinates if that vanishes at (0 : 0 : 1). */
  get cubic(): PlaneCubic {
    return new PlaneCubic(this.inner.cubic.map((c) => this.given.field.wrap(c)), this.given.runtime);
  }

  /** The generator x. */
  get x(): CliffordElement {
    return new CliffordElement(this, this.inner.words.word("x"));
  }

  /** The generator y. */
  get y(): CliffordElement {
    return new CliffordElement(this, this.inner.words.word("y"));
  }

  /** The first generator of the centre. The point (xi, eta) lies on the Jacobian of the given cubic. */
  get xi(): CliffordElement {
    return new CliffordElement(this, this.inner.xi);
  }

  /** The second generator of the centre. */
  get eta(): CliffordElement {
    return new CliffordElement(this, this.inner.eta);
  }

  /** A scalar as an element. */
  scalar(c: Numeric): CliffordElement {
    return new CliffordElement(this, this.inner.words.scalar(this.given.field.coerce(c)));
  }

  /** The quotient by (xi, eta) = P, over the field of P. */
  specialise(point: Point | readonly Numeric[]): SpecialisedAlgebra {
    const { runtime } = this.given;
    const { user, F, P } = cubicWithPoint(this.given, point);
    const { field, from, to } = user.maximal();
    const clifford = new WordCliffordAlgebra(field, F.map(to));
    const { over, x, y, words } = specialisedAlgebra(clifford, field, P.map(to), runtime.context());
    const knownImages = (): Matrix<Element>[] | undefined => {
      const cube = torsionCube(this.given, user, P)?.map((m) => mapMatrix(m, to));
      return cube && wordImages(clifford, cube, words);
    };
    const table = over.algebra.table.map((rows) => mapMatrix(rows, from));
    const algebra = new CentralSimpleAlgebra(user, table, over, identity(field, 9), runtime, { knownImages });
    const back = (c: Element): FieldElement => user.wrap(from(c));
    return { algebra, words, x: x.map(back), y: y.map(back) };
  }

  /** Its cubic, in words. */
  override toString(): string {
    return `the Clifford algebra of ${this.given}`;
  }
}

/**
 * An element of a Clifford algebra, in normal form.
 *
 * ```ts
 * const { x } = new CliffordAlgebra(new PlaneCubic([1, 0, 0, 0, 1, 0, 2, 0, 0, 1]));
 * console.log(x.mul(x).mul(x).add(x)); // x - 1
 * ```
 */
export class CliffordElement extends Printable {
  /** The algebra that it lies in. */
  readonly algebra: CliffordAlgebra;
  /** @internal */
  readonly value: WordSum<Element>;

  /** @internal */
  constructor(algebra: CliffordAlgebra, value: WordSum<Element>) {
    super();
    this.algebra = algebra;
    this.value = value;
  }

  #combine(other: CliffordElement | Numeric, operation: "add" | "sub" | "mul"): CliffordElement {
    const { algebra } = this;
    const second = other instanceof CliffordElement ? other : algebra.scalar(other);
    if (second.algebra !== algebra) throw new InputError("the elements lie in different Clifford algebras");
    return new CliffordElement(algebra, algebra.inner.words[operation](this.value, second.value));
  }

  /** The sum. */
  add(other: CliffordElement | Numeric): CliffordElement {
    return this.#combine(other, "add");
  }

  /** The difference. */
  sub(other: CliffordElement | Numeric): CliffordElement {
    return this.#combine(other, "sub");
  }

  /** The product, with the other on the right. */
  mul(other: CliffordElement | Numeric): CliffordElement {
    return this.#combine(other, "mul");
  }

  /** Whether the two are equal. */
  equals(other: CliffordElement | Numeric): boolean {
    return this.sub(other).value.size === 0;
  }

  /** Its text, with a prefix before each letter. */
  override toString(prefix = ""): string {
    const { field } = this.algebra.given;
    const monomial = (word: string): Monomial =>
      (word.match(/x+|y+/g) ?? []).map((run) => [prefix + run[0], run.length]);
    const terms = [...this.value].sort(([a], [b]) => compareWords(b, a));
    return sumText(terms.map(([word, c]) => [`${field.wrap(c)}`, monomial(word)]));
  }
}
