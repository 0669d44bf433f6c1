// The 2-descent beside PARI's ellrank: the answers, the times, and which ranks each decides.
import { Context } from "../lib/context.ts";
import { tabulate } from "../lib/arith/list.ts";
import { TwoDescent } from "../lib/pairing/two_descent.ts";
import { curve, rank } from "../mod.ts";
import { readRows } from "../scripts/tables.ts";
import { runPari } from "./measure.ts";

/** The table `small` is made up to this many curves with random ones, whose coefficients have up to so many digits. */
const CURVES = 3000;
const DIGITS = 12;

/** A random curve with 0, 1 or 3 points of order 2, for the kinds 0, 1 and 2. */
function randomCurve(kind: number, ctx: Context): string {
  const signed = (digits: number): bigint => {
    const size = 10n ** BigInt(digits);
    return ctx.bigBelow(2n * size + 1n) - size;
  };
  // The lesser of two draws, because PARI takes many seconds on each of the largest.
  const digits = 2 + Math.min(ctx.below(DIGITS - 1), ctx.below(DIGITS - 1));
  const [u, v, w] = [signed(digits >> 1), signed(digits >> 1), signed(digits)];
  if (kind === 0) return `[${ctx.below(2)},${signed(0)},${ctx.below(2)},${signed(digits)},${w}]`;
  const [a2, a4] = kind === 1 ? [u, w] : [u + v, u * v];
  return a4 === 0n || a2 * a2 === 4n * a4 ? randomCurve(kind, ctx) : `[0,${a2},0,${a4},0]`;
}

/** The outcome for one curve. Times are in milliseconds. */
export interface RankComparison {
  readonly ainvs: string;
  readonly isRandom: boolean;
  /** Whether the dimension of the 2-Selmer group and the rank of the pairing are PARI's. */
  readonly agrees: boolean;
  readonly ours: number;
  readonly pari: number;
  /** Whether `ellrank` at effort 2 has found as many points as its bound; and then, whether `rank` gives that rank. */
  readonly isDecidedByPari: boolean;
  readonly isDecidedHere: boolean;
}

/** For each curve: the Selmer dimension, the pairing's rank, the time of `ellrank`, and its bound and points at effort 2. */
function askPari(curves: readonly string[]): number[][] {
  return runPari([
    "once(a) = prepared = ellrankinit(ellinit(a)); ellrank(prepared);",
    "timed(a) = my(t = getwalltime(), n = 0); until(getwalltime() - t >= 10, once(a); n++); (getwalltime() - t) / n * 1.;",
    'row(a) = my(t = timed(a), R = ellrank(prepared, 2)); print(strjoin([#ell2cover(prepared), R[3], t, R[2], #R[4]], " "));',
    ...curves.map((ainvs) => `row(${ainvs});`),
  ]);
}

/** The comparison on all the curves. */
export function compareWithEllrank(): RankComparison[] {
  const table = readRows("small").map(({ ainvs }) => ainvs);
  const random = new Context();
  const curves = [...table, ...tabulate(CURVES - table.length, (i) => randomCurve(i % 3, random))];
  return askPari(curves).map(([dimension, pairingRank, pari, bound, points], i) => {
    const ainvs = curves[i];
    const ctx = new Context();
    const started = performance.now();
    const { entries, kernel } = new TwoDescent(curve(ainvs).model, ctx).matrix(false, ctx);
    const ours = performance.now() - started;
    const agrees = entries.length === dimension && entries.length - kernel.length === pairingRank;
    const isDecidedByPari = points === bound;
    const report = isDecidedByPari ? rank(ainvs) : undefined;
    const isDecidedHere = report?.rank_decided === true && report.rank_bound === bound;
    return { ainvs, isRandom: i >= table.length, agrees, ours, pari, isDecidedByPari, isDecidedHere };
  });
}
