// The trace of Frobenius on y^2 = x^3 + A x + B modulo a prime below 2^29, by baby steps and giant steps.
//
// A point is (X : Z) alone, so it lies on the curve or on its twist. The steps are projective, and one exponentiation
// then gives all their x and tells which curve it is. Residues are in Montgomery's form, and between -p and p.

/** The answer when the point that was drawn does not decide the trace. No trace is as large. */
const UNDECIDED: i32 = 1 << 20;

/** The memory holds up to 512 points of three words each, and then a hash table of the baby steps. */
const POINT_BYTES: usize = 12;
const TABLE: usize = 512 * POINT_BYTES;
const SLOTS: i32 = 1024;

let p: i64 = 0;
/** The inverse of p modulo 2^32. */
let inverse: i32 = 0;
let one: i64 = 0;
let A: i64 = 0;
let B: i64 = 0;
let fourB: i64 = 0;

/** t / 2^32 modulo p, for |t| up to 4 p^2. */
function reduce(t: i64): i64 {
  return (t - i64(i32(t) * inverse) * p) >> 32;
}

function residue(a: i64): i32 {
  return i32(a + (a >> 63 & p));
}

function getX(i: i32): i64 {
  return i64(load<i32>(usize(i) * POINT_BYTES));
}

function getZ(i: i32): i64 {
  return i64(load<i32>(usize(i) * POINT_BYTES, 4));
}

function setPoint(i: i32, X: i64, Z: i64): void {
  store<i32>(usize(i) * POINT_BYTES, i32(X));
  store<i32>(usize(i) * POINT_BYTES, i32(Z), 4);
}

/** The sum of points i and j, from their difference (Brier and Joye). If that has X = 0, the sum gets Z = 0. */
function add(target: i32, i: i32, j: i32, difference: i32): void {
  const zz = reduce(getZ(i) * getZ(j));
  const s = reduce(getX(i) * getX(j) - A * zz);
  const sum = reduce(getX(i) * getZ(j) + getX(j) * getZ(i));
  const gap = reduce(getX(i) * getZ(j) - getX(j) * getZ(i));
  const X = reduce(s * s - reduce(fourB * zz) * sum);
  const Z = reduce(gap * gap);
  setPoint(target, reduce(X * getZ(difference)), reduce(Z * getX(difference)));
}

function double(target: i32, i: i32): void {
  const X = getX(i);
  const zz = reduce(getZ(i) * getZ(i));
  const xz = reduce(X * getZ(i));
  const s = reduce(X * X - A * zz);
  const t = reduce(2 * (X * X + A * zz));
  const bzz = reduce(fourB * zz);
  setPoint(target, reduce(s * s - 2 * xz * bzz), reduce(2 * xz * t + zz * bzz));
}

/** Montgomery's ladder. It leaves k and k + 1 times a point at `target` and after it. */
function ladder(target: i32, k: i32, base: i32): void {
  setPoint(target, getX(base), getZ(base));
  double(target + 1, base);
  for (let position = 30 - clz(k); position >= 0; position--) {
    const bit = k >> position & 1;
    add(target + 1 - bit, target, target + 1, base);
    double(target + bit, target + bit);
  }
}

function power(a: i64, exponent: i32): i64 {
  let result = one;
  for (let square = a; exponent > 0; exponent >>= 1) {
    if (exponent & 1) result = reduce(result * square);
    square = reduce(square * square);
  }
  return result;
}

/** Replaces the X of the first points by X / Z, and returns the Legendre symbol of d. That is 0 if some Z is 0. */
function normalise(count: i32, d: i64): i32 {
  let product = one;
  for (let i = 0; i < count; i++) {
    store<i32>(usize(i) * POINT_BYTES, i32(reduce(product * getX(i))), 8);
    product = reduce(product * getZ(i));
  }
  // For c = d product^2, the symbol is c^((p - 1) / 2), and the inverse of the product is d product / c.
  const cofactor = reduce(d * product);
  const c = reduce(cofactor * product);
  const almostInverse = reduce(power(c, i32(p - 3) >> 1) * cofactor);
  const symbol = residue(reduce(almostInverse * product));
  if (symbol === 0) return 0;
  const sign = symbol === i32(one) ? 1 : -1;
  let rest = sign * almostInverse;
  for (let i = count - 1; i >= 0; i--) {
    const x = reduce(rest * i64(load<i32>(usize(i) * POINT_BYTES, 8)));
    rest = reduce(rest * getZ(i));
    setPoint(i, residue(x), one);
  }
  return sign;
}

/** The address of the slot that holds the baby step with some x, or of the free one where it belongs. */
function slotOf(x: i64): usize {
  let slot = i32(x) & SLOTS - 1;
  for (let j = load<u8>(TABLE + slot); j !== 0 && getX(j - 1) !== x; j = load<u8>(TABLE + slot)) {
    slot = slot + 1 & SLOTS - 1;
  }
  return TABLE + slot;
}

/** Twice the product of the y of points i and j, from the x of those and of their sum. */
function ordinates(i: i32, j: i32, sum: i32): i64 {
  const gap = getX(i) - getX(j);
  const linear = reduce((A + reduce(getX(i) * getX(j))) * (getX(i) + getX(j)));
  return (2 * B + linear - reduce(getX(sum) * reduce(gap * gap))) % p;
}

/**
 * The trace, for residues a and b of the coefficients and x of a point, if only one multiple of the order of that point
 * lies in Hasse's interval. The prime must be above 100, and of good reduction.
 */
export function traceFromPoint(prime: i32, a: i32, b: i32, x: i32, extraSteps: i32): i32 {
  p = i64(prime);
  inverse = prime;
  for (let bits = 3; bits < 32; bits *= 2) inverse *= 2 - prime * inverse;
  one = (i64(1) << 32) % p;
  A = (i64(a) << 32) % p;
  B = (i64(b) << 32) % p;
  fourB = 4 * B % p;

  // Point j - 1 is j P, for j up to reach + 1. Then come S = stride P, and S + P.
  const radius = i32(sqrt<f64>(4 * f64(prime)));
  const reach = i32(sqrt<f64>(f64(radius))) + extraSteps;
  const stride = 2 * reach + 1;
  const S = reach + 1;
  setPoint(0, x, one);
  double(1, 0);
  for (let j = 2; j <= reach; j++) add(j, j - 1, 0, j - 2);
  add(S, reach, reach - 1, 0);
  double(S + 1, reach);

  // The giant steps are the k S that are within reach of the interval, and one more.
  const firstGiant = S + 2;
  const firstK = (prime + 1 - radius + reach) / stride;
  const lastGiant = firstGiant + (prime + 1 + radius + reach) / stride - firstK;
  ladder(firstGiant, firstK, S);
  for (let i = firstGiant + 2; i <= lastGiant + 1; i++) add(i, i - 1, S, i - 2);

  const square = reduce(reduce(i64(x) * x + A * one) * x + B * one);
  const twist = normalise(lastGiant + 2, square);
  if (twist === 0) return UNDECIDED;

  for (let offset: usize = 0; offset < usize(SLOTS); offset += 16) v128.store(TABLE + offset, i32x4.splat(0));
  for (let j = 1; j <= reach; j++) {
    const slot = slotOf(getX(j - 1));
    if (load<u8>(slot) !== 0) return UNDECIDED;
    store<u8>(slot, j);
  }

  let trace = UNDECIDED;
  for (let i = firstGiant; i <= lastGiant; i++) {
    const j = i32(load<u8>(slotOf(getX(i))));
    if (j === 0) continue;
    // The giant step G is j P or -j P. These are y(P)^2 y(S) times y(j P), and times y(G).
    const ofBaby = residue(reduce(ordinates(0, j - 1, j) * ordinates(0, S, S + 1)));
    const ofGiant = residue(reduce(ordinates(0, 0, 1) * ordinates(S, i, i + 1)));
    if (ofBaby === 0) return UNDECIDED;
    const order = (firstK + i - firstGiant) * stride + (ofBaby === ofGiant ? -j : j);
    if (abs(prime + 1 - order) > radius) continue;
    if (trace !== UNDECIDED) return UNDECIDED;
    trace = twist * (prime + 1 - order);
  }
  return trace;
}
