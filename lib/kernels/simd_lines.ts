// The kernel of the line sieve in WebAssembly: this file lays out its memory.
import { LIMB } from "../arith/limbs.ts";
import { type LineKernel, type LineSetting, OUTPUT_WORDS, PRIME_GROUP } from "./lines.ts";
import { type Machine, startMachine } from "./machine.ts";

/** Room for the limbs of one vector, and for what the kernel writes past the end of a line. */
const LIMB_BYTES = 1 << 14;
const SPILL_BYTES = 256;

/** Primes of so many times the width hit a line seldom enough for the kernel to look for those that do. */
const SELDOM = 3;

const WORD = Int32Array.BYTES_PER_ELEMENT;

/** A multiplier that takes the multiples of p, and only those, to small numbers modulo 2^32. */
function wordInverse(p: number): number {
  if (p === 2) return 1 << 31;
  // Newton's iteration doubles the number of correct bits, from 3.
  let inverse = p;
  for (let bits = 3; bits < 32; bits *= 2) inverse = Math.imul(inverse, 2 - Math.imul(p, inverse));
  return inverse;
}

/** The address of each region, and the number of bytes in all. */
function layOut({ primes, forms, width, segment }: LineSetting): Record<Region | "end", number> {
  const list = WORD * primes.length;
  const sizes: Record<Region, number> = {
    line: width + SPILL_BYTES,
    roots: list,
    primes: list,
    inverses: list,
    scales: list,
    hits: list,
    logs: primes.length,
    forms: forms.length * list,
    residues: forms.length * list,
    limbs: LIMB_BYTES,
    thresholds: width / segment,
    out: WORD * OUTPUT_WORDS + 2 * list,
  };
  const at = { ...sizes, end: 0 };
  for (const region of Object.keys(sizes) as Region[]) {
    at[region] = at.end;
    at.end += 64 * Math.ceil(sizes[region] / 64);
  }
  return at;
}

type Region =
  | "line"
  | "roots"
  | "primes"
  | "inverses"
  | "scales"
  | "hits"
  | "logs"
  | "forms"
  | "residues"
  | "limbs"
  | "thresholds"
  | "out";

class SimdLineKernel implements LineKernel {
  readonly #bytes: Uint8Array;
  readonly #words: Int32Array;
  readonly #firstRoots: Int32Array;
  /** The primes from the first number on hit a line at most once, and from the second on seldom. */
  readonly #short: number;
  readonly #middle: number;

  constructor(readonly setting: LineSetting, readonly at: Record<Region, number>, readonly machine: Machine) {
    const { primes, logs, forms, width, skipped } = setting;
    this.#bytes = new Uint8Array(machine.buffer);
    this.#words = new Int32Array(machine.buffer);
    this.#bytes.set(logs, at.logs);
    this.#words.set(primes, at.primes / WORD);
    this.#words.set(primes.map(wordInverse), at.inverses / WORD);
    forms.forEach((form, j) => this.#words.set(form, at.forms / WORD + j * primes.length));
    this.#firstRoots = primes.map((p) => width / 2 % p);
    const countBelow = (bound: number): number => primes.filter((p) => p < bound).length;
    this.#short = 8 * Math.ceil(Math.max(skipped, countBelow(width)) / 8);
    this.#middle = PRIME_GROUP * Math.ceil(Math.max(this.#short, countBelow(SELDOM * width)) / PRIME_GROUP);
  }

  #residuesOf(axis: number): number {
    return this.at.residues + axis * WORD * this.setting.primes.length;
  }

  start(vectors: readonly (readonly number[])[], scales: Int32Array): void {
    const { at, machine } = this;
    const n = this.setting.forms.length;
    this.#words.set(scales, at.scales / WORD);
    this.#words.set(this.#firstRoots, at.roots / WORD);
    vectors.forEach((limbs, axis) => {
      new Float64Array(machine.buffer, at.limbs, LIMB_BYTES / Float64Array.BYTES_PER_ELEMENT).set(limbs);
      const out = this.#residuesOf(axis);
      machine.run.reduceVector(out, at.limbs, limbs.length / n, LIMB, n, at.forms, at.scales, at.primes, scales.length);
    });
  }

  step(axis: number, isForward: boolean): void {
    // A root is minus the residue of y, so it moves the other way.
    const { at } = this;
    this.machine.run.stepRoots(
      at.roots,
      this.#residuesOf(axis),
      Number(!isForward),
      at.primes,
      this.#firstRoots.length,
    );
  }

  sieve(thresholds: Uint8Array): Int32Array {
    const { at } = this;
    const { primes, width, segment, skipped, slack } = this.setting;
    this.#bytes.set(thresholds, at.thresholds);
    const end = this.machine.run.sieveLine(
      at.line,
      width,
      at.thresholds,
      segment,
      slack,
      at.roots,
      at.primes,
      at.inverses,
      at.logs,
      skipped,
      this.#short,
      this.#middle,
      primes.length,
      at.hits,
      at.out,
      at.out + WORD * OUTPUT_WORDS,
    );
    return this.#words.subarray(at.out / WORD, end / WORD);
  }
}

/** The kernel with SIMD, where the runtime has it. The width must not pass 2^15, or its test for multiples fails. */
export function simdLineKernel(setting: LineSetting): LineKernel | undefined {
  const at = layOut(setting);
  const machine = startMachine(at.end);
  return machine && new SimdLineKernel(setting, at, machine);
}
