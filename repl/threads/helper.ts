// A thread that helps with a long search.
import { MOMENT_WORK } from "../../lib/analytic/moments.ts";
import { Context, type SharedWork } from "../../lib/context.ts";
import { COMBINATION_WORK } from "../../lib/integral/combinations.ts";
import { QUARTIC_WORK } from "../../lib/quartic/sieve.ts";
import { ARC_WORK } from "../../lib/search/arc_tree.ts";
import { POINT_WORK } from "../../lib/search/disc_tree.ts";
import { RELATION_WORK } from "../../lib/units/lattice_job.ts";
import { LINE_WORK } from "../../lib/units/line_sieve.ts";
import { type Batch, claims, handIn, type SetUp } from "./sharing.ts";
import { parentPort } from "./thread.ts";

/** The searches that helpers can do. */
const WORKS: readonly SharedWork<never, never, unknown>[] = [
  RELATION_WORK,
  LINE_WORK,
  POINT_WORK,
  QUARTIC_WORK,
  ARC_WORK,
  MOMENT_WORK,
  COMBINATION_WORK,
];

/** Takes jobs from each batch until none is left. */
export function serve(): void {
  let work: SharedWork<never, never, unknown>;
  let run: (job: never, ctx: Context) => unknown;
  parentPort<SetUp | Batch, never>().onmessage = ({ data: message }) => {
    if ("name" in message) {
      work = WORKS.find(({ name }) => name === message.name)!;
      run = work.prepare(message.data as never);
      return;
    }
    const ctx = new Context({ seed: message.seed });
    for (const i of claims(message)) handIn(message, i, work.encode(run(message.jobs[i] as never, ctx)));
  };
}
