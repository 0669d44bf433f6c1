import { sortedSet } from "../arith/integer.ts";
import type { RealNumber } from "../arith/real_number.ts";
import { equal, interruptible } from "../arith/ring.ts";
import type { Context, Options } from "../context.ts";
import { traceAtPlace } from "../curve/counting.ts";
import { asBasePoint, type BasePoint, Curve, type Overfield } from "../curve/curve.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import { rootNumber } from "../curve/root_number.ts";
import { mod3Image } from "../curve/torsion.ts";
import { pointOrder, torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { addPoints, isOnCurve, multiplyPoint, type ShortPoint, weierstrassInvariants } from "../curve/weierstrass.ts";
import type { Question } from "../equation/question.ts";
import { InputError } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import { listText, pointText, weierstrassText } from "../format/notation.ts";
import { canonicalHeight } from "../height/height.ts";
import { ThreeDescent } from "../pairing/three_descent.ts";
import { type Exact, exactInteger, Printable, Runtime } from "./base.ts";
import { FieldElement, NumberField, type Numeric, Prime } from "./field.ts";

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
export function weierstrassModel<T>(coefficients: readonly T[], zero: T): readonly T[] {
  if (coefficients.length === 5) return coefficients;
  if (coefficients.length === 2) return [zero, zero, zero, ...coefficients];
  throw new InputError(
    `a curve has the 5 coefficients [a1,a2,a3,a4,a6] or the 2 coefficients [a4,a6], not ${coefficients.length}`,
  );
}

/** A question, with the field that its curve is over. */
export interface CurveData {
  readonly question: Question;
  readonly field: NumberField;
}

/** The curve with given coefficients, over a field; by default the one that they generate, or Q. */
export function curveData(coefficients: readonly Numeric[], over: NumberField | undefined, ctx: Context): CurveData {
  const irrational = coefficients.filter((c) => c instanceof FieldElement && !c.rational);
  const given = over ?? NumberField.common(irrational);
  const { base } = given;
  const model = Curve.over(base, weierstrassModel(coefficients, 0).map((c) => given.toBase(c)), ctx);
  return { question: { model }, field: base.isQ ? NumberField.Q : given };
}

/**
 * An elliptic curve over Q or a number field, on a Weierstrass model. Costly results are computed once, and kept with
 * the curve.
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
  /** The field that it is defined over. */
  readonly field: NumberField;
  /** @internal */
  readonly runtime: Runtime;

  /**
   * The curve [a1, a2, a3, a4, a6] or [a4, a6], over the field of those. The options hold for all that is derived from
   * it.
   */
  constructor(coefficients: readonly Numeric[], options?: Options);
  /** @internal */
  constructor(data: CurveData, options: Options);
  constructor(given: readonly Numeric[] | CurveData, options: Options = {}) {
    super();
    this.runtime = Runtime.of(options);
    const { question, field } = "question" in given ? given : curveData(given, undefined, this.context());
    this.question = question;
    this.field = field;
  }

  /** @internal */
  get model(): Curve {
    return this.question.model;
  }

  /**
   * The curve over Q, for work that is done over no other field.
   * @internal
   */
  get curve(): MinimalModel {
    return this.model.rational;
  }

  /**
   * A field that contains its own, as the mathematics takes it.
   * @internal
   */
  overfield(field: NumberField): Overfield {
    return { field: field.algebra, embed: (c) => field.coerce(this.field.fromBase(c)) };
  }

  /**
   * Whether the two have one short model, so that they share their points and classes. Over Q all models do.
   * @internal
   */
  sharesPointsWith(other: EllipticCurve): boolean {
    return this.field === other.field && this.model.key === other.model.key;
  }

  /**
   * Another curve over its field.
   * @internal
   */
  withModel(model: Curve): EllipticCurve {
    return new EllipticCurve(
      { question: { model }, field: this.field },
      this.runtime,
    );
  }

  /** The same model over a field that contains its coefficients. */
  over(field: NumberField): EllipticCurve {
    return new EllipticCurve(curveData(this.ainvs, field, this.context()), this.runtime);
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
    return sharedDescent(this.model, this.runtime);
  }

  /**
   * Text that builds it in the language.
   * @internal
   */
  get source(): string {
    return `curve(${listText(this.ainvs)}${this.field === NumberField.Q ? "" : `, ${this.field}`})`;
  }

  /** The coefficients a1, a2, a3, a4, a6 of the model. */
  get ainvs(): FieldElement[] {
    return this.model.given.ainvs.map((a) => this.field.fromBase(a));
  }

  #invariant(name: "c4" | "c6" | "discriminant"): FieldElement {
    const { base, given } = this.model;
    return this.field.fromBase(weierstrassInvariants(base.field, given.ainvs)[name]);
  }

  /** The invariant c4 of the model. */
  get c4(): FieldElement {
    return this.#invariant("c4");
  }

  /** The invariant c6 of the model. */
  get c6(): FieldElement {
    return this.#invariant("c6");
  }

  /** The discriminant of the model. */
  get discriminant(): FieldElement {
    return this.#invariant("discriminant");
  }

  /** The j-invariant. */
  get j(): FieldElement {
    return this.c4.pow(3).div(this.discriminant);
  }

  /** The curve on its reduced minimal model. */
  minimalModel(): EllipticCurve {
    return new EllipticCurve(this.curve.ainvs, this.runtime);
  }

  /** Whether the two curves have one field, and are isomorphic over it. */
  isIsomorphicTo(other: EllipticCurve): boolean {
    return this.field === other.field && this.model.isIsomorphicTo(other.model, this.context());
  }

  /** The conductor; over a number field, its norm. */
  conductor(): bigint {
    return this.model.conductorNorm(this.context());
  }

  /** The prime numbers under the primes of bad reduction. */
  badPrimes(): bigint[] {
    return sortedSet(this.model.conductor(this.context()).map(([{ p }]) => p));
  }

  /** The reduction at a prime, by Tate's algorithm. */
  reduction(p: Prime | Exact): Reduction {
    const { kodaira, conductorExponent, tamagawa } = this.model.localData(
      Prime.of(p, this.field).ideal,
      this.context(),
    );
    return { kodaira, conductorExponent, tamagawa };
  }

  /** The coefficient a_p of the L-function, at a prime of its field. */
  ap(p: Prime | Exact): number {
    const ctx = this.context();
    const { ideal } = Prime.of(p, this.field);
    return traceAtPlace(this.model.localData(ideal, ctx).minimal, ideal, ctx);
  }

  /** The global root number, 1 or -1. */
  rootNumber(): number {
    return rootNumber(this.curve, this.context());
  }

  /** The quadratic twist by a non-zero element of its field. Over Q it is on its minimal model. */
  twist(d: Numeric): EllipticCurve {
    return this.withModel(this.model.twist(this.field.toBase(d), this.context()));
  }

  /**
   * The image of Galois in GL2(F_3): GL2, 3Nn, 3Ns, 3B, 3B.1.1, 3B.1.2, 3Cs or 3Cs.1.1. Over a number field, its
   * orbits.
   */
  mod3Image(): string {
    return mod3Image(this.descent.torsion);
  }

  /** The dimension over F_3 of the 3-torsion over its field. */
  torsionDimension(): number {
    return torsionSubgroup(this.model, this.context()).invariants.filter((n) => n % 3 === 0).length;
  }

  /** The torsion subgroup over its field: the orders of its cyclic factors, a generator of each, and all its points. */
  torsion(): { invariants: number[]; generators: Point[]; points: Point[] } {
    const { invariants, generators, points } = torsionSubgroup(this.model, this.context());
    const lift = (P: BasePoint): Point => Point.ofBase(this, P);
    return { invariants: [...invariants], generators: generators.map(lift), points: points.map(lift) };
  }

  /** The origin. */
  get origin(): Point {
    return new Point(this, this.field, null);
  }

  /** Whether (x, y) satisfies the equation of the model. */
  contains(x: Numeric, y: Numeric): boolean {
    const field = NumberField.common([this.field, x, y]);
    return isOnCurve(field.algebra, this.ainvs.map((a) => field.coerce(a)), [field.coerce(x), field.coerce(y)]);
  }

  /** The point (x, y) of the model, over Q or a field. */
  point(x: Numeric, y: Numeric): Point {
    const field = NumberField.common([this.field, x, y]);
    if (!this.contains(x, y)) throw new InputError(`the point is not on the curve [${this.ainvs}]`);
    return new Point(this, field, this.model.toShort([field.coerce(x), field.coerce(y)], false, this.overfield(field)));
  }

  /** Its equation. */
  override toString(): string {
    return weierstrassText(this.ainvs.map(String));
  }
}

/** The descent that a runtime keeps for the curves with one short model. */
export function sharedDescent(curve: MinimalModel | Curve, runtime: Runtime): ThreeDescent {
  const model = Curve.of(curve);
  return runtime.remember(model.base, `descent ${model.key}`, () => new ThreeDescent(model, runtime.context()));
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
  static ofBase(curve: EllipticCurve, P: BasePoint): Point {
    const { field } = curve;
    const inField = (c: Element): Element => field.coerce(field.fromBase(c));
    return new Point(curve, field, P && [inField(P[0]), inField(P[1])]);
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
   * The point on the short model over the field of its curve, which it must lie in.
   * @internal
   */
  get onBase(): BasePoint {
    const { field } = this.curve;
    if (field === NumberField.Q) return asBasePoint(this.rational);
    return this.short && [field.toBase(this.field.wrap(this.short[0])), field.toBase(this.field.wrap(this.short[1]))];
  }

  /** The coefficient A of the short model, in a field. */
  #shortA(field: NumberField): Element {
    return this.curve.overfield(field).embed(this.curve.model.short[0]);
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
    return this.curve.model.fromShort(this.short, false, this.curve.overfield(this.field)).map((c) =>
      this.field.wrap(c)
    );
  }

  /** Whether it is the origin. */
  isZero(): boolean {
    return this.short === null;
  }

  /** The sum. The other point may be on another model of the curve. */
  add(other: Point): Point {
    if (!other.curve.sharesPointsWith(this.curve)) throw new InputError("the points lie on different curves");
    const field = NumberField.common([this.field, other.field]);
    const A = this.#shortA(field);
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
      multiplyPoint(K, this.#shortA(this.field), this.short, exactInteger(n)),
    );
  }

  /** Whether the two are the same point. */
  equals(other: Point): boolean {
    if (!other.curve.sharesPointsWith(this.curve)) throw new InputError("the points lie on different curves");
    const field = NumberField.common([this.field, other.field]);
    const P = this.over(field);
    const Q = other.over(field);
    return P && Q ? P.every((c, i) => equal(field.algebra, c, Q[i])) : P === Q;
  }

  /** The order of a point over the field of its curve, which may be Infinity. */
  order(): number {
    return pointOrder(this.curve.model, this.onBase, this.curve.context());
  }

  /** @internal */
  get realHeight(): RealNumber {
    return canonicalHeight(this.curve.model, this.onBase);
  }

  /**
   * The canonical height of a point over the field of its curve, to twelve digits. It is absolute, and over Q it is
   * normalised as in Cremona's tables.
   */
  height(): number {
    return this.realHeight.rounded(this.curve.context());
  }

  /** The same, rounded to any number of significant digits. */
  preciseHeight(digits: number): string {
    return this.realHeight.decimal(digits, this.curve.context());
  }

  /** What `JSON.stringify` writes: its coordinates as text. */
  override toJSON(): string[] {
    return this.coordinates.map(String);
  }

  /** Its coordinates, or 0 for the origin. */
  override toString(): string {
    return this.isZero() ? "0" : pointText(this.coordinates.map(String));
  }
}
