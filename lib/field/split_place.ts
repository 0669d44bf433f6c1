// The base field K inside Z/l^k, at one of its primes of degree 1. The kernel is a lattice in the integers of K, so
// small integers are found again from their images by rounding.
import { bitLength, centred, log2, maxAbs, reconstruct } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { dot, powers, ZZ } from "../arith/ring.ts";
import { Context } from "../context.ts";
import {
  combineIntegers,
  integerInverse,
  kernelLattice,
  multiplyIntegers,
  operatorNorm,
  type Vector,
} from "../linear/integer_matrix.ts";
import { euclidean, lll } from "../linear/lll.ts";
import { identity, type Matrix } from "../linear/matrix.ts";
import type { Element } from "./algebra.ts";
import { asIntegersOfQ, type BaseField, type SplitPrime } from "./base_field.ts";

/** Fractions are accepted only if they are this many bits smaller than chance would make them. */
const CHANCE_MARGIN = 20;

/** For each degree of K beyond the first, rounding on a reduced basis loses at most this many bits. */
const ROUNDING_BITS = 8;

/** A reduced basis of the kernel, and the numerators over l^k of the coordinates of 1 on it. */
interface Kernel {
  readonly basis: Matrix<bigint>;
  readonly ofOne: Vector;
}

/** The map from K to Z/l^k at a prime of degree 1. */
export class SplitPlace {
  readonly ring: PadicRing;
  /** The images of the integral basis. */
  readonly #images: Vector;
  #kernel?: Kernel;
  #fromTraces?: { num: Matrix<bigint>; den: bigint };

  /** It is precise enough to tell apart the integers whose conjugates are below 2^bits. */
  constructor(readonly base: BaseField, readonly prime: SplitPrime, bits: number) {
    const { degree, field } = base;
    const ring = PadicRing.withBits(prime.l, degree * (bits + ROUNDING_BITS * (degree - 1)));
    const { num, den } = field.basisPolynomials;
    const rootPowers = powers(ring, ring.liftRoot(field.polynomial, prime.root), degree);
    this.ring = ring;
    this.#images = num.map((row) => ring.from(dot(ZZ, row, rootPowers) * (den === 1n ? 1n : ring.inv(den))));
  }

  /** The image of an integer. */
  image(x: Vector): bigint {
    return this.ring.from(dot(ZZ, x, this.#images));
  }

  /** The image of an element. Throws ZeroDivisor if l divides its denominator. */
  imageOf({ num, den }: Element): bigint {
    return this.ring.fromRational({ num: this.image(num), den });
  }

  get #lattice(): Kernel {
    if (this.#kernel) return this.#kernel;
    const { field, order, isQ } = this.base;
    const { size } = this.ring;
    const spanning = isQ ? [[size]] : kernelLattice(this.#images.map((c) => [c]), size);
    const basis = isQ ? spanning : lll(spanning, field.places.embedding, new Context());
    this.#kernel = { basis, ofOne: combineIntegers(order.one, integerInverse(basis).num) };
    return this.#kernel;
  }

  /** A unit of Z/l^k whose product with the image of any small integer is a small fraction of l^k. */
  get detector(): bigint {
    return this.#lattice.ofOne.find((c) => c % this.ring.p !== 0n)!;
  }

  /** The small integer with a given image, if there is one; and otherwise a large one. */
  lift(residue: bigint): Vector {
    const { size } = this.ring;
    if (this.base.isQ) return [centred(residue, size)];
    const { basis, ofOne } = this.#lattice;
    return combineIntegers(ofOne.map((c) => centred(c * residue, size)), basis).map((c) => c / size);
  }

  /** Whether `lift` is proved to find every integer whose conjugates are at most a bound. */
  liftsAllUpTo(bound: bigint): boolean {
    const { order, degree } = this.base;
    // Such an integer is known by its traces against the basis, and it is found if its coordinates on the kernel round
    // to 0.
    const mostTrace = BigInt(degree) * bound * maxAbs(identity(ZZ, degree).map((b) => order.houseBound(b)));
    const { num, den } = this.#fromTraces ??= integerInverse(multiplyIntegers(this.#lattice.basis, order.traceForm()));
    return 2n * mostTrace * operatorNorm(num) < den;
  }

  /** The bits in the conjugates of the lift of a random residue. */
  get bits(): number {
    return log2(this.ring.size) / this.base.degree;
  }

  /** A small integer b for which b times a residue is the image of a small integer. */
  #denominatorOf(residue: bigint, ctx: Context): Vector {
    const { degree, order } = this.base;
    const units = identity(ZZ, degree);
    const multiples = units.map((b) => [...b, ...this.lift(residue * this.image(b))]);
    const zeros = this.#lattice.basis.map((a) => [...order.zero, ...a]);
    return lll([...zeros, ...multiples], euclidean(2 * degree), ctx)[0].slice(0, degree);
  }

  /** Fractions with one denominator that have given images, if chance does not explain them. The caller checks them. */
  reconstruct(residues: readonly bigint[], ctx: Context): { num: Vector[]; den: Vector } | undefined {
    const { base } = this;
    if (base.isQ) {
      const found = reconstruct(residues, this.ring.size);
      return found && { num: asIntegersOfQ(found.num), den: [found.den] };
    }
    let den = base.order.one;
    const numerator = (residue: bigint): Vector => this.lift(residue * this.image(den));
    const isSmall = (residue: bigint): boolean =>
      base.bits([numerator(residue)]) + base.bits([den]) + CHANCE_MARGIN < this.bits;
    for (const residue of residues) {
      if (isSmall(residue)) continue;
      den = base.order.mul(den, this.#denominatorOf(residue * this.image(den), ctx));
      if (base.order.isZero(den) || !isSmall(residue)) return undefined;
    }
    return residues.every(isSmall) ? { num: residues.map(numerator), den } : undefined;
  }
}

const KEPT = new WeakMap<BaseField, Map<string, SplitPlace>>();

/** A prime, to a precision at which `lift` finds the integers whose conjugates are at most a bound. */
export function placeFinding(base: BaseField, prime: SplitPrime, bound: bigint): SplitPlace {
  const kept = cached(KEPT, base, () => new Map<string, SplitPlace>());
  for (let bits = 2 ** Math.ceil(Math.log2(bitLength(bound)));; bits *= 2) {
    const place = cached(kept, `${prime.l} ${prime.root} ${bits}`, () => new SplitPlace(base, prime, bits));
    if (place.liftsAllUpTo(bound)) return place;
  }
}
