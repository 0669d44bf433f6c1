import { createInterface } from "node:readline";
import { paint, printLine } from "../io/terminal.ts";
import type { Reply, Request } from "./evaluator.ts";
import { appendHistory, HISTORY_SIZE, readHistory } from "./history.ts";
import type { Settings } from "../settings.ts";
import { startThread } from "../threads/thread.ts";
import { VERSION } from "../version.ts";

/** Reads, evaluates and prints until the input ends. Off a terminal there are no prompts. */
export async function repl(settings: Settings): Promise<void> {
  const terminal = Deno.stdin.isTerminal() && Deno.stdout.isTerminal();
  const interrupt = new Int32Array(new SharedArrayBuffer(4));
  const thread = startThread<Request, Reply>("repl");
  const nextReply = (): Promise<Reply> => new Promise((resolve) => thread.onmessage = ({ data }) => resolve(data));
  let names: readonly string[] = [];
  let pending = "";
  let busy = false;
  let closed = false;
  let abandoned = false;
  const evaluate = async (text: string, final: boolean): Promise<void> => {
    Atomics.store(interrupt, 0, 0);
    busy = true;
    thread.postMessage({ settings, interrupt, text, final });
    const reply = await nextReply();
    [busy, names, pending] = [false, reply.names, reply.incomplete ? `${text}\n` : ""];
  };
  await nextReply();
  await evaluate("", true);

  const completer = (line: string): [string[], string] => {
    const word = line.match(/[\p{L}_][\p{L}\d_]*$/u)?.[0] ?? "";
    return [word === "" ? [] : names.filter((name) => name.startsWith(word)), word];
  };
  const reader = createInterface({
    input: process.stdin,
    terminal,
    crlfDelay: Infinity,
    ...terminal && { output: process.stdout, completer, history: readHistory(), historySize: HISTORY_SIZE },
  });
  const prompt = (): void => {
    if (!terminal || closed) return;
    reader.setPrompt(paint(pending === "" ? "ctp> " : "...> ", "cyan", Deno.stdout));
    reader.prompt(true);
  };
  reader.on("close", () => closed = true).on("SIGINT", () => {
    if (busy) return void Atomics.store(interrupt, 0, 1);
    // An empty line ends the abandoned one, and brings a fresh prompt.
    abandoned = true;
    reader.write(null, { ctrl: true, name: "e" });
    reader.write(null, { ctrl: true, name: "u" });
    reader.write(null, { name: "return" });
  });

  if (terminal) printLine(`ctp ${VERSION}. Type ? for help, and Ctrl-D to leave.`);
  prompt();
  for await (const line of reader) {
    if (terminal) appendHistory(line);
    if (pending === "" && /^\s*(quit|exit)(\(\))?\s*$/.test(line)) break;
    if (abandoned) [pending, abandoned] = ["", false];
    else await evaluate(pending + line, false);
    prompt();
  }
  if (pending !== "") await evaluate(pending, true);
  if (terminal && closed) printLine("");
  reader.close();
  thread.terminate();
}
