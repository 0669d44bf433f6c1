// The 2-Selmer group and its classes. A quartic is written as the polynomial of its equation, such as y^2 - g(x).
import type { TwoClassLike, TwoSelmerClass, TwoSelmerGroup } from "../../lib/api/two_selmer.ts";
import { abs } from "../../lib/arith/integer.ts";
import { cartesian } from "../../lib/arith/list.ts";
import { quarticOf } from "../../lib/equation/quartic_equation.ts";
import { quarticEquation } from "../input/question.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { PointValue } from "./curve.ts";
import { Poly, type Term } from "./polynomial.ts";
import { Residue } from "./residue.ts";
import { RATIONALS, Scalar, toInteger } from "./scalar.ts";
import { expected, Item, type Setting, type Value } from "./value.ts";

/** The coefficients of g, if a value is the equation of a quartic y^2 = g. */
export function asQuartic(value: Value): readonly bigint[] | undefined {
  const equation = value instanceof Poly ? quarticEquation(value) : undefined;
  return equation && quarticOf(equation);
}

/** The class that a value must stand for. */
export function toTwoClassLike(value: Value): TwoClassLike {
  const given = value instanceof TwoClassValue || value instanceof PointValue ? value.typed : asQuartic(value);
  if (!given) throw expected("a 2-Selmer class, a quartic y^2 - g(x) or a point", value);
  return given;
}

/** The polynomial y^2 - g(x). */
export function quarticValue(g: readonly bigint[]): Value {
  const { algebra } = RATIONALS;
  const terms = g.map((c, i): Term => [algebra.from(-c), i < 4 ? [["x", 4 - i]] : []]);
  return Poly.of(RATIONALS, [[algebra.one, [["y", 2]]], ...terms]);
}

/** A class in the 2-Selmer group of a curve. The group law may be written with * or with +. */
export class TwoClassValue extends Item {
  readonly kind = "a 2-Selmer class";

  constructor(override readonly typed: TwoSelmerClass) {
    super();
  }

  show(session: Setting): string {
    return `selmer_class(${session.curveName(this.typed.curve.source)}, ${this.typed}, 2)`;
  }

  override items(): readonly Value[] {
    return this.typed.coordinates.map((c) => new Residue(c, 2n));
  }

  override operate(operator: Arithmetic, left: Value, right: Value): Value | undefined {
    const other = left === this ? right : left;
    if (other instanceof Scalar && ((operator === "^" && left === this) || operator === "*")) {
      return toInteger(other) % 2n === 0n ? new TwoClassValue(this.typed.add(this.typed)) : this;
    }
    return ["+", "-", "*", "/"].includes(operator)
      ? new TwoClassValue(this.typed.add(toTwoClassLike(other)))
      : undefined;
  }

  /** The identity equals both 0 and 1, to suit either notation. */
  override equals(other: Value): boolean | undefined {
    const isIdentity = other instanceof Scalar && other.rational?.den === 1n && abs(other.rational.num) <= 1n;
    return isIdentity ? this.typed.isZero() : this.typed.equals(toTwoClassLike(other));
  }
}

/** The 2-Selmer group of a curve. */
export class TwoSelmerValue extends Item {
  readonly kind = "a 2-Selmer group";

  constructor(override readonly typed: TwoSelmerGroup) {
    super();
  }

  show(session: Setting): string {
    const { curve, dimension, assumes } = this.typed;
    const assumptions = assumes.map((name) => `, under ${name}`);
    return `selmer(${session.curveName(curve.source)}, 2)  # dimension ${dimension}${assumptions}`;
  }

  override items(): readonly Value[] {
    const group = this.typed;
    within("length", 2 ** group.dimension);
    return [...cartesian(group.basis.map(() => [0, 1]))].map((coordinates) =>
      new TwoClassValue(group.element(coordinates))
    );
  }

  override equals(other: Value): boolean | undefined {
    return other instanceof TwoSelmerValue ? other.typed.curve.isIsomorphicTo(this.typed.curve) : undefined;
  }

  override contains(value: Value): boolean {
    return this.typed.contains(toTwoClassLike(value));
  }
}
