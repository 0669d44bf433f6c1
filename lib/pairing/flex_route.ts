// The forms f_T from a 3-covering of the cubic, found by one S-unit computation in the algebra of its nine flexes.
// The covering is t_x = z_x^3 for suitably scaled tangents t_x, and f_T is the cube of the sum of z_x^2 z_(x+T).
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { factorSquarefree } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { content, log2, maxAbs, product, valuation, ZeroDivisor } from "../arith/integer.ts";
import { dot, power, sum } from "../arith/ring.ts";
import { cubicCharacter } from "../arith/small.ts";
import { applyTo, cross, mapMatrix, transpose } from "../linear/matrix.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { type NumberField, numberField } from "../field/number_field.ts";
import { requireWithinReach, SUnits } from "../field/s_units.ts";
import { conjugateBound, SplitAlgebra } from "../field/split_algebra.ts";
import { addLabels, LABELS } from "../curve/labels.ts";
import { type Form, gradientAt } from "../cubic/form.ts";
import type { SelmerGroup } from "../descent/selmer.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";
import { lineProducts, rationalTwists, TWIST_MARGIN } from "../descent/twists.ts";
import { ramificationSets } from "./auxiliary_primes.ts";
import { Germ } from "./germ.ts";
import { rescalings } from "./rescale.ts";
import { formDenominator, type ScaledForm, scaledForm } from "./scaled_form.ts";

/** One Galois orbit of flexes: its field, and the flex over it. */
export interface FlexField {
  readonly field: NumberField;
  readonly flex: readonly Element[];
}

/** The fields of the flex algebra. They are unramified outside 3 and the bad primes. */
export function flexFields(torsor: Torsor, ctx: Context): FlexField[] {
  ctx.stage("the flex algebra");
  const flexes = torsor.flexes(ctx);
  return factorSquarefree(flexes.polynomial, ctx).map((f) => {
    const { field, root } = numberField(f, torsor.badPrimes(ctx), ctx);
    return { field, flex: commonDenominator(flexes.at(field, root)).num.map((c) => element(c)) };
  });
}

/** The flex algebra over Z/l^k, with its embeddings labelled like the flexes of the frame. */
function labelFlexes(parts: readonly FlexField[], { ring, toCubic, points }: CubicFrame, ctx: Context): SplitAlgebra {
  const fields = parts.map(({ field }) => field),
    algebra = new SplitAlgebra(fields, ring, SplitAlgebra.roots(fields, ring.p, ctx));
  const F = new SmallField(Number(ring.p)), reduce = (v: readonly bigint[]): number[] => v.map((c) => F.from(c));
  const found = transpose([0, 1, 2].map((i) => algebra.values(parts.map(({ flex }) => flex[i])))).map(reduce);
  const expected = points.map((point) => reduce(applyTo(ring, toCubic, point)));
  algebra.labels = mapMatrix(
    algebra.labels,
    (i) => expected.findIndex((v) => cross(F, v, found[i]).every((c) => c === 0)),
  );
  if (new Set(algebra.labels.flat()).size < 9) throw new ZeroDivisor(ring.p);
  return algebra;
}

/** f from scaled tangents, or a reason if they do not define a covering at this precision. */
function formFromTangents(
  torsor: Torsor,
  parts: readonly FlexField[],
  tangents: readonly Form<Element>[],
  effort: number,
  ctx: Context,
): Form<Element>[] | "no covering" {
  const fields = parts.map(({ field }) => field), den = formDenominator(torsor, ctx) ** BigInt(effort);
  const height = Math.max(...tangents.flatMap((t, j) => t.map((c) => conjugateBound(fields[j], c.num))));
  const weightSize = SplitAlgebra.randomBound(fields),
    size = 3 * (height + log2(den)) + effort * (32 + 2 * log2(maxAbs(torsor.cubic)));
  return torsor.atSplitPrime<Form<Element>[] | "no covering">(ctx, (frameAt) => {
    const frame = frameAt(size + 3 * weightSize + TWIST_MARGIN),
      { ring } = frame,
      algebra = labelFlexes(parts, frame, ctx);
    const t = transpose([0, 1, 2].map((i) => algebra.values(tangents.map((form) => form[i])))),
      chi = cubicCharacter(Number(ring.p));
    const germ = Germ.find(torsor, frame, (F, point) => {
      const values = t.map((form) => dot(F, form.map((c) => F.from(c)), point));
      return values.every((value) => chi(value) === chi(values[0])) ? F.mul(values[0], values[0]) : undefined;
    }, ctx);
    if (!germ) return "no covering";
    const { series } = germ,
      roots = t.map((form) => germ.cubeRoot(form)),
      mix = ctx.smallVector(3, 64).map((c) => ring.from(c * den));
    const onLines = lineProducts(series, roots).map((expansion) => dot(ring, germ.interpolate(expansion, 1), mix));
    for (const twist of rationalTwists(frame, onLines, algebra.randomValues(ctx))) {
      const z = roots.map((root, x) => series.scale(root, twist[x]));
      const sections = (weights: readonly bigint[]): (readonly bigint[])[] => {
        const squares = z.map((root, x) => series.scale(series.mul(root, root), weights[x]));
        return LABELS.slice(1).map((T) =>
          sum(series, squares.map((square, x) => series.mul(square, z[addLabels(x, T)])))
        );
      };
      // If a sum vanishes, almost any weighting by an element of the flex algebra does not.
      let s = sections(LABELS.map(() => 1n));
      while (s.some((section) => series.isZero(section))) s = sections(algebra.randomValues(ctx));
      const coefficients = transpose(s.map((section) => germ.interpolate(power(series, section, 3), 3)));
      const f = coefficients.map((c) =>
        frame.algebra.recognise([0n, ...c.map((x) => x * den ** 3n)], size + 3 * weightSize)
      );
      if (f.every((c) => c !== undefined)) return transpose(f);
    }
    return "no covering";
  });
}

/** An integral form divided by the largest cube, made of the given primes, that divides it. */
function withoutCubeFactors(f: readonly Form<Element>[], primes: readonly bigint[]): Form<Element>[] {
  const common = content(f.flat().flatMap(({ num }) => num));
  const cube = product(primes.map((p) => p ** BigInt(3 * Math.floor(valuation(common, p) / 3))));
  return mapMatrix(f, ({ num }) => element(num, cube));
}

/** The form f by the flex route, on a cubic whose class has the coordinates `own` in the Selmer group. */
export function flexForm(torsor: Torsor, selmer: SelmerGroup, own: readonly number[], ctx: Context): ScaledForm {
  const parts = flexFields(torsor, ctx), bad = torsor.badPrimes(ctx);
  for (const { field } of parts) requireWithinReach(field, false, ctx);
  const tangents = parts.map(({ field, flex }) => gradientAt(field, torsor.cubic.map((c) => field.from(c)), flex));
  for (const sets = ramificationSets(selmer, own, bad, ctx);;) {
    const primes: bigint[] = sets.next().value;
    const orbits = parts.map(({ field, flex }) => ({
      units: new SUnits(field, primes, false, ctx),
      flex: flex.map(({ num }) => num),
    }));
    ctx.stage("a 3-covering of the cubic");
    let round = 0;
    for (const scaled of rescalings(torsor.cubic, orbits, tangents, undefined, primes, ctx)) {
      const common = content(scaled.flat().flatMap(({ num }) => num));
      const f = formFromTangents(
        torsor,
        parts,
        mapMatrix(scaled, ({ num }) => element(num, common)),
        1 + Math.min(round, 3),
        ctx,
      );
      if (f === "no covering") {
        if (++round > primes.length + 4) break;
        continue;
      }
      ctx.stage("checking the form f");
      const form = scaledForm(torsor, withoutCubeFactors(f, primes), ctx);
      check(typeof form !== "string", `the flex route gives the form f (${form})`);
      return form;
    }
  }
}
