// Cremona labels: first the table that ships with ctp, then any copy of the full tables on this computer.
import { cached } from "../../lib/arith/list.ts";
import { InputError } from "../../lib/errors.ts";
import { looksLikeLabel } from "../syntax.ts";
import { host } from "./host.ts";

/** The shipped table has every curve of conductor below this. */
const COMPLETE_BELOW = 10000;

/** Cremona's tables end at this conductor. */
const TABLES_END = 500000;

/** Below that, each of its files has this many conductors. */
const CONDUCTORS_PER_FILE = 1000;

const ELLDATA_FOLDERS = ["/usr/share/pari", "/usr/local/share/pari", "/opt/homebrew/share/pari"];

/** The files of the shipped table that have been read. */
const shipped = new Map<string, string | undefined>();

/** The file of the full tables that was read last, which a batch is likely to want again. */
let recent: { path: string; text: string } | undefined;

/** The text of a table with a line end before it, or undefined if it cannot be read. */
function readTable(read: () => Uint8Array): string | undefined {
  try {
    return `\n${new TextDecoder().decode(read())}`;
  } catch {
    return undefined;
  }
}

/** The coefficients that follow `key` in a table. */
function lookUp(text: string, key: string): bigint[] | undefined {
  const at = text.indexOf(key);
  return at < 0 ? undefined : text.slice(at + key.length, text.indexOf("]", at)).split(",").map(BigInt);
}

/** The files of the full tables that could hold the curves of a conductor. */
function fullTables(N: number): string[] {
  const ecdata = host.variable("CTP_ECDATA");
  const pari = host.variable("GP_DATA_DIR");
  const block = [0, 9999].map((offset) => String(N - N % 10000 + offset).padStart(5, "0")).join("-");
  const allcurves = (ecdata === undefined ? [] : [ecdata, `${ecdata}/allcurves`]).map((dir) =>
    `${dir}/allcurves.${block}`
  );
  const elldata = (pari === undefined ? ELLDATA_FOLDERS : [pari])
    .flatMap((root) => ["", ".gz"].map((suffix) => `${root}/elldata/ell${Math.floor(N / 1000)}${suffix}`));
  return [...allcurves, ...elldata];
}

/** What a search finds in the first table for a conductor that has it; undefined if Cremona's tables do not. */
function searchTables<T>(N: number, name: string, search: (table: string) => T | undefined): T | undefined {
  const file = `curves/${N < COMPLETE_BELOW ? Math.floor(N / CONDUCTORS_PER_FILE) : "larger"}.txt`;
  const table = cached(shipped, file, () => readTable(() => host.readShipped(file)));
  if (table === undefined) throw new InputError("the table of labels that comes with ctp cannot be read");
  const known = search(table);
  if (known || N < COMPLETE_BELOW || N >= TABLES_END) return known;
  let hasFullTable = false;
  for (const path of fullTables(N)) {
    const read = (): Uint8Array => path.endsWith(".gz") ? host.gunzip(host.readFile(path)) : host.readFile(path);
    const text = recent?.path === path ? recent.text : readTable(read);
    if (text === undefined) continue;
    recent = { path, text };
    const found = search(text);
    if (found) return found;
    hasFullTable = true;
  }
  if (hasFullTable) return undefined;
  throw new InputError(
    `${name} is not in the table that comes with ctp, which is complete below conductor ${COMPLETE_BELOW}: ` +
      "use its coefficients, or install PARI's elldata (apt-get install pari-elldata), or set CTP_ECDATA to a checkout of John Cremona's ecdata",
  );
}

/** The curve with a label in today's lower-case code, or undefined if Cremona's tables have none. */
function findCurve(N: number, letters: string, index: number): bigint[] | undefined {
  const name = `${N}${letters}${index}`;
  // What comes before the coefficients in the shipped table, in ecdata and in elldata.
  const keys = [`\n${name} [`, `\n${N} ${letters} ${index} [`, `["${name}",[`];
  return searchTables(N, name, (table) => keys.values().map((key) => lookUp(table, key)).find(Boolean));
}

/** The Cremona label of the curve with a given conductor and reduced minimal model. */
export function labelOf(conductor: bigint, ainvs: readonly bigint[]): string {
  const entry = new RegExp(`[\\n"](${conductor}) ?([a-z]+) ?(\\d+)(?: |",)\\[${ainvs}\\]`);
  const found = searchTables(Number(conductor), `[${ainvs}]`, (table) => table.match(entry)?.slice(1).join(""));
  if (!found) throw new InputError(`Cremona's tables end at conductor ${TABLES_END}, and this curve has ${conductor}`);
  return found;
}

/** Cremona's old class codes went on from Z with AA, BB, ..., ZZ, AAA. Today those are ba, bb, ..., bz, ca. */
function codeForOldLetters(letters: string): string | undefined {
  if (!/^([A-Z])\1{1,25}$/.test(letters)) return undefined;
  return "abcdefghijklmnopqrstuvwxyz"[letters.length - 1] + letters[0].toLowerCase();
}

/** Refuses the LMFDB's label of a curve over a number field, such as 2.2.5.1-31.1-a1. */
export function refuseFieldLabel(text: string): void {
  if (!/^\d+(\.\d+){3}-[\d.]+-[a-z]+\d*$/i.test(text)) return;
  throw new InputError(
    `${text} is the LMFDB's label of a curve over a number field, and ctp has no table of those: ` +
      "paste the code for Sage, Magma or PARI/GP that is on the curve's LMFDB page",
  );
}

/** The coefficients of the curve with a Cremona label. The label of an isogeny class stands for its first curve. */
export function labelledCurve(label: string): bigint[] {
  refuseFieldLabel(label);
  if (!looksLikeLabel(label)) throw new InputError(`"${label}" is not a Cremona label such as 11a1`);
  if (label.includes(".")) {
    throw new InputError(
      `${label} is an LMFDB label, and the LMFDB numbers curves differently from Cremona: ` +
        "give the coefficients or the Cremona label, which are both on the curve's LMFDB page",
    );
  }
  const [, digits, letters, number] = label.match(/^(\d+)([a-z]+)(\d*)$/i)!;
  const N = Number(digits);
  const index = Number(number || 1);
  const code = letters.toLowerCase();
  const oldReading = codeForOldLetters(letters) ?? code;
  if (oldReading !== code) {
    throw new InputError(
      `${label} is ambiguous: in Cremona's old codes it is today's ${N}${oldReading}${index}, but it may also mean ` +
        `${N}${code}${index}; write the label in lower case`,
    );
  }
  const found = findCurve(N, code, index);
  if (!found) throw new InputError(`there is no curve ${N}${code}${index} in Cremona's tables`);
  return found;
}
