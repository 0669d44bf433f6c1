// The trace of Frobenius modulo a prime of one word. Its reference is Mestre's method in lib/curve/counting.ts.
import { type Machine, startMachine } from "./machine.ts";

/** The kernel takes the primes from the first of these, and below the second. */
const LEAST_PRIME = 230;
export const TRACE_LIMIT = 2 ** 29;

/** What it answers when a point does not decide the trace, and the memory that it needs. */
const UNDECIDED = 1 << 20;
const MEMORY_BYTES = 1 << 13;

/** So many points are tried. Their x are the multiples of a number that is special for no curve in practice. */
const ATTEMPTS = 8;
const FIRST_X = 0x9e3779b1;

let machine: Machine | undefined;

/** The trace on a smooth y^2 = x^3 + A x + B, for A and B in [0, p). Undefined if the kernel cannot tell it. */
export function fastTrace(p: number, A: number, B: number): number | undefined {
  machine ??= startMachine(MEMORY_BYTES);
  if (!machine || p < LEAST_PRIME || p >= TRACE_LIMIT) return undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const trace = machine.run.traceFromPoint(p, A, B, (attempt + 1) * FIRST_X % p, attempt);
    if (trace !== UNDECIDED) return trace;
  }
  return undefined;
}
