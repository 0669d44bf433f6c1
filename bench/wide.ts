// `rank` beside PARI's ellrank at effort 2, on large curves: the points that each finds, and the times.
import { tabulate } from "../lib/arith/list.ts";
import { Context } from "../lib/context.ts";
import type { RankReport } from "../lib/format/results.ts";
import { rankReport } from "../lib/report/rank_report.ts";
import { curve, rank } from "../mod.ts";
import { readRows } from "../scripts/tables.ts";
import { pariLines, runPari } from "./measure.ts";
import { median, table } from "./tables.ts";

/** A row of tests/curves/wide.tsv. */
type WideRow = Record<"ainvs" | "pari_points" | "rank_bound" | "family", string>;

/** The time that ctp has for a curve, and the time after which PARI's curve is drawn again. */
const SECONDS = 20;
const PARI_SECONDS = 60;

/** A time is the median of this many runs. Both programs first run once on every curve. */
const RUNS = 9;

/** The names of the families in wide_families.gp, and the number of random curves. */
const FAMILIES = ["even quartic", "quartic", "quadruple", "Dujella", "congruent", "torsion"];
const RANDOM_CURVES = 200;

function milliseconds(work: () => unknown): number {
  const started = performance.now();
  work();
  return performance.now() - started;
}

/** The times on the rows that PARI decides. Ours includes saturation and the regulator, which `ellrank` leaves out. */
export function timeWideRows(): void {
  const rows = readRows<WideRow>("wide").filter((row) => row.pari_points === row.rank_bound);
  for (const { ainvs } of rows) rank(ainvs);
  const times = rows.map(({ ainvs }) => {
    const [[, ...pari]] = runPari([
      `once() = my(t = getwalltime()); ellrank(ellinit(${ainvs}), 2); getwalltime() - t;`,
      `print(strjoin(vector(${RUNS + 1}, i, once()), " "));`,
    ]);
    return { ours: median(tabulate(RUNS, () => milliseconds(() => rank(ainvs)))), pari: median(pari) };
  });
  const ratios = times.map(({ ours, pari }) => ours / pari);
  table(["rows that PARI decides", "ctp, median ms", "PARI, median ms", "median ratio", "worst ratio"], [[
    `${rows.length}`,
    median(times.map(({ ours }) => ours)),
    median(times.map(({ pari }) => pari)),
    median(ratios),
    Math.max(...ratios),
  ]]);
}

/** Random curves of the families in turn, with what PARI finds. */
function randomRows(seed: number): WideRow[] {
  const lines = pariLines([
    Deno.readTextFileSync(new URL("./wide_families.gp", import.meta.url)),
    `setrand(${seed});`,
    `row(i) = my(a, R); until(type(R) == "t_VEC", a = randomCurve(i); R = alarm(${PARI_SECONDS}, ellrank(ellinit(a), 2))); print(a, ";", #R[4], ";", R[2]);`,
    ...tabulate(RANDOM_CURVES, (i) => `row(${i % FAMILIES.length + 1});`),
  ]);
  return lines.map((line, i) => {
    const [ainvs, pari_points, rank_bound] = line.split(";");
    return { ainvs, pari_points, rank_bound, family: FAMILIES[i % FAMILIES.length] };
  });
}

/** The seconds until `rank` has as many points as PARI and as low a bound, or Infinity if the time runs out first. */
function secondsToMatch(row: WideRow): number {
  const started = performance.now();
  let seconds = Infinity;
  const interim = ({ rank_lower_bound: lower, rank_bound: upper }: RankReport): void => {
    if (lower > Number(row.rank_bound) || (upper ?? Infinity) < Number(row.pari_points)) {
      throw new Error(`ctp and PARI contradict each other on ${row.ainvs}`);
    }
    if (lower < Number(row.pari_points) || (upper ?? Infinity) > Number(row.rank_bound)) return;
    seconds = Math.min(seconds, (performance.now() - started) / 1000);
  };
  const ctx = new Context({ timeout: SECONDS, stopped: () => seconds < Infinity });
  interim(rankReport(curve(row.ainvs).question, { interim }, ctx));
  return seconds;
}

/** How soon ctp has all that PARI has, on the table and on random curves of its families. */
export function matchWideCurves(seed: number): void {
  const samples = new Map([["wide", readRows<WideRow>("wide")], ...Map.groupBy(randomRows(seed), (row) => row.family)]);
  const summary = samples.entries().map(([name, rows]) => {
    const seconds = rows.map(secondsToMatch);
    for (const row of rows.filter((_, i) => seconds[i] === Infinity)) console.log(`behind PARI: ${row.ainvs}`);
    const matched = seconds.filter((time) => time < Infinity);
    return [name, `${rows.length}`, `${matched.length}`, median(matched), Math.max(...matched)];
  });
  table(["sample", "curves", "matched", "median, s", "worst, s"], summary.toArray());
}
