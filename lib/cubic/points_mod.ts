// A cubic modulo a prime.
import { tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { LocalRing } from "../local/local_ring.ts";
import { alongLine, FormRing, gradientAt } from "./form.ts";
import type { BaseCubic, Cubic } from "./invariants.ts";

/** Residue fields up to this size have too few points for random lines to find them. */
const SMALL_FIELD = 7n;

/** Whether the points modulo a prime are simply listed. In characteristic 2 and 3 the derivatives tell too little. */
export function isListed({ prime }: LocalRing): boolean {
  return prime.norm <= SMALL_FIELD || prime.p <= 3n;
}

/** The points of a cubic modulo a small prime, each with 1 as its first non-zero coordinate. */
export function pointsMod(C: Cubic, p: bigint): Vector[] {
  const size = Number(p);
  const c = C.map((coefficient) => Number(coefficient % p));
  const points: Vector[] = [];
  for (const [x, y] of [...tabulate(size, (y) => [1, y]), [0, 1]]) {
    const constant = ((c[0] * x + c[1] * y) * x + c[3] * y * y) * x + c[6] * y ** 3;
    const linear = (c[2] * x + c[4] * y) * x + c[7] * y * y;
    const quadratic = c[5] * x + c[8] * y;
    for (let z = 0; z < size; z++) {
      if ((((c[9] * z + quadratic) * z + linear) * z + constant) % size === 0) points.push([x, y, z].map(BigInt));
    }
  }
  return c[9] === 0 ? [...points, [0n, 0n, 1n]] : points;
}

/** The points of a cubic over a small residue field. */
export function listPoints(C: BaseCubic, local: LocalRing, ctx: Context): Vector[][] {
  const { order, prime } = local;
  if (prime.f === 1) {
    return mapMatrix(pointsMod(C.map((c) => prime.coordinates(c)[0]), prime.p), (c) => order.from(c));
  }
  const { zero, one } = order;
  const residues = local.residues();
  const apex = [zero, zero, one];
  const points = [...residues.map((y) => [one, y]), [zero, one]].flatMap(([x, y]) => {
    ctx.poll();
    const inZ = alongLine<Vector>(order, C, [x, y, zero], apex);
    return (inZ.every((c) => local.vanishes(c)) ? residues : local.roots(inZ, ctx)).map((z) => [x, y, z]);
  });
  return local.vanishes(C[9]) ? [...points, apex] : points;
}

/** Whether a point of the reduction is smooth. */
export function isSmoothMod(C: BaseCubic, point: readonly Vector[], local: LocalRing): boolean {
  return gradientAt<Vector>(local.order, C, point).some((c) => !local.vanishes(c));
}

/** In characteristic above 3, a basis of the directions along which the reduction is constant: the vertex of a cone. */
export function vertexMod(C: BaseCubic, local: LocalRing): Vector[][] {
  return local.kernel(new FormRing<Vector>(local.order).gradient(C));
}

/** A random point and a random direction modulo the prime. */
export function randomLine(local: LocalRing, ctx: Context): Vector[][] {
  return tabulate(2, () => tabulate(3, () => local.random(1, ctx)));
}

/** start + t direction. */
export function pointOnLine({ order }: LocalRing, [start, direction]: Matrix<Vector>, t: Vector): Vector[] {
  return start.map((c, i) => order.add(c, order.mul(t, direction[i])));
}
