// The REPL's main thread: it takes input, and hands each whole statement to the evaluating thread.
import { isUnfinished } from "../../dsl/parse.ts";
import { startsWithSign } from "../../dsl/stray_lines.ts";
import { printLine, printText } from "../io/terminal.ts";
import { type Completer, DROPPED, Editor } from "./editor.ts";
import type { Reply, Request } from "./evaluator.ts";
import { appendHistory, readHistory } from "./history.ts";
import { ctrl, Input } from "./input.ts";
import { FURTHER_PROMPT } from "./screen.ts";
import type { Settings } from "../settings.ts";
import { startThread } from "../threads/thread.ts";
import { VERSION } from "../version.ts";

/** The evaluating thread, seen from the prompt. */
class Evaluation {
  readonly #thread = startThread<Request, Reply>("repl");
  readonly #interrupt = new Int32Array(new SharedArrayBuffer(4));
  readonly #ready = this.#nextReply();
  /** The latest reply, with the names that it knows. */
  reply?: Reply;
  isBusy = false;

  constructor(readonly settings: Settings, readonly isTyped: boolean) {}

  #nextReply(): Promise<Reply> {
    return new Promise((resolve) => this.#thread.onmessage = ({ data }) => resolve(data));
  }

  /** Runs a text. */
  async run(text: string): Promise<void> {
    await this.#ready;
    Atomics.store(this.#interrupt, 0, 0);
    this.isBusy = true;
    this.#thread.postMessage({ settings: this.settings, interrupt: this.#interrupt, isTyped: this.isTyped, text });
    this.reply = await this.#nextReply();
    this.isBusy = false;
    if (this.reply.exitCode !== undefined) Deno.exit(this.reply.exitCode);
  }

  interrupt(): void {
    Atomics.store(this.#interrupt, 0, 1);
  }

  /** The names, or after a dot the parts of a result and then the functions, that could complete a text. */
  readonly complete: Completer = (before) => {
    const { names = [], parts = {} } = this.reply ?? {};
    const typed = before.match(/[\p{L}_][\p{L}\d_]*$/u)?.[0] ?? "";
    const owner = before.slice(0, before.length - typed.length).match(/([\p{L}\d_]+)(\(.*\))?\.$/u);
    const key = owner ? owner[1] + (owner[2] ? "()" : "") : "";
    const own = Object.hasOwn(parts, key) ? parts[key].filter((part) => part.startsWith(typed)) : [];
    return { typed, words: own.length > 0 || typed === "" ? own : names.filter((name) => name.startsWith(typed)) };
  };
}

/** Whether the input that is waiting goes on with a line that continues a statement by its indentation. */
function isContinued(statement: string, input: Input): boolean {
  const next = input.waiting.match(/^(?:[ \t]*(?:#.*)?\n)*([ \t]*)([^\s#])/);
  const indentation = statement.match(/^[ \t]*/)![0].length;
  const isOperator = next !== null && (startsWithSign(next[2]) || "*/=".includes(next[2]));
  return isOperator && statement.trim() !== "" && next[1].length > indentation;
}

/** Gathers lines into statements and runs them. `record` is given each whole one. */
async function converse(
  evaluation: Evaluation,
  input: Input,
  nextLine: (isFirst: boolean) => Promise<string | typeof DROPPED | undefined>,
  record: (statement: string) => void,
): Promise<void> {
  let pending = "";
  for (let line = await nextLine(true); line !== undefined; line = await nextLine(pending === "")) {
    if (line === DROPPED) {
      pending = "";
      continue;
    }
    if (pending === "" && /^\s*(quit|exit)(\(\))?\s*$/.test(line)) return;
    const statement = pending + line;
    const isWhole = !isContinued(statement, input) && !isUnfinished(statement);
    pending = isWhole ? "" : `${statement}\n`;
    if (!isWhole || statement.trim() === "") continue;
    record(statement);
    await evaluation.run(statement);
  }
  if (pending !== "") await evaluation.run(pending);
}

/** Stops the process until the shell continues it, with the terminal as the shell expects it meanwhile. */
function suspend(): void {
  if (Deno.build.os === "windows") return;
  Deno.stdin.setRaw(false);
  // Deno may signal only itself. A task runner above it goes on waiting, until the terminal stops that too.
  const isUnderRunner = Deno.env.get("INIT_CWD") !== undefined;
  printText(isUnderRunner ? "^Z (if the shell does not answer, press Ctrl-Z again)\n" : "^Z\n");
  Deno.kill(Deno.pid, "SIGSTOP");
  Deno.stdin.setRaw(true);
}

async function converseOnTerminal(evaluation: Evaluation): Promise<void> {
  const history = readHistory();
  Deno.stdin.setRaw(true);
  const input: Input = new Input((key) => {
    if (key === ctrl("z")) {
      suspend();
      editor.redraw();
      return true;
    }
    if (evaluation.isBusy) evaluation.interrupt();
    return evaluation.isBusy;
  });
  const editor = new Editor(input, history, evaluation.complete);
  const record = (statement: string): void => {
    if (statement === history.at(-1)) return;
    history.push(statement);
    appendHistory(statement);
  };
  try {
    await evaluation.run("");
    printLine(`ctp ${VERSION}. Type ? for help, and Ctrl-D to leave.`);
    await converse(evaluation, input, (isFirst) => editor.edit(isFirst ? "ctp> " : FURTHER_PROMPT), record);
  } finally {
    Deno.stdin.setRaw(false);
  }
}

/** Reads, evaluates and prints until the input ends. Off a terminal there are no prompts. */
export async function repl(settings: Settings): Promise<void> {
  const isTerminal = Deno.stdin.isTerminal() && Deno.stdout.isTerminal();
  const evaluation = new Evaluation(settings, isTerminal);
  if (isTerminal) return await converseOnTerminal(evaluation);
  const input = new Input();
  await converse(evaluation, input, () => input.line(), () => {});
}
