// The points of a cubic over a completion K_v, reached from one of them by the action of E(K_v).
import { primitive, valuation } from "../arith/integer.ts";
import { mod3 } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { gradientAt } from "../cubic/form.ts";
import { type Projection, projectionOf, unprojected } from "../cubic/jacobian_maps.ts";
import { LocalPoints, provedPrecision } from "../cubic/local_point.ts";
import type { BasePoint } from "../curve/curve.ts";
import { FEW_RESIDUES } from "../curve/local_points.ts";
import type { LocalImage } from "../descent/local_image.ts";
import type { Torsor } from "../descent/torsor.ts";
import { check } from "../errors.ts";
import { commonDenominator } from "../field/algebra.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { cross, mapMatrix } from "../linear/matrix.ts";
import { LocalRing } from "../local/local_ring.ts";

/** Points are first taken to this many digits, and twice the valuation of the discriminant more. */
const FIRST_DIGITS = 8;

/** Small primes get this many more, because their classes depend on more digits. */
const SMALL_PRIME_DIGITS = 16;

/** A failure at this many times the first precision would show a fault in the code. */
const MAX_GROWTH = 64;

/** A point of the cubic over the integers of K_v. */
export interface LocalPoint {
  /** Those over Z of three integers of K. */
  readonly coordinates: Vector;
  /** Hensel's lemma proves the coordinates right modulo p^precision. */
  readonly precision: number;
}

/** The points at hand are not precise enough. */
export class TooImprecise extends Error {}

/** C(K_v) as a torsor under E(K_v), to some precision. */
export class LocalTorsor {
  readonly place: PrimeIdeal;
  readonly #base: readonly Vector[];
  readonly #projection: Projection<Vector>;
  /** A basis of E(K_v) / 3. */
  readonly generators: readonly BasePoint[];

  /** The cubic must have a point over K_v. */
  constructor(readonly torsor: Torsor, readonly image: LocalImage, readonly digits: number, ctx: Context) {
    const { form, multiplier, base: field } = torsor;
    const { order } = field;
    const smallest = (v: readonly Vector[]): Vector[] => field.entriesOf(primitive(v.flat()));
    this.place = image.place;
    const base = smallest(LocalPoints.of(form, image.place, ctx)!.certified(digits, ctx));
    const tangent = smallest(gradientAt<Vector>(order, form, base));
    const scaled = mapMatrix(form, (c) => c * multiplier.den);
    this.#base = base;
    this.#projection = projectionOf<Vector>(order, scaled, multiplier.num, [
      smallest(cross<Vector>(order, tangent, base)),
      tangent,
      base,
    ]);
    this.generators = image.generators.map((abscissa) => abscissa(digits, ctx)!.point);
  }

  /** The base point plus a point of E(K_v). Both are approximate, so the sum is tested for being near the cubic. */
  translate(Q: BasePoint): LocalPoint {
    const { place, digits, torsor: { base: { order, field }, form } } = this;
    const local = LocalRing.at(place);
    const image = Q
      ? unprojected<Vector>(order, this.#projection, commonDenominator([...Q, field.one]).num)
      : this.#base;
    const common = Math.min(...image.flat().map((c) => valuation(c, place.p)));
    if (common === Infinity) throw new TooImprecise();
    const divisor = place.p ** BigInt(common);
    const coordinates = local.primitive(mapMatrix(image, (c) => c / divisor)).map((c) => local.cut(c, digits));
    const precision = Math.min(digits, provedPrecision(form, coordinates, place));
    if (precision < digits / 2) throw new TooImprecise();
    return { coordinates: coordinates.flat(), precision };
  }

  /** The combination of the generators with coefficients modulo 3. */
  combination(coefficients: readonly number[]): BasePoint {
    return this.torsor.torsion.model.combine(coefficients.map(mod3), this.generators);
  }
}

/** The result of some work on C(K_v), which is started again with more digits whenever it finds too few. */
export function withLocalTorsor<T>(
  torsor: Torsor,
  image: LocalImage,
  known: LocalTorsor | undefined,
  work: (local: LocalTorsor) => T,
  ctx: Context,
): T {
  const { place } = image;
  const { p } = place;
  const { num, den } = torsor.multiplier;
  const level = Math.ceil(
    (place.valuation(torsor.torsion.model.discriminant) + 12 * place.valuation(num, den)) / place.e,
  );
  const first = FIRST_DIGITS + 2 * level + (p < FEW_RESIDUES ? SMALL_PRIME_DIGITS : 0);
  let local = known ?? new LocalTorsor(torsor, image, first, ctx);
  while (true) {
    try {
      return work(local);
    } catch (error) {
      if (!(error instanceof TooImprecise)) throw error;
    }
    check(local.digits < MAX_GROWTH * first, `local points above ${p} can be found precisely enough`);
    local = new LocalTorsor(torsor, image, 2 * local.digits, ctx);
  }
}
