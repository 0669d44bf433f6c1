// Norm equations in cubic fields, from relations. A solution is checked, so nothing rests on the class group.
import { F3 } from "../arith/finite_field.ts";
import { exactRoot, sortedSet, valuation } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { divide } from "../arith/ring.ts";
import { modSmall, primesUpTo } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { type Element, element, scaleElement } from "../field/algebra.ts";
import type { NumberField } from "../field/number_field.ts";
import { solve } from "../linear/matrix.ts";
import type { Sample } from "./character.ts";
import { expand } from "./expand.ts";
import { SUnits } from "./s_units.ts";

/** An element of K(S, 3) whose norm is the target times a cube, if there is one. */
function solveModuloCubes(units: SUnits, target: Rational, ctx: Context): Element | undefined {
  const { field, S } = units;
  const norms = new Map<Sample, bigint>();
  const normOf = (x: Sample): bigint => cached(norms, x, () => field.order.norm(x.element));
  const onRelations = S.map((p) => units.onRelations((x) => valuation(normOf(x), p)));
  const rows = units.generators.map(({ exponents }) => onRelations.map((values) => units.evaluate(exponents, values)));
  const wanted = S.map((p) => modSmall(valuation(target.num, p) - valuation(target.den, p), 3));
  const powers = solve(F3, rows, wanted);
  return powers && element(expand(units, units.product(powers), ctx).entries[0]);
}

/**
 * Solves N(x) = target in a cubic field. The target must be a norm, and a cube outside `primes`. If those primes do not
 * carry a solution, the smallest others are added until they do.
 */
export function solveCubicNorm(
  field: NumberField,
  target: Rational,
  primes: readonly bigint[],
  ctx: Context,
): Element {
  for (let bound = 1;; bound *= 4) {
    const S = sortedSet([...primes, ...primesUpTo(bound).map(BigInt)]);
    const units = new SUnits(field, 3, S, false, ctx);
    const found = solveModuloCubes(units, target, ctx);
    if (!found) {
      check(bound <= units.bound, "the target of a norm equation is a norm");
      continue;
    }
    const cube = divide(QQ, target, field.norm(found));
    const [num, den] = [exactRoot(cube.num, 3), exactRoot(cube.den, 3)];
    check(num !== undefined && den !== undefined, "the target of a norm equation is a cube outside its primes");
    return scaleElement(found, rational(num, den));
  }
}
