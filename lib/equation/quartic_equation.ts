// An equation c y^2 + P(x) y = Q(x) of degree 4 in x, and the points (x, z, y) of its quartic.

import { ZX } from "../arith/factor_rational.ts";
import { exactRoot } from "../arith/integer.ts";
import { tabulate } from "../arith/list.ts";
import type { Polynomial } from "../arith/polynomial.ts";
import { primitiveMultiple, QQ, type Rational, rational } from "../arith/rational.ts";
import { divide, productOf, ZZ } from "../arith/ring.ts";
import type { Vector } from "../linear/integer_matrix.ts";
import { evaluateBinary } from "../quartic/quartic.ts";

/** Such an equation, with integer coefficients. Its polynomials start with the constant term. */
export interface QuarticEquation {
  /** The letters for x and y. A third is the z that makes P and Q forms of degree 2 and 4 in x and z. */
  readonly letters: readonly string[];
  readonly c: bigint;
  readonly P: Polynomial<bigint>;
  readonly Q: Polynomial<bigint>;
}

/** The quartic g for which the equation is (2 c y + P)^2 = g. */
export function quarticOf({ c, P, Q }: QuarticEquation): bigint[] {
  const g = ZX.add(ZX.mul(P, P), ZX.scale(Q, 4n * c));
  return tabulate(5, (i) => g[4 - i] ?? 0n);
}

/** The part P(x) of an equation, as a binary quadratic form at (x, z). */
function linearPart({ P }: QuarticEquation, x: bigint, z: bigint): bigint {
  return evaluateBinary(ZZ, tabulate(3, (i) => P[2 - i] ?? 0n), [x, z]);
}

/**
 * The point of the quartic for a solution, if it is one. Its coordinates are in the alphabetical order of the letters.
 */
export function quarticPointOf(equation: QuarticEquation, solution: readonly Rational[]): Vector | undefined {
  const sorted = equation.letters.toSorted();
  const [x, y, z = QQ.one] = equation.letters.map((letter) => solution[sorted.indexOf(letter)]);
  if (solution.length !== sorted.length || (QQ.isZero(x) && QQ.isZero(z))) return undefined;
  const [u, w] = primitiveMultiple([x, z]);
  const ratio = u === 0n ? divide(QQ, rational(w), z) : divide(QQ, rational(u), x);
  const scaled = productOf(QQ, [rational(2n * equation.c), y, ratio, ratio]);
  const root = scaled.num + linearPart(equation, u, w);
  const isSolution = scaled.den === 1n && root * root === evaluateBinary(ZZ, quarticOf(equation), [u, w]);
  return isSolution ? [u, w, root] : undefined;
}

/**
 * The solutions above the x / z of a point, in that order of the letters. A homogeneous equation has them in integers.
 */
export function solutionsAt(equation: QuarticEquation, [x, z, root]: Vector): Rational[][] {
  const { letters, c } = equation;
  const isAffine = letters.length === 2;
  if (isAffine && z === 0n) return [];
  return [...new Set([root, -root])].map((signed) => {
    const y = rational(signed - linearPart(equation, x, z), 2n * c);
    const scale = isAffine ? rational(1n, z) : rational(exactRoot(y.den, 2) ?? y.den);
    const values = [[rational(x), scale], [y, scale, scale], [rational(z), scale]].map((factors) =>
      productOf(QQ, factors)
    );
    return letters.toSorted().map((letter) => values[letters.indexOf(letter)]);
  });
}
