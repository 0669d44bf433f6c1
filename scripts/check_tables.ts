// Runs whole tables through `ctp batch`, and compares every record with the known answer.
// Usage: deno task tables [small sha3 large ladder generators] [options of ctp batch]
import { cached } from "../lib/arith/list.ts";
import type { PairingReport, RankReport } from "../lib/format/results.ts";
import { disagreement, type GeneratorRow, rankDisagreement, readRows, tablePath, type TableRow } from "./tables.ts";

const MAIN = new URL("../repl/main.ts", import.meta.url).href;

/** The generators are reported in bands of height, which end here. */
const HEIGHT_BANDS = [200, 500, 800, Infinity];

/** How one kind of table is run, judged and grouped. */
interface Check<Row, Report> {
  readonly flags: readonly string[];
  fault(row: Row, report: Report): string | undefined;
  group(row: Row): string;
}

const PAIRING: Check<TableRow, PairingReport> = { flags: ["--check"], fault: disagreement, group: (row) => row.image };

const RANK: Check<GeneratorRow, RankReport> = {
  flags: ["--task", "rank"],
  fault: rankDisagreement,
  group: (row) => `height up to ${HEIGHT_BANDS.find((limit) => Number(row.height) <= limit)}`,
};

function quantiles(times: number[]): string {
  times.sort((a, b) => a - b);
  return `median ${times[times.length >> 1]} s, worst ${times.at(-1)} s`;
}

/** Prints how a table fares, and returns the number of curves that fail. */
function checkTable<Row extends { label: string; ainvs: string }, Report>(
  name: string,
  check: Check<Row, Report>,
  options: readonly string[],
): number {
  const started = performance.now();
  const rows = readRows<Row>(name);
  const args = ["run", "--quiet", "--allow-all", MAIN, "batch", tablePath(name), ...check.flags, ...options];
  const { stdout } = new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).outputSync();
  const records = new TextDecoder().decode(stdout).trim().split("\n").map((line) => JSON.parse(line));
  const byGroup = new Map<string, number[]>();
  rows.forEach((row, i) => {
    const record = records[i];
    const fault = record?.input !== row.ainvs ? "no record" : record.error ?? check.fault(row, record);
    if (fault) console.log(`${row.label} ${row.ainvs}: ${fault}`);
    else cached(byGroup, check.group(row), () => []).push(record.seconds);
  });
  const times = [...byGroup.values()].flat();
  const wall = ((performance.now() - started) / 1000).toFixed(0);
  console.log(`${name}: ${times.length} of ${rows.length} agree in ${wall} s; ${quantiles(times)}`);
  for (const [group, list] of [...byGroup].sort()) console.log(`  ${group}: ${list.length}; ${quantiles(list)}`);
  return rows.length - times.length;
}

const firstOption = [...Deno.args, "-"].findIndex((arg) => arg.startsWith("-"));
const names = firstOption === 0 ? ["small", "sha3"] : Deno.args.slice(0, firstOption);
const options = Deno.args.slice(firstOption);
const failures = names.map((name) =>
  name === "generators" ? checkTable(name, RANK, options) : checkTable(name, PAIRING, options)
);
Deno.exit(failures.every((count) => count === 0) ? 0 : 1);
