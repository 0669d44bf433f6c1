import { Context } from "../context.ts";
import { check } from "../errors.ts";
import { cached } from "../arith/list.ts";
import { divide } from "../arith/ring.ts";
import { combine, identity, kernel, type Matrix, rank, solve, transpose } from "../linear/matrix.ts";
import { F3 } from "../linear/ternary_echelon.ts";
import { commonDenominator, element } from "../field/algebra.ts";
import { type Character, cubicCharacters, sample } from "../field/character.ts";
import { expand, type ReducedIdeal } from "../field/expand.ts";
import { evaluateOn, type Exponents, requireWithinReach, SUnits } from "../field/s_units.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Torsion } from "../curve/torsion.ts";
import { isEtaleCube } from "./cubes.ts";
import { compatibleRoots, type H1Class } from "./h1.ts";
import { LineConditions, type Orbit } from "./line_conditions.ts";
import type { LocalConditions } from "./local_conditions.ts";
import type { LocalImage } from "./local_image.ts";

/** A small integral representative of a class in the Selmer group. */
export interface Representative extends H1Class {
  /** In each field of L, the ideal of the c for which c^3 alpha is integral. */
  readonly ideals: readonly ReducedIdeal[];
}

/** Splits a vector on the generators of several fields into one product of relations for each field. */
export function productsOf(
  units: readonly SUnits[],
  vector: readonly number[],
  starts: readonly Exponents[] = [],
): Exponents[] {
  let at = 0;
  return units.map((group, j) => group.product(vector.slice(at, at += group.generators.length), starts[j]));
}

/** The points of order 3 as flexes of the short model, with the given S-units of the fields of L. */
export function torsionOrbits({ fields, points }: Torsion, units: readonly SUnits[]): Orbit[] {
  return units.map((group, j) => ({ units: group, flex: commonDenominator([...points[j], fields[j].one]).num }));
}

/** The 3-Selmer group, as a subgroup of L* modulo cubes. */
export class SelmerGroup {
  readonly torsion: Torsion;
  /** Whether the group is known to be complete only under GRH. */
  readonly assumesGRH: boolean;
  readonly #units: SUnits[];
  /** The basis, on the generators of L(S, 3). */
  #vectors: Matrix<number> = [];
  readonly #representatives = new Map<string, Representative | undefined>();
  readonly #characters: { field: number; character: Character; onBasis: number[] }[] = [];
  readonly #supplies: Generator<Character>[];

  constructor(readonly local: LocalConditions, ctx: Context) {
    const torsion = this.torsion = local.torsion, { curve, fields } = torsion, bad = curve.descentPrimes(ctx);
    for (const field of fields) requireWithinReach(field, true, ctx);
    const units = this.#units = fields.map((field) => new SUnits(field, local.primes, true, ctx));
    this.assumesGRH = units.some((group) => group.assumesGRH);
    this.#supplies = units.map(({ field, bound }) =>
      cubicCharacters(field, bound + 1000, (l) => !bad.includes(l), new Context())
    );

    const conditions = new LineConditions(torsionOrbits(torsion, units), [0, 1, 0]),
      width = units.reduce((n, group) => n + group.generators.length, 0);
    const obstructions = local.images(ctx).map((image) => this.#localObstructions(image, ctx));
    // Characters only ever refute, so the candidates are the Selmer group once each has exact cube roots.
    for (let patience = 15;; patience *= 2) {
      check(patience < 5000, "cubic characters cut out the image of w1");
      ctx.stage("the Selmer group");
      conditions.extend(patience, bad, ctx);
      const columns = identity(F3, width).map((
        _,
        i,
      ) => [...conditions.space.rows.map((row) => row[i]), ...obstructions.flatMap((m) => m[i])]);
      this.#vectors = kernel(F3, columns);
      this.#representatives.clear();
      if (identity(F3, this.dimension).every((e) => this.#expand(e, ctx))) break;
    }
    for (const { alpha } of this.basis(ctx)) {
      check(local.failingImages(alpha, ctx).length === 0, "the basis meets the local conditions");
    }
  }

  /** The dimension over F_3. */
  get dimension(): number {
    return this.#vectors.length;
  }

  /** For each generator of L(S, 3), its class at p modulo the local image; taken relation by relation. */
  #localObstructions(image: LocalImage, ctx: Context): number[][] {
    const widths = image.groups.map((groups) => groups.reduce((total, group) => total + group.dimension, 0));
    return this.#units.flatMap(({ relations, generators }, j) => {
      const columns = transpose(
        relations.map(({ element }) => (ctx.poll(), image.groups[j].flatMap((group) => group.of(element)))),
      );
      return generators.map(({ exponents }) =>
        image.obstruction(
          widths.flatMap((width, i) =>
            i === j ? columns.map((c) => evaluateOn(exponents, c)) : new Array<number>(width).fill(0)
          ),
        )
      );
    });
  }

  #expand(coordinates: readonly number[], ctx: Context): Representative | undefined {
    return cached(this.#representatives, coordinates.join(), () => {
      const products = productsOf(this.#units, this.dimension > 0 ? combine(F3, coordinates, this.#vectors) : []);
      const parts = this.#units.map((units, j) =>
        expand(units, products[j], { entries: [units.field.order.one], valuations: new Map() }, ctx)
      );
      const alpha = parts.map(({ entries }) => element(entries[0])),
        roots = compatibleRoots(this.torsion, alpha, 0, ctx);
      return roots && { alpha, s: roots.s, ideals: parts.map(({ ideal }) => ideal) };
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
   * The only coordinates that alpha can have, read from cubic characters, or undefined if they
   * show it to be outside the group. Use it for elements that are known to be members.
   */
  locate(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const basis = this.basis(ctx), rows: number[][] = [], values: number[] = [];
    const top = alpha.map(({ num }) => sample(num)),
      bottom = alpha.map(({ den }, j) => sample(this.torsion.fields[j].order.from(den)));
    for (let i = 0; rows.length < this.dimension + 8 * alpha.length || rank(F3, rows) < this.dimension; i++) {
      ctx.poll();
      if (i === this.#characters.length) {
        const field = i % alpha.length, character: Character = this.#supplies[field].next().value;
        this.#characters.push({ field, character, onBasis: basis.map((b) => character(sample(b.alpha[field].num))) });
      }
      const { field, character, onBasis } = this.#characters[i];
      const value = (character(top[field]) + 2 * character(bottom[field])) % 3;
      if (![value, ...onBasis].some(Number.isNaN)) rows.push(onBasis), values.push(value);
    }
    return solve(F3, transpose(rows), values);
  }

  /** The coordinates of an invertible element of L, proved by exact cube roots, or undefined if it is not a member. */
  coordinates(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const found = this.locate(alpha, ctx), known = found && this.representative(found, ctx).alpha;
    const quotient = known?.map((b, j) => divide(this.torsion.fields[j], alpha[j], b));
    return quotient && isEtaleCube(this.torsion, quotient, ctx) ? found : undefined;
  }
}
