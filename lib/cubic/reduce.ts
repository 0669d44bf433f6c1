// Reduction of ternary cubics. The covariant inner product is the one in which the cubic, as a symmetric tensor, has
// the least norm (Kempf and Ness). It is unique, so it is the inner product that the translations by E[3] preserve.
import type { Context } from "../context.ts";
import { bitLength, log2, maxAbs, scaledNumber } from "../arith/integer.ts";
import { cartesian, chunks, minimumBy, tabulate } from "../arith/list.ts";
import { type Ring, ZZ } from "../arith/ring.ts";
import { euclidean, lll } from "../linear/lll.ts";
import {
  adjugate3,
  det3,
  identity,
  mapMatrix,
  type Matrix,
  multiply,
  transpose,
  unitVector,
} from "../linear/matrix.ts";
import { FormRing, positionOf } from "./form.ts";
import type { Cubic } from "./invariants.ts";
import { changeModel, type Model } from "./minimise.ts";

const FORMS = new FormRing(ZZ);

/** The number of orderings of each monomial. */
const ORDERINGS = [1n, 3n, 3n, 3n, 6n, 3n, 1n, 3n, 3n, 1n];

/** One descent takes at most this many steps, and stops once it has shrunk the norm by more than doubles can follow. */
const MAX_STEPS = 120;
const PRECISION_LOST = 2 ** -50;

/** It also stops when every entry of the gradient is below this. */
const FLAT = 1e-3;

/** A descent that shrinks the squared norm by less than this factor was the last that is needed. */
const SETTLED = 2 ** -8;

/** Six times the squared norm of the tensor. */
function size(C: Cubic): bigint {
  return C.reduce((total, c, i) => total + 6n * c * c / ORDERINGS[i], 0n);
}

/** Applies a 3 x 3 matrix to the first index of an array, and moves that index to the end. */
function contract(array: Float64Array, m: Float64Array): Float64Array {
  const rest = array.length / 3;
  return array.map((_, at) => {
    const i = at % 3;
    const j = (at - i) / 3;
    return m[3 * i] * array[j] + m[3 * i + 1] * array[rest + j] + m[3 * i + 2] * array[2 * rest + j];
  });
}

const REALS: Ring<number> = {
  zero: 0,
  one: 1,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  neg: (a) => -a,
  mul: (a, b) => a * b,
  isZero: (a) => a === 0,
  from: Number,
};

/**
 * Gradient descent on the norm, for as long as doubles can follow it. Returns a change of coordinates,
 * rounded to integers, and the factor by which it shrinks the squared norm once scaled to determinant 1.
 */
function descend(C: Cubic): { change: bigint[][]; shrunk: number } {
  const shift = bitLength(maxAbs(C));
  const indices = [...cartesian(tabulate(3, () => [0, 1, 2]))];
  let tensor: Float64Array = Float64Array.from(indices, (index) => {
    const at = positionOf(index.filter((i) => i === 1).length, index.filter((i) => i === 2).length);
    return scaledNumber(C[at], shift) / Number(ORDERINGS[at]);
  });
  let change = identity(REALS, 3);
  let shrunk = 1;
  for (let step = 0; step < MAX_STEPS && shrunk > PRECISION_LOST; step++) {
    const moment = new Float64Array(9);
    for (let at = 0; at < 9; at++) {
      for (let t = 0; t < 9; t++) moment[at] += tensor[9 * (at % 3) + t] * tensor[3 * (at - at % 3) + t];
    }
    const total = moment[0] + moment[4] + moment[8];
    const gradient = moment.map((x, at) => (x / total - (at % 4 === 0 ? 1 / 3 : 0)) / 2);
    if (gradient.every((x) => Math.abs(x) < FLAT)) break;
    const g = gradient.map((x, at) => (at % 4 === 0 ? 1 : 0) - x);
    const rows = chunks([...g], 3);
    tensor = contract(contract(contract(tensor, g), g), g);
    shrunk *= tensor.reduce((sum, x) => sum + x * x, 0) / total / det3(REALS, rows) ** 2;
    change = multiply(REALS, change, rows);
  }
  const scale = 2 ** 44 / Math.max(...change.flat().map(Math.abs));
  return { change: mapMatrix(change, (x) => BigInt(Math.round(x * scale))), shrunk };
}

/** An integer matrix, of any determinant, after whose substitution the covariant inner product is nearly the usual one. */
export function balancingChange(cubic: Cubic, ctx: Context): Matrix<bigint> {
  // The frame in which the cubic is balanced is held exactly, so that each descent starts without rounding errors.
  let frame: Model = { cubic, change: identity(ZZ, 3) };
  for (let moving = true; moving;) {
    ctx.poll();
    const { change, shrunk } = descend(frame.cubic);
    frame = { cubic: FORMS.substitute(frame.cubic, change), change: multiply(ZZ, frame.change, change) };
    moving = shrunk < SETTLED;
  }
  return frame.change;
}

/** An equivalent cubic, under GL3(Z), with small coefficients. */
export function reduce(start: Model, ctx: Context): Model {
  const images = transpose(adjugate3(ZZ, balancingChange(start.cubic, ctx))).map((
    row,
    i,
  ) => [...row, ...unitVector(ZZ, 3, i)]);
  const moved = changeModel(start, transpose(lll(images, euclidean(3), ctx).map((row) => row.slice(3))));
  const model = size(moved.cubic) < size(start.cubic) ? moved : start;
  // Order the variables by the size of their cubes, and make those positive if the class allows.
  const cubes = [0, 6, 9].map((at) => model.cubic[at]);
  const unit = identity(ZZ, 3);
  const sorted = [0, 1, 2].sort((i, j) => log2(cubes[i] ** 2n + 1n) - log2(cubes[j] ** 2n + 1n));
  const candidates = [[1n, 1n], [1n, -1n], [-1n, 1n], [-1n, -1n]].map((signs) =>
    changeModel(model, transpose(sorted.map((i, k) => unit[i].map((c) => c * (signs[k] ?? 1n)))))
  );
  return minimumBy(candidates, ({ cubic }) => [0, 6, 9].reduce((cost, at) => 2 * cost + Number(cubic[at] < 0n), 0));
}
