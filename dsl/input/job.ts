// From the text of a curve to a running clock: the step that every report and every batch shares.
import { Context, type ContextOptions } from "../../lib/context.ts";
import type { Question } from "../../lib/points/question.ts";
import { readQuestion } from "./read_curve.ts";

/** A question that is ready to be answered, with its clock started. */
export interface Job {
  readonly ctx: Context;
  readonly question: Question;
  /** The time since the start, to the millisecond. */
  seconds(): number;
}

/** Reads a curve or a cubic. */
export function startJob(text: string, options: ContextOptions): Job {
  const started = performance.now();
  const ctx = new Context(options);
  return {
    ctx,
    question: readQuestion(text, ctx.fork()),
    seconds: () => Math.round(performance.now() - started) / 1000,
  };
}
