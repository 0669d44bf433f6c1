import * as fc from "fast-check";
import { Context } from "../lib/context.ts";
import { InputError, LimitError } from "../lib/errors.ts";
import { factorsMod } from "../lib/arith/factor_finite.ts";
import { quadraticSieveDivisor } from "../lib/arith/quadratic_sieve.ts";
import { primeDivisors } from "../lib/arith/factor_integer.ts";
import { factorRational, QX } from "../lib/arith/factor_rational.ts";
import { extendedGcd, gcd, integerRoot, invMod, mod, reconstruct, valuation } from "../lib/arith/integer.ts";
import { isPrime } from "../lib/arith/primality.ts";
import { isSmallPrime, powSmall, primesUpTo, rootSmall } from "../lib/arith/small.ts";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { big, PARI, property } from "./helpers.ts";

const ctx = new Context();
const huge = fc.bigInt({ min: -(2n ** 400n), max: 2n ** 400n });

Deno.test("integers factor as in PARI", () => {
  for (const [n, primes] of PARI.integers) assertEquals(primeDivisors(BigInt(n), ctx), big(primes));
});

Deno.test("products of two primes just above the trial bound", () => {
  const primes = primesUpTo(2600).slice(-70).map(BigInt);
  for (const p of primes) for (const q of primes.filter((q) => q > p)) assertEquals(primeDivisors(p * q, ctx), [p, q]);
});

Deno.test("the quadratic sieve splits products of primes of like size, from 20 to 46 digits", () => {
  const primeFrom = (n) => isPrime(n) ? n : primeFrom(n + 1n);
  for (const digits of [[10, 10], [10, 11], [13, 14], [17, 18], [23, 23], [14, 14, 15]]) {
    const primes = digits.map((d, i) => primeFrom(BigInt(4 + i) * 10n ** BigInt(d - 1)));
    const n = primes.reduce((a, b) => a * b);
    const divisor = quadraticSieveDivisor(n, ctx);
    assertEquals([divisor > 1n && divisor < n, n % divisor], [true, 0n]);
    assertEquals(primeDivisors(n, ctx), primes);
  }
});

Deno.test("given primes open a number that is out of reach, and must be prime", () => {
  const p = 2n ** 521n - 1n;
  const q = 2n ** 607n - 1n;
  assertEquals(primeDivisors(p * q, new Context({ primes: [p] })), [p, q]);
  assertThrows(() => primeDivisors(p * q, new Context({ timeout: 0.05 })), LimitError);
  assertThrows(() => primeDivisors(12n, new Context({ primes: [6n] })), InputError, "not one");
});

Deno.test("primality agrees with trial division, and rejects strong pseudoprimes", () => {
  for (let n = 0; n < 20000; n++) assertEquals(isPrime(BigInt(n)), isSmallPrime(n));
  for (const n of [3215031751n, 3825123056546413051n, 1093n ** 2n, 318665857834031151167461n]) assert(!isPrime(n));
});

Deno.test("gcd, Bezout, roots and valuations satisfy their definitions", () => {
  property(300, huge, huge, huge, (a, b, c) => {
    const [g, u, v] = extendedGcd(a * c, b * c);
    assertEquals([u * a * c + v * b * c, gcd(a * c, b * c)], [g, g]);
    assert(g === 0n || (a * c % g === 0n && b * c % g === 0n));
  });
  property(200, huge, fc.integer({ min: 2, max: 12 }), (a, k) => {
    const root = integerRoot(a * a, k);
    assert(root ** BigInt(k) <= a * a && (root + 1n) ** BigInt(k) > a * a);
    assertEquals(valuation((7n * a + 1n) * 7n ** BigInt(k * k), 7n), k * k);
  });
});

Deno.test("fractions are reconstructed from residues", () => {
  const m = 1000003n ** 10n;
  const residues = [5n, -123456n, 0n].map((a) => mod(a * invMod(98765431n, m), m));
  assertEquals(reconstruct(residues, m), { num: [5n, -123456n, 0n], den: 98765431n });
});

Deno.test("square and cube roots modulo small primes", () => {
  for (const p of primesUpTo(700)) {
    for (const r of [2, 3].filter((r) => p % r === 1)) {
      const roots = Array.from({ length: p - 1 }, (_, a) => rootSmall(a + 1, r, p));
      assertEquals(roots.filter((root, a) => root !== undefined && powSmall(root, r, p) === a + 1).length, (p - 1) / r);
    }
  }
});

Deno.test("polynomials factor over Q and modulo primes as in PARI", () => {
  for (const [f, shape] of PARI.rational) {
    assertEquals(
      factorRational(QX.fromIntegers(big(f)), ctx).map(([g, k]) => Number(`${g.length - 1}.${k}`)).sort(),
      shape.sort(),
    );
  }
  for (const [f, p, factors] of PARI.modular) {
    assertEquals(factorsMod(big(f), BigInt(p), ctx).map(String).sort(), factors.map(String).sort());
  }
});

Deno.test("the gcd of very large numbers is right", () => {
  const ctx = new Context({ seed: 3 });
  for (const bits of [5000n, 7000n, 20000n, 60000n]) {
    const [common, a, b] = [bits / 3n, bits, bits - 900n].map((size) => ctx.bigBelow(1n << size));
    assertEquals(gcd(common * a, -common * b), common * extendedGcd(a, b)[0]);
    assertEquals([gcd(a * b, b), gcd(b, a * b + 1n), gcd(a, a)], [b, 1n, a]);
  }
});
