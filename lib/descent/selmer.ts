// The 3-Selmer group, cut out of L(S, 3) by the conditions of Lemma 1.1 and the local conditions.
import { F3 } from "../arith/finite_field.ts";
import { cached } from "../arith/list.ts";
import type { Context } from "../context.ts";
import type { Torsion } from "../curve/torsion.ts";
import { check } from "../errors.ts";
import { commonDenominator, element } from "../field/algebra.ts";
import type { FractionalIdeal } from "../field/ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { combine, echelon, identity, kernel, type Matrix, multiply, transpose } from "../linear/matrix.ts";
import { generatorClasses } from "../local/etale_classes.ts";
import { expand } from "../units/expand.ts";
import { requireWithinReach } from "../units/factor_base.ts";
import { productsOf, SUnits } from "../units/s_units.ts";
import { isEtalePower } from "./cubes.ts";
import { type H1Class, h1Class, multiplyEtale } from "./h1.ts";
import { LineConditions, type Orbit } from "./line_conditions.ts";
import type { LocalConditions } from "./local_conditions.ts";
import { obstructionsOf } from "./local_image.ts";
import { Locator } from "./locator.ts";

/** The line conditions are first collected until this many lines in a row add nothing. Each retry doubles it. */
const FIRST_PATIENCE = 9;

/** A class that passed this many lines in a row and still is not in the image of w1 would show a fault in the code. */
const LAST_PATIENCE = 5000;

/** The origin of the short model, as a flex. */
export const ORIGIN_FLEX: readonly number[] = [0, 1, 0];

/** A small integral representative of a class in the Selmer group. */
export interface Representative extends H1Class {
  /** In each field of L, the ideal of the c for which c^3 alpha is integral. */
  readonly ideals: readonly FractionalIdeal[];
}

/** The points of order 3 as flexes of the short model, with the given S-units of the fields of L. */
export function torsionOrbits({ fields, extensions, points }: Torsion, units: readonly SUnits[]): Orbit[] {
  return units.map((group, j) => ({
    units: group,
    extension: extensions[j],
    flex: commonDenominator([...points[j], fields[j].one]).num,
  }));
}

/**
 * A basis of the span of some vectors, which starts with one of those that vanish on the generators of the first field.
 * With a 3-isogeny these classes come from its kernel. Their flex algebras split, so their rows of the pairing are cheap.
 */
function isogenyClassesFirst(vectors: Matrix<number>, firstCount: number): Matrix<number> {
  const inFirstField = vectors.map((v) => v.slice(0, firstCount));
  const trivialThere = multiply(F3, kernel(F3, inFirstField), vectors);
  const independentThere = echelon(F3, transpose(inFirstField)).pivots.map((i) => vectors[i]);
  return [...trivialThere, ...independentThere];
}

/** The 3-Selmer group, as a subgroup of L* modulo cubes. */
export class SelmerGroup {
  readonly torsion: Torsion;
  /** Whether the group is known to be complete only under GRH. */
  readonly assumesGRH: boolean;
  /** For each field K of L, the part of K(S, 3) that can hold the group. */
  readonly #units: readonly SUnits[];
  /** The basis, on the generators of L(S, 3). */
  #vectors: Matrix<number> = [];
  readonly #representatives = new Map<string, Representative | undefined>();
  readonly #locator: Locator;

  constructor(readonly local: LocalConditions, ctx: Context) {
    this.torsion = local.torsion;
    const { model, fields } = this.torsion;
    for (const field of fields) requireWithinReach(field, true, ctx);
    // A class has inverse values at T and -T, so it lies in the part that negation inverts.
    this.#units = fields.map((field, j) =>
      new SUnits(field, 3, local.primes, true, ctx, this.torsion.negation(j, ctx))
    );
    this.assumesGRH = this.#units.some((group) => group.assumesGRH);

    const bad = model.descentPrimes(ctx);
    this.#findBasis(bad, ctx);
    this.#locator = new Locator(this.#units, 3, this.basis(ctx).map(({ alpha }) => alpha), bad);
    for (const { alpha } of this.basis(ctx)) {
      check(local.failingImages(alpha, ctx).length === 0, "the basis meets the local conditions");
    }
  }

  /** The dimension over F_3. */
  get dimension(): number {
    return this.#vectors.length;
  }

  /**
   * Every condition is necessary, so their solutions contain the Selmer group. They are the Selmer group once each
   * element of their basis is proved to be in the image of w1.
   */
  #findBasis(bad: readonly bigint[], ctx: Context): void {
    const lines = new LineConditions(torsionOrbits(this.torsion, this.#units), ORIGIN_FLEX);
    const obstructions = obstructionsOf(
      this.local.images(ctx),
      (classes) => generatorClasses(this.#units, classes, ctx),
    );
    for (let patience = FIRST_PATIENCE;; patience *= 2) {
      check(patience < LAST_PATIENCE, "cubic characters cut out the image of w1");
      ctx.stage("the Selmer group");
      lines.extend(patience, bad, ctx);
      const conditions = obstructions.map((local, i) => [...lines.space.rows.map((row) => row[i]), ...local]);
      this.#vectors = isogenyClassesFirst(kernel(F3, conditions), this.#units[0].generators.length);
      this.#representatives.clear();
      if (identity(F3, this.dimension).every((e) => this.#expand(e, ctx) !== undefined)) return;
    }
  }

  /** The representative of a combination of the vectors, or undefined if it is not in the image of w1. */
  #expand(coordinates: readonly number[], ctx: Context): Representative | undefined {
    return cached(this.#representatives, coordinates.join(), () => {
      const vector = this.dimension > 0 ? combine(F3, coordinates, this.#vectors) : [];
      const products = productsOf(this.#units, vector);
      const parts = this.#units.map((units, j) => expand(units, products[j], ctx));
      const found = h1Class(this.torsion, parts.map(({ entries }) => element(entries[0])), ctx);
      return found && { ...found, ideals: parts.map(({ ideal }) => ideal) };
    });
  }

  /** The representative of the class with the given coordinates, each 0, 1 or 2. */
  representative(coordinates: readonly number[], ctx: Context): Representative {
    const found = this.#expand(coordinates, ctx);
    check(found, "a product of Selmer classes is in the image of w1");
    return found;
  }

  /** Representatives of the basis. */
  basis(ctx: Context): Representative[] {
    return identity(F3, this.dimension).map((e) => this.representative(e, ctx));
  }

  /**
   * The coordinates of an invertible element of L, or undefined if it is not in the span of the basis. An exact cube
   * root proves them, so they do not rest on the group being complete.
   */
  coordinates(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const candidate = this.#locator.candidate(alpha, ctx);
    if (!candidate) return undefined;
    const inverse = this.representative(candidate.map((c) => F3.neg(c)), ctx).alpha;
    return isEtalePower(this.torsion, multiplyEtale(this.torsion, alpha, inverse), ctx) ? candidate : undefined;
  }
}
