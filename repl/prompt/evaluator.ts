// The thread in which the REPL evaluates, so that the main thread stays free to hear Ctrl-C.
import { Interrupted } from "../../lib/errors.ts";
import { BUILTINS } from "../../dsl/builtins/index.ts";
import { describeError, Incomplete, Located, printable } from "../../dsl/errors.ts";
import { helpText, KEYWORDS } from "../../dsl/help.ts";
import { Interpreter } from "../../dsl/interpreter.ts";
import { parseProgram } from "../../dsl/parse.ts";
import { printError, printLine, ProgressLine } from "../io/terminal.ts";
import type { Settings } from "../settings.ts";
import { parentPort } from "../threads/thread.ts";

/** Input for the evaluating thread. */
export interface Request {
  readonly settings: Settings;
  /** Its first entry becomes 1 when Ctrl-C is pressed. */
  readonly interrupt: Int32Array;
  readonly text: string;
  /** Whether no more input can come, so that an unfinished statement is an error. */
  readonly final: boolean;
}

/** Its answer, after it has printed any results. */
export interface Reply {
  /** Whether the text needs further lines. */
  readonly incomplete: boolean;
  /** The names to complete. */
  readonly names: readonly string[];
}

function isIncomplete(text: string): boolean {
  try {
    parseProgram({ name: "", text });
    return false;
  } catch (error) {
    return error instanceof Located && error.error instanceof Incomplete;
  }
}

/** Answers requests until the thread is ended. */
export function serve(): void {
  const port = parentPort<Request, Reply>();
  const progress = new ProgressLine();
  const print = (text: string): void => {
    progress.clear();
    return printLine(text);
  };
  let interpreter: Interpreter | undefined;
  port.onmessage = ({ data: { settings, interrupt, text, final } }) => {
    interpreter ??= new Interpreter(BUILTINS, {
      ...settings,
      progress: progress.update,
      cancelled: () => Atomics.load(interrupt, 0) === 1,
    }, print);
    const topic = text.match(/^\s*(?:\?|help\b(?!\s*=))\s*\(?(\S*?)\)?\s*$/)?.[1];
    const incomplete = topic === undefined && !final && isIncomplete(text);
    try {
      progress.restart();
      interpreter.session.restart();
      if (topic !== undefined) print(printable(helpText(topic)));
      else if (!incomplete) interpreter.run({ name: "<input>", text });
      progress.clear();
    } catch (error) {
      progress.clear();
      printError(
        error instanceof Located && error.error instanceof Interrupted
          ? "interrupted; the variables are kept"
          : describeError(error),
      );
    }
    port.postMessage({
      incomplete,
      names: [...new Set([...interpreter.session.globals.names(), ...Object.keys(KEYWORDS)])].sort(),
    });
  };
  port.postMessage({ incomplete: false, names: [] });
}
