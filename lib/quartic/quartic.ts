// Binary quartics g = a x^4 + b x^3 z + c x^2 z^2 + d x z^3 + e z^4, and the curves y^2 = g as 2-coverings.

import { PolynomialRing } from "../arith/polynomial.ts";
import { divide, powers, type Ring, sumOfTerms } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type BasePoint, Curve } from "../curve/curve.ts";
import { check, InputError } from "../errors.ts";
import { type Element, element } from "../field/algebra.ts";
import type { BaseField } from "../field/base_field.ts";
import { baseRoots, squareRoots } from "../field/base_roots.ts";
import type { Order } from "../field/order.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";

/** The integers a, b, c, d, e of the base field. */
export type Quartic = readonly Vector[];

/** The value of a binary form, whose coefficients start with that of the highest power of x. */
export function evaluateBinary<T>(ring: Ring<T>, form: readonly T[], [x, z]: readonly T[]): T {
  const zPowers = powers(ring, z, form.length);
  return form.reduce((sofar, c, i) => ring.add(ring.mul(sofar, x), ring.mul(c, zPowers[i])));
}

/** The form v -> g(m v), for column vectors v. */
export function substituteBinary<T>(ring: Ring<T>, g: readonly T[], m: Matrix<T>): T[] {
  const polynomials = new PolynomialRing(ring);
  const [x, z] = m.map((row) => polynomials.trim([...row]));
  const moved = evaluateBinary(polynomials, g.map((c) => polynomials.trim([c])), [x, z]);
  return g.map((_, i) => moved[i] ?? ring.zero);
}

/** The invariants c4 = I and 2 c6 = J. */
export function quarticInvariants<T>(ring: Ring<T>, [a, b, c, d, e]: readonly T[]): { I: T; J: T } {
  const total = sumOfTerms(ring);
  const I = total([12, a, e], [-3, b, d], [1, c, c]);
  const J = total([72, a, c, e], [9, b, c, d], [-27, a, d, d], [-27, e, b, b], [-2, c, c, c]);
  return { I, J };
}

/** The discriminant, which is (4 I^3 - J^2) / 27. */
export function quarticDiscriminant(order: Order, g: Quartic): Vector {
  const { I, J } = quarticInvariants<Vector>(order, g);
  return sumOfTerms<Vector>(order)([4, I, I, I], [-1, J, J]).map((c) => c / 27n);
}

/** The Hessian, scaled to start with 3 b^2 - 8 a c. */
export function quarticHessian<T>(ring: Ring<T>, [a, b, c, d, e]: readonly T[]): T[] {
  const total = sumOfTerms(ring);
  return [
    total([3, b, b], [-8, a, c]),
    total([4, b, c], [-24, a, d]),
    total([4, c, c], [-48, a, e], [-6, b, d]),
    total([4, c, d], [-24, b, e]),
    total([3, d, d], [-8, c, e]),
  ];
}

/**
 * The (X : Z) for which the traces of theta^(3 - k) and theta^(4 - k) times (X - theta Z)^k / g'(theta) have a given
 * ratio. With lower powers of theta the traces vanish.
 */
export function quarticPointFrom<T>(ring: Ring<T>, [a, b]: readonly T[], [first, second]: readonly T[], k = 1): T[] {
  const total = sumOfTerms(ring);
  return [total([1, a, second], [1, b, first]), total([-k, a, first])];
}

/** Equivalent quartics under SL2(Z), without end: g itself, and then those that start with g(1, k). */
export function* shears(order: Order, g: Quartic): Generator<Quartic> {
  yield g;
  for (let k = 1n;; k = k > 0n ? -k : 1n - k) {
    yield substituteBinary<Vector>(order, g, [[order.one, order.zero], [order.from(k), order.one]]);
  }
}

/** The Jacobian of y^2 = g; over Q on its minimal model. Throws unless g has four distinct roots. */
export function quarticJacobian(base: BaseField, g: Quartic, ctx: Context): Curve {
  const { order } = base;
  const { I, J } = quarticInvariants<Vector>(order, g);
  if (order.isZero(quarticDiscriminant(order, g))) {
    throw new InputError("the quartic has a repeated root");
  }
  return Curve.ofInvariants(base, element(I), element(J, 2n), ctx);
}

/** The roots (x : z) over the base field of a binary form. */
export function binaryRoots(base: BaseField, form: readonly Element[], ctx: Context): Vector[][] {
  const { field, order } = base;
  const finite = baseRoots(base, new PolynomialRing(field).trim(form.toReversed()), ctx).map((
    { num, den },
  ) => [num, order.from(den)]);
  return field.isZero(form[0]) ? [...finite, [order.one, order.zero]] : finite;
}

/** The curve y^2 = g as a torsor under its Jacobian E. Divided by the square of `scale`, g has the invariants of E. */
export class QuarticTorsor {
  constructor(readonly curve: Curve, readonly form: Quartic, readonly scale: Element) {}

  /** The ways in which a quartic is a torsor under a curve. They differ by automorphisms. Throws if there is none. */
  static allOf(curve: Curve, form: Quartic, ctx: Context): QuarticTorsor[] {
    const { field, order } = curve.base;
    const { I, J } = quarticInvariants<Vector>(order, form);
    const scales = curve.scalesTo(element(I), element(J, 2n), ctx);
    if (scales.length === 0) throw new InputError("the Jacobian of the quartic is not the curve");
    const distinct = scales.filter((u, i) => scales.slice(0, i).every((v) => !field.isZero(field.add(u, v))));
    return distinct.map((u) => new QuarticTorsor(curve, form, u));
  }

  /** The same torsor on another model with the same invariants. */
  withForm(form: Quartic): QuarticTorsor {
    return new QuarticTorsor(this.curve, form, this.scale);
  }

  /** 2, and the primes under the places at which it has bad reduction. */
  badPrimes(ctx: Context): bigint[] {
    return this.curve.base.primesWith([2n, ...this.curve.badPrimes(ctx)], this.scale, ctx);
  }

  /** The value of g at (x : z). */
  valueAt(point: readonly Vector[]): Vector {
    return evaluateBinary<Vector>(this.curve.base.order, this.form, point);
  }

  /** The quartics h and 48 u^2 g, whose quotient is the x of the covering map. */
  get #covariants(): Element[][] {
    const { field, order } = this.curve.base;
    const factor = sumOfTerms<Element>(field)([48, this.scale, this.scale]);
    return [
      quarticHessian<Vector>(order, this.form).map((c) => element(c)),
      this.form.map((c) => field.mul(element(c), factor)),
    ];
  }

  /** The image, up to sign, on the short model of the Jacobian of a point (x : z) at which g is a square. */
  image(point: readonly Vector[], ctx: Context): BasePoint {
    const { field } = this.curve.base;
    const [top, bottom] = this.#covariants.map((form) => evaluateBinary(field, form, point.map((c) => element(c))));
    if (field.isZero(bottom)) return null;
    const [P] = this.curve.pointsAbove(divide(field, top, bottom), ctx);
    check(P, "the covering map takes a point of a quartic to the Jacobian");
    return P;
  }

  /** The point (x, z, y) with y^2 = g(x, z), if there is one. Over Q its y is not negative. */
  pointAt(point: readonly Vector[], ctx: Context): Vector[] | undefined {
    const [y] = squareRoots(this.curve.base, element(this.valueAt(point)), ctx);
    return y && [...point, y.num];
  }

  /** The points (x, z, y) that lie above a point of the Jacobian or its negative, one for each x / z. */
  preimages(P: BasePoint, ctx: Context): Vector[][] {
    const { base } = this.curve;
    const [top, bottom] = this.#covariants;
    const fibre = P ? top.map((c, i) => base.field.sub(c, base.field.mul(P[0], bottom[i]))) : bottom;
    return binaryRoots(base, fibre, ctx).map((root) => this.pointAt(root, ctx)).filter((point) => point !== undefined);
  }
}
