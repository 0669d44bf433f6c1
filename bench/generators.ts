// Large generators, found here and by PARI's Heegner points.
import { tabulate } from "../lib/arith/list.ts";
import { type GeneratorRow, rankDisagreement, readRows } from "../scripts/tables.ts";

/** The sample has this many curves of rank 1, with heights in this range. */
const SAMPLE = 12;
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

function timeRank(row: GeneratorRow): number {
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
  const fault = rankDisagreement(row, JSON.parse(output));
  if (fault) throw new Error(`${row.label}: ${fault}`);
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

/** For a sample of curves: the label, the height, and the seconds of a whole process, for us and for PARI. */
export function timeGenerators(): { label: string; height: number; ours: number; pari: number }[] {
  const rows = readRows<GeneratorRow>("generators").filter(({ rank, height }) =>
    rank === "1" && Number(height) >= LEAST_HEIGHT && Number(height) <= GREATEST_HEIGHT
  );
  return tabulate(SAMPLE, (i) => rows[Math.floor((i + 1 / 2) * rows.length / SAMPLE)]).map((row) => ({
    label: row.label,
    height: Number(row.height),
    ours: timeRank(row),
    pari: timeHeegner(row),
  }));
}
