// Times ctp and PARI/GP side by side, and prints the tables of docs/benchmarks.md.
// Usage: deno task bench [tables] [ladder] [memory] [startup] [generators] [ellrank] [--plot FILE.svg]
import { log2 } from "../lib/arith/integer.ts";
import { readRows, type TableRow } from "../scripts/tables.ts";
import { compareWithEllrank, type RankComparison } from "./ellrank.ts";
import { type GeneratorTimes, timeGenerators } from "./generators.ts";
import { measure, type Measurement, timePari, timeUnits } from "./measure.ts";
import { plot } from "./plot.ts";

const PARTS = ["tables", "ladder", "memory", "startup", "generators", "ellrank"];
const SAMPLE = 200;
const wanted = (part: string): boolean => Deno.args.includes(part) || !Deno.args.some((arg) => PARTS.includes(arg));
const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const quantile = (values: readonly number[], q: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(q * values.length) - 1];
const plotted: { row: TableRow; ours: number; pari: number }[] = [];

function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const cell = (value: string | number): string =>
    typeof value === "string" ? value : value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
  console.log(
    [header, header.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n") + "\n",
  );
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
    sum(list.map(({ stages }) => stages.get(name) ?? 0)) / list.length;
  table(
    ["stage, mean ms", ...Object.keys(groups)],
    names.map((name) => [name, ...all.map((list) => mean(list, name))]),
  );
}

function tables(): void {
  const groups: Record<string, Measurement[]> = {};
  const summary = ["sha3", "large"].flatMap((name) => {
    const measured = groups[name] = sample(name, SAMPLE).map(measure);
    const pari = timePari(measured).map(sum);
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
      const median = quantile(ours, 0.5);
      const ratio = quantile(list.map((entry) => entry.ours / entry.pari), 0.5);
      return [
        name + suffix,
        `${list.length}`,
        median,
        quantile(list.map((entry) => entry.pari), 0.5),
        ratio,
        Math.max(...ours) / median,
      ];
    });
  });
  table(["sample", "curves", "ctp, median ms", "PARI, median ms", "median ratio", "slowest / our median"], summary);
  stageTable(groups);
}

function ladder(): void {
  const measured = readRows("ladder").map(measure);
  const pari = timePari(measured);
  plotted.push(...measured.map(({ row, total }, i) => ({ row, ours: total, pari: sum(pari[i]) })));
  table(
    ["conductor", "ctp, whole pairing, s", "PARI baseline, s"],
    measured.map(({ row, total }, i) => [row.conductor, total / 1000, sum(pari[i]) / 1000]),
  );
  const large = measured.flatMap(({ row, fields, primes }, i) =>
    fields.flatMap((field, j) => {
      const digits = log2(field.discriminant) / Math.log2(10);
      return digits > 33
        ? [[row.conductor, `${field.degree}`, digits, timeUnits(field, primes) / 1000, pari[i][j] / 1000]]
        : [];
    })
  );
  table(["conductor", "degree", "log10 of discriminant", "ctp, K(S,3), s", "PARI, s"], large);
  stageTable({ ladder: measured });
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
    return quantile(Array.from({ length: 41 }, once), 0.5);
  };
  const floor = time("--no-config", empty);
  const lines = ["gcd(4, 6)", "conductor(37a1)", "dim(selmer(37a1))"];
  const times = lines.map((line) => [`\`${line}\``, time(file("../repl/main.ts"), "eval", line)]);
  table(["one-liner", "median ms"], [["an empty Deno program", floor], ...times]);
  Deno.removeSync(empty);
}

function generators(): void {
  const all = timeGenerators();
  const median = (of: (times: GeneratorTimes) => number): number => quantile(all.map(of), 0.5);
  table(
    ["", "median s", "worst s", "median ratio of ellheegner to it"],
    (["warm", "cold", "pari"] as const).map((key) => [
      { warm: "rank, warm, one thread", cold: "ctp rank, a whole run", pari: "ellheegner" }[key],
      median((times) => times[key]),
      Math.max(...all.map((times) => times[key])),
      median((times) => times.pari / times[key]),
    ]),
  );
}

function ellrank(): void {
  const all = compareWithEllrank();
  const summary = (name: string, part: readonly RankComparison[]): (string | number)[] => {
    const count = (test: (c: RankComparison) => boolean): string => String(part.filter(test).length);
    const median = (of: (c: RankComparison) => number): number => quantile(part.map(of), 0.5);
    const counts = [
      count(() => true),
      count((c) => c.agrees),
      count((c) => c.isDecidedByPari),
      count((c) => c.isDecidedHere),
    ];
    return [name, ...counts, median((c) => c.ours), median((c) => c.pari), median((c) => c.ours / c.pari)];
  };
  table(["sample", "curves", "agree", "decided by PARI", "of those, by ctp", "ctp, ms", "PARI, ms", "median ratio"], [
    summary("small", all.filter((c) => !c.isRandom)),
    summary("random", all.filter((c) => c.isRandom)),
    summary("all", all),
  ]);
  for (const c of all) if (!c.agrees || c.isDecidedByPari !== c.isDecidedHere) console.log(`differs: ${c.ainvs}`);
}

if (wanted("memory")) memory();
// Other curves than those measured warm the process up.
if (wanted("tables") || wanted("ladder")) sample("sha3", 60, 5).forEach(measure);
if (wanted("tables")) tables();
if (wanted("ladder")) ladder();
if (wanted("startup")) startup();
if (wanted("generators")) generators();
if (wanted("ellrank")) ellrank();
if (Deno.args.includes("--plot")) {
  const points = (key: "ours" | "pari"): [number, number][] =>
    plotted.map((entry) => [Number(entry.row.conductor), entry[key] / 1000]);
  const series = [{ name: "ctp: the whole pairing", colour: "#1f6fb2", points: points("ours") }, {
    name: "PARI/GP: class groups and units only",
    colour: "#d9730d",
    points: points("pari"),
  }];
  Deno.writeTextFileSync(Deno.args[Deno.args.indexOf("--plot") + 1], plot(series));
}
