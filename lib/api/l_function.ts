// The L-function and the periods of a curve over Q.
import { lSeriesOf } from "../analytic/l_series.ts";
import { analyticSha, bsdFactor, type LeadingTerm, leadingTerm, ROUGH_BITS } from "../analytic/leading_term.ts";
import { imaginaryPeriod, realPeriod } from "../analytic/periods.ts";
import { product } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import { RealNumber, USUAL_DIGITS } from "../arith/real_number.ts";
import { divide } from "../arith/ring.ts";
import { InputError, LimitError } from "../errors.ts";
import { type Exact, exactInteger, Printable } from "./base.ts";
import type { EllipticCurve } from "./curve.ts";
import { realRegulator } from "./heights.ts";
import { MordellWeilGroup } from "./mordell_weil.ts";

/** Derivatives are taken up to this order. */
const MOST_DERIVATIVES = 40;

/** A value that may be 0 is followed only to so many bits, since each further one costs terms. */
const ZERO_BITS = 40;

/** The least real period and the least imaginary one over i, to any precision. */
export function realPeriods(E: EllipticCurve): RealNumber[] {
  const { rational } = E.model;
  return [realPeriod, imaginaryPeriod].map((period) => new RealNumber((R, _, ctx) => period(R, rational, ctx)));
}

/**
 * The least positive a and b for which a and i b are periods of the minimal model, as decimals. They span the lattice
 * if the discriminant is positive, and otherwise a and (a + i b) / 2 do.
 *
 * ```ts
 * console.log(periods(new EllipticCurve([0, 0, 1, -1, 0]), 6)); // [ "2.99346", "2.45139" ]
 * ```
 */
export function periods(E: EllipticCurve, digits: number = USUAL_DIGITS): string[] {
  return realPeriods(E).map((period) => period.decimal(digits, E.context()));
}

/**
 * The L-function of a curve over Q, at s = 1. Its values are decimals of which every digit is proved. The work grows
 * like the square root of the conductor.
 *
 * ```ts
 * const L = new LFunction(new EllipticCurve([0, 0, 1, -1, 0]));
 * console.log(L.analyticRank(), L.derivative(1, 8), L.analyticSha()); // 1 0.30599977 1
 * ```
 */
export class LFunction extends Printable {
  /** The curve. */
  readonly curve: EllipticCurve;
  #leading?: LeadingTerm;

  /** The L-function of a curve. */
  constructor(curve: EllipticCurve) {
    super();
    if (!curve.model.overQ) throw new InputError("the L-function is computed only for curves over Q");
    this.curve = curve;
  }

  /** A Taylor coefficient at 1, of the function itself or of the completed one. */
  #coefficient(kind: "plain" | "completed", order: number): RealNumber {
    const { rational } = this.curve.model;
    return new RealNumber(
      ({ bits }, _, ctx) => lSeriesOf(rational, ctx).taylor(order, bits, ctx)[kind][order],
      [],
      ZERO_BITS,
    );
  }

  /** @internal */
  realDerivative(order: Exact): RealNumber {
    const k = exactInteger(order);
    if (k < 0n || k > MOST_DERIVATIVES) {
      throw new InputError(`the order of a derivative must be between 0 and ${MOST_DERIVATIVES}`);
    }
    const factorial = product(tabulate(Number(k), (i) => BigInt(i + 1)));
    return new RealNumber((R, [c]) => R.mul(c, R.from(factorial)), [this.#coefficient("plain", Number(k))]);
  }

  /** The derivative of some order at 1; for order 0, the value. One that cannot be told from 0 is "0 +- 1e-12". */
  derivative(order: Exact, digits: number = USUAL_DIGITS): string {
    return this.realDerivative(order).decimal(digits, this.curve.context());
  }

  get #leadingTerm(): LeadingTerm {
    return this.#leading ??= leadingTerm(this.curve.model, ROUGH_BITS, this.curve.context());
  }

  /** The order of vanishing at 1. If it is 0 or 1, that is proved, and it is the rank. A higher order is numerical. */
  analyticRank(): number {
    return this.#leadingTerm.rank;
  }

  /** @internal */
  realRegulatorTimesSha(): RealNumber {
    const operands = [this.#coefficient("completed", this.analyticRank()), bsdFactor(this.curve.model)];
    return new RealNumber((R, [coefficient, factor]) => divide(R, coefficient, factor), operands);
  }

  /** The regulator times the order of Sha, as the conjecture of Birch and Swinnerton-Dyer predicts it. */
  regulatorTimesSha(digits: number = USUAL_DIGITS): string {
    return this.realRegulatorTimesSha().decimal(digits, this.curve.context());
  }

  /** The order of Sha that it predicts. That needs the generators, and throws a LimitError if they are not found. */
  analyticSha(): number {
    const { curve } = this;
    const generators = this.analyticRank() === 0 ? [] : new MordellWeilGroup(curve).generators();
    const sha = analyticSha(this.#leadingTerm, realRegulator(generators), curve.context());
    if (sha === undefined) throw new LimitError("the order of Sha is too large to be told exactly");
    return sha;
  }

  /** Its curve, in words. */
  override toString(): string {
    return `the L-function of ${this.curve}`;
  }
}
