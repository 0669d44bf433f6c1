// The 2-Selmer group of a curve over Q, in the algebra L of its points of order 2, and a quartic for each class.
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { ComplexField } from "../arith/complex.ts";
import { F2 } from "../arith/finite_field.ts";
import { content, coprimePart, exactRoot, sortedSet } from "../arith/integer.ts";
import { cached, chunks, tabulate } from "../arith/list.ts";
import { clearDenominators, primitiveMultiple, QQ, type Rational } from "../arith/rational.ts";
import { dot, productOf, sumOfTerms, ZZ } from "../arith/ring.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { combine, kernel, type Matrix } from "../linear/matrix.ts";
import { type Element, element } from "../field/algebra.ts";
import { asRational } from "../field/base_field.ts";
import type { FractionalIdeal } from "../field/ideal.ts";
import type { NumberField } from "../field/number_field.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { expand } from "../units/expand.ts";
import { requireWithinReach } from "../units/factor_base.ts";
import { productsOf, SUnits } from "../units/s_units.ts";
import type { Torsion } from "../curve/torsion.ts";
import { parametrise } from "../quartic/conic.ts";
import type { Quartic } from "../quartic/quartic.ts";
import { minimiseQuartic, reduceQuartic } from "../quartic/reduce.ts";
import { isEtalePower } from "./cubes.ts";
import { multiplyEtale } from "./h1.ts";
import type { LocalConditions } from "./local_conditions.ts";
import { obstructionsOf } from "./local_image.ts";
import { Locator } from "./locator.ts";

/** A small integral representative of a class, with the ideals of the c for which c^2 alpha is integral. */
interface TwoClass {
  readonly alpha: EtaleElement;
  readonly ideals: readonly FractionalIdeal[];
}

/** The sign of a non-zero element at a real place, as 0 or 1. */
function signAt({ places }: NumberField, place: number, a: Element, ctx: Context): number {
  const bits = Math.max(0, -places.logs(a.num, ctx)[place]) + 16;
  return Number(places.valueAt(place, new ComplexField(Math.ceil(bits)), element(a.num), ctx)[0] < 0n);
}

/** The field and the real place at which the x of T is least. The slope 3 x^2 + A is positive there, and at the largest. */
function leastRoot(torsion: Torsion, ctx: Context): { j: number; place: number } {
  const { fields, points } = torsion;
  const real = fields.flatMap(({ places }, j) => tabulate(places.real, (place) => ({ j, place })));
  const isLeast = ({ j, place }: { j: number; place: number }): boolean => {
    const field = fields[j];
    const [x] = points[j];
    const slope = topCoefficientForm(torsion)[j];
    // The three roots add up to 0, so the least is negative and the largest positive.
    return !field.isZero(x) && signAt(field, place, x, ctx) === 1 && signAt(field, place, slope, ctx) === 0;
  };
  return real.length === 1 ? real[0] : real.find(isLeast)!;
}

/**
 * The part of L(S, 2) that is locally in the image of x - x_T. The finite conditions make the norm a square. What is
 * left of the real one is to be positive where x_T is least.
 */
export class TwoSelmer {
  readonly torsion: Torsion;
  /** Whether the group is known to be complete only under GRH. */
  readonly assumesGRH: boolean;
  readonly #units: readonly SUnits[];
  /** The basis, on the generators of L(S, 2). */
  readonly #vectors: Matrix<number>;
  readonly #classes = new Map<string, TwoClass>();
  #locator?: Locator;

  constructor(readonly local: LocalConditions, ctx: Context) {
    const { torsion } = local;
    this.torsion = torsion;
    for (const field of torsion.fields) requireWithinReach(field, true, ctx);
    this.#units = torsion.fields.map((field) => new SUnits(field, 2, local.primes, true, ctx));
    this.assumesGRH = this.#units.some((group) => group.assumesGRH);

    const atPrimes = kernel(F2, obstructionsOf(this.#units, local.images(ctx), ctx));
    const { j, place } = leastRoot(torsion, ctx);
    const signs = atPrimes.map((vector) => [signAt(torsion.fields[j], place, this.#expand(vector, ctx).alpha[j], ctx)]);
    this.#vectors = kernel(F2, signs).map((combination) => combine(F2, combination, atPrimes));
  }

  /** The dimension over F_2. */
  get dimension(): number {
    return this.#vectors.length;
  }

  #expand(vector: readonly number[], ctx: Context): TwoClass {
    return cached(this.#classes, vector.join(""), () => {
      const products = productsOf(this.#units, vector);
      const parts = this.#units.map((units, j) => expand(units, products[j], ctx));
      return { alpha: parts.map(({ entries }) => element(entries[0])), ideals: parts.map(({ ideal }) => ideal) };
    });
  }

  /** The representative of the class with given coordinates, each 0 or 1. */
  representative(coordinates: readonly number[], ctx: Context): TwoClass {
    return this.#expand(this.dimension > 0 ? combine(F2, coordinates, this.#vectors) : [], ctx);
  }

  /** The coordinates of an invertible element of L, or undefined if it is not in the span. A square root proves them. */
  coordinates(alpha: EtaleElement, ctx: Context): number[] | undefined {
    const { torsion } = this;
    this.#locator ??= new Locator(
      this.#units,
      this.#vectors.map((v) => this.#expand(v, ctx).alpha),
      torsion.model.descentPrimes(ctx),
    );
    const candidate = this.#locator.candidate(alpha, ctx);
    if (!candidate) return undefined;
    return isEtalePower(torsion, multiplyEtale(torsion, alpha, this.representative(candidate, ctx).alpha), ctx)
      ? candidate
      : undefined;
  }

  /**
   * A minimised and reduced quartic for a class. The u with alpha u^2 = t (x - x_T) form a conic, and on that t is the
   * quartic: the class has a point just where t is a square.
   */
  quartic(coordinates: readonly number[], ctx: Context): Quartic {
    const { torsion } = this;
    const { fields, points, model } = torsion;
    const { alpha, ideals } = this.representative(coordinates, ctx);
    const basis = ideals.flatMap(({ num, den }, j) => num.map((u) => ({ j, u: element(u, den) })));
    const formOf = (weight: EtaleElement): Rational[] =>
      basis.flatMap(({ j, u }) =>
        basis.map((other) => other.j === j ? fields[j].trace(productOf(fields[j], [weight[j], u, other.u])) : QQ.zero)
      );
    // The traces of these times an element are its coefficients of x_T^2 and of x_T.
    const top = multiplyEtale(torsion, alpha, topCoefficientForm(torsion));
    const middle = multiplyEtale(torsion, top, points.map(([x]) => x));
    const primes = sortedSet([2n, ...model.descentPrimes(ctx)]);
    const [A, B, C] = parametrise(chunks(primitiveMultiple(formOf(top)), 3), primes, ctx);

    const { num, den } = clearDenominators(formOf(middle));
    const t = (u: Vector, v: Vector): bigint => -den * dot(ZZ, u, combineIntegers(v, chunks(num, 3)));
    const rough = [t(A, A), 2n * t(A, B), t(B, B) + 2n * t(A, C), 2n * t(B, C), t(C, C)];
    // The denominators of the ideals leave a square in the content.
    const square = coprimePart(content(rough), primes);
    check(exactRoot(square, 2), "the quartic of a Selmer class has good reduction outside S");
    return reduceQuartic(minimiseQuartic(rough.map((c) => c / square), primes, ctx), ctx);
  }
}

/** The element 1 / (3 x_T^2 + A) of L. The trace of its product with a polynomial in x_T is the top coefficient. */
export function topCoefficientForm({ fields, points, model }: Torsion): EtaleElement {
  const A = asRational(model.short[0]);
  return fields.map((field, j) =>
    field.inv(sumOfTerms<Element>(field)([3, points[j][0], points[j][0]], [1, field.fromRational(A)]))
  );
}
