import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { mod, valuation } from "../arith/integer.ts";
import { PadicRing } from "../arith/padic.ts";
import { type Rational, rational } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { type Echelon, echelon, freeColumns, reduceBy } from "../linear/matrix.ts";
import { F3 } from "../linear/ternary_echelon.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import { LocalClasses } from "../local/classes.ts";
import type { Torsion } from "../curve/torsion.ts";
import { weierstrassInvariants } from "../curve/weierstrass.ts";

/** A square root in Z_p of a non-zero integer, modulo p^precision, if there is one. */
function padicSquareRoot(a: bigint, p: bigint, precision: number, ctx: Context): bigint | undefined {
  const v = valuation(a, p), unit = a / p ** BigInt(v);
  if (v % 2 === 1 || (p === 2n && mod(unit, 8n) !== 1n)) return undefined;
  // At 2 the root is 2t + 1, where t is a simple root of t^2 + t + (1 - unit) / 4.
  const f = p === 2n ? [(1n - unit) / 4n, 1n, 1n] : [-unit, 0n, 1n], roots = rootsMod(f, p, ctx);
  if (roots.length === 0) return undefined;
  const t = new PadicRing(p, precision).liftRoot(f, roots[ctx.below(2)]);
  return (p === 2n ? 2n * t + 1n : t) * p ** BigInt(v / 2);
}

/** The dimension of E(Q_p)[3]. */
export function localTorsionDimension(torsion: Torsion, p: bigint, ctx: Context): number {
  const points = torsion.fields.flatMap((field) => field.primesAbove(p, ctx)).filter((prime) =>
    prime.f === 1 && prime.e === 1
  );
  return points.length === 8 ? 2 : points.length / 2;
}

/** The image of E(Q_p) / 3 in the units of L tensor Q_p modulo cubes. */
export class LocalImage {
  /** For each field of L, the class groups at its primes above p. */
  readonly groups: readonly (readonly LocalClasses[])[];
  #span: Echelon<number> = { rows: [], pivots: [] };
  readonly #free: number[];

  constructor(readonly torsion: Torsion, readonly p: bigint, ctx: Context) {
    this.groups = torsion.fields.map((field) => field.primesAbove(p, ctx).map((prime) => new LocalClasses(prime, 3)));
    const dimension = localTorsionDimension(torsion, p, ctx) + (p === 3n ? 1 : 0);
    for (let tries = 0; this.#span.rows.length < dimension; tries++) {
      check(tries < 5000, `points over Q_${p} span the local image`);
      ctx.poll();
      const image = this.#randomImage(ctx);
      if (image) this.#span = echelon(F3, [...this.#span.rows, image]);
    }
    this.#free = freeColumns(this.#span, this.groups.flat().reduce((total, group) => total + group.dimension, 0));
  }

  /**
   * The class of the tangent at T on a random local point. Its x-coordinate is in the formal group, or at a random
   * distance from the centre that Tate's algorithm finds: so every component that matters modulo 3 is met often.
   */
  #randomImage(ctx: Context): number[] | undefined {
    const { p, torsion } = this, { b2, b4, b6 } = weierstrassInvariants(ZZ, torsion.curve.ainvs);
    const depth = ctx.below(p === 3n ? 5 : 4), random = ctx.bigBelow(p < 20n ? p ** 5n : p * p);
    const [x, d] = depth === 4
      ? [random, p]
      : [torsion.curve.localData(p, ctx).centre + p ** BigInt(depth) * random, 1n];
    const z = d * d, square = ((4n * x + b2 * z) * x + 2n * b4 * z * z) * x + b6 * z ** 3n;
    if (square === 0n) return undefined;
    for (let precision = p < 20n ? 8 : 2;; precision *= 2) {
      const root = padicSquareRoot(square, p, precision, ctx);
      if (root === undefined) return undefined;
      const point: Rational[] = [rational(12n * x + b2 * z, 12n * z), rational(root, 2n * d * z)];
      const value = torsion.tangentAt(point), error = precision - valuation(2n * d * z, p);
      const fixed = this.groups.every((groups, j) =>
        groups.every(({ prime, precision }) =>
          prime.valuation(value[j].num, value[j].den) + precision <= error * prime.e
        )
      );
      if (fixed) return this.classOf(value);
      // The point is, or is very near, a 3-torsion point.
      if (precision > 16 + 4 * valuation(torsion.curve.discriminant, p)) return undefined;
    }
  }

  /** The class of an invertible element of L. */
  classOf(alpha: EtaleElement): number[] {
    return this.groups.flatMap((groups, j) => groups.flatMap((group) => group.ofElement(alpha[j])));
  }

  /** The coordinates of a class modulo the image of the local points. */
  obstruction(localClass: readonly number[]): number[] {
    const reduced = reduceBy(F3, this.#span, localClass);
    return this.#free.map((j) => reduced[j]);
  }
}
