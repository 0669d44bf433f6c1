// The curve of a row under headings.
import { withoutZeroFraction } from "../../dsl/csv.ts";
import { type Entry, labelAmong } from "./entry.ts";
import { fieldAmong } from "./field_column.ts";

/**
 * The entry for some cells, of which those at `curve` hold the curve. `whole` is the row as it stands in the file, with
 * the field that it has if no cell names one.
 */
export function entryOfCells(
  cells: readonly string[],
  names: readonly string[],
  curve: readonly number[],
  whole: Pick<Entry, "line" | "input" | "field">,
): Entry {
  const { line, input } = whole;
  const refuse = (error: string): Entry => ({ line, input, error });
  const parts = curve.map((i) => withoutZeroFraction(cells[i] ?? ""));
  if (parts.includes("")) return refuse(`the column ${names[curve[parts.indexOf("")]]} is empty on this line`);
  if (cells.slice(names.length).some((cell) => cell !== "")) {
    return refuse(`this line has ${cells.length} cells, but the header has ${names.length}`);
  }
  const field = fieldAmong(names, cells, curve);
  if (field.error) return refuse(field.error);
  const odd = parts.length > 1 && (field.field ?? whole.field) === undefined
    ? parts.find((part) => !/^[-+\u2212]?\d+(\/\d+)?$/.test(part))
    : undefined;
  if (odd !== undefined) {
    return refuse(
      `the coefficient ${odd} is not a plain integer or fraction: a spreadsheet may have rounded or formatted it`,
    );
  }
  return { line, input: parts.length > 1 ? `[${parts}]` : parts[0], ...field, ...labelAmong(names, cells, curve[0]) };
}
