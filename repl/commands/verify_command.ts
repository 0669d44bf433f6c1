// `ctp verify`.
import { verifiedLines, verifyCertificate } from "../../lib/report/verify.ts";
import { readCertificate } from "../../dsl/input/certificates.ts";
import { isStandardInput, readText } from "../../dsl/input/files.ts";
import { printLine } from "../io/terminal.ts";
import type { Settings } from "../settings.ts";

/** Checks a certificate, and prints its curve with what has been proved. */
export function verifyCommand(path: string, settings: Settings & { json?: boolean }): void {
  const source = { name: isStandardInput(path) ? "<stdin>" : path, text: readText(path) };
  const verified = verifyCertificate(readCertificate(source, settings), settings);
  const { curve, proved } = verifiedLines(verified);
  printLine(settings.json ? JSON.stringify(verified) : [curve, ...proved].join("\n"));
}
