import { InputError } from "../../lib/errors.ts";
import type { Context } from "../../lib/context.ts";
import { Objection } from "../../lib/api/base.ts";
import { abbreviate, locate } from "../errors.ts";
import type { Session } from "../session.ts";
import type { Source, Span } from "../syntax.ts";
import { Item, type Value } from "./value.ts";

/** Where a converted argument came from: its position, and its place in the list if it is an item. */
interface Origin {
  readonly span: Span;
  readonly name: string;
}

/** The arguments of one call, with their places in the source. */
export class Arguments {
  constructor(
    readonly session: Session,
    readonly values: readonly Value[],
    readonly source: Source,
    readonly spans: readonly Span[],
    readonly origins: Map<unknown, Origin> = new Map(),
  ) {}

  get ctx(): Context {
    return this.session.ctx;
  }

  /** Whether argument i was given. */
  has(i: number): boolean {
    return i < this.values.length;
  }

  /** Argument i as it was typed. */
  text(i: number): string {
    return abbreviate(this.source.text.slice(this.spans[i].start, this.spans[i].end), 40);
  }

  /** Converts argument i. An objection to it, now or later, is reported at its place. */
  get<T>(i: number, convert: (value: Value, session: Session) => T): T {
    if (!this.has(i)) throw new InputError("an argument is missing");
    const span = this.spans[i];
    try {
      const converted = convert(this.values[i], this.session);
      if (Array.isArray(converted)) {
        converted.forEach((item, k) => this.origins.set(item, { span, name: `item ${k + 1} of the list` }));
      }
      this.origins.set(converted, { span, name: this.text(i) });
      return converted;
    } catch (error) {
      throw error instanceof InputError && !(error instanceof Objection) ? locate(error, this.source, span) : error;
    }
  }

  /** Converts argument i, if it was given. */
  optional<T>(i: number, convert: (value: Value, session: Session) => T): T | undefined {
    return this.has(i) ? this.get(i, convert) : undefined;
  }

  /** The arguments after the first. */
  rest(): Arguments {
    return new Arguments(this.session, this.values.slice(1), this.source, this.spans.slice(1), this.origins);
  }

  /** An objection of the library in the user's own words, at the argument that it is about. */
  reword(objection: Objection): Error {
    const origin = objection.subject === undefined ? undefined : this.origins.get(objection.subject);
    const error = new InputError(
      objection.phrase(origin?.name ?? "the argument", this.session.curveName(objection.curve)),
    );
    return origin ? locate(error, this.source, origin.span) : error;
  }
}

/** One built-in function. Help, completion and the reference page all come from these entries. */
export interface Builtin {
  readonly name: string;
  /**
   * The ways to call it, each a list of parameters. The numbers of arguments that it takes are read from here, and so
   * is where it takes a curve or a cubic.
   */
  readonly signatures: readonly string[];
  readonly help: string;
  /** A script that runs on its own, and asserts what it shows. */
  readonly example: string;
  run(args: Arguments): Value;
}

/** The ways to call a function, as text. */
export function usageOf({ name, signatures }: Pick<Builtin, "name" | "signatures">): string[] {
  return signatures.map((parameters) => `${name}(${parameters})`);
}

/** The parameters of a built-in that stand for a curve or a cubic. */
const GEOMETRIC_PARAMETERS = ["E", "model", "C", "D", "cubic"];

/** A function, built in or the user's. */
export class Callable extends Item {
  readonly kind = "a function";

  constructor(
    readonly name: string,
    readonly signatures: readonly string[],
    readonly body: (args: Arguments) => Value,
    readonly isBuiltIn = false,
  ) {
    super();
  }

  show(): string {
    return this.name;
  }

  /** The lists of parameters that have a given length. */
  #parameterLists(count: number): string[][] {
    const lists = this.signatures.map((parameters) => parameters === "" ? [] : parameters.split(", "));
    return lists.filter((parameters) => parameters.length === count);
  }

  /** Whether argument i of so many may be a curve or a cubic, which can be written as on the command line. */
  takesCurveAt(i: number, count: number): boolean {
    return this.isBuiltIn &&
      this.#parameterLists(count).some((parameters) => GEOMETRIC_PARAMETERS.includes(parameters[i]));
  }

  call(args: Arguments): Value {
    const count = args.values.length;
    if (this.#parameterLists(count).length === 0) {
      throw new InputError(
        `${this.name} does not take ${count} argument${count === 1 ? "" : "s"}: use ${usageOf(this).join(" or ")}`,
      );
    }
    try {
      return this.body(args);
    } catch (error) {
      throw error instanceof Objection ? args.reword(error) : error;
    }
  }
}

/** The built-ins of one file. */
export interface Topic {
  readonly title: string;
  readonly builtins: readonly Builtin[];
}
