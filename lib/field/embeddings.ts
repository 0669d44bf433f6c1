// The embeddings of a number field in R and C, with proved error bounds.
import { type ComplexBall, ComplexBalls, isolatedRoots } from "../arith/complex_ball.ts";
import { cached } from "../arith/list.ts";
import { PolynomialRing } from "../arith/polynomial.ts";
import { type BallField, type RealBall, signOf, TooCoarse, withEnoughBits } from "../arith/real_ball.ts";
import { divide, dot } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import type { Element } from "./algebra.ts";
import type { NumberField } from "./number_field.ts";

/** The map from a field to R or to C at one of its infinite places. */
export class Embedding<T> {
  /** `basis` holds the images of the integral basis. */
  constructor(readonly target: BallField<T>, readonly basis: readonly T[]) {}

  /** The image of an element. */
  of({ num, den }: Element): T {
    const { target } = this;
    const numerator = dot(target, num.map((c) => target.from(c)), this.basis);
    return den === 1n ? numerator : divide(target, numerator, target.from(den));
  }
}

/** The real embeddings, in an order that does not depend on the precision, and one of each pair of the others. */
export interface Embeddings {
  readonly real: readonly Embedding<RealBall>[];
  readonly complex: readonly Embedding<ComplexBall>[];
}

/** The precision at which signs are first sought. */
const SIGN_BITS = 128;

const KNOWN = new WeakMap<NumberField, Map<number, Embeddings>>();

function findEmbeddings(field: NumberField, C: ComplexBalls, ctx: Context): Embeddings {
  const R = C.reals;
  const ring = new PolynomialRing(C);
  const { num, den } = field.basisPolynomials;
  const basisAt = (root: ComplexBall): ComplexBall[] =>
    num.map((row) => divide(C, ring.evaluate(ring.fromIntegers(row), root), C.from(den)));
  if (field.degree === 1) return { real: [new Embedding(R, [R.one])], complex: [] };

  const roots = isolatedRoots(C, field.polynomial, ctx);
  if (roots.some(({ im }) => signOf(im) === undefined)) throw new TooCoarse("a root may or may not be real");
  const real = roots.filter(({ im }) => signOf(im) === 0).sort((a, b) => signOf(R.sub(a.re, b.re))!);
  const upper = roots.filter(({ im }) => signOf(im) === 1);
  check(real.length === field.places.real, "the real roots of a field's polynomial are its real places");
  return {
    real: real.map((root) => new Embedding(R, basisAt(root).map(({ re }) => re))),
    complex: upper.map((root) => new Embedding(C, basisAt(root))),
  };
}

/** The embeddings of a field, at some precision. It may throw TooCoarse. */
export function embeddingsOf(field: NumberField, bits: number, ctx: Context): Embeddings {
  const byPrecision = cached(KNOWN, field, () => new Map<number, Embeddings>());
  return cached(byPrecision, bits, () => findEmbeddings(field, new ComplexBalls(bits), ctx));
}

/** The signs, 1 or -1, of a non-zero element at the real places of its field. */
export function realSigns(field: NumberField, { num }: Element, ctx: Context): number[] {
  if (field.degree === 1) return [num[0] < 0n ? -1 : 1];
  if (field.places.real === 0) return [];
  return withEnoughBits(SIGN_BITS, (bits) =>
    embeddingsOf(field, bits, ctx).real.map((place) => {
      const sign = signOf(place.of({ num, den: 1n }));
      if (sign === undefined) throw new TooCoarse("a sign is not known");
      return sign;
    }));
}
