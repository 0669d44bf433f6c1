// Complex numbers of any precision, with proved error bounds, and the roots of integer polynomials.
import type { Context } from "../context.ts";
import { type Complex, ComplexField, complexRoots } from "./complex.ts";
import { abs, bitLength } from "./integer.ts";
import { subsets } from "./list.ts";
import { type Polynomial, PolynomialRing } from "./polynomial.ts";
import { type BallField, exactBall, type RealBall, RealBalls, TooCoarse } from "./real_ball.ts";

/** The complex numbers whose two parts lie in two real balls. */
export interface ComplexBall {
  readonly re: RealBall;
  readonly im: RealBall;
}

/** The complex numbers, as balls that are rounded to some number of binary digits. */
export class ComplexBalls implements BallField<ComplexBall> {
  readonly reals: RealBalls;
  readonly zero: ComplexBall;
  readonly one: ComplexBall;

  constructor(readonly bits: number) {
    this.reals = new RealBalls(bits);
    this.zero = this.from(0n);
    this.one = this.from(1n);
  }

  fromReal(re: RealBall): ComplexBall {
    return { re, im: this.reals.zero };
  }

  from(n: bigint): ComplexBall {
    return this.fromReal(this.reals.from(n));
  }

  isZero({ re, im }: ComplexBall): boolean {
    return this.reals.isZero(re) && this.reals.isZero(im);
  }

  neg({ re, im }: ComplexBall): ComplexBall {
    return { re: this.reals.neg(re), im: this.reals.neg(im) };
  }

  parts({ re, im }: ComplexBall): RealBall[] {
    return [re, im];
  }

  shift({ re, im }: ComplexBall, k: number): ComplexBall {
    return { re: this.reals.shift(re, k), im: this.reals.shift(im, k) };
  }

  add(a: ComplexBall, b: ComplexBall): ComplexBall {
    return { re: this.reals.add(a.re, b.re), im: this.reals.add(a.im, b.im) };
  }

  sub(a: ComplexBall, b: ComplexBall): ComplexBall {
    return this.add(a, this.neg(b));
  }

  mul(a: ComplexBall, b: ComplexBall): ComplexBall {
    const R = this.reals;
    const re = R.sub(R.mul(a.re, b.re), R.mul(a.im, b.im));
    const im = R.add(R.mul(a.re, b.im), R.mul(a.im, b.re));
    return { re, im };
  }

  /** The square of the absolute value. */
  #norm({ re, im }: ComplexBall): RealBall {
    const R = this.reals;
    return R.add(R.mul(re, re), R.mul(im, im));
  }

  abs(a: ComplexBall): RealBall {
    return this.reals.sqrt(this.#norm(a));
  }

  inv(a: ComplexBall): ComplexBall {
    const R = this.reals;
    const inverseNorm = R.inv(this.#norm(a));
    return { re: R.mul(a.re, inverseNorm), im: R.neg(R.mul(a.im, inverseNorm)) };
  }

  upperLog2({ re, im }: ComplexBall): number {
    return Math.max(this.reals.upperLog2(re), this.reals.upperLog2(im)) + 1;
  }

  lowerLog2({ re, im }: ComplexBall): number {
    return Math.max(this.reals.lowerLog2(re), this.reals.lowerLog2(im));
  }
}

/** A guess whose imaginary part is below this many units of its last place is tried as a real root. */
const NEARLY_REAL = 256n;

/**
 * Disjoint balls around all the roots of a squarefree integer polynomial. That of a real root has the imaginary part 0.
 * Throws TooCoarse if the precision does not part them.
 *
 * Some root lies within n |f(z) / f'(z)| of any z. So n such discs that are disjoint hold one root each, and that root
 * is real if the centre is.
 */
export function isolatedRoots(C: ComplexBalls, f: Polynomial<bigint>, ctx: Context): ComplexBall[] {
  const { reals, bits } = C;
  const ring = new PolynomialRing(C);
  const polynomial = ring.fromIntegers(f);
  const derivative = ring.derivative(polynomial);

  const discAround = ([re, im]: Complex): { centre: ComplexBall; log2Radius: number } => {
    const centre = { re: exactBall(re, -bits), im: abs(im) < NEARLY_REAL ? reals.zero : exactBall(im, -bits) };
    const step = C.mul(ring.evaluate(polynomial, centre), C.inv(ring.evaluate(derivative, centre)));
    return { centre, log2Radius: C.upperLog2(step) + bitLength(BigInt(f.length - 1)) };
  };
  const discs = complexRoots(new ComplexField(bits), (work) => f.map((c) => work.from(c)), ctx).map(discAround);

  for (const [first, second] of subsets(discs, 2)) {
    const log2Distance = C.lowerLog2(C.sub(first.centre, second.centre));
    const log2Reach = Math.max(first.log2Radius, second.log2Radius) + 2;
    if (log2Distance <= log2Reach) throw new TooCoarse("two roots are not told apart");
  }
  return discs.map(({ centre: { re, im }, log2Radius }) => ({
    re: reals.widen(re, log2Radius),
    im: reals.isZero(im) ? im : reals.widen(im, log2Radius),
  }));
}
