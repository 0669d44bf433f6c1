/// <reference lib="dom" />
// The first tab: a curve in, its report out.
import type { PageCurve, PageReport, PageTask, System } from "../messages.ts";
import { goToLink, keepInLink } from "./address.ts";
import { Computer, type Outcome } from "./computer.ts";
import { byId, make, onEnter } from "./elements.ts";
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
  readonly #field = byId<HTMLInputElement>("field");
  readonly #timeout = byId<HTMLInputElement>("timeout");
  readonly #task = byId<HTMLSelectElement>("task");
  readonly #system = byId<HTMLSelectElement>("system");
  readonly #message = byId("message");
  #shown?: { curve: PageCurve; report: PageReport };

  constructor() {
    const ask = (): void => {
      goToLink(this.settings);
      this.#compute();
    };
    for (const box of [this.#input, this.#field, this.#timeout]) onEnter(box, ask);
    byId("compute").addEventListener("click", ask);
    byId("copy").addEventListener("click", () => this.#copy());
    byId("certificate").addEventListener("click", () => this.#certify());
    this.#system.addEventListener("change", () => this.#showExport());
  }

  /** What a link to this tab holds. */
  get settings(): Record<string, string> {
    const [curve, field, timeout] = [this.#input, this.#field, this.#timeout].map(({ value }) => value.trim());
    return curve === "" ? {} : { curve, task: this.#task.value, ...field && { field }, ...timeout && { timeout } };
  }

  /** Takes the curve of a link, and computes its report. */
  open(settings: URLSearchParams): void {
    this.#input.value = settings.get("curve") ?? "";
    this.#field.value = settings.get("field") ?? "";
    this.#timeout.value = settings.get("timeout") ?? "";
    this.#task.value = settings.get("task") ?? "";
    if (this.#task.selectedIndex < 0) this.#task.selectedIndex = 0;
    if (!settings.has("curve")) return this.#clear();
    keepInLink(this.settings);
    this.#compute();
  }

  /** Ends any computation, and takes its report away. */
  #clear(): void {
    this.computer.end({ kind: "done" });
    this.#message.textContent = "";
    byId("result").hidden = true;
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
    const { curve: input = "", field, timeout } = this.settings;
    const curve = { input, field, timeout: timeout === undefined ? undefined : Number(timeout) };
    this.#clear();
    if (curve.timeout !== undefined && !(curve.timeout > 0)) {
      return this.#tell({ kind: "error", text: "the time limit must be a positive number of seconds" });
    }
    const outcome = await this.computer.ask({ kind: "report", curve, task: this.#task.value as PageTask });
    this.#tell(outcome);
    if (outcome.kind !== "report") return;
    this.#shown = { curve, report: outcome.report };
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
    const outcome = await this.computer.ask({ kind: "certificate", curve: this.#shown.curve });
    this.#tell(outcome);
    if (outcome.kind === "certificate") download("certificate.json", outcome.text);
  }
}
