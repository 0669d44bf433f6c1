import { PadicRing } from "../arith/padic.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { echelon, mapMatrix } from "../linear/matrix.ts";
import { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";

/** An integer that is 1 at a prime and 0 at the others above p, modulo p^digits. */
export function idempotent(prime: PrimeIdeal, digits: number): Vector {
  const { order, p } = prime;
  // The unit part of p is divisible by p at the other primes. Newton's step doubles the valuation of x^2 - x.
  let x = order.powMod(
    prime.split(order.from(p)).unit,
    (prime.norm - 1n) * p ** BigInt(Math.ceil(Math.log2(prime.e))),
    p,
  );
  for (const modulus of new PadicRing(p, digits).ladder.slice(1)) {
    x = order.mul(order.mul(x, x), order.sub(order.from(3n), order.add(x, x))).map((c) => c % modulus);
  }
  return x;
}

/**
 * The completion at a prime as an order of rank e f, with the projection onto it. The table is right modulo p^digits,
 * and so is whatever is computed from it, less a digit for each division by p. If the prime is alone above p, this is
 * the order itself.
 */
export function completedOrder(prime: PrimeIdeal, digits: number): { order: Order; project(x: Vector): Vector } {
  const { order } = prime;
  if (prime.e * prime.f === order.n) return { order, project: (x) => x };
  const ring = new PadicRing(prime.p, digits);
  const action = mapMatrix(order.matrix(idempotent(prime, digits)), (c) => ring.from(c));
  const { rows, pivots } = echelon(ring, action);
  const onPivots = (x: Vector): Vector => pivots.map((j) => x[j] % ring.size);
  const project = (x: Vector): Vector => onPivots(combineIntegers(x, action));
  return { order: new Order(rows.map((a) => rows.map((b) => onPivots(order.mul(a, b)))), project(order.one)), project };
}
