import { factorInteger } from "../../lib/arith/factor_integer.ts";
import { abs, bitLength, gcd, lcm, log2, sortedSet } from "../../lib/arith/integer.ts";
import { tabulate } from "../../lib/arith/list.ts";
import { isPrime, kronecker } from "../../lib/arith/primality.ts";
import type { Context } from "../../lib/context.ts";
import { InputError } from "../../lib/errors.ts";
import { within } from "../limits.ts";
import type { Builtin, Topic } from "../values/function.ts";
import { Residue } from "../values/residue.ts";
import { integer, toInteger, toPrime, toRational, toWhole } from "../values/scalar.ts";
import { itemsOf, type Value } from "../values/value.ts";

function divisors(n: bigint, ctx: Context): bigint[] {
  if (n === 0n) throw new InputError("every integer divides 0");
  let found = [1n];
  for (const [p, exponent] of factorInteger(abs(n), ctx)) {
    within("length", found.length * (exponent + 1));
    const powers = tabulate(exponent + 1, (k) => p ** BigInt(k));
    found = found.flatMap((d) => powers.map((power) => d * power));
  }
  return sortedSet(found);
}

const ENTRIES: readonly Builtin[] = [{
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
  name: "is_squarefree",
  signatures: ["n"],
  help: "Whether no square above 1 divides an integer.",
  example: "assert is_squarefree(-30) and not is_squarefree(18)",
  run: (args) => {
    const n = args.get(0, toWhole);
    return n !== 0n && factorInteger(abs(n), args.ctx).every(([, exponent]) => exponent === 1);
  },
}, {
  name: "divisors",
  signatures: ["n"],
  help: "The positive divisors of a non-zero integer, in increasing order.",
  example: "assert divisors(12) == [1, 2, 3, 4, 6, 12]",
  run: (args) => args.get(0, (value) => divisors(toWhole(value), args.ctx).map(integer)),
}, {
  name: "kronecker",
  signatures: ["a, n"],
  help: "The Kronecker symbol (a/n) of two integers.",
  example: "assert kronecker(5, 2) == -1 and kronecker(-1, 13) == 1 and kronecker(6, 9) == 0",
  run: (args) => integer(kronecker(args.get(0, toWhole), args.get(1, toWhole))),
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

/** Integers. */
export const TOPIC: Topic = { title: "Integers", builtins: ENTRIES };
