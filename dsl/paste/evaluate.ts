// Evaluates pasted code with the meaning of one system.

import type { NumberField } from "../../lib/api/field.ts";
import { InputError } from "../../lib/errors.ts";
import { locate } from "../errors.ts";
import { OTHER_RINGS } from "../foreign_names.ts";
import { ForeignBaseRing, namesRationals } from "../input/base_ring.ts";
import type { NamedFields } from "../input/named_fields.ts";
import { within } from "../limits.ts";
import { operate } from "../operators.ts";
import type { Arithmetic, Source, Span } from "../syntax.ts";
import { Poly } from "../values/polynomial.ts";
import { Quotient } from "../values/quotient.ts";
import { FieldValue, integer, Scalar, scalar, toInteger } from "../values/scalar.ts";
import { isList, kindOf, type Value } from "../values/value.ts";
import { adjoined, namesIn } from "./sage.ts";
import type { Code, CodeArgument, CodeStatement } from "./syntax.ts";
import { elementOf, generatorsOf, type Operation, RATIONAL_FIELD, RingValue, type System, toList } from "./values.ts";

type Of<Kind> = Extract<Code, { kind: Kind }>;

/** The keywords that name generators. No other is read. */
const NAME_KEYWORDS: readonly string[] = ["name", "names"];

/** The functions that make the integers modulo n, when they are given an n. */
const RESIDUE_RINGS: readonly string[] = ["Integers", "IntegerRing"];

/** The entry of a table under a name that users chose. */
function entry<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** Runs the statements of one text. */
export class CodeEvaluator {
  readonly #scope = new Map<string, Value>();
  /** How many expressions it has begun. Of the readings of a text that fail, the one that got furthest is meant. */
  progress = 0;

  constructor(readonly system: System, readonly source: Source, readonly fields: NamedFields) {}

  /** Runs a statement, and gives its value. */
  run(statement: CodeStatement): Value {
    const { targets, generators } = statement;
    const value = this.#value(statement.value, generators);
    try {
      if (generators.length > 0) this.#bind(generators, generatorsOf(value));
      if (targets.length > 0) this.#bind(targets, targets.length === 1 ? [value] : toList(value));
    } catch (error) {
      throw locate(error, this.source, statement);
    }
    return value;
  }

  #bind(names: readonly string[], values: readonly Value[]): void {
    if (names.length !== values.length) {
      throw new InputError(`${names.length} names are given to ${values.length} values`);
    }
    names.forEach((name, i) => this.#scope.set(name, values[i]));
  }

  #text({ start, end }: Span): string {
    return this.source.text.slice(start, end);
  }

  /** `generators` are the names for those of the result. */
  #value(node: Code, generators: readonly string[] = []): Value {
    this.progress++;
    try {
      this.fields.session.ctx.poll();
      return this.#evaluate(node, generators);
    } catch (error) {
      throw locate(error, this.source, node);
    }
  }

  #evaluate(node: Code, generators: readonly string[]): Value {
    switch (node.kind) {
      case "integer":
        within("bits", (node.digits.length - 1) * Math.log2(10));
        return integer(BigInt(node.digits));
      case "string":
        return node.value;
      case "name":
        return this.#named(node.name);
      case "variable":
        return Poly.variable(node.name);
      case "list":
        return this.#list(node);
      case "negate":
        return this.#operate("*", integer(-1), this.#value(node.operand));
      case "chain":
        return node.tail.reduce(
          (sofar, [operator, next]) => this.#operate(operator, sofar, this.#value(next)),
          this.#value(node.head),
        );
      case "coerce":
        return elementOf(this.#value(node.target), this.#value(node.operand), this.fields);
      case "call":
        return this.#call(node, generators);
      case "index":
        return this.#index(node, generators);
      case "member":
        return this.#member(node);
    }
  }

  /** A name without a value is a variable. That is an error only if it is left in a coefficient. */
  #named(name: string): Value {
    if (this.#scope.has(name)) return this.#scope.get(name)!;
    if (namesRationals(name)) return RATIONAL_FIELD;
    return entry(this.system.constants, name)?.(this.fields) ?? Poly.variable(name);
  }

  #operate(operator: Arithmetic, left: Value, right: Value): Value {
    const scalesLists = this.system.name === "PARI/GP" && (operator === "*" || operator === "/");
    if (scalesLists && isList(left) && !isList(right)) return left.map((item) => this.#operate(operator, item, right));
    if (scalesLists && isList(right) && operator === "*" && !isList(left)) return this.#operate("*", right, left);
    const isArithmetic = [left, right].every((side) => Quotient.of(side));
    if (!isArithmetic) throw new InputError(`${operator} is not read between ${kindOf(left)} and ${kindOf(right)}`);
    // In PARI/GP, Mod(a, f) + a is again a residue.
    const [a, b] = [[left, right], [right, left]].map(([side, other]) => this.#beside(side, other));
    return operate(operator, a, b, this.fields.session);
  }

  /** A polynomial in the variable of the field of another operand, as an element of that field. */
  #beside(side: Value, other: Value): Value {
    if (this.system.name !== "PARI/GP" || !(side instanceof Poly && other instanceof Scalar)) return side;
    const isInField = side.variables.every((name) => this.fields.isVariableOf(other.field, name));
    return isInField ? scalar(this.fields.coerce(side, other.field)) : side;
  }

  #ring(value: Value, node: Span): NumberField {
    if (value instanceof FieldValue) return value.typed;
    throw new ForeignBaseRing(value instanceof Scalar ? `the ring ${this.#text(node)}` : this.#text(node));
  }

  #list({ items, universe }: Of<"list">): Value {
    const field = universe && this.#ring(this.#value(universe), universe);
    const values = items.map((item) => this.#value(item));
    return field ? values.map((value) => scalar(this.fields.coerce(value, field))) : values;
  }

  #item(items: readonly Value[], index: bigint): Value {
    const item = items[Number(index) - this.system.firstIndex];
    if (item === undefined) throw new InputError(`the index ${index} is out of range`);
    return item;
  }

  #index(node: Of<"index">, generators: readonly string[]): Value {
    const target = this.#value(node.target);
    const indices = node.indices.map((index) => this.#value(index));
    if (target instanceof FieldValue && this.system.name === "Sage") {
      return adjoined(target.typed, indices, generators, this.fields);
    }
    if (indices.length !== 1) throw new InputError("expected one index");
    return this.#item(toList(target), toInteger(indices[0]));
  }

  #unread(name: string): InputError {
    return new InputError(`${name} is not read: only what defines a field, a value or a curve is`);
  }

  /** K.1 in Magma, and K.0 in Sage, is a generator. */
  #member({ target, name }: Of<"member">): Value {
    if (!/^\d+$/.test(name) || this.system.name === "PARI/GP") throw this.#unread(name);
    return this.#item(generatorsOf(this.#value(target)), BigInt(name));
  }

  #invoke(name: string, operation: Operation, given: readonly CodeArgument[], named: readonly string[]): Value {
    const stranger = given.find(({ keyword }) => keyword !== undefined && !NAME_KEYWORDS.includes(keyword));
    if (stranger) throw this.#unread(`the option ${stranger.keyword} of ${name}`);
    const nodes = given.filter(({ keyword }) => keyword === undefined).map(({ value }) => value);
    const [least, most] = operation.arity;
    if (nodes.length < least || nodes.length > most) throw this.#unread(`${name} with these arguments`);
    const byKeyword = given.filter(({ keyword }) => keyword).flatMap(({ value }) => namesIn(this.#value(value)));
    const args = nodes.map((arg) => this.#value(arg));
    return operation.run({
      args,
      generators: named.length > 0 ? named : byKeyword,
      fields: this.fields,
      scope: this.#scope,
      ring: (i) => this.#ring(args[i], nodes[i]),
    });
  }

  #call(node: Of<"call">, generators: readonly string[]): Value {
    const { target, args } = node;
    const { functions, methods } = this.system;
    if (target.kind === "member") {
      const method = entry(methods, target.name);
      if (method) return this.#invoke(target.name, method, [{ value: target.target }, ...args], generators);
      this.#value(target.target);
      throw this.#unread(target.name);
    }
    if (target.kind === "name" && !this.#scope.has(target.name)) {
      const { name } = target;
      const operation = entry(functions, name);
      const isResidueRing = RESIDUE_RINGS.includes(name) && args.length > 0;
      if (isResidueRing || (!operation && OTHER_RINGS.includes(name))) throw new ForeignBaseRing(this.#text(node));
      if (operation) return this.#invoke(name, operation, args, generators);
      if (!namesRationals(name)) throw this.#unread(name);
    }
    const parent = this.#value(target);
    const isParent = parent instanceof FieldValue || parent instanceof RingValue;
    if (!isParent || args.length !== 1 || args[0].keyword) throw this.#unread(`a call of ${kindOf(parent)}`);
    return elementOf(parent, this.#value(args[0].value), this.fields);
  }
}
