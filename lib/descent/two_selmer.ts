// The 2-Selmer group of a curve, in the algebra L of its points of order 2, and a quartic for each class.
import { F2 } from "../arith/finite_field.ts";
import { cached } from "../arith/list.ts";
import { jacobi } from "../arith/primality.ts";
import { dot, productAt, productOf } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Context } from "../context.ts";
import type { Torsion } from "../curve/torsion.ts";
import { type Element, element } from "../field/algebra.ts";
import type { BaseField, SplitPrime } from "../field/base_field.ts";
import { squareRoots } from "../field/base_roots.ts";
import { realSigns } from "../field/embeddings.ts";
import type { FractionalIdeal } from "../field/ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { combine, identity, kernel, type Matrix, multiply, unitVector } from "../linear/matrix.ts";
import { EtaleClasses } from "../local/etale_classes.ts";
import type { Quartic } from "../quartic/quartic.ts";
import { type Expanded, productModuloPowers } from "../units/expand.ts";
import { requireSquareClasses, type SquareClasses, squareClasses } from "./square_classes.ts";
import { isEtalePower } from "./cubes.ts";
import { multiplyEtale } from "./h1.ts";
import type { LocalConditions } from "./local_conditions.ts";
import { obstructionsOf } from "./local_image.ts";
import { Locator } from "./locator.ts";
import { quarticOfClass, topCoefficientForm } from "./two_covering.ts";

/** A small integral representative of a class, with the ideals of the c for which c^2 alpha is integral. */
interface TwoClass {
  readonly alpha: EtaleElement;
  readonly ideals: readonly FractionalIdeal[];
}

/** The norms are told apart by their characters at the primes of degree 1 from here on. */
const FIRST_CHARACTER_PRIME = 1000;

/**
 * The real conditions on some elements of L: their signs, as 0 or 1, at the real places where x_T is the least of three
 * real roots. The roots add up to 0, so there it is negative, and the slope 3 x^2 + A is positive. A place with one
 * real root that passes this test does no harm, because there the norm has the same sign.
 */
function realObstructions(torsion: Torsion, elements: readonly EtaleElement[], ctx: Context): number[][] {
  const { fields, points } = torsion;
  const slopes = topCoefficientForm(torsion);
  const isLeast = fields.map((field, j) => {
    if (field.isZero(points[j][0])) return [];
    const [ofX, ofSlope] = [points[j][0], slopes[j]].map((c) => realSigns(field, c, ctx));
    return ofX.map((sign, place) => sign < 0 && ofSlope[place] > 0);
  });
  const signsIn = (j: number, a: Element): number[] =>
    isLeast[j].includes(true) ? realSigns(fields[j], a, ctx).filter((_, place) => isLeast[j][place]) : [];
  return elements.map((alpha) => alpha.flatMap((a, j) => signsIn(j, a)).map((sign) => Number(sign < 0)));
}

/** A basis of the combinations of some non-zero integers of K that are squares. Characters cut it down until it is. */
function squareCombinations(base: BaseField, values: readonly Element[], ctx: Context): Matrix<number> {
  const isSquare = (combination: readonly number[]): boolean =>
    squareRoots(base, productAt(base.field, values, combination), ctx).length > 0;
  let basis: Matrix<number> = identity(F2, values.length);
  const primes = primesFrom(FIRST_CHARACTER_PRIME).flatMap((l) => base.splitPrimesAbove(l, ctx.fork()));
  while (!basis.every(isSquare)) {
    for (const size = basis.length; basis.length === size;) {
      ctx.poll();
      const prime: SplitPrime = primes.next().value!;
      const symbols = values.map(({ num }) => jacobi(BigInt(base.reductionAt(prime)(num)), prime.l));
      if (symbols.includes(0)) continue;
      const onBasis = basis.map((combination) => [dot(F2, combination, symbols.map((symbol) => Number(symbol < 0)))]);
      basis = multiply(F2, kernel(F2, onBasis), basis);
    }
  }
  return basis;
}

/** The part of L(S, 2) with a square norm that is locally in the image of x - x_T. */
export class TwoSelmer {
  readonly torsion: Torsion;
  /** Whether the group is known to be complete only under GRH. */
  readonly assumesGRH: boolean;
  readonly #units: readonly SquareClasses[];
  /** A basis, on the generators of L(S, 2), of the part that meets the conditions at the primes. */
  readonly #atPrimes: Matrix<number>;
  /** The basis of the group, as combinations of those. */
  readonly #basis: Matrix<number>;
  readonly #expanded = new Map<string, readonly Expanded[]>();
  #locator?: Locator;

  constructor(readonly local: LocalConditions, ctx: Context) {
    const { torsion } = local;
    this.torsion = torsion;
    for (const field of torsion.fields) requireSquareClasses(field, ctx);
    this.#units = torsion.fields.map((field) => squareClasses(field, local.primes, torsion.model.badPrimes(ctx), ctx));
    this.assumesGRH = this.#units.some((group) => group.assumesGRH);

    const classesIn = (classes: EtaleClasses): number[][] =>
      classes.fromFields(this.#units.map((units, j) => units.localClasses(classes.groups[j], ctx)));
    this.#atPrimes = kernel(F2, obstructionsOf(local.images(ctx), classesIn));
    const elements = identity(F2, this.#atPrimes.length).map((combination) => this.#classOf(combination, ctx).alpha);
    const norms = elements.map((alpha) =>
      productOf(torsion.base.field, alpha.map((a, j) => torsion.extensions[j].norm(a)))
    );
    const squares = squareCombinations(torsion.base, norms, ctx);
    const signs = realObstructions(torsion, elements, ctx);
    const positive = kernel(F2, squares.map((combination) => combine(F2, combination, signs)));
    this.#basis = positive.map((combination) => combine(F2, combination, squares));
  }

  /** The dimension over F_2. */
  get dimension(): number {
    return this.#basis.length;
  }

  /** A combination, field by field. Multiplying out relations is slow, so a sum is made from its terms. */
  #expand(combination: readonly number[], ctx: Context): readonly Expanded[] {
    return cached(this.#expanded, combination.join(""), () => {
      const last = combination.lastIndexOf(1);
      if (combination.indexOf(1) === last) {
        const powers = [...this.#atPrimes[last] ?? []];
        return this.#units.map((units) => units.expand(powers.splice(0, units.dimension), ctx));
      }
      const others = this.#expand(combination.with(last, 0), ctx);
      const term = this.#expand(unitVector(F2, combination.length, last), ctx);
      const S = this.local.primes;
      return this.#units.map(({ field }, j) => productModuloPowers({ field, S, p: 2 }, others[j], term[j], ctx));
    });
  }

  #classOf(combination: readonly number[], ctx: Context): TwoClass {
    const parts = this.#expand(combination, ctx);
    return { alpha: parts.map(({ entries }) => element(entries[0])), ideals: parts.map(({ ideal }) => ideal) };
  }

  /** The representative of the class with given coordinates, each 0 or 1. */
  representative(coordinates: readonly number[], ctx: Context): TwoClass {
    return this.#classOf(this.dimension > 0 ? combine(F2, coordinates, this.#basis) : [], ctx);
  }

  /**
   * The coordinates of an invertible element of L, or undefined if it is not in the span. A square root proves them.
   */
  coordinates(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const { torsion } = this;
    this.#locator ??= new Locator(
      this.#units,
      2,
      this.#basis.map((combination) => this.#classOf(combination, ctx).alpha),
      torsion.model.descentPrimes(ctx),
    );
    const candidate = this.#locator.candidate(alpha, ctx);
    if (!candidate) return undefined;
    return isEtalePower(torsion, multiplyEtale(torsion, alpha, this.representative(candidate, ctx).alpha), ctx)
      ? candidate
      : undefined;
  }

  /** A minimised and reduced quartic for a class. */
  quartic(coordinates: readonly number[], ctx: Context): Quartic {
    const { alpha, ideals } = this.representative(coordinates, ctx);
    return quarticOfClass(this.torsion, alpha, ideals, ctx);
  }
}
