import type { ContextOptions } from "../lib/context.ts";
import { InputError, LimitError } from "../lib/errors.ts";
import { isSquarefreeOverQ } from "../lib/arith/factor_rational.ts";
import { abbreviate, AssertionFailed, locate } from "./errors.ts";
import { Evaluator } from "./evaluate.ts";
import { readText } from "./input/files.ts";
import { within } from "./limits.ts";
import { relate } from "./operators.ts";
import { parseProgram } from "./parse.ts";
import { Session } from "./session.ts";
import type { Expression, Source, Statement } from "./syntax.ts";
import { CurveValue } from "./values/curve.ts";
import { cubicOver, toCurve } from "./values/curve_input.ts";
import { type Builtin, Callable } from "./values/function.ts";
import { Poly, toPoly } from "./values/polynomial.ts";
import { RATIONALS, toField, toRational, UserField } from "./values/scalar.ts";
import { expected, itemsOf, plainText, show, type Value } from "./values/value.ts";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** The variables of equations and cubics. */
export const PLANE: readonly (readonly [string, Poly])[] = ["x", "y", "z"].map((name) => [name, Poly.variable(name)]);

/** Runs scripts, and keeps their variables from one to the next. */
export class Interpreter {
  readonly session: Session;
  /** The real paths of the scripts that are running. */
  readonly #running: string[] = [];
  #calls = 0;

  constructor(builtins: readonly Builtin[], options: ContextOptions, print: (text: string) => void) {
    const { library } = this.session = new Session(options, print);
    for (const [name, value] of [...PLANE, ["Q", RATIONALS] as const]) library.variables.set(name, value);
    for (const { name, signatures, run } of builtins) library.variables.set(name, new Callable(name, signatures, run));
  }

  /** Runs a text. Nothing runs unless all of it parses. */
  run(source: Source): void {
    this.#block(parseProgram(source), new Evaluator(this.session, source, this.session.globals));
  }

  /** Runs a file; "-" is standard input. */
  runFile(path: string): void {
    const text = readText(path);
    let real = path;
    try {
      real = Deno.realPathSync(path);
    } catch {
      // Standard input and pipes have no real path.
    }
    if (this.#running.includes(real)) throw new LimitError(`${path} loads itself`);
    within("loads", this.#running.length);
    this.#running.push(real);
    try {
      this.run({ name: path === "-" ? "<stdin>" : path, text });
    } finally {
      this.#running.pop();
    }
  }

  /** Runs statements until one returns, and gives its value. */
  #block(statements: readonly Statement[], here: Evaluator): Value | undefined {
    for (const statement of statements) {
      try {
        this.session.ctx.poll();
        const returned = this.#statement(statement, here);
        if (returned !== undefined) return returned;
      } catch (error) {
        throw locate(error, here.source, statement);
      }
    }
    return undefined;
  }

  #declareField(node: Of<"field">, here: Evaluator): void {
    const field = here.with([[node.variable, Poly.variable(node.variable)]]).as(node.polynomial, (value) => {
      const f = toPoly(value);
      if (f.variables.join() !== node.variable) throw new InputError(`expected a polynomial in ${node.variable} alone`);
      within("fieldDegree", f.degree);
      const polynomial = f.coefficients().map((c) => toRational(f.field.wrap(c), "a polynomial over Q"));
      if (!isSquarefreeOverQ(polynomial)) {
        throw new InputError("the polynomial has a repeated factor, so the quotient is not a product of fields");
      }
      // Declaring a field again gives the same field, so that its old elements stay usable.
      return this.session.remember(
        this,
        JSON.stringify([node.variable, f.show()]),
        () => new UserField(node.variable, polynomial),
      );
    });
    here.scope.variables.set(node.name, field).set(node.variable, field.wrap(field.algebra.generator));
  }

  #define(node: Of<"define">, here: Evaluator): Callable {
    return new Callable(node.name, [node.parameters.join(", ")], ({ values }) => {
      within("recursion", this.#calls);
      this.#calls++;
      try {
        return this.#block(node.body, here.with(node.parameters.map((name, i) => [name, values[i]]))) ?? null;
      } finally {
        this.#calls--;
      }
    });
  }

  #assert({ condition, message }: Of<"assert">, here: Evaluator): void {
    let sides = "";
    if (condition.kind === "comparison" && condition.tail.length === 1) {
      const [[relation, next]] = condition.tail;
      const left = here.value(condition.head);
      const right = here.value(next);
      if (here.at(condition, () => relate(relation, left, right, this.session))) return;
      const [a, b] = [left, right].map((value) => abbreviate(show(value, this.session), 100));
      sides = relation.endsWith("in") ? "" : `: the left side is ${a} and the right side is ${b}`;
    } else if (here.truth(condition)) return;
    const text = message ? `: ${here.as(message, plainText)}` : sides;
    throw locate(new AssertionFailed(`assertion failed${text}`), here.source, condition);
  }

  #load(path: Expression, here: Evaluator): void {
    here.as(path, (value) => {
      if (typeof value !== "string") throw expected("the name of a file, in quotes", value);
      const paths = process.getBuiltinModule("node:path");
      const folder = here.source.name.startsWith("<") ? "." : paths.dirname(here.source.name);
      this.runFile(paths.isAbsolute(value) ? value : paths.join(folder, value));
    });
  }

  #statement(node: Statement, here: Evaluator): Value | undefined {
    const { session } = this;
    const { variables } = here.scope;
    switch (node.kind) {
      case "field":
        return void this.#declareField(node, here);
      case "curve":
        session.curve = here.with(PLANE).as(node.value, toCurve);
        return void variables.set(node.name, new CurveValue(session.curve));
      case "cubic": {
        const field = node.field && here.as(node.field, toField);
        return void variables.set(
          node.name,
          here.with(PLANE).as(node.value, (value) => cubicOver(value, field ?? undefined)),
        );
      }
      case "assign":
        return void variables.set(node.name, here.value(node.value));
      case "define":
        return void variables.set(node.name, this.#define(node, here));
      case "assert":
        return void this.#assert(node, here);
      case "print": {
        // print(a, b) reads like a call, and means print a, b.
        const [first] = node.values;
        const call = node.values.length === 1 && first.kind === "list" && here.source.text[first.start] === "(";
        return void session.print(
          (call ? first.items : node.values).map((value) => here.as(value, plainText)).join(" "),
        );
      }
      case "load":
        return void this.#load(node.path, here);
      case "return":
        if (here.scope === session.globals) throw new InputError("return is only for use inside a function");
        return node.value && here.value(node.value);
      case "if":
        return this.#block(here.truth(node.condition) ? node.body : node.otherwise, here);
      case "for":
        for (const item of here.as(node.items, itemsOf)) {
          session.ctx.poll();
          variables.set(node.name, item);
          const returned = this.#block(node.body, here);
          if (returned !== undefined) return returned;
        }
        return undefined;
      case "while":
        while (here.truth(node.condition)) {
          session.ctx.poll();
          const returned = this.#block(node.body, here);
          if (returned !== undefined) return returned;
        }
        return undefined;
      case "show": {
        const value = here.value(node.value);
        if (value === null) return undefined;
        session.library.variables.set("_", value).set("ans", value);
        return void session.print(show(value, session));
      }
    }
  }
}
