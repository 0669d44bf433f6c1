// One curve of a table, and the names by which tables announce their curves and labels.

/** One curve of a table. */
export interface Entry {
  /** The number of its line in the file. */
  readonly line: number;
  /** The curve as it is given there. */
  readonly input: string;
  /** The text of its number field, if the table has a column for that. */
  readonly field?: string;
  /** Its label, if the table gives one beside the coefficients. */
  readonly label?: string;
  /** Why the line cannot be read, if it cannot. */
  readonly error?: string;
  /** Its cells under the headings of the table. */
  readonly cells?: readonly string[];
  /** What an earlier run made of it, if the table is the output of that run. */
  readonly earlier?: EarlierResult;
}

/** A stored result. */
export interface EarlierResult {
  /** The task and the options, as words. */
  readonly options: string;
  readonly outcome: object;
  /** Whether more time could add nothing to it. */
  readonly isFinished: boolean;
  /** Whether it has every key of its report, as a row of CSV does not. */
  readonly isWhole: boolean;
}

/** The curves of a table, and its headings if it has any. */
export interface Table {
  readonly headings?: readonly string[];
  readonly entries: readonly Entry[];
}

/** Names of a column of coefficients, from the most wanted to the least. */
export const AINVS_COLUMNS = [
  "ainvs",
  "ainvariants",
  "weierstrasscoefficients",
  "weierstrasscoeffs",
  "coefficients",
  "coeffs",
];

/** Names of a column of curves in any other form. */
const EQUATION_COLUMNS = ["equation", "weierstrassequation", "curve", "cubic", "input"];

/** Names of the columns of single coefficients. */
export const COEFFICIENT_COLUMNS = ["a1", "a2", "a3", "a4", "a6"];

/** Names of a column of labels. */
const LABEL_COLUMNS = ["cremonalabel", "clabel", "label", "curvelabel", "lmfdblabel", "lmfdbcurvelabel"];

/** What databases, spreadsheets and programs write for a missing value. */
export const MISSING = /^(|-+|null|none|nil|nan|n\/?a|#n\/a|<na>|\\n|\?)$/i;

/** The name of a column without case, spaces or punctuation. */
export function columnName(heading: string): string {
  return heading.toLowerCase().replace(/[^a-z\d]/g, "");
}

/** The position among some names of the most wanted one, or -1. */
export function findColumn(names: readonly string[], wanted: readonly string[]): number {
  return wanted.map((name) => names.indexOf(name)).find((i) => i >= 0) ?? -1;
}

/** The most wanted label that a row has, as the key of an entry. The column `except` holds the curve itself. */
export function labelAmong(names: readonly string[], cells: readonly unknown[], except = -1): { label?: string } {
  const columns = LABEL_COLUMNS.map((name) => names.indexOf(name));
  if (columns.find((i) => i >= 0) === except) return {};
  const label = columns.map((i) => cells[i]).find((cell) => typeof cell === "string" && !MISSING.test(cell));
  return typeof label === "string" ? { label } : {};
}

/** The column of the curve, or those of its coefficients; [-1] if there is none. */
export function curveColumns(names: readonly string[]): number[] {
  const whole = findColumn(names, AINVS_COLUMNS);
  if (whole >= 0) return [whole];
  const coefficients = COEFFICIENT_COLUMNS.map((name) => names.indexOf(name));
  const isShort = coefficients.slice(0, 3).every((i) => i < 0);
  const given = isShort ? coefficients.slice(3) : coefficients;
  return given.includes(-1) ? [findColumn(names, [...EQUATION_COLUMNS, ...LABEL_COLUMNS])] : given;
}
