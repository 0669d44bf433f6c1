// Cube roots in the completions of a number field.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { invMod } from "../arith/integer.ts";
import { cartesian } from "../arith/list.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { residueRoots } from "../field/power_root.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { idempotent } from "./completed_order.ts";

/** Cube roots at one prime, as integers of the field that are 0 at the other primes above p, modulo p^digits. */
export class LocalCubeRoots {
  readonly #modulus: bigint;
  /** It is 1 at the prime and 0 at the others. */
  readonly idempotent: Vector;
  readonly #uniformiser: Vector;

  constructor(readonly prime: PrimeIdeal, readonly digits: number) {
    const { p, order } = prime;
    // Above 3, a step of Newton's iteration divides by 3.
    const working = p === 3n ? digits + 2 : digits;
    this.#modulus = p ** BigInt(working);
    this.idempotent = idempotent(prime, working);
    this.#uniformiser = prime.e === 1 ? order.from(p) : prime.generator;
  }

  #mul(a: Vector, b: Vector): Vector {
    return this.prime.order.mul(a, b).map((c) => c % this.#modulus);
  }

  #power(a: Vector, exponent: number): Vector {
    return this.prime.order.powMod(a, BigInt(exponent), this.#modulus);
  }

  /** 1 - a y^3 at the prime. */
  #error(a: Vector, y: Vector): Vector {
    const { order } = this.prime;
    return this.#mul(this.idempotent, order.sub(order.one, this.#mul(a, this.#power(y, 3))));
  }

  /** For a unit a, an approximation to each y with a y^3 = 1, from which Newton's iteration converges. */
  #starts(a: Vector, ctx: Context): Vector[] {
    const { prime } = this;
    const { order, residueField: k } = prime;
    const lifts = prime.residueBasis();
    let starts: Vector[] = residueRoots(prime, k.inv(prime.residue(a)), 3, ctx).map((y) => combineIntegers(y, lifts));
    if (prime.p !== 3n) return starts;
    // Above 3 the digits are found by trial. Knowing y modulo pi^m fixes its cube modulo pi^min(3m, e + m).
    const digits = [...cartesian(lifts.map(() => [0n, 1n, -1n]))].map((digit) => combineIntegers(digit, lifts));
    for (let m = 2; m <= prime.e + 1; m++) {
      const place = this.#power(this.#uniformiser, m - 1);
      const fixed = Math.min(3 * m, prime.e + m);
      const candidates = starts.flatMap((y) => digits.map((digit) => order.add(y, this.#mul(digit, place))));
      starts = candidates.filter((y) => prime.valuation(this.#error(a, y)) >= fixed);
    }
    return starts;
  }

  /** Newton's iteration y -> y + y (1 - a y^3) / 3. */
  #refine(a: Vector, start: Vector): Vector {
    const { order, p } = this.prime;
    const third = p === 3n ? undefined : invMod(3n, this.#modulus);
    const wanted = p === 3n ? this.#modulus / 3n : this.#modulus;
    let y = this.#mul(start, this.idempotent);
    for (let steps = 0;; steps++) {
      const error = this.#error(a, y);
      if (error.every((c) => c % wanted === 0n)) return y;
      check(steps < this.digits * this.prime.e + 2, "Newton's iteration for a cube root converges");
      y = order.add(y, this.#mul(y, error.map((c) => third === undefined ? c / 3n : c * third)));
    }
  }

  /** All the cube roots of a non-zero integer of the field. */
  of(a: Vector, ctx: Context): Vector[] {
    const { valuation, unit } = this.prime.split(a);
    if (valuation % 3 !== 0) return [];
    // With w the unit part of the uniformiser pi, the root is pi^(v/3) unit y, where y^3 unit^2 w^v = 1.
    const w = this.prime.divide(this.#uniformiser);
    const inverted = this.#mul(this.#power(unit, 2), this.#power(w, valuation));
    const factor = this.#mul(this.#power(this.#uniformiser, valuation / 3), unit);
    return this.#starts(inverted, ctx).map((start) => this.#mul(factor, this.#refine(inverted, start)));
  }
}
