// A report as LaTeX that pdflatex sets within the margins, whatever the size of its numbers and the letters of its
// input.

import { type Paragraph, qualified, type Sentence } from "./style.ts";

/**
 * The commands for the Greek letters from alpha to omega. A capital that LaTeX lacks looks like the Latin one given.
 */
const GREEK = ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau " +
  "upsilon phi chi psi omega").split(" ");
const CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega".split(
  " ",
);
const ALPHA = 0x3b1;
const CAPITAL_ALPHA = 0x391;

/** A number with at least this many digits may be broken, between groups of the second length. */
const LONG_NUMBER = 30;
const DIGIT_GROUP = 5;

/** amsmath sets no wider matrix unless it is told to. */
const MOST_COLUMNS = 10;

/** A character outside ASCII, in text or in a formula. One without a command is named by its code. */
function latexCharacter(character: string): string {
  const plain = character.normalize("NFKC").replace(/[\u2010-\u2015\u2212]/, "-");
  if (/^[a-z-]$/i.test(plain)) return plain;
  if (/^[\u00b2\u00b3\u00b9\u2070-\u2079]$/.test(character)) return `\\ensuremath{{}^{${plain}}}`;
  const code = plain.codePointAt(0)!;
  const name = GREEK[code - ALPHA] ?? CAPITALS[code - CAPITAL_ALPHA];
  if (name) return `\\ensuremath{${name.length > 1 ? "\\" : ""}${name}}`;
  return `\\text{[U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]}`;
}

/** Users' text, in which every special character is named by its code. A line may break anywhere in it. */
function latexText(text: string): string {
  const escaped = [...text.replace(/\s+/g, " ")].map((c) => {
    if (c < " " || c > "~") return latexCharacter(c);
    return /[a-z\d ,.+=*/()[\]?-]/i.test(c) ? c : `\\symbol{${c.charCodeAt(0)}}`;
  });
  const isBreakable = (i: number): boolean => escaped.length >= LONG_NUMBER && i % DIGIT_GROUP === DIGIT_GROUP - 1;
  return `\\texttt{${escaped.map((c, i) => isBreakable(i) ? `${c}\\allowbreak{}` : c).join("")}}`;
}

/** A line in which TeX may break long numbers, and lists after their commas. */
function breakable(line: string): string {
  const inGroups = (digits: string): string =>
    digits.match(new RegExp(`\\d{1,${DIGIT_GROUP}}`, "g"))!.join("\\allowbreak ");
  const withLists = line.length < 2 * LONG_NUMBER ? line : line.replace(/\d(?:[,/]| :) ?/g, "$&\\allowbreak ");
  return withLists.replace(new RegExp(`\\d{${LONG_NUMBER},}`, "g"), inGroups).replace(/[^ -~]/gu, latexCharacter);
}

/** Formulas that are set off. They are set inline, because a display cannot break. */
function displayedLines(formulas: readonly string[]): string[] {
  const columns = formulas[0].match(/^\\begin\{pmatrix\}(.*?)\\/)?.[1].split("&").length;
  if (columns) {
    return [...columns > MOST_COLUMNS ? [`\\setcounter{MaxMatrixCols}{${columns}}`] : [], `\\[ ${formulas[0]} \\]`];
  }
  const lines = formulas.map((formula) => `${breakable(`$${formula}$`.replaceAll("${}$", ""))}\\par`);
  return ["\\begin{quote}\\raggedright", ...lines, "\\end{quote}"];
}

function sentenceLines(sentence: Sentence): string[] {
  const words = breakable(qualified(sentence));
  return sentence.displayed?.length ? [`${words}:`, ...displayedLines(sentence.displayed)] : [`${words}.`];
}

/** Paragraphs in the typeset style, as LaTeX. `input` is the user's text for the curve. */
export function latexReport(input: string, paragraphs: readonly Paragraph[]): string {
  const filled = paragraphs.filter((paragraph) => paragraph.length > 0);
  return [
    "% Needs the packages amsmath and amssymb.",
    "\\begin{flushleft}",
    `The input ${latexText(input)} gives the curve`,
    filled.map((paragraph) => paragraph.flatMap(sentenceLines).join("\n")).join("\n\n"),
    "\\end{flushleft}",
  ].join("\n");
}
