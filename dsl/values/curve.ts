import { InputError } from "../../lib/errors.ts";
import { abs, bitLength, maxAbs } from "../../lib/arith/integer.ts";
import { rationalText } from "../../lib/arith/rational.ts";
import { equal, power } from "../../lib/arith/ring.ts";
import type { Element } from "../../lib/field/algebra.ts";
import type { Curve } from "../../lib/curve/curve.ts";
import { addPoints, isOnCurve, type ShortPoint } from "../../lib/curve/weierstrass.ts";
import { listText } from "../../lib/format/notation.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import type { Arithmetic } from "../syntax.ts";
import { Scalar, toInteger, toScalar, UserField } from "./scalar.ts";
import { expected, isList, Item, show, type Value } from "./value.ts";

/** The coefficients of the model that was given, as text. */
function modelText(curve: Curve): string {
  return listText(curve.model.map(rationalText));
}

/** A name under which the curve is known, or else text that builds it. */
export function curveReference(curve: Curve, session: Session): string {
  return session.nameOf((value) => value instanceof CurveValue && modelText(value.curve) === modelText(curve)) ??
    `curve(${modelText(curve)})`;
}

/** An elliptic curve over Q. */
export class CurveValue extends Item {
  readonly kind = "a curve";

  constructor(readonly curve: Curve) {
    super();
  }
  show(): string {
    return `curve(${modelText(this.curve)})`;
  }
  /** Curves are equal when they are isomorphic over Q. */
  override equals(other: Value): boolean | undefined {
    return other instanceof CurveValue ? other.curve.isIsomorphicTo(this.curve) : undefined;
  }
  override contains(value: Value): boolean | undefined {
    if (value instanceof Point) return modelText(value.curve) === modelText(this.curve);
    if (!isList(value) || value.length !== 2) return false;
    const field = UserField.common(value.map((c) => toScalar(c).field));
    const K = field.algebra;
    return isOnCurve(K, this.curve.model.map((a) => K.fromRational(a)), value.map((c) => field.coerce(c)));
  }
}

/** A point of a curve, over Q or a field. It is held on the short model, and shown on the model that was given. */
export class Point extends Item {
  readonly kind = "a point";

  constructor(readonly curve: Curve, readonly field: UserField, readonly short: ShortPoint<Element>) {
    super();
  }

  /** The point with the given coordinates on the curve's own model. */
  static at(curve: Curve, coordinates: readonly Value[]): Point {
    if (coordinates.length !== 2) throw new InputError("a point has two coordinates, x and y");
    const field = UserField.common(coordinates.map((c) => toScalar(c).field));
    return new Point(curve, field, curve.toShort(field.algebra, coordinates.map((c) => field.coerce(c))));
  }

  override items(): readonly Scalar[] {
    return this.short ? this.curve.fromShort(this.field.algebra, this.short).map((c) => this.field.wrap(c)) : [];
  }

  show(session: Session): string {
    return `point(${[curveReference(this.curve, session), ...this.items().map((c) => show(c, session))].join(", ")})`;
  }

  /** The point on the short model, over a field that contains its own. */
  over(field: UserField): ShortPoint<Element> {
    return this.short &&
      [field.coerce(new Scalar(this.field, this.short[0])), field.coerce(new Scalar(this.field, this.short[1]))];
  }

  #commonField(other: Point): UserField {
    if (!other.curve.isIsomorphicTo(this.curve)) {
      throw new InputError("the points lie on different curves");
    }
    return UserField.common([this.field, other.field]);
  }

  #plus(other: Point): Point {
    const field = this.#commonField(other);
    const sum = addPoints(field.algebra, this.curve.short(field.algebra)[0], this.over(field), other.over(field));
    within("bits", 8 * bitLength(maxAbs(sum?.flatMap(({ num, den }) => [...num, den]) ?? [])));
    return new Point(this.curve, field, sum);
  }

  #times(n: bigint): Point {
    const { curve, field, short } = this;
    const base = n < 0n ? new Point(curve, field, short && [short[0], field.algebra.neg(short[1])]) : this;
    return power<Point>({ one: new Point(curve, field, null), mul: (a, b) => a.#plus(b) }, base, abs(n));
  }

  override operate(operator: Arithmetic, left: Value, right: Value): Value | undefined {
    if (left instanceof Point && right instanceof Point) {
      return operator === "+" ? left.#plus(right) : operator === "-" ? left.#plus(right.#times(-1n)) : undefined;
    }
    return operator === "*" ? this.#times(toInteger(left === this ? right : left)) : undefined;
  }

  override equals(other: Value): boolean | undefined {
    if (other instanceof Scalar && other.rational?.num === 0n) return this.short === null;
    if (isList(other)) return other.length === this.items().length && this.items().every((c, i) => c.equals(other[i]));
    if (!(other instanceof Point)) return undefined;
    const field = this.#commonField(other);
    const P = this.over(field);
    const Q = other.over(field);
    return P && Q ? P.every((c, i) => equal(field.algebra, c, Q[i])) : P === Q;
  }
}

/** The point that a value must be. */
export function toPoint(value: Value): Point {
  if (!(value instanceof Point)) throw expected("a point, such as point(E, 0, 0)", value);
  return value;
}
