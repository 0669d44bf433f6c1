import type { Context } from "../context.ts";
import { InputError } from "../errors.ts";
import { valuation } from "../arith/integer.ts";
import { rational } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { mod3 } from "../arith/small.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { commonDenominator, type Element, element, scaleElement } from "../field/algebra.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { monomials } from "../cubic/form.ts";
import { certifiedPoint, LocalPoints, provedPrecision, refinePoint } from "../cubic/local_point.ts";
import { type H1Class, multiplyClasses } from "../descent/h1.ts";
import { cubeLevel, type LocalForms, type Mod3 } from "./local_form.ts";
import type { ScaledForm } from "./scaled_form.ts";

/** The terms [f(P), eta]_p at one prime, for several classes eta. */
export interface LocalTerms {
  readonly p: bigint;
  /** Integers that agree with the point P of C(Q_p) to a precision that is proved to fix the terms. */
  readonly point: Vector;
  readonly values: readonly Mod3[];
}

/** f(P) with its root s(P), both times a cube that makes them integral. */
function valueAt({ f, s }: ScaledForm, point: Vector): H1Class {
  const at = monomials(ZZ, point, 3);
  const { den } = commonDenominator(s.flat(2));
  const cube = rational(den ** 3n);
  const part = (j: number, i: number): Element =>
    element(combineIntegers(at, s.map((c) => scaleElement(c[j][i], cube).num)));
  return {
    alpha: f.map((form) => scaleElement(element(combineIntegers(at, form)), cube)),
    s: f.map((_, j) => [part(j, 0), part(j, 1)]),
  };
}

/** The terms at the point of C(Q_p) that `point` approximates, or undefined if it is not proved close enough to one. */
function termsAt(
  form: ScaledForm,
  classes: readonly H1Class[],
  p: bigint,
  point: Vector,
  local: LocalForms,
  ctx: Context,
): Mod3[] | undefined {
  const value = valueAt(form, point);
  const { den } = commonDenominator(form.s.flat(2));
  if (value.alpha.some(({ num }) => num.every((c) => c === 0n))) return undefined;
  // The factor den^3 in the value puts at least den^2 into its error.
  const precision = provedPrecision(form.torsor.cubic, point, p);
  const error = precision + 2 * valuation(den, p);
  const base = precision > 0 ? local.phiNear(value, p, error, ctx) : undefined;
  const terms: Mod3[] = [];
  if (base === undefined) return undefined;
  for (const eta of classes) {
    const both = local.phiNear(multiplyClasses(local.torsion, value, eta), p, error, ctx);
    if (both === undefined) return undefined;
    terms.push(mod3(both - base - local.phi(eta, p, ctx)));
  }
  return terms;
}

/**
 * The terms at the point of C(Q_p) that Hensel's lemma finds from given integers, with no search. Undefined if the
 * lemma does not apply, or if that point is at a zero of f or extremely near one.
 */
export function termsFrom(
  form: ScaledForm,
  classes: readonly H1Class[],
  p: bigint,
  point: Vector,
  local: LocalForms,
  ctx: Context,
): Mod3[] | undefined {
  const { cubic } = form.torsor;
  const given = provedPrecision(cubic, point, p);
  for (let reached = given; given > 0; reached = provedPrecision(cubic, point = refinePoint(cubic, point, p), p)) {
    ctx.poll();
    const terms = termsAt(form, classes, p, point, local, ctx);
    if (terms || reached >= 4 * given + 200) return terms;
  }
  return undefined;
}

/** The result of `attempt` at the first of ever more precise random points of C(Q_p) where it gives one. */
function atLocalPoint<R>(
  { torsor: { cubic } }: ScaledForm,
  p: bigint,
  ctx: Context,
  attempt: (point: Vector) => R | undefined,
): R {
  const points = LocalPoints.of(cubic, p, ctx);
  if (!points) throw new InputError(`the cubic has no point over Q_${p}`);
  for (let precision = p === 3n ? 24 : p < 100n ? 10 : 5;; precision += 1 + (precision >> 1)) {
    ctx.poll();
    const result = attempt(certifiedPoint(cubic, points, precision, ctx));
    if (result !== undefined) return result;
  }
}

/** The terms of Theorem 1.3 for integral Selmer classes, at every prime where one can be non-zero. */
export function localTerms(
  form: ScaledForm,
  classes: readonly H1Class[],
  local: LocalForms,
  ctx: Context,
): LocalTerms[] {
  return form.primes.filter((p) => local.matters(p, ctx)).map((p) => {
    return atLocalPoint(form, p, ctx, (point) => {
      const values = termsAt(form, classes, p, point, local, ctx);
      return values && { p, point, values };
    });
  });
}

/** The Cassels-Tate pairing of the cubic with each class: the sums of the local terms. */
export function sumTerms(terms: readonly LocalTerms[]): Mod3[] {
  return terms[0].values.map((_, i) => mod3(terms.reduce((total, { values }) => total + values[i], 0)));
}

/** f(P) times a cube, for a point P of C(Q_p), to a precision that fixes its class at every prime of L above p. */
export function localValue(form: ScaledForm, p: bigint, ctx: Context): EtaleElement {
  const { fields } = form.torsor.torsion;
  return atLocalPoint(form, p, ctx, (point) => {
    const at = monomials(ZZ, point, 3);
    const value = form.f.map((coefficients) => combineIntegers(at, coefficients));
    const room = provedPrecision(form.torsor.cubic, point, p) - cubeLevel(p);
    const fixed = fields.every((field, j) =>
      field.primesAbove(p, ctx).every((prime) => prime.valuation(value[j]) < room * prime.e)
    );
    return fixed ? value.map((x) => element(x)) : undefined;
  });
}
