/// <reference lib="dom" />
// The second tab: the REPL, with the example scripts.
import { keepInLink } from "./address.ts";
import { Computer } from "./computer.ts";
import { byId, make, onEnter } from "./elements.ts";

/** The box shows at most this many lines before it scrolls. */
const MOST_ROWS = 14;

const STOPPED = {
  stopped: "interrupted; the variables are kept",
  ended: "stopped; the variables are lost",
};

/** The controls of the tab, and its history. */
export class ReplTab {
  readonly computer = new Computer("repl");
  readonly #input = byId<HTMLTextAreaElement>("repl-input");
  readonly #log = byId("log");
  readonly #history: string[] = [];
  /** Those inputs that ran to their end. */
  readonly #script: string[] = [];
  /** The place in the history that the box shows. */
  #recalled = 0;

  constructor() {
    onEnter(this.#input, () => this.#run());
    byId("run").addEventListener("click", () => this.#run());
    this.#input.addEventListener("keydown", (event) => this.#recall(event));
    this.#input.addEventListener("input", () => this.#fit());
    this.#offerExamples();
  }

  /** What a link to this tab holds: all that has been run, as one script. */
  get settings(): Record<string, string> {
    const script = [...this.#script.filter((text) => !/^\s*\?/.test(text)), this.#input.value].join("\n").trim();
    return script === "" ? { tab: "repl" } : { tab: "repl", script };
  }

  /** Takes the script of a link. It waits in the box until the reader runs it. */
  open(settings: URLSearchParams): void {
    const script = settings.get("script") ?? "";
    // Back may return to the script that has been run here already.
    if (script !== (this.settings.script ?? "")) this.#put(script);
  }

  #fit(): void {
    this.#input.rows = Math.min(Math.max(2, this.#input.value.split("\n").length), MOST_ROWS);
  }

  #put(text: string): void {
    this.#input.value = text;
    this.#fit();
  }

  async #offerExamples(): Promise<void> {
    const scripts: Record<string, string> = await (await fetch("examples.json")).json();
    const menu = byId<HTMLSelectElement>("examples");
    menu.append(...Object.keys(scripts).map((name) => new Option(name, name)));
    menu.addEventListener("change", () => this.#put(scripts[menu.value] ?? ""));
  }

  /** Up at the start of the box, and Down at its end, go through the history. */
  #recall(event: KeyboardEvent): void {
    const { value, selectionStart } = this.#input;
    const isUp = event.key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n");
    const isDown = event.key === "ArrowDown" && !value.slice(selectionStart).includes("\n");
    const next = this.#recalled + Number(isDown) - Number(isUp);
    // Text that has been typed and not run is never replaced.
    const isEdited = value !== (this.#history[this.#recalled] ?? "");
    if (next === this.#recalled || next < 0 || next > this.#history.length || isEdited) return;
    event.preventDefault();
    this.#recalled = next;
    this.#put(this.#history[next] ?? "");
  }

  #write(className: string, text: string): HTMLElement {
    const line = make("pre", className, text);
    this.#log.append(line);
    return line;
  }

  async #run(): Promise<void> {
    const text = this.#input.value.trimEnd();
    if (text === "" || this.computer.isBusy) return;
    const echo = this.#write("typed", text);
    this.#put("");
    const outcome = await this.computer.ask({ kind: "run", text }, ({ kind, text }) => this.#write(kind, text));
    if (outcome.kind === "unfinished") {
      echo.remove();
      return this.#put(`${text}\n${this.#input.value}`);
    }
    if (outcome.kind === "error") this.#write("error", outcome.text);
    if (outcome.kind === "stopped" || outcome.kind === "ended") this.#write("error", STOPPED[outcome.kind]);
    this.#recalled = this.#history.push(text);
    if (outcome.kind === "done") this.#script.push(text);
    keepInLink(this.settings);
    byId("repl-panel").scrollIntoView({ block: "end" });
  }
}
