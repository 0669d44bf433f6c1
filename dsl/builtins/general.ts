import { tabulate } from "../../lib/arith/list.ts";
import { QQ } from "../../lib/arith/rational.ts";
import { InputError } from "../../lib/errors.ts";
import { within } from "../limits.ts";
import { compare, operate } from "../operators.ts";
import type { Session } from "../session.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { fraction, integer, toRational } from "../values/scalar.ts";
import { concatenated, expected, itemsOf, plainText, type Value } from "../values/value.ts";

/** The string that a value must be. */
export function toText(value: Value): string {
  if (typeof value !== "string") throw expected("a string", value);
  return value;
}

function truths(value: Value, session: Session): boolean[] {
  return itemsOf(value, session).map((item) => {
    if (typeof item !== "boolean") throw expected("true or false in the list", item);
    return item;
  });
}

function fold(args: Arguments, operator: "+" | "*"): Value {
  const [first = integer(operator === "+" ? 0 : 1), ...rest] = args.get(0, itemsOf);
  return rest.reduce((a: Value, b) => {
    args.ctx.poll();
    return operate(operator, a, b, args.session);
  }, first);
}

function sorted(args: Arguments): Value[] {
  const items = args.has(1) ? args.values : args.get(0, itemsOf);
  return items.toSorted((a, b) => {
    args.ctx.poll();
    return compare(a, b, args.ctx);
  });
}

function extreme(args: Arguments, position: number): Value {
  const found = sorted(args).at(position);
  if (found === undefined) throw new InputError("the list is empty");
  return found;
}

function steppedRange(args: Arguments): Value {
  const [first, last] = [0, 1].map((i) => args.get(i, (value) => toRational(value)));
  const step = args.optional(2, (value) => toRational(value)) ?? QQ.one;
  if (QQ.isZero(step)) throw new InputError("the step must not be 0");
  const steps = QQ.mul(QQ.sub(last, first), QQ.inv(step));
  const count = steps.num < 0n ? 0 : Number(steps.num / steps.den) + 1;
  within("length", count);
  return tabulate(count, (i) => {
    args.ctx.poll();
    return fraction(QQ.add(first, QQ.mul(step, QQ.from(BigInt(i)))));
  });
}

const ENTRIES: readonly Builtin[] = [{
  name: "len",
  signatures: ["list"],
  help: "The number of items of a list, or of characters of a string.",
  example: "assert len(1..10) == 10",
  run: (args) => integer(typeof args.values[0] === "string" ? [...args.values[0]].length : args.get(0, itemsOf).length),
}, {
  name: "sum",
  signatures: ["list"],
  help: "The sum of a list.",
  example: "assert sum([n^2 for n in 1..24]) == 70^2",
  run: (args) => fold(args, "+"),
}, {
  name: "product",
  signatures: ["list"],
  help: "The product of a list.",
  example: "assert product(1..5) == 120",
  run: (args) => fold(args, "*"),
}, {
  name: "min",
  signatures: ["list", "a, b"],
  help: "The least of some rational numbers.",
  example: "assert min([1/2, 1/3]) == 1/3",
  run: (args) => extreme(args, 0),
}, {
  name: "max",
  signatures: ["list", "a, b"],
  help: "The greatest of some rational numbers.",
  example: "assert max(2, 3) == 3",
  run: (args) => extreme(args, -1),
}, {
  name: "sort",
  signatures: ["list"],
  help: "Rational numbers in increasing order.",
  example: "assert sort([3, 1, 2]) == [1, 2, 3]",
  run: sorted,
}, {
  name: "concat",
  signatures: ["list, list"],
  help: "Two lists, one after the other.",
  example: "assert concat([1], [2, 3]) == [1, 2, 3]",
  run: (args) => concatenated(args.get(0, itemsOf), args.get(1, itemsOf)),
}, {
  name: "append",
  signatures: ["list, item"],
  help: "The list with one more item. The statement v.append(item) also stores it in v.",
  example: "v = append([1], 2)\nv.append(3)\nassert v == [1, 2, 3]",
  run: (args) => concatenated(args.get(0, itemsOf), [args.values[1]]),
}, {
  name: "all",
  signatures: ["list"],
  help: "Whether every item of a list is true.",
  example: "assert all([n > 0 for n in 1..5])",
  run: (args) => !args.get(0, truths).includes(false),
}, {
  name: "any",
  signatures: ["list"],
  help: "Whether some item of a list is true.",
  example: "assert any([n^2 == 49 for n in 1..9])",
  run: (args) => args.get(0, truths).includes(true),
}, {
  name: "str",
  signatures: ["value"],
  help: "The text that print would show. Strings are joined with +.",
  example: 'assert "p = " + str(3) == "p = 3"',
  run: (args) => args.get(0, plainText),
}, {
  name: "range",
  signatures: ["first, last", "first, last, step"],
  help: "The rational numbers first, first + step, ... as far as last, which is included. The step may be negative.",
  example: "assert range(1, 7, 3) == [1, 4, 7] and range(3, 1, -1) == [3, 2, 1] and range(1, 3) == 1..3",
  run: steppedRange,
}];

/** Lists and strings. */
export const TOPIC: Topic = { title: "Lists and strings", builtins: ENTRIES };
