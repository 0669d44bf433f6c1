// A zero of a unimodular ternary form over Z, by indefinite reduction (Simon, Math. Comp. 74, 2005).

import { abs, centred, primitive } from "../arith/integer.ts";
import { cartesian, chunks } from "../arith/list.ts";
import { combineIntegers, dot, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { adjugate3, identity, type Matrix, transpose } from "../linear/matrix.ts";

/** The conic v G v = 0, on a basis of a lattice. */
export class RationalConic {
  basis: Matrix<bigint> = identity(ZZ, 3);

  constructor(public gram: Matrix<bigint>) {
    this.change(this.basis);
  }

  /** Passes to the lattice that some rows span, and removes the content. */
  change(rows: Matrix<bigint>): void {
    this.basis = multiplyIntegers(rows, this.basis);
    this.gram = chunks(primitive(multiplyIntegers(multiplyIntegers(rows, this.gram), transpose(rows)).flat()), 3);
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
