// The forms f_T as in Fisher and Newton, section 3: from the cube for the point T, over each field of L.
import { LimitError } from "../errors.ts";
import type { Context } from "../context.ts";
import { SmallField } from "../arith/finite_field.ts";
import { log2, maxAbs } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { dot, power } from "../arith/ring.ts";
import { applyTo, kernel, transpose } from "../linear/matrix.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { SUnits } from "../units/s_units.ts";
import { rightHandSide } from "../curve/minimal_model.ts";
import { LABELS } from "../curve/labels.ts";
import { randomPoint } from "../curve/torsion.ts";
import { longCoordinates } from "../curve/weierstrass.ts";
import { type Form, FormRing, monomials } from "../cubic/form.ts";
import { jacobian } from "../cubic/jacobian.ts";
import { type Cube, determinantalCube } from "../algebra/cube.ts";
import { ORIGIN_FLEX, type SelmerGroup, torsionOrbits } from "../descent/selmer.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";
import { ramificationSets } from "./auxiliary_primes.ts";
import { Multiples } from "./rescale.ts";
import { type ScaledForm, scaledForm } from "./scaled_form.ts";

/** Above this degree over Q, the search for a zero divisor is out of reach. */
const MAX_DEGREE = 8;

/** So many multiples of a form are tried before S is enlarged. */
const CANDIDATES_PER_SET = 4;

/** The two unknown cubic forms have 18 free coefficients, so this many points determine them with some to spare. */
const INTERPOLATION_POINTS = 22;

/**
 * By label, the cubic form f for which f / g = (k1 / k2)^3 has a cubic solution g, where k1 / k2 is the ratio of the
 * two quadrics: two coordinates of the embedding by H'. So f cuts out 3 times the zeros of k1. Undefined if not unique.
 */
function solveForForms(
  torsor: Torsor,
  frame: CubicFrame,
  quadrics: Form<Element>[][],
  ctx: Context,
): bigint[][] | undefined {
  const { ring, place, short, algebra, toCubic } = frame;
  const F = new SmallField(Number(ring.p));

  const points = tabulate(INTERPOLATION_POINTS, () => {
    const [x, y] = randomPoint(frame, F, ctx).map(BigInt);
    return applyTo(ring, toCubic, [x, ring.liftRoot([-rightHandSide(ring, short, x), 0n, 1n], y), 1n]);
  });
  const [k1, k2] = quadrics.map((perField) => transpose(transpose(perField).map((c) => algebra.values(c))));
  const u = torsor.normaliser.u.map((c) => place.image(c));
  const none = u.map(() => 0n);
  const forms = LABELS.slice(1).map((t) => {
    ctx.poll();
    const equations = points.map((point) => {
      const [a, b] = [k2, k1].map((k) => power(ring, dot(ring, k[t], monomials(ring, point, 2)), 3));
      const cubics = monomials(ring, point, 3);
      return [...cubics.map((c) => ring.mul(c, a)), ...cubics.map((c) => ring.mul(c, b))];
    });
    const solutions = kernel(ring, transpose([...equations, [...u, ...none], [...none, ...u]]));
    return solutions.length === 1 ? solutions[0].slice(0, 10) : undefined;
  });
  return forms.every((f) => f !== undefined) ? [none, ...forms] : undefined;
}

/**
 * In each field of L, a cubic form that meets the cubic in 3 H', where H' is a hyperplane section of the cube's second
 * cubic.
 */
function formsFromCubes(torsor: Torsor, cubes: readonly Cube<Element>[], ctx: Context): Form<Element>[] {
  const { fields } = torsor.torsion;
  return torsor.atSplitPrime(ctx, (frameAt) => {
    const [columns, second, scaling] = [3, 3, 10].map((length) => ctx.smallVector(length, 3));
    const quadrics = [[1n, 0n, 0n], second].map((row) =>
      cubes.map((cube, j) => {
        const forms = new FormRing(fields[j]);
        const constants = (v: readonly bigint[]): Form<Element>[] => v.map((c) => forms.from(c));
        const quadric = dot(forms, constants(columns), applyTo(forms, cube.maps(0, 1), constants(row)));
        return quadric.length > 0 ? quadric : tabulate(6, () => fields[j].zero);
      })
    );
    for (
      let bits = 256 + 4 * Math.ceil(log2(maxAbs(commonDenominator(quadrics[0].flat()).num.flat()) + 1n));;
      bits *= 2
    ) {
      const frame = frameAt(bits);
      const { ring } = frame;
      const values = solveForForms(torsor, frame, quadrics, ctx);
      if (!values) return undefined;
      const scaled = values.map((f, t) =>
        t === 0 ? f : new FormRing(ring).scale(f, ring.inv(dot(ring, f, scaling.map((c) => ring.from(c)))))
      );
      const exact = fields.map((_, j) => frame.algebra.reconstruct(transpose(scaled), ctx, [j]));
      if (exact.every((found) => found !== undefined)) {
        return exact.map(({ num }) => num.map(([c]) => element(c)));
      }
    }
  });
}

/** The form f on an everywhere locally soluble cubic with the invariants of E. It needs S-units in L alone. */
export function algebraForm(torsor: Torsor, selmer: SelmerGroup, ctx: Context): ScaledForm {
  const { torsion } = torsor;
  const degree = Math.max(...torsion.fields.map((field) => field.degree));
  if (degree > MAX_DEGREE) {
    throw new LimitError(
      `the algebra route is limited to fields of degree ${MAX_DEGREE}, and L has one of degree ${degree}`,
    );
  }
  const cubes = torsion.fields.map((field, j) => {
    const F = torsor.normalised.map((c) => torsion.extensions[j].embed(c));
    return determinantalCube(field, F, longCoordinates(field, jacobian(field, F), torsion.points[j]), ctx);
  });
  ctx.stage("the form f from the cube");
  const forms = formsFromCubes(torsor, cubes, ctx);
  const zero = tabulate(selmer.dimension, () => 0);
  for (const sets = ramificationSets(selmer, zero, torsor.badPrimes(ctx), ctx);;) {
    const primes: bigint[] = sets.next().value;
    const orbits = torsionOrbits(torsion, torsion.fields.map((field) => new SUnits(field, 3, primes, false, ctx)));
    const multiples = Multiples.of(torsor.form, orbits, forms, ORIGIN_FLEX, ctx);
    for (const scaled of multiples?.candidates(ctx).take(CANDIDATES_PER_SET) ?? []) {
      const form = scaledForm(torsor, scaled, ctx);
      if (typeof form !== "string") return form;
    }
  }
}
