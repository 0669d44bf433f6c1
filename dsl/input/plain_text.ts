// Evaluates a curve, a field or some points in ctp's own notation, apart from any script.

import type { Context } from "../../lib/context.ts";
import { abbreviate, Located } from "../errors.ts";
import { Evaluator, PLANE } from "../evaluate.ts";
import { parseEquation } from "../parse.ts";
import { Session, SILENT } from "../session.ts";
import { Callable } from "../values/function.ts";
import { scalar } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { ForeignBaseRing } from "./base_ring.ts";
import { NamedFields } from "./named_fields.ts";

/** The fields of a new text, with a session of their own that has no built-ins. */
export function freshFields(ctx: Context): NamedFields {
  const session = new Session(ctx.options, SILENT);
  session.ctx = ctx;
  return new NamedFields(session);
}

/** The value of a text, in which some names have values and sqrt takes square roots. Any objection becomes one line. */
export function evaluateText(
  text: string,
  what: string,
  fields: NamedFields,
  variables: Iterable<readonly [string, Value]>,
): Value {
  const { session } = fields;
  const source = { name: what, text };
  const sqrt = new Callable("sqrt", ["a"], ({ values }) => scalar(fields.squareRoot(values[0])));
  try {
    const evaluator = new Evaluator(session, source, session.globals).with([...PLANE, ["sqrt", sqrt], ...variables]);
    return evaluator.curveOrCubic(parseEquation(source));
  } catch (thrown) {
    if (!(thrown instanceof Located)) throw thrown;
    const { error, span } = thrown;
    if (!(error instanceof ForeignBaseRing)) {
      error.message = `cannot read "${abbreviate(text)}" as ${what}: ${error.message} (at character ${span.start + 1})`;
    }
    throw error;
  }
}

/** A text with its square roots written as calls, in place of the sign or of LaTeX's command. */
export function withRootCalls(text: string): string {
  return text.replace(/\\sqrt\{([^{}]*)\}|(?:\u221a|\bsqrt)\s*([-\u2212]?\d+)/g, " sqrt($1$2)").replaceAll(
    "\u221a",
    " sqrt",
  ).trim();
}
