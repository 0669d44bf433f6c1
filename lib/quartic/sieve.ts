// The points over the base field of y^2 = g(x, z), by a sieve.

import { mod } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { RatioSieve, sievedRatios } from "../arith/ratio_sieve.ts";
import { powSmall, primesUpTo } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { asIntegersOfQ, type BaseField, type SplitPrime } from "../field/base_field.ts";
import { sievedPairs } from "../field/pair_sieve.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Quartic, QuarticTorsor } from "./quartic.ts";

/** Each prime passes about half of the points, so few pass all of these by chance. */
const SIEVE_PRIMES = primesUpTo(200).slice(1);

/** Whether a quartic modulo an odd prime q can be a square at (x : 1), or at (1 : 0) if z is 0. */
function squareTest([a, b, c, d, e]: readonly number[], q: number): (x: number, z: number) => boolean {
  return (x, z) => powSmall(z === 0 ? a : ((((a * x + b) * x + c) * x + d) * x + e) % q, q >> 1, q) <= 1;
}

/** The ratios over Q, up to a bound, at which a quartic may be a square. */
function rationalCandidates(g: Quartic, bound: number, ctx: Context): IteratorObject<Vector[]> {
  const sieves = SIEVE_PRIMES.map((q) => new RatioSieve(q, squareTest(g.map(([c]) => Number(mod(c, BigInt(q)))), q)));
  return sievedRatios(sieves, bound, ctx).map(asIntegersOfQ);
}

/** At a prime of degree 1: the pairs of residues at which a quartic may be a square. */
function squareTable(base: BaseField, g: Quartic, prime: SplitPrime): Uint8Array {
  const l = Number(prime.l);
  const passes = squareTest(g.map(base.reductionAt(prime)), l);
  const table = new Uint8Array(l * l);
  for (const [x, z] of [[1, 0], ...tabulate(l, (x) => [x, 1])].filter(([x, z]) => passes(x, z))) {
    for (let t = 1; t < l; t++) table[t * x % l * l + t * z] = 1;
  }
  table[0] = 1;
  return table;
}

/**
 * Points (x, z, y) of a quartic. Over Q they are all with x and z up to a bound; otherwise those are among 2 `bound`
 * integers.
 */
export function sieveQuartic(torsor: QuarticTorsor, bound: number, ctx: Context): IteratorObject<Vector[]> {
  const { form, curve: { base } } = torsor;
  const candidates = base.isQ
    ? rationalCandidates(form, bound, ctx)
    : sievedPairs(base, 2 * bound, (prime) => squareTable(base, form, prime), ctx);
  return candidates.map((ratio) => torsor.pointAt(ratio, ctx)).filter((point) => point !== undefined);
}
