// Square roots and exponentials in fixed point. They carry no error bounds, and serve only to guide a search.
import { type Complex, ComplexField } from "./complex.ts";
import { pi } from "./elementary.ts";
import { abs, integerRoot } from "./integer.ts";
import { cached } from "./list.ts";
import { inUnits, RealBalls } from "./real_ball.ts";

/** The product with 2^k, rounded down. */
export function shifted([re, im]: Complex, k: bigint): Complex {
  return [re << k, im << k];
}

export function conjugate([re, im]: Complex): Complex {
  return [re, -im];
}

/** The fraction num / den. */
export function fraction(C: ComplexField, num: number | bigint, den: number | bigint): Complex {
  return [(BigInt(num) << C.shift) / BigInt(den), 0n];
}

/** The square root whose real part is not negative. */
export function complexSqrt(C: ComplexField, [re, im]: Complex): Complex {
  const modulus = im === 0n ? abs(re) : integerRoot(re * re + im * im, 2);
  const larger = integerRoot(modulus + abs(re) << C.shift - 1n, 2);
  if (larger === 0n) return C.zero;
  const smaller = (abs(im) << C.shift - 1n) / larger;
  const sign = im < 0n ? -1n : 1n;
  return re >= 0n ? [larger, sign * smaller] : [smaller, sign * larger];
}

const TWO_PI = new Map<number, bigint>();

/** e(z) = exp(2 pi i z). The argument is halved until the series is short, and the sum is squared as often. */
export function turn(C: ComplexField, [re, im]: Complex): Complex {
  const halvings = Math.ceil(Math.sqrt(C.bits));
  const spare = BigInt(2 * halvings);
  const work = new ComplexField(C.bits + 2 * halvings);
  const twoPi = cached(TWO_PI, work.bits, () => inUnits(pi(new RealBalls(work.bits + 8)), -work.bits - 1).mid);
  const small = work.mul([0n, twoPi], shifted([re % C.one[0], im], spare - BigInt(halvings)));
  let total = work.zero;
  let term = work.one;
  for (let n = 1n; !work.isZero(term); n++) {
    total = work.add(total, term);
    const [x, y] = work.mul(term, small);
    term = [x / n, y / n];
  }
  for (let i = 0; i < halvings; i++) total = work.mul(total, total);
  return shifted(total, -spare);
}
