// The etale algebra F of the nine flexes of a cubic, and the 3-coverings that scaled tangents over it define.
import type { Context } from "../context.ts";
import { SmallField } from "../arith/finite_field.ts";
import { ZeroDivisor } from "../arith/integer.ts";
import { dot } from "../arith/ring.ts";
import { powerCharacter } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, cross, mapMatrix, transpose } from "../linear/matrix.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { adjoinRootOf, type Extension } from "../field/extension.ts";
import { conjugateBound, type NumberField } from "../field/number_field.ts";
import { SplitAlgebra } from "../field/split_algebra.ts";
import { requireWithinReach } from "../units/factor_base.ts";
import { SUnits } from "../units/s_units.ts";
import { LABELS } from "../curve/labels.ts";
import { type Form, gradientAt } from "../cubic/form.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";
import { lineProducts, rationalTwists } from "../descent/twists.ts";
import { Germ } from "./germ.ts";
import { Multiples } from "./rescale.ts";

/** One Galois orbit of flexes: its field, and the flex over it. */
export interface FlexField {
  readonly field: NumberField;
  readonly extension: Extension;
  /** Integral coordinates of the flex. */
  readonly flex: readonly Element[];
}

/** Random weights in a sum that is tested for being an integer are at most this large. */
const WEIGHT_RADIUS = 64;

/** The fields of the flex algebra. They are unramified outside 3 and the bad primes. */
export function flexFields(torsor: Torsor, ctx: Context): FlexField[] {
  ctx.stage("the flex algebra");
  const flexes = torsor.flexes(ctx);
  return torsor.base.factors(flexes.polynomial, ctx).map((f) => {
    const { extension, root } = adjoinRootOf(torsor.base, f, torsor.badPrimes(ctx), ctx);
    const { field } = extension;
    const flex = flexes.at(field, (c) => element(extension.include(c)), root);
    return { field, extension, flex: commonDenominator(flex).num.map((c) => element(c)) };
  });
}

/** The coefficients of the tangent at a flex. They are integers. */
export function tangentAtFlex({ form }: Torsor, { field, extension, flex }: FlexField): Element[] {
  return gradientAt(field, form.map((c) => element(extension.include(c))), flex);
}

/** The multiples of the tangent at the flex that are unramified outside S, or undefined if there are none. */
export function tangentMultiples(
  torsor: Torsor,
  parts: readonly FlexField[],
  S: readonly bigint[],
  proveComplete: boolean,
  ctx: Context,
): Multiples | undefined {
  for (const { field } of parts) requireWithinReach(field, proveComplete, ctx);
  const tangents = parts.map((part) => tangentAtFlex(torsor, part));
  const orbits = parts.map(({ field, extension, flex }) => ({
    extension,
    units: new SUnits(field, 3, S, proveComplete, ctx),
    flex: flex.map(({ num }) => num),
  }));
  ctx.stage("a 3-covering of the cubic");
  return Multiples.of(torsor.form, orbits, tangents, undefined, ctx);
}

/** The flex algebra over Z/l^k, with its embeddings labelled like the flexes of the frame. */
export function labelFlexes(parts: readonly FlexField[], frame: CubicFrame, ctx: Context): SplitAlgebra {
  const { ring, place, toCubic, points } = frame;
  const extensions = parts.map(({ extension }) => extension);
  const algebra = new SplitAlgebra(extensions, place, SplitAlgebra.roots(extensions, place, ctx));
  const F = new SmallField(Number(ring.p));
  const reduce = (v: readonly bigint[]): number[] => v.map((c) => F.from(c));
  const byEmbedding = valuesOfVector(algebra, parts.map(({ flex }) => flex)).map(reduce);
  const byLabel = points.map((point) => reduce(applyTo(ring, toCubic, point)));
  const areProportional = (v: number[], w: number[]): boolean => cross(F, v, w).every((c) => c === 0);
  algebra.labels = mapMatrix(algebra.labels, (i) => byLabel.findIndex((v) => areProportional(v, byEmbedding[i])));
  if (new Set(algebra.labels.flat()).size < LABELS.length) throw new ZeroDivisor(ring.p);
  return algebra;
}

/** By label, the values of a vector that is given over each field. */
export function valuesOfVector(algebra: SplitAlgebra, vectors: readonly (readonly Element[])[]): bigint[][] {
  return transpose(transpose(vectors).map((coordinate) => algebra.values(coordinate)));
}

/** A branch of the curve u_x = z_x^3 above a germ of the cubic. */
export interface Branch {
  readonly germ: Germ;
  /** The expansions of the z_x, by label. */
  readonly z: readonly Vector[];
  /** The roots of unity by which they differ from a first choice of cube roots, which all branches share. */
  readonly twist: readonly bigint[];
}

/**
 * For scaled tangents u, a branch on each component of u_x = z_x^3 that looks defined over K: the products of the z_x
 * along lines are linear forms, and a random sum of them is a small multiple of 1 / den. No rational one is missed.
 */
export function* rationalBranches(
  torsor: Torsor,
  frame: CubicFrame,
  flexes: SplitAlgebra,
  tangents: readonly Form<Element>[],
  den: bigint,
  ctx: Context,
): Generator<Branch> {
  const { ring } = frame;
  const u = valuesOfVector(flexes, tangents);
  const chi = powerCharacter(3, Number(ring.p));
  // At a point where all nine values have one cubic character, scaling by the square of one makes them all cubes.
  const germ = Germ.find(torsor, frame, (F, point) => {
    const values = u.map((form) => dot(F, form.map((c) => F.from(c)), point));
    return values.every((value) => chi(value) === chi(values[0])) ? F.mul(values[0], values[0]) : undefined;
  }, ctx);
  if (!germ) return;
  const { series } = germ;
  const roots = u.map((form) => germ.cubeRoot(form));
  const mix = ctx.smallVector(3, WEIGHT_RADIUS).map((c) => ring.from(c * den));
  const onLines = lineProducts(series, roots).map((expansion) => dot(ring, germ.interpolate(expansion, 1), mix));
  for (const twist of rationalTwists(frame, onLines, flexes.randomValues(ctx))) {
    yield { germ, z: roots.map((root, x) => series.scale(root, twist[x])), twist };
  }
}

/** The bits of a bound for the conjugates of the coefficients of integral forms, one over each field. */
export function formBits(parts: readonly FlexField[], forms: readonly Form<Element>[]): number {
  return Math.max(...forms.flatMap((form, j) => form.map((c) => conjugateBound(parts[j].field, c.num))));
}
