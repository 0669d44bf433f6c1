// The curves of a table: one a line, Cremona's allcurves files, or CSV and TSV with a header.
import { parse } from "csv-parse/sync";
import { InputError } from "../../lib/errors.ts";

/** One curve of a table. */
export interface Entry {
  /** The number of its line in the file. */
  readonly line: number;
  /** The curve as it is given there. */
  readonly input: string;
  /** Its label, if the table gives one beside the coefficients. */
  readonly label?: string;
  /** Why the line cannot be read, if it cannot. */
  readonly error?: string;
}

const DELIMITERS = ["\t", ",", ";", "|", " "];

/** Names of columns, without case, spaces or punctuation, from the most wanted to the least. */
const CURVE_COLUMNS = [
  "ainvs",
  "ainvariants",
  "weierstrasscoefficients",
  "weierstrasscoeffs",
  "coefficients",
  "coeffs",
  "equation",
  "weierstrassequation",
  "curve",
  "cubic",
  "input",
];
const LABEL_COLUMNS = ["cremonalabel", "clabel", "label", "curvelabel", "lmfdblabel", "lmfdbcurvelabel"];
const COEFFICIENT_COLUMNS = ["a1", "a2", "a3", "a4", "a6"];

/** The text that a spreadsheet's link formula shows, as in the LMFDB's CSV; any other cell as it is. */
function shownText(cell: string): string {
  return cell.trim().replace(/^=HYPERLINK\(.*[,;]\s*"(.*)"\)$/is, "$1").replace(/^="(.*)"$/s, "$1");
}

/** The cells of a line. Commas inside brackets do not part cells, even without quotes. */
function cellsOf(line: string, delimiter: string): string[] {
  const plain = (): string[] => delimiter === " " ? line.trim().split(/\s+/) : line.split(delimiter);
  const parts: string[] = line.includes('"')
    ? parse(line, { delimiter, relax_quotes: true, ltrim: delimiter !== " " && delimiter !== "\t" })[0] ?? []
    : plain();
  const cells: string[] = [];
  let depth = 0;
  for (const part of parts) {
    if (depth > 0) cells[cells.length - 1] += delimiter + part;
    else cells.push(part);
    depth += part.split(/[[{]/).length - part.split(/[\]}]/).length;
  }
  return cells.map(shownText);
}

/** How the lines under a header are read. */
interface Layout {
  readonly delimiter: string;
  readonly names: readonly string[];
  /** The column of the curve, or those of its coefficients. */
  readonly curve: readonly number[];
  readonly label: number;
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
    const names = attempt(() => cellsOf(text, delimiter))?.map((cell) => cell.toLowerCase().replace(/[^a-z\d]/g, "")) ??
      [];
    const first = (wanted: readonly string[]): number =>
      wanted.map((name) => names.indexOf(name)).find((i) => i >= 0) ?? -1;
    const label = first(LABEL_COLUMNS);
    const coefficients = COEFFICIENT_COLUMNS.map((name) => names.indexOf(name));
    // Only the unmistakable name makes a header of words with spaces between them; a title may mention a curve.
    if (delimiter === " " && !names.includes("ainvs") && coefficients.includes(-1)) continue;
    const whole = first(CURVE_COLUMNS.slice(0, 6));
    const other = first(CURVE_COLUMNS);
    const short = coefficients.slice(0, 3).every((i) => i < 0);
    const given = short ? coefficients.slice(3) : coefficients;
    const curve = whole >= 0 ? [whole] : !given.includes(-1) ? given : [other >= 0 ? other : label];
    if (curve[0] >= 0 && !/\[\s*-?\d/.test(text)) {
      return { delimiter, names, curve, label: curve[0] === label ? -1 : label };
    }
  }
  return undefined;
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

function rowEntry(text: string, line: number, { delimiter, names, curve, label }: Layout): Entry {
  const cells = attempt(() => cellsOf(text, delimiter));
  const refuse = (error: string): Entry => ({ line, input: text.trim(), error });
  if (!cells) return refuse("a quotation mark on this line is not closed");
  const parts = curve.map((i) => cells[i] ?? "");
  if (parts.includes("")) return refuse(`the column ${names[curve[parts.indexOf("")]]} is empty on this line`);
  if (cells.slice(names.length).some((cell) => cell !== "")) {
    return refuse(`this line has ${cells.length} cells, but the header has ${names.length}`);
  }
  const odd = parts.length > 1 ? parts.find((part) => !/^[-+\u2212]?\d+(\/\d+)?$/.test(part)) : undefined;
  if (odd !== undefined) {
    return refuse(
      `the coefficient ${odd} is not a plain integer or fraction: a spreadsheet may have rounded or formatted it`,
    );
  }
  const name = cells[label] === "-" ? "" : cells[label];
  return { line, input: parts.length > 1 ? `[${parts}]` : parts[0], ...name && { label: name } };
}

/** A line without a header: a curve alone, or after its label as in Cremona's allcurves files. */
function plainEntry(whole: string, line: number): Entry {
  const text = whole.replace(/\s+#.*/, "").trim();
  const labelled = text.match(/^"?(\d+\s+[a-z]+\s+\d+|\d+\.?[a-z]+\d+)"?[\s,;:]+"?(\[[^\]]*\])/i);
  return labelled ? { line, input: labelled[2], label: labelled[1].replace(/\s/g, "") } : { line, input: text };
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

/** The curves of a table, in order. Blank lines, comments and any title above the header are passed over. */
export function readTable(text: string, name: string): Entry[] {
  const lines = text.split("\n").map((content, i) => ({ content, line: i + 1 })).filter(({ content }) =>
    !/^[\s,;|]*$|^sep=.$|^```/.test(content)
  );
  // A header comes before the first line that looks like data.
  const firstData = lines.findIndex(({ content }) =>
    /^\s*"?(\[|\d+\.?[a-z]+\d+\b)|^[^#]*\[\s*-?\d+\s*,/i.test(content)
  );
  const candidates = lines.slice(0, firstData < 0 ? 50 : firstData).map(({ content }) => layoutOf(content));
  const at = candidates.findIndex((layout) => layout !== undefined);
  const layout = candidates[at];
  const rows = lines.slice(at + 1).filter(({ content }) => !isComment(content));
  if (!layout && firstData < 0 && rows.length > 1 && /^\s*"?\p{L}[^=[(]*[\t,;][^=[(]*$/u.test(rows[0].content)) {
    throw new InputError(
      `the header of ${name} has no column of curves: name one ainvs or label, or five of them a1, a2, a3, a4, a6`,
    );
  }
  const entries = layout
    ? joinQuoted(rows, layout.delimiter)
      .filter(({ content }) => /[^\s,;|"]/.test(content) && layoutOf(content)?.names.join() !== layout.names.join())
      .map(({ content, line }) => rowEntry(content, line, layout))
    : rows.slice(Math.max(0, rows.findIndex(({ content }) => !isTitle(content)))).map(({ content, line }) =>
      plainEntry(content, line)
    );
  if (entries.length === 0) throw new InputError(`${name} holds no curves`);
  return entries;
}
