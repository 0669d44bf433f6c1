// Bounds for the norms of primes that generate the class group.
import { log2 } from "../arith/integer.ts";
import type { NumberField } from "../field/number_field.ts";

/** The natural logarithm of the absolute discriminant. */
export function logDiscriminant(field: NumberField): number {
  return log2(field.discriminant) * Math.LN2;
}

/** Minkowski's bound, rounded up. */
export function minkowskiBound(field: NumberField): number {
  const n = field.degree;
  let log = logDiscriminant(field) / 2 + (n - field.places.real) / 2 * Math.log(4 / Math.PI);
  for (let k = 1; k <= n; k++) log += Math.log(k / n);
  return Math.ceil(Math.exp(log) * (1 + 1e-9));
}

/**
 * Whether, under GRH, the primes of norm up to `bound` generate the class group, by the criterion of Belabas,
 * Diaz y Diaz and Friedman (Math. Comp. 77, 2008). `norms` lists the norms of those primes.
 */
export function generatesUnderGRH(field: NumberField, norms: readonly number[], bound: number): boolean {
  const n = field.degree;
  const real = field.places.real;
  const logBound = Math.log(bound);
  const catalan = 0.915965594177219;
  const euler = 0.577215664901533;
  let total = 0;
  for (const norm of norms) {
    for (let q = norm; q < bound; q *= norm) total += Math.log(norm) / Math.sqrt(q) * (1 - Math.log(q) / logBound);
  }
  const archimedean = n * (euler + Math.log(8 * Math.PI) - Math.PI ** 2 / 2 / logBound) +
    real * (Math.PI / 2 - 4 * catalan / logBound);
  return 2 * total + archimedean > logDiscriminant(field) + 1e-6;
}
