// From the text of a curve to its report: the step that `selmer`, `pairing` and `batch` share.
import { Context, type ContextOptions } from "../../lib/context.ts";
import type { Cubic } from "../../lib/cubic/invariants.ts";
import { jacobianCurve } from "../../lib/pairing/cubics.ts";
import { ThreeDescent } from "../../lib/pairing/three_descent.ts";
import { readCurve } from "./read_curve.ts";

/** A descent that is ready to run, with its clock started. */
export interface Job {
  readonly ctx: Context;
  readonly descent: ThreeDescent;
  /** The cubic that was given in place of a curve. */
  readonly cubic?: Cubic;
  /** The time since the start, to the millisecond. */
  seconds(): number;
}

/** Reads a curve or a cubic. */
export function startJob(text: string, options: ContextOptions): Job {
  const started = performance.now();
  const ctx = new Context(options);
  const given = readCurve(text, options);
  const descent = new ThreeDescent("curve" in given ? given.curve : jacobianCurve(given.cubic, ctx), ctx);
  return {
    ctx,
    descent,
    cubic: "cubic" in given ? given.cubic : undefined,
    seconds: () => Math.round(performance.now() - started) / 1000,
  };
}
