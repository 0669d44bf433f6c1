// The values that stand for a curve or a cubic.
import { InputError } from "../../lib/errors.ts";
import { primitiveMultiple, QQ, type Rational } from "../../lib/arith/rational.ts";
import { divide, power } from "../../lib/arith/ring.ts";
import { Curve } from "../../lib/curve/curve.ts";
import { type Cubic, smoothInvariants } from "../../lib/cubic/invariants.ts";
import { labelledCurve } from "../input/labels.ts";
import type { Session } from "../session.ts";
import { CurveValue } from "./curve.ts";
import { exponentIn, Poly, type Term } from "./polynomial.ts";
import { RATIONALS, toRational, toScalar, UserField } from "./scalar.ts";
import { expected, isList, type Value } from "./value.ts";

/** A polynomial of degree 3 in x and y alone, made homogeneous with z. */
function homogenised(f: Poly): Poly {
  if (f.degree !== 3 || f.variables.some((name) => name !== "x" && name !== "y")) return f;
  return Poly.of(
    f.field,
    f.terms.map(([c, m]): Term => [c, [...m, ["z", 3 - exponentIn(m, "x") - exponentIn(m, "y")]]]),
  ) as Poly;
}

/** The cubic form that a polynomial or a list of ten coefficients stands for, over a given field or its own. */
export function cubicOver(value: Value, given?: UserField): Poly {
  const field = given ??
    (isList(value)
      ? UserField.common(value.map((c) => toScalar(c).field))
      : value instanceof Poly
      ? value.field
      : RATIONALS);
  if (!isList(value) && !(value instanceof Poly)) throw expected("a cubic form in x, y, z", value);
  const form = isList(value)
    ? value.length === 10 ? value.map((c) => field.coerce(c)) : undefined
    : homogenised(value).cubicForm(field);
  const cubic = form && Poly.ofForm(field, form);
  if (!(cubic instanceof Poly)) {
    throw new InputError("a cubic must be a non-zero form of degree 3 in x, y, z, or a list of its ten coefficients");
  }
  return cubic;
}

/** The coefficients of a cubic over Q. */
export function rationalCubic(value: Value): Rational[] {
  const cubic = cubicOver(value);
  return cubic.cubicForm()!.map((c) => toRational(cubic.field.wrap(c), "a cubic over Q"));
}

/** The smooth cubic over Q that a value must be, scaled by a positive number to coprime integers. */
export function toCubic(value: Value): Cubic {
  const cubic = primitiveMultiple(rationalCubic(value));
  smoothInvariants(cubic);
  return cubic;
}

/** The coefficients of an equation a y^2 + ... = b x^3 + ..., with x and y scaled if a and b differ. */
function weierstrassModel(f: Poly): Rational[] | undefined {
  if (f.variables.includes("z") || !homogenised(f).cubicForm()) return undefined;
  const [x3, x2y, x2, xy2, xy, x, y3, y2, y, one] = rationalCubic(f);
  if (![x2y, xy2, y3].every(QQ.isZero) || QQ.isZero(x3) || QQ.isZero(y2)) return undefined;
  const b = QQ.neg(divide(QQ, x3, y2));
  const terms: [Rational, number][] = [[xy, 0], [QQ.neg(x2), 0], [y, 1], [QQ.neg(x), 1], [QQ.neg(one), 2]];
  return terms.map(([c, k]) => QQ.mul(divide(QQ, c, y2), power(QQ, b, k)));
}

/** Whether a value is meant as a plane cubic rather than as a Weierstrass model. */
export function isPlaneCubic(value: Value): boolean {
  return isList(value)
    ? value.length === 10
    : value instanceof Poly && !weierstrassModel(value) && homogenised(value).cubicForm() !== undefined;
}

/** The curve that a value stands for: itself, a label, [a1, a2, a3, a4, a6], [a4, a6] or a Weierstrass equation. */
export function toCurve(value: Value, session: Session): Curve {
  if (value instanceof CurveValue) return value.curve;
  let model: Rational[] | undefined;
  if (typeof value === "string") model = labelledCurve(value.trim()).map(QQ.from);
  else if (isList(value)) {
    if (value.length !== 2 && value.length !== 5) {
      throw new InputError(
        `a curve has the 5 coefficients [a1,a2,a3,a4,a6] or the 2 coefficients [a4,a6], not ${value.length}`,
      );
    }
    model = [...value.length === 2 ? [QQ.zero, QQ.zero, QQ.zero] : [], ...value.map((c) => toRational(c))];
  } else if (value instanceof Poly) {
    model = weierstrassModel(value);
    if (!model) {
      const hint = isPlaneCubic(value) ? "; jacobian gives the curve of a plane cubic" : "";
      throw new InputError(`this is not a Weierstrass equation y^2 + a1 xy + a3 y = x^3 + a2 x^2 + a4 x + a6${hint}`);
    }
  } else throw expected("a curve: its coefficients, its equation or its Cremona label", value);
  return new Curve(model, session.ctx);
}
