// Gives certificates by every route to both checkers, and compares what they prove with the known ranks.
// Usage: deno task certificates [the number of curves for each route and rank]
import { cached } from "../lib/arith/list.ts";
import { rankCertificate, verify } from "../mod.ts";
import { certificateAtThree, checkedByPari, routeOf } from "./certificates.ts";
import { readRows } from "./tables.ts";

/** Curves that the tables lack: of ranks 4 and 5, with Sha[2], and two on which `rank` needs the 3-descent. */
const OTHERS = {
  "[1,-1,0,-79,289]": 4,
  "[0,1,1,-72,210]": 4,
  "[0,0,1,-79,342]": 5,
  "[1,0,0,-22,219]": 5,
  "[0,0,1,-247,1476]": 5,
  "[0,-1,1,-929,-10595]": 0,
  "[0,8564,0,47163,0]": 0,
  "[0,0,0,0,122247]": 0,
  "[0,0,0,-289,0]": 0,
  "[1560,0,371696216,0,0]": 0,
  "[9984,0,37880094,0,0]": 0,
};

/** Of the rows of rank 0, one in so many is taken. */
const STRIDE = 11;

const quota = Number(Deno.args[0] ?? 15);
const chosen = new Map<string, { text: string; rank: number }[]>();
const used = new Set<string>();

/** Keeps the certificate of a curve if it decides the rank, and its kind is not yet full. Each curve serves once. */
function offer(ainvs: string, rank: number, make: () => string): void {
  if (used.has(ainvs)) return;
  const text = make();
  const list = cached(chosen, `${routeOf(text)}, rank ${rank}`, () => []);
  if (list.length === quota || (JSON.parse(text).rank_bound ?? Infinity) > rank) return;
  list.push({ text, rank });
  used.add(ainvs);
}

for (const [ainvs, rank] of Object.entries(OTHERS)) offer(ainvs, rank, () => rankCertificate(ainvs));
const rows = ["sha3", "small"].flatMap((name) => readRows(name)).filter((row, i) =>
  row.rank !== "0" || i % STRIDE === 0
);
for (const { ainvs, rank, image } of rows) {
  if (/^3(B|Cs)/.test(image)) offer(ainvs, Number(rank), () => certificateAtThree(ainvs, "isogeny"));
  offer(ainvs, Number(rank), () => certificateAtThree(ainvs, "full"));
  offer(ainvs, Number(rank), () => rankCertificate(ainvs, { analytic: true }));
  offer(ainvs, Number(rank), () => rankCertificate(ainvs));
}

let faults = 0;
for (const [kind, list] of [...chosen].filter(([, list]) => list.length > 0).sort(([a], [b]) => a.localeCompare(b))) {
  const started = performance.now();
  const verdicts = await checkedByPari(list.map(({ text }) => text));
  const seconds = ((performance.now() - started) / 1000 / list.length).toFixed(2);
  const failed = list.filter(({ text, rank }, i) => {
    const { rank_lower_bound: lower, rank_bound: upper } = verify(text);
    return [lower, upper, ...verdicts[i] ?? [null]].some((bound) => bound !== rank);
  });
  for (const { text } of failed) console.log(`[${JSON.parse(text).ainvs}]: a checker does not prove its rank`);
  console.log(`${kind}: ${list.length - failed.length} of ${list.length} pass both; ${seconds} s each in gp`);
  faults += failed.length;
}
console.log(`${used.size} curves, ${faults} faults`);
Deno.exit(faults === 0 ? 0 : 1);
