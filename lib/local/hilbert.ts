import { newWords } from "../arith/arrays.ts";
import { SmallField } from "../arith/finite_field.ts";
import { tabulate } from "../arith/list.ts";
import { power, sum } from "../arith/ring.ts";
import { invSmall, modSmall } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { check, LimitError } from "../errors.ts";
import { commonDenominator, type Element } from "../field/algebra.ts";
import { GrowingOrder } from "../field/maximal_order.ts";
import { Order } from "../field/order.ts";
import { orderOn } from "../field/overorder.ts";
import { decompose, type PrimeIdeal } from "../field/prime_ideal.ts";
import { combineIntegers, multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import type { Matrix } from "../linear/matrix.ts";
import { LocalClasses } from "./classes.ts";
import type { PrincipalUnits } from "./principal_units.ts";

/** The work for a wild symbol grows with the sixth power of this dimension. */
const MAX_WILD_DIMENSION = 50;

/** The coordinates of a ^ b, for i < j. */
function wedge(a: readonly number[], b: readonly number[]): Int32Array {
  const out = newWords(a.length * (a.length - 1) / 2);
  for (let j = 0, at = 0; j < a.length; j++) {
    for (let i = 0; i < j; i++) out[at++] = a[i] * b[j] - a[j] * b[i];
  }
  return out;
}

/** The skew form, unique up to a scalar, that vanishes on every pair (a, 1 - a). */
function steinbergForm(classes: LocalClasses, units: PrincipalUnits, ctx: Context): Int32Array {
  const { l, dimension } = classes;
  const width = dimension * (dimension - 1) / 2;
  const field = new SmallField(l);
  if (dimension > MAX_WILD_DIMENSION) {
    throw new LimitError(
      `Hilbert symbols above ${l} are limited to local fields of degree at most ${MAX_WILD_DIMENSION - 2}`,
    );
  }
  const pivots = new Array<Int32Array | undefined>(width).fill(undefined);
  const pi = classes.of(units.uniformiser);
  const pairs = units.steinbergPairs(ctx);
  for (let rank = 0, tries = 0; rank < width - 1; tries++) {
    check(tries < 1000 + 100 * width, "Steinberg relations determine the Hilbert symbol");
    const { power, unit, complement } = pairs.next().value;
    const row = wedge([0, ...unit].map((c, i) => (c + power * pi[i]) % l), [0, ...complement]);
    for (let j = 0; j < width; j++) {
      const c = modSmall(row[j], l) | 0;
      const pivot = pivots[j];
      if (c === 0) continue;
      if (pivot) {
        for (let t = j; t < width; t++) row[t] -= c * pivot[t];
      } else {
        const scale = field.inv(c);
        pivots[j] = row.map((x) => x * scale % l);
        rank++;
        break;
      }
    }
  }
  const form = newWords(width);
  for (let j = width - 1; j >= 0; j--) {
    form[j] = pivots[j] ? -pivots[j]!.reduce((total, c, t) => t > j ? total + c * form[t] : total, 0) % l : 1;
  }
  return form;
}

/**
 * The l-th power Hilbert symbol at a prime of an order that contains a root of unity `zeta` of odd prime order l.
 * Away from l it is (a, b) = (a^v(b) / b^v(a))^((q - 1) / l); above l it is scaled to match, by
 * (1 + (zeta - 1)^l c, b) = zeta^(v(b) Tr c).
 */
export class HilbertSymbol {
  readonly classes: LocalClasses;
  readonly #form: Int32Array;

  constructor(prime: PrimeIdeal, readonly l: number, zeta: Vector, ctx: Context) {
    const classes = new LocalClasses(prime, l);
    this.classes = classes;
    const { order, residueField: k } = prime;
    if (!classes.wild) {
      this.#form = Int32Array.of(-invSmall(classes.indexOfRoot(zeta), l));
      return;
    }
    this.#form = steinbergForm(classes, classes.wild, ctx);
    const trace = (c: Vector): number =>
      Number(sum(k, tabulate(prime.f, (i) => power(k, prime.residue(c), prime.p ** BigInt(i))))[0] ?? 0n);
    const c = prime.residueBasis().find((b) => trace(b) !== 0)!;
    const unramified = order.add(order.one, order.mul(power<Vector>(order, order.sub(zeta, order.one), l), c));
    const found = this.ofClasses(classes.of(unramified), classes.of(classes.wild.uniformiser));
    check(found !== 0, "the unramified unit pairs non-trivially with a uniformiser");
    this.#form = this.#form.map((x) => x * trace(c) * invSmall(found, l) % l);
  }

  /** The exponent of zeta in the symbol of two classes. */
  ofClasses(a: readonly number[], b: readonly number[]): number {
    return modSmall(wedge(a, b).reduce((total, c, i) => total + c * this.#form[i], 0), this.l);
  }

  /** The exponent of zeta in (a, b), for non-zero a and b. */
  of(a: Element, b: Element): number {
    return this.ofClasses(this.classes.ofElement(a), this.classes.ofElement(b));
  }
}

/** O[zeta] for a root of unity of prime order l, made maximal at p. */
export class CyclotomicExtension {
  /** The primes above p. */
  readonly primes: PrimeIdeal[];
  readonly zeta: Vector;
  readonly #order: Order;
  /** The basis of O[zeta] in that order. */
  readonly #original: Matrix<bigint>;

  constructor(readonly base: Order, discriminant: bigint, readonly l: number, p: bigint, ctx: Context) {
    const cyclotomic = Order.ofPolynomial(tabulate(l, () => 1n));
    // Only the power of p in the discriminant matters, and only for p = l: otherwise the order is maximal at p.
    const growing = new GrowingOrder(
      base.tensor(cyclotomic),
      ctx,
      p === BigInt(l) ? discriminant ** BigInt(l - 1) * p ** BigInt((l - 2) * base.n) : 1n,
    );
    growing.maximiseAt(p, ctx);
    const { order, toNew } = orderOn(growing.first, growing.basis, ctx);
    this.#order = order;
    this.#original = toNew;
    this.zeta = combineIntegers([...base.zero, ...base.one], toNew);
    this.primes = decompose(order, p, ctx);
  }

  /** The sum of coefficients[i] zeta^i. */
  embed(coefficients: readonly Element[]): Element {
    const order = this.#order;
    const { num, den } = commonDenominator(coefficients);
    const parts: Vector[] = multiplyIntegers(num, this.#original);
    return { num: parts.reduceRight((value, part) => order.add(order.mul(this.zeta, value), part)), den };
  }
}
