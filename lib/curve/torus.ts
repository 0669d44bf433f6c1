// A curve over Q as the torus C / (Z + tau Z), scaled so that its real period is 1. The numbers here carry no error
// bounds, and serve only to guide a search.
import { type Complex, type ComplexField, complexRoots } from "../arith/complex.ts";
import { complexSqrt, conjugate, fraction, shifted, turn } from "../arith/complex_functions.ts";
import { abs, scaledNumber } from "../arith/integer.ts";
import { minimumBy } from "../arith/list.ts";
import { sum } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { Curve } from "./curve.ts";

/** Carlson's integral R_F, by his duplication, to about so many bits. */
function carlsonIntegral(C: ComplexField, start: readonly Complex[], accuracy: number, ctx: Context): Complex {
  let values = start;
  const log2Spread = (): number =>
    Math.max(...values.map((x) => C.magnitude(C.sub(x, values[0])))) - C.magnitude(values[0]);
  // The error of the last step is about the square of the spread.
  while (2 * log2Spread() > -accuracy) {
    ctx.poll();
    const [a, b, c] = values.map((x) => complexSqrt(C, x));
    const step = C.add(C.mul(a, C.add(b, c)), C.mul(b, c));
    values = values.map((x) => shifted(C.add(x, step), -2n));
  }
  return C.inv(complexSqrt(C, C.div(sum(C, values), C.from(3n))));
}

/** The torus of a curve, at one precision. The real part of tau is 0 or 1/2. */
export class Torus {
  /** Whether the real points form two circles. */
  readonly hasEgg: boolean;
  readonly tau: Complex;
  /** The x of the points of order 2, and the real period, on the short model. */
  readonly #roots: readonly Complex[];
  readonly #period: Complex;

  constructor(curve: Curve, readonly C: ComplexField, ctx: Context) {
    const [A, B] = curve.short;
    const cubic = [B.num[0] * A.den, A.num[0] * B.den, 0n, A.den * B.den];
    this.hasEgg = curve.discriminant[0] > 0n;
    this.#roots = complexRoots(C, (work) => cubic.map((c) => work.from(c)), ctx);
    this.#period = this.#realPeriod(this.#roots, ctx);
    // The twist by -1 turns the least imaginary period into its real one.
    const [ratio] = C.div(this.#realPeriod(this.#roots.map((e) => C.neg(e)), ctx), this.#period);
    this.tau = this.hasEgg ? [0n, ratio] : [C.one[0] >> 1n, ratio >> 1n];
  }

  /** The least positive period of the curve with some roots: twice the logarithm at the largest real one. */
  #realPeriod(roots: readonly Complex[], ctx: Context): Complex {
    const { C } = this;
    const largest = this.hasEgg
      ? roots.reduce((a, b) => b[0] > a[0] ? b : a)
      : minimumBy(roots, ([, im]) => C.magnitude([abs(im), 0n]));
    return [2n * carlsonIntegral(C, roots.map((e) => C.sub(largest, e)), C.bits, ctx)[0], 0n];
  }

  /** The imaginary part of tau. */
  get height(): number {
    return scaledNumber(this.tau[1], this.C.bits);
  }

  /** The position on the torus of one of the two points with a given x, to about so many bits. */
  logarithm(x: Complex, accuracy: number, ctx: Context): Complex {
    const { C } = this;
    return C.div(carlsonIntegral(C, this.#roots.map((e) => C.sub(x, e)), accuracy, ctx), this.#period);
  }

  /** The real numbers a and b for which z = a + b tau. */
  coordinates([re, im]: Complex): [Complex, Complex] {
    const { C, tau } = this;
    const b = C.div([im, 0n], [tau[1], 0n]);
    return [C.sub([re, 0n], C.mul(b, [tau[0], 0n])), b];
  }

  /** The sum of e(tau f^2 / 2 + f u) over the frequencies f = (twelfths / 12) modulo `step`, for real u. */
  thetaSum(twelfths: number, step: number, u: Complex): Complex {
    const { C, tau } = this;
    const least = twelfths - 12 * step * Math.round(twelfths / (12 * step));
    const tauTimes = (num: number, den: number): Complex => C.mul(tau, fraction(C, num, den));
    const first = turn(C, C.add(tauTimes(least ** 2, 288), C.mul(fraction(C, least, 12), u)));
    const secondRatio = turn(C, tauTimes(step ** 2, 1));
    const rotation = turn(C, C.mul(C.from(BigInt(step)), u));
    let total = first;
    for (const sign of [1, -1]) {
      const decay = turn(C, tauTimes(step * (6 * step + sign * least), 12));
      let ratio = C.mul(decay, sign > 0 ? rotation : conjugate(rotation));
      for (let term = C.mul(first, ratio); C.magnitude(term) > 2 - C.bits; term = C.mul(term, ratio)) {
        total = C.add(total, term);
        ratio = C.mul(ratio, secondRatio);
      }
    }
    return total;
  }
}
