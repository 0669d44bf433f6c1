// Both routes to f end in one problem: scale a form on the cubic so that its products along lines become cubes.
import type { Context } from "../context.ts";
import { rootsOver } from "../arith/factor_finite.ts";
import { SmallField } from "../arith/finite_field.ts";
import { log2 } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { combineIntegers, integerDeterminant, kernelLattice, type Vector } from "../linear/integer_matrix.ts";
import { combine, kernel, solve, transpose } from "../linear/matrix.ts";
import { F3 } from "../linear/ternary_echelon.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { expand, type SmoothVector } from "../field/expand.ts";
import type { SUnits } from "../field/s_units.ts";
import { alongLine, degreeOf, type Form, monomials } from "../cubic/form.ts";
import type { Cubic } from "../cubic/invariants.ts";
import { LineConditions, type Orbit } from "../descent/line_conditions.ts";
import { productsOf } from "../descent/selmer.ts";

/** A multiple of a form that is integral, and whose content factors over the base. */
function smoothMultiple(units: SUnits, form: Form<Element>, ctx: Context): SmoothVector {
  const { field } = units, { order } = field, inverse = field.inv(form.find((c) => !field.isZero(c))!);
  const { num, den } = commonDenominator(form.map((c) => field.mul(c, inverse)));
  // The inverse of the content: the y for which y times the form is integral.
  const actions = num.map((c) => order.matrix(c)),
    basis = kernelLattice(transpose(actions).map((rows) => rows.flat()), den);
  const { element: y, valuations } = units.smoothElement({
    basis,
    logNorm: log2(integerDeterminant(basis)),
    valuation: (prime) => Math.min(...basis.map((b) => prime.valuation(b))),
  }, ctx);
  return { entries: actions.map((action) => combineIntegers(y, action).map((c) => c / den)), valuations };
}

/** A random point of a cubic modulo a prime of good reduction. */
function pointMod(C: Cubic, l: number, ctx: Context): Vector {
  for (const F = new SmallField(l), form = C.map((c) => F.from(c));;) {
    const [start, direction] = tabulate(2, () => tabulate(3, () => F.random(ctx))),
      g = alongLine(F, form, start, direction);
    const [t] = g[3] === 0 ? [] : rootsOver(F, g, ctx);
    if (t !== undefined) return combine(F, [1, t], [start, direction]).map(BigInt);
  }
}

/**
 * Small integral multiples of a form, given over each orbit, that have no valuation outside S modulo 3 and pass
 * more and more of the line conditions. The first uses the earliest primes of S that it can. The sequence ends
 * when the conditions have no solution in S.
 */
export function* rescalings(
  C: Cubic,
  orbits: readonly Orbit[],
  forms: readonly Form<Element>[],
  origin: readonly number[] | undefined,
  badPrimes: readonly bigint[],
  ctx: Context,
): Generator<Form<Element>[]> {
  const units = orbits.map((orbit) => orbit.units),
    starts = units.map((group, j) => smoothMultiple(group, forms[j], ctx));
  const cancelling = units.map((group, j) => group.cancel(starts[j].valuations));
  if (!cancelling.every((exponents) => exponents !== undefined)) return;
  const conditions = new LineConditions(orbits, origin, (l) => {
    const at = monomials(ZZ, pointMod(C, l, ctx), degreeOf(forms[0]));
    return starts.map(({ entries }, j) => ({ value: combineIntegers(at, entries), exponents: cancelling[j] }));
  });
  const levels = units.flatMap((group) => group.generators.map(({ level }) => level));
  const preferred = levels.map((_, i) => i).sort((i, j) => levels[i] - levels[j]);
  for (let round = 0;; round++) {
    conditions.extend(round === 0 ? 15 : 40, badPrimes, ctx);
    const { rows } = conditions.space, columns = preferred.map((i) => rows.map((row) => row[i]));
    let solution = solve(F3, columns, rows.map((row) => F3.neg(row[levels.length])));
    if (!solution) return;
    // Cubes along lines need not have consistent roots when the fields contain zeta, so later rounds vary the solution.
    if (round > 1) solution = kernel(F3, columns).reduce((v, k) => combine(F3, [1, ctx.below(3)], [v, k]), solution);
    const products = productsOf(units, levels.map((_, i) => solution[preferred.indexOf(i)]), cancelling);
    yield units.map((group, j) => expand(group, products[j], starts[j], ctx).entries.map((c) => element(c)));
  }
}
