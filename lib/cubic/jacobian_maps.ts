// The isomorphism between a cubic with a rational point and its Jacobian, by projection from that point.
import { InputError } from "../errors.ts";
import { QX } from "../arith/factor_rational.ts";
import { exactRoot, primitive } from "../arith/integer.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, productOf, type Ring, sum, times, ZZ } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { adjugate3, applyTo, cross, det3, identity, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import { FormRing, gradientAt } from "./form.ts";
import { type Cubic, smoothInvariants } from "./invariants.ts";
import { modelToShort, type PlaneMap, planeMap, RATIONAL_FORMS, shortToModel } from "./plane_map.ts";

/** A function that evaluates a sum of terms, each an integer followed by its factors. */
function combination<T>(ring: Ring<T>): (...terms: [bigint, ...T[]][]) => T {
  return (...terms) => sum(ring, terms.map(([c, ...factors]) => times(ring, c, productOf(ring, factors))));
}

/**
 * The isomorphism P -> P - base from a cubic to the short model of its Jacobian, and its inverse.
 *
 * With the base point at (0 : 0 : 1) and the tangent y = 0, the cubic at y = 1 is
 * c z^2 + (a x^2 + b x + d) z + (e x^3 + f x^2 + g x + h). The function U = a z + e x has a double pole at the base
 * point, and V = 2 a x U + 2 (af - be) x + b U - 2 c e z + (ag - de) a triple one. They have no others.
 */
export class JacobianMaps {
  /** Its columns are a point of the tangent, a point off it, and the base point. */
  readonly #basis: Matrix<bigint>;
  /** The cubic on that basis. */
  readonly #moved: Cubic;
  /** The short model has x = (shift - 12 c U) / (12 u^2) and y = c V / (2 u^3). */
  readonly #u: bigint;
  readonly #shift: bigint;

  /** The cubic divided by `scale` has the invariants of the short model. */
  constructor(readonly cubic: Cubic, readonly scale: bigint, readonly base: Vector) {
    const tangent = primitive(gradientAt(ZZ, cubic, base));
    this.#basis = transpose([primitive(cross(ZZ, tangent, base)), tangent, base]);
    this.#moved = new FormRing(ZZ).substitute(cubic, this.#basis);
    const { a, b, c, d, f } = this.#letters;
    this.#u = scale * det3(ZZ, this.#basis);
    this.#shift = b * b - 4n * a * d - 4n * c * f;
  }

  get #letters(): Record<"a" | "b" | "c" | "d" | "e" | "f" | "g" | "h", bigint> {
    const [e, f, a, g, b, , h, d, c] = this.#moved;
    return { a, b, c, d, e, f, g, h };
  }

  /** In terms of x and U the cubic is A x^2 + B x + C, and then a V = 2 A x + B. These are A, B, C as polynomials in U. */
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
    const u = this.#u;
    return [total([u * this.#shift, W], [-12n * u * c, U]), total([6n * c, V]), total([12n * u ** 3n, W])];
  }

  /** The map to the short model: linear if the base point is a flex, and otherwise quadratic, with two base points. */
  forward<T>(ring: Ring<T>, point: readonly T[]): T[] {
    const total = combination(ring);
    const { a, b, c, d, e, f, g } = this.#letters;
    const [x, y, z] = applyTo(ring, mapMatrix(adjugate3(ZZ, this.#basis), (n) => ring.from(n)), point);
    const U = total([a, z], [e, x]);
    const linearPart = total([2n * (a * f - b * e), x], [b, U], [-2n * c * e, z], [a * g - d * e, y]);
    if (a === 0n) return this.#toShort(ring, [U, linearPart, y]);
    return this.#toShort(ring, [total([1n, U, y]), total([2n * a, x, U], [1n, y, linearPart]), total([1n, y, y])]);
  }

  /** The inverse map. The definitions of U and V are two linear equations for x and z, which Cramer's rule solves. */
  backward<T>(ring: Ring<T>, [X, Y, Z]: readonly T[]): T[] {
    const total = combination(ring);
    const { a, b, c, d, e, f, g } = this.#letters;
    const u = this.#u;
    const U = total([this.#shift, Z], [-12n * u * u, X]);
    const W = total([12n * c, Z]);
    const rest = total([24n * u ** 3n, Y], [-b, U], [d * e - a * g, W]);
    const x = total([a, rest], [2n * c * e, U]);
    const y = total([2n * a * a, U], [2n * this.#quadratic[0][0], W]);
    const zLinear = total([2n * (a * f - b * e), U], [-e, rest]);
    const moved = a === 0n
      ? [x, y, zLinear]
      : [total([1n, x, W]), total([1n, y, W]), total([2n * a, U, U], [1n, zLinear, W])];
    return applyTo(ring, mapMatrix(this.#basis, (n) => ring.from(n)), moved);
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
    return primitive(applyTo(ZZ, this.#basis, primitiveMultiple([x, B, z])));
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
