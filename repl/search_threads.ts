// Shares a long search for relations among threads. The library is synchronous, so answers come back through shared
// memory.
import { Context } from "../lib/context.ts";
import { sample } from "../lib/field/character.ts";
import {
  runJob,
  type SearchData,
  type SearchJob,
  type SearchSharing,
  sieveFrom,
} from "../lib/field/relation_search.ts";
import type { Sieve, Smooth } from "../lib/field/sieve.ts";
import { parentPort, startThread, type Thread } from "./threads.ts";

/** The room for the result of one job, in bytes. A result that does not fit is computed again by the main thread. */
const SLOT = 1 << 13;

/** A job whose helper has been silent for this many milliseconds is computed again. */
const PATIENCE = 500;

/** `state[0]` counts the jobs that have been claimed, and `state[1 + i]` becomes the length of result i, or -1. */
interface Batch {
  readonly jobs: readonly SearchJob[];
  readonly state: Int32Array;
  readonly results: Uint8Array;
  readonly seed?: number;
}

type Encoded = [string[], [number, number][]][];

/** A way to share searches among `count` threads, this one included. The helpers start when they are first needed. */
export function threadSharing(count: number, seed: number | undefined): SearchSharing | undefined {
  let helpers: Thread<SearchData | Batch, never>[] | undefined;
  return count < 2 ? undefined : (data) => {
    helpers ??= Array.from({ length: count - 1 }, () => startThread<SearchData | Batch, never>("search"));
    for (const helper of helpers) helper.postMessage(data);
    return (jobs, here) => {
      const state = new Int32Array(new SharedArrayBuffer(4 * (jobs.length + 1))),
        results = new Uint8Array(new SharedArrayBuffer(SLOT * jobs.length));
      for (const helper of helpers!) helper.postMessage({ jobs, state, results, seed });
      const own: Smooth[][] = [];
      for (let i: number; (i = Atomics.add(state, 0, 1)) < jobs.length;) own[i] = here(jobs[i]);
      return jobs.map((job, i) => {
        if (own[i]) return own[i];
        Atomics.wait(state, 1 + i, 0, PATIENCE);
        const length = Atomics.load(state, 1 + i);
        if (length <= 0) return here(job);
        const found: Encoded = JSON.parse(new TextDecoder().decode(results.slice(SLOT * i, SLOT * i + length)));
        return found.map(([element, valuations]) => ({
          ...sample(element.map(BigInt)),
          valuations: new Map(valuations),
        }));
      });
    };
  };
}

/** A helper: takes jobs from each batch until none is left. */
export function serve(): void {
  let sieve: Sieve;
  parentPort<SearchData | Batch, never>().onmessage = ({ data }) => {
    if (!("jobs" in data)) return void (sieve = sieveFrom(data));
    const { jobs, state, results } = data, ctx = new Context({ seed: data.seed });
    for (let i: number; (i = Atomics.add(state, 0, 1)) < jobs.length;) {
      const found: Encoded = [...runJob(sieve, jobs[i], ctx)].map((
        { element, valuations },
      ) => [element.map(String), [...valuations]]);
      const bytes = new TextEncoder().encode(JSON.stringify(found));
      if (bytes.length <= SLOT) results.set(bytes, SLOT * i);
      Atomics.store(state, 1 + i, bytes.length <= SLOT ? bytes.length : -1);
      Atomics.notify(state, 1 + i);
    }
  };
}
