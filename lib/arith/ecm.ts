import type { Context } from "../context.ts";
import { gcd, invMod, ZeroDivisor } from "./integer.ts";

type XZ = readonly [bigint, bigint];

const WHEEL = 210;

/**
 * One curve of Lenstra's method, in Montgomery form with Suyama's parameters. `primes` lists the primes
 * up to the bound of the second stage. Returns a divisor of n, which may be 1 or n.
 */
export function ellipticCurveDivisor(n: bigint, firstBound: number, primes: readonly number[], ctx: Context): bigint {
  const sigma = 6n + ctx.bigBelow(1n << 30n);
  const u = sigma * sigma - 5n;
  const v = 4n * sigma;
  let a24: bigint;
  try {
    a24 = (v - u) ** 3n * (3n * u + v) * invMod(16n * u ** 3n * v, n) % n;
  } catch (error) {
    if (error instanceof ZeroDivisor) return error.factor;
    throw error;
  }
  const double = ([x, z]: XZ): XZ => {
    const s = (x + z) * (x + z) % n;
    const d = (x - z) * (x - z) % n;
    return [s * d % n, (s - d) * (d + a24 * (s - d)) % n];
  };
  const add = (p: XZ, q: XZ, difference: XZ): XZ => {
    const s = (p[0] - p[1]) * (q[0] + q[1]) % n;
    const d = (p[0] + p[1]) * (q[0] - q[1]) % n;
    return [difference[1] * (s + d) * (s + d) % n, difference[0] * (s - d) * (s - d) % n];
  };
  const times = (p: XZ, k: number): XZ => {
    let low = p;
    let high = double(p);
    for (const bit of k.toString(2).slice(1)) {
      [low, high] = bit === "1" ? [add(low, high, p), double(high)] : [double(low), add(low, high, p)];
    }
    return low;
  };
  let point: XZ = [u ** 3n % n, v ** 3n % n];
  let next = 0;
  for (; primes[next] <= firstBound; next++) {
    if (next % 64 === 0) ctx.poll();
    point = times(point, primes[next] ** Math.floor(Math.log(firstBound) / Math.log(primes[next])));
  }
  if (gcd(point[1], n) !== 1n) return gcd(point[1], n);

  const baby: XZ[] = [];
  for (let j = 1; j <= WHEEL / 2; j += 2) baby[j] = times(point, j);
  const stride = times(point, WHEEL);
  let step = Math.round(primes[next] / WHEEL);
  let accumulated = 1n;
  let giant = times(stride, step);
  let ahead = times(stride, step + 1);
  for (; next < primes.length; next++) {
    if (next % 4096 === 0) ctx.poll();
    for (; step < Math.round(primes[next] / WHEEL); step++) [giant, ahead] = [ahead, add(ahead, stride, giant)];
    const near = baby[Math.abs(primes[next] - step * WHEEL)];
    accumulated = accumulated * (giant[0] * near[1] - near[0] * giant[1]) % n;
  }
  return gcd(accumulated, n);
}
