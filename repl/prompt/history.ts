import { dirname, join } from "node:path";

/** The number of lines that are offered again. */
export const HISTORY_SIZE = 1000;

function historyPath(): string | undefined {
  const home = Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE");
  return Deno.env.get("CTP_HISTORY") ?? (home && join(home, ".ctp_history"));
}

/** The lines of earlier runs, latest first. */
export function readHistory(): string[] {
  try {
    return Deno.readTextFileSync(historyPath() ?? "").split("\n").filter((line) => line !== "").slice(-HISTORY_SIZE)
      .reverse();
  } catch {
    return [];
  }
}

/** Records a line at once, so that it outlasts a crash. A history that cannot be written is no reason to stop. */
export function appendHistory(line: string): void {
  const path = historyPath();
  if (!path || line.trim() === "") return;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(path, `${line}\n`, { append: true, mode: 0o600 });
  } catch {
    return;
  }
}
