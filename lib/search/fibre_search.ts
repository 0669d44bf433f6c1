// The search on the fibre products of degree n above a quartic and a cubic over Q. A point of height h has coordinates
// of about exp(h / 2n) on one of them, and shows on an arc of length about exp(-h / n (n - 1)).
import { ComplexField } from "../arith/complex.ts";
import { turn } from "../arith/complex_functions.ts";
import { bitLength, maxAbs } from "../arith/integer.ts";
import { chunks, tabulate, total } from "../arith/list.ts";
import { TooCoarse } from "../arith/real_ball.ts";
import type { Context } from "../context.ts";
import {
  type CircleLattice,
  Circles,
  factorsOf,
  FIBRE_KINDS,
  type FibreKind,
  imageOfVector,
} from "../covering/fibre_product.ts";
import type { RootAlgebra } from "../covering/root_algebra.ts";
import type { BasePoint } from "../curve/curve.ts";
import { Torus } from "../curve/torus.ts";
import { LimitError } from "../errors.ts";
import { LIMB_BITS, longMatrix } from "../linear/long_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { arcCount } from "./arc_frames.ts";
import { ARC_WORK, type ArcData, type ArcFind, type ArcJob, bitsAtLevel, type TreeShape } from "./arc_tree.ts";
import type { Side } from "./fibre_sides.ts";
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
function fingerprintOf({ n, circles }: ArcData): number {
  return total(
    circles.map(({ basis }, i) => (i + 1) * total([...basis.limbs.subarray(0, 2 * n ** 2)].map(Math.abs))),
  );
}

/** A circle, with the positions of the two coverings under it. */
interface Circle extends CircleLattice {
  readonly even: number;
  readonly odd: number;
}

/** The search on the fibre products of each curve of an even side with each of an odd one. */
export class FibreSearch {
  readonly kind: FibreKind;
  /** The bases of the two factors of the lattices. */
  readonly #evenBases: readonly Matrix<bigint>[];
  readonly #oddBases: readonly Matrix<bigint>[];
  #made?: { depth: number; torus: Torus; circles: readonly Circle[] };

  constructor(readonly locus: RealLocus, readonly even: Side<RootAlgebra>, readonly odd: Side, ctx: Context) {
    this.kind = FIBRE_KINDS.find(({ degree }) => degree === even.degree * odd.degree)!;
    this.#evenBases = even.curves.map((curve) => curve.basis(this.kind.alpha, ctx));
    this.#oddBases = odd.curves.map((curve) => curve.basis(this.kind.beta, ctx));
  }

  /** The circles to search. A point of finite order on the egg takes the second circle of a covering to its first. */
  #circlesOn(torus: Torus, accuracy: number, ctx: Context): Circle[] {
    const { even, odd, locus, kind } = this;
    const oddFactors = odd.curves.map((curve, j) =>
      factorsOf(torus, odd.algebra, this.#oddBases[j], curve.branches(torus, ctx).flat(), kind.beta, ctx)
    );
    const circles = new Circles(torus, kind);
    return even.curves.flatMap((curve, i) => {
      const branches = curve.branches(torus, ctx).flatMap((all) => locus.hasTorsionOnEgg ? all.slice(0, 1) : all);
      return factorsOf(torus, even.algebra, this.#evenBases[i], branches, kind.alpha, ctx).flatMap((first) =>
        oddFactors.flatMap((factors, j) =>
          factors.flatMap((second) => {
            const lattice = circles.lattice(first, second, accuracy, ctx);
            return lattice ? [{ ...lattice, even: i, odd: j }] : [];
          })
        )
      );
    });
  }

  #shapeAt(depth: number): TreeShape {
    const n = this.kind.degree;
    return { n, depth, distortion: this.locus.distortion(n) };
  }

  /** The circles, precisely enough for some depth. */
  #circlesFor(wanted: number, ctx: Context): { torus: Torus; circles: readonly Circle[] } {
    if (this.#made && this.#made.depth >= wanted) return this.#made;
    const { curve } = this.locus;
    const depth = DEPTH_STEP * Math.ceil(wanted / DEPTH_STEP);
    const shape = this.#shapeAt(depth);
    const accuracy = bitsAtLevel(shape, 0);
    const size = bitLength(maxAbs([curve.c6, ...this.odd.curves.flatMap(({ u }) => u)].flat()));
    let bits = Math.ceil(accuracy + shape.distortion + SPARE_BITS + BITS_PER_SIZE * size);
    for (let doublings = 0;; doublings++, bits *= 2) {
      ctx.stage(`the ${shape.n}-coverings`);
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
    const shape = this.#shapeAt(depth);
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
    const { even, odd } = this.#made!.circles[circle];
    const bases = [this.#evenBases[even], this.#oddBases[odd]];
    return imageOfVector(this.kind, this.even.algebra, this.even.curves[even].u, this.odd.algebra, bases, vector, ctx);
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
