import { Cohomology } from "../../lib/api/cohomology.ts";
import { curveData, EllipticCurve } from "../../lib/api/curve.ts";
import type { FieldElement } from "../../lib/api/field.ts";
import { CasselsTatePairing, checkedMethod } from "../../lib/api/pairing.ts";
import { SelmerGroup } from "../../lib/api/selmer.ts";
import { TwoSelmerGroup } from "../../lib/api/two_selmer.ts";
import { F3 } from "../../lib/arith/finite_field.ts";
import { InputError } from "../../lib/errors.ts";
import { descentParagraphs } from "../../lib/format/claims.ts";
import { readRational } from "../../lib/format/notation.ts";
import { PLAIN, plainReport } from "../../lib/format/style.ts";
import { mapMatrix, type Matrix, rank } from "../../lib/linear/matrix.ts";
import { cubicValue, pointValue, toCubic, toCurve, toPoint } from "../values/curve.ts";
import type { Arguments, Builtin, Topic } from "../values/function.ts";
import { MatrixValue } from "../values/matrix.ts";
import { Poly } from "../values/polynomial.ts";
import { quarticValue } from "../values/quartic.ts";
import { Residue } from "../values/residue.ts";
import { fraction, integer, RATIONALS, Scalar, scalar, toField, toInteger } from "../values/scalar.ts";
import { ClassValue, SelmerValue, toClassLike, toClassLikes } from "../values/selmer.ts";
import { Bundle, isList, itemsOf, type Value } from "../values/value.ts";
import { byPrime, isPrimeTwo, twoClasses } from "./at_two.ts";
import { localSum, onCurve } from "./on_curve.ts";

/** The group that is the first argument; or that of a curve, for the prime at some position. */
function groupValue(args: Arguments, primeAt: number): SelmerValue {
  const [first] = args.values;
  if (first instanceof SelmerValue && !args.has(primeAt)) return first;
  const curve = first instanceof SelmerValue ? first.typed.curve : args.get(0, toCurve);
  return new SelmerValue(args.optional(primeAt, isPrimeTwo) ? new TwoSelmerGroup(curve) : new SelmerGroup(curve));
}

function residueMatrix(rows: Matrix<number>): MatrixValue {
  return new MatrixValue(mapMatrix(rows, (c) => new Residue(c)));
}

function reportValue(args: Arguments): Value {
  const E = args.get(0, toCurve);
  const report = new CasselsTatePairing(E).report(args.optional(1, checkedMethod));
  const read = (texts: readonly string[]): FieldElement[] => texts.map((text) => E.field.read(text));
  const model = new EllipticCurve(curveData(read(report.ainvs), E.field, args.ctx), args.session);
  const counts = ["torsion_dim", "selmer_dim", "pairing_rank", "rank_bound", "rank_lower_bound"] as const;
  return new Bundle({
    ...Object.fromEntries(counts.map((key) => [key, integer(report[key])])),
    matrix: residueMatrix(report.matrix),
    cubics: report.cubics.map(read).map(Poly.ofCoefficients),
    kernel_cubics: report.kernel_cubics.map(read).map(Poly.ofCoefficients),
    points: report.points.map(read).map(([x, y]) => pointValue(E.origin.add(model.point(x, y)))),
    ...report.solutions && { solutions: mapMatrix(report.solutions, (c) => fraction(readRational(c))) },
    rank_decided: report.rank_decided,
    assumes: report.assumes,
  }, plainReport(descentParagraphs(report, PLAIN)));
}

const pairClasses = onCurve((E, args) => {
  if (args.has(3)) throw new InputError("pair takes two classes, or a cubic, its form f and a class");
  if (args.has(2)) return new Residue(localSum(E, args).pair(args.get(2, toClassLike)));
  return new Residue(new CasselsTatePairing(E).pair(args.get(0, toClassLike), args.get(1, toClassLike)));
});

const pairAllAtThree = onCurve((E, args) => residueMatrix(new CasselsTatePairing(E).matrix(args.get(0, toClassLikes))));

function pairAll(args: Arguments): Value {
  const classes = twoClasses(args);
  return classes
    ? new MatrixValue(classes.map((a) => classes.map((b) => new Residue(a.pair(b), 2n))))
    : pairAllAtThree(args);
}

/** Whether a list holds classes, rather than the coefficients of a curve. */
function isListOfClasses(value: Value | undefined): boolean {
  return isList(value) &&
    (value.length === 0 || !value.every((item) => item instanceof Scalar && item.field === RATIONALS));
}

const ENTRIES: readonly Builtin[] = [{
  name: "selmer",
  signatures: ["E", "E, p"],
  help: "The 3-Selmer group, or with p = 2 the 2-Selmer group. `a in selmer(E)` tests a field element or a " +
    "cubic, or for p = 2 a quartic y^2 - g(x), and `for` runs over all its classes.",
  example: 'assert len(selmer("681b1")) == 9 and len(selmer("571a1", 2)) == 4',
  run: (args) => groupValue(args, 1),
}, {
  name: "dim",
  signatures: ["S"],
  help: "The dimension of a Selmer group over F_3 or F_2.",
  example: 'assert dim(selmer("5077a1")) == 3',
  run: (args) => integer(groupValue(args, 1).typed.dimension),
}, {
  name: "basis",
  signatures: ["S"],
  help: "A basis of a Selmer group. Classes are multiplied with * and /, or added with + and -.",
  example: 'a = basis(selmer("681b1"))[1]\nassert a^3 == 1 and a + a == -a',
  run: (args) => groupValue(args, 1).typed.basis.map((a) => new ClassValue(a)),
}, {
  name: "selmer_class",
  signatures: ["E, coordinates", "E, coordinates, p"],
  help: "The class with the given coordinates on the basis. The basis depends on the seed, so store classes as cubics.",
  example: 'assert selmer_class("681b1", [0, 1]) == basis(selmer("681b1"))[2]',
  run: (args) => {
    const coordinates = args.get(1, itemsOf).map((c) => c instanceof Residue ? c.value : toInteger(c));
    return new ClassValue(groupValue(args, 2).typed.element(coordinates));
  },
}, {
  name: "selmer_element",
  signatures: ["a", "E, a"],
  help:
    "The Selmer class of an everywhere locally soluble cubic, of a rational point, or of an element of the 3-torsion algebra. For a quartic y^2 - g(x), its 2-Selmer class.",
  example: "assert selmer_element(3x^3 + 4y^3 + 5z^3) != 0",
  run: byPrime(
    1,
    ([a]) => new ClassValue(a),
    onCurve((E, args) => new ClassValue(new SelmerGroup(E).classOf(args.get(0, toClassLike)))),
  ),
}, {
  name: "covering",
  signatures: ["a", "E, a"],
  help:
    "A minimised and reduced cubic for a Selmer class, with the c4 and c6 of the minimal model. For a 2-Selmer class, a quartic y^2 - g(x).",
  example: 'a = basis(selmer("681b1"))[1]\nassert selmer_element(covering(a)) == a',
  run: byPrime(
    1,
    ([a]) => quarticValue(a.fieldCovering()),
    onCurve((E, args) => cubicValue(new SelmerGroup(E).classOf(args.get(0, toClassLike)).covering())),
  ),
}, {
  name: "element",
  signatures: ["a", "a, L", "E, a", "E, a, L"],
  help:
    "An element of the 3-torsion algebra, or of your own field L, that represents a class, a point or any smooth cubic.",
  example: "curve E = 681b1\na = basis(selmer(E))[1]\nassert element(a) in selmer(E)",
  run: onCurve((E, args) => scalar(new Cohomology(E).element(args.get(0, toClassLike), args.optional(1, toField)))),
}, {
  name: "is_class_of",
  signatures: ["C, a", "E, C, a"],
  help: "Whether a smooth cubic has the class of the element a. It needs no class group.",
  example: "curve E = 681b1\na = basis(selmer(E))[1]\nassert is_class_of(covering(a), element(a))",
  run: onCurve((E, args) => new Cohomology(E).isClassOf(args.get(0, toCubic), args.get(1, toClassLike))),
}, {
  name: "are_independent",
  signatures: ["classes", "E, classes"],
  help: "Whether classes in H^1(K, E[3]) are independent over F_3. It needs no class group.",
  example: "curve E = 389a1\nassert are_independent([point(E, 0, 0), point(E, 1, 0)])",
  run: onCurve((E, args) => new Cohomology(E).areIndependent(args.get(0, toClassLikes))),
}, {
  name: "failing_primes",
  signatures: ["a", "E, a"],
  help: "The primes at which a class in H^1(K, E[3]) is not in the image of the local points. It needs no class group.",
  example: "assert failing_primes(x^3 + 7y^3 + 49z^3) == insoluble_primes(x^3 + 7y^3 + 49z^3)",
  run: onCurve((E, args) => new Cohomology(E).failingPrimes(args.get(0, toClassLike)).map(integer)),
}, {
  name: "pair",
  signatures: ["a, b", "E, a, b", "C, f, b", "E, C, f, b"],
  help:
    "The Cassels-Tate pairing in Z/3 of two Selmer classes, each given as a class, a cubic, a point or an element of the " +
    "3-torsion algebra. With your own cubic form f over that algebra, it first checks the divisor and the scaling of f. " +
    "For 2-Selmer classes or quartics y^2 - g(x), it is Cassels' pairing in Z/2.",
  example: 'S = basis(selmer("681b1"))\nassert pair(S[1], S[2]) != 0 and pair(S[1], covering(S[1])) == 0',
  run: byPrime(2, ([a, b]) => new Residue(a.pair(b), 2n), pairClasses),
}, {
  name: "pairing",
  signatures: ["E", "E, method", "classes", "E, classes"],
  help:
    "For a list of classes, the matrix of the pairing. For a curve, the whole report, with the parts .selmer_dim, .torsion_dim, " +
    ".cubics, .matrix, .pairing_rank, .rank_bound, .rank_lower_bound, .rank_decided, .points, .kernel_cubics and .assumes. " +
    'Naming the method "flex" or "algebra" computes and checks every row by it.',
  example: 'assert pairing("681b1").pairing_rank == 2\nassert rank(pairing(basis(selmer("681b1")))) == 2',
  run: (args) => isListOfClasses(args.values.at(-1)) ? pairAll(args) : reportValue(args),
}, {
  name: "pairing_kernel",
  signatures: ["E"],
  help: "Cubics for a basis of the kernel of the pairing. Only classes in the kernel can have rational points.",
  example: 'assert len(pairing_kernel("28042a1")) == 1',
  run: (args) => new CasselsTatePairing(args.get(0, toCurve)).kernel().map((a) => cubicValue(a.covering())),
}, {
  name: "rank_bound",
  signatures: ["E"],
  help: "The upper bound for the rank that the pairing gives. It rests on what assumes(E) lists.",
  example: 'assert rank_bound("681b1") == 0',
  run: (args) => integer(new CasselsTatePairing(args.get(0, toCurve)).rankBound()),
}, {
  name: "assumes",
  signatures: ["E"],
  help: '["GRH"] if the completeness of the Selmer group, and so the rank bound, rests on it; otherwise [].',
  example: 'assert assumes("14a1") == []',
  run: (args) => groupValue(args, 1).typed.assumes,
}, {
  name: "add_points",
  signatures: ["points"],
  help:
    "Tells the descent of known rational points, which raise the lower bound and save rows. Gives the dimension of their span in the Selmer group.",
  example: "curve E = 389a1\nassert add_points([point(E, 0, 0), point(E, 1, 0)]) == 2",
  run: onCurve((E, args) => {
    const group = new SelmerGroup(E);
    const points = args.get(0, (value, session) => itemsOf(value, session).map(toPoint));
    return integer(rank(F3, points.map((P) => group.classOf(P).residues)));
  }),
}];

/** The Selmer group and the pairing. */
export const TOPIC: Topic = { title: "The Selmer group and the pairing", builtins: ENTRIES };
