// The places at which a search takes its discs. They have degree 1, so the integers modulo their powers are Z/p^k.

import { minimumBy } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { ZZ } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { BaseField } from "../field/base_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { identity } from "../linear/matrix.ts";
import { idempotent } from "../local/completed_order.ts";
import type { QuickTest } from "./disc_tree.ts";

/** A place of good reduction, with the number of points of a curve modulo it. */
export interface DiscPrime {
  readonly place: PrimeIdeal;
  readonly p: number;
  readonly count: number;
}

/**
 * Without end: above each prime that is allowed, the unramified place of degree 1 with the fewest points, if there is
 * one.
 */
export function* discPrimes(
  base: BaseField,
  isAllowed: (p: bigint) => boolean,
  countAt: (place: PrimeIdeal) => number,
  ctx: Context,
): Generator<DiscPrime> {
  for (const p of primesFrom(2).filter((l) => isAllowed(BigInt(l)) && !base.ramified.includes(BigInt(l)))) {
    const places = base.placesAbove(BigInt(p), ctx).filter(({ f }) => f === 1);
    if (places.length > 0) {
      yield minimumBy(places.map((place) => ({ place, p, count: countAt(place) })), ({ count }) => count);
    }
  }
}

/** The integers of K modulo a power of such a place. */
export class DiscPlace {
  readonly ring: PadicRing;
  /** It is 1 at the place, and 0 at the others above p. */
  readonly idempotent: Vector;

  constructor(readonly base: BaseField, readonly place: PrimeIdeal, digits: number) {
    this.ring = new PadicRing(place.p, digits);
    this.idempotent = base.isQ ? base.order.one : idempotent(place, digits);
  }

  /** The residue of an integer. */
  image(x: Vector): bigint {
    const { order } = this.base;
    return this.ring.from(order.trace(order.mul(x, this.idempotent)));
  }

  /** A vector over K with given residues, by its coordinates over Z. */
  lift(residues: Vector): Vector {
    return residues.flatMap((c) => this.base.order.from(c));
  }

  /** Vectors that span those of K^n that vanish at the place. */
  vanishing(n: number): Vector[] {
    const { order } = this.base;
    const units = identity({ zero: order.zero, one: order.sub(order.one, this.idempotent) }, n);
    return units.flatMap((row) => this.base.multiplesOf(row.flat()));
  }
}

/** The quick tests are taken at a prime from here on. Products of its residues are exact in doubles. */
const TEST_PRIME = 1 << 25;

/** The quick test of a form on K^n. Each term is a coefficient, and the positions of its factors. */
export function quickTestOf(
  base: BaseField,
  n: number,
  terms: readonly (readonly [Vector, ...number[]])[],
  ctx: Context,
): QuickTest {
  const [prime] = primesFrom(TEST_PRIME).flatMap((l) => base.splitPrimesAbove(l, ctx.fork()));
  const reduce = base.reductionAt(prime);
  const residues = identity(ZZ, base.degree).map((c) => BigInt(reduce(c)));
  return {
    prime: Number(prime.l),
    linearForms: identity<Vector>({ zero: base.order.zero, one: residues }, n).map((row) => row.flat()),
    terms: terms.map(([c, ...positions]) => [reduce(c), ...positions]),
  };
}
