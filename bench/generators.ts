// Large generators, found here and by PARI's Heegner points.
import { tabulate } from "../lib/arith/list.ts";
import type { RankReport } from "../lib/format/results.ts";
import { rank } from "../mod.ts";
import { type GeneratorRow, rankDisagreement, readRows } from "../scripts/tables.ts";

/** The sample has this many curves of rank 1, with heights in this range. */
const SAMPLE = 21;
const LEAST_HEIGHT = 200;
const GREATEST_HEIGHT = 800;

/** PARI is stopped after this many seconds. Its time then counts as this, which is in its favour. */
const PARI_LIMIT = 60;

/** The seconds of a command, from its start to its end, and what it prints. */
function timed(program: string, args: readonly string[]): { seconds: number; output: string } {
  const started = performance.now();
  const { stdout } = new Deno.Command(program, { args: [...args], stdin: "null", stderr: "inherit" }).outputSync();
  return { seconds: (performance.now() - started) / 1000, output: new TextDecoder().decode(stdout) };
}

function requireRight(row: GeneratorRow, report: RankReport): void {
  const fault = rankDisagreement(row, report);
  if (fault) throw new Error(`${row.label}: ${fault}`);
}

/** The seconds of `rank`, on one thread of this process. */
function timeWarm(row: GeneratorRow): number {
  const started = performance.now();
  requireRight(row, rank(row.ainvs));
  return (performance.now() - started) / 1000;
}

/** The seconds of a whole run of `ctp rank`. */
function timeCold(row: GeneratorRow): number {
  const main = new URL("../repl/main.ts", import.meta.url).href;
  const { seconds, output } = timed(Deno.execPath(), [
    "run",
    "--quiet",
    "--allow-all",
    main,
    "rank",
    row.ainvs,
    "--json",
  ]);
  requireRight(row, JSON.parse(output));
  return seconds;
}

function timeHeegner(row: GeneratorRow): number {
  const path = Deno.makeTempFileSync({ suffix: ".gp" });
  const script =
    `default(debugmem, 0);\ndefault(parisizemax, "4G");\nalarm(${PARI_LIMIT}, ellheegner(ellinit(${row.ainvs})));\nquit\n`;
  Deno.writeTextFileSync(path, script);
  const { seconds } = timed("gp", ["-q", "-f", "-s", "1G", path]);
  Deno.removeSync(path);
  return Math.min(seconds, PARI_LIMIT);
}

/** The seconds for one curve. */
export interface GeneratorTimes {
  readonly label: string;
  readonly height: number;
  readonly warm: number;
  readonly cold: number;
  readonly pari: number;
}

/** The times on a sample of curves. */
export function timeGenerators(): GeneratorTimes[] {
  const all = readRows<GeneratorRow>("generators").filter((row) => row.rank === "1");
  const rows = all.filter(({ height }) => Number(height) >= LEAST_HEIGHT && Number(height) <= GREATEST_HEIGHT);
  // Curves below the range warm the process up.
  all.filter(({ height }) => Number(height) < LEAST_HEIGHT).slice(-SAMPLE).forEach(timeWarm);
  return tabulate(SAMPLE, (i) => rows[Math.floor((i + 1 / 2) * rows.length / SAMPLE)]).map((row) => ({
    label: row.label,
    height: Number(row.height),
    warm: timeWarm(row),
    cold: timeCold(row),
    pari: timeHeegner(row),
  }));
}
