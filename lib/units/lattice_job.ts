// The search of one lattice for relations. Its result depends on nothing but the job, so threads may share the jobs.
import type { Context, SharedWork } from "../context.ts";
import { log2 } from "../arith/integer.ts";
import { ZZ } from "../arith/ring.ts";
import { echelonMod, kernelMod, liftSubspace, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { identity, type Matrix } from "../linear/matrix.ts";
import { NumberField } from "../field/number_field.ts";
import { Order, type Table } from "../field/order.ts";
import { PrimeIdeal } from "../field/prime_ideal.ts";
import { sample } from "./character.ts";
import { type SearchIdeal, Sieve, type Smooth } from "./sieve.ts";

/** Further relations from one lattice are mostly dependent on the first ones. */
const MOST_PER_JOB = 12;

/** One lattice to search. */
export interface LatticeJob {
  /** The positions in the factor base of the primes whose product it is. */
  readonly columns: readonly number[];
  readonly volume: number;
  readonly seed: number;
}

/** A field and a factor base, as data that can be copied to another thread. */
export interface SieveData {
  readonly table: Table<bigint>;
  readonly one: Vector;
  readonly generator: Vector;
  readonly discriminant: bigint;
  readonly embedding: Float64Array[];
  readonly real: number;
  readonly base: readonly { p: bigint; modulus: Vector; images: Matrix<bigint> }[];
  readonly bound: number;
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
  const ideal = productOfPrimes(sieve.field, columns.map((i) => sieve.base[i]));
  for (const smooth of sieve.search(ideal, volume, ctx.fork(seed)).take(MOST_PER_JOB)) {
    for (const i of columns) smooth.valuations.set(i, (smooth.valuations.get(i) ?? 0) + 1);
    yield smooth;
  }
}

/** The data of a sieve. */
export function sieveData({ field, base, bound }: Sieve): SieveData {
  const { order: { table, one }, generator, discriminant, places: { embedding, real } } = field;
  const primes = base.map(({ p, modulus, images }) => ({ p, modulus, images }));
  return { table, one, generator: generator.num, discriminant, embedding: [...embedding], real, base: primes, bound };
}

/** A sieve from its data. */
function sieveFrom({ table, one, generator, discriminant, embedding, real, base, bound }: SieveData): Sieve {
  const field = new NumberField(new Order(table, one), generator, discriminant, embedding, real);
  return new Sieve(field, base.map(({ p, modulus, images }) => new PrimeIdeal(field.order, p, modulus, images)), bound);
}

/** A smooth element as JSON: its coordinates and its valuations. */
type EncodedSmooth = [string[], [number, number][]];

/** The search for relations, as other threads do it. */
export const RELATION_WORK: SharedWork<SieveData, LatticeJob, Smooth[]> = {
  name: "relations",
  prepare(data) {
    const sieve = sieveFrom(data);
    return (job, ctx) => [...runJob(sieve, job, ctx)];
  },
  encode(found) {
    return JSON.stringify(found.map((smooth): EncodedSmooth => [smooth.element.map(String), [...smooth.valuations]]));
  },
  decode(text) {
    const found: EncodedSmooth[] = JSON.parse(text);
    return found.map(([x, valuations]) => ({ ...sample(x.map(BigInt)), valuations: new Map(valuations) }));
  },
};
