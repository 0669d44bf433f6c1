import { InputError } from "../lib/errors.ts";
import { inWords } from "../lib/format/notation.ts";
import { Incomplete, locate, Located } from "./errors.ts";
import { within } from "./limits.ts";
import type { Expression, Source, Statement } from "./syntax.ts";
import { type Expectation, parse, type StartRuleNames, SyntaxError as ParserError } from "./parser.js";

/** Refuses deep nesting before the parser, which recurses, can meet it. */
function checkNesting(source: Source): void {
  let depth = 0;
  for (const { 0: token, index } of source.text.matchAll(/#.*|"(?:[^"\\\n]|\\.)*"|[()[\]{}]/g)) {
    depth += "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;
    try {
      within("nesting", depth);
    } catch (error) {
      throw locate(error, source, { start: index, end: index + 1 });
    }
  }
}

function describeExpected(expected: readonly Expectation[]): string {
  const names = new Set(
    expected.map((e) => e.type === "other" ? e.description : e.type === "literal" ? `"${e.text}"` : ""),
  );
  if (names.has('"}"') && names.has("the end of the statement")) return '"}" or the end of the statement';
  if (names.has("the end of the statement")) return "an operator or the end of the statement";
  if (names.has("a number")) return "a value";
  const wanted = ['"{"', '"}"', '"then"', '"else"', "in", "=", "a name", "Q", "an operator"]
    .filter((name) => names.has(name));
  return inWords(wanted.length > 0 ? wanted : [...names].filter((name) => name !== "" && name !== "space"), "or") ||
    "something else";
}

function run(source: Source, startRule: StartRuleNames): unknown {
  checkNesting(source);
  try {
    return parse(source.text, { startRule });
  } catch (error) {
    if (!(error instanceof ParserError)) throw locate(error, source, { start: 0, end: 0 });
    const start = Math.min(error.location.start.offset, source.text.trimEnd().length);
    const found = error.found ?? undefined;
    const unfinished = error.expected ? found === undefined : error.message === "a bracket is not closed";
    const shown = found === undefined
      ? "the end of the input"
      : found === "\n"
      ? "the end of the line"
      : JSON.stringify(found);
    const hint = found === "=" ? "; use == to compare" : "";
    const message = error.expected
      ? `expected ${describeExpected(error.expected)}, but found ${shown}${hint}`
      : error.message;
    throw new Located(new (unfinished ? Incomplete : InputError)(message), source, {
      start,
      end: error.location.end.offset,
    });
  }
}

/** The statements of a script. */
export function parseProgram(source: Source): Statement[] {
  return run(source, "Program") as Statement[];
}

/** One expression, or an equation between two. */
export function parseEquation(source: Source): Expression {
  return run(source, "Equation") as Expression;
}

/** Whether a text stops in the middle of a statement, so that further lines could complete it. */
export function isUnfinished(text: string): boolean {
  try {
    parseProgram({ name: "", text });
    return false;
  } catch (error) {
    return error instanceof Located && error.error instanceof Incomplete;
  }
}
