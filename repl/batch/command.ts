// `ctp batch`.
import progressBars from "cli-progress";
import { isStandardOutput, readText } from "../../dsl/input/files.ts";
import { readQuestion } from "../../dsl/input/read_curve.ts";
import { tabulate } from "../../lib/arith/list.ts";
import { Context, DEFAULT_SECONDS } from "../../lib/context.ts";
import type { Question } from "../../lib/equation/question.ts";
import { InputError } from "../../lib/errors.ts";
import { questionKeys } from "../../lib/report/report.ts";
import { printLine, printNote } from "../io/terminal.ts";
import { type BatchSettings, findsRank, TASKS } from "../settings.ts";
import { startThread } from "../threads/thread.ts";
import { attempt } from "./cells.ts";
import { CsvRows } from "./csv_rows.ts";
import type { Entry } from "./entry.ts";
import { JsonLines } from "./json_lines.ts";
import { optionsText, recordedOptions } from "./options.ts";
import { Slot } from "./pool.ts";
import { ResultFile, type ResultFormat } from "./results.ts";
import { readTable } from "./table.ts";
import type { Outcome, Task } from "./worker.ts";

/** The time, in seconds, for telling whether one line is a curve. One that takes longer is. */
const READING_TIME = 1;

/** The curve of an entry, if that can be read in a moment. */
function questionIn({ input, field }: Entry): Question {
  return readQuestion(input, new Context({ timeout: READING_TIME }), { field }).question;
}

/** Why an entry is not a curve, or undefined if it is one. */
function faultOf(entry: Entry): string | undefined {
  if (entry.error !== undefined) return entry.error;
  try {
    questionIn(entry);
    return undefined;
  } catch (thrown) {
    return thrown instanceof InputError ? thrown.message : undefined;
  }
}

/** Whether a stored result has the coefficients of the curve beside it, which a user may have changed since. */
function belongsTo(entry: Entry, outcome: object): boolean {
  const keys = attempt(() => questionKeys(questionIn(entry)));
  const bare = (list: unknown): string => `${list}`.replace(/[[\]\s]/g, "");
  if ("given_ainvs" in outcome) return bare(outcome.given_ainvs) === bare(keys?.given_ainvs);
  return "ainvs" in outcome && bare(outcome.ainvs) === bare(keys?.ainvs);
}

/** Refuses a table in which no line is a curve, with one message in place of a record for each line. */
function requireSomeCurve(entries: readonly Entry[], path: string): void {
  if (entries.some((entry) => faultOf(entry) === undefined)) return;
  throw new InputError(`no line of ${path} is a curve; on line ${entries[0].line}, ${faultOf(entries[0])}`);
}

/** Block I of N. Shards are consecutive, so that their outputs concatenate to the output of the whole. */
function shardOf(entries: readonly Entry[], [shard, shards]: readonly number[] = [1, 1]): Entry[] {
  const boundary = (i: number): number => Math.floor(entries.length * i / shards);
  return entries.slice(boundary(shard - 1), boundary(shard));
}

/** The settings of a run. A rank has a time limit by default, and no use for the options of the pairing. */
function withDefaults(settings: BatchSettings): BatchSettings {
  if (settings.checkpointFile !== undefined) {
    throw new InputError("a batch resumes from --out, and takes no --checkpoint");
  }
  const { task = "pairing", check, method, timeout = DEFAULT_SECONDS } = settings;
  if (task !== "pairing" && (check || method)) throw new InputError("--check and --method need --task pairing");
  if (!findsRank(task) && settings.analytic) throw new InputError("--analytic needs --task rank or integral");
  return findsRank(task) ? { ...settings, timeout } : settings;
}

function isSameFile(first: string, second: string): boolean {
  return attempt(() => Deno.realPathSync(first) === Deno.realPathSync(second)) ?? false;
}

/** Computes a report for every curve of a table, and writes the records in the table's order. */
export async function batchCommand(path: string, given: BatchSettings): Promise<void> {
  const text = readText(path);
  const table = readTable(text, path, given.field);
  const { earlier } = table.entries[0];
  const earlierTask = TASKS.find((task) => task === earlier?.options.split(" ")[0]);
  const settings = withDefaults({ ...given, task: given.task ?? earlierTask });
  const { out, field } = settings;
  if (earlier && out !== undefined && isSameFile(path, out)) {
    throw new InputError(`${path} is left as it is: to try its curves again, choose another --out`);
  }
  const all = table.entries.map((entry) => ({
    ...entry,
    field: entry.field ?? (entry.earlier?.isFinished ? undefined : field),
  }));
  requireSomeCurve(all, path);
  const entries = shardOf(all, settings.shard);
  const options = recordedOptions(settings);
  const isCsv = settings.format === "csv";
  const format: ResultFormat = isCsv ? new CsvRows(table.headings, options) : new JsonLines(text, options);
  const file = out === undefined || isStandardOutput(out) ? undefined : new ResultFile(out, entries, format);
  if (!file && format.heading !== undefined) printLine(format.heading);
  const resumed = file?.done ?? 0;
  const bar = new progressBars.SingleBar({
    format: "{bar} {value}/{total} curves, {eta_formatted} left",
    etaBuffer: 200,
    clearOnComplete: true,
    linewrap: true,
  });
  // The bar shares a terminal only with a run that writes its results elsewhere.
  if (file || !Deno.stdout.isTerminal()) bar.start(entries.length, resumed);

  const waiting = new Map<number, string>();
  let next = resumed;
  let written = resumed;
  let failures = 0;
  const writeInOrder = (): void => {
    while (waiting.has(written)) {
      const record = waiting.get(written)!;
      if (file) file.write(record);
      else printLine(record);
      waiting.delete(written++);
    }
  };
  const outcomeOf = async (entry: Entry, slot: Slot): Promise<object> => {
    const { input, field, error, earlier } = entry;
    if (error !== undefined) return { error, code: 2 };
    const canBeKept = earlier?.isFinished && earlier.options === optionsText(options) && (isCsv || earlier.isWhole);
    return canBeKept && belongsTo(entry, earlier.outcome)
      ? earlier.outcome
      : await slot.run({ input, field, settings });
  };
  const work = async (slot: Slot): Promise<void> => {
    while (next < entries.length) {
      const index = next++;
      const outcome = await outcomeOf(entries[index], slot);
      if ("error" in outcome && outcome.error) failures++;
      waiting.set(index, format.text(entries[index], outcome));
      writeInOrder();
      bar.increment();
    }
  };
  const count = Math.min(settings.jobs ?? navigator.hardwareConcurrency, entries.length - resumed);
  const slots = tabulate(count, () => new Slot(() => startThread<Task, Outcome | null>("batch")));
  try {
    await Promise.all(slots.map(work));
  } finally {
    bar.stop();
    for (const slot of slots) slot.close();
  }
  const before = resumed > 0 ? `, after ${resumed} from an earlier run` : "";
  printNote(`${written - resumed} curves done, ${failures} with an error${before}\n`);
}
