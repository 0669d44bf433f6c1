// Integers cut into small digits, for reduction modulo many primes below SMALL_LIMIT.
import { zeros } from "./arrays.ts";
import { EXACT_LIMIT, toDoubles } from "./doubles.ts";
import { log2, maxAbs } from "./integer.ts";
import { modSmall } from "./small.ts";

/** The base of the digits. A sum of up to 64 products of digits with residues is exact in a double. */
export const LIMB = 2 ** 21;

const LIMB_BITS = Math.log2(LIMB);
const BIG_LIMB = BigInt(LIMB);

/** The digits of some integers, with their signs: first the highest digit of each, and last the lowest. */
export function limbsOf(integers: readonly bigint[]): number[] {
  const n = integers.length;
  const rough = toDoubles(integers);
  let largest = 0;
  for (const x of rough) largest = Math.max(largest, Math.abs(x));
  if (largest < LIMB) return rough;
  const isExact = largest < EXACT_LIMIT;
  const count = Math.floor((isExact ? Math.log2(largest) : log2(maxAbs(integers))) / LIMB_BITS) + 1;
  const limbs = zeros(n * count);
  for (let i = 0; i < n; i++) {
    let big = integers[i];
    let small = rough[i];
    for (let at = limbs.length - n + i; at >= 0; at -= n) {
      limbs[at] = isExact ? small - Math.trunc(small / LIMB) * LIMB : Number(big % BIG_LIMB);
      if (isExact) small = Math.trunc(small / LIMB);
      else big /= BIG_LIMB;
    }
  }
  return limbs;
}

/** A matrix of integers, in limbs. */
export class LimbMatrix {
  readonly #rows: number[][];
  readonly #width: number;

  constructor(rows: readonly (readonly bigint[])[]) {
    this.#rows = rows.map(limbsOf);
    this.#width = rows[0].length;
  }

  /** Its residues in [0, p). */
  modulo(p: number): number[][] {
    const width = this.#width;
    return this.#rows.map((limbs) => {
      const row = zeros(width);
      for (let at = 0; at < limbs.length; at += width) {
        for (let j = 0; j < width; j++) row[j] = modSmall(row[j] * LIMB + limbs[at + j], p);
      }
      return row;
    });
  }
}
