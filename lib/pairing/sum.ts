import { InputError } from "../errors.ts";
import type { Context } from "../context.ts";
import { valuation } from "../arith/integer.ts";
import { rational } from "../arith/rational.ts";
import { mod3 } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { commonDenominator, type Element, element, scaleElement } from "../field/algebra.ts";
import { completionName } from "../field/base_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Torsion } from "../curve/torsion.ts";
import { monomials } from "../cubic/form.ts";
import { LocalPoints, provedPrecision, refinePoint } from "../cubic/local_point.ts";
import { type H1Class, multiplyClasses } from "../descent/h1.ts";
import type { IntegralForm } from "./divisor.ts";
import { cubeLevel, type LocalForms, type Mod3 } from "./local_form.ts";
import type { ScaledForm } from "./scaled_form.ts";

/** A point that is refined to this many digits beyond four times its own, and still gives no terms, is given up. */
const LAST_DIGITS = 200;

/** The terms [f(P), eta]_v at one place, for several classes eta. */
export interface LocalTerms {
  readonly place: PrimeIdeal;
  /** Integers that agree with the point P of C(K_v) to a precision that is proved to fix the terms. */
  readonly point: readonly Vector[];
  readonly values: readonly Mod3[];
}

/** In each field of L, the value at a point of a cubic form with integral coefficients. */
function evaluateOverL({ base, extensions }: Torsion, f: IntegralForm, point: readonly Vector[]): Element[] {
  const at = monomials<Vector>(base.order, point, 3);
  return extensions.map((extension, j) => element(extension.combine(at, f[j])));
}

/** f(P) with its root s(P), both times a cube that makes them integral. */
function valueAt({ torsor: { torsion }, f, s }: ScaledForm, point: readonly Vector[]): H1Class {
  const { den } = commonDenominator(s.flat(2));
  const cube = rational(den ** 3n);
  const [a, b] = [0, 1].map((part) => {
    const form = f.map((_, j) => s.map((c) => scaleElement(c[j][part], cube).num));
    return evaluateOverL(torsion, form, point);
  });
  return { alpha: evaluateOverL(torsion, f, point).map((c) => scaleElement(c, cube)), s: a.map((c, j) => [c, b[j]]) };
}

/** The terms at the point of C(K_v) that `point` approximates, or undefined if it is not proved close enough to one. */
function termsAt(
  form: ScaledForm,
  classes: readonly H1Class[],
  place: PrimeIdeal,
  point: readonly Vector[],
  local: LocalForms,
  ctx: Context,
): Mod3[] | undefined {
  const value = valueAt(form, point);
  const { den } = commonDenominator(form.s.flat(2));
  if (value.alpha.some(({ num }) => num.every((c) => c === 0n))) return undefined;
  // The factor den^3 in the value puts at least den^2 into its error.
  const precision = provedPrecision(form.torsor.form, point, place);
  const error = precision + 2 * valuation(den, place.p);
  const base = precision > 0 ? local.phiNear(value, place, error, ctx) : undefined;
  const terms: Mod3[] = [];
  if (base === undefined) return undefined;
  for (const eta of classes) {
    const both = local.phiNear(multiplyClasses(local.torsion, value, eta), place, error, ctx);
    if (both === undefined) return undefined;
    terms.push(mod3(both - base - local.phi(eta, place, ctx)));
  }
  return terms;
}

/**
 * The terms at the point of C(K_v) that Hensel's lemma finds from given integers, with no search. Undefined if the
 * lemma does not apply, or if that point is at a zero of f or extremely near one.
 */
export function termsFrom(
  form: ScaledForm,
  classes: readonly H1Class[],
  place: PrimeIdeal,
  point: readonly Vector[],
  local: LocalForms,
  ctx: Context,
): Mod3[] | undefined {
  const cubic = form.torsor.form;
  const given = provedPrecision(cubic, point, place);
  for (let digits = given; given > 0; digits *= 2) {
    ctx.poll();
    const terms = termsAt(form, classes, place, refinePoint(cubic, point, place, digits), local, ctx);
    if (terms || digits >= 4 * given + LAST_DIGITS) return terms;
  }
  return undefined;
}

/** The result of `attempt` at the first of ever more precise random points of C(K_v) where it gives one. */
function atLocalPoint<R>(
  { torsor }: ScaledForm,
  place: PrimeIdeal,
  ctx: Context,
  attempt: (point: readonly Vector[]) => R | undefined,
): R {
  const { p } = place;
  const points = LocalPoints.of(torsor.form, place, ctx);
  if (!points) throw new InputError(`the cubic has no point over ${completionName(torsor.base, p)}`);
  for (let precision = p === 3n ? 24 : p < 100n ? 10 : 5;; precision += 1 + (precision >> 1)) {
    ctx.poll();
    const result = attempt(points.certified(precision, ctx));
    if (result !== undefined) return result;
  }
}

/** The places at which a term of Theorem 1.3 can be non-zero. */
export function contributingPlaces({ torsor, primes }: ScaledForm, local: LocalForms, ctx: Context): PrimeIdeal[] {
  return torsor.base.placesOver(primes, ctx).filter((place) => local.matters(place, ctx));
}

/** The terms of Theorem 1.3 for integral Selmer classes, at those places. */
export function localTerms(
  form: ScaledForm,
  classes: readonly H1Class[],
  local: LocalForms,
  ctx: Context,
): LocalTerms[] {
  return contributingPlaces(form, local, ctx).map((place) =>
    atLocalPoint(form, place, ctx, (point) => {
      const values = termsAt(form, classes, place, point, local, ctx);
      return values && { place, point, values };
    })
  );
}

/** The Cassels-Tate pairing of the cubic with each class: the sums of the local terms. */
export function sumTerms(terms: readonly LocalTerms[]): Mod3[] {
  return terms[0].values.map((_, i) => mod3(terms.reduce((total, { values }) => total + values[i], 0)));
}

/** f(P) times a cube, for a point P of C(K_v), to a precision that fixes its class at every prime of L above v. */
export function localValue(form: ScaledForm, place: PrimeIdeal, ctx: Context): EtaleElement {
  const { torsion } = form.torsor;
  return atLocalPoint(form, place, ctx, (point) => {
    const value = evaluateOverL(torsion, form.f, point);
    const room = provedPrecision(form.torsor.form, point, place) - cubeLevel(place.p);
    const isFixed = torsion.primesAbove(place, ctx).every((primes, j) =>
      primes.every((prime) => prime.valuation(value[j].num) < room * prime.e)
    );
    return isFixed ? value : undefined;
  });
}
