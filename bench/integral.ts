// The integral points, beside Sage's integral_points on the same generators.
import { Context } from "../lib/context.ts";
import { WeierstrassForm } from "../lib/equation/weierstrass_form.ts";
import { integralAbscissas } from "../lib/integral/integral_points.ts";
import { curve, integral, rank } from "../mod.ts";
import { readRows } from "../scripts/tables.ts";
import { median, table } from "./tables.ts";

const CURVES = 300;

/** For each line of its input, a curve with its generators: the seconds, and the x of the integral points. */
const SAGE_PROGRAM = `import json, sys, time
from sage.all import QQ, EllipticCurve
for line in open(sys.argv[1]):
    ainvs, generators = json.loads(line)
    E = EllipticCurve([QQ(a) for a in ainvs])
    basis = [E([QQ(c) for c in P]) for P in generators]
    started = time.perf_counter()
    points = E.integral_points(mw_base=basis)
    print(json.dumps([time.perf_counter() - started, [str(P[0]) for P in points]]), flush=True)`;

function runSage(inputs: readonly unknown[]): [number, string[]][] {
  const path = Deno.makeTempFileSync();
  Deno.writeTextFileSync(path, inputs.map((input) => JSON.stringify(input)).join("\n"));
  const { stdout } = new Deno.Command("sage", { args: ["-python", "-c", SAGE_PROGRAM, path], stderr: "inherit" })
    .outputSync();
  Deno.removeSync(path);
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) => JSON.parse(line));
}

/** The milliseconds for what Sage does: the integral points in the span of some points, which are taken on trust. */
function timeInSpan(ainvs: readonly string[], generators: readonly string[][]): number {
  const ctx = new Context();
  const E = curve(ainvs);
  const points = generators.map(([x, y]) => E.point(x, y).onBase!);
  const started = performance.now();
  const form = WeierstrassForm.of(E.question, ctx)!;
  for (const x of integralAbscissas(E.model, points, form.progression, ctx)) form.solutionsAbove(x, ctx);
  return performance.now() - started;
}

/** The times on one thread in warm processes, on the last curves of positive rank in the table `small`. */
export function timeIntegralPoints(): void {
  const reports = readRows("small").filter((row) => row.rank !== "0").slice(-CURVES).map(({ ainvs }) => rank(ainvs));
  const bySage = runSage(reports.map(({ ainvs, generators }) => [ainvs, generators]));
  const all = reports.map(({ ainvs, generators }, i) => {
    const started = performance.now();
    const { integral_points: points, complete } = integral(ainvs, { points: generators });
    const withRank = performance.now() - started;
    const abscissas = [...new Set(points.map(([x]) => x))];
    const agrees = complete && `${abscissas}` === `${bySage[i][1]}`;
    if (!agrees) console.log(`[${ainvs}]: ${abscissas} here, and ${bySage[i][1]} in Sage`);
    return {
      rank: generators.length,
      agrees,
      ours: timeInSpan(ainvs, generators),
      withRank,
      sage: 1000 * bySage[i][0],
    };
  });
  const groups = [...Map.groupBy(all, ({ rank }) => `${rank}`), ["all", all] as const].sort(([a], [b]) =>
    a.localeCompare(b)
  );
  table(
    ["rank", "curves", "agree", "Sage, ms", "ctp, ms", "ratio", "with the rank, ms", "ratio"],
    groups.map(([name, list]) => [
      name,
      `${list.length}`,
      `${list.filter(({ agrees }) => agrees).length}`,
      median(list.map(({ sage }) => sage)),
      ...(["ours", "withRank"] as const).flatMap((key) => [
        median(list.map((times) => times[key])),
        median(list.map((times) => times.sage / times[key])),
      ]),
    ]),
  );
}
