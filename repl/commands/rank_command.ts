// `ctp rank` and `ctp integral`.
import { readPoints } from "../../dsl/input/read_curve.ts";
import { DEFAULT_SECONDS } from "../../lib/context.ts";
import { Interrupted } from "../../lib/errors.ts";
import { exportRank } from "../../lib/format/export.ts";
import { rankText } from "../../lib/format/rank_claims.ts";
import { integralReport } from "../../lib/report/integral_report.ts";
import { certifiedRank, rankReport } from "../../lib/report/rank_report.ts";
import type { ReportSettings } from "../settings.ts";
import { Presses } from "../threads/listener.ts";
import { printCertified, requireWritable } from "./certificate_file.ts";
import { curveText, runJobOn } from "./one_curve.ts";

/** Computes and prints the report on one curve. Ctrl-C ends the work and reports; a second one quits. */
export function rankCommand(command: "rank" | "integral", argument: string, settings: ReportSettings): void {
  const input = curveText(argument);
  const { json, format, certificate: path, timeout = DEFAULT_SECONDS } = settings;
  const presses = new Presses();
  const hooks = { stopped: () => presses.count > 0, cancelled: () => presses.count > 1 };
  const [text, proof] = runJobOn(input, { ...settings, timeout, ...hooks }, ({ question, field, ctx, seconds }) => {
    if (path !== undefined) requireWritable(path);
    const points = settings.points?.flatMap((text) => readPoints(text, field, ctx));
    const options = { points, digits: settings.digits, analytic: settings.analytic };
    const { report, certificate } = path === undefined
      ? { report: (command === "rank" ? rankReport : integralReport)(question, options, ctx), certificate: undefined }
      : certifiedRank(question, options, ctx);
    if (json) return [JSON.stringify({ input, ...report, seconds: seconds() }), certificate];
    const remedy = "With --json or --format every digit is printed";
    return [format ? exportRank(report, input, format) : rankText(report, remedy), certificate];
  });
  printCertified(text, path, () => proof!());
  if (hooks.stopped()) throw new Interrupted("interrupted");
}
