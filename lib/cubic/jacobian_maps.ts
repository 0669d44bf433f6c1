// The isomorphism between a cubic with a rational point and its Jacobian, by projection from that point.
import { QX } from "../arith/factor_rational.ts";
import { exactRoot, primitive } from "../arith/integer.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, productOf, type Ring, sum, sumOfTerms, times, ZZ } from "../arith/ring.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import { InputError } from "../errors.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { adjugate3, applyTo, cross, det3, identity, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { type Form, FormRing, gradientAt } from "./form.ts";
import { type Cubic, smoothInvariants } from "./invariants.ts";
import { modelToShort, type PlaneMap, planeMap, RATIONAL_FORMS, shortToModel } from "./plane_map.ts";

/** A function that evaluates a sum of terms, each an integer followed by its factors. */
function combination<T>(ring: Ring<T>): (...terms: [bigint, ...T[]][]) => T {
  return (...terms) => sum(ring, terms.map(([c, ...factors]) => times(ring, c, productOf(ring, factors))));
}

/** A cubic as seen from one of its points. */
export interface Projection<T> {
  /** Its columns are a point of the tangent, a point off it, and the base point. */
  readonly basis: Matrix<T>;
  /** The cubic on that basis. */
  readonly moved: Form<T>;
  /** The short model has x = (shift - 12 c U) / (12 u^2) and y = c V / (2 u^3), in the terms of `JacobianMaps`. */
  readonly u: T;
  readonly shift: T;
}

/** The projection for three such points. The cubic divided by `scale` has the invariants of the short model. */
export function projectionOf<T>(ring: Ring<T>, cubic: Form<T>, scale: T, points: Matrix<T>): Projection<T> {
  const basis = transpose(points);
  const moved = new FormRing(ring).substitute(cubic, basis);
  const [, f, a, , b, , , d, c] = moved;
  return {
    basis,
    moved,
    u: ring.mul(scale, det3(ring, basis)),
    shift: sumOfTerms(ring)([1, b, b], [-4, a, d], [-4, c, f]),
  };
}

/**
 * The map from the short model to the cubic. U and V give two linear equations for x and z, which Cramer's rule solves.
 */
export function unprojected<T>(ring: Ring<T>, { basis, moved, u, shift }: Projection<T>, [X, Y, Z]: readonly T[]): T[] {
  const total = sumOfTerms(ring);
  const [e, f, a, g, b, , , d, c] = moved;
  const U = total([1, shift, Z], [-12, u, u, X]);
  const W = total([12, c, Z]);
  const rest = total([24, u, u, u, Y], [-1, b, U], [1, total([1, d, e], [-1, a, g]), W]);
  const x = total([1, a, rest], [2, c, e, U]);
  const y = total([2, a, a, U], [2, total([1, c, e, e], [-1, a, b, e], [1, a, a, f]), W]);
  const zLinear = total([2, total([1, a, f], [-1, b, e]), U], [-1, e, rest]);
  const isFlex = ring.isZero(a);
  return applyTo(
    ring,
    basis,
    isFlex ? [x, y, zLinear] : [ring.mul(x, W), ring.mul(y, W), total([2, a, U, U], [1, zLinear, W])],
  );
}

/**
 * The isomorphism P -> P - base from a cubic to the short model of its Jacobian, and its inverse.
 *
 * With the base point at (0 : 0 : 1) and the tangent y = 0, the cubic at y = 1 is
 * c z^2 + (a x^2 + b x + d) z + (e x^3 + f x^2 + g x + h). The function U = a z + e x has a double pole at the base
 * point, and V = 2 a x U + 2 (af - be) x + b U - 2 c e z + (ag - de) a triple one. They have no others.
 */
export class JacobianMaps {
  readonly #projection: Projection<bigint>;

  /** The cubic divided by `scale` has the invariants of the short model. */
  constructor(readonly cubic: Cubic, readonly scale: bigint, readonly base: Vector) {
    const tangent = primitive(gradientAt(ZZ, cubic, base));
    this.#projection = projectionOf(ZZ, cubic, scale, [primitive(cross(ZZ, tangent, base)), tangent, base]);
  }

  get #letters(): Record<"a" | "b" | "c" | "d" | "e" | "f" | "g" | "h", bigint> {
    const [e, f, a, g, b, , h, d, c] = this.#projection.moved;
    return { a, b, c, d, e, f, g, h };
  }

  /**
   * In terms of x and U the cubic is A x^2 + B x + C, and then a V = 2 A x + B. These are A, B, C as polynomials in U.
   */
  get #quadratic(): bigint[][] {
    const { a, b, c, d, e, f, g, h } = this.#letters;
    return [
      [c * e * e - a * b * e + a * a * f, a * a],
      [a * (a * g - d * e), a * b - 2n * c * e],
      [a * a * h, a * d, c],
    ];
  }

  /** The short coordinates of a point with the homogeneous coordinates (U : V : W). */
  #toShort<T>(ring: Ring<T>, [U, V, W]: readonly T[]): T[] {
    const total = combination(ring);
    const { c } = this.#letters;
    const u = this.#projection.u;
    return [total([u * this.#projection.shift, W], [-12n * u * c, U]), total([6n * c, V]), total([12n * u ** 3n, W])];
  }

  /** The map to the short model: linear if the base point is a flex, and otherwise quadratic, with two base points. */
  forward<T>(ring: Ring<T>, point: readonly T[]): T[] {
    const total = combination(ring);
    const { a, b, c, d, e, f, g } = this.#letters;
    const [x, y, z] = applyTo(ring, mapMatrix(adjugate3(ZZ, this.#projection.basis), (n) => ring.from(n)), point);
    const U = total([a, z], [e, x]);
    const linearPart = total([2n * (a * f - b * e), x], [b, U], [-2n * c * e, z], [a * g - d * e, y]);
    if (a === 0n) return this.#toShort(ring, [U, linearPart, y]);
    return this.#toShort(ring, [total([1n, U, y]), total([2n * a, x, U], [1n, y, linearPart]), total([1n, y, y])]);
  }

  /** The inverse map. */
  backward<T>(ring: Ring<T>, point: readonly T[]): T[] {
    const { basis, moved, u, shift } = this.#projection;
    const lift = (n: bigint): T => ring.from(n);
    return unprojected(
      ring,
      { basis: mapMatrix(basis, lift), moved: moved.map(lift), u: lift(u), shift: lift(shift) },
      point,
    );
  }

  /** For a base point that is no flex: U, B and C at the third point of the tangent, where A vanishes. */
  #atThirdPoint(): Record<"U" | "B" | "C", Rational> {
    const [A, B, C] = this.#quadratic.map((polynomial) => QX.fromIntegers(polynomial));
    const U = QQ.neg(divide(QQ, A[0] ?? QQ.zero, A[1]));
    return { U, B: QX.evaluate(B, U), C: QX.evaluate(C, U) };
  }

  /** The image of a point of the cubic. */
  toJacobian(point: Vector): RationalPoint {
    const [x, y, z] = this.forward(ZZ, point);
    if (z !== 0n) return [rational(x, z), rational(y, z)];
    if (cross(ZZ, point, this.base).every((c) => c === 0n)) return null;
    // At the third point x is infinite, so A x = -B and a V = -B.
    const { U, B } = this.#atThirdPoint();
    const V = divide(QQ, B, QQ.from(-this.#letters.a));
    const [X, Y, Z] = this.#toShort(QQ, [U, V, QQ.one]);
    return [divide(QQ, X, Z), divide(QQ, Y, Z)];
  }

  /** The point of the cubic with a given image, in coprime integers. */
  fromJacobian(P: RationalPoint): Vector {
    if (!P) return this.base;
    const image = this.backward(ZZ, primitiveMultiple([...P, QQ.one]));
    if (image.some((c) => c !== 0n)) return primitive(image);
    // Here A = 0, so (x : 1) = (-C : B).
    const { a, e } = this.#letters;
    const { U, B, C } = this.#atThirdPoint();
    const x = QQ.isZero(B) ? QQ.one : QQ.neg(C);
    const z = divide(QQ, QQ.sub(QQ.mul(U, B), times(QQ, e, x)), QQ.from(a));
    return primitive(applyTo(ZZ, this.#projection.basis, primitiveMultiple([x, B, z])));
  }
}

/** The u > 0 for which a cubic has the invariants u^4 c4 and u^6 c6 of a curve. Throws unless that is its Jacobian. */
export function jacobianScale(cubic: Cubic, curve: MinimalModel): bigint {
  const { c4, c6, discriminant } = smoothInvariants(cubic);
  const u = exactRoot(discriminant / curve.discriminant, 12) ?? 0n;
  if (c4 === u ** 4n * curve.c4 && c6 === u ** 6n * curve.c6) return u;
  throw new InputError(`the Jacobian of the cubic is not the curve [${curve.ainvs}]`);
}

/** The two maps as forms, for the given or the minimal model of the Jacobian. */
export function mapsOnModel(
  maps: JacobianMaps,
  curve: MinimalModel,
  minimal: boolean,
): { forward: PlaneMap; backward: PlaneMap } {
  return {
    forward: planeMap(shortToModel(curve, maps.forward(RATIONAL_FORMS, identity(QQ, 3)), minimal)),
    backward: planeMap(maps.backward(RATIONAL_FORMS, modelToShort(curve, minimal))),
  };
}
