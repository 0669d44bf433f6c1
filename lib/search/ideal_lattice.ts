// The lattice in an etale algebra in which the points z of a covering are short.

import { abs } from "../arith/integer.ts";
import { minimumBy } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { EtaleOrder } from "../covering/etale_order.ts";
import { type FractionalIdeal, multiplyByPrimes } from "../field/ideal.ts";
import { orthogonalSum } from "../field/place_metric.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { integerDeterminant } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";

/** A reduced basis of a lattice in F, and the images of that basis in Euclidean space. */
export interface CoveringLattice {
  readonly basis: Matrix<bigint>;
  readonly metric: readonly Float64Array[];
}

/** What is known of the z of a covering. */
export interface CoveringShape {
  /** In each field, the ideal in which z lies outside the bad places. */
  readonly ideals: readonly Matrix<bigint>[];
  /** At each bad place, the valuations of z at the primes above it, for some local points. */
  readonly samples: ReadonlyMap<PrimeIdeal, Matrix<number>>;
  /** In each field, log2 of the size of z at each infinite place. */
  readonly sizes: Matrix<number>;
}

/** A lattice, with the sizes for which it was reduced. */
export type SizedLattice = CoveringLattice & Pick<CoveringShape, "sizes">;

/**
 * The exponents at the primes above a place of the ideal that suits the samples best. A point may be scaled by a power
 * of the place to fit into an ideal, and what counts is the index in that ideal of the one that the point generates.
 */
function bestExponents(samples: Matrix<number>, primes: readonly { e: number; f: number }[]): readonly number[] {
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

/** For each field, the powers of its bad primes that take the ideal of a covering to its best lattice. */
function badPrimePowers(
  algebra: EtaleOrder,
  { ideals, samples }: CoveringShape,
  ctx: Context,
): Map<PrimeIdeal, number>[] {
  const powers = algebra.fields.map(() => new Map<PrimeIdeal, number>());
  for (const [place, valuations] of samples) {
    const above = algebra.primesAbove(place, ctx).flatMap((primes, j) =>
      primes.map((prime) => ({ prime, j, e: prime.e / place.e, f: prime.f }))
    );
    const wanted = bestExponents(valuations, above);
    const lacking = above.map(({ prime, j }, i) => wanted[i] - Math.min(...ideals[j].map((b) => prime.valuation(b))));
    // A power of the place changes nothing in projective space, so the least is taken that leaves no exponent negative.
    const scaling = Math.min(...above.map(({ e }, i) => Math.floor(lacking[i] / e)));
    above.forEach(({ prime, j, e }, i) => {
      if (lacking[i] > scaling * e) powers[j].set(prime, lacking[i] - scaling * e);
    });
  }
  return powers;
}

/** The best lattice for a shape. */
export function idealLattice(algebra: EtaleOrder, shape: CoveringShape, ctx: Context): SizedLattice {
  const powers = badPrimePowers(algebra, shape, ctx);
  const blocks = algebra.fields.map((field, j) => {
    let ideal: FractionalIdeal = { num: shape.ideals[j], den: 1n };
    while (powers[j].size > 0) {
      ideal = multiplyByPrimes(field, ideal, abs(integerDeterminant(ideal.num, ctx)), powers[j]);
    }
    const weights = shape.sizes[j].map((log) => -log);
    const basis = field.places.reduce(ideal.num, weights, ctx);
    return { basis, images: field.places.scaledImages(basis, weights, ctx) };
  });
  const metric = orthogonalSum(blocks.map(({ images }) => images));
  const largest = Math.max(...metric.flatMap((image) => [...image].map(Math.abs)));
  return {
    basis: blocks.flatMap(({ basis }, j) => basis.map((b) => algebra.include(j, b))),
    sizes: shape.sizes,
    metric: metric.map((image) => image.map((x) => x / largest)),
  };
}
