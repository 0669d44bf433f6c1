// Logarithms on a curve y^2 = x^3 + A x + B over a prime field, by baby steps and giant steps.
import type { Field } from "../arith/ring.ts";
import { addPoints, multiplyPoint, type ShortPoint } from "./weierstrass.ts";

/** The multiples j P with |j| up to a reach. They are stored by x, so one entry serves for j and -j. */
export class BabySteps<T extends number | bigint> {
  /** It is less than was wanted if the order of P is so small that the multiples would not be distinct. */
  readonly reach: number;
  readonly #byAbscissa = new Map<T, { j: number; y: T }>();
  /** The point -(2 reach + 1) P. */
  readonly #giantStep: ShortPoint<T>;

  constructor(readonly F: Field<T>, readonly A: T, P: ShortPoint<T>, wanted: number) {
    let last: ShortPoint<T> = null;
    let multiple = P;
    for (let j = 1; j <= wanted && multiple; j++) {
      const [x, y] = multiple;
      if (F.isZero(y) || this.#byAbscissa.has(x)) break;
      this.#byAbscissa.set(x, { j, y });
      last = multiple;
      multiple = addPoints(F, A, multiple, P);
    }
    this.reach = this.#byAbscissa.size;
    this.#giantStep = multiplyPoint(F, A, addPoints(F, A, last, multiple), -1n);
  }

  /** The j within reach for which j P = Q, if there is one. */
  #lookUp(Q: ShortPoint<T>): number | undefined {
    if (!Q) return 0;
    const entry = this.#byAbscissa.get(Q[0]);
    if (!entry) return undefined;
    return entry.y === Q[1] ? entry.j : -entry.j;
  }

  /** Every k from 0 to `last` for which k P = Q, in increasing order. */
  *logarithms(Q: ShortPoint<T>, last: number): Generator<number> {
    const { F, A, reach } = this;
    let rest = Q;
    for (let centre = 0; centre - reach <= last; centre += 2 * reach + 1) {
      const j = this.#lookUp(rest);
      if (j !== undefined && centre + j >= 0 && centre + j <= last) yield centre + j;
      rest = addPoints(F, A, rest, this.#giantStep);
    }
  }
}
