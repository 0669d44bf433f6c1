import { NumberField } from "../lib/api/field.ts";
import { RelativeField } from "../lib/api/relative_field.ts";
import { tabulate } from "../lib/arith/list.ts";
import { rationalText } from "../lib/arith/rational.ts";
import { InputError } from "../lib/errors.ts";
import { inWords, XYZ } from "../lib/format/notation.ts";
import { BUILTIN_NAMES } from "./builtins/catalogue.ts";
import { locate, Located, UndefinedName } from "./errors.ts";
import { adviceOn } from "./foreign_names.ts";
import { requireRationals } from "./input/base_ring.ts";
import { within } from "./limits.ts";
import { evaluatePolynomial, operate, relate } from "./operators.ts";
import { Scope, type Session } from "./session.ts";
import { type Clause, type Expression, looksLikeLabel, type Source, type Span } from "./syntax.ts";
import { Arguments, Callable } from "./values/function.ts";
import { Poly, toPoly } from "./values/polynomial.ts";
import { Quotient } from "./values/quotient.ts";
import { FieldValue, integer, RATIONALS, Scalar, scalar, toField, toInteger, toRational } from "./values/scalar.ts";
import { Bundle, expected, isList, itemsOf, kindOf, partsOf, type Value } from "./values/value.ts";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** The variables of equations and cubics. */
export const PLANE: readonly (readonly [string, Poly])[] = XYZ.map((name) => [name, Poly.variable(name)]);

/** Whether a value is the variable or the field generator of the given name. */
function isLetter(name: string, value: Value | undefined): value is Value {
  if (value instanceof Poly) return value.degree === 1 && value.terms.length === 1 && isPlainVariable(value, name);
  return value instanceof Scalar && value.field.variable === name && value.typed.equals(value.field.generator);
}

function isPlainVariable({ variables, field, terms }: Poly, name: string): boolean {
  return variables[0] === name && field.wrap(terms[0][0]).equals(1);
}

/**
 * Whether a value could be two quadrics, or the equation of a plane curve: two letters, or three and the shape for
 * that.
 */
function isEquationOfCurve(value: Value): boolean {
  if (isList(value)) return value.length === 2 && value.every((f) => f instanceof Poly && f.degree === 2);
  const f = Quotient.of(value)?.numerator;
  return f instanceof Poly &&
    (f.variables.length === 2 || (f.variables.length === 3 && (f.isHomogeneous || f.degree === 4)));
}

function positionOf(index: Value, length: number): number {
  const i = toInteger(index);
  if (i < 1n || i > length) throw new InputError(`the index ${i} is not between 1 and ${length}`);
  return Number(i) - 1;
}

/** Built-ins whose names a script may already use as a product of its own letters. The product comes first. */
const SHORT_BUILTINS: readonly string[] = ["ap", "dual", "exp", "floor", "label", "log", "range", "round", "sqrt"];

/** The least conductor. A smaller number in front of a name is a product, and not a label. */
const LEAST_CONDUCTOR = 11;

/** Evaluates the expressions of one source in one scope. */
export class Evaluator {
  /** With `freeLetters`, a letter that is not defined is a variable. */
  constructor(
    readonly session: Session,
    readonly source: Source,
    readonly scope: Scope,
    readonly freeLetters = false,
  ) {}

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
    return new Evaluator(this.session, this.source, scope, this.freeLetters);
  }

  /** The text of a node. */
  text(span: Span): string {
    return this.source.text.slice(span.start, span.end);
  }

  /** The left side less the right of an equation with = or ==; or else the value of an expression. */
  #difference(node: Expression): Value {
    if (node.kind === "equation" && !node.right) return this.#difference(node.left);
    if (node.kind !== "comparison" || node.tail.length > 1 || node.tail[0][0] !== "==") return this.value(node);
    return this.at(node, () => operate("-", this.value(node.head), this.value(node.tail[0][1]), this.session));
  }

  /**
   * An expression where a curve or a cubic is wanted. What has no meaning as it stands may be a bare label, which
   * becomes a string, or an equation in letters of its own.
   */
  curveOrCubic(node: Expression): Value {
    const text = this.text(node);
    const isLabel = looksLikeLabel(text) && parseInt(text) >= LEAST_CONDUCTOR;
    try {
      const value = this.#difference(node);
      // 11a1 is no product where a curve is wanted, even if a1 is a number.
      return isLabel && /\d$/.test(text) && value instanceof Scalar && value.field === RATIONALS ? text : value;
    } catch (thrown) {
      if (!(thrown instanceof Located && thrown.error instanceof UndefinedName)) throw thrown;
      if (isLabel) return text;
      const equation = this.#withFreeLetters(node);
      if (equation === undefined) throw thrown;
      return equation;
    }
  }

  #withFreeLetters(node: Expression): Value | undefined {
    try {
      const value = new Evaluator(this.session, this.source, this.scope, true).#difference(node);
      return isEquationOfCurve(value) ? value : undefined;
    } catch (thrown) {
      if (thrown instanceof Located && thrown.error instanceof UndefinedName) return undefined;
      throw thrown;
    }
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
    const { name } = node;
    const value = this.scope.lookup(name);
    const mayYield = value instanceof Callable && SHORT_BUILTINS.includes(name);
    if (value !== undefined && !mayYield) return [value];
    const letters = [...name].map((letter) => [letter, this.scope.lookup(letter)] as const);
    if (letters.every(([letter, found]) => isLetter(letter, found))) return letters.map(([, found]) => found!);
    if (value !== undefined) return [value];
    if (this.freeLetters && /^\p{L}\d$/u.test(name)) return [Poly.variable(name)];
    if (this.freeLetters && /^\p{L}{1,3}$/u.test(name)) {
      return letters.map(([letter, found]) => found ?? Poly.variable(letter));
    }
    const advice = adviceOn(name, [...this.scope.names(), ...BUILTIN_NAMES]);
    throw locate(new UndefinedName(`${name} is not defined${advice}`), this.source, node);
  }

  /** Calls a function. `first` is the value before the dot, when it is called as a.f(b). */
  #invoke(target: Callable, node: Of<"call">, first?: { value: Value; span: Span }): Value {
    const offset = first ? 1 : 0;
    const values = node.args.map((arg, i) => {
      if (target.takesCurveAt(offset + i, offset + node.args.length)) return this.curveOrCubic(arg);
      return this.#plainArgument(arg);
    });
    const args = first
      ? new Arguments(this.session, [first.value, ...values], this.source, [first.span, ...node.args])
      : new Arguments(this.session, values, this.source, node.args);
    return this.at(node, () => target.call(args));
  }

  #plainArgument(node: Expression): Value {
    if (node.kind !== "equation") return this.value(node);
    throw locate(
      new InputError("an equation can stand only for a curve or a cubic; use == to compare"),
      this.source,
      node,
    );
  }

  /** a.f(b) is f(a, b), unless a has a part called f. */
  #method(member: Of<"member">, node: Of<"call">): Value[] {
    const owner = this.value(member.target);
    const part = partsOf(owner).get(member.name);
    if (part !== undefined) {
      return node.args.length === 0 && !(part instanceof Callable) ? [part] : this.#apply([part], node);
    }
    const target = [this.scope, this.session.library].map((scope) => scope.lookup(member.name))
      .find((value) => value instanceof Callable);
    if (!target) throw locate(this.#noSuchPart(owner, member.name), this.source, member);
    return [this.#invoke(target, node, { value: owner, span: member.target })];
  }

  #noSuchPart(owner: Value, name: string): InputError {
    const parts = [...partsOf(owner).keys()];
    // A record is the argument of no function.
    const isFunction = !(owner instanceof Bundle) && this.scope.lookup(name) instanceof Callable;
    const advice = isFunction
      ? `; write .${name}() to call the function`
      : adviceOn(name, parts.length > 0 ? parts : BUILTIN_NAMES) ||
        (parts.length > 0 ? `; it has ${inWords(parts)}` : "");
    return new InputError(`${kindOf(owner)} has no part called ${name}${advice}`);
  }

  /** Brackets after a product: a call of its last factor, a substitution in it, or one more factor. */
  #apply(factors: readonly Value[], node: Of<"call">): Value[] {
    const target = factors.at(-1)!;
    if (target instanceof Callable) return factors.with(-1, this.#invoke(target, node));
    const values = node.args.map((arg) => this.#plainArgument(arg));
    if (values.length === 1) return [...factors, values[0]];
    return this.at(node, () => {
      if (target instanceof Poly) return factors.with(-1, evaluatePolynomial(target, values, this.session));
      throw new InputError(`${kindOf(target)} is not a function`);
    });
  }

  #call(node: Of<"call">): Value[] {
    return node.target.kind === "member"
      ? this.#method(node.target, node)
      : this.#apply(this.#factors(node.target), node);
  }

  /** The field Q[variable]/(polynomial). */
  #ring(node: Of<"ring">): Value {
    const { session } = this;
    // A list that happens to be called Q is still indexed and divided.
    const named = this.text(node).match(/^\p{L}+/u)![0];
    const list = this.scope.lookup(named);
    const index = this.scope.lookup(node.variable);
    if (!(list instanceof FieldValue) && list !== undefined && index instanceof Scalar && index.field === RATIONALS) {
      const item = this.#index(list, [{ ...node, kind: "name", name: node.variable }]);
      return operate("/", item, this.value(node.polynomial), session);
    }
    return this.field(node);
  }

  /** The field that a quotient of a polynomial ring stands for. */
  field({ base, variable, polynomial }: Of<"ring">): FieldValue {
    const over = base === null ? RATIONALS : base.kind === "ring" ? this.field(base).typed : this.as(base, toField);
    const withBase = over === RATIONALS ? this : this.with([[over.variable, scalar(over.generator)]]);
    return withBase.with([[variable, Poly.variable(variable)]]).as(polynomial, (value, session) => {
      const f = toPoly(value);
      if (f.variables.join() !== variable) throw new InputError(`expected a polynomial in ${variable} alone`);
      within("fieldDegree", f.degree * over.degree);
      const elements = f.coefficients().map((c) => f.field.wrap(c));
      if (over !== RATIONALS) {
        return new FieldValue(session.fieldWrittenAs(new RelativeField(over, elements, variable, session)));
      }
      const coefficients = elements.map((c) => toRational(scalar(c), "a polynomial over Q"));
      return new FieldValue(session.fieldWrittenAs(new NumberField(coefficients.map(rationalText), variable, session)));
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
    else {
      for (const item of this.as(clause.items, itemsOf)) this.with([[clause.name, item]]).#collect(node, rest, out);
    }
    return out;
  }

  /** The position, from 0, that an index stands for in a list of a given length. */
  position(node: Expression, length: number): number {
    return this.as(node, (value) => positionOf(value, length));
  }

  /** An item, or the slice that a list of indices selects. `rest` are the further indices of each item. */
  #index(target: Value, [node, ...rest]: readonly Expression[]): Value {
    if (!node) return target;
    const isText = typeof target === "string";
    const items = isText ? [...target] : itemsOf(target, this.session);
    const itemAt = (i: Value): Value => this.#index(items[this.at(node, () => positionOf(i, items.length))], rest);
    const index = this.value(node);
    if (!isList(index)) return itemAt(index);
    return isText ? index.map(itemAt).join("") : index.map(itemAt);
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
      case "ring":
        return this.#ring(node);
      case "list":
        if (node.ring !== undefined) requireRationals(node.ring);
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
        return this.#index(this.value(node.target), node.indices);
      case "member": {
        const target = this.value(node.target);
        const part = partsOf(target).get(node.name);
        if (part === undefined) throw this.#noSuchPart(target, node.name);
        return part;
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
        for (const [relation, next] of node.tail) {
          const right = this.value(next);
          if (!relate(relation, left, right, session)) return false;
          left = right;
        }
        return true;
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
