// The file of results, which a later run resumes. Records of format 2 carry `options`, and those of format 1 do not.
import { InputError } from "../../lib/errors.ts";
import { cannotWrite } from "../../dsl/input/files.ts";
import type { Entry } from "./entry.ts";
import { printNote, writeAll } from "../io/terminal.ts";
import { type BatchSettings, findsRank } from "../settings.ts";

const NEWLINE = 10;

/** The options that change what a record says. The limits are not among them: they only turn records into errors. */
export interface RecordedOptions {
  readonly task: string;
  readonly prime: number;
  readonly seed: number;
  readonly method: string;
  readonly check: boolean;
  readonly unconditional: boolean;
  /** Only the tasks that find the rank have it. */
  readonly analytic?: boolean;
}

/** Those options, with their defaults. */
export function recordedOptions(settings: BatchSettings): RecordedOptions {
  const { task = "pairing", seed = 0, method = "flex", check = false, unconditional = false } = settings;
  const ofRank = findsRank(task) && { analytic: settings.analytic ?? false };
  return { task, prime: Number(settings.prime ?? 3), seed, method, check, unconditional, ...ofRank };
}

/** What resuming reads of a record. */
interface StoredRecord {
  readonly input: string;
  readonly line: number;
  readonly options?: Partial<RecordedOptions>;
}

function parseRecord(text: string): StoredRecord | undefined {
  try {
    const record = JSON.parse(text);
    return typeof record.input === "string" && Number.isInteger(record.line) ? record : undefined;
  } catch {
    return undefined;
  }
}

/** An option as it is typed. */
function flagText(name: string, value: unknown): string {
  if (typeof value === "boolean") return `${value ? "with" : "without"} --${name}`;
  return `with --${name} ${value}`;
}

/**
 * A file of JSON lines that only ever grows. Its complete lines must be the records of the first entries, so a run
 * goes on after them. The one thing ever removed is the start of the next record, left by a run that was killed.
 */
export class ResultFile {
  /** The number of entries that have their record. */
  done = 0;
  readonly #file: Deno.FsFile;
  readonly #tableLines: readonly string[];
  #linesRead = 0;

  /** `table` is the text from which the entries were read. */
  constructor(
    readonly path: string,
    readonly entries: readonly Entry[],
    table: string,
    readonly options: RecordedOptions,
  ) {
    this.#tableLines = table.split("\n");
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
  }

  #resume(bytes: Uint8Array): void {
    const decoder = new TextDecoder();
    let start = 0;
    for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, start)) {
      this.#accept(parseRecord(decoder.decode(bytes.subarray(start, end))));
      start = end + 1;
    }
    if (start === bytes.length) return;
    const rest = bytes.subarray(start);
    const whole = parseRecord(decoder.decode(rest));
    if (whole) {
      this.#accept(whole);
      this.write("");
    } else if (this.#isStartOfNext(rest)) this.#file.truncateSync(start);
    else throw this.#foreignLine();
  }

  #isStartOfNext(bytes: Uint8Array): boolean {
    if (this.done === this.entries.length) return false;
    const { input, line } = this.entries[this.done];
    const expected = new TextEncoder().encode(JSON.stringify({ input, line }).slice(0, -1));
    return expected.every((byte, i) => i >= bytes.length || bytes[i] === byte);
  }

  #foreignLine(): InputError {
    return new InputError(
      `line ${this.#linesRead + 1} of ${this.path} is not a result for this table and shard, so the file is left as ` +
        "it is: choose another --out",
    );
  }

  /**
   * Whether a record of format 1 belongs to a line of the table, no later than the next entry, that is now read in
   * another way. That release made a record of every line that it could not read, and of a row of totals.
   */
  #isEarlierReading({ input, line, options }: StoredRecord): boolean {
    const words = (text: string): string[] => text.match(/\w+/g) ?? [];
    const onLine = words(this.#tableLines[line - 1] ?? "");
    const isInTurn = line <= (this.entries[this.done]?.line ?? this.#tableLines.length);
    const isNew = line > (this.entries[this.done - 1]?.line ?? 0);
    return options === undefined && isInTurn && isNew && words(input).every((word) => onLine.includes(word));
  }

  #accept(record: StoredRecord | undefined): void {
    const next = this.entries[this.done];
    const isNext = next !== undefined && record?.line === next.line;
    if (!record || !(isNext && record.input === next.input || this.#isEarlierReading(record))) {
      throw this.#foreignLine();
    }
    const stored: Record<string, unknown> = { task: "pairing", prime: 3, analytic: false, ...record.options };
    for (const [name, value] of Object.entries(this.options)) {
      if (stored[name] === undefined || stored[name] === value) continue;
      throw new InputError(
        `${this.path} was made ${flagText(name, stored[name])}, but this run is ${
          flagText(name, value)
        }, so the file ` +
          "is left as it is: use the same options, or choose another --out",
      );
    }
    this.#linesRead++;
    if (isNext) this.done++;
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
