// The root number: the sign of the functional equation, as a product of local signs.
// The conditions at 2 and 3 are of the kind that Halberstadt tabulated. They were fitted to, and are tested against,
// the answers of PARI/GP.
import { coprimePart, gcd, mod, valuation } from "../arith/integer.ts";
import { jacobi } from "../arith/primality.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { traceOfFrobenius } from "./counting.ts";
import type { MinimalModel } from "./minimal_model.ts";

/** The parts prime to p of c4, c6 and the minimal discriminant. */
interface Units {
  readonly c4: bigint;
  readonly c6: bigint;
  readonly delta: bigint;
}

/** A valuation, or with a plus sign the least of a range. */
type Valuation = number | `${number}+`;

/** The valuations of c4, c6 and the discriminant, and when the local root number is then +1. */
type Row = readonly [Valuation, Valuation, number, (units: Units) => boolean];

/** Whether a number has one of some residues. */
function among(a: bigint, modulus: number, residues: readonly number[]): boolean {
  return residues.includes(Number(mod(a, BigInt(modulus))));
}

const ALWAYS = (): boolean => true;
const NEVER = (): boolean => false;

/** Additive reduction at 2, when j is divisible by 2. */
const AT_2: readonly Row[] = [
  [4, 5, 4, ({ c4, c6 }) => among(c4, 4, [1]) && (among(c6, 4, [1]) || among(c4 * c6, 8, [3]))],
  [5, 5, 4, ({ c6 }) => among(c6, 8, [3, 5, 7])],
  ["6+", 5, 4, NEVER],
  [4, 7, 6, ({ c4, c6 }) => among(c4 - 4n * c6, 16, [1, 5, 7, 9, 11, 13])],
  [4, 8, 6, ({ c4 }) => among(c4, 16, [3, 15])],
  [4, "9+", 6, ({ c4 }) => among(c4, 16, [7, 11])],
  [5, 6, 6, ({ c4 }) => among(c4, 4, [3])],
  ["6+", 6, 6, ({ c6 }) => among(c6, 4, [1])],
  [4, 6, 7, ({ c4, c6 }) => among(c6, 8, [5]) || among(c4 * c6, 8, [5])],
  [4, 6, 8, ({ c4, c6 }) => among(c4 + 2n * c6, 32, [3, 19, 23])],
  [5, 7, 8, ({ c4, c6 }) => among(c4 * (c6 + 1n), 8, [4, 6])],
  [6, 7, 8, ({ c4, c6 }) => among(c4 * (c6 + 1n), 8, [0, 2, 4])],
  ["7+", 7, 8, NEVER],
  [4, 6, 9, ({ c4, c6 }) => among(c6, 8, [7]) || among(c4 + 2n * c6, 32, [11])],
  [5, 8, 9, ({ c4, c6 }) => among(c4 - 2n * c6, 8, [3, 5])],
  [5, "9+", 9, ({ c4 }) => among(c4, 8, [1, 3])],
  [4, 6, 10, ({ c4, c6 }) => among(c4 - 2n * c6, 64, [3, 15, 19, 47])],
  [6, 8, 10, ({ c4, c6 }) => among(c4 * c6, 4, [3])],
  ["7+", 8, 10, ({ c6 }) => among(c6, 4, [1])],
  [4, 6, 11, ({ c6 }) => among(c6, 8, [1, 3, 5])],
  [6, 10, 12, ({ c4, c6 }) => among(c4 - 4n * c6, 16, [1, 3, 5, 7, 11, 15])],
  [6, 11, 12, ({ c4 }) => among(c4, 16, [1, 13])],
  [6, "12+", 12, ({ c4 }) => among(c4, 16, [5, 9])],
  [7, 9, 12, ({ c4, c6 }) => among(c4 * (c6 - 1n), 8, [0, 6])],
  ["8+", 9, 12, NEVER],
  [6, 9, 13, ({ c4, c6 }) => among(c4, 16, [11]) || among(c4 + 4n * c6, 16, [3])],
  [6, 9, 14, ({ c4, c6 }) => among(c4 - 2n * c6, 16, [3, 15])],
  [7, 10, 14, ({ c4, c6 }) => among(c4 + c6, 8, [0, 6])],
  ["8+", 10, 14, ({ c6 }) => among(c6, 4, [1])],
  [6, 9, 15, ({ delta }) => among(delta, 4, [3])],
  [7, 11, 15, ({ c4, c6 }) => among(c4 - 2n * c6, 8, [5, 7])],
  [7, "12+", 15, ({ c4 }) => among(c4, 8, [5, 7])],
  [6, 9, 16, ({ c6 }) => among(c6, 4, [3])],
  [6, 9, 17, ({ c6 }) => among(c6, 4, [3])],
];

/** Additive reduction at 3, when j is divisible by 3. */
const AT_3: readonly Row[] = [
  [2, 3, 3, ({ c6 }) => among(c6, 9, [2, 4, 7, 8])],
  [2, 4, 3, ({ c4, c6 }) => among(c4 * c6, 3, [2])],
  [2, "5+", 3, ALWAYS],
  ["3+", 3, 3, ({ c6 }) => among(c6, 9, [4, 5, 7, 8])],
  [2, 3, 4, ALWAYS],
  [2, 3, 5, ({ c6, delta }) => among(c6 * delta, 3, [1])],
  ["3+", 4, 5, ({ c6 }) => among(c6, 3, [2])],
  [3, 5, 6, ({ c4 }) => among(c4, 3, [2])],
  [3, "6+", 6, NEVER],
  ["4+", 5, 7, ({ c6 }) => among(c6, 3, [2])],
  [4, 6, 9, ({ c6 }) => among(c6, 9, [2, 4, 7, 8])],
  [4, 7, 9, ({ c6 }) => among(c6, 3, [2])],
  [4, "8+", 9, ALWAYS],
  ["5+", 6, 9, ({ c6 }) => among(c6, 9, [1, 2, 4, 5])],
  [4, 6, 10, ({ c6 }) => among(c6, 9, [2, 7])],
  [4, 6, 11, ({ c6 }) => among(c6, 3, [1])],
  ["5+", 7, 11, ({ c6 }) => among(c6, 3, [1])],
  [5, 8, 12, ALWAYS],
  ["6+", 8, 13, ({ c6 }) => among(c6, 3, [1])],
];

/**
 * For p > 3, an integral j and an inertia group of order e, the root number is the Legendre symbol of this (Rohrlich).
 */
const BY_INERTIA: Readonly<Record<number, bigint>> = { 2: -1n, 3: -3n, 4: -2n, 6: -1n };

function matches(wanted: Valuation, actual: number): boolean {
  return typeof wanted === "number" ? actual === wanted : actual >= parseInt(wanted);
}

/** The local root number at a prime. */
export function localRootNumber(curve: MinimalModel, p: bigint, ctx: Context): number {
  const invariants = [curve.c4, curve.c6, curve.discriminant];
  const [v4, v6, vDelta] = invariants.map((a) => valuation(a, p));
  const [c4, c6, delta] = invariants.map((a) => a === 0n ? a : coprimePart(a, [p]));
  if (vDelta === 0) return 1;
  if (v4 === 0) return -traceOfFrobenius(curve.ainvs, p, ctx);
  if (p > 3n && 3 * v4 >= vDelta) return jacobi(BY_INERTIA[12 / Number(gcd(BigInt(vDelta), 12n))], p);
  // Unless p divides j, a quadratic twist is semistable, and the sign is the value at -1 of the twisting character.
  if (3 * v4 <= vDelta && p === 2n) return among(c6, 4, [3]) ? 1 : -1;
  if (3 * v4 <= vDelta) return jacobi(-1n, p);
  const row = (p === 2n ? AT_2 : AT_3).find(([a, b, c]) => matches(a, v4) && matches(b, v6) && c === vDelta);
  check(row, `the table of root numbers at ${p} has every minimal model`);
  return row[3]({ c4, c6, delta }) ? 1 : -1;
}

/** The global root number. The real place gives -1. */
export function rootNumber(curve: MinimalModel, ctx: Context): number {
  return curve.badPrimes(ctx).reduce((sign, p) => sign * localRootNumber(curve, p, ctx), -1);
}
