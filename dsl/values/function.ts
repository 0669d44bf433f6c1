import { InputError } from "../../lib/errors.ts";
import type { Context } from "../../lib/context.ts";
import { abbreviate, locate } from "../errors.ts";
import type { Session } from "../session.ts";
import type { Source, Span } from "../syntax.ts";
import { Item, type Value } from "./value.ts";

/** The arguments of one call, with their places in the source. */
export class Arguments {
  constructor(
    readonly session: Session,
    readonly values: readonly Value[],
    readonly source: Source,
    readonly spans: readonly Span[],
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

  /** Converts argument i. An objection to it is reported at its place. */
  get<T>(i: number, convert: (value: Value, session: Session) => T): T {
    if (!this.has(i)) throw new InputError("an argument is missing");
    try {
      return convert(this.values[i], this.session);
    } catch (error) {
      throw error instanceof InputError ? locate(error, this.source, this.spans[i]) : error;
    }
  }

  /** The arguments after the first. */
  rest(): Arguments {
    return new Arguments(this.session, this.values.slice(1), this.source, this.spans.slice(1));
  }
}

/** One built-in function. Help, completion and the reference page all come from these entries. */
export interface Builtin {
  readonly name: string;
  /** The ways to call it, each a list of parameters; the numbers of arguments that it takes are read from here. */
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

/** A function, built in or the user's. */
export class Callable extends Item {
  readonly kind = "a function";

  constructor(
    readonly name: string,
    readonly signatures: readonly string[],
    readonly body: (args: Arguments) => Value,
  ) {
    super();
  }

  show(): string {
    return this.name;
  }

  call(args: Arguments): Value {
    const count = args.values.length;
    if (!this.signatures.some((parameters) => (parameters === "" ? 0 : parameters.split(",").length) === count)) {
      throw new InputError(
        `${this.name} does not take ${count} argument${count === 1 ? "" : "s"}: use ${usageOf(this).join(" or ")}`,
      );
    }
    return this.body(args);
  }
}
