import { tabulate } from "../arith/list.ts";
import { dot, type Ring, times } from "../arith/ring.ts";
import { combine, type Matrix } from "../linear/matrix.ts";

/**
 * A form in x, y, z, by its coefficients in lexicographic order. For a cubic that order is
 * x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3. The empty list is zero in any degree.
 */
export type Form<T> = readonly T[];

/** The degree of a non-empty form. */
export function degreeOf<T>(f: Form<T>): number {
  return (Math.sqrt(8 * f.length + 1) - 3) / 2;
}

/** The position of the monomial with y^j z^k; it does not depend on the degree. */
export function positionOf(j: number, k: number): number {
  return (j + k) * (j + k + 1) / 2 + k;
}

/** The exponents of x, y, z in the monomials of a degree, in order. */
export function exponents(degree: number): [number, number, number][] {
  const out: [number, number, number][] = [];
  for (let m = 0; m <= degree; m++) {
    for (let k = 0; k <= m; k++) out.push([degree - m, m - k, k]);
  }
  return out;
}

/** The monomials of a degree, evaluated at a point. */
export function monomials<T>(ring: Ring<T>, point: readonly T[], degree: number): T[] {
  if (degree < 2) return degree === 0 ? [ring.one] : [...point];
  // Each is x times one of the degree below, or y times one without x, or z times the last.
  const [x, y, z] = point;
  const lower = monomials(ring, point, degree - 1);
  const out = lower.map((monomial) => ring.mul(x, monomial));
  for (let i = lower.length - degree; i < lower.length; i++) out.push(ring.mul(y, lower[i]));
  out.push(ring.mul(z, lower[lower.length - 1]));
  return out;
}

/** The value of a form at a point. */
export function evaluateForm<T>(ring: Ring<T>, f: Form<T>, point: readonly T[]): T {
  return f.length === 0 ? ring.zero : dot(ring, f, monomials(ring, point, degreeOf(f)));
}

/** Ternary forms over a ring. Only forms of one degree may be added. */
export class FormRing<T> implements Ring<Form<T>> {
  readonly zero: Form<T> = [];
  readonly one: Form<T>;

  constructor(readonly base: Ring<T>) {
    this.one = [base.one];
  }
  from(n: bigint): Form<T> {
    return [this.base.from(n)];
  }
  isZero(f: Form<T>): boolean {
    return f.every((c) => this.base.isZero(c));
  }
  add(f: Form<T>, g: Form<T>): Form<T> {
    return f.length === 0 ? g : g.length === 0 ? f : f.map((c, i) => this.base.add(c, g[i]));
  }
  neg(f: Form<T>): Form<T> {
    return f.map((c) => this.base.neg(c));
  }
  sub(f: Form<T>, g: Form<T>): Form<T> {
    return this.add(f, this.neg(g));
  }
  scale(f: Form<T>, c: T): Form<T> {
    return f.map((a) => this.base.mul(a, c));
  }
  mul(f: Form<T>, g: Form<T>): Form<T> {
    if (f.length === 0 || g.length === 0) return [];
    const R = this.base;
    const d = degreeOf(f);
    const e = degreeOf(g);
    const out = tabulate(positionOf(d + e + 1, 0), () => R.zero);
    for (let m = 0, i = 0; m <= d; m++) {
      for (let k = 0; k <= m; k++, i++) {
        if (R.isZero(f[i])) continue;
        for (let n = 0, j = 0; n <= e; n++) {
          for (let at = positionOf(m + n - k, k), end = at + n; at <= end; at++) {
            out[at] = R.add(out[at], R.mul(f[i], g[j++]));
          }
        }
      }
    }
    return out;
  }

  /** The three partial derivatives. */
  gradient(f: Form<T>): Form<T>[] {
    const lower = exponents(degreeOf(f) - 1);
    return [0, 1, 2].map((v) =>
      lower.map((e) => times(this.base, e[v] + 1, f[positionOf(e[1] + Number(v === 1), e[2] + Number(v === 2))]))
    );
  }

  /** The form v -> f(m v), for column vectors v. */
  substitute(f: Form<T>, m: Matrix<T>): Form<T> {
    return combine(this.base, f, monomials<Form<T>>(this, m, degreeOf(f)));
  }
}

/** The gradient of a form at a point. */
export function gradientAt<T>(ring: Ring<T>, f: Form<T>, point: readonly T[]): T[] {
  const values = monomials(ring, point, degreeOf(f) - 1);
  return new FormRing(ring).gradient(f).map((g) => dot(ring, g, values));
}

/** The coefficients of t -> f(point + t direction), for a cubic f. */
export function alongLine<T>(ring: Ring<T>, f: Form<T>, point: readonly T[], direction: readonly T[]): T[] {
  return [
    evaluateForm(ring, f, point),
    dot(ring, gradientAt(ring, f, point), direction),
    dot(ring, gradientAt(ring, f, direction), point),
    evaluateForm(ring, f, direction),
  ];
}
