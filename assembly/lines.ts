// The line sieve. Arguments of type usize are addresses in bytes. The primes come in groups of 64.

/** Hits past the end of a line go to this many spare bytes, so that the loop over the large primes has no branch. */
const SPILL = 256;

/** Residues of a pair of integers below 2^53, of absolute value below p. */
function modPair(a: v128, p: v128, reciprocal: v128): v128 {
  return f64x2.sub(a, f64x2.mul(f64x2.nearest(f64x2.mul(a, reciprocal)), p));
}

/** Two words as doubles. */
function loadPair(at: usize): v128 {
  return f64x2.convert_low_i32x4_s(v128.load64_zero(at));
}

/** For each prime: `scales` times the residue of a vector. It has `limbCount` limbs of n doubles, the highest first. */
export function reduceVector(
  out: usize,
  limbs: usize,
  limbCount: i32,
  radix: f64,
  n: i32,
  forms: usize,
  scales: usize,
  primes: usize,
  count: i32,
): void {
  const bytes = <usize> count << 2;
  for (let at: usize = 0; at < bytes; at += 8) {
    const p = loadPair(primes + at);
    const reciprocal = f64x2.div(f64x2.splat(1), p);
    let total = f64x2.splat(0);
    let limb = limbs;
    for (let j = 0; j < limbCount; j++) {
      total = f64x2.mul(total, f64x2.splat(radix));
      for (let i: usize = 0; i < <usize> n; i++) {
        total = f64x2.add(total, f64x2.mul(v128.load64_splat(limb), loadPair(forms + i * bytes + at)));
        limb += 8;
      }
      total = modPair(total, p, reciprocal);
    }
    total = modPair(f64x2.mul(total, loadPair(scales + at)), p, reciprocal);
    total = f64x2.add(total, v128.and(p, f64x2.lt(total, f64x2.splat(0))));
    v128.store64_lane(out + at, i32x4.trunc_sat_f64x2_s_zero(total), 0);
  }
}

function addFour(roots: usize, steps: usize, primes: usize): void {
  const sum = i32x4.add(v128.load(roots), v128.load(steps));
  v128.store(roots, i32x4.min_u(sum, i32x4.sub(sum, v128.load(primes))));
}

function subtractFour(roots: usize, steps: usize, primes: usize): void {
  const difference = i32x4.sub(v128.load(roots), v128.load(steps));
  v128.store(roots, i32x4.min_u(difference, i32x4.add(difference, v128.load(primes))));
}

/** Adds the steps to the roots, or subtracts them, modulo the primes. */
export function stepRoots(roots: usize, steps: usize, isForward: bool, primes: usize, count: i32): void {
  const bytes = <usize> count << 2;
  if (isForward) {
    for (let at: usize = 0; at < bytes; at += 64) {
      addFour(roots + at, steps + at, primes + at);
      addFour(roots + at + 16, steps + at + 16, primes + at + 16);
      addFour(roots + at + 32, steps + at + 32, primes + at + 32);
      addFour(roots + at + 48, steps + at + 48, primes + at + 48);
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 64) {
      subtractFour(roots + at, steps + at, primes + at);
      subtractFour(roots + at + 16, steps + at + 16, primes + at + 16);
      subtractFour(roots + at + 32, steps + at + 32, primes + at + 32);
      subtractFour(roots + at + 48, steps + at + 48, primes + at + 48);
    }
  }
}

function addByte(at: usize, amount: u8): void {
  store<u8>(at, load<u8>(at) + amount);
}

/** Adds the logarithms of the primes from `first` to `last`, which are below the width of the line. */
function sieveShortPrimes(
  line: usize,
  width: i32,
  roots: usize,
  primes: usize,
  logs: usize,
  first: i32,
  last: i32,
): void {
  const end = line + width;
  for (let i = first; i < last; i++) {
    const p = <usize> load<i32>(primes + (i << 2));
    const log = load<u8>(logs + i);
    let at = line + load<i32>(roots + (i << 2));
    // The number of turns depends on the prime alone, so that the branch is predicted.
    let reach = line + p;
    for (; reach + 3 * p <= end; reach += 4 * p) {
      addByte(at, log);
      addByte(at + p, log);
      addByte(at + 2 * p, log);
      addByte(at + 3 * p, log);
      at += 4 * p;
    }
    for (; reach <= end; reach += p) {
      addByte(at, log);
      at += p;
    }
    addByte(min(at, end + (i & (SPILL - 1))), log);
  }
}

/** The same for primes that hit the line at most once, but often. */
function sieveMiddlePrimes(line: usize, width: i32, roots: usize, logs: usize, first: i32, last: i32): void {
  const spill = i32x4.splat(SPILL - 1);
  const end = i32x4.splat(width);
  for (let i = first; i < last; i += 4) {
    const root = v128.load(roots + (i << 2));
    const at = i32x4.min_u(root, i32x4.add(end, v128.and(root, spill)));
    addByte(line + i32x4.extract_lane(at, 0), load<u8>(logs + i, 0));
    addByte(line + i32x4.extract_lane(at, 1), load<u8>(logs + i, 1));
    addByte(line + i32x4.extract_lane(at, 2), load<u8>(logs + i, 2));
    addByte(line + i32x4.extract_lane(at, 3), load<u8>(logs + i, 3));
  }
}

/** A bit for each of 16 roots that is below `end`. */
function flagsBelow(roots: usize, end: v128): u64 {
  const low = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(roots), end), i32x4.lt_s(v128.load(roots, 16), end));
  const high = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(roots, 32), end), i32x4.lt_s(v128.load(roots, 48), end));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** The same for primes that seldom hit the line, 64 at a time. It lists those that do, and returns the end of the list. */
function sieveLongPrimes(
  line: usize,
  width: i32,
  roots: usize,
  logs: usize,
  first: i32,
  last: i32,
  hits: usize,
): usize {
  const end = i32x4.splat(width);
  for (let i = first; i < last; i += 64) {
    const at = roots + (i << 2);
    let flags = flagsBelow(at, end) | flagsBelow(at + 64, end) << 16;
    flags |= flagsBelow(at + 128, end) << 32 | flagsBelow(at + 192, end) << 48;
    for (; flags != 0; flags &= flags - 1) {
      const prime = i + <i32> ctz(flags);
      const position = load<i32>(roots + (prime << 2));
      addByte(line + position, load<u8>(logs + prime));
      store<i32>(hits, prime);
      hits += 4;
    }
  }
  return hits;
}

/** Appends the numbers `first + lane` of the lanes that a mask flags. */
function appendLanes(out: usize, mask: i32, first: i32): usize {
  for (; mask != 0; mask &= mask - 1) {
    store<i32>(out, first + ctz(mask));
    out += 4;
  }
  return out;
}

/** Appends the primes below `last` that hit a position. A multiple of p, times 1 / p modulo 2^32, is a small number. */
function appendShortHits(out: usize, position: i32, roots: usize, primes: usize, inverses: usize, last: i32): usize {
  const here = i32x4.splat(position);
  const largestQuotient = i32x4.splat(position + 1);
  for (let i = 0; i < last; i += 4) {
    const distance = i32x4.add(i32x4.sub(here, v128.load(roots + (i << 2))), v128.load(primes + (i << 2)));
    const quotient = i32x4.mul(distance, v128.load(inverses + (i << 2)));
    out = appendLanes(out, i32x4.bitmask(i32x4.le_u(quotient, largestQuotient)), i);
  }
  return out;
}

/** The same for primes that hit the line at most once. */
function appendMiddleHits(out: usize, position: i32, roots: usize, first: i32, last: i32): usize {
  const here = i32x4.splat(position);
  for (let i = first; i < last; i += 8) {
    const low = i32x4.eq(v128.load(roots + (i << 2)), here);
    const high = i32x4.eq(v128.load(roots + (i << 2), 16), here);
    if (v128.any_true(v128.or(low, high))) out = appendLanes(out, i32x4.bitmask(low) | i32x4.bitmask(high) << 4, i);
  }
  return out;
}

/** The same for the primes of a list. */
function appendListedHits(out: usize, position: i32, roots: usize, list: usize, listEnd: usize): usize {
  for (let at = list; at < listEnd; at += 4) {
    const prime = load<i32>(at);
    if (load<i32>(roots + (prime << 2)) != position) continue;
    store<i32>(out, prime);
    out += 4;
  }
  return out;
}

/**
 * Sieves one line. For each position that reaches its threshold it writes the position, the numbers of the primes that
 * hit it, and -1. It stops at `outEnd`, and returns the address that it has reached.
 */
export function sieveLine(
  line: usize,
  width: i32,
  thresholds: usize,
  segment: i32,
  slack: i32,
  roots: usize,
  primes: usize,
  inverses: usize,
  logs: usize,
  skipped: i32,
  short: i32,
  middle: i32,
  count: i32,
  hits: usize,
  out: usize,
  outEnd: usize,
): usize {
  memory.fill(line, 0, width);
  sieveShortPrimes(line, width, roots, primes, logs, skipped, short);
  sieveMiddlePrimes(line, width, roots, logs, short, middle);
  const hitsEnd = sieveLongPrimes(line, width, roots, logs, middle, count, hits);
  for (let start = 0; start < width; start += segment) {
    const threshold = <i32> load<u8>(thresholds++);
    const lowered = i8x16.splat(<i8> max(threshold - slack, 0));
    for (let block = start; block < start + segment; block += 16) {
      for (let mask = i8x16.bitmask(i8x16.ge_u(v128.load(line + block), lowered)); mask != 0; mask &= mask - 1) {
        const position = block + ctz(mask);
        let total = <i32> load<u8>(line + position);
        const skippedEnd = appendShortHits(out, position, roots, primes, inverses, skipped);
        for (let at = out; at < skippedEnd; at += 4) total += load<u8>(logs + load<i32>(at));
        if (total < threshold) continue;
        store<i32>(out, position);
        out = appendShortHits(out + 4, position, roots, primes, inverses, short);
        out = appendMiddleHits(out, position, roots, short, middle);
        out = appendListedHits(out, position, roots, hits, hitsEnd);
        store<i32>(out, -1);
        out += 4;
        if (out >= outEnd) return out;
      }
    }
  }
  return out;
}
