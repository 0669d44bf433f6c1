import { F2 } from "../arith/finite_field.ts";
import { cached } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { BasePoint, Curve } from "../curve/curve.ts";
import { Torsion } from "../curve/torsion.ts";
import { isEtalePower } from "../descent/cubes.ts";
import { multiplyEtale } from "../descent/h1.ts";
import { KnownPoints } from "../descent/known_points.ts";
import { LocalConditions } from "../descent/local_conditions.ts";
import { TwoSelmer } from "../descent/two_selmer.ts";
import { check } from "../errors.ts";
import { combine, freeColumns, identity } from "../linear/matrix.ts";
import { quarticObstructions } from "../quartic/local.ts";
import { QuarticTorsor } from "../quartic/quartic.ts";
import { minimalQuartics } from "../quartic/reduce.ts";
import { sieveModels, sieveQuartic } from "../quartic/sieve.ts";
import { casselsPairing, prepared } from "./cassels.ts";
import { completedMatrix, type PairingMatrix } from "./matrix.ts";
import type { Coordinates } from "./three_descent.ts";

/** The bound of the first searches, on the curve and on the quartics of the basis. */
const QUICK_BOUND = 30;

/** Over Q a sieve on a quartic up to this takes a fraction of the time that making the quartic does. */
const QUICK_BOUND_OVER_Q = 400;

/** The 2-descent on one curve. Each costly part is computed on first use, and kept. */
export class TwoDescent {
  readonly torsion: Torsion;
  #selmer?: TwoSelmer;
  #points?: KnownPoints;
  #matrix?: PairingMatrix;
  readonly #quartics = new Map<string, QuarticTorsor>();
  readonly #searched = new Map<string, number>();

  constructor(readonly curve: Curve, ctx: Context) {
    this.torsion = new Torsion(curve, 2, ctx.fork());
  }

  selmer(ctx: Context): TwoSelmer {
    return this.#selmer ??= new TwoSelmer(new LocalConditions(this.torsion, ctx), ctx.fork());
  }

  /** The rational points found or given so far. */
  points(ctx: Context): KnownPoints {
    return this.#points ??= new KnownPoints(this.selmer(ctx), ctx);
  }

  /** A minimised and reduced quartic for a Selmer class. It is proved to have that class. */
  quartic(coordinates: Coordinates, ctx: Context): QuarticTorsor {
    return cached(this.#quartics, coordinates.join(""), () => {
      ctx.stage("a quartic");
      const { torsion } = this;
      const selmer = this.selmer(ctx);
      const { alpha } = selmer.representative(coordinates, ctx);
      const hasTheClass = (torsor: QuarticTorsor): boolean =>
        isEtalePower(torsion, multiplyEtale(torsion, prepared(torsion, torsor).G[0], alpha), ctx);
      const found = QuarticTorsor.allOf(this.curve, selmer.quartic(coordinates, ctx), ctx).find(hasTheClass);
      check(found, "the quartic has the class that it was made from");
      return found;
    });
  }

  /** The Selmer class of a quartic, or else the primes under the places at which it has no point. */
  classOf(quartic: QuarticTorsor, ctx: Context): { coordinates: Coordinates } | { insoluble: bigint[] } {
    const insoluble = quarticObstructions(quartic, ctx);
    if (insoluble.length > 0) return { insoluble };
    const coordinates = this.selmer(ctx).coordinates(prepared(this.torsion, quartic).G[0], ctx);
    check(coordinates, "the class of a locally soluble quartic is in the Selmer group");
    return { coordinates };
  }

  /** The image of a point that the sieve finds on a quartic or on its other models. */
  #sieve(quartic: QuarticTorsor, bound: number, mostModels: number, ctx: Context): BasePoint | undefined {
    if (!this.curve.overQ) {
      ctx.stage(`points up to ${bound} on a quartic`);
      const [point] = sieveQuartic(quartic, bound, ctx);
      return point ? quartic.image(point.slice(0, 2), ctx) : undefined;
    }
    const forms = minimalQuartics(quartic.form, this.curve.badPrimes(ctx), ctx).take(mostModels);
    const models = forms.map((form) => quartic.withForm(form)).toArray();
    const found = sieveModels(models, Math.round(bound / Math.sqrt(models.length)), ctx);
    return found ? found.model.image(found.ratio, ctx) : undefined;
  }

  /**
   * Looks for a point of a class, unless it is known to come from one. The work of sieving up to `bound` is shared
   * among at most so many models of its quartic, if that is over Q.
   */
  search(coordinates: Coordinates, bound: number, ctx: Context, mostModels = 1): void {
    const points = this.points(ctx);
    const key = coordinates.join("");
    if (points.contains(coordinates) || (this.#searched.get(key) ?? 0) >= bound) return;
    const found = this.#sieve(this.quartic(coordinates, ctx), bound, mostModels, ctx);
    if (found !== undefined) points.add(found, ctx);
    this.#searched.set(key, bound);
  }

  /** The pairing of two classes, by Fisher's formula. */
  pair(a: Coordinates, b: Coordinates, ctx: Context): number {
    const classes = [a, b, combine(F2, [1, 1], [a, b])];
    const quartics = classes.map((coordinates) => prepared(this.torsion, this.quartic(coordinates, ctx)));
    ctx.stage("Cassels' pairing");
    return casselsPairing(this.torsion, quartics, ctx);
  }

  /**
   * The pairing on the basis. Without `everyEntry`, entries are saved by alternation, and because points pair to zero.
   */
  matrix(everyEntry: boolean, ctx: Context): PairingMatrix {
    if (this.#matrix && !everyEntry) return this.#matrix;
    const n = this.selmer(ctx).dimension;
    const basis = identity(F2, n);
    const points = this.points(ctx);
    if (!points.isWhole) points.searchCurve(QUICK_BOUND, ctx);
    for (const e of basis) {
      if (n - points.span.rows.length > 1) this.search(e, this.curve.overQ ? QUICK_BOUND_OVER_Q : QUICK_BOUND, ctx);
    }
    const free = freeColumns(points.span, n);
    const computed = basis.map((a, i) =>
      basis.map((b, j) =>
        (everyEntry ? i !== j : i < j && free.includes(i) && free.includes(j)) ? this.pair(a, b, ctx) : undefined
      )
    );
    this.#matrix = completedMatrix(points.field, points.span, computed);
    return this.#matrix;
  }
}
