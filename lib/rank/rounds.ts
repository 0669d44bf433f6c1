// Searches for points go in rounds of growing effort.
import { log2, maxAbs } from "../arith/integer.ts";
import { cartesian, subsets, tabulate } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { NumberField } from "../field/number_field.ts";
import type { Relative } from "./relative.ts";

/** Each round costs about this many times the one before. */
export const GROWTH = 3;

/** With fields whose discriminants have up to this many digits, a descent is as cheap as the first round. */
export const EASY_DIGITS = 38;

/** This many more digits make it cost as much as one round more. */
const DIGITS_PER_ROUND = 8;

/** In fields above this degree, twice the degree makes a descent cost as much as so many rounds more. */
const EASY_DEGREE = 8;
const ROUNDS_PER_DOUBLING = 2;

/** The search that follows a descent. */
export interface Search {
  readonly relative: Relative;
  /** Searches with the effort of a round, and tells whether it found a new point. */
  search(round: number, ctx: Context): boolean;
  /** When it has its turn within a round. */
  turn(round: number): number;
  /** The height up to which all the open classes have been searched, roughly; undefined if they are too many. */
  readonly reached?: number;
  /** What the next round is expected to add to that, if it is known. */
  readonly heightStep?: number;
  /** The time on one thread for reaching a height, if it is known. */
  secondsFor?(height: number, ctx: Context): number | undefined;
}

/** The order of the work within a round. A cost is a round plus one of these. */
export const TURNS = {
  subfields: -0.2,
  /** The first search on the quartics is short, and may spare the other descents. */
  atOnce: -0.1,
  smallDescent: 0,
  afterKnownPoints: 0.05,
  analytic: 0.1,
  largeDescent: 0.2,
  cubics: 0.3,
  fourCoverings: 0.35,
  isogeny: 0.4,
  quartics: 0.5,
  otherGroups: 0.6,
  runnersUp: 0.7,
} as const;

/** What the cost of a class group depends on. */
export interface FieldSize {
  readonly degree: number;
  /** The number of digits in the discriminant. */
  readonly digits: number;
}

/** The largest degree and discriminant among the fields of an algebra. */
export function largestField({ fields }: { readonly fields: readonly NumberField[] }): FieldSize {
  const degree = Math.max(...fields.map((field) => field.degree));
  return { degree, digits: log2(maxAbs(fields.map((field) => field.discriminant))) * Math.log10(2) };
}

/** The round that costs about as much as a descent in fields of some size. */
export function roundsForFields({ degree, digits }: FieldSize): number {
  const forDegree = ROUNDS_PER_DOUBLING * Math.log2(degree / EASY_DEGREE);
  return Math.round(Math.max(0, forDegree, (digits - EASY_DIGITS) / DIGITS_PER_ROUND));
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
