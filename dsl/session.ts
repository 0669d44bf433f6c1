import { Context, type ContextOptions } from "../lib/context.ts";
import { cached } from "../lib/arith/list.ts";
import { Runtime } from "../lib/api/base.ts";
import { NumberField } from "../lib/api/field.ts";
import { Scalar } from "./values/scalar.ts";
import { Item, type Setting, type Value } from "./values/value.ts";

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

/** Where a session writes. */
export interface Output {
  print(text: string): void;
  warn(text: string): void;
}

/** For text that is only evaluated. */
export const SILENT: Output = { print: () => {}, warn: () => {} };

/** What lasts from one statement to the next: variables, settings, and costly results. */
export class Session extends Runtime implements Setting {
  /** The predefined names. */
  readonly library: Scope = new Scope();
  readonly globals: Scope = new Scope(this.library);
  /** The curve of the latest `curve` declaration, and the curve that was last assigned to a variable. */
  declaredCurve?: Value;
  assignedCurve?: Value;
  ctx: Context;
  /** Primes that are tried first in every factorisation. */
  readonly primes: bigint[];
  /** The fields that were written as Q[t]/(f), by their text. */
  readonly #fields = new Map<string, NumberField>();

  constructor(options: ContextOptions, readonly output: Output) {
    super(options);
    this.primes = new Context(options).givenPrimes;
    this.ctx = this.restart();
  }

  /** Starts the clock and the random source afresh. */
  restart(): Context {
    this.ctx = new Context({ ...this.options, primes: this.primes });
    return this.ctx;
  }

  override context(): Context {
    return this.ctx;
  }

  nameOf(test: (value: Value) => boolean): string | undefined {
    return [...this.globals.variables].find(([name, value]) => name !== "_" && name !== "ans" && test(value))?.[0];
  }

  curveName(source: string): string {
    return this.nameOf((value) => value instanceof Item && value.kind === "a curve" && value.show(this) === source) ??
      source;
  }

  /** The field that a text Q[t]/(f) stands for. It is always the same one, so that its old elements stay usable. */
  fieldWrittenAs(field: NumberField): NumberField {
    const text = `${field}`;
    const torsionAlgebra = this.torsionAlgebras.keys().find((other) => `${other}` === text);
    return cached(this.#fields, text, () => torsionAlgebra instanceof NumberField ? torsionAlgebra : field);
  }

  fieldText(field: NumberField): string {
    const origin = this.torsionAlgebras.get(field);
    if (!origin || this.fieldWrittenAs(field) === field) return `${field}`;
    return `torsion_algebra(${this.curveName(origin.curve)}, ${origin.p})`;
  }

  /** A name that is still free is given to the generator, so that what is printed with it can be pasted back. */
  namesGenerator(field: NumberField): boolean {
    const value = this.globals.lookup(field.variable);
    if (value === undefined) this.library.variables.set(field.variable, new Scalar(field.generator));
    return value === undefined ||
      (value instanceof Scalar && value.field === field && value.typed.equals(field.generator));
  }
}
