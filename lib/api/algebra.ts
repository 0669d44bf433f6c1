import { check, InputError } from "../errors.ts";
import type { Options } from "../context.ts";
import { chunks } from "../arith/list.ts";
import { centredSmall, isSmallPrime } from "../arith/small.ts";
import { combine, inverse, kernel, mapMatrix, type Matrix, multiply } from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import type { Table } from "../field/order.ts";
import { AlgebraOverField } from "../algebra/field_order.ts";
import { StructureAlgebra } from "../algebra/structure.ts";
import { isTrivialisation, trivialise } from "../algebra/trivialise.ts";
import { type Exact, Printable, Runtime } from "./base.ts";
import { type FieldElement, NumberField, type Numeric, Prime } from "./field.ts";

/** What the maker of an algebra knows about it. */
interface Knowledge {
  /** Primes outside which it splits. */
  readonly ramifiedIn?: readonly bigint[];
  /** The images of the basis under a trivialisation, if they can be had without a search. */
  knownImages?(): Matrix<Element>[] | undefined;
}

/**
 * A central simple algebra of odd prime degree over Q or a field, by structure constants.
 *
 * ```ts
 * const C = new PlaneCubic([1, 0, 0, 0, 0, 0, 2, 0, 0, -3]);
 * const A = new CliffordAlgebra(C).specialise(C.coveringMap([1, 1, 1])).algebra;
 * console.log(A); // a central simple algebra of dimension 9 over Q
 * console.log(A.localInvariants(), A.trivialise().length); // [] 9
 * ```
 */
export class CentralSimpleAlgebra extends Printable {
  /** The field at its centre. */
  readonly field: NumberField;
  /** Entry [i][j] lists the coordinates of the product of basis elements i and j. */
  readonly structureConstants: readonly (readonly (readonly FieldElement[])[])[];
  /** The same algebra on a basis that starts with 1, and the given basis in that one. */
  readonly #over: AlgebraOverField;
  readonly #toOver: Matrix<Element>;
  readonly #knowledge: Knowledge;
  readonly #runtime: Runtime;

  /** @internal */
  constructor(
    field: NumberField,
    table: Table<Element>,
    over: AlgebraOverField,
    toOver: Matrix<Element>,
    runtime: Runtime,
    knowledge: Knowledge,
  ) {
    super();
    this.field = field;
    this.structureConstants = table.map((rows) => mapMatrix(rows, (c) => field.wrap(c)));
    this.#over = over;
    this.#toOver = toOver;
    this.#runtime = runtime;
    this.#knowledge = knowledge;
  }

  /** The algebra with given structure constants, which are checked first. */
  static of(constants: readonly (readonly (readonly Numeric[])[])[], options: Options = {}): CentralSimpleAlgebra {
    const field = NumberField.common(constants.flat(2));
    const table = constants.map((rows) => mapMatrix(rows, (c) => field.coerce(c)));
    return CentralSimpleAlgebra.ofTable(field, table, Runtime.of(options));
  }

  /**
   * Constants that come with `ramifiedIn` are the library's own, and are not checked.
   * @internal
   */
  static ofTable(
    user: NumberField,
    table: Table<Element>,
    runtime: Runtime,
    ramifiedIn?: readonly bigint[],
  ): CentralSimpleAlgebra {
    const { field, to } = user.maximal();
    const size = table.length;
    const degree = Math.sqrt(size);
    const isCubical = table.every((rows) => rows.length === size && rows.every((row) => row.length === size));
    if (!isCubical || !Number.isInteger(degree) || degree === 2 || !isSmallPrime(degree)) {
      throw new InputError(
        "structure constants are n lists of n lists of n entries, where n is 9, or the square of another odd prime",
      );
    }
    const given = StructureAlgebra.overField(field, table.map((rows) => mapMatrix(rows, to)));
    if (!given) throw new InputError("the algebra has no identity element");
    if (!ramifiedIn) {
      if (!given.isAssociative(runtime.context())) {
        throw new InputError("these structure constants are not associative");
      }
      const commutators = given.commutators().map((rows) => rows.flat());
      if (kernel(field, commutators).length !== 1) throw new InputError("the algebra is not central");
    }
    const { algebra, toNew } = given.withOneFirst(field);
    return new CentralSimpleAlgebra(user, table, new AlgebraOverField(field, algebra), toNew, runtime, { ramifiedIn });
  }

  /** The square root of its dimension. */
  get degree(): number {
    return this.#over.algebra.degree;
  }

  /** The degree times the invariant at a prime, as the residue nearest to zero. */
  localInvariant(at: Prime | Exact): number {
    const { invariant } = this.#over.localOrder(Prime.of(at, this.field).ideal, this.#runtime.context());
    return centredSmall(invariant, this.degree);
  }

  /** The primes at which it is not split, each with the degree times the invariant. */
  localInvariants(): [Prime, number][] {
    return this.#over.invariants(this.#runtime.context(), this.#knowledge.ramifiedIn)
      .map(({ prime, invariant }) => [new Prime(this.field, prime), centredSmall(invariant, this.degree)]);
  }

  #requireDegree3(): void {
    if (this.degree !== 3) throw new InputError("this needs an algebra of dimension 9");
  }

  /** In dimension 9: a basis over Z of a maximal order, each element by its coordinates. */
  maximalOrder(): FieldElement[][] {
    this.#requireDegree3();
    const { field, from } = this.field.maximal();
    const { num, den } = this.#over.maximalOrder(this.#runtime.context());
    const basis = num.map((row) => chunks(row, field.degree).map((c) => element(c, den)));
    return mapMatrix(multiply(field, basis, inverse(field, this.#toOver)!), (c) => this.field.wrap(from(c)));
  }

  /** In dimension 9: the images of the basis under an isomorphism with Mat_3(K), checked exactly (Problem 3.5). */
  trivialise(): FieldElement[][][] {
    this.#requireDegree3();
    const { field, from } = this.field.maximal();
    const ctx = this.#runtime.context();
    const known = this.#knowledge.knownImages?.();
    check(!known || isTrivialisation(field, this.#over.algebra, known, ctx), "the cube gives an isomorphism");
    const images = (known ?? trivialise(this.#over, ctx)).map((m) => m.flat());
    return this.#toOver.map((row) => chunks(combine(field, row, images).map((c) => this.field.wrap(from(c))), 3));
  }

  /** Its dimension and its field. */
  override toString(): string {
    return `a central simple algebra of dimension ${this.degree ** 2} over ${this.field}`;
  }
}
