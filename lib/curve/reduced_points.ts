// Homomorphisms from the points of a curve over a small prime field to Z/p.
import { check } from "../errors.ts";
import type { SmallField } from "../arith/finite_field.ts";
import { BabySteps } from "./baby_steps.ts";
import { multiplyPoint, type ShortPoint } from "./weierstrass.ts";

/**
 * The values on some points of the map P -> (N / p) P from E(F), of order N, to a group of order at most p. They are
 * logarithms to the first value that is not zero. The curve is y^2 = x^3 + A x + B.
 */
export function quotientClasses(
  F: SmallField,
  A: number,
  points: readonly ShortPoint<number>[],
  N: number,
  p: number,
): number[] {
  const images = points.map((P) => multiplyPoint(F, A, P, BigInt(N / p)));
  const base = images.find((image) => image !== null) ?? null;
  // One table serves for all the others, so its length is balanced against their giant steps together.
  const others = images.filter((image) => image !== null && image !== base).length;
  const steps = new BabySteps(F, A, base, Math.ceil(Math.sqrt(p * others) / 2));
  return images.map((image) => {
    const [logarithm] = steps.logarithms(image, p - 1);
    check(logarithm !== undefined, "the multiples by N / p form a cyclic group");
    return logarithm;
  });
}
