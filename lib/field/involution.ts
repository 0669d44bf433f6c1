// An automorphism of order 2 of a number field.
import { SmallField } from "../arith/finite_field.ts";
import { combineIntegers, powers } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { solveIntegers, type Vector } from "../linear/integer_matrix.ts";
import { mapMatrix, type Matrix } from "../linear/matrix.ts";
import type { Element } from "./algebra.ts";
import type { Extension } from "./extension.ts";
import type { NumberField } from "./number_field.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";

/** Conjugates of the generator are told apart at this share of their size. They are a thousand times further apart. */
const SEPARATION = 1e-9;

/** An automorphism sigma of order 2. */
export class Involution {
  /** The polynomial in the generator that is its image, times the index. */
  readonly #ofGenerator: Vector;

  /** `matrix` holds the images of the integral basis. */
  constructor(readonly field: NumberField, readonly matrix: Matrix<bigint>) {
    this.#ofGenerator = combineIntegers(this.apply(field.generator.num), field.basisPolynomials.num);
  }

  /** The automorphism over K that negates a generator of an extension, if its negative is one of its conjugates. */
  static negating(extension: Extension, generator: Element, ctx: Context): Involution | undefined {
    const { field, degree } = extension;
    const { order } = field;
    if (degree % 2 === 1) return undefined;
    const rising = powers<Vector>(order, generator.num, degree);
    const spanning = rising.flatMap((x) => extension.multiples(x));
    const images = rising.flatMap((x, k) => extension.multiples(k % 2 === 0 ? x : order.neg(x)));
    const { det, num } = solveIntegers(spanning, images, ctx);
    check(det !== 0n, "the element generates the extension");
    // This linear map is multiplicative just when it fixes the next power too.
    const next = order.mul(rising[degree - 1], generator.num);
    if (combineIntegers(next, num).some((c, i) => c !== det * next[i])) return undefined;
    return new Involution(field, mapMatrix(num, (c) => c / det));
  }

  /** The image of an integer. */
  apply(x: Vector): bigint[] {
    return combineIntegers(x, this.matrix);
  }

  /** Whether sigma takes one prime to another of the same norm. */
  moves(from: PrimeIdeal, to: PrimeIdeal): boolean {
    return to.contains(this.apply(from.generator));
  }

  /** Where the generator has the residue `root` modulo a prime above p, its residue modulo the image of that prime. */
  imageOfRoot(p: number, root: number): number {
    const F = new SmallField(p);
    const value = this.#ofGenerator.reduceRight((total, c) => F.add(F.mul(total, root), F.from(c)), 0);
    return F.mul(value, F.inv(F.from(this.field.index)));
  }

  /** The number of pairs of infinite places that sigma exchanges. At each other place it is complex conjugation. */
  get exchangedPlaces(): number {
    const { places, generator } = this.field;
    const before = places.values(places.image(generator.num));
    const after = places.values(places.image(this.apply(generator.num)));
    const size = Math.max(...before.map(([re, im]) => Math.hypot(re, im)));
    const moved = before.filter(([re, im], i) => Math.hypot(after[i][0] - re, after[i][1] + im) > SEPARATION * size);
    check(moved.length % 2 === 0, "an involution exchanges places in pairs");
    return moved.length / 2;
  }
}
