// Results as JSON lines. Records of format 2 carry `options`, and those of format 1 do not.
import { InputError } from "../../lib/errors.ts";
import type { Entry } from "./entry.ts";
import type { RecordedOptions } from "./options.ts";
import type { Fit, ResultFormat } from "./results.ts";

/** What resuming reads of a record. */
export interface StoredRecord {
  readonly input: string;
  readonly line: number;
  readonly options?: Partial<RecordedOptions>;
}

/** The record that a line holds, if it holds one. */
export function parseRecord(text: string): StoredRecord | undefined {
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

/** One JSON object for each entry. */
export class JsonLines implements ResultFormat {
  readonly #tableLines: readonly string[];

  /** `table` is the text from which the entries were read. */
  constructor(table: string, readonly options: RecordedOptions) {
    this.#tableLines = table.split("\n");
  }

  text({ input, line, label, field }: Entry, outcome: object): string {
    return JSON.stringify({ input, line, label, over: field, ...outcome, options: this.options });
  }

  startOf({ input, line }: Entry): string {
    return JSON.stringify({ input, line }).slice(0, -1);
  }

  isWhole(text: string): boolean {
    return parseRecord(text) !== undefined;
  }

  fit(text: string, previous: Entry | undefined, next: Entry | undefined, path: string): Fit {
    const record = parseRecord(text);
    if (!record) return "foreign";
    const isNext = record.line === next?.line;
    if (!(isNext && record.input === next.input) && !this.#isEarlierReading(record, previous, next)) return "foreign";
    this.#requireSameOptions(record, path);
    return isNext ? "next" : "spare";
  }

  /**
   * Whether a record of format 1 belongs to a line of the table, no later than the next entry, that is now read in
   * another way. That release made a record of every line that it could not read, and of a row of totals.
   */
  #isEarlierReading({ input, line, options }: StoredRecord, previous?: Entry, next?: Entry): boolean {
    const words = (text: string): string[] => text.match(/\w+/g) ?? [];
    const onLine = words(this.#tableLines[line - 1] ?? "");
    const isInTurn = line <= (next?.line ?? this.#tableLines.length);
    const isNew = line > (previous?.line ?? 0);
    return options === undefined && isInTurn && isNew && words(input).every((word) => onLine.includes(word));
  }

  #requireSameOptions(record: StoredRecord, path: string): void {
    const unsaid = { task: "pairing", prime: 3, analytic: false, field: "Q" };
    const stored: Record<string, unknown> = { ...unsaid, ...record.options };
    for (const [name, value] of Object.entries({ field: unsaid.field, ...this.options })) {
      if (stored[name] === undefined || stored[name] === value) continue;
      const [then, now] = [stored[name], value].map((setting) => flagText(name, setting));
      throw new InputError(
        `${path} was made ${then}, but this run is ${now}, so the file is left as it is: use the same options, or ` +
          "choose another --out",
      );
    }
  }
}
