// Whole runs of the command: beside an earlier release, and on ever larger fields.
import { fileURLToPath } from "node:url";
import { startJob } from "../dsl/input/job.ts";
import { rootNumber } from "../lib/curve/root_number.ts";
import { largestField } from "../lib/rank/rounds.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { median, table } from "./tables.ts";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));

/** The release that the speed is compared with. */
const RELEASE = "545a9b3";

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

/** Runs the command of a checkout. */
async function runFrom(folder: string, args: readonly string[]): Promise<Run> {
  const flags = ["--quiet", "--allow-read", "--allow-write", "--allow-env", "--allow-sys"];
  const command = ["run", ...flags, "--config", `${folder}/deno.json`, `${folder}/repl/main.ts`, ...args];
  const started = performance.now();
  const child = new Deno.Command(Deno.execPath(), { args: command, stdout: "piped", stderr: "null" }).spawn();
  let megabytes = 0;
  const timer = setInterval(() => megabytes = Math.max(megabytes, peakMegabytes(child.pid)), MEMORY_POLL);
  const { success, stdout } = await child.output();
  clearInterval(timer);
  if (!success) throw new Error(`ctp ${args.join(" ")} failed in ${folder}`);
  return { seconds: (performance.now() - started) / 1000, megabytes, output: new TextDecoder().decode(stdout) };
}

/** The commands to compare, each with the number of runs of which the median is taken. */
const COMPARED: readonly [string, number][] = [
  ["pairing 681b1", 11],
  ["selmer [0,0,0,0,117092530] --jobs 1", 3],
  ["pairing [0,0,0,0,117092530] --jobs 1", 3],
  ["selmer [0,0,1,-30001,500000] --jobs 1", 5],
];

/** Prints the times of this checkout and of the release, which take turns. */
export async function compareWithRelease(): Promise<void> {
  const release = Deno.makeTempDirSync();
  const archive = `${release}/release.tar`;
  for (
    const [program, ...args] of [["git", "archive", "-o", archive, RELEASE], ["tar", "-xf", archive, "-C", release]]
  ) {
    if (!new Deno.Command(program, { args, cwd: CHECKOUT }).outputSync().success) throw new Error(`${program} failed`);
  }
  // The first run of each fills Deno's cache.
  for (const folder of [release, CHECKOUT]) await runFrom(folder, ["pairing", "681b1"]);
  const rows: (string | number)[][] = [];
  for (const [command, count] of COMPARED) {
    const then: number[] = [];
    const now: number[] = [];
    for (let i = 0; i < count; i++) {
      then.push((await runFrom(release, command.split(" "))).seconds);
      now.push((await runFrom(CHECKOUT, command.split(" "))).seconds);
    }
    rows.push([`\`ctp ${command}\``, median(then), median(now), median(then) / median(now)]);
  }
  table(["command", `${RELEASE}, s`, "now, s", "times faster"], rows);
  Deno.removeSync(release, { recursive: true });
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
    const run = await runFrom(CHECKOUT, ["selmer", curve, "--json"]);
    const dimension: number = JSON.parse(run.output).selmer_dim;
    if ((-1) ** dimension !== rootNumber(torsion.curve, ctx)) throw new Error(`${curve}: the parity is wrong`);
    measured.push({ ...run, digits: largestField(torsion).digits, dimension });
  }
  return measured;
}
