// Lines that look like the rest of the formula above them, but are statements of their own.
import type { Source, Span, Statement } from "./syntax.ts";

/** Whether a stray line after a statement would leave its value incomplete in silence. */
export function isBinding({ kind }: Statement): boolean {
  return ["field", "curve", "cubic", "assign", "define"].includes(kind);
}

/** Whether a text begins with a plus or a minus sign. */
export function startsWithSign(text: string): boolean {
  return /^[-+\u2010-\u2015\u2212]/.test(text);
}

/** The warning for such a line. */
export const STRAY_LINE = "warning: this line is a statement of its own, and does not continue the one above; " +
  "to continue it, indent the line and start it with an operator, or end the line above with one";

function isStray(statement: Statement, previous: Statement, { text }: Source): boolean {
  const between = text.slice(previous.end, statement.start).replace(/#.*/g, "");
  const endsInBlock = text[previous.end - 1] === "}";
  if (statement.kind !== "show" || !isBinding(previous) || endsInBlock || between.includes(";")) return false;
  const column = (at: number): number => at - text.lastIndexOf("\n", at - 1);
  return startsWithSign(text[statement.start]) || column(statement.start) > column(previous.start);
}

/** The expressions that follow a declaration or an assignment, and start with a sign or are indented deeper. */
export function strayLines(statements: readonly Statement[], source: Source): Span[] {
  return statements.flatMap((statement, i) => [
    ...i > 0 && isStray(statement, statements[i - 1], source) ? [statement] : [],
    ..."body" in statement ? strayLines(statement.body, source) : [],
    ..."otherwise" in statement ? strayLines(statement.otherwise, source) : [],
  ]);
}
