// Minimisation of ternary cubics, after Cremona, Fisher and Stoll (Algebra and Number Theory 4, 2010).
import { primeDivisors } from "../arith/factor_integer.ts";
import { gcd, primitive } from "../arith/integer.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { asIntegersOfQ, placeOfQ } from "../field/base_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { det3, identity, type Matrix, multiply } from "../linear/matrix.ts";
import { LocalRing, sublatticeThrough } from "../local/local_ring.ts";
import { alongLine, evaluateForm, FormRing } from "./form.ts";
import { type BaseCubic, type Cubic, type CubicInvariants, integralHessian, smoothInvariants } from "./invariants.ts";
import { isListed, isSmoothMod, listPoints, pointOnLine, randomLine, vertexMod } from "./points_mod.ts";

const FORMS = new FormRing(ZZ);

/** A cubic that is a multiple of v -> C(change v), with the sign that keeps the class of C. */
export interface Model {
  readonly cubic: Cubic;
  readonly change: Matrix<bigint>;
}

/** The primitive model after a further change of coordinates. */
export function changeModel({ cubic, change }: Model, step: Matrix<bigint>): Model {
  const moved = primitive(FORMS.substitute(cubic, step));
  return { cubic: det3(ZZ, step) < 0n ? FORMS.neg(moved) : moved, change: multiply(ZZ, change, step) };
}

/** For a conic and its tangent, the point where they touch. It lies on the given line. */
function singularPointsOnLine(C: BaseCubic, line: Matrix<Vector>, local: LocalRing, ctx: Context): Vector[][] {
  const { order } = local;
  const [start, direction] = line;
  const restrictions = new FormRing<Vector>(order).gradient(C).map((q) => {
    const [a, b, c] = [start, pointOnLine(local, line, order.one), direction].map((v) =>
      evaluateForm<Vector>(order, q, v)
    );
    return [a, order.sub(b, order.add(a, c)), c];
  });
  const roots = restrictions.filter((g) => g.some((c) => !local.vanishes(c))).flatMap((g) => local.roots(g, ctx));
  return [[...direction], ...roots.map((t) => pointOnLine(local, line, t))];
}

/** Points that span the singular locus of the reduction of a primitive cubic whose invariants vanish there. */
function singularPoints(C: BaseCubic, local: LocalRing, ctx: Context): Vector[][] {
  const { order } = local;
  const isSingular = (point: readonly Vector[]): boolean =>
    local.vanishes(evaluateForm<Vector>(order, C, point)) && !isSmoothMod(C, point, local);
  if (isListed(local)) return listPoints(C, local, ctx).filter(isSingular);
  const vertex = vertexMod(C, local);
  if (vertex.length === 2) return vertex;
  if (vertex.length === 0) {
    // A cusp is the vertex of the Hessian; a conic touches its tangent on the Hessian, which is a triple line.
    const axis = vertexMod(integralHessian(order, C), local);
    return axis.length === 1 ? axis : singularPointsOnLine(C, axis, local, ctx).filter(isSingular);
  }
  // The reduction is a cone. A general line meets any double line of it in a singular point.
  while (true) {
    ctx.poll();
    const line = randomLine(local, ctx);
    const g = alongLine<Vector>(order, C, line[0], line[1]);
    if (local.vanishes(g[3])) continue;
    return [...vertex, ...local.roots(g, ctx).map((t) => pointOnLine(local, line, t)).filter(isSingular)];
  }
}

/** So many steps towards the singular locus, without a change of level, show that a model is minimal. */
const DECIDING_STEPS = 5;

/** A change of coordinates that lowers the level of a primitive cubic, with the new cubic and the levels gained. */
function lowerLevel(
  C: BaseCubic,
  local: LocalRing,
  ctx: Context,
): { cubic: BaseCubic; change: Matrix<Vector>; gain: number } | undefined {
  const { order } = local;
  let cubic = C;
  let change = identity<Vector>(order, 3);
  for (let steps = 0; steps < DECIDING_STEPS; steps++) {
    const points = singularPoints(cubic, local, ctx);
    if (points.length === 0) return undefined;
    const step = sublatticeThrough(points, local);
    const moved = new FormRing<Vector>(order).substitute(cubic, step);
    const gain = local.valuation(...moved) - local.valuation(det3<Vector>(order, step));
    cubic = local.primitive(moved);
    change = multiply<Vector>(order, change, step);
    if (gain !== 0) return gain > 0 ? { cubic, change, gain } : undefined;
  }
  return undefined;
}

/** A change of coordinates after which a smooth cubic, with the given invariants, is minimal at a place. */
export function minimisingChange(
  C: BaseCubic,
  { c4, c6, discriminant }: CubicInvariants<Vector>,
  place: PrimeIdeal,
  ctx: Context,
): Matrix<Vector> {
  const local = LocalRing.at(place);
  const { order } = local;
  const byInvariants = Math.min(local.valuation(c4) / 4, local.valuation(c6) / 6, local.valuation(discriminant) / 12);
  let room = Math.floor(byInvariants) - local.valuation(...C);
  let cubic: BaseCubic = local.primitive(C);
  let change = identity<Vector>(order, 3);
  while (room > 0) {
    ctx.poll();
    const lower = lowerLevel(cubic, local, ctx);
    if (!lower) break;
    cubic = lower.cubic;
    change = multiply<Vector>(order, change, lower.change);
    room -= lower.gain;
  }
  return change;
}

/** An equivalent integer cubic of least discriminant. `primes`, if given, are the only ones examined. */
export function minimise(C: Cubic, ctx: Context, primes?: readonly bigint[]): Model {
  let model: Model = { cubic: primitive(C), change: identity(ZZ, 3) };
  const { c4, c6, discriminant } = smoothInvariants(model.cubic);
  // A change at one prime leaves the valuations of the invariants at the others as they are.
  const invariants = { c4: [c4], c6: [c6], discriminant: [discriminant] };
  for (const p of primes ?? primeDivisors(gcd(c4, c6), ctx)) {
    const change = minimisingChange(asIntegersOfQ(model.cubic), invariants, placeOfQ(p), ctx).map((row) => row.flat());
    if (det3(ZZ, change) !== 1n) model = changeModel(model, change);
  }
  return model;
}
