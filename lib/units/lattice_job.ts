// The search of one lattice for relations. Its result depends on nothing but the job, so threads may share the jobs.
import { log2 } from "../arith/integer.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context, SharedWork } from "../context.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { echelonMod, kernelMod, liftSubspace, multiplyIntegers } from "../linear/integer_matrix.ts";
import { identity, type Matrix } from "../linear/matrix.ts";
import { decodeSmooth, encodeSmooth } from "./batches.ts";
import { type Smooth, type TableData, tableFrom } from "./prime_table.ts";
import { type SearchIdeal, Sieve } from "./sieve.ts";

/** Further relations from one lattice are mostly dependent on the first ones. */
const MOST_PER_JOB = 12;

/** One lattice to search. */
export interface LatticeJob {
  /** The positions in the factor base of the primes whose product it is. */
  readonly columns: readonly number[];
  readonly volume: number;
  readonly seed: number;
}

/** The product of distinct primes. */
export function productOfPrimes(field: NumberField, primes: readonly PrimeIdeal[]): SearchIdeal {
  const basis = primes.reduce((lattice: Matrix<bigint>, { images, p }, i) => {
    const inside = kernelMod(i === 0 ? images : multiplyIntegers(lattice, images), p);
    const step = liftSubspace(echelonMod(inside, p), p, field.degree);
    return i === 0 ? step : multiplyIntegers(step, lattice);
  }, identity(ZZ, field.degree));
  const logNorm = primes.reduce((total, prime) => total + prime.f * log2(prime.p), 0);
  return { basis, logNorm, valuation: (prime) => primes.includes(prime) ? 1 : 0 };
}

/** The relations that a job finds, with their full factorisations. */
export function* runJob(sieve: Sieve, { columns, volume, seed }: LatticeJob, ctx: Context): Generator<Smooth> {
  const { field, base } = sieve.table;
  const ideal = productOfPrimes(field, columns.map((i) => base[i]));
  for (const smooth of sieve.search(ideal, volume, ctx.fork(seed))) {
    for (const i of columns) smooth.valuations.set(i, (smooth.valuations.get(i) ?? 0) + 1);
    yield smooth;
  }
}

/** The first of them, for a search that does not wait to see which are needed. */
export function firstOfJob(sieve: Sieve, job: LatticeJob, ctx: Context): Smooth[] {
  return [...runJob(sieve, job, ctx).take(MOST_PER_JOB)];
}

/** The search for relations, as other threads do it. */
export const RELATION_WORK: SharedWork<TableData, LatticeJob, Smooth[]> = {
  name: "relations",
  prepare(data) {
    const sieve = new Sieve(tableFrom(data));
    return (job, ctx) => firstOfJob(sieve, job, ctx);
  },
  encode: encodeSmooth,
  decode: decodeSmooth,
};
