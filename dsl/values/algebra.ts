import { power } from "../../lib/arith/ring.ts";
import { mapMatrix, type Matrix } from "../../lib/linear/matrix.ts";
import type { CentralSimpleAlgebra } from "../../lib/api/algebra.ts";
import type { CliffordAlgebra, CliffordElement } from "../../lib/api/clifford.ts";
import type { Cube } from "../../lib/api/cube.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { cubicValue } from "./curve.ts";
import { MatrixValue } from "./matrix.ts";
import { Scalar, scalar, toInteger } from "./scalar.ts";
import { Item, type Setting, show, type Value } from "./value.ts";

/** A central simple algebra. */
export class AlgebraValue extends Item {
  readonly kind = "an algebra";

  /** `named` are any elements with names. */
  constructor(override readonly typed: CentralSimpleAlgebra, readonly named: ReadonlyMap<string, Value> = new Map()) {
    super();
  }

  /** The structure constants as lists. */
  get constants(): Value {
    return this.typed.structureConstants.map((rows) => mapMatrix(rows, scalar));
  }

  show(session: Setting): string {
    return `algebra(${show(this.constants, session)})`;
  }

  override members(): ReadonlyMap<string, Value> {
    return this.named;
  }
}

/** The Clifford algebra A_F of a cubic. */
export class CliffordValue extends Item {
  readonly kind = "a Clifford algebra";

  constructor(override readonly typed: CliffordAlgebra) {
    super();
  }

  show(session: Setting): string {
    return `clifford(${show(cubicValue(this.typed.given), session)})`;
  }

  override members(): ReadonlyMap<string, Value> {
    const { x, y, xi, eta, cubic, given } = this.typed;
    const elements = Object.entries({ x, y, xi, eta }).map(([name, a]): [string, Value] => [name, new WordValue(a)]);
    return new Map([...elements, ["jacobian", given.jacobianCoefficients().map(scalar)], ["cubic", cubicValue(cubic)]]);
  }
}

/** A product that is refused if its words could be too long. */
function boundedProduct(a: CliffordElement, b: CliffordElement, session: Setting): CliffordElement {
  const longest = ({ value }: CliffordElement): number => Math.max(0, ...value.keys().map((word) => word.length));
  session.ctx.poll();
  within("wordLength", longest(a) + longest(b));
  return a.mul(b);
}

/** An element of a Clifford algebra. */
class WordValue extends Item {
  readonly kind = "an element of a Clifford algebra";

  constructor(override readonly typed: CliffordElement) {
    super();
  }

  show(session: Setting): string {
    const { algebra } = this.typed;
    const name = session.nameOf((value) => value instanceof CliffordValue && value.typed === algebra);
    return this.typed.toString(`${name ?? new CliffordValue(algebra).show(session)}.`);
  }

  #lift(value: Value): CliffordElement | undefined {
    const { algebra } = this.typed;
    if (value instanceof WordValue) return value.typed.algebra === algebra ? value.typed : undefined;
    return value instanceof Scalar ? algebra.scalar(value.typed) : undefined;
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Setting): Value | undefined {
    const a = this.#lift(left);
    const b = this.#lift(right);
    if (!a || !b) return undefined;
    if (operator === "+" || operator === "-") return new WordValue(operator === "+" ? a.add(b) : a.sub(b));
    if (operator === "*") return new WordValue(boundedProduct(a, b, session));
    if (operator === "/" && right instanceof Scalar) return new WordValue(a.mul(right.typed.inv()));
    if (operator !== "^" || toInteger(right) < 0n) return undefined;
    const mul = (v: CliffordElement, w: CliffordElement): CliffordElement => boundedProduct(v, w, session);
    return new WordValue(power({ one: a.algebra.scalar(1), mul }, a, toInteger(right)));
  }

  override equals(other: Value): boolean | undefined {
    const second = this.#lift(other);
    return second && this.typed.equals(second);
  }
}

/** A matrix of field elements as a value. */
export function matrixValue(rows: Matrix<FieldElement>): MatrixValue {
  return new MatrixValue(mapMatrix(rows, scalar));
}

/** A 3 x 3 x 3 cube. Its items are the matrices M1, M2, M3. */
export class CubeValue extends Item {
  readonly kind = "a cube";

  constructor(override readonly typed: Cube) {
    super();
  }

  override items(): readonly Value[] {
    return this.typed.matrices.map(matrixValue);
  }

  show(session: Setting): string {
    return `cube(${show(this.items(), session).replaceAll("\n", "\n     ")})`;
  }
}
