// The kernel of the sieve on ratios. Row y holds the ratios x : y for x from -bound to bound.
import { total } from "../arith/list.ts";
import { invSmall, modSmall } from "../arith/small.ts";
import { type Machine, startMachine } from "./machine.ts";

/** For an odd prime q: 1 or 0 as each x / y modulo q passes or fails, and last the same for 1 : 0. */
export type Verdicts = Uint8Array;

/** The x in a row that pass some primes, in order. An x fails a prime that divides both it and y. */
export type RowKernel = (y: number) => number[];

/** The kernel in plain TypeScript. */
export function plainRowKernel(primes: readonly Verdicts[], bound: number): RowKernel {
  return (y) => {
    let live = Array.from({ length: 2 * bound + 1 }, (_, i) => i - bound);
    for (const verdicts of primes) {
      const q = verdicts.length - 1;
      const inverse = y % q === 0 ? 0 : invSmall(y % q, q);
      live = live.filter((x) => inverse === 0 ? verdicts[q] && x % q !== 0 : verdicts[modSmall(x * inverse, q)]);
    }
    return live;
  };
}

/** The sizes in bytes that assembly/ratios.ts works with. */
const BLOCK = 64;
const RECORD = 32;
const WORD = Int32Array.BYTES_PER_ELEMENT;

/** Most searches are short, and a machine is slow to start. So they take turns with one, of at least this size. */
const LEAST_BYTES = 1 << 20;
let shared: { readonly machine: Machine; readonly words: Int32Array; user?: RowKernel } | undefined;

/** The kernel with SIMD, where the runtime has it. */
export function simdRowKernel(primes: readonly Verdicts[], bound: number): RowKernel | undefined {
  const width = 2 * bound + 1;
  const moduli = primes.map(({ length }) => length - 1);
  const out = RECORD * primes.length;
  const verdictsAt = out + WORD * (width + 8 * BLOCK);
  const flagsAt = verdictsAt + Math.max(0, ...moduli) + 1;
  const patternsAt = flagsAt + Math.max(0, ...moduli) + BLOCK;
  const bytes = patternsAt + total(moduli.map((q) => q * (q + BLOCK + 1)));
  if (!shared || shared.machine.buffer.byteLength < bytes) {
    const machine = startMachine(Math.max(bytes, LEAST_BYTES));
    if (!machine) return undefined;
    shared = { machine, words: new Int32Array(machine.buffer) };
  }
  const own = shared;
  const { machine: { buffer, run }, words } = own;

  const setUp = (): void => {
    let next = patternsAt;
    for (const [i, q] of moduli.entries()) {
      new Uint8Array(buffer).set(primes[i], verdictsAt);
      next = run.setUpPrime(RECORD * i, q, verdictsAt, bound % q, flagsAt, next);
    }
    own.user = kernel;
  };
  const kernel: RowKernel = (y) => {
    if (own.user !== kernel) setUp();
    const end = run.sieveRow(0, primes.length, y, width, out) / WORD;
    const live: number[] = [];
    for (let at = out / WORD; at < end && words[at] < width; at++) live.push(words[at] - bound);
    return live;
  };
  return kernel;
}
