// Runs the jobs of a search for relations: here, on other threads, or from a checkpoint.
import type { Context, SharedWork } from "../context.ts";
import { sample } from "./character.ts";
import { refactorise } from "./factorise.ts";
import { PrimeTable, type Smooth } from "./prime_table.ts";

/** A smooth element as JSON: its numerator, its denominator and its valuations. */
type Encoded = [string[], string, [number, number][]];

/** No element that a search finds has a valuation beyond this. */
const LARGEST_VALUATION = 1000;

/** The text of the result of a job. */
export function encodeSmooth(found: readonly Smooth[]): string {
  return JSON.stringify(
    found.map(({ element, den, valuations }): Encoded => [element.map(String), `${den}`, [...valuations]]),
  );
}

/** The result of a job from its text. */
export function decodeSmooth(text: string): Smooth[] {
  const found: Encoded[] = JSON.parse(text);
  return found.map(([x, den, valuations]) => {
    const { element, limbs } = sample(x.map(BigInt));
    return { element, limbs, den: BigInt(den), valuations: new Map(valuations) };
  });
}

/** The relations of a saved job, each proved afresh. If any fails, none is taken and the job is done again. */
function readSaved(
  table: PrimeTable,
  largeBound: number,
  text: string | undefined,
  ctx: Context,
): Smooth[] | undefined {
  if (text === undefined) return undefined;
  let claims: Smooth[];
  try {
    claims = decodeSmooth(text);
  } catch {
    return undefined;
  }
  // The characters are taken at primes past the bound, so a relation must not involve those.
  const isEntry = ([id, v]: [number, number]): boolean =>
    Number.isSafeInteger(id) && id >= 0 && (!table.isLarge(id) || PrimeTable.largePrime(id)[0] <= largeBound) &&
    Number.isInteger(v) && Math.abs(v) < LARGEST_VALUATION;
  const isWellFormed = ({ element, valuations }: Smooth): boolean =>
    element.length === table.field.degree && [...valuations].every(isEntry);
  if (!claims.every(isWellFormed) || new Set(claims.map(({ element }) => `${element}`)).size < claims.length) {
    return undefined;
  }
  const proved = claims.map((claim) => refactorise(table, claim, ctx));
  return proved.every((smooth) => smooth !== undefined) ? proved : undefined;
}

/** A way to run batches of jobs. The results are those that `here` would give, unless a checkpoint has other ones. */
export function batchRunner<Data, Job>(
  table: PrimeTable,
  largeBound: number,
  work: SharedWork<Data, Job, Smooth[]>,
  data: () => Data,
  here: (job: Job) => Smooth[],
  ctx: Context,
): (jobs: readonly Job[]) => Smooth[][] {
  const { sharing, checkpoint } = ctx.options;
  const shared = sharing?.(work, data());
  const run = (jobs: readonly Job[]): Smooth[][] => jobs.length > 0 && shared ? shared(jobs, here) : jobs.map(here);
  if (!checkpoint) return run;

  const search = `${work.name} ${table.field.polynomial} ${table.base.length}`;
  return (jobs) => {
    const names = jobs.map((job) => JSON.stringify(job));
    const saved = names.map((name) => readSaved(table, largeBound, checkpoint.read(search, name), ctx));
    const computed = run(jobs.filter((_, i) => !saved[i])).values();
    return names.map((name, i) => {
      if (saved[i]) return saved[i];
      const found = computed.next().value!;
      checkpoint.write(search, name, encodeSmooth(found));
      return found;
    });
  };
}
