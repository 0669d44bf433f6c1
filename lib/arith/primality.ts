import { exactRoot, mod, powMod, valuation } from "./integer.ts";

/** The Jacobi symbol (a/n), for odd n > 0. */
export function jacobi(a: bigint, n: bigint): number {
  let sign = 1;
  for (a = mod(a, n); a !== 0n; [a, n] = [n % a, a]) {
    for (; (a & 1n) === 0n; a >>= 1n) {
      if ((n & 7n) === 3n || (n & 7n) === 5n) sign = -sign;
    }
    if ((a & 3n) === 3n && (n & 3n) === 3n) sign = -sign;
  }
  return n === 1n ? sign : 0;
}

/** The Kronecker symbol (a/n), for any n. */
export function kronecker(a: bigint, n: bigint): number {
  if (n === 0n) return a * a === 1n ? 1 : 0;
  if (n < 0n) return (a < 0n ? -1 : 1) * kronecker(a, -n);
  const twos = valuation(n, 2n);
  const atTwo = a % 2n === 0n ? 0 : jacobi(2n, mod(a, 8n));
  return atTwo ** twos * jacobi(a, n >> BigInt(twos));
}

function isStrongProbablePrime(n: bigint, base: bigint): boolean {
  const twos = valuation(n - 1n, 2n);
  let x = powMod(base, (n - 1n) >> BigInt(twos), n);
  if (x === 1n) return true;
  for (let i = 0; i < twos; i++) {
    if (x === n - 1n) return true;
    x = x * x % n;
  }
  return false;
}

/** The strong Lucas test with Selfridge's parameters. */
function isStrongLucasPrime(n: bigint): boolean {
  if (exactRoot(n, 2) !== undefined) return false;
  let d = 5n;
  while (jacobi(d, n) !== -1) d = d > 0n ? -d - 2n : 2n - d;
  const q = (1n - d) / 4n;
  const half = (n + 1n) / 2n;
  const twos = valuation(n + 1n, 2n);
  let u = 0n;
  let v = 2n;
  let qk = 1n;
  for (const bit of ((n + 1n) >> BigInt(twos)).toString(2)) {
    [u, v, qk] = [u * v % n, (v * v - 2n * qk) % n, qk * qk % n];
    if (bit === "1") [u, v, qk] = [(u + v) * half % n, (d * u + v) * half % n, qk * q % n];
  }
  if (u === 0n) return true;
  for (let i = 0; i < twos; i++) {
    if (v === 0n) return true;
    v = (v * v - 2n * qk) % n;
    qk = qk * qk % n;
  }
  return false;
}

/** The Baillie-PSW test: a proof below 2^64, and without a known exception above. */
export function isPrime(n: bigint): boolean {
  if (n < 2n) return false;
  for (const p of [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n]) {
    if (n % p === 0n) return n === p;
  }
  return n < 1681n || (isStrongProbablePrime(n, 2n) && isStrongLucasPrime(n));
}
