// The ring of integers of the flex algebra F, as one order of rank 9 over those of the base field K.
import { cached, cartesian } from "../arith/list.ts";
import { sum } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { mapMatrix } from "../linear/matrix.ts";
import { LocalCubeRoots } from "../local/cube_roots.ts";
import type { FlexField } from "../pairing/flex_algebra.ts";
import { EtaleOrder } from "./etale_order.ts";

/** The integers of F, with their local cube roots. */
export class FlexOrder extends EtaleOrder {
  readonly #cubeRoots = new Map<PrimeIdeal, Map<number, LocalCubeRoots[][]>>();

  constructor(readonly parts: readonly FlexField[]) {
    super(parts.map(({ extension }) => extension));
  }

  /** For each field, the extraction of cube roots at each of those primes. */
  localRoots(place: PrimeIdeal, digits: number, ctx: Context): LocalCubeRoots[][] {
    const build = (): LocalCubeRoots[][] =>
      mapMatrix(this.primesAbove(place, ctx), (prime) => new LocalCubeRoots(prime, digits));
    return cached(cached(this.#cubeRoots, place, () => new Map()), digits, build);
  }

  /**
   * The cube roots of an invertible element in F tensor K_v, modulo p^digits, up to the cube roots of unity of K_v.
   * They are 0 above the other places.
   */
  *cubeRoots(a: Vector, place: PrimeIdeal, digits: number, ctx: Context): Generator<Vector> {
    const choices: Vector[][] = [];
    for (const [j, extractors] of this.localRoots(place, digits, ctx).entries()) {
      for (const extractor of extractors) {
        const roots = extractor.of(this.component(j, a), ctx);
        if (roots.length === 0) return;
        choices.push(roots.map((root) => this.include(j, root)));
      }
    }
    if (place.norm % 3n === 1n) choices[0].length = 1;
    for (const choice of cartesian(choices)) yield sum<Vector>(this.order, choice);
  }
}
