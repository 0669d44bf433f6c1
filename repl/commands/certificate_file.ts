// The file of --certificate.
import { looksLikeCertificate } from "../../dsl/input/certificates.ts";
import { cannotWrite, isStandardOutput } from "../../dsl/input/files.ts";
import { InputError } from "../../lib/errors.ts";
import { printLine, printNote, printText } from "../io/terminal.ts";

/** Refuses, before any work, a path at which writing would destroy something other than a certificate. */
export function requireWritable(path: string): void {
  if (isStandardOutput(path)) return;
  let existing: string;
  try {
    existing = Deno.statSync(path).isFile ? Deno.readTextFileSync(path) : "";
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return;
    throw cannotWrite(path, error);
  }
  if (existing !== "" && !looksLikeCertificate(existing)) {
    throw new InputError(`${path} exists and is not a certificate, so it is left as it is`);
  }
}

function writeCertificate(path: string, text: string): void {
  if (isStandardOutput(path)) return printText(text);
  try {
    Deno.writeTextFileSync(path, text);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Prints a report, and then makes and writes its certificate if there is a path for one. */
export function printCertified(report: string, path: string | undefined, certificate: () => string): void {
  // A certificate on standard output stands alone there, so that it can be piped to `ctp verify -`.
  if (path !== undefined && isStandardOutput(path)) printNote(`${report}\n`);
  else printLine(report);
  if (path !== undefined) writeCertificate(path, certificate());
}
