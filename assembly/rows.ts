// Sums of packed rows, 128 entries at a time. Positions and counts are in words of 32 bits, and multiples of 4.

/** Adds a row over F_2 to another. */
export function addBinary(target: usize, source: usize, count: usize): void {
  for (let i: usize = 0; i < count; i += 4) {
    const at = (target + i) << 2;
    v128.store(at, v128.xor(v128.load(at), v128.load((source + i) << 2)));
  }
}

/** Adds a row over F_3 to another. Each is a plane of bits for its entries 1, and one for its entries 2. */
export function addTernary(ones: usize, twos: usize, otherOnes: usize, otherTwos: usize, count: usize): void {
  const a = ones << 2;
  const b = twos << 2;
  const c = otherOnes << 2;
  const d = otherTwos << 2;
  for (let i: usize = 0; i < count << 2; i += 16) {
    const x1 = v128.load(a + i);
    const x2 = v128.load(b + i);
    const y1 = v128.load(c + i);
    const y2 = v128.load(d + i);
    const mixed = v128.xor(v128.or(x1, y2), v128.or(x2, y1));
    v128.store(a + i, v128.xor(v128.or(x2, y2), mixed));
    v128.store(b + i, v128.xor(v128.or(x1, y1), mixed));
  }
}
