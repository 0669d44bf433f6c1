import { logarithm } from "../../lib/arith/elementary.ts";
import { abs, exactRoot, mod } from "../../lib/arith/integer.ts";
import { QQ, rational } from "../../lib/arith/rational.ts";
import { RealNumber } from "../../lib/arith/real_number.ts";
import { InputError } from "../../lib/errors.ts";
import { operate } from "../operators.ts";
import type { Session } from "../session.ts";
import type { Builtin, Topic } from "../values/function.ts";
import { boundedExponential, checkedReal, Real, toReal } from "../values/real.ts";
import { fraction, integer, toRational, toWhole } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";

const HALF = fraction(rational(1n, 2n));

function log(value: Value, { ctx }: Session): Value {
  const x = toReal(value);
  if (x.sign(ctx) <= 0) throw new InputError("the logarithm is of a positive number");
  if (!(value instanceof Real) && QQ.isZero(QQ.sub(toRational(value), QQ.one))) return integer(0);
  return new Real(new RealNumber((R, [ball]) => logarithm(R, ball), [x]));
}

function exp(value: Value, { ctx }: Session): Value {
  const x = toReal(value);
  if (!(value instanceof Real) && QQ.isZero(toRational(value))) return integer(1);
  return checkedReal(new RealNumber((R, [ball]) => boundedExponential(R, ball), [x]), ctx);
}

function sqrt(value: Value, session: Session): Value {
  if (toReal(value).sign(session.ctx) < 0) {
    throw new InputError("the result is not a real number; for an exact root, declare field K = Q[a]/(a^2 - d)");
  }
  if (!(value instanceof Real)) {
    const { num, den } = toRational(value);
    const root = exactRoot(num * den, 2);
    if (root !== undefined) return fraction(rational(root, den));
  }
  return operate("^", new Real(toReal(value)), HALF, session);
}

function floor(value: Value, { ctx }: Session): Value {
  if (value instanceof Real) return integer(value.value.floor(ctx));
  const { num, den } = toRational(value, "a real number");
  return integer((num - mod(num, den)) / den);
}

const ENTRIES: readonly Builtin[] = [{
  name: "abs",
  signatures: ["a"],
  help: "The absolute value of a rational or real number.",
  example: "assert abs(-2/3) == 2/3",
  run: (args) =>
    args.get(0, (value) => {
      if (value instanceof Real) return new Real(new RealNumber((R, [x]) => R.abs(x), [value.value]));
      const { num, den } = toRational(value);
      return fraction({ num: abs(num), den });
    }),
}, {
  name: "digits",
  signatures: ["a, n"],
  help: "A real or rational number, rounded to n significant digits, as a string. Every digit is proved.",
  example: 'assert digits(height(point("37a1", 0, 0)), 20) == "0.051111408239968840236"',
  run: (args) => args.get(0, toReal).decimal(Number(args.get(1, toWhole)), args.ctx),
}, {
  name: "log",
  signatures: ["a"],
  help: "The natural logarithm of a positive number.",
  example: 'assert digits(log(2), 10) == "0.6931471806"',
  run: (args) => args.get(0, log),
}, {
  name: "exp",
  signatures: ["a"],
  help: "The exponential of a real number.",
  example: 'assert digits(exp(1), 10) == "2.718281828"',
  run: (args) => args.get(0, exp),
}, {
  name: "sqrt",
  signatures: ["a"],
  help: "The real square root, which is exact for the square of a rational number. For a root that is an element of " +
    'a field, declare field K = Q[a]/(a^2 - d), or give a curve as text, such as "[sqrt(2), 1]".',
  example: 'assert sqrt(9/4) == 3/2 and digits(sqrt(2), 5) == "1.4142"',
  run: (args) => args.get(0, sqrt),
}, {
  name: "floor",
  signatures: ["a"],
  help: "The greatest integer that is at most a. It fails for a real number that cannot be told from an integer.",
  example: "assert floor(-7/2) == -4 and floor(exp(10)) == 22026",
  run: (args) => args.get(0, floor),
}, {
  name: "round",
  signatures: ["a"],
  help: "The nearest integer, which is floor(a + 1/2).",
  example: "assert round(5/2) == 3 and round(sqrt(2)^2) == 2",
  run: (args) => args.get(0, (value, session) => floor(operate("+", value, HALF, session), session)),
}];

/** Real numbers. */
export const TOPIC: Topic = { title: "Real numbers", builtins: ENTRIES };
