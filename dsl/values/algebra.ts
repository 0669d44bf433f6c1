import { InputError } from "../../lib/errors.ts";
import { isPrime } from "../../lib/arith/primality.ts";
import { equal, power } from "../../lib/arith/ring.ts";
import { kernel, mapMatrix, type Matrix } from "../../lib/linear/matrix.ts";
import type { Element } from "../../lib/field/algebra.ts";
import type { Table } from "../../lib/field/order.ts";
import { type CliffordAlgebra, compareWords, type WordSum } from "../../lib/algebra/clifford.ts";
import type { Cube } from "../../lib/algebra/cube.ts";
import { AlgebraOverField } from "../../lib/algebra/field_order.ts";
import { StructureAlgebra } from "../../lib/algebra/structure.ts";
import { sumText } from "../../lib/format/notation.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import type { Arithmetic } from "../syntax.ts";
import { maximal } from "./field_data.ts";
import { MatrixValue } from "./matrix.ts";
import { Poly } from "./polynomial.ts";
import { Scalar, toInteger, type UserField } from "./scalar.ts";
import { Item, show, type Value } from "./value.ts";

/** A central simple algebra of prime degree over Q or a field, by structure constants on the user's basis. */
export class AlgebraValue extends Item {
  readonly kind = "an algebra";

  /**
   * `over` is the same algebra on a basis that starts with 1, and `toOver` gives the user's basis in that one.
   * `ramifiedIn` lists primes outside which it is known to split, and `named` any elements with names.
   */
  constructor(
    readonly field: UserField,
    readonly table: Table<Element>,
    readonly over: AlgebraOverField,
    readonly toOver: Matrix<Element>,
    readonly ramifiedIn?: readonly bigint[],
    readonly named: ReadonlyMap<string, Value> = new Map(),
  ) {
    super();
  }

  /** From structure constants. Unless they come with `ramifiedIn`, from the library, they are checked first. */
  static ofTable(
    user: UserField,
    table: Table<Element>,
    session: Session,
    ramifiedIn?: readonly bigint[],
  ): AlgebraValue {
    const { field, to } = maximal(user, session);
    const size = table.length;
    const degree = Math.sqrt(size);
    if (
      !Number.isInteger(degree) || degree === 2 || !isPrime(BigInt(degree)) ||
      table.some((rows) => rows.length !== size || rows.some((row) => row.length !== size))
    ) {
      throw new InputError(
        "structure constants are n lists of n lists of n entries, where n is 9, or the square of another odd prime",
      );
    }
    const given = StructureAlgebra.overField(field, table.map((rows) => mapMatrix(rows, to)));
    if (!given) throw new InputError("the algebra has no identity element");
    if (!ramifiedIn) {
      if (!given.isAssociative(session.ctx)) throw new InputError("these structure constants are not associative");
      const commutators = given.commutators().map((rows) => rows.flat());
      if (kernel(field, commutators).length !== 1) throw new InputError("the algebra is not central");
    }
    const { algebra, toNew } = given.withOneFirst(field);
    return new AlgebraValue(user, table, new AlgebraOverField(field, algebra), toNew, ramifiedIn);
  }

  /** The structure constants as lists. */
  get constants(): Value {
    return this.table.map((rows) => mapMatrix(rows, (c) => this.field.wrap(c)));
  }

  show(session: Session): string {
    return `algebra(${show(this.constants, session)})`;
  }

  override members(): ReadonlyMap<string, Value> {
    return this.named;
  }
}

/** The Clifford algebra A_F of a cubic. */
export class CliffordValue extends Item {
  readonly kind = "a Clifford algebra";

  constructor(readonly cubic: Poly, readonly algebra: CliffordAlgebra<Element>) {
    super();
  }

  show(): string {
    return `clifford(${this.cubic.show()})`;
  }

  override members(): ReadonlyMap<string, Value> {
    const { words, xi, eta, jacobian, cubic } = this.algebra;
    const { field } = this.cubic;
    const elements = Object.entries({ x: words.word("x"), y: words.word("y"), xi, eta }).map((
      [name, a],
    ): [string, Value] => [name, new WordValue(this, a)]);
    return new Map([...elements, ["jacobian", jacobian.map((c) => field.wrap(c))], [
      "cubic",
      Poly.ofForm(field, cubic),
    ]]);
  }
}

/** An element of a Clifford algebra, in normal form. */
class WordValue extends Item {
  readonly kind = "an element of a Clifford algebra";

  constructor(readonly owner: CliffordValue, readonly value: WordSum<Element>) {
    super();
  }

  show(session: Session): string {
    const name = session.nameOf((value) => value === this.owner) ?? this.owner.show();
    const terms = [...this.value].sort(([a], [b]) => compareWords(b, a));
    return sumText(terms.map(([word, c]) => [
      this.owner.cubic.field.wrap(c).show(),
      (word.match(/x+|y+/g) ?? []).map((run) => [`${name}.${run[0]}`, run.length] as const),
    ]));
  }

  #lift(value: Value): WordSum<Element> | undefined {
    if (value instanceof WordValue) return value.owner === this.owner ? value.value : undefined;
    return value instanceof Scalar ? this.owner.algebra.words.scalar(this.owner.cubic.field.coerce(value)) : undefined;
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Session): Value | undefined {
    const A = this.owner.algebra.words;
    const a = this.#lift(left);
    const b = this.#lift(right);
    const length = (w: WordSum<Element>): number => Math.max(0, ...w.keys().map((word) => word.length));
    const mul = (
      v: WordSum<Element>,
      w: WordSum<Element>,
    ): WordSum<Element> => {
      session.ctx.poll();
      within("wordLength", length(v) + length(w));
      return A.mul(v, w);
    };
    if (!a || !b) return undefined;
    if (operator === "^" && toInteger(right) >= 0n) {
      return new WordValue(this.owner, power({ one: A.one, mul }, a, toInteger(right)));
    }
    if (operator === "/" && right instanceof Scalar) {
      return new WordValue(this.owner, A.scale(a, A.field.inv(this.owner.cubic.field.coerce(right))));
    }
    const result = operator === "+"
      ? A.add(a, b)
      : operator === "-"
      ? A.sub(a, b)
      : operator === "*"
      ? mul(a, b)
      : undefined;
    return result && new WordValue(this.owner, result);
  }

  override equals(other: Value): boolean | undefined {
    const b = this.#lift(other);
    return b && equal(this.owner.algebra.words, this.value, b);
  }
}

/** A 3 x 3 x 3 cube. Its items are the matrices M1, M2, M3. */
export class CubeValue extends Item {
  readonly kind = "a cube";

  constructor(readonly field: UserField, readonly cube: Cube<Element>) {
    super();
  }

  override items(): readonly Value[] {
    return this.cube.matrices.map((m) => new MatrixValue(mapMatrix(m, (c) => this.field.wrap(c))));
  }

  show(session: Session): string {
    return `cube(${show(this.items(), session).replaceAll("\n", "\n     ")})`;
  }
}
