import type { Context } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { product, sortedSet } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Torsion } from "../curve/torsion.ts";
import { LocalImage, localQuotientDimension } from "./local_image.ts";

/** The local conditions that define the Selmer group. Testing them needs no class group. */
export class LocalConditions {
  /**
   * The places above p, and those whose Tamagawa number it divides, lie over these primes. Elsewhere the condition is to
   * be unramified (Schaefer and Stoll).
   */
  readonly primes: readonly bigint[];
  readonly #images = new Map<PrimeIdeal, LocalImage>();

  constructor(readonly torsion: Torsion, ctx: Context) {
    const { model, base } = torsion;
    const matters = (place: PrimeIdeal): boolean => model.localData(place, ctx).tamagawa % torsion.p === 0;
    this.primes = sortedSet([
      BigInt(torsion.p),
      ...model.badPrimes(ctx).filter((p) => base.placesAbove(p, ctx).some(matters)),
    ]);
  }

  /** The local image at any place. */
  imageAt(place: PrimeIdeal, ctx: Context): LocalImage {
    return cached(this.#images, place, () => {
      ctx.stage(`the local image at ${place.p}`);
      return new LocalImage(this.torsion, place, localQuotientDimension(this.torsion, place, ctx), ctx.fork());
    });
  }

  /** The local images at all the places above `primes`. */
  images(ctx: Context): LocalImage[] {
    return this.torsion.base.placesOver(this.primes, ctx).map((place) => this.imageAt(place, ctx));
  }

  /** Those of `primes` above which alpha is not in some local image. */
  failingImages(alpha: EtaleElement, ctx: Context): bigint[] {
    const failing = this.images(ctx).filter((image) => image.obstruction(image.classes.of(alpha)).some((c) => c !== 0));
    return sortedSet(failing.map(({ place }) => place.p));
  }

  /** All primes at which an element of the image of w1 fails its condition. This factors the norm of alpha. */
  failingPrimes(alpha: EtaleElement, ctx: Context): bigint[] {
    const { fields, model } = this.torsion;
    const norm = product(alpha.map(({ num, den }, j) => fields[j].order.norm(num) * den));
    const ramified = primeDivisors(norm, ctx, model.descentPrimes(ctx)).filter((p) =>
      !this.primes.includes(p) &&
      fields.some((field, j) =>
        field.primesAbove(p, ctx).some((prime) => prime.valuation(alpha[j].num, alpha[j].den) % 3 !== 0)
      )
    );
    return sortedSet([...this.failingImages(alpha, ctx), ...ramified]);
  }
}
