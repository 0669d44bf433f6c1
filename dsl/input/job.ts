// From the text of a curve to a running clock: the step that every report and every batch shares.
import { Context, type ContextOptions } from "../../lib/context.ts";
import type { Question } from "../../lib/equation/question.ts";
import type { NumberField } from "../../lib/api/field.ts";
import { readQuestion } from "./read_curve.ts";

/** A question that is ready to be answered, with its clock started. */
export interface Job {
  readonly ctx: Context;
  readonly question: Question;
  /** The field of the curve. */
  readonly field: NumberField;
  /** The time since the start, to the millisecond. */
  seconds(): number;
}

/** Reads a curve or a cubic. `field` is the text of its field, if that is given apart. */
export function startJob(text: string, options: ContextOptions, field?: string): Job {
  const started = performance.now();
  const ctx = new Context(options);
  return {
    ctx,
    ...readQuestion(text, ctx.fork(), { field }),
    seconds: () => Math.round(performance.now() - started) / 1000,
  };
}
