import { divide, type Field, sumOfTerms } from "../arith/ring.ts";
import { weierstrassInvariants } from "../curve/weierstrass.ts";
import type { Form } from "./form.ts";
import { cubicInvariants } from "./invariants.ts";

/** The coefficients of a ternary cubic under the names of Fisher and Newton, section 3. */
export function namedCoefficients<T>(
  F: Form<T>,
): Record<"a" | "b" | "c" | "a2" | "a3" | "b1" | "b3" | "c1" | "c2" | "m", T> {
  const [a, a2, a3, b1, m, c1, b, b3, c2, c] = F;
  return { a, b, c, a2, a3, b1, b3, c1, c2, m };
}

/**
 * The coefficients A1, A2, A3, A4, A6 of the Jacobian (Artin, Rodriguez-Villegas and Tate). It has the cubic's c4 and
 * c6.
 */
export function jacobian<T>(field: Field<T>, F: Form<T>): T[] {
  const { a, b, c, a2, a3, b1, b3, c1, c2, m } = namedCoefficients(F);
  const total = sumOfTerms(field);
  const A2 = total([-1, a2, c2], [-1, a3, b3], [-1, b1, c1]);
  const A3 = total([9, a, b, c], [-1, a, b3, c2], [-1, b, a3, c1], [-1, c, a2, b1], [-1, a2, b3, c1], [-1, a3, b1, c2]);
  const A4 = field.add(
    total([-3, a, b, c1, c2], [-3, a, c, b1, b3], [-3, b, c, a2, a3], [1, a2, c2, a3, b3], [1, b1, c1, a2, c2], [
      1,
      a3,
      b3,
      b1,
      c1,
    ]),
    total([1, a, b1, c2, c2], [1, a, b3, b3, c1], [1, b, a2, c1, c1], [1, b, a3, a3, c2], [1, c, a2, a2, b3], [
      1,
      c,
      a3,
      b1,
      b1,
    ]),
  );
  // c6 is linear in A6, with the coefficient -864.
  const without = weierstrassInvariants(field, [m, A2, A3, A4, field.zero]).c6;
  return [m, A2, A3, A4, divide(field, field.sub(without, cubicInvariants(field, F).c6), field.from(864n))];
}
