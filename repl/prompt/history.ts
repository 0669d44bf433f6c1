import { dirname, join } from "node:path";

/** The number of inputs that are offered again. */
const HISTORY_SIZE = 1000;

/** In the file, this starts each line of an input after its first. */
const FURTHER_LINE = "\n...> ";

function historyPath(): string | undefined {
  const home = Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE");
  return Deno.env.get("CTP_HISTORY") ?? (home && join(home, ".ctp_history"));
}

/** The inputs of earlier runs, latest last. */
export function readHistory(): string[] {
  try {
    const inputs = Deno.readTextFileSync(historyPath() ?? "").split(/\n(?!\.\.\.> )/).filter((input) => input !== "");
    return inputs.slice(-HISTORY_SIZE).map((input) => input.replaceAll(FURTHER_LINE, "\n"));
  } catch {
    return [];
  }
}

/** Records an input at once, so that it outlasts a crash. A history that cannot be written is no reason to stop. */
export function appendHistory(input: string): void {
  const path = historyPath();
  if (!path) return;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(path, `${input.replaceAll("\n", FURTHER_LINE)}\n`, { append: true, mode: 0o600 });
  } catch {
    return;
  }
}
