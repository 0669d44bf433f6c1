import { classify, exitCode } from "../../dsl/errors.ts";
import { type Job, startJob } from "../../dsl/input/job.ts";
import type { CurveReport } from "../../lib/format/results.ts";
import { ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { integralReport } from "../../lib/report/integral_report.ts";
import { rankReport } from "../../lib/report/rank_report.ts";
import { pairingReport, selmerReport } from "../../lib/report/report.ts";
import { isAtTwo, reportAtTwo } from "../commands/descent_job.ts";
import type { BatchSettings } from "../settings.ts";
import { parentPort } from "../threads/thread.ts";

/** One curve for a worker. */
export interface Task {
  readonly input: string;
  /** The text of its field, if the table gives one. */
  readonly field?: string;
  readonly settings: BatchSettings;
}

/**
 * The keys of a record after those that name its line. A failure has `error`, and the exit code that it would give
 * alone.
 */
export type Outcome = { error: string; code: number } | { seconds: number };

function reportFor(job: Job, settings: BatchSettings): CurveReport {
  const { question, ctx } = job;
  if (settings.task === "rank") return rankReport(question, { analytic: settings.analytic }, ctx);
  if (settings.task === "integral") return integralReport(question, { analytic: settings.analytic }, ctx);
  if (isAtTwo(job, settings)) return reportAtTwo(settings.task ?? "pairing", job, settings);
  const descent = new ThreeDescent(question.model, ctx);
  return settings.task === "selmer"
    ? selmerReport(question, descent, ctx)
    : pairingReport(question, descent, settings, ctx);
}

/** Computes reports until the thread is ended. Its first message, null, says that it is ready. */
export function serve(): void {
  const port = parentPort<Task, Outcome | null>();
  port.onmessage = ({ data: { input, field, settings } }) => {
    try {
      const job = startJob(input, settings, field);
      port.postMessage({ ...reportFor(job, settings), seconds: job.seconds() });
    } catch (error) {
      port.postMessage({ error: classify(error).message, code: exitCode(error) });
    }
  };
  port.postMessage(null);
}
