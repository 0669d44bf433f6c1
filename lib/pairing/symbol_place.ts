// The places of L(zeta) at which Theorem 2.1 takes its cubic Hilbert symbol.
import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { ExtensionField } from "../arith/finite_field.ts";
import { minimumBy } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { power, powers, type Ring } from "../arith/ring.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { completedOrder } from "../local/completed_order.ts";
import { CyclotomicExtension, HilbertSymbol } from "../local/hilbert.ts";
import type { Torsion } from "../curve/torsion.ts";

/** The completion above 3 is first built to this many digits, which is enough for most classes. */
const FIRST_DIGITS = 120;

/** Making the order of that completion maximal costs under half this many digits. */
const DIGITS_LOST = 40;

/** The polynomial of zeta. */
const CYCLOTOMIC = [1n, 1n, 1n];

/** A prime of L(zeta) whose local degree is prime to 3, with its cubic Hilbert symbol. */
export interface SymbolPlace {
  /** The position of the field of L under it. */
  readonly field: number;
  /** The prime of that field under it. */
  readonly prime: PrimeIdeal;
  /** Its degree over Q_p. */
  readonly degree: number;
  /** The exponent of zeta in (alpha, a + b zeta). */
  symbol(alpha: Element, a: Element, b: Element, ctx: Context): number;
}

/** The norm a^2 - a b + b^2 of a + b zeta. */
export function cyclotomicNorm<T>(ring: Ring<T>, a: T, b: T): T {
  return ring.add(ring.mul(a, ring.sub(a, b)), ring.mul(b, b));
}

/** The completion at a prime above 3 with zeta adjoined, to a fixed number of digits. */
class WildCompletion {
  readonly degree: number;
  readonly #project: (x: Vector) => Vector;
  readonly #extension: CyclotomicExtension;
  readonly #hilbert: HilbertSymbol;

  constructor(prime: PrimeIdeal, readonly digits: number, ctx: Context) {
    const { order, project } = completedOrder(prime, digits);
    this.#project = project;
    this.#extension = new CyclotomicExtension(order, 0n, 3, 3n, ctx);
    const [above] = this.#extension.primes;
    this.degree = above.e * above.f;
    this.#hilbert = new HilbertSymbol(above, 3, this.#extension.zeta, ctx);
  }

  #embed(coefficients: readonly Element[]): Element {
    return this.#extension.embed(coefficients.map(({ num, den }) => ({ num: this.#project(num), den })));
  }

  symbol(alpha: Element, a: Element, b: Element): number {
    return this.#hilbert.of(this.#embed([alpha]), this.#embed([a, b]));
  }
}

/** The place over a prime above 3. Its symbol is taken in the completion, to a precision that grows as needed. */
class WildPlace implements SymbolPlace {
  readonly degree: number;
  #completion: WildCompletion;

  constructor(readonly field: number, readonly prime: PrimeIdeal, ctx: Context) {
    const isAlone = prime.e * prime.f === prime.order.n;
    this.#completion = new WildCompletion(prime, isAlone ? Infinity : FIRST_DIGITS, ctx);
    this.degree = this.#completion.degree;
  }

  symbol(alpha: Element, a: Element, b: Element, ctx: Context): number {
    const { prime } = this;
    const [x, y] = commonDenominator([a, b]).num;
    const deepest = Math.max(prime.valuation(alpha.num), prime.valuation(cyclotomicNorm<Vector>(prime.order, x, y)));
    // Each division by a prime element of the extension costs at most one digit.
    const needed = DIGITS_LOST + 2 * deepest;
    if (needed > this.#completion.digits) this.#completion = new WildCompletion(prime, 2 * needed, ctx);
    return this.#completion.symbol(alpha, a, b);
  }
}

/** An element of a local field, by its valuation and the residue of its unit part. */
interface UnitPart {
  readonly valuation: number;
  readonly residue: Polynomial<bigint>;
}

/** The place over a prime with completion Q_p, for p other than 3. There L(zeta) becomes Q_p(zeta). */
class TamePlace implements SymbolPlace {
  readonly degree: number;
  /** zeta modulo p, if p splits in Q(zeta). */
  readonly #zeta?: bigint;
  readonly #residues: ExtensionField;
  /** The powers of zeta in the residue field, as text. */
  readonly #rootsOfUnity: string[];

  constructor(readonly field: number, readonly prime: PrimeIdeal, ctx: Context) {
    const { p } = prime;
    this.#zeta = rootsMod(CYCLOTOMIC, p, ctx)[0];
    const k = new ExtensionField(p, this.#zeta === undefined ? CYCLOTOMIC : [p - this.#zeta, 1n]);
    this.#residues = k;
    this.#rootsOfUnity = powers(k, k.polynomials.rem(k.polynomials.x, k.modulus), 3).map(String);
    this.degree = k.modulus.length - 1;
  }

  /** The unit part of a + b zeta, for integers a and b that the prime does not both divide. */
  #primitiveUnitPart(a: Vector, b: Vector): UnitPart {
    const { prime } = this;
    if (this.#zeta === undefined) {
      const residue = this.#residues.polynomials.trim([prime.coordinates(a)[0], prime.coordinates(b)[0]]);
      return { valuation: 0, residue };
    }
    for (let precision = 2;; precision *= 2) {
      const zeta = new PadicRing(prime.p, precision).liftRoot(CYCLOTOMIC, this.#zeta);
      const { valuation, unit } = prime.split(combineIntegers([1n, zeta], [a, b]));
      if (valuation < precision) return { valuation, residue: prime.coordinates(unit) };
    }
  }

  /** The valuation of a + b zeta times a cube, and the exponent of zeta in the cubic residue symbol of its unit part. */
  #classOf(a: Element, b: Element): { valuation: number; index: number } {
    const { prime } = this;
    const { num, den } = commonDenominator([a, b]);
    let parts: Vector[] = mapMatrix(num, (c) => c * den * den);
    let common = 0;
    while (parts.every((x) => prime.contains(x))) {
      parts = parts.map((x) => prime.divide(x));
      common++;
    }
    const { valuation, residue } = this.#primitiveUnitPart(parts[0], parts[1]);
    const symbol = power(this.#residues, residue, this.#residues.size / 3n);
    return { valuation: common + valuation, index: this.#rootsOfUnity.indexOf(String(symbol)) };
  }

  symbol(alpha: Element, a: Element, b: Element): number {
    const first = this.#classOf(alpha, element(this.prime.order.zero));
    const second = this.#classOf(a, b);
    return first.index * second.valuation - second.index * first.valuation;
  }
}

/** The place to use above p. There is none if H^1(Q_p, E[3]) = 0, which is when p is not 3 and E(Q_p)[3] = 0. */
export function symbolPlace({ fields }: Torsion, p: bigint, ctx: Context): SymbolPlace | undefined {
  const all = fields.flatMap((field, j) => field.primesAbove(p, ctx).map((prime) => ({ prime, j })));
  const { prime, j } = minimumBy(all, ({ prime: { e, f } }) => e * f % 3 === 0 ? Infinity : e * f);
  if (p === 3n) return new WildPlace(j, prime, ctx);
  return prime.e * prime.f === 1 ? new TamePlace(j, prime, ctx) : undefined;
}
