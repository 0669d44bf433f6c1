// The forms f_T from a 3-covering of the cubic, found by one S-unit computation in the algebra of its nine flexes.
// The covering is u_x = z_x^3 for suitably scaled tangents u_x, and f_T is the cube of the sum of z_x^2 z_(x+T).
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { content, log2, product, valuation } from "../arith/integer.ts";
import { power, sum } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, transpose } from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import { SplitAlgebra } from "../field/split_algebra.ts";
import { FLEX_PLANE, LABELS } from "../curve/labels.ts";
import type { Form } from "../cubic/form.ts";
import type { SelmerGroup } from "../descent/selmer.ts";
import type { Torsor } from "../descent/torsor.ts";
import { TWIST_MARGIN } from "../descent/twists.ts";
import { ramificationSets } from "./auxiliary_primes.ts";
import {
  type Branch,
  type FlexField,
  flexFields,
  formBits,
  labelFlexes,
  rationalBranches,
  tangentMultiples,
} from "./flex_algebra.ts";
import type { Germ } from "./germ.ts";
import { formDenominator, type ScaledForm, scaledForm } from "./scaled_form.ts";

/** Each failure raises the allowance for the denominator and the size of f, up to this many times the first. */
const MAX_EFFORT = 4;

/** The bits allowed, for each unit of effort, for the growth of coefficients when f is reduced modulo the cubic. */
const REDUCTION_BITS = 32;

/** S is enlarged after this many more failures than it has primes. */
const SPARE_ROUNDS = 4;

/** The expansions of s_T, the sum of weights[x] z_x^2 z_(x+T), for T other than 0. */
function sections({ germ: { series }, z }: Branch, weights: readonly bigint[]): Vector[] {
  const squares = z.map((root, x) => series.scale(series.mul(root, root), weights[x]));
  return FLEX_PLANE.nonZero.map((T) => {
    const terms = squares.map((square, x) => series.mul(square, z[FLEX_PLANE.add(x, T)]));
    return sum(series, terms);
  });
}

/** Sections of which none vanishes. If a plain sum does, almost any weighting by an element of F does not. */
function nonZeroSections(branch: Branch, flexes: SplitAlgebra, ctx: Context): Vector[] {
  let found = sections(branch, LABELS.map(() => 1n));
  while (found.some((section) => branch.germ.series.isZero(section))) {
    found = sections(branch, flexes.randomValues(ctx));
  }
  return found;
}

/** The form over L whose values are the (den s_T)^3, if it is integral with conjugates below 2^bits. */
function recogniseCubes(germ: Germ, s: readonly Vector[], den: bigint, bits: number): Form<Element>[] | undefined {
  const forms = s.map((section) => germ.interpolate(power(germ.series, section, 3), 3));
  const coefficients = transpose(forms).map((values) => {
    const byLabel = [0n, ...values.map((value) => value * den ** 3n)];
    return germ.frame.algebra.recognise(byLabel, bits);
  });
  return coefficients.every((c) => c !== undefined) ? transpose(coefficients) : undefined;
}

/** The form f from scaled tangents, or undefined if they do not define a covering at this effort. */
function formFromTangents(
  torsor: Torsor,
  parts: readonly FlexField[],
  tangents: readonly Form<Element>[],
  effort: number,
  ctx: Context,
): Form<Element>[] | undefined {
  const den = formDenominator(torsor, ctx) ** BigInt(effort);
  const reductionBits = effort * (REDUCTION_BITS + 2 * torsor.bits);
  const weightBits = SplitAlgebra.randomBound(parts.map(({ field }) => field));
  // f has degree 3 in the tangents, in the denominator and in the weights.
  const bits = 3 * (formBits(parts, tangents) + log2(den) + weightBits) + reductionBits;
  const outcome = torsor.atSplitPrime<Form<Element>[] | "no covering">(ctx, (frameAt) => {
    const frame = frameAt(bits + TWIST_MARGIN);
    const flexes = labelFlexes(parts, frame, ctx);
    for (const branch of rationalBranches(torsor, frame, flexes, tangents, den, ctx)) {
      const f = recogniseCubes(branch.germ, nonZeroSections(branch, flexes, ctx), den, bits);
      if (f) return f;
    }
    return "no covering";
  });
  return outcome === "no covering" ? undefined : outcome;
}

/** The greatest integer that divides every coefficient of some integral forms. */
function contentOf(forms: readonly Form<Element>[]): bigint {
  return content(forms.flat().flatMap(({ num }) => num));
}

/** Integral forms divided by an integer. */
function dividedBy(forms: readonly Form<Element>[], divisor: bigint): Form<Element>[] {
  return mapMatrix(forms, ({ num }) => element(num, divisor));
}

/** The largest cube, made of the given primes, that divides n. */
function cubePart(n: bigint, primes: readonly bigint[]): bigint {
  return product(primes.map((p) => p ** BigInt(3 * Math.floor(valuation(n, p) / 3))));
}

/** The form f from a covering that is unramified outside S, if one is found. */
function formOutside(
  torsor: Torsor,
  parts: readonly FlexField[],
  S: readonly bigint[],
  ctx: Context,
): Form<Element>[] | undefined {
  const multiples = tangentMultiples(torsor, parts, S, false, ctx);
  let failures = 0;
  for (const scaled of multiples?.candidates(ctx) ?? []) {
    const tangents = dividedBy(scaled, contentOf(scaled));
    const f = formFromTangents(torsor, parts, tangents, Math.min(1 + failures, MAX_EFFORT), ctx);
    if (f) return dividedBy(f, cubePart(contentOf(f), S));
    failures++;
    if (failures > S.length + SPARE_ROUNDS) break;
  }
  return undefined;
}

/** The form f by the flex route, on a cubic whose class has the coordinates `own` in the Selmer group. */
export function flexForm(torsor: Torsor, selmer: SelmerGroup, own: readonly number[], ctx: Context): ScaledForm {
  const parts = flexFields(torsor, ctx);
  const sets = ramificationSets(selmer, own, torsor.badPrimes(ctx), ctx);
  let f: Form<Element>[] | undefined;
  while (!f) f = formOutside(torsor, parts, sets.next().value, ctx);
  ctx.stage("checking the form f");
  const form = scaledForm(torsor, f, ctx);
  check(typeof form !== "string", `the flex route gives the form f (${form})`);
  return form;
}
