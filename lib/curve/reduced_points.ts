// Homomorphisms from the points of a curve over a small prime field to Z/p.
import { CheckError } from "../errors.ts";
import type { SmallField } from "../arith/finite_field.ts";
import { addPoints, multiplyPoint, type ShortPoint } from "./weierstrass.ts";

/** The logarithm of a point to a base of prime order p, by baby steps and giant steps. */
function discreteLog(
  F: SmallField,
  A: number,
  base: ShortPoint<number>,
  target: ShortPoint<number>,
  p: number,
): number {
  const stride = Math.ceil(Math.sqrt(p));
  const babySteps = new Map<string, number>();
  let multiple: ShortPoint<number> = null;
  for (let j = 0; j < stride; j++) {
    babySteps.set(String(multiple), j);
    multiple = addPoints(F, A, multiple, base);
  }
  const giantStep = multiplyPoint(F, A, multiple, -1n);
  for (let i = 0; i <= stride; i++) {
    const j = babySteps.get(String(target));
    if (j !== undefined) return (i * stride + j) % p;
    target = addPoints(F, A, target, giantStep);
  }
  throw new CheckError("internal check failed: the multiples by N / p form a cyclic group");
}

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
  const base = images.find((image) => image !== null);
  return images.map((image) => {
    if (!image) return 0;
    return image === base ? 1 : discreteLog(F, A, base!, image, p);
  });
}
