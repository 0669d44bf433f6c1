// The part of the generated parser's interface that read.ts uses.

/** A failure to parse. `expected` is null if an action of the grammar raised it. */
export declare class SyntaxError extends Error {
  expected: unknown[] | null;
  location: { start: { offset: number }; end: { offset: number } };
}

/** The statements of a text, read as one of the three systems; or the text inside a call that makes a curve. */
export function parse(text: string, options: { startRule: "Program" | "Wrapped"; system: string }): unknown;
