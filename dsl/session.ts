import { Context, type ContextOptions } from "../lib/context.ts";
import { cached } from "../lib/arith/list.ts";
import type { Curve } from "../lib/curve/curve.ts";
import type { Value } from "./values/value.ts";

/** Variables, with those of the enclosing scope behind them. */
export class Scope {
  readonly variables = new Map<string, Value>();

  constructor(readonly outer?: Scope) {}

  lookup(name: string): Value | undefined {
    return this.variables.has(name) ? this.variables.get(name) : this.outer?.lookup(name);
  }

  /** All visible names. */
  names(): string[] {
    return [...this.variables.keys(), ...this.outer?.names() ?? []];
  }
}

/** What lasts from one statement to the next: variables, settings, and costly results. */
export class Session {
  /** The predefined names. */
  readonly library: Scope = new Scope();
  readonly globals: Scope = new Scope(this.library);
  /** The curve of the latest `curve` declaration. */
  curve?: Curve;
  ctx: Context;
  /** Primes that are tried first in every factorisation. */
  readonly primes: bigint[];
  readonly #results = new WeakMap<object, Map<string, unknown>>();

  constructor(readonly options: ContextOptions, readonly print: (text: string) => void) {
    this.primes = new Context(options).givenPrimes;
    this.ctx = this.restart();
  }

  /** Starts the clock and the random source afresh. */
  restart(): Context {
    return this.ctx = new Context({ ...this.options, primes: this.primes });
  }

  /** A result that is computed once for its owner. Each key must always be used with one type. */
  remember<T>(owner: object, key: string, compute: () => T): T {
    if (!this.#results.has(owner)) this.#results.set(owner, new Map());
    return cached(this.#results.get(owner)!, key, compute) as T;
  }

  /** The name of a global variable whose value passes a test. */
  nameOf(test: (value: Value) => boolean): string | undefined {
    return [...this.globals.variables].find(([name, value]) => name !== "_" && name !== "ans" && test(value))?.[0];
  }
}
