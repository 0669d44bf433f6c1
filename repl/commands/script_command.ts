// `ctp run` and `ctp eval`.
import { readText } from "../../dsl/input/files.ts";
import { Interpreter } from "../../dsl/interpreter.ts";
import { libraryFor } from "../../dsl/on_demand.ts";
import type { Settings } from "../settings.ts";
import { optionsFor, progressFor } from "./hooks.ts";

/** Runs a text. `path` is the file that it came from. */
async function runScript(text: string, path: string | undefined, settings: Settings): Promise<void> {
  const progress = progressFor(settings);
  const options = optionsFor(settings, progress);
  const interpreter = new Interpreter(await libraryFor(text), options, progress.output);
  try {
    if (path === undefined) interpreter.run({ name: "<eval>", text });
    else interpreter.runFile(path, text);
  } finally {
    progress.clear();
  }
}

/** Runs a file. */
export function runCommand(path: string, settings: Settings): Promise<void> {
  return runScript(readText(path), path, settings);
}

/** Runs a one-liner. */
export function evalCommand(text: string, settings: Settings): Promise<void> {
  return runScript(text.replace(/\r\n?/g, "\n"), undefined, settings);
}
