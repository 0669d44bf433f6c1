// The lattice in the flex algebra in which the rational points of a covering are short.
import type { Context } from "../context.ts";
import { abs, valuation } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { integerDeterminant, multiplyIntegers } from "../linear/integer_matrix.ts";
import { type Matrix, transpose } from "../linear/matrix.ts";
import { placeOfQ } from "../field/base_field.ts";
import { type FractionalIdeal, multiplyByPrimes } from "../field/ideal.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { asRationalPoint } from "../curve/curve.ts";
import { randomAbscissa } from "../curve/local_points.ts";
import { combinePoints, type RationalPoint } from "../curve/rational_points.ts";
import { balancingChange } from "../cubic/reduce.ts";
import type { CoveringEquations } from "../covering/covering_equations.ts";
import { type LocalValues, valuationsAbove } from "../covering/local_covering.ts";
import type { LocalTorsor } from "../covering/local_torsor.ts";
import type { Covering, SecondDescent } from "../covering/second_descent.ts";

/** At a prime with several components, points are sampled at up to this many depths. */
const MAX_DEPTHS = 6;

/** A random x has a point above it about half the time, if there are any at its depth. */
const TRIES_PER_DEPTH = 4;

/** Points of E(Q_p) on many components. */
function spreadPoints(local: LocalTorsor, ctx: Context): RationalPoint[] {
  const { p, digits, torsor: { torsion: { curve, model } } } = local;
  if (curve.localData(p, ctx).tamagawa === 1) return [];
  const deepest = Math.ceil(valuation(curve.discriminant, p) / 2);
  const depths = new Set(tabulate(MAX_DEPTHS, (i) => Math.ceil((i + 1) * deepest / MAX_DEPTHS)));
  return [...depths].flatMap((depth) => {
    const tries = tabulate(TRIES_PER_DEPTH, () => randomAbscissa(model, placeOfQ(p), depth, ctx)).values();
    return tries.map((abscissa) => abscissa(digits, ctx)?.point).filter((point) => point !== undefined).take(1)
      .map(asRationalPoint).toArray();
  });
}

/** The valuations of z at the primes above p, for points of the covering on many components. */
function sampleValuations(covering: CoveringEquations, values: LocalValues, ctx: Context): number[][] {
  const { local, flexes } = values;
  const { curve } = local.torsor.torsion;
  const moves = [null, ...spreadPoints(local, ctx).flatMap((R) => [3, -3].map((k) => combinePoints(curve, [k], [R])))];
  const [Q] = values.liftingMoves();
  return moves.map((move) => {
    const [{ coordinates }] = values.liftingMultiples(local.translate(combinePoints(curve, [1, 1], [Q, move])));
    return valuationsAbove(flexes, local.p, covering.tangentAt(coordinates), ctx).flat().map(({ v }) => v / 3);
  });
}

/**
 * The exponents at the primes above p of the ideal that suits the samples best. A point may be scaled by a power of p
 * to fit into an ideal, and what counts is the index in that ideal of the one that the point generates.
 */
function bestExponents(samples: Matrix<number>, primes: readonly PrimeIdeal[]): readonly number[] {
  const logIndex = (v: readonly number[], exponents: readonly number[]): number => {
    const scaling = Math.min(...primes.map(({ e }, i) => Math.floor((v[i] - exponents[i]) / e)));
    return primes.reduce((total, { e, f }, i) => total + f * (v[i] - exponents[i] - scaling * e), 0);
  };
  const totalIndex = (exponents: readonly number[]): number =>
    samples.reduce((total, v) => total + logIndex(v, exponents), 0);
  let best = minimumBy(samples, totalIndex);
  while (true) {
    const neighbours = best.flatMap((m, i) => [best.with(i, m - 1), best.with(i, m + 1)]);
    const next = minimumBy([best, ...neighbours], totalIndex);
    if (next === best) return best;
    best = next;
  }
}

/** For each field, the powers of its primes above S that take the ideal of a covering to its best lattice. */
function badPrimePowers(
  descent: SecondDescent,
  { equations, ideals }: Covering,
  ctx: Context,
): Map<PrimeIdeal, number>[] {
  const { fields } = descent.flexes;
  const powers = fields.map(() => new Map<PrimeIdeal, number>());
  for (const p of descent.S) {
    const above = fields.flatMap((field, j) => field.primesAbove(p, ctx).map((prime) => ({ prime, j })));
    const samples = descent.atPrime(p, equations.tangent, (values) => sampleValuations(equations, values, ctx), ctx);
    const wanted = bestExponents(samples, above.map(({ prime }) => prime));
    const lacking = above.map(({ prime, j }, i) => wanted[i] - Math.min(...ideals[j].map((b) => prime.valuation(b))));
    // A power of p changes nothing in projective space, so the least is taken that leaves no exponent negative.
    const scaling = Math.min(...above.map(({ prime }, i) => Math.floor(lacking[i] / prime.e)));
    above.forEach(({ prime, j }, i) => {
      if (lacking[i] > scaling * prime.e) powers[j].set(prime, lacking[i] - scaling * prime.e);
    });
  }
  return powers;
}

/** A reduced basis of a lattice in F, and the images of that basis in Euclidean space. */
export interface CoveringLattice {
  readonly basis: Matrix<bigint>;
  readonly metric: readonly Float64Array[];
}

/** The lattice of a covering. At each infinite place, z is measured against the cube root of the size of u. */
export function coveringLattice(descent: SecondDescent, covering: Covering, ctx: Context): CoveringLattice {
  const { flexes, torsor } = descent;
  const powers = badPrimePowers(descent, covering, ctx);
  const balanced = multiplyIntegers(transpose(balancingChange(torsor.cubic, ctx)), covering.equations.tangent);
  const blocks = flexes.fields.map((field, j) => {
    let ideal: FractionalIdeal = { num: covering.ideals[j], den: 1n };
    while (powers[j].size > 0) ideal = multiplyByPrimes(field, ideal, abs(integerDeterminant(ideal.num)), powers[j]);
    const coefficients = balanced.map((c) => flexes.component(j, c)).filter((c) => !field.order.isZero(c));
    const sizes = transpose(coefficients.map((c) => field.places.logs(c, ctx)));
    const weights = sizes.map((logs) => -logOfLength(logs) / 3);
    const basis = field.places.reduce(ideal.num, weights, ctx);
    return { basis, images: field.places.scaledImages(basis, weights, ctx) };
  });
  const largest = Math.max(...blocks.flatMap(({ images }) => images.flatMap((image) => [...image].map(Math.abs))));
  const padded = (image: Float64Array, j: number): Float64Array =>
    Float64Array.from(
      flexes.fields.flatMap(({ degree }, k) => tabulate(degree, (t) => k === j ? image[t] / largest : 0)),
    );
  return {
    basis: blocks.flatMap(({ basis }, j) => basis.map((b) => flexes.include(j, b))),
    metric: blocks.flatMap(({ images }, j) => images.map((image) => padded(image, j))),
  };
}

/** log2 of the Euclidean length of a vector, from log2 of its entries. */
function logOfLength(logs: readonly number[]): number {
  const largest = Math.max(...logs);
  return largest + Math.log2(Math.hypot(...logs.map((log) => 2 ** (log - largest))));
}
