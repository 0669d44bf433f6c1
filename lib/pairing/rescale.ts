// Both routes to f end in one problem: scale a form on the cubic so that its products along lines become cubes.
import { toBigInts } from "../arith/doubles.ts";
import { rootsOver } from "../arith/factor_finite.ts";
import { F3, SmallField } from "../arith/finite_field.ts";
import { log2 } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import type { Context } from "../context.ts";
import { degreeOf, type Form, monomials, positionOf } from "../cubic/form.ts";
import type { BaseCubic } from "../cubic/invariants.ts";
import { LineConditions, type Orbit } from "../descent/line_conditions.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import type { BaseField, SplitPrime } from "../field/base_field.ts";
import { denominatorIdeal } from "../field/ideal.ts";
import { combineIntegers, integerDeterminant, type Vector } from "../linear/integer_matrix.ts";
import { combine, kernel, solve } from "../linear/matrix.ts";
import { expand, type Expanded, type SmoothVector } from "../units/expand.ts";
import { type Exponents, productsOf, type SUnits } from "../units/s_units.ts";

/** A multiple of a form that is integral, and whose content factors over the base. */
function smoothMultiple(units: SUnits, form: Form<Element>, ctx: Context): SmoothVector {
  const { field } = units;
  const { order } = field;
  const inverse = field.inv(form.find((c) => !field.isZero(c))!);
  const monic = form.map((c) => field.mul(c, inverse));
  const { num, den } = commonDenominator(monic);
  // The inverse of the content: the y for which y times the form is integral.
  const basis = denominatorIdeal(field, monic);
  const actions = num.map((c) => order.matrix(c));
  const { element: y, valuations } = units.smoothElement({
    basis,
    logNorm: log2(integerDeterminant(basis)),
    valuation: (prime) => Math.min(...basis.map((b) => prime.valuation(b))),
  }, ctx);
  return { entries: actions.map((action) => combineIntegers(y, action).map((c) => c / den)), valuations };
}

/** A random point of a cubic modulo a prime of good reduction. */
function pointMod(base: BaseField, C: BaseCubic, prime: SplitPrime, ctx: Context): Vector {
  const F = new SmallField(Number(prime.l));
  const form = C.map(base.reductionAt(prime));
  while (true) {
    // The line through (0 : 0 : 1) and (x : 1 : 0) meets the cubic where this polynomial in z vanishes.
    const x = F.random(ctx);
    const coefficient = (k: number): number =>
      tabulate(4 - k, (j) => form[positionOf(j, k)]).reduce((total, c) => F.add(F.mul(total, x), c));
    const g = new SmallPolynomials(F).trim(tabulate(4, coefficient));
    const [z] = g.length < 2 ? [] : rootsOver(F, g, ctx);
    if (z !== undefined) return toBigInts([x, 1, z]);
  }
}

/** The line conditions are first collected until this many lines in a row add nothing, and on a retry the second. */
export const FIRST_PATIENCE = 9;
export const RETRY_PATIENCE = 40;

/** The multiples of a form, given over each orbit, that have no valuation outside S modulo 3. */
export class Multiples {
  /** The conditions for a multiple to have cubes as its products along lines. Their last unknown must be 1. */
  readonly conditions: LineConditions;

  /** In each field, `starts` times the product `cancelling` is one such multiple. */
  private constructor(
    C: BaseCubic,
    readonly orbits: readonly Orbit[],
    readonly starts: readonly SmoothVector[],
    readonly cancelling: readonly Exponents[],
    origin: readonly number[] | undefined,
    ctx: Context,
  ) {
    this.conditions = new LineConditions(orbits, origin, (prime) => {
      const at = monomials(ZZ, pointMod(orbits[0].extension.base, C, prime, ctx), degreeOf(starts[0].entries));
      return starts.map(({ entries }, j) => ({ value: combineIntegers(at, entries), exponents: cancelling[j] }));
    });
  }

  /** Undefined if there is no such multiple. `origin` is a flex that no orbit stands for. */
  static of(
    C: BaseCubic,
    orbits: readonly Orbit[],
    forms: readonly Form<Element>[],
    origin: readonly number[] | undefined,
    ctx: Context,
  ): Multiples | undefined {
    const starts = orbits.map(({ units }, j) => smoothMultiple(units, forms[j], ctx));
    const cancelling = orbits.map(({ units }, j) => units.cancel(starts[j].valuations));
    if (!cancelling.every((exponents) => exponents !== undefined)) return undefined;
    return new Multiples(C, orbits, starts, cancelling, origin, ctx);
  }

  get units(): SUnits[] {
    return this.orbits.map((orbit) => orbit.units);
  }

  /** The first multiple times the S-unit with the given exponents on the generators, made integral and small. */
  expand(exponents: readonly number[], ctx: Context): Expanded[] {
    const products = productsOf(this.units, exponents, this.cancelling);
    return this.units.map((units, j) => expand(units, products[j], ctx, this.starts[j]));
  }

  /**
   * Multiples that pass more and more of the line conditions. The first uses the earliest primes of S that it can.
   * The sequence ends when the conditions have no solution.
   */
  *candidates(ctx: Context): Generator<Form<Element>[]> {
    const levels = this.units.flatMap((units) => units.generators.map(({ level }) => level));
    const preferred = levels.map((_, i) => i).sort((i, j) => levels[i] - levels[j]);
    for (let round = 0;; round++) {
      this.conditions.extend(round === 0 ? FIRST_PATIENCE : RETRY_PATIENCE, this.units[0].S, ctx);
      const { rows } = this.conditions.space;
      const columns = preferred.map((i) => rows.map((row) => row[i]));
      const particular = solve(F3, columns, rows.map((row) => F3.neg(row[levels.length])));
      if (!particular) return;
      // Cubes along lines need not have consistent roots when the fields contain zeta, so later rounds vary the solution.
      const variations = round > 1 ? kernel(F3, columns) : [];
      const solution = combine(F3, [1, ...variations.map(() => ctx.below(3))], [particular, ...variations]);
      const parts = this.expand(levels.map((_, i) => solution[preferred.indexOf(i)]), ctx);
      yield parts.map(({ entries }) => entries.map((c) => element(c)));
    }
  }
}
