// What the real points of a curve over Q mean for the cost and the reach of a search on its 36-coverings.
import { ComplexField } from "../arith/complex.ts";
import { turn } from "../arith/complex_functions.ts";
import { scaledNumber } from "../arith/integer.ts";
import { tabulate, total } from "../arith/list.ts";
import type { Context } from "../context.ts";
import { DEGREE } from "../covering/fibre_product.ts";
import type { Curve } from "../curve/curve.ts";
import { torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { Torus } from "../curve/torus.ts";
import { arcCount } from "./arc_frames.ts";

/** A point of height h needs about exp(h / this) arcs. It is n (n - 1) for the degree n. */
export const HEIGHT_PER_LOG = DEGREE * (DEGREE - 1);

/** The lattices allow for more than the bad primes need, which costs about this much height. */
const USUAL_SHORTFALL = 1400;

/** The theta functions of degree 36 differ in size by up to this many bits for each unit of Im tau or its inverse. */
const DISTORTION_BITS = 9 * Math.PI / Math.LN2;

/** The precision at which the shape of the torus is first read, beyond the size of the curve. */
const ROUGH_BITS = 64;

/** The real locus of a curve over Q, as far as it decides the cost of a search. */
export class RealLocus {
  /** The bits by which the shape of the torus distorts the frames. */
  readonly distortion: number;
  /** The number of rational points of finite order that are connected to the origin, and whether there are others. */
  readonly periods: number;
  readonly hasTorsionOnEgg: boolean;
  /** The logarithm of the square of Dedekind's eta. */
  readonly #logEtaSquared: number;

  constructor(readonly curve: Curve, ctx: Context) {
    const bits = ROUGH_BITS + 2 * Math.ceil(curve.base.bits([curve.c4, curve.c6]));
    const torus = new Torus(curve, new ComplexField(bits), ctx);
    const { C, height } = torus;
    this.distortion = DISTORTION_BITS * (height + 1 / height);
    const q = scaledNumber(turn(C, torus.tau)[0], C.bits);
    const factors = tabulate(Math.ceil(8 / height), (k) => Math.log(1 - q ** (k + 1)));
    this.#logEtaSquared = 2 * total(factors) - Math.PI * height / 6;
    const { points } = torsionSubgroup(curve, ctx);
    this.hasTorsionOnEgg = torus.hasEgg && points.some((T) => T && isOnEgg(curve, T[0].num[0], T[0].den));
    this.periods = this.hasTorsionOnEgg ? points.length / 2 : points.length;
  }

  /** The height that a search to some depth reaches, roughly: the volume of a frame is a product of theta functions. */
  heightAt(depth: number): number {
    return HEIGHT_PER_LOG * (Math.log(2 * arcCount(depth) / Math.PI) - this.#logEtaSquared) - USUAL_SHORTFALL;
  }
}

/** Whether a real point with x = num / den lies on the egg. That ends before the minimum of x^3 + A x + B. */
function isOnEgg({ short: [A] }: Curve, num: bigint, den: bigint): boolean {
  return num < 0n || 3n * num * num * A.den + A.num[0] * den * den < 0n;
}
