// A sieve on the points (x : y) of the projective line over a number field. It serves short searches.

import { divide, times, ZZ } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { identity } from "../linear/matrix.ts";
import { SmallLattice } from "../linear/small_lattice.ts";
import { element } from "./algebra.ts";
import type { BaseField, SplitPrime } from "./base_field.ts";

/** A pair passes at a prime at most about two times in three, so few pass at this many by chance. */
const SIEVE_PRIMES = 36;

/** The sieve takes its primes from here on. */
const FIRST_PRIME = 11;

/** The `count` shortest integers of the field, by increasing length. The first is 0. */
function shortIntegers({ field: { places }, degree, order }: BaseField, count: number): Vector[] {
  const lattice = new SmallLattice(degree);
  lattice.basis.set(identity(ZZ, degree).flat().map(Number));
  lattice.reduce(Float64Array.from(places.embedding.flatMap((row) => [...row])));
  for (let radius = Math.sqrt(degree);; radius *= 2 ** (1 / degree)) {
    const found: Vector[] = [];
    lattice.enumerate(radius, Infinity, (x) => found.push(Array.from(x, BigInt)));
    // The enumeration leaves out the multiples of its first vector, and the negatives.
    const [first] = found;
    for (let k = 2n; first && Number(k) * Math.sqrt(lattice.norms[0]) <= radius; k++) {
      found.push(times<Vector>(order, k, first));
    }
    if (2 * found.length < count) continue;
    const measured = found.map((x) => ({ x, length: Math.hypot(...places.image(x)) })).sort((a, b) =>
      a.length - b.length
    );
    return [order.zero, ...measured.flatMap(({ x }) => [x, order.neg(x)])].slice(0, count);
  }
}

/** For a prime of degree 1 and norm l: at position l x + y, whether the residues x and y pass. Undefined if all do. */
export type PairTable = (prime: SplitPrime) => Uint8Array | undefined;

/** The pairs among the `count` shortest integers that pass at many primes, one for each ratio, the shortest first. */
export function* sievedPairs(base: BaseField, count: number, tableAt: PairTable, ctx: Context): Generator<Vector[]> {
  const { field } = base;
  const integers = shortIntegers(base, count);
  const primes = primesFrom(FIRST_PRIME).flatMap((l) => base.splitPrimesAbove(l, ctx)).take(SIEVE_PRIMES);
  const tests = primes.map((prime) => ({
    l: Number(prime.l),
    residues: integers.map(base.reductionAt(prime)),
    table: tableAt(prime),
  }))
    .filter(({ table }) => table !== undefined).toArray();
  const seen = new Set<string>();
  for (let j = 1; j < integers.length; j++) {
    ctx.poll();
    for (let k = 0; k < 2 * j + 1; k++) {
      const first = k <= j ? k : j;
      const second = k <= j ? j : k - j - 1;
      if (!tests.every(({ l, residues, table }) => table![residues[first] * l + residues[second]] === 1)) continue;
      const ratio = second === 0 ? undefined : divide(field, element(integers[first]), element(integers[second]));
      const key = `${ratio?.num}/${ratio?.den}`;
      if (!seen.has(key)) yield [integers[first], integers[second]];
      seen.add(key);
    }
  }
}
