// Draws the text that is being edited, which may have several lines and may wrap.
import { printable } from "../../dsl/errors.ts";
import { paint, printText } from "../io/terminal.ts";

/** The width of a terminal that does not tell its own. */
const DEFAULT_COLUMNS = 80;

function columns(): number {
  try {
    return Deno.consoleSize().columns || DEFAULT_COLUMNS;
  } catch {
    return DEFAULT_COLUMNS;
  }
}

/** The number of cells that a text takes. Combining marks take none. */
function cells(text: string): number {
  return [...text.replace(/\p{M}/gu, "")].length;
}

/** The row and the column at which some text ends, if it starts at the left edge. */
function endOf(text: string, width: number): { row: number; column: number } {
  const lengths = text.split("\n").map(cells);
  const last = lengths.pop()!;
  const rowsAbove = lengths.reduce((rows, length) => rows + Math.floor(length / width) + 1, 0);
  return { row: rowsAbove + Math.floor(last / width), column: last % width };
}

/** The prompt of every line of an input after its first. */
export const FURTHER_PROMPT = "...> ";

/** The part of the screen that an input takes. */
export class Screen {
  /** The row of the cursor, counted from that of the prompt. */
  #row = 0;

  /** Replaces what was drawn. `cursor` is an offset into the text. */
  draw(prompt: string, text: string, cursor: number): void {
    const width = columns();
    const shown = printable(text).replaceAll("\t", " ");
    const withPrompts = (part: string): string => prompt + part.replaceAll("\n", `\n${FURTHER_PROMPT}`);
    const lines = shown.split("\n").map((line, i) => {
      const own = i === 0 ? prompt : FURTHER_PROMPT;
      // After a full row the cursor waits at the edge. A space takes it to the next row.
      const wrap = cells(own + line) % width === 0 ? " \r" : "";
      return paint(own, "cyan", Deno.stdout) + line + wrap;
    });
    const end = endOf(withPrompts(shown), width);
    const at = endOf(withPrompts(shown.slice(0, cursor)), width);
    const up = (rows: number): string => rows > 0 ? `\x1b[${rows}A` : "";
    printText(`${up(this.#row)}\r\x1b[J${lines.join("\r\n")}${up(end.row - at.row)}\x1b[${at.column + 1}G`);
    this.#row = at.row;
  }

  /** Moves below the input, whose cursor must be at its end. */
  finish(): void {
    printText("\r\n");
    this.#row = 0;
  }

  /** Starts afresh at the cursor, after something else has been written. */
  forget(): void {
    this.#row = 0;
  }
}
