// The part of the generated parser's interface that parse.ts uses.

/** The rules at which parsing may start. */
export type StartRuleNames = "Program" | "Equation";

/** Something that the parser would have accepted. */
export type Expectation =
  | { type: "literal"; text: string }
  | { type: "other"; description: string }
  | { type: "class" | "any" | "end" };

/** A failure to parse. `expected` is null if an action of the grammar raised it. */
export declare class SyntaxError extends Error {
  expected: Expectation[] | null;
  found: string | null;
  location: { start: { offset: number }; end: { offset: number } };
}

/** The syntax tree of a text. */
export function parse(text: string, options: { startRule: StartRuleNames }): unknown;
