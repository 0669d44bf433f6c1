// The real period, in floating point. It only guides the choice among isogenous curves.
import type { Context } from "../context.ts";
import { ComplexField, complexRoots } from "../arith/complex.ts";
import { bitLength, integerRoot, log2, maxAbs, sortedSet } from "../arith/integer.ts";
import { minimumBy } from "../arith/list.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";

/** The arithmetic-geometric mean converges quadratically, so this is ample for any two doubles. */
const MEAN_STEPS = 24;

/** log2 of the arithmetic-geometric mean of 2^a and 2^b. */
function logMean(a: number, b: number): number {
  for (let step = 0; step < MEAN_STEPS; step++) {
    const larger = Math.max(a, b);
    const arithmetic = larger + Math.log2((2 ** (a - larger) + 2 ** (b - larger)) / 2);
    b = (a + b) / 2;
    a = arithmetic;
  }
  return a;
}

/** log2 of the integral of the invariant differential of the minimal model over all of E(R). */
export function logRealPeriod(curve: MinimalModel, ctx: Context): number {
  // The roots of this cubic are 36 times those of the short model. They are at least about 1 / |c4| apart.
  const cubic = [-54n * curve.c6, -27n * curve.c4, 0n, 1n];
  const field = new ComplexField(64 + 2 * bitLength(maxAbs(cubic)));
  const roots = complexRoots(field, (work) => cubic.map((c) => work.from(c)), ctx);
  const logRoot = (fixedPoint: bigint): number => (log2(fixedPoint) - field.bits) / 2;
  const scale = Math.log2(6 * Math.PI);
  if (curve.discriminant > 0n) {
    const [e3, e2, e1] = sortedSet(roots.map(([re]) => re));
    return scale + 1 - logMean(logRoot(e1 - e3), logRoot(e1 - e2));
  }
  const real = minimumBy(roots, ([, im]) => log2(im));
  const [re, im] = field.sub(real, roots.find((root) => root !== real)!);
  // The first step of the mean on the square roots of that difference and its conjugate gives two real numbers.
  const size = integerRoot(re * re + im * im, 2);
  const halfSum = re >= 0n ? logRoot((size + re) / 2n) : logRoot(im * im) - logRoot(2n * (size - re)) - field.bits / 2;
  return scale - logMean(halfSum, logRoot(size));
}
