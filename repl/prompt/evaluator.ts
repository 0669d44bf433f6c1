// The thread in which the REPL evaluates, so that the main thread stays free to hear Ctrl-C.
import { BUILTINS } from "../../dsl/builtins/index.ts";
import { describeError, Located, printable } from "../../dsl/errors.ts";
import { helpText, helpTopic, KEYWORDS } from "../../dsl/help.ts";
import { Interpreter } from "../../dsl/interpreter.ts";
import { WHOLE_LIBRARY } from "../../dsl/library.ts";
import { parseProgram } from "../../dsl/parse.ts";
import type { Session } from "../../dsl/session.ts";
import { isBinding, startsWithSign, STRAY_LINE } from "../../dsl/stray_lines.ts";
import type { Statement } from "../../dsl/syntax.ts";
import { partsOf } from "../../dsl/values/value.ts";
import { Interrupted } from "../../lib/errors.ts";
import { optionsFor } from "../commands/hooks.ts";
import { outputFailure, printError, ProgressLine, reportFatal } from "../io/terminal.ts";
import type { Settings } from "../settings.ts";
import { parentPort } from "../threads/thread.ts";

/** Input for the evaluating thread. */
export interface Request {
  readonly settings: Settings;
  /** Its first entry becomes 1 when Ctrl-C is pressed. */
  readonly interrupt: Int32Array;
  /** Whether the input comes from a terminal. */
  readonly isTyped: boolean;
  readonly text: string;
}

/** Its answer, after it has printed any results. */
export interface Reply {
  /** The names to complete. */
  readonly names: readonly string[];
  /** The parts of each variable that has some, and under "f()" those of the result of a built-in f. */
  readonly parts: Readonly<Record<string, readonly string[]>>;
  /** Present if the REPL must end, because its output or its checkpoint has failed. */
  readonly exitCode?: number;
}

/** The names that Tab can complete. The help of a built-in names the parts of its result, each after a dot. */
function completions({ globals }: Session): Reply {
  const names = [...new Set([...globals.names(), ...Object.keys(KEYWORDS)])].sort();
  const ofVariables = names.map((name) => [name, [...partsOf(globals.lookup(name) ?? null).keys()]] as const);
  const ofResults = BUILTINS.map(({ name, help }) => [`${name}()`, help.match(/(?<= \.)\w+/g) ?? []] as const);
  return { names, parts: Object.fromEntries([...ofVariables, ...ofResults].filter(([, parts]) => parts.length > 0)) };
}

/** Runs the inputs of one REPL. */
class Conversation {
  readonly #progress = new ProgressLine();
  readonly #interpreter: Interpreter;
  #previous?: Statement;

  constructor({ settings, interrupt }: Request) {
    const options = { ...optionsFor(settings, this.#progress), cancelled: () => Atomics.load(interrupt, 0) === 1 };
    this.#interpreter = new Interpreter(WHOLE_LIBRARY, options, this.#progress.output);
  }

  #run({ text, isTyped }: Request): void {
    const { output } = this.#progress;
    const topic = helpTopic(text);
    if (topic !== undefined) return output.print(printable(helpText(topic)));
    const source = { name: "<input>", text };
    // At a keyboard, a line that starts with a sign is meant as it stands unless it is indented.
    const mayBeStray = startsWithSign(text.trimStart()) && (!isTyped || /^\s/.test(text));
    if (mayBeStray && this.#previous && isBinding(this.#previous)) output.warn(`ctp: ${STRAY_LINE}`);
    this.#previous = parseProgram(source).at(-1) ?? this.#previous;
    this.#interpreter.run(source);
  }

  answer(request: Request): Reply {
    const { session } = this.#interpreter;
    this.#progress.restart();
    session.restart();
    try {
      this.#run(request);
      this.#progress.clear();
    } catch (error) {
      this.#progress.clear();
      if (outputFailure(error)) return { names: [], parts: {}, exitCode: reportFatal(error) };
      const isInterrupt = error instanceof Located && error.error instanceof Interrupted;
      printError(isInterrupt ? "interrupted; the variables are kept" : describeError(error));
    }
    return completions(session);
  }
}

/** Answers requests until the thread is ended. Its first message says that it is ready. */
export function serve(): void {
  const port = parentPort<Request, Reply>();
  let conversation: Conversation | undefined;
  port.onmessage = ({ data: request }) => {
    try {
      conversation ??= new Conversation(request);
    } catch (error) {
      return port.postMessage({ names: [], parts: {}, exitCode: reportFatal(error) });
    }
    port.postMessage(conversation.answer(request));
  };
  port.postMessage({ names: [], parts: {} });
}
