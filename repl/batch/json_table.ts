// Tables in JSON: a list of curves or of objects, one object a line, or the results of an earlier run.
import { withoutZeroFraction } from "../../dsl/csv.ts";
import { isFinished } from "../../lib/format/results.ts";
import { attempt } from "./cells.ts";
import { columnName, curveColumns, type Entry, type Table } from "./entry.ts";
import { parseRecord, type StoredRecord } from "./json_lines.ts";
import { optionsText } from "./options.ts";
import { entryOfCells } from "./row.ts";

type Fields = Readonly<Record<string, unknown>>;

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value of a text, with each number as it is written there, so that none is rounded. */
function parsed(text: string): unknown {
  const keepDigits = (_key: string, value: unknown, context?: { source: string }): unknown =>
    typeof value === "number" ? withoutZeroFraction(context!.source) : value;
  return attempt(() => JSON.parse(text, keepDigits));
}

function itemText(item: unknown): string {
  if (Array.isArray(item)) return `[${item.map(itemText)}]`;
  return isObject(item) ? JSON.stringify(item) : `${item ?? ""}`;
}

/** What is read of a record in order to try its curve again. */
interface EarlierRecord extends StoredRecord {
  readonly label?: string;
  readonly over?: string;
  readonly field?: string;
  readonly given_ainvs?: readonly string[];
}

function earlierEntry({ input, line, label, over, options, ...outcome }: EarlierRecord): Entry {
  const isDone = options !== undefined && isFinished(outcome);
  const earlier = { options: optionsText(options ?? {}), outcome, isFinished: isDone, isWhole: true };
  // Without `over`, only the report knows a field that came from a column.
  const hasLostField = over === undefined && outcome.field !== undefined && !/\sover\s/.test(input);
  if (hasLostField) return { line, label, input: itemText(outcome.given_ainvs), field: outcome.field, earlier };
  return { line, label, input, field: over, earlier };
}

/** A table of objects has a column for every key. The number of an item stands for its line. */
function objectTable(items: readonly Fields[], field?: string): Table {
  const headings = [...new Set(items.flatMap(Object.keys))];
  const names = headings.map(columnName);
  const entries = items.map((item, i): Entry => {
    const cells = headings.map((key) => itemText(Object.hasOwn(item, key) ? item[key] : ""));
    const curve = curveColumns(names.map((name, k) => cells[k] === "" ? "" : name));
    const whole = { line: i + 1, input: itemText(item) };
    if (curve[0] >= 0) return { ...entryOfCells(cells, names, curve, { ...whole, field }), cells };
    return { ...whole, cells, error: "this item has no key such as ainvs, curve or label" };
  });
  return { headings, entries };
}

/** The items of a JSON list. A list of coefficients is one curve, and no table. */
function listItems(text: string): unknown[] | undefined {
  const whole = parsed(text);
  const list = isObject(whole) ? whole.data : whole;
  const isCoefficient = (item: unknown): boolean => typeof item === "string" && /^-?[\d./]+$/.test(item);
  return Array.isArray(list) && !(list.length > 0 && list.every(isCoefficient)) ? list : undefined;
}

/** The table that a text is, if it is in JSON. */
export function readJsonTable(text: string, field?: string): Table | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  const lines = text.split("\n").map((content, i) => ({ content, line: i + 1 })).filter(({ content }) =>
    content.trim()
  );
  if (parseRecord(lines[0].content)) {
    const entries = lines.map(({ content, line }): Entry => {
      const record = parseRecord(content);
      return record ? earlierEntry(record) : { line, input: content, error: "this line is not a whole result" };
    });
    return { entries };
  }
  const objects = (): unknown[] => lines.map(({ content }) => parsed(content) ?? { damaged: content });
  const items = listItems(text) ?? (isObject(parsed(lines[0].content)) ? objects() : undefined);
  if (!items) return undefined;
  if (items.some(isObject)) return objectTable(items.map((item) => isObject(item) ? item : { curve: item }), field);
  return { entries: items.map((item, i) => ({ line: i + 1, input: itemText(item) })) };
}
