// The kernels that run as WebAssembly with SIMD, in AssemblyScript. `deno task kernels` builds them into lib/kernels.
// Each has a reference in plain TypeScript there, which says what it computes. The caller lays out the memory.
export { addBinary, addTernary } from "./rows";
export { reduceVector, sieveLine, stepRoots } from "./lines";
export { reduceLattice } from "./lll";
export { setUpPrime, sieveRow } from "./ratios";
export { addProduct } from "./products";
export { traceFromPoint } from "./traces";
