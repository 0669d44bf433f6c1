// What the real points of a curve over Q mean for the cost and the reach of a search on its fibre products.
import { ComplexField } from "../arith/complex.ts";
import { turn } from "../arith/complex_functions.ts";
import { scaledNumber } from "../arith/integer.ts";
import { tabulate, total } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Curve } from "../curve/curve.ts";
import { torsionSubgroup } from "../curve/torsion_subgroup.ts";
import { Torus } from "../curve/torus.ts";
import { arcCount } from "./arc_frames.ts";

/** On a curve of degree n, a point of height h needs about exp(h / this) arcs. */
export function heightPerLog(n: number): number {
  return n * (n - 1);
}

/** The lattices allow for more than the bad primes need, which costs about this factor in the number of arcs. */
const USUAL_SHORTFALL = 3;

/** Theta functions differ in size by up to this many bits, times their degree, for each unit of Im tau or its inverse. */
const DISTORTION_BITS = Math.PI / 4 / Math.LN2;

/** The seconds for making the lattice of a circle and for reducing that of an arc, in degree 36, on one thread. */
const CIRCLE_SECONDS = 0.04;
const ARC_SECONDS = 0.005;

/** They grow like these powers of the degree. */
const CIRCLE_EXPONENT = 2.3;
const ARC_EXPONENT = 3.7;

/** A circle takes twice as long if its frames are distorted by this many bits for each dimension. */
const DOUBLING_DISTORTION = 2;

/** The precision at which the shape of the torus is first read, beyond the size of the curve. */
const ROUGH_BITS = 64;

/** The real locus of a curve over Q, as far as it decides the cost of a search. */
export class RealLocus {
  /** The number of rational points of finite order that are connected to the origin, and whether there are others. */
  readonly periods: number;
  readonly hasTorsionOnEgg: boolean;
  /** The number of circles that are searched on a covering. */
  readonly #circles: number;
  /** The imaginary part of tau. */
  readonly #height: number;
  /** The logarithm of the square of Dedekind's eta. */
  readonly #logEtaSquared: number;

  constructor(readonly curve: Curve, ctx: Context) {
    const bits = ROUGH_BITS + 2 * Math.ceil(curve.base.bits([curve.c4, curve.c6]));
    const torus = new Torus(curve, new ComplexField(bits), ctx);
    const { C, height } = torus;
    this.#height = height;
    const q = scaledNumber(turn(C, torus.tau)[0], C.bits);
    const factors = tabulate(Math.ceil(8 / height), (k) => Math.log(1 - q ** (k + 1)));
    this.#logEtaSquared = 2 * total(factors) - Math.PI * height / 6;
    const { points } = torsionSubgroup(curve, ctx);
    this.hasTorsionOnEgg = torus.hasEgg && points.some((T) => T && isOnEgg(curve, T[0].num[0], T[0].den));
    this.#circles = torus.hasEgg && !this.hasTorsionOnEgg ? 2 : 1;
    this.periods = this.hasTorsionOnEgg ? points.length / 2 : points.length;
  }

  /** The bits by which the shape of the torus distorts the frames of some degree. */
  distortion(n: number): number {
    return DISTORTION_BITS * n * (this.#height + 1 / this.#height);
  }

  /** The time of a search to some depth on one covering of degree n, roughly. */
  secondsFor(n: number, depth: number): number {
    const forCircle = CIRCLE_SECONDS * (n / 36) ** CIRCLE_EXPONENT * (1 + this.distortion(n) / n / DOUBLING_DISTORTION);
    const arcs = (2 * arcCount(depth) - arcCount(1)) / this.periods;
    return this.#circles * (forCircle + arcs * ARC_SECONDS * (n / 36) ** ARC_EXPONENT);
  }

  /** The least depth whose search reaches a height. */
  depthFor(n: number, height: number): number {
    return 1 + Math.max(0, Math.ceil((height - this.heightAt(n, 1)) / (heightPerLog(n) * Math.LN2)));
  }

  /** The height that a search to some depth reaches, roughly: the volume of a frame is a product of theta functions. */
  heightAt(n: number, depth: number): number {
    return heightPerLog(n) * (Math.log(2 * arcCount(depth) / Math.PI / USUAL_SHORTFALL) - this.#logEtaSquared);
  }
}

/** Whether a real point with x = num / den lies on the egg. That ends before the minimum of x^3 + A x + B. */
function isOnEgg({ short: [A] }: Curve, num: bigint, den: bigint): boolean {
  return num < 0n || 3n * num * num * A.den + A.num[0] * den * den < 0n;
}
