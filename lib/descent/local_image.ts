import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { type Echelon, echelon, freeColumns, reduceBy } from "../linear/matrix.ts";
import { localDegree } from "../field/extension.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { EtaleClasses } from "../local/etale_classes.ts";
import { FEW_RESIDUES, type LocalAbscissa, randomAbscissa } from "../curve/local_points.ts";
import type { Torsion } from "../curve/torsion.ts";

/** Points at up to this depth from the centre meet every component that matters modulo 3. */
const DEPTHS = 4;

/** Each random point enlarges the span with a fair probability, so this many failures would show a fault in the code. */
const MAX_TRIES = 5000;

/** The dimension of E(K_v)[3]. */
export function localTorsionDimension(torsion: Torsion, place: PrimeIdeal, ctx: Context): number {
  const points = torsion.primesAbove(place, ctx).flat().filter((prime) => localDegree(prime, place) === 1);
  return points.length === 8 ? 2 : points.length / 2;
}

/** The image of E(K_v) / 3 in the units of L tensor K_v modulo cubes. */
export class LocalImage {
  readonly classes: EtaleClasses;
  /** Points whose classes are a basis of E(K_v) / 3, each as a function that gives it, or its negative, more precisely. */
  readonly generators: LocalAbscissa[] = [];
  #span: Echelon<number> = { rows: [], pivots: [] };
  readonly #free: number[];

  constructor(readonly torsion: Torsion, readonly place: PrimeIdeal, ctx: Context) {
    const { p } = place;
    this.classes = new EtaleClasses(torsion.primesAbove(place, ctx), 3);
    const dimension = localTorsionDimension(torsion, place, ctx) + (p === 3n ? place.e * place.f : 0);
    for (let tries = 0; this.#span.rows.length < dimension; tries++) {
      check(tries < MAX_TRIES, `local points above ${p} span the local image`);
      ctx.poll();
      // The formal group is divisible by 3 unless p = 3.
      const depth = ctx.below(p === 3n ? DEPTHS + 1 : DEPTHS);
      const abscissa = randomAbscissa(torsion.model, place, depth === DEPTHS ? "formal" : depth, ctx);
      const image = this.#imageAbove(abscissa, ctx);
      if (image) this.#span = echelon(F3, [...this.#span.rows, image]);
      if (this.#span.rows.length > this.generators.length) this.generators.push(abscissa);
    }
    this.#free = freeColumns(this.#span, this.classes.dimension);
  }

  /** The class of the tangent at T on a local point with a given x, unless there is none. */
  #imageAbove(pointAbove: LocalAbscissa, ctx: Context): number[] | undefined {
    const { place, torsion } = this;
    // A point whose class is unknown at this precision is, or is very near, a point of order 3.
    const enough = 16 + 4 * place.valuation(torsion.model.discriminant);
    for (let digits = place.p < FEW_RESIDUES ? 8 : 2;; digits *= 2) {
      const found = pointAbove(digits, ctx);
      if (!found) return undefined;
      const value = torsion.millerValue(found.point);
      if (this.classes.isDetermined(value, found.precision)) return this.classes.of(value);
      if (digits > enough) return undefined;
    }
  }

  /** The coordinates of a class modulo the image of the local points. */
  obstruction(localClass: readonly number[]): number[] {
    const reduced = reduceBy(F3, this.#span, localClass);
    return this.#free.map((j) => reduced[j]);
  }
}
