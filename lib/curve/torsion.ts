// E[p] for a prime p: its etale algebra, and its points over Z/l^k, labelled by F_p^2.
import type { Context } from "../context.ts";
import { check, LimitError } from "../errors.ts";
import { SmallField } from "../arith/finite_field.ts";
import { exactRoot, valuation, ZeroDivisor } from "../arith/integer.ts";
import { cached, tabulate } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { QQ, type Rational } from "../arith/rational.ts";
import { power, sumOfTerms } from "../arith/ring.ts";
import { powSmall, primesFrom, rootSmall } from "../arith/small.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import { mapMatrix } from "../linear/matrix.ts";
import type { Element } from "../field/algebra.ts";
import type { NumberField } from "../field/number_field.ts";
import { type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import { type Curve, rightHandSide } from "./curve.ts";
import { millerFunction, weilPairing } from "./division.ts";
import { Plane } from "./labels.ts";
import { torsionOrbitsOf } from "./torsion_fields.ts";
import { addPoints, multiplyPoint, type ShortPoint } from "./weierstrass.ts";

/** Auxiliary primes that split completely are taken from here on, so that coincidences modulo them are rare. */
const FIRST_SPLIT_PRIME = 1 << 20;

/** L has dimension p^2 - 1, and its tables grow with the cube of that. */
const MAX_PRIME = 13;

/** E[p], labelled, over Z/l^k for a prime l that splits completely in Q(E[p]). */
export interface Frame {
  readonly ring: PadicRing;
  /** The algebra L, whose embeddings carry the labels other than 0. */
  readonly algebra: SplitAlgebra;
  /** The points of E[p] on the short model, as (x : y : z), by label. */
  readonly points: readonly (readonly bigint[])[];
  /** The Weil pairing of the points labelled (1, 0) and (0, 1). */
  readonly zeta: bigint;
}

/** What a split prime l determines, whatever the precision. */
interface Labelling {
  /** For each field, the roots of its polynomial modulo l, and the labels of their points. */
  readonly roots: bigint[][];
  readonly labels: number[][];
  /** The Weil pairing of the basis, modulo l. */
  readonly zeta: bigint;
}

/** The etale algebra L of E[p] - {0}, with its generic point T and its labelled frames. */
export class Torsion {
  /** The fields whose product is L, by increasing degree. */
  readonly fields: readonly NumberField[];
  /** In each field, the point T on the short model. */
  readonly points: readonly (readonly [Element, Element])[];
  readonly plane: Plane;
  readonly #candidates = primesFrom(FIRST_SPLIT_PRIME);
  readonly #splitPrimes: bigint[] = [];
  readonly #residueFrames = new Map<bigint, Frame>();
  readonly #labellings = new Map<bigint, Labelling>();
  #functions?: ((P: readonly Element[]) => Element)[];

  constructor(readonly curve: Curve, readonly p: number, ctx: Context) {
    if (p > MAX_PRIME) throw new LimitError(`torsion algebras are limited to primes up to ${MAX_PRIME}`);
    const orbits = torsionOrbitsOf(curve, p, ctx);
    this.fields = orbits.map(({ field }) => field);
    this.points = orbits.map(({ point }) => point);
    this.plane = new Plane(p);
  }

  /** The dimension of E(Q)[p]. */
  get rationalDimension(): number {
    const rationalPoints = 1 + this.fields.filter((field) => field.degree === 1).length;
    return valuation(BigInt(rationalPoints), BigInt(this.p));
  }

  /** The value in L of Miller's function f_T at a point of the short model. For p = 3 it is the tangent at T. */
  millerValue(P: readonly Rational[]): EtaleElement {
    this.#functions ??= this.fields.map((field, j) =>
      millerFunction(field, this.curve.short(field), this.points[j], this.p)
    );
    return this.#functions.map((f, j) => f(P.map((c) => this.fields[j].fromRational(c))));
  }

  /** The class of a rational point of the short model in L* modulo p-th powers. */
  pointClass(P: ShortPoint<Rational>): EtaleElement {
    if (!P) return this.fields.map((field) => field.one);
    return this.millerValue(P).map((value, j) => {
      const field = this.fields[j];
      if (!field.isZero(value)) return value;
      // P is T itself. For p = 2 its class makes the norm a square. Otherwise it is the inverse of the class of -T.
      if (this.p === 2) return field.fromRational(sumOfTerms(QQ)([3, P[0], P[0]], [1, this.curve.short(QQ)[0]]));
      return field.inv(this.millerValue([P[0], QQ.neg(P[1])])[j]);
    });
  }

  #splitsCompletely(l: number): boolean {
    if (l % this.p !== 1) return false;
    const F = new SmallField(l);
    const discriminant = F.from(this.curve.discriminant);
    if (discriminant === 0) return false;
    // Q(E[3]) holds a cube root of the discriminant, which is much quicker to test.
    if (this.p === 3 && powSmall(discriminant, (l - 1) / 3, l) !== 1) return false;
    const ring = new SmallPolynomials(F);
    return this.fields.every((field) => ring.splits(ring.fromIntegers(field.polynomial)));
  }

  /** The completely split prime at position i. */
  #splitPrime(i: number, ctx: Context): bigint {
    while (i >= this.#splitPrimes.length) {
      ctx.poll();
      const l: number = this.#candidates.next().value;
      if (this.#splitsCompletely(l)) this.#splitPrimes.push(BigInt(l));
    }
    return this.#splitPrimes[i];
  }

  /**
   * The result of `attempt` at the first completely split prime where it gives one. A prime
   * at which the attempt divides by a non-unit is passed over.
   */
  atSplitPrime<R>(ctx: Context, attempt: (l: bigint) => R | undefined): R {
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

  /** Chooses a basis S, T modulo l, and gives the point a S + b T the label p a + b. */
  #label(l: bigint, ctx: Context): Labelling {
    const { p, fields } = this;
    const F = new SmallField(Number(l));
    const short = this.curve.short(F);
    const roots = SplitAlgebra.roots(fields, l, ctx);
    const algebra = new SplitAlgebra(fields, new PadicRing(l, 1), roots);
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

  /** The frame modulo l itself, which is kept. */
  residueFrame(l: bigint, ctx: Context): Frame {
    return cached(this.#residueFrames, l, () => this.frame(l, 1, ctx));
  }

  /** The labelled torsion modulo a power of l of at least `bits` bits. The labels depend on l alone. */
  frame(l: bigint, bits: number, ctx: Context): Frame {
    const { roots, labels, zeta } = cached(this.#labellings, l, () => this.#label(l, ctx));
    const ring = PadicRing.withBits(l, bits);
    const algebra = new SplitAlgebra(this.fields, ring, roots);
    algebra.labels = labels;
    const [xs, ys] = this.#coordinates(algebra);
    const points = this.plane.labels.map((t) => t === 0 ? [0n, 1n, 0n] : [xs[t], ys[t], 1n]);
    return { ring, algebra, points, zeta: ring.liftRoot(tabulate(this.p, () => 1n), zeta) };
  }
}

/** The mod-3 images, in Sutherland's notation, by the degrees of the fields of L. */
const IMAGES: Readonly<Record<string, string>> = {
  "8": "GL2",
  "4,4": "3Ns",
  "2,6": "3B",
  "1,1,6": "3B.1.1",
  "2,3,3": "3B.1.2",
  "2,2,4": "3Cs",
  "1,1,2,2,2": "3Cs.1.1",
};

/** The name of the image of Galois in GL2(F_3); "GL2" if it is everything. */
export function mod3Image({ curve, fields }: Torsion): string {
  const name = IMAGES[fields.map((field) => field.degree).join()];
  return name === "GL2" && exactRoot(curve.discriminant, 3) !== undefined ? "3Nn" : name;
}

/** A random point of the short model over a small prime field, not of order 2. */
export function randomPoint(curve: Curve, F: SmallField, ctx: Context): [number, number] {
  for (const coefficients = curve.short(F);;) {
    const x = F.random(ctx);
    const y = rootSmall(rightHandSide(F, coefficients, x), 2, F.p);
    if (y !== undefined) return [x, ctx.below(2) === 0 ? y : F.neg(y)];
  }
}
