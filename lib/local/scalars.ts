// The multiplicative group of a completion, modulo p-th powers.
import { SmallField } from "../arith/finite_field.ts";
import { cached } from "../arith/list.ts";
import { Context } from "../context.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { rank } from "../linear/matrix.ts";
import { LocalClasses } from "./classes.ts";
import { LocalRing } from "./local_ring.ts";

/** Above p, a unit that is 1 to this many digits is a p-th power. */
const WILD_DIGITS = { 2: 3, 3: 2 };

const KEPT = { 2: new WeakMap<PrimeIdeal, Vector[]>(), 3: new WeakMap<PrimeIdeal, Vector[]>() };

/** Integers that are a basis of K_v* modulo p-th powers. */
export function localScalars(place: PrimeIdeal, p: 2 | 3): Vector[] {
  return cached(KEPT[p], place, () => {
    const local = LocalRing.at(place);
    const classes = new LocalClasses(place, p);
    const basis = [local.uniformiser];
    const isNew = (c: Vector): boolean =>
      rank(new SmallField(p), [...basis, c].map((b) => classes.of(b))) > basis.length;
    for (const ctx = new Context(); basis.length < classes.dimension;) {
      const unit = local.random(place.p === BigInt(p) ? WILD_DIGITS[p] : 1, ctx);
      if (!local.vanishes(unit) && isNew(unit)) basis.push(unit);
    }
    return basis;
  });
}
