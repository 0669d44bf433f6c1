// Arithmetic modulo primes below SMALL_LIMIT, where a product of two residues is exact in a double.

/** Moduli below this bound may be used with the functions of this file. */
export const SMALL_LIMIT = 2 ** 26;

/** The residue in [0, p) of an integer of absolute value at most 2^52. */
export function modSmall(a: number, p: number): number {
  return a - Math.floor(a / p) * p;
}

/** a^e modulo p. */
export function powSmall(a: number, e: number, p: number): number {
  let result = 1;
  for (; e > 0; e = Math.floor(e / 2)) {
    if (e & 1) result = modSmall(result * a, p);
    a = modSmall(a * a, p);
  }
  return result;
}

/** The inverse of a unit a in [1, p). */
export function invSmall(a: number, p: number): number {
  let b = p, u = 1, w = 0;
  while (b !== 0) {
    const q = Math.floor(a / b), r = a - q * b, t = u - q * w;
    a = b, b = r, u = w, w = t;
  }
  return modSmall(u, p);
}

/** The primes p >= start, in increasing order and without end, by a segmented sieve. */
export function* primesFrom(start: number): Generator<number> {
  for (let low = Math.max(2, Math.ceil(start)), width = 512;; low += width, width = Math.min(2 * width, 1 << 16)) {
    const composite = new Uint8Array(width);
    for (let d = 2; d * d < low + width; d += d === 2 ? 1 : 2) {
      for (let i = Math.max(d * d, Math.ceil(low / d) * d) - low; i < width; i += d) composite[i] = 1;
    }
    for (let i = 0; i < width; i++) if (!composite[i]) yield low + i;
  }
}

/** The primes up to `bound`. */
export function primesUpTo(bound: number): number[] {
  const primes: number[] = [];
  for (const p of primesFrom(2)) {
    if (p > bound) break;
    primes.push(p);
  }
  return primes;
}

/** For a prime l = 1 mod 3, a cubic character of F_l with values 0, 1, 2; it is NaN at 0. */
export function cubicCharacter(l: number): (a: number) => number {
  let omega = 1;
  for (let g = 2; omega === 1; g++) omega = powSmall(g, (l - 1) / 3, l);
  return (a) => {
    const power = powSmall(a, (l - 1) / 3, l);
    return power === 1 ? 0 : power === omega ? 1 : power === 0 ? NaN : 2;
  };
}

/** The representative of n modulo 3 in {-1, 0, 1}. */
export function mod3(n: number): -1 | 0 | 1 {
  const r = modSmall(n, 3);
  return r === 2 ? -1 : r === 1 ? 1 : 0;
}
