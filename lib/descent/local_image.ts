import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import { valuation } from "../arith/integer.ts";
import { type Echelon, echelon, freeColumns, reduceBy } from "../linear/matrix.ts";
import { EtaleClasses } from "../local/etale_classes.ts";
import { FEW_RESIDUES, type LocalAbscissa, randomAbscissa } from "../curve/local_points.ts";
import type { Torsion } from "../curve/torsion.ts";

/** Points at up to this depth from the centre meet every component that matters modulo 3. */
const DEPTHS = 4;

/** Each random point enlarges the span with a fair probability, so this many failures would show a fault in the code. */
const MAX_TRIES = 5000;

/** The dimension of E(Q_p)[3]. */
export function localTorsionDimension(torsion: Torsion, p: bigint, ctx: Context): number {
  const primes = torsion.fields.flatMap((field) => field.primesAbove(p, ctx));
  const points = primes.filter((prime) => prime.f === 1 && prime.e === 1);
  return points.length === 8 ? 2 : points.length / 2;
}

/** The dimension of E(Q_p) / 3. */
export function localQuotientDimension(torsion: Torsion, p: bigint, ctx: Context): number {
  return localTorsionDimension(torsion, p, ctx) + (p === 3n ? 1 : 0);
}

/** The image of E(Q_p) / 3 in the units of L tensor Q_p modulo cubes. */
export class LocalImage {
  readonly classes: EtaleClasses;
  /** Points whose classes are a basis of E(Q_p) / 3, each as a function that gives it, or its negative, more precisely. */
  readonly generators: LocalAbscissa[] = [];
  #span: Echelon<number> = { rows: [], pivots: [] };
  readonly #free: number[];

  constructor(readonly torsion: Torsion, readonly p: bigint, ctx: Context) {
    this.classes = new EtaleClasses(torsion.fields, p, 3, ctx);
    const dimension = localQuotientDimension(torsion, p, ctx);
    for (let tries = 0; this.#span.rows.length < dimension; tries++) {
      check(tries < MAX_TRIES, `points over Q_${p} span the local image`);
      ctx.poll();
      // The formal group is divisible by 3 unless p = 3.
      const depth = ctx.below(p === 3n ? DEPTHS + 1 : DEPTHS);
      const abscissa = randomAbscissa(torsion.curve, p, depth === DEPTHS ? "formal" : depth, ctx);
      const image = this.#imageAbove(abscissa, ctx);
      if (image) this.#span = echelon(F3, [...this.#span.rows, image]);
      if (this.#span.rows.length > this.generators.length) this.generators.push(abscissa);
    }
    this.#free = freeColumns(this.#span, this.classes.dimension);
  }

  /** The class of the tangent at T on a local point with a given x, unless there is none. */
  #imageAbove(pointAbove: LocalAbscissa, ctx: Context): number[] | undefined {
    const { p, torsion } = this;
    // A point whose class is unknown at this precision is, or is very near, a point of order 3.
    const enough = 16 + 4 * valuation(torsion.curve.discriminant, p);
    for (let digits = p < FEW_RESIDUES ? 8 : 2;; digits *= 2) {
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
