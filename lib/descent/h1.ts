import type { Context } from "../context.ts";
import { rational } from "../arith/rational.ts";
import { commonDenominator, scaleElement } from "../field/algebra.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Torsion } from "../curve/torsion.ts";
import { compatibleRoots, lineProductBits } from "./compatible_roots.ts";
import { type CyclotomicElement, lineProducts, recogniseOnLines } from "./twists.ts";

/**
 * A class in H^1(Q, E[3]): its image alpha in L, with the cube root s of N_{M/L'}(alpha) that Proposition 2.16 asks
 * for.
 */
export interface H1Class {
  readonly alpha: EtaleElement;
  /** iota(s). */
  readonly s: CyclotomicElement;
}

/** The product of two elements of L. */
export function multiplyEtale(torsion: Torsion, a: EtaleElement, b: EtaleElement): EtaleElement {
  return torsion.fields.map((field, j) => field.mul(a[j], b[j]));
}

/** The product of two classes. */
export function multiplyClasses(torsion: Torsion, x: H1Class, y: H1Class): H1Class {
  const s = torsion.fields.map((K, j) => {
    const [a, b] = x.s[j];
    const [c, d] = y.s[j];
    const ac = K.mul(a, c);
    const bd = K.mul(b, d);
    return [K.sub(ac, bd), K.sub(ac, K.mul(K.sub(a, b), K.sub(c, d)))] as const;
  });
  return { alpha: multiplyEtale(torsion, x.alpha, y.alpha), s };
}

/** alpha times the cube of its denominator. */
export function integralMultiple(alpha: EtaleElement): EtaleElement {
  const { den } = commonDenominator(alpha);
  return alpha.map((a) => scaleElement(a, rational(den ** 3n)));
}

/** The class with the image alpha in L, or undefined if alpha fails the conditions of Lemma 1.1. */
export function h1Class(torsion: Torsion, given: EtaleElement, ctx: Context): H1Class | undefined {
  const alpha = integralMultiple(given);
  const roots = compatibleRoots(torsion, alpha, 0, ctx);
  if (!roots) return undefined;
  const onLines = lineProducts(roots.frame.ring, roots.gamma);
  return { alpha, s: recogniseOnLines(roots.frame, onLines, lineProductBits(torsion, alpha))! };
}
