import { InputError } from "../../lib/errors.ts";
import { Residues } from "../../lib/arith/finite_field.ts";
import { abs } from "../../lib/arith/integer.ts";
import { type Field, interruptible, power } from "../../lib/arith/ring.ts";
import { applyTo, identity, inverse, mapMatrix, type Matrix, multiply } from "../../lib/linear/matrix.ts";
import { aligned, listText } from "../../lib/format/notation.ts";
import { NumberField } from "../../lib/api/field.ts";
import { within } from "../limits.ts";
import { areEqual, operate, valueRing } from "../operators.ts";
import type { Arithmetic } from "../syntax.ts";
import { isPolynomial } from "./polynomial.ts";
import { Real } from "./real.ts";
import { Residue } from "./residue.ts";
import { integer, Scalar, scalar, toElement, toInteger } from "./scalar.ts";
import { expected, isList, Item, itemsOf, type Setting, show, type Value } from "./value.ts";

/** A matrix of rational or real numbers, field elements, polynomials or values in Z/p. */
export class MatrixValue extends Item {
  readonly kind = "a matrix";

  constructor(readonly rows: Matrix<Value>) {
    super();
    if (rows.some((row) => row.length !== rows[0].length)) {
      throw new InputError("the rows of a matrix must have one length");
    }
    const odd = rows.flat().find((entry) =>
      !isPolynomial(entry) && !(entry instanceof Residue) && !(entry instanceof Real)
    );
    if (odd !== undefined) throw expected("a number or a polynomial in a matrix", odd);
  }

  get width(): number {
    return this.rows[0]?.length ?? 0;
  }

  /** The matrix itself, which must be square and not empty. */
  square(): MatrixValue {
    if (this.rows.length !== this.width || this.width === 0) throw new InputError("expected a square matrix");
    return this;
  }

  /** Applies a computation to the entries as elements of their common field. */
  overField<R>(session: Setting, compute: <T>(field: Field<T>, m: Matrix<T>, wrap: (entry: T) => Value) => R): R {
    const entries = this.rows.flat();
    const p = entries.find((entry) => entry instanceof Residue)?.modulus;
    if (p !== undefined) {
      const F = new Residues(p);
      const lift = (entry: Value): bigint => F.from(entry instanceof Residue ? entry.value : toInteger(entry));
      return compute(interruptible(F, session.ctx), mapMatrix(this.rows, lift), (entry) => new Residue(entry, p));
    }
    const field = NumberField.common(entries.flatMap((entry) => entry instanceof Scalar ? [entry.field] : []));
    return compute(
      interruptible(field.algebra, session.ctx),
      mapMatrix(this.rows, (entry) => field.coerce(toElement(entry))),
      (entry) => scalar(field.wrap(entry)),
    );
  }

  #inverse(session: Setting): MatrixValue {
    return this.square().overField(session, (field, m, wrap) => {
      const found = inverse(field, m);
      if (!found) throw new InputError("the matrix is singular");
      return new MatrixValue(mapMatrix(found, wrap));
    });
  }

  show(session: Setting): string {
    const texts = mapMatrix(this.rows, (entry) => show(entry, session));
    const short = texts.flat().every((text) => text.length <= 24);
    const p = this.rows.flat().find((entry) => entry instanceof Residue)?.modulus;
    return `matrix([${(short ? aligned(texts) : texts).map(listText).join(",\n        ")}]${
      p === undefined ? "" : `, ${p}`
    })`;
  }

  override items(): readonly Value[] {
    return this.rows;
  }

  override equals(other: Value, session: Setting): boolean | undefined {
    return other instanceof MatrixValue || isList(other)
      ? areEqual(this.rows, isList(other) ? other : other.rows, session)
      : undefined;
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Setting): Value | undefined {
    const ring = valueRing(session);
    const mismatch = (): never => {
      throw new InputError("the sizes of the matrices do not fit");
    };
    if (left instanceof MatrixValue && right instanceof MatrixValue) {
      if (operator === "/") return operate("*", left, right.#inverse(session), session);
      if (operator === "*") {
        return left.width === right.rows.length ? new MatrixValue(multiply(ring, left.rows, right.rows)) : mismatch();
      }
      if (operator !== "+" && operator !== "-") return undefined;
      if (left.width !== right.width || left.rows.length !== right.rows.length) mismatch();
      return new MatrixValue(
        left.rows.map((row, i) => row.map((entry, j) => operate(operator, entry, right.rows[i][j], session))),
      );
    }
    if (left === this && operator === "^") {
      const k = toInteger(right, "an integer exponent");
      const base = k < 0n ? this.#inverse(session) : this.square();
      return power<Value>(
        { one: new MatrixValue(identity({ zero: integer(0), one: integer(1) }, this.width)), mul: ring.mul },
        base,
        abs(k),
      );
    }
    if (left === this && operator === "*" && isList(right)) {
      return right.length === this.width ? applyTo(ring, this.rows, right) : mismatch();
    }
    if (isList(left) || (operator !== "*" && (operator !== "/" || left !== this))) return undefined;
    return new MatrixValue(
      mapMatrix(this.rows, (entry) => operate(operator, entry, left === this ? right : left, session)),
    );
  }
}

/** The matrix that a value, or its list of rows, must be. */
export function toMatrix(value: Value, session: Setting): MatrixValue {
  const rows = value instanceof MatrixValue ? value.rows : itemsOf(value, session).map((row) => itemsOf(row, session));
  const matrix = new MatrixValue(rows);
  within("length", matrix.rows.length * matrix.width);
  return matrix;
}
