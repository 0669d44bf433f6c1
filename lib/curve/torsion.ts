import type { Context } from "../context.ts";
import { factorSquarefree, ZX } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import { exactRoot, ZeroDivisor } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { type Rational, rational } from "../arith/rational.ts";
import { divide, dot, power } from "../arith/ring.ts";
import { modSmall, powSmall, primesFrom, rootSmall } from "../arith/small.ts";
import { type Element, scaleElement } from "../field/algebra.ts";
import { type NumberField, numberField } from "../field/number_field.ts";
import { type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import { type Curve, rightHandSide } from "./curve.ts";
import { addLabels, LABELS } from "./labels.ts";
import { addPoints, type ShortPoint, tangentLine } from "./weierstrass.ts";

/** Auxiliary primes that split completely are taken from here on, so that coincidences modulo them are rare. */
const FIRST_SPLIT_PRIME = 1 << 20;

/** E[3], labelled, over Z/l^k for a prime l that splits completely in Q(E[3]). */
export interface Frame {
  readonly ring: PadicRing;
  /** The algebra L, whose embeddings carry the labels 1 to 8. */
  readonly algebra: SplitAlgebra;
  /** The points of E[3] on the short model, as (x : y : z), by label. */
  readonly points: readonly (readonly bigint[])[];
  /** The Weil pairing of the points labelled (1, 0) and (0, 1). */
  readonly zeta: bigint;
}

/** The etale algebra L of E[p] - {0}, with its generic point T. */
export interface TorsionAlgebra {
  readonly curve: Curve;
  /** The odd prime p. */
  readonly p: number;
  /** The fields whose product is L, by increasing degree. */
  readonly fields: readonly NumberField[];
  /** In each field, the point T on the short model. */
  readonly points: readonly (readonly [Element, Element])[];
}

/** The torsion algebra for p = 3, with its labelled frames. */
export class Torsion implements TorsionAlgebra {
  readonly p = 3;
  readonly fields: readonly NumberField[];
  readonly points: readonly (readonly [Element, Element])[];
  /** In each field, the tangent at T as a linear form on the short model. */
  readonly tangents: readonly (readonly Element[])[];
  readonly #candidates = primesFrom(FIRST_SPLIT_PRIME);
  readonly #splitPrimes: bigint[] = [];
  readonly #residueFrames = new Map<bigint, Frame>();
  readonly #labelled = new Map<bigint, { roots: bigint[][]; labels?: number[][] }>();

  constructor(readonly curve: Curve, ctx: Context) {
    const { c4, c6 } = curve, ramified = curve.descentPrimes(ctx);
    ctx.stage("the 3-torsion algebra");
    // Twice the slope n of the tangent at T generates L, with n^2 = 12 x, except at the points with x = 0 when c4 = 0.
    const slopes = [-3n * c4 * c4, 0n, -8n * c6, 0n, -6n * c4, 0n, 0n, 0n, 1n].slice(c4 === 0n ? 2 : 0);
    const parts = factorSquarefree(ZX.compose(slopes, [curve.ainvs[0], 2n]), ctx).map((f) => {
      const { field, root } = numberField(f, ramified, ctx),
        n = field.add(field.add(root, root), field.from(curve.ainvs[0]));
      const y = divide(field, field.sub(power(field, n, 4), field.from(c4)), scaleElement(n, rational(48n)));
      return { field, point: [scaleElement(field.mul(n, n), rational(1n, 12n)), y] as const };
    });
    for (const f of c4 === 0n ? factorSquarefree([c6, 0n, 864n], ctx) : []) {
      const { field, root } = numberField(f, ramified, ctx);
      parts.push({ field, point: [field.zero, root] });
    }
    parts.sort((a, b) => a.field.degree - b.field.degree);
    this.fields = parts.map(({ field }) => field);
    this.points = parts.map(({ point }) => point);
    this.tangents = parts.map(({ field, point }) => tangentLine(field, field.fromRational(rational(-c4, 48n)), point));
  }

  /** The dimension of E(Q)[3]. */
  get rationalDimension(): number {
    return this.fields[0].degree === 1 ? 1 : 0;
  }

  /** The name of the image of Galois in GL2(F_3), in Sutherland's notation; "GL2" if it is everything. */
  get image(): string {
    const names: Record<string, string> = {
      "8": exactRoot(this.curve.discriminant, 3) === undefined ? "GL2" : "3Nn",
      "4,4": "3Ns",
      "2,6": "3B",
      "1,1,6": "3B.1.1",
      "2,3,3": "3B.1.2",
      "2,2,4": "3Cs",
      "1,1,2,2,2": "3Cs.1.1",
    };
    return names[this.fields.map((field) => field.degree).join()];
  }

  /** The value of the tangent at T at a point of the short model. */
  tangentAt([x, y]: readonly Rational[]): EtaleElement {
    return this.fields.map((field, j) => {
      const [a, b, c] = this.tangents[j];
      return field.add(field.add(scaleElement(a, x), scaleElement(b, y)), c);
    });
  }

  #splitsCompletely(l: number): boolean {
    if (l % 3 !== 1) return false;
    const F = new SmallField(l);
    if (powSmall(F.from(this.curve.discriminant), (l - 1) / 3, l) !== 1) return false;
    const ring = new SmallPolynomials(F), [A, B] = this.curve.short(F);
    const division = ring.monic([modSmall(-A * A, l), modSmall(12 * B, l), modSmall(6 * A, l), 0, 3]);
    return ring.splits(division) && this.fields.every((field) => ring.splits(ring.fromIntegers(field.polynomial)));
  }

  /**
   * The result of `attempt` at the first completely split prime where it gives one. A prime
   * at which the attempt divides by a non-unit is passed over.
   */
  atSplitPrime<R>(ctx: Context, attempt: (l: bigint) => R | undefined): R {
    for (let i = 0;; i++) {
      while (i === this.#splitPrimes.length) {
        ctx.poll();
        const l: number = this.#candidates.next().value;
        if (this.#splitsCompletely(l)) this.#splitPrimes.push(BigInt(l));
      }
      try {
        const result = attempt(this.#splitPrimes[i]);
        if (result !== undefined) return result;
      } catch (error) {
        if (!(error instanceof ZeroDivisor)) throw error;
      }
    }
  }

  /** The frame modulo l itself, which is kept. */
  residueFrame(l: bigint, ctx: Context): Frame {
    return cached(this.#residueFrames, l, () => this.frame(l, 1, ctx));
  }

  /** The labelled torsion modulo a power of l of at least `bits` bits. The labels depend on l alone. */
  frame(l: bigint, bits: number, ctx: Context): Frame {
    const known = this.#labelled.get(l) ?? { roots: SplitAlgebra.roots(this.fields, l, ctx) };
    const ring = PadicRing.withBits(l, bits), algebra = new SplitAlgebra(this.fields, ring, known.roots);
    const coordinates = (): bigint[][] => [0, 1].map((i) => algebra.values(this.points.map((point) => point[i])));
    if (!known.labels) {
      const F = new SmallField(Number(l)), [A] = this.curve.short(F), [xs, ys] = coordinates();
      const found = xs.map((x, i) => [F.from(x), F.from(ys[i])] as const), byLabel: ShortPoint<number>[] = [null];
      byLabel[1] = found[0];
      byLabel[3] = found.find(([x]) => x !== found[0][0])!;
      for (const [s, t] of [[1, 1], [3, 3], [3, 1], [3, 2], [6, 1], [6, 2]]) {
        byLabel[addLabels(s, t)] = addPoints(F, A, byLabel[s], byLabel[t]);
      }
      known.labels = algebra.labels.map((row) =>
        row.map((i) => byLabel.findIndex((P) => P?.join() === found[i].join()))
      );
      this.#labelled.set(l, known);
    }
    algebra.labels = known.labels;
    const [xs, ys] = coordinates(), points = LABELS.map((t) => t === 0 ? [0n, 1n, 0n] : [xs[t], ys[t], 1n]);
    const [A] = this.curve.short(ring),
      at = (s: number, t: number): bigint => dot(ring, tangentLine(ring, A, points[s]), points[t]);
    return { ring, algebra, points, zeta: ring.neg(divide(ring, at(3, 1), at(1, 3))) };
  }
}

/** A random point of the short model over a small prime field, not of order 2. */
export function randomPoint(curve: Curve, F: SmallField, ctx: Context): [number, number] {
  for (const coefficients = curve.short(F);;) {
    const x = F.random(ctx), y = rootSmall(rightHandSide(F, coefficients, x), 2, F.p);
    if (y !== undefined) return [x, ctx.below(2) === 0 ? y : F.neg(y)];
  }
}
