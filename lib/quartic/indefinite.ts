// A zero of a unimodular ternary form over Z, by indefinite reduction (Simon, Math. Comp. 74, 2005).

import { abs, centred, primitive } from "../arith/integer.ts";
import { cartesian } from "../arith/list.ts";
import { combineIntegers, dot, ZZ } from "../arith/ring.ts";
import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { multiplyIntegers, type Vector } from "../linear/integer_matrix.ts";
import { type Matrix, transpose } from "../linear/matrix.ts";

/** The conic v G v = 0, on a basis of a lattice. */
export class RationalConic {
  constructor(public gram: bigint[][], public basis: bigint[][]) {}

  /** Passes to another basis, which is given on this one. */
  change(rows: Matrix<bigint>): void {
    this.basis = multiplyIntegers(rows, this.basis);
    this.gram = multiplyIntegers(multiplyIntegers(rows, this.gram), transpose(rows));
  }

  /** Adds to vector i of the basis the multiple of vector j by the integer nearest to top / bottom. */
  #addNearest(i: number, j: number, top: bigint, bottom: bigint): void {
    const { basis, gram } = this;
    const c = (top - centred(top, abs(bottom))) / bottom;
    if (c === 0n) return;
    for (let k = 0; k < 3; k++) basis[i][k] += c * basis[j][k];
    for (let k = 0; k < 3; k++) gram[i][k] += c * gram[j][k];
    for (let k = 0; k < 3; k++) gram[k][i] += c * gram[k][j];
  }

  /** Exchanges the vectors i and i + 1 of the basis. */
  #exchange(i: number): void {
    const swap = <T>(list: T[]): void => void list.splice(i, 2, list[i + 1], list[i]);
    swap(this.basis);
    swap(this.gram);
    this.gram.forEach(swap);
  }

  /** One round of LLL with absolute values. It gives a zero if it meets one, and tells if the basis is reduced. */
  #reductionStep(): Vector | boolean {
    const isMuchSmaller = (x: bigint, y: bigint): boolean => 100n * abs(x) < 99n * abs(y);
    const [first, second, third] = this.gram;
    const a = first[0];
    if (a === 0n) return [1n, 0n, 0n];
    this.#addNearest(1, 0, -first[1], a);
    // Each exchange makes one of the two leading minors smaller.
    if (isMuchSmaller(second[1], a)) {
      this.#exchange(0);
      return false;
    }
    const minor = a * second[1] - first[1] ** 2n;
    if (minor === 0n) return primitive([-first[1], a, 0n]);
    this.#addNearest(2, 1, first[1] * first[2] - a * second[2], minor);
    this.#addNearest(2, 0, -first[2], a);
    if (!isMuchSmaller(a * third[2] - first[2] ** 2n, minor)) return true;
    this.#exchange(1);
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
