import { InputError } from "../errors.ts";
import { QQ, type Rational } from "../arith/rational.ts";
import { divide, dot, type Field, power, type Ring, times, ZZ } from "../arith/ring.ts";
import { adjugate3, applyTo, det3 } from "../linear/matrix.ts";
import type { ShortPoint } from "../curve/weierstrass.ts";
import { evaluateForm, type Form, FormRing, gradientAt } from "./form.ts";

/** A ternary cubic with integer coefficients. */
export type Cubic = Form<bigint>;

/** The matrix of second derivatives. */
export function secondDerivatives<T>(ring: Ring<T>, f: Form<T>): Form<T>[][] {
  const forms = new FormRing(ring);
  return forms.gradient(f).map((g) => forms.gradient(g));
}

function hessianDeterminant<T>(ring: Ring<T>, f: Form<T>): Form<T> {
  const det = det3(new FormRing(ring), secondDerivatives(ring, f));
  return det.length > 0 ? det : f.map(() => ring.zero);
}

/** The Hessian, -1/2 times the determinant of the second derivatives. */
export function hessian<T>(field: Field<T>, f: Form<T>): Form<T> {
  return new FormRing(field).scale(hessianDeterminant(field, f), field.inv(field.from(-2n)));
}

/** The Hessian of an integer cubic, which is again integral. */
export function integerHessian(f: Cubic): Cubic {
  return hessianDeterminant(ZZ, f).map((c) => c / -2n);
}

/** The invariants of a cubic, scaled to agree with those of a Weierstrass equation. */
export type CubicInvariants<T> = Record<"c4" | "c6" | "discriminant", T>;

/** c4, c6 and the discriminant, read from the Hessians of the members U + H, U - H and H of the pencil. */
export function cubicInvariants<T>(field: Field<T>, U: Form<T>): CubicInvariants<T> {
  const forms = new FormRing(field), i = U.findIndex((c) => !field.isZero(c));
  if (i < 0) return { c4: field.zero, c6: field.zero, discriminant: field.zero };
  const H = hessian(field, U);
  const [plus, minus, second] = [forms.add(U, H), forms.sub(U, H), H].map((f) => hessian(field, f)[i]);
  const c4 = divide(field, field.sub(field.sub(plus, minus), times(field, 2, second)), times(field, 6, U[i]));
  const even = field.add(field.add(plus, minus), field.mul(H[i], field.sub(times(field, 6, c4), field.from(2n))));
  const c6 = divide(field, even, times(field, 12, U[i]));
  return {
    c4,
    c6,
    discriminant: divide(field, field.sub(power(field, c4, 3), power(field, c6, 2)), field.from(1728n)),
  };
}

/** The invariants of an integer cubic. Throws unless it is smooth. */
export function smoothInvariants(f: Cubic): CubicInvariants<bigint> {
  const { c4, c6, discriminant } = cubicInvariants<Rational>(QQ, f.map(QQ.from));
  if (QQ.isZero(discriminant)) throw new InputError("the cubic is singular: its discriminant is 0");
  return { c4: c4.num, c6: c6.num, discriminant: discriminant.num };
}

/**
 * The 3-covering map from a cubic to y^2 = x^3 - c4/48 x - c6/864: (Theta / H^2, J / H^3) in the
 * classical covariants. It sends P to sum(H - 3P), a point whose Selmer class is that of the cubic.
 */
export function coveringMap<T>(field: Field<T>, U: Form<T>, point: readonly T[]): ShortPoint<T> {
  const forms = new FormRing(field), H = hessian(field, U), h = evaluateForm(field, H, point);
  if (field.isZero(h)) return null;
  const gradient = forms.gradient(H);
  const theta = dot(forms, gradient, applyTo(forms, adjugate3(forms, secondDerivatives(field, U)), gradient));
  const J = det3(
    field,
    [U, H, theta].map((f) => f.length > 0 ? gradientAt(field, f, point) : point.map(() => field.zero)),
  );
  return [
    divide(field, evaluateForm(field, theta, point), times(field, -36, power(field, h, 2))),
    divide(field, J, times(field, -648, power(field, h, 3))),
  ];
}
