/// <reference lib="dom" />
// A report as elements of the document.
import katex from "katex";
import type { Block, PageReport, Piece } from "../messages.ts";
import { make } from "./elements.ts";

/** A formula may run on to the next line after these, so that no long number is cut off on a narrow screen. */
const BREAK_AFTER = /\d{8}(?=\d{4})|,(?= )/g;

function formula(latex: string): HTMLElement {
  const span = make("span", "formula");
  katex.render(latex.replace(BREAK_AFTER, "$&\\allowbreak "), span, {
    throwOnError: false,
    trust: false,
    strict: false,
  });
  return span;
}

function nodesOf(pieces: readonly Piece[]): (Node | string)[] {
  return pieces.map(({ isFormula, text }) => isFormula ? formula(text) : text);
}

/** The pairing, with the names of the coverings along its top and its side. */
function tableOf(matrix: readonly (readonly number[])[]): HTMLElement {
  const heading = (i: number, scope: string): HTMLElement =>
    Object.assign(make("th", "", formula(`C_{${i + 1}}`)), { scope });
  const top = make("tr", "", make("td", ""), ...matrix.map((_, j) => heading(j, "col")));
  const rows = matrix.map((row, i) =>
    make("tr", "", heading(i, "row"), ...row.map((entry) => make("td", "", `${entry}`.replace("-", "\u2212"))))
  );
  const table = make("table", "", make("thead", "", top), make("tbody", "", ...rows));
  table.setAttribute("aria-label", "The Cassels-Tate pairing");
  return make("div", "displayed", table);
}

function elementsOf({ words, displayed, matrix }: Block): HTMLElement[] {
  const lines = displayed.map((line) => make("div", "displayed", ...nodesOf(line)));
  return [make("p", "", ...nodesOf(words)), ...lines, ...matrix ? [tableOf(matrix)] : []];
}

/** The paragraphs of a report. */
export function typeset({ paragraphs }: PageReport): HTMLElement[] {
  return paragraphs.map((blocks) => make("div", "paragraph", ...blocks.flatMap(elementsOf)));
}
