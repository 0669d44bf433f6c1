// Certificates as JSON. The readers here check the shape of some data, and nothing that it states.
import { InputError } from "../errors.ts";

/** A certificate as JSON, with each list of numbers on one line. */
export function certificateText(certificate: { readonly ctp_certificate: number }): string {
  return `${JSON.stringify(certificate, null, 2).replace(/\[[^[\]{}]*\]/g, (list) => list.replace(/\s/g, ""))}\n`;
}

/** The error for a key of the wrong shape. */
export function malformed(key: string, wanted: string): InputError {
  return new InputError(`the certificate is malformed: ${key} must be ${wanted}`);
}

/** The list that a value must be. */
export function listAt(value: unknown, key: string, length?: number): unknown[] {
  if (Array.isArray(value) && (length === undefined || value.length === length)) return value;
  throw malformed(key, length === undefined ? "a list" : `a list of ${length} items`);
}

/** The numbers, as strings. */
export const FRACTION = /^-?\d+(\/0*[1-9]\d*)?$/;
export const INTEGER = /^-?\d+$/;

/** The list of numbers that a value must be. */
export function numbersAt(value: unknown, key: string, pattern: RegExp, length?: number): string[] {
  return listAt(value, key, length).map((item) => {
    if (typeof item === "string" && pattern.test(item)) return item;
    throw malformed(key, `made of ${pattern === INTEGER ? "integers" : "fractions"}, each as a string`);
  });
}

/** The object that a value must be. */
export function recordAt(value: unknown, key: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null) throw malformed(key, "an object");
  return value as Record<string, unknown>;
}

/** The square matrix that a value must be, with entries from a list. */
export function matrixAt(value: unknown, size: number, entries: readonly number[]): number[][] {
  const entryAt = (entry: unknown): number => {
    if (typeof entry === "number" && entries.includes(entry)) return entry;
    throw malformed("matrix", `made of ${entries.slice(0, -1).join(", ")} and ${entries.at(-1)}`);
  };
  return listAt(value, "matrix", size).map((row) => listAt(row, "matrix", size).map(entryAt));
}

/** Refuses a certificate unless something that it states holds. */
export function demand(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new InputError(fault);
}
