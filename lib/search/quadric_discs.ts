// The points and the residue discs of a smooth intersection of two quadrics in P^3, at an odd prime.

import { subsets, tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { combineIntegers, dot } from "../arith/ring.ts";
import { SeriesRing } from "../arith/series.ts";
import { invSmall } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";

/** The points modulo p. The quadrics are given by symmetric matrices. */
export function quadricPointsMod(quadrics: readonly Matrix<number>[], p: number): number[][] {
  const [A, B] = quadrics;
  const points = A[3][3] === 0 && B[3][3] === 0 ? [[0, 0, 0, 1]] : [];
  const inverses = tabulate(p, (c) => c === 0 ? 0 : invSmall(c, p));
  const constantOf = (m: Matrix<number>, x: number, y: number, z: number): number =>
    (x * (m[0][0] * x + 2 * (m[0][1] * y + m[0][2] * z)) + y * (m[1][1] * y + 2 * m[1][2] * z) + m[2][2] * z * z) % p;
  const slopeOf = (m: Matrix<number>, x: number, y: number, z: number): number =>
    2 * (m[0][3] * x + m[1][3] * y + m[2][3] * z) % p;
  // This member of the pencil is linear in the last coordinate t.
  const [ofA, ofB] = points.length > 0 ? [1, 0] : [B[3][3], p - A[3][3]];
  const visit = (x: number, y: number, z: number): void => {
    const a0 = constantOf(A, x, y, z);
    const b0 = constantOf(B, x, y, z);
    const a1 = slopeOf(A, x, y, z);
    const b1 = slopeOf(B, x, y, z);
    const constant = (ofA * a0 + ofB * b0) % p;
    const slope = (ofA * a1 + ofB * b1) % p;
    if (slope === 0 && constant !== 0) return;
    const first = (p - constant) * inverses[slope] % p;
    for (let t = first; t < (slope === 0 ? p : first + 1); t++) {
      if (((A[3][3] * t + a1) * t + a0) % p === 0 && ((B[3][3] * t + b1) * t + b0) % p === 0) points.push([x, y, z, t]);
    }
  };
  visit(1, 0, 0);
  for (let x = 0; x < p; x++) {
    visit(x, 1, 0);
    for (let y = 0; y < p; y++) visit(x, y, 1);
  }
  return points;
}

/** The first terms z_0, z_1, ... of the disc at such a point. Term i is right modulo p^(precision - i). */
export function quadricDisc(quadrics: readonly Matrix<bigint>[], point: Vector, ring: PadicRing): Matrix<bigint> {
  const series = new SeriesRing(ring, ring.precision);
  const [first, second] = quadrics.map((m) => applyTo(ring, m, point));
  const minor = ([i, j]: readonly number[]): bigint => ring.from(first[i] * second[j] - first[j] * second[i]);
  // Two coordinates are solved for. Of the others, a unit stays fixed, and the last one is the parameter.
  const [i, j] = subsets([0, 1, 2, 3], 2).find((pair) => minor(pair) % ring.p !== 0n)!;
  const others = [0, 1, 2, 3].filter((k) => k !== i && k !== j);
  const parameter = point[others[0]] % ring.p === 0n ? others[0] : others[1];
  const z = point.map((c, k) => series.zero.map((_, term) => term === 0 ? c : BigInt(term === 1 && k === parameter)));
  const scale = ring.inv(ring.from(2n * minor([i, j])));
  const valueOf = (m: Matrix<bigint>): Vector => dot<Vector>(series, z, m.map((row) => combineIntegers(row, z)));
  for (let step = 0; step < ring.precision; step++) {
    const errors = quadrics.map(valueOf);
    z[i] = series.sub(z[i], series.scale(combineIntegers([second[j], -first[j]], errors), scale));
    z[j] = series.sub(z[j], series.scale(combineIntegers([-second[i], first[i]], errors), scale));
  }
  return mapMatrix(transpose(z), (c) => ring.from(c));
}
