import { InputError } from "../../lib/errors.ts";
import { primitive } from "../../lib/arith/integer.ts";
import { QQ } from "../../lib/arith/rational.ts";
import { ZZ } from "../../lib/arith/ring.ts";
import type { Vector } from "../../lib/linear/integer_matrix.ts";
import { identity } from "../../lib/linear/matrix.ts";
import { element } from "../../lib/field/algebra.ts";
import { Curve } from "../../lib/curve/curve.ts";
import { evaluateForm } from "../../lib/cubic/form.ts";
import { coveringMap, type Cubic, hessian } from "../../lib/cubic/invariants.ts";
import { jacobian } from "../../lib/cubic/jacobian.ts";
import { certifiedPoint, insolublePrimes, LocalPoints, provedPrecision } from "../../lib/cubic/local_point.ts";
import { minimise } from "../../lib/cubic/minimise.ts";
import { reduce } from "../../lib/cubic/reduce.ts";
import { searchPoints } from "../../lib/cubic/search.ts";
import { addCubics, areEquivalent, jacobianCurve } from "../../lib/pairing/cubics.ts";
import { flexFields } from "../../lib/pairing/flex_algebra.ts";
import { within } from "../limits.ts";
import type { Session } from "../session.ts";
import { CurveValue, Point } from "../values/curve.ts";
import { cubicOver, rationalCubic, toCubic, toCurve } from "../values/curve_input.ts";
import { toPrime } from "../values/field_data.ts";
import type { Builtin } from "../values/function.ts";
import { descentOf } from "../values/matching.ts";
import { Poly } from "../values/polynomial.ts";
import { integer, RATIONALS, toInteger, toScalar, UserField } from "../values/scalar.ts";
import { itemsOf, type Value } from "../values/value.ts";

/** An integer cubic as a value. */
export function cubicValue(cubic: Cubic): Value {
  return Poly.ofForm(RATIONALS, cubic.map((c) => element([c])));
}

/** The three coordinates of a point of the plane. */
export function toTriple(value: Value, session: Session): readonly Value[] {
  const items = itemsOf(value, session);
  if (items.length !== 3 || items.every((c) => toScalar(c).rational?.num === 0n)) {
    throw new InputError("a point of the plane has three coordinates, not all zero");
  }
  return items;
}

/** The coprime integer coordinates of a point of the plane. */
export function toIntegerPoint(value: Value, session: Session): Vector {
  return primitive(toTriple(value, session).map((c) => toInteger(c, "integer coordinates")));
}

/** The Jacobian of a cubic over Q, on the model [A1, A2, A3, A4, A6]. */
export function jacobianModel(value: Value, session: Session): Curve {
  toCubic(value);
  return new Curve(jacobian(QQ, rationalCubic(value)), session.ctx);
}

/** A positive integer that is at most `limit`. */
function upTo(limit: number, what: string): (value: Value) => number {
  return (value) => {
    const n = toInteger(value);
    if (n < 1n || n > limit) throw new InputError(`${what} must be between 1 and ${limit}`);
    return Number(n);
  };
}

/** Plane cubics. */
export const CUBICS: readonly Builtin[] = [{
  name: "cubic",
  signatures: ["coefficients"],
  help:
    "The cubic form with the given coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3. Any cubic form " +
    "in x, y, z serves as a cubic. Its sign matters: -C stands for the inverse class.",
  example: "assert cubic([3, 0, 0, 0, 0, 0, 4, 0, 0, 5]) == 3x^3 + 4y^3 + 5z^3",
  run: (args) => args.get(0, (value) => cubicOver(value)),
}, {
  name: "hessian",
  signatures: ["C"],
  help: "The Hessian: -1/2 times the determinant of the second derivatives.",
  example: "assert hessian(x^3 + y^3 + z^3) == -108xyz",
  run: (args) => {
    const cubic = args.get(0, (value) => cubicOver(value));
    return Poly.ofForm(cubic.field, hessian(cubic.field.algebra, cubic.cubicForm()!));
  },
}, {
  name: "jacobian",
  signatures: ["C"],
  help:
    "The Jacobian of a smooth cubic, on the model [A1, A2, A3, A4, A6] with the same c4 and c6. Over a field, that list.",
  example: 'assert jacobian(3x^3 + 4y^3 + 5z^3) == curve("24300y2")',
  run: (args) =>
    args.get(0, (value, session) => {
      const cubic = cubicOver(value);
      const { field } = cubic;
      return field === RATIONALS
        ? new CurveValue(jacobianModel(value, session))
        : jacobian(field.algebra, cubic.cubicForm()!).map((c) => field.wrap(c));
    }),
}, {
  name: "is_locally_soluble",
  signatures: ["C", "C, p"],
  help: "Whether a smooth cubic has a point over every completion of Q, or over Q_p.",
  example: "assert is_locally_soluble(3x^3 + 4y^3 + 5z^3)",
  run: (args) => {
    const cubic = args.get(0, toCubic);
    return args.has(1)
      ? LocalPoints.of(cubic, args.get(1, toPrime), args.ctx) !== undefined
      : insolublePrimes(cubic, args.ctx).length === 0;
  },
}, {
  name: "insoluble_primes",
  signatures: ["C"],
  help: "The primes p for which a smooth cubic has no point over Q_p.",
  example: "assert 7 in insoluble_primes(x^3 + 7y^3 + 49z^3)",
  run: (args) => insolublePrimes(args.get(0, toCubic), args.ctx).map(integer),
}, {
  name: "local_point",
  signatures: ["C, p", "C, p, k"],
  help:
    "Coprime integers that are proved, by Hensel's lemma, to agree modulo p^k with a point over Z_p. The default k is 10.",
  example: "C = 3x^3 + 4y^3 + 5z^3\nassert evaluate(C, local_point(C, 3)) % 3^10 == 0",
  run: (args) => {
    const cubic = args.get(0, toCubic);
    const p = args.get(1, toPrime);
    const points = LocalPoints.of(cubic, p, args.ctx);
    if (!points) throw new InputError(`${args.text(0)} has no point over Q_${p}`);
    const precision = args.has(2) ? args.get(2, upTo(10000, "the precision")) : 10;
    within("bits", 3 * precision * p.toString(2).length);
    return certifiedPoint(cubic, points, precision, args.ctx).map(integer);
  },
}, {
  name: "point_precision",
  signatures: ["C, P, p"],
  help:
    "The k for which Hensel's lemma proves that integers P agree modulo p^k with a point over Z_p: 0 if it does not " +
    "apply, and -1 if P is a rational point.",
  example: "assert point_precision(3x^3 + 4y^3 + 5z^3, [1, 0, 1], 2) == 3",
  run: (args) => {
    const precision = provedPrecision(args.get(0, toCubic), args.get(1, toIntegerPoint), args.get(2, toPrime));
    return integer(precision === Infinity ? -1 : precision);
  },
}, {
  name: "minimise",
  signatures: ["C"],
  help: "An equivalent integer cubic of least discriminant, with the same class.",
  example: "assert discriminant(minimise(x^3 + 8y^3 + 125z^3)) == -3^9",
  run: (args) => cubicValue(minimise(args.get(0, toCubic), args.ctx).cubic),
}, {
  name: "reduce",
  signatures: ["C"],
  help: "A cubic with small coefficients that is equivalent under GL3(Z), with the same class.",
  example: "assert reduce(3(x + 40y)^3 + 4(y - 7z)^3 + 5z^3) == 3x^3 + 4y^3 + 5z^3",
  run: (args) => cubicValue(reduce({ cubic: args.get(0, toCubic), change: identity(ZZ, 3) }, args.ctx).cubic),
}, {
  name: "are_equivalent",
  signatures: ["C, D"],
  help: "Whether a change of coordinates over Q takes one smooth cubic to a multiple of the other.",
  example:
    "assert are_equivalent(x^3 + 2y^3 + 3z^3, 8x^3 + 3y^3 + 2z^3)\nassert not are_equivalent(3x^3 + 4y^3 + 5z^3, x^3 + y^3 + 60z^3)",
  run: (args) => {
    const first = args.get(0, toCubic);
    return areEquivalent(
      descentOf(jacobianCurve(first, args.ctx), args.session),
      first,
      args.get(1, toCubic),
      args.ctx,
    );
  },
}, {
  name: "add_cubics",
  signatures: ["C, D"],
  help: "A cubic for the sum of the classes of two everywhere locally soluble cubics with one Jacobian.",
  example: "C = 3x^3 + 4y^3 + 5z^3\nassert len(points(add_cubics(C, -C), 5)) > 0",
  run: (args) => {
    const first = args.get(0, toCubic);
    return cubicValue(
      addCubics(descentOf(jacobianCurve(first, args.ctx), args.session), first, args.get(1, toCubic), args.ctx),
    );
  },
}, {
  name: "points",
  signatures: ["C", "C, bound"],
  help:
    "The rational points of a smooth cubic that a sieve finds; they include all with coordinates up to the bound, by default 1000.",
  example: "assert len(points(x^3 + y^3 + z^3, 100)) == 3",
  run: (args) =>
    [...searchPoints(args.get(0, toCubic), args.has(1) ? args.get(1, upTo(1e7, "the bound")) : 1000, args.ctx)].map((
      P,
    ) => P.map(integer)),
}, {
  name: "covering_map",
  signatures: ["C, P", "E, C, P"],
  help:
    "The image of a point of a cubic on its Jacobian, or on the model E of it. The image has the Selmer class of the cubic.",
  example: "C = x^3 + 2y^3 - 3z^3\nassert selmer_element(covering_map(C, [1, 1, 1])) == selmer_element(C)",
  run: (all) => {
    const args = all.has(2) ? all.rest() : all;
    const cubic = args.get(0, toCubic);
    const curve = all.get(0, all.has(2) ? toCurve : jacobianModel);
    const triple = args.get(1, toTriple);
    const field = UserField.common(triple.map((c) => toScalar(c).field));
    const K = field.algebra;
    const { scale } = descentOf(curve, args.session).torsorOf(cubic);
    const form = cubic.map((c) => K.fromRational({ num: c, den: scale }));
    const point = triple.map((c) => field.coerce(c));
    if (!K.isZero(evaluateForm(K, form, point))) throw new InputError(`${args.text(1)} is not on the cubic`);
    return new Point(curve, field, coveringMap(K, form, point));
  },
}, {
  name: "flex_polynomials",
  signatures: ["C"],
  help: "Small polynomials for the fields of definition of the nine flexes of a smooth cubic.",
  example: "assert [degree(f) for f in flex_polynomials(3x^3 + 4y^3 + 5z^3)] == [3, 3, 3]",
  run: (args) => {
    const cubic = args.get(0, toCubic);
    const torsor = descentOf(jacobianCurve(cubic, args.ctx), args.session).torsorOf(cubic);
    return flexFields(torsor, args.ctx).map(({ field }) =>
      Poly.univariate(RATIONALS, field.polynomial.map((c) => element([c])), "x")
    );
  },
}];
