// An exact test that a cubic form f over L cuts out 3 H' on a cubic, with sum(H' - H) = T.
import type { Context } from "../context.ts";
import { F3, SmallField } from "../arith/finite_field.ts";
import { ZeroDivisor } from "../arith/integer.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { dot, type Ring, sumOfTerms, times } from "../arith/ring.ts";
import { powerCharacter } from "../arith/small.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, mapMatrix, rank, transpose } from "../linear/matrix.ts";
import { element } from "../field/algebra.ts";
import { LABELS } from "../curve/labels.ts";
import { randomPoint } from "../curve/torsion.ts";
import { tangentLine } from "../curve/weierstrass.ts";
import { evaluateForm, type Form, FormRing } from "../cubic/form.ts";
import { changeByIntegers, coordinateChanges, normOnCubic } from "../cubic/projection.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";

/** A cubic form over the integers of L: in each field, the ten coefficients. */
export type IntegralForm = readonly Form<Vector>[];

/** The forms f_T over Z/l^k, by label, with x^3 at the label 0. */
export function formValues({ algebra }: CubicFrame, f: IntegralForm): bigint[][] {
  return transpose(f[0].map((_, i) => algebra.values(f.map((form) => element(form[i])), i === 0 ? 1n : 0n)));
}

/** Whether a polynomial R of degree 9 is a constant times a cube q^3. The top terms give q, and then R' q = 3 R q'. */
function isScaledCube<T>(base: Ring<T>, R: Polynomial<T>): boolean {
  const [d, c, b, a] = R.slice(6);
  const total = sumOfTerms(base);
  const aa = base.mul(a, a);
  const bb = base.mul(b, b);
  const ac = base.mul(a, c);
  const q = [
    total([27, aa, d], [-18, ac, b], [5, bb, b]),
    total([27, ac, a], [-9, a, bb]),
    total([27, aa, b]),
    total([81, aa, a]),
  ];
  for (let n = 1; n < 9; n++) {
    const combination = q.map((_, j) => times(base, n - 4 * j, R[n - j] ?? base.zero));
    if (!base.isZero(dot(base, q, combination))) return false;
  }
  return true;
}

/**
 * Whether every zero of f on the cubic has a multiplicity divisible by 3. The norm of f to the x-line must be a cube,
 * in coordinates where no two zeros lie on one line through the centre; that is proved modulo l.
 */
function hasTripleZeros(torsor: Torsor, frame: CubicFrame, f: IntegralForm, ctx: Context): boolean {
  const F = new SmallField(Number(frame.ring.p));
  const small = new SmallPolynomials(F);
  const forms = new FormRing(F);
  const reduced = mapMatrix(formValues(frame, f), (c) => F.from(c));
  let tries = 0;
  for (const change of coordinateChanges(ctx)) {
    if (++tries > 200) break;
    const C = changeByIntegers(torsor.form, change);
    const smallC = C.map((c) => F.from(frame.place.image(c)));
    const smallChange = mapMatrix(change, (c) => F.from(c));
    const generic = smallC[9] !== 0 && frame.algebra.labels.every(([t]) => {
      const { norm, adjugate } = normOnCubic(F, smallC, forms.substitute(reduced[t], smallChange));
      return norm.length === 10 && adjugate.reduce((g, h) => small.gcd(g, h), norm).length === 1;
    });
    if (!generic) continue;
    return torsor.torsion.extensions.every((extension, j) => {
      const { order } = extension.field;
      const { norm } = normOnCubic<Vector>(order, C.map((c) => extension.include(c)), changeByIntegers(f[j], change));
      return isScaledCube<Vector>(order, norm);
    });
  }
  throw new ZeroDivisor(frame.ring.p);
}

/**
 * For f with divisor 3 H', the multiple k in {1, -1} with sum(H' - H) = k T, or 0 for any other point. Over F_l the
 * cubic character of f is the Tate pairing with that point, which is non-degenerate, plus a constant.
 */
function torsionMultiple(frame: CubicFrame, f: IntegralForm, ctx: Context): number {
  const F = new SmallField(Number(frame.ring.p));
  const A = F.from(frame.short[0]);
  const chi = powerCharacter(3, F.p);
  const [values, B, points] = [formValues(frame, f), frame.toCubic, frame.points].map((m) =>
    mapMatrix(m, (c) => F.from(c))
  );
  const labels = LABELS.slice(1);
  const tangents = labels.map((t) => tangentLine(F, A, points[t]));
  const samples: { tangent: number[]; form: number[] }[] = [];
  while (rank(F3, samples.map(({ tangent }) => [1, ...tangent])) < 3) {
    ctx.poll();
    const P = [...randomPoint(frame, F, ctx), 1];
    const tangent = tangents.map((line) => chi(dot(F, line, P)));
    const form = labels.map((t) => chi(evaluateForm(F, values[t], applyTo(F, B, P))));
    if (![...tangent, ...form].some(Number.isNaN)) samples.push({ tangent, form });
  }
  const offsets = (k: number): string[] =>
    samples.map(({ tangent, form }) => form.map((c, i) => (3 + c - k * tangent[i]) % 3).join());
  return [1, -1].find((k) => new Set(offsets(k)).size === 1) ?? 0;
}

/**
 * Why f does not have the divisor 3 H' with sum(H' - H) = T, or undefined if it does. f must not be a multiple of C.
 */
export function divisorFault(torsor: Torsor, frame: CubicFrame, f: IntegralForm, ctx: Context): string | undefined {
  if (!hasTripleZeros(torsor, frame, f, ctx)) return "f does not meet the cubic in three times a divisor H'";
  const k = torsionMultiple(frame, f, ctx);
  if (k === -1) return "f belongs to the torsion point -T, not to T: use its conjugate, or the cubic -C";
  return k === 1 ? undefined : "f meets the cubic in 3H', but sum(H' - H) is not the torsion point T";
}
