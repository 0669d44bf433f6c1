// Hears Ctrl-C for a command whose own thread is busy computing.

import { parentPort, startThread } from "./thread.ts";

/** A command that ends within this many milliseconds does not pay for the thread. */
const DELAY = 100;

/** The terminal and a parent process may each pass on one press. Signals within this many milliseconds count as one. */
const ECHO = 500;

/** In the listening thread: counts the presses in shared memory. */
export function serve(): void {
  parentPort<Int32Array, never>().onmessage = ({ data: presses }) => {
    let latest = -Infinity;
    Deno.addSignalListener("SIGINT", () => {
      if (Date.now() - latest > ECHO) Atomics.add(presses, 0, 1);
      latest = Date.now();
    });
  };
}

/** The presses of Ctrl-C. It must be asked often, because that is when it starts to listen. */
export class Presses {
  readonly #shared = new Int32Array(new SharedArrayBuffer(4));
  #due = Date.now() + DELAY;

  get count(): number {
    if (this.#due < Infinity && Date.now() > this.#due) {
      this.#due = Infinity;
      startThread<Int32Array, never>("listener").postMessage(this.#shared);
    }
    return Atomics.load(this.#shared, 0);
  }
}
