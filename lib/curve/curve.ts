// An elliptic curve over a base field K, as the descent sees it.
import { primeDivisors } from "../arith/factor_integer.ts";
import { abs, compareLists, coprimePart, product, sortedSet, valuation } from "../arith/integer.ts";
import { cached, tabulate } from "../arith/list.ts";
import { QQ, rational } from "../arith/rational.ts";
import { divide, equal, type Field, interruptible, power } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check, InputError } from "../errors.ts";
import { commonDenominator, type Element, element, scaleElement } from "../field/algebra.ts";
import { asElementOfQ, asIntegersOfQ, asRational, BaseField } from "../field/base_field.ts";
import { baseRoots, squareRoots } from "../field/base_roots.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { divisionEquation } from "./division.ts";
import { MinimalModel, rightHandSide } from "./minimal_model.ts";
import type { AffinePoint, RationalPoint } from "./rational_points.ts";
import { type LocalData, tate } from "./tate.ts";
import {
  combineOn,
  fromShortModel,
  type ScaledModel,
  shortCoefficients,
  type ShortPoint,
  toShortModel,
  weierstrassInvariants,
} from "./weierstrass.ts";

/** A point over K of the short model. */
export type BasePoint = ShortPoint<Element>;

/** Such a point other than the origin. */
export type AffineBasePoint = readonly [Element, Element];

/** The weights of a1, a2, a3, a4, a6. */
const WEIGHTS = [1, 2, 3, 4, 6];

/** A field that contains K, with the inclusion. */
export interface Overfield {
  readonly field: Field<Element>;
  embed(c: Element): Element;
}

const OVER_Q = new WeakMap<MinimalModel, Curve>();

/**
 * A curve with an integral model. Over Q that is the minimal one. Over other fields there may be none that is minimal
 * everywhere, so it is the given model with its denominators cleared, and Tate's algorithm finds the local ones.
 */
export class Curve {
  readonly c4: Vector;
  readonly c6: Vector;
  readonly discriminant: Vector;
  /** The 2-division polynomial 4 x^3 + b2 x^2 + 2 b4 x + b6 of the integral model has the first three. */
  readonly b2: Vector;
  readonly b4: Vector;
  readonly b6: Vector;
  readonly b8: Vector;
  /** The coefficients [A, B] of the short model with those invariants. */
  readonly short: readonly [Element, Element];
  #badPrimes?: bigint[];
  readonly #local = new Map<PrimeIdeal, LocalData>();

  private constructor(
    readonly base: BaseField,
    /** The model that was given. */
    readonly given: ScaledModel<Element>,
    /** The coefficients of the integral model. */
    readonly ainvs: readonly Vector[],
    /** The same curve with all that is known only over Q, if that is its base. */
    readonly overQ?: MinimalModel,
  ) {
    const { b2, b4, b6, b8, c4, c6, discriminant } = weierstrassInvariants<Vector>(base.order, ainvs);
    if (base.order.isZero(discriminant)) throw new InputError("the curve is singular: its discriminant is 0");
    this.b2 = b2;
    this.b4 = b4;
    this.b6 = b6;
    this.b8 = b8;
    this.c4 = c4;
    this.c6 = c6;
    this.discriminant = discriminant;
    this.short = shortCoefficients(base.field, element(c4), element(c6));
  }

  /** A curve in this form. */
  static of(curve: MinimalModel | Curve): Curve {
    if (curve instanceof Curve) return curve;
    if (!OVER_Q.has(curve)) {
      const given = { ainvs: curve.model.map(asElementOfQ), scale: asElementOfQ(curve.scale) };
      OVER_Q.set(curve, new Curve(BaseField.Q, given, asIntegersOfQ(curve.ainvs), curve));
    }
    return OVER_Q.get(curve)!;
  }

  /** The curve with the coefficients a1, a2, a3, a4, a6. */
  static over(base: BaseField, model: readonly Element[], ctx: Context): Curve {
    if (base.isQ) return Curve.of(new MinimalModel(model.map(asRational), ctx));
    const needed = (p: bigint): number =>
      Math.max(...model.map(({ den }, i) => Math.ceil(valuation(den, p) / WEIGHTS[i])));
    const u = product(primeDivisors(commonDenominator(model).den, ctx).map((p) => p ** BigInt(needed(p))));
    const ainvs = model.map((a, i) => scaleElement(a, rational(u ** BigInt(WEIGHTS[i]))).num);
    return new Curve(base, { ainvs: model, scale: base.field.fromRational(rational(1n, u)) }, ainvs);
  }

  /** The curve with given invariants, on an integral model. Over Q that is the minimal one. */
  static ofInvariants(base: BaseField, c4: Element, c6: Element, ctx: Context): Curve {
    const { field } = base;
    const { ainvs } = Curve.over(base, [field.zero, field.zero, field.zero, ...shortCoefficients(field, c4, c6)], ctx);
    return Curve.over(base, ainvs.map((a) => element(a)), ctx);
  }

  /** The quadratic twist by a non-zero d, on such a model. */
  twist(d: Element, ctx: Context): Curve {
    const { field } = this.base;
    if (field.isZero(d)) throw new InputError("a curve cannot be twisted by 0");
    const c4 = field.mul(element(this.c4), power(field, d, 2));
    const c6 = field.mul(element(this.c6), power(field, d, 3));
    return Curve.ofInvariants(this.base, c4, c6, ctx);
  }

  /** The j-invariant. */
  get j(): Element {
    const { field } = this.base;
    return divide(field, power(field, element(this.c4), 3), element(this.discriminant));
  }

  /** A text that two curves over one field share just when they have one short model. */
  get key(): string {
    return `${this.c4} ${this.c6}`;
  }

  /** The curve over Q, for work that is done over no other field. */
  get rational(): MinimalModel {
    if (!this.overQ) throw new InputError("this is only done for curves over Q");
    return this.overQ;
  }

  /** The prime numbers under the primes at which the integral model has bad reduction. */
  badPrimes(ctx: Context): bigint[] {
    const hints = (): bigint[] => [this.c4, ...this.ainvs].map((a) => this.base.order.norm(a));
    return this.#badPrimes ??= this.overQ?.badPrimes(ctx) ?? this.base.primesUnder(this.discriminant, ctx, hints());
  }

  /** Those of them that divide a divisor of the norm of the discriminant. It is factored only if they are unknown. */
  badPrimesIn(divisor: bigint, ctx: Context): bigint[] {
    return this.#badPrimes?.filter((p) => divisor % p === 0n) ?? primeDivisors(divisor, ctx);
  }

  /** 3 and the bad primes: the fields of a 3-descent are unramified over K outside them. */
  descentPrimes(ctx: Context): bigint[] {
    return sortedSet([3n, ...this.badPrimes(ctx)]);
  }

  /** The reduction at a place. */
  localData(place: PrimeIdeal, ctx: Context): LocalData {
    return this.overQ?.localData(place.p, ctx) ?? cached(this.#local, place, () => tate(this.ainvs, place, ctx));
  }

  /** The places of bad reduction, with their exponents in the conductor. */
  conductor(ctx: Context): [PrimeIdeal, number][] {
    const places = this.base.placesOver(this.badPrimes(ctx), ctx);
    const pairs = places.map((place): [PrimeIdeal, number] => [place, this.localData(place, ctx).conductorExponent]);
    return pairs.filter(([, exponent]) => exponent > 0);
  }

  /** The norm of the conductor. */
  conductorNorm(ctx: Context): bigint {
    return product(this.conductor(ctx).map(([{ norm }, exponent]) => norm ** BigInt(exponent)));
  }

  /** The u in K for which some invariants are u^4 c4 and u^6 c6, in a fixed order. A positive rational one is first. */
  scalesTo(c4: Element, c6: Element, ctx: Context): Element[] {
    const { base } = this;
    const { field } = base;
    const [own4, own6] = [element(this.c4), element(this.c6)];
    const fits = (u: Element): boolean =>
      equal(field, c4, field.mul(power(field, u, 4), own4)) && equal(field, c6, field.mul(power(field, u, 6), own6));
    if (field.isZero(c4) !== field.isZero(own4) || field.isZero(c6) !== field.isZero(own6)) return [];
    const [k, top, bottom] = field.isZero(own4)
      ? [6, c6, own6]
      : field.isZero(own6)
      ? [4, c4, own4]
      : [2, field.mul(c6, own4), field.mul(c4, own6)];
    const roots =
      (k === 2
        ? squareRoots(base, divide(field, top, bottom), ctx)
        : baseRoots(base, [field.neg(top), ...tabulate(k - 1, () => field.zero), bottom], ctx)).filter(fits);
    const key = (u: Element): bigint[] => [BigInt((field.toRational(u)?.num ?? 0n) > 0n), ...u.num];
    return roots.sort((u, v) => compareLists(key(v), key(u)));
  }

  /** Whether another curve over the same field is isomorphic to it over that. */
  isIsomorphicTo(other: Curve, ctx: Context): boolean {
    if (this.overQ || this.key === other.key) return this.key === other.key;
    return this.scalesTo(element(other.c4), element(other.c6), ctx).length > 0;
  }

  /** Its images of a point of the short model with given invariants, under all the isomorphisms up to sign. */
  imagesOf([x, y]: AffineBasePoint, c4: Element, c6: Element, ctx: Context): AffineBasePoint[] {
    const { field } = this.base;
    const images = this.scalesTo(c4, c6, ctx).map((
      u,
    ): AffineBasePoint => [divide(field, x, power(field, u, 2)), divide(field, y, power(field, u, 3))]);
    return images.filter(([first], i) => images.findIndex(([other]) => equal(field, first, other)) === i);
  }

  /** Takes the bad primes from an isogenous curve, so that nothing is factored again. */
  sharePrimes(primes: readonly bigint[]): void {
    this.overQ?.sharePrimes(primes);
    // Models that are not minimal can also differ at the degree.
    const norm = this.base.order.norm(this.discriminant);
    const own = sortedSet([2n, 3n, ...primes]).filter((p) => norm % p === 0n);
    check(abs(coprimePart(norm, own)) === 1n, "isogenous curves have the same bad primes");
    this.#badPrimes = own;
  }

  /** The given or the integral model over a larger field. */
  #modelOver({ field, embed }: Overfield, integral: boolean): ScaledModel<Element> {
    if (integral) return { ainvs: this.ainvs.map((a) => embed(element(a))), scale: field.one };
    return { ainvs: this.given.ainvs.map(embed), scale: embed(this.given.scale) };
  }

  /** K itself. */
  get #own(): Overfield {
    return { field: this.base.field, embed: (c) => c };
  }

  /** Takes a point of the given model, or of the integral one, to the short model. */
  toShort(point: readonly Element[], integral = false, over = this.#own): [Element, Element] {
    const found = toShortModel(over.field, this.#modelOver(over, integral), point);
    if (!found) throw new InputError("the point is not on the curve");
    return found;
  }

  /** Takes a point of the short model to the given model, or to the integral one. */
  fromShort(point: readonly Element[], integral = false, over = this.#own): [Element, Element] {
    return fromShortModel(over.field, this.#modelOver(over, integral), point);
  }

  /** The sum of coefficients[i] times points[i]. With a context, it can be interrupted. */
  combine(coefficients: readonly (number | bigint)[], points: readonly BasePoint[], ctx?: Context): BasePoint {
    const sumOver = <T>(field: Field<T>, A: T, terms: readonly ShortPoint<T>[]): ShortPoint<T> =>
      combineOn(ctx ? interruptible(field, ctx) : field, A, coefficients, terms);
    // A point that is taken as it is stays the same object, so that what is known about it is kept.
    const used = points.flatMap((_, i) => coefficients[i] ? [i] : []);
    if (used.length === 1 && Number(coefficients[used[0]]) === 1) return points[used[0]];
    if (!this.overQ) return sumOver(this.base.field, this.short[0], points);
    return asBasePoint(sumOver(QQ, asRational(this.short[0]), points.map((P) => P && asRationalPoint(P))));
  }

  /** The points over K with a given x. */
  pointsAbove(x: Element, ctx: Context): AffineBasePoint[] {
    return squareRoots(this.base, rightHandSide(this.base.field, this.short, x), ctx).map((y) => [x, y]);
  }

  /** The points Q over K, other than the origin, with p Q = P. The work grows quickly with the prime p. */
  divide(P: BasePoint, p: number, ctx: Context): AffineBasePoint[] {
    const abscissas = baseRoots(
      this.base,
      divisionEquation(interruptible(this.base.field, ctx), this.short, P, p),
      ctx,
    );
    const candidates = abscissas.flatMap((x) => this.pointsAbove(x, ctx));
    return candidates.filter((Q) => isSameBasePoint(this.combine([p], [Q], ctx), P));
  }
}

/** Whether two points over one field are the same. */
export function isSameBasePoint(P: BasePoint, Q: BasePoint): boolean {
  if (!P || !Q) return P === Q;
  return P.every(({ num, den }, i) => den === Q[i].den && num.every((c, k) => c === Q[i].num[k]));
}

/** A rational point as a point over the base field Q. */
export function asBasePoint(P: RationalPoint): BasePoint {
  return P && [asElementOfQ(P[0]), asElementOfQ(P[1])];
}

/** A point over the base field Q as a rational point. */
export function asRationalPoint([x, y]: AffineBasePoint): AffinePoint {
  return [asRational(x), asRational(y)];
}
