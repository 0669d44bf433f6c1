// Saturation. Reductions modulo primes l prove that no combination of some points is divisible by p; where they fail
// to, a combination is divided.
import { SmallField } from "../arith/finite_field.ts";
import { withEnoughBits } from "../arith/real_ball.ts";
import { USUAL_BITS } from "../arith/real_number.ts";
import { divide, ZZ } from "../arith/ring.ts";
import { centredSmall, primesUpTo, SMALL_LIMIT, smallPrimeDivisors } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { AffineBasePoint, BasePoint, Curve } from "../curve/curve.ts";
import { reductionsOf } from "../curve/reduction.ts";
import { type TorsionSubgroup, torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { check } from "../errors.ts";
import { type Echelon, echelon, kernel, projectivePoints, unitVector } from "../linear/matrix.ts";
import { divideByPolynomial, divideLocally } from "./divide_combination.ts";
import { heightLowerBound, indexBound } from "./height_bound.ts";
import { type Combination, derivePairings, reducedBasis, regulatorBall } from "./pairing.ts";

/** After this many reductions that could have shown something and did not, a division is tried. */
const PATIENCE = 12;

/** After this many, a large prime is given up as neither proved nor refuted. */
const LAST_PATIENCE = 100;

/** A Galois image can hide these primes from every reduction. Their division polynomials are small enough to decide. */
const SMALL_PRIMES: readonly number[] = [2, 3, 5, 7];

/** Whether division polynomials decide the saturation at a prime. */
function isSmallFor(p: number, torsion: TorsionSubgroup): boolean {
  return SMALL_PRIMES.includes(p) || torsion.points.length % p === 0;
}

/** The test at one prime p. The combinations that can still be divisible by p are the kernel of its rows. */
class PrimeTest {
  /** The generators of the torsion that matter at p, and then the others. */
  readonly points: readonly AffineBasePoint[];
  readonly field: SmallField;
  #space: Echelon<number> = { rows: [], pivots: [] };
  /** The reductions since the last that added a row. */
  idle = 0;
  /** Whether the failure of every division is a proof too. */
  readonly isSmall: boolean;

  constructor(readonly p: number, generators: readonly AffineBasePoint[], torsion: TorsionSubgroup) {
    this.points = [...torsion.generators.filter((_, i) => torsion.invariants[i] % p === 0), ...generators];
    this.field = new SmallField(p);
    this.isSmall = isSmallFor(p, torsion);
  }

  get isProved(): boolean {
    return this.#space.rows.length === this.points.length;
  }

  add(row: readonly number[]): void {
    const before = this.#space.rows.length;
    this.#space = echelon(this.field, [...this.#space.rows, row]);
    this.idle = this.#space.rows.length > before ? 0 : this.idle + 1;
  }

  /** A basis of the combinations that can still be divisible. No two of them end at the same position. */
  get suspects(): number[][] {
    return kernel(this.field, this.points.map((_, i) => this.#space.rows.map((row) => row[i])));
  }
}

/** A point that is to replace the generator at a position. Its coefficients are on the generators. */
interface Division extends Combination {
  readonly position: number;
}

/** A combination of the torsion and the generators, divided by p if it can be. It replaces its last generator. */
function divisionOf(
  curve: Curve,
  { p, field, points, isSmall }: PrimeTest,
  combination: readonly number[],
  rank: number,
  ctx: Context,
): Division | undefined {
  ctx.poll();
  const last = combination.findLastIndex((c) => c !== 0);
  const position = last - (points.length - rank);
  if (position < 0) return undefined;
  const coefficients = combination.map((c) => centredSmall(divide(field, c, combination[last]), p));
  // Only a division polynomial can refute a division, but from degree 25 on it is the slower way to find one.
  const locally = p > 3 ? divideLocally(curve, coefficients, points, p, ctx) : undefined;
  const point = locally ?? (isSmall ? divideByPolynomial(curve, coefficients, points, p, ctx) : undefined);
  return point && { point, coefficients: coefficients.slice(-rank), divisor: p, position };
}

/** Divisions by p at distinct positions. For a small p there are none only if no combination is divisible. */
function findDivisions(curve: Curve, test: PrimeTest, rank: number, ctx: Context): Division[] {
  const { field, suspects, isSmall } = test;
  const divided = (combination: readonly number[]): Division[] => {
    const division = divisionOf(curve, test, combination, rank, ctx);
    return division ? [division] : [];
  };
  const ofBasis = suspects.flatMap(divided);
  if (ofBasis.length > 0 || !isSmall || suspects.length < 2) return ofBasis;
  return projectivePoints(field, suspects).flatMap(divided).take(1).toArray();
}

/** Divisions by one of the primes; else whether the generators are proved to be saturated at all of them. */
function examine(
  curve: Curve,
  generators: readonly AffineBasePoint[],
  primes: readonly number[],
  ctx: Context,
): Division[] | boolean {
  const torsion = torsionSubgroup(curve, ctx);
  const pending = new Map(primes.map((p) => [p, new PrimeTest(p, generators, torsion)]));
  let isProved = true;
  for (const reduction of reductionsOf(curve, ctx)) {
    if (pending.size === 0) break;
    if (reduction.field.p >= SMALL_LIMIT / 2) return false;
    ctx.stage("saturation", 1 - pending.size / primes.length);
    for (const p of smallPrimeDivisors(reduction.order)) {
      const test = pending.get(p);
      const row = test && reduction.character(test.points, p, ctx);
      if (!row) continue;
      test.add(row);
      const isStuck = test.idle > 0 && test.idle % PATIENCE === 0;
      const divisions = isStuck ? findDivisions(curve, test, generators.length, ctx) : [];
      if (divisions.length > 0) return divisions;
      const isSettled = test.isProved || (isStuck && test.isSmall);
      if (isSettled || test.idle >= LAST_PATIENCE) pending.delete(p);
      if (!isSettled && test.idle >= LAST_PATIENCE) isProved = false;
    }
  }
  return isProved;
}

/**
 * Saturation up to a bound costs about the bound times the rank plus SPARE_REDUCTIONS, which stands for the wait for
 * the unluckiest prime. The most work takes about a minute and a half. Past it, saturation is left unproved.
 */
const SPARE_REDUCTIONS = 3;
const MOST_WORK = 800000;

/** Then it still goes up to this prime. */
const MODEST_PRIME = 500;

/** Independent points, with the torsion: a subgroup of E(K) that grows. It is always saturated at 2 and 3. */
export class PointLattice {
  /** A reduced basis modulo torsion. */
  generators: AffineBasePoint[] = [];

  constructor(readonly curve: Curve) {}

  get rank(): number {
    return this.generators.length;
  }

  /** Takes some points into the span at once, and tells whether that raised the rank. Few should be dependent. */
  add(points: readonly BasePoint[], ctx: Context): boolean {
    const basis = reducedBasis(this.curve, [...this.generators, ...points], ctx);
    const isLarger = basis.length > this.rank;
    this.generators = isLarger ? this.#saturatedAt([2, 3], basis, ctx) : basis;
    return isLarger;
  }

  /** A reduced basis of the larger lattice that some divisions give. */
  #after(divisions: readonly Division[], generators: readonly AffineBasePoint[], ctx: Context): AffineBasePoint[] {
    const combinations = generators.map((point, i) =>
      divisions.find(({ position }) => position === i) ??
        { point, coefficients: unitVector(ZZ, generators.length, i), divisor: 1 }
    );
    derivePairings(this.curve, generators, combinations, ctx);
    const basis = reducedBasis(this.curve, combinations.map(({ point }) => point), ctx);
    check(basis.length === generators.length, "a division keeps the rank");
    return basis;
  }

  /** Some points, saturated at some small primes. At those the test always ends in a proof or a division. */
  #saturatedAt(primes: readonly number[], start: readonly AffineBasePoint[], ctx: Context): AffineBasePoint[] {
    let generators = [...start];
    while (true) {
      const outcome = examine(this.curve, generators, primes, ctx);
      check(outcome !== false, "saturation at a small prime is decided");
      if (outcome === true) return generators;
      generators = this.#after(outcome, generators, ctx);
    }
  }

  /**
   * Saturates at every prime that can divide the index. Returns a bound on those, or undefined if it is out of reach.
   */
  saturate(ctx: Context): number | undefined {
    if (this.rank === 0) return 1;
    const { curve } = this;
    this.generators = this.#saturatedAt(SMALL_PRIMES, this.generators, ctx);
    const leastHeight = heightLowerBound(curve, ctx);
    // Each division lowers the bound, so it is taken afresh.
    while (true) {
      const regulator = withEnoughBits(USUAL_BITS, (bits) => regulatorBall(curve, this.generators, bits, ctx));
      const bound = Number(indexBound(this.rank, regulator, leastHeight));
      const isWithinReach = bound * (this.rank + SPARE_REDUCTIONS) <= MOST_WORK;
      const primes = primesUpTo(isWithinReach ? bound : MODEST_PRIME).filter((p) => !SMALL_PRIMES.includes(p));
      const outcome = examine(curve, this.generators, primes, ctx);
      if (typeof outcome === "boolean") return outcome && isWithinReach ? Math.max(bound, ...SMALL_PRIMES) : undefined;
      this.generators = this.#after(outcome, this.generators, ctx);
    }
  }
}
