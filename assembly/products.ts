// The product of square matrices of doubles, twelve columns at a time while there are so many.

/** Adds a b to the target. The size n must be even. */
export function addProduct(target: usize, a: usize, b: usize, n: usize): void {
  const rowBytes = n << 3;
  for (let row: usize = 0; row < n * rowBytes; row += rowBytes) {
    let block: usize = 0;
    for (; block + 96 <= rowBytes; block += 96) {
      const out = target + row + block;
      let s0 = v128.load(out);
      let s1 = v128.load(out, 16);
      let s2 = v128.load(out, 32);
      let s3 = v128.load(out, 48);
      let s4 = v128.load(out, 64);
      let s5 = v128.load(out, 80);
      for (let k: usize = 0, source = b + block; k < rowBytes; k += 8, source += rowBytes) {
        const factor = v128.load64_splat(a + row + k);
        s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(source)));
        s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(source, 16)));
        s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(source, 32)));
        s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(source, 48)));
        s4 = f64x2.add(s4, f64x2.mul(factor, v128.load(source, 64)));
        s5 = f64x2.add(s5, f64x2.mul(factor, v128.load(source, 80)));
      }
      v128.store(out, s0);
      v128.store(out, s1, 16);
      v128.store(out, s2, 32);
      v128.store(out, s3, 48);
      v128.store(out, s4, 64);
      v128.store(out, s5, 80);
    }
    for (; block < rowBytes; block += 16) {
      let s = v128.load(target + row + block);
      for (let k: usize = 0, source = b + block; k < rowBytes; k += 8, source += rowBytes) {
        s = f64x2.add(s, f64x2.mul(v128.load64_splat(a + row + k), v128.load(source)));
      }
      v128.store(target + row + block, s);
    }
  }
}
