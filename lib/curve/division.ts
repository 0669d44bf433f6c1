// Division polynomials and Miller's functions, on the short model y^2 = x^3 + A x + B.
import { EuclideanRing, type Polynomial, PolynomialRing } from "../arith/polynomial.ts";
import { divide, type Field, power, type Ring, sumOfTerms, times } from "../arith/ring.ts";
import { addPoints, type ShortPoint, tangentSlope } from "./weierstrass.ts";

/** The division polynomials psi_0, ..., psi_n, and at least up to psi_4. Those of even index are divided by 2y. */
export function divisionPolynomials<T>(base: Ring<T>, [A, B]: readonly T[], n: number): Polynomial<T>[] {
  const ring = new PolynomialRing(base);
  const number = sumOfTerms(base);
  const total = sumOfTerms(ring);
  const twoYToTheFourth = times(ring, 16, power(ring, [B, A, base.zero, base.one], 2));
  const psi3 = [number([-1, A, A]), number([12, B]), number([6, A]), base.zero, number([3])];
  const psi4 = [
    number([-16, B, B], [-2, A, A, A]),
    number([-8, A, B]),
    number([-10, A, A]),
    number([40, B]),
    number([10, A]),
    base.zero,
    number([2]),
  ];
  const psi = [ring.zero, ring.one, ring.one, psi3, psi4];
  for (let k = 5; k <= n; k++) {
    const m = k >> 1;
    const [a, b, c, d, e] = psi.slice(m - 2);
    if (k % 2 === 0) psi.push(total([1, c, e, b, b], [-1, c, a, d, d]));
    else if (m % 2 === 0) psi.push(total([1, twoYToTheFourth, e, c, c, c], [-1, b, d, d, d]));
    else psi.push(total([1, e, c, c, c], [-1, twoYToTheFourth, b, d, d, d]));
  }
  return psi;
}

/** The polynomial whose roots are the x-coordinates of the points of prime order p. */
export function torsionPolynomial<T>(base: Ring<T>, [A, B]: readonly T[], p: number): Polynomial<T> {
  return p === 2 ? [B, A, base.zero, base.one] : divisionPolynomials(base, [A, B], p)[p];
}

/** For T of prime order p, the function f_T with divisor p (T) - p (0) and leading coefficient 1, by Miller's steps. */
export function millerFunction<T>(
  field: Field<T>,
  [A, B]: readonly T[],
  point: readonly [T, T],
  p: number,
): (P: readonly T[]) => T {
  if (p === 2) return ([x]) => field.sub(x, point[0]);
  const ring = new EuclideanRing(field);
  const cubic = [B, A, field.zero, field.one];
  // The function so far is a(x) + b(x) y, and `multiple` is kT.
  let a = ring.one;
  let b = ring.zero;
  let multiple = point;
  for (let k = 1; k < p - 1; k++) {
    if (k > 1) multiple = addPoints(field, A, multiple, point)!;
    const slope = k === 1
      ? tangentSlope(field, A, point)
      : divide(field, field.sub(multiple[1], point[1]), field.sub(multiple[0], point[0]));
    // The line through T and kT is y + chord(x).
    const chord = ring.trim([field.sub(field.mul(slope, point[0]), point[1]), field.neg(slope)]);
    // The vertical line at kT is divided out one step late, when the quotient is a polynomial.
    const vertical = k === 1 ? ring.one : [field.neg(multiple[0]), field.one];
    const nextA = ring.add(ring.mul(a, chord), ring.mul(b, cubic));
    const nextB = ring.add(a, ring.mul(b, chord));
    a = ring.quotient(nextA, vertical);
    b = ring.quotient(nextB, vertical);
  }
  return ([x, y]) => field.add(ring.evaluate(a, x), field.mul(ring.evaluate(b, x), y));
}

/** The Weil pairing e(S, T) = (-1)^p f_S(T) / f_T(S) of independent points of prime order p. */
export function weilPairing<T>(
  field: Field<T>,
  short: readonly T[],
  S: readonly [T, T],
  T: readonly [T, T],
  p: number,
): T {
  const ratio = divide(field, millerFunction(field, short, S, p)(T), millerFunction(field, short, T, p)(S));
  return p === 2 ? ratio : field.neg(ratio);
}

/** The polynomial whose roots are the x of the points Q with p Q = P or -P, for a prime p. */
export function divisionEquation<T>(base: Ring<T>, [A, B]: readonly T[], P: ShortPoint<T>, p: number): Polynomial<T> {
  if (!P) return torsionPolynomial(base, [A, B], p);
  const ring = new PolynomialRing(base);
  // x(pQ) = x - psi_(p-1) psi_(p+1) / psi_p^2. The even ones are stored without their factor 2y.
  const [before, at, after] = divisionPolynomials(base, [A, B], p + 1).slice(p - 1);
  const twoYSquared = times(ring, 4, [B, A, base.zero, base.one]);
  const [top, bottom] = p === 2 ? [ring.one, twoYSquared] : [twoYSquared, ring.one];
  return sumOfTerms(ring)([1, [base.neg(P[0]), base.one], bottom, at, at], [-1, top, before, after]);
}
