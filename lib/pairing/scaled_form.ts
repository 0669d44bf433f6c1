import type { Context } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { coprimePart, gcd, log2, product, sortedSet } from "../arith/integer.ts";
import { rational } from "../arith/rational.ts";
import { dot } from "../arith/ring.ts";
import { powerCharacter } from "../arith/small.ts";
import { combineIntegers } from "../linear/integer_matrix.ts";
import { mapMatrix, transpose } from "../linear/matrix.ts";
import { commonDenominator, type Element, element, scaleElement } from "../field/algebra.ts";
import { conjugateBound } from "../field/number_field.ts";
import { SplitAlgebra } from "../field/split_algebra.ts";
import { LINES } from "../curve/labels.ts";
import { type Form, monomials } from "../cubic/form.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";
import {
  type CyclotomicElement,
  lineProducts,
  rationalTwists,
  recogniseOnLines,
  recogniseThroughOrigin,
  TWIST_MARGIN,
} from "../descent/twists.ts";
import { divisorFault, formValues, type IntegralForm } from "./divisor.ts";
import { Germ } from "./germ.ts";

/** A cubic form f over L that is proved to have the divisor of f_T on a cubic, and the scaling of Lemma 1.2. */
export interface ScaledForm {
  readonly torsor: Torsor;
  readonly f: IntegralForm;
  /** The ten coefficients of iota(s), where s^3 = N_{M/L'}(f). */
  readonly s: readonly CyclotomicElement[];
  /**
   * The primes that can contribute to the pairing: 3, the bad primes, and those modulo which f vanishes on the cubic.
   */
  readonly primes: readonly bigint[];
}

/** f times a cube, plus a multiple of the cubic, so that it is integral and in normal form. */
function integralForm(torsor: Torsor, f: readonly Form<Element>[]): IntegralForm {
  const { u, value } = torsor.normaliser;
  const normal = torsor.torsion.extensions.map((extension, j) => {
    const { num, den } = commonDenominator(f[j]);
    const multiple = extension.combine(u, num);
    const reduced = num.map((c, i) =>
      combineIntegers([value, -1n], [c, extension.combine([torsor.form[i]], [multiple])])
    );
    return reduced.map((c) => element(c, den * value));
  });
  const { den } = commonDenominator(normal.flat());
  return mapMatrix(normal, (c) => scaleElement(c, rational(den ** 3n)).num);
}

/** The bad primes of the cubic, those at which the normal form of f is in doubt, and all others under its content. */
function contributingPrimes(torsor: Torsor, f: IntegralForm, ctx: Context): bigint[] {
  const bad = [...torsor.badPrimes(ctx), ...primeDivisors(torsor.normaliser.value, ctx)];
  const others = torsor.torsion.fields.flatMap((field, j) => {
    let common = 0n;
    for (let tries = 0; common !== 1n && (tries < 4 || common === 0n); tries++) {
      common = gcd(common, field.order.norm(combineIntegers(ctx.smallVector(10, 8), f[j])));
      if (common !== 0n) common = coprimePart(common, bad);
    }
    const divides = (p: bigint): boolean =>
      field.primesAbove(p, ctx).some((prime) => f[j].every((c) => prime.contains(c)));
    return primeDivisors(common, ctx).filter(divides);
  });
  return sortedSet([...bad, ...others]);
}

/** A number whose small powers clear the denominator of any form that is integral as a function on the cubic. */
export function formDenominator(torsor: Torsor, ctx: Context): bigint {
  // Only a cubic with a repeated component modulo p has such forms that are not integral, and then p divides c4.
  const { model, base } = torsor.torsion;
  const additive = model.badPrimes(ctx).filter((p) => base.order.norm(model.c4) % p === 0n);
  return torsor.multiplierNorm * torsor.normaliser.value * product(additive);
}

/** The roots r and s of Lemma 1.2, of which s is returned, if den times them is integral and below 2^size. */
function findRoots(
  torsor: Torsor,
  frame: CubicFrame,
  f: IntegralForm,
  size: number,
  den: bigint,
  ctx: Context,
): CyclotomicElement[] | undefined {
  const { ring, algebra } = frame;
  const values = formValues(frame, f);
  const chi = powerCharacter(3, Number(ring.p));
  const germ = Germ.find(torsor, frame, (F, point) => {
    const at = monomials(F, point, 3);
    return values.every((form) => chi(dot(F, form.map((c) => F.from(c)), at)) === 0) ? 1 : undefined;
  }, ctx);
  if (!germ) return undefined;
  const roots = values.map((form, t) => t === 0 ? germ.point[0] : germ.cubeRoot(form));
  const onLines = lineProducts(germ.series, roots).map((expansion) => germ.interpolate(expansion, 3));
  const mix = ctx.smallVector(10, 64).map((c) => ring.from(c * den));
  for (const twist of rationalTwists(frame, onLines.map((form) => dot(ring, form, mix)), algebra.randomValues(ctx))) {
    const factors = lineProducts(ring, twist);
    const coefficients = transpose(LINES.map((_, m) => onLines[m].map((c) => c * factors[m])));
    const s = coefficients.map((c) =>
      recogniseThroughOrigin(frame, c, size, den) && recogniseOnLines(frame, c, size, den)
    );
    if (s.every((c) => c !== undefined)) return s;
  }
  return undefined;
}

/**
 * Proves that f has the right divisor and scaling, or says why it does not. With the divisor known, the cube roots r
 * and s exist over Z_l. They are recognised at a precision above the height of s^3 - N(f), which makes that identity
 * exact.
 */
export function scaledForm(torsor: Torsor, given: readonly Form<Element>[], ctx: Context): ScaledForm | string {
  const { fields } = torsor.torsion;
  const f = integralForm(torsor, given);
  const base = formDenominator(torsor, ctx);
  if (f.some((form) => form.flat().every((c) => c === 0n))) return "f vanishes on the cubic";
  const height = Math.max(...f.flatMap((form, j) => form.map((c) => conjugateBound(fields[j], c))));
  const cubicSize = torsor.bits;
  return torsor.atSplitPrime<ScaledForm | string>(ctx, (frameAt) => {
    for (let attempt = 0; attempt < 4; attempt++) {
      const den = base ** BigInt(3 ** attempt);
      const size = height + log2(den) + (24 + cubicSize) * 2 ** attempt;
      const frame = frameAt(
        Math.max(3 * size + 9 * cubicSize + 140, size + 3 * SplitAlgebra.randomBound(fields) + TWIST_MARGIN + 16),
      );
      if (mapMatrix(formValues(frame, f), (c) => c % frame.ring.p).some((form) => form.every((c) => c === 0n))) {
        return undefined;
      }
      const fault = attempt === 0 ? divisorFault(torsor, frame, f, ctx) : undefined;
      if (fault) return fault;
      const s = findRoots(torsor, frame, f, size, den, ctx);
      if (s) return { torsor, f, s, primes: contributingPrimes(torsor, f, ctx) };
    }
    return "f has the right divisor, but not the scaling of Lemma 1.2: its products along lines are not cubes";
  });
}
