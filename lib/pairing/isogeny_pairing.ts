// The Cassels-Tate pairing on a Selmer group of a 3-isogeny whose kernel is Z/3 or mu_3. Its kernel is the image of the
// 3-Selmer group (van Beek and Fisher, arXiv:1711.02432).
//
// The cubic of a class meets z = 0 in three flexes P_0, P_1, P_2, which are conjugate in a cubic field M, and differ by
// a point T of the kernel. Their tangents l_i have the product k z^3 on the cubic. With N(xi) = k in M, the functions
// u_i = l_i / (xi_i z) have the product 1. Then f = (u_2 / u_0) (1 + u_0 + u_0 u_1)^3 is fixed by the cycle, and its
// divisor is three times one of class T. The pairing with b is the sum of the Hilbert symbols (f(P_v), b) over Q(zeta).
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { primeDivisors } from "../arith/factor_integer.ts";
import { F3 } from "../arith/finite_field.ts";
import { coprimePart, exactRoot, log2, sortedSet } from "../arith/integer.ts";
import { cached } from "../arith/list.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, sum, times, ZZ } from "../arith/ring.ts";
import { combineIntegers, type Vector } from "../linear/integer_matrix.ts";
import { det3, identity, type Matrix, rank, transpose } from "../linear/matrix.ts";
import { commonDenominator, type Element, scaleElement } from "../field/algebra.ts";
import { asIntegersOfQ, asRational, placeOfQ } from "../field/base_field.ts";
import { type NumberField, numberField } from "../field/number_field.ts";
import { solveCubicNorm } from "../units/norm_equation.ts";
import { EtaleClasses } from "../local/etale_classes.ts";
import { HilbertSymbol } from "../local/hilbert.ts";
import { gradientAt, positionOf } from "../cubic/form.ts";
import { type Cubic, smoothInvariants } from "../cubic/invariants.ts";
import { LocalPoints } from "../cubic/local_point.ts";
import type { IsogenyDescent } from "../descent/isogeny_selmer.ts";

/** Local points start at this precision, which doubles until it fixes the class of f. */
const FIRST_PRECISION = 4;

/** Q(zeta), in which the symbols are taken. */
class Cyclotomic {
  /** A square root of -3. */
  readonly root: Element;
  readonly #symbols = new Map<bigint, HilbertSymbol[]>();

  constructor(readonly field: NumberField) {
    const traceless = field.sub(times(field, 2, field.generator), field.fromRational(field.trace(field.generator)));
    this.root = scaleElement(traceless, rational(1n, field.index));
  }

  /** A square root of an integer that is a square, or -3 times one. */
  squareRoot(n: bigint): Element {
    const root = exactRoot(n > 0n ? n : n / -3n, 2);
    check(root, "the field of the flexes is cyclic over Q(zeta)");
    return n > 0n ? this.field.from(root) : scaleElement(this.root, rational(root));
  }

  /** The symbols at the places above p. */
  symbolsAbove(p: bigint, ctx: Context): HilbertSymbol[] {
    const { field } = this;
    const zeta = scaleElement(field.sub(this.root, field.one), rational(1n, 2n));
    return cached(
      this.#symbols,
      p,
      () => field.primesAbove(p, ctx).map((prime) => new HilbertSymbol(prime, 3, zeta.num, ctx)),
    );
  }
}

/** The binary cubic in which a cubic meets z = 0, as a polynomial in x / y. */
export function atInfinity(cubic: Cubic): bigint[] {
  return [3, 2, 1, 0].map((j) => cubic[positionOf(j, 0)]);
}

/** The flex (root : 1 : 0) of a cubic. It must meet z = 0 in three conjugate flexes, over a field with some bad primes. */
export class InfiniteFlex {
  readonly field: NumberField;
  readonly root: Element;
  /** The gradient at it, over the square of its first entry. That depends on the model only by a rational factor. */
  readonly tangent: readonly Element[];
  /** The norm of the tangent is k z^3 plus a multiple of the cubic. */
  readonly k: Rational;

  constructor(readonly cubic: Cubic, badPrimes: readonly bigint[], ctx: Context) {
    const { field, root } = numberField(atInfinity(cubic), badPrimes, ctx);
    const gradient = gradientAt(field, cubic.map((c) => field.from(c)), [root, field.one, field.zero]);
    this.field = field;
    this.root = root;
    this.tangent = gradient.map((c) => divide(field, c, field.mul(gradient[0], gradient[0])));
    const multiple = divide(QQ, field.norm(this.tangent[0]), QQ.from(cubic[positionOf(0, 0)]));
    this.k = QQ.sub(field.norm(this.tangent[2]), QQ.mul(multiple, QQ.from(cubic[positionOf(0, 3)])));
  }
}

/** A row and a column of the pairing: the cubic of a class with an element xi of norm k, and a class as an element. */
export interface PairedClass {
  readonly alpha: Element;
  readonly flex: InfiniteFlex;
  readonly xi: Element;
}

/** The function f of a cubic, up to cubes. The choice between T and -T is not kept, so it may be the inverse. */
class FlexFunction {
  readonly cubic: Cubic;
  /** At other primes its values have a valuation that is a multiple of 3. */
  readonly primes: readonly bigint[];
  readonly #field: NumberField;
  /** The integral coefficients of l_0 / xi, and the denominator that was cleared. */
  readonly #line: { num: Matrix<bigint>; den: bigint };

  constructor({ flex, xi }: PairedClass, badPrimes: readonly bigint[], readonly cyclotomic: Cyclotomic, ctx: Context) {
    const { cubic, field, tangent } = flex;
    this.cubic = cubic;
    this.#field = field;
    this.#line = commonDenominator(tangent.map((c) => divide(field, c, xi)));
    // The line has the norm z^3. So it is primitive wherever it is integral and the cubic has good reduction.
    const others = [smoothInvariants(cubic).discriminant, this.#line.den].map((n) => coprimePart(n, badPrimes));
    this.primes = sortedSet([...badPrimes, ...others.flatMap((n) => primeDivisors(n, ctx))]);
  }

  /**
   * 8 f z^3, which is a cubic form with integral coefficients. For the elementary symmetric functions s_1 and s_2 of the
   * u_i, and the product W of their differences, 2 f = s_1 s_2 + 6 (s_1 + s_2) + 9 + W.
   */
  at(point: Vector): Element {
    const { order, discriminant } = this.#field;
    const { field } = this.cyclotomic;
    const u = combineIntegers(point, this.#line.num);
    const z = point[2] * this.#line.den;
    const square = order.mul(u, u);
    const s1 = order.trace(u);
    const s2 = (s1 * s1 - order.trace(square)) / 2n;
    const symmetric = s1 * s2 + 6n * (s1 * z * z + s2 * z) + 9n * z ** 3n;
    const W = scaleElement(this.cyclotomic.squareRoot(discriminant), rational(det3(ZZ, [order.one, u, square])));
    return times(field, 4, field.add(field.from(symmetric), W));
  }

  /** Its value at some point over Q_p, precisely enough to fix its classes. */
  atLocalPoint(p: bigint, ctx: Context): Element {
    const { field } = this.cyclotomic;
    const points = LocalPoints.of(asIntegersOfQ(this.cubic), placeOfQ(p), ctx);
    check(points, "the cubic of a Selmer class has local points");
    const classes = new EtaleClasses([field.primesAbove(p, ctx)], 3);
    for (let precision = FIRST_PRECISION;; precision *= 2) {
      ctx.poll();
      const value = this.at(points.certified(precision, ctx).flat());
      if (!field.isZero(value) && classes.isDetermined([value], precision)) return value;
    }
  }
}

/** Whether the kernels of a descent are Z/3 and mu_3, as the pairing needs. */
export function hasIsogenyPairing(descent: IsogenyDescent): boolean {
  return descent.fields.some(({ degree }) => degree === 1);
}

const STAGE = "the pairing on the Selmer group of an isogeny";

/** The basis of the Selmer group of a side, with the norm equations solved. */
export function pairedBasis(descent: IsogenyDescent, side: number, ctx: Context): PairedClass[] {
  const group = descent.group(side, ctx);
  const badPrimes = descent.isogeny.domain.descentPrimes(ctx);
  return identity(F3, group.dimension).map((e, i) => {
    ctx.stage(STAGE, i / group.dimension);
    const alpha = group.representative(e, ctx);
    const flex = new InfiniteFlex(group.map.cubic(alpha), badPrimes, ctx);
    return { alpha, flex, xi: solveCubicNorm(flex.field, flex.k, badPrimes, ctx) };
  });
}

/** The pairing on some classes of a side. Each row is right up to its sign, which leaves the rank alone. */
export function pairingOn(descent: IsogenyDescent, classes: readonly PairedClass[], ctx: Context): Matrix<number> {
  const cyclotomic = new Cyclotomic(descent.fields.find(({ degree }) => degree === 2)!);
  const columns = classes.map(({ alpha }) =>
    alpha.num.length === 2 ? alpha : cyclotomic.field.fromRational(asRational(alpha))
  );
  const badPrimes = descent.isogeny.domain.descentPrimes(ctx);
  return classes.map((row) => {
    ctx.stage(STAGE);
    const f = new FlexFunction(row, badPrimes, cyclotomic, ctx);
    const terms = f.primes.flatMap((p) => {
      const value = f.atLocalPoint(p, ctx);
      return cyclotomic.symbolsAbove(p, ctx).map((symbol) => columns.map((b) => symbol.of(value, b)));
    });
    return transpose(terms).map((column) => sum(F3, column));
  });
}

/** The pairing on a basis, by default that of the Selmer group of a side. */
export function isogenyPairing(
  descent: IsogenyDescent,
  side: number,
  ctx: Context,
  basis: readonly PairedClass[] = pairedBasis(descent, side, ctx),
): Matrix<number> {
  const rows = pairingOn(descent, basis, ctx);
  const fitsAlternation = rows.every((row, i) => row[i] === 0 && row.every((c, j) => (c === 0) === (rows[j][i] === 0)));
  check(fitsAlternation && rank(F3, rows) % 2 === 0, "the pairing on the Selmer group of an isogeny is alternating");
  return rows;
}

/** About the number of digits in the largest discriminant among the cubic fields that the two pairings need. */
export function isogenyPairingDigits(descent: IsogenyDescent, ctx: Context): number {
  // A rational a gives a discriminant of at most 27 a^2, and an element of norm n^3 one of about n^2.
  const bits = descent.fields.flatMap((field, side) => {
    const group = descent.group(side, ctx);
    const norms = identity(F3, group.dimension).map((e) => field.norm(group.representative(e, ctx)).num);
    return norms.map((norm) => log2(norm) * (field.degree === 1 ? 2 : 2 / 3));
  });
  return Math.max(0, ...bits) * Math.log10(2);
}
