/// <reference lib="dom" />
// A worker, with the progress bar and the Stop button that belong to it.
import type { Answer, Interim, Notice, PageQuestion } from "../messages.ts";
import { byId } from "./elements.ts";

/** A computation that has not heeded Stop after this many milliseconds is ended with its worker. */
const PATIENCE = 2000;

/** An answer of the worker, or the news that it had to be ended and has lost its variables. */
export type Outcome = Answer | { readonly kind: "ended" };

/** Asks one question at a time. */
export class Computer {
  #worker?: Worker;
  /** Only a page that its server isolates may share memory. Any other is stopped by ending the worker. */
  readonly #interrupt = crossOriginIsolated ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  #finish?: (outcome: Outcome) => void;
  /** What is left of the present question if the worker has to be ended. */
  #fallback: Outcome = { kind: "ended" };
  #timer?: ReturnType<typeof setTimeout>;
  readonly #stop: HTMLButtonElement;
  readonly #bar: HTMLProgressElement;
  readonly #stage: HTMLElement;

  /** The ids of its controls start with `name`. */
  constructor(name: string) {
    this.#stop = byId(`${name}-stop`);
    this.#bar = byId(`${name}-bar`);
    this.#stage = byId(`${name}-stage`);
    this.#stop.addEventListener("click", () => this.stop());
  }

  get isBusy(): boolean {
    return this.#finish !== undefined;
  }

  #show(stage: string, fraction?: number): void {
    this.#stop.disabled = !this.isBusy;
    this.#bar.hidden = !this.isBusy;
    this.#stage.textContent = stage;
    if (fraction === undefined) this.#bar.removeAttribute("value");
    else this.#bar.value = fraction;
  }

  /** Ends the computation at once, and with it the worker. */
  end(outcome: Outcome = this.#fallback): void {
    if (!this.isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish?.(outcome);
  }

  /** Asks the computation to stop. */
  stop(): void {
    if (!this.isBusy) return;
    if (!this.#interrupt) return this.end();
    Atomics.store(this.#interrupt, 0, 1);
    this.#timer ??= setTimeout(() => this.end(), PATIENCE);
  }

  /** The outcome of a question. `onLine` gets what a script prints meanwhile. */
  ask(question: PageQuestion, onLine: (notice: Notice) => void = () => {}): Promise<Outcome> {
    const worker = this.#worker ??= new Worker("worker.js", { type: "module" });
    if (this.#interrupt) Atomics.store(this.#interrupt, 0, 0);
    this.#fallback = { kind: "ended" };
    worker.onerror = () => this.end({ kind: "error", text: "the computation could not run in this browser" });
    worker.onmessage = ({ data }: MessageEvent<Notice | Interim | Answer>) => {
      if (data.kind === "progress") this.#show(data.text, data.fraction);
      else if (data.kind === "interim") this.#fallback = { kind: "report", report: data.report };
      else if (data.kind === "print" || data.kind === "warn") onLine(data);
      else this.#finish?.(data as Answer);
    };
    return new Promise((resolve) => {
      this.#finish = (outcome) => {
        clearTimeout(this.#timer);
        this.#finish = undefined;
        this.#timer = undefined;
        this.#show("");
        resolve(outcome);
      };
      this.#show("working");
      worker.postMessage({ ...question, interrupt: this.#interrupt });
    });
  }
}
