// The base ring that pasted text names.
import { InputError } from "../../lib/errors.ts";
import { abbreviate } from "../errors.ts";

/** The names of Q, and of Z, over which Sage, Magma and PARI/GP all make a curve over Q. */
const RATIONAL_NAMES = /^(Q|QQ|ℚ|Z|ZZ|(Rationals|RationalField|Integers|IntegerRing)(\(\))?|1\.1\.1\.1)$/;

/** A curve was given over a ring that ctp does not handle. */
export class ForeignBaseRing extends InputError {
  constructor(ring: string) {
    super(`this curve is over ${abbreviate(ring.trim(), 40)}, but ctp works only over Q and number fields`);
  }
}

/** Whether a text names Q. */
export function namesRationals(ring: string): boolean {
  return RATIONAL_NAMES.test(ring.replace(/\s/g, ""));
}

/** Refuses any base ring but Q. */
export function requireRationals(ring: string): void {
  if (!namesRationals(ring)) throw new ForeignBaseRing(ring);
}
