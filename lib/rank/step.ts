// The steps of the strategy, and the rule that chooses among them.

import { minimumBy } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Findings } from "./findings.ts";

/** No search gets further than this round: it would take years. */
const LAST_ROUND = 22;

/** One piece of work that adds to the findings. */
export interface Step {
  /** Its name, in words. */
  readonly name: string;
  /** The round of the searches that costs about as much, plus its turn within that round. */
  readonly cost: number;
  /** Does the work, and returns the steps that it leads to. */
  run(ctx: Context): readonly Step[];
}

/**
 * A step that is done again in every round, from a given one on. `work` returns any further steps, or null to end it.
 */
export function inRounds(
  name: string,
  round: number,
  costOf: (round: number) => number,
  work: (round: number, ctx: Context) => readonly Step[] | null,
): Step {
  return {
    name,
    cost: costOf(round),
    run(ctx) {
      const further = work(round, ctx);
      return further && round < LAST_ROUND ? [inRounds(name, round + 1, costOf, work), ...further] : [];
    },
  };
}

/** The steps that wait their turn on one curve. */
export class Agenda {
  readonly #steps: Step[];

  constructor(readonly findings: Findings, steps: readonly Step[]) {
    this.#steps = [...steps];
  }

  /** Runs the steps that cost at most `limit`, always the first of the cheapest, until the rank is decided. */
  advance(limit: number, ctx: Context): void {
    const { findings } = this;
    while (!findings.isDecided && this.#steps.length > 0) {
      const step = minimumBy(this.#steps, ({ cost }) => cost);
      if (step.cost > limit) return;
      const following = findings.unlessRefused(step.name, () => step.run(ctx)) ?? [];
      this.#steps.splice(this.#steps.indexOf(step), 1, ...following);
    }
  }
}
