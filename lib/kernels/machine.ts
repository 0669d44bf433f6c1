// The WebAssembly module of assembly/, with a memory of its own for each user.
import { BINARY } from "./binary.ts";

const PAGE = 1 << 16;

/** A memory has at most this many bytes. */
const LARGEST_MEMORY = 2 ** 31;

/** The functions of the module. The files of assembly/ name their arguments. */
type Name =
  | "addBinary"
  | "addTernary"
  | "reduceVector"
  | "stepRoots"
  | "sieveLine"
  | "reduceLattice"
  | "addProduct"
  | "setUpPrime"
  | "sieveRow"
  | "traceFromPoint";
type Exports = Readonly<Record<Name, (...args: number[]) => number>>;

/** An instance of the module. */
export interface Machine {
  readonly buffer: ArrayBufferLike;
  readonly run: Exports;
}

/** It is null on a runtime that has no WebAssembly with SIMD. */
let compiled: WebAssembly.Module | null | undefined;

function compile(): WebAssembly.Module | null {
  const bytes = Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0));
  return typeof WebAssembly === "object" && WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : null;
}

/** An instance with so many bytes of zeros, or undefined if the runtime cannot give one. */
export function startMachine(bytes: number): Machine | undefined {
  if (compiled === undefined) compiled = compile();
  if (!compiled || bytes >= LARGEST_MEMORY) return undefined;
  const pages = Math.ceil(bytes / PAGE);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  return { buffer: memory.buffer, run: exports as Exports };
}
