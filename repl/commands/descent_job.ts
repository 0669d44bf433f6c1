// The choice between the 2-descent and the 3-descent, which the reports and the batch share.
import type { Job } from "../../dsl/input/job.ts";
import { readPoints } from "../../dsl/input/read_curve.ts";
import { InputError } from "../../lib/errors.ts";
import type { TwoSelmerReport } from "../../lib/format/results.ts";
import { TwoDescent } from "../../lib/pairing/two_descent.ts";
import { twoPairingReport, twoSelmerReport } from "../../lib/report/two_report.ts";
import type { ReportSettings } from "../settings.ts";

/** Whether a job asks for the 2-descent. Refuses the options that belong to the other. */
export function isAtTwo({ question }: Job, settings: Omit<ReportSettings, "format">): boolean {
  const isQuartic = question.quartic !== undefined;
  if ((settings.prime ?? (isQuartic ? "2" : "3")) === "3") return false;
  const foreign = (["method", "verbose"] as const).find((name) => settings[name] !== undefined);
  if (foreign) throw new InputError(`--${foreign} is only for the 3-descent`);
  return true;
}

/** The report of the 2-descent, or of its pairing. */
export function reportAtTwo(
  task: string,
  { question, field, ctx }: Job,
  settings: Omit<ReportSettings, "format">,
  descent: TwoDescent = new TwoDescent(question.model, ctx),
): TwoSelmerReport {
  if (task === "selmer") return twoSelmerReport(question, descent, ctx);
  const points = settings.points?.flatMap((text) => readPoints(text, field, ctx));
  return twoPairingReport(question, descent, { points, check: settings.check }, ctx);
}
