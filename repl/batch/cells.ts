// The cells of one line of a table.

import { parse } from "csv-parse/sync";
import { unguarded } from "../../dsl/csv.ts";

/** The text that a spreadsheet's link formula shows, as in the LMFDB's CSV; any other cell as it is. */
function shownText(cell: string): string {
  return cell.trim().replace(/^=HYPERLINK\(.*[,;]\s*"(.*)"\)$/is, "$1").replace(/^="(.*)"$/s, "$1");
}

/** The cells of a line. Commas inside brackets do not part cells, even without quotes. */
export function cellsOf(line: string, delimiter: string): string[] {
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
  return cells.map(shownText).map(unguarded);
}

/** The result of a step, or undefined if it fails. */
export function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
