// `ctp verify`.
import { verifiedLines, verifyCertificate } from "../../lib/certificate/verify.ts";
import type { Verified } from "../../lib/format/results.ts";
import { readCertificate } from "../../dsl/input/certificates.ts";
import { isStandardInput, readText } from "../../dsl/input/files.ts";
import { printLine } from "../io/terminal.ts";
import type { Settings } from "../settings.ts";
import { optionsFor, progressFor } from "./hooks.ts";

/** Checks a certificate, and prints its curve with what has been proved. */
export function verifyCommand(path: string, settings: Settings & { json?: boolean }): void {
  const source = { name: isStandardInput(path) ? "<stdin>" : path, text: readText(path) };
  const certificate = readCertificate(source, settings);
  const progress = progressFor(settings);
  let verified: Verified;
  try {
    verified = verifyCertificate(certificate, optionsFor(settings, progress));
  } finally {
    progress.clear();
  }
  const { curve, proved } = verifiedLines(verified);
  printLine(settings.json ? JSON.stringify(verified) : [curve, ...proved].join("\n"));
}
