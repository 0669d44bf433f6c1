import type { Context } from "../context.ts";
import { check } from "../errors.ts";
import { rootsMod } from "../arith/factor_finite.ts";
import { ZX } from "../arith/factor_rational.ts";
import { invMod, mod, valuation } from "../arith/integer.ts";
import { cartesian } from "../arith/list.ts";
import { ZZ } from "../arith/ring.ts";
import { weierstrassInvariants } from "./weierstrass.ts";

/** The reduction of a minimal model at a prime. */
export interface LocalData {
  /** The Kodaira symbol, such as "I0", "I3", "IV" or "I2*". */
  readonly kodaira: string;
  /** The exponent of p in the conductor. */
  readonly conductorExponent: number;
  /** The Tamagawa number. */
  readonly tamagawa: number;
  /** An x-coordinate near which lie the points of every non-identity component. */
  readonly centre: bigint;
}

/** Tate's algorithm, for a model that is minimal at p. */
export function tate(ainvs: readonly bigint[], p: bigint, ctx: Context): LocalData {
  let [a1, a2, a3, a4, a6] = ainvs;
  let centre = 0n;
  const { b2, b4, b6, c4, discriminant } = weierstrassInvariants(ZZ, ainvs);
  const n = valuation(discriminant, p);
  const result = (kodaira: string, components: number, tamagawa: number): LocalData => (
    { kodaira, conductorExponent: n === 0 ? 0 : n + 1 - components, tamagawa, centre }
  );
  const move = (r: bigint, s: bigint, t: bigint): void => {
    a6 += r * (a4 + r * (a2 + r)) - t * (a3 + t + r * a1);
    a4 += 2n * r * a2 + 3n * r * r - s * a3 - (t + r * s) * a1 - 2n * s * t;
    a3 += r * a1 + 2n * t;
    a2 += 3n * r - s * (a1 + s);
    a1 += 2n * s;
    centre += r;
  };
  /** The number of roots modulo p, and the repeated one if there is one. */
  const roots = (...f: bigint[]): [number, bigint | undefined] => {
    const all = rootsMod(f, p, ctx);
    return [all.length, all.find((r) => ZX.evaluate(ZX.derivative(f), r) % p === 0n)];
  };
  if (n === 0) return result("I0", 1, 1);

  if (p === 2n) {
    const [x, y] = [...cartesian([[0n, 1n], [0n, 1n]])].find(([x, y]) =>
      [y + (a1 * x + a3) * y + x + (a2 + a4) * x + a6, a1 * x + a3, a1 * y + x + a4].every((v) => v % 2n === 0n)
    )!;
    move(x, 0n, y);
  } else {
    const x = roots(b6, 2n * b4, b2, 4n)[1]!;
    move(x, 0n, mod(-(a1 * x + a3) * invMod(2n, p), p));
  }
  const [tangents, cusp] = roots(-a2, a1, 1n);
  if (c4 % p !== 0n) return result(`I${n}`, n, tangents > 0 ? n : 2 - n % 2);
  move(0n, cusp!, 0n);
  if (a6 % p ** 2n !== 0n) return result("II", 1, 1);
  if (a4 % p ** 2n !== 0n) return result("III", 2, 2);
  const [count, y1] = roots(-a6 / p ** 2n, a3 / p, 1n);
  if (y1 === undefined) return result("IV", 3, 1 + count);
  move(0n, 0n, p * y1);
  const [simple, x1] = roots(a6 / p ** 3n, a4 / p ** 2n, a2 / p, 1n);
  if (x1 === undefined) return result("I0*", 5, 1 + simple);
  move(p * x1, 0n, 0n);
  if (a2 % p ** 2n !== 0n) {
    for (let m = 1, q = p * p;; m += 2, q *= p) {
      const [inY, y] = roots(-a6 / (q * q), a3 / q, 1n);
      if (y === undefined) return result(`I${m}*`, 5 + m, 2 + inY);
      move(0n, 0n, q * y);
      const [inX, x] = roots(a6 / (p * q * q), a4 / (p * q), a2 / p);
      if (x === undefined) return result(`I${m + 1}*`, 6 + m, 2 + inX);
      move(q * x, 0n, 0n);
    }
  }
  const [branches, y2] = roots(-a6 / p ** 4n, a3 / p ** 2n, 1n);
  if (y2 === undefined) return result("IV*", 7, 1 + branches);
  move(0n, 0n, p * p * y2);
  if (a4 % p ** 4n !== 0n) return result("III*", 8, 2);
  check(a6 % p ** 6n !== 0n, `the model is minimal at ${p}`);
  return result("II*", 9, 1);
}
