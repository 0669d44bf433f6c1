import { perfectPowerBase, primeDivisors } from "../arith/factor_integer.ts";
import { abs, coprimePart, exactRoot, gcd, sortedSet, valuation, ZeroDivisor } from "../arith/integer.ts";
import { isPrime } from "../arith/primality.ts";
import { sum } from "../arith/ring.ts";
import { primesUpTo } from "../arith/small.ts";
import type { Context } from "../context.ts";
import { integerDeterminant } from "../linear/integer_matrix.ts";
import type { Echelon } from "../linear/matrix.ts";
import { type Enlargement, integersAt, isTamelyHereditary, leftOrder, type Localisation } from "./enlarge.ts";
import type { Order, Table } from "./order.ts";
import { type Lattice, Overorder } from "./overorder.ts";
import { DIGITS_PER_STEP, truncated, truncationAt } from "./truncation.ts";

/** The nilpotent elements of O / pO. */
export function radical<T, R>(table: Table<T>, local: Localisation<T, R>, p: bigint): Echelon<R> {
  const { ring } = local;
  if (p > table.length) {
    const traces = table.map((rows) => [sum(ring, rows.map((row, j) => row[j]))]);
    return local.echelon(local.kernel(table.map((rows) => rows.map((row) => local.combine(row, traces)[0]))));
  }
  // Frobenius is linear, and a high enough power of it kills just the nilpotents.
  const reduced = (row: readonly T[]): T[] => row.map((c) => local.lift(local.reduce(c)));
  const frobenius = table.map((products, i) => {
    let power = reduced(products[i]);
    for (let k = 2; k < p; k++) power = reduced(local.combine(power, products));
    return power;
  });
  let iterate = frobenius;
  for (let q = p; q < table.length; q *= p) iterate = iterate.map((row) => reduced(local.combine(row, frobenius)));
  return local.echelon(local.kernel(iterate));
}

/** Steps of Round 2 at p, at most `limit` of them. `level` is the valuation of the discriminant. */
function roundTwo<T, R>(
  start: Table<T>,
  local: Localisation<T, R>,
  p: bigint,
  level: number,
  limit: number,
  ctx: Context,
): { steps: Enlargement<T>[]; isMaximal: boolean } {
  const steps: Enlargement<T>[] = [];
  while (level >= 2) {
    if (steps.length === limit) return { steps, isMaximal: false };
    ctx.poll();
    const table = steps.at(-1)?.table() ?? start;
    const nilpotents = radical(table, local, p);
    if (isTamelyHereditary(nilpotents, level) && isPrime(p)) break;
    const step = leftOrder(table, local, nilpotents, true, ctx);
    if (!step) break;
    steps.push(step);
    level -= 2 * step.pivots.length;
  }
  return { steps, isMaximal: true };
}

/** An order that is being enlarged by Zassenhaus's Round 2. */
export class GrowingOrder {
  discriminant: bigint;
  readonly #order: Overorder;

  /** A discriminant of 0 stands for one that is not known. */
  constructor(readonly first: Order, ctx: Context, discriminant?: bigint) {
    this.#order = new Overorder(first.table, true);
    this.discriminant = discriminant ?? integerDeterminant(first.traceForm(), ctx);
  }

  /** The basis, on that of the first order. */
  get basis(): Lattice {
    return this.#order.basis;
  }

  /** Makes the order maximal at p, and tells whether it grew. */
  maximiseAt(p: bigint, ctx: Context): boolean {
    const before = this.discriminant;
    const truncation = before % (p * p) === 0n ? truncationAt(p) : undefined;
    for (let isDone = false; !isDone && this.discriminant % (p * p) === 0n;) {
      const table = this.#order.tableAt(p, ctx);
      const level = this.discriminant === 0n ? Infinity : valuation(this.discriminant, p);
      const { steps, isMaximal } = truncation
        ? roundTwo(
          truncated(table, truncation),
          truncation,
          p,
          level,
          Math.floor(truncation.digits / DIGITS_PER_STEP),
          ctx,
        )
        : roundTwo(table, integersAt(p), p, level, Infinity, ctx);
      this.discriminant /= p ** BigInt(2 * this.#order.enlarge(p, steps));
      isDone = isMaximal;
    }
    return before !== this.discriminant;
  }

  /**
   * Makes the order maximal, given primes outside which its algebra is unramified. The rest of the
   * discriminant is then the square of an index, and is removed without factoring it (Buchmann and Lenstra).
   */
  maximise(ramified: readonly bigint[], ctx: Context): void {
    const known = sortedSet([...ramified, ...primesUpTo(this.first.n).map(BigInt)]);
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
