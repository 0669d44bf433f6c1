// Splits integers below 2^48 that have no small factor, in doubles.
import { multiplyMod } from "./doubles.ts";
import { gcdSmall } from "./small.ts";

/** The functions of this file take numbers below this. */
export const SEMIPRIME_LIMIT = 2 ** 48;

/** Whether 2^(n - 1) is 1 modulo an odd n. Few composite numbers pass. */
export function passesFermat(n: number): boolean {
  const reciprocal = 1 / n;
  let exponent = n - 1;
  let power = 1;
  for (let bit = SEMIPRIME_LIMIT / 2; bit >= 1; bit /= 2) {
    const isSet = exponent >= bit;
    if (isSet) exponent -= bit;
    if (bit < n) power = multiplyMod(power, isSet ? 2 * power : power, n, reciprocal);
  }
  return power === 1 || power === 1 - n;
}

/** The multipliers for Shanks' method. With them the number stays below 2^53. */
const MULTIPLIERS = [1, 3, 5, 7, 11, 15, 21];

/** A cycle is followed for this many times the fourth root of its discriminant. */
const CYCLE_STEPS = 3;

/** Bit r is set if r is a square modulo 32. */
const SQUARES_MOD_32 = 0x02030213;

/** From a square root of a form of discriminant 4 d, walks to an ambiguous form, and gives its leading coefficient. */
function ambiguousCoefficient(d: number, root: number, middle: number, lead: number): number {
  let P = middle + Math.floor((root - middle) / lead) * lead | 0;
  let previous = lead;
  let Q = (d - P * P) / lead | 0;
  while (true) {
    const quotient = (root + P) / Q | 0;
    const nextP = Math.imul(quotient, Q) - P | 0;
    if (nextP === P) return Q;
    const nextQ = previous + Math.imul(quotient, P - nextP) | 0;
    previous = Q;
    Q = nextQ;
    P = nextP;
  }
}

/** Looks for a factor of n along the principal cycle of discriminant 4 d, for a multiple d of n. */
function searchCycle(n: number, d: number): number | undefined {
  const root = Math.floor(Math.sqrt(d)) | 0;
  let P = root;
  let previous = 1;
  let Q = d - root * root | 0;
  if (Q <= 0) return d === n && Q === 0 ? root : undefined;
  for (let step = 1, steps = CYCLE_STEPS * Math.sqrt(2 * root); step < steps; step++) {
    const quotient = (root + P) / Q | 0;
    const nextP = Math.imul(quotient, Q) - P | 0;
    const nextQ = previous + Math.imul(quotient, P - nextP) | 0;
    previous = Q;
    Q = nextQ;
    P = nextP;
    if ((step & 1) === 0 || (SQUARES_MOD_32 >> (Q & 31) & 1) === 0) continue;
    const lead = Math.sqrt(Q) | 0;
    if (lead * lead !== Q) continue;
    if (lead === 1) return undefined;
    const factor = gcdSmall(n, ambiguousCoefficient(d, root, P, lead));
    if (factor > 1 && factor < n) return factor;
  }
  return undefined;
}

/** A proper factor of an odd composite number, by Shanks' square forms. It fails for very few. */
export function splitSemiprime(n: number): number | undefined {
  for (const multiplier of MULTIPLIERS) {
    const factor = searchCycle(n, multiplier * n);
    if (factor !== undefined) return factor;
  }
  return undefined;
}
