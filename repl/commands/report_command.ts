// `ctp selmer` and `ctp pairing`.
import { InputError } from "../../lib/errors.ts";
import { certificateText } from "../../lib/format/certificate.ts";
import { exportText } from "../../lib/format/export.ts";
import { pairingReport, selmerReport } from "../../lib/format/report.ts";
import { pairingText, selmerText } from "../../lib/format/text.ts";
import { workingText } from "../../lib/format/working.ts";
import { classify } from "../../dsl/errors.ts";
import { cannotWrite } from "../../dsl/input/files.ts";
import { startJob } from "../../dsl/input/job.ts";
import { readPoints } from "../../dsl/input/read_curve.ts";
import { printLine, ProgressLine } from "../io/terminal.ts";
import type { ReportSettings } from "../settings.ts";
import { threadSharing } from "../threads/sharing.ts";

/** Refuses, before any work, a path at which writing would destroy something other than a certificate. */
function requireWritable(path: string): void {
  let existing: string;
  try {
    existing = Deno.readTextFileSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return;
    throw cannotWrite(path, error);
  }
  if (existing !== "" && !existing.startsWith("# ctp certificate")) {
    throw new InputError(`${path} exists and is not a certificate, so it is left as it is`);
  }
}

function writeCertificate(path: string, text: string): void {
  try {
    Deno.writeTextFileSync(path, text);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Computes and prints the report for one curve. */
export function reportCommand(command: "selmer" | "pairing", input: string, settings: ReportSettings): void {
  const progress = new ProgressLine(settings.unconditional);
  const { certificate, format, method } = settings;
  let printed = false;
  try {
    if (certificate !== undefined) requireWritable(certificate);
    const sharing = threadSharing(settings.jobs ?? navigator.hardwareConcurrency, settings.seed);
    const points = settings.points?.flatMap((text) => readPoints(text, settings));
    const { ctx, descent, cubic, seconds } = startJob(input, { ...settings, progress: progress.update, sharing });
    const options = { method, points, cubic, check: settings.check || certificate !== undefined };
    const pairing = command === "pairing" ? pairingReport(descent, options, ctx) : undefined;
    const report = pairing ?? selmerReport(descent, ctx);
    const rows = descent.computedRows;
    const working = settings.verbose ? workingText(descent, rows, ctx) : undefined;
    const proof = certificate !== undefined && certificateText(descent, pairing!, rows, ctx);
    progress.clear();
    if (settings.json) printLine(JSON.stringify({ input, ...report, ...working && { working }, seconds: seconds() }));
    else if (format) printLine(exportText(report, input, format));
    else printLine((working ? `${working}\n\n` : "") + (pairing ? pairingText(pairing) : selmerText(report)));
    printed = true;
    if (proof) writeCertificate(certificate, proof);
  } catch (error) {
    progress.clear();
    if (settings.json && !printed) printLine(JSON.stringify({ input, error: classify(error).message }));
    throw error;
  }
}
