// The lattice in the flex algebra in which the rational points of a covering are short.
import { logOfLength } from "../arith/doubles.ts";
import { abs } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { CoveringEquations } from "../covering/covering_equations.ts";
import { type LocalValues, valuationsAbove } from "../covering/local_covering.ts";
import type { LocalTorsor } from "../covering/local_torsor.ts";
import type { Covering, SecondDescent } from "../covering/second_descent.ts";
import { balancingChange } from "../cubic/reduce.ts";
import type { BasePoint } from "../curve/curve.ts";
import { randomAbscissa } from "../curve/local_points.ts";
import type { Torsor } from "../descent/torsor.ts";
import { type FractionalIdeal, multiplyByPrimes } from "../field/ideal.ts";
import { orthogonalSum } from "../field/place_metric.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { integerDeterminant, type Vector } from "../linear/integer_matrix.ts";
import { embedVector, lll } from "../linear/lll.ts";
import { identity, type Matrix, transpose } from "../linear/matrix.ts";

/** At a prime with several components, points are sampled at up to this many depths. */
const MAX_DEPTHS = 6;

/** A random x has a point above it about half the time, if there are any at its depth. */
const TRIES_PER_DEPTH = 4;

/** Points of E(K_v) on many components. */
function spreadPoints(local: LocalTorsor, ctx: Context): BasePoint[] {
  const { place, digits, torsor: { torsion: { model } } } = local;
  const { tamagawa, level } = model.localData(place, ctx);
  if (tamagawa === 1) return [];
  const deepest = Math.ceil(place.valuation(model.discriminant) / 2) - 6 * level;
  const depths = new Set(tabulate(MAX_DEPTHS, (i) => Math.ceil((i + 1) * deepest / MAX_DEPTHS)));
  return [...depths].flatMap((depth) => {
    const tries = tabulate(TRIES_PER_DEPTH, () => randomAbscissa(model, place, depth, ctx)).values();
    return tries.map((abscissa) => abscissa(digits, ctx)?.point).filter((point) => point !== undefined).take(1)
      .toArray();
  });
}

/** The valuations of z at the primes above a place, for points of the covering on many components. */
function sampleValuations(covering: CoveringEquations, values: LocalValues, ctx: Context): number[][] {
  const { local, flexes } = values;
  const { model } = local.torsor.torsion;
  const moves = [null, ...spreadPoints(local, ctx).flatMap((R) => [3, -3].map((k) => model.combine([k], [R], ctx)))];
  const [Q] = values.liftingMoves();
  return moves.map((move) => {
    const [{ coordinates }] = values.liftingMultiples(local.translate(model.combine([1, 1], [Q, move], ctx)));
    return valuationsAbove(flexes, local.place, covering.tangentAt(coordinates), ctx).flat().map(({ v }) => v / 3);
  });
}

/**
 * The exponents at the primes above a place of the ideal that suits the samples best. A point may be scaled by a power of the place
 * to fit into an ideal, and what counts is the index in that ideal of the one that the point generates.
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

/** For each field, the powers of its primes above S that take the ideal of a covering to its best lattice. */
function badPrimePowers(
  descent: SecondDescent,
  { equations, ideals }: Covering,
  ctx: Context,
): Map<PrimeIdeal, number>[] {
  const { fields } = descent.flexes;
  const powers = fields.map(() => new Map<PrimeIdeal, number>());
  for (const place of descent.places) {
    const above = descent.flexes.primesAbove(place, ctx).flatMap((primes, j) =>
      primes.map((prime) => ({ prime, j, e: prime.e / place.e, f: prime.f }))
    );
    const samples = descent.atPlace(
      place,
      equations.tangent,
      (values) => sampleValuations(equations, values, ctx),
      ctx,
    );
    const wanted = bestExponents(samples, above);
    const lacking = above.map(({ prime, j }, i) => wanted[i] - Math.min(...ideals[j].map((b) => prime.valuation(b))));
    // A power of the place changes nothing in projective space, so the least is taken that leaves no exponent negative.
    const scaling = Math.min(...above.map(({ e }, i) => Math.floor(lacking[i] / e)));
    above.forEach(({ prime, j, e }, i) => {
      if (lacking[i] > scaling * e) powers[j].set(prime, lacking[i] - scaling * e);
    });
  }
  return powers;
}

/** A reduced basis of a lattice in F, and the images of that basis in Euclidean space. */
export interface CoveringLattice {
  readonly basis: Matrix<bigint>;
  readonly metric: readonly Float64Array[];
}

/** Points of the plane that are nearly orthogonal under the covariant of the cubic, with log2 of their lengths. */
function frameOf({ base, form, metric }: Torsor, ctx: Context): { point: Vector; logLength: number }[] {
  if (base.isQ) return transpose(balancingChange(form.flat(), ctx)).map((point) => ({ point, logLength: 0 }));
  const reduced = lll(identity(ZZ, metric.length), metric, ctx);
  return reduced.map((point) => ({ point, logLength: Math.log2(Math.hypot(...embedVector(point, metric))) }));
}

/** The lattice of a covering. At each infinite place, z is measured against the cube root of the size of u. */
export function coveringLattice(descent: SecondDescent, covering: Covering, ctx: Context): CoveringLattice {
  const { flexes, torsor } = descent;
  const powers = badPrimePowers(descent, covering, ctx);
  const frame = frameOf(torsor, ctx);
  const blocks = flexes.fields.map((field, j) => {
    let ideal: FractionalIdeal = { num: covering.ideals[j], den: 1n };
    while (powers[j].size > 0) {
      ideal = multiplyByPrimes(field, ideal, abs(integerDeterminant(ideal.num, ctx)), powers[j]);
    }
    const sizes = frame.flatMap(({ point, logLength }) => {
      const value = flexes.component(j, covering.equations.tangentAt(point));
      return field.order.isZero(value) ? [] : [field.places.logs(value, ctx).map((log) => log - logLength)];
    });
    const weights = transpose(sizes).map((logs) => -logOfLength(logs) / 3);
    const basis = field.places.reduce(ideal.num, weights, ctx);
    return { basis, images: field.places.scaledImages(basis, weights, ctx) };
  });
  const metric = orthogonalSum(blocks.map(({ images }) => images));
  const largest = Math.max(...metric.flatMap((image) => [...image].map(Math.abs)));
  return {
    basis: blocks.flatMap(({ basis }, j) => basis.map((b) => flexes.include(j, b))),
    metric: metric.map((image) => image.map((x) => x / largest)),
  };
}
