// Runs whole tables through `ctp batch`, and compares every record with the known answer.
// Usage: deno task tables [small sha3 large ladder generators FILE.tsv] [options of ctp batch]
// A FILE.tsv has the columns of one of the rows in tables.ts. With --analytic, the L-function is what is checked.
import { cached } from "../lib/arith/list.ts";
import type { PairingReport, RankReport } from "../lib/format/results.ts";
import {
  analyticDisagreement,
  disagreement,
  fieldDisagreement,
  type FieldRankRow,
  type FieldRow,
  type GeneratorRow,
  missingDisagreement,
  type MissingRow,
  type OpenRow,
  rankDisagreement,
  readRows,
  tablePath,
  type TableRow,
  tallDisagreement,
  type TallRow,
} from "./tables.ts";

const MAIN = new URL("../repl/main.ts", import.meta.url).href;

/** The generators are reported in bands of height, which end here. */
const HEIGHT_BANDS = [200, 500, 800, Infinity];

/** How one kind of table is run, judged and grouped. */
interface Check<Row, Report> {
  readonly flags: readonly string[];
  fault(row: Row, report: Report): string | undefined;
  group(row: Row, report: Report): string;
}

const PAIRING: Check<TableRow, PairingReport> = { flags: ["--check"], fault: disagreement, group: (row) => row.image };

const RANK: Check<GeneratorRow, RankReport> = {
  flags: ["--task", "rank"],
  fault: rankDisagreement,
  group: (row) => `height up to ${HEIGHT_BANDS.find((limit) => Number(row.height) <= limit)}`,
};

const ANALYTIC: Check<TableRow, RankReport> = {
  flags: RANK.flags,
  fault: analyticDisagreement,
  group: (row) => `rank ${row.rank}`,
};

const TALL: Check<TallRow, RankReport> = {
  flags: [...RANK.flags, "--analytic"],
  fault: tallDisagreement,
  group: (row) => Number(row.conductor) < 1e12 ? "conductor below 10^12" : "larger conductor",
};

/** The first part of a label over a number field is its degree. */
const degreeOf = ({ label }: { label: string }): string => `degree ${parseInt(label)}`;

const OVER_FIELDS: Check<FieldRow, PairingReport> = { flags: ["--check"], fault: fieldDisagreement, group: degreeOf };

const FIELD_RANKS: Check<FieldRankRow, RankReport> = { flags: RANK.flags, fault: rankDisagreement, group: degreeOf };

const MISSING: Check<MissingRow, RankReport> = { flags: RANK.flags, fault: missingDisagreement, group: degreeOf };

const OPEN_RANKS: Check<OpenRow, PairingReport> = {
  flags: [],
  fault(row, { rank_lower_bound: lower, rank_bound: upper }) {
    const rank = Number(row.analytic_rank);
    return lower <= rank && rank <= upper ? undefined : `the analytic rank is not between ${lower} and ${upper}`;
  },
  group(row, report) {
    if (report.rank_decided) return "decided";
    return report.rank_bound === Number(row.analytic_rank) ? "bounded by the analytic rank" : "bounded above it";
  },
};

function quantiles(times: number[]): string {
  times.sort((a, b) => a - b);
  return `median ${times[times.length >> 1]} s, worst ${times.at(-1)} s`;
}

/** Prints how a table fares, and returns the number of curves that fail. */
function checkTable<Row extends { label?: string; ainvs: string }, Report>(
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
    if (fault) console.log(`${row.label ?? i + 1} ${row.ainvs}: ${fault}`);
    else cached(byGroup, check.group(row, record), () => []).push(record.seconds);
  });
  const times = [...byGroup.values()].flat();
  const wall = ((performance.now() - started) / 1000).toFixed(0);
  console.log(`${name}: ${times.length} of ${rows.length} agree in ${wall} s; ${quantiles(times)}`);
  for (const [group, list] of [...byGroup].sort()) console.log(`  ${group}: ${list.length}; ${quantiles(list)}`);
  return rows.length - times.length;
}

/** Runs a table with the check that suits it. */
function checkNamed(name: string, options: readonly string[]): number {
  const [first] = readRows<Record<string, string>>(name);
  if ("height_times_sha" in first) return checkTable(name, TALL, options);
  if ("sha" in first && options.includes("--analytic")) return checkTable(name, ANALYTIC, options);
  if ("regulator_times_sha" in first) return checkTable(name, MISSING, options);
  if ("regulator" in first && "field" in first) return checkTable(name, FIELD_RANKS, options);
  if ("regulator" in first) return checkTable(name, RANK, options);
  if ("analytic_rank" in first) return checkTable(name, OPEN_RANKS, options);
  return "field" in first ? checkTable(name, OVER_FIELDS, options) : checkTable(name, PAIRING, options);
}

const firstOption = [...Deno.args, "-"].findIndex((arg) => arg.startsWith("-"));
const names = firstOption === 0 ? ["small", "sha3"] : Deno.args.slice(0, firstOption);
const options = Deno.args.slice(firstOption);
const failures = names.map((name) => checkNamed(name, options));
Deno.exit(failures.every((count) => count === 0) ? 0 : 1);
