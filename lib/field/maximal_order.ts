import type { Context } from "../context.ts";
import { perfectPowerBase, primeDivisors } from "../arith/factor_integer.ts";
import { SmallField } from "../arith/finite_field.ts";
import { abs, coprimePart, exactRoot, gcd, sortedSet, ZeroDivisor } from "../arith/integer.ts";
import { primesUpTo } from "../arith/small.ts";
import { ZZ } from "../arith/ring.ts";
import { echelonMod, integerDeterminant, kernelMod } from "../linear/integer_matrix.ts";
import { type Echelon, identity, kernel, mapMatrix, type Matrix, multiply } from "../linear/matrix.ts";
import { integersAt, leftOrder } from "./enlarge.ts";
import { Order } from "./order.ts";

/** The nilpotent elements of O / pO. */
export function radical(order: Order, p: bigint): Echelon<bigint> {
  if (p > order.n) return echelonMod(kernelMod(order.traceForm(), p), p);
  // Frobenius is linear, and a high enough power of it kills just the nilpotents.
  const F = new SmallField(Number(p));
  const table = order.table.map((rows) => mapMatrix(rows, (c) => F.from(c)));
  const frobenius = table.map((products, i) => {
    let power = products[i];
    for (let k = 2; k < p; k++) power = F.combine(power, products);
    return power;
  });
  let iterate = frobenius;
  for (let q = p; q < order.n; q *= p) iterate = multiply(F, iterate, frobenius);
  return echelonMod(mapMatrix(kernel(F, iterate), BigInt), p);
}

/** An order that is being enlarged by Zassenhaus's Round 2. */
export class GrowingOrder {
  /** The basis of the first order, in the current coordinates. */
  original: Matrix<bigint>;
  discriminant: bigint;

  constructor(public order: Order, ctx: Context, discriminant?: bigint) {
    this.original = identity(ZZ, order.n);
    this.discriminant = discriminant ?? integerDeterminant(order.traceForm(), ctx);
  }

  /** Makes the order maximal at p, and tells whether it grew. */
  maximiseAt(p: bigint, ctx: Context): boolean {
    const before = this.discriminant;
    while (this.discriminant % (p * p) === 0n) {
      ctx.poll();
      const step = leftOrder(this.order.table, integersAt(p), radical(this.order, p), true, ctx);
      if (!step) break;
      this.order = new Order(step.table, step.toNew(this.order.one));
      this.original = this.original.map(step.toNew);
      this.discriminant /= p ** BigInt(2 * step.pivots.length);
    }
    return before !== this.discriminant;
  }

  /**
   * Makes the order maximal, given primes outside which its algebra is unramified. The rest of the
   * discriminant is then the square of an index, and is removed without factoring it (Buchmann and Lenstra).
   */
  maximise(ramified: readonly bigint[], ctx: Context): void {
    const known = sortedSet([...ramified, ...primesUpTo(this.order.n).map(BigInt)]);
    for (const p of known) this.maximiseAt(p, ctx);
    const rest = (): bigint => abs(coprimePart(this.discriminant, known));
    for (const pending: bigint[] = []; rest() !== 1n;) {
      const part = gcd(pending.pop() ?? 0n, exactRoot(rest(), 2) ?? rest());
      if (part === 1n) continue;
      const m = perfectPowerBase(part);
      try {
        if (this.maximiseAt(m, ctx)) continue;
        for (const p of primeDivisors(m, ctx)) {
          known.push(p);
          this.maximiseAt(p, ctx);
        }
      } catch (error) {
        if (!(error instanceof ZeroDivisor)) throw error;
        pending.push(m / error.factor, error.factor);
      }
    }
  }
}
