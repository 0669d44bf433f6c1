import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { ZX } from "../arith/factor_rational.ts";
import { content, primitive, valuation } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { ZZ } from "../arith/ring.ts";
import { echelonMod, kernelMod, liftSubspace, type Vector } from "../linear/integer_matrix.ts";
import { applyTo, identity, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { alongLine, evaluateForm, FormRing, gradientAt } from "./form.ts";
import { type Cubic, integerHessian, smoothInvariants } from "./invariants.ts";

const FORMS = new FormRing(ZZ);

/** Up to this prime, points modulo p are simply listed. */
export const LISTING_BOUND = 7n;

/** The points of a cubic modulo a small prime, each with 1 as its first non-zero coordinate. */
export function pointsMod(C: Cubic, p: bigint): Vector[] {
  const size = Number(p);
  const c = C.map((coefficient) => Number(coefficient % p));
  const points: Vector[] = [];
  for (const [x, y] of [...tabulate(size, (y) => [1, y]), [0, 1]]) {
    const constant = ((c[0] * x + c[1] * y) * x + c[3] * y * y) * x + c[6] * y ** 3;
    const linear = (c[2] * x + c[4] * y) * x + c[7] * y * y;
    const quadratic = c[5] * x + c[8] * y;
    for (let z = 0; z < size; z++) {
      if ((((c[9] * z + quadratic) * z + linear) * z + constant) % size === 0) points.push([x, y, z].map(BigInt));
    }
  }
  return c[9] === 0 ? [...points, [0n, 0n, 1n]] : points;
}

/** Whether a point of a cubic modulo p is smooth. */
export function isSmoothMod(C: Cubic, point: Vector, p: bigint): boolean {
  return gradientAt(ZZ, C, point).some((c) => c % p !== 0n);
}

/** For p > 3, a basis of the directions along which a cubic is constant modulo p: the vertex of a cone. */
export function vertexMod(C: Cubic, p: bigint): Vector[] {
  return kernelMod(FORMS.gradient(C), p);
}

/** A smooth point of a primitive cubic modulo p; failing that, a spanning set of its points, which form a subspace. */
function searchMod(C: Cubic, p: bigint, ctx: Context): { smooth: Vector } | { span: Vector[] } {
  if (p <= LISTING_BOUND) {
    const points = pointsMod(C, p);
    const smooth = points.filter((point) => isSmoothMod(C, point, p));
    return smooth.length > 0 ? { smooth: smooth[ctx.below(smooth.length)] } : { span: points };
  }
  const vertex = vertexMod(C, p);
  const H = integerHessian(C);
  if (vertex.length === 2) return { span: vertex };
  // Three lines, concurrent or not. If one line of the plane misses them all, then they are conjugate.
  const threeLines = vertex.length === 1 || kernelMod([C, H], p).length > 0;
  for (;;) {
    ctx.poll();
    const [start, direction] = tabulate(2, () => tabulate(3, () => ctx.bigBelow(p)));
    const g = alongLine(ZZ, C, start, direction);
    if (g[3] % p === 0n) continue;
    const roots = rootsMod(g, p, ctx);
    const simple = roots.find((t) => ZX.evaluate(ZX.derivative(g), t) % p !== 0n);
    if (simple !== undefined) return { smooth: start.map((c, i) => (c + simple * direction[i]) % p) };
    if (threeLines && roots.length === 0) return { span: vertex };
  }
}

/** A matrix whose columns span the vectors that reduce modulo p into the span of `points`. */
export function sublatticeThrough(points: Matrix<bigint>, p: bigint): bigint[][] {
  return transpose(liftSubspace(echelonMod(points, p), p, 3));
}

/** A random source of points of a smooth cubic over Q_p. */
export class LocalPoints {
  private constructor(readonly p: bigint, readonly model: Cubic, readonly change: Matrix<bigint>) {}

  /**
   * Undefined if there is no point. While every point modulo p is singular, pass to the sublattice over them.
   * It keeps every primitive solution, so there is none once it lies in p Z^3.
   */
  static of(C: Cubic, p: bigint, ctx: Context): LocalPoints | undefined {
    let model = primitive(C);
    let change = identity(ZZ, 3);
    while (content(change.flat(), p) === 1n) {
      ctx.poll();
      const found = searchMod(model, p, ctx);
      if ("smooth" in found) return new LocalPoints(p, model, change);
      const step = sublatticeThrough(found.span, p);
      model = primitive(FORMS.substitute(model, step));
      change = multiply(ZZ, change, step);
    }
    return undefined;
  }

  /** Coprime integers that agree modulo p^precision with a random point over Z_p. */
  point(precision: number, ctx: Context): Vector {
    const { p, model } = this;
    const found = searchMod(model, p, ctx);
    const start = ("smooth" in found ? found.smooth : []).map((c) => c + p * ctx.bigBelow(p < 100n ? p ** 4n : 1n));
    const axis = gradientAt(ZZ, model, start).findIndex((c) => c % p !== 0n);
    const direction = identity(ZZ, 3)[axis];
    for (let extra = 0;; extra++) {
      const ring = new PadicRing(p, precision + extra);
      const t = ring.liftRoot(alongLine(ZZ, model, start, direction), 0n);
      const image = applyTo(ZZ, this.change, start.map((c, i) => c + t * direction[i]));
      if (valuation(content(image), p) <= extra) return primitive(image.map((c) => c % ring.size));
    }
  }
}

/**
 * By Hensel's lemma, the k for which coprime integers are proved to agree modulo p^k with a point
 * of the cubic over Z_p. It is 0 if the lemma does not apply, and Infinity for a rational point.
 */
export function provedPrecision(C: Cubic, point: Vector, p: bigint): number {
  const value = valuation(evaluateForm(ZZ, C, point), p);
  const slope = valuation(content(gradientAt(ZZ, C, point)), p);
  return value > 2 * slope ? value - slope : 0;
}

/** One step of Newton's iteration, from integers to which Hensel's lemma applies and that are not a rational point. */
export function refinePoint(C: Cubic, point: Vector, p: bigint): Vector {
  const gradient = gradientAt(ZZ, C, point);
  const value = evaluateForm(ZZ, C, point);
  const axis = minimumBy([0, 1, 2], (i) => valuation(gradient[i], p));
  const common = p ** BigInt(valuation(gradient[axis], p));
  const ring = new PadicRing(p, 2 * valuation(value, p));
  return point.with(axis, ring.from(point[axis] - value / common * ring.inv(gradient[axis] / common)));
}

/** A point over Q_p that Hensel's lemma alone certifies to the given precision. */
export function certifiedPoint(C: Cubic, points: LocalPoints, precision: number, ctx: Context): Vector {
  for (let k = precision;; k += 1 + (k >> 1)) {
    const point = points.point(k, ctx);
    if (provedPrecision(C, point, points.p) >= precision) return point;
  }
}

/** The primes at which a smooth cubic has no point. Real points always exist, and so do those at good primes. */
export function insolublePrimes(C: Cubic, ctx: Context, hints: readonly bigint[] = []): bigint[] {
  const { c4, discriminant } = smoothInvariants(primitive(C));
  return primeDivisors(discriminant, ctx, [c4, ...C, ...hints]).filter((p) => !LocalPoints.of(C, p, ctx));
}
