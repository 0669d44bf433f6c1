import { primeDivisors } from "../arith/factor_integer.ts";
import { abs, coprimePart, gcd, lcm, mod, product, sortedSet, valuation } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { QQ, type Rational, rational, rationalText } from "../arith/rational.ts";
import { divide, type Field, type Ring, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check, InputError } from "../errors.ts";
import { asIntegersOfQ, placeOfQ } from "../field/base_field.ts";
import { type LocalData, tate } from "./tate.ts";
import {
  fromShortModel,
  type ScaledModel,
  shortCoefficients,
  toShortModel,
  weierstrassInvariants,
} from "./weierstrass.ts";

/** The largest u for which c4 / u^4 and c6 / u^6 still come from an integral model (Kraus's conditions). */
function minimalScale(c4: bigint, c6: bigint, ctx: Context): bigint {
  const discriminant = (c4 ** 3n - c6 ** 2n) / 1728n;
  return product(
    primeDivisors(gcd(c4, c6), ctx).map((p) => {
      let d = Math.floor(Math.min(valuation(c4, p) / 4, valuation(c6, p) / 6, valuation(discriminant, p) / 12));
      const a = c4 / p ** BigInt(4 * d);
      const b = c6 / p ** BigInt(6 * d);
      if (p === 2n && mod(b, 4n) !== 3n && !(a % 16n === 0n && [0n, 8n].includes(mod(b, 32n)))) d--;
      if (p === 3n && valuation(b, 3n) === 2) d--;
      return p ** BigInt(d);
    }),
  );
}

/** An elliptic curve over Q: the model that was given, and the reduced minimal model. */
export class MinimalModel {
  /** The coefficients a1, a2, a3, a4, a6 of the minimal model. */
  readonly ainvs: readonly bigint[];
  /** The invariant c4 of the minimal model. */
  readonly c4: bigint;
  /** The invariant c6 of the minimal model. */
  readonly c6: bigint;
  /** The minimal discriminant. */
  readonly discriminant: bigint;
  /** The positive u for which the given model has the invariants u^4 c4 and u^6 c6. */
  readonly scale: Rational;
  #badPrimes?: bigint[];
  readonly #local = new Map<bigint, LocalData>();

  /** `model` lists a1, a2, a3, a4, a6. */
  constructor(readonly model: readonly Rational[], ctx: Context) {
    const given = weierstrassInvariants(QQ, model);
    if (QQ.isZero(given.discriminant)) {
      throw new InputError(`the curve [${model.map(rationalText).join(",")}] is singular: its discriminant is 0`);
    }
    const den = 6n * lcm(given.c4.den, given.c6.den);
    const c4 = given.c4.num * den ** 4n / given.c4.den;
    const c6 = given.c6.num * den ** 6n / given.c6.den;
    const u = minimalScale(c4, c6, ctx);
    this.scale = rational(u, den);
    this.c4 = c4 / u ** 4n;
    this.c6 = c6 / u ** 6n;
    const b2 = mod(5n - this.c6, 12n) - 5n;
    const b4 = (b2 * b2 - this.c4) / 24n;
    const b6 = (36n * b2 * b4 - b2 ** 3n - this.c6) / 216n;
    const a1 = b2 & 1n;
    const a3 = b6 & 1n;
    this.ainvs = [a1, (b2 - a1) / 4n, a3, (b4 - a1 * a3) / 2n, (b6 - a3) / 4n];
    this.discriminant = weierstrassInvariants(ZZ, this.ainvs).discriminant;
  }

  /** The curve y^2 = x^3 - c4/48 x - c6/864, which has the given invariants. */
  static ofInvariants(c4: Rational, c6: Rational, ctx: Context): MinimalModel {
    return new MinimalModel([
      QQ.zero,
      QQ.zero,
      QQ.zero,
      QQ.mul(c4, rational(-1n, 48n)),
      QQ.mul(c6, rational(-1n, 864n)),
    ], ctx);
  }

  /** Whether the two curves are isomorphic over Q. */
  isIsomorphicTo(other: MinimalModel): boolean {
    return this.ainvs.every((a, i) => a === other.ainvs[i]);
  }

  /** The primes of bad reduction. */
  badPrimes(ctx: Context): bigint[] {
    if (!this.#badPrimes) {
      // The discriminant of a curve with an isogeny has algebraic factors, which often show in the coefficients.
      const hints = [this.c4, ...this.model.flatMap((a) => [a.num, a.den]), ...this.ainvs];
      this.#badPrimes = primeDivisors(this.discriminant, ctx, hints);
    }
    return this.#badPrimes;
  }

  /** Takes the bad primes from an isogenous curve, which has the same ones, so that nothing is factored again. */
  sharePrimes(primes: readonly bigint[]): void {
    check(abs(coprimePart(this.discriminant, primes)) === 1n, "isogenous curves have the same bad primes");
    this.#badPrimes = [...primes];
  }

  /** 3 and the bad primes: the fields of a 3-descent are unramified outside them. */
  descentPrimes(ctx: Context): bigint[] {
    return sortedSet([3n, ...this.badPrimes(ctx)]);
  }

  /** The reduction at p. */
  localData(p: bigint, ctx: Context): LocalData {
    return cached(this.#local, p, () => tate(asIntegersOfQ(this.ainvs), placeOfQ(p), ctx));
  }

  conductor(ctx: Context): bigint {
    return product(this.badPrimes(ctx).map((p) => p ** BigInt(this.localData(p, ctx).conductorExponent)));
  }

  /** The coefficients [A, B] of the short model y^2 = x^3 + A x + B with the minimal invariants. */
  short<T>(field: Field<T>): [T, T] {
    return shortCoefficients(field, field.from(this.c4), field.from(this.c6));
  }

  /** The given or the minimal model over a field. */
  #modelOver<T>(field: Field<T>, minimal: boolean): ScaledModel<T> {
    const lift = (c: Rational): T => divide(field, field.from(c.num), field.from(c.den));
    const ainvs = minimal ? this.ainvs.map((c) => field.from(c)) : this.model.map(lift);
    return { ainvs, scale: minimal ? field.one : lift(this.scale) };
  }

  /** Takes a point of the given model, or of the minimal one, to the short model. */
  toShort<T>(field: Field<T>, point: readonly T[], minimal = false): [T, T] {
    const found = toShortModel(field, this.#modelOver(field, minimal), point);
    if (!found) throw new InputError(`the point is not on the curve [${this.model.map(rationalText)}]`);
    return found;
  }

  /** Takes a point of the short model to the given model, or to the minimal one. */
  fromShort<T>(field: Field<T>, point: readonly T[], minimal = false): [T, T] {
    return fromShortModel(field, this.#modelOver(field, minimal), point);
  }
}

/** x^3 + A x + B. */
export function rightHandSide<T>(ring: Ring<T>, [A, B]: readonly T[], x: T): T {
  return ring.add(ring.mul(ring.add(ring.mul(x, x), A), x), B);
}
