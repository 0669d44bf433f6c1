import { det3, determinant, kernel, mapMatrix, transpose } from "../../lib/linear/matrix.ts";
import { valueRing } from "../operators.ts";
import type { Builtin, Topic } from "../values/function.ts";
import { MatrixValue, toMatrix } from "../values/matrix.ts";
import { Residue } from "../values/residue.ts";
import { toInteger, toPrime } from "../values/scalar.ts";

const ENTRIES: readonly Builtin[] = [{
  name: "matrix",
  signatures: ["rows", "rows, p"],
  help: "A matrix from its rows; over Z/p if a prime is given. M[i, j] is an entry, and M^-1 the inverse.",
  example: "M = matrix([[1, 2], [3, 4]])\nassert M M^-1 == [[1, 0], [0, 1]] and M[2, 1] == 3",
  run: (args) => {
    const matrix = args.get(0, toMatrix);
    const p = args.has(1) && args.get(1, toPrime);
    return p
      ? new MatrixValue(mapMatrix(matrix.rows, (c) => new Residue(c instanceof Residue ? c.value : toInteger(c), p)))
      : matrix;
  },
}, {
  name: "transpose",
  signatures: ["M"],
  help: "The transpose of a matrix.",
  example: "assert transpose([[1, 2]]) == [[1], [2]]",
  run: (args) => new MatrixValue(transpose(args.get(0, toMatrix).rows)),
}, {
  name: "det",
  signatures: ["M"],
  help: "The determinant. The entries of a 3 x 3 matrix may be polynomials.",
  example: "assert det([[x, y, z], [z, x, y], [y, z, x]]) == x^3 + y^3 + z^3 - 3xyz",
  run: (args) =>
    args.get(0, (value, session) => {
      const matrix = toMatrix(value, session).square();
      return matrix.width === 3
        ? det3(valueRing(session), matrix.rows)
        : matrix.overField(session, (field, m, wrap) => wrap(determinant(field, m)));
    }),
}, {
  name: "kernel",
  signatures: ["M"],
  help: "A basis of the row vectors v with v M = 0.",
  example: "assert kernel([[1, 2], [2, 4]]) == [[-2, 1]]",
  run: (args) =>
    args.get(
      0,
      (value, session) =>
        toMatrix(value, session).overField(session, (field, m, wrap) => mapMatrix(kernel(field, m), wrap)),
    ),
}];

/** Matrices. */
export const TOPIC: Topic = { title: "Matrices", builtins: ENTRIES };
