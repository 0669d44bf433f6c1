import { abs, bitLength, maxAbs } from "../../lib/arith/integer.ts";
import { power } from "../../lib/arith/ring.ts";
import { PlaneCubic } from "../../lib/api/cubic.ts";
import { EllipticCurve, type Point } from "../../lib/api/curve.ts";
import type { NumberField } from "../../lib/api/field.ts";
import { XYZ } from "../../lib/format/notation.ts";
import { cubicCoefficients, questionOf } from "../input/question.ts";
import { readQuestion } from "../input/read_curve.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import type { Arithmetic } from "../syntax.ts";
import { Poly } from "./polynomial.ts";
import { Scalar, scalar, toElement, toInteger } from "./scalar.ts";
import { expected, isList, Item, type Setting, show, type Value } from "./value.ts";

/** An elliptic curve. */
export class CurveValue extends Item {
  readonly kind = "a curve";

  constructor(override readonly typed: EllipticCurve) {
    super();
  }

  show(): string {
    return this.typed.source;
  }

  /** Curves are equal when they are isomorphic over their field. */
  override equals(other: Value): boolean | undefined {
    return other instanceof CurveValue ? other.typed.isIsomorphicTo(this.typed) : undefined;
  }

  override contains(value: Value): boolean | undefined {
    if (value instanceof PointValue) return value.typed.curve.source === this.typed.source;
    return isList(value) && value.length === 2 && this.typed.contains(toElement(value[0]), toElement(value[1]));
  }
}

/** A point is refused once a sum of two such could pass the limit on numbers. */
const GROWTH_IN_A_SUM = 8;

function withinSize(point: Point): Point {
  within("bits", GROWTH_IN_A_SUM * bitLength(maxAbs(point.short?.flatMap(({ num, den }) => [...num, den]) ?? [])));
  return point;
}

/** A point of a curve, over Q or a field. */
export class PointValue extends Item {
  readonly kind = "a point";

  constructor(override readonly typed: Point) {
    super();
  }

  override items(): readonly Scalar[] {
    return this.typed.coordinates.map(scalar);
  }

  /** The origin has neither x nor y. */
  override members(): ReadonlyMap<string, Value> {
    return new Map(this.items().map((coordinate, i) => [XYZ[i], coordinate]));
  }

  show(session: Setting): string {
    const parts = [session.curveName(this.typed.curve.source), ...this.items().map((c) => show(c, session))];
    return `point(${parts.join(", ")})`;
  }

  #times(n: bigint): Point {
    const point = this.typed;
    const group = { one: point.times(0), mul: (P: Point, Q: Point) => withinSize(P.add(Q)) };
    return power(group, n < 0n ? point.neg() : point, abs(n));
  }

  override operate(operator: Arithmetic, left: Value, right: Value): Value | undefined {
    if (left instanceof PointValue && right instanceof PointValue) {
      if (operator !== "+" && operator !== "-") return undefined;
      return new PointValue(withinSize(operator === "+" ? left.typed.add(right.typed) : left.typed.sub(right.typed)));
    }
    return operator === "*" ? new PointValue(this.#times(toInteger(left === this ? right : left))) : undefined;
  }

  override equals(other: Value): boolean | undefined {
    if (other instanceof Scalar && other.typed.isZero()) return this.typed.isZero();
    if (isList(other)) return other.length === this.items().length && this.items().every((c, i) => c.equals(other[i]));
    return other instanceof PointValue ? this.typed.equals(other.typed) : undefined;
  }
}

/** A point as a value. */
export function pointValue(point: Point): PointValue {
  return new PointValue(point);
}

/** The point that a value must be. */
export function toPoint(value: Value): Point {
  if (!(value instanceof PointValue)) throw expected("a point, such as point(E, 0, 0)", value);
  return value.typed;
}

/** The curve that a value stands for: itself, its coefficients, an equation, a cubic, or text in any usual form. */
export function toCurve(value: Value, session: Session, over?: NumberField): EllipticCurve {
  if (typeof value === "string") {
    const data = readQuestion(value, session.ctx, { shared: (field) => session.fieldWrittenAs(field) });
    return toCurve(new CurveValue(new EllipticCurve(data, session)), session, over);
  }
  if (value instanceof CurveValue) return over && over !== value.typed.field ? value.typed.over(over) : value.typed;
  return new EllipticCurve(questionOf(value, session, over), session);
}

/** The cubic that a value stands for, with its letters renamed x, y, z. */
export function toCubic(value: Value, session: Session): PlaneCubic {
  return new PlaneCubic(cubicCoefficients(value, session), session);
}

/** A cubic as a value. */
export function cubicValue(cubic: PlaneCubic): Value {
  return Poly.ofCoefficients(cubic.coefficients);
}
