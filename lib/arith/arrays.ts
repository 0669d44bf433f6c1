// Cheap ways to make the many short arrays of numbers that the inner loops need.

/** It starts with a fraction, so that the engine stores it, and every slice of it, as doubles. */
const someZeros = Array.from({ length: 1024 }, () => 0.5).fill(0);

/** A list of zeros that holds doubles. A short one is far cheaper to make than a typed array. */
export function zeros(length: number): number[] {
  if (length <= someZeros.length) return someZeros.slice(0, length);
  const out = someZeros.slice();
  while (out.length < length) out.push(0);
  return out;
}

/** Short typed arrays are cut from slabs of this many bytes, because a buffer of their own costs ten times as much. */
const SLAB = 1 << 15;
let slab = new ArrayBuffer(SLAB);
let slabUsed = 0;

/** The offset in the slab of some fresh bytes. */
function claim(bytes: number): number {
  if (slabUsed + bytes > SLAB) {
    slab = new ArrayBuffer(SLAB);
    slabUsed = 0;
  }
  slabUsed += bytes;
  return slabUsed - bytes;
}

/** A new typed array of zeros. */
export function newDoubles(length: number): Float64Array {
  if (8 * length > SLAB / 8) return new Float64Array(length);
  const offset = claim(8 * length);
  return new Float64Array(slab, offset, length);
}

/** The same for words. */
export function newWords(length: number): Int32Array {
  if (4 * length > SLAB / 8) return new Int32Array(length);
  const offset = claim(8 * Math.ceil(length / 2));
  return new Int32Array(slab, offset, length);
}

/** The same for bytes. */
export function newBytes(length: number): Uint8Array {
  const { buffer, byteOffset } = newWords(Math.ceil(length / 4));
  return new Uint8Array(buffer, byteOffset, length);
}

/** A typed array with the entries f(0), ..., f(length - 1). */
export function tabulateDoubles(length: number, f: (i: number) => number): Float64Array {
  const out = newDoubles(length);
  for (let i = 0; i < length; i++) out[i] = f(i);
  return out;
}
