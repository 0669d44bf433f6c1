// The syntax tree that grammar.peggy builds from code of Sage, Magma or PARI/GP.

import type { Arithmetic, Span } from "../syntax.ts";

type Node<Kind extends string, Fields> = Span & { readonly kind: Kind } & Readonly<Fields>;

/** An argument of a call, which may have a keyword. */
export interface CodeArgument {
  readonly keyword?: string;
  readonly value: Code;
}

/** An expression. An equation is its left side less its right. */
export type Code =
  | Node<"integer", { digits: string }>
  | Node<"string", { value: string }>
  | Node<"name" | "variable", { name: string }>
  | Node<"list", { items: readonly Code[]; universe?: Code | null }>
  | Node<"negate", { operand: Code }>
  | Node<"chain", { head: Code; tail: readonly [Arithmetic, Code][] }>
  | Node<"coerce", { target: Code; operand: Code }>
  | Node<"call", { target: Code; args: readonly CodeArgument[] }>
  | Node<"index", { target: Code; indices: readonly Code[] }>
  | Node<"member", { target: Code; name: string }>;

/** A value, with the names that it is given and those that its generators are given. */
export type CodeStatement = Node<"assign", { targets: readonly string[]; generators: readonly string[]; value: Code }>;
