// The multiples of a form over an etale algebra whose valuations outside S are multiples of p.

import { log2 } from "../arith/integer.ts";
import { combineIntegers } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { commonDenominator, type Element } from "../field/algebra.ts";
import { denominatorIdeal } from "../field/ideal.ts";
import { integerDeterminant, type Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { expand, type Expanded, productModuloPowers, type SmoothVector } from "./expand.ts";
import { type Exponents, productsOf, type SUnits } from "./s_units.ts";

/** A multiple of a form that is integral, and whose content factors over the base. */
function smoothMultiple(units: SUnits, form: readonly Element[], ctx: Context): SmoothVector {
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

/** Those multiples, modulo p-th powers. They are any one of them times the S-units. */
export class UnramifiedMultiples {
  /** In each field, `starts` times the product `cancelling` is one such multiple. */
  private constructor(
    readonly units: readonly SUnits[],
    readonly starts: readonly SmoothVector[],
    readonly cancelling: readonly Exponents[],
  ) {}

  /** Undefined if there is no such multiple. */
  static of(units: readonly SUnits[], forms: Matrix<Element>, ctx: Context): UnramifiedMultiples | undefined {
    const starts = units.map((group, j) => smoothMultiple(group, forms[j], ctx));
    const cancelling = units.map((group, j) => group.cancel(starts[j].valuations));
    if (!cancelling.every((exponents) => exponents !== undefined)) return undefined;
    return new UnramifiedMultiples(units, starts, cancelling);
  }

  /** In each field, the coefficients of its start. */
  get forms(): Matrix<Vector> {
    return this.starts.map(({ entries }) => entries);
  }

  /** The first multiple times the S-unit with the given exponents on the generators, made integral and small. */
  expand(exponents: readonly number[], ctx: Context): Expanded[] {
    const products = productsOf(this.units, exponents, this.cancelling);
    return this.units.map((units, j) => expand(units, products[j], ctx, this.starts[j]));
  }

  /**
   * The same for one vector of exponents plus each combination of some others. Multiplying out relations is slow, so
   * each of those is expanded once, and then multiplies all that came before it.
   */
  *expandAll(particular: readonly number[], variations: Matrix<number>, ctx: Context): Generator<Expanded[]> {
    const { units } = this;
    const all = [this.expand(particular, ctx)];
    yield all[0];
    for (const variation of variations) {
      const factors = productsOf(units, variation).map((exponents, j) => expand(units[j], exponents, ctx));
      const newCount = (units[0].p - 1) * all.length;
      for (let i = 0; i < newCount; i++) {
        all.push(all[i].map((part, j) => productModuloPowers(units[j], part, factors[j], ctx)));
        yield all.at(-1)!;
      }
    }
  }
}
