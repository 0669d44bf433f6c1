import type { Context } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { product, sortedSet } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import type { EtaleElement } from "../field/split_algebra.ts";
import type { Torsion } from "../curve/torsion.ts";
import { LocalImage } from "./local_image.ts";

/** The local conditions that define the Selmer group. Testing them needs no class group. */
export class LocalConditions {
  /**
   * 3 and the primes whose Tamagawa number it divides. Elsewhere the condition is to be unramified (Schaefer and
   * Stoll).
   */
  readonly primes: readonly bigint[];
  readonly #images = new Map<bigint, LocalImage>();

  constructor(readonly torsion: Torsion, ctx: Context) {
    const { curve } = torsion;
    this.primes = curve.descentPrimes(ctx).filter((p) => p === 3n || curve.localData(p, ctx).tamagawa % 3 === 0);
  }

  /** The local image at any prime. */
  imageAt(p: bigint, ctx: Context): LocalImage {
    return cached(this.#images, p, () => {
      ctx.stage(`the local image at ${p}`);
      return new LocalImage(this.torsion, p, ctx.fork());
    });
  }

  /** The local images at `primes`. */
  images(ctx: Context): LocalImage[] {
    return this.primes.map((p) => this.imageAt(p, ctx));
  }

  /** Those of `primes` at which alpha is not in the local image. */
  failingImages(alpha: EtaleElement, ctx: Context): bigint[] {
    return this.images(ctx).filter((image) => image.obstruction(image.classes.of(alpha)).some((c) => c !== 0)).map((
      { p },
    ) => p);
  }

  /** All primes at which an element of the image of w1 fails its condition. This factors the norm of alpha. */
  failingPrimes(alpha: EtaleElement, ctx: Context): bigint[] {
    const { fields, curve } = this.torsion;
    const norm = product(alpha.map(({ num, den }, j) => fields[j].order.norm(num) * den));
    const ramified = primeDivisors(norm, ctx, curve.descentPrimes(ctx)).filter((p) =>
      !this.primes.includes(p) &&
      fields.some((field, j) =>
        field.primesAbove(p, ctx).some((prime) => prime.valuation(alpha[j].num, alpha[j].den) % 3 !== 0)
      )
    );
    return sortedSet([...this.failingImages(alpha, ctx), ...ramified]);
  }
}
