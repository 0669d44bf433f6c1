// The exact test of each combination of some points in a region, shared among the threads.
import { cached, chunks } from "../arith/list.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { divide } from "../arith/ring.ts";
import type { Context, SharedWork } from "../context.ts";
import type { RationalPoint } from "../curve/rational_points.ts";
import { addPoints, multiplyPoint } from "../curve/weierstrass.ts";
import { type Ellipsoid, EMPTY_TAIL, logVolume, longerTails, pointsWith, type Tail } from "../linear/ellipsoid.ts";
import type { Matrix } from "../linear/matrix.ts";

/** A job has about this many combinations, unless that would make more than so many jobs. */
const COMBINATIONS_PER_JOB = 300;
const MOST_JOBS = 100000;

/** The threads take this many jobs between two reports. With fewer jobs in all, one thread does them. */
const JOBS_PER_BATCH = 64;

/** The x on the short model that are wanted: `shift` plus `slope` times an integer. */
export interface Progression {
  readonly slope: Rational;
  readonly shift: Rational;
}

/** The combinations to test. Their coefficients are the points of the ellipsoid times the basis. */
export interface CombinationData extends Progression {
  /** The coefficient A of the short model, the independent points, and all the points of finite order. */
  readonly A: Rational;
  readonly points: readonly RationalPoint[];
  readonly torsion: readonly RationalPoint[];
  readonly basis: Matrix<number>;
  readonly ellipsoid: Ellipsoid;
}

/** Makes combinations of some points. Those that end alike and come in a row share the sum of their last terms. */
class Combiner {
  readonly #multiples: Map<number, RationalPoint>[];
  #last: readonly number[] = [];
  readonly #sums: RationalPoint[] = [];

  constructor(readonly A: Rational, readonly points: readonly RationalPoint[]) {
    this.#multiples = points.map(() => new Map());
  }

  /** The sum of coefficients[i] times points[i]. */
  at(coefficients: readonly number[]): RationalPoint {
    const { A, points } = this;
    for (let i = coefficients.findLastIndex((m, k) => m !== this.#last[k]); i >= 0; i--) {
      const m = coefficients[i];
      const term = cached(this.#multiples[i], m, () => multiplyPoint(QQ, A, points[i], BigInt(m)));
      this.#sums[i] = addPoints(QQ, A, this.#sums[i + 1] ?? null, term);
    }
    this.#last = coefficients;
    return this.#sums[0] ?? null;
  }
}

/** The wanted x among the combinations with some tail and their translates by the torsion. */
export const COMBINATION_WORK: SharedWork<CombinationData, Tail, Rational[]> = {
  name: "combinations",
  prepare({ A, points, torsion, basis, ellipsoid, slope, shift }) {
    const combiner = new Combiner(A, points);
    const isWanted = (x: Rational): boolean => divide(QQ, QQ.sub(x, shift), slope).den === 1n;
    return (tail, ctx) => {
      const found: Rational[] = [];
      for (const x of pointsWith(ellipsoid, tail)) {
        ctx.poll();
        const P = combiner.at(points.map((_, j) => x.reduce((m, c, i) => m + c * basis[i][j], 0)));
        for (const Q of torsion.map((T) => addPoints(QQ, A, P, T))) {
          if (Q && isWanted(Q[0])) found.push(Q[0]);
        }
      }
      return found;
    };
  },
  encode: (found) => JSON.stringify(found.map(({ num, den }) => [`${num}`, `${den}`])),
  decode: (text) => JSON.parse(text).map(([num, den]: string[]) => rational(BigInt(num), BigInt(den))),
};

/** Tails that cut an ellipsoid into jobs. */
function jobsOf(ellipsoid: Ellipsoid): Tail[] {
  const wanted = Math.min(Math.exp(logVolume(ellipsoid)) / 2 / COMBINATIONS_PER_JOB, MOST_JOBS);
  let tails = [EMPTY_TAIL];
  for (let length = 0; length < ellipsoid.weights.length && tails.length < wanted; length++) {
    tails = tails.flatMap((tail) => longerTails(ellipsoid, tail));
  }
  return tails;
}

/** The wanted x among all the combinations, as they are found. */
export function* wantedAbscissas(data: CombinationData, stage: string, ctx: Context): Generator<Rational> {
  const run = COMBINATION_WORK.prepare(data);
  const here = (tail: Tail): Rational[] => run(tail, ctx);
  const batches = chunks(jobsOf(data.ellipsoid), JOBS_PER_BATCH);
  const shared = batches.length > 1 ? ctx.options.sharing?.(COMBINATION_WORK, data) : undefined;
  for (const [done, jobs] of batches.entries()) {
    ctx.stage(stage, done / batches.length);
    for (const found of shared?.(jobs, here) ?? jobs.values().map(here)) yield* found;
  }
}
