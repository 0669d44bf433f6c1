// Times ctp and PARI/GP side by side, and prints the tables of docs/benchmarks.md.
// Usage: deno task bench [PART...] [--seed N] [--plot FILE.svg] [--growth-plot FILE.svg]
import { chunks, total } from "../lib/arith/list.ts";
import { readRows, type TableRow } from "../scripts/tables.ts";
import { timeArcs } from "./arcs.ts";
import { type Growth, measureGrowth, timeWholeRuns } from "./cold.ts";
import { compareWithEllrank, type RankComparison } from "./ellrank.ts";
import { type GeneratorTimes, timeGenerators } from "./generators.ts";
import { timeIntegralPoints } from "./integral.ts";
import { timeLFunction } from "./l_function.ts";
import { measure, type Measurement, timePari } from "./measure.ts";
import { type Axis, BLUE, ORANGE, type Panel, plot, powersOfTen, quantities } from "./plot.ts";
import { median, table } from "./tables.ts";
import { matchWideCurves, timeWideRows } from "./wide.ts";

const PARTS = [
  "tables",
  "ladder",
  "cold",
  "growth",
  "memory",
  "startup",
  "generators",
  "ellrank",
  "wide",
  "match",
  "arcs",
  "analytic",
  "integral",
];
const SAMPLE = 200;

/** ctp and PARI take turns after so many curves, because the speed of a shared machine drifts. */
const BLOCK = 20;
const wanted = (part: string): boolean => Deno.args.includes(part) || !Deno.args.some((arg) => PARTS.includes(arg));
const plotted: { row: TableRow; ours: number; pari?: number }[] = [];

/** PARI takes minutes for each curve past this conductor, so it is not timed there. */
const LAST_FOR_PARI = 1e10;

/** The word after a flag, if the flag is given. */
function valueOf(flag: string): string | undefined {
  return Deno.args.includes(flag) ? Deno.args[Deno.args.indexOf(flag) + 1] : undefined;
}

/** Writes a plot to the file that follows a flag, if the flag is given. */
function writePlot(flag: string, svg: () => string): void {
  const path = valueOf(flag);
  if (path) Deno.writeTextFileSync(path, svg());
}

/** Evenly spaced rows of a table, starting `offset` rows in. */
function sample(name: string, count: number, offset = 0): TableRow[] {
  const rows = readRows(name);
  return Array.from({ length: count }, (_, i) => rows[(Math.floor(i * rows.length / count) + offset) % rows.length]);
}

function stageTable(groups: Readonly<Record<string, readonly Measurement[]>>): void {
  const all = Object.values(groups);
  const names = [...new Set(all.flat().flatMap(({ stages }) => [...stages.keys()]))];
  const mean = (list: readonly Measurement[], name: string): number =>
    total(list.map(({ stages }) => stages.get(name) ?? 0)) / list.length;
  table(
    ["stage, mean ms", ...Object.keys(groups)],
    names.map((name) => [name, ...all.map((list) => mean(list, name))]),
  );
}

function tables(): void {
  const groups: Record<string, Measurement[]> = {};
  const summary = ["sha3", "large"].flatMap((name) => {
    const blocks = chunks(sample(name, SAMPLE), BLOCK).map((rows) => {
      const ours = rows.map(measure);
      return { ours, pari: timePari(ours).map(total) };
    });
    const measured = blocks.flatMap(({ ours }) => ours);
    groups[name] = measured;
    const pari = blocks.flatMap((block) => block.pari);
    const all = measured.map(({ row, total }, i) => ({ row, ours: total, pari: pari[i] }));
    plotted.push(...all);
    const reducible = ({ row }: { row: TableRow }): boolean => /^3[BC]/.test(row.image);
    const parts = {
      "": all,
      ", no isogeny": all.filter((entry) => !reducible(entry)),
      ", with an isogeny": all.filter(reducible),
    };
    return Object.entries(parts).map(([suffix, list]) => {
      const ours = list.map((entry) => entry.ours);
      const middle = median(ours);
      const ratio = median(list.map((entry) => entry.ours / entry.pari));
      return [
        name + suffix,
        `${list.length}`,
        middle,
        median(list.map((entry) => entry.pari)),
        ratio,
        Math.max(...ours) / middle,
      ];
    });
  });
  table(["sample", "curves", "ctp, median ms", "PARI, median ms", "median ratio", "slowest / our median"], summary);
  stageTable(groups);
}

function ladder(): void {
  const measured = readRows("ladder").map(measure);
  const pari = timePari(measured.filter(({ row }) => Number(row.conductor) < LAST_FOR_PARI)).map(total);
  const all = measured.map(({ row, total }, i) => ({ row, ours: total, pari: pari.at(i) }));
  plotted.push(...all);
  const rungs = Map.groupBy(all, ({ row }) => `10^${row.conductor.length - 1}`);
  const cells = (times: readonly (number | undefined)[]): (string | number)[] =>
    times.includes(undefined) ? [""] : [median(times as number[]) / 1000];
  table(["conductor", ...rungs.keys()], [
    ["ctp, whole pairing, s", ...[...rungs.values()].flatMap((rung) => cells(rung.map(({ ours }) => ours)))],
    ["PARI baseline, s", ...[...rungs.values()].flatMap((rung) => cells(rung.map(({ pari }) => pari)))],
  ]);
  stageTable({ ladder: measured });
}

async function growth(): Promise<void> {
  const measured = await measureGrowth();
  table(
    ["log10 of the discriminant", "dimension", "s", "MB"],
    measured.map(({ digits, dimension, seconds, megabytes }) => [digits, `${dimension}`, seconds, megabytes]),
  );
  const panel = (title: string, y: Axis, value: (run: Growth) => number): Panel => ({
    title,
    across: "discriminant of L",
    x: powersOfTen(20, 90, 10),
    y,
    series: [{ name: "", colour: BLUE, points: measured.map((run) => [run.digits, Math.log10(value(run))]) }],
  });
  writePlot("--growth-plot", () =>
    plot([
      panel("Time of ctp selmer", quantities([0.1, 1, 10, 100, 1000], "s"), ({ seconds }) => seconds),
      panel("Peak memory", quantities([50, 100, 200, 500, 1000, 2000], "MB"), ({ megabytes }) => megabytes),
    ], 840));
}

function plotAgainstConductor(): string {
  const points = (key: "ours" | "pari"): [number, number][] =>
    plotted.filter((entry) => entry[key]).map((
      entry,
    ) => [Math.log10(Number(entry.row.conductor)), Math.log10(entry[key]! / 1000)]);
  return plot([{
    title: "Time for one curve, on one thread",
    across: "conductor",
    x: powersOfTen(2, 16, 2),
    y: quantities([0.001, 0.01, 0.1, 1, 10, 100], "s"),
    series: [
      { name: "ctp: the whole pairing", colour: BLUE, points: points("ours") },
      { name: "PARI/GP: class groups and units only", colour: ORANGE, points: points("pari") },
    ],
  }], 640);
}

function memory(): void {
  const rows = [...sample("sha3", 500), ...sample("large", 500)];
  const peaks: number[] = [];
  rows.forEach((_, i) => {
    measure(rows[(i >> 1) + 500 * (i & 1)]);
    peaks[Math.floor(i / 200)] = Math.max(peaks[Math.floor(i / 200)] ?? 0, Deno.memoryUsage().rss / 2 ** 20);
  });
  table(["curves", ...peaks.map((_, i) => `to ${200 * (i + 1)}`)], [["peak resident MB", ...peaks]]);
}

function startup(): void {
  const empty = Deno.makeTempFileSync({ suffix: ".js" });
  const file = (path: string): string => new URL(path, import.meta.url).href;
  const time = (...args: string[]): number => {
    const once = (): number => {
      const started = performance.now();
      if (
        !new Deno.Command(Deno.execPath(), { args: ["run", "--allow-read", "--allow-env", ...args] }).outputSync()
          .success
      ) throw new Error(`${args} failed`);
      return performance.now() - started;
    };
    return median(Array.from({ length: 41 }, once));
  };
  const floor = time("--no-config", empty);
  const lines = ["gcd(4, 6)", "conductor(37a1)", "dim(selmer(37a1))"];
  const times = lines.map((line) => [`\`${line}\``, time(file("../repl/main.ts"), "eval", line)]);
  table(["one-liner", "median ms"], [["an empty Deno program", floor], ...times]);
  Deno.removeSync(empty);
}

function generators(): void {
  const all = timeGenerators();
  const medianOf = (of: (times: GeneratorTimes) => number): number => median(all.map(of));
  table(
    ["", "median s", "worst s", "median ratio of ellheegner to it"],
    (["warm", "cold", "pari"] as const).map((key) => [
      { warm: "rank, warm, one thread", cold: "ctp rank, a whole run", pari: "ellheegner" }[key],
      medianOf((times) => times[key]),
      Math.max(...all.map((times) => times[key])),
      medianOf((times) => times.pari / times[key]),
    ]),
  );
}

function ellrank(): void {
  const all = compareWithEllrank();
  const summary = (name: string, part: readonly RankComparison[]): (string | number)[] => {
    const count = (test: (c: RankComparison) => boolean): string => String(part.filter(test).length);
    const medianOf = (of: (c: RankComparison) => number): number => median(part.map(of));
    const counts = [
      count(() => true),
      count((c) => c.agrees),
      count((c) => c.isDecidedByPari),
      count((c) => c.isDecidedHere),
    ];
    return [name, ...counts, medianOf((c) => c.ours), medianOf((c) => c.pari), medianOf((c) => c.ours / c.pari)];
  };
  table(["sample", "curves", "agree", "decided by PARI", "of those, by ctp", "ctp, ms", "PARI, ms", "median ratio"], [
    summary("small", all.filter((c) => !c.isRandom)),
    summary("random", all.filter((c) => c.isRandom)),
    summary("all", all),
  ]);
  for (const c of all) {
    if (!c.agrees || c.isDecidedByPari !== c.isDecidedHere) console.log(`differs: ${c.ainvs}`);
  }
}

if (wanted("memory")) memory();
// Other curves than those measured warm the process up.
if (wanted("tables") || wanted("ladder")) sample("sha3", 60, 5).forEach(measure);
if (wanted("tables")) tables();
if (wanted("ladder")) ladder();
if (wanted("cold")) await timeWholeRuns();
if (wanted("growth")) await growth();
if (wanted("startup")) startup();
if (wanted("generators")) generators();
if (wanted("ellrank")) ellrank();
if (wanted("arcs")) timeArcs();
if (wanted("analytic")) timeLFunction();
if (wanted("integral")) timeIntegralPoints();
if (wanted("wide")) timeWideRows();
if (wanted("match")) matchWideCurves(Number(valueOf("--seed") ?? 1));
writePlot("--plot", plotAgainstConductor);
