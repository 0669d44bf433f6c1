// Tables that are code for PARI/GP, Sage or Magma, as the LMFDB writes them. Only the lists in them are read.
import { InputError } from "../../lib/errors.ts";
import { AINVS_COLUMNS, columnName, type Entry, findColumn, labelAmong } from "./entry.ts";
import { fieldAmong } from "./field_column.ts";

/** A list in the code, with the line on which it opens. Its atoms are strings without their quotes. */
interface List {
  readonly line: number;
  readonly items: (List | string)[];
}

/** A comment, a string, a bracket, a line end, or any other atom. */
const TOKEN =
  /\\\\.*|\/\/.*|#.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\[\*?|\*?\]|\n|(?:[^\s,;[\]{}"'*\\#]|\*(?!\]))+/g;

/** The list that is assigned to a name at the start of a line. */
function listNamed(text: string, name: string, file: string): List | undefined {
  const assignment = new RegExp(`^[ \\t]*${name}[ \\t]*:?=[\\s{\\\\]*(?=\\[)`, "m").exec(text);
  if (!assignment) return undefined;
  const start = assignment.index + assignment[0].length;
  let line = text.slice(0, start).split("\n").length;
  const open: List[] = [];
  for (const [token] of text.slice(start).matchAll(TOKEN)) {
    if (token === "\n" || /^(\\\\|\/\/|#|\/\*)/.test(token)) line += token.split("\n").length - 1;
    else if (token.startsWith("[")) open.push({ line, items: [] });
    else if (/^\*?\]$/.test(token)) {
      const closed = open.pop()!;
      if (open.length === 0) return closed;
      open.at(-1)!.items.push(closed);
    } else open.at(-1)!.items.push(token.replace(/^(["'])(.*)\1$/, "$2"));
  }
  throw new InputError(`the list ${name} in ${file} is not closed: the file may have been cut short`);
}

/** The text of an item. */
function itemText(item: List | string | undefined): string {
  return typeof item === "object" ? `[${item.items.map(itemText)}]` : item ?? "";
}

/** The curves of a listing, or undefined if the text assigns no list `data`. */
export function readListing(text: string, file: string): Entry[] | undefined {
  const data = listNamed(text, "data", file);
  if (!data) return undefined;
  const names = listNamed(text, "columns", file)?.items.map((item) => columnName(itemText(item)));
  const labels = listNamed(text, "labels", file)?.items ?? [];
  const column = names && findColumn(names, [...AINVS_COLUMNS, "cremonalabel", "clabel"]);
  if (column === -1) {
    throw new InputError(`the columns of ${file} do not include ainvs: download it with the Weierstrass coefficients`);
  }
  return data.items.map((row, i): Entry => {
    const line = typeof row === "object" ? row.line : data.line;
    // In the older layout a row is the coefficients themselves.
    if (!names || column === undefined) return { line, input: itemText(row), ...labelAmong(["label"], [labels[i]]) };
    const cells = typeof row === "object" ? row.items : [row];
    if (cells.length === names.length) {
      return {
        line,
        input: itemText(cells[column]),
        ...fieldAmong(names, cells.map(itemText), [column]),
        ...labelAmong(names, cells, column),
      };
    }
    return {
      line,
      input: itemText(row),
      error: `this row has ${cells.length} items, but there are ${names.length} columns`,
    };
  });
}
