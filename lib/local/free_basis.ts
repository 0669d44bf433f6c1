// A lattice in K^2 or K^3 that is given place by place, and a short basis for it or for most of it.
//
// The minimal models of a form at all the places define a lattice M, and multiplying M by an ideal changes nothing. So
// a model that is minimal everywhere exists when the class of det M is an n-th power. Otherwise a free sublattice of
// small index gives one with a further bad prime.

import { abs, bitLength, log2, maxAbs } from "../arith/integer.ts";
import { minimumBy, subsets, tabulate } from "../arith/list.ts";
import { combineIntegers, dot, power, ZZ } from "../arith/ring.ts";
import { primesUpTo } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { BaseField } from "../field/base_field.ts";
import { smallElement } from "../field/ideal.ts";
import type { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import {
  hermite,
  integerDeterminant,
  integerInverse,
  kernelLattice,
  multiplyIntegers,
  triangulating,
  type Vector,
} from "../linear/integer_matrix.ts";
import { embedVector, gramSchmidt, innerProduct, lll } from "../linear/lll.ts";
import { applyTo, cross, identity, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { minkowskiBound } from "../units/class_bound.ts";

/** All but the last vector of a basis are sought among this many short ones. */
const SHORT_VECTORS = 10;

/** M is multiplied by the primes of norm up to this, at most, in search of a free lattice. */
const LARGEST_TWIST = 50;

/** A basis whose determinant is out of balance by more than this many bits is sought again under another metric. */
const LARGEST_SKEW = 3;

/** The binary places with which real stretches are rounded to integers of the field. */
const STRETCH_BITS = 30;

/** One pass of Babai's method in doubles removes at least this many bits. */
const BITS_PER_PASS = 20;

/** Vectors of a lattice that are a basis over K. */
interface Basis {
  readonly lattice: Matrix<bigint>;
  readonly vectors: Matrix<bigint>;
  /** The index of their span. */
  readonly index: bigint;
  /** At each infinite place, log2 of their determinant over that of as many short vectors. */
  readonly skew: readonly number[];
}

/** The linear form whose value at a vector is, up to sign, its determinant with one other in K^2 or two in K^3. */
function normalTo(order: Order, [first, second]: Matrix<Vector>): Vector[] {
  return second ? cross<Vector>(order, first, second) : [order.neg(first[1]), first[0]];
}

/** The space K^n, whose vectors have n [K : Q] coordinates over Z, with a metric. */
class Space {
  readonly order: Order;
  /** The dimension n over K. */
  readonly rank: number;

  constructor(readonly base: BaseField, readonly metric: readonly Float64Array[], readonly ctx: Context) {
    this.order = base.order;
    this.rank = metric.length / base.degree;
  }

  times(c: Vector, v: Vector): Vector {
    return this.base.entriesOf(v).flatMap((x) => this.order.mul(c, x));
  }

  /** The same space with place i stretched by 2^weights[i], and so by a multiplication. A form does not notice. */
  stretched(weights: readonly number[]): Space {
    const { places } = this.base.field;
    const fixed = (x: number): bigint => BigInt(Math.round(x * 2 ** STRETCH_BITS));
    const least = Math.min(...weights);
    const target = places.image(this.order.one).map((x, t) => x * 2 ** (weights[places.placeOf(t)] - least));
    const inverse = integerInverse(places.embedding.map((row) => Array.from(row, fixed)));
    const factor = combineIntegers(Array.from(target, fixed), inverse.num).map((c) =>
      (c << BigInt(STRETCH_BITS)) / inverse.den
    );
    const metric = identity(ZZ, this.metric.length).map((v) => embedVector(this.times(factor, v), this.metric));
    return new Space(this.base, metric, this.ctx);
  }

  /** The part of a lattice that lies, at a place, in the span of the columns of a matrix. */
  intersect(lattice: Matrix<bigint>, change: Matrix<Vector>, place: PrimeIdeal): Matrix<bigint> {
    const { order } = this;
    const columns = transpose(change);
    const normals = columns.map((_, i) => normalTo(order, columns.toSpliced(i, 1)));
    const depth = place.valuation(dot<Vector>(order, normals[0], columns[0]));
    if (depth === 0) return lattice;
    // An integer lies in the k-th power of the place just when tau^k times it is divisible by p^k.
    const tau = power<Vector>(order, place.tau.vector, depth);
    const adjugate = mapMatrix(normals, (c) => order.mul(c, tau));
    const conditions = lattice.map((v) => applyTo<Vector>(order, adjugate, this.base.entriesOf(v)).flat());
    return this.reduce(multiplyIntegers(kernelLattice(conditions, place.p ** BigInt(depth)), lattice));
  }

  reduce(lattice: Matrix<bigint>): bigint[][] {
    return lll(lattice, this.metric, this.ctx, true);
  }

  /** A lattice times a prime ideal. */
  twist(lattice: Matrix<bigint>, { p, generator }: PrimeIdeal): Matrix<bigint> {
    const spanning = [...mapMatrix(lattice, (c) => c * p), ...lattice.map((v) => this.times(generator, v))];
    return this.reduce(hermite(spanning, p * abs(integerDeterminant(lattice))));
  }

  /** A short vector among those that differ from v by the lattice of a reduced basis, by Babai's nearest plane. */
  shortened(v: Vector, basis: Matrix<bigint>): Vector {
    const stars = gramSchmidt(basis.map((b) => embedVector(b, this.metric)));
    const step = (w: Vector, star: Float64Array, i: number): Vector => {
      const multiple = Math.round(innerProduct(embedVector(w, this.metric), star) / innerProduct(star, star));
      return combineIntegers([1n, -BigInt(multiple)], [w, basis[i]]);
    };
    // A pass removes as many bits as doubles hold, or nearly.
    const passes = 1 + Math.floor(bitLength(maxAbs(v)) / BITS_PER_PASS);
    return tabulate(passes, (i) => i).reduce((w: Vector) => stars.reduceRight(step, w), v);
  }

  /** The map from a vector to its determinant with n - 1 others. */
  determinantWith(others: Matrix<bigint>): (v: Vector) => Vector {
    const normal = normalTo(this.order, others.map((v) => this.base.entriesOf(v)));
    return (v) => dot<Vector>(this.order, normal, this.base.entriesOf(v));
  }

  /** n - 1 short vectors of a reduced lattice whose span has the least index in its hyperplane. */
  shortFace(lattice: Matrix<bigint>): Matrix<bigint> {
    const { order } = this;
    const sums = lattice.slice(1).map((v, i) => combineIntegers([1n, 1n], [v, lattice[i]]));
    // The first vectors can all be multiples of one.
    const candidates = [...lattice, ...sums].slice(0, Math.max(SHORT_VECTORS, this.base.degree + 2));
    const faces = [...subsets(candidates, this.rank - 1)];
    // The determinants with the whole lattice form an ideal, whose norm is that index times a constant.
    const index = (face: Matrix<bigint>): number => {
      const values = lattice.map(this.determinantWith(face));
      const some = values.find((value) => !order.isZero(value));
      return some ? log2(integerDeterminant(hermite(values, abs(order.norm(some))))) : Infinity;
    };
    return minimumBy(faces, index);
  }

  /** n short vectors of a reduced lattice whose span has a small index in it. */
  basisWithin(lattice: Matrix<bigint>): Basis {
    const { base: { field, degree }, order, ctx } = this;
    const face = this.shortFace(lattice);
    const determinant = this.determinantWith(face);
    const values = lattice.map(determinant);
    const change = triangulating(values);
    const across = multiplyIntegers(change.slice(0, degree), lattice);
    const plane = this.reduce(multiplyIntegers(change.slice(degree), lattice));

    // The last vector has a determinant of small norm, and is as short as the others at every place.
    const ideal = across.map(determinant);
    const sizes = transpose(
      values.filter((value) => !order.isZero(value)).map((value) => field.places.logs(value, ctx)),
    );
    const weights = sizes.map((logs) => -Math.max(...logs));
    const generator = smallElement(field, ideal, weights, ctx);
    const { num, den } = integerInverse(ideal);
    const rough = combineIntegers(combineIntegers(generator, num).map((c) => c / den), across);
    const vectors = [...face, this.shortened(rough, plane)];
    const free = vectors.flatMap((v) => this.base.multiplesOf(v));
    const skew = field.places.logs(generator, ctx).map((log, i) => log + weights[i]);
    return { lattice, vectors, index: abs(integerDeterminant(free) / integerDeterminant(lattice)), skew };
  }
}

/** At a place, a lattice is spanned by the columns of a matrix of integers. */
export interface LocalBasis {
  readonly place: PrimeIdeal;
  readonly columns: Matrix<Vector>;
}

/** A reduced basis over Z of the lattice that has given bases at some places, and is the usual one at the others. */
export function gluedLattice(
  base: BaseField,
  bases: readonly LocalBasis[],
  metric: readonly Float64Array[],
  ctx: Context,
): Matrix<bigint> {
  const space = new Space(base, metric, ctx);
  const whole: Matrix<bigint> = space.reduce(identity(ZZ, metric.length));
  return bases.reduce((lattice, { place, columns }) => space.intersect(lattice, columns, place), whole);
}

/** A matrix whose short columns span that lattice times an ideal, as far as the class group allows. */
export function freeBasis(
  base: BaseField,
  bases: readonly LocalBasis[],
  metric: readonly Float64Array[],
  ctx: Context,
): Matrix<Vector> {
  const space = new Space(base, metric, ctx);
  const lattice = gluedLattice(base, bases, metric, ctx);
  let best = space.basisWithin(lattice);
  const bound = Math.min(minkowskiBound(base.field), LARGEST_TWIST);
  for (const prime of primesUpTo(bound).flatMap((p) => base.placesAbove(BigInt(p), ctx))) {
    if (best.index === 1n) break;
    const other = prime.norm <= bound ? space.basisWithin(space.twist(lattice, prime)) : best;
    if (other.index < best.index) best = other;
  }
  // With large units a generator can be far from balanced. Stretching the places shares that among the vectors.
  if (Math.max(...best.skew) - Math.min(...best.skew) > LARGEST_SKEW) {
    const stretched = space.stretched(best.skew.map((bits) => -bits / space.rank));
    const other = stretched.basisWithin(stretched.reduce(best.lattice));
    if (other.index <= best.index) best = other;
  }
  return transpose(best.vectors.map((v) => base.entriesOf(v)));
}
