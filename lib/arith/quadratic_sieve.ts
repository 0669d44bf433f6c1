// The self-initialising quadratic sieve, with one large prime.
//
// For b^2 = N modulo a, the number (a x + b)^2 - N is a times a value of size about M sqrt(N), when |x| <= M. Smooth
// values are multiplied into a square. With a product of s primes for a, there are 2^(s-1) choices of b.
import type { Context } from "../context.ts";
import { abs, bitLength, gcd, invMod, log2, product } from "./integer.ts";
import { minimumBy, tabulate } from "./list.ts";
import { jacobi } from "./primality.ts";
import { invSmall, modSmall, primesFrom, primesUpTo, rootSmall } from "./small.ts";
import { squareProducts } from "./square_products.ts";

/** The sieve runs over -M <= x < M. */
const HALF_WIDTH = 1 << 15;

/** The base has about exp(BASE_INTERCEPT + BASE_SLOPE * bits) primes. This affects only the speed. */
const BASE_INTERCEPT = 2.6;
const BASE_SLOPE = 0.028;

/** A value may have one prime outside the base, up to this many times the largest inside. */
const LARGE_PRIME_RATIO = 64;

/** Primes below this are not sieved. The threshold allows so many bits for them, and for values below the largest. */
const LEAST_SIEVED = 30;
const SLACK_BITS = 12;

/** The primes of a have about this many bits, if the base reaches so far. */
const FACTOR_BITS = 11;

/** Each further relation gives a square, and half of those split the number. */
const SPARE_RELATIONS = 40;

const MULTIPLIERS = [1, 3, 5, 7, 11, 13, 15, 17, 19, 21, 23, 29, 31, 33, 35, 37, 39, 41, 43, 47];

/** root^2 is, modulo N, the product of the members of the base at `factors`, times large^2. */
interface Congruence {
  readonly root: bigint;
  readonly factors: readonly number[];
  readonly large: bigint;
}

/** The multiplier k for which small primes take most from the values for k n, after Knuth and Schroeppel. */
function multiplierFor(n: bigint): bigint {
  const odd = primesUpTo(300).slice(1);
  const cost = (k: number): number => {
    const N = BigInt(k) * n;
    const fromTwo = (N % 8n === 1n ? 2 : N % 8n === 5n ? 1 : 0.5) * Math.LN2;
    const gains = odd.map((p) => (1 + jacobi(N, BigInt(p))) * Math.log(p) / (p - 1));
    return Math.log(k) / 2 - gains.reduce((a, b) => a + b, fromTwo);
  };
  return BigInt(minimumBy(MULTIPLIERS, cost));
}

/** The search for congruences modulo N. */
class QuadraticSieve {
  /** -1, 2, and the odd primes modulo which N is a square. */
  readonly base: number[] = [-1, 2];
  readonly congruences: Congruence[] = [];
  /** A square root of N modulo each. */
  readonly #roots: number[] = [0, 0];
  readonly #partial = new Map<bigint, Congruence>();
  readonly #usedLeads = new Set<bigint>();
  readonly #logs = new Uint8Array(2 * HALF_WIDTH);
  readonly #largeBound: bigint;
  readonly #threshold: number;

  constructor(readonly N: bigint) {
    const size = Math.exp(BASE_INTERCEPT + BASE_SLOPE * bitLength(N));
    for (const p of primesFrom(3)) {
      if (this.base.length >= size) break;
      const residue = Number(N % BigInt(p));
      const root = residue === 0 ? 0 : rootSmall(residue, 2, p);
      if (root === undefined) continue;
      this.base.push(p);
      this.#roots.push(root);
    }
    this.#largeBound = BigInt(LARGE_PRIME_RATIO * this.base.at(-1)!);
    this.#threshold = Math.round(log2(N) / 2 + Math.log2(HALF_WIDTH) - log2(this.#largeBound) - SLACK_BITS);
  }

  /** The positions of the primes of a new a, which is near sqrt(2 N) / M. */
  #chooseLead(ctx: Context): number[] {
    const { base } = this;
    const target = (log2(this.N) + 1) / 2 - Math.log2(HALF_WIDTH);
    const count = Math.ceil(target / Math.min(FACTOR_BITS, Math.log2(base.at(-1)!) - 1));
    const usable = tabulate(base.length, (i) => i).filter((i) => this.#roots[i] !== 0);
    const distance = (i: number, bits: number): number => Math.abs(Math.log2(base[i]) - bits);
    for (let spread = 1;; spread += 0.01) {
      ctx.poll();
      const near = usable.filter((i) => distance(i, target / count) < spread);
      const chosen = [...new Set(tabulate(count - 1, () => near[ctx.below(near.length)]))];
      const missing = chosen.reduce((bits, i) => bits - Math.log2(base[i]), target);
      chosen.push(minimumBy(usable.filter((i) => !chosen.includes(i)), (i) => distance(i, missing)));
      const a = product(chosen.map((i) => BigInt(base[i])));
      if (this.#usedLeads.has(a)) continue;
      this.#usedLeads.add(a);
      return chosen;
    }
  }

  /** Sieves all the polynomials of one new a. */
  sieveFamily(ctx: Context): void {
    const { base } = this;
    const lead = this.#chooseLead(ctx);
    const a = product(lead.map((i) => BigInt(base[i])));
    // b is a sum of these parts, with signs.
    const parts = lead.map((i) => {
      const q = BigInt(base[i]);
      return a / q * (invMod(a / q, q) * BigInt(this.#roots[i]) % q);
    });
    let b = parts.reduce((total, part) => total + part);

    // For each sieved prime, the two positions of the sieve that it divides, and how a change of sign moves them.
    const sieved = tabulate(base.length, (i) => i).filter((i) =>
      base[i] > LEAST_SIEVED && this.#roots[i] !== 0 && !lead.includes(i)
    );
    const primes = Int32Array.from(sieved, (i) => base[i]);
    const inverses = primes.map((p) => invSmall(Number(a % BigInt(p)), p));
    const overA = (x: bigint): Int32Array => primes.map((p, j) => Number(x % BigInt(p)) * inverses[j] % p);
    const centres = overA(b);
    const starts = [1, -1].map((sign) =>
      primes.map((p, j) => modSmall(sign * this.#roots[sieved[j]] * inverses[j] - centres[j] + HALF_WIDTH, p))
    );
    const moves = parts.map((part) => overA(2n * part));
    const weights = Uint8Array.from(primes, (p) => Math.round(Math.log2(p)));
    const sievedSet = new Set(sieved);
    const unsieved = tabulate(base.length, (i) => i).filter((i) => i > 0 && !sievedSet.has(i));

    for (let step = 1;; step++) {
      ctx.poll();
      for (const position of this.#survivors(primes, weights, starts)) {
        const candidates = [...unsieved];
        for (let j = 0; j < primes.length; j++) {
          const residue = position % primes[j];
          if (residue === starts[0][j] || residue === starts[1][j]) candidates.push(sieved[j]);
        }
        this.#offer(a * BigInt(position - HALF_WIDTH) + b, candidates);
      }
      if (step === 2 ** (lead.length - 1)) return;
      // The signs follow a Gray code, so one changes at a time.
      const changed = 31 - Math.clz32(step & -step);
      const isSubtracted = (step >> (changed + 1) & 1) === 0;
      b += isSubtracted ? -2n * parts[changed] : 2n * parts[changed];
      for (const positions of starts) shiftPositions(positions, moves[changed], isSubtracted, primes);
    }
  }

  /** The positions at which the sieved primes make up most of the value. */
  #survivors(primes: Int32Array, weights: Uint8Array, starts: readonly Int32Array[]): number[] {
    const logs = this.#logs.fill(0);
    const { length } = logs;
    for (const positions of starts) {
      for (let j = 0; j < primes.length; j++) {
        const p = primes[j];
        const weight = weights[j];
        for (let i = positions[j]; i < length; i += p) logs[i] += weight;
      }
    }
    const found: number[] = [];
    const threshold = this.#threshold;
    for (let i = 0; i < length; i++) {
      if (logs[i] >= threshold) found.push(i);
    }
    return found;
  }

  /** Factors root^2 - N over some members of the base, and keeps it if at most one large prime is left. */
  #offer(root: bigint, candidates: readonly number[]): void {
    const value = root * root - this.N;
    const factors = value < 0n ? [0] : [];
    let rest = abs(value);
    for (const i of candidates) {
      const p = BigInt(this.base[i]);
      for (; rest % p === 0n; rest /= p) factors.push(i);
    }
    if (rest > this.#largeBound) return;
    const congruence = { root, factors, large: 1n };
    const other = this.#partial.get(rest);
    if (rest === 1n) this.congruences.push(congruence);
    else if (other) {
      this.congruences.push({ root: root * other.root, factors: [...factors, ...other.factors], large: rest });
    } else this.#partial.set(rest, congruence);
  }
}

/** Adds or subtracts `moves`, modulo each prime. */
function shiftPositions(positions: Int32Array, moves: Int32Array, isAdded: boolean, primes: Int32Array): void {
  for (let j = 0; j < primes.length; j++) {
    const moved = positions[j] + (isAdded ? moves[j] : primes[j] - moves[j]);
    positions[j] = moved >= primes[j] ? moved - primes[j] : moved;
  }
}

/** x - y modulo n, for the x^2 = y^2 that some congruences multiply to. */
function differenceOfRoots(congruences: readonly Congruence[], base: readonly number[], n: bigint): bigint {
  const multiply = (values: readonly bigint[]): bigint => values.reduce((a, b) => a * b % n, 1n);
  const halved = congruences.flatMap(({ factors }) => factors).sort((a, b) => a - b).filter((_, i) => i % 2 === 0);
  const x = multiply(congruences.map(({ root }) => root));
  const y = multiply([...halved.map((i) => BigInt(base[i])), ...congruences.map(({ large }) => large)]);
  return x - y;
}

/** A proper divisor of a composite n of at least 20 digits, which is no power and has no small prime factor. */
export function quadraticSieveDivisor(n: bigint, ctx: Context): bigint {
  const sieve = new QuadraticSieve(multiplierFor(n) * n);
  const { base, congruences } = sieve;
  for (let wanted = base.length + SPARE_RELATIONS;; wanted += SPARE_RELATIONS) {
    while (congruences.length < wanted) {
      ctx.stage(`sieving to factor a ${n.toString().length}-digit number`, congruences.length / wanted);
      sieve.sieveFamily(ctx);
    }
    for (const subset of squareProducts(congruences.map(({ factors }) => factors), base.length, ctx)) {
      const divisor = gcd(differenceOfRoots(subset.map((i) => congruences[i]), base, n), n);
      if (divisor !== 1n && divisor !== n) return divisor;
    }
  }
}
