// The integers at p, modulo a power of p that doubles can hold. Several steps towards a maximal order can be taken on a
// table that is known only so far, at a lower cost than steps on exact integers.
import { zeros } from "../arith/arrays.ts";
import { EXACT_LIMIT, multiplyMod } from "../arith/doubles.ts";
import { SmallField } from "../arith/finite_field.ts";
import type { Ring } from "../arith/ring.ts";
import { isSmallPrime, modSmall } from "../arith/small.ts";
import { echelon, kernel, mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { Localisation } from "./enlarge.ts";
import type { Table } from "./order.ts";

/** The modulus stays below this, which leaves room to add up multiples of residues before they are reduced. */
const LARGEST_MODULUS = 2 ** 40;

/** Each enlargement divides the table by p twice. */
export const DIGITS_PER_STEP = 2;

/** Z / p^digits. A residue is any integer of absolute value below the modulus, so only 0 itself counts as zero. */
class TruncatedIntegers implements Ring<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly #big: bigint;
  readonly #reciprocal: number;

  constructor(readonly modulus: number) {
    this.#big = BigInt(modulus);
    this.#reciprocal = 1 / modulus;
  }

  reduce(a: number): number {
    return a - Math.floor(a * this.#reciprocal + 0.5) * this.modulus;
  }
  add(a: number, b: number): number {
    return this.reduce(a + b);
  }
  sub(a: number, b: number): number {
    return this.reduce(a - b);
  }
  neg(a: number): number {
    return -a;
  }
  mul(a: number, b: number): number {
    return multiplyMod(a, b, this.modulus, this.#reciprocal);
  }
  isZero(a: number): boolean {
    return a === 0;
  }
  from(n: bigint): number {
    const x = Number(n);
    return Math.abs(x) < this.modulus ? x : Number(n % this.#big);
  }
  combine(v: readonly number[], rows: Matrix<number>): number[] {
    const width = rows[0].length;
    const out = zeros(width);
    const largestFactor = EXACT_LIMIT / 2 / this.modulus / v.length;
    for (let i = 0; i < v.length; i++) {
      const c = v[i];
      if (c === 0) continue;
      const row = rows[i];
      if (Math.abs(c) < largestFactor) {
        for (let j = 0; j < width; j++) out[j] += c * row[j];
      } else {
        for (let j = 0; j < width; j++) out[j] += Math.abs(row[j]) < largestFactor ? c * row[j] : this.mul(c, row[j]);
      }
    }
    for (let j = 0; j < width; j++) out[j] = this.reduce(out[j]);
    return out;
  }
}

/** A localisation that is right only to so many digits. */
export type Truncation = Localisation<number, number> & { residues: SmallField; digits: number };

/** The truncation at p, unless p is composite, or so large that it would allow fewer than two steps. */
export function truncationAt(prime: bigint): Truncation | undefined {
  const p = Number(prime);
  const digits = Math.floor(Math.log(LARGEST_MODULUS) / Math.log(p));
  if (digits < 2 * DIGITS_PER_STEP || !isSmallPrime(p)) return undefined;
  const ring = new TruncatedIntegers(Number(prime ** BigInt(digits)));
  const residues = new SmallField(p);
  const lift = (a: number): number => 2 * a > p ? a - p : a;
  return {
    ring,
    residues,
    digits,
    reduce: (a) => modSmall(a, p),
    lift,
    up: (a) => ring.reduce(a * p),
    down: (a) => a / p,
    divide(row, k) {
      const divisor = k === 0 ? 1 : k === 1 ? p : p ** k;
      const out = zeros(row.length);
      for (let j = 0; j < row.length; j++) out[j] = row[j] / divisor;
      return out;
    },
    combine: (v, rows) => ring.combine(v, rows),
    // The elimination reduces each entry as it reads it.
    echelon: (m) => echelon(residues, m),
    kernel: (m) => mapMatrix(kernel(residues, m), lift),
  };
}

/** A table in a truncation. */
export function truncated(table: Table<bigint>, { ring }: Truncation): Table<number> {
  return table.map((rows) =>
    rows.map((row) => {
      const out = zeros(row.length);
      for (let k = 0; k < row.length; k++) out[k] = ring.from(row[k]);
      return out;
    })
  );
}
