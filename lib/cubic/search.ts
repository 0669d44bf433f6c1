import type { Context } from "../context.ts";
import { rationalRoots, ZX } from "../arith/factor_rational.ts";
import { SmallField } from "../arith/finite_field.ts";
import { gcd, log2, primitive } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { QQ, rational, rationalText } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { invSmall, primesUpTo } from "../arith/small.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { applyTo, identity } from "../linear/matrix.ts";
import type { Curve } from "../curve/curve.ts";
import type { AffinePoint } from "../curve/rational_points.ts";
import { alongLine, FormRing } from "./form.ts";
import type { Cubic } from "./invariants.ts";

const SIEVE_PRIMES = primesUpTo(180).slice(1);

/**
 * For one prime q: the x, as bits, for which the line through (x : y : 0) and (0 : 0 : 1) can hold a point modulo q.
 */
class LineSieve {
  readonly #patterns: Int32Array[] = [];
  /** By x / y, or at position q for y = 0: 0 for unknown, 1 for no point and 2 for a point. */
  readonly #verdicts: Uint8Array;
  readonly #form: number[];

  constructor(readonly q: number, C: Cubic, readonly bound: number) {
    const F = new SmallField(q);
    this.#verdicts = new Uint8Array(q + 1);
    this.#form = C.map((c) => F.from(c));
  }

  #passes(ratio: number): boolean {
    if (this.#verdicts[ratio] === 0) {
      const q = this.q;
      const c = this.#form;
      const [x, y] = ratio === q ? [1, 0] : [ratio, 1];
      const g0 = (((c[0] * x + c[1] * y) * x + c[3] * y) % q * x + c[6] * y) % q;
      const g1 = ((c[2] * x + c[4] * y) * x + c[7] * y) % q;
      const g2 = (c[5] * x + c[8] * y) % q;
      // A vanishing top coefficient allows z to have q in its denominator.
      let found = c[9] === 0 && g2 === 0;
      for (let z = 0; z < q && !found; z++) found = (((c[9] * z + g2) * z + g1) * z + g0) % q === 0;
      this.#verdicts[ratio] = found ? 2 : 1;
    }
    return this.#verdicts[ratio] === 2;
  }

  /** The bits for x = 32 word - bound and the 31 numbers after it. Only `wanted` bits are examined until they recur. */
  mask(y: number, word: number, wanted: number): number {
    const q = this.q;
    const residue = y % q;
    const pattern = this.#patterns[residue] ??= new Int32Array(2 * q);
    const at = 2 * (word % q);
    let missing = wanted & ~pattern[at + 1];
    if (missing !== 0) {
      const inverse = residue === 0 ? 0 : invSmall(residue, q);
      const start = (32 * word - this.bound) % q + q;
      pattern[at + 1] |= missing;
      for (; missing !== 0; missing &= missing - 1) {
        const bit = missing & -missing;
        if (this.#passes(residue === 0 ? q : (start + 31 - Math.clz32(bit)) * inverse % q)) pattern[at] |= bit;
      }
    }
    return wanted & pattern[at];
  }
}

/**
 * The rational points of a smooth cubic in which two of the coordinates are in the ratio of integers up to `bound`.
 * The third coordinate, the one whose cube has the least coefficient, is solved for, so it may be of any size.
 */
export function* searchPoints(cubic: Cubic, bound: number, ctx: Context): Generator<Vector> {
  const last = minimumBy([0, 1, 2], (i) => log2(cubic[[0, 6, 9][i]]));
  const unit = identity(ZZ, 3);
  const change = tabulate(3, (i) => unit[(i + 2 - last) % 3]);
  const C = new FormRing(ZZ).substitute(cubic, change);
  const original = (point: Vector): Vector => primitive(applyTo(ZZ, change, point));
  const sieves = SIEVE_PRIMES.filter((q) => C[9] === 0n || C[9] % BigInt(q) !== 0n).map((q) =>
    new LineSieve(q, C, bound)
  );
  if (C[9] === 0n) yield original([0n, 0n, 1n]);
  for (let y = 0; y <= bound; y++) {
    ctx.poll();
    for (let word = 0; 32 * word <= 2 * bound; word++) {
      let live = -1;
      for (let i = 0; i < sieves.length && live !== 0; i++) live = sieves[i].mask(y, word, live);
      for (; live !== 0; live &= live - 1) {
        const x = 32 * word - bound + 31 - Math.clz32(live & -live);
        const start = [BigInt(x), BigInt(y), 0n];
        if (x > bound || gcd(start[0], start[1]) !== 1n || (y === 0 && x < 0)) continue;
        for (const z of rationalRoots(ZX.trim(alongLine(ZZ, C, start, unit[2])), ctx)) {
          yield original([start[0] * z.den, start[1] * z.den, z.num]);
        }
      }
    }
  }
}

/** One of each pair P, -P of points whose x on the minimal model is a ratio of integers up to `bound`. */
export function* smallPoints(curve: Curve, bound: number, ctx: Context): Generator<AffinePoint> {
  const [a1, a2, a3, a4, a6] = curve.ainvs;
  const seen = new Set<string>();
  for (const [x, y, z] of searchPoints([-1n, 0n, -a2, 0n, a1, -a4, 0n, 1n, a3, -a6], bound, ctx)) {
    if (z === 0n) continue;
    const abscissa = rational(x, z);
    if (!seen.has(rationalText(abscissa))) yield curve.toShort(QQ, [abscissa, rational(y, z)], true);
    seen.add(rationalText(abscissa));
  }
}
