// Isogenies of degree 2 and 3, by Velu's formulas on the short models, and quadratic twists.
import { check, InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { rationalRoots } from "../arith/factor_rational.ts";
import { primitiveMultiple, QQ, type Rational } from "../arith/rational.ts";
import { divide, type Field, power, type Ring, sumOfTerms, times } from "../arith/ring.ts";
import { MinimalModel, rightHandSide } from "./minimal_model.ts";
import { torsionPolynomial } from "./division.ts";
import type { ShortPoint } from "./weierstrass.ts";

/** The minimal model of y^2 = x^3 + A x + B, and the u > 0 for which (x / u^2, y / u^3) is on its short model. */
function minimalCurve(A: Rational, B: Rational, ctx: Context): { curve: MinimalModel; scale: Rational } {
  const { ainvs, scale } = new MinimalModel([QQ.zero, QQ.zero, QQ.zero, A, B], ctx);
  return { curve: new MinimalModel(ainvs.map(QQ.from), ctx), scale };
}

/** The quadratic twist by a non-zero d, on its minimal model. */
export function quadraticTwist(curve: MinimalModel, d: Rational, ctx: Context): MinimalModel {
  if (QQ.isZero(d)) throw new InputError("a curve cannot be twisted by 0");
  const [A, B] = curve.short(QQ);
  return minimalCurve(QQ.mul(A, power(QQ, d, 2)), QQ.mul(B, power(QQ, d, 3)), ctx).curve;
}

/**
 * An isogeny of degree 2 or 3. With d = x - x_0 for the x_0 of its kernel, it takes (x, y) to
 * (x + v / d + u / d^2, y (1 - v / d^2 - 2u / d^3)), and then scales that to the short model of the codomain.
 */
export class VeluIsogeny {
  /** The codomain, on its minimal model. */
  readonly codomain: MinimalModel;
  readonly #u: Rational;
  readonly #v: Rational;
  /** The isogeny pulls the minimal differential of the codomain back to this multiple of that of the domain. */
  readonly scale: Rational;
  #dual?: VeluIsogeny;

  constructor(readonly domain: MinimalModel, readonly degree: 2 | 3, readonly kernelX: Rational, ctx: Context) {
    const [A, B] = domain.short(QQ);
    const total = sumOfTerms(QQ);
    this.#v = times(QQ, degree - 1, total([3, kernelX, kernelX], [1, A]));
    this.#u = times(QQ, 4, rightHandSide(QQ, [A, B], kernelX));
    const w = total([1, this.#u], [1, kernelX, this.#v]);
    const { curve, scale } = minimalCurve(total([1, A], [-5, this.#v]), total([1, B], [-7, w]), ctx);
    this.codomain = curve;
    this.scale = scale;
  }

  /** The image of (x : y : z), in any ring into which `lift` takes the rationals. It is zero only on the kernel. */
  projective<T>(ring: Ring<T>, lift: (c: Rational) => T, [x, y, z]: readonly T[]): T[] {
    const total = sumOfTerms(ring);
    const [u, v] = [this.#u, this.#v].map(lift);
    const d = ring.sub(x, ring.mul(lift(this.kernelX), z));
    const image = this.degree === 2
      ? [total([1, x, d, d], [1, v, d, z, z]), total([1, y, d, d], [-1, v, y, z, z]), total([1, z, d, d])]
      : [
        total([1, x, d, d, d], [1, v, d, d, z, z], [1, u, d, z, z, z]),
        total([1, y, d, d, d], [-1, v, y, d, z, z], [-2, u, y, z, z, z]),
        total([1, z, d, d, d]),
      ];
    const factors = [this.scale, QQ.one, power(QQ, this.scale, 3)];
    return image.map((c, i) => ring.mul(c, lift(factors[i])));
  }

  /** The image of a point over any field. */
  map<T>(field: Field<T>, P: ShortPoint<T>): ShortPoint<T> {
    if (!P) return null;
    const lift = (c: Rational): T => divide(field, field.from(c.num), field.from(c.den));
    const [x, y, z] = this.projective(field, lift, [...P, field.one]);
    return field.isZero(z) ? null : [divide(field, x, z), divide(field, y, z)];
  }

  /** The isogeny back, with which this one composes to multiplication by the degree. */
  dual(ctx: Context): VeluIsogeny {
    return this.#dual ??= this.#findDual(ctx);
  }

  #findDual(ctx: Context): VeluIsogeny {
    const kernelX = divide(QQ, times(QQ, -this.degree, this.kernelX), power(QQ, this.scale, 2));
    const dual = new VeluIsogeny(this.codomain, this.degree, kernelX, ctx);
    check(dual.codomain.isIsomorphicTo(this.domain), "the dual isogeny leads back to the curve");
    return dual;
  }
}

/** All the rational isogenies of degree 2 or 3 from a curve. */
export function isogeniesFrom(curve: MinimalModel, ctx: Context): VeluIsogeny[] {
  return ([2, 3] as const).flatMap((degree) => {
    const kernels = rationalRoots(primitiveMultiple(torsionPolynomial(QQ, curve.short(QQ), degree)), ctx);
    kernels.sort((a, b) => Number(QQ.sub(a, b).num));
    return kernels.map((x) => new VeluIsogeny(curve, degree, x, ctx));
  });
}

/** A curve that isogenies of degree 2 and 3 join to a first one. */
export interface IsogenousCurve {
  readonly curve: MinimalModel;
  /** A shortest chain from the first curve to it. */
  readonly path: readonly VeluIsogeny[];
}

/** A curve itself, and then all others that such chains reach. */
export function isogenousCurves(curve: MinimalModel, ctx: Context): IsogenousCurve[] {
  const found: IsogenousCurve[] = [{ curve, path: [] }];
  for (const { curve: from, path } of found) {
    for (const step of isogeniesFrom(from, ctx)) {
      const isNew = found.every((known) => !known.curve.isIsomorphicTo(step.codomain));
      if (isNew) found.push({ curve: step.codomain, path: [...path, step] });
    }
  }
  return found;
}
