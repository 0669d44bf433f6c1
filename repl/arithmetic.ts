import { Evaluator } from "../dsl/evaluate.ts";
import { parseEquation } from "../dsl/parse.ts";
import { Session } from "../dsl/session.ts";
import { show } from "../dsl/values/value.ts";
import { printLine } from "./terminal.ts";

/** Whether a one-liner is arithmetic on numbers alone, which needs neither statements nor built-ins. */
export function isArithmetic(text: string): boolean {
  return /^[\d ()+*/^%-]*\d[ )]*$/.test(text) && !text.startsWith("--");
}

/** Prints the value of such a one-liner. */
export function printArithmetic(text: string): void {
  const session = new Session({}, printLine), source = { name: "<eval>", text };
  printLine(show(new Evaluator(session, source, session.globals).value(parseEquation(source)), session));
}
