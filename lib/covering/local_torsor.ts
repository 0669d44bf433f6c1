// The points of a cubic over Q_p, reached from one of them by the action of E(Q_p).
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { primitive, valuation } from "../arith/integer.ts";
import { clearDenominators, QQ } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { mod3 } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { asIntegersOfQ } from "../field/base_field.ts";
import { asRationalPoint } from "../curve/curve.ts";
import { FEW_RESIDUES } from "../curve/local_points.ts";
import { combinePoints, type RationalPoint } from "../curve/rational_points.ts";
import { JacobianMaps } from "../cubic/jacobian_maps.ts";
import { LocalPoints, provedPrecision } from "../cubic/local_point.ts";
import type { LocalImage } from "../descent/local_image.ts";
import type { Torsor } from "../descent/torsor.ts";

/** Points are first taken to this many digits, and twice the valuation of the discriminant more. */
const FIRST_DIGITS = 8;

/** Small primes get this many more, because their classes depend on more digits. */
const SMALL_PRIME_DIGITS = 16;

/** A failure at this many times the first precision would show a fault in the code. */
const MAX_GROWTH = 64;

/** A point of the cubic over Z_p. */
export interface LocalPoint {
  readonly coordinates: Vector;
  /** Hensel's lemma proves the coordinates right modulo p^precision. */
  readonly precision: number;
}

/** The points at hand are not precise enough. */
export class TooImprecise extends Error {}

/** C(Q_p) as a torsor under E(Q_p), to some precision. */
export class LocalTorsor {
  readonly p: bigint;
  readonly #maps: JacobianMaps;
  /** A basis of E(Q_p) / 3. */
  readonly generators: readonly RationalPoint[];

  /** The cubic must have a point over Q_p. */
  constructor(readonly torsor: Torsor, readonly image: LocalImage, readonly digits: number, ctx: Context) {
    const { cubic, scale } = torsor;
    this.p = image.place.p;
    const base = primitive(LocalPoints.of(torsor.form, image.place, ctx)!.certified(digits, ctx).flat());
    this.#maps = new JacobianMaps(cubic, scale, base);
    this.generators = image.generators.map((abscissa) => asRationalPoint(abscissa(digits, ctx)!.point));
  }

  /** The base point plus a point of E(Q_p). Both are approximate, so the sum is tested for being near the cubic. */
  translate(Q: RationalPoint): LocalPoint {
    const { p, digits } = this;
    const image = Q ? this.#maps.backward(ZZ, clearDenominators([...Q, QQ.one]).num) : this.#maps.base;
    const common = Math.min(...image.map((c) => valuation(c, p)));
    if (common === Infinity) throw new TooImprecise();
    const coordinates = image.map((c) => c / p ** BigInt(common) % p ** BigInt(digits));
    const precision = Math.min(digits, provedPrecision(this.torsor.form, asIntegersOfQ(coordinates), this.image.place));
    if (precision < digits / 2) throw new TooImprecise();
    return { coordinates, precision };
  }

  /** The combination of the generators with coefficients modulo 3. */
  combination(coefficients: readonly number[]): RationalPoint {
    return combinePoints(this.torsor.torsion.curve, coefficients.map(mod3), this.generators);
  }
}

/** The result of some work on C(Q_p), which is started again with more digits whenever it finds too few. */
export function withLocalTorsor<T>(
  torsor: Torsor,
  image: LocalImage,
  known: LocalTorsor | undefined,
  work: (local: LocalTorsor) => T,
  ctx: Context,
): T {
  const { p } = image.place;
  const level = valuation(torsor.torsion.curve.discriminant * torsor.scale ** 12n, p);
  const first = FIRST_DIGITS + 2 * level + (p < FEW_RESIDUES ? SMALL_PRIME_DIGITS : 0);
  let local = known ?? new LocalTorsor(torsor, image, first, ctx);
  while (true) {
    try {
      return work(local);
    } catch (error) {
      if (!(error instanceof TooImprecise)) throw error;
    }
    check(local.digits < MAX_GROWTH * first, `points over Q_${p} can be found precisely enough`);
    local = new LocalTorsor(torsor, image, 2 * local.digits, ctx);
  }
}
