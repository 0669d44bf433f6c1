// A number field as an extension of the base field K.
import { type Complex, type ComplexField, complexRoots } from "../arith/complex.ts";
import { content, log2, maxAbs } from "../arith/integer.ts";
import { chunks, tabulate } from "../arith/list.ts";
import { fromPowerSums, type Polynomial } from "../arith/polynomial.ts";
import { divide, dot, powers, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import {
  combineIntegers,
  echelonMod,
  integerInverse,
  multiplyIntegers,
  solveIntegers,
  type Vector,
} from "../linear/integer_matrix.ts";
import { identity, mapMatrix, type Matrix, transpose } from "../linear/matrix.ts";
import { type Element, element } from "./algebra.ts";
import { asElementOfQ, asIntegersOfQ, BaseField, type SplitPrime } from "./base_field.ts";
import { type EmbeddedOrder, fieldOfOrder, type NumberField, numberField, rootBits } from "./number_field.ts";
import { binaryFormTable } from "./order.ts";
import { minkowskiCoordinates, upToConjugation } from "./places.ts";
import type { PrimeIdeal } from "./prime_ideal.ts";

/** Independence modulo this prime proves independence. */
const TEST_PRIME = 67108859n;

/** A basis over K within a lattice of full rank. */
export interface RelativeBasis {
  readonly members: readonly Vector[];
  /** Their products with the integral basis of K, member after member. */
  readonly products: Matrix<bigint>;
  /** The coordinates of the lattice's own basis on those products are num / den. */
  readonly num: Matrix<bigint>;
  readonly den: bigint;
}

/** The first `count` of some candidates that are independent over K. `multiples` are those by its integral basis. */
export function independentOverBase<T>(
  candidates: Iterable<T>,
  multiples: (x: T) => Matrix<bigint>,
  count: number,
): T[] {
  const chosen: T[] = [];
  let span: Matrix<bigint> = [];
  for (const x of candidates) {
    const rows = [...span, ...multiples(x)];
    const larger = echelonMod(rows, TEST_PRIME).rows;
    if (larger.length < rows.length) continue;
    span = larger;
    if (chosen.push(x) === count) break;
  }
  check(chosen.length === count, "a lattice of full rank holds a basis over the base field");
  return chosen;
}

/** A field with an embedding of K. */
export class Extension {
  /** The degree over K. */
  readonly degree: number;
  #integers?: RelativeBasis;
  #polynomial?: Polynomial<Vector>;
  #dualBasis?: { num: Matrix<bigint>; den: bigint };

  /** `images` are those of the integral basis of K. */
  constructor(readonly base: BaseField, readonly field: NumberField, readonly images: Matrix<bigint>) {
    this.degree = field.degree / base.degree;
  }

  /** The image of an integer of K. */
  include(x: Vector): Vector {
    return combineIntegers(x, this.images);
  }

  /** The image of an element of K. */
  embed({ num, den }: Element): Element {
    return { num: this.include(num), den };
  }

  /** The multiples of an integer of the field by the integral basis of K. */
  multiples(x: Vector): Vector[] {
    return this.base.isQ ? [x] : this.images.map((b) => this.field.order.mul(b, x));
  }

  /** The combination of integers of the field with integers of K as its coefficients. */
  combine(coefficients: readonly Vector[], rows: readonly Vector[]): Vector {
    const { order } = this.field;
    const parts = transpose(coefficients).map((column) => combineIntegers(column, rows));
    return this.base.isQ ? parts[0] : dot<Vector>(order, this.images, parts);
  }

  /** A basis over K from among the earliest members of a basis over Z of an ideal. */
  basisWithin(ideal: Matrix<bigint>): RelativeBasis {
    if (this.base.isQ) return { members: ideal, products: ideal, num: identity(ZZ, ideal.length), den: 1n };
    const members = independentOverBase(ideal, (x) => this.multiples(x), this.degree);
    const products = members.flatMap((x) => this.multiples(x));
    const inverse = integerInverse(products);
    const num = multiplyIntegers(ideal, inverse.num);
    const common = content(num.flat(), inverse.den);
    return { members, products, num: mapMatrix(num, (c) => c / common), den: inverse.den / common };
  }

  /** Such a basis within the ring of integers. */
  get integers(): RelativeBasis {
    return this.#integers ??= this.basisWithin(identity(ZZ, this.field.degree));
  }

  /** The bits by which the numerators of the coordinates on that basis can exceed the coordinates over Z. */
  get slack(): number {
    return log2(maxAbs(this.integers.num.flat())) + (this.base.isQ ? 0 : Math.log2(this.field.degree));
  }

  /** The coordinates over K of an element, on that basis. */
  coordinates({ num, den }: Element): Element[] {
    const { integers } = this;
    return chunks(combineIntegers(num, integers.num), this.base.degree).map((c) => element(c, den * integers.den));
  }

  /** An element of an extension of degree 1, as an element of K. */
  toBase(a: Element): Element {
    const [[numerator], [denominator]] = [a, this.field.one].map((c) => this.coordinates(c));
    return divide(this.base.field, numerator, denominator);
  }

  /** The trace to K. Its absolute traces against the integral basis of K are those of the element. */
  trace({ num, den }: Element): Element {
    const { base, field } = this;
    if (base.isQ) return element([field.order.trace(num)], den);
    const dual = this.#dualBasis ??= integerInverse(base.order.traceForm());
    return element(combineIntegers(this.multiples(num).map((x) => field.order.trace(x)), dual.num), den * dual.den);
  }

  /** The norm to K. */
  norm(a: Element): Element {
    const { base, field, degree } = this;
    if (base.isQ) return asElementOfQ(field.norm(a));
    const [constant] = fromPowerSums(base.field, powers(field, a, degree + 1).slice(1).map((b) => this.trace(b)));
    return degree % 2 === 0 ? constant : base.field.neg(constant);
  }

  /** The minimal polynomial over K of the field's generator. */
  get polynomial(): Polynomial<Vector> {
    const { base, field, degree } = this;
    if (base.isQ) return asIntegersOfQ(field.polynomial);
    if (this.#polynomial) return this.#polynomial;
    const lower = powers<Vector>(field.order, field.generator.num, degree + 1);
    const top = lower.pop()!;
    const { det, num } = solveIntegers(transpose(lower.flatMap((x) => this.multiples(x))), top.map((c) => [c]));
    this.#polynomial = [...chunks(num.map(([c]) => -c / det), base.degree), base.order.one];
    return this.#polynomial;
  }

  /** Whether a prime of the field lies above a place of K with the same residue characteristic. */
  liesAbove(prime: PrimeIdeal, place: PrimeIdeal): boolean {
    return prime.contains(this.include(place.generator));
  }

  /** The primes above a place of K. */
  primesAbove(place: PrimeIdeal, ctx: Context): PrimeIdeal[] {
    return this.field.primesAbove(place.p, ctx).filter((prime) => this.liesAbove(prime, place));
  }

  /** Whether a prime of the field over l lies above a prime of K of degree 1. */
  liesAboveSplit(prime: PrimeIdeal, { root }: SplitPrime): boolean {
    const { order, generator } = this.base.field;
    return this.base.isQ || prime.contains(this.include(order.sub(generator.num, order.from(root))));
  }
}

/** The degree of the completion at a prime over that at the place under it. */
export function localDegree(prime: PrimeIdeal, place: PrimeIdeal): number {
  return prime.e * prime.f / (place.e * place.f);
}

/** The values of the basis of the ring of a binary form at one of its roots. */
function formBasisAt(C: ComplexField, f: readonly Complex[], root: Complex): Complex[] {
  const values = [C.one];
  let partial = C.zero;
  for (let k = f.length - 1; k > 1; k--) {
    partial = C.mul(C.add(partial, f[k]), root);
    values.push(partial);
  }
  return values;
}

/** The ring of the binary form of an irreducible polynomial over the integers of K. */
function orderOverBase(base: BaseField, f: Polynomial<Vector>, ctx: Context): EmbeddedOrder {
  const { places } = base.field;
  const degree = f.length - 1;
  const sizes = [...f.slice(0, -1).map((c) => base.bits([c])), Math.min(...places.logs(f[degree], ctx))];
  const scalars = identity(ZZ, base.degree);

  /** For each place of the extension above a place of K, the values of the basis; and the number of real ones. */
  const valuesAbove = (place: number, C: ComplexField): { values: Complex[][]; real: number } => {
    const at = (x: Vector, work: ComplexField): Complex => places.valueAt(place, work, element(x), ctx);
    const all = complexRoots(C, (work) => f.map((c) => at(c, work)), ctx);
    const [roots, real] = place < places.real ? upToConjugation(all) : [all, 0];
    const [coefficients, onScalars] = mapMatrix([f, scalars], (c) => at(c, C));
    const valuesAt = (root: Complex): Complex[] =>
      formBasisAt(C, coefficients, root).flatMap((value) => onScalars.map((c) => C.mul(c, value)));
    return { values: roots.map(valuesAt), real };
  };
  return {
    order: base.order.extend(binaryFormTable<Vector>(base.order, f)),
    loss: (num, den) => log2(maxAbs(num.flat())) - log2(den) + base.bits(f) + degree * rootBits(sizes),
    embed(num, den, C) {
      const above = tabulate(places.count, (place) => valuesAbove(place, C));
      const atReal = above.flatMap(({ values, real }) => values.slice(0, real));
      const atComplex = above.flatMap(({ values, real }) => values.slice(real));
      const real = atReal.length;
      if (real + 2 * atComplex.length !== degree * base.degree) return undefined;
      const images = transpose([...atReal, ...atComplex]).map((values) => minkowskiCoordinates(values, real, C));
      return { images: mapMatrix(multiplyIntegers(num, images), (x) => x / den), real };
    },
  };
}

/** The extension by a root of an irreducible polynomial, which must be unramified over K outside `ramified`. */
export function adjoinRootOf(
  base: BaseField,
  f: Polynomial<Vector>,
  ramified: readonly bigint[],
  ctx: Context,
): { extension: Extension; root: Element } {
  if (base.isQ) {
    const { field, root } = numberField(f.flat(), ramified, ctx);
    return { extension: extensionOfQ(field), root };
  }
  if (f.length === 2) {
    const root = divide(base.field, element(base.order.neg(f[0])), element(f[1]));
    return { extension: new Extension(base, base.field, identity(ZZ, base.degree)), root };
  }
  const { field, original } = fieldOfOrder(orderOverBase(base, f, ctx), [...ramified, ...base.ramified], ctx);
  const [images, timesRoot] = chunks(original, base.degree);
  const extension = new Extension(base, field, images);
  const leadTimesRoot = element(combineIntegers(base.order.one, timesRoot));
  return { extension, root: field.mul(leadTimesRoot, extension.embed(base.field.inv(element(f.at(-1)!)))) };
}

/** A number field as an extension of Q. */
export function extensionOfQ(field: NumberField): Extension {
  return new Extension(BaseField.Q, field, [field.order.one]);
}

/** The Gram matrix of the trace to K of weight u^2, on some members of each field of an algebra. */
export function traceGram(
  extensions: readonly Extension[],
  members: Matrix<Element>,
  weight: readonly Element[],
): Element[][] {
  const basis = members.flatMap((own, j) => own.map((u) => ({ j, u })));
  return basis.map(({ j, u }) => {
    const { field, base } = extensions[j];
    const weighted = field.mul(weight[j], u);
    return basis.map((other) => other.j === j ? extensions[j].trace(field.mul(weighted, other.u)) : base.field.zero);
  });
}
