// The curves of a table: one a line, Cremona's allcurves files, mwrank's input, CSV and TSV, JSON, or a listing in code.
import { parse } from "csv-parse/sync";
import { tabulate } from "../../lib/arith/list.ts";
import { InputError } from "../../lib/errors.ts";
import { attempt, cellsOf } from "./cells.ts";
import { ownColumnCount, storedCells } from "./csv_rows.ts";
import { COEFFICIENT_COLUMNS, columnName, curveColumns, type Entry, type Table } from "./entry.ts";
import { readJsonTable } from "./json_table.ts";
import { readListing } from "./listing.ts";
import { plainEntry } from "./plain_line.ts";
import { entryOfCells } from "./row.ts";

const DELIMITERS = ["\t", ",", ";", "|", " "];

/** The first cell of a row that sums up the others. */
const SUMMARY = /^(grand |sub-?)?(totals?|sum|mean|average|median|count|min|max)\b/i;

/** Five zeros end mwrank's input. */
const MWRANK_END = /^\s*0(\s+0){4}\s*$/;

/** How the lines under a header are read. */
interface Layout {
  readonly delimiter: string;
  readonly headings: readonly string[];
  /** The headings without case, spaces or punctuation. */
  readonly names: readonly string[];
  /** The column of the curve, or those of its coefficients. */
  readonly curve: readonly number[];
  /** The field of the rows that name none. */
  readonly field?: string;
}

/** The layout that a line announces, if it is a header. */
function layoutOf(line: string): Layout | undefined {
  // The LMFDB's text downloads name their columns in a comment, as a list.
  const text = line.replace(/^\s*#\s*\[(.*)\]\s*$/, (_, list) => list.replace(/,\s*/g, "\t")).replace(
    /^\s*#\s*(?=\S+[\t,;])/,
    "",
  );
  if (/^\s*#/.test(text)) return undefined;
  for (
    const delimiter of DELIMITERS.filter((d) => d === "\t" ? !/[,;|]/.test(text) || text.includes(d) : text.includes(d))
  ) {
    const headings = attempt(() => cellsOf(text, delimiter)) ?? [];
    const names = headings.map(columnName);
    // Only the unmistakable names make a header of words with spaces between them; a title may mention a curve.
    if (delimiter === " " && !names.includes("ainvs") && !COEFFICIENT_COLUMNS.every((name) => names.includes(name))) {
      continue;
    }
    const curve = curveColumns(names);
    if (curve[0] >= 0 && !/\[\s*-?\d/.test(text)) return { delimiter, headings, names, curve };
  }
  return undefined;
}

/** Whether a row holds totals. It starts with such a word, and has no whole curve in a cell. */
function isSummary(text: string, { delimiter, curve }: Layout): boolean {
  const cells = attempt(() => cellsOf(text, delimiter)) ?? [];
  return SUMMARY.test(cells.find((cell) => cell !== "") ?? "") && !/[[{=^]/.test(cells[curve[0]] ?? "");
}

function rowEntry(text: string, line: number, { delimiter, headings, names, curve, field }: Layout): Entry {
  const whole = { line, input: text.trim() };
  const count = ownColumnCount(headings);
  // A row that does not fit its header is kept whole, in its first cell.
  const unparted = tabulate(count, (i) => i === 0 ? whole.input : "");
  const all = attempt(() => cellsOf(text, delimiter));
  if (!all) return { ...whole, cells: unparted, error: "a quotation mark on this line is not closed" };
  const cells = tabulate(count, (i) => all[i] ?? "");
  const stored = storedCells(headings, all);
  if (!stored) {
    const fits = all.slice(count).every((cell) => cell === "");
    return { ...entryOfCells(all, names, curve, { ...whole, field }), cells: fits ? cells : unparted };
  }
  const earlier = {
    options: stored.options,
    outcome: stored,
    isFinished: /^true$/i.test(stored.finished),
    isWhole: false,
  };
  const over = stored.over || undefined;
  const entry = entryOfCells(cells, names.slice(0, count), curve, { ...whole, field: over ?? field });
  return { field: over, ...entry, cells, earlier };
}

/** A line of the file, with its number. */
interface Line {
  readonly content: string;
  readonly line: number;
}

/** Whether a line is words, which no curve could be. */
function isTitle(content: string): boolean {
  return /\p{L}{3}.*\s|\s.*\p{L}{3}/u.test(content.trim()) && !/[[=^]/.test(content);
}

/** Whether a line is a comment. A spreadsheet's error value in the first cell is not one. */
function isComment(content: string): boolean {
  return /^\s*#(?![A-Z/0]+[!?]|N\/A)/.test(content);
}

/**
 * Joins the lines of each row in which a quoted cell holds line breaks. A quotation mark that is never closed costs one
 * line.
 */
function joinQuoted(lines: readonly Line[], delimiter: string): Line[] {
  const rows: Line[] = [];
  const isOpen = (text: string): boolean => text.split('"').length % 2 === 0;
  for (let i = 0; i < lines.length; i++) {
    const more = isOpen(lines[i].content)
      ? lines.slice(i + 1, i + 100).findIndex(({ content }) => isOpen(content)) + 1
      : 0;
    const content = lines.slice(i, i + more + 1).map((part) => part.content).join(" ");
    const whole = more > 0 && attempt(() => parse(content, { delimiter })) !== undefined;
    rows.push(whole ? { content, line: lines[i].line } : lines[i]);
    if (whole) i += more;
  }
  return rows;
}

/** The entries of the rows under a header. Repeated headers and rows of totals are passed over. */
function headedEntries(rows: readonly Line[], layout: Layout): Entry[] {
  const isData = ({ content }: Line): boolean =>
    /[^\s,;|"]/.test(content) && layoutOf(content)?.names.join() !== layout.names.join() && !isSummary(content, layout);
  return joinQuoted(rows, layout.delimiter).filter(isData).map(({ content, line }) => rowEntry(content, line, layout));
}

/** The entries of a table without a header, after any title. */
function plainEntries(rows: readonly Line[]): Entry[] {
  const start = Math.max(0, rows.findIndex(({ content }) => !isTitle(content)));
  const end = rows.findIndex(({ content }) => MWRANK_END.test(content));
  return rows.slice(start, end < 0 ? undefined : end).map(({ content, line }) => plainEntry(content, line));
}

/** A header is looked for in so many lines, if none looks like data. */
const HEADER_LINES = 50;

function delimitedTable(text: string, name: string, field?: string): Table {
  const isFiller = (content: string): boolean => /^[\s,;|]*$|^sep=.$|^```/.test(content);
  const looksLikeData = (content: string): boolean =>
    /^\s*"?(\[|\d+\.?[a-z]+\d+\b)|^[^#]*\[\s*-?\d+\s*,/i.test(content);
  const lines = text.split("\n").map((content, i) => ({ content, line: i + 1 })).filter(({ content }) =>
    !isFiller(content)
  );
  // A header comes before the first line that looks like data.
  const firstData = lines.findIndex(({ content }) => looksLikeData(content));
  const layouts = lines.slice(0, firstData < 0 ? HEADER_LINES : firstData).map(({ content }) => layoutOf(content));
  const at = layouts.findIndex((layout) => layout !== undefined);
  const rows = lines.slice(at + 1).filter(({ content }) => !isComment(content));
  const layout = layouts[at];
  if (layout) {
    return {
      headings: layout.headings.slice(0, ownColumnCount(layout.headings)),
      entries: headedEntries(rows, { ...layout, field }),
    };
  }
  if (firstData < 0 && rows.length > 1 && /^\s*"?\p{L}[^=[(]*[\t,;][^=[(]*$/u.test(rows[0].content)) {
    throw new InputError(
      `the header of ${name} has no column of curves: name one ainvs or label, or five of them a1, a2, a3, a4, a6`,
    );
  }
  return { entries: plainEntries(rows) };
}

/**
 * The curves of a table, in order. Blank lines, comments and any title above the header are passed over. With a `field`,
 * the columns of coefficients may hold its elements.
 */
export function readTable(text: string, name: string, field?: string): Table {
  const listed = readListing(text, name);
  const table = listed ? { entries: listed } : readJsonTable(text, field) ?? delimitedTable(text, name, field);
  if (table.entries.length === 0) throw new InputError(`${name} holds no curves`);
  return table;
}
