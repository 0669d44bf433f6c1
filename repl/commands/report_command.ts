// `ctp selmer` and `ctp pairing`.
import { looksLikeCertificate } from "../../dsl/input/certificates.ts";
import { cannotWrite, isStandardOutput } from "../../dsl/input/files.ts";
import type { Job } from "../../dsl/input/job.ts";
import { readPoints } from "../../dsl/input/read_curve.ts";
import { InputError, LimitError } from "../../lib/errors.ts";
import { descentParagraphs } from "../../lib/format/claims.ts";
import { exportDescent, exportTwoDescent } from "../../lib/format/export.ts";
import { PLAIN, plainReport } from "../../lib/format/style.ts";
import { twoParagraphs } from "../../lib/format/two_claims.ts";
import { ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { largestField } from "../../lib/rank/rounds.ts";
import { certificateText, makeCertificate } from "../../lib/report/certificate.ts";
import { pairingReport, selmerReport } from "../../lib/report/report.ts";
import { workingText } from "../../lib/report/working.ts";
import { requireWithinReach } from "../../lib/units/factor_base.ts";
import { printLine, printNote, printText } from "../io/terminal.ts";
import type { ReportSettings } from "../settings.ts";
import { isAtTwo, reportAtTwo } from "./descent_job.ts";
import { curveText, runJobOn } from "./one_curve.ts";

/** Refuses, before any work, a path at which writing would destroy something other than a certificate. */
function requireWritable(path: string): void {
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

/** Above this many digits in the discriminant of a field, a 3-descent takes over a minute on one thread. */
const SLOW_DIGITS = 80;

/** In the higher degrees that a base field brings, it does so sooner. This is from timings in degrees 16 to 48. */
const SLOW_DIGITS_IN_HIGH_DEGREE = 68;
const HIGH_DEGREE = 16;

const TRY_RANK = "ctp rank tries smaller descents first";

/** The 3-descent of a job. If it is refused or will be slow, that is said at once. */
function threeDescentOf({ question, ctx }: Job): ThreeDescent {
  const descent = new ThreeDescent(question.model, ctx);
  try {
    for (const field of descent.torsion.fields) requireWithinReach(field, true, ctx);
  } catch (error) {
    throw error instanceof LimitError ? new LimitError(`${error.message}; ${TRY_RANK}`) : error;
  }
  const digits = Math.round(largestField(descent.torsion).digits);
  const hasHighDegree = descent.torsion.fields.some(({ degree }) => degree >= HIGH_DEGREE);
  if (digits >= (hasHighDegree ? SLOW_DIGITS_IN_HIGH_DEGREE : SLOW_DIGITS)) {
    printNote(`a field has a discriminant near 10^${digits}, so expect over a minute; ${TRY_RANK}\n`);
  }
  return descent;
}

function answerAtTwo(command: string, input: string, job: Job, settings: ReportSettings): string {
  const report = reportAtTwo(command, job, settings);
  if (settings.json) return JSON.stringify({ input, ...report, seconds: job.seconds() });
  return settings.format ? exportTwoDescent(report, input, settings.format) : plainReport(twoParagraphs(report, PLAIN));
}

/** The text of a report in the format that was asked for, and of its certificate if one was. */
function answer(command: "selmer" | "pairing", input: string, job: Job, settings: ReportSettings): [string, string?] {
  if (isAtTwo(job, settings)) return [answerAtTwo(command, input, job, settings)];
  const { ctx, question } = job;
  const { format, method = "flex" } = settings;
  const certifies = settings.certificate !== undefined;
  const points = settings.points?.flatMap((text) => readPoints(text, job.field, ctx));
  const descent = threeDescentOf(job);
  const report = command === "pairing"
    ? pairingReport(question, descent, { method, points, check: settings.check || certifies }, ctx)
    : selmerReport(question, descent, ctx);
  const working = settings.verbose ? workingText(descent, descent.computedRows, ctx) : undefined;
  const proof = certifies ? certificateText(makeCertificate(descent, method, ctx)) : undefined;
  if (settings.json) return [JSON.stringify({ input, ...report, working, seconds: job.seconds() }), proof];
  if (format) return [exportDescent(report, input, format), proof];
  return [(working ? `${working}\n\n` : "") + plainReport(descentParagraphs(report, PLAIN)), proof];
}

/** Computes and prints the report for one curve. */
export function reportCommand(command: "selmer" | "pairing", argument: string, settings: ReportSettings): void {
  const input = curveText(argument);
  const { certificate } = settings;
  const [text, proof] = runJobOn(input, settings, (job) => {
    if (certificate !== undefined) requireWritable(certificate);
    return answer(command, input, job, settings);
  });
  // A certificate on standard output stands alone there, so that it can be piped to `ctp verify -`.
  if (certificate !== undefined && isStandardOutput(certificate)) printNote(`${text}\n`);
  else printLine(text);
  if (certificate !== undefined) writeCertificate(certificate, proof!);
}
