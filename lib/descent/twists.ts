// Choosing cube roots gamma(x), for the nine labels x, so that their products along the twelve lines are rational.
import { bitLength } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { powers, productOf, type Ring } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import type { Element } from "../field/algebra.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { FLEX_PLANE, LABELS, lineOf, LINES } from "../curve/labels.ts";
import type { Frame } from "../curve/torsion.ts";

/** An element a + b zeta of L(zeta), as [a, b] in each field of L. */
export type CyclotomicElement = readonly (readonly [Element, Element])[];

/**
 * The labels on which a twist may be non-zero: affine functions change no product, and are fixed by the other three.
 */
const FREE = [2, 4, 5, 6, 7, 8];

/** A sum is taken for a small integer if it lies this many bits below the modulus. */
export const TWIST_MARGIN = 32;

/** The products along the twelve lines. */
export function lineProducts<T>(ring: Ring<T>, values: readonly T[]): T[] {
  return LINES.map((line) => productOf(ring, line.map((x) => values[x])));
}

/**
 * The ways to multiply the nine roots by cube roots of unity so that the weighted sum of `onLines`, their
 * products along the lines, is a small integer of the base field. A choice that is Galois equivariant and integral is among them.
 * There are only 3^6 to try, and they keep the relations of Proposition 2.16 between the twelve products.
 */
export function* rationalTwists({ place, ring, zeta }: Frame, onLines: Vector, weights: Vector): Generator<bigint[]> {
  const roots = powers(ring, zeta, 3);
  const shift = BigInt(Math.max(0, bitLength(ring.size) - 60));
  const fractions = lineProducts(ring, weights).map((w, m) =>
    roots.map((root) =>
      Number(w * onLines[m] * place.detector * root % ring.size >> shift) / Number(ring.size >> shift)
    )
  );
  const twist = tabulate(9, () => 0);
  for (let code = 0; code < 729; code++) {
    for (let i = 0, rest = code; i < 6; i++, rest = Math.floor(rest / 3)) twist[FREE[i]] = rest % 3;
    let total = 0;
    for (let m = 0; m < 12; m++) {
      total += fractions[m][(twist[LINES[m][0]] + twist[LINES[m][1]] + twist[LINES[m][2]]) % 3];
    }
    if (Math.abs(total - Math.round(total)) < 2 ** -TWIST_MARGIN) yield twist.map((k) => roots[k]);
  }
}

/** For each T, the positions of the line through 0 and T, and of the line lambda(T) = {S : e(S, T) = zeta}. */
const [THROUGH, LAMBDA] = [0, 1].map((exponent) => LABELS.map((t) => t === 0 ? 0 : lineOf(t, exponent)));

/**
 * iota(v) in L(zeta), for a function v on the lines that miss 0, if den * v is an algebraic integer of L' whose
 * conjugates are below about 2^bits.
 */
export function recogniseOnLines(frame: Frame, onLines: Vector, bits: number, den = 1n): CyclotomicElement | undefined {
  const { ring, zeta, algebra } = frame;
  const scale = ring.inv(ring.sub(zeta, ring.mul(zeta, zeta)));
  const b = LABELS.map((t) => ring.from((onLines[LAMBDA[t]] - onLines[LAMBDA[FLEX_PLANE.negate(t)]]) * scale));
  const [first, second] = [LABELS.map((t) => onLines[LAMBDA[t]] - zeta * b[t]), b].map((v) =>
    algebra.recognise(v, bits, 3n * den)
  );
  return first && second && first.map((a, j) => [a, second[j]]);
}

/** Likewise in L, for a function on the lines through 0. */
export function recogniseThroughOrigin(
  frame: Frame,
  onLines: Vector,
  bits: number,
  den = 1n,
): EtaleElement | undefined {
  return frame.algebra.recognise(THROUGH.map((m) => onLines[m]), bits, den);
}
