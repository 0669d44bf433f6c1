// A line of a table without a header. Its cells are told apart by what they hold, and are never joined into one curve.

import { isCode } from "../../dsl/paste/read.ts";
import { looksLikeLabel } from "../../dsl/syntax.ts";
import { attempt, cellsOf } from "./cells.ts";
import type { Entry } from "./entry.ts";
import { readsAsField } from "./field_column.ts";

/** A line of mwrank's input: five coefficients, and perhaps a known rank. */
const MWRANK_LINE = /^((?:[-+]?\d+\s+){4}[-+]?\d+)(?:\s+\d+)?$/;

/** A label and a list of coefficients, as in Cremona's allcurves files, and the rest of the line. */
const LABELLED = /^"?(\d+\s+[a-z]+\s+\d+|\d+\.?[a-z]+\d+)"?[\s,;:]+"?(\[[^\]]*\])"?(.*)$/is;

/** A list or a label with nothing but spaces before what follows it, unless that is its field. */
const BEFORE_SPACE = /^(\[[^[\]]*\]|\d+[a-z]+\d+) +(?!\s|over\b|[-+*/=])(.*)$/is;

/** An equation that ends in a signed number after a wide gap. The number may be a term, or a column of its own. */
const UNCLEAR_GAP = /=.*\S {2,}[-+\u2212]\d+$/;

/** Whether a cell is a list of coefficients, an equation or code. */
function isModel(cell: string): boolean {
  const letters = new Set(cell.match(/\p{L}/gu));
  return /^[[{].*,|=/.test(cell) || isCode(cell) || (cell.includes("^") && letters.size > 1);
}

/** The cells after a curve. A number with a space after it is a cell, and no factor of a polynomial. */
function trailingCells(text: string): string[] {
  return text.includes("\t") ? text.split("\t") : text.trim().split(/(?<=^(?:\d+ +)*\d+) +/);
}

/** The cells of a line. Only a tab parts code, and another sign only if a whole curve comes before it. */
function plainCells(text: string): string[] | undefined {
  if (text.includes("\t")) return attempt(() => cellsOf(text, "\t"));
  if (isCode(text)) return [text];
  const [, beforeSpace, rest] = text.match(BEFORE_SPACE) ?? [];
  for (const delimiter of [";", "|", ","]) {
    const cells = attempt(() => cellsOf(text, delimiter)) ?? [];
    if (cells.length > 1 && (/^\[.*\]$|=/.test(cells[0]) || /^\d+[a-z]+\d+$/i.test(cells[0]))) return cells;
  }
  return beforeSpace ? [beforeSpace, ...trailingCells(rest)] : [text];
}

/** The fields among some cells. A cell that is no field as a whole may hold one among its words. */
function fieldsAmong(cells: readonly string[]): string[] {
  const parts = cells.map((cell) => cell.replace(/^[\s,;|"]*(over\s)?|[\s,;|"]*$/g, ""));
  const inWords = (cell: string): string[] => {
    const words = cell.split(/\s*[\t;|,]\s*|(?<![-+*/^\s])\s+(?![-+*/^\s])/);
    return words.length > 1 ? words.filter(readsAsField) : [];
  };
  return [...new Set(parts.flatMap((cell) => readsAsField(cell) ? [cell] : inWords(cell)))];
}

/** The curve among some cells, with its label, and the other cells. */
function curveAmong(
  cells: readonly string[],
): { input: string; label?: string; others: readonly string[] } | undefined {
  const rest = cells.filter((cell) => cell !== "" && !readsAsField(cell));
  const [, coefficients] = rest.join(" ").match(MWRANK_LINE) ?? [];
  if (coefficients) return { input: `[${coefficients.split(/\s+/)}]`, others: cells };
  const at = rest.findIndex((cell) => isModel(cell) || looksLikeLabel(cell));
  if (at < 0) return undefined;
  const isLabelled = looksLikeLabel(rest[at]) && isModel(rest[at + 1] ?? "");
  const input = rest[isLabelled ? at + 1 : at];
  return { input, ...isLabelled && { label: rest[at] }, others: cells.filter((cell) => cell !== input) };
}

/** The entry of a line: its curve, with any label before it, and its field if another cell reads as one. */
export function plainEntry(whole: string, line: number): Entry {
  const text = whole.replace(/\s+#.*/, "").trim();
  const refuse = (error: string): Entry => ({ line, input: text, error });
  const [, label, list, tail] = text.match(LABELLED) ?? [];
  const cells = list ? [label.replace(/\s/g, ""), list, ...trailingCells(tail)] : plainCells(text);
  if (!cells) return refuse("a quotation mark on this line is not closed");
  if (cells.length === 1 && !MWRANK_LINE.test(text)) {
    if (!UNCLEAR_GAP.test(text)) return { line, input: text };
    return refuse("the last number may be a term or a column: part columns with a tab, and terms with one space");
  }
  const found = curveAmong(cells);
  if (!found) return refuse("no cell of this line is a whole curve: give the table a header, such as a4 and a6");
  const { others, ...curve } = found;
  const [field, second] = fieldsAmong(others);
  if (second !== undefined) return refuse(`both ${field} and ${second} read as a field: give the table a header`);
  return { line, ...curve, ...field !== undefined && { field } };
}
