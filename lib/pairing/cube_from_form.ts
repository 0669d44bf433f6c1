// The cube of a cubic and the torsion point T, from the form f by linear algebra. docs/mathematics.md has the method.
// It is found modulo a power of a split prime at each of the eight points T, and then interpolated in x and y.
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { bitLength, ZeroDivisor } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { divide, dot, type Field, power, type Ring } from "../arith/ring.ts";
import {
  applyTo,
  cross,
  det3,
  echelon,
  identity,
  inverse,
  kernel,
  type Matrix,
  multiply,
  reduceBy,
  transpose,
} from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import { LABELS } from "../curve/labels.ts";
import { type Form, FormRing } from "../cubic/form.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";
import { formValues, type IntegralForm } from "./divisor.ts";

/** So many lines are tried, each of which may meet H', before H' is taken to have a repeated point. */
const LINES = 4;

/** The size of their coefficients. */
const LINE_RADIUS = 50;

/** The precision of the first attempt, for each bit in the largest coefficient of f, and besides. */
const BITS_PER_BIT = 16;
const SPARE_BITS = 512;

/** The values of the basis 1, x, x^2, x^3, y, x y, x^2 y, x^3 y of L over K at a point of order 3. */
function torsionMonomials<T>(ring: Ring<T>, [x, y]: readonly T[]): T[] {
  const powers = tabulate(4, (k) => power(ring, x, k));
  return [...powers, ...powers.map((c) => ring.mul(c, y))];
}

/** The three matrices of a cube at a point of order 3, from the coordinates of its entries on that basis. */
export function cubeAt<T>(ring: Ring<T>, entries: Matrix<T>, point: readonly T[]): Matrix<T>[] {
  const values = applyTo(ring, entries, torsionMonomials(ring, point));
  return chunks(chunks(values, 3), 3);
}

/** The products of each form with the monomials that raise it by a degree of 1 or 3. */
function multiples<T>(field: Field<T>, forms: readonly Form<T>[], monomialCount: 3 | 10): Form<T>[] {
  const ring = new FormRing(field);
  return forms.flatMap((g) => identity(field, monomialCount).map((monomial) => ring.mul(g, monomial)));
}

/**
 * The conics through H', if its points are distinct and miss a line. Then they are three, and otherwise more. The minor
 * of the gradients of f and F that belongs to the line vanishes twice at each point, where f vanishes three times.
 */
function conicsThrough<T>(field: Field<T>, F: Form<T>, f: Form<T>, line: readonly bigint[]): Form<T>[] {
  const forms = new FormRing(field);
  const minor = dot(forms, line.map((c) => forms.from(c)), cross(forms, forms.gradient(f), forms.gradient(F)));
  const ideal = echelon(field, multiples(field, [F, f], 10));
  return kernel(field, identity(field, 6).map((conic) => reduceBy(field, ideal, forms.mul(minor, conic))));
}

/** The 27 entries of a cube with determinant F, whose direction 1 has the hyperplane section H'. */
function cubeOfConics(ring: PadicRing, F: Form<bigint>, conics: readonly Form<bigint>[]): bigint[] {
  const forms = new FormRing(ring);
  // Two linear syzygies of the conics, and last the linear forms that combine them to -F.
  const relations = kernel(ring, [...multiples(ring, conics, 3), F]).map((v) => chunks(v.slice(0, 9), 3));
  if (relations.length !== 3) throw new ZeroDivisor(ring.p);
  const unit = F.findIndex((c) => c % ring.p !== 0n);
  const scale = divide(ring, F[unit], det3(forms, relations)[unit] ?? 0n);
  const rows = [relations[0], relations[1], relations[2].map((form) => forms.scale(form, scale))];
  // The conics embed the cubic by 2H - H', so it is the transpose that belongs to H'.
  return tabulate(3, (variable) => transpose(rows).flat().map((form) => form[variable])).flat();
}

/** The coordinates of the entries modulo the power of the prime; undefined if the line does not serve. */
function localCube(
  torsor: Torsor,
  frame: CubicFrame,
  f: IntegralForm,
  line: readonly bigint[],
  ctx: Context,
): Matrix<bigint> | undefined {
  const { ring, place, points } = frame;
  const F = torsor.normalised.map((c) => place.imageOf(c));
  const values = formValues(frame, f);
  const labels = LABELS.slice(1);
  const cubes: bigint[][] = [];
  for (const t of labels) {
    ctx.poll();
    const conics = conicsThrough(ring, F, values[t], line);
    if (conics.length !== 3) return undefined;
    cubes.push(cubeOfConics(ring, F, conics));
  }
  const interpolation = inverse(ring, labels.map((t) => torsionMonomials(ring, points[t])));
  check(interpolation, "the monomials in x and y are a basis of L");
  return transpose(multiply(ring, interpolation, cubes));
}

/**
 * A cube whose determinant is the normalised cubic, and whose direction 1 has the hyperplane section H + T. Each of its
 * 27 entries is given by its coordinates over K on the `torsionMonomials`. Undefined if H' has a repeated point. The
 * caller checks the determinant.
 */
export function cubeFromForm(torsor: Torsor, f: IntegralForm, ctx: Context): Matrix<Element> | undefined {
  const { field } = torsor.base;
  const firstBits = SPARE_BITS + BITS_PER_BIT * Math.max(...f.flat(2).map(bitLength));
  const outcome = torsor.atSplitPrime<Matrix<Element> | "repeated point">(ctx, (frameAt) => {
    const lines = tabulate(LINES, () => ctx.smallVector(3, LINE_RADIUS));
    for (let bits = firstBits;; bits *= 2) {
      ctx.stage("the cube from the form f");
      const frame = frameAt(bits);
      const residues = lines.values().map((line) => localCube(torsor, frame, f, line, ctx)).find(Boolean);
      if (!residues) return "repeated point";
      const exact = frame.place.reconstruct(residues.flat(), ctx);
      if (!exact) continue;
      const scale = field.inv(element(exact.den));
      return chunks(exact.num.map((c) => field.mul(element(c), scale)), residues[0].length);
    }
  });
  return outcome === "repeated point" ? undefined : outcome;
}
