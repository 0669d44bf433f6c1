// The search on the 36-coverings above a quartic and a cubic over Q. A point of height h has coordinates of about
// exp(h / 72) on one of them, and shows on an arc of length about exp(-h / 1260).
import { ComplexField } from "../arith/complex.ts";
import { turn } from "../arith/complex_functions.ts";
import { bitLength, maxAbs } from "../arith/integer.ts";
import { chunks, tabulate, total } from "../arith/list.ts";
import { TooCoarse } from "../arith/real_ball.ts";
import type { Context } from "../context.ts";
import {
  type CircleLattice,
  Circles,
  DEGREE,
  factorsOf,
  imageOfVector,
  inverseSquareBasis,
} from "../covering/fibre_product.ts";
import type { FourDescent, TwoCovering } from "../covering/four_descent.ts";
import { fourBranches, NineBranches } from "../covering/real_branch.ts";
import type { Covering, SecondDescent } from "../covering/second_descent.ts";
import type { BasePoint } from "../curve/curve.ts";
import { Torus } from "../curve/torus.ts";
import { LimitError } from "../errors.ts";
import { LIMB_BITS, longMatrix } from "../linear/long_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { arcCount } from "./arc_frames.ts";
import { ARC_WORK, type ArcData, type ArcFind, type ArcJob, bitsAtLevel } from "./arc_tree.ts";
import { coveringLattice } from "./covering_lattice.ts";
import { fourLattice } from "./four_search.ts";
import type { RealLocus } from "./real_locus.ts";

/** The lattices are made precise enough for a depth that is a multiple of this. */
const DEPTH_STEP = 6;

/** They are first made with this many more bits than they need, and so many for each bit of the equations. */
const SPARE_BITS = 128;
const BITS_PER_SIZE = 2;

/** If they are not real after so many doublings of the precision, the search is given up. */
const MOST_DOUBLINGS = 4;

/** A job goes down this many levels on this many circles, and the threads take this many jobs between two reports. */
const LEVELS_PER_JOB = 2;
const CIRCLES_PER_JOB = 6;
const JOBS_PER_BATCH = 12;

/** What a checkpoint holds for a batch of jobs that gave no point. */
const FRUITLESS = "[]";

/** A number that tells the lattices of a search from others. */
function fingerprintOf({ circles }: ArcData): number {
  return total(
    circles.map(({ basis }, i) => (i + 1) * total([...basis.limbs.subarray(0, 2 * DEGREE ** 2)].map(Math.abs))),
  );
}

/** The coverings of one quartic. */
export interface FourCoverings {
  readonly descent: FourDescent;
  readonly coverings: readonly TwoCovering[];
}

/** The coverings of one cubic. */
export interface NineCoverings {
  readonly descent: SecondDescent;
  readonly coverings: readonly Covering[];
}

/** A circle, with the positions of the two coverings under it. */
interface Circle extends CircleLattice {
  readonly four: number;
  readonly nine: number;
}

/** The search on all the fibre products of some 4-coverings of a quartic and some 9-coverings of a cubic. */
export class FibreSearch {
  /** The bases of the two factors of the lattices. */
  readonly #fourBases: readonly Matrix<bigint>[];
  readonly #nineBases: readonly Matrix<bigint>[];
  #made?: { depth: number; torus: Torus; circles: readonly Circle[] };

  constructor(
    readonly locus: RealLocus,
    readonly four: FourCoverings,
    readonly nine: NineCoverings,
    ctx: Context,
  ) {
    this.#fourBases = four.coverings.map((covering) => fourLattice(four.descent, covering, ctx).basis);
    this.#nineBases = nine.coverings.map((covering) => {
      const { basis, sizes } = coveringLattice(nine.descent, covering, ctx);
      return inverseSquareBasis(nine.descent.flexes, basis, sizes, ctx);
    });
  }

  /** The circles to search. A point of finite order on the egg takes the second circle of a covering to its first. */
  #circlesOn(torus: Torus, accuracy: number, ctx: Context): Circle[] {
    const { four, nine, locus } = this;
    const { algebra } = four.descent;
    const ofCubic = new NineBranches(torus, nine.descent, ctx);
    const nines = nine.coverings.map(({ equations }, j) =>
      factorsOf(torus, nine.descent.flexes, this.#nineBases[j], ofCubic.of(equations, ctx), -2, ctx)
    );
    const circles = new Circles(torus);
    return four.coverings.flatMap((covering, i) => {
      const branches = fourBranches(torus, algebra, covering, ctx).flatMap((all) =>
        locus.hasTorsionOnEgg ? all.slice(0, 1) : all
      );
      return factorsOf(torus, algebra, this.#fourBases[i], branches, 1, ctx).flatMap((first) =>
        nines.flatMap((factors, j) =>
          factors.flatMap((second) => {
            const lattice = circles.lattice(first, second, accuracy, ctx);
            return lattice ? [{ ...lattice, four: i, nine: j }] : [];
          })
        )
      );
    });
  }

  /** The circles, precisely enough for some depth. */
  #circlesFor(wanted: number, ctx: Context): { torus: Torus; circles: readonly Circle[] } {
    if (this.#made && this.#made.depth >= wanted) return this.#made;
    const { curve, distortion } = this.locus;
    const depth = DEPTH_STEP * Math.ceil(wanted / DEPTH_STEP);
    const accuracy = bitsAtLevel({ n: DEGREE, depth, distortion }, 0);
    const equations = [curve.c6, ...this.nine.coverings.flatMap(({ equations }) => equations.tangent)];
    let bits = Math.ceil(accuracy + distortion + SPARE_BITS + BITS_PER_SIZE * bitLength(maxAbs(equations.flat())));
    for (let doublings = 0;; doublings++, bits *= 2) {
      ctx.stage("the 36-coverings");
      try {
        const torus = new Torus(curve, new ComplexField(bits), ctx);
        this.#made = { depth, torus, circles: this.#circlesOn(torus, accuracy, ctx) };
        return this.#made;
      } catch (error) {
        if (!(error instanceof TooCoarse)) throw error;
        if (doublings === MOST_DOUBLINGS) throw new LimitError(`with ${bits} binary places, ${error.message}`);
      }
    }
  }

  /** The search to some depth, as the threads take it. */
  dataFor(depth: number, ctx: Context): ArcData {
    const { torus: { C, tau }, circles } = this.#circlesFor(depth, ctx);
    const shape = { n: DEGREE, depth, distortion: this.locus.distortion };
    const limbs = Math.ceil(bitsAtLevel(shape, 0) / LIMB_BITS);
    return {
      ...shape,
      nome: { value: turn(C, tau)[0], bits: C.bits },
      circles: circles.map(({ basis, isAboveEgg }) => ({ basis: longMatrix(basis, limbs), isAboveEgg })),
    };
  }

  /** The jobs of a search. The points of finite order repeat each rational point, so a part of a circle is enough. */
  #jobsOf({ depth, circles }: ArcData): ArcJob[] {
    const level = Math.max(1, depth - LEVELS_PER_JOB);
    const groups = chunks([...circles.keys()], CIRCLES_PER_JOB);
    const arcs = tabulate(Math.ceil(arcCount(level) / this.locus.periods), (index) => ({ level, index }));
    return arcs.flatMap((arc) => groups.map((group) => ({ arc, circles: group })));
  }

  /** The point of the curve that a find gives, if exact arithmetic bears it out. */
  #pointOf({ circle, vector }: ArcFind, ctx: Context): BasePoint | undefined {
    const { four, nine } = this.#made!.circles[circle];
    const bases = [this.#fourBases[four], this.#nineBases[nine]];
    const { descent, coverings } = this.four;
    return imageOfVector(descent.algebra, coverings[four], this.nine.descent.flexes, bases, vector, ctx);
  }

  /** A point of the curve, from a search on the arcs of some level. `report` is told the share that is done. */
  search(depth: number, report: (fraction: number) => void, ctx: Context): BasePoint | undefined {
    const data = this.dataFor(depth, ctx);
    const run = ARC_WORK.prepare(data);
    const here = (job: ArcJob): ArcFind[] => run(job, ctx);
    const shared = ctx.options.sharing?.(ARC_WORK, data);
    const { checkpoint } = ctx.options;
    const name = checkpoint ? `${ARC_WORK.name} ${this.locus.curve.key} ${fingerprintOf(data)} ${depth}` : "";
    const batches = chunks(this.#jobsOf(data), JOBS_PER_BATCH);
    for (const [done, jobs] of batches.entries()) {
      report(done / batches.length);
      // A checkpoint can only make the search pass over some arcs, and a search that finds nothing proves nothing.
      if (checkpoint?.read(name, JSON.stringify(jobs)) === FRUITLESS) continue;
      for (const finds of shared?.(jobs, here) ?? jobs.values().map(here)) {
        const point = finds.values().map((find) => this.#pointOf(find, ctx)).find((P) => P !== undefined);
        if (point !== undefined) return point;
      }
      checkpoint?.write(name, JSON.stringify(jobs), FRUITLESS);
    }
    return undefined;
  }
}
