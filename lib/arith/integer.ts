import { toBigInt } from "./doubles.ts";
import { gcdSmall, invSmall, powSmall, SMALL_LIMIT } from "./small.ts";

/** Thrown on inverting a residue that shares `factor` with its modulus. */
export class ZeroDivisor extends Error {
  constructor(readonly factor: bigint) {
    super(`a residue sharing the factor ${factor} with its modulus has no inverse`);
  }
}

/** The absolute value. */
export function abs(a: bigint): bigint {
  return a < 0n ? -a : a;
}

/** The residue of a in [0, m). */
export function mod(a: bigint, m: bigint): bigint {
  const r = a % m;
  return r < 0n ? r + m : r;
}

/** The residue of a in (-m/2, m/2]. */
export function centred(a: bigint, m: bigint): bigint {
  const r = mod(a, m);
  return r > m >> 1n ? r - m : r;
}

/** Room to read the bits of a double. */
const double = new DataView(new ArrayBuffer(8));

/** The number of binary digits of |a|. */
export function bitLength(a: bigint): number {
  const size = Math.abs(Number(a));
  if (size < 2 ** 32) return 32 - Math.clz32(size);
  if (size < Infinity) {
    double.setFloat64(0, size);
    const high = double.getUint32(0);
    const length = (high >>> 20) - 1022;
    const mayBeRoundedUp = high << 12 === 0;
    return mayBeRoundedUp && abs(a) >> BigInt(length - 1) === 0n ? length - 1 : length;
  }
  return hugeLength(abs(a));
}

/** The length of the last number that was too large for a double. The next is often about as long. */
let recentLength = 1024;

/** The number of binary digits of such a positive number. A shift costs only as much as the digits that it leaves. */
function hugeLength(a: bigint): number {
  const shift = recentLength - 512;
  const top = a >> BigInt(shift);
  if (top > 0n && Number(top) < Infinity) return recentLength = shift + bitLength(top);
  const hex = a.toString(16);
  return recentLength = 4 * hex.length + 28 - Math.clz32(parseInt(hex[0], 16));
}

/** log2 |a|, for a of any size. */
export function log2(a: bigint): number {
  const size = Math.abs(Number(a));
  if (size < Infinity) return Math.log2(size);
  const shift = bitLength(a) - 64;
  return shift + Math.log2(Number(abs(a) >> BigInt(shift)));
}

/** a / 2^shift as a double, also when a itself would overflow. */
export function scaledNumber(a: bigint, shift: number): number {
  const x = Number(a);
  if (Number.isFinite(x) && shift < 1000) return x * 2 ** -shift;
  const drop = Math.max(0, bitLength(a) - 64);
  return Number(a >> BigInt(drop)) * 2 ** (drop - shift);
}

/** The largest absolute value in a list. */
export function maxAbs(values: readonly bigint[]): bigint {
  let best = 0n;
  for (const v of values) {
    if (abs(v) > best) best = abs(v);
  }
  return best;
}

/** The matrix of as many Euclid steps on (a, b) as their leading bits determine (Lehmer). */
function lehmerSteps(a: bigint, b: bigint): [bigint, bigint, bigint, bigint] | undefined {
  const shift = BigInt(Math.max(0, Math.ceil(log2(a)) - 50));
  let x = Number(a >> shift);
  let y = Number(b >> shift);
  let p = 1;
  let q = 0;
  let r = 0;
  let s = 1;
  while (y + r !== 0 && y + s !== 0) {
    const k = Math.floor((x + p) / (y + r));
    if (k !== Math.floor((x + q) / (y + s))) break;
    const nextR = p - k * r;
    const nextS = q - k * s;
    const nextY = x - k * y;
    p = r;
    q = s;
    x = y;
    r = nextR;
    s = nextS;
    y = nextY;
  }
  return q === 0 ? undefined : [BigInt(p), BigInt(q), BigInt(r), BigInt(s)];
}

/** Numbers with more bits than this are reduced by way of their upper halves, which fast multiplication rewards. */
const HALVING_BITS = 1500;
const LARGE = 1n << BigInt(4 * HALVING_BITS);

/** The steps on an upper half stop this many bits early, so that the lower half hardly disturbs them. */
const HALVING_MARGIN = 16;

/** A remainder in Euclid's algorithm, with its two coefficients on the numbers that it started from. */
type Remainder = readonly [bigint, bigint, bigint];

/** Two unimodular combinations of a >= b >= 0, the larger first, of which the second has at most `bits` bits. */
function shrunk(a: bigint, b: bigint, bits: number): Remainder[] {
  let rows: Remainder[] = [[a, 1n, 0n], [b, 0n, 1n]];
  while (bitLength(rows[1][0]) > bits) {
    const [first, second] = rows;
    const length = bitLength(first[0]);
    const kept = Math.min(2 * (length - bits), length >> 1);
    const shift = BigInt(length - kept);
    const steps = kept > HALVING_BITS
      ? shrunk(first[0] >> shift, second[0] >> shift, (kept >> 1) + HALVING_MARGIN).flatMap((row) => row.slice(1))
      : lehmerSteps(first[0], second[0]);
    const [p, q, r, s] = steps && steps[1] !== 0n ? steps : [0n, 1n, 1n, -(first[0] / second[0])];
    rows = [[p, q], [r, s]].map(([u, v]): Remainder => {
      const [value, x, y] = first.map((c, i) => u * c + v * second[i]);
      return value < 0n ? [-value, -x, -y] : [value, x, y];
    });
    if (rows[0][0] < rows[1][0]) rows.reverse();
  }
  return rows;
}

/** The greatest common divisor, which is never negative. */
export function gcd(a: bigint, b: bigint): bigint {
  if (a === 1n || b === 1n) return 1n;
  a = abs(a);
  b = abs(b);
  while (b > LARGE) {
    const [[larger], [smaller]] = shrunk(b, a % b, bitLength(b) >> 1);
    a = larger;
    b = smaller;
  }
  while (b >= 0x20000000000000n) {
    const m = a > b ? lehmerSteps(a, b) : undefined;
    const next = m ? m[2] * a + m[3] * b : a % b;
    a = m ? m[0] * a + m[1] * b : b;
    b = next;
  }
  if (b === 0n) return a;
  return BigInt(gcdSmall(Number(b), Number(a % b)));
}

/** The least common multiple of positive integers. */
export function lcm(a: bigint, b: bigint): bigint {
  return a / gcd(a, b) * b;
}

/** The greatest common divisor of a list and `start`. */
export function content(values: readonly bigint[], start = 0n): bigint {
  let common = start;
  for (const v of values) {
    common = gcd(v, common);
    if (common === 1n) break;
  }
  return common;
}

/** A non-zero list divided by its content. */
export function primitive(values: readonly bigint[]): bigint[] {
  const g = content(values);
  return values.map((v) => v / g);
}

/** [g, u, v] with g = gcd(a, b) = ua + vb. */
export function extendedGcd(a: bigint, b: bigint): [bigint, bigint, bigint] {
  let x = abs(a);
  let y = abs(b);
  let u = a < 0n ? -1n : 1n;
  let w = 0n;
  while (y !== 0n) {
    let m = x > y ? lehmerSteps(x, y) : undefined;
    m ??= [0n, 1n, 1n, -(x / y)];
    const nextY = m[2] * x + m[3] * y;
    const nextW = m[2] * u + m[3] * w;
    x = m[0] * x + m[1] * y;
    u = m[0] * u + m[1] * w;
    y = nextY;
    w = nextW;
  }
  return [x, u, b === 0n ? 0n : (x - u * a) / b];
}

/** The inverse of a modulo m. Throws ZeroDivisor if there is none. */
export function invMod(a: bigint, m: bigint): bigint {
  const small = Number(m);
  if (small < 2 ** 31) {
    const residue = Number(mod(a, m));
    const common = gcdSmall(residue, small);
    if (common !== 1) throw new ZeroDivisor(BigInt(common));
    return small === 1 ? 0n : toBigInt(invSmall(residue, small));
  }
  const [g, u] = extendedGcd(mod(a, m), m);
  if (g !== 1n) throw new ZeroDivisor(g);
  return mod(u, m);
}

/** a^e modulo m, for e >= 0. */
export function powMod(a: bigint, e: bigint, m: bigint): bigint {
  if (m > 1n && m < SMALL_LIMIT && e < 2 ** 31) return toBigInt(powSmall(Number(mod(a, m)), Number(e), Number(m)));
  let result = 1n % m;
  a = mod(a, m);
  for (const bit of e.toString(2)) result = bit === "1" ? result * result * a % m : result * result % m;
  return result;
}

/** The integer part of the k-th root of a >= 0. */
export function integerRoot(a: bigint, k: number): bigint {
  if (a < 2n) return a;
  const n = BigInt(k);
  const bits = log2(a) / k;
  const shift = Math.max(0, Math.floor(bits) - 30);
  let x = BigInt(Math.ceil(2 ** (bits - shift)) + 2) << BigInt(shift);
  for (;;) {
    const next = ((n - 1n) * x + a / x ** (n - 1n)) / n;
    if (next >= x) return x;
    x = next;
  }
}

/** The integer whose k-th power is a (positive for even k), if there is one. */
export function exactRoot(a: bigint, k: number): bigint | undefined {
  const root = integerRoot(abs(a), k) * (a < 0n ? -1n : 1n);
  return root ** BigInt(k) === a ? root : undefined;
}

/** A valuation takes so many divisions by p before it goes on with p^2. */
const PLAIN_DIVISIONS = 6;

/** The exponent of p in a; Infinity for a = 0. */
export function valuation(a: bigint, p: bigint): number {
  if (a === 0n) return Infinity;
  let rest = a;
  for (let count = 0; count < PLAIN_DIVISIONS; count++) {
    if (rest % p !== 0n) return count;
    rest /= p;
  }
  const half = valuation(rest, p * p);
  return PLAIN_DIVISIONS + 2 * half + Number(rest / p ** BigInt(2 * half) % p === 0n);
}

/** Non-zero a with all factors from `primes` removed. */
export function coprimePart(a: bigint, primes: readonly bigint[]): bigint {
  return primes.reduce((rest, p) => rest / p ** BigInt(valuation(rest, p)), a);
}

/** The distinct members of a list, in increasing order. */
export function sortedSet(values: readonly bigint[]): bigint[] {
  return [...new Set(values)].sort((a, b) => a < b ? -1 : 1);
}

/** The product of a list. */
export function product(values: readonly bigint[]): bigint {
  return values.reduce((a, b) => a * b, 1n);
}

/**
 * Fractions with one denominator that match `residues` modulo m, with numerators and denominator
 * far enough below sqrt(m) that chance does not explain it. The caller checks the result exactly.
 */
export function reconstruct(residues: readonly bigint[], m: bigint): { num: bigint[]; den: bigint } | undefined {
  const bound = integerRoot(m, 2) >> 16n;
  let den = 1n;
  for (const residue of residues) {
    if (abs(centred(residue * den, m)) <= bound) continue;
    let r0 = m;
    let r1 = mod(residue * den, m);
    let t0 = 0n;
    let t1 = 1n;
    while (r1 > bound) [r0, r1, t0, t1] = [r1, r0 % r1, t1, t0 - r0 / r1 * t1];
    den *= abs(t1);
    if (den > bound) return undefined;
  }
  const num = residues.map((r) => centred(r * den, m));
  return maxAbs(num) <= bound ? { num, den } : undefined;
}

/** Compares lists of integers of one length in lexicographic order, as `sort` wants. */
export function compareLists(a: readonly bigint[], b: readonly bigint[]): number {
  return Number(a.map((c, i) => c - b[i]).find((difference) => difference !== 0n) ?? 0n);
}

/** The number of binary digits of the largest absolute value in a list, or one more. */
export function sizeInBits(values: readonly bigint[]): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(Number(values[i])));
  return largest < Infinity ? Math.ceil(Math.log2(largest + 1)) : bitLength(maxAbs(values));
}
