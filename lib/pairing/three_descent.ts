import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { cached } from "../arith/list.ts";
import type { MinimalModel } from "../curve/minimal_model.ts";
import type { Curve } from "../curve/curve.ts";
import { Torsion } from "../curve/torsion.ts";
import { searchCubic } from "../cubic/field_search.ts";
import type { BaseCubic } from "../cubic/invariants.ts";
import { covering } from "../descent/covering.ts";
import { KnownPoints } from "../descent/known_points.ts";
import { LocalConditions } from "../descent/local_conditions.ts";
import { SelmerGroup } from "../descent/selmer.ts";
import { Torsor } from "../descent/torsor.ts";
import { algebraForm } from "./algebra_route.ts";
import { flexForm } from "./flex_route.ts";
import { LocalForms, type Mod3 } from "./local_form.ts";
import type { ScaledForm } from "./scaled_form.ts";
import { type LocalTerms, localTerms, sumTerms } from "./sum.ts";

/** A route to the forms f: by the flex algebra, or by trivialising an algebra over L as in the paper. */
export type Method = "flex" | "algebra";

/** A class in the Selmer group, by its coordinates 0, 1 or 2 on the basis. */
export type Coordinates = readonly number[];

/** One row of the pairing, with its working. */
export interface Row {
  readonly coordinates: Coordinates;
  readonly form: ScaledForm;
  /** The local terms against each element of the basis. */
  readonly terms: readonly LocalTerms[];
  readonly values: readonly Mod3[];
}

/** The 3-descent on one curve. Each costly part is computed on first use, and kept. */
export class ThreeDescent {
  readonly torsion: Torsion;
  readonly localForms: LocalForms;
  readonly localConditions: LocalConditions;
  #selmer?: SelmerGroup;
  #points?: KnownPoints;
  readonly #torsors = new Map<string, Torsor>();
  readonly #rows = new Map<string, Row>();
  readonly #searched = new Map<string, number>();

  constructor(curve: MinimalModel | Curve, ctx: Context) {
    this.torsion = new Torsion(curve, 3, ctx.fork());
    this.localForms = new LocalForms(this.torsion);
    this.localConditions = new LocalConditions(this.torsion, ctx);
  }

  /** The curve over Q, for work that is done over no other field. */
  get curve(): MinimalModel {
    return this.torsion.curve;
  }

  /** The Selmer group. */
  selmer(ctx: Context): SelmerGroup {
    return this.#selmer ??= new SelmerGroup(this.localConditions, ctx.fork());
  }

  /** The rational points found or given so far. */
  points(ctx: Context): KnownPoints {
    return this.#points ??= new KnownPoints(this.selmer(ctx), ctx);
  }

  /** A minimised and reduced cubic for a Selmer class. */
  torsor(coordinates: Coordinates, ctx: Context): Torsor {
    return cached(
      this.#torsors,
      coordinates.join(),
      () => covering(this.torsion, this.selmer(ctx).representative(coordinates, ctx), ctx),
    );
  }

  /** A given cubic as a torsor. Throws unless its Jacobian is this curve. */
  torsorOf(cubic: BaseCubic, ctx: Context): Torsor {
    return cached(this.#torsors, `cubic ${cubic}`, () => new Torsor(this.torsion, cubic, ctx));
  }

  /** Looks for a point on the cubic of a class, up to `bound`, unless the class is known to come from a point. */
  search(coordinates: Coordinates, bound: number, ctx: Context): void {
    const points = this.points(ctx);
    const key = coordinates.join();
    if (points.contains(coordinates) || (this.#searched.get(key) ?? 0) >= bound) return;
    const torsor = this.torsor(coordinates, ctx);
    ctx.stage("a search for points");
    for (const point of searchCubic(torsor.base, torsor.form, bound, ctx)) {
      points.add(torsor.imageOf(point), ctx);
      check(points.contains(coordinates), "a point of a covering maps to a point with the covering's class");
      return;
    }
    this.#searched.set(key, bound);
  }

  /** The form f on a cubic whose Selmer class has the given coordinates. */
  form(torsor: Torsor, coordinates: Coordinates, method: Method, ctx: Context): ScaledForm {
    const selmer = this.selmer(ctx);
    return method === "flex" ? flexForm(torsor, selmer, coordinates, ctx) : algebraForm(torsor, selmer, ctx);
  }

  /** The rows that have been computed, in that order. */
  get computedRows(): Row[] {
    return [...this.#rows.values()];
  }

  /** The pairing of a class with the basis, from the form f on its own cubic. */
  row(coordinates: Coordinates, method: Method, ctx: Context): Row {
    return cached(this.#rows, `${method} ${coordinates}`, () => {
      const form = this.form(this.torsor(coordinates, ctx), coordinates, method, ctx);
      ctx.stage("the local pairing");
      const terms = localTerms(form, this.selmer(ctx).basis(ctx), this.localForms, ctx);
      return { coordinates, form, terms, values: sumTerms(terms) };
    });
  }
}
