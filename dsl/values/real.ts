// Real numbers, such as heights. Each is kept as the way to compute it, so that every digit shown of a result is right.

import { exponential, logarithm } from "../../lib/arith/elementary.ts";
import { abs } from "../../lib/arith/integer.ts";
import { QQ } from "../../lib/arith/rational.ts";
import { midpointOf, type RealBall, RealBalls, withEnoughBits } from "../../lib/arith/real_ball.ts";
import { RealNumber, USUAL_BITS, USUAL_DIGITS, withoutTrailingZeros } from "../../lib/arith/real_number.ts";
import { interruptible, power } from "../../lib/arith/ring.ts";
import type { Context } from "../../lib/context.ts";
import { InputError } from "../../lib/errors.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { Scalar, toRational } from "./scalar.ts";
import { Item, type Setting, type Value } from "./value.ts";

/** The real number that a rational or a real value stands for. */
export function toReal(value: Value): RealNumber {
  return value instanceof Real ? value.value : RealNumber.of(toRational(value, "a real number"));
}

/** The sign of a - b. */
export function compareReals(a: RealNumber, b: RealNumber, ctx: Context): number {
  return new RealNumber((R, [x, y]) => R.sub(x, y), [a, b]).sign(ctx);
}

function inverse(a: RealNumber, ctx: Context): RealNumber {
  if (a.sign(ctx) === 0) throw new InputError("division by a real number that cannot be told from zero");
  return new RealNumber((R, [x]) => R.inv(x), [a]);
}

/** The exponential of a ball, unless it would pass the limit on numbers. */
export function boundedExponential(R: RealBalls, x: RealBall): RealBall {
  within("bits", Math.abs(midpointOf(x)) / Math.LN2);
  return exponential(R, x);
}

/** A real number as a value, unless it passes the limit on numbers. */
export function checkedReal(value: RealNumber, ctx: Context): Real {
  const { exponent } = withEnoughBits(USUAL_BITS, (bits) => value.ball(new RealBalls(bits), ctx));
  within("bits", Math.abs(exponent));
  return new Real(value);
}

/** A power. Unless its exponent is an integer, its base must not be negative. */
function realPower(base: RealNumber, exponent: Value, ctx: Context): RealNumber {
  const exact = exponent instanceof Scalar ? exponent.rational : undefined;
  if (exact?.den === 1n) {
    const factor = exact.num < 0n ? inverse(base, ctx) : base;
    return new RealNumber((R, [x], now) => power(interruptible(R, now), x, abs(exact.num)), [factor]);
  }
  const sign = base.sign(ctx);
  if (sign === 0 && toReal(exponent).sign(ctx) > 0) return RealNumber.of(QQ.zero);
  if (sign <= 0) throw new InputError("the result is not a real number");
  return new RealNumber((R, [x, y]) => boundedExponential(R, R.mul(y, logarithm(R, x))), [base, toReal(exponent)]);
}

function realResult(operator: Arithmetic, a: RealNumber, right: Value, ctx: Context): RealNumber | undefined {
  const b = toReal(right);
  switch (operator) {
    case "+":
      return new RealNumber((R, [x, y]) => R.add(x, y), [a, b]);
    case "-":
      return new RealNumber((R, [x, y]) => R.sub(x, y), [a, b]);
    case "*":
      return new RealNumber((R, [x, y]) => R.mul(x, y), [a, b]);
    case "/":
      return new RealNumber((R, [x, y]) => R.mul(x, y), [a, inverse(b, ctx)]);
    case "^":
      return realPower(a, right, ctx);
    default:
      return undefined;
  }
}

/** A real number. It is shown with twelve digits. */
export class Real extends Item {
  readonly kind = "a real number";

  constructor(readonly value: RealNumber) {
    super();
  }

  show({ ctx }: Setting): string {
    return withoutTrailingZeros(this.value.decimal(USUAL_DIGITS, ctx));
  }

  override operate(operator: Arithmetic, left: Value, right: Value, { ctx }: Setting): Value | undefined {
    const areNumbers = [left, right].every((side) => side instanceof Real || side instanceof Scalar);
    const result = areNumbers ? realResult(operator, toReal(left), right, ctx) : undefined;
    return result && checkedReal(result, ctx);
  }

  override equals(): never {
    throw new InputError("a real number is approximate, so it has no ==; test abs(a - b) < 1/10^9");
  }
}
