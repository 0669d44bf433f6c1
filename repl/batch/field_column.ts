// The number field of a row. A cell that reads as a field is used or refused, and never passed over.

import { abbreviate } from "../../dsl/errors.ts";
import { namesRationals } from "../../dsl/input/base_ring.ts";
import { readField } from "../../dsl/input/read_field.ts";
import { Context } from "../../lib/context.ts";
import { LimitError } from "../../lib/errors.ts";
import { type Entry, MISSING } from "./entry.ts";

/** Names of a column of number fields, from the most wanted to the least. */
const FIELD_COLUMNS = [
  "field",
  "fieldpolynomial",
  "basefield",
  "fieldlabel",
  "numberfield",
  "fieldpoly",
  "groundfield",
  "basering",
  "fieldofdefinition",
];

/** Names that may also head numbers, such as the k of y^2 = x^3 + k. Any other cell under them is a field. */
const LIKELY_COLUMNS = ["k", "nf", "over", "base", "definingpolynomial"];

/** The time, in seconds, for telling whether a cell is a field. One that takes longer is. */
const READING_TIME = 1;

/** The label of a field in the LMFDB, and the start of a call that makes a finite field. */
const SURE_FIELD = /^\d+(\.\d+){3}$|^(GF|FiniteField)\s*\(/;

/** A cell without a power, a product or a bracket after a name is no field. */
const POSSIBLE_FIELD = /\p{L}[\p{L}\d_]*\s*[\^*([\u00b2\u00b3\u2074-\u2076]|^Cyclotomic Field/u;

/** Whether a cell names a field other than Q. */
export function readsAsField(cell: string): boolean {
  if (SURE_FIELD.test(cell)) return !namesRationals(cell);
  if (!POSSIBLE_FIELD.test(cell)) return false;
  try {
    return readField(cell, new Context({ timeout: READING_TIME })).field.degree > 1;
  } catch (error) {
    return error instanceof LimitError;
  }
}

/** The field of a row under a header, or the reason to refuse the row. The columns `curve` hold its curve. */
export function fieldAmong(
  names: readonly string[],
  cells: readonly string[],
  curve: readonly number[],
): Pick<Entry, "field" | "error"> {
  const cellUnder = (name: string): string => cells[names.indexOf(name)] ?? "";
  const likely = LIKELY_COLUMNS.map(cellUnder).filter((cell) => /^\[|\p{L}/u.test(cell) || readsAsField(cell));
  const field = [...FIELD_COLUMNS.map(cellUnder), ...likely].find((cell) => !MISSING.test(cell));
  if (field !== undefined) return { field };
  const stray = cells.findIndex((cell, i) => !curve.includes(i) && readsAsField(cell));
  if (stray < 0) return {};
  return {
    error:
      `${abbreviate(cells[stray])} in column ${stray + 1} reads as a number field: if the curve is over it, head ` +
      'that column "field", and otherwise add a column "field" that says Q',
  };
}
