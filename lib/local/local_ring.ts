// The integers of a number field, seen at one prime. Every result is an integer of the field, of which only the
// behaviour at that prime counts.
import { rootsMod, rootsOver } from "../arith/factor_finite.ts";
import { invMod, mod } from "../arith/integer.ts";
import { cartesian, tabulate } from "../arith/list.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { power } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import type { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { combineIntegers, echelonMod, kernelMod, type Vector } from "../linear/integer_matrix.ts";
import { type Echelon, echelon, identity, kernel, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";

const RINGS = new WeakMap<PrimeIdeal, LocalRing>();

/** Arithmetic at a prime. Its prime element pi is p / tau, division by which keeps integers integral. */
export class LocalRing {
  readonly order: Order;
  readonly p: bigint;
  /** An integer that is pi modulo pi^2. */
  readonly uniformiser: Vector;
  /** Integers whose residues are a basis of the residue field. */
  readonly #lifts: Matrix<bigint>;

  private constructor(readonly prime: PrimeIdeal) {
    this.order = prime.order;
    this.p = prime.p;
    this.#lifts = prime.f === 1 ? [this.order.one] : prime.residueBasis();
    const some = prime.e === 1 ? this.order.from(this.p) : prime.generator;
    this.uniformiser = this.order.mul(some, this.inverse(prime.divide(some), 1));
  }

  /** The ring at a prime. */
  static at(prime: PrimeIdeal): LocalRing {
    if (!RINGS.has(prime)) RINGS.set(prime, new LocalRing(prime));
    return RINGS.get(prime)!;
  }

  /** The least valuation among some integers. */
  valuation(...integers: readonly Vector[]): number {
    return Math.min(...integers.map((x) => this.prime.valuation(x)));
  }

  /** Whether an integer vanishes modulo pi. */
  vanishes(x: Vector): boolean {
    return this.prime.contains(x);
  }

  /** x / pi^k, for x of valuation at least k. */
  down(x: Vector, k: number): Vector {
    for (let i = 0; i < k; i++) x = this.prime.divide(x);
    return x;
  }

  /** x pi^k, up to a factor that is 1 modulo pi. */
  up(x: Vector, k: number): Vector {
    return this.order.mul(x, power<Vector>(this.order, this.uniformiser, k));
  }

  /** Integers, not all zero, divided by the power of pi that they share. */
  primitive(integers: readonly Vector[]): Vector[] {
    let reduced = [...integers];
    while (reduced.every((x) => this.vanishes(x))) reduced = reduced.map((x) => this.prime.divide(x));
    return reduced;
  }

  /** A small integer that is x modulo p^digits. */
  cut(x: Vector, digits: number): Vector {
    const modulus = this.p ** BigInt(digits);
    return x.map((c) => mod(c, modulus));
  }

  /** A random integer modulo p^digits. */
  random(digits: number, ctx: Context): Vector {
    return this.order.one.map(() => ctx.bigBelow(this.p ** BigInt(digits)));
  }

  /** An integer with a given residue. */
  lift(residue: Polynomial<bigint>): Vector {
    return combineIntegers(residue, this.#lifts);
  }

  /** An integer for each residue. */
  residues(): Vector[] {
    const digits = tabulate(Number(this.p), BigInt);
    return [...cartesian(this.#lifts.map(() => digits))].map((residue) => this.lift(residue));
  }

  /** The residues of a matrix, when the residue field is F_p. */
  #modP(m: Matrix<Vector>): bigint[][] {
    return mapMatrix(m, (x) => this.prime.coordinates(x)[0]);
  }

  /** The distinct roots modulo pi of a polynomial that does not vanish there. */
  roots(f: Polynomial<Vector>, ctx: Context): Vector[] {
    const { prime } = this;
    if (prime.f === 1) return rootsMod(this.#modP([f])[0], this.p, ctx).map((root) => this.order.from(root));
    const k = prime.residueField;
    return rootsOver(k, new PolynomialRing(k).trim(f.map((c) => prime.residue(c))), ctx).map((root) => this.lift(root));
  }

  /** Whether a root modulo pi of a polynomial is a repeated one. */
  isRepeated(f: Polynomial<Vector>, root: Vector): boolean {
    const ring = new PolynomialRing<Vector>(this.order);
    return this.vanishes(ring.evaluate(ring.derivative(f), root));
  }

  /** A basis of the vectors v with v m = 0 modulo pi. */
  kernel(m: Matrix<Vector>): Vector[][] {
    const { prime } = this;
    if (prime.f === 1) return mapMatrix(kernelMod(this.#modP(m), this.p), (c) => this.order.from(c));
    return mapMatrix(kernel(prime.residueField, mapMatrix(m, (x) => prime.residue(x))), (c) => this.lift(c));
  }

  /** The echelon form modulo pi. */
  echelon(m: Matrix<Vector>): Echelon<Vector> {
    if (this.prime.f === 1) {
      const { rows, pivots } = echelonMod(this.#modP(m), this.p);
      return { rows: mapMatrix(rows, (c) => this.order.from(c)), pivots };
    }
    const { rows, pivots } = echelon(this.prime.residueField, mapMatrix(m, (x) => this.prime.residue(x)));
    return { rows: mapMatrix(rows, (c) => this.lift(c)), pivots };
  }

  /** The inverse of a unit, modulo p^digits. */
  inverse(unit: Vector, digits: number): Vector {
    const { order, prime } = this;
    let x = this.lift(
      prime.f === 1 ? [invMod(prime.coordinates(unit)[0], this.p)] : prime.residueField.inv(prime.residue(unit)),
    );
    for (let reached = 1; reached < digits * prime.e; reached *= 2) {
      x = this.cut(order.mul(x, order.sub(order.from(2n), order.mul(x, unit))), digits);
    }
    return x;
  }

  /** a / b modulo p^digits, for an integral quotient. */
  quotient(a: Vector, b: Vector, digits: number): Vector {
    const v = this.valuation(b);
    return this.cut(this.order.mul(this.down(a, v), this.inverse(this.down(b, v), digits)), digits);
  }

  /** The root of f, modulo p^digits, that Hensel's lemma finds from a start to which it applies. */
  refineRoot(f: Polynomial<Vector>, start: Vector, digits: number): Vector {
    const { order, prime } = this;
    const ring = new PolynomialRing<Vector>(order);
    const derivative = ring.derivative(f);
    const slope = this.valuation(ring.evaluate(derivative, start));
    let root = start;
    while (true) {
      const value = ring.evaluate(f, root);
      const known = this.valuation(value) - slope;
      if (known >= digits * prime.e) return root;
      check(known > slope, "Hensel's lemma applies");
      const working = Math.ceil(Math.min(2 * known, digits * prime.e + slope) / prime.e);
      root = this.cut(order.sub(root, this.quotient(value, ring.evaluate(derivative, root), working)), working);
    }
  }

  /** A square root modulo p^digits of a non-zero integer, if it has one. Of the two, a random one is taken. */
  squareRoot(a: Vector, digits: number, ctx: Context): Vector | undefined {
    const { order } = this;
    if (this.vanishes(a)) {
      // Most numbers are no squares, which their units show at much less cost.
      const { valuation, unit } = this.prime.split(a);
      if (valuation % 2 === 1 || (this.p === 2n && !this.squareRoot(this.cut(unit, 3), 1, ctx.fork()))) {
        return undefined;
      }
    }
    let root = order.zero;
    // Digits are found one at a time, until Hensel's lemma applies.
    while (true) {
      const error = order.sub(a, order.mul(root, root));
      const slope = order.add(root, root);
      const v = this.valuation(error);
      if (v > 2 * this.valuation(slope)) return this.refineRoot([order.neg(a), order.zero, order.one], root, digits);
      if (v % 2 === 1) return undefined;
      const found = this.roots([order.neg(this.down(error, v)), this.down(slope, v / 2), order.one], ctx);
      if (found.length === 0) return undefined;
      root = order.add(root, this.up(found[ctx.below(found.length)], v / 2));
    }
  }
}

/** A matrix whose columns span, at the prime, the vectors that reduce into the span of `points`. */
export function sublatticeThrough(points: Matrix<Vector>, local: LocalRing): Vector[][] {
  const { rows, pivots } = local.echelon(points);
  const multiples = identity({ zero: local.order.zero, one: local.uniformiser }, 3);
  return transpose(multiples.map((row, j) => rows[pivots.indexOf(j)] ?? row));
}
