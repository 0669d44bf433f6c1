import { SmallField } from "../arith/finite_field.ts";
import { valuation } from "../arith/integer.ts";
import type { Context } from "../context.ts";
import type { Curve } from "../curve/curve.ts";
import { FEW_RESIDUES, type LocalAbscissa, randomAbscissa } from "../curve/local_points.ts";
import type { Torsion } from "../curve/torsion.ts";
import { check } from "../errors.ts";
import type { Element } from "../field/algebra.ts";
import { localDegree } from "../field/extension.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { type Echelon, echelon, freeColumns, type Matrix, reduceBy, transpose } from "../linear/matrix.ts";
import { EtaleClasses } from "../local/etale_classes.ts";

/** Points at up to this depth from the centre meet every component that matters modulo 3. */
const DEPTHS = 4;

/**
 * Each random point enlarges the span with a fair probability, so this many failures at each depth would show a fault.
 */
const MAX_TRIES = 1250;

/** The dimension of E(K_v)[p]. */
export function localTorsionDimension(torsion: Torsion, place: PrimeIdeal, ctx: Context): number {
  const points = torsion.primesAbove(place, ctx).flat().filter((prime) => localDegree(prime, place) === 1);
  return valuation(BigInt(points.length + 1), BigInt(torsion.p));
}

/** The map by Miller's functions from the points of a curve to an etale algebra modulo p-th powers. */
export interface DescentMap {
  readonly model: Curve;
  readonly p: number;
  /** For each field of the algebra, its primes above a place. */
  primesAbove(place: PrimeIdeal, ctx: Context): PrimeIdeal[][];
  millerValue(P: readonly Element[]): EtaleElement;
}

/** The dimension of E(K_v) / p. */
export function localQuotientDimension(torsion: Torsion, place: PrimeIdeal, ctx: Context): number {
  return localTorsionDimension(torsion, place, ctx) + (place.p === BigInt(torsion.p) ? place.e * place.f : 0);
}

/** The image of E(K_v) under a descent map. */
export class LocalImage {
  readonly classes: EtaleClasses;
  /**
   * Points whose classes are a basis of the image, each as a function that gives it, or its negative, more precisely.
   */
  readonly generators: LocalAbscissa[] = [];
  readonly #field: SmallField;
  #span: Echelon<number> = { rows: [], pivots: [] };
  readonly #free: number[];

  /** The dimension of the image must be known. */
  constructor(readonly map: DescentMap, readonly place: PrimeIdeal, dimension: number, ctx: Context) {
    const { model, p } = map;
    this.#field = new SmallField(p);
    this.classes = new EtaleClasses(map.primesAbove(place, ctx), p);
    // Modulo 2, the components that matter can lie at the far end of the fibre.
    const { kodaira, level } = model.localData(place, ctx);
    const depths = DEPTHS + (p === 2 ? (place.valuation(model.discriminant) - 12 * level) >> 1 : 0);
    const isStarred = p === 2 && kodaira.endsWith("*");
    // The formal group is divisible by p, except above p. There a higher degree makes its points rarer among the x.
    const formalShare = place.p === BigInt(p) ? (place.e * place.f) ** 2 : 0;
    for (let tries = 0; this.#span.rows.length < dimension; tries++) {
      check(
        tries < MAX_TRIES * (depths + formalShare) * (formalShare + 1),
        `local points above ${place.p} span the local image`,
      );
      ctx.poll();
      const depth = ctx.below(depths + formalShare);
      const seeksOrderTwo = isStarred && tries % 2 === 0;
      const abscissa = randomAbscissa(model, place, depth >= depths ? "formal" : depth, ctx, seeksOrderTwo);
      const image = this.#imageAbove(abscissa, ctx);
      if (image) this.#span = echelon(this.#field, [...this.#span.rows, image]);
      if (this.#span.rows.length > this.generators.length) this.generators.push(abscissa);
    }
    this.#free = freeColumns(this.#span, this.classes.dimension);
  }

  /** The class of a local point with a given x, unless there is none. */
  #imageAbove(pointAbove: LocalAbscissa, ctx: Context): number[] | undefined {
    const { place, map } = this;
    // A point whose class is unknown at this precision is, or is very near, a point of order p.
    const enough = 16 + 4 * place.valuation(map.model.discriminant);
    for (let digits = place.p < FEW_RESIDUES ? 8 : 2;; digits *= 2) {
      const found = pointAbove(digits, ctx);
      if (!found) return undefined;
      const value = map.millerValue(found.point);
      // For p = 2 the class depends on x alone, which is exact.
      if (map.p === 2 || this.classes.isDetermined(value, found.precision)) return this.classes.of(value);
      if (digits > enough) return undefined;
    }
  }

  /** The coordinates of a class modulo the image of the local points. */
  obstruction(localClass: readonly number[]): number[] {
    const reduced = reduceBy(this.#field, this.#span, localClass);
    return this.#free.map((j) => reduced[j]);
  }
}

/** For each of some elements, its coordinates modulo each of some local images, in one row. */
export function obstructionsOf(
  images: readonly LocalImage[],
  classesIn: (classes: EtaleClasses) => Matrix<number>,
): number[][] {
  const byImage = images.map((image) => classesIn(image.classes).map((c) => image.obstruction(c)));
  return transpose(byImage).map((parts) => parts.flat());
}
