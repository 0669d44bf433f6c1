import { InputError } from "../../lib/errors.ts";
import { chunks } from "../../lib/arith/list.ts";
import { combine, identity, inverse, mapMatrix, multiply } from "../../lib/linear/matrix.ts";
import { type Element, element } from "../../lib/field/algebra.ts";
import { longCoordinates } from "../../lib/curve/weierstrass.ts";
import { cubicInvariants } from "../../lib/cubic/invariants.ts";
import { jacobian } from "../../lib/cubic/jacobian.ts";
import { CliffordAlgebra } from "../../lib/algebra/clifford.ts";
import { Cube, determinantalCube, specialisedAlgebra } from "../../lib/algebra/cube.ts";
import { trivialise } from "../../lib/algebra/trivialise.ts";
import type { Session } from "../session.ts";
import { AlgebraValue, CliffordValue, CubeValue } from "../values/algebra.ts";
import { Point } from "../values/curve.ts";
import { cubicOver } from "../values/curve_input.ts";
import { maximal, PrimeValue, toPrimeIdeal } from "../values/field_data.ts";
import type { Arguments, Builtin } from "../values/function.ts";
import { MatrixValue } from "../values/matrix.ts";
import { Poly } from "../values/polynomial.ts";
import { Residue } from "../values/residue.ts";
import { RATIONALS, toField, toInteger, toScalar, UserField } from "../values/scalar.ts";
import { Bundle, expected, itemsOf, type Value } from "../values/value.ts";
import { jacobianModel, toTriple } from "./cubics.ts";
import { toMatrix } from "./linear.ts";

function toAlgebra(value: Value): AlgebraValue {
  if (!(value instanceof AlgebraValue)) throw expected("an algebra", value);
  return value;
}

function toCube(value: Value): CubeValue {
  if (!(value instanceof CubeValue)) throw expected("a cube", value);
  return value;
}

function toDirection(value: Value): number {
  const direction = toInteger(value);
  if (direction < 1n || direction > 3n) throw new InputError("a direction of a cube is 1, 2 or 3");
  return Number(direction) - 1;
}

/** The two different directions that are arguments 1 and 2. */
function directions(args: Arguments): [number, number] {
  const from = args.get(1, toDirection);
  const to = args.get(2, toDirection);
  if (from === to) throw new InputError("the two directions must differ");
  return [from, to];
}

/** A list of matrices, over the given field or the common field of their entries. */
function toMatrices(value: Value, session: Session, given?: UserField): { field: UserField; matrices: Element[][][] } {
  const rows = itemsOf(value, session).map((m) => toMatrix(m, session).rows);
  const field = given ?? UserField.common(rows.flat(2).map((c) => toScalar(c).field));
  return { field, matrices: rows.map((m) => mapMatrix(m, (c) => field.coerce(c))) };
}

/** A cubic or its Clifford algebra, and an affine point of the Jacobian, over their common field. */
function cubicAndPoint(args: Arguments): { user: UserField; F: Element[]; P: Element[] } {
  const cubic = args.get(0, (value) => value instanceof CliffordValue ? value.cubic : cubicOver(value));
  const given = args.values[1];
  const coordinates = args.get(1, itemsOf);
  const user = UserField.common([cubic.field, ...coordinates.map((c) => toScalar(c).field)]);
  const K = user.algebra;
  const F = cubic.cubicForm(user)!;
  if (coordinates.length !== 2) throw new InputError("P must be a point of the Jacobian other than the origin");
  if (!(given instanceof Point)) return { user, F, P: coordinates.map((c) => user.coerce(c)) };
  // A point of another model of the Jacobian is carried over by the isomorphism with u > 0.
  const sameCurve = cubic.field === RATIONALS ? jacobianModel(cubic, args.session) : undefined;
  if (sameCurve?.isIsomorphicTo(given.curve)) {
    return { user, F, P: sameCurve.fromShort(K, given.over(user)!) };
  }
  const { c4, c6 } = cubicInvariants(K, F);
  if (!K.isZero(K.sub(c4, K.from(given.curve.c4))) || !K.isZero(K.sub(c6, K.from(given.curve.c6)))) {
    throw new InputError("the point is not on the Jacobian of the cubic");
  }
  return { user, F, P: longCoordinates(K, jacobian(K, F), given.over(user)!) };
}

function cubeFor(args: Arguments): CubeValue {
  const { user, F, P } = cubicAndPoint(args);
  const { field, to, from } = maximal(user, args.session);
  const { matrices } = determinantalCube(field, F.map(to), P.map(to), args.ctx);
  return new CubeValue(user, new Cube(user.algebra, matrices.map((m) => mapMatrix(m, from))));
}

function requireDegree3(A: AlgebraValue): AlgebraValue {
  if (A.over.algebra.degree !== 3) throw new InputError("this needs an algebra of dimension 9");
  return A;
}

const SET_UP = "cubic C = x^3 + 2y^3 - 3z^3\nP = covering_map(C, [1, 1, 1])\n";

/** Clifford algebras, central simple algebras and cubes. */
export const ALGEBRAS: readonly Builtin[] = [{
  name: "clifford",
  signatures: ["C"],
  help:
    "The algebra A_F of a smooth cubic F, with generators .x and .y, the generators .xi and .eta of its centre, and the " +
    "coefficients .jacobian of the equation that they satisfy. If F(0, 0, 1) = 0 the coordinates are changed first, to give .cubic.",
  example: "A = clifford(x^3 + 2y^3 + z^3 + xyz)\nassert A.xi A.x == A.x A.xi and A.x A.y != A.y A.x",
  run: (args) => {
    const cubic = args.get(0, (value) => cubicOver(value));
    return new CliffordValue(cubic, args.get(0, () => new CliffordAlgebra(cubic.field.algebra, cubic.cubicForm()!)));
  },
}, {
  name: "specialise",
  signatures: ["A, P"],
  help:
    "The algebra A_{F,P} over the field of P, from a cubic or its Clifford algebra and a point of the Jacobian. Its basis " +
    "is .words, and .x and .y are the coordinates of the generators.",
  example: `${SET_UP}assert len(structure_constants(specialise(clifford(C), P))) == 9`,
  run: (args) => {
    const { user, F, P } = cubicAndPoint(args);
    const { field, to, from } = maximal(user, args.session);
    const { over, x, y, words } = specialisedAlgebra(new CliffordAlgebra(field, F.map(to)), field, P.map(to), args.ctx);
    const named = new Map<string, Value>([["words", words], ["x", x.map((c) => user.wrap(from(c)))], [
      "y",
      y.map((c) => user.wrap(from(c))),
    ]]);
    return new AlgebraValue(
      user,
      over.algebra.table.map((rows) => mapMatrix(rows, from)),
      over,
      identity(field, 9),
      undefined,
      named,
    );
  },
}, {
  name: "algebra",
  signatures: ["constants", "constants, K"],
  help:
    "The central simple algebra in which constants[i][j] lists the coordinates of the product of basis elements i and j.",
  example: `${SET_UP}assert local_invariants(algebra(structure_constants(specialise(C, P)))) == []`,
  run: (args) => {
    const given = args.has(1) ? args.get(1, toField) : undefined;
    return args.get(0, (value, session) => {
      const { field, matrices } = toMatrices(value, session, given);
      return AlgebraValue.ofTable(field, matrices, session);
    });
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
    const { field, over } = args.get(0, toAlgebra);
    const prime = args.get(1, (value, session) => toPrimeIdeal(value, field, session));
    return new Residue(over.localOrder(prime, args.ctx).invariant, BigInt(over.algebra.degree));
  },
}, {
  name: "local_invariants",
  signatures: ["A"],
  help: "The pairs [prime, degree times invariant] for the primes at which a central simple algebra is not split.",
  example: `${SET_UP}assert local_invariants(specialise(C, P)) == []`,
  run: (args) => {
    const { field, over, ramifiedIn } = args.get(0, toAlgebra);
    return over.invariants(args.ctx, ramifiedIn).map(({ prime, invariant }) => [
      field === RATIONALS ? RATIONALS.wrap(element([prime.p])) : new PrimeValue(field, prime),
      new Residue(invariant, BigInt(over.algebra.degree)),
    ]);
  },
}, {
  name: "maximal_order",
  signatures: ["A"],
  help: "A basis over Z of a maximal order of an algebra of dimension 9, each element by its coordinates.",
  example: `${SET_UP}assert len(maximal_order(specialise(C, P))) == 9`,
  run: (args) => {
    const { field: user, over, toOver } = args.get(0, (value) => requireDegree3(toAlgebra(value)));
    const { field, from } = maximal(user, args.session);
    const { num, den } = over.maximalOrder(args.ctx);
    const basis = num.map((row) => chunks(row, field.degree).map((c) => element(c, den)));
    return mapMatrix(multiply(field, basis, inverse(field, toOver)!), (c) => user.wrap(from(c)));
  },
}, {
  name: "trivialise",
  signatures: ["A"],
  help:
    "The images of the basis under an isomorphism of a 9-dimensional algebra with Mat_3(K), checked exactly (Problem 3.5). " +
    "If the algebra is not split, the error names the primes.",
  example: `${SET_UP}assert trivialise(specialise(C, P))[1] == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]`,
  run: (args) => {
    const { field: user, over, toOver } = args.get(0, (value) => requireDegree3(toAlgebra(value)));
    const { field, from } = maximal(user, args.session);
    const images = trivialise(over, args.ctx).map((m) => m.flat());
    return toOver.map((row) => combine(field, row, images).map((c) => user.wrap(from(c)))).map((flat) =>
      new MatrixValue(chunks(flat, 3))
    );
  },
}, {
  name: "cube",
  signatures: ["C, P", "matrices"],
  help:
    "The cube [M1, M2, M3] with det(x M1 + y M2 + z M3) = C exactly, for a point P of the Jacobian (Problem 3.2); or the " +
    "cube with three given matrices.",
  example: `${SET_UP}M = cube(C, P)\nassert det(x M[1] + y M[2] + z M[3]) == C`,
  run: (args) => {
    if (args.has(1)) return cubeFor(args);
    const { field, matrices } = args.get(0, toMatrices);
    if (matrices.length !== 3 || matrices.some((m) => m.length !== 3 || m[0].length !== 3)) {
      throw new InputError("a cube is a list of three 3 x 3 matrices");
    }
    return new CubeValue(field, new Cube(field.algebra, matrices));
  },
}, {
  name: "cubics",
  signatures: ["M"],
  help: "The three cubics of a cube, one for each direction: 1 picks the matrix, 2 the column and 3 the row.",
  example: `${SET_UP}assert [c6(D) for D in cubics(cube(C, P))] == [c6(C), c6(C), c6(C)]`,
  run: (args) => {
    const { field, cube } = args.get(0, toCube);
    return [0, 1, 2].map((direction) => Poly.ofForm(field, cube.cubic(direction)));
  },
}, {
  name: "cube_map",
  signatures: ["M, i, j", "M, i, j, point"],
  help:
    "The isomorphism from cubic i of a cube to cubic j: the image of a point, or three triples of quadrics, of which " +
    "those that do not vanish at a point give its image.",
  example: `${SET_UP}M = cube(C, P)\nassert evaluate(cubics(M)[2], cube_map(M, 1, 2, [1, 1, 1])) == 0`,
  run: (args) => {
    const { field, cube } = args.get(0, toCube);
    const [from, to] = directions(args);
    if (!args.has(3)) return mapMatrix(cube.maps(from, to), (q) => Poly.ofForm(field, q));
    return args.get(3, (value, session) => cube.image(from, to, toTriple(value, session).map((c) => field.coerce(c))))
      .map((c) => field.wrap(c));
  },
}, {
  name: "cube_point",
  signatures: ["M"],
  help:
    "sum(H' - H) as [x, y] on the Jacobian of the first cubic, where H and H' are the hyperplane sections of the first two.",
  example: `${SET_UP}assert cube_point(cube(C, P)) == P`,
  run: (args) => {
    const { field, cube } = args.get(0, toCube);
    const K = field.algebra;
    return longCoordinates(K, jacobian(K, cube.cubic(0)), cube.difference(args.ctx)).map((c) => field.wrap(c));
  },
}, {
  name: "embedding",
  signatures: ["C, P"],
  help:
    "The embedding of a cubic with hyperplane section H + P (Problem 3.1): its image .cubic, the quadrics .maps as in cube_map, and the .cube.",
  example: `${SET_UP}assert c6(embedding(C, P).cubic) == c6(C)`,
  run: (args) => {
    const value = cubeFor(args);
    const { field, cube } = value;
    return new Bundle({
      cubic: Poly.ofForm(field, cube.cubic(1)),
      maps: mapMatrix(cube.maps(0, 1), (q) => Poly.ofForm(field, q)),
      cube: value,
    });
  },
}];
