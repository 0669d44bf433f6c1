import type { Outcome, Task } from "./worker.ts";
import type { Thread } from "../threads/thread.ts";

/** A worker that has not answered this many seconds after its own deadline is ended. */
const GRACE = 5;

/** One place in the pool. A worker that crashes or overruns is replaced, at the cost of its curve alone. */
export class Slot {
  #thread?: Thread<Task, Outcome | null>;

  constructor(readonly start: () => Thread<Task, Outcome | null>) {}

  run(task: Task): Promise<Outcome> {
    const fresh = !this.#thread;
    const thread = this.#thread ??= this.start();
    const { timeout } = task.settings;
    return new Promise((resolve) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const finish = (outcome: Outcome, broken: boolean): void => {
        clearTimeout(timer);
        if (broken) this.close();
        resolve(outcome);
      };
      const send = (): void => {
        thread.postMessage(task);
        if (timeout === undefined) return;
        const overrun = (): void => finish({ error: `the time limit of ${timeout} s ran out`, code: 3 }, true);
        timer = setTimeout(overrun, Math.min(1000 * (timeout + GRACE), 2 ** 31 - 1));
      };
      thread.onmessage = ({ data }) => data === null ? send() : finish(data, false);
      thread.onerror = (event) => {
        event.preventDefault();
        finish({ error: `the worker crashed: ${event.message.split("\n")[0]}`, code: 4 }, true);
      };
      if (!fresh) send();
    });
  }

  close(): void {
    this.#thread?.terminate();
    this.#thread = undefined;
  }
}
