// The rational points at which a third form meets a smooth intersection of two quadrics.

import { abs, invMod, log2, mod, reconstruct } from "../arith/integer.ts";
import { total } from "../arith/list.ts";
import { combineIntegers, dot, sum, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { adjugate3, applyTo, det3, mapMatrix, type Matrix, quadraticValue } from "../linear/matrix.ts";
import { quadricPointsMod } from "../search/quadric_discs.ts";

/**
 * A bound for the height of a common zero of three forms exceeds the product of their lengths to the fourth by less
 * than this.
 */
const SPARE_BITS = 64;

/** The sum of a quadratic and a linear form, one of which is zero. */
export interface Section {
  readonly quadratic: Matrix<bigint>;
  readonly linear: Vector;
}

/**
 * The rational common zeros of three forms, the first two of which have good reduction at p; or undefined if a zero
 * modulo p is not simple. A zero gives a linear factor of their resultant with a general linear form, which bounds its
 * height.
 */
export function commonZeros(sections: readonly Section[], p: bigint, ctx: Context): Vector[] | undefined {
  const lengthBits = ({ quadratic, linear }: Section): number =>
    log2(sum(ZZ, [...quadratic.flat(), ...linear].map(abs)));
  const heightBits = 4 * total(sections.map(lengthBits)) + SPARE_BITS;
  const valuesAt = (v: Vector): bigint[] =>
    sections.map(({ quadratic, linear }) => quadraticValue(ZZ, quadratic, v) + dot(ZZ, linear, v));
  const reduced = sections.slice(0, 2).map(({ quadratic }) => mapMatrix(quadratic, (c) => Number(mod(c, p))));
  const starts = quadricPointsMod(reduced, Number(p)).map((v) => v.map(BigInt)).filter((v) =>
    valuesAt(v)[2] % p === 0n
  );
  const zeros: Vector[] = [];
  for (const start of starts) {
    const fixed = start.findIndex((c) => c === 1n);
    const derivativeAt = (v: Vector): bigint[][] =>
      sections.map(({ quadratic, linear }) =>
        combineIntegers([2n, 1n], [applyTo(ZZ, quadratic, v), linear]).toSpliced(fixed, 1)
      );
    if (det3(ZZ, derivativeAt(start)) % p === 0n) return undefined;
    // Each of Newton's steps doubles the precision.
    let v: Vector = start;
    let modulus = p;
    while (log2(modulus) < 2 * heightBits) {
      ctx.poll();
      const derivative = derivativeAt(v);
      const scale = invMod(det3(ZZ, derivative), modulus);
      const step = applyTo(ZZ, adjugate3(ZZ, derivative), valuesAt(v)).toSpliced(fixed, 0, 0n);
      modulus *= modulus;
      v = combineIntegers([1n, -scale], [v, step]).map((c) => mod(c, modulus));
    }
    const found = reconstruct(v, modulus)?.num;
    if (found && valuesAt(found).every((value) => value === 0n)) zeros.push(found);
  }
  return zeros;
}
