// The ideals J whose inverses the line sieve searches.
import { log2 } from "../arith/integer.ts";
import { SMALL_LIMIT } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { LinePlan } from "./line_plan.ts";
import type { LineJob } from "./line_sieve.ts";
import type { PrimeTable } from "./prime_table.ts";

/** Smaller primes divide so many points that a lattice with one of them as a pole would lose too much. */
const SMALLEST_POLE = 100;

/** An ideal may miss its norm by this many bits. The margin widens by the second number whenever one comes again. */
const FIRST_MARGIN = 0.5;
const MARGIN_GROWTH = 0.002;

/** A prime whose norm is too large by more bits than this would leave the lines too short to pay. */
const MOST_EXTRA_BITS = 16;

/** A prime to choose, with log2 of its norm. */
interface Choice {
  readonly id: number;
  readonly bits: number;
}

/** Products of primes over distinct prime numbers, with norms near that of a plan, and none twice. */
export class Poles {
  /** The primes of degree 1, by increasing norm. */
  readonly #pool: Choice[];
  readonly #taken = new Set<string>();
  #margin = FIRST_MARGIN;

  constructor(readonly table: PrimeTable, readonly plan: LinePlan) {
    const usable = table.small.filter(({ reduction }) => reduction.prime.f === 1 && reduction.p >= SMALLEST_POLE);
    this.#pool = usable.map(({ id, reduction }) => ({ id, bits: Math.log2(reduction.p) }));
    this.#pool.sort((a, b) => a.bits - b.bits);
  }

  /** Whether a prime of the base can be one of the poles. */
  allows(id: number): boolean {
    const { p, norm } = this.table.base[id];
    return p < SMALL_LIMIT && log2(norm) < this.plan.poleBits + MOST_EXTRA_BITS;
  }

  /** The position of the first prime of the pool that has at least so many bits. */
  #position(bits: number): number {
    let low = 0;
    for (let high = this.#pool.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.#pool[middle].bits < bits) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** A random prime with about so many bits, or as near to that as the pool has one. */
  #near(wanted: number, ctx: Context): Choice {
    const pool = this.#pool;
    const bits = Math.max(pool[0].bits, Math.min(wanted, pool[pool.length - 1].bits));
    const low = this.#position(bits - this.#margin);
    return pool[low + ctx.below(this.#position(bits + this.#margin) - low)];
  }

  /** A new ideal that has some given primes, and as few others as bring it to its norm, but at least one. */
  next(given: readonly number[], ctx: Context): LineJob {
    const { base, bound } = this.table;
    for (;; this.#margin += MARGIN_GROWTH) {
      const job = [...given];
      let missing = this.plan.poleBits - given.reduce((total, id) => total + log2(base[id].norm), 0);
      // As the ideals of few primes run out, the margin makes room for one more.
      for (let count = Math.max(1, Math.ceil((missing + this.#margin) / Math.log2(bound))); count > 0; count--) {
        const { id, bits } = this.#near(missing / count, ctx);
        job.push(id);
        missing -= bits;
      }
      const name = `${job.sort((a, b) => a - b)}`;
      if (this.#taken.has(name) || new Set(job.map((id) => base[id].p)).size < job.length) continue;
      this.#taken.add(name);
      return job;
    }
  }
}
