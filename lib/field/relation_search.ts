// The search for relations, cut into jobs whose results depend on nothing but the job. So threads may share them.
import type { Context } from "../context.ts";
import { log2 } from "../arith/integer.ts";
import { ZZ } from "../arith/ring.ts";
import { echelonMod, kernelMod, liftSubspace, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { identity, type Matrix } from "../linear/matrix.ts";
import { NumberField } from "./number_field.ts";
import { Order, type Table } from "./order.ts";
import { PrimeIdeal } from "./prime_ideal.ts";
import { type SearchIdeal, Sieve, type Smooth } from "./sieve.ts";

/** Further relations from one lattice are mostly dependent on the first ones. */
const MOST_PER_JOB = 12;

/** One lattice to search. */
export interface SearchJob {
  /** The positions in the factor base of the primes whose product it is. */
  readonly columns: readonly number[];
  readonly volume: number;
  readonly seed: number;
}

/** A field and a factor base, as data that can be copied to another thread. */
export interface SearchData {
  readonly table: Table<bigint>;
  readonly one: Vector;
  readonly generator: Vector;
  readonly discriminant: bigint;
  readonly embedding: Float64Array[];
  readonly real: number;
  readonly base: readonly { p: bigint; modulus: Vector; images: Matrix<bigint> }[];
  readonly bound: number;
}

/**
 * Runs jobs on other threads as well as this one, where `here` runs one. The results must be those
 * that `here` gives, in order.
 */
export type SearchSharing = (
  data: SearchData,
) => (jobs: readonly SearchJob[], here: (job: SearchJob) => Smooth[]) => Smooth[][];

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
export function* runJob(sieve: Sieve, { columns, volume, seed }: SearchJob, ctx: Context): Generator<Smooth> {
  const ideal = productOfPrimes(sieve.field, columns.map((i) => sieve.base[i]));
  for (const smooth of sieve.search(ideal, volume, ctx.fork(seed)).take(MOST_PER_JOB)) {
    for (const i of columns) smooth.valuations.set(i, (smooth.valuations.get(i) ?? 0) + 1);
    yield smooth;
  }
}

/** The data of a sieve. */
export function searchData({ field, base, bound }: Sieve): SearchData {
  const { order: { table, one }, generator, discriminant, places: { embedding, real } } = field;
  const primes = base.map(({ p, modulus, images }) => ({ p, modulus, images }));
  return { table, one, generator: generator.num, discriminant, embedding: [...embedding], real, base: primes, bound };
}

/** A sieve from its data. */
export function sieveFrom({ table, one, generator, discriminant, embedding, real, base, bound }: SearchData): Sieve {
  const field = new NumberField(new Order(table, one), generator, discriminant, embedding, real);
  return new Sieve(field, base.map(({ p, modulus, images }) => new PrimeIdeal(field.order, p, modulus, images)), bound);
}
