// Products of polynomials whose coefficients are n x n matrices of doubles. A polynomial lists them one after another.
import { type Machine, startMachine } from "./machine.ts";

/** Calls `add` with the offsets of the matrices whose products make the first `count` coefficients. */
function forEachTerm(size: number, lengths: number[], count: number, add: (...offsets: number[]) => void): void {
  for (let i = 0; i < lengths[0]; i += size) {
    for (let j = 0; j < lengths[1] && i + j < count * size; j += size) add(i + j, i, j);
  }
}

/** The first `count` coefficients of a product, in plain TypeScript. */
export function plainProduct(n: number, a: Float64Array, b: Float64Array, count: number): Float64Array {
  const out = new Float64Array(count * n * n);
  forEachTerm(n * n, [a.length, b.length], count, (target, left, right) => {
    for (let row = 0; row < n * n; row += n) {
      for (let k = 0; k < n; k++) {
        for (let t = 0; t < n; t++) out[target + row + t] += a[left + row + k] * b[right + k * n + t];
      }
    }
  });
  return out;
}

const BYTES = Float64Array.BYTES_PER_ELEMENT;

/** The kernel takes at least this many columns at a time. */
const BLOCK = 2;

/** One instance serves every product. It is replaced when a product needs more room. */
let machine: Machine | undefined;

/** The same with SIMD, where the runtime has it. The result may be overwritten by the next call. */
export function fastestProduct(n: number, a: Float64Array, b: Float64Array, count: number): Float64Array {
  const [atA, atB, end] = [count * n * n, count * n * n + a.length, count * n * n + a.length + b.length];
  if (!machine || machine.buffer.byteLength < BYTES * end) machine = startMachine(2 * BYTES * end);
  if (!machine || n % BLOCK !== 0) return plainProduct(n, a, b, count);
  const { buffer, run } = machine;
  const memory = new Float64Array(buffer, 0, end).fill(0, 0, atA);
  memory.set(a, atA);
  memory.set(b, atB);
  forEachTerm(n * n, [a.length, b.length], count, (target, left, right) => {
    run.addProduct(BYTES * target, BYTES * (atA + left), BYTES * (atB + right), n);
  });
  return memory.subarray(0, atA);
}
