import { F2 } from "../arith/finite_field.ts";
import { InputError } from "../errors.ts";
import { commonDenominator, element } from "../field/algebra.ts";
import { completionName } from "../field/base_field.ts";
import { listText } from "../format/notation.ts";
import { combine, identity, mapMatrix } from "../linear/matrix.ts";
import { prepared } from "../pairing/cassels.ts";
import { TwoDescent } from "../pairing/two_descent.ts";
import { REAL_PLACE } from "../quartic/local.ts";
import { QuarticTorsor } from "../quartic/quartic.ts";
import { type Exact, exactInteger, Printable } from "./base.ts";
import { type EllipticCurve, Point } from "./curve.ts";
import { type FieldElement, type Numeric, rationalOf } from "./field.ts";

/** What can stand for a class: itself, a point, or the coefficients of g in y^2 = g(x), from that of x^4 down. */
export type TwoClassLike = TwoSelmerClass | Point | readonly Numeric[];

/** The 2-descent that all the models of a curve share. */
export function twoDescentOf({ model, runtime }: EllipticCurve): TwoDescent {
  return runtime.remember(model.base, `2-descent ${model.key}`, () => new TwoDescent(model, runtime.context()));
}

/** A quartic times the square of its denominator, as a torsor under its Jacobian. */
export function quarticTorsorOf(g: readonly Numeric[], E: EllipticCurve): { torsor: QuarticTorsor; den: bigint } {
  if (g.length !== 5) throw new InputError(`a quartic has 5 coefficients, not ${g.length}`);
  const { num, den } = commonDenominator(g.map((c) => E.field.toBase(c)));
  const [torsor] = QuarticTorsor.allOf(twoDescentOf(E).curve, mapMatrix(num, (c) => c * den), E.context());
  return { torsor, den };
}

/**
 * A class in the 2-Selmer group of a curve. Its coordinates depend on the seed, so store it as its quartic.
 *
 * ```ts
 * const [a, b] = new TwoSelmerGroup(new EllipticCurve([0, -1, 1, -929, -10595])).basis;
 * console.log(a.add(b), a.pair(b)); // [1, 1] 1
 * ```
 */
export class TwoSelmerClass extends Printable {
  /** The curve that it belongs to. */
  readonly curve: EllipticCurve;
  /** Its coordinates on the basis, each 0 or 1. */
  readonly coordinates: readonly number[];

  /** @internal */
  constructor(curve: EllipticCurve, coordinates: readonly number[]) {
    super();
    this.curve = curve;
    this.coordinates = coordinates;
  }

  /** The coordinates of what must be a class of the same group. */
  #beside(other: TwoClassLike): readonly number[] {
    return new TwoSelmerGroup(this.curve).classOf(other).coordinates;
  }

  /** The sum, which is also the difference. */
  add(other: TwoClassLike): TwoSelmerClass {
    return new TwoSelmerClass(this.curve, combine(F2, [1, 1], [this.coordinates, this.#beside(other)]));
  }

  /** The multiple by an integer. */
  times(n: Exact): TwoSelmerClass {
    return exactInteger(n) % 2n === 0n ? this.add(this) : this;
  }

  /** Whether it is the identity. */
  isZero(): boolean {
    return !this.coordinates.includes(1);
  }

  /** Whether the two are equal. */
  equals(other: TwoClassLike): boolean {
    return this.add(other).isZero();
  }

  /** Cassels' pairing with another class: 0 or 1, in Z/2. */
  pair(other: TwoClassLike): number {
    return twoDescentOf(this.curve).pair(this.coordinates, this.#beside(other), this.curve.context());
  }

  /** A minimised quartic for it: the coefficients of g in y^2 = g(x), from that of x^4 down, which is not zero. */
  fieldCovering(): FieldElement[] {
    const descent = twoDescentOf(this.curve);
    const { quartic } = prepared(descent.torsion, descent.quartic(this.coordinates, this.curve.context()));
    return quartic.form.map((c) => this.curve.field.fromBase(element(c)));
  }

  /** The same as integers, for a curve over Q. */
  covering(): bigint[] {
    if (!this.curve.model.overQ) throw new InputError("over a number field, fieldCovering() gives the quartic");
    return this.fieldCovering().map((c) => rationalOf(c).num);
  }

  /** Its coordinates. */
  override toString(): string {
    return listText(this.coordinates);
  }
}

/**
 * The 2-Selmer group of a curve.
 *
 * ```ts
 * const S = new TwoSelmerGroup(new EllipticCurve([17, 0]));
 * console.log(S.dimension, S.rankBound()); // 3 0
 * console.log(S.contains([2, 0, 0, 0, -34])); // true
 * ```
 */
export class TwoSelmerGroup extends Printable {
  /** The curve. */
  readonly curve: EllipticCurve;
  /** A basis over F_2. */
  readonly basis: readonly TwoSelmerClass[];
  /** ["GRH"] if the completeness of the basis rests on it, and otherwise []. */
  readonly assumes: readonly string[];
  readonly #descent: TwoDescent;

  /** Does the 2-descent, unless it has been done for this curve. */
  constructor(curve: EllipticCurve) {
    super();
    this.curve = curve;
    this.#descent = twoDescentOf(curve);
    const { dimension, assumesGRH } = this.#descent.selmer(curve.context());
    this.basis = identity(F2, dimension).map((e) => new TwoSelmerClass(curve, e));
    this.assumes = assumesGRH ? ["GRH"] : [];
  }

  /** The dimension over F_2. */
  get dimension(): number {
    return this.basis.length;
  }

  /** The class with the given coordinates on the basis. */
  element(coordinates: readonly Exact[]): TwoSelmerClass {
    const n = this.dimension;
    if (coordinates.length !== n) {
      throw new InputError(`the 2-Selmer group has dimension ${n}, so a class has ${n} coordinates`);
    }
    return new TwoSelmerClass(this.curve, coordinates.map((c) => F2.from(exactInteger(c))));
  }

  /** The coordinates of a class, or the places at which its quartic has no point. */
  #locate(given: TwoClassLike): ReturnType<TwoDescent["classOf"]> {
    const ctx = this.curve.context();
    if (given instanceof TwoSelmerClass || given instanceof Point) {
      if (!given.curve.sharesPointsWith(this.curve)) {
        throw new InputError("the class or the point belongs to another curve");
      }
      return {
        coordinates: given instanceof Point ? this.#descent.points(ctx).add(given.onBase, ctx) : given.coordinates,
      };
    }
    return this.#descent.classOf(quarticTorsorOf(given, this.curve).torsor, ctx);
  }

  /** The class of a rational point, or of an everywhere locally soluble quartic whose Jacobian is the curve. */
  classOf(given: TwoClassLike): TwoSelmerClass {
    const found = this.#locate(given);
    if ("coordinates" in found) return new TwoSelmerClass(this.curve, found.coordinates);
    const { base } = this.curve.model;
    const places = found.insoluble.map((p) => p === REAL_PLACE ? "R" : completionName(base, p)).join(", ");
    throw new InputError(`the quartic is not in the 2-Selmer group: it has no point over ${places}`);
  }

  /** Whether a quartic whose Jacobian is the curve is everywhere locally soluble. */
  contains(given: TwoClassLike): boolean {
    return "coordinates" in this.#locate(given);
  }

  /** The upper bound for the rank that Cassels' pairing gives. */
  rankBound(): number {
    return this.#descent.matrix(false, this.curve.context()).kernel.length - this.#descent.torsion.rationalDimension;
  }

  /** Its curve and its dimension. */
  override toString(): string {
    const assumptions = this.assumes.map((name) => ` under ${name}`);
    return `the 2-Selmer group of ${this.curve}, of dimension ${this.dimension}${assumptions}`;
  }
}
