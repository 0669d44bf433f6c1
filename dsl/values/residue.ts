import { InputError } from "../../lib/errors.ts";
import { abs, centred, invMod, mod, powMod } from "../../lib/arith/integer.ts";
import type { Arithmetic } from "../syntax.ts";
import { Scalar, toInteger } from "./scalar.ts";
import { Item, type Value } from "./value.ts";

/** A value in Z/p, usually Z/3. It is shown nearest to zero, and equals every integer in its class. */
export class Residue extends Item {
  readonly value: bigint;

  constructor(value: bigint | number, readonly modulus = 3n) {
    super();
    this.value = centred(BigInt(value), modulus);
  }

  get kind(): string {
    return `a value in Z/${this.modulus}`;
  }

  show(): string {
    return `${this.value}`;
  }

  #lift(value: Value): bigint | undefined {
    if (value instanceof Residue) return value.modulus === this.modulus ? value.value : undefined;
    return value instanceof Scalar && value.rational?.den === 1n ? value.rational.num : undefined;
  }

  #invert(a: bigint): bigint {
    if (a % this.modulus === 0n) throw new InputError(`division by zero in Z/${this.modulus}`);
    return invMod(a, this.modulus);
  }

  override operate(operator: Arithmetic, left: Value, right: Value): Value | undefined {
    const a = this.#lift(left);
    const b = this.#lift(right);
    const p = this.modulus;
    if (a === undefined || b === undefined || operator === "%" || operator === "//") return undefined;
    if (operator === "^") return new Residue(powMod(toInteger(right) < 0n ? this.#invert(a) : a, abs(b), p), p);
    return new Residue(
      operator === "+" ? a + b : operator === "-" ? a - b : a * (operator === "*" ? b : this.#invert(b)),
      p,
    );
  }

  override equals(other: Value): boolean | undefined {
    const b = this.#lift(other);
    return b === undefined ? undefined : mod(this.value - b, this.modulus) === 0n;
  }
}
