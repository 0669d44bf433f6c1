/**
 * ctp: the Cassels-Tate pairing on the 3-Selmer group of an elliptic curve over Q, after Fisher and Newton.
 * `selmer` and `pairing` do the main jobs, and a `Workspace` offers every built-in of the language.
 *
 * @module
 */
import type { ContextOptions } from "./lib/context.ts";
import { InputError } from "./lib/errors.ts";
import type { MatrixOptions } from "./lib/pairing/matrix.ts";
import { type PairingReport, pairingReport, type SelmerReport, selmerReport } from "./lib/format/report.ts";
import { startJob } from "./dsl/input/job.ts";
import { readPoints } from "./dsl/input/read_curve.ts";

export { CheckError, InputError, Interrupted, LimitError } from "./lib/errors.ts";
export type { CubicReport, PairingReport, SelmerReport } from "./lib/format/report.ts";
export { AssertionFailed } from "./dsl/errors.ts";
export { type Datum, type Handle, Workspace } from "./dsl/workspace.ts";

/** An exact number: a safe integer, a bigint, or text such as "-3/4". */
export type Exact = number | bigint | string;

/** [a1, a2, a3, a4, a6], [a4, a6], the ten coefficients of a cubic, or any text that the command line takes. */
export type CurveInput = string | readonly Exact[];

/** The seed, the limits, and hooks for progress and cancellation. */
export type Options = Omit<ContextOptions, "sharing">;

/** The options of `pairing`. */
export interface PairingOptions extends Options, MatrixOptions {
  /** Known points [x, y] on the model that was given. */
  points?: readonly (readonly Exact[])[];
}

function textOf(input: CurveInput): string {
  if (typeof input === "string") return input;
  const inexact = input.find((c) => typeof c === "number" && !Number.isSafeInteger(c));
  if (inexact !== undefined) {
    throw new InputError(`${inexact} is not an exact integer: give it as a bigint or a string`);
  }
  return `[${input}]`;
}

/**
 * The 3-Selmer group of a curve, with a plane cubic for each basis element.
 *
 * ```ts
 * selmer([0, 1, 1, -2, 0]).selmer_dim; // 2
 * ```
 */
export function selmer(curve: CurveInput, options: Options = {}): SelmerReport {
  const { descent, ctx } = startJob(textOf(curve), options);
  return selmerReport(descent, ctx);
}

/**
 * The Cassels-Tate pairing on the 3-Selmer group, and the bounds for the rank that follow.
 *
 * ```ts
 * pairing([1, -1, 1, -19163564, -34134737802]).rank_bound; // 0
 * ```
 */
export function pairing(curve: CurveInput, options: PairingOptions = {}): PairingReport {
  const { descent, ctx, cubic } = startJob(textOf(curve), options);
  const { method, check } = options;
  if (![undefined, "flex", "algebra"].includes(method)) throw new InputError('the method is "flex" or "algebra"');
  return pairingReport(descent, {
    method,
    check,
    cubic,
    points: options.points?.flatMap((P) => readPoints(textOf(P), options)),
  }, ctx);
}
