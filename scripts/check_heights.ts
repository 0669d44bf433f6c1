// Compares heights and torsion over number fields with those of PARI/GP. Usage: deno task heights [count] [seed]

import { curve } from "../mod.ts";
import { Context } from "../lib/context.ts";
import { readPoints } from "../dsl/input/read_curve.ts";

/** Heights must agree to this many decimal places. */
const PLACES = 25;
const DIGITS = 40;

/** The lines that PARI/GP writes for some random curves. */
async function randomCurves(count: number, seed: number): Promise<string[][]> {
  const script = new URL("random_curves.gp", import.meta.url).pathname;
  const gp = new Deno.Command("gp", { args: ["-q", script], stdin: "piped", stdout: "piped" }).spawn();
  await ReadableStream.from([new TextEncoder().encode(`setrand(${seed}); printCurves(${count})\n`)]).pipeTo(gp.stdin);
  const { stdout } = await gp.output();
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) => line.split("\t"));
}

/** A decimal without an exponent, in units of its last place that counts. */
function inLastPlaces(decimal: string): bigint {
  const [whole, fraction = ""] = decimal.split(".");
  return BigInt(whole + fraction.padEnd(PLACES, "0").slice(0, PLACES));
}

function agrees([field, , , ainvs, point, torsion, height]: readonly string[]): boolean {
  const E = curve(ainvs, { field });
  const [x, y] = readPoints(point, E.field, new Context())[0].map((c) => E.field.fromBase(c));
  const difference = inLastPlaces(E.point(x, y).preciseHeight(DIGITS)) - inLastPlaces(height);
  return difference ** 2n <= 1n && `${E.torsion().invariants}` === `${JSON.parse(torsion)}`;
}

const [count = 500, seed = 1] = Deno.args.map(Number);
const rows = await randomCurves(count, seed);
const wrong = rows.filter((row) => !agrees(row));
for (const row of wrong) console.log(`disagrees: ${row.join("\t")}`);
const counted = (test: (row: readonly string[]) => boolean): number => rows.filter(test).length;
console.log(
  `${rows.length - wrong.length} of ${count} agree: ${counted((row) => row[1] !== "1")} with class number above 1, ` +
    `${counted((row) => row[2] !== "0")} with complex places, ${counted((row) => row[5] !== "[]")} with torsion`,
);
Deno.exit(rows.length === count && wrong.length === 0 ? 0 : 1);
