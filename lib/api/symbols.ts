// Classes of field elements modulo powers: locally, in Hilbert symbols, and in K(S, p).
import { sortedSet } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { equal, power } from "../arith/ring.ts";
import { centredSmall, primesUpTo } from "../arith/small.ts";
import type { Context, Options } from "../context.ts";
import { InputError } from "../errors.ts";
import { type Element, element } from "../field/algebra.ts";
import { rootsInField } from "../field/factor.ts";
import { GrowingOrder } from "../field/maximal_order.ts";
import { orderOn } from "../field/overorder.ts";
import { decompose } from "../field/prime_ideal.ts";
import { combineIntegers } from "../linear/integer_matrix.ts";
import { LocalClasses } from "../local/classes.ts";
import { CyclotomicExtension, HilbertSymbol } from "../local/hilbert.ts";
import { expand } from "../units/expand.ts";
import { SUnits } from "../units/s_units.ts";
import { countUpTo, type Exact, exactPrime, Runtime } from "./base.ts";
import { type FieldElement, NumberField, type Numeric, Prime } from "./field.ts";

/** The largest power for Hilbert symbols and for K(S, p). */
const MAX_POWER = 31;

/** The order l of a root of unity, and the root itself unless the field has none. */
function rootOfUnity(given: FieldElement, field: NumberField, runtime: Runtime): { l: number; zeta?: Element } {
  const K = field.algebra;
  const isRoot = (a: Element, l: number): boolean => !equal(K, a, K.one) && equal(K, power(K, a, l), K.one);
  const l = primesUpTo(MAX_POWER).slice(1).find((l) => given.rational ? given.equals(l) : isRoot(given.value, l));
  if (!l) {
    throw new InputError(
      `the fourth argument must be an odd prime up to ${MAX_POWER}, or a root of unity of such an order`,
    );
  }
  if (!given.rational) return { l, zeta: given.value };
  if (isRoot(K.generator, l)) return { l, zeta: K.generator };
  const cyclotomic = tabulate(l, () => K.one);
  const roots = runtime.remember(field, `roots of unity ${l}`, () => rootsInField(K, cyclotomic, runtime.context()));
  return { l, zeta: roots.toSorted((a, b) => `${field.wrap(a)}` < `${field.wrap(b)}` ? 1 : -1)[0] };
}

/** The symbol at the prime of K(zeta) above a prime of K at which zeta has the least residue. */
function symbolOverExtension(prime: Prime, l: number, ctx: Context): (a: Element, b: Element) => number {
  const { order, discriminant } = prime.field.maximal().field;
  const extension = new CyclotomicExtension(order, discriminant, l, prime.p, ctx);
  const generator = extension.embed([element(prime.ideal.generator)]).num;
  const above = extension.primes.filter((P) => P.contains(generator));
  const chosen = minimumBy(above, (P) => Number(P.coordinates(extension.zeta)[0]));
  const symbol = new HilbertSymbol(chosen, l, extension.zeta, ctx);
  return (a, b) => symbol.of(extension.embed([a]), extension.embed([b]));
}

/**
 * The l-th power Hilbert symbol (a, b) at a prime, as l and the exponent of zeta nearest to zero. `root` is the odd
 * prime l, or zeta itself. If the field has no such root of unity, the symbol is taken at a prime of K(zeta).
 *
 * ```ts
 * const w = new NumberField([1, 1, 1], "w").generator;
 * console.log(hilbertSymbol(w, w.add(3), 3)); // { l: 3, exponent: 1 }
 * ```
 */
export function hilbertSymbol(
  a: Numeric,
  b: Numeric,
  at: Prime | Exact,
  root: Numeric = 3,
  options: Options = {},
): { l: number; exponent: number } {
  const runtime = Runtime.of(options);
  const field = NumberField.common([a, b, root, at instanceof Prime ? at.field : NumberField.Q]);
  const { to } = field.maximal();
  const prime = Prime.of(at, field);
  const { l, zeta } = rootOfUnity(field.element(root), field, runtime);
  const [first, second] = [a, b].map((value) => field.element(value));
  if (first.isZero() || second.isZero()) throw new InputError("the arguments of a Hilbert symbol must not be zero");
  const symbol = runtime.remember(prime.ideal, `hilbert ${l} ${zeta?.num}/${zeta?.den}`, () => {
    if (!zeta) return symbolOverExtension(prime, l, runtime.context());
    const direct = new HilbertSymbol(prime.ideal, l, to(zeta).num, runtime.context());
    return (x: Element, y: Element): number => direct.of(x, y);
  });
  return { l, exponent: centredSmall(symbol(to(first.value), to(second.value)), l) };
}

/**
 * Whether an invertible element is a cube at every prime above p.
 *
 * ```ts
 * console.log(isLocalCube(10, 3), isLocalCube(2, 7)); // true false
 * ```
 */
export function isLocalCube(a: Numeric, p: Exact, options: Options = {}): boolean {
  const runtime = Runtime.of(options);
  const field = NumberField.common([a]);
  const prime = exactPrime(p);
  const { groups, original } = runtime.remember(field, `classes at ${prime}`, () => {
    const ctx = runtime.context();
    const growing = new GrowingOrder(field.algebra.order, ctx);
    growing.maximiseAt(prime, ctx);
    const { order, toNew } = orderOn(growing.first, growing.basis, ctx);
    const ideals = decompose(order, prime, ctx);
    return { groups: ideals.map((ideal) => new LocalClasses(ideal, 3)), original: toNew };
  });
  if (field.element(a).norm().isZero()) throw new InputError("the element must be invertible");
  const { num, den } = field.coerce(a);
  const moved = { num: combineIntegers(num, original), den };
  return groups.every((group) => group.ofElement(moved).every((c) => c === 0));
}

/**
 * A basis of K(S, p): the elements modulo p-th powers whose valuations are multiples of p away from the prime numbers
 * of S. That it is complete may rest on GRH.
 *
 * ```ts
 * console.log(sUnits(new NumberField([47, 0, 1]), [], 5).length); // 1
 * ```
 */
export function sUnits(K: NumberField, S: readonly Exact[], p: Exact = 3, options: Options = {}): FieldElement[] {
  const { field, from } = K.maximal();
  const ctx = Runtime.of(options).context();
  const units = new SUnits(field, countUpTo(MAX_POWER, "p", exactPrime(p)), sortedSet(S.map(exactPrime)), true, ctx);
  return units.generators.map(({ exponents }) => K.wrap(from(element(expand(units, exponents, ctx).entries[0]))));
}
