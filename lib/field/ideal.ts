// Fractional ideals, by bases over Z.
import { centred, invMod, log2 } from "../arith/integer.ts";
import { ZZ } from "../arith/ring.ts";
import { hermite, kernelLattice, multiplyIntegers } from "../linear/integer_matrix.ts";
import { identity, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { commonDenominator, type Element } from "./algebra.ts";
import type { NumberField } from "./number_field.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";

/** A fractional ideal, by a basis over one denominator. */
export interface FractionalIdeal {
  readonly num: Matrix<bigint>;
  readonly den: bigint;
}

/** The ring of integers. */
export function unitIdeal(field: NumberField): FractionalIdeal {
  return { num: identity(ZZ, field.degree), den: 1n };
}

/** A basis of the integers y for which y times each of some elements is integral. */
export function denominatorIdeal(field: NumberField, elements: readonly Element[]): bigint[][] {
  const { num, den } = commonDenominator(elements);
  const actions = num.map((x) => field.order.matrix(x));
  return kernelLattice(transpose(actions).map((rows) => rows.flat()), den);
}

/**
 * Multiplies an ideal by one power, +1 or -1, of several primes in `pending`, and strikes those off. It stops once
 * their norms pass 2^maxBits. The integer `inside` must lie in the lattice that the numerators of the ideal span.
 */
export function multiplyByPrimes(
  field: NumberField,
  ideal: FractionalIdeal,
  inside: bigint,
  pending: Map<PrimeIdeal, number>,
  maxBits = Infinity,
): FractionalIdeal {
  // (p, generator) is the prime and (p, tau) is p over the prime, so one pair (modulus, x) serves for all of them.
  let modulus = 1n;
  let x = field.order.zero;
  let den = ideal.den;
  let bits = 0;
  for (const [prime, exponent] of pending) {
    if (bits > maxBits) break;
    if (modulus % prime.p === 0n) continue;
    const wanted = exponent > 0 ? prime.generator : prime.tau.vector;
    const inverse = invMod(modulus, prime.p);
    x = x.map((c, i) => c + modulus * centred((wanted[i] - c) * inverse, prime.p));
    modulus *= prime.p;
    bits += prime.f * log2(prime.p);
    if (exponent < 0) den *= prime.p;
    if (Math.abs(exponent) === 1) pending.delete(prime);
    else pending.set(prime, exponent - Math.sign(exponent));
  }
  if (modulus === 1n) return ideal;
  const timesX = multiplyIntegers(ideal.num, field.order.matrix(x));
  const timesModulus = mapMatrix(ideal.num, (c) => c * modulus);
  return { num: hermite([...timesX, ...timesModulus], modulus * inside), den };
}
