import { InputError } from "../lib/errors.ts";
import { tabulate } from "../lib/arith/list.ts";
import { equal } from "../lib/arith/ring.ts";
import { locate, suggestion } from "./errors.ts";
import { within } from "./limits.ts";
import { evaluatePolynomial, operate, relate } from "./operators.ts";
import { Scope, type Session } from "./session.ts";
import type { Clause, Expression, Source, Span } from "./syntax.ts";
import { Arguments, Callable } from "./values/function.ts";
import { Poly } from "./values/polynomial.ts";
import { integer, Scalar, toInteger } from "./values/scalar.ts";
import { expected, Item, itemsOf, kindOf, type Value } from "./values/value.ts";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** Whether a value is the variable or the field generator of the given name. */
function isLetter(name: string, value: Value | undefined): value is Value {
  if (value instanceof Poly) return value.terms.length === 1 && value.show() === name;
  return value instanceof Scalar && value.field.variable === name &&
    equal(value.field.algebra, value.value, value.field.algebra.generator);
}

/** Evaluates the expressions of one source in one scope. */
export class Evaluator {
  constructor(readonly session: Session, readonly source: Source, readonly scope: Scope) {}

  /** Runs a step, and reports any error in it at a place. */
  at<T>(span: Span, step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw locate(error, this.source, span);
    }
  }

  /** An evaluator with further variables. */
  with(variables: Iterable<readonly [string, Value]>): Evaluator {
    const scope = new Scope(this.scope);
    for (const [name, value] of variables) scope.variables.set(name, value);
    return new Evaluator(this.session, this.source, scope);
  }

  /** The value of an expression, converted; an objection is reported at the expression. */
  as<T>(node: Expression, convert: (value: Value, session: Session) => T): T {
    return this.at(node, () => convert(this.value(node), this.session));
  }

  truth(node: Expression): boolean {
    return this.as(node, (value) => {
      if (typeof value !== "boolean") throw expected("true or false", value);
      return value;
    });
  }

  value(node: Expression): Value {
    try {
      return this.#factors(node).reduce((a, b) => operate("*", a, b, this.session));
    } catch (error) {
      throw locate(error, this.source, node);
    }
  }

  /**
   * The factors of which an expression is the unwritten product. Only the values show that xy^2 is x times y^2,
   * and x(y + 1)^2 is x times (y + 1)^2, while f(y)^2 is the square of a call.
   */
  #factors(node: Expression): Value[] {
    if (node.kind === "name") return this.#name(node);
    if (node.kind === "call") return this.#call(node);
    if (node.kind !== "power") return [this.#single(node)];
    const base = this.#factors(node.base);
    const [exponent, ...rest] = this.#factors(node.exponent);
    return [...base.slice(0, -1), this.at(node, () => operate("^", base.at(-1)!, exponent, this.session)), ...rest];
  }

  #name(node: Of<"name">): Value[] {
    const value = this.scope.lookup(node.name);
    if (value !== undefined) return [value];
    const letters = [...node.name].map((letter) => [letter, this.scope.lookup(letter)] as const);
    if (letters.every(([letter, found]) => isLetter(letter, found))) return letters.map(([, found]) => found!);
    throw locate(
      new InputError(`${node.name} is not defined${suggestion(node.name, this.scope.names())}`),
      this.source,
      node,
    );
  }

  #call(node: Of<"call">): Value[] {
    const factors = this.#factors(node.target);
    const target = factors.at(-1)!;
    const values = node.args.map((arg) => this.value(arg));
    return this.at(node, () => {
      if (target instanceof Callable) {
        return factors.with(-1, target.call(new Arguments(this.session, values, this.source, node.args)));
      }
      if (values.length === 1) return [...factors, values[0]];
      if (target instanceof Poly) return factors.with(-1, evaluatePolynomial(target, values, this.session));
      throw new InputError(`${kindOf(target)} is not a function`);
    });
  }

  #product(node: Of<"product">): Value {
    let result = this.value(node.head);
    node.tail.forEach(([operator, operand], i) => {
      const factors = this.at(operand, () => this.#factors(operand));
      const juxtaposed = factors.length > 1 || node.tail[i + 1]?.[0] === " ";
      const literal = operand.kind === "integer" && operator === "/";
      if (juxtaposed && operator !== "*" && operator !== " " && !literal) {
        const message = "it is unclear how much of this product is the divisor: add brackets, or write *";
        throw locate(new InputError(message), this.source, operand);
      }
      for (const factor of factors) {
        result = this.at(
          { start: node.start, end: operand.end },
          () => operate(operator === " " ? "*" : operator, result, factor, this.session),
        );
      }
    });
    return result;
  }

  #collect(node: Of<"comprehension">, clauses: readonly Clause[], out: Value[]): Value[] {
    const [clause, ...rest] = clauses;
    this.session.ctx.poll();
    if (!clause) within("length", out.push(this.value(node.value)));
    else if ("condition" in clause) this.truth(clause.condition) && this.#collect(node, rest, out);
    else for (const item of this.as(clause.items, itemsOf)) this.with([[clause.name, item]]).#collect(node, rest, out);
    return out;
  }

  #index(target: Value, node: Expression): Value {
    const items = itemsOf(target, this.session);
    return this.as(node, (value) => {
      const i = toInteger(value);
      if (i < 1n || i > items.length) throw new InputError(`the index ${i} is not between 1 and ${items.length}`);
      return items[Number(i) - 1];
    });
  }

  #single(node: Exclude<Expression, Of<"name" | "call" | "power">>): Value {
    const { session } = this;
    switch (node.kind) {
      case "integer":
        within("bits", (node.digits.length - 1) * Math.log2(10));
        return integer(BigInt(node.digits));
      case "string":
      case "boolean":
        return node.value;
      case "group":
        return this.value(node.inner);
      case "list":
        return node.items.map((item) => this.value(item));
      case "range": {
        const [from, to] = [node.from, node.to].map((end) => this.as(end, (value) => toInteger(value)));
        within("length", Number(to - from + 1n));
        return tabulate(Number(to - from + 1n), (i) => {
          session.ctx.poll();
          return integer(from + BigInt(i));
        });
      }
      case "comprehension":
        return this.#collect(node, node.clauses, []);
      case "conditional":
        return this.value(this.truth(node.condition) ? node.yes : node.no);
      case "not":
        return !this.truth(node.operand);
      case "negate":
        return operate("*", integer(-1), this.value(node.operand), session);
      case "index":
        return node.indices.reduce((target, index) => this.#index(target, index), this.value(node.target));
      case "member": {
        const target = this.value(node.target);
        const members = target instanceof Item ? target.members() : new Map<string, Value>();
        if (members.has(node.name)) return members.get(node.name)!;
        throw new InputError(
          `${kindOf(target)} has no part called ${node.name}${suggestion(node.name, members.keys())}`,
        );
      }
      case "equation":
        return node.right
          ? operate("-", this.value(node.left), this.value(node.right), session)
          : this.value(node.left);
      case "logic":
        return node.tail.reduce(
          (sofar, [word, next]) => sofar === (word === "or") ? sofar : this.truth(next),
          this.truth(node.head),
        );
      case "comparison": {
        let left = this.value(node.head);
        return node.tail.every(([relation, next]) => relate(relation, left, left = this.value(next), session));
      }
      case "sum":
        return node.tail.reduce(
          (total, [sign, next]) => {
            session.ctx.poll();
            return operate(sign, total, this.value(next), session);
          },
          this.value(node.head),
        );
      case "product":
        return this.#product(node);
    }
  }
}
