// The cube from the form f, beside the cube from a search for a zero divisor.
import { determinantalCube } from "../lib/algebra/cube.ts";
import { chunks, tabulate } from "../lib/arith/list.ts";
import type { Context } from "../lib/context.ts";
import { jacobian } from "../lib/cubic/jacobian.ts";
import { longCoordinates } from "../lib/curve/weierstrass.ts";
import type { Torsor } from "../lib/descent/torsor.ts";
import type { Element } from "../lib/field/algebra.ts";
import type { NumberField } from "../lib/field/number_field.ts";
import { identity, inverse, kernel, mapMatrix, type Matrix, multiply } from "../lib/linear/matrix.ts";
import { cubeAt } from "../lib/pairing/cube_from_form.ts";

/**
 * Whether two cubes with the same smooth determinant differ by operations on rows and columns. That is so if one matrix
 * conjugates the quotients of the matrices of the first to those of the second; by Schur's lemma it is invertible.
 */
export function areEquivalentCubes(
  K: NumberField,
  first: readonly Matrix<Element>[],
  second: readonly Matrix<Element>[],
): boolean {
  const pivot = first.findIndex((m) => inverse(K, m));
  const [A, B] = [first, second].map((cube) => cube.map((m) => multiply(K, inverse(K, cube[pivot])!, m)));
  const conditions = identity(K, 9).map((entries) => {
    const P = chunks(entries, 3);
    return tabulate(3, (i) => {
      const right = multiply(K, P, B[i]).flat();
      return multiply(K, A[i], P).flat().map((c, k) => K.sub(c, right[k]));
    }).flat();
  });
  return kernel(K, conditions).length > 0;
}

/** The two cubes over field j of L. The first has the `entries` that the form f gives. */
export function bothCubes(
  torsor: Torsor,
  entries: Matrix<Element>,
  j: number,
  ctx: Context,
): (readonly Matrix<Element>[])[] {
  const { fields, extensions, points } = torsor.torsion;
  const K = fields[j];
  const embed = (c: Element): Element => extensions[j].embed(c);
  const F = torsor.normalised.map(embed);
  const searched = determinantalCube(K, F, longCoordinates(K, jacobian(K, F), points[j]), ctx);
  return [cubeAt(K, mapMatrix(entries, embed), points[j]), searched.matrices];
}
