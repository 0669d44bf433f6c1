import { QQ } from "../lib/arith/rational.ts";
import type { Ring } from "../lib/arith/ring.ts";
import type { Context } from "../lib/context.ts";
import { InputError } from "../lib/errors.ts";
import { within } from "./limits.ts";
import type { Arithmetic, Relation } from "./syntax.ts";
import type { Poly } from "./values/polynomial.ts";
import { Quotient } from "./values/quotient.ts";
import { compareReals, Real, toReal } from "./values/real.ts";
import { integer, scalar, toRational } from "./values/scalar.ts";
import { expected, isList, Item, kindOf, type Setting, type Value } from "./values/value.ts";

const PHRASES: Record<Arithmetic, (a: string, b: string) => string> = {
  "+": (a, b) => `add ${a} and ${b}`,
  "-": (a, b) => `subtract ${b} from ${a}`,
  "*": (a, b) => `multiply ${a} by ${b}`,
  "/": (a, b) => `divide ${a} by ${b}`,
  "//": (a, b) => `take the integer quotient of ${a} by ${b}`,
  "%": (a, b) => `reduce ${a} modulo ${b}`,
  "^": (a, b) => `raise ${a} to the power of ${b}`,
};

/** The result of an arithmetic operator. */
export function operate(operator: Arithmetic, left: Value, right: Value, session: Setting): Value {
  if (operator === "+" && typeof left === "string" && typeof right === "string") {
    within("length", left.length + right.length);
    return left + right;
  }
  for (const side of [left, right]) {
    const result = side instanceof Item ? side.operate(operator, left, right, session) : undefined;
    if (result !== undefined) return result;
  }
  const quotient = operator === "/" ? Quotient.of(left)?.operate("/", left, right, session) : undefined;
  if (quotient !== undefined) return quotient;
  const hint = operator === "+" && isList(left) && isList(right) ? "; concat joins lists" : "";
  throw new InputError(`cannot ${PHRASES[operator](kindOf(left), kindOf(right))}${hint}`);
}

/** Whether two values are equal. Comparing unlike things is an error, because it is nearly always a slip. */
export function areEqual(a: Value, b: Value, session: Setting): boolean {
  session.ctx.poll();
  if (isList(a) && isList(b)) return a.length === b.length && a.every((item, i) => areEqual(item, b[i], session));
  const verdict = (a instanceof Item ? a.equals(b, session) : undefined) ??
    (b instanceof Item ? b.equals(a, session) : undefined);
  if (verdict !== undefined) return verdict;
  if (typeof a !== "object" && typeof a === typeof b) return a === b;
  throw new InputError(`cannot compare ${kindOf(a)} with ${kindOf(b)}`);
}

/** The sign of a - b, for rational or real numbers. */
export function compare(a: Value, b: Value, ctx: Context): number {
  if (a instanceof Real || b instanceof Real) return compareReals(toReal(a), toReal(b), ctx);
  return Math.sign(Number(QQ.sub(toRational(a), toRational(b)).num));
}

/** Whether a is in b; undefined if b has no members. */
function isMember(a: Value, b: Value, session: Setting): boolean | undefined {
  if (isList(b)) return b.some((item) => areEqual(a, item, session));
  return b instanceof Item ? b.contains(a, session) : undefined;
}

/** The truth of a comparison. */
export function relate(relation: Relation, a: Value, b: Value, session: Setting): boolean {
  if (relation === "==" || relation === "!=") return areEqual(a, b, session) === (relation === "==");
  if (relation === "in" || relation === "not in") {
    const found = isMember(a, b, session);
    if (found === undefined) throw expected("a list, a field, a curve or a Selmer group after `in`", b);
    return found === (relation === "in");
  }
  const sign = compare(a, b, session.ctx);
  return sign === 0 ? relation.endsWith("=") : sign < 0 === relation.startsWith("<");
}

/** The language's own arithmetic, as a ring that the library can compute in. */
export function valueRing(session: Setting): Ring<Value> {
  return {
    zero: integer(0),
    one: integer(1),
    from: integer,
    add: (a, b) => operate("+", a, b, session),
    sub: (a, b) => operate("-", a, b, session),
    mul: (a, b) => {
      session.ctx.poll();
      return operate("*", a, b, session);
    },
    neg: (a) => operate("*", integer(-1), a, session),
    // Zeros take part in the arithmetic, so that results keep their field.
    isZero: () => false,
  };
}

/**
 * A polynomial at a point, whose coordinates stand for x, y, z if those are its variables, and else for its own in
 * order.
 */
export function evaluatePolynomial(f: Poly, point: readonly Value[], session: Setting): Value {
  const plane = ["x", "y", "z"].slice(0, point.length);
  const ring = valueRing(session);
  const names = point.length <= 3 && f.variables.every((name) => plane.includes(name)) ? plane : f.variables;
  if (names.length !== point.length) {
    throw new InputError(`the polynomial has the variables ${names.join(", ")}, so it needs ${names.length} values`);
  }
  return f.terms.map(([c, monomial]) =>
    monomial.reduce(
      (value: Value, [name, k]) => ring.mul(value, operate("^", point[names.indexOf(name)], integer(k), session)),
      scalar(f.field.wrap(c)),
    )
  ).reduce(ring.add);
}
