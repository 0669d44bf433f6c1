// The lattice in the flex algebra in which the rational points of a covering are short.
import { logOfLength } from "../arith/doubles.ts";
import { tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { CoveringEquations } from "../covering/covering_equations.ts";
import type { LocalValues } from "../covering/local_covering.ts";
import type { LocalTorsor } from "../covering/local_torsor.ts";
import type { Covering, SecondDescent } from "../covering/second_descent.ts";
import { balancingChange } from "../cubic/reduce.ts";
import type { BasePoint } from "../curve/curve.ts";
import { randomAbscissa } from "../curve/local_points.ts";
import type { Torsor } from "../descent/torsor.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { embedVector, lll } from "../linear/lll.ts";
import { identity, type Matrix, transpose } from "../linear/matrix.ts";
import { idealLattice, type SizedLattice } from "./ideal_lattice.ts";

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
    return flexes.valuationsAbove(local.place, covering.tangentAt(coordinates), ctx).flat().map(({ v }) => v / 3);
  });
}

/** Points of the plane that are nearly orthogonal under the covariant of the cubic, with log2 of their lengths. */
function frameOf({ base, form, metric }: Torsor, ctx: Context): { point: Vector; logLength: number }[] {
  if (base.isQ) return transpose(balancingChange(form.flat(), ctx)).map((point) => ({ point, logLength: 0 }));
  const reduced = lll(identity(ZZ, metric.length), metric, ctx);
  return reduced.map((point) => ({ point, logLength: Math.log2(Math.hypot(...embedVector(point, metric))) }));
}

/** The lattice of a covering. At each infinite place, z is measured against the cube root of the size of u. */
export function coveringLattice(
  descent: SecondDescent,
  { equations, ideals }: Covering,
  ctx: Context,
): SizedLattice {
  const { flexes, torsor } = descent;
  const samplesAt = (place: PrimeIdeal): Matrix<number> =>
    descent.atPlace(place, equations.tangent, (values) => sampleValuations(equations, values, ctx), ctx);
  const samples = new Map(descent.places.map((place) => [place, samplesAt(place)]));
  const frame = frameOf(torsor, ctx);
  const sizes = flexes.fields.map((field, j) => {
    const onFrame = frame.flatMap(({ point, logLength }) => {
      const value = flexes.component(j, equations.tangentAt(point));
      return field.order.isZero(value) ? [] : [field.places.logs(value, ctx).map((log) => log - logLength)];
    });
    return transpose(onFrame).map((logs) => logOfLength(logs) / 3);
  });
  return idealLattice(flexes, { ideals, samples, sizes }, ctx);
}
