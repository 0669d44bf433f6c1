// The group of the rational components of a fibre, and what each of them takes from a height.

import { tabulate } from "../arith/list.ts";
import { QQ, type Rational, rational } from "../arith/rational.ts";
import { equal, sum } from "../arith/ring.ts";
import { gcdSmall } from "../arith/small.ts";
import type { LocalData } from "../curve/tate.ts";

/** What any other component than that of the origin takes, on the fibres where they are all alike. */
const ADDITIVE_LOSS: Readonly<Record<string, Rational>> = {
  "III": rational(1n, 2n),
  "IV": rational(2n, 3n),
  "IV*": rational(4n, 3n),
  "III*": rational(3n, 2n),
};

/** The losses of the rational components, in the order of the group. */
function lossesOf({ kodaira, tamagawa }: LocalData): Rational[] {
  const n = parseInt(kodaira.slice(1));
  if (tamagawa === 1) return [QQ.zero];
  if (Number.isNaN(n)) return tabulate(tamagawa, (i) => i === 0 ? QQ.zero : ADDITIVE_LOSS[kodaira]);
  if (kodaira.endsWith("*")) {
    const near = QQ.one;
    const far = rational(BigInt(4 + n), 4n);
    return tamagawa === 2 ? [QQ.zero, near] : [QQ.zero, far, near, far];
  }
  const step = n / tamagawa;
  return tabulate(tamagawa, (i) => rational(BigInt(i * step) * BigInt(n - i * step), BigInt(n)));
}

/** The components are numbered from 0. Losses are multiples of the logarithm of the norm, on a minimal model. */
export class Components {
  readonly #losses: readonly Rational[];
  /** The group is Z/2 x Z/2, whose sum is the exclusive or. Every other one is cyclic. */
  readonly #isKlein: boolean;
  /** The least positive number that kills the group. */
  readonly exponent: number;

  constructor(fibre: LocalData) {
    this.#losses = lossesOf(fibre);
    this.#isKlein = fibre.tamagawa === 4 && /^I\d*[02468]\*$/.test(fibre.kodaira);
    this.exponent = this.#isKlein ? 2 : fibre.tamagawa;
  }

  /** The subgroup of the multiples of k. */
  multiplesOf(k: number): number[] {
    const { length } = this.#losses;
    if (this.#isKlein && k % 2 === 0) return [0];
    const step = gcdSmall(k, length);
    return tabulate(length / step, (i) => i * step);
  }

  /** The image of a finite group of points that have some losses, up to a symmetry of the fibre. */
  imageWith(losses: readonly Rational[]): number[] {
    const order = losses.length / losses.filter((loss) => QQ.isZero(loss)).length;
    if (!this.#isKlein || order !== 2) return this.multiplesOf(this.#losses.length / order);
    const other = losses.find((loss) => !QQ.isZero(loss))!;
    return [0, this.#losses.findIndex((loss) => equal(QQ, loss, other))];
  }

  /** The largest mean loss on a coset of a subgroup, among the cosets of some components. */
  worstMeanLoss(components: readonly number[], subgroup: readonly number[]): Rational {
    const add = (a: number, b: number): number => this.#isKlein ? a ^ b : (a + b) % this.#losses.length;
    const totals = components.map((a) => sum(QQ, subgroup.map((b) => this.#losses[add(a, b)])));
    const worst = totals.reduce((a, b) => QQ.sub(a, b).num < 0n ? b : a);
    return rational(worst.num, worst.den * BigInt(subgroup.length));
  }
}
