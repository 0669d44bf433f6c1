import { InputError } from "../errors.ts";
import type { Context, Options } from "../context.ts";
import { QQ, type Rational } from "../arith/rational.ts";
import { equal, interruptible } from "../arith/ring.ts";
import type { Element } from "../field/algebra.ts";
import { traceOfFrobenius } from "../curve/counting.ts";
import { Curve } from "../curve/curve.ts";
import { quadraticTwist } from "../curve/isogeny.ts";
import { pointOrder, type RationalPoint, torsionSubgroup } from "../curve/rational_points.ts";
import { rootNumber } from "../curve/root_number.ts";
import { mod3Image } from "../curve/torsion.ts";
import { addPoints, isOnCurve, multiplyPoint, type ShortPoint, weierstrassInvariants } from "../curve/weierstrass.ts";
import { ThreeDescent } from "../pairing/three_descent.ts";
import { canonicalHeight, roundedHeight } from "../points/height.ts";
import type { Question } from "../points/question.ts";
import { listText, pointText, weierstrassText } from "../format/notation.ts";
import { type Exact, exactInteger, exactPrime, Printable, Runtime } from "./base.ts";
import { FieldElement, NumberField, type Numeric, rationalOf } from "./field.ts";

/** The reduction of a curve at a prime. */
export interface Reduction {
  /** The Kodaira symbol, such as "I0", "I3", "IV" or "I2*". */
  readonly kodaira: string;
  /** The exponent of the prime in the conductor. */
  readonly conductorExponent: number;
  /** The Tamagawa number. */
  readonly tamagawa: number;
}

/** The five coefficients that a list of two or five stands for. */
export function weierstrassModel(coefficients: readonly Rational[]): readonly Rational[] {
  if (coefficients.length === 5) return coefficients;
  if (coefficients.length === 2) return [QQ.zero, QQ.zero, QQ.zero, ...coefficients];
  throw new InputError(
    `a curve has the 5 coefficients [a1,a2,a3,a4,a6] or the 2 coefficients [a4,a6], not ${coefficients.length}`,
  );
}

/**
 * An elliptic curve over Q, on a Weierstrass model. Costly results are computed once, and kept with the curve.
 *
 * ```ts
 * const E = new EllipticCurve([0, 0, 1, -1, 0]);
 * console.log(E); // y^2 + y = x^3 - x
 * console.log(E.conductor(), E.ap(5)); // 37n -2
 * ```
 */
export class EllipticCurve extends Printable {
  /** @internal */
  readonly question: Question;
  /** @internal */
  readonly runtime: Runtime;

  /** The curve [a1, a2, a3, a4, a6] or [a4, a6]. The options hold for all that is derived from it. */
  constructor(coefficients: readonly Numeric[], options?: Options);
  /** @internal */
  constructor(question: Question, options: Options);
  constructor(given: readonly Numeric[] | Question, options: Options = {}) {
    super();
    this.runtime = Runtime.of(options);
    this.question = "curve" in given
      ? given
      : { curve: new Curve(weierstrassModel(given.map(rationalOf)), this.context()) };
  }

  /** @internal */
  get curve(): Curve {
    return this.question.curve;
  }

  /** @internal */
  context(): Context {
    return this.runtime.context();
  }

  /**
   * The 3-descent. Isomorphic curves share one.
   * @internal
   */
  get descent(): ThreeDescent {
    return sharedDescent(this.curve, this.runtime);
  }

  /**
   * Text that builds it in the language.
   * @internal
   */
  get source(): string {
    return `curve(${listText(this.ainvs)})`;
  }

  /** The coefficients a1, a2, a3, a4, a6 of the model. */
  get ainvs(): FieldElement[] {
    return this.curve.model.map(FieldElement.ofRational);
  }

  /** The invariant c4 of the model. */
  get c4(): FieldElement {
    return FieldElement.ofRational(weierstrassInvariants(QQ, this.curve.model).c4);
  }

  /** The invariant c6 of the model. */
  get c6(): FieldElement {
    return FieldElement.ofRational(weierstrassInvariants(QQ, this.curve.model).c6);
  }

  /** The discriminant of the model. */
  get discriminant(): FieldElement {
    return FieldElement.ofRational(weierstrassInvariants(QQ, this.curve.model).discriminant);
  }

  /** The j-invariant. */
  get j(): FieldElement {
    return this.c4.pow(3).div(this.discriminant);
  }

  /** The curve on its reduced minimal model. */
  minimalModel(): EllipticCurve {
    return new EllipticCurve(this.curve.ainvs, this.runtime);
  }

  /** Whether the two curves are isomorphic over Q. */
  isIsomorphicTo(other: EllipticCurve): boolean {
    return this.curve.isIsomorphicTo(other.curve);
  }

  /** The conductor. */
  conductor(): bigint {
    return this.curve.conductor(this.context());
  }

  /** The primes of bad reduction. */
  badPrimes(): bigint[] {
    return [...this.curve.badPrimes(this.context())];
  }

  /** The reduction at a prime, by Tate's algorithm. */
  reduction(p: Exact): Reduction {
    const { kodaira, conductorExponent, tamagawa } = this.curve.localData(exactPrime(p), this.context());
    return { kodaira, conductorExponent, tamagawa };
  }

  /** The coefficient a_p of the L-function. */
  ap(p: Exact): number {
    return traceOfFrobenius(this.curve, exactPrime(p), this.context());
  }

  /** The global root number, 1 or -1. */
  rootNumber(): number {
    return rootNumber(this.curve, this.context());
  }

  /** The quadratic twist by a non-zero rational number, on its minimal model. */
  twist(d: Numeric): EllipticCurve {
    return new EllipticCurve(quadraticTwist(this.curve, rationalOf(d), this.context()).ainvs, this.runtime);
  }

  /** The image of Galois in GL2(F_3): GL2, 3Nn, 3Ns, 3B, 3B.1.1, 3B.1.2, 3Cs or 3Cs.1.1. */
  mod3Image(): string {
    return mod3Image(this.descent.torsion);
  }

  /** The torsion subgroup of E(Q): the orders of its cyclic factors, a generator of each, and all its points. */
  torsion(): { invariants: number[]; generators: Point[]; points: Point[] } {
    const { invariants, generators, points } = torsionSubgroup(this.curve, this.context());
    const lift = (P: RationalPoint): Point => Point.ofRational(this, P);
    return { invariants: [...invariants], generators: generators.map(lift), points: points.map(lift) };
  }

  /** The origin. */
  get origin(): Point {
    return new Point(this, NumberField.Q, null);
  }

  /** Whether (x, y) satisfies the equation of the model. */
  contains(x: Numeric, y: Numeric): boolean {
    const field = NumberField.common([x, y]);
    return isOnCurve(field.algebra, this.ainvs.map((a) => field.coerce(a)), [field.coerce(x), field.coerce(y)]);
  }

  /** The point (x, y) of the model, over Q or a field. */
  point(x: Numeric, y: Numeric): Point {
    const field = NumberField.common([x, y]);
    return new Point(this, field, this.curve.toShort(field.algebra, [field.coerce(x), field.coerce(y)]));
  }

  /** Its equation. */
  override toString(): string {
    return weierstrassText(this.ainvs.map(String));
  }
}

/** The descent that a runtime keeps for a curve and those isomorphic to it. */
export function sharedDescent(curve: Curve, runtime: Runtime): ThreeDescent {
  return runtime.remember(runtime, `descent ${curve.ainvs}`, () => new ThreeDescent(curve, runtime.context()));
}

/**
 * A point of an elliptic curve, over Q or a field.
 *
 * ```ts
 * const P = new EllipticCurve([0, 0, 1, -1, 0]).point(0, 0);
 * console.log(P.times(5)); // (1/4, -5/8)
 * console.log(P.order()); // Infinity
 * ```
 */
export class Point extends Printable {
  /** The curve that it lies on. */
  readonly curve: EllipticCurve;
  /** The field of its coordinates. */
  readonly field: NumberField;
  /**
   * The point on the short model.
   * @internal
   */
  readonly short: ShortPoint<Element>;

  /** @internal */
  constructor(curve: EllipticCurve, field: NumberField, short: ShortPoint<Element>) {
    super();
    this.curve = curve;
    this.field = field;
    this.short = short;
  }

  /** @internal */
  static ofRational(curve: EllipticCurve, P: RationalPoint): Point {
    const Q = NumberField.Q.algebra;
    return new Point(curve, NumberField.Q, P && [Q.fromRational(P[0]), Q.fromRational(P[1])]);
  }

  /**
   * The point on the short model over Q, which it must lie in.
   * @internal
   */
  get rational(): RationalPoint {
    if (!this.short) return null;
    const [x, y] = this.short.map((c) => this.field.wrap(c).rational);
    if (!x || !y) throw new InputError("expected a point over Q, but this is over a field");
    return [x, y];
  }

  /**
   * The point on the short model, over a field that contains its own.
   * @internal
   */
  over(field: NumberField): ShortPoint<Element> {
    const move = (c: Element): Element => field.coerce(this.field.wrap(c));
    return this.short && [move(this.short[0]), move(this.short[1])];
  }

  /** [x, y] on the model of its curve; for the origin, the empty list. */
  get coordinates(): FieldElement[] {
    if (!this.short) return [];
    return this.curve.curve.fromShort(this.field.algebra, this.short).map((c) => this.field.wrap(c));
  }

  /** Whether it is the origin. */
  isZero(): boolean {
    return this.short === null;
  }

  /** The sum. The other point may be on another model of the curve. */
  add(other: Point): Point {
    if (!other.curve.isIsomorphicTo(this.curve)) throw new InputError("the points lie on different curves");
    const field = NumberField.common([this.field, other.field]);
    const [A] = this.curve.curve.short(field.algebra);
    return new Point(this.curve, field, addPoints(field.algebra, A, this.over(field), other.over(field)));
  }

  /** The negative. */
  neg(): Point {
    const { curve, field, short } = this;
    return new Point(curve, field, short && [short[0], field.algebra.neg(short[1])]);
  }

  /** The difference. */
  sub(other: Point): Point {
    return this.add(other.neg());
  }

  /** The multiple by an integer. */
  times(n: Exact): Point {
    const K = interruptible(this.field.algebra, this.curve.context());
    return new Point(
      this.curve,
      this.field,
      multiplyPoint(K, this.curve.curve.short(K)[0], this.short, exactInteger(n)),
    );
  }

  /** Whether the two are the same point. */
  equals(other: Point): boolean {
    if (!other.curve.isIsomorphicTo(this.curve)) throw new InputError("the points lie on different curves");
    const field = NumberField.common([this.field, other.field]);
    const P = this.over(field);
    const Q = other.over(field);
    return P && Q ? P.every((c, i) => equal(field.algebra, c, Q[i])) : P === Q;
  }

  /** The order of a rational point, which may be Infinity. */
  order(): number {
    return pointOrder(this.curve.curve, this.rational, this.curve.context());
  }

  /** The canonical height of a rational point, to twelve digits. It is normalised as in Cremona's tables. */
  height(): number {
    return roundedHeight(canonicalHeight(this.curve.curve, this.rational, this.curve.context()));
  }

  /** Its coordinates, or 0 for the origin. */
  override toString(): string {
    return this.isZero() ? "0" : pointText(this.coordinates.map(String));
  }
}
