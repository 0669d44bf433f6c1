// Results as CSV: the table's own columns, and then ours.
import { csvLine } from "../../dsl/csv.ts";
import { isFinished } from "../../lib/format/results.ts";
import type { Entry } from "./entry.ts";
import { optionsText, type RecordedOptions } from "./options.ts";
import type { Fit, ResultFormat } from "./results.ts";

/** Our columns have this before their names, so that they differ from the user's. */
const PREFIX = "ctp_";

const OF_DESCENT = ["ainvs", "conductor", "image", "torsion_dim", "selmer_dim"];
const OF_RANK = ["given_ainvs", "rank", "rank_lower_bound", "rank_bound", "torsion", "generators", "regulator"];

/** The keys of a report that get a column. */
const KEYS: Readonly<Record<string, readonly string[]>> = {
  selmer: [...OF_DESCENT, "rank_bound"],
  pairing: [...OF_DESCENT, "pairing_rank", "rank_bound"],
  rank: [...OF_RANK, "saturated", "solutions"],
  integral: [...OF_RANK, "integral_points", "complete"],
};

function cellText(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(cellText).join(", ")}]` : `${value ?? ""}`;
}

/** Cells on one line, as resuming needs them. */
function oneLine(cells: readonly unknown[]): string {
  return csvLine(cells.map((cell) => cellText(cell).replace(/[\r\n]+/g, " ")));
}

/** The cells that an earlier run put after the user's own in a row, by their keys; undefined if there are none. */
export function storedCells(headings: readonly string[], cells: readonly string[]): Record<string, string> | undefined {
  const first = ownColumnCount(headings);
  if (first === headings.length) return undefined;
  return Object.fromEntries(
    headings.slice(first).map((name, i) => [name.slice(PREFIX.length), cells[first + i] ?? ""]),
  );
}

/** The number of the columns of a table that no earlier run added. */
export function ownColumnCount(headings: readonly string[]): number {
  const first = headings.lastIndexOf(`${PREFIX}over`);
  return first >= 0 && headings.includes(`${PREFIX}options`, first) ? first : headings.length;
}

/** One row for each entry. */
export class CsvRows implements ResultFormat {
  readonly heading: string;
  readonly #keys: readonly string[];
  /** The last cell of every row. */
  readonly #options: string;

  /** `headings` are those of the entries' cells, if they have any. */
  constructor(headings: readonly string[] = ["label", "input"], options: RecordedOptions) {
    this.#keys = [...KEYS[options.task], "assumes", "finished", "seconds", "error"];
    this.#options = optionsText(options);
    this.heading = oneLine([...headings, ...["over", ...this.#keys, "options"].map((key) => PREFIX + key)]);
  }

  text(entry: Entry, outcome: object): string {
    const values: Record<string, unknown> = { finished: isFinished(outcome), ...outcome };
    return this.startOf(entry) + oneLine([...this.#keys.map((key) => values[key]), this.#options]);
  }

  startOf({ label = "", input, cells = [label, input], field }: Entry): string {
    return `${oneLine([...cells, field])},`;
  }

  isWhole(text: string): boolean {
    return text.endsWith(`,${this.#options}`);
  }

  fit(text: string, _previous: Entry | undefined, next: Entry | undefined): Fit {
    return next && text.startsWith(this.startOf(next)) && this.isWhole(text) ? "next" : "foreign";
  }
}
