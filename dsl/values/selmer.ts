import { InputError } from "../../lib/errors.ts";
import { F3 } from "../../lib/arith/finite_field.ts";
import { abs, mod } from "../../lib/arith/integer.ts";
import { cartesian } from "../../lib/arith/list.ts";
import { mod3 } from "../../lib/arith/small.ts";
import { identity } from "../../lib/linear/matrix.ts";
import type { Curve } from "../../lib/curve/curve.ts";
import type { Identification } from "../../lib/curve/identification.ts";
import { type H1Class, h1Class } from "../../lib/descent/h1.ts";
import type { AffinePoint } from "../../lib/descent/known_points.ts";
import { classOfCubic } from "../../lib/pairing/cubics.ts";
import type { Coordinates } from "../../lib/pairing/three_descent.ts";
import { inWords, listText } from "../../lib/format/notation.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import type { Arithmetic } from "../syntax.ts";
import { curveReference, Point } from "./curve.ts";
import { toCubic } from "./curve_input.ts";
import { descentOf, intoL, NotAClass, underMatch } from "./matching.ts";
import { Poly } from "./polynomial.ts";
import { Residue } from "./residue.ts";
import { RATIONALS, Scalar, toInteger, toRational } from "./scalar.ts";
import { expected, Item, type Value } from "./value.ts";

/** A value is a class in H^1, or a smooth cubic with the right Jacobian, but fails a local condition. */
class NotInSelmer extends InputError {}

/** The field whose match with the curve a value depends on. */
export function fieldOf(value: Value): Scalar["field"] {
  return value instanceof Scalar || value instanceof Poly ? value.field : RATIONALS;
}

/** A rational point on the short model. */
export function rationalPoint(point: Point): AffinePoint | null {
  const [x, y] = (point.short ?? []).map((c) => toRational(point.field.wrap(c), "a point over Q"));
  return point.short && [x, y];
}

function requireSameCurve(own: Curve, curve: Curve, name: string, session: Session): void {
  if (!own.isIsomorphicTo(curve)) {
    throw new InputError(`${name} belongs to another curve than ${curveReference(curve, session)}`);
  }
}

/**
 * The class in H^1(Q, E[3]) of a field element, a Selmer class, a cubic or a point. `name` is the user's text for it.
 */
export function toH1Class(value: Value, name: string, curve: Curve, match: Identification, session: Session): H1Class {
  const descent = descentOf(curve, session);
  const { torsion } = descent;
  const { ctx } = session;
  if (value instanceof ClassValue || value instanceof Point) requireSameCurve(value.curve, curve, name, session);
  if (value instanceof ClassValue) return descent.selmer(ctx).representative(value.coordinates, ctx);
  const alpha = value instanceof Scalar
    ? intoL(match, value)
    : value instanceof Point
    ? torsion.pointClass(rationalPoint(value))
    : descent.torsorOf(toCubic(value)).alpha(ctx);
  const found = h1Class(torsion, alpha, ctx);
  if (found) return found;
  throw new NotAClass(
    `${name} is not a class in H^1(Q, E[3]) for ${
      curveReference(curve, session)
    }: it fails the norm conditions of Lemma 1.1`,
  );
}

/** The error for a class that fails local conditions. */
export function notInSelmer(name: string, curve: Curve, primes: readonly bigint[], session: Session): InputError {
  return new NotInSelmer(
    `${name} is not in the 3-Selmer group of ${curveReference(curve, session)}: it fails the local condition at ${
      inWords(primes)
    }`,
  );
}

/** The coordinates in the Selmer group of a class, a field element, a cubic or a point. */
export function toCoordinates(
  value: Value,
  name: string,
  curve: Curve,
  match: Identification,
  session: Session,
): Coordinates {
  const descent = descentOf(curve, session);
  const { ctx } = session;
  if (value instanceof ClassValue || value instanceof Point) requireSameCurve(value.curve, curve, name, session);
  if (value instanceof ClassValue) return value.coordinates;
  if (value instanceof Point) return descent.points(ctx).add(rationalPoint(value), ctx);
  if (value instanceof Poly) {
    const cubic = toCubic(value);
    const found = session.remember(descent, `class ${cubic}`, () => classOfCubic(descent, cubic, ctx));
    if ("coordinates" in found) return found.coordinates;
    throw new NotInSelmer(
      `${name} is not in the 3-Selmer group: it has no point over ${
        inWords(found.insoluble.map((p) => `Q_${p}`), "or")
      }`,
    );
  }
  if (!(value instanceof Scalar)) {
    throw expected("a Selmer class, a cubic, a point or an element of the 3-torsion algebra", value);
  }
  const alpha = intoL(match, value);
  const key = `member ${alpha.map(({ num, den }) => `${num}/${den}`)}`;
  const coordinates = session.remember(descent, key, () => descent.selmer(ctx).coordinates(alpha, ctx));
  if (coordinates) return coordinates;
  throw notInSelmer(
    name,
    curve,
    descent.localConditions.failingPrimes(toH1Class(value, name, curve, match, session).alpha, ctx),
    session,
  );
}

/** A class in the 3-Selmer group of a curve. The group law may be written with * or with +. */
export class ClassValue extends Item {
  readonly kind = "a Selmer class";

  constructor(readonly curve: Curve, readonly coordinates: Coordinates) {
    super();
  }

  /** The class that a value stands for. */
  static of(value: Value, name: string, curve: Curve, session: Session): ClassValue {
    return underMatch(
      curve,
      fieldOf(value),
      session,
      (match) => new ClassValue(curve, toCoordinates(value, name, curve, match, session)),
    );
  }

  show(session: Session): string {
    return `selmer_class(${curveReference(this.curve, session)}, ${listText(this.coordinates.map(mod3))})`;
  }

  override items(): readonly Value[] {
    return this.coordinates.map((c) => new Residue(c));
  }

  #times(k: bigint): ClassValue {
    return new ClassValue(this.curve, this.coordinates.map((c) => F3.mul(c, Number(mod(k, 3n)))));
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Session): Value | undefined {
    const other = left === this ? right : left;
    const multiple = other instanceof Residue ? other.value : undefined;
    if (operator === "^" && left === this) return this.#times(multiple ?? toInteger(right, "an integer exponent"));
    if (operator === "*" && (multiple !== undefined || (other instanceof Scalar && other.field === RATIONALS))) {
      return this.#times(multiple ?? toInteger(other));
    }
    if (!["+", "-", "*", "/"].includes(operator)) return undefined;
    const [a, b] = [left, right].map((side) => ClassValue.of(side, "the other operand", this.curve, session));
    const second = b.#times(operator === "+" || operator === "*" ? 1n : -1n);
    return new ClassValue(this.curve, a.coordinates.map((c, i) => F3.add(c, second.coordinates[i])));
  }

  /** The identity equals both 0 and 1, to suit either notation. */
  override equals(other: Value, session: Session): boolean | undefined {
    if (other instanceof Scalar && other.rational?.den === 1n && abs(other.rational.num) <= 1n) {
      return this.coordinates.every((c) => c === 0);
    }
    return ClassValue.of(other, "the other side", this.curve, session).coordinates.join() === this.coordinates.join();
  }
}

/** The 3-Selmer group of a curve. */
export class SelmerValue extends Item {
  readonly kind = "a Selmer group";
  readonly basis: readonly ClassValue[];

  constructor(readonly curve: Curve, session: Session) {
    super();
    this.basis = identity(F3, descentOf(curve, session).selmer(session.ctx).dimension).map((e) =>
      new ClassValue(curve, e)
    );
  }

  show(session: Session): string {
    const grh = descentOf(this.curve, session).selmer(session.ctx).assumesGRH ? ", under GRH" : "";
    return `selmer(${curveReference(this.curve, session)})  # dimension ${this.basis.length}${grh}`;
  }

  override items(): readonly Value[] {
    within("length", 3 ** this.basis.length);
    return [...cartesian(this.basis.map(() => [0, 1, 2]))].map((coordinates) =>
      new ClassValue(this.curve, coordinates)
    );
  }

  override equals(other: Value): boolean | undefined {
    return other instanceof SelmerValue ? other.curve.isIsomorphicTo(this.curve) : undefined;
  }

  override contains(value: Value, session: Session): boolean {
    const holds = (refusal: typeof InputError, test: () => unknown): boolean => {
      try {
        return test() !== false;
      } catch (error) {
        if (error instanceof refusal) return false;
        throw error;
      }
    };
    return holds(
      NotAClass,
      () =>
        underMatch(
          this.curve,
          fieldOf(value),
          session,
          (match) => holds(NotInSelmer, () => toCoordinates(value, "the element", this.curve, match, session)),
        ),
    );
  }
}
