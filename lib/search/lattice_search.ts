// The p-adic lattice search for the points over the base field on a curve of degree n in P^(n-1): which primes to use,
// and the jobs.
import { rationalRoots, ZX } from "../arith/factor_rational.ts";
import { primitive } from "../arith/integer.ts";
import { cached, tabulate, total } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { LimitError } from "../errors.ts";
import type { BaseField } from "../field/base_field.ts";
import { ballBits } from "../linear/ball.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { gramSchmidt, innerProduct } from "../linear/lll.ts";
import { echelon, mapMatrix, type Matrix } from "../linear/matrix.ts";
import { toWords, WORD_LIMIT } from "../linear/word_modulus.ts";
import { DiscPlace, type DiscPrime } from "./disc_place.ts";
import { type Discs, DiscTree, POINT_WORK, type QuickTest, type TreeFinds, type TreeJob } from "./disc_tree.ts";

/** The discs of a curve at one place, in coordinates on the basis of its lattice. */
export interface Expansions {
  /** For each disc, its first coefficients, as many as the ring has digits. */
  readonly discs: readonly Matrix<bigint>[];
  /** Vectors that span those that vanish at the place. */
  readonly vanishing: Matrix<bigint>;
}

/** A curve of degree n in the projective space of a lattice of rank n over the base field, as the search sees it. */
export interface SearchCurve {
  readonly base: BaseField;
  /** The images in Euclidean space of a basis over Z. */
  readonly metric: readonly Float64Array[];
  readonly primes: readonly DiscPrime[];
  /** The work to expand the curve in one disc, counted in leaves. */
  readonly discCost: number;
  expansions(at: DiscPlace, ctx: Context): Expansions;
  readonly test: QuickTest;
  /** Over Q: the exact value of a cubic form that vanishes on the curve. */
  cubicForm?(vector: Vector): bigint;
}

/** The radius is chosen so that a lattice has about this many pairs of vectors within it. */
const VECTORS_PER_LEAF = 3;

/**
 * Above this rank it has half as many for each further dimension, which keeps the enumeration as cheap as the
 * reduction.
 */
const LARGEST_FULL_RANK = 12;

/** The steps of the enumeration after which a lattice counts as crowded. Over Q an ordinary one takes some dozens. */
const CROWD = 20000;

/** Over a number field the multiples of one short vector make many lattices crowded, so they are left sooner. */
const CROWD_PER_DIMENSION = 100;

/** A job has about this many arithmetic operations, which is some milliseconds; a leaf takes about n^4 of them. */
const JOB_OPERATIONS = 2e6;

/** Jobs are handed out this many at a time. A search with no more than this is not worth another thread. */
const BATCH = 16;

/** The number of terms of a disc that are used at p. More than n - 1 gain nothing, and they must fit in words. */
function depthAt(p: number, n: number): number {
  return Math.min(n - 1, Math.floor(Math.log(WORD_LIMIT - 1) / Math.log(p)));
}

/** The logarithm of the index of a disc's lattice. */
function logIndexAt(p: number, n: number): number {
  return total(tabulate(n, (i) => Math.min(i, depthAt(p, n)))) * Math.log(p);
}

/** The primes of a tree, with its size. */
export interface Plan {
  readonly primes: readonly DiscPrime[];
  readonly leaves: number;
  /** The leaves, and the work of expanding the discs that are not known yet. */
  readonly cost: number;
  /** The logarithm of the index of a leaf. */
  readonly logIndex: number;
}

/** A tree, and the radius that it is searched to. */
export interface Reach {
  readonly plan: Plan;
  readonly radius: number;
}

/** The work on a leaf of some rank over Z, in leaves of rank 3. */
export function leafCost(rank: number): number {
  return (rank / 3) ** 3;
}

/** Searches one curve, to greater and greater radii. */
export class LatticeSearch {
  /** The rank of the lattice over the base field, and over Z. */
  readonly n: number;
  readonly rank: number;
  /** The logarithm of its volume under the metric. */
  readonly logVolume: number;
  readonly #discs = new Map<number, Discs>();

  constructor(readonly curve: SearchCurve) {
    const { metric } = curve;
    this.rank = metric.length;
    this.n = metric.length / curve.base.degree;
    this.logVolume = gramSchmidt(metric).reduce((total, star) => total + Math.log(innerProduct(star, star)) / 2, 0);
  }

  /** The radius within which a lattice of a given index has its share of vectors, as a logarithm. */
  logRadiusFor(logIndex: number): number {
    const { rank } = this;
    const vectors = 2 * VECTORS_PER_LEAF / 2 ** Math.max(0, rank - LARGEST_FULL_RANK);
    return (logIndex + this.logVolume + Math.log(vectors) - ballBits(rank) * Math.LN2) / rank;
  }

  /**
   * The logarithm of the absolute height of the points of a given length, if the lattice were scaled to be like O_K^n.
   */
  logHeightAt(logRadius: number): number {
    return logRadius - this.logVolume / this.rank - Math.log(this.curve.base.degree) / 2;
  }

  /** The tree that some work affords, in leaves of a plane cubic over Q; and the radius that it reaches. */
  reachOf(work: number): Reach {
    const leaves = Math.max(2, work / leafCost(this.rank));
    const plan = this.plan(this.logRadiusFor(this.n * (this.n - 1) / 2 * Math.log(leaves)));
    return { plan, radius: Math.exp(this.logRadiusFor(plan.logIndex)) };
  }

  /** The cheapest tree that reaches a radius. A prime with few points gains as much as any other, and costs less. */
  plan(logRadius: number): Plan {
    const { n } = this;
    const needed = this.rank * (logRadius - this.logRadiusFor(0));
    const priceOfGain = ({ p, count }: DiscPrime): number => Math.log(count) / logIndexAt(p, n);
    const candidates = this.curve.primes.toSorted((a, b) => priceOfGain(a) - priceOfGain(b));
    let best: Plan | undefined;
    const extend = (plan: Plan, from: number): void => {
      if (plan.logIndex >= needed && plan.primes.length > 0) {
        if (!best || plan.cost < best.cost) best = plan;
        return;
      }
      for (let i = from; i < candidates.length; i++) {
        const { p, count } = candidates[i];
        // The rest of the gain cannot be had at a better price than this prime's.
        const least = plan.leaves * Math.exp((needed - plan.logIndex) * priceOfGain(candidates[i]));
        if (best && plan.cost - plan.leaves + least >= best.cost) return;
        const leaves = plan.leaves * count;
        const setUp = plan.cost - plan.leaves + (this.#discs.has(p) ? 0 : count * this.curve.discCost);
        const primes = [...plan.primes, candidates[i]];
        extend({ primes, leaves, cost: leaves + setUp, logIndex: plan.logIndex + logIndexAt(p, n) }, i + 1);
      }
    };
    extend({ primes: [], leaves: 1, cost: 1, logIndex: 0 }, 0);
    if (!best) throw new LimitError("the curve has too few small primes of good reduction for a search this deep");
    return best;
  }

  #discsAt({ p, place }: DiscPrime, ctx: Context): Discs {
    return cached(this.#discs, p, () => {
      const depth = depthAt(p, this.n);
      const at = new DiscPlace(this.curve.base, place, depth);
      const { discs, vanishing } = this.curve.expansions(at, ctx);
      const shared = echelon(at.ring, mapMatrix(vanishing, (c) => at.ring.from(c))).rows;
      const exponents = [...shared.map(() => 0), ...tabulate(depth, (i) => i)];
      return { p, depth, exponents, rows: discs.map((rows) => toWords([...shared, ...rows], p ** depth)) };
    });
  }

  /** The rational points at which the cubic form meets the line through two vectors. */
  #onLine([a, b]: readonly Vector[], ctx: Context): Vector[] {
    const { cubicForm } = this.curve;
    if (!cubicForm) return [];
    const at = (s: bigint, t: bigint): bigint => cubicForm(combineIntegers([s, t], [a, b]));
    const constant = at(1n, 0n);
    const leading = at(0n, 1n);
    const odd = (at(1n, 1n) - at(1n, -1n)) / 2n;
    const even = (at(1n, 1n) + at(1n, -1n)) / 2n;
    const restricted = ZX.trim([constant, odd - leading, even - constant, leading]);
    const roots = restricted.length > 0 ? rationalRoots(restricted, ctx) : [];
    return [...roots.map(({ num, den }) => primitive(combineIntegers([den, num], [a, b]))), b];
  }

  /**
   * Vectors among which are the points of the curve within a radius; the caller tests them exactly. For n = 3 over Q
   * none is missed, because the short vectors of a crowded lattice lie on one line. `report` is told the share that is
   * done.
   */
  *candidates({ plan, radius }: Reach, report: (fraction: number) => void, ctx: Context): Generator<Vector> {
    // The prime with the most discs goes last, so that the inner nodes are few.
    const levels = plan.primes.map((prime) => this.#discsAt(prime, ctx)).sort((a, b) => a.rows.length - b.rows.length);
    const crowd = this.curve.base.isQ ? CROWD : CROWD_PER_DIMENSION * this.rank;
    const data = { metric: this.curve.metric, levels, radius, crowd, test: this.curve.test };
    const twigs = levels.slice(0, -1).reduce((total, { rows }) => total * rows.length, 1);
    const perJob = Math.ceil(JOB_OPERATIONS / this.rank ** 4 / levels.at(-1)!.rows.length);
    const tree = new DiscTree(data);
    const here = (job: TreeJob): TreeFinds => tree.run(job, ctx);
    const shared = twigs > BATCH * perJob ? ctx.options.sharing?.(POINT_WORK, data) : undefined;
    for (let done = 0; done < twigs; done += BATCH * perJob) {
      report(done / twigs);
      const firsts = tabulate(BATCH, (i) => done + i * perJob).filter((first) => first < twigs);
      const jobs = firsts.map((first) => ({ first, count: Math.min(perJob, twigs - first) }));
      for (const { vectors, crowded } of shared?.(jobs, here) ?? jobs.values().map(here)) {
        yield* vectors;
        for (const line of crowded) yield* this.#onLine(line, ctx);
      }
    }
  }
}
