// The sieve on ratios x : y, a row at a time. A row has a bit for each x. Modulo q it repeats after q bytes, so the
// pattern of a row is q bytes and one block more, and a block can be read from any of the first q.

/** A row is sieved in blocks of this many bytes, which stay in registers. */
const BLOCK = 64;

/** The record of a prime holds q, the address of its patterns, and then those for the row: its pattern and offset. */
const RECORD = 32;

/** Packs q flags of 0 or 255, repeated for ever, into a pattern. */
function packFlags(pattern: usize, flags: usize, q: i32): void {
  for (let i = 0; i < 16; i++) store<u8>(flags + q + i, load<u8>(flags + i));
  const step = 16 % q;
  for (let byte = 0, at = 0; byte < q + BLOCK; byte += 2) {
    store<u16>(pattern + byte, i8x16.bitmask(v128.load(flags + at)));
    at += step;
    if (at >= q) at -= q;
  }
}

/**
 * Makes the record of an odd prime, and its patterns for each y modulo q. `verdicts` has a byte for each x / y and
 * then one for 1 : 0. The bit `origin` modulo q stands for x = 0. Returns the address past the patterns.
 */
export function setUpPrime(record: usize, q: i32, verdicts: usize, origin: i32, flags: usize, patterns: usize): usize {
  const length = q + BLOCK + 1;
  store<i32>(record, q);
  store<usize>(record, patterns, 4);
  store<i32>(record, BLOCK % q, 16);
  // A multiple of q is not prime to a y that is one.
  for (let i = 0; i < q; i++) store<u8>(flags + i, i === origin ? 0 : -load<u8>(verdicts + q));
  packFlags(patterns, flags, q);
  for (let y = 1; y < q; y++) {
    for (let ratio = 0, at = origin; ratio < q; ratio++) {
      store<u8>(flags + at, -load<u8>(verdicts + ratio));
      at = select(at + y - q, at + y, at + y >= q);
    }
    packFlags(patterns + y * length, flags, q);
  }
  return patterns + q * length;
}

/** Writes the positions of the bits of a vector that are set, from `first` on. Returns the address past them. */
function writeBits(out: usize, bits: v128, first: i32): usize {
  for (let live = i64x2.extract_lane(bits, 0); live !== 0; live &= live - 1, out += 4) {
    store<i32>(out, first + <i32> ctz(live));
  }
  for (let live = i64x2.extract_lane(bits, 1); live !== 0; live &= live - 1, out += 4) {
    store<i32>(out, first + 64 + <i32> ctz(live));
  }
  return out;
}

/** Writes the positions in row y that pass `count` primes, in blocks up to `width`. Returns the address past them. */
export function sieveRow(records: usize, count: i32, y: i32, width: i32, out: usize): usize {
  const end = records + RECORD * count;
  for (let record = records; record < end; record += RECORD) {
    const q = load<i32>(record);
    store<usize>(record, load<usize>(record, 4) + y % q * (q + BLOCK + 1), 8);
    store<i32>(record, 0, 12);
  }
  for (let first = 0; first < width; first += 8 * BLOCK) {
    let a = i32x4.splat(-1);
    let b = a;
    let c = a;
    let d = a;
    for (let record = records; record < end; record += RECORD) {
      const offset = load<i32>(record, 12);
      const at = load<usize>(record, 8) + offset;
      a = v128.and(a, v128.load(at));
      b = v128.and(b, v128.load(at, 16));
      c = v128.and(c, v128.load(at, 32));
      d = v128.and(d, v128.load(at, 48));
      const next = offset + load<i32>(record, 16);
      const wrapped = next - load<i32>(record);
      store<i32>(record, select(next, wrapped, wrapped < 0), 12);
    }
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    out = writeBits(out, a, first);
    out = writeBits(out, b, first + 128);
    out = writeBits(out, c, first + 256);
    out = writeBits(out, d, first + 384);
  }
  return out;
}
