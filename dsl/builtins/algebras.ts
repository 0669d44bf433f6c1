import { mapMatrix } from "../../lib/linear/matrix.ts";
import { CentralSimpleAlgebra } from "../../lib/api/algebra.ts";
import { CliffordAlgebra } from "../../lib/api/clifford.ts";
import { Cube } from "../../lib/api/cube.ts";
import type { PlaneCubic } from "../../lib/api/cubic.ts";
import type { Point } from "../../lib/api/curve.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import type { Session } from "../session.ts";
import { AlgebraValue, CliffordValue, CubeValue, matrixValue } from "../values/algebra.ts";
import { cubicValue, PointValue, toCubic } from "../values/curve.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { toMatrix } from "../values/matrix.ts";
import { Poly } from "../values/polynomial.ts";
import { Residue } from "../values/residue.ts";
import {
  integer,
  PrimeValue,
  RATIONALS,
  scalar,
  toElement,
  toElements,
  toField,
  toInteger,
  toPlace,
} from "../values/scalar.ts";
import { Bundle, expected, itemsOf, type Value } from "../values/value.ts";

function toAlgebra(value: Value): AlgebraValue {
  if (!(value instanceof AlgebraValue)) throw expected("an algebra", value);
  return value;
}

function toCube(value: Value): Cube {
  if (!(value instanceof CubeValue)) throw expected("a cube", value);
  return value.typed;
}

function toDirection(value: Value): number {
  return Number(toInteger(value));
}

/** A list of matrices of numbers or field elements. */
function toMatrices(value: Value, session: Session): FieldElement[][][] {
  return itemsOf(value, session).map((m) => mapMatrix(toMatrix(m, session).rows, toElement));
}

/** A cubic, or the cubic of a Clifford algebra. */
function toUnderlyingCubic(value: Value, session: Session): PlaneCubic {
  return value instanceof CliffordValue ? value.typed.given : toCubic(value, session);
}

/** A point of a Jacobian, or its coordinates. */
function toJacobianPoint(value: Value, session: Session): Point | FieldElement[] {
  return value instanceof PointValue ? value.typed : toElements(value, session);
}

function determinantal(args: Arguments): Cube {
  return Cube.determinantal(args.get(0, toUnderlyingCubic), args.get(1, toJacobianPoint));
}

const SET_UP = "cubic C = x^3 + 2y^3 - 3z^3\nP = covering_map(C, [1, 1, 1])\n";

const ENTRIES: readonly Builtin[] = [{
  name: "clifford",
  signatures: ["C"],
  help:
    "The algebra A_F of a smooth cubic F, with generators .x and .y, the generators .xi and .eta of its centre, and the " +
    "coefficients .jacobian of the equation that they satisfy. If F(0, 0, 1) = 0 the coordinates are changed first, to give .cubic.",
  example: "A = clifford(x^3 + 2y^3 + z^3 + xyz)\nassert A.xi A.x == A.x A.xi and A.x A.y != A.y A.x",
  run: (args) => new CliffordValue(args.get(0, (value, session) => new CliffordAlgebra(toCubic(value, session)))),
}, {
  name: "specialise",
  signatures: ["A, P"],
  help:
    "The algebra A_{F,P} over the field of P, from a cubic or its Clifford algebra and a point of the Jacobian. Its basis " +
    "is .words, and .x and .y are the coordinates of the generators.",
  example: `${SET_UP}assert len(structure_constants(specialise(clifford(C), P))) == 9`,
  run: (args) => {
    const clifford = new CliffordAlgebra(args.get(0, toUnderlyingCubic));
    const { algebra, words, x, y } = clifford.specialise(args.get(1, toJacobianPoint));
    return new AlgebraValue(algebra, new Map(Object.entries({ words, x: x.map(scalar), y: y.map(scalar) })));
  },
}, {
  name: "algebra",
  signatures: ["constants", "constants, K"],
  help:
    "The central simple algebra in which constants[i][j] lists the coordinates of the product of basis elements i and j.",
  example: `${SET_UP}assert local_invariants(algebra(structure_constants(specialise(C, P)))) == []`,
  run: (args) => {
    const field = args.optional(1, toField);
    const constants = args.get(0, toMatrices).map((rows) => mapMatrix(rows, (c) => field?.element(c) ?? c));
    return new AlgebraValue(args.get(0, (_, session) => CentralSimpleAlgebra.of(constants, session)));
  },
}, {
  name: "structure_constants",
  signatures: ["A"],
  help: "The structure constants of an algebra, in the form that algebra takes.",
  example: `${SET_UP}assert structure_constants(specialise(C, P))[1][2][2] == 1`,
  run: (args) => args.get(0, toAlgebra).constants,
}, {
  name: "local_invariant",
  signatures: ["A, P"],
  help: "The degree times the invariant of a central simple algebra at a prime, modulo the degree.",
  example: `${SET_UP}assert local_invariant(specialise(C, P), 3) == 0`,
  run: (args) => {
    const algebra = args.get(0, toAlgebra).typed;
    return new Residue(algebra.localInvariant(args.get(1, toPlace)), BigInt(algebra.degree));
  },
}, {
  name: "local_invariants",
  signatures: ["A"],
  help: "The pairs [prime, degree times invariant] for the primes at which a central simple algebra is not split.",
  example: `${SET_UP}assert local_invariants(specialise(C, P)) == []`,
  run: (args) => {
    const algebra = args.get(0, toAlgebra).typed;
    return algebra.localInvariants().map(([prime, invariant]) => [
      algebra.field === RATIONALS ? integer(prime.p) : new PrimeValue(prime),
      new Residue(invariant, BigInt(algebra.degree)),
    ]);
  },
}, {
  name: "maximal_order",
  signatures: ["A"],
  help: "A basis over Z of a maximal order of an algebra of dimension 9, each element by its coordinates.",
  example: `${SET_UP}assert len(maximal_order(specialise(C, P))) == 9`,
  run: (args) => mapMatrix(args.get(0, toAlgebra).typed.maximalOrder(), scalar),
}, {
  name: "trivialise",
  signatures: ["A"],
  help:
    "The images of the basis under an isomorphism of a 9-dimensional algebra with Mat_3(K), checked exactly (Problem 3.5). " +
    "If the algebra is not split, the error names the primes.",
  example: `${SET_UP}assert trivialise(specialise(C, P))[1] == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]`,
  run: (args) => args.get(0, toAlgebra).typed.trivialise().map(matrixValue),
}, {
  name: "cube",
  signatures: ["C, P", "matrices"],
  help:
    "The cube [M1, M2, M3] with det(x M1 + y M2 + z M3) = C exactly, for a point P of the Jacobian (Problem 3.2); or the " +
    "cube with three given matrices.",
  example: `${SET_UP}M = cube(C, P)\nassert det(x M[1] + y M[2] + z M[3]) == C`,
  run: (args) => new CubeValue(args.has(1) ? determinantal(args) : new Cube(args.get(0, toMatrices), args.session)),
}, {
  name: "cubics",
  signatures: ["M"],
  help: "The three cubics of a cube, one for each direction: 1 picks the matrix, 2 the column and 3 the row.",
  example: `${SET_UP}assert [c6(D) for D in cubics(cube(C, P))] == [c6(C), c6(C), c6(C)]`,
  run: (args) => [1, 2, 3].map((direction) => cubicValue(args.get(0, toCube).cubic(direction))),
}, {
  name: "cube_map",
  signatures: ["M, i, j", "M, i, j, point"],
  help:
    "The isomorphism from cubic i of a cube to cubic j: the image of a point, or three triples of quadrics, of which " +
    "those that do not vanish at a point give its image.",
  example: `${SET_UP}M = cube(C, P)\nassert evaluate(cubics(M)[2], cube_map(M, 1, 2, [1, 1, 1])) == 0`,
  run: (args) => {
    const cube = args.get(0, toCube);
    const [from, to] = [1, 2].map((i) => args.get(i, toDirection));
    if (args.has(3)) return cube.image(from, to, args.get(3, toElements)).map(scalar);
    return mapMatrix(cube.maps(from, to), Poly.ofCoefficients);
  },
}, {
  name: "cube_point",
  signatures: ["M"],
  help:
    "sum(H' - H) as [x, y] on the Jacobian of the first cubic, where H and H' are the hyperplane sections of the first two.",
  example: `${SET_UP}assert cube_point(cube(C, P)) == P`,
  run: (args) => args.get(0, toCube).point().map(scalar),
}, {
  name: "embedding",
  signatures: ["C, P"],
  help:
    "The embedding of a cubic with hyperplane section H + P (Problem 3.1): its image .cubic, the quadrics .maps as in cube_map, and the .cube.",
  example: `${SET_UP}assert c6(embedding(C, P).cubic) == c6(C)`,
  run: (args) => {
    const cube = determinantal(args);
    const maps = mapMatrix(cube.maps(1, 2), Poly.ofCoefficients);
    return new Bundle({ cubic: cubicValue(cube.cubic(2)), maps, cube: new CubeValue(cube) });
  },
}];

/** Clifford algebras, central simple algebras and cubes. */
export const TOPIC: Topic = { title: "Algebras and cubes", builtins: ENTRIES };
