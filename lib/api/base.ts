// What all the objects of the typed library share: exact input, printing, settings and objections.
import { InputError, LimitError } from "../errors.ts";
import { Context, type ContextOptions, type Options } from "../context.ts";
import { bitLength } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { isPrime } from "../arith/primality.ts";
import { QQ, type Rational } from "../arith/rational.ts";
import { readRational } from "../format/notation.ts";

/** An exact number: a safe integer, a bigint, or text such as "-3/4". */
export type Exact = number | bigint | string;

/** Larger numbers are not tested for primality. */
export const MAX_PRIME_BITS = 4000;

/** The rational number that an exact value stands for. */
export function exactRational(value: Exact): Rational {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return QQ.from(BigInt(value));
  if (typeof value === "string" && /^\s*[-+]?\d+\s*(\/\s*\d+\s*)?$/.test(value)) return readRational(value);
  throw new InputError(
    `${value} is not an exact integer or fraction: give it as a bigint, or as a string such as "-3/4"`,
  );
}

/** The integer that an exact value must be. */
export function exactInteger(value: Exact): bigint {
  const { num, den } = exactRational(value);
  if (den !== 1n) throw new InputError(`${value} is not an integer`);
  return num;
}

/** The prime number that an exact value must be. */
export function exactPrime(value: Exact): bigint {
  const p = exactInteger(value);
  if (bitLength(p) > MAX_PRIME_BITS) {
    throw new LimitError(`the number of binary digits in a prime is limited to ${MAX_PRIME_BITS}`);
  }
  if (!isPrime(p)) throw new InputError(`${p} is not a prime number`);
  return p;
}

/** A whole number that must lie between 1 and `limit`. */
export function countUpTo(limit: number, what: string, value: Exact): number {
  const n = exactInteger(value);
  if (n < 1n || n > limit) throw new InputError(`${what} must be between 1 and ${limit}`);
  return Number(n);
}

/** An object that `console.log` shows as a number theorist would write it. */
export abstract class Printable {
  /** Its text. */
  abstract toString(): string;

  /** What `JSON.stringify` writes. */
  toJSON(): string | string[] {
    return this.toString();
  }

  /** @ignore */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** The settings and the costly results that related objects share. It serves wherever options are taken. */
export class Runtime implements Options {
  readonly seed?: number;
  /** The torsion algebras that have been given out, each with the text of its curve and its prime. */
  readonly torsionAlgebras: Map<Printable, { curve: string; p: number }> = new Map();
  readonly #results = new WeakMap<object, Map<string, unknown>>();

  constructor(readonly options: ContextOptions) {
    this.seed = options.seed;
  }

  /** The runtime that some options stand for. */
  static of(options: Options): Runtime {
    return options instanceof Runtime ? options : new Runtime(options);
  }

  /** The context of one call, with a fresh clock. */
  context(): Context {
    return new Context(this.options);
  }

  /** A result that is computed once for its owner. Each key must always be used with one type. */
  remember<T>(owner: object, key: string, compute: () => T): T {
    if (!this.#results.has(owner)) this.#results.set(owner, new Map());
    return cached(this.#results.get(owner)!, key, compute) as T;
  }
}

/**
 * An objection to one argument. A caller that knows the user's names for it and for the curve can word it with them.
 */
export class Objection extends InputError {
  /** `curve` is text that builds the curve in the language. */
  constructor(
    readonly subject: unknown,
    readonly curve: string,
    readonly phrase: (subject: string, curve: string) => string,
  ) {
    super(phrase("the argument", curve));
  }
}
