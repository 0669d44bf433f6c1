// The sizes of a line sieve, from the size of the field. They are fits to timings, and affect only the speed.
import { log2 } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import type { NumberField } from "../field/number_field.ts";
import { gramSchmidt } from "../linear/lll.ts";

/** The sizes of a line sieve. */
export interface LinePlan {
  /** The primes of norm up to here are sieved. */
  readonly bound: number;
  /** A relation may have two large primes, of norm up to here. */
  readonly largeBound: number;
  /** The number of points on a line, and of lines in a lattice. */
  readonly width: number;
  readonly lines: number;
  /** log2 of the norm of an ideal J for which those lines of its inverse are in good proportion. */
  readonly poleBits: number;
  /** Shorter vectors count as this long when lines are chosen. */
  readonly shortest: number;
}

/** Norms of about sqrt |disc| are best sieved up to 2^(BOUND_INTERCEPT + BOUND_SLOPE log2 sqrt |disc|). */
const BOUND_INTERCEPT = 4.8;
const BOUND_SLOPE = 0.1;

/** Large primes go this many bits further, and more by LARGE_SLOPE for each bit of the norms. */
const LARGE_INTERCEPT = -1.5;
const LARGE_SLOPE = 0.043;

/** The cofactors are found in doubles, which sets the first limit. The kernel sets the second. */
const LARGEST_PRIME = 2 ** 24;
const WIDEST = 2 ** 15;

/** With shorter lines, or with norms of fewer bits, the sieve on boxes is the faster one. */
const NARROWEST = 64;
const FEWEST_NORM_BITS = 52;

/** A line costs as much for each sieved prime as for this many of its points. */
const POINTS_PER_PRIME = 1;

/** One more bit in the norms costs about this many bits of the chance to be smooth. */
const LOSS_PER_BIT = 0.2;

/** The shortest integers of a skew field may account for at most this many lines through each other vector. */
const MOST_PARALLEL = 0.6;

/**
 * Many lines repay the set-up of a lattice, but have larger norms, and may give more relations than a small field needs.
 * A lattice has one for each so many norms up to the bound, within limits.
 */
const BOUND_PER_LINE = 40;
const FEWEST_LINES = 64;
const MOST_LINES = 512;

/** Half a line is best this share of the size that the conjugates of its middle have. */
const ASPECT = 1.1;

/** There must be more ideals J than the search will take, so their norms have at least this many bits. */
const FEWEST_POLE_BITS = 12;

/** log2 of the volume of the unit ball. */
export function ballBits(dimension: number): number {
  return dimension < 2 ? dimension : Math.log2(2 * Math.PI / dimension) + ballBits(dimension - 2);
}

/** The lines of a given width. `steps` are the Gram-Schmidt lengths of a reduced basis of the integers, modulo 1. */
function shapeFor(
  steps: readonly number[],
  width: number,
  lines: number,
): Pick<LinePlan, "width" | "lines" | "poleBits" | "shortest"> {
  const m = steps.length;
  const radius = Math.sqrt(m + 1) * width / 2 / ASPECT;
  const parallel = (shortest: number): number =>
    steps.reduce((count, step) => count * Math.max(1, radius / Math.max(step, shortest)), 1);
  let shortest = 1;
  while (parallel(shortest) > MOST_PARALLEL * lines) shortest *= Math.SQRT2;
  const covolumeBits = steps.reduce((total, step) => total + Math.log2(Math.max(step, shortest)), 0);
  const poleBits = Math.log2(2 * lines) + covolumeBits - ballBits(m) - m * Math.log2(radius);
  return { width, lines, poleBits, shortest };
}

/** The plan for a field, unless the field is too small for its degree to have long lines. */
export function planLines(field: NumberField): LinePlan | undefined {
  const normBits = log2(field.discriminant) / 2;
  if (normBits < FEWEST_NORM_BITS) return undefined;
  const boundBits = BOUND_INTERCEPT + BOUND_SLOPE * normBits;
  const largeBound = Math.min(Math.round(2 ** (boundBits + LARGE_INTERCEPT + LARGE_SLOPE * normBits)), LARGEST_PRIME);
  const bound = Math.min(Math.round(2 ** boundBits), largeBound / 2);

  // The reduced basis starts with a root of unity, which is as short as 1.
  const steps = gramSchmidt(field.places.embedding).slice(1).map((star) => Math.hypot(...star));
  const lines = Math.max(FEWEST_LINES, Math.min(Math.round(bound / BOUND_PER_LINE), MOST_LINES));
  const widths = tabulate(Math.log2(WIDEST / NARROWEST) + 1, (i) => NARROWEST << i);
  const shapes = widths.map((width) => shapeFor(steps, width, lines)).filter(({ poleBits }) =>
    poleBits >= FEWEST_POLE_BITS
  );
  if (shapes.length === 0) return undefined;
  const bitsPerRelation = ({ width, poleBits }: { width: number; poleBits: number }): number =>
    Math.log2(1 + POINTS_PER_PRIME * bound / Math.log(bound) / width) +
    LOSS_PER_BIT * (poleBits + field.degree * Math.log2(width));
  return { bound, largeBound, ...minimumBy(shapes, bitsPerRelation) };
}
