// The inverse of an ideal J of small norm contains 1 as a very short vector. So its points of small norm lie on long
// lines y + Z, along which a sieve is as simple as the quadratic sieve.
import { SmallField } from "../arith/finite_field.ts";
import { abs, product } from "../arith/integer.ts";
import { tabulate, total } from "../arith/list.ts";
import { combineIntegers, equal } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import type { NumberField } from "../field/number_field.ts";
import type { PrimeIdeal } from "../field/prime_ideal.ts";
import { ballBits } from "../linear/ball.ts";
import { hermite, solveIntegers, type Vector } from "../linear/integer_matrix.ts";
import { gramSchmidt, innerProduct } from "../linear/lll.ts";
import { type Matrix, transpose } from "../linear/matrix.ts";
import { SmallLattice } from "../linear/small_lattice.ts";
import { type LinePlan } from "./line_plan.ts";

/** A line, by its coefficients on the vectors of its lattice. */
export type Line = readonly number[];

/** The ball that should hold the lines grows by this factor in volume while it has too few, but only so often. */
const VOLUME_GROWTH = 1.5;
const MOST_GROWTHS = 12;

/** The enumeration takes at most this many steps for each line that is wanted. */
const STEPS_PER_LINE = 400;

/** Runs of lines that differ only in their first coefficient, with every other run reversed, so that the steps are few. */
function winding(lines: readonly Line[]): Line[] {
  const runs: Line[][] = [];
  lines.forEach((line, i) => {
    const continues = i > 0 && line.every((c, axis) => axis === 0 || c === lines[i - 1][axis]);
    if (continues) runs[runs.length - 1].push(line);
    else runs.push([line]);
  });
  return runs.flatMap((run, i) => i % 2 === 0 ? run : run.reverse());
}

/** A position at which a vector has the coordinate 1 or -1 on a basis; -1 if there is none. */
function unitCoordinate(basis: Matrix<bigint>, vector: Vector): number {
  const { det, num } = solveIntegers(transpose(basis), vector.map((c) => [c]));
  return num.findLastIndex(([c]) => abs(c) === abs(det));
}

/** The lines of the inverse of a product of primes. */
export class LineLattice {
  /** The Minkowski images of 1 and of the vectors. */
  readonly #one: Float64Array;
  readonly #images: readonly Float64Array[];
  readonly #real: number;
  /** The norm of J. */
  readonly #scale: number;
  /** The image of the line that is being looked at. */
  readonly #middle: Float64Array;

  /** The vectors over `den`, together with 1, are a reduced basis. */
  private constructor(
    readonly field: NumberField,
    readonly poles: readonly PrimeIdeal[],
    readonly den: bigint,
    readonly vectors: Matrix<bigint>,
  ) {
    this.#one = field.places.image(field.order.one);
    this.#images = vectors.map((v) => field.places.image(v).map((x) => x / Number(den)));
    this.#real = field.places.real;
    this.#scale = Number(product(poles.map(({ norm }) => norm)));
    this.#middle = new Float64Array(field.degree);
  }

  /** For primes over distinct prime numbers. It is undefined if, by chance, 1 can replace no vector of a reduced basis. */
  static of(field: NumberField, poles: readonly PrimeIdeal[], ctx: Context): LineLattice | undefined {
    const { order, places } = field;
    const den = product(poles.map(({ p }) => p));
    const generator = combineIntegers(poles.map(({ p }) => den / p), poles.map(({ tau }) => tau.vector));
    const basis = places.reduce(hermite(order.matrix(generator), den), tabulate(places.count, () => 0), ctx);
    const one = order.from(den);
    const isOne = (v: Vector): boolean => equal<Vector>(order, v, one) || equal<Vector>(order, order.neg(v), one);
    // The first vector is nearly always 1, unless the field has other roots of unity.
    const replaced = isOne(basis[0]) ? 0 : unitCoordinate(basis, one);
    return replaced < 0 ? undefined : new LineLattice(field, poles, den, basis.toSpliced(replaced, 1));
  }

  /**
   * The vectors on an orthogonal basis of the hyperplane of trace 0, row after row. It is orthonormal, except that no
   * Gram-Schmidt length is let fall below `shortest`.
   */
  #projected(shortest: number): Float64Array {
    const stars = gramSchmidt([this.#one, ...this.#images]).slice(1);
    const lengths = stars.map((star) => Math.hypot(...star));
    const coordinates = (image: Float64Array): number[] =>
      stars.map((star, i) => innerProduct(image, star) / lengths[i] ** 2 * Math.max(lengths[i], shortest));
    return Float64Array.from(this.#images.flatMap(coordinates));
  }

  /**
   * A test that the points of a line have every prime of J as a pole. The other lines belong to larger lattices too, so
   * they would give the same relations again. The lines in subfields, whose relations soon run out, are among them.
   */
  #poleTest(): (line: Float64Array) => boolean {
    const tests = this.poles.map(({ p, tau }) => {
      const F = new SmallField(Number(p));
      const telling = tau.vector.findIndex((c) => c !== 0n);
      return { l: F.p, form: Float64Array.from(this.vectors, (v) => F.from(v[telling])) };
    });
    return (line) => tests.every(({ l, form }) => innerProduct(line, form) % l !== 0);
  }

  /** About as many as a plan asks for of the lines nearest to 0, up to sign. Neighbours in the list are mostly near each other. */
  shortLines({ lines: count, shortest }: LinePlan): Line[] {
    const m = this.vectors.length;
    const projected = this.#projected(shortest);
    const lattice = new SmallLattice(m);
    for (let i = 0; i < m; i++) lattice.basis[i * m + i] = 1;
    lattice.reduce(projected);
    const hasAllPoles = this.#poleTest();
    const covolumeBits = total(tabulate(m, (i) => Math.log2(projected[i * m + i])));
    let lines: Line[] = [];
    for (let growths = 0; growths <= MOST_GROWTHS && 2 * lines.length < count; growths++) {
      const volumeBits = Math.log2(2 * count * VOLUME_GROWTH ** growths) + covolumeBits;
      lines = [];
      lattice.enumerate(2 ** ((volumeBits - ballBits(m)) / m), STEPS_PER_LINE * count, (line) => {
        if (lines.length < 2 * count && hasAllPoles(line)) lines.push(tabulate(m, (i) => line[i] | 0));
      });
    }
    // The enumeration leaves out the multiples of the first vector, and in degree 2 there are no other lines.
    return m === 1
      ? tabulate(count, (j) => [j + 1]).filter((line) => hasAllPoles(Float64Array.from(line)))
      : winding(lines);
  }

  /** Makes `normAt` speak of a line. */
  turnTo(line: Line): void {
    const middle = this.#middle.fill(0);
    for (let i = 0; i < line.length; i++) {
      const image = this.#images[i];
      for (let t = 0; t < middle.length; t++) middle[t] += line[i] * image[t];
    }
  }

  /** The norm of (y + k) J. Unless a conjugate nearly vanishes, about 48 of its bits are right. */
  normAt(k: number): number {
    const real = this.#real;
    const middle = this.#middle;
    let norm = this.#scale;
    for (let t = 0; t < real; t++) norm *= middle[t] + k;
    for (let t = real; t < middle.length; t += 2) {
      const x = middle[t] + k * Math.SQRT2;
      norm *= (x * x + middle[t + 1] * middle[t + 1]) / 2;
    }
    return Math.abs(norm);
  }

  /** The numerator of y + k. */
  numerator(line: Line, k: number): Vector {
    const y = combineIntegers(line.map(BigInt), this.vectors);
    return this.field.order.add(y, this.field.order.from(BigInt(k) * this.den));
  }
}
