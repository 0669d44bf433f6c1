#!/usr/bin/env node
// The command that npm installs. Deno does not strip types under node_modules, so it runs a copy of the sources in
// the user's cache. A build step would not do: npm cannot run one for a global installation from git.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { constants, homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** The Deno that npm installed beside this package, or else the one on the PATH. */
function findDeno() {
  try {
    return require("deno/install_api.cjs").runInstall();
  } catch {
    return "deno";
  }
}

/** Fills a folder with the sources, and with links to the packages that they import. */
function copySources(folder) {
  for (const name of ["lib", "dsl", "repl", "data", "package.json"]) {
    fs.cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  fs.mkdirSync(join(folder, "node_modules"));
  for (const name of Object.keys(require("../package.json").dependencies)) {
    const installed = require.resolve.paths(name).map((modules) => join(modules, name)).find(fs.existsSync);
    if (installed) fs.symlinkSync(installed, join(folder, "node_modules", name), "junction");
  }
  return folder;
}

/** The copy that belongs to this installation. It appears at once or not at all, so that runs may start together. */
function cachedSources() {
  const stamp = createHash("sha256").update(`${root} ${fs.statSync(join(root, "package.json")).ctimeMs}`).digest("hex");
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "ctp", stamp.slice(0, 16));
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(dirname(folder), { recursive: true });
  const draft = copySources(fs.mkdtempSync(`${folder}-`));
  try {
    fs.renameSync(draft, folder);
  } catch {
    fs.rmSync(draft, { recursive: true });
  }
  return folder;
}

/** Without a cache that can be written, a copy that lasts for one run. */
function temporarySources() {
  const folder = fs.mkdtempSync(join(tmpdir(), "ctp-"));
  process.on("exit", () => fs.rmSync(folder, { recursive: true }));
  return copySources(folder);
}

let sources;
try {
  sources = cachedSources();
} catch {
  sources = temporarySources();
}
const flags = [
  "--quiet",
  "--node-modules-dir=manual",
  "--no-lock",
  "--no-prompt",
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-sys",
];
// Only the server of the page may use the network, and only on this computer.
if (process.argv[2] === "web") flags.push("--allow-net=127.0.0.1");
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", CTP_PACKAGE: root };
const child = spawn(findDeno(), ["run", ...flags, join(sources, "repl", "main.ts"), ...process.argv.slice(2)], {
  stdio: "inherit",
  env,
});
// No handler runs when this process is killed outright. Then a pipe closes, and a shell that waits on it ends Deno.
// Windows does that by itself.
if (process.platform !== "win32" && child.pid !== undefined) {
  const script = 'read -r _ || kill -9 "$1"';
  const guard = spawn("/bin/sh", ["-c", script, "ctp", `${child.pid}`], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  guard.on("error", () => {});
  child.on("exit", () => guard.kill("SIGKILL"));
}
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
// On Ctrl-Z the REPL can stop only itself. The shell waits for this process, so it has to follow.
process.on("SIGCHLD", () => {
  try {
    if (/\) T /.test(fs.readFileSync(`/proc/${child.pid}/stat`, "utf8"))) process.kill(0, "SIGTSTP");
  } catch {
    // The child has ended, or there is no /proc. Then a second Ctrl-Z stops this process.
  }
});
child.on("error", () => {
  console.error("ctp: cannot start Deno; install it, or install ctp again with its optional dependency");
  process.exit(4);
});
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
