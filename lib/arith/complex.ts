import type { Context } from "../context.ts";
import { abs, integerRoot, log2, scaledNumber } from "./integer.ts";
import { tabulate } from "./list.ts";
import { type Polynomial, PolynomialRing } from "./polynomial.ts";
import { divide, type Field } from "./ring.ts";

/** Real and imaginary parts, in the fixed-point scale of their ComplexField. */
export type Complex = readonly [bigint, bigint];

/** Complex numbers with a fixed number of binary places. */
export class ComplexField implements Field<Complex> {
  readonly zero: Complex = [0n, 0n];
  readonly one: Complex;
  readonly shift: bigint;
  #halfRoot?: bigint;

  constructor(readonly bits: number) {
    this.shift = BigInt(bits);
    this.one = this.from(1n);
  }
  /** The square root of 1/2, in fixed point. */
  get halfRoot(): bigint {
    return this.#halfRoot ??= integerRoot(1n << 2n * this.shift - 1n, 2);
  }
  from(n: bigint): Complex {
    return [n << this.shift, 0n];
  }
  add(a: Complex, b: Complex): Complex {
    return [a[0] + b[0], a[1] + b[1]];
  }
  sub(a: Complex, b: Complex): Complex {
    return [a[0] - b[0], a[1] - b[1]];
  }
  neg(a: Complex): Complex {
    return [-a[0], -a[1]];
  }
  mul(a: Complex, b: Complex): Complex {
    if (a[1] === 0n && b[1] === 0n) return [a[0] * b[0] >> this.shift, 0n];
    return [(a[0] * b[0] - a[1] * b[1]) >> this.shift, (a[0] * b[1] + a[1] * b[0]) >> this.shift];
  }
  /** a / b, with one rounding. A zero divisor counts as one unit in the last place. */
  div(a: Complex, b: Complex): Complex {
    const norm = b[0] * b[0] + b[1] * b[1] || 1n;
    return [((a[0] * b[0] + a[1] * b[1]) << this.shift) / norm, ((a[1] * b[0] - a[0] * b[1]) << this.shift) / norm];
  }
  inv(a: Complex): Complex {
    return this.div(this.one, a);
  }
  isZero(a: Complex): boolean {
    return a[0] === 0n && a[1] === 0n;
  }
  /** log2 |a|, to within half a bit. */
  magnitude(a: Complex): number {
    return log2(abs(a[0]) + abs(a[1])) - this.bits;
  }
  /** Values that have lost two thirds of their places count as rounding errors. */
  pivotQuality(a: Complex): number {
    const size = this.magnitude(a);
    return size < -2 * this.bits / 3 ? -Infinity : size;
  }
}

/** Starting points on the circles that the Newton polygon of the coefficient sizes predicts (Bini). */
function startingPoints(field: ComplexField, sizes: readonly number[]): Complex[] {
  const points: Complex[] = [];
  for (let i = 0; i < sizes.length - 1;) {
    const slope = (j: number): number => (Math.max(sizes[i], -field.bits) - sizes[j]) / (j - i);
    let next = sizes.length - 1;
    for (let j = i + 1; j < sizes.length; j++) {
      if (slope(j) < slope(next)) next = j;
    }
    const radius = Math.max(slope(next), -field.bits / 2);
    const shift = BigInt(Math.floor(radius) + field.bits - 20);
    for (let k = i; k < next; k++) {
      const angle = 2 * Math.PI * (k - i) / (next - i) + 0.7 + i;
      const scale = 2 ** (20 + radius - Math.floor(radius));
      const part = (x: number): bigint => BigInt(Math.round(scale * x)) << shift;
      points.push([part(Math.cos(angle)), part(Math.sin(angle))]);
    }
    i = next;
  }
  return points;
}

/** The first steps of Durand and Kerner gain little each, and are taken in doubles. There are at most so many. */
const ROUGH_STEPS = 200;

/** Approximations improved in doubles, or left as they are if doubles cannot hold the polynomial. */
function roughRoots(field: ComplexField, f: Polynomial<Complex>, start: Complex[]): Complex[] {
  const parts = (values: readonly Complex[]): number[][] =>
    [0, 1].map((k) => values.map((z) => scaledNumber(z[k], field.bits)));
  const [a, b] = parts(f);
  const [x, y] = parts(start);
  const n = start.length;
  for (let steps = 0, isMoving = true; isMoving && steps < ROUGH_STEPS; steps++) {
    isMoving = false;
    for (let i = 0; i < n; i++) {
      let [valueX, valueY, spreadX, spreadY] = [a[n], b[n], a[n], b[n]];
      for (let j = n - 1; j >= 0; j--) {
        const nextValueX = valueX * x[i] - valueY * y[i] + a[j];
        valueY = valueX * y[i] + valueY * x[i] + b[j];
        valueX = nextValueX;
        if (j === i) continue;
        const nextSpreadX = spreadX * (x[i] - x[j]) - spreadY * (y[i] - y[j]);
        spreadY = spreadX * (y[i] - y[j]) + spreadY * (x[i] - x[j]);
        spreadX = nextSpreadX;
      }
      const norm = spreadX * spreadX + spreadY * spreadY;
      const stepX = (valueX * spreadX + valueY * spreadY) / norm;
      const stepY = (valueY * spreadX - valueX * spreadY) / norm;
      x[i] -= stepX;
      y[i] -= stepY;
      isMoving ||= Math.abs(stepX) + Math.abs(stepY) > 2 ** -30 * (Math.abs(x[i]) + Math.abs(y[i]));
    }
  }
  const scaled = [...x, ...y].map((c) => Math.round(c * 2 ** field.bits));
  // The nudge keeps points off the real axis and off each other, which the steps could not undo.
  const nudged = (c: number, k: number): bigint => BigInt(c) + BigInt(k + 1);
  return scaled.every(Number.isFinite)
    ? tabulate(n, (i) => [nudged(scaled[i], i), nudged(scaled[n + i], i * i)])
    : start;
}

/** Durand-Kerner steps in place, until they are below 2^-target or stop gaining. Returns log2 of the last step. */
function refine(field: ComplexField, f: Polynomial<Complex>, roots: Complex[], target: number, ctx: Context): number {
  const ring = new PolynomialRing(field);
  let best = Infinity;
  for (let idle = 0; idle < 12 + f.length; idle++) {
    ctx.poll();
    let largest = -Infinity;
    roots.forEach((z, i) => {
      const spread = roots.reduce((d, w, j) => j === i ? d : field.mul(d, field.sub(z, w)), f[f.length - 1]);
      const step = field.div(ring.evaluate(f, z), spread);
      roots[i] = field.sub(z, step);
      // An underflow in the denominator hides the true step, so it counts as an error.
      largest = Math.max(largest, field.magnitude(step), -field.bits - field.magnitude(spread));
    });
    if (largest < -target) return largest;
    if (largest < best - 1) [best, idle] = [largest, 0];
  }
  return best;
}

/**
 * The roots of a squarefree polynomial, accurate to the places of `field`. `coefficients` gives the
 * polynomial to the places of the field that it is passed.
 */
export function complexRoots(
  field: ComplexField,
  coefficients: (field: ComplexField) => Polynomial<Complex>,
  ctx: Context,
): Complex[] {
  let work = new ComplexField(64);
  let f = coefficients(work);
  if (f.length === 2) return [field.neg(divide(field, ...coefficients(field) as [Complex, Complex]))];
  let roots = roughRoots(work, f, startingPoints(work, f.map((c) => work.magnitude(c))));
  for (let error = refine(work, f, roots, 30, ctx); error >= -field.bits;) {
    const bits = error < -30 && work.bits < field.bits ? field.bits + 48 : 2 * work.bits;
    const finer = new ComplexField(bits);
    const gain = finer.shift - work.shift;
    // The nudge parts roots that rounding has merged.
    roots = roots.map(([re, im], i) => [(re << gain) + (BigInt(i) << gain), (im << gain) + (BigInt(i * i) << gain)]);
    work = finer;
    f = coefficients(work);
    error = refine(work, f, roots, Math.min(field.bits, work.bits - 24), ctx);
  }
  const loss = work.shift - field.shift;
  return tabulate(roots.length, (i) => [roots[i][0] >> loss, roots[i][1] >> loss]);
}
