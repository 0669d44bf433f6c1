import { InputError, LimitError } from "../errors.ts";
import type { Context } from "../context.ts";
import { ellipticCurveDivisor } from "./ecm.ts";
import { abs, bitLength, coprimePart, exactRoot, gcd, sortedSet, valuation } from "./integer.ts";
import { isPrime } from "./primality.ts";
import { quadraticSieveDivisor } from "./quadratic_sieve.ts";
import { primesUpTo } from "./small.ts";

const TRIAL_BOUND = 2000;

/** Composite or prime, a cofactor with more binary digits than this is not examined. */
const MAX_BITS = 4000;

/** So many curves with this first bound find most factors of up to so many digits. */
const ECM_SCHEDULE = [
  { bound: 400, curves: 12, digits: 10 },
  { bound: 2000, curves: 30, digits: 15 },
  { bound: 11000, curves: 90, digits: 20 },
  { bound: 50000, curves: 120, digits: 23 },
];

/** The quadratic sieve takes the numbers with this many digits. */
const SIEVE_DIGITS = { least: 20, most: 70 };

/** Before it, curves look for factors with up to this share of the digits. */
const ECM_SHARE = 0.3;

/**
 * Pollard's rho with Brent's cycle search, taking a gcd every `stride` steps. Returns a divisor of n other than n; it
 * may be 1.
 */
function rhoDivisor(n: bigint, ctx: Context, stride = 64): bigint {
  const c = 1n + ctx.bigBelow(1000n);
  let y = 2n;
  let accumulated = 1n;
  for (let length = 1; length <= 1 << 13; length *= 2) {
    const x = y;
    for (let i = 1; i <= length; i++) {
      y = (y * y + c) % n;
      accumulated = accumulated * (x - y) % n;
      if (i % stride !== 0 && i !== length) continue;
      ctx.poll();
      const g = gcd(accumulated, n);
      // All the factors came out together, so they are small, and a finer run parts them.
      if (g !== 1n) return g === n ? rhoDivisor(n, ctx, 1) : g;
    }
  }
  return 1n;
}

/** The least r of which n > 1 is a power. */
export function perfectPowerBase(n: bigint): bigint {
  for (const k of primesUpTo(bitLength(n))) {
    const root = exactRoot(n, k);
    if (root !== undefined) return perfectPowerBase(root);
  }
  return n;
}

function outOfReach(n: bigint): LimitError {
  const digits = n.toString();
  return new LimitError(
    `cannot factor the ${digits.length}-digit number ${digits.length > 300 ? digits.slice(0, 40) + "..." : digits}: ` +
      "if you know its prime factors, give them with --primes",
  );
}

function properDivisor(n: bigint, ctx: Context): bigint {
  const base = perfectPowerBase(n);
  if (base !== n) return base;
  const quick = rhoDivisor(n, ctx);
  if (quick !== 1n) return quick;
  const { length } = n.toString();
  const isSieved = length >= SIEVE_DIGITS.least && length <= SIEVE_DIGITS.most;
  // The effort is capped in machine time, so longer numbers get fewer curves.
  const share = Math.min(1, (256 / bitLength(n)) ** 2);
  for (const { bound, curves, digits } of ECM_SCHEDULE) {
    if (isSieved && digits > ECM_SHARE * length) break;
    const primes = primesUpTo(60 * bound);
    for (let i = 0; i < Math.round(curves * share); i++) {
      ctx.stage(`factoring a ${length}-digit number`);
      const g = ellipticCurveDivisor(n, bound, primes, ctx);
      if (g !== 1n && g !== n) return g;
    }
  }
  if (isSieved) return quadraticSieveDivisor(n, ctx);
  throw outOfReach(n);
}

let trialPrimes: readonly bigint[] | undefined;

/** The primes that divide n, in increasing order. `hints` are numbers that may share factors with n. */
export function primeDivisors(n: bigint, ctx: Context, hints: readonly bigint[] = []): bigint[] {
  if (n === 0n) throw new InputError("0 has no factorisation");
  const given = ctx.givenPrimes;
  const composite = given.find((p) => !isPrime(p));
  if (composite !== undefined) throw new InputError(`${composite} was given as a prime, but is not one`);
  trialPrimes ??= primesUpTo(TRIAL_BOUND).map(BigInt);
  const found = [...given, ...trialPrimes].filter((p) => n % p === 0n);
  const pending = [abs(n), ...hints.map((h) => gcd(h, n))];
  while (pending.length > 0) {
    const m = coprimePart(pending.pop()!, found);
    if (m === 1n) continue;
    if (bitLength(m) > MAX_BITS) throw outOfReach(m);
    if (isPrime(m)) found.push(m);
    else pending.push(m, properDivisor(m, ctx));
  }
  return sortedSet(found);
}

/** The factorisation of |n| as pairs [prime, exponent]. */
export function factorInteger(n: bigint, ctx: Context): [bigint, number][] {
  return primeDivisors(n, ctx).map((p) => [p, valuation(n, p)]);
}
