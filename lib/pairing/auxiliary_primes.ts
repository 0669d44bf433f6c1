// The good primes at which a 3-covering of a cubic is allowed to ramify.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { powerCharacter, primesFrom } from "../arith/small.ts";
import { combine, identity, kernel, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { characterAt, sample } from "../units/character.ts";
import { localTorsionDimension } from "../descent/local_image.ts";
import type { SelmerGroup } from "../descent/selmer.ts";

/** The search for helpful primes gives up here, and leaves the rest to chance. */
const SEARCH_BOUND = 20000;

/**
 * By Poitou-Tate duality, a covering that is unramified outside S is obstructed only by Selmer classes that are
 * multiples of `own` at every prime of S. These primes leave no such class but the multiples of `own` itself.
 */
function helpfulPrimes(selmer: SelmerGroup, own: readonly number[], bad: readonly bigint[], ctx: Context): bigint[] {
  const { base, extensions } = selmer.torsion;
  const samples = selmer.basis(ctx).map(({ alpha }) => alpha.map(({ num }) => sample(num)));
  const primes: bigint[] = [];
  const target = own.some((c) => c !== 0) ? 1 : 0;
  let obstructing: Matrix<number> = identity(F3, selmer.dimension);
  for (const p of primesFrom(7)) {
    if (obstructing.length === target || p > SEARCH_BOUND) break;
    if (p % 3 !== 1 || bad.includes(BigInt(p))) continue;
    const chi = powerCharacter(3, p);
    const before = obstructing.length;
    for (const place of base.splitPrimesAbove(p, ctx)) {
      const columns = extensions.flatMap((extension, j) => {
        const above = extension.field.primesOfDegree(p, 1, ctx).filter((prime) =>
          extension.liesAboveSplit(prime, place)
        );
        return above.map((prime) => characterAt(prime, chi)).map((character) =>
          samples.map((parts) => character(parts[j]))
        );
      });
      if (columns.length === 0 || columns.flat().some(Number.isNaN) || obstructing.length === target) continue;
      const local = transpose(columns);
      const multiples = kernel(F3, [combine(F3, own, local), ...multiply(F3, obstructing, local)]);
      const left = multiples.map((v) => v.slice(1)).filter((v) => v.some((c) => c !== 0));
      obstructing = multiply(F3, left, obstructing);
    }
    if (obstructing.length < before) primes.push(BigInt(p));
  }
  return primes;
}

/**
 * Ever larger sets S to try: the bad primes, then the helpful ones, which should be enough, then others with a
 * local point of order 3. `own` is the class of the cubic for the flex route, and zero for the other.
 */
export function* ramificationSets(
  selmer: SelmerGroup,
  own: readonly number[],
  bad: readonly bigint[],
  ctx: Context,
): Generator<bigint[]> {
  const primes = [...bad, ...helpfulPrimes(selmer, own, bad, ctx)];
  const candidates = primesFrom(2);
  for (let more = 8;; more *= 2) {
    yield [...primes];
    check(more < 1000, "a locally soluble cubic has a 3-covering");
    for (const size = primes.length + more; primes.length < size;) {
      const p = BigInt(candidates.next().value);
      const hasPoint = (place: PrimeIdeal): boolean => localTorsionDimension(selmer.torsion, place, ctx) > 0;
      if (!primes.includes(p) && selmer.torsion.base.placesAbove(p, ctx).some(hasPoint)) primes.push(p);
    }
  }
}
