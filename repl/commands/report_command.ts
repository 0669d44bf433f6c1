// `ctp selmer` and `ctp pairing`.
import type { Job } from "../../dsl/input/job.ts";
import { readPoints } from "../../dsl/input/read_curve.ts";
import { LimitError } from "../../lib/errors.ts";
import { descentParagraphs } from "../../lib/format/claims.ts";
import { exportDescent, exportTwoDescent } from "../../lib/format/export.ts";
import { PLAIN, plainReport } from "../../lib/format/style.ts";
import { twoParagraphs } from "../../lib/format/two_claims.ts";
import { ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { TwoDescent } from "../../lib/pairing/two_descent.ts";
import { largestField } from "../../lib/rank/rounds.ts";
import { makePairingCertificate } from "../../lib/certificate/pairing_certificate.ts";
import { requireOverQ } from "../../lib/certificate/rank_certificate.ts";
import { certificateText } from "../../lib/certificate/shape.ts";
import { pairingReport, selmerReport } from "../../lib/report/report.ts";
import { twoPairingCertificate } from "../../lib/report/two_report.ts";
import { workingText } from "../../lib/report/working.ts";
import { requireWithinReach } from "../../lib/units/factor_base.ts";
import { printNote } from "../io/terminal.ts";
import type { ReportSettings } from "../settings.ts";
import { printCertified, requireWritable } from "./certificate_file.ts";
import { isAtTwo, reportAtTwo } from "./descent_job.ts";
import { curveText, runJobOn } from "./one_curve.ts";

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

function answerAtTwo(command: string, input: string, job: Job, settings: ReportSettings): [string, string?] {
  const { ctx, question: { model } } = job;
  const certifies = settings.certificate !== undefined;
  if (certifies) requireOverQ(model);
  const descent = new TwoDescent(model, ctx);
  const report = reportAtTwo(command, job, settings, descent);
  const proof = certifies ? twoPairingCertificate(descent, ctx) : undefined;
  if (settings.json) return [JSON.stringify({ input, ...report, seconds: job.seconds() }), proof];
  if (settings.format) return [exportTwoDescent(report, input, settings.format), proof];
  return [plainReport(twoParagraphs(report, PLAIN)), proof];
}

/** The text of a report in the format that was asked for, and of its certificate if one was. */
function answer(command: "selmer" | "pairing", input: string, job: Job, settings: ReportSettings): [string, string?] {
  if (isAtTwo(job, settings)) return answerAtTwo(command, input, job, settings);
  const { ctx, question } = job;
  const { format, method = "flex" } = settings;
  const certifies = settings.certificate !== undefined;
  const points = settings.points?.flatMap((text) => readPoints(text, job.field, ctx));
  const descent = threeDescentOf(job);
  const report = command === "pairing"
    ? pairingReport(question, descent, { method, points, check: settings.check || certifies }, ctx)
    : selmerReport(question, descent, ctx);
  const working = settings.verbose ? workingText(descent, descent.computedRows, ctx) : undefined;
  const proof = certifies ? certificateText(makePairingCertificate(descent, method, ctx)) : undefined;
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
  printCertified(text, certificate, () => proof!);
}
