import { LimitError } from "../lib/errors.ts";
import { MAX_PRIME_BITS } from "../lib/api/base.ts";

/** The sizes beyond which a script is refused. The manual's page on limits lists them. */
export const LIMITS = {
  /** Brackets within brackets. */
  nesting: 200,
  /** Calls of user functions within each other. */
  recursion: 250,
  /** Scripts that load scripts. */
  loads: 50,
  /** Binary digits of a number. */
  bits: 1 << 18,
  /** Binary digits of a number that is tested for primality. */
  primeBits: MAX_PRIME_BITS,
  /** The degree of a polynomial. */
  degree: 10000,
  /** The degree of a declared field. */
  fieldDegree: 64,
  /** The degree of a polynomial that is factored, times that of its field. */
  factorDegree: 200,
  /** The length of a word in a Clifford algebra. */
  wordLength: 24,
  /** Items of a list, terms of a polynomial, and characters of a string. */
  length: 1000000,
} as const;

const NOUNS: Record<keyof typeof LIMITS, string> = {
  nesting: "the depth of brackets",
  recursion: "the depth of function calls",
  loads: "the depth of loads",
  bits: "the number of binary digits in a number",
  primeBits: "the number of binary digits in a prime",
  degree: "the degree of a polynomial",
  fieldDegree: "the degree of a field",
  factorDegree: "the degree of a polynomial to factor, times that of its field,",
  wordLength: "the length of a word in a Clifford algebra",
  length: "the length of a list, polynomial or string",
};

/** Refuses a size above its limit. */
export function within(limit: keyof typeof LIMITS, size: number): void {
  if (!(size <= LIMITS[limit])) throw new LimitError(`${NOUNS[limit]} is limited to ${LIMITS[limit]}`);
}
