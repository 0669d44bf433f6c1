// What a descent shows about the cubic of an equation that was given.
import type { Context } from "../context.ts";
import { F3 } from "../arith/finite_field.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { combine } from "../linear/matrix.ts";
import { asIntegersOfQ } from "../field/base_field.ts";
import { asRationalPoint } from "../curve/curve.ts";
import { type Equation, normalisePoint } from "../cubic/equation.ts";
import { JacobianMaps } from "../cubic/jacobian_maps.ts";
import { pointAbove } from "../descent/fibre.ts";
import type { Torsor } from "../descent/torsor.ts";
import { classOfCubic } from "../pairing/cubics.ts";
import type { PairingMatrix } from "../pairing/matrix.ts";
import type { Coordinates, ThreeDescent } from "../pairing/three_descent.ts";

/** The cubic of an equation, with its place in the Selmer group. */
export class GivenCubic {
  readonly torsor: Torsor;
  /** The primes at which it has no point. */
  readonly insolubleAt: readonly bigint[];
  /** Its class, if it is everywhere locally soluble. */
  readonly coordinates?: Coordinates;
  /** The rational points that were given or found on it directly. */
  readonly points: Vector[] = [];

  constructor(readonly descent: ThreeDescent, readonly equation: Equation, ctx: Context) {
    this.torsor = descent.torsorOf(asIntegersOfQ(equation.cubic), ctx);
    const found = classOfCubic(descent, this.torsor.form, ctx);
    this.insolubleAt = "insoluble" in found ? found.insoluble : [];
    this.coordinates = "coordinates" in found ? found.coordinates : undefined;
  }

  /** Its pairing with each element of the basis, if it has a class. */
  row(matrix: PairingMatrix): number[] | undefined {
    if (!this.coordinates) return undefined;
    return this.coordinates.length === 0 ? [] : combine(F3, this.coordinates, matrix.entries);
  }

  /** Whether it can have a rational point: it is everywhere locally soluble, and pairs to zero with every class. */
  isInKernel(matrix: PairingMatrix): boolean {
    return this.row(matrix)?.every((c) => c === 0) ?? false;
  }

  /** Records rational points, and tells the descent of their images and differences. */
  addPoints(points: readonly Vector[], ctx: Context): void {
    const known = this.descent.points(ctx);
    this.points.push(...points);
    if (points.length === 0) return;
    known.addRational(this.torsor.image(this.points[0]), ctx);
    const maps = this.#mapsFrom(this.points[0]);
    for (const point of points) {
      if (!known.isWhole) known.addRational(maps.toJacobian(point), ctx);
    }
  }

  #mapsFrom(base: Vector): JacobianMaps {
    return new JacobianMaps(this.torsor.cubic, this.torsor.scale, base);
  }

  /** The maps to and from the Jacobian, if a rational point is known. A flex gives linear maps, so it is preferred. */
  maps(ctx: Context): JacobianMaps | undefined {
    const { coordinates, torsor } = this;
    const known = this.descent.points(ctx);
    if (!coordinates || !known.contains(coordinates)) return undefined;
    const isTrivial = coordinates.every((c) => c === 0);
    const image = known.pointOfClass(coordinates);
    const base = (isTrivial ? undefined : this.points[0]) ?? pointAbove(torsor, image && asRationalPoint(image), ctx);
    return this.#mapsFrom(normalisePoint(base));
  }
}
