// Whole runs of the command: on a few curves, and on ever larger fields.
import { fileURLToPath } from "node:url";
import { startJob } from "../dsl/input/job.ts";
import { rootNumber } from "../lib/curve/root_number.ts";
import { largestField } from "../lib/rank/rounds.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { median, table } from "./tables.ts";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));

/** The peak memory of a run is read this often, in milliseconds. */
const MEMORY_POLL = 50;

/** One run of the command. */
interface Run {
  readonly seconds: number;
  /** The peak resident memory, where the system tells it. */
  readonly megabytes: number;
  readonly output: string;
}

function peakMegabytes(pid: number): number {
  try {
    return Number(Deno.readTextFileSync(`/proc/${pid}/status`).match(/VmHWM:\s*(\d+)/)?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/** Runs the command of this checkout. */
async function run(args: readonly string[]): Promise<Run> {
  const flags = ["--quiet", "--allow-read", "--allow-write", "--allow-env", "--allow-sys"];
  const command = ["run", ...flags, "--config", `${CHECKOUT}/deno.json`, `${CHECKOUT}/repl/main.ts`, ...args];
  const started = performance.now();
  const child = new Deno.Command(Deno.execPath(), { args: command, stdout: "piped", stderr: "null" }).spawn();
  let megabytes = 0;
  const timer = setInterval(() => megabytes = Math.max(megabytes, peakMegabytes(child.pid)), MEMORY_POLL);
  const { success, stdout } = await child.output();
  clearInterval(timer);
  if (!success) throw new Error(`ctp ${args.join(" ")} failed`);
  return { seconds: (performance.now() - started) / 1000, megabytes, output: new TextDecoder().decode(stdout) };
}

/** The commands to time, each with the number of runs of which the median is taken. */
const TIMED: readonly [string, number][] = [
  ["pairing 681b1", 11],
  ["selmer [0,0,0,0,117092530] --jobs 1", 3],
  ["pairing [0,0,0,0,117092530] --jobs 1", 3],
  ["selmer [0,0,1,-30001,500000] --jobs 1", 5],
];

/** Prints the times of whole runs. */
export async function timeWholeRuns(): Promise<void> {
  // The first run fills Deno's cache.
  await run(["pairing", "681b1"]);
  const rows: (string | number)[][] = [];
  for (const [command, count] of TIMED) {
    const times: number[] = [];
    for (let i = 0; i < count; i++) times.push((await run(command.split(" "))).seconds);
    rows.push([`\`ctp ${command}\``, median(times)]);
  }
  table(["command", "s"], rows);
}

/** Curves whose 3-torsion fields grow from 10^27 to 10^87. The last but one is from Magma's tracker. */
const GROWING = [
  "[1,0,0,-47,-147]",
  "[0,-1,0,-199,-1182]",
  "[1,1,0,-232,-7213]",
  "[0,0,1,-3001,15000]",
  "[0,0,1,-10001,150000]",
  "[0,0,1,-30001,500000]",
  "[0,0,1,-100003,500000]",
  "[0,0,1,-400009,5000000]",
  "[1,0,0,236787020156275146835581703366802412225024,-44575136852110082611041281894505065605642692460783683766124544]",
  "[0,0,1,-2500009,50000000]",
];

/** The cost of `ctp selmer` on one curve, on all cores. */
export interface Growth extends Run {
  /** log10 of the discriminant of the field. */
  readonly digits: number;
  readonly dimension: number;
}

/** Runs `ctp selmer` on ever larger fields. Each dimension must have the parity that the root number predicts. */
export async function measureGrowth(): Promise<Growth[]> {
  const measured: Growth[] = [];
  for (const curve of GROWING) {
    const { ctx, question } = startJob(curve, {});
    const { torsion } = new ThreeDescent(question.model, ctx);
    const result = await run(["selmer", curve, "--json"]);
    const dimension: number = JSON.parse(result.output).selmer_dim;
    if ((-1) ** dimension !== rootNumber(torsion.curve, ctx)) throw new Error(`${curve}: the parity is wrong`);
    measured.push({ ...result, digits: largestField(torsion).digits, dimension });
  }
  return measured;
}
