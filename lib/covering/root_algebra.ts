// The algebra F = K[theta] / g(theta, 1) of a quartic, and the classes of X - theta Z at its local points.

import { F2 } from "../arith/finite_field.ts";
import { minimumBy } from "../arith/list.ts";
import { PolynomialRing } from "../arith/polynomial.ts";
import { midpointOf, withEnoughBits } from "../arith/real_ball.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { type Element, element } from "../field/algebra.ts";
import { embeddingsOf, realSigns } from "../field/embeddings.ts";
import { adjoinRootOf, type Extension } from "../field/extension.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine, type Echelon, echelon, type Matrix, reduceBy } from "../linear/matrix.ts";
import { EtaleClasses } from "../local/etale_classes.ts";
import { localScalars } from "../local/scalars.ts";
import { randomLocalPoint } from "../quartic/local.ts";
import { quarticDiscriminant, type QuarticTorsor } from "../quartic/quartic.ts";
import { EtaleOrder } from "./etale_order.ts";

/**
 * Each random point enlarges the span with a fair probability, so this many tries for each depth would show a fault.
 */
const MAX_TRIES = 1000;

/** The real places of F are matched with those of K at this precision. */
const MATCHING_BITS = 128;

/** The integers of F. The quartic must not start with 0. */
export class RootAlgebra extends EtaleOrder {
  private constructor(readonly torsor: QuarticTorsor, extensions: readonly Extension[], readonly theta: EtaleElement) {
    super(extensions);
  }

  static of(torsor: QuarticTorsor, ctx: Context): RootAlgebra {
    const { base } = torsor.curve;
    ctx.stage("the algebra of a quartic");
    const parts = base.factors(torsor.form.toReversed(), ctx).map((f) =>
      adjoinRootOf(base, f, torsor.badPrimes(ctx), ctx)
    );
    return new RootAlgebra(torsor, parts.map(({ extension }) => extension), parts.map(({ root }) => root));
  }

  /** g'(theta). */
  get slopes(): EtaleElement {
    return this.extensions.map((extension, j) => {
      const ring = new PolynomialRing(extension.field);
      const g = this.torsor.form.toReversed().map((c) => extension.embed(element(c)));
      return ring.evaluate(ring.derivative(g), this.theta[j]);
    });
  }

  /** The value at (X, Z) of a linear form that is given over each field. */
  valueAt(forms: Matrix<Vector>, point: readonly Vector[]): EtaleElement {
    return this.extensions.map((extension, j) => element(extension.combine(point, forms[j])));
  }

  /** For each real place of F, field after field, the place of K under it. */
  realPlacesUnder(ctx: Context): number[] {
    const { field: K } = this.torsor.curve.base;
    const valuesOf = (field: NumberField, a: Element): number[] =>
      withEnoughBits(
        MATCHING_BITS,
        (bits) => embeddingsOf(field, bits, ctx).real.map((place) => midpointOf(place.of(a))),
      );
    const below = valuesOf(K, K.generator);
    const nearest = (value: number): number => minimumBy([...below.keys()], (i) => Math.abs(value - below[i]));
    return this.extensions.flatMap((extension) => valuesOf(extension.field, extension.embed(K.generator)).map(nearest));
  }

  /** The signs of an element at those places, as 0 or 1. */
  signs(a: EtaleElement, ctx: Context): number[] {
    return this.fields.flatMap((field, j) => realSigns(field, a[j], ctx)).map((sign) => Number(sign < 0));
  }
}

/** A local point of a quartic, with the class of a linear form at it, modulo scalars. */
export interface ClassedPoint {
  readonly point: readonly Vector[];
  readonly localClass: readonly number[];
  /** Whether it was drawn without regard to the roots. */
  readonly isGeneral: boolean;
}

/** The classes of a multiple of X - theta Z at the points over one completion. They form an affine space. */
export class QuarticImage {
  readonly classes: EtaleClasses;
  /** The points that have been drawn. */
  readonly points: ClassedPoint[] = [];
  /** The classes of K_v*, alone and with the differences of those of the points. */
  readonly scalars: Echelon<number>;
  steps: Echelon<number>;
  /** No two roots of the quartic agree beyond this depth. */
  readonly depth: number;

  /** `dimension` is that of the affine space. */
  constructor(
    readonly algebra: RootAlgebra,
    readonly forms: Matrix<Vector>,
    readonly place: PrimeIdeal,
    dimension: number,
    ctx: Context,
  ) {
    this.classes = new EtaleClasses(algebra.primesAbove(place, ctx), 2);
    this.depth = place.valuation(quarticDiscriminant(place.order, algebra.torsor.form)) >> 1;
    this.scalars = echelon(F2, localScalars(place, 2).map((c) => this.classes.of(algebra.split(algebra.scalar(c)))));
    this.steps = this.scalars;
    for (
      let tries = 0;
      this.points.length === 0 || this.steps.rows.length < this.scalars.rows.length + dimension;
      tries++
    ) {
      check(tries < MAX_TRIES * (this.depth + 1), `local points above ${place.p} span the image of a quartic`);
      this.draw(ctx);
    }
  }

  /** Tries to add a random point: one in general position, or else one that is often near a root. */
  draw(ctx: Context, isGeneral = false): void {
    const { algebra, place, points } = this;
    // Near a simple root the class depends on the depth, and above 2 on some further digits.
    const spare = place.p === 2n ? 2 * place.e + 2 : 2;
    const disc = { depth: isGeneral ? 0 : ctx.below(this.depth + spare + 1), digits: ctx.below(spare + 1) };
    const point = randomLocalPoint(algebra.torsor.form, place, disc, ctx);
    if (!point) return;
    const localClass = reduceBy(F2, this.scalars, this.classes.of(algebra.valueAt(this.forms, point)));
    points.push({ point, localClass, isGeneral: disc.depth === 0 });
    this.steps = echelon(F2, [...this.steps.rows, combine(F2, [1, 1], [localClass, points[0].localClass])]);
  }
}
