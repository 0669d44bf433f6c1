// A rational point on a conic, by minimisation and indefinite reduction (Simon, Math. Comp. 74, 2005).
import { check } from "../errors.ts";
import type { Context } from "../context.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { abs, centred, primitive } from "../arith/integer.ts";
import { cartesian, chunks } from "../arith/list.ts";
import { dot, ZZ } from "../arith/ring.ts";
import {
  combineIntegers,
  echelonMod,
  integerInverse,
  kernelMod,
  liftSubspace,
  multiplyIntegers,
  triangulating,
  type Vector,
} from "../linear/integer_matrix.ts";
import { adjugate3, det3, freeColumns, identity, type Matrix, transpose } from "../linear/matrix.ts";

/** The conic v G v = 0, on a basis of a lattice. */
class Conic {
  basis: Matrix<bigint> = identity(ZZ, 3);

  constructor(public gram: Matrix<bigint>) {
    this.change(this.basis);
  }

  /** Passes to the lattice that some rows span, and removes the content. */
  change(rows: Matrix<bigint>): void {
    this.basis = multiplyIntegers(rows, this.basis);
    this.gram = chunks(primitive(multiplyIntegers(multiplyIntegers(rows, this.gram), transpose(rows)).flat()), 3);
  }

  /** Vectors that span, modulo p, the next lattice on the way to a determinant prime to p. */
  #spanAt(p: bigint, ctx: Context): Matrix<bigint> {
    const { gram } = this;
    const radical = kernelMod(gram, p);
    if (radical.length === 2 || det3(ZZ, gram) % (p * p) === 0n) return radical;
    // The conic is two lines modulo p. They are rational, because it has a point over Q_p.
    const [i, j] = freeColumns(echelonMod(radical, p), 3);
    const unit = identity(ZZ, 3);
    if (gram[i][i] % p === 0n) return [...radical, unit[i]];
    const [t] = rootsMod([gram[j][j], 2n * gram[i][j], gram[i][i]], p, ctx);
    check(t !== undefined, `the conic of a Selmer class has a point over Q_${p}`);
    return [...radical, combineIntegers([t, 1n], [unit[i], unit[j]])];
  }

  minimiseAt(p: bigint, ctx: Context): void {
    while (det3(ZZ, this.gram) % p === 0n) {
      ctx.poll();
      this.change(liftSubspace(echelonMod(this.#spanAt(p, ctx), p), p, 3));
    }
  }

  /** One round of LLL with absolute values. It gives a zero if it meets one, and tells if the basis is reduced. */
  #reductionStep(): Vector | boolean {
    const nearest = (a: bigint, b: bigint): bigint => (a - centred(a, abs(b))) / b;
    const minors = (): bigint[][] => adjugate3(ZZ, this.gram);
    const [[a, b]] = this.gram;
    if (a === 0n) return [1n, 0n, 0n];
    if (minors()[2][2] === 0n) return primitive([-b, a, 0n]);
    this.change([[1n, 0n, 0n], [-nearest(b, a), 1n, 0n], [0n, 0n, 1n]]);
    const [onFirst, onSecond, minor] = minors()[2];
    this.change([[1n, 0n, 0n], [0n, 1n, 0n], [nearest(onFirst, minor), nearest(onSecond, minor), 1n]]);

    // Each exchange makes one of the two leading minors smaller.
    const isMuchSmaller = (x: bigint, y: bigint): boolean => 100n * abs(x) < 99n * abs(y);
    if (isMuchSmaller(this.gram[1][1], a)) this.change([[0n, 1n, 0n], [1n, 0n, 0n], [0n, 0n, 1n]]);
    else if (isMuchSmaller(minors()[1][1], minor)) this.change([[1n, 0n, 0n], [0n, 0n, 1n], [0n, 1n, 0n]]);
    else return true;
    return false;
  }

  /** A zero of a form of determinant 1 or -1, in coordinates on the basis that the reduction leaves. */
  zero(ctx: Context): Vector {
    let outcome: Vector | boolean = false;
    while (outcome === false) {
      ctx.poll();
      outcome = this.#reductionStep();
    }
    if (outcome !== true) return outcome;
    const digits = [0n, 1n, -1n];
    const found = cartesian([digits, digits, digits]).drop(1).find((v) =>
      dot(ZZ, v, combineIntegers(v, this.gram)) === 0n
    );
    check(found, "a reduced indefinite form of determinant 1 or -1 has a small zero");
    return found;
  }
}

/**
 * Vectors A, B, C for which A x^2 + B x z + C z^2 runs over the zeros of a form. It must have one, and `primes` must
 * include those of its determinant.
 */
export function parametrise(gram: Matrix<bigint>, primes: readonly bigint[], ctx: Context): Matrix<bigint> {
  const conic = new Conic(gram);
  for (const p of primes) conic.minimiseAt(p, ctx);
  const zero = conic.zero(ctx);
  // A unimodular basis that starts with the zero.
  conic.change(transpose(integerInverse(triangulating(zero.map((c) => [c]))).num));
  const [[, s, t], [, a, b], [, , c]] = conic.gram;
  // The second point on the line through the zero and v = (0, x, z) is Q(v) zero - 2 B(zero, v) v.
  return multiplyIntegers([[a, -2n * s, 0n], [2n * b, -2n * t, -2n * s], [c, 0n, -2n * t]], conic.basis);
}
