// The points of y^2 = g(x, z) over the completions of the base field, and the quadratic Hilbert symbol.

import { sortedSet } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { EuclideanRing, type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { jacobi } from "../arith/primality.ts";
import { divide, equal, power } from "../arith/ring.ts";
import { Context } from "../context.ts";
import { element } from "../field/algebra.ts";
import type { BaseField } from "../field/base_field.ts";
import { realSigns } from "../field/embeddings.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { LocalRing } from "../local/local_ring.ts";
import { quarticRoots } from "./covariant.ts";
import { evaluateBinary, type Quartic, type QuarticTorsor, substituteBinary } from "./quartic.ts";

/** The real places, in a list of the primes under some places. */
export const REAL_PLACE = -1n;

/** Below this norm every residue is tried. Above it, Weil's bound tells when a quartic takes square values. */
const FEW_RESIDUES = 20n;

/** Whether a unit is a square modulo an odd place. */
function isSquareMod(unit: Vector, place: PrimeIdeal): boolean {
  if (place.f === 1) return jacobi(place.coordinates(unit)[0], place.p) === 1;
  const k = place.residueField;
  return equal(k, power(k, place.residue(unit), place.norm / 2n), k.one);
}

/** Whether a non-zero integer is a square at a finite place. */
export function isLocalSquare(a: Vector, place: PrimeIdeal): boolean {
  const { valuation, unit } = place.split(a);
  if (valuation % 2 === 1) return false;
  return place.p === 2n
    ? LocalRing.at(place).squareRoot(unit, 1, new Context()) !== undefined
    : isSquareMod(unit, place);
}

/**
 * Whether a polynomial of degree at most 4 that does not vanish modulo an odd place is a constant times a square there.
 */
function isScaledSquareMod(f: Polynomial<Vector>, place: PrimeIdeal): boolean {
  const ring = new EuclideanRing(place.residueField);
  const monic = ring.monic(ring.trim(f.map((c) => place.residue(c))));
  const k = place.residueField;
  const half = (c: Polynomial<bigint>): Polynomial<bigint> => divide(k, c, k.from(2n));
  // The top coefficients fix the only possible root.
  const next = half(monic.at(-2) ?? k.zero);
  const last = half(k.sub(monic.at(-3) ?? k.zero, k.mul(next, next)));
  const root = [last, next, k.one].slice(-Math.ceil(monic.length / 2));
  return ring.isZero(ring.sub(monic, ring.mul(root, root)));
}

/** The curve y^2 + h(t) y = f(t) over the integers at a place. Away from 2, h stays zero. */
interface Chart {
  readonly h: Polynomial<Vector>;
  readonly f: Polynomial<Vector>;
}

/** The search for a point at one place. It goes down into the residue discs in which the reduction shows no point. */
class DiscSearch {
  readonly local: LocalRing;
  readonly ring: PolynomialRing<Vector>;

  constructor(readonly place: PrimeIdeal, readonly ctx: Context) {
    this.local = LocalRing.at(place);
    this.ring = new PolynomialRing<Vector>(place.order);
  }

  #vanishes(f: Polynomial<Vector>): boolean {
    return f.every((c) => this.local.vanishes(c));
  }

  #down(f: Polynomial<Vector>, k: number): Polynomial<Vector> {
    return f.map((c) => this.local.down(c, k));
  }

  /** If the reduction is a double curve y = s(t): the chart in which that is y = 0. */
  #centred({ h, f }: Chart): Chart | undefined {
    const { local, ring, ctx } = this;
    if (!this.#vanishes(h)) return undefined;
    if (this.#vanishes(f)) return { h, f };
    if (local.p !== 2n || !this.#vanishes(ring.derivative(f))) return undefined;
    const { order } = local;
    const s = ring.trim(f.filter((_, i) => i % 2 === 0).map((c) => local.roots([c, order.zero, order.one], ctx)[0]));
    return { h: ring.add(h, ring.add(s, s)), f: ring.sub(f, ring.mul(s, ring.add(s, h))) };
  }

  /** The number of distinct y modulo the place above a residue. With two, Hensel's lemma gives a point. */
  #countAbove({ h, f }: Chart, t: Vector): number {
    const { local, ring, place } = this;
    const value = ring.evaluate(f, t);
    if (local.p === 2n) return local.roots([value, ring.evaluate(h, t), local.order.one], this.ctx).length;
    return local.vanishes(value) ? 1 : isSquareMod(value, place) ? 2 : 0;
  }

  /** Residues among which is one with two y, if there is any; and otherwise all that have one. */
  #residuesToTry(chart: Chart): Vector[] {
    const { local, place, ctx } = this;
    if (local.p === 2n || place.norm < FEW_RESIDUES) {
      // In a random order, the search does not follow a root of f for ever.
      const residues = local.residues();
      const start = ctx.below(residues.length);
      return [...residues.slice(start), ...residues.slice(0, start)];
    }
    while (true) {
      const t = local.random(1, ctx);
      const count = this.#countAbove(chart, t);
      if (count === 2) return [t];
      if (count === 0 && isScaledSquareMod(chart.f, place)) return local.roots(chart.f, ctx);
    }
  }

  /** A point from the first of the discs around some residues that has one. */
  #within({ h, f }: Chart, residues: readonly Vector[]): Vector | undefined {
    const { local, ring } = this;
    for (const t of residues) {
      const disc = [t, local.uniformiser];
      const inner = this.point({ h: ring.trim([...ring.compose(h, disc)]), f: ring.trim([...ring.compose(f, disc)]) });
      if (inner) return ring.evaluate(disc, inner);
    }
    return undefined;
  }

  /** An integer t at which h^2 + 4 f is a non-zero square, if there is one. */
  point(chart: Chart): Vector | undefined {
    this.ctx.poll();
    const centred = this.#centred(chart);
    if (centred) {
      const once = this.#down(centred.f, 1);
      if (!this.#vanishes(once)) return this.#within(centred, this.local.roots(once, this.ctx));
      return this.point({ h: this.#down(centred.h, 1), f: this.#down(once, 1) });
    }
    const doubtful: Vector[] = [];
    for (const t of this.#residuesToTry(chart)) {
      const count = this.#countAbove(chart, t);
      if (count === 2) return t;
      if (count === 1) doubtful.push(t);
    }
    return this.#within(chart, doubtful);
  }
}

/**
 * Integers (x, z) at which a squarefree form of degree 2 or 4 is a non-zero square at a finite place, if there are any.
 */
export function localPoint(form: readonly Vector[], place: PrimeIdeal, ctx: Context): Vector[] | undefined {
  const search = new DiscSearch(place, ctx.fork());
  const { ring, local: { order, uniformiser } } = search;
  const x = search.point({ h: [], f: ring.trim(form.toReversed()) });
  if (x) return [x, order.one];
  const z = search.point({ h: [], f: ring.trim([...ring.compose(form, [order.zero, uniformiser])]) });
  return z && [order.one, order.mul(z, uniformiser)];
}

/**
 * A point as `localPoint` gives it, in a random disc, if that has one. The disc follows roots of the form for up to
 * `depth` steps, so that every component is met, and then takes `digits` steps at random.
 */
export function randomLocalPoint(
  form: Quartic,
  place: PrimeIdeal,
  { depth, digits }: { depth: number; digits: number },
  ctx: Context,
): Vector[] | undefined {
  const search = new DiscSearch(place, ctx);
  const { ring, local } = search;
  const { order, uniformiser } = local;
  const isAtInfinity = ctx.below(2) === 0;
  const f = ring.trim(isAtInfinity ? [...form] : form.toReversed());
  let disc: Polynomial<Vector> = ring.x;
  let within: Polynomial<Vector> = f;
  const enter = (residue: Vector): void => {
    disc = ring.compose(disc, [residue, uniformiser]);
    within = ring.compose(within, [residue, uniformiser]);
  };
  for (let step = 0; step < depth; step++) {
    within = local.primitive(within);
    const roots = local.roots(within, ctx);
    if (roots.length === 0) break;
    enter(roots[ctx.below(roots.length)]);
  }
  for (let step = 0; step < digits; step++) enter(local.random(1, ctx));
  const t = search.point({ h: [], f: ring.compose(f, disc) });
  const value = t && ring.evaluate(disc, t);
  return value && (isAtInfinity ? [order.one, value] : [value, order.one]);
}

/** The Hilbert symbol of non-zero integers at a finite place, as 0 or 1. */
export function quadraticSymbol(a: Vector, b: Vector, place: PrimeIdeal, ctx: Context): number {
  if (place.p === 2n) return localPoint([a, place.order.zero, b], place, ctx) ? 0 : 1;
  const [{ valuation: m, unit: u }, { valuation: n, unit: v }] = [place.split(a), place.split(b)];
  const fromSign = m * n * Number(place.norm % 4n === 3n);
  return (fromSign + m * Number(!isSquareMod(v, place)) + n * Number(!isSquareMod(u, place))) % 2;
}

/**
 * Integers (x, z) that meet every interval between the real roots of a quartic, at each real place. The first is cheap.
 */
export function* pointsBetweenRoots(base: BaseField, g: Quartic, ctx: Context): Generator<Vector[]> {
  const { field, order } = base;
  const isRoot = (point: readonly Vector[]): boolean => order.isZero(evaluateBinary<Vector>(order, g, point));
  // The point (x, z) of the sheared quartic is (x, k x + z) of g.
  const k = [0n, 1n, -1n, 2n, -2n].find((k) => !isRoot([order.one, order.from(k)]))!;
  yield [order.one, order.from(k)];
  const sheared = substituteBinary<Vector>(order, g, [[order.one, order.zero], [order.from(k), order.one]]);
  const { C, roots } = quarticRoots(base, sheared, ctx);
  for (const atPlace of roots.slice(0, field.places.real)) {
    const parts = sortedSet(atPlace.map(([re]) => re));
    for (let i = 1; i < parts.length; i++) {
      const [x, z] = [parts[i - 1] + parts[i], 2n << C.shift];
      const point = [order.from(x), order.from(k * x + z)];
      if (!isRoot(point)) yield point;
    }
  }
}

/** For each real place, integers (x, z) at which a quartic is positive, if there are any. */
export function realPoints(base: BaseField, g: Quartic, ctx: Context): (Vector[] | undefined)[] {
  const { field, order } = base;
  const found: (Vector[] | undefined)[] = tabulate(field.places.real, () => undefined);
  for (const point of pointsBetweenRoots(base, g, ctx)) {
    const signs = realSigns(field, element(evaluateBinary<Vector>(order, g, point)), ctx);
    signs.forEach((sign, place) => found[place] ??= sign > 0 ? point : undefined);
    if (!found.includes(undefined)) break;
  }
  return found;
}

/** The primes under the places at which a quartic has no point. */
export function quarticObstructions(torsor: QuarticTorsor, ctx: Context): bigint[] {
  const { form, curve: { base } } = torsor;
  const finite = torsor.badPrimes(ctx).filter((p) =>
    base.placesAbove(p, ctx).some((place) => !localPoint(form, place, ctx))
  );
  return realPoints(base, form, ctx).includes(undefined) ? [REAL_PLACE, ...finite] : finite;
}
