import { chunks } from "../../lib/arith/list.ts";
import { RealNumber, type RealRule } from "../../lib/arith/real_number.ts";
import { interruptible } from "../../lib/arith/ring.ts";
import {
  det3,
  determinant,
  identity,
  kernel,
  mapMatrix,
  type Matrix,
  multiply,
  transpose,
} from "../../lib/linear/matrix.ts";
import { valueRing } from "../operators.ts";
import type { Builtin, Topic } from "../values/function.ts";
import { MatrixValue, toMatrix } from "../values/matrix.ts";
import { Real, toReal } from "../values/real.ts";
import { Residue } from "../values/residue.ts";
import { toInteger, toPrime } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";

/** By the recurrence of Faddeev and LeVerrier, which divides only by integers, so that no pivot can be near 0. */
function realDeterminant(rows: Matrix<Value>): Real {
  const n = rows.length;
  const rule: RealRule = (balls, entries, ctx) => {
    const R = interruptible(balls, ctx);
    const A = chunks(entries, n);
    let M = identity(R, n);
    let coefficient = R.one;
    for (let k = 1; k <= n; k++) {
      const product = multiply(R, A, M);
      const trace = product.reduce((sum, row, i) => R.add(sum, row[i]), R.zero);
      coefficient = R.mul(trace, R.inv(R.from(BigInt(-k))));
      M = product.map((row, i) => row.with(i, R.add(row[i], coefficient)));
    }
    return n % 2 === 0 ? coefficient : R.neg(coefficient);
  };
  return new Real(new RealNumber(rule, rows.flat().map(toReal)));
}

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
  help: "The determinant. The entries may be real numbers, and those of a 3 x 3 matrix may be polynomials.",
  example: "assert det([[x, y, z], [z, x, y], [y, z, x]]) == x^3 + y^3 + z^3 - 3xyz",
  run: (args) =>
    args.get(0, (value, session) => {
      const matrix = toMatrix(value, session).square();
      if (matrix.rows.flat().some((entry) => entry instanceof Real)) return realDeterminant(matrix.rows);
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
