// The field K over which a curve is defined. Q is the case of degree 1.
import { rootsMod } from "../arith/factor_finite.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { factorRational, factorSquarefree, isSeparableMod, isVisiblySquarefree, ZX } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { content, coprimePart, invMod, sortedSet } from "../arith/integer.ts";
import { chunks } from "../arith/list.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import { QQ, type Rational } from "../arith/rational.ts";
import { dot, ZZ } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import { Context } from "../context.ts";
import { InputError, LimitError } from "../errors.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { identity } from "../linear/matrix.ts";
import { Algebra, type Element, element } from "./algebra.ts";
import { splitSquarefree } from "./factor.ts";
import { clearingFactor } from "./ideal.ts";
import { conjugateBound, type NumberField, numberField } from "./number_field.ts";
import type { Order } from "./order.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";

/** A descent has fields of 9 times the degree of K, and its work grows with the fourth power of that or more. */
export const MAX_BASE_DEGREE = 6;

/** The squarefree test looks at the first prime of degree 1 from here on. */
const TEST_PRIME = 1 << 20;

/** A prime of K of degree 1: it lies over l, and the generator of K is `root` modulo it. */
export interface SplitPrime {
  readonly l: bigint;
  readonly root: bigint;
}

/** A number field as a base. Its elements have coordinates on a reduced integral basis. */
export class BaseField {
  /** The rationals. */
  static readonly Q: BaseField = new BaseField(
    numberField([0n, 1n], [], new Context()),
    [QQ.zero, QQ.one],
    "",
    new Context(),
  );
  readonly field: NumberField;
  readonly order: Order;
  readonly degree: number;
  /** The same field, with the user's generator in place of the small one. */
  readonly named: Algebra;
  /** The primes that ramify in it. */
  readonly ramified: readonly bigint[];

  /** `root` is the user's generator, which has a name and an irreducible polynomial. */
  constructor(
    { field, root }: { field: NumberField; root: Element },
    readonly polynomial: Polynomial<Rational>,
    readonly variable: string,
    ctx: Context,
  ) {
    this.degree = field.degree;
    this.field = field;
    this.order = field.order;
    this.named = new Algebra(field.order, root);
    this.ramified = primeDivisors(field.discriminant, ctx);
  }

  /** Refuses a polynomial that is reducible, or of too large a degree, before any work is done on its field. */
  static require(polynomial: Polynomial<Rational>, ctx: Context): void {
    const degree = polynomial.length - 1;
    if (degree > MAX_BASE_DEGREE) {
      throw new LimitError(
        `curves are limited to fields of degree at most ${MAX_BASE_DEGREE}, and this has degree ${degree}`,
      );
    }
    if (degree < 1 || factorRational(polynomial, ctx)[0][0].length < polynomial.length) {
      throw new InputError("the polynomial of the field of a curve must be irreducible");
    }
  }

  get isQ(): boolean {
    return this.degree === 1;
  }

  /** Its finite places above p. */
  placesAbove(p: bigint, ctx: Context): PrimeIdeal[] {
    return this.field.primesAbove(p, ctx);
  }

  /** Its finite places above some primes. */
  placesOver(primes: readonly bigint[], ctx: Context): PrimeIdeal[] {
    return primes.flatMap((p) => this.placesAbove(p, ctx));
  }

  /** A vector of its integers, from the coordinates over Z of one after the other. */
  entriesOf(flat: Vector): Vector[] {
    return chunks(flat, this.degree);
  }

  /** The multiples of such a vector by its integral basis. */
  multiplesOf(flat: Vector): Vector[] {
    return identity(ZZ, this.degree).map((c) => this.entriesOf(flat).flatMap((x) => this.order.mul(c, x)));
  }

  /** Its primes of degree 1 above a small prime, unless that divides the index or the discriminant. */
  splitPrimesAbove(l: number, ctx: Context): SplitPrime[] {
    const { polynomial, index, discriminant } = this.field;
    const big = BigInt(l);
    if (this.isQ) return [{ l: big, root: 0n }];
    if (index * discriminant % big === 0n) return [];
    return sortedSet(rootsMod(polynomial, big, ctx)).map((root) => ({ l: big, root }));
  }

  /** The map from its integers to F_l at a small prime of degree 1. */
  reductionAt({ l, root }: SplitPrime): (x: Vector) => number {
    const F = new SmallField(Number(l));
    if (this.isQ) return ([x]) => F.from(x);
    const { num, den } = this.field.basisPolynomials;
    const images = num.map((row) => ZX.evaluate(row, root) * invMod(den, l) % l);
    return (x) => F.from(dot(ZZ, x, images));
  }

  /**
   * The prime numbers under the primes that divide a non-zero integer of the field. `hints` may share factors with it.
   */
  primesUnder(x: Vector, ctx: Context, hints: readonly bigint[] = []): bigint[] {
    return primeDivisors(this.order.norm(x), ctx, [content(x), ...hints]);
  }

  /**
   * Some known primes, and any others under the primes of a non-zero element. Only what the known ones leave is
   * factored.
   */
  primesWith(known: readonly bigint[], { num, den }: Element, ctx: Context): bigint[] {
    const rest = [this.order.norm(num), den].map((n) => coprimePart(n, known));
    return sortedSet([...known, ...rest.flatMap((n) => primeDivisors(n, ctx, [content(num), den]))]);
  }

  /** log2 of a bound for the conjugates of some integers of the field. */
  bits(integers: readonly Vector[]): number {
    return Math.max(...integers.map((x) => conjugateBound(this.field, x)));
  }

  /** A quick test that proves a polynomial squarefree. It can, very rarely, fail to recognise one. */
  isVisiblySquarefree(f: Polynomial<Vector>, ctx: Context): boolean {
    if (this.isQ) return isVisiblySquarefree(f.flat());
    const [prime] = primesFrom(TEST_PRIME).flatMap((l) => this.splitPrimesAbove(l, ctx));
    return isSeparableMod(f.map(this.reductionAt(prime)).map(BigInt), Number(prime.l));
  }

  /** The irreducible factors of a squarefree polynomial with integral coefficients, with such coefficients too. */
  factors(f: Polynomial<Vector>, ctx: Context): Polynomial<Vector>[] {
    const { field } = this;
    if (this.isQ) return factorSquarefree(f.flat(), ctx).map(asIntegersOfQ);
    const monic = new EuclideanRing(field).monic(f.map((c) => element(c)));
    return splitSquarefree(field, monic, ctx).map((g) => {
      const factor = clearingFactor(field, g.toReversed(), ctx);
      return g.map((c) => field.mul(c, factor).num);
    });
  }
}

/** Integers as integers of the base field Q. The way back is `flat`. */
export function asIntegersOfQ(integers: readonly bigint[]): Vector[] {
  return integers.map((c) => [c]);
}

/** A rational number as an element of the base field Q. */
export function asElementOfQ({ num, den }: Rational): Element {
  return { num: [num], den };
}

/** An element of the base field Q as a rational number. */
export function asRational({ num, den }: Element): Rational {
  return { num: num[0], den };
}

/** The place of the base field Q at a prime. */
export function placeOfQ(p: bigint): PrimeIdeal {
  return BaseField.Q.placesAbove(p, new Context())[0];
}

/** Words for a completion of the base field above p. */
export function completionName(base: BaseField, p: bigint): string {
  return base.isQ ? `Q_${p}` : `a completion above ${p}`;
}
