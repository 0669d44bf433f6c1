// Isogenies of prime degree over the base field, by the formulas of Velu and Kohel on the short models.

import { abs, log2 } from "../arith/integer.ts";
import { total } from "../arith/list.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { rational } from "../arith/rational.ts";
import { divide, equal, power, productOf, sumOfTerms, times } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { type Element, element, scaleElement } from "../field/algebra.ts";
import { realSigns } from "../field/embeddings.ts";
import { Curve, type Overfield } from "./curve.ts";
import { kernelPolynomials } from "./kernels.ts";
import { rightHandSide } from "./minimal_model.ts";
import type { ShortPoint } from "./weierstrass.ts";

/** The degrees that the search for a rank moves along. */
const SMALL_DEGREES: readonly number[] = [2, 3];

/** Velu's sums v and w over a kernel. The quotient by it is y^2 = x^3 + (A - 5v) x + B - 7w. */
function veluSums({ base: { field }, short: [A, B] }: Curve, degree: number, kernel: Polynomial<Element>): Element[] {
  const total = sumOfTerms<Element>(field);
  const count = kernel.length - 1;
  // The power sums of the roots come from the top coefficients, by Newton's identities.
  const [e1, e2, e3] = [1, 2, 3].map((k) => kernel[count - k] ?? field.zero);
  const s1 = field.neg(e1);
  const s2 = total([1, e1, e1], [-2, e2]);
  const s3 = total([-1, e1, e1, e1], [3, e1, e2], [-3, e3]);
  if (degree === 2) return [total([3, s2], [1, A]), total([3, s3], [1, A, s1])];
  return [total([6, s2], [2 * count, A]), total([10, s3], [6, A, s1], [4 * count, B])];
}

/** The quotient by a kernel, on an integral model; and the u for which Velu's invariants are u^4 c4 and u^6 c6. */
function quotientCurve(domain: Curve, [v, w]: readonly Element[], ctx: Context): { curve: Curve; scale: Element } {
  const { base } = domain;
  const { field } = base;
  const total = sumOfTerms<Element>(field);
  const [a1, a2, a3, a4, a6] = domain.ainvs.map((a) => element(a));
  const shift = scaleElement(field.mul(element(domain.b2), v), rational(5n, 12n));
  const found = Curve.over(base, [a1, a2, a3, total([1, a4], [-5, v]), total([1, a6], [-1, shift], [-7, w])], ctx);
  return { curve: Curve.over(base, found.ainvs.map((a) => element(a)), ctx), scale: found.given.scale };
}

/**
 * An isogeny of prime degree. It takes (x, y) to (X, y dX/dx), and then scales that to the short model of the codomain.
 */
export class VeluIsogeny {
  /** The codomain, on an integral model. Over Q that is the minimal one. */
  readonly codomain: Curve;
  /** The isogeny pulls the differential of the codomain back to this multiple of that of the domain. */
  readonly scale: Element;
  #dual?: VeluIsogeny;

  /**
   * The monic `kernel` has the x of the kernel as its roots. If the isogeny is the dual of one, it leads back to that.
   */
  constructor(
    readonly domain: Curve,
    readonly degree: number,
    readonly kernel: Polynomial<Element>,
    ctx: Context,
    dualOf?: VeluIsogeny,
  ) {
    const { field } = domain.base;
    const { curve, scale } = dualOf
      ? { curve: dualOf.domain, scale: divide(field, field.from(BigInt(degree)), dualOf.scale) }
      : quotientCurve(domain, veluSums(domain, degree, kernel), ctx);
    this.codomain = curve;
    this.scale = scale;
    this.#dual = dualOf;
  }

  /** Polynomials f, g, h for which it takes (x, y) to (f : y g : h). They all vanish only on the kernel. */
  get polynomials(): Polynomial<Element>[] {
    const { degree, kernel, scale, domain: { base: { field }, short: [A, B] } } = this;
    const ring = new PolynomialRing(field);
    const total = sumOfTerms(ring);
    const cubic = [B, A, field.zero, field.one];
    const slope = ring.derivative(kernel);
    // X is numerator / kernel^pole.
    const pole = degree === 2 ? 1 : 2;
    const numerator = degree === 2
      ? total([1, ring.x, kernel], [1, [veluSums(this.domain, degree, kernel)[0]]])
      : total(
        [degree, ring.x, kernel, kernel],
        [2, [kernel.at(-2)!], kernel, kernel],
        [-2, ring.derivative(cubic), slope, kernel],
        [-4, cubic, ring.derivative(slope), kernel],
        [4, cubic, slope, slope],
      );
    return [
      ring.scale(ring.mul(numerator, kernel), scale),
      total([1, ring.derivative(numerator), kernel], [-pole, numerator, slope]),
      ring.scale(power(ring, kernel, pole + 1), power(field, scale, 3)),
    ];
  }

  /** The image of a point over the base field, or over a larger one. */
  map(P: ShortPoint<Element>, over?: Overfield): ShortPoint<Element> {
    if (!P) return null;
    const { field = this.domain.base.field, embed = (c: Element) => c } = over ?? {};
    const [f, g, h] = this.polynomials.map((polynomial) =>
      new PolynomialRing(field).evaluate(polynomial.map(embed), P[0])
    );
    if (field.isZero(h)) return null;
    const inverse = field.inv(h);
    return [field.mul(f, inverse), productOf(field, [P[1], g, inverse])];
  }

  /** At each real place, the order of the kernel over that of the cokernel on the real points. The degree is 2 or 3. */
  #realIndices(ctx: Context): number[] {
    const { base: { field }, short, discriminant } = this.domain;
    const x = field.neg(this.kernel[0]);
    const isNegative = (c: Element): boolean[] =>
      field.isZero(c) ? [] : realSigns(field, c, ctx).map((sign) => sign < 0);
    if (this.degree === 3) return isNegative(rightHandSide(field, short, x)).map((isImaginary) => isImaginary ? 1 : 3);
    // The cokernel has order 2 if the curve has one component, or if x is the least of three roots.
    const isFalling = isNegative(sumOfTerms<Element>(field)([3, x, x], [1, short[0]]));
    const isLeft = isNegative(x);
    return isNegative(element(discriminant)).map((isConnected, v) =>
      isConnected || (isLeft[v] && !isFalling[v]) ? 1 : 2
    );
  }

  /** For degree 2 or 3: log2 of the product of the periods of the codomain's model, over that of the domain's. */
  logPeriodRatio(ctx: Context): number {
    const { field: { places }, order, degree } = this.domain.base;
    const logNorm = log2(abs(order.norm(this.scale.num))) - degree * log2(this.scale.den);
    const atComplexPlaces = (places.count - places.real) * Math.log2(this.degree);
    return logNorm - atComplexPlaces - total(this.#realIndices(ctx).map(Math.log2));
  }

  /** Whether Velu's formulas do give its codomain and its scale. */
  get #isConsistent(): boolean {
    const { domain, codomain, scale } = this;
    const { field } = domain.base;
    const sums = veluSums(domain, this.degree, this.kernel);
    return [5, 7].every((factor, i) => {
      const velu = field.sub(domain.short[i], times(field, factor, sums[i]));
      return equal(field, velu, field.mul(codomain.short[i], power(field, scale, 4 + 2 * i)));
    });
  }

  /** The isogeny back, with which this one composes to multiplication by the degree. */
  dual(ctx: Context): VeluIsogeny {
    const { codomain, degree } = this;
    this.#dual ??= kernelPolynomials(codomain, degree, ctx).map((kernel) =>
      new VeluIsogeny(codomain, degree, kernel, ctx, this)
    )
      .find((candidate) => candidate.#isConsistent);
    check(this.#dual, "the dual isogeny leads back to the curve");
    return this.#dual;
  }
}

/** All the isogenies of some prime degrees from a curve, over its field. */
export function isogeniesFrom(curve: Curve, degrees: readonly number[], ctx: Context): VeluIsogeny[] {
  return degrees.flatMap((p) =>
    kernelPolynomials(curve, p, ctx).map((kernel) => new VeluIsogeny(curve, p, kernel, ctx))
  );
}

/** A curve that isogenies of degree 2 and 3 join to a first one. */
export interface IsogenousCurve {
  readonly curve: Curve;
  /** A shortest chain from the first curve to it. */
  readonly path: readonly VeluIsogeny[];
}

/** A curve itself, and then all others that such chains reach. */
export function isogenousCurves(curve: Curve, ctx: Context): IsogenousCurve[] {
  const found: IsogenousCurve[] = [{ curve, path: [] }];
  // If one curve of a class has an isogeny of a prime degree, then all have.
  const first = isogeniesFrom(curve, SMALL_DEGREES, ctx);
  const degrees = SMALL_DEGREES.filter((p) => first.some(({ degree }) => degree === p));
  for (const { curve: from, path } of found) {
    for (const step of from === curve ? first : isogeniesFrom(from, degrees, ctx)) {
      const isNew = found.every((known) => !known.curve.isIsomorphicTo(step.codomain, ctx));
      if (isNew) found.push({ curve: step.codomain, path: [...path, step] });
    }
  }
  return found;
}
