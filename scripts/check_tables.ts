// Runs whole tables through `ctp batch --check`, and compares every record with the known answer.
// Usage: deno task tables [small sha3 large ladder] [options of ctp batch]
import { disagreement, readRows, tablePath } from "./tables.ts";

const firstOption = [...Deno.args, "-"].findIndex((arg) => arg.startsWith("-"));
const names = firstOption === 0 ? ["small", "sha3"] : Deno.args.slice(0, firstOption);
const main = new URL("../repl/main.ts", import.meta.url).href;
let failures = 0;

function quantiles(times: number[]): string {
  times.sort((a, b) => a - b);
  return `median ${times[times.length >> 1]} s, worst ${times.at(-1)} s`;
}

for (const name of names) {
  const started = performance.now();
  const rows = readRows(name);
  const byImage = new Map<string, number[]>();
  const args = [
    "run",
    "--quiet",
    "--allow-all",
    main,
    "batch",
    tablePath(name),
    "--check",
    ...Deno.args.slice(firstOption),
  ];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  const records = new TextDecoder().decode(stdout).trim().split("\n").map((line) => JSON.parse(line));
  rows.forEach((row, i) => {
    const record = records[i];
    const fault = record?.input !== row.ainvs ? "no record" : record.error ?? disagreement(row, record);
    if (fault) {
      failures++;
      console.log(`${row.label} ${row.ainvs}: ${fault}`);
    } else byImage.set(row.image, [...byImage.get(row.image) ?? [], record.seconds]);
  });
  const times = [...byImage.values()].flat();
  const wall = ((performance.now() - started) / 1000).toFixed(0);
  console.log(`${name}: ${times.length} of ${rows.length} agree in ${wall} s; ${quantiles(times)}`);
  for (const [image, list] of [...byImage].sort()) console.log(`  ${image}: ${list.length}; ${quantiles(list)}`);
}
Deno.exit(failures === 0 ? 0 : 1);
