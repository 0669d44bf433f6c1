import type { EllipticCurve } from "../../lib/api/curve.ts";
import { bitLength } from "../../lib/arith/integer.ts";
import { InputError } from "../../lib/errors.ts";
import { mapMatrix } from "../../lib/linear/matrix.ts";
import { cubicCoefficients } from "../input/question.ts";
import { within } from "../limits.ts";
import { cubicValue, CurveValue, pointValue, toCubic, toCurve, toPoint } from "../values/curve.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { Poly } from "../values/polynomial.ts";
import { QuadricsValue } from "../values/quadrics.ts";
import {
  integer,
  RATIONALS,
  Scalar,
  scalar,
  toElements,
  toField,
  toPlace,
  toPrime,
  toWhole,
} from "../values/scalar.ts";
import { Bundle } from "../values/value.ts";

/** The arguments after a model of the Jacobian, which is named first when there are `count` of them. */
function afterModel(all: Arguments, count: number): { E?: EllipticCurve; args: Arguments } {
  return all.values.length === count ? { E: all.get(0, toCurve), args: all.rest() } : { args: all };
}

const SET_UP = "cubic C = x^3 + y^3 = 6\nO = [1, -1, 0]\n";

const ENTRIES: readonly Builtin[] = [{
  name: "cubic",
  signatures: ["cubic", "cubic, K"],
  help:
    "The cubic form with the given coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3. Any cubic form " +
    "serves as a cubic, and so does an equation; other letters become x, y, z in alphabetical order. Its sign matters: -C stands for the inverse class.",
  example: "assert cubic([3, 0, 0, 0, 0, 0, 4, 0, 0, 5]) == 3x^3 + 4y^3 + 5z^3",
  run: (args) => {
    const field = args.optional(1, toField);
    return args.get(
      0,
      (value, session) => Poly.ofCoefficients(cubicCoefficients(value, session).map((c) => field?.element(c) ?? c)),
    );
  },
}, {
  name: "hessian",
  signatures: ["C"],
  help: "The Hessian: -1/2 times the determinant of the second derivatives.",
  example: "assert hessian(x^3 + y^3 + z^3) == -108xyz",
  run: (args) => cubicValue(args.get(0, toCubic).hessian()),
}, {
  name: "quadrics",
  signatures: ["f, g"],
  help:
    "The curve f = g = 0, for two polynomials of degree 2 in three letters, or two forms in four. It stands wherever a curve " +
    "does, and c4, c6, discriminant, jacobian, is_locally_soluble, points and covering_map take it. Coordinates are in the " +
    "alphabetical order of the letters. For points, the bound only sets the work.",
  example: 't = variable("t")\nD = quadrics(x^2 + 5y^2 - z^2, x^2 - 5y^2 - t^2)\n' +
    "assert jacobian(D) == curve([-25, 0]) and [31, 41, 12, 49] in points(D)",
  run: (args) => new QuadricsValue(args.values, args.session),
}, {
  name: "jacobian",
  signatures: ["C"],
  help:
    "The Jacobian of a smooth cubic, on the model [A1, A2, A3, A4, A6] with the same c4 and c6. Over a field, that list.",
  example: 'assert jacobian(3x^3 + 4y^3 + 5z^3) == curve("24300y2")',
  run: (args) => {
    if (args.values[0] instanceof QuadricsValue) return new CurveValue(args.values[0].typed.jacobian());
    const cubic = args.get(0, toCubic);
    return cubic.field === RATIONALS ? new CurveValue(cubic.jacobian()) : cubic.jacobianCoefficients().map(scalar);
  },
}, {
  name: "is_locally_soluble",
  signatures: ["C", "C, p"],
  help: "Whether a smooth cubic has a point over every completion of Q, or over Q_p.",
  example: "assert is_locally_soluble(3x^3 + 4y^3 + 5z^3)",
  run: (args) => {
    const [first] = args.values;
    if (first instanceof QuadricsValue && !args.has(1)) return first.typed.isLocallySoluble();
    return args.get(0, toCubic).isLocallySoluble(args.optional(1, toPlace));
  },
}, {
  name: "insoluble_primes",
  signatures: ["C"],
  help: "The primes p for which a smooth cubic has no point over Q_p.",
  example: "assert 7 in insoluble_primes(x^3 + 7y^3 + 49z^3)",
  run: (args) => args.get(0, toCubic).insolublePrimes().map(integer),
}, {
  name: "local_point",
  signatures: ["C, p", "C, p, k"],
  help:
    "Coprime integers that are proved, by Hensel's lemma, to agree modulo p^k with a point over Z_p. The default k is 10.",
  example: "C = 3x^3 + 4y^3 + 5z^3\nassert evaluate(C, local_point(C, 3)) % 3^10 == 0",
  run: (args) => {
    const p = args.get(1, toPrime);
    const precision = args.optional(2, toWhole) ?? 10n;
    within("bits", 3 * Number(precision) * bitLength(p));
    const point = args.get(0, toCubic).localPoint(p, precision);
    if (!point) throw new InputError(`${args.text(0)} has no point over Q_${p}`);
    return point.map(integer);
  },
}, {
  name: "point_precision",
  signatures: ["C, P, p"],
  help:
    "The k for which Hensel's lemma proves that integers P agree modulo p^k with a point over Z_p: 0 if it does not " +
    "apply, and -1 if P is a rational point.",
  example: "assert point_precision(3x^3 + 4y^3 + 5z^3, [1, 0, 1], 2) == 3",
  run: (args) => {
    const precision = args.get(0, toCubic).pointPrecision(args.get(1, toElements), args.get(2, toPrime));
    return integer(precision === Infinity ? -1 : precision);
  },
}, {
  name: "minimise",
  signatures: ["C"],
  help: "An equivalent integer cubic of least discriminant, with the same class.",
  example: "assert discriminant(minimise(x^3 + 8y^3 + 125z^3)) == -3^9",
  run: (args) => cubicValue(args.get(0, toCubic).minimise()),
}, {
  name: "reduce",
  signatures: ["C"],
  help: "A cubic with small coefficients that is equivalent under GL3(Z), with the same class.",
  example: "assert reduce(3(x + 40y)^3 + 4(y - 7z)^3 + 5z^3) == 3x^3 + 4y^3 + 5z^3",
  run: (args) => cubicValue(args.get(0, toCubic).reduce()),
}, {
  name: "are_equivalent",
  signatures: ["C, D"],
  help: "Whether a change of coordinates over Q takes one smooth cubic to a multiple of the other.",
  example:
    "assert are_equivalent(x^3 + 2y^3 + 3z^3, 8x^3 + 3y^3 + 2z^3)\nassert not are_equivalent(3x^3 + 4y^3 + 5z^3, x^3 + y^3 + 60z^3)",
  run: (args) => args.get(0, toCubic).isEquivalentTo(args.get(1, toCubic)),
}, {
  name: "add_cubics",
  signatures: ["C, D"],
  help: "A cubic for the sum of the classes of two everywhere locally soluble cubics with one Jacobian.",
  example: "C = 3x^3 + 4y^3 + 5z^3\nassert len(points(add_cubics(C, -C), 5)) > 0",
  run: (args) => cubicValue(args.get(0, toCubic).add(args.get(1, toCubic))),
}, {
  name: "points",
  signatures: ["C", "C, bound"],
  help:
    "Rational points of a smooth cubic. They include all with coordinates up to the bound, which is 1000 by default. " +
    "The cost grows like the bound. Over a number field the bound only sets the work, and points may be missed.",
  example: "assert len(points(x^3 + y^3 + z^3, 100)) == 3",
  run: (args) => {
    const [first] = args.values;
    const bound = args.optional(1, toWhole);
    if (first instanceof QuadricsValue) return mapMatrix(first.typed.points(bound), integer);
    return mapMatrix(args.get(0, toCubic).fieldPoints(bound), (c) => new Scalar(c));
  },
}, {
  name: "covering_map",
  signatures: ["C, P", "E, C, P"],
  help:
    "The image of a point of a cubic on its Jacobian, or on the model E of it. The image has the Selmer class of the cubic.",
  example: "C = x^3 + 2y^3 - 3z^3\nassert selmer_element(covering_map(C, [1, 1, 1])) == selmer_element(C)",
  run: (all) => {
    const [first] = all.values;
    if (first instanceof QuadricsValue) return pointValue(first.typed.coveringMap(all.get(1, toElements)));
    const { E, args } = afterModel(all, 3);
    return pointValue(args.get(0, toCubic).coveringMap(args.get(1, toElements), E));
  },
}, {
  name: "to_jacobian",
  signatures: ["C, O, P", "E, C, O, P"],
  help: "The image of a rational point P of a cubic under the isomorphism with its Jacobian, or with the model E of " +
    "it, that takes the rational point O to the origin.",
  example: `${SET_UP}assert to_jacobian(C, O, O) == 0 and to_jacobian(C, O, [17, 37, 21]) != 0`,
  run: (all) => {
    const { E, args } = afterModel(all, 4);
    return pointValue(args.get(0, toCubic).toJacobian(args.get(1, toElements), args.get(2, toElements), E));
  },
}, {
  name: "from_jacobian",
  signatures: ["C, O, P"],
  help: "The inverse of to_jacobian, at a rational point of any model of the Jacobian. It gives coprime integers.",
  example: `${SET_UP}assert from_jacobian(C, O, -to_jacobian(C, O, [17, 37, 21])) == [37, 17, 21]`,
  run: (args) => args.get(0, toCubic).fromJacobian(args.get(1, toElements), args.get(2, toPoint)).map(integer),
}, {
  name: "jacobian_maps",
  signatures: ["C, O", "E, C, O"],
  help: "Those two isomorphisms as triples of forms, .to and .from, with the .curve. The forms are linear if O is a " +
    "flex. Otherwise they are quadrics, and all vanish at two points, where to_jacobian and from_jacobian still work.",
  example: `${SET_UP}assert evaluate(jacobian_maps(C, O).to[3], O) == 0`,
  run: (all) => {
    const { E, args } = afterModel(all, 3);
    const cubic = args.get(0, toCubic);
    const curve = E ?? cubic.jacobian();
    const { to, from } = cubic.jacobianMaps(args.get(1, toElements), curve);
    return new Bundle({
      curve: new CurveValue(curve),
      to: to.map(Poly.ofCoefficients),
      from: from.map(Poly.ofCoefficients),
    });
  },
}, {
  name: "flex_polynomials",
  signatures: ["C"],
  help: "Small polynomials for the fields of definition of the nine flexes of a smooth cubic.",
  example: "assert [degree(f) for f in flex_polynomials(3x^3 + 4y^3 + 5z^3)] == [3, 3, 3]",
  run: (args) => args.get(0, toCubic).flexPolynomials().map(Poly.inX),
}];

/** Plane cubics. */
export const TOPIC: Topic = { title: "Plane cubics", builtins: ENTRIES };
