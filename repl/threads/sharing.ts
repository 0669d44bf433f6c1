// Shares a long search among threads. The library is synchronous, so answers come back through shared memory.
import { tabulate } from "../../lib/arith/list.ts";
import type { Sharing } from "../../lib/context.ts";
import { startThread, type Thread } from "./thread.ts";

/** The room for the result of one job, in bytes. A result that does not fit is computed again by the main thread. */
const SLOT = 1 << 16;

/** A job whose helper has been silent for this many milliseconds is computed again. */
const PATIENCE = 500;

/** Tells a helper which search the next batches belong to. */
export interface SetUp {
  readonly name: string;
  readonly data: unknown;
}

/** `state[0]` counts the jobs that have been claimed, and `state[1 + i]` becomes the length of result i, or -1. */
export interface Batch {
  readonly jobs: readonly unknown[];
  readonly state: Int32Array;
  readonly results: Uint8Array;
  readonly seed?: number;
}

/** The positions of the jobs that this thread claims, until none is left. */
export function* claims({ jobs, state }: Batch): Generator<number> {
  for (let i = Atomics.add(state, 0, 1); i < jobs.length; i = Atomics.add(state, 0, 1)) yield i;
}

/** The text that a helper wrote for job i, unless it is too long or too late. */
function helpersResult({ state, results }: Batch, i: number): string | undefined {
  Atomics.wait(state, 1 + i, 0, PATIENCE);
  const length = Atomics.load(state, 1 + i);
  return length > 0 ? new TextDecoder().decode(results.slice(SLOT * i, SLOT * i + length)) : undefined;
}

/** A way to share searches among `count` threads, this one included. The helpers start when they are first needed. */
export function threadSharing(count: number, seed: number | undefined): Sharing | undefined {
  if (count < 2) return undefined;
  let helpers: Thread<SetUp | Batch, never>[] | undefined;
  let current: SetUp | undefined;
  const tellHelpers = (message: SetUp | Batch): void => {
    helpers ??= tabulate(count - 1, () => startThread<SetUp | Batch, never>("helper"));
    for (const helper of helpers) helper.postMessage(message);
  };
  return (work, data) => {
    const setUp = { name: work.name, data };
    return (jobs, here) => {
      if (current !== setUp) tellHelpers(setUp);
      current = setUp;
      const state = new Int32Array(new SharedArrayBuffer(4 * (jobs.length + 1)));
      const batch = { jobs, state, results: new Uint8Array(new SharedArrayBuffer(SLOT * jobs.length)), seed };
      tellHelpers(batch);
      const own = new Map<number, ReturnType<typeof here>>();
      try {
        for (const i of claims(batch)) own.set(i, here(jobs[i]));
      } finally {
        // After an interrupt, this leaves the helpers nothing to claim.
        Atomics.store(state, 0, jobs.length);
      }
      return jobs.map((job, i) => {
        if (own.has(i)) return own.get(i)!;
        const text = helpersResult(batch, i);
        return text === undefined ? here(job) : work.decode(text);
      });
    };
  };
}

/** Hands in the result of job i. */
export function handIn({ state, results }: Batch, i: number, text: string): void {
  const bytes = new TextEncoder().encode(text);
  const fits = bytes.length <= SLOT;
  if (fits) results.set(bytes, SLOT * i);
  Atomics.store(state, 1 + i, fits ? bytes.length : -1);
  Atomics.notify(state, 1 + i);
}
