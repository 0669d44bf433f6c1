// Searches for points go in rounds of growing effort.
import { log2, maxAbs } from "../arith/integer.ts";
import { cartesian, subsets, tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Torsion } from "../curve/torsion.ts";

/** Each round costs about this many times the one before. */
export const GROWTH = 3;

/** With fields whose discriminants have up to this many digits, a descent is as cheap as the first round. */
export const EASY_DIGITS = 38;

/** This many more digits make it cost as much as one round more. */
const DIGITS_PER_ROUND = 8;

/** The search that follows a descent. */
export interface Search {
  /** Searches with the effort of a round, and tells whether it found a new point. */
  search(round: number, ctx: Context): boolean;
  /** The height up to which all the open classes have been searched, roughly; undefined if they are too many. */
  readonly reached?: number;
}

/** The number of digits in the largest discriminant among the fields of some torsion. */
export function fieldDigits({ fields }: Torsion): number {
  return log2(maxAbs(fields.map((field) => field.discriminant))) * Math.log10(2);
}

/** The round that costs about as much as a descent in fields whose discriminants have so many digits. */
export function roundsForFields(digits: number): number {
  return Math.round(Math.max(0, digits - EASY_DIGITS) / DIGITS_PER_ROUND);
}

/** The non-zero combinations of n vectors over F_p, up to sign, those with fewer terms first. */
export function* sparseCombinations(n: number, p: number): Generator<number[]> {
  const positions = tabulate(n, (i) => i);
  const units = tabulate(p - 1, (c) => c + 1);
  for (let size = 1; size <= n; size++) {
    for (const support of subsets(positions, size)) {
      for (const signs of cartesian(support.map((_, i) => i === 0 ? [1] : units))) {
        yield positions.map((i) => signs[support.indexOf(i)] ?? 0);
      }
    }
  }
}
