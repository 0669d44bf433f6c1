// What the commands and the REPL lend to a computation: a progress line, threads and a checkpoint.
import type { ContextOptions } from "../../lib/context.ts";
import { CheckpointFile } from "../io/checkpoint.ts";
import { ProgressLine } from "../io/terminal.ts";
import type { Settings } from "../settings.ts";
import { threadSharing } from "../threads/sharing.ts";

/** The progress line for some settings. Runs that are known to be long show it in a log too. */
export function progressFor({ unconditional, checkpointFile }: Settings): ProgressLine {
  return new ProgressLine(unconditional || checkpointFile !== undefined);
}

/** The options of a computation on this machine. */
export function optionsFor(settings: Settings & { jobs?: number }, progress: ProgressLine): ContextOptions {
  const { jobs = navigator.hardwareConcurrency, seed, checkpointFile } = settings;
  const checkpoint = checkpointFile === undefined ? undefined : new CheckpointFile(checkpointFile);
  return { ...settings, progress: progress.update, sharing: threadSharing(jobs, seed), checkpoint };
}
