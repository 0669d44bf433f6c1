import { primitive } from "../arith/integer.ts";
import { primitiveMultiple, QQ } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import type { Options } from "../context.ts";
import { normalisePoint } from "../cubic/equation.ts";
import { evaluateForm } from "../cubic/form.ts";
import {
  type BaseCubic,
  coveringMap,
  type Cubic,
  cubicInvariants,
  hessian,
  smoothInvariants,
} from "../cubic/invariants.ts";
import { jacobian } from "../cubic/jacobian.ts";
import { JacobianMaps, jacobianScale, mapsOnModel } from "../cubic/jacobian_maps.ts";
import { insolublePrimes, LocalPoints, provedPrecision } from "../cubic/local_point.ts";
import { minimise } from "../cubic/minimise.ts";
import { reduce } from "../cubic/reduce.ts";
import { asBasePoint } from "../curve/curve.ts";
import type { Torsor } from "../descent/torsor.ts";
import { InputError } from "../errors.ts";
import { commonDenominator, type Element } from "../field/algebra.ts";
import { asIntegersOfQ, placeOfQ } from "../field/base_field.ts";
import { formText } from "../format/notation.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { identity, mapMatrix } from "../linear/matrix.ts";
import { addCubics, areEquivalent, jacobianCurve } from "../pairing/cubics.ts";
import { flexFields } from "../pairing/flex_algebra.ts";
import type { ThreeDescent } from "../pairing/three_descent.ts";
import { MAX_SEARCH_BOUND, pointsOverField, pointsUpTo } from "../search/cubic_search.ts";
import { countUpTo, type Exact, exactPrime, Objection, Printable, Runtime } from "./base.ts";
import { curveData, EllipticCurve, Point, sharedDescent } from "./curve.ts";
import { type FieldElement, NumberField, type Numeric, Prime, rationalOf } from "./field.ts";

/** Local points are given to at most this many p-adic digits. */
const MAX_PRECISION = 10000;

/** Three projective coordinates, not all zero, over their common field. */
export function planePoint(coordinates: readonly Numeric[], field = NumberField.common(coordinates)): FieldElement[] {
  const point = coordinates.map((c) => field.element(c));
  if (point.length !== 3 || point.every((c) => c.isZero())) {
    throw new InputError("a point of the plane has three coordinates, not all zero");
  }
  return point;
}

/** The coprime integer coordinates of a rational point of the plane. */
export function integerPoint(coordinates: readonly Numeric[]): Vector {
  return primitiveMultiple(planePoint(coordinates).map(rationalOf));
}

/**
 * A ternary cubic form, over Q or a field. Its sign matters: the negative stands for the inverse class.
 *
 * ```ts
 * const C = new PlaneCubic([3, 0, 0, 0, 0, 0, 4, 0, 0, 5]);
 * console.log(C); // 3x^3 + 4y^3 + 5z^3
 * console.log(C.isLocallySoluble(), C.points(100)); // true []
 * ```
 */
export class PlaneCubic extends Printable {
  /** The field of its coefficients. */
  readonly field: NumberField;
  /** The coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3. */
  readonly coefficients: readonly FieldElement[];
  /** @internal */
  readonly runtime: Runtime;

  /** The cubic with ten given coefficients. */
  constructor(coefficients: readonly Numeric[], options: Options = {}) {
    super();
    if (coefficients.length !== 10) throw new InputError(`a cubic has 10 coefficients, not ${coefficients.length}`);
    this.field = NumberField.common(coefficients);
    this.coefficients = coefficients.map((c) => this.field.element(c));
    this.runtime = Runtime.of(options);
  }

  /** @internal */
  over(field: NumberField): Element[] {
    return this.coefficients.map((c) => field.coerce(c));
  }

  /**
   * The smooth cubic over Q that it must be, scaled by a positive number to coprime integers.
   * @internal
   */
  get integral(): Cubic {
    const rationals = this.coefficients.map((c) => c.rational);
    if (!rationals.every((c) => c !== undefined)) {
      throw new InputError("expected a cubic over Q, but this is over a field");
    }
    const cubic = rationals.every(QQ.isZero) ? rationals.map(() => 0n) : primitiveMultiple(rationals);
    smoothInvariants(cubic);
    return cubic;
  }

  /**
   * The smooth cubic over a base field that it must be, scaled by a positive number to be integral.
   * @internal
   */
  integralOver(field: NumberField): BaseCubic {
    if (field === NumberField.Q) return asIntegersOfQ(this.integral);
    if (this.discriminant.isZero()) throw new InputError("the cubic is singular: its discriminant is 0");
    return commonDenominator(this.coefficients.map((c) => field.toBase(c))).num;
  }

  /** Q if its coefficients are rational, and otherwise their field. */
  get #base(): NumberField {
    return this.coefficients.every((c) => c.rational) ? NumberField.Q : this.field;
  }

  /** @internal */
  get descent(): ThreeDescent {
    return sharedDescent(jacobianCurve(this.integral, this.runtime.context()), this.runtime);
  }

  /** @internal */
  get torsor(): Torsor {
    return this.descent.torsorOf(asIntegersOfQ(this.integral), this.runtime.context());
  }

  #derived(coefficients: readonly Numeric[]): PlaneCubic {
    return new PlaneCubic(coefficients, this.runtime);
  }

  #invariant(name: "c4" | "c6" | "discriminant"): FieldElement {
    return this.field.wrap(cubicInvariants(this.field.algebra, this.over(this.field))[name]);
  }

  /** The invariant c4. */
  get c4(): FieldElement {
    return this.#invariant("c4");
  }

  /** The invariant c6. */
  get c6(): FieldElement {
    return this.#invariant("c6");
  }

  /** The discriminant. */
  get discriminant(): FieldElement {
    return this.#invariant("discriminant");
  }

  /** The negative. */
  neg(): PlaneCubic {
    return this.#derived(this.coefficients.map((c) => c.neg()));
  }

  /** The value at three coordinates. */
  evaluate(point: readonly Numeric[]): FieldElement {
    const field = NumberField.common([this.field, ...point]);
    const coordinates = planePoint(point, field).map((c) => c.value);
    return field.wrap(evaluateForm(field.algebra, this.over(field), coordinates));
  }

  /** The Hessian: -1/2 times the determinant of the second derivatives. */
  hessian(): PlaneCubic {
    return this.#derived(hessian(this.field.algebra, this.over(this.field)).map((c) => this.field.wrap(c)));
  }

  /** The coefficients A1, A2, A3, A4, A6 of the model of the Jacobian that has the cubic's c4 and c6. */
  jacobianCoefficients(): FieldElement[] {
    return jacobian(this.field.algebra, this.over(this.field)).map((c) => this.field.wrap(c));
  }

  /** The Jacobian of a smooth cubic, on that model. */
  jacobian(): EllipticCurve {
    this.integralOver(this.#base);
    return new EllipticCurve(curveData(this.jacobianCoefficients(), this.#base, this.runtime.context()), this.runtime);
  }

  /** The prime numbers p above which it has no local point. The field is that of its irrational coefficients, or Q. */
  insolublePrimes(): bigint[] {
    return insolublePrimes(this.#base.base, this.integralOver(this.#base), this.runtime.context());
  }

  /** Whether it has a point over every completion of that field, or over one. */
  isLocallySoluble(p?: Prime | Exact): boolean {
    if (p === undefined) return this.insolublePrimes().length === 0;
    const field = p instanceof Prime ? p.field : this.#base;
    return LocalPoints.of(this.integralOver(field), Prime.of(p, field).ideal, this.runtime.context()) !== undefined;
  }

  /** Coprime integers that Hensel's lemma proves to agree modulo p^precision with a point over Z_p, if there is one. */
  localPoint(p: Exact, precision: Exact = 10): bigint[] | undefined {
    const ctx = this.runtime.context();
    const points = LocalPoints.of(asIntegersOfQ(this.integral), placeOfQ(exactPrime(p)), ctx);
    return points && primitive(points.certified(countUpTo(MAX_PRECISION, "the precision", precision), ctx).flat());
  }

  /** The k for which Hensel's lemma proves a point right modulo p^k: 0 if it fails, and Infinity if it is rational. */
  pointPrecision(point: readonly Numeric[], p: Exact): number {
    return provedPrecision(asIntegersOfQ(this.integral), asIntegersOfQ(integerPoint(point)), placeOfQ(exactPrime(p)));
  }

  /** An equivalent integer cubic of least discriminant, with the same class. */
  minimise(): PlaneCubic {
    return this.#derived(minimise(this.integral, this.runtime.context()).cubic);
  }

  /** A cubic with small coefficients that is equivalent under GL3(Z), with the same class. */
  reduce(): PlaneCubic {
    return this.#derived(reduce({ cubic: this.integral, change: identity(ZZ, 3) }, this.runtime.context()).cubic);
  }

  /** Whether a change of coordinates over Q takes it to a multiple of the other. */
  isEquivalentTo(other: PlaneCubic): boolean {
    return areEquivalent(this.descent, this.integral, other.integral, this.runtime.context());
  }

  /** A cubic for the sum of the classes of two everywhere locally soluble cubics with one Jacobian. */
  add(other: PlaneCubic): PlaneCubic {
    return this.#derived(addCubics(this.descent, this.integral, other.integral, this.runtime.context()));
  }

  /** Rational points, among them all whose coprime coordinates are at most `bound`. */
  points(bound: Exact = 1000): bigint[][] {
    const limit = countUpTo(MAX_SEARCH_BOUND, "the bound", bound);
    return pointsUpTo(this.integral, limit, this.runtime.context()).map((point) => [...point]);
  }

  /**
   * The same over the field of its coefficients. Unless that is Q, the bound only sets the work, and points may be
   * missed.
   */
  fieldPoints(bound: Exact = 1000): FieldElement[][] {
    const field = this.#base;
    if (field === NumberField.Q) return mapMatrix(this.points(bound), (c) => field.element(c));
    const limit = countUpTo(MAX_SEARCH_BOUND, "the bound", bound);
    const found = pointsOverField(field.base, this.integralOver(field), limit, this.runtime.context());
    return mapMatrix(found, (c) => field.fromBase(c));
  }

  #requireOnCubic(point: readonly Numeric[]): void {
    if (!this.evaluate(point).isZero()) throw new Objection(point, "", (name) => `${name} is not on the cubic`);
  }

  /** The image of a point on the Jacobian, or on another model of it. It has the Selmer class of the cubic. */
  coveringMap(point: readonly Numeric[], curve: EllipticCurve = this.jacobian()): Point {
    const { normalised } = curve.descent.torsorOf(this.integralOver(curve.field), this.runtime.context());
    this.#requireOnCubic(point);
    const field = NumberField.common([curve.field, ...point]);
    const form = normalised.map(curve.overfield(field).embed);
    return new Point(curve, field, coveringMap(field.algebra, form, point.map((c) => field.coerce(c))));
  }

  #maps(base: readonly Numeric[], curve: EllipticCurve): JacobianMaps {
    this.#requireOnCubic(base);
    return new JacobianMaps(this.integral, jacobianScale(this.integral, curve.curve), integerPoint(base));
  }

  /** The image of a rational point under the isomorphism with the Jacobian that takes `base` to the origin. */
  toJacobian(base: readonly Numeric[], point: readonly Numeric[], curve: EllipticCurve = this.jacobian()): Point {
    this.#requireOnCubic(point);
    return Point.ofBase(curve, asBasePoint(this.#maps(base, curve).toJacobian(integerPoint(point))));
  }

  /** The inverse of that isomorphism, at a rational point of any model of the Jacobian. */
  fromJacobian(base: readonly Numeric[], point: Point): bigint[] {
    return [...normalisePoint(this.#maps(base, point.curve).fromJacobian(point.rational))];
  }

  /** The two isomorphisms, each as three forms: linear ones if `base` is a flex, and otherwise quadrics. */
  jacobianMaps(base: readonly Numeric[], curve: EllipticCurve = this.jacobian()): { to: bigint[][]; from: bigint[][] } {
    const { forward, backward } = mapsOnModel(this.#maps(base, curve), curve.curve, false);
    return { to: forward.map((form) => [...form]), from: backward.map((form) => [...form]) };
  }

  /** Small polynomials, from the constant term up, for the fields of definition of the nine flexes. */
  flexPolynomials(): bigint[][] {
    return flexFields(this.torsor, this.runtime.context()).map(({ field }) => [...field.polynomial]);
  }

  /** Its text, in x, y and z. */
  override toString(): string {
    return formText(this.coefficients.map(String));
  }
}
