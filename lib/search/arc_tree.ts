// The lattice search along real points. In the frame of an arc, a rational point on it is a vector of its own size,
// while the lattice grows as the arc shrinks. Each lattice is reduced from that of the arc's parent.
import { tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context, SharedWork } from "../context.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { LIMB_BITS, type LongMatrix, longProduct, toScaledDoubles } from "../linear/long_matrix.ts";
import { unitVector } from "../linear/matrix.ts";
import { beforePasses, type Reduced, SkewReduction } from "../linear/skew_reduction.ts";
import { ancestorOf, type Arc, arcCount, ArcFrames, chebyshevNodes, type Nome } from "./arc_frames.ts";

/**
 * Halving an arc stretches its frame by up to (3 + sqrt 8)^n, and the reduction cancels that many bits. Over many levels
 * the loss is only a bit for each dimension and level. These are the bits for each dimension at a leaf, and beyond that
 * loss at any other arc and at the whole circle.
 */
const LEAF_BITS = 5;
const INNER_BITS = 6;
const CIRCLE_BITS = 10;

/** A vector is taken for a point if its first moments are a geometric progression to within this. */
const PROGRESSION_ERROR = 1e-5;

/** What the precision of a search depends on. */
export interface TreeShape {
  /** The degree of the curves. */
  readonly n: number;
  /** The last level. */
  readonly depth: number;
  /** The bits by which a long or a short torus distorts the frames of long arcs. */
  readonly distortion: number;
}

/** The bits that a lattice needs at a level. */
export function bitsAtLevel({ n, depth, distortion }: TreeShape, level: number): number {
  const perDimension = level === depth ? LEAF_BITS : (level === 0 ? CIRCLE_BITS : INNER_BITS) + depth - level;
  return Math.ceil(n * perDimension + 2 * distortion / 2 ** level);
}

/** A search on some circles of one torus. */
export interface ArcData extends TreeShape {
  readonly nome: Nome;
  /** The lattice of each circle, in the frame of level 0. */
  readonly circles: readonly { basis: LongMatrix; isAboveEgg: boolean }[];
}

/** An arc with all those below it, on some of the circles. */
export interface ArcJob {
  readonly arc: Arc;
  readonly circles: readonly number[];
}

/** A vector that looks like a point, on the basis that its circle was given with. */
export interface ArcFind {
  readonly circle: number;
  readonly vector: Vector;
}

/** The search. The result of a job does not depend on those before it. */
export class ArcTree {
  readonly #reduction: SkewReduction;
  readonly #nodes: readonly number[];
  /** The frames away from the egg, and above it. */
  readonly #frames: readonly ArcFrames[];
  /** For each circle: the lattices on the way to the last arc, each with the number of its arc. */
  readonly #paths: { index: number; reduced: Reduced }[][];

  constructor(readonly data: ArcData) {
    const { n, nome } = data;
    this.#reduction = new SkewReduction(n);
    this.#nodes = chebyshevNodes(n);
    this.#frames = [false, true].map((isAboveEgg) =>
      new ArcFrames(n, nome, isAboveEgg, (level) => this.#limbsAt(level))
    );
    this.#paths = data.circles.map(() => []);
  }

  #limbsAt(level: number): number {
    return Math.ceil(bitsAtLevel(this.data, level) / LIMB_BITS) + 1;
  }

  /** The lattice of an arc, before its reduction. */
  latticeAt(circle: number, arc: Arc): LongMatrix {
    const { basis, isAboveEgg } = this.data.circles[circle];
    if (arc.level === 0) return basis;
    const parent = this.#reducedAt(circle, ancestorOf(arc, arc.level - 1));
    return longProduct(parent.basis, this.#frames[Number(isAboveEgg)].changeTo(arc), this.#limbsAt(arc.level));
  }

  #reducedAt(circle: number, arc: Arc): Reduced {
    const path = this.#paths[circle];
    if (path[arc.level]?.index !== arc.index) {
      const reduced = this.#reduction.reduce(this.latticeAt(circle, arc));
      path.splice(arc.level, Infinity, { index: arc.index, reduced });
    }
    return path[arc.level].reduced;
  }

  /** The coefficients of a point interpolate the low powers of its position on the arc, almost exactly. */
  #looksLikePoint(coefficients: Float64Array): boolean {
    const moments = [0, 0, 0, 0];
    coefficients.forEach((c, j) => {
      for (let k = 0, term = c; k < moments.length; k++, term *= this.#nodes[j]) moments[k] += term;
    });
    const [total, first, second, third] = moments;
    const position = first / total;
    const error = Math.abs(second / total - position ** 2) + Math.abs(third / total - position ** 3);
    return error < PROGRESSION_ERROR;
  }

  /** The members of the reduced basis at an arc that look like points. A point is found only if it is one of them. */
  #findsAt(circle: number, arc: Arc): ArcFind[] {
    const { n } = this.data;
    const entries = toScaledDoubles(this.#reducedAt(circle, arc).basis);
    const rows = tabulate(n, (i) => i).filter((i) => this.#looksLikePoint(entries.subarray(i * n, (i + 1) * n)));
    const passes = this.#paths[circle].slice(0, arc.level + 1).flatMap(({ reduced }) => reduced.passes);
    return rows.map((i) => ({ circle, vector: beforePasses(passes, unitVector(ZZ, n, i)) }));
  }

  /**
   * The finds at the leaves below an arc, and at the arcs that start with one of those. A point far below the reach of a
   * leaf is too short there for its precision, and shows higher up.
   */
  run({ arc, circles }: ArcJob, ctx: Context): ArcFind[] {
    const { depth } = this.data;
    const leavesBelow = (level: number): number => arcCount(depth) / arcCount(level);
    const count = leavesBelow(arc.level);
    const arcs = tabulate(count, (i) => ({ level: depth, index: arc.index * count + i })).flatMap((leaf) => {
      const path = tabulate(depth, (i) => ancestorOf(leaf, i + 1));
      return path.filter(({ level }) => leaf.index % leavesBelow(level) === 0);
    });
    return arcs.flatMap((each) =>
      circles.flatMap((circle) => {
        ctx.poll();
        return this.#findsAt(circle, each);
      })
    );
  }
}

/** The search along arcs, as other threads do it. */
export const ARC_WORK: SharedWork<ArcData, ArcJob, ArcFind[]> = {
  name: "arcs",
  prepare(data) {
    const tree = new ArcTree(data);
    return (job, ctx) => tree.run(job, ctx);
  },
  encode: (finds) => JSON.stringify(finds.map(({ circle, vector }) => [circle, vector.map(String)])),
  decode: (text) =>
    JSON.parse(text).map(([circle, vector]: [number, string[]]) => ({ circle, vector: vector.map(BigInt) })),
};
