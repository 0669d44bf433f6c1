import { readRational } from "../../lib/format/notation.ts";
import { InputError } from "../../lib/errors.ts";
import { csvLine, tableRows, withoutZeroFraction } from "../csv.ts";
import { cannotWrite, readText } from "../input/files.ts";
import { host } from "../input/host.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { fraction } from "../values/scalar.ts";
import { itemsOf, plainText, type Value } from "../values/value.ts";
import { toText } from "./general.ts";

/** The ways to write a file, with the host's flags for them. */
const FLAGS: ReadonlyMap<string, string> = new Map([["new", "wx"], ["append", "a"], ["replace", "w"]]);

function toFlag(value: Value): string {
  const flag = FLAGS.get(toText(value));
  if (!flag) throw new InputError('the mode is "new", "append" or "replace"');
  return flag;
}

/** Writes to the file that the first argument names, in the mode of the third. */
function write(args: Arguments, text: string): null {
  const path = args.get(0, toText);
  const flag = args.optional(2, toFlag) ?? toFlag("new");
  try {
    host.writeFile(path, text, flag);
  } catch (error) {
    if ((error as { code?: string }).code !== "EEXIST") throw cannotWrite(path, error);
    throw new InputError(`${path} exists, and is left as it is: choose another name, or add "append" or "replace"`);
  }
  return null;
}

function csvText(rows: Value, session: Session): string {
  const lineOf = (row: Value): string => csvLine(itemsOf(row, session).map((cell) => plainText(cell, session)));
  return itemsOf(rows, session).map((row) => `${lineOf(row)}\n`).join("");
}

/** An integer or a fraction, written without leading zeros. */
const RATIONAL = /^-?(0|[1-9]\d*)(\/[1-9]\d*)?$/;

function cellValue(cell: string): Value {
  const number = withoutZeroFraction(cell);
  if (!RATIONAL.test(number)) return cell;
  within("bits", number.length * Math.log2(10));
  return fraction(readRational(number));
}

const ENTRIES: readonly Builtin[] = [{
  name: "read_table",
  signatures: ["path"],
  help: "The rows of a CSV or TSV file, the header included, as lists. Integers and fractions become numbers, and " +
    "other cells strings, which functions take as curves.",
  example: 'write_file("curves.csv", "name,rank\\n389a1,2")\nrow = read_table("curves.csv")[2]\n' +
    "assert rank(row[1]) == row[2]",
  run: (args) => {
    const path = args.get(0, toText);
    const rows = tableRows(readText(path), path);
    within("length", rows.length);
    return rows.map((row) => row.map(cellValue));
  },
}, {
  name: "write_csv",
  signatures: ["path, rows", "path, rows, mode"],
  help: 'Writes a list of rows for a spreadsheet. It fails if the file exists, unless the mode is "append" or ' +
    '"replace". An apostrophe goes before a cell that a spreadsheet would run or round, and read_table takes it off.',
  example: 'write_csv("powers.csv", [["n", "2^n"]])\nwrite_csv("powers.csv", [[70, 2^70]], "append")\n' +
    'assert read_table("powers.csv")[2] == [70, 2^70]',
  run: (args) => write(args, args.get(1, csvText)),
}, {
  name: "write_file",
  signatures: ["path, value", "path, value, mode"],
  help: "Writes what print would show, with the modes of write_csv.",
  example: 'write_file("note.txt", 3/4)\nassert read_table("note.txt") == [[3/4]]',
  run: (args) => write(args, `${args.get(1, plainText)}\n`),
}];

/** Files. */
export const TOPIC: Topic = { title: "Files", builtins: ENTRIES };
