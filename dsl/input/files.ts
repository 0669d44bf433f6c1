// The one place where users' files are read and decoded.
import { InputError } from "../../lib/errors.ts";
import { host } from "./host.ts";

/** Why a file operation failed, without the runtime's codes. */
function fileProblem(error: unknown): string {
  const { code, name } = error as { code?: string; name?: string };
  if (code === "ENOENT" || name === "NotFound") return "no such file or folder";
  if (name === "NotCapable") {
    return "ctp does not open devices or system files, or lacks the permission";
  }
  return (error instanceof Error ? error.message : String(error)).replace(/ \(os error.*/s, "").toLowerCase();
}

/** Whether a path names standard input. */
export function isStandardInput(path: string): boolean {
  return ["-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"].includes(path);
}

/** Whether a path names standard output. */
export function isStandardOutput(path: string): boolean {
  return ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].includes(path);
}

/** The error for a file that could not be written. */
export function cannotWrite(path: string, error: unknown): InputError {
  return new InputError(`cannot write ${path}: ${fileProblem(error)}`);
}

/** Text from bytes in UTF-8, UTF-16 or Windows-1252, with any byte-order mark removed and line ends made "\n". */
export function decodeText(bytes: Uint8Array, name: string): string {
  const starts = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  const refuse = (what: string): never => {
    throw new InputError(`${name} is ${what}; save it as plain text in UTF-8`);
  };
  if (starts(0xff, 0xfe, 0, 0) || starts(0, 0, 0xfe, 0xff)) refuse("in UTF-32");
  if (starts(0x50, 0x4b, 3, 4) || starts(0xd0, 0xcf, 0x11, 0xe0)) refuse("a spreadsheet or an archive");
  if (starts(0x1f, 0x8b)) refuse("compressed");
  // Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
  const head = bytes.subarray(0, 400);
  const zeros = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  const wide = starts(0xff, 0xfe) || zeros[1] > head.length / 4
    ? "utf-16le"
    : starts(0xfe, 0xff) || zeros[0] > head.length / 4
    ? "utf-16be"
    : undefined;
  let text: string;
  try {
    text = new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = wide
      ? refuse("damaged UTF-16, or not text")
      : new TextDecoder("windows-1252").decode(bytes.subarray(starts(0xef, 0xbb, 0xbf) ? 3 : 0));
  }
  // Old DOS tools end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  return text.includes("\0") ? refuse("not text") : text.replace(/\r*\n|\r/g, "\n").replaceAll("\ufeff", "");
}

/** The text of a file; "-" is standard input. */
export function readText(path: string): string {
  let bytes: Uint8Array;
  try {
    bytes = isStandardInput(path) ? host.readStandardInput() : host.readFile(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${fileProblem(error)}`);
  }
  return decodeText(bytes, isStandardInput(path) ? "the input" : path);
}
