// Cremona labels: first the table that ships with ctp, then any copy of the full tables on this computer.
import { InputError } from "../lib/errors.ts";

/** The shipped table has every curve of conductor below this. */
const COMPLETE_BELOW = 10000;

/** Cremona's tables end at this conductor. */
const TABLES_END = 500000;

const TABLE = new URL("../data/curves.txt.gz", import.meta.url);

const ELLDATA_FOLDERS = ["/usr/share/pari", "/usr/local/share/pari", "/opt/homebrew/share/pari"];

/** The file that was read last, which a batch is likely to want again. */
let recent: { path: string; text: string | undefined } | undefined;

function readTable(path: string | URL): string | undefined {
  if (recent?.path === String(path)) return recent.text;
  let text: string | undefined;
  try {
    const bytes = Deno.readFileSync(path);
    text = "\n" +
      new TextDecoder().decode(
        String(path).endsWith(".gz") ? process.getBuiltinModule("node:zlib").gunzipSync(bytes) : bytes,
      );
  } catch {
    text = undefined;
  }
  if (text !== undefined) recent = { path: String(path), text };
  return text;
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
  const [, digits, letters, number] = label.toLowerCase().match(/^(\d+)([a-z]+)(\d*)$/)!,
    N = Number(digits),
    index = Number(number || 1);
  const name = `${N}${letters}${index}`, env = (key: string): string[] => [Deno.env.get(key) ?? []].flat();
  const block = [0, 9999].map((offset) => String(N - N % 10000 + offset).padStart(5, "0")).join("-");
  const full: [string, string][] = [
    ...env("CTP_ECDATA").flatMap((root) => [root, `${root}/allcurves`])
      .map((folder): [string, string] => [`${folder}/allcurves.${block}`, `\n${N} ${letters} ${index} [`]),
    ...(env("GP_DATA_DIR").length > 0 ? env("GP_DATA_DIR") : ELLDATA_FOLDERS).flatMap((root) =>
      ["", ".gz"].map((
        suffix,
      ): [string, string] => [`${root}/elldata/ell${Math.floor(N / 1000)}${suffix}`, `["${name}",[`])
    ),
  ];
  let complete = N < COMPLETE_BELOW;
  for (const [path, key] of [[TABLE, `\n${name} [`] as const, ...complete ? [] : full]) {
    const text = readTable(path), at = text?.indexOf(key) ?? -1;
    if (text && at >= 0) return text.slice(at + key.length, text.indexOf("]", at)).split(",").map(BigInt);
    if (text && path !== TABLE) complete = true;
  }
  if (complete || N >= TABLES_END) throw new InputError(`there is no curve ${name} in Cremona's tables`);
  throw new InputError(
    `${name} is not in the table that comes with ctp, which is complete below conductor ${COMPLETE_BELOW}: give its ` +
      "coefficients, or install PARI's elldata (apt-get install pari-elldata), or set CTP_ECDATA to a checkout of John Cremona's ecdata",
  );
}
