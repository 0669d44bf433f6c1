// The file of results, which a later run resumes.
import { InputError } from "../../lib/errors.ts";
import { cannotWrite } from "../../dsl/input/files.ts";
import type { Entry } from "./entry.ts";
import { printNote, writeAll } from "../io/terminal.ts";

const NEWLINE = 10;

/** A stored line is the record of the next entry, a record that no entry needs, or no record of this run. */
export type Fit = "next" | "spare" | "foreign";

/** A way to write results, with one line for each entry. */
export interface ResultFormat {
  /** The line before the records. */
  readonly heading?: string;
  text(entry: Entry, outcome: object): string;
  /** How the line of an entry starts, whatever its outcome. */
  startOf(entry: Entry): string;
  /** Whether a line has been written to its end. */
  isWhole(text: string): boolean;
  /** What a line of the file `path` is, between two entries. It may throw an error that says more than "foreign". */
  fit(text: string, previous: Entry | undefined, next: Entry | undefined, path: string): Fit;
}

/**
 * A file that only ever grows. Its complete lines must be the records of the first entries, so a run
 * goes on after them. The one thing ever removed is the start of the next record, left by a run that was killed.
 */
export class ResultFile {
  /** The number of entries that have their record. */
  done = 0;
  readonly #file: Deno.FsFile;
  #linesRead = 0;

  constructor(readonly path: string, readonly entries: readonly Entry[], readonly format: ResultFormat) {
    let bytes: Uint8Array;
    try {
      this.#file = Deno.openSync(path, { create: true, append: true, read: true });
      // A run whose launcher was killed can still be writing. Its lines are as good as ours, so wait for them.
      if (!this.#file.tryLockSync(true)) {
        printNote(`waiting for another run to finish with ${path}\n`);
        this.#file.lockSync(true);
      }
      bytes = this.#file.statSync().isFile ? Deno.readFileSync(path) : new Uint8Array();
    } catch (error) {
      throw cannotWrite(path, error);
    }
    this.#resume(bytes);
    if (this.#heading !== undefined) this.write(this.#heading);
  }

  /** The heading, for as long as that is the next line. */
  get #heading(): string | undefined {
    return this.#linesRead === 0 ? this.format.heading : undefined;
  }

  #resume(bytes: Uint8Array): void {
    const decoder = new TextDecoder();
    let start = 0;
    for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, start)) {
      this.#accept(decoder.decode(bytes.subarray(start, end)).trimEnd());
      start = end + 1;
    }
    if (start === bytes.length) return;
    const rest = bytes.subarray(start);
    const last = decoder.decode(rest);
    if (this.format.isWhole(last)) {
      this.#accept(last);
      this.write("");
    } else if (this.#isStartOfNext(rest)) this.#file.truncateSync(start);
    else throw this.#foreignLine();
  }

  #isStartOfNext(bytes: Uint8Array): boolean {
    const next = this.entries.at(this.done);
    const start = this.#heading ?? (next && this.format.startOf(next));
    if (start === undefined) return false;
    return new TextEncoder().encode(start).every((byte, i) => i >= bytes.length || bytes[i] === byte);
  }

  #foreignLine(): InputError {
    return new InputError(
      `line ${this.#linesRead + 1} of ${this.path} is not a result for this table and shard with these options, ` +
        "so the file is left as it is: choose another --out",
    );
  }

  #accept(text: string): void {
    if (this.#heading === undefined) {
      const fit = this.format.fit(text, this.entries[this.done - 1], this.entries[this.done], this.path);
      if (fit === "foreign") throw this.#foreignLine();
      if (fit === "next") this.done++;
    } else if (text !== this.#heading) throw this.#foreignLine();
    this.#linesRead++;
  }

  /** Adds a line. */
  write(record: string): void {
    try {
      writeAll(this.#file, `${record}\n`);
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }
}
