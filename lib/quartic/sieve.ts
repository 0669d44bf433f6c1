// The points over the base field of y^2 = g(x, z), by a sieve.

import { SmallField } from "../arith/finite_field.ts";
import { exactRoot } from "../arith/integer.ts";
import { cached, chunks, tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { primesUpTo } from "../arith/small.ts";
import type { Context, SharedWork } from "../context.ts";
import { asIntegersOfQ, type BaseField, type SplitPrime } from "../field/base_field.ts";
import { sievedPairs } from "../field/pair_sieve.ts";
import { type Band, RatioSieve, sievedRatios, wholeBand } from "../field/ratio_sieve.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { evaluateBinary, type Quartic, type QuarticTorsor } from "./quartic.ts";

/** Each prime passes about half of the points, so few pass all of these by chance. A short search needs fewer. */
const SIEVE_PRIMES = primesUpTo(200).slice(1);
const FEWER_PRIMES = primesUpTo(120).slice(1);
const SHORT_BOUND = 1000;

/** A job of a long search sieves about this many ratios, and the threads take this many jobs between two reports. */
const RATIOS_PER_JOB = 2 ** 29;
const JOBS_PER_BATCH = 16;

/** A search of fewer ratios than this is not worth waking other threads. */
const LEAST_TO_SHARE = 2 ** 27;

const SQUARES = new Map<number, Uint8Array>();

/** For each residue modulo q: 1 if it is a square. */
function squaresModulo(q: number): Uint8Array {
  return cached(SQUARES, q, () => {
    const isSquare = new Uint8Array(q);
    for (let x = 0; 2 * x < q; x++) isSquare[x * x % q] = 1;
    return isSquare;
  });
}

/** Whether a quartic modulo an odd prime q can be a square at (x : 1), or at (1 : 0) if z is 0. */
function squareTest([a, b, c, d, e]: readonly number[], q: number): (x: number, z: number) => boolean {
  const isSquare = squaresModulo(q);
  return (x, z) => isSquare[z === 0 ? a : ((((a * x + b) * x + c) % q * x + d) * x + e) % q] === 1;
}

/** The ratios of a band at which a quartic over Q is a square. */
function rationalRatios(form: Quartic, band: Band, ctx: Context): IteratorObject<Vector[]> {
  const g = form.flat();
  const sieves = (band.bound > SHORT_BOUND ? SIEVE_PRIMES : FEWER_PRIMES).map((q) =>
    new RatioSieve(q, squareTest(new SmallField(q).fromAll(g), q))
  );
  const isSquareAt = (ratio: readonly bigint[]): boolean => exactRoot(evaluateBinary(ZZ, g, ratio), 2) !== undefined;
  return sievedRatios(sieves, band, ctx).filter(isSquareAt).map(asIntegersOfQ);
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
    ? rationalRatios(form, wholeBand(bound), ctx)
    : sievedPairs(base, 2 * bound, (prime) => squareTable(base, form, prime), ctx);
  return candidates.map((ratio) => torsor.pointAt(ratio, ctx)).filter((point) => point !== undefined);
}

/** A band of one of several quartics. */
interface SieveJob extends Band {
  readonly model: number;
}

/** The sieve on some quartics over Q, as other threads do it. A job gives the first ratio of a point, if there is one. */
export const QUARTIC_WORK: SharedWork<readonly Quartic[], SieveJob, Vector[][]> = {
  name: "quartics",
  prepare: (forms) => (job, ctx) => rationalRatios(forms[job.model], job, ctx).take(1).toArray(),
  encode: (ratios) => JSON.stringify(ratios.map((ratio) => ratio.map(String))),
  decode: (text) => JSON.parse(text).map((ratio: string[]) => asIntegersOfQ(ratio.map(BigInt))),
};

/** The jobs that sieve so many quartics up to a bound, the first rows of all of them first. */
function sieveJobs(count: number, bound: number): SieveJob[] {
  const rows = Math.ceil(RATIOS_PER_JOB / (2 * bound));
  return tabulate(Math.ceil((bound + 1) / rows), (i) => i * rows).flatMap((firstRow) =>
    tabulate(count, (model) => ({ model, bound, firstRow, lastRow: Math.min(bound, firstRow + rows - 1) }))
  );
}

/** A point, with x and z up to a bound, on one of several quartics over Q. It does not depend on the threads. */
export function sieveModels(
  models: readonly QuarticTorsor[],
  bound: number,
  ctx: Context,
): { model: QuarticTorsor; ratio: Vector[] } | undefined {
  const forms = models.map(({ form }) => form);
  const run = QUARTIC_WORK.prepare(forms);
  const here = (job: SieveJob): Vector[][] => run(job, ctx);
  const isLong = 2 * bound ** 2 * models.length >= LEAST_TO_SHARE;
  const shared = isLong ? ctx.options.sharing?.(QUARTIC_WORK, forms) : undefined;
  const batches = chunks(sieveJobs(models.length, bound), shared ? JOBS_PER_BATCH : 1);
  for (const [done, jobs] of batches.entries()) {
    ctx.stage(`points up to ${bound} on a quartic`, done / batches.length);
    const ratios = shared ? shared(jobs, here) : jobs.map(here);
    const first = ratios.findIndex(({ length }) => length > 0);
    if (first >= 0) return { model: models[jobs[first].model], ratio: ratios[first][0] };
  }
  return undefined;
}
