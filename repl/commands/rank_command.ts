// `ctp rank`.
import { readPoints } from "../../dsl/input/read_curve.ts";
import { DEFAULT_SECONDS } from "../../lib/context.ts";
import { Interrupted } from "../../lib/errors.ts";
import { exportRank } from "../../lib/format/export.ts";
import { rankText } from "../../lib/format/rank_claims.ts";
import { rankReport } from "../../lib/report/rank_report.ts";
import { printLine } from "../io/terminal.ts";
import type { ReportSettings } from "../settings.ts";
import { Presses } from "../threads/listener.ts";
import { curveText, runJobOn } from "./one_curve.ts";

/**
 * Computes and prints the rank and the generators of one curve. Ctrl-C ends the work and reports; a second one quits.
 */
export function rankCommand(argument: string, settings: ReportSettings): void {
  const input = curveText(argument);
  const { json, format, timeout = DEFAULT_SECONDS } = settings;
  const presses = new Presses();
  const hooks = { stopped: () => presses.count > 0, cancelled: () => presses.count > 1 };
  printLine(runJobOn(input, { ...settings, timeout, ...hooks }, ({ question, field, ctx, seconds }) => {
    const points = settings.points?.flatMap((text) => readPoints(text, field, ctx));
    const report = rankReport(question, { points, digits: settings.digits, analytic: settings.analytic }, ctx);
    if (json) return JSON.stringify({ input, ...report, seconds: seconds() });
    return format
      ? exportRank(report, input, format)
      : rankText(report, "With --json or --format every digit is printed");
  }));
  if (hooks.stopped()) throw new Interrupted("interrupted");
}
