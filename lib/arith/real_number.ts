// A real number that can be computed to any precision, and its decimal digits. No digit is given that is not proved.
import type { Context } from "../context.ts";
import { InputError, LimitError } from "../errors.ts";
import { abs, bitLength } from "./integer.ts";
import type { Rational } from "./rational.ts";
import { floorOfUpperEnd, type RealBall, RealBalls, signOf, TooCoarse } from "./real_ball.ts";

/** A real number is shown with this many digits unless more are asked for. */
export const USUAL_DIGITS = 12;

/** No more digits than these can be asked for. */
export const MOST_DIGITS = 2000;

/** The first attempt has this many more bits than the digits need. */
const SPARE_BITS = 16;

/** The precision of the first attempt at the usual digits. */
export const USUAL_BITS: number = bitsFor(USUAL_DIGITS);

/** A number that may be 0 is followed until it is known to be below 2 to the minus this. */
const ZERO_BITS = 200;

/** The precision is raised by at most this much to get past a cancellation. */
const MOST_EXTRA_BITS = 8192;

function bitsFor(digits: number): number {
  return Math.ceil(digits * Math.log2(10)) + SPARE_BITS;
}

/** Refuses a number of digits that cannot be asked for. */
export function requireDigits(digits: number): void {
  if (!Number.isInteger(digits) || digits < 1 || digits > MOST_DIGITS) {
    throw new InputError(`the number of digits must be between 1 and ${MOST_DIGITS}`);
  }
}

/** The number significand 10^(exponent - digits + 1), where the significand has so many digits. */
interface Decimal {
  readonly significand: bigint;
  readonly exponent: number;
}

/** The positive number n 2^shift, rounded to some significant digits. */
function roundedDecimal(n: bigint, shift: number, digits: number): Decimal {
  const limit = 10n ** BigInt(digits);
  // The first exponent is too small, if anything.
  for (let exponent = Math.floor((bitLength(n) - 1 + shift) * Math.log10(2)) - 1;; exponent++) {
    const places = digits - 1 - exponent;
    const top = (n << BigInt(Math.max(shift, 0))) * 10n ** BigInt(Math.max(places, 0));
    const bottom = (1n << BigInt(Math.max(-shift, 0))) * 10n ** BigInt(Math.max(-places, 0));
    const significand = (2n * top + bottom) / (2n * bottom);
    if (significand < limit) return { significand, exponent };
  }
}

/** Smaller numbers are written with an exponent. */
const LEAST_PLAIN_EXPONENT = -6;

/** The text of a decimal. A large number gets an exponent, so that no zero passes for a known digit. */
function decimalText({ significand, exponent }: Decimal): string {
  const digits = `${significand}`;
  const withPoint = (at: number): string => at < digits.length ? `${digits.slice(0, at)}.${digits.slice(at)}` : digits;
  if (exponent >= digits.length || exponent < LEAST_PLAIN_EXPONENT) return `${withPoint(1)}e${exponent}`;
  return exponent >= 0 ? withPoint(exponent + 1) : `0.${"0".repeat(-exponent - 1)}${digits}`;
}

/** Some digits of the numbers in a ball without 0, if they all round alike, or else differ by next to nothing. */
function digitsOfBall({ mid, radius, exponent }: RealBall, digits: number): string | undefined {
  const size = abs(mid);
  const [low, high] = [size - radius, size + radius].map((end) => decimalText(roundedDecimal(end, exponent, digits)));
  // A number that lies just halfway between two decimals may be rounded either way.
  const isHalfway = bitLength(size) - bitLength(radius) > bitsFor(digits) + ZERO_BITS;
  if (low !== high && !isHalfway) return undefined;
  return mid < 0n ? `-${high}` : high;
}

/** A ball without 0, rounded to as many of the usual digits as are known. It must be narrow enough for two. */
export function knownDigitsOf(ball: RealBall): number {
  let text: string | undefined;
  for (let digits = USUAL_DIGITS; text === undefined; digits--) text = digitsOfBall(ball, digits);
  return parseFloat(text);
}

/** A decimal text without the zeros at the end of its fraction. */
export function withoutTrailingZeros(text: string): string {
  return text.replace(/(\.\d*?)0+(?=e|$)/, "$1").replace(/\.(?=e|$)/, "");
}

/** Makes a ball for a real number from balls for its operands. The balls must shrink to it as the precision grows. */
export type RealRule = (R: RealBalls, operands: readonly RealBall[], ctx: Context) => RealBall;

/** A real number, as a rule that encloses it as tightly as is wanted. */
export class RealNumber {
  #known?: { readonly bits: number; readonly ball: RealBall };

  /** If it may be 0, it is followed until it is below 2 to the minus `zeroBits`. A costly rule asks for fewer. */
  constructor(
    readonly rule: RealRule,
    readonly operands: readonly RealNumber[] = [],
    readonly zeroBits: number = operands.reduce((least, { zeroBits }) => Math.min(least, zeroBits), ZERO_BITS),
  ) {}

  /** A rational number. */
  static of(value: Rational): RealNumber {
    return new RealNumber((R) => R.fromRational(value));
  }

  #isKnownTo(bits: number): boolean {
    return this.#known !== undefined && this.#known.bits >= bits;
  }

  /** A ball from working at some precision. It may throw TooCoarse. A sum of many terms is no burden on the stack. */
  ball(R: RealBalls, ctx: Context): RealBall {
    const pending: RealNumber[] = [this];
    for (let last = pending.at(-1); last; last = pending.at(-1)) {
      ctx.poll();
      const missing = last.operands.filter((operand) => !operand.#isKnownTo(R.bits));
      if (last.#isKnownTo(R.bits)) pending.pop();
      else if (missing.length > 0) pending.push(...missing);
      else last.#known = { bits: R.bits, ball: last.rule(R, last.operands.map((x) => x.#known!.ball), ctx) };
    }
    return this.#known!.ball;
  }

  /** What `read` makes of the first ball that is tight enough for it. */
  #refine<T>(firstBits: number, read: (ball: RealBall, R: RealBalls) => T | undefined, ctx: Context): T {
    for (let extra = 0; extra <= MOST_EXTRA_BITS; extra = 2 * extra || USUAL_BITS) {
      const R = new RealBalls(firstBits + extra);
      try {
        const result = read(this.ball(R, ctx), R);
        if (result !== undefined) return result;
      } catch (error) {
        if (!(error instanceof TooCoarse)) throw error;
      }
    }
    throw new LimitError(`over ${MOST_EXTRA_BITS} binary digits of a real number cancel`);
  }

  /** A ball whose radius is below 2^-bits times the number, which must not be 0. */
  within(bits: number, ctx: Context): RealBall {
    return this.#refine(
      bits + SPARE_BITS,
      (ball) => ball.radius << BigInt(bits) < abs(ball.mid) ? ball : undefined,
      ctx,
    );
  }

  /** Its sign. That is 0 also for a number that is proved to be below 2^-zeroBits, but not to differ from 0. */
  sign(ctx: Context): number {
    const { zeroBits } = this;
    return this.#refine(USUAL_BITS, (ball, R) => signOf(ball) ?? (R.upperLog2(ball) < -zeroBits ? 0 : undefined), ctx);
  }

  /** The greatest integer below it. Throws a LimitError if it cannot be told from an integer. */
  floor(ctx: Context): bigint {
    const integerBits = this.#refine(USUAL_BITS, (ball, R) => Math.max(0, Math.ceil(R.upperLog2(ball))), ctx);
    const isNarrow = ({ radius, exponent }: RealBall): boolean => radius === 0n || bitLength(radius) + exponent < -1;
    const top = this.#refine(
      integerBits + USUAL_BITS,
      (ball) => isNarrow(ball) ? floorOfUpperEnd(ball) : undefined,
      ctx,
    );
    const side = new RealNumber((R, [x]) => R.sub(x, R.from(top)), [this]).sign(ctx);
    if (side === 0) throw new LimitError("a real number cannot be told from the point at which its rounding changes");
    return side > 0 ? top : top - 1n;
  }

  /** It rounded to some significant digits. A number that cannot be told from 0 is written as "0 +- 1e-60". */
  decimal(digits: number, ctx: Context): string {
    requireDigits(digits);
    const zeroPlaces = Math.max(digits, Math.floor(this.zeroBits * Math.log10(2)));
    const read = (ball: RealBall, R: RealBalls): string | undefined => {
      if (R.isZero(ball)) return "0";
      if (signOf(ball) !== undefined) return digitsOfBall(ball, digits);
      return R.upperLog2(ball) < -bitsFor(zeroPlaces) ? `0 +- 1e-${zeroPlaces}` : undefined;
    };
    return this.#refine(bitsFor(digits), read, ctx);
  }

  /** It rounded to the usual digits, as a double. */
  rounded(ctx: Context): number {
    return parseFloat(this.decimal(USUAL_DIGITS, ctx));
  }
}
