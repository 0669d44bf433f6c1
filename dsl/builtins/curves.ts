import type { EllipticCurve, Point } from "../../lib/api/curve.ts";
import { type FieldElement, NumberField } from "../../lib/api/field.ts";
import { Isogeny } from "../../lib/api/isogeny.ts";
import { setTorsionPoint, torsionAlgebra, torsionPoint } from "../../lib/api/torsion_algebra.ts";
import { compareLists } from "../../lib/arith/integer.ts";
import { InputError } from "../../lib/errors.ts";
import { kthRoots } from "../../lib/field/factor.ts";
import { inWords } from "../../lib/format/notation.ts";
import { labelOf } from "../input/labels.ts";
import type { Session } from "../session.ts";
import { CurveValue, pointValue, toCubic, toCurve, toPoint } from "../values/curve.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { IsogenyValue, toIsogeny } from "../values/maps.ts";
import { Poly } from "../values/polynomial.ts";
import { QuadricsValue } from "../values/quadrics.ts";
import { Quotient } from "../values/quotient.ts";
import { FieldValue, integer, scalar, toElement, toElements, toField, toPlace, toPrime } from "../values/scalar.ts";
import { Bundle, isList, type Value } from "../values/value.ts";

/** An invariant of a cubic, or of the model of a curve that was given. */
function invariant(name: "c4" | "c6" | "discriminant"): (value: Value, session: Session) => Value {
  return (value, session) => {
    if (value instanceof QuadricsValue) return scalar(value.typed[name]);
    const isCubic = value instanceof Poly || value instanceof Quotient || (isList(value) && value.length === 10);
    return scalar((isCubic ? toCubic(value, session) : toCurve(value, session))[name]);
  };
}

/** The entry for a way to make a curve. Sage names the field first, and the others last. */
function curveMaker(name: string, help: string): Builtin {
  const isFieldFirst = name === "EllipticCurve";
  const run = (args: Arguments): Value => {
    const [model, field] = isFieldFirst && args.has(1) ? [1, 0] : [0, 1];
    const over = args.has(1) ? args.get(field, toField) : undefined;
    return new CurveValue(args.get(model, (value, session) => toCurve(value, session, over)));
  };
  const signatures = ["model", isFieldFirst ? "K, model" : "model, K"];
  return { name, signatures, help, example: `assert ${name}([0, 0, 1, -1, 0]) == ${name}("37a1")`, run };
}

/** The point of a curve with two affine or three projective coordinates. */
function pointAt(E: EllipticCurve, coordinates: readonly FieldElement[]): Point {
  const [x, y, z] = coordinates;
  if (coordinates.length === 2) return E.point(x, y);
  if (coordinates.length !== 3) throw new InputError("a point has the coordinates x and y, or x, y and z");
  if (!z.isZero()) return E.point(x.div(z), y.div(z));
  if (x.isZero() && !y.isZero()) return E.origin;
  throw new InputError("the point is not on the curve");
}

/** The points of a curve with a given x. Over Q the lower one comes first. */
function pointsAbove(E: EllipticCurve, x: FieldElement): Point[] {
  const field = NumberField.common([E.field, x]);
  field.requireField();
  const [a1, a2, a3, a4, a6] = E.ainvs;
  const cubic = x.add(a2).mul(x).add(a4).mul(x).add(a6);
  const linear = a1.mul(x).add(a3);
  const discriminant = linear.mul(linear).add(cubic.mul(4));
  const roots = kthRoots(field.algebra, field.coerce(discriminant), 2, E.context());
  roots.sort((a, b) => compareLists(a.num, b.num));
  return roots.map((root) => E.point(x, field.wrap(root).sub(linear).div(2)));
}

const ENTRIES: readonly Builtin[] = [
  curveMaker(
    "curve",
    "The curve with given coefficients, equation or Cremona label, or the Jacobian of a cubic. It is over the field of " +
      "its coefficients, or over K. Curves are equal when they are isomorphic over their field.",
  ),
  curveMaker("EllipticCurve", "The same as curve, for text pasted from Sage or Magma."),
  curveMaker("mwrank_EllipticCurve", "The same as curve, for text pasted from Sage."),
  curveMaker("ellinit", "The same as curve, for text pasted from PARI/GP."),
  {
    name: "ainvs",
    signatures: ["E"],
    help: "The coefficients [a1, a2, a3, a4, a6] of the model that was given.",
    example: 'assert ainvs("11a3") == [0, -1, 1, 0, 0]',
    run: (args) => args.get(0, toCurve).ainvs.map(scalar),
  },
  {
    name: "label",
    signatures: ["E"],
    help: "The Cremona label of a curve over Q. It fails for a curve that is not in the tables at hand.",
    example: 'assert label([-16, 16]) == "37a1"',
    run: (args) => {
      const E = args.get(0, toCurve);
      if (E.field.degree > 1) throw new InputError("only curves over Q have Cremona labels");
      return labelOf(E.conductor(), E.minimalModel().ainvs.map((c) => c.toFraction()[0]));
    },
  },
  {
    name: "minimal_model",
    signatures: ["E"],
    help: "The curve on its reduced minimal model.",
    example: "assert ainvs(minimal_model([-16, 16])) == [0, 0, 1, -1, 0]",
    run: (args) => new CurveValue(args.get(0, toCurve).minimalModel()),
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
    run: (args) => {
      const [first] = args.values;
      return first instanceof FieldValue ? integer(first.typed.discriminant()) : args.get(0, invariant("discriminant"));
    },
  },
  {
    name: "j_invariant",
    signatures: ["E"],
    help: "The j-invariant.",
    example: "assert j_invariant([1, 0]) == 1728",
    run: (args) => scalar(args.get(0, toCurve).j),
  },
  {
    name: "conductor",
    signatures: ["E"],
    help: "The conductor; over a number field, its norm.",
    example: "assert conductor([0, 1, 1, -2, 0]) == 389",
    run: (args) => integer(args.get(0, toCurve).conductor()),
  },
  {
    name: "bad_primes",
    signatures: ["E"],
    help: "The primes of bad reduction; over a number field, the prime numbers under them.",
    example: 'assert bad_primes("681b1") == [3, 227]',
    run: (args) => args.get(0, toCurve).badPrimes().map(integer),
  },
  {
    name: "tamagawa",
    signatures: ["E, p"],
    help: "The Tamagawa number at p.",
    example: 'assert tamagawa("11a1", 11) == 5',
    run: (args) => integer(args.get(0, toCurve).reduction(args.get(1, toPlace)).tamagawa),
  },
  {
    name: "kodaira",
    signatures: ["E, p"],
    help: "The Kodaira symbol at p, as a string.",
    example: 'assert kodaira("27a1", 3) == "IV*"',
    run: (args) => args.get(0, toCurve).reduction(args.get(1, toPlace)).kodaira,
  },
  {
    name: "image",
    signatures: ["E"],
    help:
      "The image of Galois in GL2(F_3): GL2, 3Nn, 3Ns, 3B, 3B.1.1, 3B.1.2, 3Cs or 3Cs.1.1. Over a number field, the sizes of its orbits.",
    example: 'assert image("14a1") == "3Cs.1.1"',
    run: (args) => args.get(0, toCurve).mod3Image(),
  },
  {
    name: "torsion_dim",
    signatures: ["E"],
    help: "The dimension over F_3 of the 3-torsion over the field of the curve.",
    example: 'assert torsion_dim("14a1") == 1',
    run: (args) => integer(args.get(0, toCurve).torsionDimension()),
  },
  {
    name: "torsion",
    signatures: ["E"],
    help:
      "The torsion subgroup over the field of the curve: the orders of its cyclic factors .invariants, their .generators, and all its .points.",
    example: 'assert torsion("15a1").invariants == [2, 4] and len(torsion("11a1").points) == 5',
    run: (args) => {
      const { invariants, generators, points } = args.get(0, toCurve).torsion();
      return new Bundle({
        invariants: invariants.map(integer),
        generators: generators.map(pointValue),
        points: points.map(pointValue),
      });
    },
  },
  {
    name: "order",
    signatures: ["P"],
    help: "The order of a point over the field of its curve; 0 if it is infinite.",
    example: 'assert order(point("11a3", 0, 0)) == 5 and order(point("37a1", 0, 0)) == 0',
    run: (args) => {
      const order = args.get(0, toPoint).order();
      return integer(order === Infinity ? 0 : order);
    },
  },
  {
    name: "ap",
    signatures: ["E, p"],
    help: "The coefficient a_p of the L-function, at a prime of the field of the curve.",
    example: 'assert ap("11a1", 13) == 4',
    run: (args) => integer(args.get(0, toCurve).ap(args.get(1, toPlace))),
  },
  {
    name: "root_number",
    signatures: ["E"],
    help: "The global root number, 1 or -1.",
    example: 'assert root_number("37a1") == -1',
    run: (args) => integer(args.get(0, toCurve).rootNumber()),
  },
  {
    name: "twist",
    signatures: ["E, d"],
    help: "The quadratic twist by a non-zero element of the field of the curve. Over Q it is on its minimal model.",
    example: "assert twist([-1, 0], 5) == curve([-25, 0])",
    run: (args) => new CurveValue(args.get(0, toCurve).twist(args.get(1, toElement))),
  },
  {
    name: "isogenies",
    signatures: ["E"],
    help:
      "The isogenies of degree 2, 3, 5, 7 or 13 from a curve, over its field. Each has a .degree, a .domain, a .codomain " +
      "and three .forms in x, y, z that give its map. Other prime degrees are not sought, and a warning names any up to " +
      "163 that may occur. Over Q those are 11, 17, 19, 37, 43, 67 and 163, on the twists of eleven curves.",
    example: 'assert [f.degree for f in isogenies("14a1")] == [2, 3, 3] and len(isogenies("11a1")) == 2',
    run: (args) => {
      const E = args.get(0, toCurve);
      const left = Isogeny.degreesLeft(E);
      if (left.length > 0) {
        args.session.output.warn(
          `warning: isogenies of degree ${inWords(left, "or")} are not sought, and this curve may have some`,
        );
      }
      return Isogeny.from(E).map((isogeny) => new IsogenyValue(isogeny));
    },
  },
  {
    name: "isogeny_image",
    signatures: ["isogeny, P"],
    help: "The image of a point under an isogeny.",
    example: "curve E = [-25, 0]\nf = isogenies(E)[1]\nassert isogeny_image(f, point(E, -4, 6)) in f.codomain",
    run: (args) => pointValue(args.get(0, toIsogeny).map(args.get(1, toPoint))),
  },
  {
    name: "dual",
    signatures: ["isogeny"],
    help: "The dual isogeny. The two compose to multiplication by the degree.",
    example: "curve E = [-25, 0]\nf = isogenies(E)[1]\nP = point(E, -4, 6)\n" +
      "assert isogeny_image(dual(f), isogeny_image(f, P)) == 2P",
    run: (args) => new IsogenyValue(args.get(0, toIsogeny).dual()),
  },
  {
    name: "lift_x",
    signatures: ["E, x"],
    help: "The list of the points of the curve's model with a given x, over the field of E and x. It may be empty.",
    example: "assert [P.y for P in lift_x([0, 17], 2)] == [-5, 5] and lift_x([0, 17], 3) == []",
    run: (args) => pointsAbove(args.get(0, toCurve), args.get(1, toElement)).map(pointValue),
  },
  {
    name: "point",
    signatures: ["E, x, y", "E, coordinates", "E"],
    help:
      "A point of the curve's model, over Q or a field; without coordinates, the origin. Points add, and have the parts .x and .y.",
    example: "curve E = 37a1\nP = point(E, 0, 0)\nassert 2P == point(E, 1, 0) and P - P == 0",
    run: (args) => {
      const E = args.get(0, toCurve);
      if (!args.has(1)) return pointValue(E.origin);
      return pointValue(pointAt(E, args.has(2) ? [1, 2].map((i) => args.get(i, toElement)) : args.get(1, toElements)));
    },
  },
  {
    name: "torsion_algebra",
    signatures: ["E", "E, p"],
    help: "The etale algebra L of the points of order 3, or of odd prime order p, as Q[t]/(f). " +
      "Set t = generator(L) to type its elements.",
    example: 'assert degree(torsion_algebra("11a1")) == 8',
    run: (args) => new FieldValue(torsionAlgebra(args.get(0, toCurve), args.optional(1, toPrime))),
  },
  {
    name: "torsion_point",
    signatures: ["E", "E, L"],
    help:
      "The point T over the torsion algebra, or over a field L of your own, by which the two are matched. Of T and -T, " +
      "the match takes the one at which 2y + a1 x + a3 has a positive leading coefficient.",
    example: "curve E = 11a1\nT = torsion_point(E)\nassert 3T == 0 and T != 0",
    run: (args) => pointValue(torsionPoint(args.get(0, toCurve), args.optional(1, toField))),
  },
  {
    name: "set_torsion_point",
    signatures: ["T", "E, x, y"],
    help: "Matches the field of the point's coordinates with the curve's torsion algebra, so that this point is T.",
    example: "curve E = 11a1\nT = torsion_point(E)\nset_torsion_point(-T)\nassert torsion_point(E) == -T",
    run: (args) => {
      const coordinate = (i: number): FieldElement => args.get(i, toElement);
      setTorsionPoint(args.has(1) ? args.get(0, toCurve).point(coordinate(1), coordinate(2)) : args.get(0, toPoint));
      return null;
    },
  },
];

/** Elliptic curves and their points. */
export const TOPIC: Topic = { title: "Curves and points", builtins: ENTRIES };
