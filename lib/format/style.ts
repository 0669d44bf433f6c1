// The two styles in which claims are written: plain text and LaTeX.
import { CTP, LATEX, type Notation, tableLines } from "./notation.ts";
import type { Claim } from "./results.ts";

/** A sentence of a report. */
export interface Sentence {
  /** Its words, without a full stop. */
  readonly words: string;
  /** Formulas that are set off below it. */
  readonly displayed?: readonly string[];
  /** What its proof rests on. A sentence without this claims nothing: it only guides the reader. */
  readonly assumes?: readonly string[];
}

/** Sentences that belong together. */
export type Paragraph = readonly Sentence[];

/** How mathematics is written. */
export interface Style {
  readonly notation: Notation;
  /** A formula within a sentence. */
  inline(formula: string): string;
  /** A formula in plain text that may have the names Q, Z, Sha, rank, inf, Q_p, <= and >=, in this style. */
  symbols(formula: string): string;
  /** Plain text within a sentence. */
  sentence(text: string): string;
  /** Plain text within a displayed formula. */
  words(text: string): string;
  matrix(rows: readonly (readonly number[])[]): string[];
}

/** For a terminal. */
export const PLAIN: Style = {
  notation: CTP,
  inline: (formula) => formula,
  symbols: (formula) => formula,
  sentence: (text) => text,
  words: (text) => text,
  matrix: (rows) => tableLines(rows, ""),
};

const LATEX_SYMBOLS: readonly [RegExp, string][] = [
  [/\b([QRZ])(?![a-z])/g, "\\mathbb{$1}"],
  [/\bSha\b/g, "\\text{Sha}"],
  [/\brank\b/g, "\\operatorname{rank}"],
  [/\binf\b/g, "\\infty"],
  [/([_^])(\d+)/g, "$1{$2}"],
  [/\bC(\d+)/g, "C_{$1}"],
  [/ x /g, " \\times "],
  [/<=/g, "\\le"],
  [/>=/g, "\\ge"],
];

/** Words for LaTeX. They have no special characters but those of powers, names, fields and options. */
function latexWords(text: string): string {
  const formula = (_: string, prime?: string, base?: string, exponent?: string): string =>
    prime ? `$\\mathbb{Q}_{${prime}}$` : base ? `$${base}^{${exponent}}$` : "\\_";
  return text.replace(/\bQ_(\d+)|([\p{L}\d]+)\^(\d+(?:\.\d+)?)|_/gu, formula).replaceAll("--", "-{}-");
}

/** For a paper. */
export const TYPESET: Style = {
  notation: LATEX,
  inline: (formula) => `$${formula}$`,
  symbols: (formula) => LATEX_SYMBOLS.reduce((text, [pattern, symbol]) => text.replace(pattern, symbol), formula),
  sentence: latexWords,
  // Words leave the formula, so that their lines can break.
  words: (text) => `{}$${latexWords(text)}\${}`,
  matrix: (rows) => [`\\begin{pmatrix} ${rows.map((row) => row.join(" & ")).join(" \\\\ ")} \\end{pmatrix}`],
};

/** A formula of plain symbols within a sentence. */
export function math(style: Style, formula: string): string {
  return style.inline(style.symbols(formula));
}

/** The words of a sentence, with what it assumes. */
export function qualified({ words, assumes = [] }: Sentence): string {
  return assumes.length === 0 ? words : `${words} (under ${assumes.join(" and ")})`;
}

/** The claims among some paragraphs in the plain style, each on one line. */
export function plainClaims(paragraphs: readonly Paragraph[]): Claim[] {
  return paragraphs.flat().flatMap(({ words, displayed, assumes }) => {
    const statement = displayed ? `${words}: ${displayed.map((line) => line.trim()).join("; ")}` : words;
    return assumes ? [{ statement, assumes: [...assumes] }] : [];
  });
}

/** A sentence as it is printed. A bare formula gets no full stop. */
function sentenceLines(sentence: Sentence): string[] {
  if (sentence.displayed) return [`${qualified(sentence)}:`, ...sentence.displayed.map((line) => `  ${line}`)];
  const isFormula = /^(rank |Sha\[\d(\^inf)?\] =|E:)/.test(sentence.words);
  return [qualified(sentence) + (isFormula ? "" : ".")];
}

/** Paragraphs in the plain style, as text. */
export function plainReport(paragraphs: readonly Paragraph[]): string {
  const filled = paragraphs.filter((paragraph) => paragraph.length > 0);
  return filled.map((paragraph) => paragraph.flatMap(sentenceLines).join("\n")).join("\n\n");
}
