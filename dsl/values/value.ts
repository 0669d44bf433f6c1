import { InputError } from "../../lib/errors.ts";
import { listText } from "../../lib/format/notation.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import type { Arithmetic } from "../syntax.ts";

/** A value of the language. Null is what a function gives when it returns nothing. */
export type Value = Item | boolean | string | readonly Value[] | null;

/** A mathematical object. Each kind says how it is shown and which operators it takes. */
export abstract class Item {
  /** What it is, with an article: "a curve". */
  abstract readonly kind: string;

  /** Text that gives the value back when pasted, wherever there is such a text. */
  abstract show(session: Session): string;

  /** `left operator right`, where one side is this item; undefined if it has no such operation. */
  operate(_operator: Arithmetic, _left: Value, _right: Value, _session: Session): Value | undefined {
    return undefined;
  }

  /** Whether it equals the other value; undefined if the two cannot be compared. */
  equals(other: Value, _session: Session): boolean | undefined {
    return other instanceof this.constructor ? other === this : undefined;
  }

  /** Whether a value is a member; undefined if it has no members. */
  contains(_value: Value, _session: Session): boolean | undefined {
    return undefined;
  }

  /** What indexing and `for` see, if anything. */
  items(_session: Session): readonly Value[] | undefined {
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
  return value === null
    ? "nothing"
    : isList(value)
    ? "a list"
    : typeof value === "string"
    ? "a string"
    : "a truth value";
}

/** The error for a value of the wrong kind. */
export function expected(what: string, value: Value): InputError {
  return new InputError(`expected ${what}, but this is ${kindOf(value)}`);
}

/** The text of a value. */
export function show(value: Value, session: Session): string {
  session.ctx.poll();
  if (value instanceof Item) return value.show(session);
  if (typeof value === "string") return `"${value.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  if (!isList(value)) return value === null ? "nothing" : String(value);
  let length = 0;
  const parts = value.map((item) => {
    const text = show(item, session);
    within("length", (length += text.length) / 50);
    return text;
  });
  return parts.some((part) => part.includes("\n")) ? `[${parts.join(",\n").replaceAll("\n", "\n ")}]` : listText(parts);
}

/** The text that `print` gives: strings appear without quotes. */
export function plainText(value: Value, session: Session): string {
  return typeof value === "string" ? value : show(value, session);
}

/** The items of a list, or of an object that has them. */
export function itemsOf(value: Value, session: Session): readonly Value[] {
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
  show(session: Session): string {
    return this.text ??
      Object.entries(this.values).map(([name, value]) => `${name} = ${show(value, session)}`).join("\n");
  }
  override members(): ReadonlyMap<string, Value> {
    return new Map(Object.entries(this.values));
  }
}
