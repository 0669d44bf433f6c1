// Tables as text that a spreadsheet opens, and reads without running or rounding anything.
import { InputError } from "../lib/errors.ts";

/** A number that a spreadsheet keeps as it is, given that it has at most 15 digits. */
const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?(e-\d+)?$/;

/** A formula; or what would become another number, or a date: many digits, leading zeros, 11e1, 1/2. */
const MISREAD = /^'*(\s*[-+=@]|[\t\r]|\d+(e\d+|\/\d+)?$)/i;

function needsGuard(cell: string): boolean {
  return MISREAD.test(cell) && !PLAIN_NUMBER.test(cell);
}

/** One line of CSV. An apostrophe goes before each cell that a spreadsheet would run or change. */
export function csvLine(cells: readonly string[]): string {
  const guarded = cells.map((cell) => needsGuard(cell) ? `'${cell}` : cell);
  // Some spreadsheets part cells at semicolons or tabs too, and a bare bracket would join them.
  return guarded.map((cell) => /["[,;\t\n\r]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell).join(",");
}

/** A cell without such an apostrophe. Text between two apostrophes is left as it is. */
export function unguarded(cell: string): string {
  return cell.startsWith("'") && !cell.endsWith("'") && needsGuard(cell.slice(1)) ? cell.slice(1) : cell;
}

/** A whole number as pandas writes it in a column of floats. With more digits it may have been rounded. */
const WHOLE_FLOAT = /^([-+\u2212]?\d{1,15})\.00?$/;

/** A cell, with such a number written as an integer. */
export function withoutZeroFraction(cell: string): string {
  return cell.replace(WHOLE_FLOAT, "$1");
}

/** The first of these that parts the first line outside quotes and brackets parts the cells. */
const DELIMITERS = ["\t", ";", ",", "|"];

function delimiterOf(text: string): string {
  const [firstLine] = text.replace(/"[^"]*"/g, "").trimStart().split("\n", 1);
  const outside = firstLine.replace(/\[[^\]]*\]/g, "");
  return DELIMITERS.find((delimiter) => outside.includes(delimiter)) ?? ",";
}

/** The position after the bracket that closes the one at `start`; or after that one, if its line does not close it. */
function pastBrackets(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length && text[at] !== "\n"; at++) {
    depth += Number(text[at] === "[") - Number(text[at] === "]");
    if (depth === 0) return at + 1;
  }
  return start + 1;
}

/** The rows of a table, without its blank lines. A delimiter inside quotes or square brackets does not part cells. */
export function tableRows(text: string, name: string): string[][] {
  const [announcement = "", announced] = text.match(/^sep=(.)\n/) ?? [];
  const delimiter = announced ?? delimiterOf(text);
  const quoted = / *"((?:[^"]|"")*)" */y;
  const rows: string[][] = [[]];
  for (let at = announcement.length; at <= text.length; at++) {
    const isEnd = (): boolean => at >= text.length || text[at] === "\n" || text[at] === delimiter;
    const start = quoted.lastIndex = at;
    const inQuotes = quoted.exec(text)?.[1];
    if (inQuotes !== undefined) at = quoted.lastIndex;
    if (inQuotes === undefined ? text[at] === '"' : !isEnd()) {
      throw new InputError(`a quotation mark in row ${rows.length} of ${name} is not closed at the end of its cell`);
    }
    while (!isEnd()) at = text[at] === "[" ? pastBrackets(text, at) : at + 1;
    rows.at(-1)!.push(unguarded(inQuotes?.replaceAll('""', '"') ?? text.slice(start, at).trim()));
    if (text[at] === "\n") rows.push([]);
  }
  return rows.filter((row) => row.some((cell) => cell !== ""));
}
