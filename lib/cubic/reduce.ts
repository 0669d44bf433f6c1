// Reduction of ternary cubics. The covariant inner product is the one in which the cubic, as a symmetric tensor, has
// the least norm (Kempf and Ness). It is unique, so it is the inner product that the translations by E[3] preserve.
import type { Context } from "../context.ts";
import { bitLength, log2, maxAbs, scaledNumber } from "../arith/integer.ts";
import { cartesian, minimumBy, tabulate } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { lll } from "../linear/lll.ts";
import { identity, transpose } from "../linear/matrix.ts";
import { positionOf } from "./form.ts";
import type { Cubic } from "./invariants.ts";
import { changeModel, type Model } from "./minimise.ts";

/** The number of orderings of each monomial. */
const ORDERINGS = [1n, 3n, 3n, 3n, 6n, 3n, 1n, 3n, 3n, 1n];

/** Six times the squared norm of the tensor. */
function size(C: Cubic): bigint {
  return C.reduce((total, c, i) => total + 6n * c * c / ORDERINGS[i], 0n);
}

/** Applies a 3 x 3 matrix to the first index of an array, and moves that index to the end. */
function contract(array: Float64Array, m: Float64Array): Float64Array {
  const rest = array.length / 3;
  return array.map((_, at) => {
    const i = at % 3, j = (at - i) / 3;
    return m[3 * i] * array[j] + m[3 * i + 1] * array[rest + j] + m[3 * i + 2] * array[2 * rest + j];
  });
}

/** A real matrix that takes each coordinate vector to its image in a frame where the tensor is nearly balanced. */
function balancingFrame(C: Cubic): Float64Array[] {
  const shift = bitLength(maxAbs(C)), indices = [...cartesian(tabulate(3, () => [0, 1, 2]))];
  let tensor: Float64Array = Float64Array.from(indices, (index) => {
    const at = positionOf(index.filter((i) => i === 1).length, index.filter((i) => i === 2).length);
    return scaledNumber(C[at], shift) / Number(ORDERINGS[at]);
  });
  let frame = tabulate(3, (i) => new Float64Array(3).fill(1, i, i + 1));
  // Gradient descent on the norm. It stops early where rounding errors would take over; the caller then repeats it.
  for (let step = 0, shrunk = 1; step < 120 && shrunk > 2 ** -60; step++) {
    const moment = new Float64Array(9);
    for (let at = 0; at < 9; at++) {
      for (let t = 0; t < 9; t++) moment[at] += tensor[9 * (at % 3) + t] * tensor[3 * (at - at % 3) + t];
    }
    const total = moment[0] + moment[4] + moment[8];
    const gradient = moment.map((x, at) => (x / total - (at % 4 === 0 ? 1 / 3 : 0)) / 2);
    if (gradient.every((x) => Math.abs(x) < 1e-3)) break;
    const g = gradient.map((x, at) => (at % 4 === 0 ? 1 : 0) - x);
    const cofactor = (i: number, j: number): number =>
      g[(i + 1) % 3 * 3 + (j + 1) % 3] * g[(i + 2) % 3 * 3 + (j + 2) % 3] -
      g[(i + 1) % 3 * 3 + (j + 2) % 3] * g[(i + 2) % 3 * 3 + (j + 1) % 3];
    const det = g[0] * cofactor(0, 0) + g[1] * cofactor(0, 1) + g[2] * cofactor(0, 2);
    tensor = contract(contract(contract(tensor, g), g), g);
    shrunk *= tensor.reduce((sum, x) => sum + x * x, 0) / total;
    frame = frame.map((v) =>
      v.map((_, i) => (cofactor(0, i) * v[0] + cofactor(1, i) * v[1] + cofactor(2, i) * v[2]) / det)
    );
  }
  return frame;
}

/** An equivalent cubic, under GL3(Z), with small coefficients. */
export function reduce(start: Model, ctx: Context): Model {
  let model = start;
  for (;;) {
    const moved = changeModel(model, transpose(lll(identity(ZZ, 3), balancingFrame(model.cubic), ctx)));
    if (size(moved.cubic) >= size(model.cubic)) break;
    model = moved;
  }
  // Order the variables by the size of their cubes, and make those positive if the class allows.
  const cubes = [0, 6, 9].map((at) => model.cubic[at]), unit = identity(ZZ, 3);
  const sorted = [0, 1, 2].sort((i, j) => log2(cubes[i] ** 2n + 1n) - log2(cubes[j] ** 2n + 1n));
  const candidates = [[1n, 1n], [1n, -1n], [-1n, 1n], [-1n, -1n]].map((signs) =>
    changeModel(model, transpose(sorted.map((i, k) => unit[i].map((c) => c * (signs[k] ?? 1n)))))
  );
  return minimumBy(candidates, ({ cubic }) => [0, 6, 9].reduce((cost, at) => 2 * cost + Number(cubic[at] < 0n), 0));
}
