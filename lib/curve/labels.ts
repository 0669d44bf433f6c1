// E[3] and the flexes of a cubic are labelled by the affine plane F_3^2: the point (a, b) has the label 3a + b.
import { subsets, tabulate } from "../arith/list.ts";

/** The labels 0 to 8. */
export const LABELS: readonly number[] = tabulate(9, (i) => i);

/** The label of a sum. */
export function addLabels(s: number, t: number): number {
  return 3 * ((Math.floor(s / 3) + Math.floor(t / 3)) % 3) + (s + t) % 3;
}

/** The label of a negative. */
export function negateLabel(t: number): number {
  return addLabels(t, t);
}

/** The exponent of zeta in the Weil pairing e(S, T). */
function weilExponent(s: number, t: number): number {
  return (Math.floor(s / 3) * (t % 3) + 2 * (s % 3) * Math.floor(t / 3)) % 3;
}

/** The twelve lines. */
export const LINES: readonly (readonly number[])[] = [...subsets(LABELS, 3)].filter((line) =>
  line.reduce(addLabels) === 0
);

/** For T other than 0, the position in LINES of {S : e(S, T) = zeta^exponent}. */
export function lineOf(t: number, exponent: number): number {
  return LINES.findIndex((line) => line.every((s) => weilExponent(s, t) === exponent));
}
