// One curve, timed here and in PARI/GP.
import { startJob } from "../dsl/input/job.ts";
import { Context } from "../lib/context.ts";
import type { NumberField } from "../lib/field/number_field.ts";
import { flexFields } from "../lib/pairing/flex_algebra.ts";
import { ThreeDescent } from "../lib/pairing/three_descent.ts";
import { pairingReport } from "../lib/report/report.ts";
import { disagreement, type TableRow } from "../scripts/tables.ts";

/** Our times for one curve, in milliseconds, and the fields that were used. */
export interface Measurement {
  readonly row: TableRow;
  readonly total: number;
  readonly stages: ReadonlyMap<string, number>;
  /** The fields of L, then those of each flex algebra. */
  readonly fields: readonly NumberField[];
}

/** The whole job of `ctp pairing`, from the text of the curve to the report. */
export function measure(row: TableRow): Measurement {
  const stages = new Map<string, number>();
  const started = performance.now();
  let current = "the 3-torsion algebra";
  let since = started;
  const progress = (stage: string): void => {
    const now = performance.now();
    stages.set(current, (stages.get(current) ?? 0) + now - since);
    [current, since] = [stage.replace(/ (at|in a .*) \d+$/, ""), now];
  };
  const { ctx, question } = startJob(row.ainvs, { progress });
  const descent = new ThreeDescent(question.model, ctx);
  const report = pairingReport(question, descent, {}, ctx);
  progress("");
  const total = since - started;
  const fault = disagreement(row, report);
  const quiet = new Context();
  if (fault) throw new Error(`${row.ainvs}: ${fault}`);
  const flexes = descent.computedRows.flatMap(({ form }) => flexFields(form.torsor, quiet).map(({ field }) => field));
  return {
    row,
    total,
    stages,
    fields: [...descent.torsion.fields, ...flexes],
  };
}

/** For each measurement and each of its fields, PARI's milliseconds for polredbest, bnfinit and bnfunits. */
export function timePari(measurements: readonly Measurement[]): number[][] {
  // Quick fields are repeated, because PARI's clock counts whole milliseconds.
  return runPari([
    "once(f) = bnfunits(bnfinit(polredbest(f), 1));",
    "timed(f) = my(t = getwalltime(), n = 0); until(getwalltime() - t >= 20, once(f); n++); (getwalltime() - t) / n * 1.;",
    ...measurements.map(({ fields }) =>
      `print(strjoin([${fields.map((field) => `timed(Polrev([${field.polynomial}]))`)}], " "));`
    ),
  ]);
}

/** What some lines of GP print, on one thread. */
export function pariLines(lines: readonly string[]): string[] {
  const path = Deno.makeTempFileSync({ suffix: ".gp" });
  Deno.writeTextFileSync(path, ["default(nbthreads, 1); default(debugmem, 0);", ...lines, "quit\n"].join("\n"));
  const { stdout } = new Deno.Command("gp", { args: ["-q", "-f", "-s", "2G", path], stdin: "null", stderr: "inherit" })
    .outputSync();
  Deno.removeSync(path);
  return new TextDecoder().decode(stdout).trim().split("\n");
}

/** The same, where that is rows of numbers. */
export function runPari(lines: readonly string[]): number[][] {
  return pariLines(lines).map((line) => line.split(" ").map(Number));
}
