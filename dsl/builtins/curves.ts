import { InputError } from "../../lib/errors.ts";
import { QQ } from "../../lib/arith/rational.ts";
import { divide, power } from "../../lib/arith/ring.ts";
import { Curve } from "../../lib/curve/curve.ts";
import { identifyByPoint } from "../../lib/curve/identification.ts";
import { mod3Image } from "../../lib/curve/torsion.ts";
import { weierstrassInvariants } from "../../lib/curve/weierstrass.ts";
import { cubicInvariants } from "../../lib/cubic/invariants.ts";
import type { Session } from "../session.ts";
import { CurveValue, Point, toPoint } from "../values/curve.ts";
import { cubicOver, toCurve } from "../values/curve_input.ts";
import { maximal, toPrime } from "../values/field_data.ts";
import type { Builtin } from "../values/function.ts";
import { descentOf, matchesOf, matchStore, torsionField, torsionOf, torsionPrime } from "../values/matching.ts";
import { Poly } from "../values/polynomial.ts";
import { fraction, integer, RATIONALS, toField, UserField } from "../values/scalar.ts";
import { isList, itemsOf, type Value } from "../values/value.ts";

/** An invariant of a cubic, or of the model of a curve that was given. */
function invariant(name: "c4" | "c6" | "discriminant"): (value: Value, session: Session) => Value {
  return (value, session) => {
    if (!(value instanceof Poly) && !(isList(value) && value.length === 10)) {
      return fraction(weierstrassInvariants(QQ, toCurve(value, session).model)[name]);
    }
    const cubic = cubicOver(value);
    return cubic.field.wrap(cubicInvariants(cubic.field.algebra, cubic.cubicForm()!)[name]);
  };
}

/** The entry for a way to make a curve. */
function curveMaker(name: string, help: string): Builtin {
  const example = `assert ${name}([0, 0, 1, -1, 0]) == ${name}("37a1")`;
  return { name, signatures: ["model"], help, example, run: (args) => new CurveValue(args.get(0, toCurve)) };
}

/** Elliptic curves and their points. */
export const CURVES: readonly Builtin[] = [
  curveMaker(
    "curve",
    "The curve with given coefficients, equation f = 0 or Cremona label. Curves are equal when they are isomorphic over Q.",
  ),
  curveMaker("EllipticCurve", "The same as curve, for text pasted from Sage or Magma."),
  curveMaker("ellinit", "The same as curve, for text pasted from PARI/GP."),
  {
    name: "ainvs",
    signatures: ["E"],
    help: "The coefficients [a1, a2, a3, a4, a6] of the model that was given.",
    example: 'assert ainvs("11a3") == [0, -1, 1, 0, 0]',
    run: (args) => args.get(0, toCurve).model.map(fraction),
  },
  {
    name: "minimal_model",
    signatures: ["E"],
    help: "The curve on its reduced minimal model.",
    example: "assert ainvs(minimal_model([-16, 16])) == [0, 0, 1, -1, 0]",
    run: (args) => new CurveValue(new Curve(args.get(0, toCurve).ainvs.map(QQ.from), args.ctx)),
  },
  {
    name: "c4",
    signatures: ["E", "C"],
    help: "The invariant c4 of a curve's model, or of a ternary cubic.",
    example: 'assert c4("37a1") == 48 and c4(xyz) == 1',
    run: (args) => args.get(0, invariant("c4")),
  },
  {
    name: "c6",
    signatures: ["E", "C"],
    help: "The invariant c6 of a curve's model, or of a ternary cubic.",
    example: 'assert c6("37a1") == -216 and c6(xyz) == -1',
    run: (args) => args.get(0, invariant("c6")),
  },
  {
    name: "discriminant",
    signatures: ["E", "C", "K"],
    help: "The discriminant of a curve's model, of a ternary cubic, or of a number field.",
    example: 'assert discriminant("37a1") == 37',
    run: (args) =>
      args.get(
        0,
        (value, session) =>
          value instanceof UserField
            ? integer(maximal(value, session).field.discriminant)
            : invariant("discriminant")(value, session),
      ),
  },
  {
    name: "j_invariant",
    signatures: ["E"],
    help: "The j-invariant.",
    example: "assert j_invariant([1, 0]) == 1728",
    run: (args) => {
      const { c4, discriminant } = args.get(0, toCurve);
      return fraction(divide(QQ, power(QQ, QQ.from(c4), 3), QQ.from(discriminant)));
    },
  },
  {
    name: "conductor",
    signatures: ["E"],
    help: "The conductor.",
    example: "assert conductor([0, 1, 1, -2, 0]) == 389",
    run: (args) => integer(args.get(0, toCurve).conductor(args.ctx)),
  },
  {
    name: "bad_primes",
    signatures: ["E"],
    help: "The primes of bad reduction.",
    example: 'assert bad_primes("681b1") == [3, 227]',
    run: (args) => args.get(0, toCurve).badPrimes(args.ctx).map(integer),
  },
  {
    name: "tamagawa",
    signatures: ["E, p"],
    help: "The Tamagawa number at p.",
    example: 'assert tamagawa("11a1", 11) == 5',
    run: (args) => integer(args.get(0, toCurve).localData(args.get(1, toPrime), args.ctx).tamagawa),
  },
  {
    name: "kodaira",
    signatures: ["E, p"],
    help: "The Kodaira symbol at p, as a string.",
    example: 'assert kodaira("27a1", 3) == "IV*"',
    run: (args) => args.get(0, toCurve).localData(args.get(1, toPrime), args.ctx).kodaira,
  },
  {
    name: "image",
    signatures: ["E"],
    help: "The image of Galois in GL2(F_3): GL2, 3Nn, 3Ns, 3B, 3B.1.1, 3B.1.2, 3Cs or 3Cs.1.1.",
    example: 'assert image("14a1") == "3Cs.1.1"',
    run: (args) => mod3Image(descentOf(args.get(0, toCurve), args.session).torsion),
  },
  {
    name: "torsion_dim",
    signatures: ["E"],
    help: "The dimension of E(Q)[3] over F_3.",
    example: 'assert torsion_dim("14a1") == 1',
    run: (args) => integer(descentOf(args.get(0, toCurve), args.session).torsion.rationalDimension),
  },
  {
    name: "point",
    signatures: ["E, x, y", "E, coordinates", "E"],
    help:
      "A point of the curve's model, over Q or a field; without coordinates, the origin. Points add, and P[1] is x.",
    example: "curve E = 37a1\nP = point(E, 0, 0)\nassert 2P == point(E, 1, 0) and P - P == 0",
    run: (args) => {
      const curve = args.get(0, toCurve);
      return args.has(1)
        ? Point.at(curve, args.has(2) ? args.values.slice(1) : args.get(1, itemsOf))
        : new Point(curve, RATIONALS, null);
    },
  },
  {
    name: "torsion_algebra",
    signatures: ["E", "E, p"],
    help: "The etale algebra L of the points of order 3, or of odd prime order p, as Q[t]/(f). " +
      "Set t = generator(L) to type its elements.",
    example: 'assert degree(torsion_algebra("11a1")) == 8',
    run: (args) => torsionField(args.get(0, toCurve), args.has(1) ? Number(args.get(1, toPrime)) : 3, args.session),
  },
  {
    name: "torsion_point",
    signatures: ["E", "E, L"],
    help:
      "The point T over the torsion algebra, or over a field L of your own, by which the two are matched. Of T and -T, " +
      "the match takes the one at which 2y + a1 x + a3 has a positive leading coefficient.",
    example: "curve E = 11a1\nT = torsion_point(E)\nassert 3T == 0 and T != 0",
    run: (args) => {
      const curve = args.get(0, toCurve);
      const field = args.has(1) ? args.get(1, toField) : torsionField(curve, 3, args.session);
      const points = matchesOf(curve, field, args.session).map((match) => new Point(curve, field, match.point));
      if (points.length === 1) return points[0];
      throw new InputError(
        `there are ${points.length} choices up to sign: give one to set_torsion_point, such as ${
          points[0].show(args.session)
        }`,
      );
    },
  },
  {
    name: "set_torsion_point",
    signatures: ["T", "E, x, y"],
    help: "Matches the field of the point's coordinates with the curve's torsion algebra, so that this point is T.",
    example: "curve E = 11a1\nT = torsion_point(E)\nset_torsion_point(-T)\nassert torsion_point(E) == -T",
    run: (args) => {
      const { session } = args;
      const T = args.has(1) ? Point.at(args.get(0, toCurve), args.values.slice(1)) : args.get(0, toPoint);
      const torsion = torsionOf(T.curve, torsionPrime(T.field), session);
      matchStore(T.curve, T.field, session).matches = [
        identifyByPoint(torsion, T.field.algebra, T.short ?? [T.field.algebra.zero, T.field.algebra.zero]),
      ];
      return null;
    },
  },
];
