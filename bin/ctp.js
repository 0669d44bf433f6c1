#!/usr/bin/env node
// The command that npm installs. Deno does not strip types under node_modules, so it runs the bundle in dist/.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** The Deno that npm installed beside this package, or else the one on the PATH. */
function findDeno() {
  try {
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch {
    return "deno";
  }
}

const main = fileURLToPath(new URL("../dist/main.js", import.meta.url));
const flags = ["--quiet", "--no-config", "--no-prompt", "--allow-read", "--allow-write", "--allow-env", "--allow-sys"];
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DENO_NO_PACKAGE_JSON: "1" };
const child = spawn(findDeno(), ["run", ...flags, main, ...process.argv.slice(2)], { stdio: "inherit", env });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
child.on("error", () => {
  console.error("ctp: cannot start Deno; install it, or install ctp again with its optional dependency");
  process.exit(4);
});
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
