import { InputError } from "../errors.ts";
import { content, lcm } from "../arith/integer.ts";
import { fromPowerSums, type Polynomial } from "../arith/polynomial.ts";
import { QX } from "../arith/factor_rational.ts";
import { clearDenominators, primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { type Field, powers } from "../arith/ring.ts";
import { combineIntegers, integerInverse, solveIntegers, type Vector } from "../linear/integer_matrix.ts";
import { type Matrix, transpose, unitVector } from "../linear/matrix.ts";
import { Order } from "./order.ts";

/** An element of an algebra over Q: coordinates on the basis of its order, over their least denominator. */
export interface Element {
  /** The integer coordinates. */
  readonly num: Vector;
  /** The positive denominator. */
  readonly den: bigint;
}

/** The element num / den, in lowest terms. */
export function element(num: Vector, den = 1n): Element {
  if (den === 1n) return { num, den };
  const g = den < 0n ? -content(num, -den) : content(num, den);
  return g === 1n ? { num, den } : { num: num.map((x) => x / g), den: den / g };
}

/** The product of an element and a rational number. */
export function scaleElement(a: Element, c: Rational): Element {
  return element(a.num.map((x) => x * c.num), a.den * c.den);
}

/** Elements over their least common denominator. */
export function commonDenominator(values: readonly Element[]): { num: bigint[][]; den: bigint } {
  const den = values.reduce((d, v) => lcm(d, v.den), 1n);
  return { num: values.map((v) => v.num.map((x) => x * (den / v.den))), den };
}

/** A commutative algebra Q[t]/(f) with a chosen order. It is a field if f is irreducible. */
export class Algebra implements Field<Element> {
  readonly zero: Element;
  readonly one: Element;
  /** The dimension over Q. */
  readonly degree: number;
  #basisPolynomials?: { num: Matrix<bigint>; den: bigint };

  /** `generator` is the class of t. */
  constructor(readonly order: Order, readonly generator: Element) {
    this.degree = order.n;
    this.zero = element(order.zero);
    this.one = element(order.one);
  }

  /** The algebra Q[t]/(f). */
  static ofPolynomial(f: Polynomial<Rational>): Algebra {
    const g = primitiveMultiple(f);
    const n = g.length - 1;
    return new Algebra(
      Order.ofPolynomial(g),
      element(n === 1 ? [-g[0]] : unitVector({ zero: 0n, one: 1n }, n, 1), g[n]),
    );
  }

  from(n: bigint): Element {
    return element(this.order.from(n));
  }
  fromRational(c: Rational): Element {
    return scaleElement(this.one, c);
  }
  add(a: Element, b: Element): Element {
    if (a.den === b.den) return element(this.order.add(a.num, b.num), a.den);
    return element(a.num.map((x, i) => x * b.den + b.num[i] * a.den), a.den * b.den);
  }
  neg(a: Element): Element {
    return { num: this.order.neg(a.num), den: a.den };
  }
  sub(a: Element, b: Element): Element {
    return this.add(a, this.neg(b));
  }
  mul(a: Element, b: Element): Element {
    return element(this.order.mul(a.num, b.num), a.den * b.den);
  }
  isZero(a: Element): boolean {
    return this.order.isZero(a.num);
  }
  inv(a: Element): Element {
    const { det, num } = solveIntegers(transpose(this.order.matrix(a.num)), this.order.one.map((x) => [x * a.den]));
    if (det === 0n) throw new InputError(this.isZero(a) ? "division by zero" : "division by a zero divisor");
    return element(num.map((row) => row[0]), det);
  }

  trace(a: Element): Rational {
    return rational(this.order.trace(a.num), a.den);
  }
  norm(a: Element): Rational {
    return rational(this.order.norm(a.num), a.den ** BigInt(this.degree));
  }

  /** The characteristic polynomial of multiplication by a. */
  charpoly(a: Element): Polynomial<Rational> {
    return fromPowerSums(QQ, powers(this, a, this.degree + 1).slice(1).map((b) => this.trace(b)));
  }

  /** The value of a rational polynomial at a, by default the generator. */
  evaluate(f: Polynomial<Rational>, a: Element = this.generator): Element {
    if (f.length === 0) return this.zero;
    const { num, den } = clearDenominators(f);
    const table = commonDenominator(powers(this, a, f.length));
    return element(combineIntegers(num, table.num), den * table.den);
  }

  /** The basis of the order as polynomials in the generator, over one denominator. */
  get basisPolynomials(): { num: Matrix<bigint>; den: bigint } {
    if (!this.#basisPolynomials) {
      const table = commonDenominator(powers(this, this.generator, this.degree));
      const inverse = integerInverse(table.num);
      this.#basisPolynomials = { num: inverse.num.map((row) => row.map((x) => x * table.den)), den: inverse.den };
    }
    return this.#basisPolynomials;
  }

  /** The polynomial of least degree in the generator that equals a. */
  toPolynomial(a: Element): Polynomial<Rational> {
    const { num, den } = this.basisPolynomials;
    return QX.trim(combineIntegers(a.num, num).map((x) => rational(x, den * a.den)));
  }

  /** a as a rational number, if it is one. */
  toRational(a: Element): Rational | undefined {
    const c = QQ.mul(this.trace(a), rational(1n, BigInt(this.degree)));
    return this.isZero(this.sub(a, this.fromRational(c))) ? c : undefined;
  }

  /** The homomorphism to `target` that sends the generator to `image`, a root there of its polynomial. */
  mapTo(target: Algebra, image: Element): (a: Element) => Element {
    const { num, den } = this.basisPolynomials;
    const table = commonDenominator(powers(target, image, this.degree));
    const rows = num.map((row) => combineIntegers(row, table.num));
    return (a) => element(combineIntegers(a.num, rows), a.den * den * table.den);
  }
}
