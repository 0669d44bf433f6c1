import { SmallField } from "../arith/finite_field.ts";
import { mod } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { modSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { combineIntegers, kernelMod, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { type Echelon, echelon, freeColumns, type Matrix, reduceBy } from "../linear/matrix.ts";

/** A vector or a square matrix with entries modulo the power of p that is worked with. */
type Small = readonly number[];

/**
 * The units at a prime above p, modulo p-th powers. They are read off modulo pi^precision, where
 * precision = floor(p e / (p - 1)) + 1, so all arithmetic is modulo p^2; or for p = 2, modulo 8.
 */
export class PrincipalUnits {
  readonly precision: number;
  /** The dimension over F_p. */
  readonly dimension: number;
  /** An element of valuation 1. */
  readonly uniformiser: Vector;
  readonly #field: SmallField;
  readonly #quotient: Order;
  readonly #n: number;
  readonly #modulus: number;
  /** The generators 1 + b pi^i, by level i, each with the form that reads its coefficient in u - 1, times the modulus. */
  readonly #generators: { action: Small; reader: Small }[] = [];
  readonly #piPowers: Small[] = [];
  readonly #residuePowers: Small[];
  readonly #one: Small;
  readonly #relations: Echelon<number>;
  readonly #free: number[];

  constructor(readonly prime: PrimeIdeal) {
    const { p, order } = prime;
    const modulus = p === 2n ? 8n : p * p;
    const readerModulus = modulus * p;
    const lifts = prime.residueBasis();
    const quotient = order.modulo(modulus);
    this.#quotient = quotient;
    this.#field = new SmallField(Number(p));
    this.#n = order.n;
    this.#modulus = Number(modulus);
    this.#one = this.#small([order.one]);
    this.precision = Math.floor(Number(p) * prime.e / (Number(p) - 1)) + 1;
    const candidate = [...kernelMod(prime.images, p), order.from(p)].find((x) => !prime.contains(prime.divide(x)))!;
    const correction = prime.residueField.inv(prime.residue(prime.divide(candidate)));
    this.uniformiser = order.mul(candidate, combineIntegers(correction, lifts));
    const pi = this.uniformiser.map((c) => c % modulus);
    let piPower = order.one;
    let divider = order.from(modulus);
    for (let level = 1; level < this.precision; level++) {
      piPower = quotient.mul(piPower, pi).map((c) => c % modulus);
      divider = prime.divide(divider);
      const readers = multiplyIntegers(order.matrix(divider.map((c) => c % readerModulus)), prime.images);
      this.#piPowers.push(this.#small(quotient.matrix(piPower)));
      lifts.forEach((b, j) =>
        this.#generators.push({
          action: this.#small(quotient.matrix(order.add(order.one, quotient.mul(b, piPower)))),
          reader: readers.map((row) => Number(mod(row[j], readerModulus))),
        })
      );
    }
    const shifted = [...lifts, ...lifts.slice(1).map((b) => order.add(b, order.one)), order.from(2n)];
    this.#residuePowers = shifted.map((b) => this.#small(quotient.matrix(quotient.powMod(b, p, modulus))));
    const pthPowers = this.#generators.map(({ action }) => {
      let x = this.#one;
      for (let k = 0; k < p; k++) x = this.#times(x, action);
      return this.#digits(x);
    });
    this.#relations = echelon(this.#field, pthPowers);
    this.#free = freeColumns(this.#relations, this.#generators.length);
    this.dimension = this.#free.length;
  }

  #small(m: Matrix<bigint>): Small {
    const out: number[] = [];
    const modulus = BigInt(this.#modulus);
    for (const row of m) {
      for (const c of row) out.push(Number(c % modulus) | 0);
    }
    return out;
  }

  #times(x: Small, action: Small): Small {
    const n = this.#n;
    const out: number[] = [];
    for (let j = 0; j < n; j++) {
      let total = 0;
      for (let i = 0; i < n; i++) total += Math.imul(x[i], action[i * n + j]);
      out.push(total % this.#modulus | 0);
    }
    return out;
  }

  /** Minus the exponents of the generators that bring a principal unit to 1. */
  #digits(x: Small): number[] {
    const p = this.#field.p;
    return this.#generators.map(({ action, reader }) => {
      let total = 0;
      for (let i = 0; i < this.#n; i++) total += (x[i] - this.#one[i]) * reader[i];
      const digit = modSmall(total / this.#modulus, p);
      for (let k = digit; k % p !== 0; k++) x = this.#times(x, action);
      return digit;
    });
  }

  #project(digits: readonly number[]): number[] {
    const reduced = reduceBy(this.#field, this.#relations, digits);
    return this.#free.map((j) => reduced[j]);
  }

  /** The class of a local unit. Its (q - 1)-th power is principal, and q - 1 = -1 modulo p. */
  log(unit: Vector): number[] {
    const principal = this.#quotient.powMod(unit, this.prime.norm - 1n, BigInt(this.#modulus));
    return this.#project(this.#digits(this.#small([principal])).map((d) => this.#field.neg(d)));
  }

  /** Without end: for random a = uniformiser^power * unit, the power and the classes of the unit and of 1 - a. */
  *steinbergPairs(ctx: Context): Generator<{ power: number; unit: number[]; complement: number[] }> {
    const digits = tabulate(this.#generators.length, () => 0);
    for (let unit = this.#one;;) {
      ctx.poll();
      for (let step = 0; step < 3; step++) {
        const i = ctx.below(digits.length);
        unit = this.#times(unit, this.#generators[i].action);
        digits[i] = this.#field.add(digits[i], 1);
      }
      // A p-th power varies the residue of a and not its class.
      unit = this.#times(unit, this.#residuePowers[ctx.below(this.#residuePowers.length)]);
      const power = 1 + Math.floor(ctx.random() ** 3 * this.#piPowers.length);
      const complement = this.#times(unit, this.#piPowers[power - 1]).map((c, i) => this.#one[i] - c);
      yield { power, unit: this.#project(digits), complement: this.#project(this.#digits(complement)) };
    }
  }
}
