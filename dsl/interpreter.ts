import type { Context, ContextOptions } from "../lib/context.ts";
import { InputError, LimitError, Stopped } from "../lib/errors.ts";
import { abbreviate, AssertionFailed, describeError, locate, Located } from "./errors.ts";
import { Evaluator, PLANE } from "./evaluate.ts";
import { ForeignBaseRing } from "./input/base_ring.ts";
import { isStandardInput, readText } from "./input/files.ts";
import { host } from "./input/host.ts";
import { within } from "./limits.ts";
import { operate, relate } from "./operators.ts";
import { parseProgram } from "./parse.ts";
import { type Output, Session } from "./session.ts";
import { STRAY_LINE, strayLines } from "./stray_lines.ts";
import type { Expression, Source, Span, Statement } from "./syntax.ts";
import { Arguments, type Builtin, Callable } from "./values/function.ts";
import { MatrixValue, toMatrix } from "./values/matrix.ts";
import { Real, toReal } from "./values/real.ts";
import { FieldValue, RATIONALS, scalar, toField } from "./values/scalar.ts";
import { concatenated, expected, isList, Item, itemsOf, plainText, show, type Value } from "./values/value.ts";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** The built-ins that a script may use, and the reader of certificates if it may meet one. */
export interface Library {
  readonly builtins: readonly Builtin[];
  /** Checks a source that is a certificate. Returns true if nothing is left to run. */
  checkCertificate?(source: Source, session: Session): boolean;
}

/** Why a block stopped before its end. */
type Exit = { readonly kind: "return"; readonly value: Value } | {
  readonly kind: "break" | "continue";
  readonly at: Span;
};

function toSeconds(value: Value, ctx: Context): number {
  const seconds = toReal(value);
  if (seconds.sign(ctx) <= 0) throw new InputError("the time limit must be a positive number of seconds");
  return seconds.rounded(ctx);
}

/** Whether a script may go on after an error. A false assert, a failed check and Ctrl-C always end it. */
function isRecoverable(thrown: unknown): thrown is Located {
  if (!(thrown instanceof Located) || thrown.error instanceof Stopped) return false;
  return thrown.error instanceof InputError || thrown.error instanceof LimitError;
}

/** Runs scripts, and keeps their variables from one to the next. */
export class Interpreter {
  readonly session: Session;
  /** The real paths of the scripts that are running. */
  readonly #running: string[] = [];
  #calls = 0;

  constructor(readonly library: Library, options: ContextOptions, output: Output) {
    this.session = new Session(options, output);
    const { variables } = this.session.library;
    for (const [name, value] of PLANE) variables.set(name, value);
    for (const name of ["Q", "QQ"]) variables.set(name, new FieldValue(RATIONALS));
    for (const { name, signatures, run } of library.builtins) {
      variables.set(name, new Callable(name, signatures, run, true));
    }
  }

  /** Runs a text. Nothing runs unless all of it parses. */
  run(source: Source): void {
    if (this.library.checkCertificate?.(source, this.session)) return;
    const statements = parseProgram(source);
    for (const span of strayLines(statements, source)) {
      this.session.output.warn(describeError(new Located(new InputError(STRAY_LINE), source, span)));
    }
    this.#body(statements, new Evaluator(this.session, source, this.session.globals));
  }

  /** Runs a file; "-" is standard input. */
  runFile(path: string, text = readText(path)): void {
    let real = path;
    try {
      real = host.realPath(path);
    } catch {
      // Standard input and pipes have no real path.
    }
    if (this.#running.includes(real)) throw new LimitError(`${path} loads itself`);
    within("loads", this.#running.length);
    this.#running.push(real);
    try {
      this.run({ name: isStandardInput(path) ? "<stdin>" : path, text });
    } finally {
      this.#running.pop();
    }
  }

  /** Runs a script or the body of a function, and gives what it returns. */
  #body(statements: readonly Statement[], here: Evaluator): Value {
    const exit = this.#block(statements, here);
    if (!exit || exit.kind === "return") return exit?.value ?? null;
    throw locate(new InputError(`${exit.kind} is only for use inside a loop`), here.source, exit.at);
  }

  /** Runs statements until one of them leaves the block. */
  #block(statements: readonly Statement[], here: Evaluator): Exit | undefined {
    for (const statement of statements) {
      try {
        this.session.ctx.poll();
        const exit = this.#statement(statement, here);
        if (exit) return exit;
      } catch (error) {
        throw locate(error, here.source, statement);
      }
    }
    return undefined;
  }

  /** Runs the body of a loop for as long as `advance` allows. */
  #loop(body: readonly Statement[], here: Evaluator, advance: () => boolean): Exit | undefined {
    while (advance()) {
      this.session.ctx.poll();
      const exit = this.#block(body, here);
      if (exit?.kind === "break") break;
      if (exit?.kind === "return") return exit;
    }
    return undefined;
  }

  #forLoop(node: Of<"for">, here: Evaluator): Exit | undefined {
    const items = here.as(node.items, itemsOf).values();
    return this.#loop(node.body, here, () => {
      const next = items.next();
      if (!next.done) here.scope.variables.set(node.name, next.value);
      return !next.done;
    });
  }

  /** Runs a block under a time limit of its own. After bad input or a limit, the handler runs in its place. */
  #try({ seconds, body, name, otherwise }: Of<"try">, here: Evaluator): Exit | undefined {
    const { session } = this;
    const outer = session.ctx;
    const timeout = seconds ? here.as(seconds, (value) => toSeconds(value, outer)) : Infinity;
    try {
      if (timeout < outer.secondsLeft) session.ctx = outer.with({ timeout });
      return this.#block(body, here);
    } catch (thrown) {
      if (!isRecoverable(thrown)) throw thrown;
      outer.poll();
      if (name !== null) here.scope.variables.set(name, thrown.message);
    } finally {
      session.ctx = outer;
    }
    return this.#block(otherwise, here);
  }

  /** Calls a built-in, whatever its name has come to mean in the script. */
  #builtIn(name: string, values: readonly Value[], spans: readonly Span[], here: Evaluator): Value {
    const target = this.session.library.lookup(name) as Callable;
    return target.call(new Arguments(this.session, values, here.source, spans));
  }

  #declareField(node: Of<"field">, here: Evaluator): void {
    const field = node.value.kind === "ring" ? here.field(node.value).typed : here.as(node.value, toField);
    here.scope.variables.set(node.name, new FieldValue(field));
    if (field !== RATIONALS) here.scope.variables.set(field.variable, scalar(field.generator));
  }

  /** The curve of a declaration. Text that is no expression for a curve is read as the command line would read it. */
  #declaredCurve({ value, field }: Of<"curve">, here: Evaluator): Value {
    const over = field ? [field] : [];
    const curveOf = (given: Value): Value =>
      this.#builtIn("curve", [given, ...over.map((node) => here.value(node))], [value, ...over], here);
    const isUnreadable = (thrown: unknown): boolean => thrown instanceof Located && thrown.error instanceof InputError;
    let given: Value;
    try {
      given = here.with(PLANE).curveOrCubic(value);
    } catch (first) {
      if (!isUnreadable(first)) throw first;
      try {
        return curveOf(here.text(value));
      } catch (second) {
        const saysMore = !isUnreadable(second) || (second as Located).error instanceof ForeignBaseRing;
        throw saysMore ? second : first;
      }
    }
    // In [sqrt(2), 1] the root stands for an element of a field.
    const hasRealRoot = isList(given) && given.some((c) => c instanceof Real);
    return curveOf(hasRealRoot ? here.text(value) : given);
  }

  #declaredCubic({ value, field }: Of<"cubic">, here: Evaluator): Value {
    const given = here.with(PLANE).curveOrCubic(value);
    if (!field) return this.#builtIn("cubic", [given], [value], here);
    return this.#builtIn("cubic", [given, here.value(field)], [value, field], here);
  }

  /** A list or a matrix with the entry at some indices changed. Values are never altered, so other names keep theirs. */
  #updated(old: Value, indices: readonly Expression[], change: (entry: Value) => Value, here: Evaluator): Value {
    if (indices.length === 0) return change(old);
    const items = old instanceof MatrixValue ? old.rows : old;
    if (!isList(items)) throw expected("a list or a matrix to assign into", old);
    const i = here.position(indices[0], items.length);
    const changed = items.with(i, this.#updated(items[i], indices.slice(1), change, here));
    return old instanceof MatrixValue ? toMatrix(changed, this.session) : changed;
  }

  #assign(node: Of<"assign">, here: Evaluator): void {
    const { name, indices, operator } = node;
    const given = here.value(node.value);
    const change = (old: Value): Value => {
      if (operator === "+" && isList(old) && isList(given)) return concatenated(old, given);
      return operator ? operate(operator, old, given, this.session) : given;
    };
    const isPlain = indices.length === 0 && !operator;
    const old = isPlain ? null : here.value({ kind: "name", name, start: node.start, end: node.start + name.length });
    const value = this.#updated(old, indices, change, here);
    here.scope.variables.set(name, value);
    if (value instanceof Item && value.kind === "a curve") this.session.assignedCurve = value;
  }

  #define(node: Of<"define">, here: Evaluator): Callable {
    return new Callable(node.name, [node.parameters.join(", ")], ({ values }) => {
      within("recursion", this.#calls);
      this.#calls++;
      try {
        return this.#body(node.body, here.with(node.parameters.map((name, i) => [name, values[i]])));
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

  #print({ values }: Of<"print">, here: Evaluator): void {
    // print(a, b) reads like a call, and means print a, b.
    const [first] = values;
    const isCall = values.length === 1 && first.kind === "list" && here.source.text[first.start] === "(";
    this.session.output.print((isCall ? first.items : values).map((value) => here.as(value, plainText)).join(" "));
  }

  #load(path: Expression, here: Evaluator): void {
    here.as(path, (value) => {
      if (typeof value !== "string") throw expected("the name of a file, in quotes", value);
      this.runFile(host.besideScript(here.source.name.startsWith("<") ? "." : here.source.name, value));
    });
  }

  /** An expression on its own. The words break and continue are not reserved, so that scripts may use them as names. */
  #show({ value: node }: Of<"show">, here: Evaluator): Exit | undefined {
    if (node.kind === "name" && here.scope.lookup(node.name) === undefined) {
      if (node.name === "break" || node.name === "continue") return { kind: node.name, at: node };
    }
    const value = here.value(node);
    const method = node.kind === "call" && node.target.kind === "member" ? node.target : undefined;
    if (method?.name === "append" && method.target.kind === "name") here.scope.variables.set(method.target.name, value);
    else if (value !== null) {
      this.session.library.variables.set("_", value).set("ans", value);
      this.session.output.print(show(value, this.session));
    }
    return undefined;
  }

  #statement(node: Statement, here: Evaluator): Exit | undefined {
    const { session } = this;
    const { variables } = here.scope;
    switch (node.kind) {
      case "field":
        return void this.#declareField(node, here);
      case "curve":
        session.declaredCurve = this.#declaredCurve(node, here);
        return void variables.set(node.name, session.declaredCurve);
      case "cubic":
        return void variables.set(node.name, this.#declaredCubic(node, here));
      case "assign":
        return void this.#assign(node, here);
      case "define":
        return void variables.set(node.name, this.#define(node, here));
      case "assert":
        return void this.#assert(node, here);
      case "print":
        return void this.#print(node, here);
      case "load":
        return void this.#load(node.path, here);
      case "return":
        if (here.scope === session.globals) throw new InputError("return is only for use inside a function");
        return { kind: "return", value: node.value && here.value(node.value) };
      case "if":
        return this.#block(here.truth(node.condition) ? node.body : node.otherwise, here);
      case "for":
        return this.#forLoop(node, here);
      case "while":
        return this.#loop(node.body, here, () => here.truth(node.condition));
      case "try":
        return this.#try(node, here);
      case "show":
        return this.#show(node, here);
    }
  }
}
