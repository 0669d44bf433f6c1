// `ctp run` and `ctp eval`.
import { Interpreter } from "../dsl/interpreter.ts";
import { importLater } from "./lazy.ts";
import type { Settings } from "./settings.ts";
import { printLine, ProgressLine } from "./terminal.ts";

/** Runs a file, or a text. */
export async function scriptCommand(script: { path: string } | { text: string }, settings: Settings): Promise<void> {
  const progress = new ProgressLine(settings.unconditional);
  // Plain arithmetic can call no built-in, so it starts without loading the descent.
  const builtins = "text" in script && !/[^\d\s()+*/^%-]/.test(script.text)
    ? []
    : (await importLater<typeof import("../dsl/builtins/index.ts")>("../dsl/builtins/index.ts")).BUILTINS;
  const interpreter = new Interpreter(builtins, { ...settings, progress: progress.update }, (text) => {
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
