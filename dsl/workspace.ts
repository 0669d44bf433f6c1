import { InputError } from "../lib/errors.ts";
import type { Options } from "../lib/context.ts";
import { describeError, Located, suggestion } from "./errors.ts";
import { Evaluator } from "./evaluate.ts";
import { Interpreter } from "./interpreter.ts";
import { WHOLE_LIBRARY } from "./library.ts";
import { parseEquation } from "./parse.ts";
import type { Session } from "./session.ts";
import { Arguments, Callable } from "./values/function.ts";
import { MatrixValue } from "./values/matrix.ts";
import { Real } from "./values/real.ts";
import { Residue } from "./values/residue.ts";
import { integer, RATIONALS, Scalar } from "./values/scalar.ts";
import { isList, Item, show, type Value } from "./values/value.ts";

/** A mathematical object of a workspace, such as a field element, a cubic or an algebra. */
export interface Handle {
  /** Its text in the ctp language. */
  toString(): string;
}

/**
 * A value as JavaScript sees it. An integer is a bigint, a value in Z/p or a real one a number, and a list or a matrix
 * an array. Whole numbers are accepted as integers.
 */
export type Datum = bigint | number | boolean | string | null | Handle | readonly Datum[];

class ItemHandle implements Handle {
  constructor(readonly item: Item, readonly session: Session) {}
  toString(): string {
    return show(this.item, this.session);
  }
}

/** The options of a workspace. */
export interface WorkspaceOptions extends Options {
  /** Receives each warning about a script. By default they go to `console.warn`. */
  warn?: (message: string) => void;
}

/**
 * The variables and the built-in functions of the ctp language, for use from a program. Costly results are kept.
 *
 * ```ts
 * console.log(new Workspace().run("curve E = 37a1; conductor(E)")); // [ "37" ]
 * ```
 */
export class Workspace {
  readonly #interpreter: Interpreter;
  #printed: string[] = [];

  /** The time limit holds for each call. */
  constructor(options: WorkspaceOptions = {}) {
    const output = { print: (text: string) => void this.#printed.push(text), warn: options.warn ?? console.warn };
    this.#interpreter = new Interpreter(WHOLE_LIBRARY, options, output);
  }

  #toValue(datum: Datum): Value {
    if (datum instanceof ItemHandle) return datum.item;
    if (Array.isArray(datum)) return datum.map((item) => this.#toValue(item));
    if (typeof datum === "bigint" || Number.isSafeInteger(datum)) return integer(datum as bigint | number);
    if (datum === null || typeof datum === "string" || typeof datum === "boolean") return datum;
    throw new InputError(`${datum} is not an exact value: use a bigint, or a value from the workspace`);
  }

  #toDatum(value: Value): Datum {
    if (isList(value)) return value.map((item) => this.#toDatum(item));
    if (value instanceof MatrixValue) return this.#toDatum(value.rows);
    if (value instanceof Real) return value.value.rounded(this.#interpreter.session.ctx);
    if (value instanceof Residue) return Number(value.value);
    if (value instanceof Scalar && value.field === RATIONALS && value.rational!.den === 1n) return value.rational!.num;
    return value instanceof Item ? new ItemHandle(value, this.#interpreter.session) : value;
  }

  /** Runs a step with a fresh clock. An error keeps its class, and gains its place in any text. */
  #guard<T>(step: (session: Session) => T): T {
    this.#interpreter.session.restart();
    try {
      return step(this.#interpreter.session);
    } catch (error) {
      if (!(error instanceof Located)) throw error;
      if (error.source.name !== "") error.error.message = describeError(error);
      throw error.error;
    }
  }

  /** Runs a script, and returns what it printed. */
  run(text: string): string[] {
    this.#printed = [];
    this.#guard(() => this.#interpreter.run({ name: "<script>", text }));
    return this.#printed;
  }

  /** The value of an expression. */
  evaluate(text: string): Datum {
    const source = { name: "<expression>", text };
    return this.#guard((session) =>
      this.#toDatum(new Evaluator(session, source, session.globals).value(parseEquation(source)))
    );
  }

  /** Sets a variable. */
  set(name: string, datum: Datum): void {
    this.#interpreter.session.globals.variables.set(name, this.#toValue(datum));
  }

  /** Calls a built-in function, or one that a script has defined. */
  call(name: string, ...args: Datum[]): Datum {
    return this.#guard((session) => {
      const target = session.globals.lookup(name);
      const labels = args.map((_, i) => `argument ${i + 1}`.padEnd(12));
      if (!(target instanceof Callable)) {
        throw new InputError(`${name} is not a function${suggestion(name, session.globals.names())}`);
      }
      const spans = labels.map((label, i) => ({ start: 12 * i, end: 12 * i + label.trim().length }));
      return this.#toDatum(
        target.call(
          new Arguments(
            session,
            args.map((arg) => this.#toValue(arg)),
            { name: "", text: labels.join("") },
            spans,
          ),
        ),
      );
    });
  }
}
