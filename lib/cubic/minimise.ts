// Minimisation of ternary cubics, after Cremona, Fisher and Stoll (Algebra and Number Theory 4, 2010).
import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { content, gcd, primitive, valuation } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { det3, identity, type Matrix, multiply } from "../linear/matrix.ts";
import { alongLine, evaluateForm, FormRing } from "./form.ts";
import { type Cubic, integerHessian, smoothInvariants } from "./invariants.ts";
import { isSmoothMod, LISTING_BOUND, pointsMod, sublatticeThrough, vertexMod } from "./local_point.ts";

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

/** Points that span the singular locus modulo p of a primitive cubic whose invariants vanish there. */
function singularPoints(C: Cubic, p: bigint, ctx: Context): Vector[] {
  const singular = (point: Vector): boolean => evaluateForm(ZZ, C, point) % p === 0n && !isSmoothMod(C, point, p);
  if (p <= LISTING_BOUND) return pointsMod(C, p).filter(singular);
  const vertex = vertexMod(C, p);
  if (vertex.length === 2) return vertex;
  // A cusp is the vertex of the Hessian; a conic touches its tangent on the Hessian, which is a triple line.
  const axis = vertex.length === 1 ? vertex : vertexMod(integerHessian(C), p);
  if (vertex.length === 0 && axis.length === 1) return axis;
  for (;;) {
    ctx.poll();
    const [start, direction] = axis.length === 2 ? axis : tabulate(2, () => tabulate(3, () => ctx.bigBelow(p)));
    const along = (g: Vector): Vector[] => rootsMod(g, p, ctx).map((t) => start.map((c, i) => c + t * direction[i]));
    if (axis.length === 1) {
      const g = alongLine(ZZ, C, start, direction);
      if (g[3] % p !== 0n) return [...vertex, ...along(g).filter(singular)];
      continue;
    }
    const restrictions = FORMS.gradient(C).map((q) => {
      const [a, b, c] = [start, start.map((x, i) => x + direction[i]), direction].map((v) => evaluateForm(ZZ, q, v));
      return [a, b - a - c, c];
    });
    return [direction, ...restrictions.filter((g) => content(g, p) === 1n).flatMap(along)].filter(singular);
  }
}

/** An equivalent model of lower level at p, if there is one: four steps towards the singular locus decide. */
function lowerLevel(model: Model, p: bigint, ctx: Context): Model | undefined {
  const { c4, c6, discriminant } = smoothInvariants(model.cubic);
  const level = valuation(discriminant, p);
  if (level < 12 || valuation(c4, p) < 4 || valuation(c6, p) < 6) return undefined;
  for (let step = 0; step < 5; step++) {
    const points = singularPoints(model.cubic, p, ctx);
    if (points.length === 0) return undefined;
    model = changeModel(model, sublatticeThrough(points, p));
    const reached = valuation(smoothInvariants(model.cubic).discriminant, p);
    if (reached !== level) return reached < level ? model : undefined;
  }
  return undefined;
}

/** An equivalent integer cubic of least discriminant. `primes`, if given, are the only ones examined. */
export function minimise(C: Cubic, ctx: Context, primes?: readonly bigint[]): Model {
  let model: Model = { cubic: primitive(C), change: identity(ZZ, 3) };
  const { c4, c6 } = smoothInvariants(model.cubic);
  for (const p of primes ?? primeDivisors(gcd(c4, c6), ctx)) {
    for (let better: Model | undefined = model; better; better = lowerLevel(model, p, ctx)) {
      ctx.poll();
      model = better;
    }
  }
  return model;
}
