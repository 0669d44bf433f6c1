// LLL on a small lattice. Every number comes out as in the reference, because sums are taken in the same order.
// The arguments of type usize are addresses of n x n matrices of doubles, or of lists.

function at(list: usize, i: i32): usize {
  return list + (<usize> i << 3);
}

function get(list: usize, i: i32): f64 {
  return load<f64>(at(list, i));
}

function put(list: usize, i: i32, value: f64): void {
  store<f64>(at(list, i), value);
}

/** Adds a multiple of one list to another. */
function addMultiple(target: usize, factor: f64, source: usize, count: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 1 < count; i += 2) {
    v128.store(at(target, i), f64x2.add(v128.load(at(target, i)), f64x2.mul(factors, v128.load(at(source, i)))));
  }
  if (i < count) put(target, i, get(target, i) + factor * get(source, i));
}

function exchange(a: usize, b: usize, count: i32): void {
  let i = 0;
  for (; i + 1 < count; i += 2) {
    const pair = v128.load(at(a, i));
    v128.store(at(a, i), v128.load(at(b, i)));
    v128.store(at(b, i), pair);
  }
  if (i == count) return;
  const last = get(a, i);
  put(a, i, get(b, i));
  put(b, i, last);
}

function dot(a: usize, b: usize, count: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < count; i++) total += get(a, i) * get(b, i);
  return total;
}

function orthogonalise(n: i32, basis: usize, images: usize, stars: usize, mu: usize, norms: usize): void {
  for (let i = 0; i < n; i++) {
    const star = at(stars, i * n);
    for (let t = 0; t < n; t++) put(star, t, 0);
    for (let k = 0; k < n; k++) addMultiple(star, get(basis, i * n + k), at(images, k * n), n);
    for (let j = 0; j < i; j++) {
      const coefficient = dot(star, at(stars, j * n), n) / get(norms, j);
      addMultiple(star, -coefficient, at(stars, j * n), n);
      put(mu, i * n + j, coefficient);
    }
    put(norms, i, dot(star, star, n));
  }
}

function sizeReduce(n: i32, basis: usize, mu: usize, k: i32, j: i32): void {
  const q = floor(get(mu, k * n + j) + 0.5);
  if (q == 0) return;
  addMultiple(at(basis, k * n), -q, at(basis, j * n), n);
  addMultiple(at(mu, k * n), -q, at(mu, j * n), j);
  put(mu, k * n + j, get(mu, k * n + j) - q);
}

function swap(n: i32, basis: usize, mu: usize, norms: usize, k: i32, shortened: f64): void {
  const row = k * n;
  exchange(at(basis, row), at(basis, row - n), n);
  exchange(at(mu, row), at(mu, row - n), k - 1);
  const ratio = get(norms, k - 1) / shortened;
  const oldMu = get(mu, row + k - 1);
  const newMu = oldMu * ratio;
  put(mu, row + k - 1, newMu);
  put(norms, k, get(norms, k) * ratio);
  put(norms, k - 1, shortened);
  for (let later = row + n + k; later < n * n; later += n) {
    const onSecond = get(mu, later);
    const onFirst = get(mu, later - 1) - oldMu * onSecond;
    put(mu, later, onFirst);
    put(mu, later - 1, onSecond + newMu * onFirst);
  }
}

/** Reduces the basis, and leaves its orthogonalisation in `stars`, `mu` and `norms`. */
export function reduceLattice(
  n: i32,
  delta: f64,
  maxSwaps: i32,
  basis: usize,
  images: usize,
  stars: usize,
  mu: usize,
  norms: usize,
): void {
  orthogonalise(n, basis, images, stars, mu, norms);
  for (let k = 1, swaps = 0; k < n && swaps < maxSwaps;) {
    sizeReduce(n, basis, mu, k, k - 1);
    const coefficient = get(mu, k * n + k - 1);
    const shortened = get(norms, k) + coefficient * coefficient * get(norms, k - 1);
    if (shortened < delta * get(norms, k - 1)) {
      swap(n, basis, mu, norms, k, shortened);
      swaps++;
      if (k > 1) k--;
    } else {
      for (let j = k - 2; j >= 0; j--) sizeReduce(n, basis, mu, k, j);
      k++;
    }
  }
  orthogonalise(n, basis, images, stars, mu, norms);
}
