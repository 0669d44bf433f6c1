// Minimisation and reduction of the curve y^2 = g(x, z).

import type { ComplexField } from "../arith/complex.ts";
import { productOf, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { Curve } from "../curve/curve.ts";
import { element } from "../field/algebra.ts";
import { BaseField, placeOfQ } from "../field/base_field.ts";
import { independentOverBase } from "../field/extension.ts";
import { multiplyByPrimes, smallElement, unitIdeal } from "../field/ideal.ts";
import { imagesAtPlaces, inDoubles } from "../field/place_metric.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { euclidean, lll } from "../linear/lll.ts";
import { identity, type Matrix, multiply, transpose, unitVector } from "../linear/matrix.ts";
import { freeBasis } from "../local/free_basis.ts";
import { LocalRing } from "../local/local_ring.ts";
import { covariantOf, orthonormalRows, quarticRoots } from "./covariant.ts";
import { type Quartic, quarticInvariants, QuarticTorsor, shears, substituteBinary } from "./quartic.ts";

/** A model that can be made smaller at a place shows it within this many steps (Cremona, Fisher and Stoll). */
const DECIDING_STEPS = 3;

/** A quartic at one place, with the change of coordinates that led to it. */
interface LocalModel {
  readonly form: Quartic;
  readonly change: Matrix<Vector>;
  /** Half of the exponent that was taken out of its content in the last step. */
  readonly removed: number;
}

/** The model after a further change, without the even power of pi in its content. */
function afterStep({ form, change }: LocalModel, step: Matrix<Vector>, local: LocalRing): LocalModel {
  const moved = substituteBinary<Vector>(local.order, form, step);
  const removed = local.valuation(...moved) >> 1;
  return {
    form: moved.map((c) => local.down(c, 2 * removed)),
    change: multiply<Vector>(local.order, change, step),
    removed,
  };
}

/** The changes of determinant pi towards the repeated roots of g modulo pi, once its content is removed. */
function stepsTowardsRoots(g: Quartic, local: LocalRing, ctx: Context): Matrix<Vector>[] {
  const { order: { zero, one }, uniformiser } = local;
  const reduced = local.primitive(g);
  const f = reduced.toReversed();
  const repeated = local.roots(f, ctx).filter((root) => local.isRepeated(f, root));
  const atInfinity = local.vanishes(reduced[0]) && local.vanishes(reduced[1])
    ? [[[one, zero], [zero, uniformiser]]]
    : [];
  return [...repeated.map((root) => [[uniformiser, root], [zero, one]]), ...atInfinity];
}

/** A model with smaller invariants, by a path of steps that never makes them larger. */
function lower(model: LocalModel, local: LocalRing, steps: number, ctx: Context): LocalModel | undefined {
  for (const step of steps > 0 ? stepsTowardsRoots(model.form, local, ctx) : []) {
    const next = afterStep(model, step, local);
    const found = next.removed > 1 ? next : next.removed === 1 ? lower(next, local, steps - 1, ctx) : undefined;
    if (found) return found;
  }
  return undefined;
}

/** A model whose invariants are least at a place. */
function minimalAt(g: Quartic, place: PrimeIdeal, ctx: Context): LocalModel {
  const local = LocalRing.at(place);
  const removed = local.valuation(...g) >> 1;
  let model: LocalModel = {
    form: g.map((c) => local.down(c, 2 * removed)),
    change: identity<Vector>(local.order, 2),
    removed,
  };
  while (true) {
    ctx.poll();
    const { I, J } = quarticInvariants<Vector>(local.order, model.form);
    const smaller = local.valuation(I) >= 4 && local.valuation(J) >= 6 && lower(model, local, DECIDING_STEPS, ctx);
    if (!smaller) return model;
    model = smaller;
  }
}

/**
 * An equivalent quartic that starts with a non-zero number, and the images of the integers of K^2 under its covariant.
 */
function withCovariant(
  base: BaseField,
  given: Quartic,
  ctx: Context,
): { g: Quartic; C: ComplexField; images: bigint[][] } {
  const g = shears(base.order, given).find(([a]) => !base.order.isZero(a))!;
  const { C, roots } = quarticRoots(base, g, ctx);
  return {
    g,
    C,
    images: imagesAtPlaces(base, C, roots.map((atPlace) => orthonormalRows(C, covariantOf(C, atPlace))), ctx),
  };
}

/** The quartic on two short vectors that are independent over K. Over Q they are a reduced basis. */
function onShortVectors(base: BaseField, given: Quartic, ctx: Context): Quartic {
  const { g, images } = withCovariant(base, given, ctx);
  const n = images.length;
  const reduced = lll(images.map((row, i) => [...row, ...unitVector(ZZ, n, i)]), euclidean(n), ctx).map((row) =>
    row.slice(n)
  );
  const short = independentOverBase(reduced, (v) => base.multiplesOf(v), 2);
  return substituteBinary<Vector>(base.order, g, transpose(short.map((v) => base.entriesOf(v))));
}

/**
 * A quartic divided by a square that leaves it integral and balanced, with as little content at some places as can be.
 */
function withoutSquares(base: BaseField, g: Quartic, places: readonly PrimeIdeal[], ctx: Context): Quartic {
  const { field, order } = base;
  const halves = places.map((place): [PrimeIdeal, number] => [place, -(LocalRing.at(place).valuation(...g) >> 1)]);
  const pending = new Map(halves.filter(([, exponent]) => exponent !== 0));
  let ideal = unitIdeal(field);
  while (pending.size > 0) ideal = multiplyByPrimes(field, ideal, ideal.den, pending);
  const sizes = transpose(g.filter((c) => !order.isZero(c)).map((c) => field.places.logs(c, ctx)));
  const factor = element(smallElement(field, ideal.num, sizes.map((logs) => Math.max(...logs) / 2), ctx), ideal.den);
  return g.map((c) => productOf(field, [element(c), factor, factor]).num);
}

/** Over a number field the local models are glued into a lattice, and the new coordinates are a basis for that. */
function polishOverField(curve: Curve, given: Quartic, known: readonly bigint[], ctx: Context): Quartic {
  const { base } = curve;
  const placesOf = (form: Quartic): PrimeIdeal[] =>
    base.placesOver(base.primesWith(known, QuarticTorsor.allOf(curve, form, ctx)[0].scale, ctx), ctx);
  // Doubles can hold the covariant only in coordinates that are nearly reduced.
  const { g, C, images } = withCovariant(base, onShortVectors(base, given, ctx), ctx);
  const minimal = placesOf(g).map((place) => ({ place, columns: minimalAt(g, place, ctx).change }));
  const moved = substituteBinary<Vector>(base.order, g, freeBasis(base, minimal, inDoubles(images, C), ctx));
  return withoutSquares(base, moved, placesOf(moved), ctx);
}

/**
 * An equivalent quartic, times a square, that is reduced, and minimal as far as the class group allows. `curve` is its
 * Jacobian. Over Q it must be minimal outside `primes`, and over a number field those save factoring.
 */
export function polishQuartic(curve: Curve, g: Quartic, primes: readonly bigint[], ctx: Context): Quartic {
  const { base } = curve;
  if (!base.isQ) return polishOverField(curve, g, primes, ctx);
  return onShortVectors(base, primes.reduce((form, p) => minimalAt(form, placeOfQ(p), ctx).form, g), ctx);
}

/** The other models with the same invariants that steps at a place lead to, without going back. */
function* neighbours(model: LocalModel, local: LocalRing, ctx: Context): Generator<Quartic> {
  for (const step of stepsTowardsRoots(model.form, local, ctx)) {
    const next = afterStep(model, step, local);
    if (next.removed !== 1 || local.valuation(...next.change.flat()) > 0) continue;
    yield next.form;
    yield* neighbours(next, local, ctx);
  }
}

/**
 * A minimal quartic over Q, and then the other minimal models of its curve, reduced. A point can be up to sqrt(p) times
 * smaller on a neighbour at p, so those at the largest of the increasing `primes` come first.
 */
export function* minimalQuartics(g: Quartic, primes: readonly bigint[], ctx: Context): Generator<Quartic> {
  const models = [g];
  yield g;
  for (const p of primes.toReversed()) {
    const local = LocalRing.at(placeOfQ(p));
    for (const form of [...models]) {
      for (const neighbour of neighbours({ form, change: identity<Vector>(local.order, 2), removed: 0 }, local, ctx)) {
        models.push(neighbour);
        yield onShortVectors(BaseField.Q, neighbour, ctx);
      }
    }
  }
}
