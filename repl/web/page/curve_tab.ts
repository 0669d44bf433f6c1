/// <reference lib="dom" />
// The first tab: a curve in, its report out.
import type { PageReport, PageTask, System } from "../messages.ts";
import { Computer, type Outcome } from "./computer.ts";
import { byId, keepInLink, make, onEnter } from "./elements.ts";
import { typeset } from "./typeset.ts";

/** The address of a download stays valid for this many milliseconds. */
const DOWNLOAD_TIME = 60000;

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
}

/** The controls of the tab, and the report that it shows. */
export class CurveTab {
  readonly computer = new Computer("curve");
  readonly #input = byId<HTMLTextAreaElement>("curve-input");
  readonly #task = byId<HTMLSelectElement>("task");
  readonly #system = byId<HTMLSelectElement>("system");
  readonly #message = byId("message");
  #shown?: { input: string; report: PageReport };

  constructor() {
    onEnter(this.#input, () => this.#compute());
    byId("compute").addEventListener("click", () => this.#compute());
    byId("copy").addEventListener("click", () => this.#copy());
    byId("certificate").addEventListener("click", () => this.#certify());
    this.#system.addEventListener("change", () => this.#showExport());
  }

  /** What a link to this tab holds. */
  get settings(): Record<string, string> {
    return this.#input.value.trim() === "" ? {} : { curve: this.#input.value.trim(), task: this.#task.value };
  }

  /** Takes the curve of a link, and computes its report. */
  open(settings: URLSearchParams): void {
    this.#input.value = settings.get("curve") ?? "";
    this.#task.value = settings.get("task") ?? "";
    if (this.#task.selectedIndex < 0) this.#task.selectedIndex = 0;
    if (settings.has("curve")) this.#compute();
  }

  #tell(outcome: Outcome): void {
    const isStopped = outcome.kind === "stopped" || outcome.kind === "ended";
    this.#message.textContent = outcome.kind === "error" ? outcome.text : isStopped ? "Stopped." : "";
  }

  #showExport(): void {
    byId<HTMLTextAreaElement>("export").value = this.#shown?.report.exports[this.#system.value as System] ?? "";
    byId("copied").textContent = "";
  }

  async #compute(): Promise<void> {
    const input = this.#input.value.trim();
    this.computer.end({ kind: "done" });
    keepInLink(this.settings);
    this.#message.textContent = "";
    byId("result").hidden = true;
    const outcome = await this.computer.ask({ kind: "report", input, task: this.#task.value as PageTask });
    this.#tell(outcome);
    if (outcome.kind !== "report") return;
    this.#shown = { input, report: outcome.report };
    byId("report").replaceChildren(...typeset(outcome.report));
    byId("certifying").hidden = !outcome.report.hasCertificate;
    byId("result").hidden = false;
    this.#showExport();
  }

  async #copy(): Promise<void> {
    const box = byId<HTMLTextAreaElement>("export");
    try {
      await navigator.clipboard.writeText(box.value);
      byId("copied").textContent = "Copied.";
    } catch {
      box.select();
      byId("copied").textContent = "Selected: press Ctrl-C to copy.";
    }
  }

  async #certify(): Promise<void> {
    if (!this.#shown || this.computer.isBusy) return;
    const outcome = await this.computer.ask({ kind: "certificate", input: this.#shown.input });
    this.#tell(outcome);
    if (outcome.kind === "certificate") download("certificate.json", outcome.text);
  }
}
