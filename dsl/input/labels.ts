// Cremona labels: first the table that ships with ctp, then any copy of the full tables on this computer.
import { InputError } from "../../lib/errors.ts";

/** The shipped table has every curve of conductor below this. */
const COMPLETE_BELOW = 10000;

/** Cremona's tables end at this conductor. */
const TABLES_END = 500000;

const TABLE = new URL("../../data/curves.txt.gz", import.meta.url);

const ELLDATA_FOLDERS = ["/usr/share/pari", "/usr/local/share/pari", "/opt/homebrew/share/pari"];

/** The text of the shipped table, once it has been read. */
let shipped: string | undefined;

/** The file of the full tables that was read last, which a batch is likely to want again. */
let recent: { path: string; text: string } | undefined;

function readTable(path: string | URL): string | undefined {
  try {
    const bytes = Deno.readFileSync(path);
    return "\n" +
      new TextDecoder().decode(
        String(path).endsWith(".gz") ? process.getBuiltinModule("node:zlib").gunzipSync(bytes) : bytes,
      );
  } catch {
    return undefined;
  }
}

/** The coefficients that follow `key` in a table. */
function lookUp(text: string, key: string): bigint[] | undefined {
  const at = text.indexOf(key);
  return at < 0 ? undefined : text.slice(at + key.length, text.indexOf("]", at)).split(",").map(BigInt);
}

/** The files of the full tables that could hold a curve, each with the text that would come before its coefficients. */
function fullTables(N: number, letters: string, index: number): [string, string][] {
  const ecdata = Deno.env.get("CTP_ECDATA");
  const pari = Deno.env.get("GP_DATA_DIR");
  const block = [0, 9999].map((offset) => String(N - N % 10000 + offset).padStart(5, "0")).join("-");
  const allcurves = (ecdata === undefined ? [] : [ecdata, `${ecdata}/allcurves`]).map((dir) =>
    `${dir}/allcurves.${block}`
  );
  const elldata = (pari === undefined ? ELLDATA_FOLDERS : [pari])
    .flatMap((root) => ["", ".gz"].map((suffix) => `${root}/elldata/ell${Math.floor(N / 1000)}${suffix}`));
  return [
    ...allcurves.map((path): [string, string] => [path, `\n${N} ${letters} ${index} [`]),
    ...elldata.map((path): [string, string] => [path, `["${N}${letters}${index}",[`]),
  ];
}

/** Whether a text has the shape of a Cremona or an LMFDB label. */
export function looksLikeLabel(text: string): boolean {
  return /^\d+\.?[a-z]+\d*$/i.test(text);
}

/** The coefficients of the curve with a Cremona label. The label of an isogeny class stands for its first curve. */
export function labelledCurve(label: string): bigint[] {
  if (!looksLikeLabel(label)) throw new InputError(`"${label}" is not a Cremona label such as 11a1`);
  if (label.includes(".")) {
    throw new InputError(
      `${label} is an LMFDB label, and the LMFDB numbers curves differently from Cremona: ` +
        "give the coefficients or the Cremona label, which are both on the curve's LMFDB page",
    );
  }
  const [, digits, letters, number] = label.toLowerCase().match(/^(\d+)([a-z]+)(\d*)$/)!;
  const N = Number(digits);
  const index = Number(number || 1);
  const name = `${N}${letters}${index}`;
  const known = lookUp((shipped ??= readTable(TABLE)) ?? "", `\n${name} [`);
  if (known) return known;
  let complete = N < COMPLETE_BELOW;
  for (const [path, key] of complete ? [] : fullTables(N, letters, index)) {
    const text = recent?.path === path ? recent.text : readTable(path);
    if (text === undefined) continue;
    recent = { path, text };
    const found = lookUp(text, key);
    if (found) return found;
    complete = true;
  }
  if (complete || N >= TABLES_END) throw new InputError(`there is no curve ${name} in Cremona's tables`);
  throw new InputError(
    `${name} is not in the table that comes with ctp, which is complete below conductor ${COMPLETE_BELOW}: give its ` +
      "coefficients, or install PARI's elldata (apt-get install pari-elldata), or set CTP_ECDATA to a checkout of John Cremona's ecdata",
  );
}
