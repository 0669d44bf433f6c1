// Approximate real numbers, such as heights.
import { InputError } from "../../lib/errors.ts";
import { bitLength } from "../../lib/arith/integer.ts";
import { heightText } from "../../lib/height/height.ts";
import type { Arithmetic } from "../syntax.ts";
import { Scalar, toRational } from "./scalar.ts";
import { Item, type Value } from "./value.ts";

const OPERATIONS: Partial<Record<Arithmetic, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

/** The bits of a quotient that a double can use. */
const QUOTIENT_BITS = 64;

/** A rational number or a real one, as a double. */
export function toDouble(value: Value): number {
  if (value instanceof Real) return value.value;
  const { num, den } = toRational(value, "a real number");
  const shift = QUOTIENT_BITS + bitLength(den) - bitLength(num);
  return Number((num << BigInt(shift)) / den) * 2 ** -shift;
}

/** A real number that is known to about twelve digits. */
export class Real extends Item {
  readonly kind = "a real number";

  constructor(readonly value: number) {
    super();
    if (!Number.isFinite(value)) throw new InputError("the result is not a real number of a size that can be held");
  }

  show(): string {
    return heightText(this.value);
  }

  override operate(operator: Arithmetic, left: Value, right: Value): Value | undefined {
    const operation = OPERATIONS[operator];
    const areNumbers = [left, right].every((side) => side instanceof Real || side instanceof Scalar);
    return operation && areNumbers ? new Real(operation(toDouble(left), toDouble(right))) : undefined;
  }

  override equals(): never {
    throw new InputError("a real number is approximate, so it has no ==; test abs(a - b) < 1/10^9");
  }
}
