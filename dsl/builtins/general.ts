import { abs, bitLength, gcd, lcm, log2 } from "../../lib/arith/integer.ts";
import { isPrime } from "../../lib/arith/primality.ts";
import { RealNumber } from "../../lib/arith/real_number.ts";
import { InputError } from "../../lib/errors.ts";
import { within } from "../limits.ts";
import { compare, operate } from "../operators.ts";
import type { Session } from "../session.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { Real, toReal } from "../values/real.ts";
import { Residue } from "../values/residue.ts";
import { fraction, integer, toInteger, toPrime, toRational, toWhole } from "../values/scalar.ts";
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
  name: "numerator",
  signatures: ["a"],
  help: "The numerator of a rational number.",
  example: "assert numerator(-4/6) == -2",
  run: (args) => args.get(0, (value) => integer(toRational(value).num)),
}, {
  name: "denominator",
  signatures: ["a"],
  help: "The denominator of a rational number.",
  example: "assert denominator(-4/6) == 3",
  run: (args) => args.get(0, (value) => integer(toRational(value).den)),
}, {
  name: "gcd",
  signatures: ["a, b"],
  help: "The greatest common divisor of two integers.",
  example: "assert gcd(12, 18) == 6",
  run: (args) => integer(gcd(args.get(0, toWhole), args.get(1, toWhole))),
}, {
  name: "lcm",
  signatures: ["a, b"],
  help: "The least common multiple of two integers.",
  example: "assert lcm(12, 18) == 36",
  run: (args) => {
    const [a, b] = [0, 1].map((i) => abs(args.get(i, toWhole)));
    return integer(a * b === 0n ? 0n : lcm(a, b));
  },
}, {
  name: "is_prime",
  signatures: ["n"],
  help: "Whether an integer is prime, by the Baillie-PSW test.",
  example: "assert is_prime(2^127 - 1)",
  run: (args) => {
    const n = args.get(0, toWhole);
    within("primeBits", bitLength(n));
    return isPrime(n);
  },
}, {
  name: "primes",
  signatures: ["n", "m, n"],
  help: "The primes up to n, or from m to n. In PARI/GP the same call gives the first n primes.",
  example: "assert primes(12) == [2, 3, 5, 7, 11] and primes(90, 100) == [97]",
  run: (args) => {
    const last = args.get(args.values.length - 1, toWhole);
    const first = args.has(1) ? args.get(0, toWhole) : 2n;
    within("length", Number(last - first) / Math.max(1, log2(last) * Math.LN2));
    within("primeBits", bitLength(last));
    const found: Value[] = [];
    for (let n = first < 2n ? 2n : first; n <= last; n++) {
      args.ctx.poll();
      if (isPrime(n)) found.push(integer(n));
    }
    return found;
  },
}, {
  name: "use_primes",
  signatures: ["primes"],
  help: "Tries these primes first in every later factorisation, such as that of a discriminant.",
  example: "use_primes([2^107 - 1, 2^127 - 1])\nassert len(factor((2^107 - 1)(2^127 - 1))) == 2",
  run: (args) => {
    args.session.primes.push(...args.get(0, (value, session) => itemsOf(value, session).map(toPrime)));
    return null;
  },
}, {
  name: "mod3",
  signatures: ["n"],
  help: "An integer as a value in Z/3. Such values are shown as -1, 0, 1, and equal every integer in their class.",
  example: "assert mod3(2) + 2 == 1",
  run: (args) => new Residue(args.get(0, toWhole)),
}, {
  name: "lift",
  signatures: ["value"],
  help: "The integer nearest to zero in a class modulo p.",
  example: "assert lift(mod3(5)) < 0",
  run: (args) =>
    args.get(0, (value) => integer(value instanceof Residue ? value.value : toInteger(value, "a value in Z/p"))),
}];

/** Lists, strings and integers. */
export const TOPIC: Topic = { title: "Lists, strings and integers", builtins: ENTRIES };
