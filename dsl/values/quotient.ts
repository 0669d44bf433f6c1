// Quotients of polynomials. They exist so that an equation may be written with denominators.
import { abs } from "../../lib/arith/integer.ts";
import { power } from "../../lib/arith/ring.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import { within } from "../limits.ts";
import type { Arithmetic } from "../syntax.ts";
import { exponentIn, isPolynomial, Poly, type Term } from "./polynomial.ts";
import { integer, Scalar, scalar, toInteger } from "./scalar.ts";
import { Item, type Setting, type Value } from "./value.ts";

type Polynomial = Poly | Scalar;

/** A denominator is a list of factors, with repetition. Each is scaled to have 1 as the coefficient of its first term. */
type Factors = readonly Poly[];

function times(a: Polynomial, b: Polynomial, session: Setting): Polynomial {
  const owner = a instanceof Poly ? a : b;
  return owner.operate("*", a, b, session) as Polynomial;
}

function plus(operator: "+" | "-", a: Polynomial, b: Polynomial, session: Setting): Polynomial {
  const owner = a instanceof Poly ? a : b;
  return owner.operate(operator, a, b, session) as Polynomial;
}

/** The term that comes first in the lexicographic order. */
function leadingTerm(f: Poly): Term {
  const { variables } = f;
  const isBefore = ([, a]: Term, [, b]: Term): boolean =>
    (variables.map((name) => exponentIn(a, name) - exponentIn(b, name)).find((d) => d !== 0) ?? 0) > 0;
  return f.terms.reduce((best, term) => isBefore(term, best) ? term : best);
}

/** f / g, if g divides f. */
export function exactQuotient(f: Polynomial, g: Poly, session: Setting): Polynomial | undefined {
  const [lead, divisor] = leadingTerm(g);
  let quotient: Polynomial = integer(0);
  let rest = f;
  while (rest instanceof Poly) {
    const [c, monomial] = leadingTerm(rest);
    if (divisor.some(([name, k]) => exponentIn(monomial, name) < k)) return undefined;
    const ratio = rest.field.wrap(c).div(g.field.wrap(lead));
    const step = Poly.of(ratio.field, [[
      ratio.value,
      monomial.map(([name, k]) => [name, k - exponentIn(divisor, name)]),
    ]]);
    quotient = plus("+", quotient, step, session);
    rest = plus("-", rest, times(step, g, session), session);
  }
  return rest.typed.isZero() ? quotient : undefined;
}

/** A polynomial as a number times factors: the variables that divide it, and the rest. */
function plainFactors(f: Polynomial, session: Setting): { unit: FieldElement; factors: Poly[] } {
  if (f instanceof Scalar) return { unit: f.typed, factors: [] };
  const common = f.variables.find((name) => f.terms.every(([, monomial]) => exponentIn(monomial, name) > 0));
  if (common === undefined) {
    const unit = f.field.wrap(leadingTerm(f)[0]);
    return { unit, factors: [times(f, scalar(unit.inv()), session) as Poly] };
  }
  const variable = Poly.variable(common);
  const { unit, factors } = plainFactors(exactQuotient(f, variable, session)!, session);
  return { unit, factors: [variable, ...factors] };
}

/** The factors that are left of one list when those of another are struck out. */
function without(factors: Factors, struck: Factors, session: Setting): Poly[] {
  const left = [...factors];
  for (const g of struck) {
    const at = left.findIndex((f) => f.equals(g, session));
    if (at >= 0) left.splice(at, 1);
  }
  return left;
}

/** A quotient, which is not reduced to lowest terms. */
export class Quotient extends Item {
  readonly kind = "a quotient of polynomials";

  /** `excluded` lists everything that was divided by on the way to it. */
  constructor(readonly numerator: Polynomial, readonly denominator: Factors, readonly excluded: Factors) {
    super();
    within("degree", denominator.length);
  }

  /** A polynomial or a quotient as a quotient; undefined for any other value. */
  static of(value: Value): Quotient | undefined {
    if (value instanceof Quotient) return value;
    return isPolynomial(value) ? new Quotient(value, [], []) : undefined;
  }

  #numeratorTimes(factors: Factors, session: Setting): Polynomial {
    return factors.reduce((product, f) => times(product, f, session), this.numerator);
  }

  #inverse(session: Setting): Quotient {
    const { unit, factors } = plainFactors(this.numerator, session);
    const top = new Quotient(scalar(unit.inv()), [], []).#numeratorTimes(this.denominator, session);
    return new Quotient(top, factors, [...this.excluded, ...factors]);
  }

  #bothExcluded(other: Quotient, session: Setting): Factors {
    return [...this.excluded, ...without(other.excluded, this.excluded, session)];
  }

  #times(other: Quotient, session: Setting): Quotient {
    const numerator = times(this.numerator, other.numerator, session);
    return new Quotient(numerator, [...this.denominator, ...other.denominator], this.#bothExcluded(other, session));
  }

  #plus(operator: "+" | "-", other: Quotient, session: Setting): Quotient {
    const lacking = without(other.denominator, this.denominator, session);
    const first = this.#numeratorTimes(lacking, session);
    const second = other.#numeratorTimes(without(this.denominator, other.denominator, session), session);
    const denominator = [...this.denominator, ...lacking];
    return new Quotient(plus(operator, first, second, session), denominator, this.#bothExcluded(other, session));
  }

  /** The numerator without the factors that were divided by. It has the same zeros wherever the quotient is defined. */
  cleared(session: Setting): Polynomial {
    let rest = this.numerator;
    for (const factor of this.excluded) {
      while (rest instanceof Poly) {
        const quotient = exactQuotient(rest, factor, session);
        if (!quotient) break;
        rest = quotient;
      }
    }
    return rest;
  }

  show(session: Setting): string {
    const bottom = this.denominator.map((f) => `(${f.show(session)})`).join("");
    return `(${this.numerator.show(session)})/(${bottom || "1"})`;
  }

  override operate(operator: Arithmetic, left: Value, right: Value, session: Setting): Value | undefined {
    const a = Quotient.of(left);
    const b = Quotient.of(right);
    if (!a || !b) return undefined;
    if (operator === "+" || operator === "-") return a.#plus(operator, b, session);
    if (operator === "*" || operator === "/") return a.#times(operator === "*" ? b : b.#inverse(session), session);
    if (operator !== "^") return undefined;
    const k = toInteger(right, "an integer exponent");
    within("degree", Number(abs(k)));
    const ring = { one: Quotient.of(integer(1))!, mul: (f: Quotient, g: Quotient) => f.#times(g, session) };
    return power(ring, k < 0n ? a.#inverse(session) : a, abs(k));
  }

  override equals(other: Value, session: Setting): boolean | undefined {
    const second = Quotient.of(other);
    const difference = second && this.#plus("-", second, session).numerator;
    return difference && difference instanceof Scalar && difference.typed.isZero();
  }
}
