import { primesUpTo } from "../arith/small.ts";

/** Primes up to here are tried in a cofactor even if they were sieved, because their powers were not. */
const POWERS_BOUND = 50;

/** Factors what a sieve leaves of a norm, by trial division in doubles. */
export class CofactorSplitter {
  readonly #primes: Float64Array;
  readonly #inverses: Float64Array;
  readonly #usable: Uint8Array;

  /**
   * The sieve took the primes up to `sieved`; `usable` lists the prime numbers, up to `bound`, under the factor base.
   */
  constructor(usable: readonly number[], readonly sieved: number, readonly bound: number) {
    this.#primes = Float64Array.from([
      ...primesUpTo(Math.min(POWERS_BOUND, sieved)),
      ...usable.filter((p) => p > sieved).sort((a, b) => a - b),
    ]);
    this.#inverses = this.#primes.map((p) => 1 / p);
    this.#usable = new Uint8Array(bound + 1);
    for (const p of usable) this.#usable[p] = 1;
  }

  /** The prime factors of an integer below 2^50, with repetition and in increasing order, if all are usable. */
  split(n: number): number[] | undefined {
    const primes = this.#primes;
    const inverses = this.#inverses;
    const bound = this.bound;
    const factors: number[] = [];
    for (let i = 0; i < primes.length;) {
      // What is left is a product of k primes between p and the bound, for the least k that is large enough.
      const small = primes[i] <= POWERS_BOUND;
      const count = n <= bound ? 1 : n <= bound * bound ? 2 : 3;
      if (!small && count === 1) break;
      const limit = small ? POWERS_BOUND : count === 2 ? Math.sqrt(n) : Math.cbrt(n) + 1;
      while (i < primes.length && primes[i] <= limit && Math.floor(n * inverses[i] + 0.5) * primes[i] !== n) i++;
      if (i < primes.length && primes[i] <= limit) {
        n /= primes[i];
        factors.push(primes[i]);
      } else if (!small) return undefined;
    }
    return n === 1 ? factors : n <= bound && this.#usable[n] ? [...factors, n] : undefined;
  }
}
