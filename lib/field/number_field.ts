import { tabulateDoubles } from "../arith/arrays.ts";
import { ComplexField, complexRoots } from "../arith/complex.ts";
import { toBigInts } from "../arith/doubles.ts";
import { factorsMod, factorsOver } from "../arith/factor_finite.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { Residues, SmallField } from "../arith/finite_field.ts";
import { bitLength, centred, log2, maxAbs, mod, scaledNumber } from "../arith/integer.ts";
import { LimbMatrix } from "../arith/limbs.ts";
import { cached, tabulate } from "../arith/list.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import { powers, ZZ } from "../arith/ring.ts";
import { SMALL_LIMIT } from "../arith/small.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { euclidean, lll } from "../linear/lll.ts";
import { combine, identity, mapMatrix, type Matrix, unitVector } from "../linear/matrix.ts";
import { Algebra, type Element, element } from "./algebra.ts";
import { GrowingOrder } from "./maximal_order.ts";
import { Order } from "./order.ts";
import { orderOn } from "./overorder.ts";
import { minkowski, Places, RoughPlaces, upToConjugation } from "./places.ts";
import { decompose, PrimeIdeal } from "./prime_ideal.ts";

/** A number field, with its ring of integers on an LLL-reduced basis and a small defining polynomial. */
export class NumberField extends Algebra {
  /** The monic minimal polynomial of the generator. */
  readonly polynomial: Polynomial<bigint>;
  readonly places: Places;
  readonly #primes = new Map<bigint, PrimeIdeal[]>();
  readonly #generatorPowers: Vector[];
  #basisInLimbs?: LimbMatrix;

  constructor(order: Order, generator: Vector, readonly discriminant: bigint, embedding: Float64Array[], real: number) {
    super(order, element(generator));
    this.#generatorPowers = powers<Vector>(order, generator, order.n + 1);
    const { num, den } = this.basisPolynomials;
    check(den !== 0n, "the chosen generator generates the field");
    this.polynomial = [...combineIntegers(this.#generatorPowers[order.n], num).map((c) => -c / den), 1n];
    this.places = new Places(
      embedding,
      real,
      () => ({ polynomial: this.polynomial, generator, ...this.basisPolynomials }),
    );
  }

  /** The index of Z[generator] in the ring of integers. */
  get index(): bigint {
    return this.basisPolynomials.den;
  }

  /** The prime above p that a factor of the polynomial gives (Kummer and Dedekind), with the residues of the basis. */
  #fromFactor(p: bigint, modulus: Polynomial<bigint>, images: Matrix<bigint>): PrimeIdeal {
    const generator = (): Vector => combineIntegers(modulus, this.#generatorPowers).map((c) => centred(c, p));
    return new PrimeIdeal(this.order, p, modulus, images, generator);
  }

  /** The same for several factors, with the residues computed in a field that suits the size of p. */
  #fromFactors<T extends bigint | number>(
    p: bigint,
    ring: EuclideanRing<T>,
    factors: readonly Polynomial<T>[],
    basis: Matrix<T>,
    toIntegers: (residues: readonly T[]) => Vector,
  ): PrimeIdeal[] {
    const K = ring.base;
    const scale = K.inv(K.from(this.index));
    return factors.map((g) => {
      const f = g.length - 1;
      const residues = [unitVector({ zero: K.zero, one: scale }, f, 0)];
      while (residues.length < this.degree) {
        const last = residues[residues.length - 1];
        residues.push(last.map((_, i) => K.sub(i > 0 ? last[i - 1] : K.zero, K.mul(last[f - 1], g[i]))));
      }
      return this.#fromFactor(p, toIntegers(g), basis.map((row) => toIntegers(combine(K, row, residues))));
    });
  }

  #fromSmallFactors(field: SmallField, factors: readonly Polynomial<number>[]): PrimeIdeal[] {
    if (factors.length === 0) return [];
    const basis = (this.#basisInLimbs ??= new LimbMatrix(this.basisPolynomials.num)).modulo(field.p);
    return this.#fromFactors(field.size, new SmallPolynomials(field), factors, basis, toBigInts);
  }

  /** The primes above p of residue degree at most `maxDegree`. Nothing is remembered, so use it for many p. */
  primesOfDegree(p: number, maxDegree: number, ctx: Context): PrimeIdeal[] {
    const big = BigInt(p);
    if (this.index % big === 0n) return this.primesAbove(big, ctx).filter((prime) => prime.f <= maxDegree);
    const field = new SmallField(p);
    return this.#fromSmallFactors(field, factorsOver(field, field.fromAll(this.polynomial), ctx, maxDegree));
  }

  /** The prime above p at which the generator has a given residue, a root of its polynomial. p must not divide the index. */
  primeAtRoot(p: number, root: number): PrimeIdeal {
    const field = new SmallField(p);
    return this.#fromSmallFactors(field, [[field.neg(root), 1]])[0];
  }

  /** The primes above p, by increasing residue degree. */
  primesAbove(p: bigint, ctx: Context): PrimeIdeal[] {
    return cached(this.#primes, p, () => {
      ctx = ctx.fork();
      if (this.index % p === 0n) return decompose(this.order, p, ctx);
      if (p < SMALL_LIMIT) return this.primesOfDegree(Number(p), Infinity, ctx);
      const basis = mapMatrix(this.basisPolynomials.num, (c) => mod(c, p));
      return this.#fromFactors(
        p,
        new EuclideanRing(new Residues(p)),
        factorsMod(this.polynomial, p, ctx),
        basis,
        (x) => x,
      );
    });
  }
}

/** An order in a field, with the means to embed it. */
export interface EmbeddedOrder {
  readonly order: Order;
  /** The bits that cancel when the combinations num / den of its basis are embedded. */
  loss(num: Matrix<bigint>, den: bigint): number;
  /** Their Minkowski embedding and the number of real places; undefined if the precision leaves those in doubt. */
  embed(num: Matrix<bigint>, den: bigint, field: ComplexField): { images: bigint[][]; real: number } | undefined;
}

/** A basis that is reduced under the Minkowski embedding, in terms of the combinations num / den of a first basis. */
function reducedBasis(
  start: EmbeddedOrder,
  num: Matrix<bigint>,
  den: bigint,
  ctx: Context,
): { basis: bigint[][]; embedding: Float64Array[]; real: number } {
  const n = num.length;
  const loss = Math.max(0, Math.ceil(start.loss(num, den)));
  for (let bits = 2 * loss + 96;; bits *= 2) {
    const embedded = start.embed(num, den, new ComplexField(bits));
    if (!embedded) continue;
    const units = identity(ZZ, n);
    const rows = lll(embedded.images.map((row, i) => [...row, ...units[i]]), euclidean(n), ctx);
    const basis = rows.map((row) => row.slice(n));
    if (bitLength(maxAbs(basis.flat())) + loss + 70 > bits) continue;
    const embedding = rows.map((row) => tabulateDoubles(n, (t) => scaledNumber(row[t], bits)));
    return { basis, embedding, real: embedded.real };
  }
}

/** log2 of a bound for the roots of a polynomial, from log2 of its coefficients. */
export function rootBits(logs: readonly number[]): number {
  const n = logs.length - 1;
  return Math.max(1, ...logs.slice(0, n).map((log, i) => (log - logs[n]) / (n - i) + 1));
}

/** The ring of the binary form of an irreducible integer polynomial. */
function orderOfPolynomial(f: Polynomial<bigint>, ctx: Context): EmbeddedOrder {
  const n = f.length - 1;
  const formBasis = tabulate(
    n,
    (k) => tabulate(n, (i) => k === 0 ? BigInt(i === 0) : i >= 1 && i <= k ? f[n - k + i] : 0n),
  );
  return {
    order: Order.ofPolynomial(f),
    loss: (num, den) => log2(maxAbs(multiplyIntegers(num, formBasis).flat())) - log2(den) + n * rootBits(f.map(log2)),
    embed(num, den, field) {
      const roots = upToConjugation(complexRoots(field, (work) => f.map((c) => work.from(c)), ctx));
      if (2 * roots[0].length - roots[1] !== n) return undefined;
      return { images: minkowski(multiplyIntegers(num, formBasis), den, roots, field), real: roots[1] };
    },
  };
}

/** A short integer that generates the field, judged by the discriminant of its polynomial. */
function smallGenerator(order: Order, places: RoughPlaces, ctx: Context): Vector {
  const units = identity(ZZ, order.n);
  const logDiscriminant = (x: Vector): number => {
    const atPlaces = places.values(places.image(x));
    const values = [...atPlaces, ...atPlaces.slice(places.real).map(([re, im]) => [re, -im])];
    const size = Math.sqrt(Math.max(...atPlaces.map(([re, im]) => re * re + im * im)));
    let total = order.n * Math.log2(1 + size);
    for (let i = 0; i < values.length; i++) {
      for (let j = 0; j < i; j++) {
        const re = values[i][0] - values[j][0];
        const im = values[i][1] - values[j][1];
        const gap = Math.sqrt(re * re + im * im);
        total += gap > 1e-6 * size ? Math.log2(gap) : Infinity;
      }
    }
    return total;
  };
  let candidates: Vector[] = [...units, ...units.slice(1).map((e, i) => order.add(e, units[i]))];
  for (let radius = 1;; radius *= 2) {
    ctx.poll();
    const costs = candidates.map(logDiscriminant);
    const best = candidates[costs.indexOf(Math.min(...costs))];
    if (Math.min(...costs) < Infinity) return best;
    // In a skew basis, the short vectors count only once they are stretched to the length of the long ones.
    const { lengths } = places;
    const longest = Math.max(...lengths);
    candidates = tabulate(
      8,
      () => ctx.smallVector(order.n, radius).map((c, i) => c * BigInt(Math.ceil(1e-3 * longest / lengths[i]))),
    );
  }
}

/**
 * The field of an order, and the coordinates in it of the order's basis. If `ramified` lists every prime that can
 * ramify, nothing is factored; otherwise the discriminant of the order is.
 */
export function fieldOfOrder(
  start: EmbeddedOrder,
  ramified: readonly bigint[] | undefined,
  ctx: Context,
): { field: NumberField; original: Matrix<bigint> } {
  const growing = new GrowingOrder(start.order, ctx);
  growing.maximise(ramified ?? primeDivisors(growing.discriminant, ctx), ctx);
  const { num, den } = growing.basis;
  const { basis, embedding, real } = reducedBasis(start, num, den, ctx);
  const { order, toNew } = orderOn(start.order, { num: multiplyIntegers(basis, num), den }, ctx);
  const generator = smallGenerator(order, new RoughPlaces(embedding, real), ctx);
  const field = new NumberField(order, generator, growing.discriminant, embedding, real);

  return { field, original: toNew };
}

/** The field of an irreducible integer polynomial, and a root in it. `ramified` is as for `fieldOfOrder`. */
export function numberField(
  f: Polynomial<bigint>,
  ramified: readonly bigint[] | undefined,
  ctx: Context,
): { field: NumberField; root: Element } {
  const n = f.length - 1;
  if (n === 1) {
    const field = new NumberField(Order.ofPolynomial([0n, 1n]), [0n], 1n, [Float64Array.of(1)], 1);
    return { field, root: element([-f[0]], f[1]) };
  }
  const { field, original } = fieldOfOrder(orderOfPolynomial(f, ctx), ramified, ctx);
  return { field, root: element(original[1], f[n]) };
}

/** log2 of a bound for the absolute values of the conjugates of an integer of a field. */
export function conjugateBound(field: NumberField, x: Vector): number {
  const terms = x.map((c, i) => log2(c) + Math.log2(field.places.lengths[i]));
  return Math.max(0, ...terms) + Math.log2(x.length);
}
