// The 2-Selmer and the 3-Selmer groups, and their classes.

import type { ClassLike } from "../../lib/api/class_reader.ts";
import { PlaneCubic } from "../../lib/api/cubic.ts";
import { SelmerGroup } from "../../lib/api/selmer.ts";
import { SelmerClass } from "../../lib/api/selmer_class.ts";
import { type TwoClassLike, TwoSelmerClass, TwoSelmerGroup } from "../../lib/api/two_selmer.ts";
import { abs } from "../../lib/arith/integer.ts";
import { cartesian, tabulate } from "../../lib/arith/list.ts";
import { cubicCoefficients } from "../input/question.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { PointValue } from "./curve.ts";
import { Poly } from "./polynomial.ts";
import { asQuartic } from "./quartic.ts";
import { Quotient } from "./quotient.ts";
import { Residue } from "./residue.ts";
import { RATIONALS, Scalar, toInteger } from "./scalar.ts";
import { expected, isList, Item, itemsOf, type Setting, type Value } from "./value.ts";

type AnyClass = SelmerClass | TwoSelmerClass;
type AnyGroup = SelmerGroup | TwoSelmerGroup;

function primeOf(typed: AnyClass | AnyGroup): number {
  return typed instanceof TwoSelmerClass || typed instanceof TwoSelmerGroup ? 2 : 3;
}

/** The last argument that builds it. The prime 3 is the default. */
function primeText(typed: AnyClass | AnyGroup): string {
  return primeOf(typed) === 2 ? ", 2" : "";
}

/** The 3-Selmer class that a value must stand for. */
export function toClassLike(value: Value, session: Setting): ClassLike {
  if (value instanceof ClassValue && value.typed instanceof SelmerClass) return value.typed;
  if (value instanceof PointValue || value instanceof Scalar) return value.typed;
  if (value instanceof Poly || value instanceof Quotient || (isList(value) && value.length === 10)) {
    return new PlaneCubic(cubicCoefficients(value, session), session);
  }
  throw expected("a Selmer class, a cubic, a point or an element of the 3-torsion algebra", value);
}

/** The classes that a list must stand for. */
export function toClassLikes(value: Value, session: Setting): ClassLike[] {
  return itemsOf(value, session).map((item) => toClassLike(item, session));
}

/** The 2-Selmer class that a value must stand for. */
export function toTwoClassLike(value: Value): TwoClassLike {
  if (value instanceof ClassValue && value.typed instanceof TwoSelmerClass) return value.typed;
  const given = value instanceof PointValue ? value.typed : asQuartic(value);
  if (!given) throw expected("a 2-Selmer class, a quartic y^2 - g(x) or a point", value);
  return given;
}

/** The class of a group that a value must stand for. */
function classIn(group: AnyGroup, value: Value, session: Setting): AnyClass {
  return group instanceof SelmerGroup
    ? group.classOf(toClassLike(value, session))
    : group.classOf(toTwoClassLike(value));
}

/** A class in a Selmer group of a curve. The group law may be written with * or with +. */
export class ClassValue extends Item {
  readonly kind: string;
  readonly prime: number;

  constructor(override readonly typed: AnyClass) {
    super();
    this.prime = primeOf(typed);
    this.kind = this.prime === 2 ? "a 2-Selmer class" : "a Selmer class";
  }

  show(session: Setting): string {
    const { typed } = this;
    return `selmer_class(${session.curveName(typed.curve.source)}, ${typed}${primeText(typed)})`;
  }

  override items(): readonly Value[] {
    return this.typed.coordinates.map((c) => new Residue(c, BigInt(this.prime)));
  }

  /** The first operand plus a multiple of the second, in its group. */
  #combined(left: Value, sign: number, right: Value, session: Setting): AnyClass {
    const group = new (this.prime === 2 ? TwoSelmerGroup : SelmerGroup)(this.typed.curve);
    const [a, b] = [left, right].map((side) => classIn(group, side, session).coordinates);
    return group.element(a.map((c, i) => c + sign * b[i]));
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Setting): Value | undefined {
    const other = left === this ? right : left;
    const isNumber = other instanceof Residue || (other instanceof Scalar && other.field === RATIONALS);
    if ((operator === "^" && left === this) || (operator === "*" && isNumber)) {
      const wanted = operator === "^" ? "an integer exponent" : "an integer";
      return new ClassValue(this.typed.times(other instanceof Residue ? other.value : toInteger(other, wanted)));
    }
    if (!["+", "-", "*", "/"].includes(operator)) return undefined;
    return new ClassValue(this.#combined(left, operator === "+" || operator === "*" ? 1 : -1, right, session));
  }

  /** The identity equals both 0 and 1, to suit either notation. */
  override equals(other: Value, session: Setting): boolean | undefined {
    const isIdentity = other instanceof Scalar && other.rational?.den === 1n && abs(other.rational.num) <= 1n;
    return (isIdentity ? this.typed : this.#combined(this, -1, other, session)).isZero();
  }
}

/** A Selmer group of a curve. */
export class SelmerValue extends Item {
  readonly kind: string;
  readonly prime: number;

  constructor(override readonly typed: AnyGroup) {
    super();
    this.prime = primeOf(typed);
    this.kind = this.prime === 2 ? "a 2-Selmer group" : "a Selmer group";
  }

  show(session: Setting): string {
    const { curve, dimension, assumes } = this.typed;
    const assumptions = assumes.map((name) => `, under ${name}`);
    return `selmer(${session.curveName(curve.source)}${primeText(this.typed)})  # dimension ${dimension}${assumptions}`;
  }

  override items(): readonly Value[] {
    const { typed: group, prime } = this;
    within("length", prime ** group.dimension);
    const all = cartesian(group.basis.map(() => tabulate(prime, (c) => c)));
    return [...all].map((coordinates) => new ClassValue(group.element(coordinates)));
  }

  override equals(other: Value): boolean | undefined {
    if (!(other instanceof SelmerValue) || other.prime !== this.prime) return undefined;
    return other.typed.curve.isIsomorphicTo(this.typed.curve);
  }

  override contains(value: Value, session: Setting): boolean {
    const group = this.typed;
    return group instanceof SelmerGroup
      ? group.contains(toClassLike(value, session))
      : group.contains(toTwoClassLike(value));
  }
}
