import type { Context } from "../context.ts";
import { SmallField } from "../arith/finite_field.ts";
import { ZeroDivisor } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { SeriesRing } from "../arith/series.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { applyTo, inverse, mapMatrix, type Matrix } from "../linear/matrix.ts";
import { rightHandSide } from "../curve/minimal_model.ts";
import { randomPoint } from "../curve/torsion.ts";
import { type Form, monomials } from "../cubic/form.ts";
import type { CubicFrame, Torsor } from "../descent/torsor.ts";

/** Nine terms of a power series determine a cubic form modulo the curve. */
const TERMS = 9;

/** The expansion of a cubic at an l-adic point, in which forms have cube roots and can be found again from them. */
export class Germ {
  readonly series: SeriesRing;
  /** The three coordinates. */
  readonly point: readonly Vector[];
  readonly #monomials = new Map<number, Matrix<bigint>>();
  readonly #inverses = new Map<number, Matrix<bigint>>();

  private constructor(readonly torsor: Torsor, readonly frame: CubicFrame, [x, y]: readonly bigint[], scale: bigint) {
    const { ring, toCubic } = frame;
    const series = new SeriesRing(ring, TERMS);
    this.series = series;
    const X = series.from(x).with(1, 1n);
    const square = rightHandSide<Vector>(series, frame.short.map((c) => series.from(c)), X);
    const Y = series.root(square, 2, ring.liftRoot([-square[0], 0n, 1n], y));
    this.point = toCubic.map((row) => combineIntegers(row, [X, Y, series.one]).map((c) => c * scale % ring.size));
  }

  /**
   * The germ at a random point for which `scaleFor`, given the point modulo l, returns a factor for its coordinates.
   * Undefined if none of 250 does: the callers accept one point in nine when their input is right.
   */
  static find(
    torsor: Torsor,
    frame: CubicFrame,
    scaleFor: (F: SmallField, point: readonly number[]) => number | undefined,
    ctx: Context,
  ): Germ | undefined {
    const F = new SmallField(Number(frame.ring.p));
    const B = mapMatrix(frame.toCubic, (c) => F.from(c));
    for (let tries = 0; tries < 250; tries++) {
      const point = randomPoint(frame, F, ctx);
      const scale = scaleFor(F, applyTo(F, B, [...point, 1]));
      if (scale !== undefined) return new Germ(torsor, frame, point.map(BigInt), BigInt(scale));
    }
    return undefined;
  }

  #monomialsOf(degree: number): Matrix<bigint> {
    return cached(this.#monomials, degree, () => monomials(this.series, this.point, degree));
  }

  /** The cube root of a linear or cubic form whose value at the point is a cube modulo l. */
  cubeRoot(f: Form<bigint>): Vector {
    const { ring } = this.frame;
    const expansion = combineIntegers(f, this.#monomialsOf(f.length === 3 ? 1 : 3)).map((c) => ring.from(c));
    return this.series.root(expansion, 3, ring.root(expansion[0], 3)!);
  }

  /** The linear or cubic form with the given expansion. */
  interpolate(expansion: Vector, degree: 1 | 3): Form<bigint> {
    const { ring } = this.frame;
    const matrix = cached(this.#inverses, degree, () => {
      const u = this.torsor.normaliser.u.map((c) => this.frame.place.image(c));
      const rows = this.#monomialsOf(degree);
      const found = inverse(ring, rows.map((row, i) => degree === 1 ? row.slice(0, 3) : [...row, u[i]]));
      if (!found) throw new ZeroDivisor(ring.p);
      return found;
    });
    return combineIntegers(expansion.slice(0, 3 * degree), matrix).map((c) => c % ring.size);
  }
}
