// A curve modulo a small prime of degree 1, and the homomorphisms from its points to Z/p.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { rootsOver } from "../arith/factor_finite.ts";
import { SmallField } from "../arith/finite_field.ts";
import { cached } from "../arith/list.ts";
import { divide } from "../arith/ring.ts";
import { powerCharacter, primesFrom, rootSmall } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Element } from "../field/algebra.ts";
import type { SplitPrime } from "../field/base_field.ts";
import { BabySteps } from "./baby_steps.ts";
import { countPoints } from "./counting.ts";
import type { AffineBasePoint, Curve } from "./curve.ts";
import { divisionEquation } from "./division.ts";
import { rightHandSide } from "./minimal_model.ts";
import { addPoints, multiplyPoint, type ShortPoint, tangentSlope } from "./weierstrass.ts";

/** The short model has good reduction only from this prime on. */
const LEAST_PRIME = 5;

/** The reductions at the primes below this are kept with their curve. */
const KEPT_BELOW = 20000;

/** An affine point over a small field. */
type ReducedPoint = readonly [number, number];

/** The short model of a curve modulo an unramified prime of degree 1 and of good reduction. The torsion injects. */
export class Reduction {
  readonly field: SmallField;
  /** The number of points. */
  readonly order: number;
  readonly #short: readonly number[];
  readonly #residue: (x: Vector) => number;

  constructor(curve: Curve, readonly prime: SplitPrime, ctx: Context) {
    this.field = new SmallField(Number(prime.l));
    this.#residue = curve.base.reductionAt(prime);
    this.#short = curve.short.map((c) => this.#reduce(c));
    this.order = countPoints(this.field, this.#short, ctx);
  }

  #reduce({ num, den }: Element): number {
    return divide(this.field, this.#residue(num), this.field.from(den));
  }

  /** Undefined if the prime under this one divides a denominator. */
  #reducePoint([x, y]: AffineBasePoint): ReducedPoint | undefined {
    const isIntegral = [x, y].every(({ den }) => this.field.from(den) !== 0);
    return isIntegral ? [this.#reduce(x), this.#reduce(y)] : undefined;
  }

  /** Whether a point is seen to reduce to p times another, for a prime p that divides the order. */
  isMultiple(point: AffineBasePoint, p: number, ctx: Context): boolean {
    const { field } = this;
    const P = this.#reducePoint(point);
    if (!P || this.#times(this.order / p, P) !== null) return false;
    const isAbscissa = (x: number): boolean =>
      rootSmall(rightHandSide(field, this.#short, x), 2, field.p) !== undefined;
    return rootsOver(field, divisionEquation(field, this.#short, P, p), ctx).some(isAbscissa);
  }

  #times(n: number, P: ShortPoint<number>): ShortPoint<number> {
    return multiplyPoint(this.field, this.#short[0], P, BigInt(n));
  }

  /**
   * The values on some points of a homomorphism to Z/p, for a prime p that divides the order. Undefined if this prime
   * is unlucky for the points.
   */
  character(points: readonly AffineBasePoint[], p: number, ctx: Context): number[] | undefined {
    const { field, order } = this;
    const reduced = points.map((P) => this.#reducePoint(P)).filter((P) => P !== undefined);
    if (reduced.length < points.length) return undefined;
    const mayHaveFullTorsion = field.p % p === 1 && order % (p * p) === 0;
    return mayHaveFullTorsion ? this.#tatePairing(reduced, p, ctx.fork(field.p)) : this.#logarithms(reduced, p);
  }

  /** The logarithms of the multiples by order / p, to the first that is not zero. The p-part must be cyclic. */
  #logarithms(points: readonly ReducedPoint[], p: number): number[] {
    const images = points.map((P) => this.#times(this.order / p, P));
    const base = images.find((image) => image !== null) ?? null;
    // One table serves for all the others, so its length is balanced against their giant steps together.
    const others = images.filter((image) => image !== null && image !== base).length;
    const steps = new BabySteps(this.field, this.#short[0], base, Math.ceil(Math.sqrt(p * others) / 2));
    return images.map((image) => {
      const [logarithm] = steps.logarithms(image, p - 1);
      check(logarithm !== undefined, "the multiples by N / p form a cyclic group");
      return logarithm;
    });
  }

  /** A random point of order p. */
  #pointOfOrder(p: number, ctx: Context): ReducedPoint {
    const { field } = this;
    let cofactor = this.order;
    while (cofactor % p === 0) cofactor /= p;
    while (true) {
      const x = field.random(ctx);
      const square = rightHandSide(field, this.#short, x);
      const y = square === 0 ? 0 : rootSmall(square, 2, field.p);
      let T = y === undefined ? null : this.#times(cofactor, [x, y]);
      if (!T) continue;
      for (let next = this.#times(p, T); next; next = this.#times(p, T)) T = next;
      return T;
    }
  }

  /** The value at P, modulo p-th powers, of the function with divisor p (T) - p (0). It is 0 if P is met on the way. */
  #millerValue(T: ReducedPoint, p: number, [x, y]: ReducedPoint): number {
    const F = this.field;
    const [A] = this.#short;
    let value = F.one;
    let multiple: ShortPoint<number> = T;
    const add = (Q: ReducedPoint): void => {
      const [u, v] = multiple!;
      multiple = addPoints(F, A, multiple, Q);
      if (!multiple) {
        value = F.mul(value, F.sub(x, u));
        return;
      }
      const slope = u === Q[0] ? tangentSlope(F, A, Q) : divide(F, F.sub(Q[1], v), F.sub(Q[0], u));
      const line = F.sub(F.sub(y, v), F.mul(slope, F.sub(x, u)));
      const vertical = F.sub(x, multiple[0]);
      value = vertical === 0 ? 0 : F.mul(value, divide(F, line, vertical));
    };
    for (const bit of p.toString(2).slice(1)) {
      value = F.mul(value, value);
      add(multiple);
      if (bit === "1") add(T);
    }
    return value;
  }

  /** The Tate pairing with a point of order p. The field must hold the p-th roots of unity. */
  #tatePairing(points: readonly ReducedPoint[], p: number, ctx: Context): number[] | undefined {
    const T = this.#pointOfOrder(p, ctx);
    const values = points.map((P) => this.#millerValue(T, p, P));
    return values.includes(0) ? undefined : values.map(powerCharacter(p, this.field.p));
  }
}

const KEPT = new WeakMap<Curve, Map<number, Reduction[]>>();

/** Without end: the reductions of a curve, at the primes from some number on. */
export function* reductionsOf(curve: Curve, ctx: Context, first = LEAST_PRIME): Generator<Reduction> {
  const { base, discriminant } = curve;
  const kept = cached(KEPT, curve, () => new Map<number, Reduction[]>());
  const above = (l: number): Reduction[] => {
    const good = base.splitPrimesAbove(l, ctx.fork()).filter((prime) => base.reductionAt(prime)(discriminant) !== 0);
    return good.map((prime) => new Reduction(curve, prime, ctx));
  };
  for (const l of primesFrom(first)) {
    ctx.poll();
    yield* l < KEPT_BELOW ? cached(kept, l, () => above(l)) : above(l);
  }
}
