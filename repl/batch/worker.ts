import { pairingReport } from "../../lib/format/report.ts";
import { classify, exitCode } from "../../dsl/errors.ts";
import { startJob } from "../../dsl/input/job.ts";
import type { PairingSettings } from "../settings.ts";
import { parentPort } from "../threads/thread.ts";

/** One curve for a worker. */
export interface Task {
  readonly input: string;
  readonly settings: PairingSettings;
}

/**
 * The keys of a record after those that name its line. A failure has `error`, and the exit code that it would give
 * alone.
 */
export type Outcome = { error: string; code: number } | { seconds: number };

/** Computes pairings until the thread is ended. Its first message, null, says that it is ready. */
export function serve(): void {
  const port = parentPort<Task, Outcome | null>();
  port.onmessage = ({ data: { input, settings } }) => {
    try {
      const { ctx, descent, cubic, seconds } = startJob(input, settings);
      port.postMessage({ ...pairingReport(descent, { ...settings, cubic }, ctx), seconds: seconds() });
    } catch (error) {
      port.postMessage({ error: classify(error).message, code: exitCode(error) });
    }
  };
  port.postMessage(null);
}
