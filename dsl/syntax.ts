// The syntax tree that grammar.peggy builds.

/** A range of offsets in a source text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A text with the name under which errors in it are reported. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

type Node<Kind extends string, Fields> = Span & { readonly kind: Kind } & Readonly<Fields>;

/** Operands joined from left to right by operators of one precedence. */
interface Chain<Kind extends string, Operator> extends Span {
  readonly kind: Kind;
  readonly head: Expression;
  readonly tail: readonly [Operator, Expression][];
}

/** The operators of arithmetic. */
export type Arithmetic = "+" | "-" | "*" | "/" | "//" | "%" | "^";

/** The operators of comparison. */
export type Relation = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in";

/** A part of a comprehension. */
export type Clause = { readonly name: string; readonly items: Expression } | { readonly condition: Expression };

/** An expression. */
export type Expression =
  | Node<"integer", { digits: string }>
  | Node<"string", { value: string }>
  | Node<"boolean", { value: boolean }>
  | Node<"name", { name: string }>
  | Node<"group", { inner: Expression }>
  | Node<"list", { items: readonly Expression[]; ring?: string }>
  | Node<"ring", { base: Expression | null; variable: string; polynomial: Expression }>
  | Node<"range", { from: Expression; to: Expression }>
  | Node<"comprehension", { value: Expression; clauses: readonly Clause[] }>
  | Node<"conditional", { condition: Expression; yes: Expression; no: Expression }>
  | Node<"not", { operand: Expression }>
  | Node<"negate", { operand: Expression }>
  | Node<"power", { base: Expression; exponent: Expression }>
  | Node<"call", { target: Expression; args: readonly Expression[] }>
  | Node<"index", { target: Expression; indices: readonly Expression[] }>
  | Node<"member", { target: Expression; name: string }>
  | Node<"equation", { left: Expression; right: Expression | null }>
  | Chain<"logic", "and" | "or">
  | Chain<"comparison", Relation>
  | Chain<"sum", "+" | "-">
  | Chain<"product", "*" | "/" | "//" | "%" | " ">;

/** A statement. */
export type Statement =
  | Node<"field", { name: string; value: Expression }>
  | Node<"curve", { name: string; field: Expression | null; value: Expression }>
  | Node<"cubic", { name: string; field: Expression | null; value: Expression }>
  | Node<"assign", { name: string; indices: readonly Expression[]; operator: Arithmetic | null; value: Expression }>
  | Node<"define", { name: string; parameters: readonly string[]; body: readonly Statement[] }>
  | Node<"assert", { condition: Expression; message: Expression | null }>
  | Node<"print", { values: readonly Expression[] }>
  | Node<"load", { path: Expression }>
  | Node<"return", { value: Expression | null }>
  | Node<"if", { condition: Expression; body: readonly Statement[]; otherwise: readonly Statement[] }>
  | Node<"for", { name: string; items: Expression; body: readonly Statement[] }>
  | Node<"while", { condition: Expression; body: readonly Statement[] }>
  | Node<
    "try",
    { seconds: Expression | null; body: readonly Statement[]; name: string | null; otherwise: readonly Statement[] }
  >
  | Node<"show", { value: Expression }>;

/** Whether a text has the shape of a Cremona or an LMFDB label. */
export function looksLikeLabel(text: string): boolean {
  return /^\d+\.?[a-z]+\d*$/i.test(text);
}
