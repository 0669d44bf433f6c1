// Saturation. Reductions modulo primes l prove that no combination of some points is divisible by p; where they fail
// to, a combination is divided.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { SmallField } from "../arith/finite_field.ts";
import type { Rational } from "../arith/rational.ts";
import { divide } from "../arith/ring.ts";
import { centredSmall, primesUpTo, SMALL_LIMIT, smallPrimeDivisors } from "../arith/small.ts";
import { type Echelon, echelon, kernel, projectivePoints } from "../linear/matrix.ts";
import { goodPrimes, pointCount } from "../curve/counting.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import {
  type AffinePoint,
  MAZUR_PRIMES,
  type RationalPoint,
  type TorsionSubgroup,
  torsionSubgroup,
} from "../curve/rational_points.ts";
import { quotientClasses } from "../curve/reduced_points.ts";
import type { ShortPoint } from "../curve/weierstrass.ts";
import { divideByLargePrime, divideBySmallPrime } from "./divide_combination.ts";
import { canonicalHeight, reducePoints, regulatorOf } from "./height.ts";
import { heightLowerBound, indexBound } from "./height_bound.ts";

/** After this many reductions that could have shown something and did not, a division is tried. */
const PATIENCE = 12;

/** After this many, a large prime is given up as neither proved nor refuted. */
const LAST_PATIENCE = 100;

/** The classes of some points in a quotient of order at most p of E(F_l), which has order N. */
function reductionRow(curve: MinimalModel, points: readonly AffinePoint[], l: number, N: number, p: number): number[] {
  const F = new SmallField(l);
  const [A] = curve.short(F);
  const reduce = (c: Rational): number => divide(F, F.from(c.num), F.from(c.den));
  const reduced = points.map(([x, y]): ShortPoint<number> => F.from(x.den) === 0 ? null : [reduce(x), reduce(y)]);
  return quotientClasses(F, A, reduced, N, p);
}

/** The test at one prime p. The combinations that can still be divisible by p are the kernel of its rows. */
class PrimeTest {
  /** The generators, and then those of the torsion that matter at p. */
  readonly points: readonly AffinePoint[];
  readonly field: SmallField;
  #space: Echelon<number> = { rows: [], pivots: [] };
  /** The reductions since the last that added a row. */
  idle = 0;

  constructor(readonly p: number, generators: readonly AffinePoint[], torsion: TorsionSubgroup) {
    this.points = [...generators, ...torsion.generators.filter((_, i) => torsion.invariants[i] % p === 0)];
    this.field = new SmallField(p);
  }

  get isProved(): boolean {
    return this.#space.rows.length === this.points.length;
  }

  add(row: readonly number[]): void {
    const before = this.#space.rows.length;
    this.#space = echelon(this.field, [...this.#space.rows, row]);
    this.idle = this.#space.rows.length > before ? 0 : this.idle + 1;
  }

  /** A basis of the combinations that can still be divisible. */
  get suspects(): number[][] {
    return kernel(this.field, this.points.map((_, i) => this.#space.rows.map((row) => row[i])));
  }
}

/** A point that is to replace the generator at a position. */
interface Division {
  readonly position: number;
  readonly quotient: AffinePoint;
}

/** A combination of the generators and the torsion that is divisible by p, divided. */
function findDivision(curve: MinimalModel, test: PrimeTest, rank: number, ctx: Context): Division | undefined {
  const { p, field, points, suspects } = test;
  const isSmall = MAZUR_PRIMES.includes(p);
  // A Galois image can hide a small prime from every reduction, so then all the suspects are tried.
  const combinations = isSmall ? projectivePoints(field, suspects) : suspects;
  for (const combination of combinations) {
    const position = combination.findLastIndex((c, i) => c !== 0 && i < rank);
    if (position < 0) continue;
    ctx.poll();
    const coefficients = combination.map((c) => centredSmall(divide(field, c, combination[position]), p));
    const quotient = (isSmall ? divideBySmallPrime : divideByLargePrime)(curve, coefficients, points, p, ctx);
    if (quotient) return { position, quotient };
  }
  return undefined;
}

/** A division by one of the primes; else whether the generators are proved to be saturated at all of them. */
function examine(
  curve: MinimalModel,
  generators: readonly AffinePoint[],
  torsion: TorsionSubgroup,
  primes: readonly number[],
  ctx: Context,
): Division | boolean {
  const pending = new Map(primes.map((p) => [p, new PrimeTest(p, generators, torsion)]));
  let isProved = true;
  for (const l of goodPrimes(curve, 5)) {
    if (pending.size === 0) break;
    if (l >= SMALL_LIMIT) return false;
    ctx.stage("saturation", 1 - pending.size / primes.length);
    const count = pointCount(curve, l, ctx);
    for (const p of smallPrimeDivisors(count)) {
      const test = pending.get(p);
      if (!test) continue;
      test.add(reductionRow(curve, test.points, l, count, p));
      const isStuck = test.idle > 0 && test.idle % PATIENCE === 0;
      const division = isStuck && findDivision(curve, test, generators.length, ctx);
      if (division) return division;
      // For a small prime, the failure of every division is a proof too.
      const isSettled = test.isProved || (isStuck && MAZUR_PRIMES.includes(p));
      if (isSettled || test.idle >= LAST_PATIENCE) pending.delete(p);
      if (!isSettled && test.idle >= LAST_PATIENCE) isProved = false;
    }
  }
  return isProved;
}

/**
 * Saturation up to a bound costs about the bound times the rank plus SPARE_REDUCTIONS, which stands for the wait for the
 * unluckiest prime. The most work takes about a minute and a half. Past it, saturation is left unproved.
 */
const SPARE_REDUCTIONS = 3;
const MOST_WORK = 800000;

/** Then it still goes up to this prime. */
const MODEST_PRIME = 500;

/** Independent rational points, with the torsion: a subgroup of E(Q) that grows. */
export class PointLattice {
  /** A reduced basis modulo torsion. */
  generators: AffinePoint[] = [];
  readonly torsion: TorsionSubgroup;

  constructor(readonly curve: MinimalModel, ctx: Context) {
    this.torsion = torsionSubgroup(curve, ctx);
  }

  get rank(): number {
    return this.generators.length;
  }

  /**
   * Takes a point if its height shows it to be independent of the generators, and tells whether it did. Saturating at
   * 2 and 3 then proves the independence exactly. A dependent point is not needed: saturation finds what it would add.
   */
  add(P: RationalPoint, ctx: Context): boolean {
    if (!P) return false;
    const points = [...this.generators, P];
    if (regulatorOf(this.curve, points, ctx) === 0) return false;
    this.generators = this.#saturatedAt([2, 3], reducePoints(this.curve, points, ctx), ctx);
    return true;
  }

  /** A reduced basis of the larger lattice that a division gives. */
  #after({ position, quotient }: Division, generators: readonly AffinePoint[], ctx: Context): AffinePoint[] {
    check(canonicalHeight(this.curve, quotient, ctx) > 0, "the generators are independent");
    return reducePoints(this.curve, generators.with(position, quotient), ctx);
  }

  /** Some points, saturated at some of Mazur's primes. At those the test always ends in a proof or a division. */
  #saturatedAt(primes: readonly number[], start: readonly AffinePoint[], ctx: Context): AffinePoint[] {
    let generators = [...start];
    while (true) {
      const outcome = examine(this.curve, generators, this.torsion, primes, ctx);
      check(outcome !== false, "saturation at a small prime is decided");
      if (outcome === true) return generators;
      generators = this.#after(outcome, generators, ctx);
    }
  }

  /** Saturates at every prime that can divide the index. Returns a bound on those, or undefined if it is out of reach. */
  saturate(ctx: Context): number | undefined {
    if (this.rank === 0) return 1;
    const { curve, torsion } = this;
    this.generators = this.#saturatedAt(MAZUR_PRIMES, this.generators, ctx);
    const leastHeight = heightLowerBound(curve, ctx);
    // Each division lowers the bound, so it is taken afresh.
    while (true) {
      const bound = indexBound(this.rank, regulatorOf(curve, this.generators, ctx), leastHeight);
      const isWithinReach = bound * (this.rank + SPARE_REDUCTIONS) <= MOST_WORK;
      const primes = primesUpTo(isWithinReach ? bound : MODEST_PRIME).filter((p) => !MAZUR_PRIMES.includes(p));
      const outcome = examine(curve, this.generators, torsion, primes, ctx);
      if (typeof outcome === "boolean") return outcome && isWithinReach ? Math.max(bound, ...MAZUR_PRIMES) : undefined;
      this.generators = this.#after(outcome, this.generators, ctx);
    }
  }
}
