// The sizes of a line sieve, from the size of the field. They are fits to timings, and affect only the speed.
import { log2 } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import type { NumberField } from "../field/number_field.ts";
import { ballBits } from "../linear/ball.ts";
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

/** The cofactors are found in doubles, which limits the large primes. Memory limits the others, and the kernel a line. */
const LARGEST_PRIME = 2 ** 24;
const LARGEST_SIEVED = 2 ** 21;
const WIDEST = 2 ** 15;

/** With shorter lines, or with norms of fewer bits, the sieve on boxes is the faster one. */
const NARROWEST = 64;
const FEWEST_NORM_BITS = 52;

/** Costs, in those of one point: for each prime on each line, for a line, for each prime in a lattice, and for a lattice. */
const COSTS = { primeOnLine: 0.8, line: 2000, primeInLattice: 150, lattice: 800000 };

/** One more bit in the norms costs about this many bits of the chance to be smooth. */
const LOSS_PER_BIT = 0.28;

/** The shortest integers of a skew field may account for at most this many lines through each other vector. */
const MOST_PARALLEL = 0.6;

/** The numbers of lines that a lattice may have. More of them repay its set-up, but have larger norms. */
const LINE_COUNTS = [64, 128, 256, 512, 1024, 2048, 4096];

/** Half a line is best this share of the size that the conjugates of its middle have. */
const ASPECT = 1.1;

/** There must be more ideals J than the search will take, so their norms have at least this many bits. */
const FEWEST_POLE_BITS = 12;

/** The norms on lines have about the first number of bits more than sqrt |disc|. Past the second on top, boxes do better. */
const USUAL_EXTRA_BITS = 8;
const MOST_EXTRA_BITS = 18;

type Shape = Pick<LinePlan, "width" | "lines" | "poleBits" | "shortest">;

/** The lines of a given width. `steps` are the Gram-Schmidt lengths of a reduced basis of the integers, modulo 1. */
function shapeFor(
  steps: readonly number[],
  width: number,
  lines: number,
): Shape {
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

/** log2 of the norms on some lines, less what they have beyond sqrt |disc| in a field that is not skew. */
function effectiveBits(degree: number, { width, poleBits }: Shape): number {
  return poleBits + degree * Math.log2(width / 2) - USUAL_EXTRA_BITS;
}

/** The bounds for norms of a given size. */
function boundsFor(normBits: number): Pick<LinePlan, "bound" | "largeBound"> {
  const boundBits = BOUND_INTERCEPT + BOUND_SLOPE * normBits;
  const largeBound = Math.min(Math.round(2 ** (boundBits + LARGE_INTERCEPT + LARGE_SLOPE * normBits)), LARGEST_PRIME);
  return { bound: Math.min(Math.round(2 ** boundBits), LARGEST_SIEVED), largeBound };
}

/** The cost of a point, with its share of the work on its line and its lattice. */
function costOfPoint({ bound, width, lines }: LinePlan): number {
  const primes = bound / Math.log(bound);
  const ofLattice = COSTS.lattice + COSTS.primeInLattice * primes;
  return 1 + (COSTS.line + COSTS.primeOnLine * primes + ofLattice / lines) / width;
}

/** The plan for a field, unless the field is too small for its degree to have long lines. */
export function planLines(field: NumberField): LinePlan | undefined {
  const normBits = log2(field.discriminant) / 2;
  if (normBits < FEWEST_NORM_BITS) return undefined;

  // The reduced basis starts with a root of unity, which is as short as 1.
  const steps = gramSchmidt(field.places.embedding).slice(1).map((star) => Math.hypot(...star));
  const widths = tabulate(Math.log2(WIDEST / NARROWEST) + 1, (i) => NARROWEST << i);
  const bitsOf = (shape: Shape): number => effectiveBits(field.degree, shape);
  const plans = widths.flatMap((width) => LINE_COUNTS.map((lines) => shapeFor(steps, width, lines)))
    .filter((shape) => shape.poleBits >= FEWEST_POLE_BITS && bitsOf(shape) <= normBits + MOST_EXTRA_BITS)
    .map((shape) => ({ ...shape, ...boundsFor(Math.max(normBits, bitsOf(shape))) }));
  const logCost = (plan: LinePlan): number => Math.log2(costOfPoint(plan)) + LOSS_PER_BIT * bitsOf(plan);
  return plans.length > 0 ? minimumBy(plans, logCost) : undefined;
}
