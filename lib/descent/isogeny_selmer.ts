// Descent by a 3-isogeny phi: E -> E', in quadratic fields alone.
//
// The tangent at a point T of the kernel maps E(Q) / dual(E'(Q)) into K* modulo cubes, where K is the field of T. The
// Selmer group of the dual is cut out of K(S, 3) by the local images. Exchanging the two curves gives that of phi.
import { primeDivisors } from "../arith/factor_integer.ts";
import { factorSquarefree } from "../arith/factor_rational.ts";
import { F3 } from "../arith/finite_field.ts";
import { coprimePart, exactRoot, log2, sortedSet, valuation } from "../arith/integer.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, dot, sumOfTerms, times, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { coveringMap, type Cubic } from "../cubic/invariants.ts";
import { jacobianScale } from "../cubic/jacobian_maps.ts";
import { minimise } from "../cubic/minimise.ts";
import { reduce } from "../cubic/reduce.ts";
import { asBasePoint, type BasePoint, Curve } from "../curve/curve.ts";
import { isogeniesFrom, type VeluIsogeny } from "../curve/isogeny.ts";
import { type MinimalModel, rightHandSide } from "../curve/minimal_model.ts";
import { tangentLine } from "../curve/weierstrass.ts";
import { check } from "../errors.ts";
import { type Element, element } from "../field/algebra.ts";
import { asRational, placeOfQ } from "../field/base_field.ts";
import { type NumberField, numberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, identity, kernel, type Matrix } from "../linear/matrix.ts";
import { generatorClasses } from "../local/etale_classes.ts";
import { isLocalSquare, REAL_PLACE } from "../quartic/local.ts";
import { expand } from "../units/expand.ts";
import { SUnits } from "../units/s_units.ts";
import { type DescentMap, LocalImage, obstructionsOf } from "./local_image.ts";

/** The tangent at a point T of the kernel of an isogeny, as a descent map. */
class KernelMap implements DescentMap {
  readonly p = 3;
  readonly model: Curve;
  /** The field of T: Q, or a quadratic field. */
  readonly field: NumberField;
  readonly point: readonly [Element, Element];
  readonly #tangent: readonly Element[];

  constructor(readonly isogeny: VeluIsogeny, ctx: Context) {
    const domain = isogeny.domain.rational;
    const kernelX = QQ.neg(asRational(isogeny.kernel[0]));
    const square = rightHandSide(QQ, domain.short(QQ), kernelX);
    const [factor] = factorSquarefree([-square.num, 0n, square.den], ctx);
    const { field, root } = numberField(factor, sortedSet([2n, ...domain.descentPrimes(ctx)]), ctx);
    this.model = Curve.of(domain);
    this.field = field;
    this.point = [field.fromRational(kernelX), root];
    this.#tangent = tangentLine(field, domain.short(field)[0], this.point);
  }

  primesAbove({ p }: PrimeIdeal, ctx: Context): PrimeIdeal[][] {
    return [this.field.primesAbove(p, ctx)];
  }

  millerValue(P: readonly Element[]): EtaleElement {
    const { field } = this;
    return [dot(field, this.#tangent, [...P.map((c) => field.fromRational(asRational(c))), field.one])];
  }

  /** The dimension of the kernel of the isogeny over Q_p, or over R. */
  kernelDimension(p: bigint): number {
    const { discriminant } = this.field;
    return Number(p === REAL_PLACE ? discriminant > 0n : isLocalSquare([discriminant], placeOfQ(p)));
  }

  /** The same over Q. */
  get rationalDimension(): number {
    return Number(this.field.degree === 1);
  }

  /**
   * A cubic that has a point just when an element alpha of norm n^3 is in the image. With t = alpha w^3 for the
   * tangent, x - x_T is n N(w), and the tangents at T and -T differ by a linear function of that.
   */
  cubic(alpha: Element): Cubic {
    const { field } = this;
    const [, y] = this.point;
    const weight = divide(field, alpha, y);
    const slopeOverY = field.toRational(divide(field, field.neg(this.#tangent[0]), y))!;
    // The coefficients of Tr(alpha w^3 / y) and of n N(w), for w = (X, Y). Over Q, the conjugate of alpha is its
    // inverse.
    let traces: Rational[];
    let norms: Rational[];
    if (field.degree === 1) {
      traces = [field.trace(weight), QQ.zero, QQ.zero, QQ.neg(field.trace(field.inv(field.mul(alpha, y))))];
      norms = [QQ.zero, QQ.one, QQ.zero];
    } else {
      const [u, v] = identity(ZZ, 2).map((b) => element(b));
      const terms: [number, ...Element[]][] = [[1, u, u, u], [3, u, u, v], [3, u, v, v], [1, v, v, v]];
      traces = terms.map((term) => field.trace(field.mul(weight, sumOfTerms<Element>(field)(term))));
      const n = QQ.from(exactRoot(field.norm(alpha).num, 3)!);
      const [first, last, both] = [u, v, field.add(u, v)].map((w) => QQ.mul(n, field.norm(w)));
      norms = [first, QQ.sub(both, QQ.add(first, last)), last];
    }
    const [xxz, xyz, yyz] = norms.map((c) => times(QQ, 2, QQ.mul(slopeOverY, c)));
    return primitiveMultiple([
      traces[0],
      traces[1],
      xxz,
      traces[2],
      xyz,
      QQ.zero,
      traces[3],
      yyz,
      QQ.zero,
      QQ.from(2n),
    ]);
  }
}

/** One of the two Selmer groups: the one that holds the image of the points of the domain of `map.isogeny`. */
export class IsogenySelmerGroup {
  readonly assumesGRH: boolean;
  readonly #units: SUnits;
  readonly #vectors: Matrix<number>;

  constructor(readonly map: KernelMap, primes: readonly bigint[], dimensionAt: (p: bigint) => number, ctx: Context) {
    this.#units = new SUnits(map.field, 3, primes, true, ctx);
    this.assumesGRH = this.#units.assumesGRH;
    const images = primes.map((p) => new LocalImage(map, placeOfQ(p), dimensionAt(p), ctx));
    this.#vectors = kernel(F3, obstructionsOf(images, (classes) => generatorClasses([this.#units], classes, ctx)));
  }

  get dimension(): number {
    return this.#vectors.length;
  }

  /** A small integer of the field that has a given class. */
  representative(coordinates: readonly number[], ctx: Context): Element {
    const units = this.#units;
    return element(expand(units, units.product(combine(F3, coordinates, this.#vectors)), ctx).entries[0]);
  }

  /** A minimised and reduced cubic for a class. Its Jacobian is the codomain, and its points map to the domain. */
  cubic(coordinates: readonly number[], ctx: Context): Cubic {
    const rough = this.map.cubic(this.representative(coordinates, ctx));
    const codomain = this.map.isogeny.codomain.rational;
    // The scale is made of the primes of the curve, and of the small ones in the cube that was divided out of alpha.
    const known = codomain.descentPrimes(ctx);
    const primes = sortedSet([...known, ...primeDivisors(coprimePart(jacobianScale(rough, codomain), known), ctx)]);
    return reduce(minimise(rough, ctx, primes), ctx).cubic;
  }
}

/**
 * The descent by a 3-isogeny and its dual. Side 0 belongs to the points of the domain, and side 1 to the codomain's.
 */
export class IsogenyDescent {
  /** The descent map of each side. */
  readonly maps: readonly KernelMap[];
  /** 3, and the primes at which it divides a Tamagawa number of either curve. */
  readonly #primes: readonly bigint[];
  readonly #groups: IsogenySelmerGroup[] = [];

  constructor(readonly isogeny: VeluIsogeny, ctx: Context) {
    const { domain, codomain } = isogeny;
    const dual = isogeny.dual(ctx);
    codomain.sharePrimes(domain.badPrimes(ctx));
    this.maps = [isogeny, dual].map((phi) => new KernelMap(phi, ctx));
    const matters = (p: bigint): boolean =>
      [domain, codomain].some((curve) => curve.rational.localData(p, ctx).tamagawa % 3 === 0);
    this.#primes = domain.descentPrimes(ctx).filter((p) => p === 3n || matters(p));
  }

  /**
   * The dimension of the local image on a side, from the kernel, the Tamagawa numbers and the differential (Schaefer).
   */
  #imageDimension(side: number, p: bigint, ctx: Context): number {
    const back = this.maps[1 - side];
    const { domain, codomain, scale } = back.isogeny;
    const threes = (curve: Curve): number => valuation(BigInt(curve.rational.localData(p, ctx).tamagawa), 3n);
    return back.kernelDimension(p) + threes(codomain) - threes(domain) + (p === 3n ? valuation(scale.num[0], 3n) : 0);
  }

  /** The dimension on side 0 less that on side 1, by Cassels' formula: a sum of local terms, the real one included. */
  #difference(ctx: Context): number {
    const [own, back] = this.maps;
    const local = this.#primes.map((p) => this.#imageDimension(0, p, ctx) - back.kernelDimension(p));
    return local.reduce(
      (a, b) => a + b,
      back.rationalDimension - own.rationalDimension - back.kernelDimension(REAL_PLACE),
    );
  }

  /** The field of each side. */
  get fields(): NumberField[] {
    return this.maps.map(({ field }) => field);
  }

  /** The number of digits in the discriminant of the field of a side. */
  digits(side: number): number {
    return log2(this.fields[side].discriminant) * Math.log10(2);
  }

  /** The side with the smaller field. */
  get easierSide(): number {
    return Number(this.digits(1) < this.digits(0));
  }

  /** The Selmer group of a side. Once both are known, Cassels' formula checks them. */
  group(side: number, ctx: Context): IsogenySelmerGroup {
    this.#groups[side] ??= new IsogenySelmerGroup(
      this.maps[side],
      this.#primes,
      (p) => this.#imageDimension(side, p, ctx),
      ctx.fork(),
    );
    const [first, second] = this.#groups;
    if (first && second) check(first.dimension - second.dimension === this.#difference(ctx), "Cassels' formula holds");
    return this.#groups[side];
  }

  /** The dimensions of the two groups. Only the easier one is computed. */
  dimensions(ctx: Context): [number, number] {
    const side = this.easierSide;
    const { dimension } = this.group(side, ctx);
    return side === 0 ? [dimension, dimension - this.#difference(ctx)] : [dimension + this.#difference(ctx), dimension];
  }

  /** A point of the domain, from a point on a cubic of a side: its image on the Jacobian, moved over if need be. */
  imageOf(side: number, cubic: Cubic, point: Vector): BasePoint {
    const scale = jacobianScale(cubic, this.maps[side].isogeny.codomain.rational);
    const image = asBasePoint(coveringMap(QQ, cubic.map((c) => rational(c, scale)), point.map(QQ.from)));
    return side === 0 ? this.maps[1].isogeny.map(image) : image;
  }

  /** The upper bound for the rank. */
  rankBound(ctx: Context): number {
    const [first, second] = this.dimensions(ctx);
    return first + second - this.maps[0].rationalDimension - this.maps[1].rationalDimension;
  }
}

/** The descents by the 3-isogenies from a curve over Q. */
export function isogenyDescents(curve: MinimalModel, ctx: Context): IsogenyDescent[] {
  return isogeniesFrom(Curve.of(curve), [3], ctx).map((isogeny) => new IsogenyDescent(isogeny, ctx));
}
