// Arithmetic modulo primes below SMALL_LIMIT, where a product of two residues is exact in a double.
import { cached } from "./list.ts";

/** Moduli below this bound may be used with the functions of this file. */
export const SMALL_LIMIT = 2 ** 26;

/** The residue in [0, p) of an integer of absolute value at most 2^52. */
export function modSmall(a: number, p: number): number {
  return a - Math.floor(a / p) * p;
}

/** a^e modulo p. */
export function powSmall(a: number, e: number, p: number): number {
  // Residues stay centred until the end, so that a rounded product with 1 / p serves for each quotient.
  const reciprocal = 1 / p;
  let result = 1;
  for (; e > 0; e = Math.floor(e / 2)) {
    if (e & 1) result = result * a - Math.floor(result * a * reciprocal + 0.5) * p;
    a = a * a - Math.floor(a * a * reciprocal + 0.5) * p;
  }
  return result < 0 ? result + p : result;
}

/** The inverse of a unit a in [1, p), for p below 2^31. */
export function invSmall(unit: number, p: number): number {
  let a = unit | 0;
  let b = p | 0;
  let u = 1;
  let w = 0;
  while (b !== 0) {
    const q = a / b | 0;
    const r = a - Math.imul(q, b) | 0;
    const t = u - Math.imul(q, w) | 0;
    a = b;
    b = r;
    u = w;
    w = t;
  }
  return u < 0 ? u + p : u;
}

/** The primes p >= start, in increasing order and without end, by a segmented sieve. */
export function* primesFrom(start: number): Generator<number> {
  for (let low = Math.max(2, Math.ceil(start)), width = 512;; low += width, width = Math.min(2 * width, 1 << 16)) {
    const composite = new Uint8Array(width);
    for (let d = 2; d * d < low + width; d += d === 2 ? 1 : 2) {
      for (let i = Math.max(d * d, Math.ceil(low / d) * d) - low; i < width; i += d) composite[i] = 1;
    }
    for (let i = 0; i < width; i++) {
      if (!composite[i]) yield low + i;
    }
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

/** The same few small primes serve field after field, so their characters are kept as tables. */
const LARGEST_TABULATED = 3000;
const characterTables = new Map<number, (a: number) => number>();

/** For primes p and l = 1 mod p, a character of F_l of order p, with values in [0, p). It is NaN at 0. */
export function powerCharacter(p: number, l: number): (a: number) => number {
  if (l >= LARGEST_TABULATED) return characterByPowers(p, l);
  return cached(characterTables, l * SMALL_LIMIT + p, () => withTable(characterByPowers(p, l), l));
}

/** A character of F_l that remembers its values. */
function withTable(character: (a: number) => number, l: number): (a: number) => number {
  const known = new Int16Array(l).fill(-1);
  return (given) => {
    const a = modSmall(given, l) | 0;
    if (a === 0) return NaN;
    if (known[a] < 0) known[a] = character(a);
    return known[a];
  };
}

function characterByPowers(p: number, l: number): (a: number) => number {
  const exponent = (l - 1) / p;
  let zeta = 1;
  for (let g = 2; zeta === 1; g++) zeta = powSmall(g, exponent, l);
  const roots = [1];
  while (roots.length < p) roots.push(modSmall(roots[roots.length - 1] * zeta, l));
  return (a) => {
    const root = powSmall(a, exponent, l);
    for (let k = 0; k < p; k++) {
      if (roots[k] === root) return k;
    }
    return NaN;
  };
}

/** The residue of an integer in (-p/2, p/2]. */
export function centredSmall(a: number, p: number): number {
  const residue = modSmall(a, p);
  return 2 * residue > p ? residue - p : residue;
}

/** The representative of n modulo 3 in {-1, 0, 1}. */
export function mod3(n: number): -1 | 0 | 1 {
  const r = modSmall(n, 3);
  return r === 2 ? -1 : r === 1 ? 1 : 0;
}

/** Whether a number below SMALL_LIMIT is prime, by trial division. */
export function isSmallPrime(n: number): boolean {
  for (let d = 2; d * d <= n; d += d === 2 ? 1 : 2) {
    if (n % d === 0) return false;
  }
  return n > 1;
}

/** An r-th root modulo p of a unit, for a prime r that divides p - 1, if it has one (Tonelli and Shanks). */
export function rootSmall(a: number, r: number, p: number): number | undefined {
  if (powSmall(a, (p - 1) / r, p) !== 1) return undefined;
  let odd = p - 1;
  let order = 1;
  let g = 2;
  for (; odd % r === 0; odd /= r) order *= r;
  while (powSmall(g, (p - 1) / r, p) === 1) g++;
  // The first guess is right up to an error in the Sylow r-subgroup, which is removed digit by digit.
  const k = odd === 1 ? 1 : invSmall(r % odd, odd);
  let root = powSmall(a, k, p);
  let error = powSmall(a, r * k - 1, p);
  for (let step = powSmall(g, odd, p), size = order / r; size > 1; size /= r, step = powSmall(step, r, p)) {
    while (powSmall(error, size / r, p) !== 1) {
      root = modSmall(root * step, p);
      error = modSmall(error * powSmall(step, r, p), p);
    }
  }
  return root;
}

/** The primes that divide a positive number, by trial division. */
export function smallPrimeDivisors(n: number): number[] {
  const primes: number[] = [];
  for (let d = 2; d * d <= n; d += d === 2 ? 1 : 2) {
    if (n % d === 0) primes.push(d);
    while (n % d === 0) n /= d;
  }
  return n > 1 ? [...primes, n] : primes;
}

/** The greatest common divisor of two integers below 2^53 in absolute value. */
export function gcdSmall(a: number, b: number): number {
  let x = Math.abs(a);
  let y = Math.abs(b);
  while (y !== 0) {
    // The quotient of such numbers is never rounded up to an integer, and this is far faster than % on doubles.
    const rest = x - Math.floor(x / y) * y;
    x = y;
    y = rest;
  }
  return x;
}
