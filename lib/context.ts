import { InputError, Interrupted, Stopped, TimeLimit } from "./errors.ts";

/** By default, class groups are attempted for discriminants up to 10 to this power. */
export const DEFAULT_MAX_DISCRIMINANT = 88;

/** The time for a rank, in seconds, unless the caller sets another. */
export const DEFAULT_SECONDS = 60;

/** A search that is cut into jobs. The result of a job depends on nothing but the data, the job and the seed. */
export interface SharedWork<Data, Job, Result> {
  /** The name by which another thread finds this search. */
  readonly name: string;
  /** Sets the search up from data that was copied to another thread. */
  prepare(data: Data): (job: Job, ctx: Context) => Result;
  encode(result: Result): string;
  decode(text: string): Result;
}

/** Runs jobs, of which `here` does one on this thread. The results are those that `here` would give, in order. */
export type JobRunner<Job, Result> = (jobs: readonly Job[], here: (job: Job) => Result) => Result[];

/** Offers a search to other threads. */
export type Sharing = <Data, Job, Result>(work: SharedWork<Data, Job, Result>, data: Data) => JobRunner<Job, Result>;

/** Keeps the results of the jobs of long searches from one run to the next. Nothing that it gives back is trusted. */
export interface Checkpoint {
  read(search: string, job: string): string | undefined;
  write(search: string, job: string, result: string): void;
}

/** The seed, the limits, and hooks for progress and cancellation. */
export interface Options {
  /** Seed of the random source. The same input and seed give the same output. */
  seed?: number;
  /** Seconds after which the computation stops with a LimitError. */
  timeout?: number;
  /** Polled often; the computation stops with Interrupted once it returns true. */
  cancelled?: () => boolean;
  /** Receives the name of the current stage, and the fraction of it done if that is known. */
  progress?: (stage: string, fraction?: number) => void;
  /** Primes to try first whenever an integer has to be factored. */
  primes?: readonly (bigint | number)[];
  /** Fields whose discriminant exceeds 10 to this power are refused. */
  maxDiscriminant?: number;
  /** Prove class groups up to the Minkowski bound, in place of assuming GRH. */
  unconditional?: boolean;
}

/** The settings of a computation. */
export interface ContextOptions extends Options {
  /** Lets a long search use other threads. The result is the same without it. */
  sharing?: Sharing;
  /** Lets a long search go on where an earlier run stopped. */
  checkpoint?: Checkpoint;
  /** Polled often; once it returns true, the time is up. */
  stopped?: () => boolean;
}

/** Carries the random source, progress reports, the deadline and cancellation through a computation. */
export class Context {
  #state: number;
  #deadline: number;
  #stage = "";

  constructor(readonly options: ContextOptions = {}) {
    const { timeout } = options;
    if (timeout !== undefined && !(typeof timeout === "number" && timeout >= 0)) {
      throw new InputError(`the timeout must be a number of seconds that is not negative, and ${timeout} is none`);
    }
    this.#state = (options.seed ?? 0) | 0;
    this.#deadline = options.timeout === undefined ? Infinity : Date.now() + 1000 * options.timeout;
  }

  /**
   * A context with the same deadline and a restarted random source, for work that must not depend on what ran before.
   */
  fork(salt = 0): Context {
    const other = new Context(this.options);
    other.#deadline = this.#deadline;
    other.#stage = this.#stage;
    other.#state ^= salt;
    return other;
  }

  /** A fork with some options changed. A new timeout starts now; otherwise the deadline stays. */
  with(changes: ContextOptions): Context {
    const other = new Context({ ...this.options, ...changes });
    if (changes.timeout === undefined) other.#deadline = this.#deadline;
    other.#stage = this.#stage;
    return other;
  }

  /** A fork for writing down what was found, which must not be lost to the clock. It can still be cancelled. */
  unhurried(): Context {
    return this.with({ timeout: Infinity, stopped: undefined });
  }

  /** The seconds until the deadline, which may be Infinity. */
  get secondsLeft(): number {
    return Math.max(0, (this.#deadline - Date.now()) / 1000);
  }

  /** The primes that the caller gave as hints for factoring. */
  get givenPrimes(): bigint[] {
    return (this.options.primes ?? []).map((p) => {
      if (typeof p === "bigint" || Number.isSafeInteger(p)) return BigInt(p);
      throw new InputError(`${p} is not an exact integer: give it as a bigint`);
    });
  }

  /** A uniform number in [0, 1), from a Weyl sequence passed through the MurmurHash3 finaliser. */
  random(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let z = this.#state;
    z = Math.imul(z ^ (z >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return ((z ^ (z >>> 16)) >>> 0) / 2 ** 32;
  }

  /** A random integer in [0, n). */
  below(n: number): number {
    return Math.floor(this.random() * n);
  }

  /** A random integer in [0, n), for n of any size. */
  bigBelow(n: bigint): bigint {
    let x = BigInt(this.below(2 ** 32));
    for (let m = n >> 24n; m > 0n; m >>= 32n) x = (x << 32n) | BigInt(this.below(2 ** 32));
    return x % n;
  }

  /** A vector of random integers in [-radius, radius]. */
  smallVector(length: number, radius: number): bigint[] {
    return Array.from({ length }, () => BigInt(this.below(2 * radius + 1) - radius));
  }

  /** Stops the computation if it was cancelled or is out of time. Every search loop calls this. */
  poll(): void {
    if (this.options.cancelled?.()) throw new Interrupted("interrupted");
    if (this.options.stopped?.()) throw new Stopped("stopped");
    if (this.#deadline !== Infinity && Date.now() > this.#deadline) {
      const where = this.#stage && ` at the stage "${this.#stage}"`;
      throw new TimeLimit(`the time limit of ${this.options.timeout} s ran out${where}`);
    }
  }

  /** Reports the current stage, and polls. */
  stage(name: string, fraction?: number): void {
    this.#stage = name;
    this.options.progress?.(name, fraction);
    this.poll();
  }
}
