// The isomorphism between a cubic with a rational point and its Jacobian, by projection from that point.
import { InputError } from "../errors.ts";
import { QX } from "../arith/factor_rational.ts";
import { exactRoot, primitive } from "../arith/integer.ts";
import { chunks } from "../arith/list.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, productOf, sum, times, ZZ } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import {
  adjugate3,
  applyTo,
  cross,
  det3,
  identity,
  inverse,
  mapMatrix,
  type Matrix,
  multiply,
  transpose,
} from "../linear/matrix.ts";
import type { Curve } from "../curve/curve.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import { evaluateForm, type Form, FormRing, gradientAt } from "./form.ts";
import { type Cubic, smoothInvariants } from "./invariants.ts";

const FORMS = new FormRing(QQ);
const [X_FORM, Y_FORM, Z_FORM] = identity(QQ, 3);

/** Three forms of one degree, with coprime integer coefficients, as a map of the plane. */
export type PlaneMap = readonly Form<bigint>[];

/** The map that three rational forms define. */
export function planeMap(forms: readonly Form<Rational>[]): PlaneMap {
  return chunks(primitiveMultiple(forms.flat()), forms[0].length);
}

/** The sum of integer multiples of products of forms. */
function combination(...terms: [bigint, ...Form<Rational>[]][]): Form<Rational> {
  return sum(FORMS, terms.map(([c, ...factors]) => times(FORMS, c, productOf(FORMS, factors))));
}

/**
 * The isomorphism P -> P - base from a cubic to the short model of its Jacobian, and its inverse.
 *
 * With the base point at (0 : 0 : 1) and the tangent y = 0, the cubic at y = 1 is
 * c z^2 + (a x^2 + b x + d) z + (e x^3 + f x^2 + g x + h). The function U = a z + e x has a double pole at the base
 * point, and V = 2 a x U + 2 (af - be) x + b U - 2 c e z + (ag - de) a triple one. They have no others.
 */
export class JacobianMaps {
  /** Linear forms if the base point is a flex, and otherwise quadrics, which all vanish at two points. */
  readonly forward: PlaneMap;
  readonly backward: PlaneMap;
  /** Its columns are a point of the tangent, a point off it, and the base point. */
  readonly #basis: Matrix<bigint>;
  /** The cubic on that basis. */
  readonly #moved: Cubic;
  /** The short model has x = xFactor U + xShift and y = yFactor V. */
  readonly #xFactor: Rational;
  readonly #xShift: Rational;
  readonly #yFactor: Rational;

  /** The cubic divided by `scale` has the invariants of the short model. */
  constructor(cubic: Cubic, scale: bigint, readonly base: Vector) {
    const tangent = primitive(gradientAt(ZZ, cubic, base));
    this.#basis = transpose([primitive(cross(ZZ, tangent, base)), tangent, base]);
    this.#moved = new FormRing(ZZ).substitute(cubic, this.#basis);
    const { a, b, c, d, f } = this.#letters;
    const u = scale * det3(ZZ, this.#basis);
    this.#xFactor = rational(-c, u * u);
    this.#xShift = rational(b * b - 4n * a * d - 4n * c * f, 12n * u * u);
    this.#yFactor = rational(c, 2n * u ** 3n);
    this.forward = this.#forwardForms();
    this.backward = this.#backwardForms();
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

  #forwardForms(): PlaneMap {
    const { a, b, c, d, e, f, g } = this.#letters;
    const [x, y, z] = mapMatrix(adjugate3(ZZ, this.#basis), QQ.from);
    const U = combination([a, z], [e, x]);
    const linearPart = combination([2n * (a * f - b * e), x], [b, U], [-2n * c * e, z], [a * g - d * e, y]);
    const abscissa = FORMS.add(FORMS.scale(U, this.#xFactor), FORMS.scale(y, this.#xShift));
    if (a === 0n) return planeMap([abscissa, FORMS.scale(linearPart, this.#yFactor), y]);
    const V = combination([2n * a, x, U], [1n, y, linearPart]);
    return planeMap([FORMS.mul(abscissa, y), FORMS.scale(V, this.#yFactor), FORMS.mul(y, y)]);
  }

  /** The definitions of U and V are two linear equations for x and z, which Cramer's rule solves. */
  #backwardForms(): PlaneMap {
    const { a, b, c, d, e, f, g } = this.#letters;
    const U = FORMS.scale(FORMS.sub(X_FORM, FORMS.scale(Z_FORM, this.#xShift)), QQ.inv(this.#xFactor));
    const V = FORMS.scale(Y_FORM, QQ.inv(this.#yFactor));
    const rest = combination([1n, V], [-b, U], [d * e - a * g, Z_FORM]);
    const x = combination([a, rest], [2n * c * e, U]);
    const y = combination([2n * a * a, U], [2n * this.#quadratic[0][0], Z_FORM]);
    const zLinear = combination([2n * (a * f - b * e), U], [-e, rest]);
    const moved = a === 0n
      ? [x, y, zLinear]
      : [FORMS.mul(x, Z_FORM), FORMS.mul(y, Z_FORM), combination([2n * a, U, U], [1n, zLinear, Z_FORM])];
    return planeMap(multiply(QQ, mapMatrix(this.#basis, QQ.from), moved));
  }

  /** For a base point that is no flex: U, B and C at the third point of the tangent, where A vanishes. */
  #atThirdPoint(): Record<"U" | "B" | "C", Rational> {
    const [A, B, C] = this.#quadratic.map((polynomial) => QX.fromIntegers(polynomial));
    const U = QQ.neg(divide(QQ, A[0] ?? QQ.zero, A[1]));
    return { U, B: QX.evaluate(B, U), C: QX.evaluate(C, U) };
  }

  /** The image of a point of the cubic. */
  toJacobian(point: Vector): RationalPoint {
    const [x, y, z] = this.forward.map((form) => evaluateForm(ZZ, form, point));
    if (z !== 0n) return [rational(x, z), rational(y, z)];
    if (cross(ZZ, point, this.base).every((c) => c === 0n)) return null;
    // At the third point x is infinite, so A x = -B and a V = -B.
    const { U, B } = this.#atThirdPoint();
    const V = divide(QQ, B, QQ.from(-this.#letters.a));
    return [QQ.add(QQ.mul(U, this.#xFactor), this.#xShift), QQ.mul(V, this.#yFactor)];
  }

  /** The point of the cubic with a given image, in coprime integers. */
  fromJacobian(P: RationalPoint): Vector {
    if (!P) return this.base;
    const point = primitiveMultiple([...P, QQ.one]);
    const image = this.backward.map((form) => evaluateForm(ZZ, form, point));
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
export function jacobianScale(cubic: Cubic, curve: Curve): bigint {
  const { c4, c6, discriminant } = smoothInvariants(cubic);
  const u = exactRoot(discriminant / curve.discriminant, 12) ?? 0n;
  if (c4 === u ** 4n * curve.c4 && c6 === u ** 6n * curve.c6) return u;
  throw new InputError(`the Jacobian of the cubic is not the curve [${curve.ainvs}]`);
}

/** The two maps for the given or the minimal model of the Jacobian, in place of the short one. */
export function mapsOnModel(
  maps: JacobianMaps,
  curve: Curve,
  minimal: boolean,
): { forward: PlaneMap; backward: PlaneMap } {
  const affineMatrix = (map: (point: Rational[]) => readonly Rational[]): Rational[][] => {
    const [alongX, alongY, origin] = [[1n, 0n], [0n, 1n], [0n, 0n]].map((point) => map(point.map(QQ.from)));
    const rows = origin.map((c, i) => [QQ.sub(alongX[i], c), QQ.sub(alongY[i], c), c]);
    return [...rows, Z_FORM];
  };
  const toModel = affineMatrix((point) => curve.fromShort(QQ, point, minimal));
  const toShort = inverse(QQ, toModel)!;
  return {
    forward: planeMap(multiply(QQ, toModel, mapMatrix(maps.forward, QQ.from))),
    backward: planeMap(maps.backward.map((form) => FORMS.substitute(form.map(QQ.from), toShort))),
  };
}
