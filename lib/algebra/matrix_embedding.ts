// A central simple algebra of degree 3 over a number field, as real or complex 3 x 3 matrices at each infinite place.
import type { Context } from "../context.ts";
import { type Complex, ComplexField, complexRoots } from "../arith/complex.ts";
import { abs, bitLength, maxAbs } from "../arith/integer.ts";
import { minimumBy, tabulate } from "../arith/list.ts";
import { EuclideanRing } from "../arith/polynomial.ts";
import { rational } from "../arith/rational.ts";
import { ZZ } from "../arith/ring.ts";
import { combine, echelon, identity, mapMatrix, multiply, transpose } from "../linear/matrix.ts";
import { type Element, element, scaleElement } from "../field/algebra.ts";
import type { NumberField } from "../field/number_field.ts";
import { StructureAlgebra } from "./structure.ts";

/** An element with three distinct eigenvalues, and its characteristic polynomial. */
function separableElement(
  field: NumberField,
  algebra: StructureAlgebra<Element>,
  ctx: Context,
): [Element[], Element[]] {
  for (let radius = 1;; radius++) {
    const a = ctx.smallVector(9, radius).map((c) => field.from(c));
    const [, e1, e2, e3] = algebra.scaledCoefficients(a, 3);
    const f = [scaleElement(e3, rational(-1n, 6n)), scaleElement(e2, rational(1n, 2n)), field.neg(e1), field.one];
    if (new EuclideanRing(field).isSquarefree(f)) return [a, f];
  }
}

/**
 * The images, in fixed point with `bits` places, of the products of the algebra's basis with the field's. Each place
 * gives the nine entries of a matrix: one number for each at a real place, and two at a complex one.
 */
export function matrixEmbedding(
  field: NumberField,
  algebra: StructureAlgebra<Element>,
  bits: number,
  ctx: Context,
): bigint[][] {
  const [a, f] = separableElement(field, algebra, ctx);
  const square = algebra.mul(a, a);
  const height = Math.max(...[...algebra.table.flat(2), ...f].map(({ num, den }) => bitLength(maxAbs([...num, den]))));
  for (let guard = 64 + 4 * height;; guard *= 2) {
    const C = new ComplexField(bits + guard);
    const blocks = tabulate(field.places.count, (place) => {
      const at = (c: Element): Complex => field.places.valueAt(place, C, c, ctx);
      const local = new StructureAlgebra(
        C,
        algebra.table.map((rows) => mapMatrix(rows, at)),
        algebra.one.map(at),
        [],
      );
      // At a real place this root is real, and so is everything built from it.
      const roots = complexRoots(C, (work) => f.map((c) => field.places.valueAt(place, work, c, ctx)), ctx);
      const root = minimumBy(roots, ([, im]) => bitLength(abs(im)));
      const linear = C.add(at(f[2]), root);
      const constant = C.add(at(f[1]), C.mul(linear, root));
      const rankOne = combine(C, [C.one, linear, constant], [square, a, algebra.one].map((v) => v.map(at)));
      const { rows, pivots } = echelon(C, local.rightMatrix(rankOne));
      if (rows.length !== 3) return undefined;
      const matrices = local.table.map((products) =>
        multiply(C, rows, products).flatMap((v) => pivots.map((j) => v[j]))
      );
      const scalars = identity(ZZ, field.degree).map((e) => at(element(e)));
      return matrices.flatMap((entries) =>
        scalars.map((c) =>
          entries.map((z) => C.mul(z, c)).flatMap((z) =>
            place < field.places.real ? [z[0]] : z.map((x) => x * C.halfRoot >> C.shift - 1n)
          )
        )
      );
    });
    if (blocks.every((block) => block !== undefined)) {
      return transpose(blocks).map((parts) => parts.flat().map((x) => x >> BigInt(guard)));
    }
  }
}
