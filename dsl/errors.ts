import { CertificateRefused, CheckError, InputError, Interrupted, LimitError, Stopped } from "../lib/errors.ts";
import type { Source, Span } from "./syntax.ts";

/** An `assert` was false. */
export class AssertionFailed extends Error {}

/** A name has no value. */
export class UndefinedName extends InputError {}

/** The text ended in the middle of a statement. */
export class Incomplete extends InputError {}

/** An error, with the place in a script where it arose. */
export class Located extends Error {
  constructor(readonly error: Error, readonly source: Source, readonly span: Span) {
    super(error.message);
  }
}

/** Whatever was thrown, as one of the errors that users are shown. */
export function classify(thrown: unknown): Error {
  const known = [Located, AssertionFailed, CertificateRefused, InputError, LimitError, CheckError, Interrupted];
  if (known.some((kind) => thrown instanceof kind)) return thrown as Error;
  // No regular expression here: compiling one needs stack, which may just have run out.
  if (thrown instanceof RangeError || thrown instanceof SyntaxError) {
    const says = (word: string): boolean => thrown.message.includes(word);
    if (says("call stack") || says("Stack overflow")) return new LimitError("the input is nested too deeply");
    if (says("too big") || says("length") || says("size")) return new LimitError("a value is too large");
  }
  return new CheckError(`internal error: ${thrown instanceof Error ? thrown.message : thrown}`);
}

/** Gives an error a place, unless it has one. */
export function locate(thrown: unknown, source: Source, span: Span): Located {
  return thrown instanceof Located ? thrown : new Located(classify(thrown), source, span);
}

/**
 * 1 an assert or a certificate failed, 2 bad input, 3 a limit was reached, 4 an internal check failed, 130 interrupted.
 */
export function exitCode(thrown: unknown): number {
  const error = thrown instanceof Located ? thrown.error : classify(thrown);
  if (error instanceof AssertionFailed || error instanceof CertificateRefused) return 1;
  if (error instanceof InputError) return 2;
  if (error instanceof LimitError) return error instanceof Stopped ? 130 : 3;
  return error instanceof Interrupted ? 130 : 4;
}

/** Users' text with its control characters made visible, so that it cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\n\t -~\xa0-\uffff]/g, "\ufffd");
}

/** The first characters of a long text. */
export function abbreviate(text: string, length = 60): string {
  const line = text.replace(/\s+/g, " ");
  return line.length > length ? `${line.slice(0, length - 3)}...` : line;
}

/** The message for an error: with a place, it has the file, line and column, and the source line with a marker. */
export function describeError(thrown: unknown): string {
  if (!(thrown instanceof Located)) return printable(`ctp: ${classify(thrown).message}`);
  const { source: { name, text }, span } = thrown;
  const lineStart = text.slice(0, span.start).lastIndexOf("\n") + 1;
  const lineEnd = (text + "\n").indexOf("\n", span.start);
  const line = text.slice(0, lineStart).split("\n").length;
  const from = Math.max(lineStart, span.start - 100);
  const to = Math.min(lineEnd, span.start + 120);
  const lead = from > lineStart ? "..." : "";
  const width = (a: number, b: number): number => [...text.slice(a, b)].length;
  const shown = lead + text.slice(from, to).replaceAll("\t", " ") + (to < lineEnd ? "..." : "");
  const marker = " ".repeat(lead.length + width(from, span.start)) +
    "^".repeat(Math.max(1, width(span.start, Math.min(span.end, to))));
  return printable(`${name}:${line}:${width(lineStart, span.start) + 1}: ${thrown.message}\n  ${shown}\n  ${marker}`);
}

/** The number of insertions, deletions, changes and swaps that turn one word into another. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]), swap);
    }
  }
  return rows[a.length][b.length];
}

/** "; did you mean ...?", if one of the names is close to the given one. */
export function suggestion(name: string, names: Iterable<string>): string {
  let best: string | undefined;
  let distance = name.length > 60 ? 0 : Math.min(3, 1 + Math.floor(name.length / 3));
  for (const other of names) {
    const d = editDistance(name.slice(0, 60).toLowerCase(), other.slice(0, 60).toLowerCase());
    if (d < distance) [best, distance] = [other, d];
  }
  return best === undefined ? "" : `; did you mean ${best}?`;
}
