import { InputError } from "../errors.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, dot, type Field, power, type Ring, sumOfTerms, times, ZZ } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { adjugate3, applyTo, det3, mapMatrix } from "../linear/matrix.ts";
import type { Order } from "../field/order.ts";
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

/** A ternary cubic over the integers of a base field. */
export type BaseCubic = Form<Vector>;

/** The Hessian of a cubic over an order, which is again integral. */
export function integralHessian(order: Order, f: BaseCubic): BaseCubic {
  return mapMatrix(hessianDeterminant<Vector>(order, f), (c) => c / -2n);
}

/** The invariants of a cubic, scaled to agree with those of a Weierstrass equation. */
export type CubicInvariants<T> = Record<"c4" | "c6" | "discriminant", T>;

/**
 * c4, c6 and the discriminant, read from the Hessians of the members U + H, U - H and H of the pencil. Every
 * quotient that it asks for exists in the ring.
 */
function pencilInvariants<T>(ring: Ring<T>, quotient: (a: T, b: T) => T, U: Form<T>): CubicInvariants<T> {
  const forms = new FormRing(ring);
  const total = sumOfTerms(ring);
  const i = U.findIndex((c) => !ring.isZero(c));
  if (i < 0) return { c4: ring.zero, c6: ring.zero, discriminant: ring.zero };
  const halve = (c: T): T => quotient(c, ring.from(-2n));
  const H = hessianDeterminant(ring, U).map(halve);
  const [plus, minus, second] = [forms.add(U, H), forms.sub(U, H), H].map((f) => halve(hessianDeterminant(ring, f)[i]));
  const c4 = quotient(total([1, plus], [-1, minus], [-2, second]), total([6, U[i]]));
  const c6 = quotient(total([1, plus], [1, minus], [6, c4, H[i]], [-2, H[i]]), total([12, U[i]]));
  return { c4, c6, discriminant: quotient(total([1, c4, c4, c4], [-1, c6, c6]), ring.from(1728n)) };
}

/** The invariants of a cubic over a field. */
export function cubicInvariants<T>(field: Field<T>, U: Form<T>): CubicInvariants<T> {
  return pencilInvariants(field, (a, b) => divide(field, a, b), U);
}

/** The invariants of an integer cubic. Throws unless it is smooth. */
export function smoothInvariants(f: Cubic): CubicInvariants<bigint> {
  const invariants = pencilInvariants(ZZ, (a, b) => a / b, f);
  if (invariants.discriminant === 0n) throw new InputError("the cubic is singular: its discriminant is 0");
  return invariants;
}

/** The covariant Theta of degree 6: the adjugate of the second derivatives of U, on the gradient of its Hessian H. */
export function thetaCovariant<T>(ring: Ring<T>, U: Form<T>, H: Form<T>): Form<T> {
  const forms = new FormRing(ring);
  const gradient = forms.gradient(H);
  return dot(forms, gradient, applyTo(forms, adjugate3(forms, secondDerivatives(ring, U)), gradient));
}

/**
 * The 3-covering map from a cubic to y^2 = x^3 - c4/48 x - c6/864: (Theta / H^2, J / H^3) in the
 * classical covariants. It sends P to sum(H - 3P), a point whose Selmer class is that of the cubic.
 */
export function coveringMap<T>(field: Field<T>, U: Form<T>, point: readonly T[]): ShortPoint<T> {
  const H = hessian(field, U);
  const h = evaluateForm(field, H, point);
  if (field.isZero(h)) return null;
  const theta = thetaCovariant(field, U, H);
  const J = det3(
    field,
    [U, H, theta].map((f) => f.length > 0 ? gradientAt(field, f, point) : point.map(() => field.zero)),
  );
  return [
    divide(field, evaluateForm(field, theta, point), times(field, -36, power(field, h, 2))),
    divide(field, J, times(field, -648, power(field, h, 3))),
  ];
}

/** The same over Q, for a cubic that has the invariants of the short model once it is divided by `scale`. */
export function rationalImage(cubic: Cubic, scale: bigint, point: Vector): ShortPoint<Rational> {
  return coveringMap(QQ, cubic.map((c) => rational(c, scale)), point.map(QQ.from));
}
