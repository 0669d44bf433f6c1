import * as fc from "fast-check";
import { Context } from "../lib/context.ts";
import { QQ } from "../lib/arith/rational.ts";
import { MinimalModel } from "../lib/curve/minimal_model.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { labelledCurve } from "../dsl/input/labels.ts";
import { Workspace } from "../mod.ts";

export const ROOT = decodeURIComponent(new URL("..", import.meta.url).pathname);

/** Answers recorded from PARI/GP by scripts/record_pari.gp. */
export const PARI = JSON.parse(Deno.readTextFileSync(`${ROOT}tests/data/pari.json`));

export const big = (values) => values.map(BigInt);

/** Checks a property on seeded random inputs. */
export function property(runs, ...args) {
  fc.assert(fc.property(...args), { seed: 1, numRuns: runs });
}

export function descentOf(label, ctx = new Context()) {
  return new ThreeDescent(new MinimalModel(labelledCurve(label).map(QQ.from), ctx), ctx);
}

/** What a script prints. */
export function run(text, options = {}) {
  return new Workspace(options).run(text);
}

/** The command that starts ctp, with the permissions that users give it. */
export const CTP = [
  Deno.execPath(),
  "run",
  "--quiet",
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-sys",
  "--config",
  `${ROOT}deno.json`,
  `${ROOT}repl/main.ts`,
];

export async function execute([program, ...args], { stdin = "", env = {}, cwd = ROOT } = {}) {
  const child = new Deno.Command(program, {
    args,
    env: { NO_COLOR: "1", ...env },
    cwd,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const output = child.output();
  const writer = child.stdin.getWriter();
  await writer.write(typeof stdin === "string" ? new TextEncoder().encode(stdin) : stdin).then(() => writer.close())
    .catch(() => {});
  const { code, stdout, stderr } = await output;
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

export const ctp = (args, options?) => execute([...CTP, ...args], options);

/** Whether a program is installed. Tests that need one are skipped without it; .ci/run installs them all. */
export function installed(program) {
  return new Deno.Command("sh", { args: ["-c", `command -v ${program}`] }).outputSync().success;
}

export async function inTemporaryFolder(body) {
  const folder = Deno.makeTempDirSync();
  try {
    await body(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Waits until a condition holds. The long deadline only keeps a broken test from hanging. */
export async function until(condition, describe = () => "") {
  for (const deadline = Date.now() + 90000; !(await condition());) {
    if (Date.now() > deadline) throw new Error(`waited in vain: ${await describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}
