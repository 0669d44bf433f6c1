// `ctp run` and `ctp eval`.
import { BUILTINS } from "../../dsl/builtins/index.ts";
import { Interpreter } from "../../dsl/interpreter.ts";
import { printLine, ProgressLine } from "../io/terminal.ts";
import type { Settings } from "../settings.ts";
import { threadSharing } from "../threads/sharing.ts";

/** Runs a file, or a text. */
export function scriptCommand(script: { path: string } | { text: string }, settings: Settings): void {
  const progress = new ProgressLine(settings.unconditional);
  const sharing = threadSharing(navigator.hardwareConcurrency, settings.seed);
  const interpreter = new Interpreter(BUILTINS, { ...settings, progress: progress.update, sharing }, (text) => {
    progress.clear();
    printLine(text);
  });
  try {
    if ("path" in script) interpreter.runFile(script.path);
    else interpreter.run({ name: "<eval>", text: script.text.replace(/\r\n?/g, "\n") });
  } finally {
    progress.clear();
  }
}
