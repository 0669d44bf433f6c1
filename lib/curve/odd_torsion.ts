// E[p] for any odd prime p: its etale algebra, and its points over Z/l^k.
import type { Context } from "../context.ts";
import { check, InputError, LimitError } from "../errors.ts";
import { factorRational, isVisiblySquarefree, QX } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { SmallPolynomials } from "../arith/small_polynomial.ts";
import { sortedSet, ZeroDivisor } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { PadicRing } from "../arith/padic.ts";
import { EuclideanRing, type Polynomial } from "../arith/polynomial.ts";
import { isPrime } from "../arith/primality.ts";
import { primitiveMultiple, QQ, type Rational } from "../arith/rational.ts";
import { divide, type Field, power, sumOfTerms, times } from "../arith/ring.ts";
import { primesFrom } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { Algebra, type Element, element, scaleElement } from "../field/algebra.ts";
import { kthRoots } from "../field/factor.ts";
import { type NumberField, numberField } from "../field/number_field.ts";
import { Order } from "../field/order.ts";
import { type EtaleElement, SplitAlgebra } from "../field/split_algebra.ts";
import { type Curve, rightHandSide } from "./curve.ts";
import type { TorsionAlgebra } from "./torsion.ts";
import { addPoints, multiplyPoint, tangentSlope } from "./weierstrass.ts";

/** L has dimension p^2 - 1, and its tables grow with the cube of that. */
const MAX_PRIME = 13;

/** The division polynomial psi_n of y^2 = x^3 + A x + B, divided by 2y when n is even. */
export function divisionPolynomial([A, B]: readonly Rational[], n: number): Polynomial<Rational> {
  const number = sumOfTerms(QQ), total = sumOfTerms(QX), y4 = times(QX, 16, power(QX, [B, A, QQ.zero, QQ.one], 2));
  const psi = [QX.zero, QX.one, QX.one, [number([-1, A, A]), number([12, B]), number([6, A]), QQ.zero, number([3])], [
    number([-16, B, B], [-2, A, A, A]),
    number([-8, A, B]),
    number([-10, A, A]),
    number([40, B]),
    number([10, A]),
    QQ.zero,
    number([2]),
  ]];
  for (let k = 5; k <= n; k++) {
    const m = k >> 1, [a, b, c, d, e] = psi.slice(m - 2), [first, second] = m % 2 === 0 ? [y4, QX.one] : [QX.one, y4];
    psi.push(
      k % 2 === 0 ? total([1, c, e, b, b], [-1, c, a, d, d]) : total([1, first, e, c, c, c], [-1, second, b, d, d, d]),
    );
  }
  return psi[n];
}

/** The field K(sqrt d), for d not a square, with the images of x and of the root. */
function adjoinRoot(
  K: NumberField,
  x: Element,
  d: Element,
  ramified: readonly bigint[],
  ctx: Context,
): { field: NumberField; point: [Element, Element] } {
  const { order } = K, D = d.num.map((c) => c * d.den), pair = (a: Vector, b: Vector): Vector => [...a, ...b];
  const table = [0, 1].flatMap((s) =>
    order.table.map((rows) =>
      [0, 1].flatMap((t) =>
        rows.map((row) => s + t === 1 ? pair(order.zero, row) : pair(s === 0 ? row : order.mul(row, D), order.zero))
      )
    )
  );
  const extended = new Order(table, pair(order.one, order.zero));
  for (let k = 0n;; k++) {
    const algebra = new Algebra(extended, element(pair(K.generator.num.map((c) => c * k * d.den), order.one), d.den));
    const f = primitiveMultiple(algebra.charpoly(algebra.generator));
    if (!isVisiblySquarefree(f)) continue;
    const { field, root } = numberField(f, ramified, ctx), map = algebra.mapTo(field, root);
    return {
      field,
      point: [map(element(pair(x.num, order.zero), x.den)), map(element(pair(order.zero, order.one), d.den))],
    };
  }
}

/** The etale algebra of E[p] - {0}. */
export function oddTorsionAlgebra(curve: Curve, p: number, ctx: Context): TorsionAlgebra {
  if (p === 2 || !isPrime(BigInt(p))) throw new InputError(`${p} is not an odd prime`);
  if (p > MAX_PRIME) throw new LimitError(`torsion algebras are limited to primes up to ${MAX_PRIME}`);
  ctx.stage(`the ${p}-torsion algebra`);
  const ramified = sortedSet([BigInt(p), ...curve.descentPrimes(ctx)]);
  const parts = factorRational(divisionPolynomial(curve.short(QQ), p), ctx).flatMap(([g]) => {
    const { field, root: x } = numberField(primitiveMultiple(g), ramified, ctx),
      square = rightHandSide(field, curve.short(field), x);
    const roots = kthRoots(field, square, 2, ctx);
    return roots.length > 0
      ? roots.map((y) => ({ field, point: [x, y] as [Element, Element] }))
      : [adjoinRoot(field, x, square, ramified, ctx)];
  }).sort((a, b) => a.field.degree - b.field.degree);
  return { curve, p, fields: parts.map(({ field }) => field), points: parts.map(({ point }) => point) };
}

/**
 * The function f_T = a(x) + b(x) y with divisor p (T) - p (0) and leading term y x^((p - 3) / 2), by Miller's steps.
 */
function millerFunction<T>(
  field: Field<T>,
  [A, B]: readonly T[],
  point: readonly [T, T],
  p: number,
): (P: readonly T[]) => T {
  const ring = new EuclideanRing(field),
    cubic = [B, A, field.zero, field.one],
    vertical = (x: T): Polynomial<T> => [field.neg(x), field.one];
  let [a, b] = [ring.one, ring.zero], current = point;
  for (let k = 1; k < p - 1; k++) {
    const slope = k === 1
      ? tangentSlope(field, A, point)
      : divide(field, field.sub(current[1], point[1]), field.sub(current[0], point[0]));
    const line = ring.trim([field.sub(field.mul(slope, point[0]), point[1]), field.neg(slope)]);
    // The vertical line at kT is divided out one step late, when the quotient is a polynomial.
    const divisor = k === 1 ? ring.one : vertical(current[0]);
    [a, b] = [ring.add(ring.mul(a, line), ring.mul(b, cubic)), ring.add(a, ring.mul(b, line))].map((g) =>
      ring.quotient(g, divisor)
    );
    current = addPoints(field, A, current, point)!;
  }
  return ([x, y]) => field.add(ring.evaluate(a, x), field.mul(ring.evaluate(b, x), y));
}

/** The class of a rational point of the short model in L* modulo p-th powers: the value there of f_T. */
export function pointClass({ curve, p, fields, points }: TorsionAlgebra, P: readonly Rational[] | null): EtaleElement {
  return fields.map((field, j) => {
    if (!P) return field.one;
    const f = millerFunction(field, curve.short(field), points[j], p),
      [x, y] = P.map((c) => scaleElement(field.one, c));
    // Where P is T itself, use that its class is the inverse of that of -T.
    return field.isZero(f([x, y])) ? field.inv(f([x, field.neg(y)])) : f([x, y]);
  });
}

/** E[p] over Z/l^k. The point a S + b T has the label p a + b. */
export interface OddFrame {
  readonly ring: PadicRing;
  readonly algebra: SplitAlgebra;
  /** The Weil pairing e(S, T). */
  readonly zeta: bigint;
}

/** The result of `attempt` at the first prime, among those that split completely in Q(E[p]), where it gives one. */
export function atOddSplitPrime<R>(
  torsion: TorsionAlgebra,
  ctx: Context,
  attempt: (frame: (bits: number) => OddFrame) => R | undefined,
): R {
  const { curve, p, fields } = torsion;
  for (const candidates = primesFrom(1 << 18);;) {
    const l: number = candidates.next().value;
    if (l % p !== 1 || curve.discriminant % BigInt(l) === 0n) continue;
    ctx.poll();
    const F = new SmallField(l), small = new SmallPolynomials(F);
    if (!fields.every((field) => small.splits(small.fromIntegers(field.polynomial)))) continue;
    try {
      const roots = SplitAlgebra.roots(fields, F.size, ctx), short = curve.short(F);
      const result = attempt((bits) => {
        const ring = PadicRing.withBits(F.size, bits), algebra = new SplitAlgebra(fields, ring, roots);
        const [xs, ys] = [0, 1].map((i) => algebra.values(torsion.points.map((point) => point[i])));
        const found = xs.map((x, i) => [F.from(x), F.from(ys[i])] as const), T = found[0];
        const multiples = (P: readonly [number, number]): (readonly [number, number] | null)[] =>
          tabulate(p, (k) => multiplyPoint(F, short[0], P, BigInt(k)));
        const S = found.find(([x]) => multiples(T).every((P) => P?.[0] !== x))!;
        const byLabel = multiples(S).flatMap((P) => multiples(T).map((Q) => String(addPoints(F, short[0], P, Q))));
        algebra.labels = algebra.labels.map((row) => row.map((i) => byLabel.indexOf(String(found[i]))));
        const weil = F.neg(divide(F, millerFunction(F, short, S, p)(T), millerFunction(F, short, T, p)(S)));
        check(weil !== 1 && power(F, weil, p) === 1, "the Weil pairing of a basis is a primitive root of unity");
        return { ring, algebra, zeta: ring.liftRoot(tabulate(p, () => 1n), BigInt(weil)) };
      });
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof ZeroDivisor)) throw error;
    }
  }
}
