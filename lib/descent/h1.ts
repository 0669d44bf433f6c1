import type { Context } from "../context.ts";
import { InputError } from "../errors.ts";
import { powMod, ZeroDivisor } from "../arith/integer.ts";
import { rational } from "../arith/rational.ts";
import { commonDenominator, scaleElement } from "../field/algebra.ts";
import { conjugateBound, type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import type { Frame, Torsion } from "../curve/torsion.ts";
import { type CyclotomicElement, lineProducts, padicCubeRoot, rationalTwists } from "./twists.ts";
import { recogniseOnLines, recogniseThroughOrigin, TWIST_MARGIN } from "./twists.ts";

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
    const [a, b] = x.s[j], [c, d] = y.s[j], ac = K.mul(a, c), bd = K.mul(b, d);
    return [K.sub(ac, bd), K.sub(ac, K.mul(K.sub(a, b), K.sub(c, d)))] as const;
  });
  return { alpha: multiplyEtale(torsion, x.alpha, y.alpha), s };
}

/** alpha times the cube of its denominator. */
function integralMultiple(alpha: EtaleElement): EtaleElement {
  const { den } = commonDenominator(alpha);
  return alpha.map((a) => scaleElement(a, rational(den ** 3n)));
}

/** Cube roots gamma(T) of alpha(T), with gamma(0) = 1, whose products along lines are rational. */
export interface CompatibleRoots {
  readonly frame: Frame;
  readonly gamma: readonly bigint[];
  readonly s: CyclotomicElement;
}

/**
 * Compatible cube roots of an integral alpha, to at least `wanted` bits, or undefined if alpha is not in the image
 * of w1. The precision is enough to prove either answer: an algebraic integer that l^k divides, and whose
 * conjugates are all smaller than l^k, is zero.
 */
export function compatibleRoots(
  torsion: Torsion,
  alpha: EtaleElement,
  wanted: number,
  ctx: Context,
): CompatibleRoots | undefined {
  const { fields } = torsion;
  if (alpha.some((a, j) => fields[j].isZero(a))) throw new InputError("a class must be an invertible element of L");
  const size = Math.max(...alpha.map((a, j) => conjugateBound(fields[j], a.num))) + 24;
  const bits = Math.max(wanted, 3 * size + 16, size + 3 * SplitAlgebra.randomBound(fields) + TWIST_MARGIN);
  return torsion.atSplitPrime<{ roots?: CompatibleRoots }>(ctx, (l) => {
    const residues = torsion.residueFrame(l, ctx), cubes = residues.algebra.values(alpha);
    if (cubes.includes(0n)) throw new ZeroDivisor(l);
    const characters = cubes.map((a) => powMod(a, l / 3n, l));
    if (lineProducts(residues.ring, characters).some((c) => c !== 1n)) return {};
    if (characters.some((c) => c !== 1n)) return undefined;
    const frame = torsion.frame(l, bits, ctx), { ring, algebra } = frame;
    const first = algebra.values(alpha).map((a) => padicCubeRoot(ring, a)!);
    for (const twist of rationalTwists(frame, lineProducts(ring, first), algebra.randomValues(ctx))) {
      const gamma = first.map((g, t) => ring.mul(g, twist[t])), onLines = lineProducts(ring, gamma);
      const s = recogniseThroughOrigin(frame, onLines, size) && recogniseOnLines(frame, onLines, size);
      if (s) return { roots: { frame, gamma, s } };
    }
    return {};
  }).roots;
}

/** The class with the image alpha in L, or undefined if alpha fails the conditions of Lemma 1.1. */
export function h1Class(torsion: Torsion, alpha: EtaleElement, ctx: Context): H1Class | undefined {
  const integral = integralMultiple(alpha), roots = compatibleRoots(torsion, integral, 0, ctx);
  return roots && { alpha: integral, s: roots.s };
}
