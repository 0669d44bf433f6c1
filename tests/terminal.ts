// A real terminal, which tmux provides.
import { assertEquals } from "./assert.ts";
import { CTP, execute, until } from "./helpers.ts";

/** Starts a command that shows the prompt ctp>, and lets a body type and read. */
export async function inTerminal(folder, environment, body, command = CTP) {
  // Each terminal has its own server. One that has been told to end still accepts a session, and then drops it.
  const socket = `${Deno.makeTempDirSync({ dir: folder })}/socket`;
  const tmux = (...args) => execute(["tmux", "-u", "-S", socket, "-f", "/dev/null", ...args]);
  const screen = async (...flags) => (await tmux("capture-pane", "-p", ...flags)).stdout;
  const shows = (pattern) => until(async () => pattern.test(await screen()), screen);
  const started = await tmux(
    "new-session",
    "-d",
    "-x",
    "100",
    "-y",
    "60",
    "env",
    "-u",
    "NO_COLOR",
    `CTP_HISTORY=${folder}/history`,
    ...environment,
    ...command,
  );
  assertEquals(started.code, 0, started.stderr);
  try {
    await shows(/ctp>/);
    await body({
      keys: (...keys) => tmux("send-keys", ...keys),
      shows,
      screen,
      ended: () => until(async () => (await tmux("has-session")).code !== 0),
    });
  } finally {
    await tmux("kill-server");
  }
}
