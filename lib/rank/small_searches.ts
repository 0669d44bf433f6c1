// The searches that follow the 2-descent and the descent by 3-isogeny. Over Q both are sieves, whose cost grows like
// the square of the bound, so a round triples either the number of classes or the area.
import { F2 } from "../arith/finite_field.ts";
import { cached } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Cubic } from "../cubic/invariants.ts";
import { searchPoints } from "../cubic/search.ts";
import type { IsogenyDescent } from "../descent/isogeny_selmer.ts";
import { combine, echelon, reduceBy } from "../linear/matrix.ts";
import type { Coordinates } from "../pairing/three_descent.ts";
import { QuarticLatticeSearch } from "../search/quartic_search.ts";
import type { Relative } from "./relative.ts";
import { GROWTH, type Search, sparseCombinations, TURNS } from "./rounds.ts";

/** The first round searches this many classes, up to this bound. */
const FIRST_CLASSES = 24;
const FIRST_BOUND = 250;

/** Over Q the sieve on a quartic goes this many times further in the same time. */
const QUARTIC_REACH = 4;

/** The number of models of a quartic that are searched doubles with each round, up to this. */
const MOST_MODELS = 64;

/**
 * The first round on quartics is kept short, because it precedes the 3-descent. Later ones catch up by so many rounds.
 */
const CATCHING_UP = [0, 2, 4];

/** The sieve looks at this many pairs in the time that a lattice search takes for a leaf of rank 3. */
const PAIRS_PER_LEAF = 2000;

/** A point of height h has coordinates of about exp(h / 4) on its quartic. */
const QUARTIC_HEIGHT_PER_LOG = 4;

/** The number of classes and the bound of a round, when some number of classes is open. */
function effortOf(round: number, open: number): { classes: number; bound: number } {
  const classes = Math.min(open, FIRST_CLASSES * 2 ** round);
  return { classes, bound: Math.round(FIRST_BOUND * Math.sqrt(GROWTH ** round * FIRST_CLASSES / classes)) };
}

/** The search on the quartics that the 2-descent on a relative leaves open. `kernel` spans their classes. */
export class QuarticSearch implements Search {
  reached?: number;
  readonly #lattices = new Map<string, QuarticLatticeSearch>();

  constructor(readonly relative: Relative, readonly kernel: readonly Coordinates[]) {}

  turn(round: number): number {
    return round === 0 ? TURNS.atOnce : TURNS.quartics;
  }

  /**
   * Searches one class, with the work of a sieve up to a bound over Q. Over other fields a lattice search does better.
   */
  #searchClass(coordinates: Coordinates, bound: number, round: number, ctx: Context): void {
    const descent = this.relative.twoDescent(ctx);
    if (descent.curve.overQ) {
      return descent.search(coordinates, QUARTIC_REACH * bound, ctx, Math.min(2 ** round, MOST_MODELS));
    }
    const search = cached(
      this.#lattices,
      coordinates.join(""),
      () => new QuarticLatticeSearch(descent.quartic(coordinates, ctx), ctx),
    );
    const report = (fraction: number): void => ctx.stage("points on a quartic", fraction);
    const point = search.deepen(bound ** 2 / PAIRS_PER_LEAF, report, ctx);
    if (point !== undefined) descent.points(ctx).add(point, ctx);
  }

  search(round: number, ctx: Context): boolean {
    const { relative } = this;
    const descent = relative.twoDescent(ctx);
    const known = descent.points(ctx);
    relative.learnPoints(known, ctx);
    // Adding a known point changes the height, so the whole coset of a missing one is searched. Adding torsion changes
    // only the quartic, which is worth trying after the first round.
    const { rows } = echelon(F2, this.kernel.map((row) => round === 0 ? reduceBy(F2, known.torsionSpan, row) : row));
    const open = 2 ** rows.length - 2 ** (round === 0 ? known.independent.length : known.span.rows.length);
    const { classes, bound } = effortOf(round + (CATCHING_UP[round] ?? CATCHING_UP.at(-1)), open);
    // The reach of a sieve is far below that of the 9-coverings, once those are searched.
    const { isQ, degree } = relative.curve.base;
    const height = QUARTIC_HEIGHT_PER_LOG * Math.log(isQ ? QUARTIC_REACH * bound : bound) / degree;
    if (height < (relative.findings.heightReached ?? 0)) return false;

    const all = sparseCombinations(rows.length, 2).map((combination) => combine(F2, combination, rows));
    const before = known.independent.length;
    for (const coordinates of all.filter((c) => !known.contains(c)).take(classes)) {
      this.#searchClass(coordinates, bound, round, ctx);
      if (known.independent.length === before) continue;
      relative.reportKnown(known, "a search on a quartic", ctx);
      return true;
    }
    this.reached = classes === open ? height : undefined;
    return false;
  }
}

/** The search on the cubics of the easier Selmer group of a 3-isogeny from a relative. */
export class IsogenySearch implements Search {
  readonly #cubics = new Map<string, Cubic | undefined>();

  constructor(readonly relative: Relative, readonly descent: IsogenyDescent) {}

  turn(): number {
    return TURNS.isogeny;
  }

  search(round: number, ctx: Context): boolean {
    const { relative, descent } = this;
    const { findings } = relative;
    // Once the classes of another descent are all being searched, this adds little.
    if (findings.heightReached !== undefined) return false;
    const group = descent.group(descent.easierSide, ctx);
    const { classes, bound } = effortOf(round, (3 ** group.dimension - 1) / 2);
    const before = findings.lowerBound;
    for (const coordinates of sparseCombinations(group.dimension, 3).take(classes)) {
      const key = coordinates.join("");
      const cubic = cached(this.#cubics, key, () => group.cubic(coordinates, ctx));
      ctx.stage(`points up to ${bound} on a cubic`);
      const [point] = cubic ? searchPoints(cubic, bound, ctx) : [];
      if (!point) continue;
      // This class has given its point.
      this.#cubics.set(key, undefined);
      relative.reportPoints(
        [descent.imageOf(descent.easierSide, cubic!, point)],
        "a search on a cubic of the isogeny",
        ctx,
      );
      if (findings.lowerBound > before) return true;
    }
    return false;
  }
}
