// E[p] for a prime p: its etale algebra, and its points over Z/l^k, labelled by F_p^2.
import { SmallField } from "../arith/finite_field.ts";
import { exactRoot, valuation, ZeroDivisor } from "../arith/integer.ts";
import { cached, tabulate } from "../arith/list.ts";
import type { PadicRing } from "../arith/padic.ts";
import { divide, power, sumOfTerms } from "../arith/ring.ts";
import { powSmall, primesFrom, rootSmall } from "../arith/small.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import type { Context } from "../context.ts";
import { check, LimitError } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import type { BaseField, SplitPrime } from "../field/base_field.ts";
import type { Extension } from "../field/extension.ts";
import { Involution } from "../field/involution.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import { SplitPlace } from "../field/split_place.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { type MinimalModel, rightHandSide } from "./minimal_model.ts";
import { millerFunction, weilPairing } from "./division.ts";
import { type AffineBasePoint, type BasePoint, Curve } from "./curve.ts";
import { Plane } from "./labels.ts";
import { torsionOrbitsOf } from "./torsion_fields.ts";
import { addPoints, multiplyPoint, type ShortPoint } from "./weierstrass.ts";

/** Auxiliary primes that split completely are taken from here on, so that coincidences modulo them are rare. */
const FIRST_SPLIT_PRIME = 1 << 20;

/** L has dimension p^2 - 1, and its tables grow with the cube of that. */
const MAX_PRIME = 13;

/** E[p], labelled, over Z/l^k for a prime of the base field K that has degree 1 and splits completely in K(E[p]). */
export interface Frame {
  /** The map from K to the ring. */
  readonly place: SplitPlace;
  readonly ring: PadicRing;
  /** The coefficients [A, B] of the short model. */
  readonly short: readonly bigint[];
  /** The algebra L, whose embeddings carry the labels other than 0. */
  readonly algebra: SplitAlgebra;
  /** The points of E[p] on the short model, as (x : y : z), by label. */
  readonly points: readonly (readonly bigint[])[];
  /** The Weil pairing of the points labelled (1, 0) and (0, 1). */
  readonly zeta: bigint;
}

/** What a split prime determines, whatever the precision. */
interface Labelling {
  /** For each field, the roots of its polynomial modulo the prime, and the labels of their points. */
  readonly roots: bigint[][];
  readonly labels: number[][];
  /** The Weil pairing of the basis, modulo l. */
  readonly zeta: bigint;
}

/** The etale algebra L of E[p] - {0}, with its generic point T and its labelled frames. */
export class Torsion {
  readonly model: Curve;
  readonly base: BaseField;
  /** The fields whose product is L, by increasing degree; and the same as extensions of K. */
  readonly fields: readonly NumberField[];
  readonly extensions: readonly Extension[];
  /** In each field, the point T on the short model. */
  readonly points: readonly (readonly [Element, Element])[];
  readonly plane: Plane;
  /** The most bits that coordinates over K lose in any of the fields. */
  readonly #slack: number;
  readonly #candidates = primesFrom(FIRST_SPLIT_PRIME);
  readonly #splitPrimes: SplitPrime[] = [];
  readonly #residueFrames = new Map<SplitPrime, Frame>();
  readonly #labellings = new Map<SplitPrime, Labelling>();
  #functions?: ((P: readonly Element[]) => Element)[];

  constructor(curve: MinimalModel | Curve, readonly p: number, ctx: Context) {
    if (p > MAX_PRIME) throw new LimitError(`torsion algebras are limited to primes up to ${MAX_PRIME}`);
    this.model = Curve.of(curve);
    this.base = this.model.base;
    const orbits = torsionOrbitsOf(this.model, p, ctx);
    this.extensions = orbits.map(({ extension }) => extension);
    this.fields = this.extensions.map(({ field }) => field);
    this.points = orbits.map(({ point }) => point);
    this.plane = new Plane(p);
    this.#slack = Math.max(...this.extensions.map(({ slack }) => slack));
  }

  /** The curve over Q, for work that is done over no other field. */
  get curve(): MinimalModel {
    return this.model.rational;
  }

  /** The points of order p over K. */
  get rationalPoints(): AffineBasePoint[] {
    return this.extensions.flatMap((extension, j) => {
      const [x, y] = this.points[j];
      return extension.degree === 1 ? [[extension.toBase(x), extension.toBase(y)] as const] : [];
    });
  }

  /** The dimension of E(K)[p]. */
  get rationalDimension(): number {
    const count = 1 + this.extensions.filter(({ degree }) => degree === 1).length;
    return valuation(BigInt(count), BigInt(this.p));
  }

  /** For p = 3, the automorphism T -> -T of a field of L, unless -T belongs to another field. */
  negation(j: number, ctx: Context): Involution | undefined {
    const field = this.fields[j];
    const [x, y] = this.points[j];
    const A = this.extensions[j].embed(this.model.short[0]);
    // The slope of the tangent generates the field, unless it is 0. Then x is 0, and y does.
    const slope = divide(field, sumOfTerms(field)([3, x, x], [1, A]), y);
    return Involution.negating(this.extensions[j], field.isZero(slope) ? y : slope, ctx);
  }

  /** For each field, its primes above a place of K. */
  primesAbove(place: PrimeIdeal, ctx: Context): PrimeIdeal[][] {
    return this.extensions.map((extension) => extension.primesAbove(place, ctx));
  }

  /** The value in L of Miller's function f_T at a point of the short model. For p = 3 it is the tangent at T. */
  millerValue(P: readonly Element[]): EtaleElement {
    const { extensions, model } = this;
    this.#functions ??= extensions.map((extension, j) =>
      millerFunction(extension.field, model.short.map((c) => extension.embed(c)), this.points[j], this.p)
    );
    return this.#functions.map((f, j) => f(P.map((c) => extensions[j].embed(c))));
  }

  /** The class of a point over K of the short model in L* modulo p-th powers. */
  pointClass(P: BasePoint): EtaleElement {
    if (!P) return this.fields.map((field) => field.one);
    const K = this.base.field;
    return this.millerValue(P).map((value, j) => {
      const field = this.fields[j];
      if (!field.isZero(value)) return value;
      // P is T itself. For p = 2 its class makes the norm a square. Otherwise it is the inverse of the class of -T.
      if (this.p === 2) return this.extensions[j].embed(sumOfTerms(K)([3, P[0], P[0]], [1, this.model.short[0]]));
      return field.inv(this.millerValue([P[0], K.neg(P[1])])[j]);
    });
  }

  #splitsCompletely(prime: SplitPrime): boolean {
    const l = Number(prime.l);
    const F = new SmallField(l);
    const reduce = this.base.reductionAt(prime);
    const discriminant = reduce(this.model.discriminant);
    if (discriminant === 0) return false;
    // K(E[3]) holds a cube root of the discriminant, which is much quicker to test.
    if (this.p === 3 && powSmall(discriminant, (l - 1) / 3, l) !== 1) return false;
    const ring = new SmallPolynomials(F);
    return this.extensions.every(({ polynomial }) => ring.splits(polynomial.map(reduce)));
  }

  /** The completely split prime at position i. */
  #splitPrime(i: number, ctx: Context): SplitPrime {
    while (i >= this.#splitPrimes.length) {
      ctx.poll();
      const l: number = this.#candidates.next().value;
      const primes = l % this.p === 1 ? this.base.splitPrimesAbove(l, ctx) : [];
      this.#splitPrimes.push(...primes.filter((prime) => this.#splitsCompletely(prime)));
    }
    return this.#splitPrimes[i];
  }

  /**
   * The result of `attempt` at the first completely split prime where it gives one. A prime
   * at which the attempt divides by a non-unit is passed over.
   */
  atSplitPrime<R>(ctx: Context, attempt: (prime: SplitPrime) => R | undefined): R {
    for (let i = 0;; i++) {
      try {
        const result = attempt(this.#splitPrime(i, ctx));
        if (result !== undefined) return result;
      } catch (error) {
        if (!(error instanceof ZeroDivisor)) throw error;
      }
    }
  }

  /** The values of the two coordinates of T. */
  #coordinates(algebra: SplitAlgebra): bigint[][] {
    return [0, 1].map((i) => algebra.values(this.points.map((point) => point[i])));
  }

  /** Chooses a basis S, T modulo the prime, and gives the point a S + b T the label p a + b. */
  #label(prime: SplitPrime, ctx: Context): Labelling {
    const { p, extensions } = this;
    const F = new SmallField(Number(prime.l));
    const place = new SplitPlace(this.base, prime, 1);
    const short = this.model.short.map((c) => F.from(place.imageOf(c)));
    const roots = SplitAlgebra.roots(extensions, place, ctx);
    const algebra = new SplitAlgebra(extensions, place, roots);
    const [xs, ys] = this.#coordinates(algebra);
    const found = xs.map((x, i) => [F.from(x), F.from(ys[i])] as const);

    const multiples = (P: ShortPoint<number>): ShortPoint<number>[] =>
      tabulate(p, (k) => multiplyPoint(F, short[0], P, BigInt(k)));
    const T = found[0];
    const spanOfT = multiples(T);
    const S = found.find(([x]) => spanOfT.every((P) => P?.[0] !== x))!;
    const byLabel = multiples(S).flatMap((P) => spanOfT.map((Q) => String(addPoints(F, short[0], P, Q))));

    const zeta = weilPairing(F, short, S, T, p);
    check(zeta !== 1 && power(F, zeta, p) === 1, "the Weil pairing of a basis is a primitive root of unity");
    return { roots, labels: mapMatrix(algebra.labels, (i) => byLabel.indexOf(String(found[i]))), zeta: BigInt(zeta) };
  }

  /** The frame of least precision, which is kept. */
  residueFrame(prime: SplitPrime, ctx: Context): Frame {
    return cached(this.#residueFrames, prime, () => this.frame(prime, 1, ctx));
  }

  /**
   * The labelled torsion, precise enough to tell apart the integers of L whose conjugates are below 2^bits. The labels
   * depend on the prime alone.
   */
  frame(prime: SplitPrime, bits: number, ctx: Context): Frame {
    const { roots, labels, zeta } = cached(this.#labellings, prime, () => this.#label(prime, ctx));
    const place = new SplitPlace(this.base, prime, bits + this.#slack);
    const { ring } = place;
    const algebra = new SplitAlgebra(this.extensions, place, roots);
    algebra.labels = labels;
    const [xs, ys] = this.#coordinates(algebra);
    const points = this.plane.labels.map((t) => t === 0 ? [0n, 1n, 0n] : [xs[t], ys[t], 1n]);
    const short = this.model.short.map((c) => place.imageOf(c));
    return { place, ring, short, algebra, points, zeta: ring.liftRoot(tabulate(this.p, () => 1n), zeta) };
  }
}

/** The mod-3 images over Q, in Sutherland's notation, by the degrees of the fields of L. */
const IMAGES: Readonly<Record<string, string>> = {
  "8": "GL2",
  "4,4": "3Ns",
  "2,6": "3B",
  "1,1,6": "3B.1.1",
  "2,3,3": "3B.1.2",
  "2,2,4": "3Cs",
  "1,1,2,2,2": "3Cs.1.1",
};

/**
 * The name of the image of Galois in GL2(F_3); "GL2" if it is everything. Over other fields than Q there are more
 * images than the degrees tell apart, so only those are given.
 */
export function mod3Image({ model, extensions }: Torsion): string {
  const degrees = extensions.map(({ degree }) => degree).join();
  if (!model.overQ) return `with orbits ${degrees}`;
  return degrees === "8" && exactRoot(model.overQ.discriminant, 3) !== undefined ? "3Nn" : IMAGES[degrees];
}

/** A random point of the short model of a frame, modulo l, and not of order 2. */
export function randomPoint({ short }: Frame, F: SmallField, ctx: Context): [number, number] {
  for (const coefficients = short.map((c) => F.from(c));;) {
    const x = F.random(ctx);
    const y = rootSmall(rightHandSide(F, coefficients, x), 2, F.p);
    if (y !== undefined) return [x, ctx.below(2) === 0 ? y : F.neg(y)];
  }
}
