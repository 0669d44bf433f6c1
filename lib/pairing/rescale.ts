// Both routes to f end in one problem: scale a form on the cubic so that its products along lines become cubes.
import { toBigInts } from "../arith/doubles.ts";
import { rootsOver } from "../arith/factor_finite.ts";
import { F3, SmallField } from "../arith/finite_field.ts";
import { tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import type { Context } from "../context.ts";
import { degreeOf, type Form, monomials, positionOf } from "../cubic/form.ts";
import type { BaseCubic } from "../cubic/invariants.ts";
import { LineConditions, type Orbit } from "../descent/line_conditions.ts";
import { type Element, element } from "../field/algebra.ts";
import type { BaseField, SplitPrime } from "../field/base_field.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { combine, kernel, solve } from "../linear/matrix.ts";
import { UnramifiedMultiples } from "../units/multiples.ts";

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

  private constructor(
    C: BaseCubic,
    readonly orbits: readonly Orbit[],
    readonly all: UnramifiedMultiples,
    origin: readonly number[] | undefined,
    ctx: Context,
  ) {
    const { starts, cancelling } = all;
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
    const all = UnramifiedMultiples.of(orbits.map(({ units }) => units), forms, ctx);
    return all && new Multiples(C, orbits, all, origin, ctx);
  }

  /**
   * Multiples that pass more and more of the line conditions. The first uses the earliest primes of S that it can.
   * The sequence ends when the conditions have no solution.
   */
  *candidates(ctx: Context): Generator<Form<Element>[]> {
    const levels = this.all.units.flatMap((units) => units.generators.map(({ level }) => level));
    const preferred = levels.map((_, i) => i).sort((i, j) => levels[i] - levels[j]);
    for (let round = 0;; round++) {
      this.conditions.extend(round === 0 ? FIRST_PATIENCE : RETRY_PATIENCE, this.all.units[0].S, ctx);
      const { rows } = this.conditions.space;
      const columns = preferred.map((i) => rows.map((row) => row[i]));
      const particular = solve(F3, columns, rows.map((row) => F3.neg(row[levels.length])));
      if (!particular) return;
      // Cubes along lines need not have consistent roots when the fields contain zeta, so later rounds vary the
      // solution.
      const variations = round > 1 ? kernel(F3, columns) : [];
      const solution = combine(F3, [1, ...variations.map(() => ctx.below(3))], [particular, ...variations]);
      const parts = this.all.expand(levels.map((_, i) => solution[preferred.indexOf(i)]), ctx);
      yield parts.map(({ entries }) => entries.map((c) => element(c)));
    }
  }
}
