// What the commands on one curve share: progress, threads, and errors as JSON.
import { classify } from "../../dsl/errors.ts";
import { readText } from "../../dsl/input/files.ts";
import { type Job, startJob } from "../../dsl/input/job.ts";
import type { ContextOptions } from "../../lib/context.ts";
import { printLine } from "../io/terminal.ts";
import type { ReportSettings } from "../settings.ts";
import { optionsFor, progressFor } from "./hooks.ts";

/** The text of a curve from the command line, where "-" stands for standard input. */
export function curveText(argument: string): string {
  return argument === "-" ? readText("-").trim() : argument;
}

/** The result of some work on the curve that a text stands for. */
export function runJobOn<T>(
  input: string,
  settings: ReportSettings & Pick<ContextOptions, "stopped" | "cancelled">,
  work: (job: Job) => T,
): T {
  const progress = progressFor(settings);
  try {
    return work(startJob(input, optionsFor(settings, progress), settings.field));
  } catch (error) {
    progress.clear();
    if (settings.json) printLine(JSON.stringify({ input, error: classify(error).message }));
    throw error;
  } finally {
    progress.clear();
  }
}
