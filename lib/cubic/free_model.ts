// A minimal and reduced model of a cubic over a number field K.
//
// The minimal models at all the places define a lattice M in K^3, on which the cubic is a section of Sym^3 of the dual
// times det M. Multiplying M by an ideal changes nothing. So a model that is minimal everywhere exists when the class
// of det M is a cube. Otherwise a free sublattice of small index gives one with a further bad prime.
import type { Context } from "../context.ts";
import { abs, bitLength, log2, maxAbs } from "../arith/integer.ts";
import { chunks, minimumBy, subsets, tabulate } from "../arith/list.ts";
import { dot, power, ZZ } from "../arith/ring.ts";
import { primesUpTo } from "../arith/small.ts";
import {
  combineIntegers,
  hermite,
  integerDeterminant,
  integerInverse,
  kernelLattice,
  multiplyIntegers,
  triangulating,
  type Vector,
} from "../linear/integer_matrix.ts";
import { embedVector, gramSchmidt, innerProduct, lll } from "../linear/lll.ts";
import { adjugate3, applyTo, cross, det3, identity, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import type { BaseField } from "../field/base_field.ts";
import { smallElement } from "../field/ideal.ts";
import type { Order } from "../field/order.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { minkowskiBound } from "../units/class_bound.ts";
import type { BaseCubic, CubicInvariants } from "./invariants.ts";
import { minimisingChange } from "./minimise.ts";

/** The first two vectors of a basis are sought among this many short ones. */
const SHORT_VECTORS = 10;

/** M is multiplied by the primes of norm up to this, at most, in search of a free lattice. */
const LARGEST_TWIST = 50;

/** A basis whose determinant is out of balance by more than this many bits is sought again under another metric. */
const LARGEST_SKEW = 3;

/** The binary places with which real stretches are rounded to integers of the field. */
const STRETCH_BITS = 30;

/** One pass of Babai's method in doubles removes at least this many bits. */
const BITS_PER_PASS = 20;

/** Three vectors of a lattice. */
interface Basis {
  readonly lattice: Matrix<bigint>;
  readonly vectors: Matrix<bigint>;
  /** The index of their span. */
  readonly index: bigint;
  /** At each infinite place, log2 of their determinant over that of three short vectors. */
  readonly skew: readonly number[];
}

/** The space K^3, whose vectors have 3 [K : Q] coordinates over Z, with a metric. */
class Space {
  readonly order: Order;

  constructor(readonly base: BaseField, readonly metric: readonly Float64Array[], readonly ctx: Context) {
    this.order = base.order;
  }

  /** The three coordinates of a vector. */
  entries(v: Vector): Vector[] {
    return chunks(v, this.base.degree);
  }

  times(c: Vector, v: Vector): Vector {
    return this.entries(v).flatMap((x) => this.order.mul(c, x));
  }

  /** The same space with place i stretched by 2^weights[i], and so by a multiplication. The cubic does not notice. */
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
    const depth = place.valuation(det3<Vector>(order, change));
    if (depth === 0) return lattice;
    // An integer lies in the k-th power of the place just when tau^k times it is divisible by p^k.
    const tau = power<Vector>(order, place.tau.vector, depth);
    const adjugate = mapMatrix(adjugate3<Vector>(order, change), (c) => order.mul(c, tau));
    const conditions = lattice.map((v) => applyTo<Vector>(order, adjugate, this.entries(v)).flat());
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

  /** The map from a vector to its determinant with two others. */
  determinantWith([first, second]: Matrix<bigint>): (v: Vector) => Vector {
    const normal = cross<Vector>(this.order, this.entries(first), this.entries(second));
    return (v) => dot<Vector>(this.order, normal, this.entries(v));
  }

  /** Two short vectors of a reduced lattice whose span has the least index in its plane. */
  shortPair(lattice: Matrix<bigint>): Matrix<bigint> {
    const { order } = this;
    const sums = lattice.slice(1).map((v, i) => combineIntegers([1n, 1n], [v, lattice[i]]));
    const pairs = [...subsets([...lattice, ...sums].slice(0, SHORT_VECTORS), 2)];
    // The determinants with the whole lattice form an ideal, whose norm is that index times a constant.
    const index = (pair: Matrix<bigint>): number => {
      const values = lattice.map(this.determinantWith(pair));
      const some = values.find((value) => !order.isZero(value));
      return some ? log2(integerDeterminant(hermite(values, abs(order.norm(some))))) : Infinity;
    };
    return minimumBy(pairs, index);
  }

  /** Three short vectors of a reduced lattice whose span has a small index in it. */
  basisWithin(lattice: Matrix<bigint>): Basis {
    const { base: { field, degree }, order, ctx } = this;
    const pair = this.shortPair(lattice);
    const determinant = this.determinantWith(pair);
    const values = lattice.map(determinant);
    const change = triangulating(values);
    const across = multiplyIntegers(change.slice(0, degree), lattice);
    const plane = this.reduce(multiplyIntegers(change.slice(degree), lattice));

    // The third vector has a determinant of small norm, and is as short as the others at every place.
    const ideal = across.map(determinant);
    const sizes = transpose(
      values.filter((value) => !order.isZero(value)).map((value) => field.places.logs(value, ctx)),
    );
    const weights = sizes.map((logs) => -Math.max(...logs));
    const generator = smallElement(field, ideal, weights, ctx);
    const { num, den } = integerInverse(ideal);
    const rough = combineIntegers(combineIntegers(generator, num).map((c) => c / den), across);
    const third = this.shortened(rough, plane);

    const vectors = [...pair, third];
    const free = vectors.flatMap((v) => identity(ZZ, degree).map((c) => this.times(c, v)));
    const skew = field.places.logs(generator, ctx).map((log, i) => log + weights[i]);
    return { lattice, vectors, index: abs(integerDeterminant(free) / integerDeterminant(lattice)), skew };
  }
}

/**
 * A change of coordinates after which a cubic is minimal, as far as the class group allows, and reduced. `metric` gives
 * the covariant inner product, and `places` include all at which the cubic is not minimal.
 */
export function freeModelChange(
  base: BaseField,
  cubic: BaseCubic,
  invariants: CubicInvariants<Vector>,
  places: readonly PrimeIdeal[],
  metric: readonly Float64Array[],
  ctx: Context,
): Matrix<Vector> {
  const space = new Space(base, metric, ctx);
  let lattice: Matrix<bigint> = space.reduce(identity(ZZ, metric.length));
  for (const place of places) {
    lattice = space.intersect(lattice, minimisingChange(cubic, invariants, place, ctx), place);
  }

  let best = space.basisWithin(lattice);
  const bound = Math.min(minkowskiBound(base.field), LARGEST_TWIST);
  for (const prime of primesUpTo(bound).flatMap((p) => base.placesAbove(BigInt(p), ctx))) {
    if (best.index === 1n) break;
    const other = prime.norm <= bound ? space.basisWithin(space.twist(lattice, prime)) : best;
    if (other.index < best.index) best = other;
  }
  // With large units a generator can be far from balanced. Stretching the places shares that among the three vectors.
  if (Math.max(...best.skew) - Math.min(...best.skew) > LARGEST_SKEW) {
    const stretched = space.stretched(best.skew.map((bits) => -bits / 3));
    const other = stretched.basisWithin(stretched.reduce(best.lattice));
    if (other.index <= best.index) best = other;
  }
  return transpose(best.vectors.map((v) => space.entries(v)));
}
