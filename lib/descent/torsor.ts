import { rootsMod } from "../arith/factor_finite.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { isSeparableMod } from "../arith/factor_rational.ts";
import { abs, extendedGcd, primitive, sortedSet, ZeroDivisor } from "../arith/integer.ts";
import { subsets, tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { divide, dot, times, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { type Form, FormRing, gradientAt } from "../cubic/form.ts";
import { type BaseCubic, coveringMap, type Cubic, cubicInvariants, rationalImage } from "../cubic/invariants.ts";
import { jacobianScale } from "../cubic/jacobian_maps.ts";
import { LocalPoints } from "../cubic/local_point.ts";
import { Flexes } from "../cubic/projection.ts";
import type { BasePoint } from "../curve/curve.ts";
import { FLEX_PLANE, LABELS } from "../curve/labels.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { check, InputError } from "../errors.ts";
import { type Element, element } from "../field/algebra.ts";
import { asIntegersOfQ, type BaseField } from "../field/base_field.ts";
import { orthogonalSum } from "../field/place_metric.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { det3, identity, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { conjugateAll, translationDeterminant, translations, weierstrassCubic } from "./translation.ts";

/** A frame in which a cubic is identified with the short model of its Jacobian. */
export interface CubicFrame extends Frame {
  /** Takes points of the short model to points of the cubic, and so labels its flexes. */
  readonly toCubic: Matrix<bigint>;
}

/** The matrix B, with the given flex as its middle column, for which U(B v) / det B is a short Weierstrass cubic. */
function weierstrassBasis(ring: PadicRing, U: Form<bigint>, flex: readonly bigint[]): Matrix<bigint> {
  const forms = new FormRing(ring);
  const tangent = gradientAt(ring, U, flex);
  const unit = identity<bigint>(ring, 3);
  const k = tangent.findIndex((c) => c % ring.p !== 0n);
  if (k < 0) throw new ZeroDivisor(ring.p);
  const i = (k + (flex[(k + 2) % 3] % ring.p !== 0n ? 1 : 2)) % 3;
  let B = transpose([unit[i].with(k, ring.neg(divide(ring, tangent[i], tangent[k]))), flex, unit[k]]);
  let F = forms.substitute(U, B);
  const ratio = (a: bigint, n: number, b: bigint): bigint => ring.neg(divide(ring, a, times(ring, n, b)));
  B = multiply(ring, B, [unit[0], [ratio(F[4], 2, F[7]), 1n, ratio(F[8], 2, F[7])], unit[2]]);
  F = forms.substitute(U, B);
  const det = det3(ring, B);
  const x = ratio(F[7], 1, det);
  const z = divide(ring, ring.mul(F[0], ring.mul(x, x)), det);
  return multiply(ring, B, [[x, 0n, ring.mul(z, ratio(F[2], 3, F[0]))], unit[1], [0n, 0n, z]]);
}

/**
 * Integers u of the base field for which u . C is a small positive integer. Forms modulo C are written with u . f = 0.
 */
export interface Normaliser {
  readonly u: readonly Vector[];
  /** It is 1 unless the coefficients of C lie in a prime ideal. */
  readonly value: bigint;
}

/** Euclid's algorithm on the norms of the coefficients, and if need be of their sums. */
function normaliserOf({ order, field }: BaseField, C: BaseCubic): Normaliser {
  let u = C.map(() => order.zero);
  let value = 0n;
  const units = identity(ZZ, C.length);
  for (const weights of [...units, ...subsets(units, 2).map((pair) => combineIntegers([1n, 1n], pair))]) {
    const c = combineIntegers(weights, C);
    if (value === 1n) break;
    if (order.isZero(c)) continue;
    // The least positive integer that c divides is `den`, and `num` is the quotient.
    const { num, den } = field.inv(element(c));
    const [next, s, t] = extendedGcd(value, den);
    if (next === value) continue;
    u = u.map((x, i) => combineIntegers([s, t * weights[i]], [x, num]));
    value = next;
  }
  return { u, value };
}

/**
 * A smooth plane cubic as a torsor under its Jacobian E. Divided by a multiplier it has the invariants of E, and is
 * then W(G v) / det G for the short Weierstrass cubic W: that fixes the action, and -C is the inverse torsor. The
 * multiplier is known only up to the automorphisms of E, and the first in a fixed order is taken. Over Q it is
 * positive.
 */
export class Torsor {
  readonly base: BaseField;
  /** The cubic, with integral coefficients. Over Q they are coprime. */
  readonly form: BaseCubic;
  /** The u for which its invariants are u^4 c4 and u^6 c6. */
  readonly multiplier: Element;
  /** The inner product under which its points are sought: the images of the basis over Z of the integers of K^3. */
  readonly metric: readonly Float64Array[];
  #flexes?: Flexes;
  #normaliser?: Normaliser;

  /** Throws unless the cubic is smooth, with the right Jacobian. Without a `metric`, its coordinates count alike. */
  constructor(readonly torsion: Torsion, cubic: BaseCubic, ctx: Context, metric?: readonly Float64Array[]) {
    const { base, model } = torsion;
    this.base = base;
    this.metric = metric ?? orthogonalSum(tabulate(3, () => base.field.places.embedding));
    if (model.overQ) {
      this.form = asIntegersOfQ(primitive(cubic.flat()));
      this.multiplier = element([jacobianScale(this.form.flat(), model.overQ)]);
      return;
    }
    const { c4, c6 } = cubicInvariants(base.field, cubic.map((c) => element(c)));
    const [multiplier] = model.scalesTo(c4, c6, ctx);
    if (!multiplier) throw new InputError("the Jacobian of the cubic is not the curve");
    this.form = cubic;
    this.multiplier = multiplier;
  }

  /** The cubic over Q, for work that is done over no other field. */
  get cubic(): Cubic {
    return this.torsion.curve && this.form.flat();
  }

  /** The multiplier over Q, likewise. */
  get scale(): bigint {
    return this.torsion.curve && this.multiplier.num[0];
  }

  /** The cubic divided by the multiplier. */
  get normalised(): Form<Element> {
    const { field } = this.base;
    const inverse = field.inv(this.multiplier);
    return this.form.map((c) => field.mul(element(c), inverse));
  }

  get normaliser(): Normaliser {
    return this.#normaliser ??= normaliserOf(this.base, this.form);
  }

  /** log2 of a bound for the conjugates of the coefficients of the cubic and of its normaliser. */
  get bits(): number {
    return this.base.bits([...this.form, ...this.normaliser.u]);
  }

  flexes(ctx: Context): Flexes {
    return this.#flexes ??= new Flexes(this.base, this.form, ctx);
  }

  /** The image of a point over K under the covering map. It has the class of the cubic. */
  imageOf(point: readonly Element[]): BasePoint {
    return coveringMap(this.base.field, this.normalised, point);
  }

  /** The same for a point over Q. */
  image(point: Vector): RationalPoint {
    return rationalImage(this.cubic, this.scale, point);
  }

  /** The primes under the places at which the cubic has no point. */
  insolublePrimes(ctx: Context): bigint[] {
    const isInsoluble = (place: PrimeIdeal): boolean => !LocalPoints.of(this.form, place, ctx);
    return this.badPrimes(ctx).filter((p) => this.base.placesAbove(p, ctx).some(isInsoluble));
  }

  /** An integer that the primes of the multiplier divide. */
  get multiplierNorm(): bigint {
    return abs(this.base.order.norm(this.multiplier.num)) * this.multiplier.den;
  }

  /** 3 and the primes under the places at which the cubic has bad reduction. */
  badPrimes(ctx: Context): bigint[] {
    return sortedSet([...this.torsion.model.descentPrimes(ctx), ...primeDivisors(this.multiplierNorm, ctx)]);
  }

  /** The result of `attempt` at the first prime, among those where all the flexes are rational, where it gives one. */
  atSplitPrime<R>(ctx: Context, attempt: (frame: (bits: number) => CubicFrame) => R | undefined): R {
    const flexes = this.flexes(ctx);
    return this.torsion.atSplitPrime(ctx, (prime) => {
      const reduced = flexes.polynomial.map(this.base.reductionAt(prime)).map(BigInt);
      const roots = isSeparableMod(reduced, Number(prime.l)) ? rootsMod(reduced, prime.l, ctx) : [];
      if (roots.length === 0) return undefined;
      return attempt((bits) => {
        const frame = this.torsion.frame(prime, bits, ctx);
        const { ring, place } = frame;
        const image = (c: Vector): bigint => place.image(c);
        const forms = new FormRing(ring);
        const U = forms.scale(this.form.map(image), ring.inv(place.imageOf(this.multiplier)));
        const flex = flexes.at(ring, image, ring.liftRoot(flexes.polynomial.map(image), roots[0]));
        const toCubic = weierstrassBasis(ring, U, flex);
        const expected = forms.scale(weierstrassCubic(frame.short, ring), det3(ring, toCubic));
        check(
          forms.isZero(forms.sub(forms.substitute(U, toCubic), expected)),
          "a flex puts the cubic in Weierstrass form",
        );
        return { ...frame, toCubic };
      });
    });
  }

  /** The class of the cubic in L* modulo cubes: the determinant of the matrix that translates it by -T. */
  alpha(ctx: Context): EtaleElement {
    return this.atSplitPrime(ctx, (frameAt) => {
      for (let bits = 128 + 12 * Math.ceil(this.base.bits(this.form));; bits *= 2) {
        ctx.poll();
        const frame = frameAt(bits);
        const { ring } = frame;
        const M = conjugateAll(ring, translations(frame), frame.toCubic);
        // An entry of M_-T, or any linear form in its entries, is gamma(T) times an element of L.
        const form = ctx.smallVector(9, 4).map((c) => ring.from(c));
        const scales = LABELS.map((t) => dot(ring, form, M[FLEX_PLANE.negate(t)].flat()));
        if (scales.slice(1).some((c) => c % ring.p === 0n)) return undefined;
        const alpha = translationDeterminant(frame, this.form, M, scales, ctx);
        if (alpha) return alpha;
      }
    });
  }
}
