// `ctp batch`.
import progressBars from "cli-progress";
import { readText } from "../../dsl/input/files.ts";
import { Slot } from "./pool.ts";
import { ResultFile } from "./results.ts";
import { readTable } from "./table.ts";
import type { Outcome, Task } from "./worker.ts";
import { printLine, writeAll } from "../io/terminal.ts";
import type { BatchSettings } from "../settings.ts";
import { startThread } from "../threads/thread.ts";

/** Computes the pairing for every curve of a table, and writes the records in the table's order. */
export async function batchCommand(path: string, settings: BatchSettings): Promise<void> {
  const all = readTable(readText(path), path);
  const [shard, shards] = settings.shard ?? [1, 1];
  // Shards are consecutive blocks, so that their outputs concatenate to the output of the whole.
  const entries = all.slice(...[shard - 1, shard].map((i) => Math.floor(all.length * i / shards)));
  const file = settings.out === undefined ? undefined : new ResultFile(settings.out, entries);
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
  const work = async (slot: Slot): Promise<void> => {
    while (next < entries.length) {
      const index = next++;
      const { input, line, label, error } = entries[index];
      const outcome = error === undefined ? await slot.run({ input, settings }) : { error, code: 2 };
      if ("error" in outcome) failures++;
      waiting.set(index, JSON.stringify({ input, line, label, ...outcome }));
      for (; waiting.has(written); waiting.delete(written++)) {
        file ? file.write(waiting.get(written)!) : printLine(waiting.get(written)!);
      }
      bar.increment();
    }
  };
  const count = Math.min(settings.jobs ?? navigator.hardwareConcurrency, entries.length - resumed);
  const slots = Array.from({ length: count }, () => new Slot(() => startThread<Task, Outcome | null>("batch")));
  try {
    await Promise.all(slots.map(work));
  } finally {
    bar.stop();
    for (const slot of slots) slot.close();
  }
  const earlier = resumed > 0 ? `, after ${resumed} from an earlier run` : "";
  writeAll(Deno.stderr, `${written - resumed} curves done, ${failures} with an error${earlier}\n`);
}
