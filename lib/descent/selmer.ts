// The 3-Selmer group, cut out of L(S, 3) by the conditions of Lemma 1.1 and the local conditions.
import { Context } from "../context.ts";
import { check } from "../errors.ts";
import { F3 } from "../arith/finite_field.ts";
import { cached, tabulate } from "../arith/list.ts";
import { modSmall } from "../arith/small.ts";
import { combine, identity, kernel, type Matrix, rank, solve, transpose } from "../linear/matrix.ts";
import { commonDenominator, element } from "../field/algebra.ts";
import type { FractionalIdeal } from "../field/ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { type Character, powerCharacters, sample } from "../units/character.ts";
import { expand } from "../units/expand.ts";
import { requireWithinReach } from "../units/factor_base.ts";
import { productsOf, SUnits } from "../units/s_units.ts";
import { generatorClasses } from "../local/etale_classes.ts";
import type { Torsion } from "../curve/torsion.ts";
import { isEtaleCube } from "./cubes.ts";
import { type H1Class, h1Class, multiplyEtale } from "./h1.ts";
import { LineConditions, type Orbit } from "./line_conditions.ts";
import type { LocalConditions } from "./local_conditions.ts";
import type { LocalImage } from "./local_image.ts";

/** The line conditions are first collected until this many lines in a row add nothing. Each retry doubles it. */
const FIRST_PATIENCE = 15;

/** A class that passed this many lines in a row and still is not in the image of w1 would show a fault in the code. */
const LAST_PATIENCE = 5000;

/** Locating a class uses this many characters for each field beyond the dimension, to refute most non-members. */
const SPARE_CHARACTERS = 8;

/** Those characters start this far above the factor base, where few divide the representatives. */
const CHARACTER_OFFSET = 1000;

/** The origin of the short model, as a flex. */
export const ORIGIN_FLEX: readonly number[] = [0, 1, 0];

/** A small integral representative of a class in the Selmer group. */
export interface Representative extends H1Class {
  /** In each field of L, the ideal of the c for which c^3 alpha is integral. */
  readonly ideals: readonly FractionalIdeal[];
}

/** A cubic character on one field of L, with its values on the basis of the group. */
interface Probe {
  readonly field: number;
  readonly character: Character;
  readonly onBasis: readonly number[];
}

/** The points of order 3 as flexes of the short model, with the given S-units of the fields of L. */
export function torsionOrbits({ fields, extensions, points }: Torsion, units: readonly SUnits[]): Orbit[] {
  return units.map((group, j) => ({
    units: group,
    extension: extensions[j],
    flex: commonDenominator([...points[j], fields[j].one]).num,
  }));
}

/** The 3-Selmer group, as a subgroup of L* modulo cubes. */
export class SelmerGroup {
  readonly torsion: Torsion;
  /** Whether the group is known to be complete only under GRH. */
  readonly assumesGRH: boolean;
  /** K(S, 3) for each field K of L. */
  readonly #units: readonly SUnits[];
  /** The basis, on the generators of L(S, 3). */
  #vectors: Matrix<number> = [];
  readonly #representatives = new Map<string, Representative | undefined>();
  readonly #probes: Probe[] = [];
  readonly #supplies: Generator<Character>[];

  constructor(readonly local: LocalConditions, ctx: Context) {
    this.torsion = local.torsion;
    const { model, fields } = this.torsion;
    for (const field of fields) requireWithinReach(field, true, ctx);
    this.#units = fields.map((field) => new SUnits(field, 3, local.primes, true, ctx));
    this.assumesGRH = this.#units.some((group) => group.assumesGRH);

    const bad = model.descentPrimes(ctx);
    this.#supplies = this.#units.map(({ field, base }) =>
      powerCharacters(field, 3, base.bound + CHARACTER_OFFSET, (l) => !bad.includes(l), new Context())
    );
    this.#findBasis(bad, ctx);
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
    const obstructions = this.local.images(ctx).map((image) => this.#localObstructions(image, ctx));
    const generatorCount = this.#units.flatMap((group) => group.generators).length;
    for (let patience = FIRST_PATIENCE;; patience *= 2) {
      check(patience < LAST_PATIENCE, "cubic characters cut out the image of w1");
      ctx.stage("the Selmer group");
      lines.extend(patience, bad, ctx);
      const conditionsOn = (generator: number): number[] => [
        ...lines.space.rows.map((row) => row[generator]),
        ...obstructions.flatMap((byGenerator) => byGenerator[generator]),
      ];
      this.#vectors = kernel(F3, tabulate(generatorCount, conditionsOn));
      this.#representatives.clear();
      if (identity(F3, this.dimension).every((e) => this.#expand(e, ctx) !== undefined)) return;
    }
  }

  /** For each generator of L(S, 3), its class at a prime modulo the local image there. */
  #localObstructions(image: LocalImage, ctx: Context): number[][] {
    return generatorClasses(this.#units, image.classes, ctx).map((localClass) => image.obstruction(localClass));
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

  /** The probe at position i. The fields take turns. */
  #probe(i: number, ctx: Context): Probe {
    if (i === this.#probes.length) {
      const field = i % this.#units.length;
      const character: Character = this.#supplies[field].next().value;
      const onBasis = this.basis(ctx).map(({ alpha }) => character(sample(alpha[field].num)));
      this.#probes.push({ field, character, onBasis });
    }
    return this.#probes[i];
  }

  /** The only coordinates that alpha can have, or undefined if cubic characters show it to be outside the group. */
  #candidate(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const numerators = alpha.map(({ num }) => sample(num));
    const denominators = alpha.map(({ den }, j) => sample(this.torsion.fields[j].order.from(den)));
    const wanted = this.dimension + SPARE_CHARACTERS * alpha.length;
    const rows: (readonly number[])[] = [];
    const values: number[] = [];
    for (let i = 0; rows.length < wanted || rank(F3, rows) < this.dimension; i++) {
      ctx.poll();
      const { field, character, onBasis } = this.#probe(i, ctx);
      const value = modSmall(character(numerators[field]) - character(denominators[field]), 3);
      if (Number.isNaN(value) || onBasis.some(Number.isNaN)) continue;
      rows.push(onBasis);
      values.push(value);
    }
    return solve(F3, transpose(rows), values);
  }

  /**
   * The coordinates of an invertible element of L, or undefined if it is not in the span of the basis. An exact cube
   * root proves them, so they do not rest on the group being complete.
   */
  coordinates(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const candidate = this.#candidate(alpha, ctx);
    if (!candidate) return undefined;
    const inverse = this.representative(candidate.map((c) => F3.neg(c)), ctx).alpha;
    return isEtaleCube(this.torsion, multiplyEtale(this.torsion, alpha, inverse), ctx) ? candidate : undefined;
  }
}
