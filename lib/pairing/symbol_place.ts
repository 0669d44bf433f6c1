// The places of L(zeta) at which Theorem 2.1 takes its cubic Hilbert symbol.
import type { Context } from "../context.ts";
import { minimumBy } from "../arith/list.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import { QuotientRing } from "../arith/quotient_ring.ts";
import { equal, power, powers, type Ring } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { commonDenominator, type Element, element } from "../field/algebra.ts";
import { localDegree } from "../field/extension.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { completedOrder } from "../local/completed_order.ts";
import { CyclotomicExtension, HilbertSymbol } from "../local/hilbert.ts";
import { LocalRing } from "../local/local_ring.ts";
import type { Torsion } from "../curve/torsion.ts";

/** The completion above 3 is first built to this many digits, which is enough for most classes. */
const FIRST_DIGITS = 120;

/** Making the order of that completion maximal costs under half this many digits, for each degree of K_v. */
const DIGITS_LOST = 40;

/** A prime of L(zeta) whose local degree is prime to 3, with its cubic Hilbert symbol. */
export interface SymbolPlace {
  /** The position of the field of L under it. */
  readonly field: number;
  /** The prime of that field under it. */
  readonly prime: PrimeIdeal;
  /** Its degree over K_v. */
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

  /** `below` is the degree of K_v over Q_3. */
  constructor(readonly field: number, readonly prime: PrimeIdeal, readonly below: number, ctx: Context) {
    const isAlone = prime.e * prime.f === prime.order.n;
    this.#completion = new WildCompletion(prime, isAlone ? Infinity : FIRST_DIGITS + DIGITS_LOST * (below - 1), ctx);
    this.degree = this.#completion.degree / below;
  }

  symbol(alpha: Element, a: Element, b: Element, ctx: Context): number {
    const { prime } = this;
    const [x, y] = commonDenominator([a, b]).num;
    const deepest = Math.max(prime.valuation(alpha.num), prime.valuation(cyclotomicNorm<Vector>(prime.order, x, y)));
    // Each division by a prime element of the extension costs at most one digit.
    const needed = DIGITS_LOST * this.below + 2 * deepest;
    if (needed > this.#completion.digits) this.#completion = new WildCompletion(prime, 2 * needed, ctx);
    return this.#completion.symbol(alpha, a, b);
  }
}

/** An element of a local field, by its valuation and the residue of its unit part, as a polynomial in zeta. */
interface UnitPart {
  readonly valuation: number;
  readonly residue: Polynomial<Polynomial<bigint>>;
}

/** The place over a prime with completion K_v, for v not above 3. There L(zeta) becomes K_v(zeta). */
class TamePlace implements SymbolPlace {
  readonly degree: number;
  readonly #local: LocalRing;
  readonly #cyclotomic: Polynomial<Vector>;
  /** zeta modulo the prime, if it is in K_v. */
  readonly #zeta?: Vector;
  readonly #residues: QuotientRing<Polynomial<bigint>>;
  /** The powers of zeta in the residue field. */
  readonly #rootsOfUnity: Polynomial<Polynomial<bigint>>[];

  constructor(readonly field: number, readonly prime: PrimeIdeal, ctx: Context) {
    const { order } = prime;
    this.#local = LocalRing.at(prime);
    this.#cyclotomic = [order.one, order.one, order.one];
    this.#zeta = this.#local.roots(this.#cyclotomic, ctx)[0];
    const modulus = (this.#zeta ? [order.neg(this.#zeta), order.one] : this.#cyclotomic).map((c) => prime.residue(c));
    const polynomials = new EuclideanRing(prime.residueField);
    this.#residues = new QuotientRing(polynomials, modulus);
    this.#rootsOfUnity = powers(this.#residues, polynomials.rem(polynomials.x, modulus), 3);
    this.degree = modulus.length - 1;
  }

  /** The unit part of a + b zeta, for integers a and b that the prime does not both divide. */
  #primitiveUnitPart(a: Vector, b: Vector): UnitPart {
    const { prime } = this;
    const { order } = prime;
    if (this.#zeta === undefined) {
      return { valuation: 0, residue: this.#residues.polynomials.trim([prime.residue(a), prime.residue(b)]) };
    }
    for (let digits = 2;; digits *= 2) {
      const zeta = this.#local.refineRoot(this.#cyclotomic, this.#zeta, digits);
      const { valuation, unit } = prime.split(order.add(a, order.mul(b, zeta)));
      if (valuation < digits * prime.e) return { valuation, residue: [prime.residue(unit)] };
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
    const symbol = power(this.#residues, residue, prime.norm ** BigInt(this.degree) / 3n);
    const index = this.#rootsOfUnity.findIndex((root) => equal(this.#residues, root, symbol));
    return { valuation: common + valuation, index };
  }

  symbol(alpha: Element, a: Element, b: Element): number {
    const first = this.#classOf(alpha, element(this.prime.order.zero));
    const second = this.#classOf(a, b);
    return first.index * second.valuation - second.index * first.valuation;
  }
}

/** The place to use above v. There is none if H^1(K_v, E[3]) = 0, which is when v is not above 3 and E(K_v)[3] = 0. */
export function symbolPlace(torsion: Torsion, v: PrimeIdeal, ctx: Context): SymbolPlace | undefined {
  const all = torsion.primesAbove(v, ctx).flatMap((primes, j) =>
    primes.map((prime) => ({ prime, j, degree: localDegree(prime, v) }))
  );
  const { prime, j, degree } = minimumBy(all, ({ degree }) => degree % 3 === 0 ? Infinity : degree);
  if (v.p === 3n) return new WildPlace(j, prime, v.e * v.f, ctx);
  return degree === 1 ? new TamePlace(j, prime, ctx) : undefined;
}
