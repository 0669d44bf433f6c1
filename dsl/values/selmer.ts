import { abs } from "../../lib/arith/integer.ts";
import { cartesian } from "../../lib/arith/list.ts";
import type { ClassLike } from "../../lib/api/class_reader.ts";
import { PlaneCubic } from "../../lib/api/cubic.ts";
import { SelmerGroup } from "../../lib/api/selmer.ts";
import type { SelmerClass } from "../../lib/api/selmer_class.ts";
import { cubicCoefficients } from "../input/question.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { PointValue } from "./curve.ts";
import { Poly } from "./polynomial.ts";
import { Quotient } from "./quotient.ts";
import { Residue } from "./residue.ts";
import { RATIONALS, Scalar, toInteger } from "./scalar.ts";
import { expected, isList, Item, itemsOf, type Setting, type Value } from "./value.ts";

/** The class that a value must stand for. */
export function toClassLike(value: Value, session: Setting): ClassLike {
  if (value instanceof ClassValue || value instanceof PointValue || value instanceof Scalar) return value.typed;
  if (value instanceof Poly || value instanceof Quotient || (isList(value) && value.length === 10)) {
    return new PlaneCubic(cubicCoefficients(value, session), session);
  }
  throw expected("a Selmer class, a cubic, a point or an element of the 3-torsion algebra", value);
}

/** The classes that a list must stand for. */
export function toClassLikes(value: Value, session: Setting): ClassLike[] {
  return itemsOf(value, session).map((item) => toClassLike(item, session));
}

/** A class in the 3-Selmer group of a curve. The group law may be written with * or with +. */
export class ClassValue extends Item {
  readonly kind = "a Selmer class";

  constructor(override readonly typed: SelmerClass) {
    super();
  }

  show(session: Setting): string {
    return `selmer_class(${session.curveName(this.typed.curve.source)}, ${this.typed})`;
  }

  override items(): readonly Value[] {
    return this.typed.coordinates.map((c) => new Residue(c));
  }

  /** Another operand in the same Selmer group. */
  #inGroup(value: Value, session: Setting): SelmerClass {
    return new SelmerGroup(this.typed.curve).classOf(toClassLike(value, session));
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Setting): Value | undefined {
    const other = left === this ? right : left;
    const isNumber = other instanceof Residue || (other instanceof Scalar && other.field === RATIONALS);
    if ((operator === "^" && left === this) || (operator === "*" && isNumber)) {
      const wanted = operator === "^" ? "an integer exponent" : "an integer";
      return new ClassValue(this.typed.times(other instanceof Residue ? other.value : toInteger(other, wanted)));
    }
    if (!["+", "-", "*", "/"].includes(operator)) return undefined;
    const [a, b] = [left, right].map((side) => this.#inGroup(side, session));
    return new ClassValue(operator === "+" || operator === "*" ? a.add(b) : a.sub(b));
  }

  /** The identity equals both 0 and 1, to suit either notation. */
  override equals(other: Value, session: Setting): boolean | undefined {
    if (other instanceof Scalar && other.rational?.den === 1n && abs(other.rational.num) <= 1n) {
      return this.typed.isZero();
    }
    return this.typed.equals(this.#inGroup(other, session));
  }
}

/** The 3-Selmer group of a curve. */
export class SelmerValue extends Item {
  readonly kind = "a Selmer group";

  constructor(override readonly typed: SelmerGroup) {
    super();
  }

  show(session: Setting): string {
    const { curve, dimension, assumes } = this.typed;
    return `selmer(${session.curveName(curve.source)})  # dimension ${dimension}${
      assumes.map((name) => `, under ${name}`)
    }`;
  }

  override items(): readonly Value[] {
    const group = this.typed;
    within("length", 3 ** group.dimension);
    return [...cartesian(group.basis.map(() => [0, 1, 2]))].map((coordinates) =>
      new ClassValue(group.element(coordinates))
    );
  }

  override equals(other: Value): boolean | undefined {
    return other instanceof SelmerValue ? other.typed.curve.isIsomorphicTo(this.typed.curve) : undefined;
  }

  override contains(value: Value, session: Setting): boolean {
    return this.typed.contains(toClassLike(value, session));
  }
}
