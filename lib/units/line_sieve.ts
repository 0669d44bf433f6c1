// The sieve for large fields. Its relations may have two large primes.
import { tabulate } from "../arith/list.ts";
import { passesFermat, SEMIPRIME_LIMIT, splitSemiprime } from "../arith/semiprime.ts";
import { gcdSmall, invSmall, modSmall, primesUpTo } from "../arith/small.ts";
import type { Context, SharedWork } from "../context.ts";
import { type LineKernel, type LineSetting, PlainLineKernel, PRIME_GROUP } from "../kernels/lines.ts";
import { simdLineKernel } from "../kernels/simd_lines.ts";
import { decodeSmooth, encodeSmooth } from "./batches.ts";
import { sample } from "./character.ts";
import { factorise } from "./factorise.ts";
import type { LinePlan } from "./line_plan.ts";
import { type Line, LineLattice } from "./lines.ts";
import { type PrimeTable, type Smooth, type TableData, tableFrom } from "./prime_table.ts";

/** Sieving the smallest primes costs the most and tells the least. So many of them are left to the survivors. */
const SKIPPED = 12;

/** The bits that those may bring. */
const SLACK = 9;

/** A line has this many thresholds, unless it is too short for them. */
const SEGMENTS = 8;
const SHORTEST_SEGMENT = 16;

/** The bits by which a survivor may miss: for powers, for primes of higher degree, and for rounding. */
const TOLERANCE = 1;

/** The sieve takes no powers and no primes of higher degree. They are sought above the prime numbers up to here. */
const TRIAL_PRIMES = primesUpTo(100);

/** Past this, the error of a norm may hide which integer its cofactor is. */
const LARGEST_COFACTOR = SEMIPRIME_LIMIT / 2;

const DOUBLE = new DataView(new ArrayBuffer(Float64Array.BYTES_PER_ELEMENT));

/** log2 x, rounded and kept within a byte. The exponent of a double gives it far sooner than Math.log2 does. */
function roundedBits(x: number): number {
  DOUBLE.setFloat64(0, x * Math.SQRT2);
  return Math.max(0, Math.min((DOUBLE.getUint16(0) >> 4) - 1023, 255));
}

/** One lattice to sieve: the positions in the factor base of the primes of J. */
export type LineJob = readonly number[];

/** Finds elements of the inverses of ideals that factor over a base, but for at most two large primes. */
export class LineSieve {
  readonly #setting: LineSetting;
  readonly #kernel: LineKernel;
  /** The part of a norm that the sieve need not explain. */
  readonly #allowance: number;

  constructor(readonly table: PrimeTable, readonly plan: LinePlan, kernelFor = simdLineKernel) {
    const all = table.small.map(({ reduction }) => reduction).filter(({ prime }) => prime.f === 1);
    const sieved = all.sort((a, b) => a.p - b.p).slice(0, all.length - all.length % PRIME_GROUP);
    this.#setting = {
      primes: Int32Array.from(sieved, ({ p }) => p),
      logs: Uint8Array.from(sieved, ({ p }) => Math.round(Math.log2(p))),
      forms: tabulate(table.field.degree, (j) => Int32Array.from(sieved, ({ forms }) => forms[0][j])),
      width: plan.width,
      segment: Math.max(SHORTEST_SEGMENT, plan.width / SEGMENTS),
      skipped: SKIPPED,
      slack: SLACK,
    };
    this.#kernel = kernelFor(this.#setting) ?? new PlainLineKernel(this.#setting);
    this.#allowance = Math.min(plan.largeBound ** 2, LARGEST_COFACTOR) * 2 ** TOLERANCE;
  }

  /** For each sieved prime, the inverse of a denominator; 0 where it has none. */
  #inverses(poles: readonly number[]): Int32Array {
    const { primes } = this.#setting;
    const inverses = new Int32Array(primes.length);
    for (let i = 0; i < primes.length; i++) {
      const l = primes[i];
      if (i > 0 && l === primes[i - 1]) {
        inverses[i] = inverses[i - 1];
        continue;
      }
      let den = 1;
      for (let j = 0; j < poles.length; j++) den = modSmall(den * poles[j], l);
      inverses[i] = den === 0 ? 0 : invSmall(den, l);
    }
    return inverses;
  }

  /** The at most two large primes of a number that has no factor in the base. */
  #largeFactors(n: number): number[] | undefined {
    const { bound } = this.table;
    const { largeBound } = this.plan;
    if (n <= largeBound) return n === 1 ? [] : [n];
    if (n < bound * bound || n > largeBound * largeBound || passesFermat(n)) return undefined;
    const factor = splitSemiprime(n);
    return factor && Math.max(factor, n / factor) <= largeBound ? [factor, n / factor] : undefined;
  }

  /** The prime factors that a norm seems to have, given those that the sieve found. `unsieved` are tried as well. */
  #guessFactors(norm: number, found: number[], unsieved: readonly number[]): number[] | undefined {
    let rough = norm;
    for (const l of found) rough /= l;
    let rest = Math.round(rough);
    if (rest < 1 || rest > LARGEST_COFACTOR) return undefined;
    for (const l of unsieved) {
      for (; Math.floor(rest / l) * l === rest; rest /= l) found.push(l);
    }
    const large = this.#largeFactors(rest);
    return large && [...found, ...large];
  }

  /** Moves the kernel from one line to another. */
  #move(from: Line, to: Line): void {
    for (let axis = 0; axis < to.length; axis++) {
      const distance = to[axis] - from[axis];
      for (let steps = Math.abs(distance); steps > 0; steps--) this.#kernel.step(axis, distance > 0);
    }
  }

  /** The smooth elements on the short lines of a lattice. Only one search can be under way at a time. */
  *search(job: LineJob, ctx: Context): Generator<Smooth> {
    const { table } = this;
    const { primes, width, segment } = this.#setting;
    const lattice = LineLattice.of(table.field, job.map((id) => table.base[id]), ctx);
    if (!lattice) return;
    const poles = lattice.poles.map(({ p }) => Number(p));
    const unsieved = [...TRIAL_PRIMES, ...poles];
    const inverses = this.#inverses(poles);
    this.#kernel.start(lattice.vectors.map((v) => sample(v).limbs), inverses);

    const thresholds = new Uint8Array(width / segment);
    let current: Line = lattice.vectors.map(() => 0);
    for (const line of lattice.shortLines(this.plan)) {
      this.#move(current, line);
      current = line;
      lattice.turnTo(line);
      for (let s = 0; s < thresholds.length; s++) {
        thresholds[s] = roundedBits(lattice.normAt((s + 1 / 2) * segment - width / 2) / this.#allowance);
      }
      const survivors = this.#kernel.sieve(thresholds);
      for (let at = 0; at < survivors.length; at++) {
        const k = survivors[at++] - width / 2;
        const found: number[] = [];
        for (; survivors[at] >= 0; at++) {
          if (inverses[survivors[at]] !== 0) found.push(primes[survivors[at]]);
        }
        const factors = this.#guessFactors(lattice.normAt(k), found, unsieved);
        if (!factors) continue;
        // A multiple of a point adds only a rational number to its relation.
        if (line.reduce(gcdSmall, k) ** 2 !== 1) continue;
        const proved = factorise(table, lattice.numerator(line, k), job, factors, ctx);
        if (proved) yield proved;
      }
    }
    ctx.poll();
  }
}

/** The line sieve, as other threads do it. */
export const LINE_WORK: SharedWork<{ table: TableData; plan: LinePlan }, LineJob, Smooth[]> = {
  name: "lines",
  prepare({ table, plan }) {
    const sieve = new LineSieve(tableFrom(table), plan);
    return (job, ctx) => [...sieve.search(job, ctx)];
  },
  encode: encodeSmooth,
  decode: decodeSmooth,
};
