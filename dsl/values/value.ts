import { InputError } from "../../lib/errors.ts";
import type { Context } from "../../lib/context.ts";
import { listText } from "../../lib/format/notation.ts";
import type { Printable, Runtime } from "../../lib/api/base.ts";
import type { NumberField } from "../../lib/api/field.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";

/** A value of the language. Null is what a function gives when it returns nothing. */
export type Value = Item | boolean | string | readonly Value[] | null;

/** What a value may ask of the session that it lives in. */
export interface Setting extends Runtime {
  /** The context of the input that is running. */
  readonly ctx: Context;
  /** The name of a global variable whose value passes a test. */
  nameOf(test: (value: Value) => boolean): string | undefined;
  /** The name of a variable that holds the curve which some text builds; or else that text. */
  curveName(source: string): string;
  /** Text that gives a field back. */
  fieldText(field: NumberField): string;
  /** Whether the name of a field's generator stands for it. */
  namesGenerator(field: NumberField): boolean;
}

/** A mathematical object. Each kind says how it is shown and which operators it takes. */
export abstract class Item {
  /** What it is, with an article: "a curve". */
  abstract readonly kind: string;

  /** The object of the typed library that it stands for, if any. */
  readonly typed?: Printable;

  /** Text that gives the value back when pasted, wherever there is such a text. */
  abstract show(session: Setting): string;

  /** `left operator right`, where one side is this item; undefined if it has no such operation. */
  operate(_operator: Arithmetic, _left: Value, _right: Value, _session: Setting): Value | undefined {
    return undefined;
  }

  /** Whether it equals the other value; undefined if the two cannot be compared. */
  equals(other: Value, _session: Setting): boolean | undefined {
    return other instanceof this.constructor ? other === this : undefined;
  }

  /** Whether a value is a member; undefined if it has no members. */
  contains(_value: Value, _session: Setting): boolean | undefined {
    return undefined;
  }

  /** What indexing and `for` see, if anything. */
  items(_session: Setting): readonly Value[] | undefined {
    return undefined;
  }

  /** What a dot can select. */
  members(): ReadonlyMap<string, Value> {
    return new Map();
  }
}

/** Whether a value is a list. */
export function isList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

/** What a value is, with an article. */
export function kindOf(value: Value): string {
  if (value instanceof Item) return value.kind;
  if (value === null) return "nothing";
  if (isList(value)) return "a list";
  return typeof value === "string" ? "a string" : "a truth value";
}

/** The error for a value of the wrong kind. */
export function expected(what: string, value: Value): InputError {
  return new InputError(`expected ${what}, but this is ${kindOf(value)}`);
}

/** The text of a value. */
export function show(value: Value, session: Setting): string {
  session.ctx.poll();
  if (value instanceof Item) return value.show(session);
  if (typeof value === "string") return `"${value.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  if (!isList(value)) return value === null ? "nothing" : String(value);
  let length = 0;
  const parts = value.map((item) => {
    const text = show(item, session);
    length += text.length;
    within("length", length / 50);
    return text;
  });
  return parts.some((part) => part.includes("\n")) ? `[${parts.join(",\n").replaceAll("\n", "\n ")}]` : listText(parts);
}

/** The text that `print` gives: strings appear without quotes. */
export function plainText(value: Value, session: Setting): string {
  return typeof value === "string" ? value : show(value, session);
}

/** The items of a list, or of an object that has them. */
export function itemsOf(value: Value, session: Setting): readonly Value[] {
  const items = isList(value) ? value : value instanceof Item ? value.items(session) : undefined;
  if (!items) throw expected("a list", value);
  return items;
}

/** Named values, such as the result of a computation. */
export class Bundle extends Item {
  readonly kind = "a record";

  constructor(readonly values: Readonly<Record<string, Value>>, readonly text?: string) {
    super();
  }
  show(session: Setting): string {
    return this.text ??
      Object.entries(this.values).map(([name, value]) => `${name} = ${show(value, session)}`).join("\n");
  }
  override members(): ReadonlyMap<string, Value> {
    return new Map(Object.entries(this.values));
  }
}

/** What a dot can select from a value. */
export function partsOf(value: Value): ReadonlyMap<string, Value> {
  return value instanceof Item ? value.members() : new Map();
}

/** Two lists, one after the other. */
export function concatenated(a: readonly Value[], b: readonly Value[]): Value[] {
  within("length", a.length + b.length);
  return [...a, ...b];
}
