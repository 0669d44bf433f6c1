/** The input is malformed, or lies outside the domain of the function. */
export class InputError extends Error {
  /** The name of the error. */
  override name = "InputError";
}

/** A stated limit (time, size, search effort) was reached before an answer. */
export class LimitError extends Error {
  /** The name of the error. */
  override name = "LimitError";
}

/** The time limit ran out. */
export class TimeLimit extends LimitError {}

/** The user asked for the results so far. It ends a computation as the time limit does. */
export class Stopped extends TimeLimit {}

/** An internal consistency check failed: no answer is given rather than a doubtful one. */
export class CheckError extends Error {
  /** The name of the error. */
  override name = "CheckError";
}

/** The caller cancelled the computation. */
export class Interrupted extends Error {
  /** The name of the error. */
  override name = "Interrupted";
}

/** The data of a certificate do not prove what it states. */
export class CertificateRefused extends InputError {
  /** The name of the error. */
  override name = "CertificateRefused";
}

/** Throws a CheckError unless a fact that the mathematics guarantees does hold. */
export function check(holds: unknown, fact: string): asserts holds {
  if (!holds) throw new CheckError(`internal check failed: ${fact}`);
}
