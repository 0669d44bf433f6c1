// The search for points on the 4-coverings of the quartics that a 2-descent leaves open, round after round.

import { F2 } from "../arith/finite_field.ts";
import { cached } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { combine, echelon, reduceBy } from "../linear/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { fourHeightFor, FourSearch } from "../search/four_search.ts";
import type { Relative } from "./relative.ts";
import { GROWTH, largestField, roundsForFields, type Search, sparseCombinations, TURNS } from "./rounds.ts";

/** The work of round 0, shared among all the coverings. */
const FIRST_WORK = 300000;

/** Before this round the sieve on the quartics is the better search. */
const FIRST_ROUND = 2;

/** Making the lattice of one covering over Q is about this much work. */
const COVERING_WORK = 10000;

/**
 * The class group of a quartic field costs about as much as this many rounds more than that of a descent of its size.
 */
const FIELD_ROUNDS = 1;

/** The search on one curve. `kernel` spans the 2-Selmer classes that can have points. */
export class FourCoveringSearch implements Search {
  reached?: number;
  /** The searches on the coverings of each class. There are none if a limit refused them. */
  readonly #searches = new Map<string, FourSearch[]>();

  constructor(readonly relative: Relative, readonly kernel: readonly Coordinates[]) {}

  turn(): number {
    return TURNS.fourCoverings;
  }

  #searchesOf(coordinates: Coordinates, ctx: Context): FourSearch[] {
    const { relative } = this;
    const make = (): FourSearch[] | undefined => {
      const found = relative.fourCoverings(coordinates, ctx);
      return found?.coverings.map((covering) => new FourSearch(found.descent, covering, ctx));
    };
    return cached(
      this.#searches,
      coordinates.join(),
      () => relative.findings.unlessRefused("the 4-coverings", make) ?? [],
    );
  }

  search(round: number, ctx: Context): boolean {
    const { relative } = this;
    const { degree } = relative.curve.base;
    const two = relative.twoDescent(ctx);
    const count = 2 ** (two.selmer(ctx).dimension - 1);
    const work = FIRST_WORK * GROWTH ** round;
    const forLattices = count * COVERING_WORK * degree ** 2;
    const heightFor = (share: number): number => fourHeightFor(share / count, degree);
    if (round < FIRST_ROUND || work < forLattices || heightFor(work) < (relative.findings.heightReached ?? 0)) {
      return false;
    }

    // Adding torsion to a point changes neither its height nor its coverings.
    const known = two.points(ctx);
    relative.learnPoints(known, ctx);
    const { rows } = echelon(F2, this.kernel.map((row) => reduceBy(F2, known.torsionSpan, row)));
    const open = sparseCombinations(rows.length, 2).map((c) => combine(F2, c, rows)).filter((c) => !known.contains(c));
    const openCount = 2 ** rows.length - 2 ** known.independent.length;

    // As many classes are taken as the work of the round can set up.
    const chosen: Coordinates[] = [];
    let spent = 0;
    for (const coordinates of open) {
      const { algebra } = relative.fourDescent(coordinates, ctx);
      spent += forLattices +
        FIRST_WORK * GROWTH ** (FIELD_ROUNDS + roundsForFields(largestField(algebra)));
      if (spent > work + forLattices) break;
      chosen.push(coordinates);
    }
    for (const coordinates of chosen) {
      const searches = this.#searchesOf(coordinates, ctx);
      for (const [i, search] of searches.entries()) {
        const report = (fraction: number): void =>
          ctx.stage("points on the 4-coverings", (i + fraction) / searches.length);
        const point = search.deepen(work / chosen.length / count, report, ctx);
        if (point === undefined) continue;
        known.add(point, ctx);
        relative.reportKnown(known, "a search on a 4-covering", ctx);
        return true;
      }
    }
    const isWhole = chosen.length === openCount && chosen.every((c) => this.#searchesOf(c, ctx).length > 0);
    this.reached = isWhole ? heightFor(work / chosen.length) : undefined;
    return false;
  }
}
