// E[p], and for p = 3 the flexes of a cubic, are labelled by the affine plane F_p^2.
import { subsets, tabulate } from "../arith/list.ts";
import { modSmall } from "../arith/small.ts";

/** The plane F_p^2, whose point (a, b) has the label p a + b. */
export class Plane {
  /** All the labels. */
  readonly labels: readonly number[];
  /** The labels other than 0. */
  readonly nonZero: readonly number[];

  constructor(readonly p: number) {
    this.labels = tabulate(p * p, (t) => t);
    this.nonZero = this.labels.slice(1);
  }

  #label(a: number, b: number): number {
    return this.p * modSmall(a, this.p) + modSmall(b, this.p);
  }

  add(s: number, t: number): number {
    return this.#label(Math.floor(s / this.p) + Math.floor(t / this.p), s + t);
  }

  times(k: number, t: number): number {
    return this.#label(k * Math.floor(t / this.p), k * t);
  }

  negate(t: number): number {
    return this.times(-1, t);
  }

  /** The exponent of zeta in the Weil pairing e(S, T). */
  weil(s: number, t: number): number {
    return modSmall(Math.floor(s / this.p) * t - s * Math.floor(t / this.p), this.p);
  }

  /** For T other than 0, the line {S : e(S, T) = zeta^exponent}. */
  line(t: number, exponent = 1): number[] {
    return this.labels.filter((s) => this.weil(s, t) === exponent);
  }
}

/** The plane of the nine flexes. */
export const FLEX_PLANE: Plane = new Plane(3);

/** Its labels, 0 to 8. */
export const LABELS: readonly number[] = FLEX_PLANE.labels;

/** Its twelve lines. */
export const LINES: readonly (readonly number[])[] = [...subsets(LABELS, 3)]
  .filter(([r, s, t]) => FLEX_PLANE.add(r, s) === FLEX_PLANE.negate(t));

/** For T other than 0, the position in LINES of {S : e(S, T) = zeta^exponent}. */
export function lineOf(t: number, exponent: number): number {
  return LINES.map(String).indexOf(String(FLEX_PLANE.line(t, exponent)));
}
