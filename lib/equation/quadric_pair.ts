// A smooth intersection of two quadrics in P^3 over Q, as a 4-covering of its Jacobian.
//
// It covers y^2 = g(x, z) = det(x A + z B). If g(theta, 1) = 0, the cones theta A + B make the forms diagonal, and the
// forms A (-A^-1 B)^k are the traces of theta^k (X - theta Z) / g'(theta), as on any 4-covering.

import { ZX } from "../arith/factor_rational.ts";
import { compareLists, maxAbs, primitive } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { primitiveMultiple, QQ } from "../arith/rational.ts";
import { combineIntegers, dot, type Ring, times, ZZ } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { FourDescent } from "../covering/four_descent.ts";
import { normalisePoint } from "../cubic/equation.ts";
import type { BasePoint, Curve } from "../curve/curve.ts";
import type { Torsion } from "../curve/torsion.ts";
import { InputError } from "../errors.ts";
import { commonDenominator } from "../field/algebra.ts";
import { asIntegersOfQ, BaseField } from "../field/base_field.ts";
import { integerDeterminant, integerInverse, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { euclidean } from "../linear/lll.ts";
import {
  applyTo,
  det3,
  identity,
  kernel,
  mapMatrix,
  type Matrix,
  quadraticValue,
  transpose,
} from "../linear/matrix.ts";
import { quarticDiscriminant, quarticJacobian, quarticPointFrom, QuarticTorsor } from "../quartic/quartic.ts";
import { QuadricSearch } from "../search/quadric_search.ts";
import { commonZeros, type Section } from "./common_zeros.ts";

/** Points are lifted from a prime from here on. */
const FIRST_PRIME = 11;

/** The search takes its discs at this many primes. */
const SEARCH_PRIME_COUNT = 24;

const NO_LINEAR_PART = [0n, 0n, 0n, 0n];

function pencilMember([A, B]: readonly Matrix<bigint>[], weights: Vector): bigint[][] {
  return A.map((row, i) => combineIntegers(weights, [row, B[i]]));
}

/** The determinant of a 4 x 4 matrix without row i and column j. */
function minor<T>(ring: Ring<T>, m: Matrix<T>, i: number, j: number): T {
  return det3(ring, m.toSpliced(i, 1).map((row) => row.toSpliced(j, 1)));
}

/** The matrix t A + B, with polynomials as its entries. */
function genericMember([A, B]: readonly Matrix<bigint>[]): Polynomial<bigint>[][] {
  return A.map((row, i) => row.map((a, j) => ZX.trim([B[i][j], a])));
}

/** The quartic det(x A + z B), from the coefficient of x^4 down. */
export function pencilQuartic(matrices: readonly Matrix<bigint>[]): bigint[] {
  const member = genericMember(matrices);
  const g = dot(ZX, member[0], tabulate(4, (j) => times(ZX, (-1) ** j, minor(ZX, member, 0, j))));
  return tabulate(5, (i) => g[4 - i] ?? 0n);
}

/** The curve v A v = v B v = 0, for symmetric integer matrices. */
export class QuadricPair {
  /** Two members of the pencil that span it. The first is not singular. */
  readonly matrices: readonly Matrix<bigint>[];
  readonly torsor: QuarticTorsor;
  /** Two more quadrics, whose ratio at a point is the (X : Z) under it. */
  readonly #map: readonly Matrix<bigint>[];

  /** Throws unless the curve is smooth. */
  constructor(given: readonly Matrix<bigint>[], ctx: Context) {
    const { Q } = BaseField;
    if (Q.order.isZero(quarticDiscriminant(Q.order, asIntegersOfQ(pencilQuartic(given))))) {
      throw new InputError(
        "the two quadrics do not meet in a smooth curve of genus 1: det(x A + B) has a repeated root",
      );
    }
    const A = tabulate(5, (k) => pencilMember(given, [1n, BigInt(k)])).find((m) => integerDeterminant(m) !== 0n)!;
    this.matrices = [A, given[1]];
    const g = pencilQuartic(this.matrices);
    const form = asIntegersOfQ(g);
    [this.torsor] = QuarticTorsor.allOf(quarticJacobian(Q, form, ctx), form, ctx);
    const { num, den } = integerInverse(A);
    const step = mapMatrix(multiplyIntegers(num, given[1]), (c) => -c);
    const second = multiplyIntegers(multiplyIntegers(A, step), step);
    const traces = [mapMatrix(second, (c) => c * den), multiplyIntegers(second, step)];
    const entries = transpose(traces.map((m) => m.flat())).map((pair) => quarticPointFrom(ZZ, g, pair));
    this.#map = chunks(chunks(primitive(transpose(entries).flat()), 4), 4);
  }

  get jacobian(): Curve {
    return this.torsor.curve;
  }

  contains(point: Vector): boolean {
    return point.some((c) => c !== 0n) && this.matrices.every((m) => quadraticValue(ZZ, m, point) === 0n);
  }

  /** The image of a point on the Jacobian, up to sign. The images of all the points are a coset of 4 E(Q). */
  image(point: Vector, ctx: Context): BasePoint {
    return this.torsor.image(asIntegersOfQ(primitive(this.#map.map((m) => quadraticValue(ZZ, m, point)))), ctx);
  }

  /** The odd primes of good reduction from some number on. */
  #goodPrimes(first: number): IteratorObject<bigint> {
    const [discriminant] = quarticDiscriminant(BaseField.Q.order, this.torsor.form);
    return primesFrom(first).map(BigInt).filter((p) => discriminant % p !== 0n);
  }

  /**
   * A form that cuts out the points above (x : z), each once. Above a root of g it is the polar plane of the vertex.
   */
  #sectionAbove([x, z, y]: Vector): Section {
    if (y !== 0n) return { quadratic: pencilMember(this.#map, [z, -x]), linear: NO_LINEAR_PART };
    const [vertex] = kernel(QQ, mapMatrix(pencilMember(this.matrices, [x, z]), QQ.from));
    const polars = this.matrices.map((m) => applyTo(ZZ, m, primitiveMultiple(vertex)));
    return { quadratic: tabulate(4, () => NO_LINEAR_PART), linear: primitive(polars.find((row) => maxAbs(row) > 0n)!) };
  }

  /** The rational points that map to a point of the Jacobian or to its negative. */
  preimages(P: BasePoint, ctx: Context): Vector[] {
    return this.torsor.preimages(P, ctx).flatMap((point) => {
      const sections: Section[] = this.matrices.map((quadratic) => ({ quadratic, linear: NO_LINEAR_PART }));
      sections.push(this.#sectionAbove(point.flat()));
      return this.#goodPrimes(FIRST_PRIME).map((p) => commonZeros(sections, p, ctx)).find((found) => found)!;
    });
  }

  /** The places at which it has no point. A diagonal cofactor of theta A + B is the multiplier of its covering. */
  obstructions(torsion: Torsion, ctx: Context): bigint[] {
    const descent = new FourDescent(torsion, this.torsor, ctx);
    const { fields, theta } = descent.algebra;
    const cofactors = tabulate(4, (i) => minor(ZX, genericMember(this.matrices), i, i));
    const forms = fields.map((field, j) => {
      const ring = new PolynomialRing(field);
      const values = cofactors.map((f) => ring.evaluate(f.map((c) => field.from(c)), theta[j]));
      const multiplier = values.find((value) => !field.isZero(value))!;
      // The fields have their own denominators, so each is cleared by a square.
      const { num, den } = commonDenominator([multiplier, field.neg(field.mul(multiplier, theta[j]))]);
      return mapMatrix(num, (c) => c * den);
    });
    return descent.obstructions(forms, ctx);
  }

  /** Points, each once and the smallest first, from a search in the given coordinates with so much work. */
  search(work: number, ctx: Context): Vector[] {
    const quadrics = this.matrices.map((m) => m.map(asIntegersOfQ));
    const primes = this.#goodPrimes(3).take(SEARCH_PRIME_COUNT).toArray();
    const search = new QuadricSearch(
      this.jacobian,
      quadrics,
      { basis: identity(ZZ, 4), metric: euclidean(4) },
      primes,
      ctx,
    );
    const found = search.deepen(work, (fraction) => ctx.stage("points on two quadrics", fraction), ctx);
    return distinctPoints(found.map((point) => point.flat()));
  }
}

/** Projective points, each once, by increasing height. Among those of one height the more positive come first. */
export function distinctPoints(points: Iterable<Vector>): Vector[] {
  const distinct = new Map([...points].map(normalisePoint).map((point) => [point.join(), point]));
  const key = (point: Vector): bigint[] => [maxAbs(point), BigInt(point.filter((c) => c < 0n).length), ...point];
  return [...distinct.values()].sort((P, Q) => compareLists(key(P), key(Q)));
}
